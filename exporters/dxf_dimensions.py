"""DIMENSION entities that show the real size, however a CAD program redraws them.

Each says its size three times. The geometry block holds the picture. The scale factor and the
tolerance variables make the measurement come out as the size. The text spells the size out, for
programs such as LibreCAD, which ignore both of these and would print the distance on paper.
"""

from collections.abc import Sequence

from ezdxf.document import Drawing as Document
from ezdxf.entities.dimstyleoverride import DimStyleOverride

from razmer.core.sizes import Size
from razmer.core.sketch.dimension import ARROW, OVERRUN, TEXT_GAP, dimension_parts
from razmer.core.sketch.label import SMALL, Label, decimals
from razmer.core.sketch.model import Dimension, End
from razmer.exporters.dxf_entities import TEXT_STYLE, add_primitive, layer_of, literal, rounded

DIMENSION_STYLE = "RAZMER"
APPLICATION = "RAZMER"  # its extended data on a dimension is the dimension's name

_ROTATED_WITH_OWN_TEXT_PLACE = 32 + 128
_ARROW_BLOCKS = {End.ARROW: "", End.DOT: "DOTSMALL", End.TICK: "OBLIQUE", End.NONE: "NONE"}

Variables = dict[str, float | str]


def add_dimension_style(document: Document, dimensions: Sequence[Dimension]) -> None:
    """One style for all, repeated in the header, where simpler programs look for it."""
    comma = any(dimension.language == "ru" for dimension in dimensions)
    variables: Variables = {
        "dimtxt": min((dimension.height for dimension in dimensions), default=3.5),
        "dimasz": ARROW,
        "dimexe": OVERRUN,
        "dimexo": 0.0,
        "dimgap": TEXT_GAP,
        "dimtad": 1,
        "dimtih": 0,
        "dimtoh": 0,
        "dimtofl": 1,
        "dimzin": 8,
        "dimtfac": SMALL,
        "dimtolj": 0,
        "dimlfac": 1.0,
        "dimscale": 1.0,
        "dimdsep": ord("," if comma else "."),
        "dimtxsty": TEXT_STYLE,
    }
    document.dimstyles.add(DIMENSION_STYLE, dxfattribs=variables)
    document.appids.add(APPLICATION)
    document.header["$DIMSTYLE"] = DIMENSION_STYLE
    for name, value in variables.items():
        document.header[f"${name.upper()}"] = value


def add_dimension(document: Document, dimension: Dimension) -> None:
    space, parts = document.modelspace(), dimension_parts(dimension)
    block = document.blocks.new_anonymous_block("D")
    for part in (*parts.lines, *parts.texts):
        add_primitive(block, part)
    start, end = rounded(dimension.start), rounded(dimension.end)
    entity = space.new_entity(
        "DIMENSION",
        {
            "layer": layer_of(dimension.style),
            "dimstyle": DIMENSION_STYLE,
            "dimtype": _ROTATED_WITH_OWN_TEXT_PLACE,
            "geometry": block.name,
            "defpoint": rounded(dimension.point(dimension.span[1])),
            "defpoint2": start,
            "defpoint3": end,
            "angle": 90.0 if dimension.vertical else 0.0,
            "text_midpoint": rounded(parts.text_middle),
            "text": _spelled(parts.label),
        },
    )
    axis = int(dimension.vertical)
    variables = _measurement(dimension, abs(end[axis] - start[axis])) | _ends(dimension)
    DimStyleOverride(entity, {"dimtxt": dimension.height, **variables}).commit()  # type: ignore[arg-type]
    if dimension.name:
        entity.set_xdata(APPLICATION, [(1000, literal(dimension.name[:60]))])
    for part in parts.mark:  # outside the block, so that it outlives a redrawing
        add_primitive(space, part)


def _spelled(label: Label) -> str:
    stack = f"\\S{label.upper}^ {label.lower};" if label.upper or label.lower else ""
    return (literal(label.head) + stack + literal(label.tail)) or " "


def _measurement(dimension: Dimension, drawn: float) -> Variables:
    value = dimension.value
    if value is None:
        return {}
    nominal, fit = (value.nominal, value.fit) if isinstance(value, Size) else (value, "")
    variables: Variables = {"dimdec": min(decimals(nominal), 8)}
    if drawn and nominal:
        variables["dimlfac"] = abs(float(nominal)) / drawn
    if dimension.prefix or fit or dimension.suffix:
        variables["dimpost"] = f"{literal(dimension.prefix[:40])}<>{fit}{literal(dimension.suffix)}"
    if isinstance(value, Size):
        variables["dimtol"] = 1
        variables["dimtp"] = float(value.upper)
        variables["dimtm"] = 0.0 - float(value.lower)  # DXF counts the lower deviation downwards
        variables["dimtdec"] = min(decimals(value.upper, value.lower), 8)
    return variables


def _ends(dimension: Dimension) -> Variables:
    first, second = dimension.ends
    if first is second is End.ARROW:
        return {}
    return {"dimsah": 1, "dimblk1": _ARROW_BLOCKS[first], "dimblk2": _ARROW_BLOCKS[second]}
