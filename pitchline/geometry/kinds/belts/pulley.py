"""A turned pulley of one or more steps."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any, Never

from pitchline.geometry.blanks.features import Features, RoundBody, Seat, fit_features
from pitchline.geometry.design import Design
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Layout
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.kinds.belts.rims import V_SECTIONS, Belted, Rim, rim_of
from pitchline.geometry.shapes.bodies import turned
from pitchline.geometry.shapes.curves import Curve, Line, Move
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.parameters.declarations import length
from pitchline.parameters.errors import DesignError, Remedy, show

_LEAST_SHOULDER = 0.1


def joined(rims: Sequence[list[Curve]]) -> list[Curve]:
    """The steps' profiles, with a shoulder between each two."""
    chain = list(rims[0])
    for first, *others in rims[1:]:
        end = chain[-1].ends[1]
        if 1e-9 < abs(first.ends[0] - end) < _LEAST_SHOULDER:
            # So narrow a flat face could not be meshed; a short cone takes its place.
            first = first.part(0.02, 1)
        chain += [*polyline([end, first.ends[0]]), first, *others]
    return chain


def seat_of(roots: Sequence[float], height: float, top: float) -> Seat:
    """The core that runs through all steps. `top` is the radius of the +Z face."""
    wall = min(2.0, min(roots) / 8)
    return Seat(min(roots), wall, height, "the smallest step", "root diameter", top - wall / 4)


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
        if radius - wall < boss + 1 or n * width - wall < depth + 0.5:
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


def turned_part(
    design: Belted[Any],
    outside: list[Curve],
    steps: Sequence[tuple[float, float]],
    features: Features,
    measure: Callable[[], Dimensions],
) -> Part:
    """The part inside a profile. `steps` has the outside and the root radius of each."""
    height = outside[-1].ends[1].imag
    roots = [root for _, root in steps]
    pocket = _pocket(roots, height / len(steps), design.hollow, features) if design.hollow else []

    def drawing() -> Drawing:
        bore = features.dimensions.get("bore", 0.0) / 2
        top, hub = complex(bore, height + features.hub_length), features.hub_radius
        upper = pocket if pocket and pocket[0].ends[0].imag else []
        lower = [] if upper else pocket
        corners = [complex(hub, height), complex(hub, top.imag)] if hub else []
        after = (upper or outside)[-1].ends[1]
        chain = [
            *outside,
            *(polyline([outside[-1].ends[1], upper[0].ends[0]]) if upper else []),
            *upper,
        ]
        chain += [
            *polyline([after, *corners, top, complex(bore), (lower or outside)[0].ends[0]]),
            *lower,
        ]
        chain += polyline([lower[-1].ends[1], outside[0].ends[0]]) if lower else []
        # As on a lathe: the axis runs along X.
        half = Outline.of(chain).mirrored().moved(Move(math.pi / 2))
        discs = {
            f"step-{n}": Drawing((Outline.circle(radius), *features.holes))
            for n, (radius, _) in enumerate(steps, 1)
        }
        axis = Line(0j, complex(top.imag))
        return Drawing((half,), (axis,), None, True, discs if design.discs else None)

    return Part(
        min(min(roots) / 4, height / len(steps) / 2, 1.0),
        lambda: features.body([*turned(outside), *turned(pocket)]),
        drawing,
        lambda: measure() | {"width": height} | features.dimensions,
    )


def stepped_part(
    design: Belted[Any], rim: Rim, diameters: Sequence[float], fit: Callable[[Seat], Features]
) -> Part:
    outside = joined([rim.profile(diameter, n * rim.width) for n, diameter in enumerate(diameters)])
    steps = [(diameter / 2, diameter / 2 - rim.depth) for diameter in diameters]
    end = outside[-1].ends[1]
    features = fit(seat_of([root for _, root in steps], end.imag, end.real))
    sizes: Dimensions = {
        "step_diameters": list(diameters),
        "pitch_diameters": [diameter + 2 * rim.rise for diameter in diameters],
        "step_width": rim.width,
    }
    if rim.section in V_SECTIONS:
        sizes["groove_angles"] = [rim.groove(diameter)[0] for diameter in diameters]
    sizes["crown" if rim.section == "flat" else "groove_depth"] = rim.depth
    return turned_part(design, outside, steps, features, sizes.copy)


def smallest_possible(rim: Rim) -> float:
    """The least outside diameter that leaves a core."""
    return 2 * rim.depth + 1.0


def too_small_for_belt(rim: Rim, diameter: float, name: str) -> list[str]:
    note = f"{name} of {diameter:.1f} bends the belt too hard; use {rim.least_diameter:.1f} or more"
    return [note] if diameter < rim.least_diameter - 1e-9 else []


class Pulley(Design, Belted[Never], RoundBody[Never]):
    """A single pulley for a flat, V or round belt."""

    kind = "pulley"

    diameter: float = length("outside diameter: at the crown, or over the groove", 1, 20_000)
    width: float | None = length("width of the rim (to suit a groove)", 0.2, 5000, default=None)

    def _lay_out(self) -> Layout:
        rim = rim_of(self, "width")
        if self.diameter < (least := smallest_possible(rim)):
            raise DesignError(
                f"diameter {show(self.diameter)} leaves no core", Remedy("diameter", 4 * least)
            )
        part = stepped_part(self, rim, [self.diameter], lambda seat: fit_features(self, seat))
        return Layout({"pulley": part}, tuple(too_small_for_belt(rim, self.diameter, "a diameter")))
