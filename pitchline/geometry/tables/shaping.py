"""A curve that holds a table's dwells and stays between its rows, smoothed or not."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BPoly, PPoly

from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.tables.marks import Cycle, Dwell
from pitchline.geometry.tables.quintics import Bounds, Chain

MOST_STRAY = 0.01
"""How far a curve may pass beyond its rows, as a share of their range."""
MOST_RIPPLE = 0.02
"""The share of a curve's acceleration that may be noise, both as root mean squares."""
NARROWEST = 0.02
"""A breadth, in rows, at which a smoothed curve still passes through them."""
_SMOOTH_NODES = 360
"""Nodes to a period of a smoothed curve. Many more leave the equations ill-conditioned."""
_SLACK = 1e-6
"""The share of the rows' range by which a bound may be missed."""


@dataclass(frozen=True, eq=False)
class Shaping:
    """The curves that a cycle allows. A `smoothed` one may leave its rows, and has fewer nodes."""

    cycle: Cycle
    smoothed: bool
    most_nodes: float = _SMOOTH_NODES
    halting: bool = False
    """Come to rest at each peak and trough, which leaves the bounds little to settle."""

    @cached_property
    def _dwells(self) -> list[Dwell]:
        return self.cycle.dwells(smoothed=self.smoothed)

    @cached_property
    def _spacing(self) -> float:
        return float(np.median(self.cycle.widths))

    def _wrapped(self, x: Floats) -> Floats:
        start = self.cycle.x[0] - 1e-9
        return np.asarray(start + (x - start) % self.cycle.period)

    def _levels(self, x: Floats, margin: float) -> Floats:
        """The level of the dwell that each place lies in, or within `margin` of; NaN for none."""
        levels = np.full(len(x), np.nan)
        for first, last, level, _ in self._dwells:
            levels[(x - first + margin) % self.cycle.period <= last - first + 2 * margin] = level
        return levels

    def _nodes(self) -> Floats:
        """The rows that are in motion, thinned if the curve is smoothed, and the dwells' ends."""
        cycle = self.cycle
        kept = np.ones(len(cycle.x), bool)
        if self.smoothed and len(kept) > self.most_nodes:
            bins = np.floor((cycle.x - cycle.x[0]) / cycle.period * self.most_nodes + 1e-6)
            kept = np.diff(bins, prepend=-1) > 0
            kept |= np.any([np.roll(cycle.chords, n) for n in (0, 1)], axis=0)
        kept &= np.isnan(self._levels(cycle.x, 0.4 * cycle.widths.min()))
        ends = self._wrapped(np.array([dwell[:2] for dwell in self._dwells]).ravel())
        return np.sort(np.concatenate([cycle.x[kept], ends]))

    @cached_property
    def chain(self) -> Chain:
        """With its places in units of the rows' usual spacing."""
        cycle, nodes = self.cycle, self._nodes()
        known = np.full((len(nodes), 3), np.nan)
        known[:, 0] = self._levels(nodes, 1e-9)
        if not self.smoothed:
            known[:, 0] = np.interp(nodes, cycle.x, cycle.y, period=cycle.period)
        for first, last, _, eased in self._dwells:
            for end in self._wrapped(np.array([first, last]))[list(eased)]:
                known[abs(nodes - end).argmin(), 1:] = 0
        if self.halting:
            rises = np.roll(known[:, 0], -1) - known[:, 0]
            known[rises * np.roll(rises, 1) < 0, 1:] = 0
        closed = np.append(nodes, nodes[0] + cycle.period)
        middles = self._wrapped((closed[:-1] + closed[1:]) / 2)
        straight = cycle.chords[np.searchsorted(cycle.x, middles) - 1]
        straight |= ~np.isnan(self._levels(middles, 0))
        # A node between two chords has no slope or bend, and a lone quintic needs one of each.
        known[straight & np.roll(straight, 1), 1:] = 0
        lone = ~straight & np.roll(straight, 1) & np.roll(straight, -1)
        known[lone | np.roll(lone, 1), 2] = 0
        return Chain(closed / self._spacing, straight, known)

    @cached_property
    def rests(self) -> NDArray[np.bool_]:
        """Which of the chain's intervals are dwells."""
        middles = (self.chain.nodes[:-1] + self.chain.widths / 2) * self._spacing
        return ~np.isnan(self._levels(middles, 0))

    @cached_property
    def _at_rows(self) -> Any:
        return self.chain.values_at(self.cycle.x / self._spacing)

    def _cost(self, breadth: float, values: Floats) -> tuple[Any, Floats]:
        """The jerk, and the rows' squared misses: a mean over about `breadth` rows."""
        weighted = self._at_rows.T * (breadth**-6 if self.smoothed else 0.0)
        return self.chain.jerk + weighted @ self._at_rows, weighted @ values

    def _free(self, breadth: float, values: Floats) -> Floats:
        return self.chain.least(*self._cost(breadth, values))

    def _departure(self, breadth: float) -> float:
        return float(abs(self._at_rows @ self._free(breadth, self.cycle.y) - self.cycle.y).max())

    def ripples(self, breadth: float, deviation: float) -> bool:
        """Whether errors of this size still ripple the curve, smoothed over this many rows."""
        # The fit is linear, so a sample of noise added to the rows shows what it makes of theirs.
        errors = deviation * np.random.RandomState(0).standard_normal(len(self.cycle.y))
        bends, noisier = (self._free(breadth, self.cycle.y + e)[2::3] for e in (0 * errors, errors))
        return bool(np.linalg.norm(noisier - bends) > MOST_RIPPLE * np.linalg.norm(bends))

    def smoothest(self, departure: float, deviation: float | None) -> Any | None:
        """The curve smoothed until it departs this far, or errors of this size are cured."""
        low, high = NARROWEST, len(self.cycle.x) / 12 + 1
        while high > 1.03 * low:
            middle = math.sqrt(low * high)
            enough = self._departure(middle) > departure or (
                deviation is not None and not self.ripples(middle, deviation)
            )
            low, high = (low, middle) if enough else (middle, high)
        return self.curve(low, departure)

    def _bounds(self, departure: float) -> Bounds:
        """Each interval stays between its rows. A dense table's peaks may fall between two."""
        cycle, rests = self.cycle, self.rests
        stray = 0.49 * MOST_STRAY * float(np.ptp(cycle.y))
        x, y = np.append(cycle.x, cycle.x + cycle.period), np.tile(cycle.y, 2)
        x, y = np.append(x, x[0] + 2 * cycle.period), np.append(y, y[0])
        nodes = self.chain.nodes * self._spacing
        firsts, lasts = np.searchsorted(x, nodes + 1e-7) - 1, np.searchsorted(x, nodes - 1e-7)
        rows = [y[first : last + 1] for first, last in zip(firsts, lasts[1:], strict=False)]
        free = cycle.is_dense & ~(np.roll(rests, 1) | np.roll(rests, -1))
        room = np.maximum(stray * free, departure)
        low, high = np.array([(r.min(), r.max()) for r in rows]).T + np.array([-room, room])
        # A dwell at the bottom is a cam's base circle, and nothing lies below that.
        levels = {dwell.level for dwell in self._dwells}
        least, most = (
            y.min() - stray * (y.min() not in levels),
            y.max() + stray * (y.max() not in levels),
        )
        return self.chain.within(np.maximum(low, least), np.minimum(high, most))

    def curve(
        self, breadth: float = 1.0, departure: float = 0.0, mean: float | None = None
    ) -> Any | None:
        """As a scipy PPoly of radians; None if no curve has that mean, or stays so near."""
        y, slack = self.cycle.y, _SLACK * float(np.ptp(self.cycle.y))
        near = max(departure - slack, 0.0)
        bounds = [self._bounds(departure)]
        bounds += [Bounds(self._at_rows, y - near, y + near)] * self.smoothed
        bounds += [] if mean is None else [self.chain.averaging(mean)]
        figures = self.chain.least_within(*self._cost(breadth, y), slack, *bounds)
        if figures is None:
            return None
        points = self.chain.points(figures)
        curve = PPoly.from_bernstein_basis(
            BPoly((points - points[:, :1]).T, np.radians(self.chain.nodes * self._spacing)),
            "periodic",
        )
        curve.c[:-1, self.rests], curve.c[-1] = 0, points[:, 0]
        return curve
