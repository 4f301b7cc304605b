"""The diameters of two cones' steps, from wanted speeds or from a cone to be matched."""

import math
from collections.abc import Sequence

from pitchline.geometry.blanks.features import RoundBody
from pitchline.geometry.kinds.belts.belts import Diameters, Drive
from pitchline.geometry.kinds.belts.pulley import (
    smallest_possible,
)
from pitchline.geometry.kinds.belts.rims import Belted, Rim
from pitchline.geometry.sets import PartSet, Several
from pitchline.parameters.declarations import choice, count, length, number, one_of, switch
from pitchline.parameters.errors import DesignError, Remedy, show

MOST_STEPS = 24
_SIZES = ("first_diameter", "belt_length", "smallest_diameter")
_SPEEDS = ("output_rpm", "slowest_rpm", "fastest_rpm", "steps")


class Stepped(PartSet, Belted[Several], RoundBody[Several]):
    """The parameters of a pair of cones, and the steps that they lead to."""

    _part_names = ("driver", "driven")
    center_distance: float = length("distance between the shafts", 1)
    input_rpm: float | None = number("speed of the driver", 1e-3, 1e6, default=None)
    output_rpm: Sequence[float] | None = number(
        "wanted speeds, one per step", 1e-3, 1e6, default=None, many=True
    )
    slowest_rpm: float | None = number(
        "slowest speed of a geometric progression", 1e-3, 1e6, default=None, needs="fastest_rpm"
    )
    fastest_rpm: float | None = number(
        "fastest speed of the progression, on the first step", 1e-3, 1e6, default=None
    )
    steps: int | None = count(
        "number of steps in the progression", 2, MOST_STEPS, default=None, needs="fastest_rpm"
    )
    first_diameter: float | None = length("sets the size: the driver's first step", 1, default=None)
    belt_length: float | None = length("sets the size: the belt's pitch length", 1, default=None)
    smallest_diameter: float | None = length(
        "sets the size: the smallest step of either cone", 1, default=None
    )
    driver_diameters: Sequence[float] | None = length(
        "for a repair: all the steps of an existing driver, or the one that is known",
        1,
        default=None,
        many=True,
    )
    driven_diameters: Sequence[float] | None = length(
        "the same for the driven cone", 1, default=None, many=True
    )
    known_step: int = count(
        "for a repair: the step whose two diameters are known",
        1,
        MOST_STEPS,
        default=1,
        needs="driver_diameters driven_diameters",
    )
    step_width: float | None = length(
        "width of each step (to suit a groove)", 0.2, 5000, default=None
    )
    belt: str = choice("how the belt runs", ("open", "crossed"), default="open")
    identical: bool = switch("make both cones from one pattern", default=False)
    back_gear: bool = switch(
        "a back gear doubles the speeds and carries their progression on", default=False
    )
    smooth_width: float | None = length(
        "make smooth cones this long, for a stepless drive between two speeds",
        1,
        20_000,
        default=None,
    )
    friction: float | None = number(
        "friction of belt on rim, for the power", 0.01, 2, default=None, needs="tension"
    )
    tension: float | None = number(
        "pull in N on the belt's tight side", 1e-3, 1e7, default=None, needs="friction"
    )

    @property
    def _drive(self) -> Drive:
        return Drive(self.center_distance, self.belt == "crossed")

    def _speeds(self) -> tuple[float, list[float]]:
        """The input speed, and the output speed on each step."""
        one_of(
            {"output_rpm": self.output_rpm, "fastest_rpm": self.fastest_rpm},
            example="output_rpm 700 474 321",
        )
        speeds = list(self.output_rpm or ())
        if self.fastest_rpm:
            steps = 2 if self.smooth_width else self.steps
            if not (steps and self.slowest_rpm):
                raise DesignError("fastest_rpm needs slowest_rpm and steps, such as 100 and 4")
            if self.slowest_rpm >= self.fastest_rpm:
                cause = f"slowest_rpm {show(self.slowest_rpm)} is not under fastest_rpm"
                raise DesignError(cause, Remedy("slowest_rpm", self.fastest_rpm / 2))
            gaps = steps * (1 + self.back_gear) - 1
            speeds = [
                self.fastest_rpm * (self.slowest_rpm / self.fastest_rpm) ** (n / gaps)
                for n in range(steps)
            ]
        middle = math.sqrt(speeds[0] * speeds[-1])
        if not (self.input_rpm or self.identical):
            raise DesignError(f"input_rpm is required, such as {middle:.4g}")
        given = self.input_rpm or middle
        if self.identical:
            for n, (speed, opposite) in enumerate(zip(speeds, speeds[::-1], strict=True), 1):
                if not math.isclose(speed * opposite, given**2, rel_tol=2e-3):
                    cure = (
                        f"input_rpm {middle:.6g}" if n == 1 else f"{given**2 / opposite:.6g} there"
                    )
                    raise DesignError(
                        "identical cones give speeds whose products from both ends are input_rpm "
                        f"squared, and step {n} does not; give {cure}"
                    )
            speeds = [given * math.sqrt(a / b) for a, b in zip(speeds, speeds[::-1], strict=True)]
        return given, speeds

    def _from_speeds(self, rim: Rim, ratios: list[float]) -> tuple[float, list[Diameters]]:
        drive, extra = self._drive, 2 * rim.rise
        one_of({name: self.inputs[name] for name in _SIZES}, example="first_diameter 150")
        if self.first_diameter:
            first = self.first_diameter + extra
            belt = drive.length((first, first / ratios[0]))
        elif self.smallest_diameter:
            least = self.smallest_diameter + extra
            belt = max(drive.length((least, least * max(ratio, 1 / ratio))) for ratio in ratios)
        else:
            belt = self.belt_length or 0.0
        if belt <= 2 * self.center_distance:
            raise DesignError(
                f"a belt of {show(belt)} does not reach round both shafts", *self._cures(1)
            )
        return belt, [drive.with_ratio(belt, ratio) for ratio in ratios]

    def _from_diameters(self, rim: Rim) -> tuple[float, list[Diameters]]:
        """The repair job: one whole cone, and one step of its mate or the belt."""
        self._refuse_without(
            False, "speeds in place of diameters", *_SPEEDS, "smallest_diameter", "identical"
        )
        driver, driven = self.driver_diameters or (), self.driven_diameters or ()
        way = 1 if len(driver) >= len(driven) else -1
        whole, other = (driver, driven)[::way]
        if way > 0:
            self._refuse_without(False, "driven_diameters for all steps", "first_diameter")
        known = [*other, *filter(None, [self.first_diameter])]
        if len(known) + bool(self.belt_length) != 1 or self.known_step > len(whole):
            raise DesignError(
                "give all the diameters of one cone, and of its mate either one diameter, at a "
                f"known_step from 1 to {len(whole)}, or belt_length"
            )
        pitches = [diameter + 2 * rim.rise for diameter in whole]
        belt = self.belt_length or self._drive.length(
            (pitches[self.known_step - 1], known[0] + 2 * rim.rise)
        )
        pairs = [(pitch, self._drive.mate(belt, pitch)) for pitch in pitches]
        return belt, [pair if way > 0 else (pair[1], pair[0]) for pair in pairs]

    def _cures(self, way: int) -> list[Remedy]:
        """Ways to make the pulleys larger (1) or smaller (-1)."""
        far = 6 * self.center_distance * (way > 0)
        return [
            Remedy(name, far or 2 * self.center_distance * (name == "belt_length"))
            for name in _SIZES
        ]

    def _check_steps(self, rim: Rim, pairs: list[Diameters]) -> None:
        least = smallest_possible(rim)
        for n, pair in enumerate(pairs):
            outside = [pitch - 2 * rim.rise for pitch in pair]
            nearer = Remedy("output_rpm", self.input_rpm or 0, part=n)
            others = (
                Remedy("slowest_rpm", self.fastest_rpm or 0),
                Remedy("center_distance", 20 * self.center_distance),
            )
            if min(outside) < least and (self.driver_diameters or self.driven_diameters):
                small = ("driver", "driven")[outside.index(min(outside))]
                raise DesignError(
                    f"step {n + 1} cannot be reached: beside a diameter of {show(max(outside))}, "
                    f"this belt leaves the {small} cone less than the least of {show(least)}",
                    Remedy(f"{small}_diameters", 2 * max(outside) + least, part=n),
                    *self._cures(1),
                )
            if min(outside) < least:
                raise DesignError(
                    f"step {n + 1} cannot be reached: it needs a diameter of {show(min(outside))}, "
                    f"and the least is {show(least)}",
                    nearer,
                    *self._cures(1),
                    *others,
                )
            if (
                reach := sum(outside) / 2 + 2 * max(rim.flange, rim.rise)
            ) > self.center_distance - 0.5:
                raise DesignError(
                    f"step {n + 1} cannot be reached: its pulleys need a center_distance over "
                    f"{show(reach + 0.5)}",
                    *self._cures(-1),
                    *others[::-1],
                    nearer,
                )
