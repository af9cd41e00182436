"""The finished part with the names that an inspection card refers to."""

from razmer.core.messages import Language
from razmer.core.part import Part
from razmer.core.readers.reading import PrintedDimension, PrintedKind, Reading
from razmer.core.sizes import Size
from razmer.core.sketch.inspection import reading_picture
from razmer.core.sketch.model import Drawing
from razmer.core.sketch.workpiece.sheet import HEIGHT

# The paper that the profile takes. It shrinks until its names and lengths fit a sketch card too.
_WIDEST, _TALLEST, _LOWEST, _STEP = 215.0, 70.0, 22.0, 6.0


def part_picture(part: Part, language: Language) -> Drawing:
    assert part.profile

    def drawn(kind: PrintedKind, name: str, size: Size, *surfaces: str) -> PrintedDimension:
        return PrintedDimension(
            kind, name, size.nominal, surfaces, size.upper, size.lower, size.fit
        )

    lengths = [drawn(PrintedKind.LENGTH, k.name, k.size, k.start, k.end) for k in part.lengths]
    diameters = [
        drawn(PrintedKind.DIAMETER, surface.name, part.sizes[surface.name], surface.name)
        for surface in part.surfaces
        if surface.is_cylinder and surface.name in part.sizes
    ]
    reading = Reading(
        part.profile,
        part.features,
        (*lengths, *diameters),
        runouts=part.runouts,
        general_tolerance=part.general_tolerance,
    )
    height = _TALLEST
    while True:
        picture = reading_picture(reading, language, (_WIDEST, height), named=True)
        if picture.height <= HEIGHT or height <= _LOWEST:
            return picture
        height -= _STEP
