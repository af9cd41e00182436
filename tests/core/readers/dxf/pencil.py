"""Draws on a DXF sheet in the manners of several CAD programs."""

import cmath
import io
import math
from dataclasses import dataclass
from itertools import pairwise

import ezdxf
import shapely
from ezdxf.math import bulge_to_arc

_PATTERNS = {"contour": [], "thin": [], "hidden": [6, 4, -2], "axis": [14.1, 9.6, -1.5, 1.5, -1.5]}
_KOMPAS = {
    "contour": "K5LT_BASIC",
    "thin": "K5LT_THIN",
    "hidden": "K5LT_DASHED",
    "axis": "K5LT_AXLED",
}


@dataclass
class Manner:
    version: str = "R2010"
    saved: str = "utf8"  # utf8, cp1251, mislabelled, escaped or binary
    pens: str = "weights"  # kompas, opaque, weights, names, or plain: one weight on one layer
    sizes: str = "rendered"  # kompas, rendered, blockless, typed or exploded
    scale: float = 1
    vertical: bool = False
    lines: str = (
        "lines"  # lines, polylines, splines, flipped (a −Z extrusion) or mirrored (a block)
    )
    flaw: str = ""  # gaps, doubled or askew
    exploded_hatch: bool = False
    blocks: bool = False  # signs, the frame and the title block are inserts
    units: int = 4


def xy(point):
    return point.real, point.imag


