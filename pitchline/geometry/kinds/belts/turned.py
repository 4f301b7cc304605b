"""A turned part of one or more steps, solid or hollow."""

import itertools
import math
from collections.abc import Sequence

from pitchline.geometry.assembly.parts import Dimensions, Drawing, Part
from pitchline.geometry.blanks.features import Features, Seat, fit_features
from pitchline.geometry.blanks.round_blank import RoundBlank
from pitchline.geometry.kinds.belts.groups import Construction
from pitchline.geometry.kinds.belts.rims import V_SECTIONS, Rim
from pitchline.geometry.shapes.bodies import turned
from pitchline.geometry.shapes.curves import Curve, Line, Move
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.parameters.errors import DesignError, Remedy, show

_LEAST_SHOULDER = 0.1
"""In mm, empirical. A narrower flat face between two steps could not be meshed."""
_CONE_SHARE = 0.02
"""How much of the next step's first face goes to the short cone that stands in for one."""
_NARROWEST_POCKET, _SHALLOWEST_POCKET = 1.0, 0.5
"""In mm, by rule of thumb. The hollow ends before a step under which it would be less."""


def stepped_part(
    rim: Rim, diameters: Sequence[float], blank: RoundBlank, construction: Construction
) -> Part:
    """With a step of each outside diameter, upwards from z = 0."""
    outside = _joined([rim.profile(size, n * rim.width) for n, size in enumerate(diameters)])
    steps = [(diameter / 2, diameter / 2 - rim.depth) for diameter in diameters]
    sizes: Dimensions = {
        "step_diameters": list(diameters),
        "pitch_diameters": [diameter + 2 * rim.rise for diameter in diameters],
        "step_width": rim.width,
    }
    if rim.section in V_SECTIONS:
        sizes["groove_angles"] = [rim.groove(diameter)[0] for diameter in diameters]
    sizes["crown" if rim.section == "flat" else "groove_depth"] = rim.depth
    return turned_part(outside, steps, blank, construction, sizes)


def turned_part(
    outside: list[Curve],
    steps: Sequence[tuple[float, float]],
    blank: RoundBlank,
    construction: Construction,
    sizes: Dimensions,
) -> Part:
    """The part inside a profile. `steps` has the outside and the root radius of each."""
    end, roots, wall = outside[-1].ends[1], [root for _, root in steps], construction.hollow
    height = end.imag
    features = fit_features(blank, _seat(min(roots), height, end.real))
    pocket = _pocket(roots, height / len(steps), wall, features) if wall else []

    def drawing() -> Drawing:
        discs = {
            f"step-{n}": Drawing((Outline.circle(radius), *features.holes))
            for n, (radius, _) in enumerate(steps, 1)
        }
        axis = Line(0j, complex(height + features.hub_length))
        half = _half_section(outside, pocket, features)
        return Drawing((half,), (axis,), None, True, discs if construction.discs else None)

    return Part(
        min(min(roots) / 4, height / len(steps) / 2, 1.0),
        lambda: features.body([*turned(outside), *turned(pocket)]),
        drawing,
        lambda: sizes | {"width": height} | features.dimensions,
        notes=features.notes,
    )


def _joined(rims: Sequence[list[Curve]]) -> list[Curve]:
    """The steps' profiles, with a shoulder between each two."""
    chain = list(rims[0])
    for first, *others in rims[1:]:
        end = chain[-1].ends[1]
        if 1e-9 < abs(first.ends[0] - end) < _LEAST_SHOULDER:
            first = first.part(_CONE_SHARE, 1)
        chain += [*polyline([end, first.ends[0]]), first, *others]
    return chain


def _seat(root: float, height: float, top: float) -> Seat:
    """The core that runs through all steps. `top` is the radius of the +Z face."""
    # By rule of thumb, 2 mm of wall is left under the belt, or less on a small pulley.
    wall = min(2.0, root / 8)
    return Seat(root, wall, height, "the smallest step", "root diameter", top - wall / 4)


def _pocket(roots: Sequence[float], width: float, wall: float, features: Features) -> list[Curve]:
    """The hollow under the steps, open at the larger end, with the material on its left."""
    if features.through_web:
        raise DesignError(
            "a hollow back leaves no web for holes or spokes; leave hollow or those out"
        )
    holes = (abs(hole.points(0.01)).max() for hole in features.through_hub)
    boss = max(features.hub_radius, *holes, 0.0) + wall
    from_top = roots[-1] > roots[0]
    height, order = width * len(roots), roots[::-1] if from_top else roots
    corners, depth = [], 0.0
    for n, radius in enumerate(itertools.accumulate(order, min), 1):
        if (
            radius - wall < boss + _NARROWEST_POCKET
            or n * width - wall < depth + _SHALLOWEST_POCKET
        ):
            break
        corners += [
            complex(radius - wall, depth),
            complex(radius - wall, depth := n * width - wall),
        ]
        if len(corners) > 2 and corners[-3].real - corners[-2].real < _LEAST_SHOULDER:
            corners[-3:] = [complex(corners[-3].real, depth)]
    if not corners:
        raise DesignError(f"hollow {show(wall)} leaves nothing to hollow out", Remedy("hollow", 0))
    corners += [complex(boss, depth), complex(boss)]
    return polyline(
        [corner.conjugate() + 1j * height for corner in corners] if from_top else corners[::-1]
    )


def _half_section(outside: list[Curve], pocket: list[Curve], features: Features) -> Outline:
    """As on a lathe: the axis runs along X."""
    height, bore = features.seat.top, features.dimensions.get("bore", 0.0) / 2
    top, hub = complex(bore, height + features.hub_length), features.hub_radius
    upper = pocket if pocket and pocket[0].ends[0].imag else []
    lower = [] if upper else pocket
    corners = [complex(hub, height), complex(hub, top.imag)] if hub else []
    chain = list(outside)
    if upper:
        chain += [*polyline([outside[-1].ends[1], upper[0].ends[0]]), *upper]
    bottom = (lower or outside)[0].ends[0]
    chain += polyline([chain[-1].ends[1], *corners, top, complex(bore), bottom])
    if lower:
        chain += [*lower, *polyline([lower[-1].ends[1], outside[0].ends[0]])]
    return Outline.of(chain).mirrored().moved(Move(math.pi / 2))
