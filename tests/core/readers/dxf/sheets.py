"""Draws a random part as a whole sheet with random quirks, and keeps what is true of it."""

import cmath
import math
import random
from dataclasses import dataclass, field
from itertools import pairwise

import shapely
from shapely import affinity

from tests.core.readers.dxf.parts import TruePart, random_part
from tests.core.readers.dxf.pencil import Manner, Pencil

FITS = {"outer": ["h6", "k6", "f7", "h11"], "inner": ["H7", "H9"]}


@dataclass
class Truth:
    part: TruePart
    manner: Manner
    view: str
    lengths: list = field(default_factory=list)  # from z, to z, deviations
    diameters: list = field(default_factory=list)  # diameter, fit
    roughness: list = field(default_factory=list)  # diameter, Ra
    runout: tuple | None = None  # of a diameter, to a diameter
    titled: bool = False
    end_view: bool = False


def random_manner(rng):
    return Manner(
        version=rng.choice(["R12", "R2000", "R2004", "R2010", "R2018"]),
        saved=rng.choice(["utf8", "cp1251", "mislabelled", "escaped", "binary"]),
        pens=rng.choice(["kompas", "opaque", "weights", "names", "plain"]),
        sizes=rng.choice(["kompas", "rendered", "blockless", "typed", "exploded"]),
        scale=rng.choice([1, 1, 2, 0.5]),
        vertical=rng.random() < 0.2,
        lines=rng.choice(["lines", "lines", "polylines", "splines", "flipped", "mirrored"]),
        flaw=rng.choice(["", "", "gaps", "doubled", "askew"]),
        exploded_hatch=rng.random() < 0.2,
        blocks=rng.random() < 0.5,
        units=rng.choice([4, 4, 0, 6, 1]),
    )


def draw_sheet(seed, path):
    rng = random.Random(seed)
    part, manner = random_part(rng), random_manner(rng)
    if manner.scale < 1 and manner.sizes == "exploded":
        manner.scale = 1  # the texts would lie on each other
    views = ["section", "half", "hidden"] if part.through else ["outside", "local", "section"]
    truth = Truth(part, manner, rng.choice(views))
    pencil = Pencil(manner, rng, complex(rng.uniform(230, 260), rng.uniform(230, 250)))
    for side in (1, -1):
        _side(pencil, truth, side)
    pencil.line(-4 + 0j, part.length + 4 + 0j, "axis")
    _sizes(pencil, truth, rng)
    if rng.random() < 0.6 and (part.through or part.keyway):
        _end_view(pencil, truth)
    if rng.random() < 0.7:
        _signs(pencil, truth, rng)
    if rng.random() < 0.7:
        _frame(pencil, truth)
    pencil.save(path)
    return truth


def _flip(corners, side):
    return [(z, side * r, side * bulge) for z, r, bulge in corners]


def _cut_outline(part, side, cut):
    """The outer corners of one side, with the flat and the open keyway that the top has."""
    corners = list(part.outer)
    if side > 0 and part.flat:
        step, start, end, _, depth = part.flat
        r = step.d / 2
        corners = [c for c in corners if c[0] < start] + [
            (start, r, 0),
            (start, r - depth, 0),
            (end, r - depth, 0),
        ]
    if side > 0 and part.keyway and cut:
        step, start, end, _, depth = part.keyway
        r = step.d / 2
        notch = [(start, r, 0), (start, r - depth, 0), (end, r - depth, 0), (end, r, 0)]
        corners = [c for c in corners if c[0] < start] + notch + [c for c in corners if c[0] > end]
    return corners


def _side(pencil, truth, side):
    part, view = truth.part, truth.view
    cut = view == "section" or (view == "half" and side > 0)
    outer = _cut_outline(part, side, cut or view == "local")
    pencil.path(_flip(outer, side))
    for z, r, _ in (outer[0], outer[-1]):
        if view == "half" or part.flat:
            pencil.line(complex(z, 0), complex(z, side * r))
        elif side > 0:
            pencil.line(complex(z, -r), complex(z, r))
    if not cut:
        _edges_across(pencil, truth, outer, side)
    role = "contour" if cut or view == "local" else "hidden"
    if view != "half" or cut:
        _inside(pencil, truth, side, role)
    if cut or view == "local":
        _hatch(pencil, truth, side)
    if part.thread:
        step = part.thread
        r = side * (step.d / 2 - 0.9)
        pencil.line(complex(step.start, r), complex(step.end - part.chamfer + 0.9, r), "thin")
    if part.keyway and view == "outside" and side > 0:
        _, start, end, width, _ = part.keyway
        a, b, r = start + width / 2, end - width / 2, width / 2
        pencil.path([(a, r, 0), (b, r, -1), (b, -r, 0), (a, -r, -1), (a, r, 0)])