class Pencil:
    """Points are complex: (z, radius) of the part in mm, unless a name says `paper`."""

    def __init__(self, manner, rng, origin=0j):
        self.manner, self.rng, self.origin = manner, rng, origin
        self.doc = ezdxf.new(manner.version)
        self.old = manner.version == "R12"
        self.doc.header["$INSUNITS"] = manner.units
        self.msp = self.space = self.doc.modelspace()
        self.way = 1j if manner.vertical else 1
        self.pens = {role: self._pen(role, index) for index, role in enumerate(_PATTERNS)}
        self.mirror = None
        if manner.lines == "mirrored":
            self.mirror = self.doc.blocks.new("VIEW")
            self.msp.add_blockref("VIEW", (0, 0), {"xscale": -1})

    def _pen(self, role, index):
        kind = self.manner.pens
        name = {"kompas": _KOMPAS[role], "opaque": f"K5LT3277{index}"}.get(kind, f"LT{index}")
        self.doc.linetypes.add(name, _PATTERNS[role] or [0.0])
        weight = {} if self.old else {"lineweight": 60 if role == "contour" else 18}
        if kind in ("kompas", "opaque"):
            return {"linetype": name, **weight}
        if kind == "plain":
            return {"linetype": name}
        layer = (
            f"L{index}"
            if kind == "weights"
            else {"contour": "Visible", "axis": "Centre"}.get(role, role)
        )
        self.doc.layers.new(layer, {"linetype": name, **(weight if kind == "weights" else {})})
        return {"layer": layer}

    def paper(self, point):
        return self.origin + point * self.way * self.manner.scale

    def group(self):
        """Send what follows to a block of its own, where the manner has them."""
        self.space = self.msp
        if self.manner.blocks:
            self.space = self.doc.blocks.new(f"U{len(self.doc.blocks)}")
            self.msp.add_blockref(self.space.name, (0, 0))

    def paper_lines(self, points, role="thin"):
        for a, b in pairwise(points):
            self.space.add_line(xy(a), xy(b), self.pens[role])

    def paper_text(self, words, at, height=3.5, way=1, space=None):
        space, angle = self.space if space is None else space, math.degrees(cmath.phase(way))
        if self.old or self.manner.pens == "names":
            space.add_text(words.replace("∅", "%%c"), height=height, rotation=angle).set_placement(
                xy(at)
            )
        else:
            style = {"insert": xy(at), "char_height": 3.5, "attachment_point": 7, "rotation": angle}
            space.add_mtext(rf"\H{height};\W0.965;\Q15;{words}", style)

    def line(self, a, b, role="contour"):
        self.path([(a.real, a.imag, 0), (b.real, b.imag, 0)], role)

    def path(self, corners, role="contour"):
        """Corners are (z, radius, bulge)."""
        kind, space, style = self.manner.lines, self.msp, dict(self.pens[role])
        corners = [(self.paper(complex(z, r)), bulge) for z, r, bulge in corners]
        if kind in ("mirrored", "flipped"):
            corners = [(-point.conjugate(), -bulge) for point, bulge in corners]
            space = self.msp if self.mirror is None else self.mirror
            style |= {"extrusion": (0, 0, -1)} if kind == "flipped" else {}
        if kind in ("polylines", "flipped"):
            add = space.add_polyline2d if self.old else space.add_lwpolyline
            add([(*xy(point), bulge) for point, bulge in corners], format="xyb", dxfattribs=style)
            return
        for (a, bulge), (b, _) in pairwise(corners):
            if bulge:
                centre, start, end, radius = bulge_to_arc(xy(a), xy(b), bulge)
                arc = space.add_arc(
                    centre, radius, math.degrees(start), math.degrees(end), dxfattribs=style
                )
                if kind == "splines" and not self.old:
                    arc.to_spline()
            elif a != b:
                self._flawed(space, a, b, style, role == "contour" and abs(b - a) > 3)

    def _flawed(self, space, a, b, style, may):
        flaw, rng = self.manner.flaw if may else "", self.rng
        if flaw == "gaps" and rng.random() < 0.3:
            b -= (b - a) / abs(b - a) * rng.uniform(0.01, 0.12)
        if flaw == "askew":
            a, b = (
                p + complex(rng.uniform(-0.008, 0.008), rng.uniform(-0.008, 0.008)) for p in (a, b)
            )
        if flaw == "doubled" and rng.random() < 0.3:
            space.add_line(xy(b), xy(a + (b - a) * rng.choice([0, 0.4])), style)
        space.add_line(xy(a), xy(b), style)

    def circle(self, centre, radius, role="contour"):
        self.msp.add_circle(xy(self.paper(centre)), radius * self.manner.scale, self.pens[role])

    def wavy(self, points):
        points = [xy(self.paper(point)) for point in points]
        add = self.msp.add_polyline2d if self.old else self.msp.add_lwpolyline
        add(points, dxfattribs=self.pens["thin"])

    def hatch(self, shape):
        area = shapely.transform(
            shape, lambda rows: _rows([self.paper(complex(*row)) for row in rows])
        )
        if self.old or self.manner.exploded_hatch:
            for k in range(-400, 400):
                line = shapely.LineString([(k * 2.3 - 600.137, -600), (k * 2.3 + 599.863, 600)])
                for piece in (
                    shapely.get_parts(line.intersection(area)) if line.intersects(area) else ()
                ):
                    if piece.length > 0.01:
                        self.msp.add_line(*piece.coords, self.pens["thin"])
            return
        hatch = self.msp.add_hatch()
        hatch.set_pattern_fill("ANSI31")
        for piece in shapely.get_parts(area):
            hatch.paths.add_polyline_path(piece.exterior.coords[:-1])

    def size(self, a, b, through, across, prefix="", suffix="", deviations=None, value=None):
        """A dimension between two points of the part. `value` is typed over the measured one."""
        kind, scale = self.manner.sizes, self.manner.scale
        number = f"{value or abs((b - a).imag if across else (b - a).real):g}"
        way = self.way * (1j if across else 1)
        way = way if way.real + way.imag > 0 else -way
        a, b, through = map(self.paper, (a, b, through))
        style = {
            "dimtxt": 3.5,
            "dimasz": 2.5,
            "dimdec": 3,
            "dimtdec": 3,
            "dimzin": 8,
            "dimtad": 1,
            "dimexe": 1.5,
        }
        style |= {
            "dimexo": self.rng.choice([0, 0.6]),
            "dimtih": 0,
            "dimtoh": 0,
            "dimlfac": 1 / scale,
        }
        words = f"{prefix}{number if value else '<>'}{suffix}".replace("∅", "%%c")
        signed = [f"{d:+g}" if d else "0" for d in deviations or ()]
        if kind in ("typed", "kompas"):
            words = words.replace("<>", number) + (" " + " ".join(signed) if signed else "")
            style["dimlfac"] = 1 if kind == "typed" else 1 / scale
        elif deviations and (value or self.old):  # R12 has no stacked text
            words += " " + " ".join(signed)
        elif deviations:
            style |= {"dimtol": 1, "dimtp": deviations[0], "dimtm": -deviations[1], "dimtfac": 0.7}
        if kind == "kompas":  # a tolerance that is stored and not printed
            words, style = "", style | {"dimtol": 1, "dimtp": 0.1, "dimtm": 0.1}
        angle = math.degrees(cmath.phase(way))
        drawn = self.msp.add_linear_dim(
            xy(through),
            xy(a),
            xy(b),
            angle=angle,
            text=words,
            dimstyle="Standard",
            override=style,
            dxfattribs=self.pens["thin"],
        )
        drawn.commit()
        if kind == "kompas":
            self._pieces(
                drawn.dimension,
                (prefix, number.replace(".", ",") + suffix),
                signed,
                (a + b) / 2,
                through,
                way,
            )
        elif kind != "blockless":
            drawn.render()
        if kind == "exploded":
            for entity in drawn.dimension.explode():
                parts = entity.explode() if entity.dxftype() == "INSERT" else [entity]
                for part in (p for p in parts if p.dxftype() != "POINT"):
                    part.update_dxf_attribs(self.pens["thin"])

    def _pieces(self, dimension, row, signed, middle, through, way):
        block = self.doc.blocks.new_anonymous_block("D")
        dimension.dxf.geometry = block.name
        at = through + way * ((middle - through) / way).real + 1j * way
        for words in filter(None, row):
            self.paper_text(words, at, way=way, space=block)
            at += way * 2.8 * len(words)
        for words, lift in zip(signed, (2.4, -0.7), strict=False):
            if words != "0":
                self.paper_text(words.replace(".", ","), at + 1j * way * lift, 2.33, way, block)

    def save(self, path):
        saved = self.manner.saved
        self.doc.encoding = "cp1252" if saved == "escaped" else "cp1251"
        if saved == "binary":
            self.doc.saveas(path, fmt="bin")
        elif saved == "mislabelled":
            stream = io.StringIO()
            self.doc.write(stream)
            path.write_bytes(stream.getvalue().replace("\n", "\r\n").encode("utf-8"))
        else:
            self.doc.saveas(path)
        return path


def _rows(points):
    return shapely.get_coordinates(shapely.points([xy(point) for point in points]))
