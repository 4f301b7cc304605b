"""What a table's rows show of the motion: its dwells, steps and corners."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pitchline.geometry.shapes.arrays import Floats

_FEWEST_SAMPLED = 12
"""So many evenly spaced radii or ratios are samples of a curve, and not a list of its turns."""
_WIDEST_STEP = 1 / 60
"""Of the period. A wider interval is a quick rise that someone typed, and is made smooth."""
_LOWEST_STEP = 0.002
"""Of the stroke. The first row of a gentle ramp is lower."""
_STEP_SLOPE = 4.0
"""A step is this many times as steep as any of the two intervals on either side of it."""
_CORNER_SLOPE = 0.85
"""Leaving a dwell at constant acceleration, the second interval is 0.6 as steep as the third.
Leaving it at a corner, it is as steep."""
_PLAIN_RISE = 4.0
"""A rise of this many times the noise's reach is motion."""


class Dwell(NamedTuple):
    """From `first` to `last` the value is `level`. An end that is not `eased` is a corner."""

    first: float
    last: float
    level: float
    eased: tuple[bool, bool] = (True, True)


@dataclass(frozen=True, eq=False)
class Cycle:
    """One period of rows, without a closing one. Interval n runs from row n to the next.

    `reach` is that of the rows' errors. Steps and corners are looked for only if `breaks`.
    """

    x: Floats
    y: Floats
    period: float
    is_dense: bool
    reach: float
    breaks: bool

    def place(self, n: int) -> float:
        """Row n's angle, counting on into other periods."""
        return float(self.x[n % len(self.x)] + self.period * (n // len(self.x)))

    @cached_property
    def widths(self) -> Floats:
        return np.diff(self.x, append=self.x[0] + self.period)

    @cached_property
    def rises(self) -> Floats:
        return np.roll(self.y, -1) - self.y

    @cached_property
    def steps(self) -> NDArray[np.bool_]:
        """Which intervals jump."""
        slopes = abs(self.rises) / self.widths
        beside = np.max([np.roll(slopes, n) for n in (-2, -1, 1, 2)], axis=0)
        least = max(_PLAIN_RISE * self.reach, _LOWEST_STEP * float(np.ptp(self.y)))
        sudden = (slopes > _STEP_SLOPE * beside) & (abs(self.rises) > least)
        return np.asarray(self.breaks & sudden & (self.widths <= self.period * _WIDEST_STEP + 1e-9))

    @cached_property
    def runs(self) -> list[tuple[int, int]]:
        """The first and last row of each run of equal rows. A run may pass the period's end."""
        level = abs(self.rises) <= 1e-12 * abs(self.y).max()
        if self.is_dense or (not self.breaks and len(self.x) >= _FEWEST_SAMPLED):
            # Two equal rows among evenly spaced ones are a peak that fell between them.
            even = self.widths <= 1.5 * np.minimum(*(np.roll(self.widths, n) for n in (-1, 1)))
            level &= ~(even & (np.roll(self.rises, 1) * np.roll(self.rises, -1) < 0))
        moving = np.flatnonzero(~level).tolist()
        pairs = itertools.pairwise([*moving, *(n + len(level) for n in moving[:1])])
        return [(before + 1, after) for before, after in pairs if after > before + 1]

    def _rows_to_plain(self, row: int, way: int) -> int:
        """How many rows it takes, onwards (1) or backwards (-1), for the motion to be plain."""
        ahead = self.y.take(row + way * np.arange(1, len(self.y)), mode="wrap")
        return 1 + int((abs(ahead - self.y[row % len(self.y)]) > _PLAIN_RISE * self.reach).argmax())

    def _leaving(self, row: int, way: int, stride: int = 1) -> Floats:
        """The slopes over three strides of rows, from this one."""
        rows = row + way * stride * np.arange(4)
        places = [self.place(n) for n in rows.tolist()]
        return np.asarray(np.diff(self.y.take(rows, mode="wrap")) / np.diff(places))

    def _is_corner(self, row: int, way: int) -> bool:
        """Whether the motion leaves a dwell at its full speed, as half a sine does."""
        stride = self._rows_to_plain(row, way)
        if not (self.breaks and self.is_dense) or self._leaving(row, -way, stride)[0]:
            return False
        first, second, third = self._leaving(row, way, 2 * stride - 1)
        # Where one row is plain, the corner may lie anywhere before it.
        pairs = [(second, third), *[(first, second)] * (stride > 1)]
        return all(a * b > 0 and _CORNER_SLOPE * abs(b) <= abs(a) <= 1.5 * abs(b) for a, b in pairs)

    def _ends(self) -> Iterator[tuple[int, int, int]]:
        """For each end of each run: its row, the way out of the run, and the interval there."""
        for first, last in self.runs:
            yield first, -1, (first - 1) % len(self.x)
            yield last, 1, last % len(self.x)

    @cached_property
    def chords(self) -> NDArray[np.bool_]:
        """Which intervals are straight: the steps, and those with a corner somewhere inside."""
        straight = self.steps.copy()
        for row, way, interval in self._ends():
            first, second, _ = self._leaving(row, way)
            is_late = (
                abs(first) < _CORNER_SLOPE * abs(second) - 2 * self.reach / self.widths[interval]
            )
            straight[interval] |= is_late and self._is_corner(row, way)
        return straight

    def _hidden(self, row: int, way: int) -> float:
        """How far into a run the motion may reach, unseen in the rounding.

        A motion that starts as a cube is hidden for about as long as it then takes to become plain.
        """
        return 1.5 * abs(self.place(row + way * self._rows_to_plain(row, way)) - self.place(row))

    def dwells(self, *, smoothed: bool) -> list[Dwell]:
        """The runs; for a curve that is `smoothed`, less the ends at which it may be moving."""
        found, ends = [], self._ends()
        for pair in zip(ends, ends, strict=True):
            eased = [not (self.steps[n] or self._is_corner(row, way)) for row, way, n in pair]
            first, last = (
                self.place(row) - way * self._hidden(row, way)
                if smoothed and soft and self.is_dense and self.reach
                else self.place(row)
                for (row, way, _), soft in zip(pair, eased, strict=True)
            )
            if last - first >= self.widths.min() - 1e-9:
                level = float(self.y[pair[0][0] % len(self.y)])
                found.append(Dwell(first, last, level, (eased[0], eased[1])))
        return found
