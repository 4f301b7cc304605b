"""Triangles for a flat face."""

import math
from typing import NamedTuple

import manifold3d
import numpy as np

from pitchline.geometry.shapes.arrays import Indices, Points


class Loop(NamedTuple):
    """A polygon, its vertices' numbers, and how many times it repeats about the axis."""

    points: Points
    numbers: Indices
    repeats: int = 1


def fill(loops: list[Loop], free: int) -> tuple[Indices, Points]:
    """Triangles inside the first loop and outside the others, and any vertices that they add.

    The first loop runs counter-clockwise. Added vertices are numbered from `free`.
    """
    triangles, added, loops = [], np.empty(0, complex), list(loops)
    for n, loop in enumerate(loops):
        if loop.repeats >= 8 and (split := _split_off_teeth(loops, n, free + len(added))):
            teeth, loops[n] = split
            triangles.append(teeth)
            added = np.append(added, loops[n].points)
    numbers = np.concatenate([loop.numbers for loop in loops])
    triangles.append(numbers[triangulate([loop.points for loop in loops])])
    return np.concatenate(triangles), added


def triangulate(polygons: list[Points]) -> Indices:
    pairs = [np.ascontiguousarray(p).view(np.float64).reshape(-1, 2) for p in polygons]
    return np.asarray(manifold3d.triangulate(pairs))


def _split_off_teeth(loops: list[Loop], n: int, free: int) -> tuple[Indices, Loop] | None:
    """Triangulate one repeat of a loop for all of them, out to a plain polygon that replaces it.

    Gives None if another loop comes too close for that.
    """
    points, numbers, repeats = loops[n]
    period, flat = len(points) // repeats, math.cos(math.pi / repeats)
    radii, gap = abs(points[:period]), 1 - flat + 0.2 / repeats
    if n == 0:
        first, scale = int(radii.argmin()), 1 - gap
        if any(
            abs(hole.points).max() > radii[first] * scale * flat * (1 - gap) for hole in loops[1:]
        ):
            return None
    else:
        first, scale = int(radii.argmax()), 1 + 2 * gap
        for other in (*loops[:n], *loops[n + 1 :]):
            sides = np.roll(other.points, -1) - other.points
            along = np.clip(-(other.points / sides).real, 0, 1)
            if abs(other.points + along * sides).min() < radii[first] * scale * (1 + gap):
                return None
    core = Loop(points[first::period] * scale, free + np.arange(repeats))
    tooth = triangulate([np.append(points[first : first + period + 1], core.points[1::-1])])
    each = np.arange(repeats)[:, None]
    edge = numbers.take(first + period * each + np.arange(period + 1), mode="wrap")
    corners = np.hstack([edge, free + (each + 1) % repeats, free + each])
    return corners[:, tooth].reshape(-1, 3), core
