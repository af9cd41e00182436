"""The operations for keyways, holes, flats, slots and teeth. They come before hardening."""

import re
from decimal import Decimal

from razmer.core.messages import Message
from razmer.core.part import Feature, FeatureKind, Side
from razmer.core.planning.access import ENDS
from razmer.core.planning.holding import Workpiece
from razmer.core.planning.route import Hold, Job, Move, Repairs, opposite
from razmer.core.sizes import grade_width
from razmer.core.vocabulary import Fixture, Machine, Method

K = FeatureKind
_DRILLED_GRADE = 12
_REAMED_RA = Decimal("6.3")  # a hole that asks for less is reamed
_ORDER = ("gear_cutting", "keyway", "milling", "broaching", "slotting", "drilling")


def add_features(piece: Workpiece, repairs: Repairs) -> list[Message]:
    """Features of one machine and one hold share an operation. Returns what is left out."""
    groups: dict[tuple[str, Machine, Hold], list[Move]] = {}
    notes = []
    for feature in piece.part.features:
        if feature.name in piece.made:
            continue
        work = _work(piece, feature, repairs)
        if work is None:
            notes.append(Message("planning.left_out", name=feature.name))
            continue
        name, machine, methods = work
        hold = _on_guide(piece, feature) if name == "broaching" else _hold(piece, feature, repairs)
        moves = groups.setdefault((name, machine, hold), [])
        moves += [Move(feature.name, method) for method in methods]
    for (name, machine, hold), moves in sorted(groups.items(), key=lambda g: _ORDER.index(g[0][0])):
        piece.add(Job(name, tuple(moves), machine, hold))
    if groups:
        piece.add(Job("bench", (Move(words=Message("planning.deburr")),), kind="other"))
    return notes


def _is_inner(piece: Workpiece, feature: Feature) -> bool:
    surface = piece.part.by_name.get(feature.on or "")
    return bool(surface and surface.side is Side.IN)


def _work(
    piece: Workpiece, feature: Feature, repairs: Repairs
) -> tuple[str, Machine, list[Method]] | None:
    kind, inner = feature.kind, _is_inner(piece, feature)
    if kind in (K.CROSS_HOLE, K.HOLE_CIRCLE):
        return "drilling", Machine.DRILLING_MACHINE, _drilled(piece, feature)
    if kind is K.THREAD and feature.on:
        return "drilling", Machine.DRILLING_MACHINE, [Method.THREADING]
    if kind is K.TEETH:
        return "gear_cutting", Machine.GEAR_CUTTING_MACHINE, [Method.GEAR_CUTTING]
    if kind is K.SOCKET or (inner and kind in (K.KEYWAY, K.SLOT, K.FLAT)):
        if (piece.subject.large_batch or repairs.centred) and feature.on in piece.access.throat:
            return "broaching", Machine.BROACHING_MACHINE, [Method.FINISH_BROACHING]
        return "slotting", Machine.SLOTTING_MACHINE, [Method.SLOTTING]
    if kind is K.KEYWAY:
        return "keyway", Machine.MILLING_MACHINE, [Method.KEYWAY_MILLING]
    if kind in (K.FLAT, K.SLOT):
        return "milling", Machine.MILLING_MACHINE, [Method.FINISH_MILLING]
    return None


def _drilled(piece: Workpiece, hole: Feature) -> list[Method]:
    part = piece.part
    if hole.pitch or re.search(r"(?<![^\W\d])[M\u041c]\d|UN[CF]", hole.text):
        return [Method.DRILLING, Method.THREADING]
    size, ra = part.sizes.get(f"{hole.name}.hole"), part.roughness.get(hole.name)
    tables = piece.subject.tables
    close = size and size.tolerance < grade_width(
        max(size.nominal, Decimal(1)), _DRILLED_GRADE, tables
    )
    if close or (ra and ra < _REAMED_RA):
        return [Method.DRILLING, Method.FINISH_CORE_DRILLING, Method.FINISH_REAMING]
    return [Method.DRILLING]


def _on_guide(piece: Workpiece, feature: Feature) -> Hold:
    access = piece.access
    face = max((access[n] for n in access.ends.values()), key=lambda s: (s.is_face, s.d[1]))
    reason = Message("planning.on_guide", name=feature.on)
    return Hold(Fixture.MANDREL, feature.on, (face.name,), reason)


def _hold(piece: Workpiece, feature: Feature, repairs: Repairs) -> Hold:
    access, kind = piece.access, feature.kind
    inner = _is_inner(piece, feature)
    end = access.end_of.get(feature.on or "")
    if end is None:
        end = Side.LEFT if feature.z and sum(feature.z) < access.length else Side.RIGHT
    on_face = feature.on in piece.part.by_name and access[feature.on or ""].is_face
    if kind is K.TEETH and not inner:
        if piece.has_centres:
            return piece.between_centres(end, [feature.name])
        if bore := piece.mandrel_seat():
            reason = Message("planning.on_bore", name=bore.name)
            stops = piece.stops(opposite(end), (), bore)
            return Hold(Fixture.EXPANDING_MANDREL, bore.name, stops, reason)
    lies = not (inner or on_face or kind in (K.TEETH, K.HOLE_CIRCLE, K.SOCKET))
    if lies and (hold := _lying(piece, feature, repairs)):
        return hold
    cut = [feature.on] if feature.on and kind in (K.TEETH, K.FLAT, K.KEYWAY) else []
    ends = [end] if on_face and kind is not K.HOLE_CIRCLE else [end, opposite(end)]
    if feature.depth and kind is K.HOLE_CIRCLE:
        ends = [end]
    holds = [piece.in_chuck(each, cut, mandrel=not inner) for each in ends]
    return min(holds, key=lambda hold: round(hold.weakness, 1))


def _lying(piece: Workpiece, feature: Feature, repairs: Repairs) -> Hold | None:
    """In V-blocks on the longest plain outside, against the face that the drawing measures from."""
    access, part = piece.access, piece.part
    spoilt = {f.on for f in part.features if f.kind in (K.THREAD, K.TEETH)}
    seats = [s for s in access.profile.contour if s.is_cylinder and s.side is Side.OUT]
    seats = [s for s in seats if s.name not in (*access.grooves, *access.inside)]
    seat = max(seats, key=lambda s: (s.name not in spoilt, s.length), default=None)
    if seat is None or seat.length < seat.d[0] / 3:
        return None
    linked = piece.subject.links.get(feature.name, {})
    faces = [n for n in sorted(linked, key=linked.__getitem__) if n in part.by_name]
    ends = [access.ends[end] for end in ENDS]
    if feature.z and abs(feature.z[0]) < 0.01 and feature.kind is not K.CROSS_HOLE:
        ends.reverse()
    faces = [n for n in (*faces, *ends) if access[n].is_face and n not in access.inside] or ends
    fixture = Fixture.SELF_CENTRING_VICE if repairs.centred else Fixture.V_BLOCK
    return Hold(fixture, seat.name, (faces[0],), Message("planning.on_vee", name=seat.name))
