"""Both pulleys of a speed-changing belt drive."""

import dataclasses
import math
from functools import partial

import numpy as np

from pitchline.geometry.design import Belt
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.belts.belts import Diameters
from pitchline.geometry.kinds.belts.pulley import (
    seat_of,
    stepped_part,
    too_small_for_belt,
    turned_part,
)
from pitchline.geometry.kinds.belts.rims import Rim, rim_of
from pitchline.geometry.kinds.belts.steps import MOST_STEPS, Stepped
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.curves import Curve, Line, Smooth
from pitchline.geometry.shapes.placement import on_axis, rotation, translation
from pitchline.parameters.errors import DesignError

_SMALL_WRAP = 120.0
_STATIONS = 9


class Cones(Stepped):
    """Two stepped or smooth cone pulleys on which one belt fits every step."""

    kind = "cones"

    def _lay_out(self) -> Layout:
        if self.smooth_width:
            stepped = (
                "section",
                "crown",
                "flange_height",
                "hollow",
                "discs",
                "steps",
                "step_width",
                "back_gear",
            )
            self._refuse_without(False, "steps in place of smooth_width", *stepped)
            rim = Rim("flat", self.smooth_width, self.belt_thickness, 0.0, 0.0)
        else:
            rim = rim_of(self, "step_width")
        given = self.input_rpm
        if self.driver_diameters or self.driven_diameters:
            belt, pairs = self._from_diameters(rim)
        else:
            given, speeds = self._speeds()
            belt, pairs = self._from_speeds(rim, [speed / given for speed in speeds])
        if (
            len(pairs) > MOST_STEPS
            or (self.smooth_width and len(pairs) != 2)
            or (self.back_gear and len(pairs) < 2)
        ):
            raise DesignError(
                f"give 2 speeds for smooth cones, and 2 to {MOST_STEPS} for stepped ones"
            )
        self._check_steps(rim, pairs)
        if self.identical and self._has_own_values:
            raise DesignError("identical cones take one value for both; give each feature once")
        parts = {name: self._cone(n, rim, belt, pairs) for n, name in enumerate(self._part_names)}
        stations = [(rim.width * (n + 0.5), pair) for n, pair in enumerate(pairs)]
        if self.smooth_width:
            shares = (np.arange(_STATIONS) + 0.5) / _STATIONS
            driver, driven = self._smooth(belt, pairs, shares).tolist()
            stations = list(
                zip((rim.width * shares).tolist(), zip(driver, driven, strict=True), strict=True)
            )
            self._check_steps(rim, [pair for _, pair in stations])
        motion = self._motion(rim, belt, stations, parts["driven"].dimensions["width"])
        sizes, notes = self._figures(rim, belt, pairs, given)
        return Layout(placed(parts, motion), tuple(notes), sizes.copy, motion)

    def _smooth(self, belt: float, ends: list[Diameters], share: Floats) -> Floats:
        """Both pitch diameters along smooth cones. Their difference changes evenly."""
        first, last = (driver - driven for driver, driven in ends)
        difference, total = first + (last - first) * share, sum(ends[0]) + 0 * share
        if self.belt == "open":
            slant = np.arcsin(difference / (2 * self.center_distance))
            total = (
                2
                / math.pi
                * (belt - 2 * self.center_distance * (np.cos(slant) + slant * np.sin(slant)))
            )
        return np.asarray(np.array([total + difference, total - difference]) / 2)

    def _cone(self, n: int, rim: Rim, belt: float, pairs: list[Diameters]) -> Part:
        side = 0 if self.identical else n
        diameters = [pair[side] - 2 * rim.rise for pair in pairs]
        fit = partial(self._features, n)
        if self.smooth_width:

            def outline(t: Floats) -> Points:
                return np.asarray(
                    self._smooth(belt, pairs, t)[side] / 2 - rim.rise + 1j * rim.width * t
                )

            curve: Curve = Smooth(outline) if self.belt == "open" else Line(*Smooth(outline).ends)
            least = min(diameters) / 2
            features = fit(seat_of([least], rim.width, diameters[-1] / 2))
            part = turned_part(
                self, [curve], [(least, least)], features, lambda: {"step_diameters": diameters}
            )
        else:
            part = stepped_part(self, rim, diameters, fit)
        if side == n:
            return part
        # The same pattern, turned over: its steps are listed as the belt meets them.
        sizes = {k: v[::-1] if isinstance(v, list) else v for k, v in part.dimensions.items()}
        return dataclasses.replace(part, measure=sizes.copy)

    def _motion(
        self, rim: Rim, belt: float, stations: list[tuple[float, Diameters]], height: float
    ) -> Motion:
        crossed, (driver, driven) = self.belt == "crossed", stations[0][1]
        over = translation(z=height) @ rotation("x", math.pi) if self.identical else np.eye(4)

        def poses(angle: float) -> Poses:
            turned = angle * driver / driven * (-1 if crossed else 1)
            return {
                "driver": (on_axis(0, angle),),
                "driven": (on_axis(self.center_distance, turned) @ over,),
            }

        def path(z: float, pair: Diameters) -> Belt:
            outside = [pitch - 2 * rim.rise for pitch in pair]
            widths = (rim.pitch_width(outside[0]), rim.pitch_width(outside[1]))
            rise = 0.0 if widths[0] else rim.thickness / 2
            return Belt(z, belt, crossed, widths, rise, rim.wedge(min(outside)))

        return Motion(poses, (), belts=tuple(path(*station) for station in stations))

    def _figures(
        self, rim: Rim, belt: float, pairs: list[Diameters], given: float | None
    ) -> tuple[Dimensions, list[str]]:
        wraps, ratios = (
            [self._drive.wrap(pair) for pair in pairs],
            [driver / driven for driver, driven in pairs],
        )
        sizes: Dimensions = {"center_distance": self.center_distance, "belt_length": belt}
        sizes["belt_lengths"] = [self._drive.length(pair) for pair in pairs]
        sizes |= {"speed_ratios": ratios, "wrap_angles": [math.degrees(wrap) for wrap in wraps]}
        if self.back_gear:
            step = (max(ratios) / min(ratios)) ** (1 / (len(ratios) - 1))
            sizes |= {"speed_step": step, "back_gear_ratio": step ** len(ratios)}
        if given:
            sizes |= {"input_rpm": given, "output_rpm": [given * ratio for ratio in ratios]}
            if self.back_gear:
                sizes["back_geared_rpm"] = [
                    rpm / sizes["back_gear_ratio"] for rpm in sizes["output_rpm"]
                ]
            sizes["belt_speeds_mps"] = [math.pi * driver * given / 60_000 for driver, _ in pairs]
        if self.tension and self.friction:
            if not given:
                raise DesignError(
                    "tension has no effect without input_rpm; give input_rpm too, such as 1400"
                )
            # Eytelwein: the slack side pulls e^(−μθ) times the tight side.
            grips = (
                self.friction * rim.wedge(min(p) - 2 * rim.rise) * w
                for p, w in zip(pairs, wraps, strict=True)
            )
            pulls = (self.tension * (1 - math.exp(-grip)) for grip in grips)
            sizes["power_w"] = [
                pull * speed for pull, speed in zip(pulls, sizes["belt_speeds_mps"], strict=True)
            ]
        notes = []
        for n, (pair, wrap) in enumerate(zip(pairs, sizes["wrap_angles"], strict=True), 1):
            if wrap < _SMALL_WRAP:
                notes.append(
                    f"on step {n} the belt wraps only {wrap:.0f} degrees "
                    "and may slip; raise center_distance"
                )
            notes += too_small_for_belt(rim, min(pair) - 2 * rim.rise, f"step {n}'s diameter")
        return sizes, notes
