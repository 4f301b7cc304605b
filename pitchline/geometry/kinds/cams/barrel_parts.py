"""A barrel cam's cylinder, as a body and unrolled."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.kinds.cams.groove import Groove, Strip
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.arrays import lift as in_space
from pitchline.geometry.shapes.bodies import Band, Patch, Wall
from pitchline.geometry.shapes.curves import Curve, Move, Smooth
from pitchline.geometry.shapes.outlines import Outline, polyline

_Edge: TypeAlias = Callable[[Floats], Points]


class Barrel(NamedTuple):
    """A cylinder of this `width` with a groove's `walls`: the lower one, and any upper one.

    At lift 0 the roller is at the height `rest`. The core inside the floor ends at `top`.
    """

    groove: Groove
    walls: Sequence[Sequence[Strip]]
    width: float
    rest: float
    top: float
    lobes: int
    clockwise: bool

    @property
    def way(self) -> int:
        """The way in which the roller goes round the cam."""
        return 1 if self.clockwise else -1


def barrel_wall(barrel: Barrel) -> Wall:
    columns = [_column(barrel, *strips) for strips in zip(*barrel.walls, strict=True)]
    band = Band(tuple(columns[:: barrel.way]), barrel.lobes, Move(math.tau / barrel.lobes))
    return Wall((band,))


def _column(barrel: Barrel, lower: Strip, upper: Strip | None = None) -> tuple[Patch, ...]:
    """Up the outside, in along the lower wall, up the floor, out, and up again."""
    outer, floor = np.array([barrel.groove.outer]), np.array([barrel.groove.floor])

    def band(radius: Floats, low: _Edge, high: _Edge) -> Patch:
        return _patch(barrel, lambda u, v: (low(u) * (1 - v) + high(u) * v, radius), lower.detail)

    def side(strip: Strip, start: Floats, end: Floats) -> Patch:
        return _patch(
            barrel, lambda u, v: (strip.sheet(u, at := start + (end - start) * v), at), strip.detail
        )

    def edge(strip: Strip, radius: Floats) -> _Edge:
        return lambda u: strip.sheet(u, radius)

    def rim(strip: Strip, z: float) -> _Edge:
        return lambda u: strip.first + (strip.last - strip.first) * u + 1j * (z - barrel.rest)

    below = band(outer, rim(lower, 0), edge(lower, outer)), side(lower, outer, floor)
    if upper is None:
        return *below, band(floor, edge(lower, floor), rim(lower, barrel.top))
    return (
        *below,
        band(floor, edge(lower, floor), edge(upper, floor)),
        side(upper, floor, outer),
        band(outer, edge(upper, outer), rim(upper, barrel.top)),
    )


def _patch(
    barrel: Barrel, points: Callable[[Floats, Floats], tuple[Points, Floats]], detail: int
) -> Patch:
    """`points` gives places as angle + i · z from the roller's rest, and their radii."""

    def surface(u: Floats, v: Floats) -> Floats:
        places, radius = points(u if barrel.clockwise else 1 - u, v[:, None])
        return in_space(radius * np.exp(1j * barrel.way * places.real), places.imag + barrel.rest)

    return Patch(surface, (detail, 4))


def unrolled(barrel: Barrel) -> Drawing:
    """The outside of the cylinder laid flat, as it is seen from outside."""
    radius, period, lands = barrel.groove.outer, barrel.groove.lift.period, []

    def curve(strip: Strip) -> Curve:
        def points(t: Floats) -> Points:
            places = strip.sheet(t, np.array([radius]))
            return np.asarray(radius * places.real + 1j * (places.imag + barrel.rest))

        return Smooth(points, strip.detail)

    for wall, level in zip(barrel.walls, (0.0, barrel.width), strict=False):
        shifts = (Move(shift=radius * period * n) for n in range(barrel.lobes))
        edge = [curve(strip).moved(shift) for shift, strip in itertools.product(shifts, wall)]
        start, end = edge[0].ends[0], edge[-1].ends[1]
        corners = [end, complex(end.real, level), complex(start.real, level), start]
        land = Outline.of([*edge, *polyline(corners)])
        land = land if level else land.reversed()
        lands.append(
            land if barrel.clockwise else land.mirrored().moved(Move(math.pi, math.tau * radius))
        )
    return Drawing(tuple(lands), (), "is the outside of its cylinder, unrolled", is_profile=True)
