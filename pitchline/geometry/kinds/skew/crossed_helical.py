"""Spiral gears: two helical gears on shafts that cross."""

import math
from typing import Any

from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.cylindrical.spur import HelicalGear
from pitchline.geometry.kinds.skew.crossing import STEEPEST, Crossed, Crossing
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.geometry.teeth.gear_mesh import mate_angle
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.parameters.declarations import one_of
from pitchline.parameters.errors import DesignError, Remedy, show


class SpiralPair(Crossed):
    """Crossed helical gears, at any shaft angle. They touch at a point."""

    kind = "spiral"

    def _lay_out(self) -> Layout:
        one_of({"helix_angle": self.helix_angle, "center_distance": self.center_distance})
        teeth, module = self._counts(), self._module()
        cures = (
            Remedy("shift", 0),
            Remedy("helix_angle", self.shaft_angle / 2),
            Remedy("shaft_angle", 90),
        )
        others = []
        if self.center_distance:
            if len(found := self._solutions(teeth)) <= (other := self.solution == "other"):
                usual = sum(self._crossing(teeth, math.radians(self.shaft_angle) / 2).radii)
                cause = (
                    f"no {'second ' * other}pair of helix angles gives "
                    f"center_distance {show(self.center_distance)}"
                )
                raise DesignError(
                    cause,
                    Remedy("center_distance", 1.01 * usual if math.isfinite(usual) else 0),
                    *cures,
                )
            crossing, others = (
                found[other],
                found[::-1][other : other + 1] if len(found) > 1 else [],
            )
        else:
            crossing = self._crossing(
                teeth,
                math.radians(
                    self.shaft_angle / 2 if self.helix_angle is None else self.helix_angle
                ),
            )
        distance = sum(crossing.radii)
        if max(map(abs, crossing.angles)) > STEEPEST + 1e-9 or math.isinf(distance):
            raise DesignError(
                "the teeth cannot mesh with helix angles of 80 degrees or less", *cures
            )
        backlash, way = self._backlash(module), 1 if self.hand == "right" else -1
        gears = []
        for n, helix in enumerate(crossing.angles):
            # Each gives up the same normal thickness, and the play is counted on the wheel.
            own: dict[str, Any] = {
                "helix_angle": round(abs(math.degrees(helix)), 12),
                "backlash": backlash * math.cos(crossing.angles[1]) / math.cos(helix),
            }
            hand = "right" if helix * way > 0 or not own["helix_angle"] else "left"
            gears.append(self._member(HelicalGear, n, teeth=teeth[n], hand=hand, **own))
        notes: list[str] = []
        gears = self._with_clearance(gears, crossing, notes)
        pinion, wheel = (gear._face for gear in gears)
        paths = [
            _paths(gear._involute_form(), radius)
            for gear, radius in zip(gears, crossing.radii, strict=True)
        ]
        reaches = [min(paths[n][1], paths[1 - n][0]) for n in (0, 1)]
        leans = [math.sin(gear._involute_form().base_helix_angle) for gear in gears]
        room = min(
            (gear.width / 2 - gear._face.chamfer) / max(lean, 1e-9)
            for gear, lean in zip(gears, leans, strict=True)
        )
        ratio = sum(min(reach, room) for reach in reaches) / (
            math.pi * module * math.cos(self._pressure_angle)
        )
        needed = [2 * max(reaches) * lean for lean in leans]
        if ratio < 1:
            more = (Remedy("teeth", 200, part=n) for n in (0, 1))
            raise DesignError(
                f"the contact ratio is {ratio:.3f}, so the teeth lose contact",
                Remedy("width", 2 * max(needed)),
                *more,
                *cures,
            )
        if room < max(reaches):
            notes.append(
                f"the faces are too narrow for the whole contact; use width {max(needed):.1f}"
            )
        if not self._efficiency(crossing):
            notes.append(
                f"with friction {self.friction:g} the pinion cannot "
                "drive; give it the larger helix_angle"
            )
        across = (
            translation(distance, 0, pinion.width / 2)
            @ rotation("x", -way * math.radians(self.shaft_angle))
            @ translation(z=-wheel.width / 2)
        )

        def poses(turn: float) -> Poses:
            turned = rotation("z", mate_angle(pinion, turn, 0.0, wheel))
            return {"pinion": (rotation("z", turn),), "wheel": (across @ turned,)}

        sizes: Dimensions = {
            "ratio": teeth[1] / teeth[0],
            "center_distance": distance,
            "contact_ratio": ratio,
        }
        sizes |= {"needed_widths": needed} | self._running_figures(crossing)
        for alternative in others:
            sizes["other_helix_angles"] = [math.degrees(helix) for helix in alternative.angles]
            sizes["other_efficiency"] = self._efficiency(alternative)
        engagement = Engagement(
            ("pinion", 0), ("wheel", 0), wheel.form.pitch.radius, backlash, max(teeth), 24
        )
        motion = Motion(poses, (engagement,), math.tau * max(teeth) / teeth[0])
        warnings = self._gather(dict(zip(self._part_names, gears, strict=True)))
        parts = {
            name: gear.parts["gear"] for name, gear in zip(self._part_names, gears, strict=True)
        }
        return Layout(placed(parts, motion), (*warnings, *notes), sizes.copy, motion)

    def _with_clearance(
        self, gears: list[HelicalGear], crossing: Crossing, notes: list[str]
    ) -> list[HelicalGear]:
        """The gears, with tips shortened to keep the clearance and to miss the mate's fillets."""
        forms, result = [gear._involute_form() for gear in gears], []
        spread = sum(
            radius - form.pitch.radius for radius, form in zip(crossing.radii, forms, strict=True)
        )
        for n, form in enumerate(forms):
            cut = max(sum(f.shift for f in forms) * form.module - spread, 0.0)
            if forms[1 - n].start_path > forms[1 - n].base_path + 1e-9:
                beyond = _paths(forms[1 - n], crossing.radii[1 - n])[0] * math.cos(
                    form.base_helix_angle
                )
                highest = form.height_at(
                    form.path_at(crossing.radii[n] - form.pitch.radius) + beyond
                )
                if (excess := form.nominal_tip - highest) > cut + 0.001 * form.module:
                    # The corner goes on a little deeper after it has left the line of action.
                    cut = max(cut, min(1.3 * excess, form.module / 2))
                    notes.append(
                        f"the {self._part_names[n]}'s tips are shortened by {cut:.3f}, "
                        "or they would dig into its mate's roots"
                    )
            with self._blaming(n):
                result.append(
                    gears[n].replace(addendum=max(form.addendum - cut / form.module, 0.05))
                    if cut > 1e-9
                    else gears[n]
                )
        return result

    def _running_figures(self, crossing: Crossing) -> Dimensions:
        (first, second), drag = (
            crossing.angles,
            math.atan(self.friction / math.cos(self._pressure_angle)),
        )
        sliding = math.sin(math.radians(self.shaft_angle)) / math.cos(second)
        thrusts = [
            abs(math.sin(helix) / math.cos(first - drag)) for helix in (first - drag, second + drag)
        ]
        sizes: Dimensions = {
            "efficiency": self._efficiency(crossing),
            "sliding_ratio": sliding,
            "thrust_ratios": thrusts,
        }
        if self.input_rpm:
            sizes["sliding_speed_mps"] = (
                sliding * crossing.radii[0] * math.tau * self.input_rpm / 60_000
            )
        if self.torque:
            sizes["end_thrusts_n"] = [
                thrust * 1000 * self.torque / crossing.radii[0] for thrust in thrusts
            ]
        return sizes


def _paths(form: InvoluteForm, radius: float) -> tuple[float, float]:
    """Along the line of action in space, from the rolling radius to the fillet and to the tip."""
    here, lean = form.path_at(radius - form.pitch.radius), math.cos(form.base_helix_angle)
    return (here - form.start_path) / lean, (form.path_at(form.tip) - here) / lean
