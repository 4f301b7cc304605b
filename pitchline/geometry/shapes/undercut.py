"""Where a fillet cuts into a flank, for teeth of any kind and many sections at once.

An undercut flank runs down to a cusp and rises again, and the fillet crosses the rising branch.
A point is height + i · azimuth. The height is any measure that grows from root to tip and is least
at the cusp. The azimuth is in radians, and grows from the flank into the tooth.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pitchline.geometry.shapes.arrays import Floats, Points, steps
from pitchline.geometry.shapes.roots import solve_all_or_nearest, solve_or_nearest

Charted: TypeAlias = Callable[[Floats], Points]
"""A curve's point in each section, for a parameter in each section."""
Inverse: TypeAlias = Callable[[Floats], Floats]
"""A flank's parameter in each section, for a height in each section."""


class Crossing(NamedTuple):
    """The fillet is kept from 0 to `share`, and the flank from its parameter `start` upwards."""

    share: Floats
    start: Floats


def undercut_crossing(
    fillet: Charted,
    flank: Charted,
    cusp: Floats,
    inverse: Inverse | None = None,
    *,
    end: Floats | None = None,
    height: Callable[[Floats], Floats] | None = None,
    wanders: bool = False,
) -> Crossing:
    """Where each fillet, from the root at 0 to its end at 1, crosses the flank above its `cusp`.

    Give the flank's `inverse` if it has a closed form, or else the parameter of its `end`.
    Give the fillet's `height` if that is much quicker to find than its whole point.
    A fillet that `wanders` may sink or cross again, so it is sampled for its first crossing; both
    curves must then take parameters with an extra leading axis.

    As an undercut vanishes, the crossing, the cusp and the fillet's end merge, and rounding decides
    the signs there. So the searches clamp. The result for a section with no undercut means nothing.
    """
    base, zero, one = flank(cusp).real, np.zeros(cusp.shape), np.ones(cusp.shape)
    if inverse is None:
        assert end is not None
        inverse = _searched_inverse(flank, cusp, end, base)
    height_at = height or (lambda t: fillet(t).real)

    def above_cusp(t: Floats) -> Floats:
        return height_at(t) - base

    def depth(t: Floats) -> Floats:
        """The angle by which the fillet is inside the flank, the shorter way round."""
        point = fillet(t)
        angle = (point - flank(inverse(point.real))).imag
        return np.asarray(angle - math.tau * np.rint(angle / math.tau))

    risen = _first(lambda t: above_cusp(t) > 0, zero, 24) if wanders else one
    level = _search(above_cusp, zero, risen)
    clear = _first(lambda t: depth(t) < 0, level, 8) if wanders else one
    share = _search(depth, level, clear)
    return Crossing(share, inverse(height_at(share)))


def _search(function: Callable[[Floats], Floats], a: Floats, b: Floats) -> Floats:
    """A lone section is solved in plain floats, which is quicker and closer."""
    if a.ndim:
        return solve_all_or_nearest(function, a, b)
    return np.array(solve_or_nearest(lambda t: float(function(np.array(t))), float(a), float(b)))


def _searched_inverse(flank: Charted, cusp: Floats, end: Floats, base: Floats) -> Inverse:
    """A height that the flank does not reach gives its cusp or its end."""

    def rise(height: Floats) -> Floats:
        # Near its cusp a flank rises as the square of its parameter, so this is nearly linear.
        return np.sqrt(np.maximum(height - base, 0))

    whole = rise(flank(end).real)

    def inverse(height: Floats) -> Floats:
        wanted = rise(height)
        return solve_all_or_nearest(
            lambda s: rise(flank(s).real) - wanted, cusp, end, (-wanted, whole - wanted)
        )

    return inverse


def _first(holds: Callable[[Floats], NDArray[np.bool_]], low: Floats, count: int) -> Floats:
    """The first of `count` equal steps from `low` to 1 at which something holds, or else 1."""
    trials = low + np.multiply.outer(steps(count)[1:], 1 - low)
    return np.asarray(np.where(holds(trials), trials, 1.0).min(axis=0))