def _edges_across(pencil, truth, outer, side):
    part = truth.part
    for z in sorted({z for z, _, _ in part.outer[1:-1]} - {0, part.length}):
        if truth.view == "local" and part.inner and z < 19:
            continue
        heights = [r for at, r, _ in outer if at == z]
        if heights and not any(at == z and a[2] for a, (at, _, _) in pairwise(outer)):
            pencil.line(complex(z, 0), complex(z, side * min(heights)))


def _inside(pencil, truth, side, role):
    part = truth.part
    if part.inner:
        inner = part.inner
        if part.bore_keyway and side > 0:
            r, (width, depth) = part.bores[0].d / 2, part.bore_keyway
            inner = [(z, at - r + math.sqrt(r * r - width * width / 4), 0) for z, at, _ in inner]
            pencil.line(complex(0, r + depth), complex(part.length, r + depth), role)
        pencil.path(_flip(inner, side), role)
        for z in sorted({z for z, r, _ in inner if r} - {0, part.length}):
            pencil.line(
                complex(z, 0),
                complex(z, side * min(r for at, r, _ in inner if at == z and r)),
                role,
            )
    if part.recess:
        depth, low, high = part.recess
        pencil.path(
            _flip([(0, low, 0), (depth, low, 0), (depth, high, 0), (0, high, 0)], side), role
        )
    if part.holes and (side > 0 or part.holes[0] % 2 == 0):
        _, d, circle, length = part.holes
        for r in (circle / 2 - d / 2, circle / 2 + d / 2):
            pencil.line(complex(0, side * r), complex(length, side * r), role)
        pencil.line(complex(-3, side * circle / 2), complex(length + 3, side * circle / 2), "axis")
    if part.cross_hole:
        step, z, d = part.cross_hole
        if truth.view in ("outside", "local"):
            if side > 0:
                pencil.circle(complex(z, 0), d / 2)
        else:
            low = part.bores[0].d / 2 if part.through else 0
            for at in (z - d / 2, z + d / 2):
                pencil.line(complex(at, side * low), complex(at, side * step.d / 2), role)
        if side > 0:
            pencil.line(complex(z, -step.d / 2 - 3), complex(z, step.d / 2 + 3), "axis")


def _hatch(pencil, truth, side):
    part, metal = truth.part, truth.part.metal()
    cuts = []
    for step, start, end, _, depth in filter(None, (part.keyway, part.flat)) if side > 0 else ():
        cuts.append(shapely.box(start, step.d / 2 - depth, end, 999))
    if part.bore_keyway and side > 0:
        cuts.append(shapely.box(0, 0, part.length, part.bores[0].d / 2 + part.bore_keyway[1]))
    if part.holes and (side > 0 or part.holes[0] % 2 == 0):
        _, d, circle, length = part.holes
        cuts.append(shapely.box(0, circle / 2 - d / 2, length, circle / 2 + d / 2))
    if part.cross_hole:
        _, z, d = part.cross_hole
        cuts.append(shapely.box(z - d / 2, 0, z + d / 2, 999))
    metal = metal.difference(shapely.union_all(cuts)) if cuts else metal
    if truth.view == "local":
        metal = metal.intersection(
            shapely.union_all(_windows(pencil, part, side) or [shapely.Polygon()])
        )
    if not metal.is_empty:
        pencil.hatch(affinity.scale(metal, 1, side, origin=(0, 0)))


