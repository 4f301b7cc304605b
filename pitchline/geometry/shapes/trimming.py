"""Teeth whose section changes across the face, worked out for many sections at once.

A point of a section is height + i · azimuth, with the height rising from root to tip.
"""

import itertools
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points, steps
from pitchline.geometry.shapes.roots import solve_all, solve_all_or_nearest
from pitchline.geometry.shapes.undercut import undercut_crossing

Piece: TypeAlias = Callable[[Floats], Points]
"""For parameters along a curve, a row of points for each section."""

_TRIALS, _NUDGE = steps(32), 1e-4


def mirrored(piece: Piece) -> Piece:
    return lambda t: piece(t).conj()


def tooth_pieces(
    flank: list[Piece], sector: float, other: list[Piece] | None = None
) -> list[Piece]:
    """One pitch: a flank, the tip, the other flank and the root. Both flanks run root to tip.

    Without an `other`, the tooth is symmetric.
    """
    far = other or [mirrored(piece) for piece in flank]

    def backwards(piece: Piece) -> Piece:
        return lambda t: piece(1 - t)

    def tip(t: Floats) -> Points:
        return np.asarray(flank[-1](np.ones(1)) * (1 - t) + far[-1](np.ones(1)) * t)

    def root(t: Floats) -> Points:
        return np.asarray(far[0](np.zeros(1)) * (1 - t) + (flank[0](np.zeros(1)) + 1j * sector) * t)

    return [*flank, tip, *map(backwards, far[::-1]), root]


class Trimmed(NamedTuple):
    """A fillet and a flank, and what is left of them in each section.

    The flank keeps its own parameters from `start` to `end`, and the fillet those up to `share`.
    `gap` is the rounding error between the two.
    """

    fillet: Piece
    flank: Piece
    start: Floats
    end: Floats
    share: Floats
    gap: Points
    rise: Floats
    """How fast the whole flank climbs at its start; negative where it is undercut."""

    @property
    def pieces(self) -> list[Piece]:
        return [
            lambda t: self.fillet(self.share * t) + self.gap * t,
            lambda t: self.flank(self.start + (self.end - self.start) * t),
        ]

    def rows(self, rows: slice, fillet: Piece, flank: Piece) -> "Trimmed":
        """Some of the sections, given their own curves."""
        start, end, share = self.start[rows], self.end[rows], self.share[rows]
        return Trimmed(fillet, flank, start, end, share, self.gap[rows], self.rise[rows])


def trim(fillet: Piece, flank: Piece, tip: Floats) -> Trimmed:
    """Cut an envelope off at the tip, and where its fillet undercuts it.

    An undercut flank first runs down to a cusp. The fillet crosses the branch that rises from it.
    """
    probes = flank(np.append(_TRIALS, (-_NUDGE, _NUDGE)))
    heights, first_slope = probes.real[:, :-2], np.diff(probes.real[:, -2:])
    above = np.append(heights[:, :-1] > tip, np.ones(tip.shape, bool), axis=1).argmax(axis=1)[
        :, None
    ]
    below, sections = np.maximum(above - 1, 0), np.arange(len(tip))[:, None]
    known = heights[sections, below] - tip, heights[sections, above] - tip
    # A flank that misses the tip's height is kept whole or not at all, for `faults` to judge.
    end = solve_all_or_nearest(lambda s: flank(s).real - tip, _TRIALS[below], _TRIALS[above], known)
    start, share = np.zeros(tip.shape), np.ones(tip.shape)

    def slope(s: Floats) -> Floats:
        return (flank(s + _NUDGE) - flank(s - _NUDGE)).real

    foot = probes[:, :1]
    if (cut := (first_slope < 0) & (above > 0)).any():
        lowest = np.where(np.arange(len(_TRIALS)) <= above, heights, np.inf).argmin(axis=1)[:, None]
        # The sections without undercut have no cusp.
        cusp = solve_all_or_nearest(
            slope, start, np.minimum(_TRIALS[np.minimum(lowest + 1, 32)], end)
        )
        crossing = undercut_crossing(fillet, flank, cusp, end=end)
        share, start = np.where(cut, crossing.share, 1.0), np.where(cut, crossing.start, 0.0)
        foot = flank(start)
    return Trimmed(fillet, flank, start, end, share, foot - fillet(share), first_slope)


def faults(
    first: Trimmed, second: Trimmed, sector: float, least: Floats | float
) -> dict[str, bool]:
    """What is wrong with a tooth, if anything. `least` is the narrowest angle it may span."""
    near, far = (
        np.concatenate([piece(steps(24)) for piece in side.pieces], axis=1)
        for side in (first, second)
    )
    necks = np.array(
        [
            (np.interp(a.real, np.maximum.accumulate(b.real), b.imag) - a.imag).min()
            for a, b in zip(near, far, strict=True)
        ]
    )
    rises = min(np.diff(side.real).min() for side in (near, far))
    working = min((side.end - side.start).min() for side in (first, second))
    return {
        "have no working flank": bool(not working > 0.03 or not rises > -1e-7),
        "come to a point": bool(((far - near)[:, -1:].imag < least).any()),
        "are cut through": bool((necks[:, None] < least / 2).any()),
        "leave no root": bool((far - near)[:, 0].imag.max() > 0.9995 * sector),
    }


def tiers(
    sides: Callable[[Floats], tuple[Trimmed, Trimmed]], levels: list[float]
) -> list[tuple[float, float]]:
    """The spans between the levels, split where an undercut sets in and makes a corner."""

    def rise(n: int, at: Floats) -> Floats:
        return sides(at)[n].rise[:, 0]

    places, found = levels[0] + (levels[-1] - levels[0]) * steps(24), list(levels)
    for n, side in enumerate(sides(places)):
        (changes,) = np.nonzero(np.diff(side.rise[:, 0] < 0))
        if len(changes):
            known = side.rise[changes, 0], side.rise[changes + 1, 0]
            onsets = solve_all(partial(rise, n), places[changes], places[changes + 1], known)
            for onset in onsets.tolist():
                if min(abs(onset - level) for level in found) > 1e-3 * (levels[-1] - levels[0]):
                    found.append(onset)
    return list(itertools.pairwise(sorted(found)))
