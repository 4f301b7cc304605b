"""Followers, and the path that each takes across a cam.

The cam is taken to turn clockwise, so that the path runs counter-clockwise in the cam's frame.
A cam that turns the other way is the mirror image.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pitchline.geometry.kinds.cams.lift import Piece
from pitchline.geometry.shapes.arrays import Floats, Points, cross
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Move, Smooth
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.shapes.roots import solve_or_nearest

_NEEDLE = 1e-4


class Trace(NamedTuple):
    """Along the path: its points and unit tangents, and at each the curvature and pressure angle.

    For a flat face the path is the cam's surface itself, and `along` is where on the face it
    touches. A curvature that is not positive there is a cusp.
    """

    points: Points
    tangents: Points
    curvature: Floats
    pressure: Floats
    along: Floats


@dataclass(frozen=True)
class Follower:
    """At lift 0 its roller's center, knife edge or face is at `rest`, and it faces `outward`.

    It slides along +X; or, given a `pivot`, swings counter-clockwise, with lift in degrees.
    On a `straight` cam, which slides along -Y, travel is in mm.
    """

    rest: complex
    radius: float = 0.0
    is_flat: bool = False
    pivot: complex | None = None
    outward: complex = 1 + 0j
    straight: bool = False

    def pose(self, lift: float) -> Move:
        """From the gauge's own frame, which slides along its X axis or turns about its origin."""
        if self.pivot is None:
            return Move(shift=self.rest + lift)
        return Move(math.radians(lift), self.pivot)

    def opposite(self, stroke: float) -> "Follower":
        """Its twin on the far side of the cam, on the same slide or arm."""
        if self.pivot is None:
            return replace(self, rest=-(self.rest + stroke).conjugate(), outward=-1 + 0j)
        # Its mirror image in the line of centers, taken at the top of the stroke.
        twin = (self.pivot / abs(self.pivot)) ** 2 * cmath.exp(-1j * math.radians(stroke))
        return replace(
            self,
            rest=self.pivot + twin * (self.rest - self.pivot).conjugate(),
            outward=twin * self.outward.conjugate(),
        )

    def _position(self, lift: Floats) -> tuple[Points, Points, Points]:
        """Where it is, and the first two derivatives of that by lift."""
        if self.pivot is None:
            return (
                self.rest + lift + 0j,
                np.ones(lift.shape, complex),
                np.zeros(lift.shape, complex),
            )
        rate = 1j * math.radians(1)
        arm = (self.rest - self.pivot) * np.exp(rate * lift)
        return self.pivot + arm, rate * arm, rate**2 * arm

    def _onto_cam(self, points: Points, travel: Floats) -> Points:
        return np.asarray(points + 1j * travel if self.straight else points * np.exp(1j * travel))

    def trace(self, travel: Floats, lift: Floats, velocity: Floats, acceleration: Floats) -> Trace:
        at, first, second = self._position(lift)
        if self.is_flat:
            return self._flat_trace(travel, lift, velocity, acceleration, at)
        speed = first * velocity + (1j if self.straight else 1j * at)
        bend = second * velocity**2 + first * acceleration
        if not self.straight:
            bend = bend + 2j * first * velocity - at
        tangents = speed / abs(speed)
        pressure = np.degrees(
            np.arctan2((first * tangents.conj()).real, abs(cross(first, tangents)))
        )
        tangents = tangents if self.straight else tangents * np.exp(1j * travel)
        curvature = cross(speed, bend) / abs(speed) ** 3
        return Trace(self._onto_cam(at, travel), tangents, curvature, pressure, 0 * lift)

    def _flat_trace(
        self, travel: Floats, lift: Floats, velocity: Floats, acceleration: Floats, at: Points
    ) -> Trace:
        """From the face's distance p from the axis: the point is p + i p′, the radius p + p″."""
        if self.pivot is None:
            normal, turning = self.outward + 0 * at, np.ones(lift.shape)
            sign = self.outward.real
            p, dp, ddp, speeding = sign * at.real, sign * velocity, sign * acceleration, 0 * lift
        else:
            normal = self.outward * np.exp(1j * np.radians(lift))
            swing, speeding, seen = (
                np.radians(velocity),
                np.radians(acceleration),
                self.pivot / normal,
            )
            p, dp, turning = seen.real, seen.imag * swing, 1 + swing
            ddp = seen.imag * speeding - p * swing**2
        # Where the face turns with the cam as fast as the cam does, there is no envelope.
        steady = np.maximum(turning, 1e-3)
        radius = np.where(turning > 1e-3, p + (ddp * steady - dp * speeding) / steady**3, -1.0)
        points = (p + 1j * dp / steady) * normal
        along = ((points - at) / normal).imag
        turn = np.exp(1j * travel)
        curvature = 1 / np.where(radius == 0, -1e-12, radius)
        return Trace(points * turn, 1j * normal * turn, curvature, 0 * lift, along)

    def path(self, piece: Piece) -> Curve:
        """The path over one piece of the lift. A dwell gives a true arc."""

        # A parallel asks for the points and then the tangents at the same parameters.
        @lru_cache(maxsize=1)
        def remembered(values: bytes, shape: tuple[int, ...]) -> Trace:
            travel = piece.duration * np.frombuffer(values).reshape(shape)
            lift, velocity = piece.function(travel, 0), piece.function(travel, 1)
            return self.trace(piece.start + travel, lift, velocity, 0 * travel)

        def both(t: Floats) -> Trace:
            return remembered(t.astype(float).tobytes(), t.shape)

        curve = Smooth(lambda t: both(t).points, piece.detail, lambda t: both(t).tangents)
        if not piece.is_dwell:
            return curve
        start, end = curve.ends
        return (
            Line(start, end)
            if self.straight
            else Arc(0j, abs(start), cmath.phase(start), piece.duration)
        )

    def step(self, travel: float, high: float, low: float) -> Curve:
        """The path of a sudden drop."""
        at = np.array(travel)
        start, end = self._onto_cam(self._position(np.array([high, low]))[0], at).tolist()
        if self.pivot is None:
            return Line(start, end)
        return Arc.between(complex(self._onto_cam(np.array(self.pivot), at)), start, end)

    def resting_on(self, corner: complex, travel: float, lift: float) -> float:
        """The lift at which it rests on a corner of the cam, near the programmed `lift`."""
        seen = corner - 1j * travel if self.straight else corner * cmath.exp(-1j * travel)
        if self.pivot is None:
            aside = (
                0.0
                if self.is_flat
                else math.sqrt(max(self.radius**2 - (seen - self.rest).imag ** 2, 0))
            )
            return (seen - self.rest).real + self.outward.real * aside
        level = math.degrees(cmath.phase((seen - self.pivot) / (self.rest - self.pivot)))
        if self.is_flat:
            return level
        # At the ends of a trim the root is `lift` itself, and rounding may put it outside.
        return solve_or_nearest(
            lambda s: abs(complex(self._position(np.array(s))[0]) - seen) - self.radius, level, lift
        )

    def gauge(self, along: tuple[float, float] = (0.0, 0.0)) -> Outline:
        """Its shape in its own frame. A flat face spans `along`; a knife is a thin needle."""
        origin = 0j if self.pivot is None else self.rest - self.pivot
        if self.radius:
            return Outline.circle(self.radius, origin)
        if self.is_flat:
            low, high = along[0] - 0.5, along[1] + 0.5
            corners = (1j * low, 2 + 1j * low, 2 + 1j * high, 1j * high)
            return Outline.polygon([origin + self.outward * corner for corner in corners])
        back = self.outward
        if self.pivot is not None:
            back = 1j * origin / abs(origin)
            back *= math.copysign(1, (back * self.outward.conjugate()).real)
        corners = (-1j * _NEEDLE, 0.1 - 1j * _NEEDLE, 0.1 + 1j * _NEEDLE, 1j * _NEEDLE)
        return Outline.polygon([origin + back * corner for corner in corners])
