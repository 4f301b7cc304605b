"""The periodic curve of least jerk that keeps within given bounds.

Left free, it is the quintic spline. scipy's own smoothing splines can hold neither a dwell nor a
bound, so the curve is posed here as a value, a slope and a bend at each node, and scipy solves it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

from pitchline.geometry.shapes.arrays import Floats, Indices

_HERMITE = np.array(
    [
        [1, 0, 0, 0, 0, 0],
        [1, 1 / 5, 0, 0, 0, 0],
        [1, 2 / 5, 1 / 20, 0, 0, 0],
        [0, 0, 0, 1, -2 / 5, 1 / 20],
        [0, 0, 0, 1, -1 / 5, 0],
        [0, 0, 0, 1, 0, 0],
    ]
)
"""A quintic's Bézier points, from the value, slope and bend at each end of a unit interval."""
_CHORD = np.outer(np.linspace(1, 0, 6), np.eye(6)[0]) + np.outer(np.linspace(0, 1, 6), np.eye(6)[3])
_THIRD = 60 * np.diff(np.eye(6), 3, axis=0)
_JERK = _THIRD.T @ np.array([[6, 3, 1], [3, 4, 3], [1, 3, 6]]) @ _THIRD / 30
"""The integral of the squared third derivative, as a quadratic form in the Bézier points."""


def _bernstein(t: Floats) -> Floats:
    k = np.arange(6)
    return np.asarray([math.comb(5, n) for n in k] * t[:, None] ** k * (1 - t[:, None]) ** (5 - k))


_QUARTERS = np.concatenate(
    [
        np.linalg.solve(_bernstein(t := np.linspace(0, 1, 6)), _bernstein((n + t) / 4))[1:]
        for n in range(4)
    ]
)
"""The Bézier points of a quintic's quarters. The curve lies within them, and close to them."""


class Bounds(NamedTuple):
    """Each row of `matrix`, times the nodes' figures, must lie from `low` to `high`."""

    matrix: Any
    low: Floats
    high: Floats

    def excess(self, figures: Floats) -> Floats:
        values = self.matrix @ figures
        return np.asarray(values - np.clip(values, self.low, self.high))


@dataclass(frozen=True, eq=False)
class Chain:
    """Quintics between `nodes`, the last of which is the first a period later.

    Intervals that are `straight` are chords, and leave their ends free to make corners. The
    curve's figures are the value, slope and bend at each node; `known` has NaN for the free ones.
    """

    nodes: Floats
    straight: NDArray[np.bool_]
    known: Floats

    @cached_property
    def widths(self) -> Floats:
        return np.asarray(np.diff(self.nodes))

    @cached_property
    def _places(self) -> Indices:
        """Of each interval's six figures."""
        return (3 * np.arange(len(self.widths))[:, None] + np.arange(6)) % self.known.size

    @cached_property
    def _blocks(self) -> Floats:
        """For each interval, the matrix from its figures to its Bézier points."""
        scales = self.widths[:, None, None] ** np.array([0, 1, 2, 0, 1, 2])
        return np.asarray(np.where(self.straight[:, None, None], _CHORD, _HERMITE * scales))

    def _matrix(self, rows: Floats, intervals: Indices) -> Any:
        """A row for each of these, which has a weight for each figure of its interval."""
        starts = 6 * np.arange(len(rows) + 1)
        entries = (rows.ravel(), self._places[intervals].ravel(), starts)
        return sparse.csr_array(entries, shape=(len(rows), self.known.size))

    def points(self, figures: Floats) -> Floats:
        """The Bézier points, a row for each interval."""
        return np.asarray(np.einsum("nij,nj->ni", self._blocks, figures[self._places]))

    def values_at(self, x: Floats) -> Any:
        """The matrix from the figures to the curve's values at these places."""
        x = self.nodes[0] + (x - self.nodes[0]) % (self.nodes[-1] - self.nodes[0])
        n = np.minimum(np.searchsorted(self.nodes, x, "right"), len(self.widths)) - 1
        basis = _bernstein((x - self.nodes[n]) / self.widths[n])
        return self._matrix(np.einsum("ni,nij->nj", basis, self._blocks[n]), n)

    def within(self, low: Floats, high: Floats) -> Bounds:
        """The bounds that keep each interval between its own low and high."""
        n = np.repeat(np.arange(len(self.widths)), len(_QUARTERS))
        return Bounds(self._matrix((_QUARTERS @ self._blocks).reshape(-1, 6), n), low[n], high[n])

    def averaging(self, mean: float) -> Bounds:
        """The bound that gives the curve this mean."""
        shares = self._blocks.mean(axis=1) * (self.widths / self.widths.sum())[:, None]
        row = self._matrix(shares, np.arange(len(shares))).sum(axis=0)
        return Bounds(sparse.csr_array(row[None]), np.array([mean]), np.array([mean]))

    @cached_property
    def jerk(self) -> Any:
        """The integral of the squared third derivative, as a quadratic form in the figures."""
        n = np.repeat(np.arange(len(self.widths)), 6)
        weights = (~self.straight / self.widths**5)[:, None, None]
        points = self._matrix(self._blocks.reshape(-1, 6), n)
        return points.T @ self._matrix((weights * _JERK @ self._blocks).reshape(-1, 6), n)

    def least(self, form: Any, pull: Floats) -> Floats:
        """The figures u with the least u·form·u / 2 − pull·u."""
        free, figures = np.isnan(self.known.ravel()), np.nan_to_num(self.known.ravel())
        if free.any():
            square = form[free][:, free]
            scale = sparse.diags_array(1 / np.sqrt(square.diagonal()))
            scaled = (scale @ square @ scale).tocsc()
            figures[free] = scale @ spsolve(scaled, scale @ (pull - form @ figures)[free])
        return figures

    def least_within(self, form: Any, pull: Floats, slack: float, *bounds: Bounds) -> Floats | None:
        """`least`, within the bounds but for `slack`; None if they cannot all be kept.

        An excess is penalized by its square, ever more stiffly. Newton's method finds each least.
        """
        matrices, lows, highs = zip(*bounds, strict=True)
        limits = Bounds(sparse.vstack(matrices).tocsr(), np.hstack(lows), np.hstack(highs))
        figures = self.least(form, pull)
        for stiffness in float(form.diagonal().max()) * 10.0 ** np.arange(-8, 13, 2):
            for _ in range(60):
                if abs(excess := limits.excess(figures)).max() <= slack:
                    return figures
                rows = limits.matrix[excess != 0]
                wanted = rows @ figures - excess[excess != 0]
                stiffer = form + stiffness * (rows.T @ rows)
                step = self.least(stiffer, pull + stiffness * (rows.T @ wanted)) - figures
                share = _downhill(form, pull, stiffness, limits, figures, step)
                figures = figures + share * step
                if not share or abs(limits.matrix @ step).max() <= slack / 10:
                    break
        return None


def _downhill(
    form: Any, pull: Floats, stiffness: float, limits: Bounds, figures: Floats, step: Floats
) -> float:
    """The share of a step that lowers the penalized cost, which is convex along it."""
    slope, bend = (form @ figures - pull) @ step, (form @ step) @ step
    before = (limits.excess(figures) ** 2).sum()
    for share in 0.5 ** np.arange(30):
        penalty = (limits.excess(figures + share * step) ** 2).sum() - before
        if share * slope + (share**2 * bend + stiffness * penalty) / 2 <= 0:
            return float(share)
    return 0.0
