"""Array types. Points in a plane are complex numbers, x + iy, so that a rotation is a product."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.integer[Any]]
Points: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Matrix: TypeAlias = Floats
"""A rigid motion in space, 4 by 4."""
_AHEAD, _BEHIND = np.array([1, 2, 0]), np.array([2, 0, 1])


def lift(points: Points, z: Floats | float) -> Floats:
    """Points of a plane as points in space, at height `z`; the two broadcast together."""
    result = np.empty((*np.broadcast(points, z).shape, 3))
    result[..., 0], result[..., 1], result[..., 2] = points.real, points.imag, z
    return result


def flatten(points: Floats) -> Points:
    """Points in space as seen from +Z."""
    return points[..., 0] + 1j * points[..., 1]


def cross(a: Points, b: Points) -> Floats:
    """The cross product in the plane: positive where `b` points to the left of `a`."""
    return a.real * b.imag - a.imag * b.real


def normal_to(a: Floats, b: Floats) -> Floats:
    """The cross product in space. On small arrays `np.cross` takes several times as long."""
    return a.take(_AHEAD, -1) * b.take(_BEHIND, -1) - a.take(_BEHIND, -1) * b.take(_AHEAD, -1)


def steps(count: int) -> Floats:
    """The ends of `count` equal intervals from 0 to 1."""
    return np.arange(count + 1) / count


def expand(counts: Indices) -> tuple[Indices, Indices]:
    """For groups of the given sizes laid end to end: each member's group, and its place in it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def polar(radius: Floats, azimuth: Floats, z: Floats | float) -> Floats:
    """Points in space from cylindrical coordinates, which broadcast together."""
    return lift(np.asarray(radius * np.exp(1j * azimuth)), z)
