"""The set-ups after hardening: bores first, then faces, then the outside from the bore."""

from collections.abc import Mapping
from dataclasses import replace

from razmer.core.messages import Message
from razmer.core.part import Side
from razmer.core.planning.access import ENDS
from razmer.core.planning.holding import Workpiece
from razmer.core.planning.passes import Passes
from razmer.core.planning.route import Finish, Hold, Job, Move, Repairs, opposite
from razmer.core.vocabulary import Fixture, Machine, Method

_STANDS = 2.0  # a part up to so many diameters of its face long stands on a magnetic table
_GRINDERS = {
    "internal_grinding": Machine.INTERNAL_GRINDER,
    "surface_grinding": Machine.SURFACE_GRINDER,
    "cylindrical_grinding": Machine.CYLINDRICAL_GRINDER,
    "centreless_grinding": Machine.CENTRELESS_GRINDER,
}


class Grinding:
    def __init__(self, piece: Workpiece, passes: Mapping[str, Passes], repairs: Repairs) -> None:
        self.piece, self.passes = piece, passes
        self.subject, self.access = piece.subject, piece.access
        self.left = [s.name for s in self.access.profile.contour if self._is_ground(s.name)]
        self.late = sorted(repairs.late)

    def _is_ground(self, name: str) -> bool:
        return name in self.passes and bool(self.passes[name].ground)

    def run(self) -> None:
        if self.piece.has_centres:  # the bores then come from the ground outside
            self._outsides()
        self._bores()
        self._ends()
        self._outsides()
        self._lapping()

    def _add(self, name: str, names: list[str], hold: Hold) -> None:
        access = self.access
        self.left = [n for n in self.left if n not in names]
        names = sorted(names, key=lambda n: (n not in access.ends.values(), access[n].is_face))
        moves = [
            Move(n, method, reason=self.passes[n].reason if last == 1 else None)
            for last in (3, 2, 1)
            for n in names
            for method in self.passes[n].ground[-last:][:1]
            if len(self.passes[n].ground) >= last
        ]
        for chamfer in list(self.late):
            corner = {s.name for s in access.profile.corner(chamfer) or ()}
            if corner & set(names) and not corner & set(self.left):
                self.late.remove(chamfer)
                moves.append(Move(chamfer, Method.CHAMFERING, reason=Message("planning.why_late")))
        if self.subject.ground:
            self.piece.add(Job(name, tuple(moves), _GRINDERS[name], hold))
        else:
            self.piece.add(Job("fine_turning", tuple(moves), Machine.PRECISION_LATHE, hold))

    def _bores(self) -> None:
        access = self.access
        inner = [n for n in self.left if n in access.inside]
        throat = [n for n in inner if n in access.throat]

        def work(end: Side) -> list[str]:
            own = [n for n in inner if n in self.left and access.end_of.get(n, end) is end]
            face = access.ends[end]
            return [*own, face] if own and face in self.left else own

        def rank(end: Side) -> tuple[bool, float, int]:
            names = work(end)
            weakness = self.piece.in_chuck(end, names, mandrel=False).weakness
            own = any(n in inner and n not in throat for n in names)
            return (
                not own,
                round(weakness, 1),
                -sum(1 + (n in self.subject.in_runouts) for n in names),
            )

        for end in sorted(ENDS, key=rank) if inner else ():
            if names := work(end):
                mandrel = bool(self.subject.in_runouts & set(access.throat))
                self._add(
                    "internal_grinding", names, self.piece.in_chuck(end, names, False, mandrel)
                )

    def _ends(self) -> None:
        """An end with no runout is ground on the table, standing on the other end."""
        access, subject = self.access, self.subject
        for end in ENDS:
            face, base = access[access.ends[end]], access[access.ends[opposite(end)]]
            stands = base.is_face and access.length <= _STANDS * base.d[1]
            free = face.name in self.left and face.name not in subject.in_runouts
            if free and face.is_face and stands and subject.ground:
                fixture = Fixture.MAGNETIC_TABLE if subject.magnetic else Fixture.PLANE
                hold = Hold(
                    fixture, None, (base.name,), Message("planning.on_table", name=base.name)
                )
                self._add("surface_grinding", [face.name], hold)

    def _outsides(self) -> None:
        access, piece = self.access, self.piece
        outer = [n for n in self.left if n not in access.inside]
        if not outer:
            return
        if not piece.has_centres and (bore := piece.mandrel_seat()):
            self._on_mandrel(outer, bore.name)
            return
        sides = {end: [n for n in outer if access.end_of.get(n) is end] for end in ENDS}
        crest = [n for n in outer if n not in access.end_of]

        def hold(end: Side, names: list[str]) -> Hold:
            if piece.has_centres:
                return piece.between_centres(end, names)
            return piece.in_chuck(end, names)

        if crest:
            end = min(
                ENDS, key=lambda e: (round(hold(e, sides[e] + crest).weakness, 1), not sides[e])
            )
            alone = len(crest) == 1 and access[crest[0]].is_cylinder and self.subject.ground
            if alone and hold(end, sides[end] + crest).weakness > 0.3:
                reason = Message("planning.on_itself")
                self._add(
                    "centreless_grinding", crest, Hold(Fixture.CENTRELESS, crest[0], (), reason)
                )
            else:
                sides[end] += crest
        for end in ENDS:
            if sides[end]:
                self._add("cylindrical_grinding", sides[end], hold(end, sides[end]))

    def _on_mandrel(self, outer: list[str], bore: str) -> None:
        """A taper mandrel centres best, but needs a close bore and gives no stop along the axis."""
        access, subject = self.access, self.subject
        placed = [n for n in outer if subject.is_placed(n)]
        close = self.passes[bore].finish >= Finish.FINE
        tapered = [n for n in outer if n not in placed or n in subject.in_runouts] if close else []
        if placed and not subject.in_runouts & set(outer):
            tapered = []
        rest = [n for n in outer if n not in tapered]
        crest_end = next((access.end_of[n] for n in rest if n in access.end_of), Side.RIGHT)
        reason = Message("planning.on_bore", name=bore)
        if tapered:
            hold = Hold(Fixture.TAPER_MANDREL, bore, (), reason)
            if probed := [n for n in tapered if n in placed]:
                hold = replace(
                    hold, reason=Message("planning.on_taper_probed", name=bore, faces=probed)
                )
            self._add("cylindrical_grinding", tapered, hold)
        for end in ENDS:
            if names := [n for n in rest if access.end_of.get(n, crest_end) is end]:
                stops = self.piece.stops(end, names, access[bore])
                self._add(
                    "cylindrical_grinding",
                    names,
                    Hold(Fixture.EXPANDING_MANDREL, bore, stops, reason),
                )

    def _lapping(self) -> None:
        """A lap follows the surface, so one operation takes all the round ones."""
        access, piece = self.access, self.piece
        groups: dict[tuple[Side, Method], list[Move]] = {}
        for name, passes in self.passes.items():
            if passes.lapped:
                end = access.end_of.get(name, Side.RIGHT)
                move = Move(name, passes.lapped, reason=passes.reason)
                groups.setdefault((end, passes.lapped), []).append(move)
        for (end, method), moves in groups.items():
            names = [move.target for move in moves]
            hold = piece.in_chuck(end, names)
            if piece.has_centres and not access.inside & set(names):
                hold = piece.between_centres(end, names)
            elif hold.weakness >= 1 and not any(map(self.subject.is_placed, names)):
                hold = Hold(Fixture.CENTRELESS, access.crest[0], (), Message("planning.on_itself"))
            polish = method is Method.POLISHING
            machine = Machine.POLISHING_MACHINE if polish else Machine.LAPPING_MACHINE
            piece.add(Job("polishing" if polish else "lapping", tuple(moves), machine, hold))
