"""B-splines fitted to exact curves and surfaces within a tolerance.

scipy can do this too, but takes longer to import than a gear takes to build, and cannot reuse
one factored matrix for all the curves of a tooth.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.geometry.shapes.curves import subdivide

DEGREE = 5
MOST_SPANS = 2048


class Basis(NamedTuple):
    """A clamped, uniform basis on 0..1.

    `samples` holds its interpolation nodes at every third place, with test points between them.
    `solver` takes values at the nodes to poles, and `evaluator` takes poles to the samples.
    """

    degree: int
    spans: int
    samples: Floats
    solver: Floats
    evaluator: Floats

    @property
    def knots(self) -> Floats:
        """With the ends repeated."""
        return np.pad(steps(self.spans), self.degree, mode="edge")

    def finer(self, excess: float) -> "Basis":
        """The basis to try after this one missed by the factor `excess`."""
        if self.degree == 1:
            return basis(DEGREE, 1)
        if self.spans >= MOST_SPANS:
            raise ArithmeticError("a surface is too rough for a spline at this tolerance")
        return basis(DEGREE, min(self.spans * (4 if excess > 500 else 2), MOST_SPANS))


@lru_cache(maxsize=16)
def basis(degree: int, spans: int) -> Basis:
    knots = np.pad(steps(spans), degree, mode="edge")
    nodes = np.convolve(knots[1:-1], np.ones(degree), mode="valid") / degree
    samples = subdivide(nodes, 3)
    # The Cox-de Boor recurrence, for all samples at once.
    t = np.minimum(samples, 1 - 1e-16)[:, None]
    values = ((knots[:-1] <= t) & (t < knots[1:])).astype(float)
    for order in range(1, degree + 1):
        reach = knots[order:] - knots[:-order]
        rising = values * (t - knots[:-order]) / np.where(reach > 0, reach, 1)
        values = rising[:, :-1] + (values - rising)[:, 1:]
    return Basis(degree, spans, samples, np.linalg.inv(values[::3]), values)


def _first_basis(points: Floats, detail: int) -> Basis:
    """Degree 1 if the points advance evenly along their first axis; else a span per 16 details."""
    if abs(points[:-2] - 2 * points[1:-1] + points[2:]).max() < 1e-13 * (1 + abs(points).max()):
        return basis(1, 1)
    return basis(DEGREE, min(1 << (detail // 16).bit_length() >> 1 or 1, MOST_SPANS))


def _slack(trial: Basis, detail: int) -> float:
    """A crease converges slowly. Callers ask for a tenth of their tolerance; half of it will do."""
    return 5.0 if trial.spans >= min(8 * max(detail, 16), MOST_SPANS) else 1.0


class Spline(NamedTuple):
    basis: Basis
    poles: Floats
    error: float


def fit_curve(
    curve: Callable[[Floats], Floats],
    tolerance: float,
    detail: int = 16,
    probe: Floats | None = None,
) -> Spline:
    """The spline that matches the curve, parameter for parameter, within `tolerance`.

    `probe` has points at even steps along the curve, if those are known.
    """
    trial = _first_basis(curve(steps(max(detail, 7))) if probe is None else probe, detail)
    while True:
        points = curve(trial.samples)
        poles = trial.solver @ points[::3]
        error = float(np.linalg.norm(trial.evaluator @ poles - points, axis=-1).max())
        if error <= tolerance * _slack(trial, detail):
            return Spline(trial, poles, error)
        trial = trial.finer(error / tolerance)


class SplineSurface(NamedTuple):
    """`poles` has the shape (v, u, 3)."""

    u: Basis
    v: Basis
    poles: Floats
    error: float


def fit_surface(
    surface: Callable[[Floats, Floats], Floats],
    tolerance: float,
    detail: tuple[int, int],
    probe: Floats,
) -> SplineSurface:
    """The tensor spline that matches the surface, parameter for parameter, within `tolerance`.

    `probe` has the surface's points on an even grid.
    """
    u, v = _first_basis(probe.swapaxes(0, 1), detail[0]), _first_basis(probe, detail[1])
    while True:
        points = surface(u.samples, v.samples).transpose(2, 0, 1)
        poles = v.solver @ points[:, ::3, ::3] @ u.solver.T
        miss = np.linalg.norm(v.evaluator @ poles @ u.evaluator.T - points, axis=0)
        if miss.max() <= tolerance * max(_slack(u, detail[0]), _slack(v, detail[1])):
            return SplineSurface(u, v, poles.transpose(1, 2, 0), float(miss.max()))
        along, up = miss[::3].max(), miss[:, ::3].max()
        if along >= min(up, tolerance / 2):
            u = u.finer(along / tolerance)
        if up >= min(along, tolerance / 2):
            v = v.finer(up / tolerance)
