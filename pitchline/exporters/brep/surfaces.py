"""Faces' surfaces for the kernel. A patch is tested for the simplest surface that it lies on."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from OCP.Geom import (
    Geom_BSplineSurface,
    Geom_ConicalSurface,
    Geom_CylindricalSurface,
    Geom_Plane,
    Geom_SurfaceOfRevolution,
)
from OCP.gp import gp_Ax1, gp_Ax3, gp_Dir, gp_Pnt
from OCP.TColgp import TColgp_Array2OfPnt

from pitchline.exporters.brep.curves import (
    circle_through,
    fitted_trace,
    is_nothing,
    knot_arrays,
    make_track,
    straight_trace,
)
from pitchline.exporters.splines import fit_surface
from pitchline.geometry.shapes.arrays import Floats, flatten, normal_to, steps
from pitchline.geometry.shapes.bodies import Patch

BOTTOM, RIGHT, TOP, LEFT = range(4)
"""A patch's sides. Each runs the way its parameter grows."""
_CORNERS = (((0, 0), (1, 0)), ((1, 0), (1, 1)), ((0, 1), (1, 1)), ((0, 0), (0, 1)))
_AT = (np.zeros(1), np.ones(1))


def side_of(patch: Patch, side: int) -> tuple[Callable[[Floats], Floats], int]:
    """One side of a patch as a curve in space, and its detail."""
    if side in (BOTTOM, TOP):
        return lambda t: patch.surface(t, _AT[side == TOP])[0], patch.detail[0]
    return lambda t: patch.surface(_AT[side == RIGHT], t)[:, 0], patch.detail[1]


class Support(NamedTuple):
    """A kernel surface under a patch.

    `trace(side, length)` gives a side's path through its parameters, and how far from the exact
    side that lies; a plane needs none. `inverted` is true if its normal points into the material.
    """

    surface: Any
    trace: Callable[[int, float], tuple[Any, float]] | None = None
    inverted: bool = False


def make_support(patch: Patch, tolerance: float) -> Support:
    points = patch.surface(
        steps(4 * max(math.ceil(patch.detail[0] / 4), 2)), steps(patch.detail[1] + 2)
    )
    simple = _plane(points) or _cone(patch, points, tolerance)
    return simple or _revolved(patch, points, tolerance) or _spline(patch, points, tolerance)


