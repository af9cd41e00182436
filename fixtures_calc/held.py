"""What a solved process says of the workpiece as each operation finds it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from razmer.core.chains.solution import Dimension, DimensionKind, Direction, Solution, SolvedStep
from razmer.core.part import Side
from razmer.core.process.model import Operation, OperationKind, Setup
from razmer.core.stages.stage import Stage
from razmer.core.tables.library import Tables


@dataclass(frozen=True)
class Seat:
    """The cylinder that a set-up holds, before the operation cuts anything."""

    name: str
    diameter: float
    tolerance: Decimal | None  # None where the route does not size it
    inner: bool
    raw: bool


@dataclass(frozen=True)
class Held:
    """One machining operation. `before` and `after` are None for a part without geometry."""

    solution: Solution
    operation: Operation
    seat: Seat | None
    raw_face: bool
    before: Stage | None
    after: Stage | None

    @property
    def tables(self) -> Tables:
        return self.solution.process.settings.tables

    @property
    def setup(self) -> Setup:
        return self.operation.setup or Setup()

    @property
    def steps(self) -> tuple[SolvedStep, ...]:
        return tuple(s for s in self.solution.steps_of(self.operation) if s.step.method)

    @property
    def lengths(self) -> tuple[Dimension, ...]:
        """The lengths that start at a face which was there before this set-up."""
        own = self.solution.dimensions_of(self.operation)
        made = {dimension.end for dimension in own}
        sized = {dimension.surface for dimension in own if dimension.kind is DimensionKind.LENGTH}
        # The first face of a bar is cut with no size, and has no earlier state.
        first = {s.step.target for s in self.steps if not s.dimensions} - sized
        return tuple(
            dimension
            for dimension in own
            if dimension.kind is DimensionKind.LENGTH
            and dimension.start
            and dimension.start not in made
            and not (dimension.start.surface in first and dimension.start.number)
        )


def find_held(solution: Solution, stages: Sequence[Stage]) -> Iterator[Held]:
    """Each machining operation, in the order of the route."""
    index = {stage.operation.number: i for i, stage in enumerate(stages) if stage.operation}
    latest: dict[str, Dimension] = {}
    cut: set[str] = set()
    for operation in (None, *solution.process.operations):
        if operation and operation.kind is OperationKind.MACHINING:
            at = index.get(operation.number)
            before, after = (stages[at - 1], stages[at]) if at else (None, None)
            setup = operation.setup or Setup()
            seat = _seat(solution, setup.cylinder, latest, before) if setup.cylinder else None
            yield Held(solution, operation, seat, setup.face not in cut, before, after)
        for dimension in solution.dimensions_of(operation):
            cut |= {dimension.surface} if operation else set()
            if dimension.end and dimension.end.direction is Direction.DIAMETRAL:
                latest[dimension.surface] = dimension


def _seat(
    solution: Solution, name: str, latest: dict[str, Dimension], stage: Stage | None
) -> Seat | None:
    """A cylinder that is still to come from solid metal is held by the blank's surface over it."""
    process = solution.process
    surface = process.part.by_name[name]
    made = latest.get(name) or latest.get(process.blank.covers.get(name, ""))
    diameter = stage.positions.get(made.surface if made else name) if stage else None
    if diameter is None and made and made.end:
        diameter = solution.positions[made.end]
    if not diameter:
        return None
    sized = made.size.tolerance if made and made.kind is DimensionKind.DIAMETER else None
    raw = not (made and made.operation)
    return Seat(made.surface if made else name, diameter, sized, surface.side is Side.IN, raw)