def _windows(pencil, part, side):
    """The areas of the local sections, each with its wavy edge."""
    windows = []
    if part.inner:
        r = part.steps[0].d / 2
        edge = [complex(19 + 0.7 * math.sin(k * 1.3), r * k / 6) for k in range(-6, 7)]
        windows.append(shapely.Polygon([(0, -r), *((p.real, p.imag) for p in edge), (0, r)]))
        if side > 0:
            pencil.wavy(edge)
        else:
            windows[0] = affinity.scale(windows[0], 1, -1, origin=(0, 0))
    if part.keyway and side > 0:
        step, start, end, _, depth = part.keyway
        r = step.d / 2
        floor = [
            complex(start - 1 + (end - start + 2) * k / 7, r - depth - 2.5 + 0.5 * (k % 2))
            for k in range(8)
        ]
        edge = [complex(start - 2, r), *floor, complex(end + 2, r)]
        pencil.wavy(edge)
        windows.append(shapely.Polygon([(p.real, p.imag) for p in edge]))
    return windows


def _sizes(pencil, truth, rng):
    part, step_out = truth.part, 9 / truth.manner.scale
    below = -part.diameter / 2 - step_out
    for step in part.steps:
        deviations = rng.choice([None, (0.1, -0.1), (0, -0.2), (0.3, 0.1)])
        below -= step_out
        a, b = complex(0, -part.outer[0][1]), complex(step.end, -step.d / 2 + part.chamfer)
        pencil.size(a, b, complex(0, below), False, deviations=deviations)
        truth.lengths.append((0, step.end, deviations))
    for index, step in enumerate([*part.steps, *part.bores]):
        inner = step in part.bores
        fit = rng.choice(["", *FITS["inner" if inner else "outer"]])
        z = (step.end if step.start else 3) if inner else step.end - 2.5
        if inner or part.kind != "shaft":
            at = (
                -step_out * (index + 1.5)
                if z < part.length / 2
                else part.length + step_out * (index + 1.5)
            )
        else:
            at = z
        a, b = complex(z, -step.d / 2), complex(z, step.d / 2)
        if step is part.thread:
            pencil.size(
                a,
                b,
                complex(part.length + step_out, 0),
                True,
                rng.choice("MМ"),
                rng.choice("×хx") + "1,5-6g",
            )
            continue
        pencil.size(a, b, complex(at, 0), True, "∅", fit.replace("H", rng.choice("HН")))
        truth.diameters.append((step.d, fit))
    if part.chamfer:
        r = part.steps[0].d / 2
        a, b = complex(0, r - part.chamfer), complex(part.chamfer, r)
        pencil.size(a, b, complex(0, part.diameter / 2 + step_out), False, suffix="×45°")


def _end_view(pencil, truth):
    """The view from the right; for a shaft, the section through its keyway."""
    part, scale = truth.part, truth.manner.scale
    centre = complex(part.length + part.diameter / 2 + 75 / scale, 0)
    truth.end_view = True
    if part.keyway:
        step, _, _, width, depth = part.keyway
        r, floor = step.d / 2, step.d / 2 - depth
    else:
        for step in part.steps:
            pencil.circle(centre, step.d / 2)
        r = part.bores[0].d / 2
        width, depth = part.bore_keyway or (0, 0)
        floor = r + depth
    if width:
        z, half = centre.real, width / 2
        edge = math.sqrt(r * r - half * half)
        bulge = math.tan((math.tau - 2 * math.asin(half / r)) / 4)
        pencil.path(
            [
                (z - half, edge, bulge),
                (z + half, edge, 0),
                (z + half, floor, 0),
                (z - half, floor, 0),
                (z - half, edge, 0),
            ]
        )
        out = part.diameter / 2 + 10 / scale
        pencil.size(
            centre - 1j * r, centre + complex(half, floor), centre + out, True, deviations=(0.2, 0)
        )
        pencil.size(
            centre + complex(-half, floor),
            centre + complex(half, floor),
            centre + 1j * out,
            False,
            suffix="N9",
        )
    else:
        pencil.circle(centre, r)
    for k in range(part.holes[0] if part.holes else 0):
        count, d, circle, _ = part.holes
        pencil.circle(centre + cmath.rect(circle / 2, math.pi / 2 + math.tau * k / count), d / 2)
    for way in (1, 1j):
        reach = way * ((r if part.keyway else part.diameter / 2) + 3)
        pencil.line(centre - reach, centre + reach, "axis")