def _plane(points: Floats) -> Support | None:
    origin = points[0, 0]
    across = max(points.shape[1] // 3, 1)
    normal = normal_to(points[-1, across] - origin, points[-1, 0] - points[0, across])
    normal /= np.linalg.norm(normal)
    if not is_nothing((points - origin) @ normal, points):
        return None
    return Support(Geom_Plane(gp_Pnt(*origin), gp_Dir(*normal)))


def cone_surface(
    center: complex, seam: complex, circle: complex, slope: float
) -> tuple[Any, float]:
    """An upright cone or cylinder through the circle radius + i · z, and its slant per z."""
    origin = gp_Pnt(center.real, center.imag, circle.imag)
    frame = gp_Ax3(origin, gp_Dir(0, 0, 1), gp_Dir(seam.real, seam.imag, 0))
    if abs(slope) < 1e-11:
        return Geom_CylindricalSurface(frame, circle.real), 1.0
    return Geom_ConicalSurface(frame, math.atan(slope), circle.real), math.hypot(1, slope)


def _cone(patch: Patch, points: Floats, tolerance: float) -> Support | None:
    """A cylinder or a cone whose axis is upright."""
    heights = points[..., 2] - points[0, 0, 2]
    farthest = np.unravel_index(abs(heights).argmax(), heights.shape)

    def slope_about(center: complex) -> float | None:
        radii = abs(flatten(points) - center)
        slope = float((radii[farthest] - radii[0, 0]) / heights[farthest])
        return slope if is_nothing(radii - radii[0, 0] - slope * heights, points) else None

    center = 0j
    if (slope := slope_about(center)) is None:
        if (circle := circle_through(points[0])) is None:
            return None
        center = complex(*circle.center[:2])
        if (slope := slope_about(center)) is None:
            return None
    arms = flatten(points) - center
    turned = np.unwrap(np.angle(arms[0] / arms[0, 0]))
    risen = np.unwrap(np.angle(arms[:, 0] / arms[0, 0]))
    turned_last = risen[-1] + np.unwrap(np.angle(arms[-1] / arms[-1, 0]))
    risen_last = turned[-1] + np.unwrap(np.angle(arms[:, -1] / arms[0, -1]))
    angles = (turned, risen_last, turned_last, risen)
    # The surface's seam goes where the patch starts, so that its angles run from 0 up.
    seam = min(float(side.min()) for side in angles)
    start = complex(arms[0, 0] / abs(arms[0, 0]) * np.exp(1j * seam))
    radius, base = float(abs(arms[0, 0])), float(points[0, 0, 2])
    slope = 0.0 if is_nothing(slope * heights, points) else slope
    surface, slant = cone_surface(center, start, complex(radius, base), slope)
    scale = max(float(abs(arms).max()), 1.0)

    def trace(side: int, length: float) -> tuple[Any, float]:
        curve, detail = side_of(patch, side)
        known, t = angles[side] - seam, steps(len(angles[side]) - 1)
        rim = (points[0], points[:, -1], points[-1], points[:, 0])[side]
        rough = np.stack([known, (rim[:, 2] - base) * slant], axis=1)
        if is_nothing(np.diff(rough, 2, axis=0), points):
            return straight_trace(tuple(rough[0]), tuple(rough[-1]), length), 0.0

        def place(at: Floats) -> Floats:
            on, near = curve(at), np.interp(at, t, known)
            angle = near + np.angle((flatten(on) - center) / (start * np.exp(1j * near)))
            return np.stack([angle, (on[:, 2] - base) * slant], axis=1)

        path, error = fitted_trace(place, tolerance / scale, detail, length)
        return path, error * scale

    j, i = len(points) // 2, points.shape[1] // 2
    around = np.angle(np.array([arms[j, i + 1], arms[j + 1, i]]) / arms[j, i])
    rise = np.array([heights[j, i + 1], heights[j + 1, i]]) - heights[j, i]
    return Support(surface, trace, bool(around[0] * rise[1] < around[1] * rise[0]))


def _revolved(patch: Patch, points: Floats, tolerance: float) -> Support | None:
    """The patch's left side, turned evenly about the Z axis."""
    flat = flatten(points)
    step = float(np.angle(flat[0, 1] * flat[0, 0].conjugate()))
    turned = flat[:, :1] * np.exp(1j * step * np.arange(flat.shape[1]))
    if not (
        is_nothing(abs(flat - turned), points)
        and is_nothing(np.ptp(points[..., 2], axis=1), points)
    ):
        return None
    curve, detail = side_of(patch, LEFT)
    track, sweep = make_track(curve, tolerance, detail), abs(step) * (flat.shape[1] - 1)
    surface = Geom_SurfaceOfRevolution(track.curve, gp_Ax1(gp_Pnt(), gp_Dir(0, 0, step)))

    def trace(side: int, length: float) -> tuple[Any, float]:
        start, end = ((u * sweep, v * track.length) for u, v in _CORNERS[side])
        return straight_trace(start, end, length), track.error

    return Support(surface, trace)


def _spline(patch: Patch, points: Floats, tolerance: float) -> Support:
    fit = fit_surface(patch.surface, tolerance, patch.detail, points)
    poles = TColgp_Array2OfPnt(1, fit.poles.shape[1], 1, fit.poles.shape[0])
    for j, row in enumerate(fit.poles.tolist(), 1):
        for i, pole in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    (u_knots, u_counts), (v_knots, v_counts) = knot_arrays(fit.u), knot_arrays(fit.v)
    surface = Geom_BSplineSurface(
        poles, u_knots, v_knots, u_counts, v_counts, fit.u.degree, fit.v.degree
    )
    return Support(
        surface, lambda side, length: (straight_trace(*_CORNERS[side], length), fit.error)
    )
