"""Cams made of circular arcs, and the lift that they give a radial follower."""

import cmath
import math

import numpy as np

from pitchline.geometry.kinds.cams.lift import Lift, Piece
from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.shapes.curves import Arc


def arcs_of(shape: str, base: float, stroke: float) -> list[Arc]:
    """Counter-clockwise from +X, where the lift is 0."""
    if shape == "eccentric":
        return [Arc(complex(-stroke / 2), base + stroke / 2)]
    # A curved triangle of constant breadth, turning about one of its rounded corners.
    sixth = math.pi / 3
    radii = (base + stroke, base)
    near, far = cmath.rect(stroke, 3 * sixth), cmath.rect(stroke, 2 * sixth)
    centers = (near, far, 0j, near, far, 0j)
    return [Arc(center, radii[n % 2], n * sixth, sixth) for n, center in enumerate(centers)]


def lift_over(arcs: list[Arc], roller: float, *, is_flat: bool) -> Lift:
    rest = abs(arcs[0].ends[0]) + roller

    def piece(arc: Arc) -> Piece:
        path = arc.offset(roller)
        first, last = (cmath.phase(end) % math.tau for end in path.ends)
        start = 0.0 if not arc.angle else arc.angle if is_flat else first
        duration = arc.sweep if is_flat or len(arcs) == 1 else (last - start) % math.tau

        def function(t: Floats, n: int) -> Floats:
            # The center, seen from the follower, is x + iy; the lift is x + √(R² − y²).
            x, y = ((z := arc.center * np.exp(-1j * (start + t))).real, z.imag)
            if is_flat:
                return np.asarray((x + path.radius - rest, y, -x, -y)[n])
            root = np.sqrt(path.radius**2 - y**2)
            first = x * y / root
            second = (y**2 - x**2 - first**2) / root
            third = (-4 * x * y - 3 * first * second) / root
            return np.asarray((x + root - rest, y + first, second - x, third - y)[n])

        return Piece(start, duration, function, not arc.center)

    return Lift(tuple(map(piece, arcs)))
