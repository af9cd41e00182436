"""The whole set of files for one process."""

from razmer.core.sketch.operation import operation_sketch
from razmer.core.sketch.schemes import diametral_scheme, longitudinal_scheme
from razmer.exporters.analysis import BLANK_SKETCH, Analysis, sketch_files
from razmer.exporters.cards import cards_pdf
from razmer.exporters.dxf import dxf_bytes
from razmer.exporters.json_values import json_text
from razmer.exporters.report import report_pdf
from razmer.exporters.results import result_json
from razmer.exporters.spreadsheet import dimensions_csv


def documents(analysis: Analysis) -> dict[str, bytes]:
    """The content of each file, by its path within the output folder."""
    solution, language = analysis.solution, analysis.language
    data = result_json(analysis, solution.process.settings.stated_language or "en")
    failing = analysis.failing
    files = {
        "result.json": json_text(data).encode(),
        "dimensions.csv": dimensions_csv(solution, language),
        "report.pdf": report_pdf(analysis),
        "scheme-longitudinal.dxf": dxf_bytes(longitudinal_scheme(solution, language, failing)),
        "scheme-diametral.dxf": dxf_bytes(diametral_scheme(solution, language, failing)),
        "cards.pdf": cards_pdf(analysis),
    }
    names = sketch_files(solution)
    for stage in analysis.stages:
        name = names.get(stage.operation.number) if stage.operation else BLANK_SKETCH
        if name:
            files[name] = dxf_bytes(operation_sketch(solution, stage, language))
    return files
