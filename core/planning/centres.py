"""Centre holes that a model already has. The route drills them as such, not as bores."""

from dataclasses import replace

from razmer.core.part import Part, Point, Profile, Side


def without_centre_holes(part: Part) -> tuple[Part, frozenset[str]]:
    """The part with plain ends, and the faces that had a centre hole."""
    if part.profile is None or part.ends is None:
        return part, frozenset()
    carrying = {feature.on for feature in part.features}
    found = {n: part.profile.centre_hole(n) for n in part.ends if part.by_name[n].is_face}
    holes = {face: {s.name for s in hole} for face, hole in found.items() if hole}
    holes = {face: names for face, names in holes.items() if not names & carrying}
    gone = {name for names in holes.values() for name in names}
    contour = []
    for surface in part.profile.contour:
        if surface.name in holes:
            rim = Point(surface.z[0], surface.d[1])
            points = (rim._replace(d=0), rim)
            contour.append(
                replace(surface, points=points[:: 1 if surface.side is Side.LEFT else -1])
            )
        elif surface.name not in gone:
            contour.append(surface)
    profile = Profile(tuple(contour))
    plain = replace(
        part,
        profile=profile,
        surfaces=profile.surfaces,
        lengths=tuple(k for k in part.lengths if not gone & {k.start, k.end}),
        sizes={key: size for key, size in part.sizes.items() if key not in gone},
        roughness={name: ra for name, ra in part.roughness.items() if name not in gone},
        runouts=tuple(r for r in part.runouts if not gone & {r.of, *r.to}),
    )
    return plain, frozenset(holes)
