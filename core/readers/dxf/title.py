"""The title block: the part's name, number, material and mass, and the sheet's scale."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from razmer.core.readers.dxf.notation import Sign, read_label
from razmer.core.readers.dxf.plane import Box
from razmer.core.readers.dxf.scale import parse_scale
from razmer.core.readers.dxf.sheet import Stroke, Text, box_of
from razmer.core.readers.dxf.words import source, word

_FIELDS = ("name", "number", "material", "mass", "scale")
_BLOCK = 185.0, 55.0  # mm, the main inscription of GOST 2.104
# Its cells, in mm from its bottom right corner.
_NUMBER_CELL = Box((-121, 0), (40, 56))
_NAME_CELL = Box((-121, -50), (15, 40))
_MATERIAL_CELL = Box((-121, -50), (0, 15))
_MASS_CELL = Box((-35, -18), (20, 35))
_PAPER_SIDES = (210, 297, 420, 594, 841, 1189, 279.4, 215.9, 431.8, 558.8, 630, 891)
_MASS = re.compile(r"(\d{1,5}(?:[.,]\d{1,4})?) ?(?:kg|\u043a\u0433)?")
_DATE = re.compile(r"\d\d?([./-])\d\d?\1(\d\d){1,2}|\d{4}-\d\d-\d\d")
_RATIO = re.compile(r"(?:[M\u041c] ?)?(\d[\d.,]* ?: ?\d[\d.,]*)")


@dataclass(frozen=True)
class Title:
    name: str = ""
    number: str = ""
    material: str = ""
    mass: Decimal | None = None
    scale: float | None = None  # only where the frame has its paper's size
    texts: frozenset[Text] = frozenset()


def read_title(texts: Sequence[Text], strokes: Sequence[Stroke]) -> Title:
    frame = _frame(strokes)
    fields = _labelled(texts)
    zone = _zone(texts, frame)
    inside = [t for t in texts if zone and zone.holds(t.anchor) and t.direction.real > 0.9]
    for name in _FIELDS:
        if name not in fields and (value := _under_label(name, inside)):
            fields[name] = value
    free = [
        t
        for t in inside
        if t.words not in fields.values() and not _is_label(t.words) and not _is_sign(t.words)
    ]
    fields = (_by_content(free, zone) if zone else {}) | fields
    mass, ratio = _MASS.fullmatch(fields.get("mass", "")), _RATIO.fullmatch(fields.get("scale", ""))
    to_paper = frame is None or _is_paper(frame)
    return Title(
        fields.get("name", ""),
        fields.get("number", ""),
        fields.get("material", ""),
        Decimal(mass[1].replace(",", ".")) or None if mass else None,
        parse_scale(ratio[1]) if ratio and to_paper else None,
        frozenset(t for t in inside if fields and not _is_sign(t.words))
        | {t for t in texts if t.tag and not _is_sign(t.words) and read_label(t.words) is None},
    )


def _frame(strokes: Sequence[Stroke]) -> Box | None:
    """The innermost border around all that is drawn."""
    strokes = [stroke for stroke in strokes if stroke.straight]
    if not strokes:
        return None
    whole = box_of(strokes)
    level = [s.start.imag for s in strokes if s.length > 0.8 * whole.width and s.level]
    upright = [s.start.real for s in strokes if s.length > 0.8 * whole.height and s.upright]
    sides = []
    for values, (low, high) in ((upright, whole.x), (level, whole.y)):
        near = [
            v
            for v in values
            if v < low + 0.11 * (high - low)
            and (values is upright or v < low + 0.04 * (high - low))
        ]
        far = [v for v in values if v > high - 0.055 * (high - low)]
        if not near or not far:
            return None
        sides.append((max(near), min(far)))
    return Box(*sides)


def _is_paper(frame: Box) -> bool:
    return all(
        any(-1 <= side - own <= 41 for side in _PAPER_SIDES) for own in (frame.width, frame.height)
    )


def _zone(texts: Sequence[Text], frame: Box | None) -> Box | None:
    """The corner where the block stands: by the frame, or else by its own labels."""
    width, height = _BLOCK
    heights = sorted(text.height for text in texts)
    if frame and heights and frame.width > 30 * heights[len(heights) // 2]:
        zoom = (
            1.0 if _is_paper(frame) else frame.width / (395 if frame.width > frame.height else 185)
        )
        return Box(
            (frame.x[1] - width * zoom, frame.x[1]), (frame.y[0], frame.y[0] + (height + 1) * zoom)
        )
    label = next((t for t in texts if word("scale_label").fullmatch(t.words)), None)
    if label is None:
        return None
    zoom = 1.0 if 1.5 < label.height < 6 else label.height / 2.5
    right, bottom = label.start.real + 18 * zoom, label.start.imag - 36 * zoom
    return Box((right - width * zoom, right), (bottom, bottom + (height + 1) * zoom))


def _is_sign(words: str) -> bool:
    """Whether a text is plainly a size or a roughness, which a view may bring into the corner."""
    label = read_label(words)
    return (words.startswith(("Ra", "Rz")) and not words[2:3].isalpha()) or bool(
        label and label.nominal and (label.sign is not Sign.NONE or label.has_fit)
    )


def _is_label(words: str) -> bool:
    return any(word(f"{name}_label").fullmatch(words.rstrip(": ")) for name in (*_FIELDS, "other"))


def _labelled(texts: Sequence[Text]) -> dict[str, str]:
    """Block attributes by their tags, and texts such as ``Material: C45``."""
    fields: dict[str, str] = {}
    any_label = re.compile("|".join(source(f"{name}_label") for name in _FIELDS), re.IGNORECASE)
    for text in (t for t in texts if t.tag or any_label.search(t.words)):
        for name in _FIELDS:
            label = source(f"{name}_label")
            gap = r"\s*[:=]\s*|\s+[-–—]\s+" + (r"|\s+" if name in ("scale", "material") else "")
            if text.tag and re.fullmatch(label, text.tag, re.IGNORECASE):
                fields.setdefault(name, text.words)
            elif match := re.fullmatch(
                rf"(?:\d\.? )?{label}(?:{gap})(?P<value>.+?)\.?", text.words, re.IGNORECASE
            ):
                fields.setdefault(name, match["value"])
    lone = next(
        (
            t.words
            for t in texts
            if re.fullmatch("[M\u041c] ?1 ?: ?[\\d.,]+|[M\u041c] ?[\\d.,]+ ?: ?1", t.words)
        ),
        None,
    )
    return ({"scale": lone} if lone else {}) | fields


def _under_label(name: str, texts: Sequence[Text]) -> str:
    """The text under a label, or beside it."""
    label = next((t for t in texts if word(f"{name}_label").fullmatch(t.words.rstrip(": "))), None)
    if label is None:
        return ""
    form = {"mass": _MASS, "scale": _RATIO}.get(name, re.compile(".+"))
    options = []
    for text in texts:
        step = (text.start - label.start) / label.height
        middle = (text.centre - label.centre) / label.height
        under = -7 < step.imag < -0.8 and min(abs(step.real), abs(middle.real)) < (
            3.5 if name in ("mass", "scale") else 8
        )
        beside = abs(step.imag) < 0.8 and 0 < step.real < label.width / label.height + 10
        if (under or beside) and form.fullmatch(text.words) and not _is_label(text.words):
            options.append(
                (abs(step) * (0.3 if beside and label.words.endswith(":") else 1), text.words)
            )
    return min(options)[1] if options else ""


def _by_content(texts: Sequence[Text], zone: Box) -> dict[str, str]:
    """The fields of a block that has no labels for them, by their look and their place."""
    corner, zoom = complex(zone.x[1], zone.y[0]), zone.width / _BLOCK[0]
    ordered = sorted(texts, key=lambda t: (-round(t.start.imag / t.height), t.start.real))
    places = {text: (text.anchor - corner) / zoom for text in ordered}
    rest = [text for text in ordered if places[text].real > _NUMBER_CELL.x[0]]

    def within(cell: Box) -> list[Text]:
        return [text for text in rest if cell.holds(places[text])]

    def take(found: Sequence[Text]) -> str:
        rest[:] = [text for text in rest if text not in found]
        return " ".join(text.words for text in found)

    fields = {"scale": take([t for t in rest if _RATIO.fullmatch(t.words)][:1])}
    fields["mass"] = take([t for t in within(_MASS_CELL) if _MASS.fullmatch(t.words)][:1])
    stock = [t for t in rest if word("material").search(t.words)]
    low = [t for t in within(_MATERIAL_CELL) if read_label(t.words) is None]
    fields["material"] = take(low if not stock or set(stock) & set(low) else stock[-1:])
    coded = [t for t in within(_NUMBER_CELL) if re.search(r"\d", t.words)]
    coded = coded or [t for t in rest if _is_code(t.words)]
    fields["number"] = take(sorted(coded, key=lambda t: -t.height)[:1])
    worded = [t for t in rest if re.search(r"[^\W\d]{3}", t.words)]
    named = [t for t in within(_NAME_CELL) if t in worded] or sorted(
        worded, key=lambda t: -t.height
    )[:1]
    fields["name"] = take([t for t in named if t.height > 0.9 * max(n.height for n in named)])
    return {name: words for name, words in fields.items() if words}


def _is_code(words: str) -> bool:
    if _MASS.fullmatch(words) or _DATE.fullmatch(words) or words.count(" ") > 2:
        return False
    return bool(re.search(r"\w[./-]\d|^\w{1,4}\d{2}", words))
