"""Bolt holes: on a circle for round parts, in a row for straight ones."""

import cmath
import math

from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.shapes.outlines import Outline
from pitchline.parameters.declarations import count, length
from pitchline.parameters.errors import DesignError, Remedy, show
from pitchline.parameters.groups import Group


class BoltHoles(Group):
    """Mounting holes: on a circle, or in a row along a straight part."""

    title = "Bolt holes"

    bolt_holes: int | None = count(
        "number of mounting holes; 0 for none", 0, 500, default=None, each=True
    )
    bolt_diameter: float | None = length(
        "diameter of each mounting hole", 0.05, default=None, each=True, needs="bolt_holes"
    )
    bolt_circle: float | None = length(
        "diameter of the circle of mounting holes (midway across the free material)",
        default=None,
        each=True,
        needs="bolt_holes",
    )


def bolt_radius(bolts: BoltHoles, allowance: float) -> float:
    """The radius of each hole, or 0 if there are none."""
    if not bolts.bolt_holes:
        return 0.0
    if not bolts.bolt_diameter:
        raise DesignError("bolt_holes needs bolt_diameter, such as 3.2 for M3 screws")
    return (bolts.bolt_diameter + allowance) / 2


def circles_around(number: int, reach: float, radius: float, start: float = 0.0) -> list[Outline]:
    """Equal circles about the axis, the first at the angle `start`."""
    angles = (start + math.tau * n / number for n in range(number))
    return [Outline.circle(radius, cmath.rect(reach, angle)) for angle in angles]


def largest_around(number: int, reach: float) -> float:
    """The radius at which that many circles about the axis would touch each other."""
    return reach * math.sin(math.pi / max(number, 2))


def bolt_reach(bolts: BoltHoles, radius: float, *zones: tuple[float, float]) -> float:
    """The bolt circle's radius, with its holes inside one of the zones, each a pair of radii."""
    inner, outer = max(zones, key=lambda zone: zone[1] - zone[0])
    reach = bolts.bolt_circle / 2 if bolts.bolt_circle else (inner + outer) / 2
    smaller = Remedy("bolt_diameter", 0)
    if not any(
        low - 1e-9 <= reach - radius and reach + radius <= high + 1e-9 for low, high in zones
    ):
        room = f"between diameters {show(2 * inner)} and {show(2 * outer)}"
        raise DesignError(
            f"bolt holes of {show(2 * radius)} on bolt_circle {show(2 * reach)} do not fit "
            + (room if outer > inner else "on this part, which has no free material"),
            Remedy("bolt_circle", inner + outer),
            smaller,
            Remedy("outer_diameter", 4 * outer + 20 * radius, 2 * outer),
            Remedy("bolt_holes", 0),
        )
    if radius > 0.95 * largest_around(bolts.bolt_holes or 0, reach):
        cause = f"{bolts.bolt_holes} bolt_holes of {show(2 * radius)} run into each other"
        raise DesignError(cause, Remedy("bolt_holes", 1), smaller)
    return reach


def outer_rim(
    bolts: BoltHoles,
    diameter: float | None,
    allowance: float,
    root: float,
    module: float,
    wall: float,
) -> tuple[Outline, list[Outline], Dimensions]:
    """The outside of a part that has its teeth inside the radius `root`, and its bolt holes."""
    hole = bolt_radius(bolts, allowance)
    usual = max(root + 3 * module + 2 * hole, (bolts.bolt_circle or 0) / 2 + hole + 3 * wall)
    outer = (diameter or 2 * usual) / 2
    if outer < root + wall - 1e-9:
        raise DesignError(
            f"outer_diameter {show(2 * outer)} leaves no rim outside the tooth roots "
            f"(root diameter {show(2 * root)})",
            Remedy("outer_diameter", 2 * usual),
        )
    if not hole:
        return Outline.circle(outer), [], {"outer_diameter": 2 * outer}
    reach = bolt_reach(bolts, hole, (root + wall, outer - wall / 2))
    sizes = {"outer_diameter": 2 * outer, "bolt_circle": 2 * reach, "bolt_diameter": 2 * hole}
    return Outline.circle(outer), circles_around(bolts.bolt_holes or 0, reach, hole), sizes
