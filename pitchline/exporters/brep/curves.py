"""Edges' curves for the kernel: a line or a circle where the points are one, else a spline."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from OCP.Geom import Geom_BSplineCurve, Geom_Circle, Geom_Line
from OCP.Geom2d import Geom2d_BSplineCurve, Geom2d_Line
from OCP.gp import gp_Ax2, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal

from pitchline.exporters.splines import Basis, fit_curve
from pitchline.geometry.shapes.arrays import Floats, normal_to, steps


def is_nothing(differences: Floats, points: Floats) -> bool:
    """Whether the differences are mere rounding error in numbers the size of `points`."""
    return bool(abs(differences).max() < 1e-10 + 1e-13 * abs(points).max())


class Circle(NamedTuple):
    center: Floats
    radius: float
    axis: Floats
    start: Floats
    sweep: float


def circle_through(points: Floats) -> Circle | None:
    """The arc on which the points, 4n + 1 of them, are evenly spaced; None if there is none."""
    chords = np.linalg.norm(points[1:] - points[:-1], axis=1)
    if not is_nothing(chords - chords[0], points):
        return None
    quarter = (len(points) - 1) // 4
    a, b = points[quarter] - points[0], points[3 * quarter] - points[0]
    normal = normal_to(a, b)
    if (size := float(normal @ normal)) < 1e-16 * (a @ a) * (b @ b):
        return None
    center = points[0] + normal_to((a @ a) * b - (b @ b) * a, normal) / (2 * size)
    axis = normal / math.sqrt(size)
    # A short arc fixes its center poorly. Most are about the Z axis: prefer that where it fits.
    for trial in (np.array([0.0, 0.0, center[2]]), center):
        radii = np.linalg.norm(points - trial, axis=1)
        if is_nothing(radii - radii[0], points) and is_nothing((points - trial) @ axis, points):
            sweep = 2 * math.asin(min(chords.mean() / (2 * radii[0]), 1.0)) * len(chords)
            # A far center does not survive the twelve digits of a STEP file.
            if sweep > math.tau + 1e-9 or (trial is center and sweep < 1e-3):
                return None
            start = (points[0] - trial) / radii[0]
            return Circle(trial, float(radii[0]), axis, start, min(sweep, math.tau))
    return None


class Track(NamedTuple):
    """A kernel curve that runs from parameter 0 to `length`, and how far it is from exact."""

    curve: Any
    length: float
    error: float = 0.0


def make_track(function: Callable[[Floats], Floats], tolerance: float, detail: int) -> Track:
    t = steps(4 * max(math.ceil(detail / 4), 2))
    points = function(t)
    chord = points[-1] - points[0]
    if is_nothing(points - points[0] - t[:, None] * chord, points):
        return Track(Geom_Line(gp_Pnt(*points[0]), gp_Dir(*chord)), float(np.linalg.norm(chord)))
    if circle := circle_through(points):
        frame = gp_Ax2(gp_Pnt(*circle.center), gp_Dir(*circle.axis), gp_Dir(*circle.start))
        return Track(Geom_Circle(frame, circle.radius), circle.sweep)
    spline = fit_curve(function, tolerance, detail, points)
    poles = _array(TColgp_Array1OfPnt, [gp_Pnt(*pole) for pole in spline.poles.tolist()])
    curve = Geom_BSplineCurve(poles, *knot_arrays(spline.basis), spline.basis.degree)
    return Track(curve, 1.0, spline.error)


def straight_trace(start: Sequence[float], end: Sequence[float], length: float) -> Any:
    """An edge's path through a surface's parameters, where that is a straight line."""
    if abs(math.dist(start, end) - length) < 1e-11 * length:
        return Geom2d_Line(gp_Pnt2d(*start), gp_Dir2d(end[0] - start[0], end[1] - start[1]))
    poles = _array(TColgp_Array1OfPnt2d, [gp_Pnt2d(*start), gp_Pnt2d(*end)])
    knots = _array(TColStd_Array1OfReal, [0.0, length])
    return Geom2d_BSplineCurve(poles, knots, _array(TColStd_Array1OfInteger, [2, 2]), 1)


def fitted_trace(
    function: Callable[[Floats], Floats], tolerance: float, detail: int, length: float
) -> tuple[Any, float]:
    """An edge's path through a surface's parameters, and its error in those parameters."""
    spline = fit_curve(function, tolerance, detail)
    if spline.basis.degree == 1:
        start, end = spline.poles.tolist()
        return straight_trace(start, end, length), 0.0
    poles = _array(TColgp_Array1OfPnt2d, [gp_Pnt2d(*pole) for pole in spline.poles.tolist()])
    knots = knot_arrays(spline.basis, length)
    return Geom2d_BSplineCurve(poles, *knots, spline.basis.degree), spline.error


def knot_arrays(basis: Basis, length: float = 1.0) -> tuple[Any, Any]:
    """The distinct knots and their multiplicities."""
    counts = [basis.degree + 1, *[1] * (basis.spans - 1), basis.degree + 1]
    knots = (length * steps(basis.spans)).tolist()
    return _array(TColStd_Array1OfReal, knots), _array(TColStd_Array1OfInteger, counts)


def _array(kind: Any, items: list[Any]) -> Any:
    array = kind(1, len(items))
    for n, item in enumerate(items, 1):
        array.SetValue(n, item)
    return array
