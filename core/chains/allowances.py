"""The least allowance of each cut, from the state that the cut meets."""

from dataclasses import dataclass
from decimal import Decimal

from razmer.core.chains.axes import Axes, axis_name
from razmer.core.chains.closing import Closing, Role
from razmer.core.chains.figures import Figures, root_sum, summed, up
from razmer.core.chains.scheme import ALONG
from razmer.core.chains.solution import State
from razmer.core.errors import at
from razmer.core.messages import Message
from razmer.core.process.model import Operation, OperationKind, Step
from razmer.core.tables.stock import curvature, quench_curvature
from razmer.core.tables.surfaces import follows_hole, form_error, residual_factor, surface_layer
from razmer.core.vocabulary import BlankKind, Method
from razmer.core.working import Working

SOME_METAL = Decimal("0.001")  # the least allowance of a cut that need only find metal


@dataclass(frozen=True)
class Least:
    working: Working
    axes: tuple[str, ...] = ()  # the path from the old axis to the new

    @property
    def value(self) -> Decimal:
        return Decimal(self.working.value)


def needs_axes(link: Closing) -> bool:
    step = link.edge.step if link.edge else None
    return step is not None and step.zmin is None and link.start.direction is not ALONG


class Allowances:
    def __init__(self, figures: Figures, axes: Axes | None) -> None:
        self.figures, self.axes, self.tables = figures, axes, figures.tables
        operations = figures.scheme.process.operations
        self._order = {operation.number: index for index, operation in enumerate(operations)}
        self._quenches = [op for op in operations if op.kind is OperationKind.HEAT_TREATMENT]
        self._met: dict[State, Decimal] = {}  # the eccentricity that the cut to a state met

    def least(self, link: Closing) -> Least:
        """Face: Rz + h + ρ. Diameter: 2(Rz + h + e), with e = √(Σe² + ρ²) between the axes."""
        assert link.edge and link.edge.step and link.edge.operation
        step = link.edge.step
        from_solid = link.role is Role.COVER
        if step.zmin is not None and not (from_solid and link.old.direction is ALONG):
            return Least(Working.given("Zmin", step.zmin))
        if from_solid and (link.old.direction is ALONG or link.old.number):
            return Least(Working("Zmin", SOME_METAL, note=Message("chains.from_solid")))
        with at(step.place):
            layer = surface_layer(self.tables, self.figures.made_by(link.old))
            terms = [Working.of("Rz", layer.rz)]
            path: tuple[str, ...] = ()
            if step.method is not Method.POLISHING:
                terms.append(Working.of("h", layer.h))
                if link.old.direction is ALONG:
                    terms.append(self.figures.face_error(link.old))
                elif not self._follows(step):
                    assert self.axes
                    path = self.axes.path(axis_name(link.old), axis_name(link.edge.end))
                    rho = self._shape(link.old, link.edge.operation)
                    terms.append(root_sum("e", *self.axes.offsets(path), *rho))
                    self._met[link.edge.end] = Decimal(terms[-1].value)
        side = summed("Zmin", *terms)
        if link.old.direction is ALONG:
            return Least(
                Working("Zmin", up(Decimal(side.value), "0.001"), side.formula, side.terms)
            )
        value = up(2 * Decimal(side.value), "0.001")
        return Least(Working("Zmin", value, f"2·({side.formula})", side.terms), path)

    def _follows(self, step: Step) -> bool:
        return bool(step.method and follows_hole(self.tables, step.method, step.machine))

    def _shape(self, state: State, operation: Operation) -> list[Working]:
        """The parts of ρ: form error or bend, what the last cut left, and quench distortion."""
        figures, maker = self.figures, self.figures.made_by(state)
        size = figures.size_of(state)
        if isinstance(maker, Method):
            terms = [Working.of("ρf", form_error(self.tables, maker, size, False))]
            if met := self._met.get(state):
                factor = Working.of("Ky", residual_factor(self.tables, maker), "")
                value = up(Decimal(factor.value) * met, "0.0001")
                terms.append(Working("ρr", value, "Ky·e′", (factor, Working("e′", met))))
        else:
            terms = [self._raw_shape(maker, operation)]
        cut = figures.scheme.cut_of.get(state)
        made = self._order[cut.operation.number] if cut else -1
        between = [
            q
            for q in self._quenches
            if made < self._order[q.number] < self._order[operation.number]
        ]
        if between:
            induction = all(quench.induction for quench in between)
            per_mm = quench_curvature(self.tables, figures.diameter, induction)
            terms.append(self._bend("ρq", Working.of("Δq", per_mm, "mm/mm"), operation))
        return terms

    def _raw_shape(self, kind: BlankKind, operation: Operation) -> Working:
        if not kind.rolled:
            return Working.of("ρf", self.figures.offsets.warp)
        per_mm = curvature(self.tables, kind, self.figures.length)
        return self._bend("ρf", Working.of("Δk", per_mm, "mm/mm"), operation)

    def _bend(self, symbol: str, per_mm: Working, operation: Operation) -> Working:
        """Curvature × overhang: the whole length from a chuck, half of it between centres."""
        fixture = operation.setup.fixture if operation.setup else None
        overhang = self.figures.length / (2 if fixture and fixture.between_centres else 1)
        value = up(Decimal(per_mm.value) * overhang, "0.0001")
        return Working(symbol, value, f"{per_mm.symbol}·l", (per_mm, Working("l", overhang)))
