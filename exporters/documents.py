"""The whole set of files for one process."""

from razmer.core.sketch.schemes import diametral_scheme, longitudinal_scheme
from razmer.exporters.analysis import BLANK_SKETCH, Analysis, sketch_files
from razmer.exporters.cards import cards_pdf
from razmer.exporters.dxf import dxf_bytes
from razmer.exporters.json_values import json_text
from razmer.exporters.report import report_pdf
from razmer.exporters.results import result_json
from razmer.exporters.sketches import Sketches
from razmer.exporters.spreadsheet import dimensions_csv


def documents(analysis: Analysis) -> dict[str, bytes]:
    """The content of each file, by its path within the output folder."""
    solution, language = analysis.solution, analysis.language
    data = result_json(analysis, solution.process.settings.stated_language or "en")
    failing, sketches = analysis.failing, Sketches(analysis)
    files = {
        "result.json": json_text(data).encode(),
        "dimensions.csv": dimensions_csv(solution, language),
        "report.pdf": report_pdf(analysis),
        "scheme-longitudinal.dxf": dxf_bytes(longitudinal_scheme(solution, language, failing)),
        "scheme-diametral.dxf": dxf_bytes(diametral_scheme(solution, language, failing)),
        "cards.pdf": cards_pdf(analysis, sketches),
    }
    names = sketch_files(solution)
    for index, stage in enumerate(analysis.stages):
        name = names.get(stage.operation.number) if stage.operation else BLANK_SKETCH
        if name:
            files[name] = dxf_bytes(sketches.whole(index))
    return files
