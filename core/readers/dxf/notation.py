"""Reads the text of a dimension."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from razmer.core.errors import RazmerError
from razmer.core.files.text import latin, plain
from razmer.core.messages import Message
from razmer.core.readers.dxf.words import source
from razmer.core.sizes import FitMismatch, Size, parse_size_or_nominal
from razmer.core.sizes.notation import normalise, read_deviations
from razmer.core.tables.library import STANDARD, Tables

MAX_LENGTH = 120
INCH = Decimal("25.4")

_N = r"(?:\d{1,6}(?:\.\d{1,9})?|\.\d{1,9})"
_FIT = r"[A-Za-z]{1,2} ?\d{1,2}"
_SIGNS = str.maketrans(dict.fromkeys("Øø⌀ΦφϕÆÇ", "∅") | dict.fromkeys("º˚", "°") | {"″": '"'})
_THREAD = re.compile(
    rf"(?P<form>MK?|Tr|S) ?(?P<size>{_N})(?: ?× ?(?P<pitch>{_N}))?(?: ?\(P{_N}\))?(?: ?LH)?"
    rf"(?: ?- ?(?:\d[A-Ha-h]){{1,2}})?(?: ?-? ?LH)?(?: ?[×-] ?(?P<depth>{_N}))?"
)
_PIPE_THREAD = re.compile(r'(?:G|Rc|Rp|K|NPT) ?(?:\d )?\d{1,2}(?:/\d{1,2})?"?(?: ?- ?[AB])?')
_UNIFIED_THREAD = re.compile(
    rf'({_N}|\d{{1,2}}/[1-9]\d?)"? ?- ?([1-9]\d?) ?UN[CFE]{{0,2}}(?:-\d[AB])?'
)


class Sign(Enum):
    NONE = auto()
    DIAMETER = auto()
    RADIUS = auto()
    SQUARE = auto()
    CHAMFER = auto()
    THREAD = auto()
    ANGLE = auto()
    TAPER = auto()


@dataclass(frozen=True)
class Label:
    """A dimension's text, in the units that it is printed in.

    `nominal` is None for a letter and for a pipe thread. `tolerance` is all that follows the
    nominal. With `limits` the text gave two limit sizes, and `nominal` is the lesser.
    """

    sign: Sign = Sign.NONE
    nominal: Decimal | None = None
    letter: str = ""
    tolerance: str = ""
    limits: bool = False
    count: int = 1
    holes: bool = False
    reference: bool = False
    inches: bool = False
    pitch: Decimal | None = None
    depth: Decimal | None = None
    angle: Decimal | None = None  # of a chamfer

    @property
    def has_fit(self) -> bool:
        return bool(re.match(_FIT, self.tolerance))


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label | None:
    """None where the text is not a size.

    >>> label = read_label("3 holes ∅7H12")
    >>> label.count, label.nominal, label.tolerance
    (3, Decimal('7'), 'H12')
    """
    if len(text) > MAX_LENGTH:
        return None
    words = " ".join(plain(text).translate(_SIGNS).split())
    words = re.sub(r"(?<=\d),(?=\d)", ".", words)
    words = re.sub(r"(?<=\d) ?[xXхХ×´] ?(?=[\d∅.RMМ(])", "×", words)
    words = re.sub(r"^[Фф](?= ?\d)", "∅", words)
    if not words.isascii() and re.search(r"[^\D0-9]", words):
        return None
    label, words = _remarks(words)
    if words[:1] + words[-1:] in ("()", "[]"):
        label, words = replace(label, reference=words[0] == "("), words[1:-1].strip()
    return _thread(label, latin(words)) or _angular(label, words) or _linear(label, words)


def _remarks(words: str) -> tuple[Label, str]:
    """Take out the count, the depth and the marks that stand around the size itself."""

    def take(pattern: str) -> re.Match[str] | None:
        nonlocal words
        match = re.search(pattern, words, re.IGNORECASE)
        if match:
            words = f"{words[: match.start()]} {words[match.end() :]}".strip(" ,;")
        return match

    alone = r"(?<![^\W\d])"
    ends = r"(?![^\W\d])"
    things = f"(?:(?P<holes>{source('holes')})|{source('counted')})"
    counted = take(rf"(?<![^\s(])\(?([1-9]\d{{0,2}}) ?{things}{ends}\)?") or take(
        r"^([1-9]\d{0,2})(?:[×x] |×(?=[∅RMМ]|[\d.]+×)|-(?=∅))(?P<holes>)"
    )
    holes = bool(counted and counted["holes"]) or bool(take(alone + source("holes") + ends))
    depth = take(rf"{alone}{source('depth')} ?(?P<deep>{_N})$") or take(
        rf"[ ×](?P<deep>{_N}) ?{source('depth')}$"
    )
    words = re.sub(r"(?<=\d)\*(?=45)", "×", words)
    reference = bool(take(r"\*+") or take(alone + source("reference") + ends))
    inches = bool(re.search(r'"|\bin\b', words))
    take(r"\bin\b")
    while take(alone + source("filler") + ends) or take("^" + source("sphere")):
        pass
    if take(alone + source("diameter") + ends):
        words = "∅" + words
    label = Label(
        count=int(counted[1]) if counted else 1,
        holes=holes,
        reference=reference,
        inches=inches,
        depth=Decimal(depth["deep"]) if depth else None,
    )
    return label, " ".join(words.split())


def _fraction(words: str) -> Decimal:
    top, _, bottom = words.partition("/")
    return round(Decimal(top) / Decimal(bottom), 6).normalize() if bottom else Decimal(top)


def _thread(label: Label, words: str) -> Label | None:
    label = replace(label, sign=Sign.THREAD, inches=False)
    if (match := _THREAD.fullmatch(words)) and (match["form"] != "S" or match["pitch"]):
        pitch, depth = (Decimal(n) if n else None for n in match.group("pitch", "depth"))
        size = Decimal(match["size"])
        if pitch and pitch > size / 3:  # M8×20 gives a length
            pitch, depth = None, pitch
        return replace(label, nominal=size, pitch=pitch, depth=depth or label.depth)
    if match := _UNIFIED_THREAD.fullmatch(words):
        pitch = round(INCH / int(match[2]), 4)
        return replace(label, nominal=_fraction(match[1]) * INCH, pitch=pitch)
    return label if _PIPE_THREAD.fullmatch(words) else None


def _angular(label: Label, words: str) -> Label | None:
    match = re.fullmatch(rf"({_N}) ?([±+-][^×]*)?×({_N}) ?(°.*|deg)?", words)
    if match and (match[4] or match[3] in ("45", "30")):
        size, tolerance, angle = Decimal(match[1]), (match[2] or "").strip(), Decimal(match[3])
        return replace(label, sign=Sign.CHAMFER, nominal=size, tolerance=tolerance, angle=angle)
    if match := re.fullmatch(rf"C ?({_N})", latin(words)):
        return replace(label, sign=Sign.CHAMFER, nominal=Decimal(match[1]), angle=Decimal(45))
    if match := re.fullmatch(rf"({_N}) ?(?:°|deg) ?(?:(\d\d?) ?['′])?[\d\s.°'′\"±+/-]*", words):
        degrees = Decimal(match[1]) + round(Decimal(match[2] or 0) / 60, 4).normalize()
        return replace(label, sign=Sign.ANGLE, nominal=degrees, inches=False)
    if match := re.fullmatch(rf"[◁▷⊲⊳<>∠] ?1 ?: ?({_N})", words):
        return replace(label, sign=Sign.TAPER, nominal=Decimal(match[1]))
    return None


def _linear(label: Label, words: str) -> Label | None:
    sign = {"∅": Sign.DIAMETER, "R": Sign.RADIUS, "□": Sign.SQUARE}.get(words[:1], Sign.NONE)
    if words == "R":
        sign = Sign.NONE
    rest = words if sign is Sign.NONE else words[1:].replace("∅", "").strip()
    label = replace(label, sign=sign)
    if sign is Sign.DIAMETER and (match := re.fullmatch(rf"(.+)×({_N})", rest)):
        label, rest = replace(label, depth=Decimal(match[2])), match[1]
    if match := re.fullmatch(r'(?:(\d{1,3})[ -])?(\d{1,2}/(?:2|4|8|16|32|64))"?', rest):
        return replace(label, nominal=int(match[1] or 0) + _fraction(match[2]), inches=True)
    rest = rest.replace('"', "")
    if match := re.fullmatch(rf"({_N})(?: ?(?:/|\.{{2,3}}|…) ?| | ?- ?)({_N})", rest):
        low, high = sorted(map(Decimal, match.groups()))
        if low < high <= low * Decimal("1.2"):
            return replace(label, nominal=low, tolerance=f"+{high - low:f}", limits=True)
    if match := re.fullmatch(rf"({_N})(?![\d.]) ?(.*)", rest):
        label = replace(label, nominal=Decimal(match[1]))
    elif match := re.fullmatch(r"([^\W\d_]\d?)(?![^\W_]) ?(.*)", rest):
        label = replace(label, letter=match[1])
    else:
        return None
    tolerance = normalise(match[2])
    if re.fullmatch(r"max|min", tolerance, re.IGNORECASE):
        return replace(label, reference=True)
    tolerance = re.sub(r"\( ", "(", re.sub(r" \)", ")", tolerance))
    deviations = re.sub(rf"^{_FIT}(?![\d.]) ?", "", tolerance)
    if deviations and read_deviations(deviations) is None:
        return None
    return replace(label, tolerance=tolerance)


def size_of(label: Label, warnings: list[Message], tables: Tables = STANDARD) -> Size | None:
    """The label's nominal with its deviations, or None where it prints none that can be used."""
    if label.nominal is None or not label.tolerance:
        return None
    printed = read_deviations(re.sub(rf"^{_FIT} ?", "", label.tolerance))
    if printed and printed[0] == printed[1]:
        printed = None
    if not label.has_fit:
        return Size(label.nominal, *printed) if printed else None
    tolerance = label.tolerance if printed else re.split(r"(?<=\d)[ (±+-]", label.tolerance)[0]
    try:
        size = parse_size_or_nominal(f"{label.nominal:f}{tolerance}", tables)
    except FitMismatch as error:
        warnings.append(Message("dxf.printed_deviations_win", cause=error.message))
        return replace(error.printed, fit="")
    except RazmerError as error:
        text = f"{label.nominal:f}{label.tolerance}"
        warnings.append(Message("dxf.fit_unknown", text=text, cause=error.message))
        return Size(label.nominal, *printed) if printed else None
    return size if isinstance(size, Size) else None
