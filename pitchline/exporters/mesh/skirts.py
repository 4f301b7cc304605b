"""Triangles for the cone between a toothed rim and a circle."""

import math

import numpy as np

from pitchline.exporters.mesh.flats import triangulate
from pitchline.geometry.shapes.arrays import Floats, Indices, Points, flatten, lift, steps
from pitchline.geometry.shapes.curves import Arc, Move


def add_skirt(
    vertices: Floats, rim: Indices, repeats: int, circles: tuple[complex, ...], tolerance: float
) -> tuple[Floats, Indices, Indices]:
    """All vertices with the new ones, the triangles that follow a last rim, and the new rim."""
    period, sector = len(rim) // repeats, math.tau / repeats
    tooth = vertices[rim[: period + 1]]
    angles, meridian = np.unwrap(np.angle(flatten(tooth))), abs(flatten(tooth)) + 1j * tooth[:, 2]
    widest = max(meridian.real.max(), *(circle.real for circle in circles))
    count = len(Arc(0j, widest, 0.0, sector).divide(0.85 * tolerance)) - 1
    around = angles[0] + sector * steps(count)
    # The cone laid flat: angle + i · distance from the circle along a generator, made negative.
    slant = (meridian[0] - circles[0]) / abs(meridian[0] - circles[0])
    flat = np.concatenate([angles - 1j * ((meridian - circles[0]) / slant).real, around[::-1]])
    # Stretched sideways, the triangulator runs its edges along the generators, which are straight.
    triangles = triangulate([flat.real * 30 * widest + 1j * flat.imag])
    flat, triangles = _bisected(
        flat, triangles, max(sector / count, abs(np.diff(angles)).max()) * 1.0001
    )
    inner = flat[period + count + 2 :]
    on_cone = circles[0] - inner.imag * slant
    turn, each, total = Move(sector), np.arange(repeats)[:, None], count * repeats
    rings = [
        lift(c.real * np.exp(1j * (angles[0] + math.tau * steps(total)[:-1])), c.imag)
        for c in circles
    ]
    added = lift(
        turn.copies(on_cone.real * np.exp(1j * inner.real), repeats), on_cone.imag
    ).reshape(-1, 3)
    first = len(vertices)
    numbers = np.hstack(
        [
            rim.take(period * each + np.arange(period + 1), mode="wrap"),
            first + (count * each + np.arange(count, -1, -1)) % total,
            first + total * len(circles) + len(inner) * each + np.arange(len(inner)),
        ]
    )
    faces, ring = [numbers[:, triangles].reshape(-1, 3)], first + np.arange(total)
    for _ in circles[1:]:
        following = np.roll(ring, -1)
        faces.append(
            np.c_[
                ring, following, following + total, ring, following + total, ring + total
            ].reshape(-1, 3)
        )
        ring = ring + total
    return np.concatenate([vertices, *rings, added]), np.concatenate(faces), ring


def _bisected(points: Points, triangles: Indices, widest: float) -> tuple[Points, Indices]:
    """Split each edge that spans more than the angle `widest`, in both its triangles."""
    places, pending, done = points.tolist(), triangles.tolist(), []
    middles: dict[frozenset[int], int] = {}
    while pending:
        a, b, c = pending.pop()
        a, b, c = max(
            (a, b, c), (b, c, a), (c, a, b), key=lambda t: abs((places[t[0]] - places[t[1]]).real)
        )
        if abs((places[a] - places[b]).real) <= widest:
            done.append((a, b, c))
            continue
        if (middle := middles.setdefault(frozenset((a, b)), len(places))) == len(places):
            places.append((places[a] + places[b]) / 2)
        pending += [(a, middle, c), (middle, b, c)]
    return np.array(places), np.array(done)
