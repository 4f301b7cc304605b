"""The tooth counts and helix angles of crossed helical gears."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pitchline.geometry.blanks.features import RoundBody
from pitchline.geometry.kinds.skew.sliding import efficiency
from pitchline.geometry.sets import PartSet, Several
from pitchline.geometry.shapes.roots import solve
from pitchline.geometry.teeth.gear_mesh import two_values
from pitchline.geometry.teeth.groups import (
    MOST_TEETH,
    PROPORTIONS,
    Chamfered,
    Cut,
    declare_teeth,
    declare_width,
)
from pitchline.geometry.teeth.involute import involute
from pitchline.parameters.declarations import angle, choice, length, number, one_of
from pitchline.parameters.errors import DesignError, Remedy, show

STEEPEST = math.radians(80)


class Crossing(NamedTuple):
    """Helix angles in radians, negative for the other hand, and the rolling radii."""

    angles: tuple[float, float]
    radii: tuple[float, float]


class Crossed(PartSet, Cut[Several], Chamfered[Several], RoundBody[Several]):
    """The parameters of a crossed helical pair, and the angles that meet them."""

    _part_names = ("pinion", "wheel")
    _withheld = ("hand",)
    teeth: Sequence[int] | None = declare_teeth(many=True, default=None)
    ratio: float | None = number(
        "wheel teeth over pinion teeth, to choose the counts",
        0.02,
        50,
        default=None,
        needs="center_distance",
    )
    width: float | Sequence[float] = declare_width()
    shaft_angle: float = angle(
        "between the shafts; for more, give its supplement and the other hand", 1, 150, default=90.0
    )
    helix_angle: float | None = angle(
        "the pinion's (half the shaft angle); above the shaft "
        "angle, the wheel takes the other hand",
        0,
        80,
        default=None,
    )
    center_distance: float | None = length("solves for the helix angles", default=None)
    solution: str = choice(
        "which of a center distance's two pairs of angles",
        ("efficient", "other"),
        default="efficient",
        needs="center_distance",
    )
    hand: str = choice("the pinion's hand", ("right", "left"), default="right")
    shift: float | Several = number(
        "profile shift in normal modules", -1.5, 1.5, default=0.0, each=True
    )
    friction: float = number("of tooth on tooth, for the efficiency", 0, 0.5, default=0.08)
    input_rpm: float | None = number(
        "the pinion's speed, for the sliding speed", 1e-3, 1e6, default=None
    )
    torque: float | None = number(
        "on the pinion in N·m, for the end thrusts", 1e-9, 1e9, default=None
    )

    @property
    def _pressure_angle(self) -> float:
        return math.radians(self.pressure_angle or PROPORTIONS[self.proportions].pressure_angle)

    def _crossing(self, teeth: tuple[int, int], first: float) -> Crossing:
        """The gears that mesh tightly with the pinion at this helix angle.

        Both roll on one rack, whose pressure angle the shifts change. A gear's base helix stays
        put, so its helix angle on that rack follows from sin βb = sin β cos αn.
        """
        shaft, cut, module = math.radians(self.shaft_angle), self._pressure_angle, self._module()
        total = sum(self._value_for("shift", n) or 0.0 for n in (0, 1))

        def helices(working: float) -> list[tuple[float, float]]:
            scale = math.cos(cut) / math.cos(working)
            rolling = math.asin(max(min(math.sin(first) * scale, 0.9999), -0.9999))
            return [
                (first, rolling),
                (
                    math.asin(max(min(math.sin(shaft - rolling) / scale, 0.9999), -0.9999)),
                    shaft - rolling,
                ),
            ]

        def transverse(normal: float, helix: float) -> float:
            return math.atan(math.tan(normal) / math.cos(helix))

        def slack(working: float) -> float:
            gains = (
                z * (involute(transverse(working, b)) - involute(transverse(cut, a)))
                for z, (a, b) in zip(teeth, helices(working), strict=True)
            )
            return sum(gains) - 2 * total * math.tan(cut)

        working = solve(slack, *((cut, 0.8) if total > 0 else (0.03, cut))) if total else cut
        radii = [
            z
            * module
            / 2
            / math.cos(a)
            * math.cos(transverse(cut, a))
            / math.cos(transverse(working, b))
            for z, (a, b) in zip(teeth, helices(working), strict=True)
        ]
        if abs(slack(working)) > 1e-9:
            radii = [math.inf] * 2
        return Crossing((first, helices(working)[1][0]), (radii[0], radii[1]))

    def _efficiency(self, crossing: Crossing) -> float:
        return efficiency(*crossing.angles, self.friction, self._pressure_angle)

    def _solutions(self, teeth: tuple[int, int]) -> list[Crossing]:
        """Those that give the center distance, the more efficient first."""

        def excess(first: float) -> float:
            return sum(self._crossing(teeth, first).radii) - (self.center_distance or 0.0)

        low, high = math.radians(self.shaft_angle) - STEEPEST, STEEPEST
        least = solve(lambda first: excess(first + 1e-6) - excess(first - 1e-6), low, high)
        if not math.isfinite(least):
            least = min(np.linspace(low, high, 161).tolist(), key=excess)
        trials = sorted([*np.linspace(low, high, 33).tolist(), least])
        roots = [
            solve(excess, a, b)
            for a, b in itertools.pairwise(trials)
            if -math.inf < excess(a) * excess(b) <= 0
        ]
        found = [self._crossing(teeth, root) for root in sorted(set(roots))]
        return sorted(
            found,
            key=lambda crossing: (-round(self._efficiency(crossing), 12), -crossing.angles[0]),
        )

    def _counts(self) -> tuple[int, int]:
        """The given teeth; or those of the ratio whose helix angles come nearest to equal."""
        if one_of({"teeth": self.teeth, "ratio": self.ratio}, example="teeth 15 30") == "teeth":
            return two_values("teeth", self.teeth or (), "15 30")
        total = (
            2
            * (self.center_distance or 0.0)
            * math.cos(math.radians(self.shaft_angle) / 2)
            / self._module()
        )
        wanted = Fraction(self.ratio or 1)
        ratio = wanted.limit_denominator(max(round(total / (1 + wanted)), 1))
        times = round(total / (ratio.numerator + ratio.denominator))
        options = [
            (n * ratio.denominator, n * ratio.numerator)
            for n in range(max(times - 2, 1), times + 3)
        ]
        found = [
            (self._efficiency(s[0]), t)
            for t in options
            if min(t) >= 3 and max(t) <= MOST_TEETH and (s := self._solutions(t))
        ]
        if not found:
            cause = f"no tooth counts give ratio {show(self.ratio)} at this center_distance"
            raise DesignError(cause, Remedy("center_distance", 4 * (self.center_distance or 0.0)))
        return max(found)[1]
