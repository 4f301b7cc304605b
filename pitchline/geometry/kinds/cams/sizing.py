"""A plate cam's follower, and the base radius that suits it."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from pitchline.geometry.kinds.cams.followers import Follower, Trace
from pitchline.geometry.kinds.cams.lift import Lift
from pitchline.geometry.kinds.cams.programmed import Turning
from pitchline.geometry.kinds.cams.round_shapes import arcs_of, lift_over
from pitchline.geometry.shapes.arrays import Floats
from pitchline.parameters.declarations import choice, length
from pitchline.parameters.errors import DesignError, Remedy, show

BOTH_SIDES = ("conjugate", "constant-diameter", "yoke")


class Sized(Turning):
    """The parameters of a plate cam, and the followers and size that they lead to."""

    width: float = length("thickness of the plate", 0.01, 5000)
    base_radius: float | None = length(
        "smallest radius of the cam's surface (the least that meets the limits)",
        0.1,
        20_000,
        default=None,
    )
    follower: str | None = choice(
        "the follower (roller; flat in a yoke)", ("roller", "flat", "knife"), default=None
    )
    offset: float = length(
        "a sliding follower moves along +X on the line y = offset", -5000, 5000, default=0.0
    )
    arm_length: float | None = length(
        "puts the follower on a swinging arm this long; lifts are then in degrees", 1, default=None
    )
    pivot_distance: float | None = length(
        "from the cam's axis to the arm's pivot (square to the arm at mid-stroke)", 1, default=None
    )
    drive: str = choice(
        "what returns the follower: a spring, a groove, a second cam, or the cam's far side",
        ("spring", "groove", *BOTH_SIDES),
        default="spring",
    )
    depth: float | None = length("depth of the groove (0.6 of the width)", 0.01, default=None)
    outer_diameter: float | None = length("diameter of a grooved cam's disc", default=None)
    curvature_margin: float | None = length(
        "least convex radius of a cam that is sized for you (a tenth of the stroke)", default=None
    )

    @property
    def _tip(self) -> str:
        return self.follower or ("flat" if self.drive == "yoke" else "roller")

    @property
    def _swings(self) -> bool:
        return bool(self.arm_length or self.pivot_distance)

    @property
    def _is_round(self) -> bool:
        return self.shape in ("eccentric", "triangle")

    def _refuse_mismatches(self) -> None:
        grooved, tip = self.drive == "groove", self._tip
        self._refuse_without(grooved, "drive groove", "depth", "outer_diameter", "clearance")
        self._refuse_without(tip == "roller", "follower roller", "roller_radius")
        self._refuse_without(
            tip != "flat", "follower roller or knife", "offset", "pressure_angle_limit"
        )
        if self.base_radius and self.curvature_margin:
            raise DesignError("curvature_margin only sizes a cam; leave it or base_radius out")
        if tip == "roller" and not self.roller_radius:
            raise DesignError(
                "a roller follower needs roller_radius, such as 8; or give follower flat or knife"
            )
        needs = {"groove": ("roller",), "yoke": ("flat",), "constant-diameter": ("roller", "knife")}
        if tip not in needs.get(self.drive, (tip,)):
            raise DesignError(
                f"drive {self.drive} needs follower {needs[self.drive][0]}, not {tip}"
            )
        if self._swings and self.offset:
            raise DesignError("offset has no effect on a swinging arm; leave it out")
        if tip == "flat" and self.arm_length and self.pivot_distance:
            raise DesignError(
                "a flat face runs through its pivot; give only pivot_distance or arm_length"
            )
        radial = self.drive in BOTH_SIDES[1:] or self._is_round
        if radial and (self._swings or self.offset):
            what = f"shape {self.shape}" if self._is_round else f"drive {self.drive}"
            raise DesignError(
                f"{what} needs a radial follower; leave out offset, arm_length and pivot_distance"
            )
        if self._is_round and self.lobes > 1:
            raise DesignError(f"shape {self.shape} has one lobe; give lobes 1")
        if self.drive in BOTH_SIDES[1:] and self.lobes % 2 == 0:
            raise DesignError(
                f"drive {self.drive} needs an odd number of lobes, such as {self.lobes + 1}"
            )

    @cached_property
    def _reach(self) -> float:
        """From the follower's path to the surface."""
        play = self._clearance() if self.drive == "groove" else 0.0
        return (self.roller_radius or 0.0) + play / 2

    @property
    def _halved(self) -> bool:
        return self.drive in BOTH_SIDES[1:]

    @cached_property
    def _programmed(self) -> Lift:
        lift = self._lift()
        if lift.has_drop and (self._tip == "flat" or self.drive != "spring"):
            raise DesignError("a drop needs drive spring, and follower knife or roller")
        if self._swings and lift.stroke > 90:
            raise DesignError(f"an arm cannot swing {show(lift.stroke)} degrees; the limit is 90")
        return lift

    def _lift_on(self, base: float) -> Lift:
        if not self._is_round:
            return self._programmed
        self._program()
        arcs = arcs_of(self.shape or "", base, self.lift or 0.0)
        return lift_over(arcs, self._reach, is_flat=self._tip == "flat")

    def _followers(self, base: float, stroke: float) -> list[Follower] | None:
        """The follower, and any twin; None if it cannot reach a cam of this size."""
        prime, flat = base + self._reach, self._tip == "flat"
        follower = Follower(complex(prime), self.roller_radius or 0.0, flat)
        arm, distance = self.arm_length, self.pivot_distance
        if arm or distance:
            lean = 0.0 if flat else prime * math.sin(math.radians(stroke) / 2)
            if distance and not arm:
                arm = math.sqrt(max(distance**2 - prime**2 + lean**2, 0)) - lean
            assert arm is not None
            distance = distance or math.sqrt(prime**2 + arm**2 + 2 * arm * lean)
            x = (distance**2 + prime**2 - arm**2) / (2 * prime)
            if arm <= 0 or abs(x) >= 0.999 * distance:
                return None
            follower = replace(follower, pivot=complex(x, math.sqrt(distance**2 - x**2)))
        elif abs(self.offset) >= 0.999 * prime:
            return None
        elif self.offset:
            offset = self.offset if self.clockwise else -self.offset
            follower = replace(follower, rest=complex(math.sqrt(prime**2 - offset**2), offset))
        return [follower, follower.opposite(stroke)] if self.drive in BOTH_SIDES else [follower]

    def _radii(self, trace: Trace) -> Floats:
        """The convex radius of the surface at each sample; where it is not positive, a cusp."""
        if self._tip == "flat":
            return 1 / trace.curvature
        bends = abs(trace.curvature) if self.drive == "groove" else trace.curvature
        return np.asarray(1 / np.maximum(bends, 1e-12) - self._reach)

    def _is_enough(self, base: float) -> bool:
        lift = self._lift_on(base)
        if (followers := self._followers(base, lift.stroke)) is None:
            return False
        rest, pivot = followers[0].rest, followers[0].pivot
        stroke = lift.stroke if pivot is None else math.radians(lift.stroke) * abs(rest - pivot)
        margin = self.curvature_margin or stroke / 10
        for trace in (follower.trace(*lift.samples[:4]) for follower in followers):
            if (
                abs(trace.pressure).max() > self.pressure_angle_limit
                or self._radii(trace).min() < margin
            ):
                return False
        try:
            self._features(base, self.width, "")
        except DesignError as error:
            return not error.remedies or base > 5000
        return base >= margin

    def _base_radius(self) -> float:
        """The given one, or the smallest that meets the limits, to 0.01 mm."""
        if self.base_radius:
            return self.base_radius
        trials = [round(10 * 1.15**n) for n in range(88)]
        high = next((n for n in trials if self._is_enough(n / 100)), None)
        if high is None:
            raise DesignError(
                "no base_radius keeps the pressure angle under "
                f"{self.pressure_angle_limit:g} with a smooth surface",
                Remedy("arm_length", 10 * (self.arm_length or 0)),
                Remedy("pivot_distance", 10 * (self.pivot_distance or 0)),
                Remedy("pressure_angle_limit", 80),
            )
        low = max((n for n in trials if n < high), default=high - 1)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self._is_enough(middle / 100) else (middle, high)
        return high / 100
