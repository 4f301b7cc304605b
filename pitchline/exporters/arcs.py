"""Outlines as few lines and arcs, the form that cutting machines run smoothly."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points, cross, steps
from pitchline.geometry.shapes.curves import Arc, Curve, Line, respace, subdivide
from pitchline.geometry.shapes.outlines import Outline

_PROBES = 12


class Contour(NamedTuple):
    """A closed chain: the start of each segment, and the tangent of a quarter of its sweep."""

    corners: Points
    bulges: Floats


def as_circle(outline: Outline) -> Arc | None:
    """The outline's one curve, if that is a whole circle."""
    (first, *others), repeats, _ = outline.runs[0]
    alone = not others and repeats == 1 and len(outline.runs) == 1
    return first if alone and isinstance(first, Arc) else None


@lru_cache(maxsize=4)
def fit_contour(outline: Outline, tolerance: float) -> Contour:
    corners, bulges = [], []
    for curves, repeats, step in outline.runs:
        segments = [segment for curve in curves for segment in fit_arcs(curve, tolerance)]
        corners.append(step.copies(np.array([start for start, _ in segments]), repeats).ravel())
        bulges.append(np.tile([bulge for _, bulge in segments], repeats))
    return Contour(np.concatenate(corners), np.concatenate(bulges))


def fit_arcs(curve: Curve, tolerance: float) -> list[tuple[complex, float]]:
    """Segments within `tolerance` of the curve, each as its start and its bulge."""
    if isinstance(curve, Line):
        return [(curve.start, 0.0)]
    if isinstance(curve, Arc):
        pieces = max(math.ceil(abs(curve.sweep) / math.pi - 1e-9), 1)
        bulge = math.tan(curve.sweep / pieces / 4)
        return [(complex(start), bulge) for start in curve.at(steps(pieces)[:-1])]
    # An arc through three points misses by about κ′ L³ / 125, which spaces the arcs evenly.
    t = steps(4 * curve.detail)
    chords = np.diff(curve.at(t))
    lengths = abs(chords) + 1e-300
    curvature = np.angle(chords[1:] * chords[:-1].conj()) * 2 / (lengths[1:] + lengths[:-1])
    change = abs(
        np.diff(
            curvature,
            prepend=2 * curvature[0] - curvature[1],
            append=2 * curvature[-1] - curvature[-2],
        )
    )
    shares = (
        np.cbrt(change * lengths**2 / (90 * tolerance)) + abs(np.append(curvature, 0)) * lengths / 4
    )
    breaks = respace(t, shares)
    while True:
        points = curve.at(subdivide(breaks, _PROBES))
        bulges, errors = _arcs_through(points)
        if errors.max() <= 0.92 * tolerance:
            return list(zip(points[:-1:_PROBES].tolist(), bulges.tolist(), strict=True))
        breaks = respace(breaks, np.cbrt(np.clip(errors / (0.8 * tolerance), 1, 8)))


def _arcs_through(points: Points) -> tuple[Floats, Floats]:
    """For each run of probes: the bulge of the arc through its ends and middle, and its error."""
    first, middle, last = (
        points[:-1:_PROBES],
        points[_PROBES // 2 :: _PROBES],
        points[_PROBES::_PROBES],
    )
    half = np.angle((last - middle) * (middle - first).conj())
    # Very flat arcs have centers so far away that some controllers reject them.
    half = np.where(abs(half) > 1e-5, half, 0.0)
    length, rays = abs(last - first) + 1e-300, points[:-1].reshape(-1, _PROBES) - first[:, None]
    heading = (last - first) / length * np.exp(-1j * half)
    distances = (np.sin(half) / length)[:, None] * abs(rays) ** 2 - cross(heading[:, None], rays)
    return np.tan(half / 2), np.where(abs(half) < 1, abs(distances).max(axis=1), np.inf)