def _signs(pencil, truth, rng):
    """Ra on the largest step, and a runout of that step to the last one."""
    part = truth.part
    top = max(part.steps, key=lambda step: step.d)
    pencil.group()
    apex, up = pencil.paper(complex(top.end - 3.3, top.d / 2)), 1j * pencil.way
    ra = rng.choice(["0,8", "1,6", "3.2"])
    turn = up / 1j
    pencil.paper_lines([apex + turn * p for p in (-2 + 3.5j, 0, 4.6 + 8j, 20 + 8j)])
    pencil.paper_text(f"Ra {ra}", apex + turn * (5 + 3.5j), way=turn)
    truth.roughness.append((top.d, float(ra.replace(",", "."))))
    first, last = part.steps[0], part.steps[-1]
    if (
        pencil.manner.vertical
        or part.kind != "shaft"
        or part.flat
        or last is top
        or pencil.manner.scale < 1
    ):
        return
    shelf = pencil.paper(complex(0, part.diameter / 2)).imag + 24
    pencil.group()
    foot = pencil.paper(complex(last.end - 6, last.d / 2))
    box = complex(foot.real, shelf)
    pencil.paper_lines([foot + 3j, foot - 2, foot + 2, foot + 3j, box])
    pencil.paper_lines([box + p for p in (-3.5, 3.5, 3.5 + 7j, -3.5 + 7j, -3.5)])
    pencil.paper_text("А", box + (-1.5 + 1.7j))
    pencil.group()
    tip = pencil.paper(complex(first.end - 3.2, first.d / 2))
    corner = complex(tip.real + 6, shelf)
    pencil.paper_lines([corner + 3.5j, corner - 6 + 3.5j, tip])
    pencil.paper_lines([tip - 0.6 + 3j, tip, tip + 0.6 + 3j])
    if pencil.old or rng.random() < 0.6:
        pencil.paper_lines([corner + p for p in (0, 26, 26 + 7j, 7j, 0)])
        for x in (7, 19):
            pencil.paper_lines([corner + x, corner + x + 7j])
        pencil.paper_lines([corner + p for p in (1.5 + 1j, 5.5 + 6j, 3.4 + 4.6j)])
        pencil.paper_text("0,03", corner + (8 + 1.7j))
        pencil.paper_text("А", corner + (21 + 1.7j))
    else:
        place = corner.real, corner.imag + 3.5
        pencil.space.new_entity("TOLERANCE", {"insert": place, "content": r"{\Fgdt;h}%%v0.03%%vA"})
    truth.runout = first.d, last.d


def _frame(pencil, truth):
    truth.titled = True
    pencil.group()
    right, top = 1184, 836
    pencil.paper_lines(
        [20 + 5j, right + 5j, complex(right, top), complex(20, top), 20 + 5j], "contour"
    )
    corner = complex(right, 5)
    for a, b in (
        (-185, -185 + 55j),
        (-185 + 55j, 55j),
        (-120, -120 + 55j),
        (-120 + 40j, 40j),
        (-120 + 15j, 15j),
        (-50, -50 + 40j),
        (-50 + 35j, 35j),
        (-35 + 20j, -35 + 40j),
        (-18 + 20j, -18 + 40j),
        (-50 + 20j, 20j),
    ):
        pencil.paper_lines([corner + a, corner + b], "contour")
    scale = {1: "1:1", 2: "2:1", 0.5: "1:2"}[truth.manner.scale]
    for words, at in (("Масса", -34 + 36j), ("Масштаб", -17 + 36j), ("Разраб.", -184 + 26j)):
        pencil.paper_text(words, corner + at, 2.5)
    for words, at in (
        ("АБВГ.715421.007", -85 + 45j),
        ("Деталь опытная", -112 + 26j),
        ("Сталь 45 ГОСТ 1050-2013", -118 + 6j),
        ("2,4", -31 + 26j),
        (scale, -13 + 26j),
    ):
        pencil.paper_text(words, corner + at)
    pencil.group()
    pencil.paper_text("1. 240...280 HB.", corner + (-183 + 75j))
    pencil.paper_text("2. Общие допуски по ГОСТ 30893.1-m.", corner + (-183 + 67j))
    pencil.group()
    sign = complex(right - 50, top - 20)
    pencil.paper_lines([sign + p for p in (-3 + 5j, 0, 6 + 11j, 28 + 11j)], "contour")
    pencil.paper_text("Ra 12,5", sign + (7 + 4j))
