"""The content of a set of cards, in one language. What is unknown is empty or None."""

from dataclasses import dataclass

from razmer.core.cutting import CuttingData
from razmer.core.process.model import Operation

Phrase = tuple[str | int, ...]  # words, and the circled numbers of the sketch between them


@dataclass(frozen=True)
class Entry:
    """A text for a card. `default` says that it is Razmer's choice, or follows from one."""

    text: str = ""
    default: bool = False

    @property
    def marked(self) -> str:
        return f"{self.text}*" if self.default and self.text else self.text


@dataclass(frozen=True)
class CardStep:
    """One step as the card gives it. It may join several steps of the process file."""

    phrase: Phrase
    tooling: tuple[Entry, ...] = ()  # fixtures, then cutting tools, then gauges
    cuts: tuple[CuttingData, ...] = ()

    @property
    def text(self) -> str:
        """The phrase on one line, with its circled numbers in square brackets."""
        return " ".join(f"[{word}]" if isinstance(word, int) else word for word in self.phrase)

    @property
    def tooling_text(self) -> str:
        """One list, in which the user's names keep their capitals."""
        return "; ".join(
            entry.marked[0].lower() + entry.marked[1:] if index and entry.default else entry.marked
            for index, entry in enumerate(self.tooling)
        )


@dataclass(frozen=True)
class OperationCard:
    operation: Operation
    name: str
    code: Entry
    equipment: str
    hardness: str  # of the workpiece as it leaves this operation
    steps: tuple[CardStep, ...]

    @property
    def cuts(self) -> tuple[CuttingData, ...]:
        return tuple(cut for step in self.steps for cut in step.cuts)


@dataclass(frozen=True)
class BlankFacts:
    """Masses are kilograms, and `material_use` is the part's over the blank's."""

    kind: str
    profile: str
    description: str  # its kind and every size
    part_mass: Entry
    mass: Entry
    material_use: Entry


@dataclass(frozen=True)
class Cards:
    blank: BlankFacts
    operations: tuple[OperationCard, ...]
    unmade: str  # what the route leaves to the technologist
