"""Turned parts from STEP files and CadQuery models, and solids from profiles.

Importing this package loads Open CASCADE, so import it only when a solid is read or made.
"""

from razmer.core.readers.solid.reader import read_script, read_shape, read_step
from razmer.core.readers.solid.revolution import revolve, solid_of, surface_face
from razmer.core.readers.solid.selection import surfaces_of

__all__ = [
    "read_script",
    "read_shape",
    "read_step",
    "revolve",
    "solid_of",
    "surface_face",
    "surfaces_of",
]
