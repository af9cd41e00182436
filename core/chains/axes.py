"""The tree of axes: the eccentricity of each allowance, and the runouts of the drawing.

Every offset here is an eccentricity e. A runout is 2e.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from razmer.core import locating
from razmer.core.chains.figures import Figures, root_sum, up
from razmer.core.chains.scheme import ACROSS, Cut
from razmer.core.chains.solution import Axis, Link, LinkKind, State
from razmer.core.errors import at
from razmer.core.messages import Message
from razmer.core.part import Runout, Side
from razmer.core.process.model import Action, Operation, Setup
from razmer.core.sizes import Size, exact, grade_width
from razmer.core.sizes.size import ZERO
from razmer.core.tables.clamping import clamping_error, finish_of
from razmer.core.tables.surfaces import follows_hole, position_error
from razmer.core.vocabulary import BlankKind, Fixture
from razmer.core.working import Working

BLANK, CENTRES = "O", "CO"  # a set-up's axis is O and its number
_MANDREL_GRADE = 6  # a rigid mandrel is taken to be ground to IT6


def axis_name(state: State) -> str:
    return f"{state.surface}/{state.number}"


class Axes:
    """A set-up's axis hangs on its locating surface, and each cut's axis on its set-up's."""

    def __init__(self, figures: Figures, sizes: Mapping[str, Size]) -> None:
        self.figures, self.scheme, self.sizes = figures, figures.scheme, sizes
        self.tables = figures.tables
        self.nodes: dict[str, Axis] = {}
        self.final: dict[str, str] = {}  # the latest axis of each surface and feature
        self._current: dict[str, State] = {}
        self._wanted = {n for runout in figures.part.runouts for n in (runout.of, *runout.to)}
        self._add(BLANK, None, Working("e", ZERO), "", label=Message("chains.axis_blank"))
        for edge in self.scheme.tree.edges.values():
            if edge.step is None and edge.end.direction is ACROSS:
                with at(edge.place):
                    self._add(axis_name(edge.end), BLANK, self._raw(edge.end), "", edge.end)
        for cut in self.scheme.cuts:
            with at(cut.step.place):
                self._cut(cut)

    def path(self, a: str, b: str) -> tuple[str, ...]:
        """The axes whose offsets lie between `a` and `b`."""
        first, second = self._ancestry(a), self._ancestry(b)
        while first and second and first[-1] == second[-1]:
            first.pop()
            second.pop()
        return (*first, *reversed(second))

    def offsets(self, path: tuple[str, ...]) -> list[Working]:
        return [self.nodes[name].offset for name in path]

    def runout(self, runout: Runout) -> Link | None:
        """2·√Σe² along the path to the datum; of two datums, to the further one."""
        if any(name not in self.final for name in (runout.of, *runout.to)):
            return None
        paths = [self.path(self.final[to], self.final[runout.of]) for to in runout.to]
        path = max(paths, key=lambda each: root_sum("e", *self.offsets(each)).value)
        e = root_sum("e", *self.offsets(path))
        value = up(2 * Decimal(e.value), "0.001")
        surface = self.scheme.part.by_name.get(runout.of)
        if surface and surface.is_face:
            self.figures.assume(Message("chains.assume_face_runout"))
        start, end = (self.nodes[self.final[n]].state for n in (runout.to[0], runout.of))
        return Link(
            runout.name,
            LinkKind.RUNOUT,
            ACROSS,
            (runout.of, *runout.to),
            start or State(runout.to[0], 0, ACROSS),
            end or State(runout.of, 0, ACROSS),
            {},
            ZERO,
            value,
            ZERO,
            runout.max,
            statistical=True,
            working=Working(runout.name, value, "2·e", (e,)),
            axes=path,
        )

    def _ancestry(self, name: str | None) -> list[str]:
        names = []
        while name:
            names.append(name)
            name = self.nodes[name].parent
        return names

    def _add(
        self,
        name: str,
        parent: str | None,
        offset: Working,
        operation: str,
        state: State | None = None,
        label: Message | None = None,
    ) -> None:
        offset = replace(offset, symbol=f"e({name})")
        self.nodes[name] = Axis(name, parent, offset, operation, state, label)
        if state:
            self.final[state.surface], self._current[state.surface] = name, state

    def _raw(self, state: State) -> Working:
        """A blank's largest cylinder is its axis. The others are off by the die or the core."""
        figures = self.figures
        if figures.kind.rolled and self.scheme.side(state) is Side.IN:
            # Of a bore's tolerance, the walls' share is twice the wall's; e is a quarter of that.
            width = self.sizes[self.scheme.tree.maker[state].name].tolerance
            return Working("e", up(width / 4, "0.0001"), "T/4", (Working("T", width),))
        if figures.kind.rolled or figures.size_of(state) >= figures.diameter:
            return Working("e", ZERO)
        inner = self.scheme.side(state) is Side.IN
        return Working.of("e", figures.offsets.hole if inner else figures.offsets.mismatch)

    def _cut(self, cut: Cut) -> None:
        step, number = cut.step, cut.operation.number
        state = next((e.end for e in cut.edges if e.end.direction is ACROSS), None)
        if step.action is Action.COAT:
            for edge in (e for e in cut.edges if e.surface in self.final):
                self._add(
                    axis_name(edge.end),
                    self.final[edge.surface],
                    Working("e", ZERO),
                    number,
                    edge.end,
                )
        elif step.action is Action.CENTRE:
            label = Message("chains.axis_centres")
            if CENTRES not in self.nodes or self.nodes[CENTRES].operation != number:
                self._retire_centres()
                self._add(
                    CENTRES, self._setup(cut), self._cutting(cut, Decimal(5)), number, None, label
                )
        elif step.action is Action.CUT and state:
            old = self.final.get(step.target)
            growth = (
                follows_hole(self.tables, step.method, step.machine)
                if step.method and old
                else None
            )
            if growth and old and step.eccentricity is None:
                before = self.nodes[old].offset
                value = up((growth.value - 1) * Decimal(before.value), "0.0001")
                terms = (Working.of("k", growth, ""), Working(before.symbol, before.value))
                offset = Working("e", value, f"(k − 1)·{before.symbol}", terms)
                self._add(axis_name(state), old, offset, number, state)
            else:
                offset = self._cutting(cut, self.figures.size_of(state))
                self._add(axis_name(state), self._setup(cut), offset, number, state)
        elif step.action is Action.CUT and step.target in self._wanted:
            name = f"{step.target}/{number}.{step.number}"
            offset = self._cutting(cut, self.figures.span_of(step.target))
            label = Message("chains.axis_of", name=step.target)
            self._add(name, self._setup(cut), offset, number, None, label)
            self.final[step.target] = name

    def _retire_centres(self) -> None:
        """Centre holes that are drilled again are a new axis; the old one keeps its children."""
        if old := self.nodes.pop(CENTRES, None):
            name = f"{CENTRES}/{old.operation}"
            nodes = {name: replace(old, name=name), **self.nodes}
            self.nodes = {
                key: replace(axis, parent=name) if axis.parent == CENTRES else axis
                for key, axis in nodes.items()
            }

    def _cutting(self, cut: Cut, size: Decimal) -> Working:
        """Half the runout that the method leaves to the axis of its set-up."""
        step = cut.step
        if step.eccentricity is not None:
            return Working.given("e", step.eccentricity)
        assert step.method
        surface = self.scheme.part.by_name.get(step.target)
        face = bool(surface and surface.is_face) and step.action is Action.CUT
        runout = position_error(self.tables, step.method, size, face)
        return Working("e", runout.value / 2, "ρp/2", (Working.of("ρp", runout),))

    def _setup(self, cut: Cut) -> str:
        operation = cut.operation
        name = f"O{operation.number}"
        if name not in self.nodes:
            setup = operation.setup or Setup()
            with at(setup.place):
                parent, offset = self._located(operation, setup, cut)
            if setup.eccentricity is not None:
                offset = Working.given("e", setup.eccentricity)
            label = Message("chains.axis_setup", number=operation.number)
            self._add(name, parent, offset, operation.number, None, label)
        return name

    def _located(self, operation: Operation, setup: Setup, cut: Cut) -> tuple[str, Working]:
        figures, fixture = self.figures, setup.fixture or Fixture.THREE_JAW_CHUCK
        if fixture.between_centres:
            if CENTRES not in self.nodes:
                figures.assume(Message("chains.assume_centres"))
                error = clamping_error(
                    self.tables, Fixture.THREE_JAW_CHUCK, figures.kind, figures.diameter, False
                )
                label = Message("chains.axis_centres")
                self._add(CENTRES, BLANK, Working.of("e", error), "", None, label)
            return CENTRES, Working("e", ZERO, note=Message("chains.between_centres"))
        state = self.scheme.holdings[operation.number].cylinder
        if state and state.surface != setup.cylinder:
            number, over = operation.number, state.surface
            figures.assume(
                Message("chains.grips_blank", number=number, name=setup.cylinder, over=over)
            )
        if state is None and not setup.cylinder:
            state = self._likely_grip(fixture, cut)
        if not (setup.fixture and setup.cylinder) and setup.eccentricity is None:
            figures.assume(
                Message(
                    "chains.assume_grip",
                    number=operation.number,
                    fixture=fixture.value,
                    surface=state.surface if state else Message("chains.the_blank"),
                )
            )
        maker = figures.made_by(state) if state else figures.kind
        finish = maker if isinstance(maker, BlankKind) else finish_of(maker)
        size = figures.size_of(state) if state else figures.diameter
        terms = [Working.of("εz", clamping_error(self.tables, fixture, finish, size, False))]
        if state:
            terms.insert(0, self._locating(fixture, setup, state))
        return axis_name(state) if state else BLANK, root_sum("e", *terms)

    def _likely_grip(self, fixture: Fixture, cut: Cut) -> State | None:
        """A mandrel takes a bore. Otherwise the surface that is cut is taken as trued up."""
        side = Side.IN if fixture.is_mandrel else Side.OUT
        states = [s for s in self._current.values() if s.direction is ACROSS]
        own = [s for s in states if s.surface == cut.step.target and not fixture.is_mandrel]
        fitting = own or [s for s in states if self.scheme.side(s) is side]
        return max(fitting, key=lambda s: (s.number, self.figures.size_of(s)), default=None)

    def _locating(self, fixture: Fixture, setup: Setup, state: State) -> Working:
        chain = self.scheme.tree.chain(State("", 0, ACROSS), state)
        width = sum((abs(r) * self.sizes[n].tolerance for n, r in chain.items()), ZERO)
        held = Working("Td", width)
        if fixture is Fixture.V_BLOCK:
            value = locating.v_block_error(float(width), float(setup.angle), locating.Origin.AXIS)
            terms = (held, Working("α", setup.angle, unit="°"))
            return Working("εb", exact(value), "Td/(2·sin(α/2))", terms)
        if fixture is Fixture.MANDREL:
            own = grade_width(self.figures.size_of(state), _MANDREL_GRADE, self.tables)
            gap = setup.clearance or ZERO
            value = locating.mandrel_error(float(gap), float(width), float(own))
            parts = (Working("Smin", gap), held, Working("Tm", own, f"IT{_MANDREL_GRADE}"))
            return Working("εb", exact(value), "(Smin + Td + Tm)/2", parts)
        return Working("εb", ZERO)
