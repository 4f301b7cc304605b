"""Bevel pairs: straight, spiral or Zerol, at any shaft angle."""

import math

from pitchline.geometry.blanks.conical import blank_drawing
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.bevel.member import ENDS, Member
from pitchline.geometry.kinds.bevel.sphere import SphericalInvolute
from pitchline.geometry.kinds.bevel.teeth import BevelTeeth
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.parameters.errors import DesignError, Remedy, show


class BevelPair(BevelTeeth):
    """Two bevel gears that are exact on the sphere. `module` is the outer transverse one."""

    kind = "bevel"

    def _lay_out(self) -> Layout:
        cones, notes = self._cones, list[str]()
        self._refuse_without(self.form == "involute", "form involute", "pressure_angle")
        self._refuse_without(self.form == "cycloidal", "form cycloidal", "describing_diameter")
        self._refuse_without(not self.spiral_angle, "spiral_angle 0", "zerol")
        if self.width > 0.7 * cones.distance:
            cause = (
                f"width {show(self.width)} runs too near the apex (cone "
                f"distance {show(cones.distance)})"
            )
            raise DesignError(cause, Remedy("width", 0))
        if self.width > cones.distance / 3:
            notes.append(
                "the face is wider than a third of the cone distance, so the toe is weak; use "
                f"width {math.floor(cones.distance / 0.03) / 100:g}"
            )
        members, pressure_angle = self._running_members(notes)
        parts = {
            name: self._part(n, members[n], pressure_angle, notes)
            for n, name in enumerate(self._part_names)
        }
        (first, second), apexes = (
            self._teeth,
            [part.dimensions["mounting_distance"] for part in parts.values()],
        )
        tilted = (
            translation(z=apexes[1])
            @ rotation("y", math.radians(self.shaft_angle))
            @ translation(z=-apexes[0])
        )

        def poses(turn: float) -> Poses:
            wheel = rotation("z", math.pi + (math.pi - turn * first) / second)
            return {"pinion": (tilted @ rotation("z", turn),), "wheel": (wheel,)}

        ratio, overlap = self._ratios(members)
        if ratio + overlap < 1.1:
            notes.append(
                f"the contact ratio is only {ratio + overlap:.2f}, so "
                "it will run roughly; use more teeth"
            )
        sizes: Dimensions = {
            "ratio": second / first,
            "shaft_angle": self.shaft_angle,
            "cone_distance": cones.distance,
        }
        sizes |= {
            "mean_cone_distance": cones.mean,
            "contact_ratio": ratio,
            "overlap_ratio": overlap,
        }
        sizes["mean_normal_module"] = (
            cones.module * cones.mean / cones.distance * math.cos(math.radians(self.spiral_angle))
        )
        if self.form == "involute":
            sizes["nominal_contact_ratio"] = (
                sum(map(_tredgold_path, members)) / math.pi / cones.module
            )
        backlash = self._backlash(cones.module)
        engagement = Engagement(
            ("pinion", 0), ("wheel", 0), second * cones.module / 2, backlash, max(first, second), 24
        )
        motion = Motion(poses, (engagement,), math.tau * max(first, second) / first)
        return Layout(placed(parts, motion), tuple(notes), sizes.copy, motion)

    def _part(self, n: int, member: Member, pressure_angle: float, notes: list[str]) -> Part:
        name, module, cone = self._part_names[n], member.module, member.cone
        blank, features = self._blank(n, member)
        if member.flank(ENDS).is_undercut:
            auto = self._against_undercut(pressure_angle)
            helps = auto * (1 - 2 * n) > 0 and self.shift != "auto"
            notes.append(
                f"the {name}'s teeth are undercut; use {'shift auto, ' * helps}more "
                "teeth or a larger pressure_angle"
            )
        sizes: Dimensions = {
            "module": module,
            "teeth": member.teeth,
            "width": self.width,
            "pitch_diameter": member.teeth * module,
            "mean_diameter": 2 * self._cones.mean * math.sin(cone),
            **member.dimensions(blank),
            "tooth_thickness": 2 * member.sphere.half * member.distance,
            "backlash": self._backlash(module),
            "cutter_tip_radius": member.sphere.radius * member.distance / module,
        }
        if math.isfinite(virtual := self._virtual_teeth(n)):
            sizes["virtual_teeth"] = virtual / math.cos(math.radians(self.spiral_angle)) ** 3
        if self.form == "involute":
            sizes["pressure_angle"] = pressure_angle
            sizes["transverse_pressure_angle"] = math.degrees(self._transverse(pressure_angle))
        if self.spiral_angle or self.zerol:
            sizes |= {
                "spiral_angle": self.spiral_angle,
                "cutter_radius": self.cutter_radius or self._cones.mean,
            }
            sizes["hand"] = "right" if (self.hand == "right") != bool(n) else "left"
        return Part(
            module,
            lambda: features.body([member.wall(blank)]),
            lambda: blank_drawing(member.profile(blank), features, module, member.template()),
            lambda: sizes | features.dimensions,
        )


def _tredgold_path(member: Member) -> float:
    """The arc of contact that this gear's tips give, on its back cone laid flat."""
    assert isinstance(member.sphere, SphericalInvolute)
    bend, height = 1 / math.tan(member.cone) / member.distance, member.tip.heel
    sine, rise = math.sin(member.sphere.angle), height * (2 + bend * height)
    return rise / (sine + math.sqrt(max(sine**2 + bend * rise, 0))) / math.cos(member.sphere.angle)
