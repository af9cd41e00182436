"""The part: its profile, named surfaces, features and what the drawing asks of them."""

from razmer.core.part.feature import Feature, FeatureKind, name_features
from razmer.core.part.part import DrawingLength, Layer, Part, Runout
from razmer.core.part.profile import Edge, Profile, edges_of_polyline
from razmer.core.part.surface import Extents, Point, Side, Surface, SurfaceKind

__all__ = [
    "DrawingLength",
    "Edge",
    "Extents",
    "Feature",
    "FeatureKind",
    "Layer",
    "Part",
    "Point",
    "Profile",
    "Runout",
    "Side",
    "Surface",
    "SurfaceKind",
    "edges_of_polyline",
    "name_features",
]
