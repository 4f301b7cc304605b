"""Profile shifts and the center distance that they lead to (ISO 21771)."""

import math
from typing import NamedTuple

from pitchline.geometry.shapes.roots import solve_or_nearest
from pitchline.geometry.teeth.involute import inverse_involute, involute
from pitchline.parameters.errors import DesignError, Remedy, show

_LEAST_ANGLE = math.radians(3)


class Involutes(NamedTuple):
    """Two gears before shifting. `side` is -1 if the second is a ring. Angles are in radians."""

    module: float
    teeth: tuple[int, int]
    pressure_angle: float
    helix_angle: float
    side: int = 1

    @property
    def _transverse_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @property
    def _teeth_sum(self) -> int:
        return self.teeth[1] + self.side * self.teeth[0]

    @property
    def standard_distance(self) -> float:
        return self._teeth_sum * self.module / (2 * math.cos(self.helix_angle))

    def distance(self, first: float, second: float) -> float:
        """The center distance at which gears with these shifts mesh with their own backlash."""
        if not (total := second + self.side * first):
            return self.standard_distance
        value = involute(self._transverse_angle)
        value += 2 * math.tan(self.pressure_angle) * total / self._teeth_sum
        if value < involute(_LEAST_ANGLE):
            raise DesignError(
                f"with shift {show((first, second))} the teeth cannot close up on each other",
                Remedy("shift", 3, second, 1),
                Remedy("shift", 3 * self.side, first, 0),
            )
        angle = inverse_involute(value)
        return self.standard_distance * math.cos(self._transverse_angle) / math.cos(angle)

    def _working_angle(self, distance: float) -> float:
        cosine = self.standard_distance * math.cos(self._transverse_angle) / distance
        if cosine > math.cos(_LEAST_ANGLE):
            cause = f"center_distance {show(distance)} is too short for these teeth"
            raise DesignError(cause, Remedy("center_distance", self.standard_distance))
        return math.acos(cosine)

    def total_shift(self, distance: float) -> float:
        """The second shift plus the first (for a ring, minus it) that gives this distance."""
        gain = involute(self._working_angle(distance)) - involute(self._transverse_angle)
        return round(gain * self._teeth_sum / (2 * math.tan(self.pressure_angle)), 12) + 0.0

    def shortening(self, distance: float) -> float:
        """In modules, how much both tips must lose to keep the root clearance."""
        spread = (distance - self.standard_distance) / self.module
        return max(self.side * (self.total_shift(distance) - spread), 0.0)

    def balanced(self, distance: float, addendum: float) -> float:
        """The first gear's shift that makes the specific sliding equal at both roots."""
        total, height = self.total_shift(distance), addendum - self.shortening(distance)
        radii = [z * self.module / (2 * math.cos(self.helix_angle)) for z in self.teeth]
        line = distance * math.sin(self._working_angle(distance))

        def roll(radius: float, rise: float) -> float:
            base = radius * math.cos(self._transverse_angle)
            return math.sqrt(max((radius + rise * self.module) ** 2 - base**2, 0.0))

        def imbalance(shift: float) -> float:
            first_end = roll(radii[0], height + shift)
            second_start = roll(radii[1], self.side * (height - shift) + total)
            first_start, second_end = (
                self.side * (line - second_start),
                line - self.side * first_end,
            )
            return (
                first_start * first_end / radii[0] ** 2 - second_start * second_end / radii[1] ** 2
            )

        middle = total / 2 if self.side > 0 else 0.0
        # The sliding may not balance within a module of the middle.
        return solve_or_nearest(imbalance, middle - 1, middle + 1)
