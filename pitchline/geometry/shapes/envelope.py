"""The law of gearing: what a cutter leaves when it rolls on a pitch curve.

The common normal at a contact passes through the pitch point. So each point of the cutter cuts
at the moment when the pitch point reaches the place where its normal meets the cutter's pitch
line, and the cut point follows in closed form.

A cutter is drawn with its pitch point at the origin, its pitch line along Y and its own body
towards +X. The workpiece's pitch curve is a `Rolling`.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points

Rolling: TypeAlias = Callable[[Floats], tuple[Points, Points]]
"""For distances along a pitch curve: the point there, and the unit normal on the right."""


def circle(radius: float) -> Rolling:
    """Rolling counter-clockwise on a circle about the origin, from +X."""

    def frames(travel: Floats) -> tuple[Points, Points]:
        outward: Points = np.exp(1j * travel / radius)
        return radius * outward, outward

    return frames


def envelope(points: Points, normals: Points, rolling: Rolling, curvature: float = 0.0) -> Points:
    """The workpiece's points that the cutter's `points`, with their `normals`, generate.

    `curvature` is 0 for a rack. A pinion cutter's center is at 1 / curvature on the X axis.
    """
    if curvature == 0:
        travel = points.imag - points.real * normals.imag / normals.real
        seen = points - 1j * travel
    else:
        radius = 1 / curvature
        arm = (radius - points) * np.sign(radius)
        # Of the normal's two crossings with the cutter's pitch circle, take the nearer.
        along = normals / abs(normals) * np.sign((arm * normals.conj()).real)
        aside = (arm * along.conj()).imag
        turn = np.angle(along * (np.sqrt(np.maximum(radius**2 - aside**2, 0)) + 1j * aside))
        travel = -radius * turn
        seen = radius + (points - radius) * np.exp(-1j * turn)
    origin, outward = rolling(travel)
    return origin + outward * seen
