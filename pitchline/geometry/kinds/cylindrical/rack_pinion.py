"""A pinion and its rack."""

import math
from collections.abc import Sequence
from typing import Any

from pitchline.geometry.design import Dimensions, Engagement, Layout, Motion, Poses, placed
from pitchline.geometry.kinds.cylindrical.rack import Backed, Rack
from pitchline.geometry.kinds.cylindrical.spur import HelicalGear
from pitchline.geometry.sets import Several
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.cycloid import DESCRIBING_DIAMETER
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.gear_mesh import GearSet, meshing_of, mid_face, two_values
from pitchline.geometry.teeth.groups import declare_teeth
from pitchline.geometry.teeth.lantern import GAUGE, Pinned, pin_contact, pin_rack
from pitchline.geometry.teeth.toothing import ToothedPart
from pitchline.parameters.declarations import number
from pitchline.parameters.errors import DesignError, Remedy


class RackPinion(GearSet, Backed[Several], Pinned[Several]):
    """A pinion at the middle of its rack: involute or cycloidal teeth, or a pin rack."""

    kind = "rack-pinion"
    _part_names = ("pinion", "rack")

    teeth: Sequence[int] = declare_teeth(many=True)
    shift: float | str = number(
        "the pinion's profile shift in normal modules; `auto` is the least that avoids undercut",
        -3,
        3,
        default=0.0,
        words=("auto",),
    )

    def _cures(self) -> tuple[Remedy, ...]:
        return Remedy("teeth", 200, part=0), Remedy("shift", 0.3), Remedy("addendum", 1.2)

    def _lay_out(self) -> Layout:
        teeth = two_values("teeth", self.teeth, "16 30")
        self._refuse_without(self.form == "pin", "form pin", "plate_thickness", "wire_pins")
        own: dict[str, Any] = {"helix_angle": self.helix_angle}
        if self.form == "pin":
            return self._lay_out_pins(
                self._member(HelicalGear, 0, teeth=teeth[0], mate_teeth=0, **own)
            )
        if self.radial_flanks:
            raise DesignError("a rack cannot have radial_flanks; give describing_diameter instead")
        if self.form == "cycloidal" and not self.describing_diameter:
            module = self._module() / math.cos(math.radians(self.helix_angle))
            usual = DESCRIBING_DIAMETER if teeth[0] >= 12 else teeth[0] / 2
            own["describing_diameter"] = usual * module
        hands = self._hand(opposite=False), self._hand(opposite=True)
        gears: list[ToothedPart] = [
            self._member(HelicalGear, 0, teeth=teeth[0], shift=self.shift, **own, **hands[0]),
            self._member(Rack, 1, ("span_teeth",), teeth=teeth[1], **own, **hands[1]),
        ]
        form, notes = gears[0]._face.form, list[str]()
        distance = form.pitch.radius + form.dimensions.get("shift", 0.0) * form.module
        full = meshing_of(gears, (0, 1), distance)
        self._settle(gears, (0, 1), distance, notes)
        meshing = meshing_of(gears, (0, 1), distance)
        self._judge(meshing, notes)
        pinion, rack, force = meshing.first, meshing.second, self._force(form.pitch.radius)
        start = _middle(pinion, teeth[1]) + mid_face(rack)

        def poses(angle: float) -> Poses:
            along = complex(start + form.pitch.radius * angle, -distance)
            rack_pose = on_axis(along, 0.0, (pinion.width - rack.width) / 2)
            return {"pinion": (on_axis(0, angle),), "rack": (rack_pose,)}

        parts = {
            "pinion": self._loaded(gears[0], 0, force, full.first.form.tip),
            "rack": self._loaded(gears[1], 1, force, full.second.form.tip),
        }

        def measure() -> Dimensions:
            back = parts["rack"].dimensions["pitch_height"]
            return _travel(pinion, distance, back) | self._contact(meshing, (0, 1), force)

        motion = _motion(poses, "rack", pinion, teeth[1])
        warnings = self._gather(dict(zip(parts, gears, strict=True)))
        return Layout(placed(parts, motion), (*warnings, *notes), measure, motion)

    def _lay_out_pins(self, pinion: ToothedPart) -> Layout:
        self._refuse_without(False, "form involute or cycloidal", "tip_shortening")
        face, pins = pinion._face, self.teeth[1]
        self._taken.update({("width", 1), ("pin_diameter", 0)})
        rack = pin_rack(self, pins, face, self._value_for("width", 1), self.pitch_height)
        contact, notes = pin_contact(face)
        radius, start = face.form.pitch.radius, _middle(face, pins)

        def poses(angle: float) -> Poses:
            along = on_axis(complex(start + radius * angle, -radius), 0.0)
            return {"pinion": (on_axis(0, angle),)} | rack.poses(along)

        motion = _motion(poses, GAUGE, face, pins)._replace(gauges={GAUGE: rack.whole})
        parts = {"pinion": self._loaded(pinion, 0, self._force(radius), face.form.tip)} | rack.parts
        sizes = _travel(face, radius, rack.whole.dimensions["pitch_height"]) | contact
        warnings = self._gather({"pinion": pinion})
        return Layout(placed(parts, motion), (*warnings, *notes), sizes.copy, motion)


def _middle(pinion: Face, teeth: int) -> float:
    """The x of the rack's end that puts a space under a tooth, and its middle near the pinion."""
    pitch = pinion.form.pitch
    tooth = (pitch.radius * math.pi / 2 + mid_face(pinion)) / pitch.spacing
    return (tooth - math.floor(tooth + teeth / 2 + 0.5 + 1e-9)) * pitch.spacing


def _travel(pinion: Face, distance: float, back: float) -> Dimensions:
    return {
        "travel_per_turn": math.tau * pinion.form.pitch.radius,
        "center_distance": distance,
        "mounting_height": distance + back,
    }


def _motion(poses: Any, rack: str, pinion: Face, teeth: int) -> Motion:
    """The stroke over which the rack's ends stay out of the mesh."""
    pitch = pinion.form.pitch
    repeats = max(teeth - 5 - math.ceil(abs(pinion.slope) * pinion.width / pitch.spacing), 1)
    stroke = repeats * pitch.spacing / pitch.radius
    centered = -(_middle(pinion, teeth) + teeth * pitch.spacing / 2) / pitch.radius
    engagement = Engagement(("pinion", 0), (rack, 0), math.inf, pinion.form.backlash, repeats)
    return Motion(poses, (engagement,), stroke, centered - stroke / 2)
