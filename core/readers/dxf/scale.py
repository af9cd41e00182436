"""Works out how many millimetres of the part one unit of the drawing stands for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from razmer.core.errors import RazmerError
from razmer.core.files.text import keyword, plain
from razmer.core.messages import Message
from razmer.core.readers.dxf.notation import Label, Sign
from razmer.core.readers.dxf.words import word
from razmer.core.readers.reading import ReadOptions

UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4}
_SPELLINGS = {"in": "inch", "inches": "inch"}
_HEADER = {1: "inch", 4: "mm", 5: "cm", 6: "m"}
_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 8, 10, 15, 20, 25, 40, 50, 100, 1000)
_USUAL = (
    *_STEPS,
    *(1 / step for step in _STEPS),
    *(25.4 * k for k in (1, 2, 4, 0.5, 0.25)),
    1 / 25.4,
)
_LARGEST = 1500.0  # mm; a unit that makes the part larger is taken to be a wrong setting
_LIKELY = {"inch": 24.0, "cm": 60.0, "m": 3.0}  # the largest part that is drawn in each unit
_SMALLEST = 1.5
_RATIO = re.compile(r"(\d{1,4}(?:[.,]\d{1,3})?) ?[:/] ?(\d{1,4}(?:[.,]\d{1,3})?)")


@dataclass(frozen=True)
class Sample:
    """A printed size beside the length that it measures, in drawing units."""

    label: Label
    drawn: float
    factor: float


@dataclass(frozen=True)
class Hints:
    header_units: int
    title_scale: float | None  # where the sheet is laid out at the size of its paper
    notes: Sequence[str]


@dataclass(frozen=True)
class Scale:
    drawn: float  # mm in a drawing unit
    printed: Decimal  # mm in a printed unit


def parse_scale(typed: str) -> float | None:
    """How many times larger than the part the drawing is."""
    match = _RATIO.fullmatch(plain(typed))
    top, bottom = (float(n.replace(",", ".")) for n in match.groups()) if match else (0, 0)
    return top / bottom if top and bottom else None


def scale_of(
    samples: Sequence[Sample],
    size: float,
    hints: Hints,
    options: ReadOptions,
    warnings: list[Message],
) -> Scale:
    """`size` is the view's greatest extent in drawing units."""
    given = _given_scale(options)
    ratio = _agreed_ratio(samples, hints)
    if ratio is None:
        enlarged = given or hints.title_scale or 1.0
        unit = _unit(size / enlarged, samples, hints, options, warnings)
        if given is None and enlarged != 1:
            warnings.append(Message("dxf.scale_from_title", scale=_shown(enlarged)))
        return Scale(unit / enlarged, Decimal(str(unit)))
    if (
        ratio == 100
        and size * ratio > _LARGEST > size > _SMALLEST
        and all(s.factor == 100 for s in samples)
    ):
        warnings.append(Message("dxf.style_factor"))
        return Scale(1 / (given or 1), Decimal("0.01"))
    if options.units and _named_unit(options.units) not in ("mm", "inch") and ratio >= 5:
        unit = 1.0  # the lines are in metres or centimetres, and the sizes are printed in mm
    elif abs(ratio / 25.4 - 1) < 1e-6 or (ratio in (10, 1000) and hints.header_units in (5, 6)):
        unit = 1.0
    else:
        unit = _unit(size * ratio, samples, hints, options, warnings)
    if (given and abs(ratio * given - 1) > 0.01 and unit != 1) or (
        given and options.units is None and abs(ratio * given - 1) > 0.01
    ):
        warnings.append(
            Message("dxf.scale_overruled", given=_shown(given), scale=_shown(1 / ratio))
        )
    return Scale(ratio * unit, Decimal(str(unit)))


def _shown(enlarged: float) -> str:
    return f"{enlarged:g}:1" if enlarged >= 1 else f"1:{1 / enlarged:g}"


def _given_scale(options: ReadOptions) -> float | None:
    if options.scale is None:
        return None
    value = parse_scale(options.scale) or parse_scale(f"{options.scale}:1")
    if value is None:
        raise RazmerError(Message("dxf.bad_scale", text=options.scale[:40]))
    return value


def _named_unit(typed: str) -> str:
    name = _SPELLINGS.get(keyword(typed), keyword(typed))
    if name not in UNITS:
        raise RazmerError(Message("dxf.bad_units", text=typed[:40], units=list(UNITS)))
    return name


def _agreed_ratio(samples: Sequence[Sample], hints: Hints) -> float | None:
    """Printed units in a drawing unit, as most sizes have it."""
    ratios = [float(s.label.nominal) / s.drawn for s in samples if s.label.nominal and s.drawn > 0]
    if not ratios:
        return None
    stated = [s.factor for s in samples] + ([1 / hints.title_scale] if hints.title_scale else [])

    def votes(ratio: float) -> int:
        return sum(abs(other / ratio - 1) < 0.006 for other in ratios)

    best = max((*_USUAL, *stated), key=lambda r: (votes(r), r in stated, r in _USUAL, r == 1))
    odd = max(ratios, key=votes)
    if votes(odd) > max(2 * votes(best), len(ratios) / 2, 1):
        longest = max(
            (
                s
                for s in samples
                if s.label.nominal and abs(float(s.label.nominal) / s.drawn / odd - 1) < 0.006
            ),
            key=lambda s: s.drawn,
        )
        return float(longest.label.nominal or 0) / longest.drawn
    if votes(best):
        return best
    middle = sorted(ratios)[len(ratios) // 2]
    return min((*_USUAL, *stated), key=lambda r: max(r / middle, middle / r) - 0.2 * (r in stated))


def _unit(
    size: float,
    samples: Sequence[Sample],
    hints: Hints,
    options: ReadOptions,
    warnings: list[Message],
) -> float:
    """The unit of a part that measures `size` in it."""
    if options.units:
        return UNITS[_named_unit(options.units)]
    labels = [sample.label for sample in samples]
    header = _HEADER.get(hints.header_units)
    if any(word("inches").search(note) for note in hints.notes) or (
        labels and all(label.inches for label in labels)
    ):
        return UNITS["inch"]
    metric = any(
        label.has_fit or (label.sign is Sign.THREAD and label.pitch is None) for label in labels
    )
    if metric or any(word("millimetres").search(note) for note in hints.notes):
        if header == "inch":
            warnings.append(Message("dxf.units_overruled", header=header))
        return 1.0
    if header and header != "mm":
        russian = any(re.search("[\u0410-\u044f]{4}", note) for note in hints.notes)
        whole = len(labels) > 2 and size > 12 and all((k.nominal or 0) * 2 % 1 == 0 for k in labels)
        if size <= _LIKELY[header] and not (russian and labels) and not whole:
            warnings.append(Message("dxf.units_from_header", header=header))
            return UNITS[header]
        if header != "m":  # metres are what some libraries write when nobody chose
            warnings.append(Message("dxf.units_overruled", header=header))
    if not 3 * _SMALLEST <= size <= 4 * _LARGEST:
        warnings.append(Message("dxf.odd_size", size=round(size, 3)))
    return 1.0
