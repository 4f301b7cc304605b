"""The tooth counts and helix angles of crossed helical gears."""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pitchline.geometry.kinds.skew.sliding import efficiency
from pitchline.geometry.shapes.roots import solve, solve_or_nearest
from pitchline.geometry.teeth.groups import FEWEST_TEETH, MOST_TEETH
from pitchline.geometry.teeth.involute import involute
from pitchline.parameters.errors import DesignError, Remedy, show

STEEPEST = math.radians(80)


class Crossing(NamedTuple):
    """Helix angles in radians, negative for the other hand, and the rolling radii."""

    angles: tuple[float, float]
    radii: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class CrossedShafts:
    """What settles the helix angles. `shift` is the sum of both gears'.

    The shaft angle is in degrees, and the normal pressure angle in radians.
    """

    shaft_angle: float
    center_distance: float | None
    module: float
    pressure_angle: float
    shift: float
    friction: float

    @property
    def cures(self) -> tuple[Remedy, ...]:
        even = Remedy("helix_angle", self.shaft_angle / 2)
        return Remedy("shift", 0), even, Remedy("shaft_angle", 90)

    def crossing(self, teeth: tuple[int, int], first: float) -> Crossing:
        """The gears that mesh tightly with the pinion at this helix angle.

        Both roll on one rack, whose pressure angle the shifts change. A gear's base helix stays
        put, so its helix angle on that rack follows from sin βb = sin β cos αn.
        """
        shaft, cut, total = math.radians(self.shaft_angle), self.pressure_angle, self.shift

        def helices(working: float) -> list[tuple[float, float]]:
            scale = math.cos(cut) / math.cos(working)
            rolling = _arcsine(math.sin(first) * scale)
            second = _arcsine(math.sin(shaft - rolling) / scale)
            return [(first, rolling), (second, shaft - rolling)]

        def transverse(normal: float, helix: float) -> float:
            return math.atan(math.tan(normal) / math.cos(helix))

        def slack(working: float) -> float:
            gains = (
                z * (involute(transverse(working, b)) - involute(transverse(cut, a)))
                for z, (a, b) in zip(teeth, helices(working), strict=True)
            )
            return sum(gains) - 2 * total * math.tan(cut)

        working = (
            solve_or_nearest(slack, *((cut, 0.8) if total > 0 else (0.03, cut))) if total else cut
        )
        radii = [
            z
            * self.module
            / 2
            / math.cos(a)
            * math.cos(transverse(cut, a))
            / math.cos(transverse(working, b))
            for z, (a, b) in zip(teeth, helices(working), strict=True)
        ]
        if abs(slack(working)) > 1e-9:
            radii = [math.inf] * 2
        return Crossing((first, helices(working)[1][0]), (radii[0], radii[1]))

    def efficiency(self, crossing: Crossing) -> float:
        return efficiency(*crossing.angles, self.friction, self.pressure_angle)

    def solutions(self, teeth: tuple[int, int]) -> list[Crossing]:
        """Those that give the center distance, the more efficient first."""

        def excess(first: float) -> float:
            return sum(self.crossing(teeth, first).radii) - (self.center_distance or 0.0)

        low, high = math.radians(self.shaft_angle) - STEEPEST, STEEPEST
        least = solve_or_nearest(
            lambda first: excess(first + 1e-6) - excess(first - 1e-6), low, high
        )
        if not math.isfinite(least):
            least = min(np.linspace(low, high, 161).tolist(), key=excess)
        trials = sorted([*np.linspace(low, high, 33).tolist(), least])
        roots = [
            solve(excess, a, b)
            for a, b in itertools.pairwise(trials)
            if -math.inf < excess(a) * excess(b) <= 0
        ]
        found = [self.crossing(teeth, root) for root in sorted(set(roots))]
        return sorted(
            found,
            key=lambda crossing: (-round(self.efficiency(crossing), 12), -crossing.angles[0]),
        )

    def counts(self, asked: float) -> tuple[int, int]:
        """The most efficient teeth for a ratio, near those that have equal helix angles."""
        distance = self.center_distance or 0.0
        total = 2 * distance * math.cos(math.radians(self.shaft_angle) / 2) / self.module
        wanted = Fraction(asked)
        ratio = wanted.limit_denominator(max(round(total / (1 + wanted)), 1))
        times = round(total / (ratio.numerator + ratio.denominator))
        options = [
            (n * ratio.denominator, n * ratio.numerator)
            for n in range(max(times - 2, 1), times + 3)
        ]
        found = [
            (self.efficiency(s[0]), t)
            for t in options
            if min(t) >= FEWEST_TEETH and max(t) <= MOST_TEETH and (s := self.solutions(t))
        ]
        if not found:
            cause = f"no tooth counts give ratio {show(asked)} at this center_distance"
            raise DesignError(cause, Remedy("center_distance", 4 * distance))
        return max(found)[1]

    def chosen(
        self, teeth: tuple[int, int], helix_angle: float | None, *, other: bool
    ) -> tuple[Crossing, Crossing | None]:
        """The crossing to use, and any second one that gives the same center distance."""
        if self.center_distance:
            crossing, second = self._at_distance(teeth, other=other)
        else:
            first = self.shaft_angle / 2 if helix_angle is None else helix_angle
            crossing, second = self.crossing(teeth, math.radians(first)), None
        if max(map(abs, crossing.angles)) > STEEPEST + 1e-9 or math.isinf(sum(crossing.radii)):
            cause = "the teeth cannot mesh with helix angles of 80 degrees or less"
            raise DesignError(cause, *self.cures)
        return crossing, second

    def _at_distance(
        self, teeth: tuple[int, int], *, other: bool
    ) -> tuple[Crossing, Crossing | None]:
        if len(found := self.solutions(teeth)) <= other:
            usual = sum(self.crossing(teeth, math.radians(self.shaft_angle) / 2).radii)
            cause = (
                f"no {'second ' * other}pair of helix angles gives "
                f"center_distance {show(self.center_distance)}"
            )
            wider = Remedy("center_distance", 1.01 * usual if math.isfinite(usual) else 0)
            raise DesignError(cause, wider, *self.cures)
        return found[other], found[::-1][other] if len(found) > 1 else None


def _arcsine(sine: float) -> float:
    """Held short of a right angle, at which a gear would be infinitely large."""
    return math.asin(max(min(sine, 0.9999), -0.9999))
