"""The pitch circle of a gear or ring, or the pitch line of a rack, as a frame for one tooth."""

import math
from dataclasses import dataclass

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Move


@dataclass(frozen=True)
class Pitch:
    """A tooth is drawn centered on the X axis. `radius` is infinite for a rack.

    Its points have a height above the pitch curve, towards the tips, and a lateral place along
    it, towards +Y. A ring's `side` is -1: its heights grow towards the axis.
    """

    radius: float
    spacing: float
    side: int = 1

    @property
    def is_straight(self) -> bool:
        return math.isinf(self.radius)

    def chart(self, points: Points) -> Points:
        """Points as height + i · lateral."""
        if self.is_straight:
            return points
        return np.asarray(
            self.side * (abs(points) - self.radius) + 1j * self.radius * np.angle(points)
        )

    def unchart(self, places: Points) -> Points:
        """The inverse of `chart`."""
        if self.is_straight:
            return places
        return np.asarray(
            (self.radius + self.side * places.real) * np.exp(1j * places.imag / self.radius)
        )

    def place(self, point: complex) -> complex:
        """One point as height + i · lateral."""
        if self.is_straight:
            return point
        angle = math.atan2(point.imag, point.real)
        return complex(self.side * (abs(point) - self.radius), self.radius * angle)

    def level(self, height: float) -> float:
        """The radius at a height; on a rack, the height itself."""
        return height if self.is_straight else self.radius + self.side * height

    def stretch(self, height: float) -> float:
        """True length at a height, per unit of lateral distance."""
        return 1.0 if self.is_straight else self.level(height) / self.radius

    def along(self, lateral: float) -> Move:
        """The motion that carries a tooth along the pitch curve."""
        return Move(shift=1j * lateral) if self.is_straight else Move(lateral / self.radius)

    def land(self, height: float, first: float, last: float) -> Curve:
        """The curve at a constant height between two lateral places."""
        if self.is_straight:
            return Line(complex(height, first), complex(height, last))
        return Arc(0j, self.level(height), first / self.radius, (last - first) / self.radius)

    def rolled(self, local: Points, travel: Floats) -> Points:
        """Points given as height + i · lateral on the tangent at `travel` along the pitch curve."""
        if self.is_straight:
            return np.asarray(local + 1j * travel)
        seen = self.radius + self.side * local.real + 1j * local.imag
        return np.asarray(seen * np.exp(1j * travel / self.radius))
