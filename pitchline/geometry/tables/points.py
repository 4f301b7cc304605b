"""A closed curve's x,y points, as radii about a center."""

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points, cross
from pitchline.geometry.shapes.outlines import signed_area
from pitchline.geometry.tables.fit import LONGEST_TYPED
from pitchline.geometry.tables.rows import CLOSEST_ROWS, Row
from pitchline.parameters.errors import DesignError, show


def radii_of(name: str, rows: tuple[Row, ...], center: complex, mirrored: bool) -> tuple[Row, ...]:
    """Rows of polar angle and radius. Messages give `mirrored` points as their file does."""
    points = np.array(rows) @ np.array([1, 1j])
    points = points[abs(points - np.roll(points, 1)) > 1e-6 * abs(points - points.mean()).max()]

    def place(point: complex) -> str:
        y = 2 * center.imag - point.imag if mirrored else point.imag
        return show((round(float(point.real), 3), round(float(y), 3)))

    if len(points) < 3 or 2 * abs(signed_area(points)) < 1e-9:
        raise DesignError(f"{name} encloses nothing; give x,y points in order round the curve")
    turns, middle = _turns(points - center), _centroid(points)
    better = f"; center {place(middle)} works" if (_turns(points - middle) > 0).all() else ""
    if turns.sum() < 180:
        raise DesignError(f"center {place(center)} is not inside {name}{better}")
    if turns.min() < CLOSEST_ROWS or turns.sum() > 540:
        at = points[turns.argmin()]
        raise DesignError(
            f"a ray from center {place(center)} crosses {name} twice, near {place(at)}, so no mate "
            f"can roll on it{better or '; give its points in order, and ease any hollow there'}"
        )
    angles = np.degrees(np.angle(points - center)) % 360
    order = np.argsort(angles)
    return _with_peaks(angles[order], abs(points - center)[order])


def _turns(points: Points) -> Floats:
    """The angle in degrees from each point to the next, positive the way that the curve runs."""
    ahead = np.roll(points, -1)
    return np.asarray(np.degrees(np.angle(ahead * points.conj())) * np.sign(signed_area(points)))


def _centroid(points: Points) -> complex:
    areas = cross(points, ahead := np.roll(points, -1))
    return complex(((points + ahead) * areas).sum() / (3 * areas.sum()))


def _with_peaks(angles: Floats, radii: Floats) -> tuple[Row, ...]:
    """Two of a few points are equally far out by symmetry, not as a dwell: add the one between."""
    rows = list(zip(angles.tolist(), radii.tolist(), strict=True))
    level = np.isclose(radii, np.roll(radii, -1), rtol=1e-9)
    if (
        len(rows) <= LONGEST_TYPED
        and (lone := level & ~np.roll(level, 1) & ~np.roll(level, -1)).any()
    ):
        from scipy.interpolate import CubicSpline

        closed = np.append(angles, angles[0] + 360)
        spline = CubicSpline(closed, np.append(radii, radii[0]), bc_type="periodic")
        middles = ((closed[:-1] + closed[1:]) / 2)[lone] % 360
        rows += zip(middles.tolist(), spline(middles).tolist(), strict=True)
    return tuple(sorted(rows))
