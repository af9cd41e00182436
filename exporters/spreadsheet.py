"""The table of operation sizes, as the spreadsheet of the documents' language opens it."""

import csv
import io
import re

from razmer.core.chains.solution import Solution
from razmer.core.messages import Language, number, text

_COLUMNS = (
    "name", "operation", "surface", "from", "nominal", "upper", "lower", "fit",
    "min", "max", "stock_min", "stock_max",
)  # fmt: skip
# What a spreadsheet would run as a formula, or turn into a date.
_LIVE = re.compile(r"\s*[=+\-@]|\d+([./:-]\d+)+$")


def dimensions_csv(solution: Solution, language: Language) -> bytes:
    """UTF-8 with a byte-order mark; in Russian, with semicolons and decimal commas."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=";" if language == "ru" else ",")
    writer.writerow(text(f"result.column_{column}", language) for column in _COLUMNS)
    allowances = {link.step: link for link in solution.links.values() if link.step}
    for name, dimension in solution.dimensions.items():
        size, link = dimension.size, allowances.get(name)
        datum = dimension.start.surface if dimension.start else ""
        writer.writerow(
            [
                *map(_as_text, (name, dimension.operation, dimension.surface, datum)),
                *(number(value, language) for value in (size.nominal, size.upper, size.lower)),
                size.fit,
                *(number(value, language) for value in (size.min, size.max)),
                *((number(link.min, language), number(link.max, language)) if link else ("", "")),
            ]
        )
    return buffer.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    return f"'{cell}" if _LIVE.match(cell) else cell
