"""A pair of hyperboloidal gears: their blanks, figures and motion."""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np

from pitchline.geometry.blanks.conical import Mounted, blank_drawing
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.skew.skew_teeth import Axes, SkewGear
from pitchline.geometry.sets import Several
from pitchline.geometry.shapes.arrays import steps
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.geometry.shapes.trimming import faults
from pitchline.geometry.teeth.cones import Cones
from pitchline.geometry.teeth.gear_mesh import two_values
from pitchline.geometry.teeth.groups import Pitched, declare_teeth
from pitchline.geometry.teeth.rack_cut import RackForm
from pitchline.parameters.declarations import angle, choice, length, number
from pitchline.parameters.errors import DesignError, Remedy, show


class HyperboloidPair(Mounted, Pitched[Several]):
    """Skew bevel gears with line contact. `module`, the normal one at the heel, places them."""

    kind = "hyperboloid"

    teeth: Sequence[int] = declare_teeth(many=True)
    offset: float = length("distance between the shafts")
    width: float = length("face width, along the line of contact", 0.01, 5000)
    shaft_angle: float = angle("angle between the shafts", 10, 150, default=90.0)
    hand: str = choice(
        "which way the shafts are offset: the hand of both gears",
        ("right", "left"),
        default="right",
    )
    pressure_angle: float = angle("normal pressure angle", 14, 28, default=20.0)
    addendum: float = number("in modules", 0.5, 1.2, default=1.0)
    dedendum: float = number("in modules", 0.7, 1.5, default=1.25)

    def _lay_out(self) -> Layout:
        teeth, module = two_values("teeth", self.teeth, "20 30"), self._module()
        cones = Cones.of(teeth, math.radians(self.shaft_angle), self.width, module)
        more = (Remedy("teeth", 200, part=n) for n in (0, 1))
        cures = (
            Remedy("offset", 0),
            Remedy("width", 0),
            *more,
            Remedy("pressure_angle", 25),
            Remedy("backlash", 0),
        )
        if max(cones.angles) > math.radians(86):
            raise DesignError(
                "the wheel's hyperboloid would be flat or hollow", Remedy("shaft_angle", 60), *cures
            )
        axes = Axes(cones.angles, self.offset * (1 if self.hand == "right" else -1))
        heel = math.sqrt(max(cones.distance**2 - axes.twist**2, 0))
        if heel < 1.5 * self.width:
            cause = (
                f"at offset {show(self.offset)} teeth of this size lie "
                "too near the shafts' closest point"
            )
            raise DesignError(cause, *cures)
        backlash, clearance = self._backlash(module), self.dedendum - self.addendum
        rack = RackForm(
            module=1.0,
            teeth=1,
            pressure_angle=math.radians(self.pressure_angle),
            addendum=self.addendum,
            dedendum=self.dedendum,
        )
        rack = dataclasses.replace(
            rack, wanted_cutter_radius=min(clearance, 0.6 * rack.largest_cutter_radius)
        )
        if clearance < 0.1 or rack.cutter_tip_radius < 0.02:
            raise DesignError(
                "dedendum leaves no clearance, or a pointed cutter",
                Remedy("dedendum", 1.25),
                Remedy("addendum", 0.8),
            )
        radius = float(axes.seen_by(1, np.array([heel, 0, 0]))[0].real)
        gears = [
            SkewGear(
                axes,
                n,
                teeth[n],
                heel,
                self.width,
                module / cones.distance,
                rack,
                backlash / (4 * radius) * teeth[1] / teeth[n],
            )
            for n in (0, 1)
        ]
        notes = []
        for name, gear in zip(self._part_names, gears, strict=True):
            toe = float(
                gear.cone.axial(gear.cone.width, gear.cone.root.at(np.array(gear.cone.width))).real
            )
            if toe < module / 2 or gear.series is None:
                raise DesignError(f"the crown cannot generate the {name}'s teeth", *cures)
            sides = gear.sides(steps(6))
            least = 0.05 * module / (gear.cone.distance * math.sin(gear.cone.cone))
            if fault := next(
                (k for k, found in faults(*sides, math.tau / gear.teeth, least).items() if found),
                None,
            ):
                raise DesignError(f"the {name}'s teeth {fault}", *cures, Remedy("addendum", 0.5))
            if max(side.start.max() for side in sides) > 0:
                notes.append(
                    f"the {name}'s teeth are undercut; use more teeth or a larger pressure_angle"
                )
        turn = min(_turn_in_contact(gears, side) for side in (1, -1))
        ratio = turn * cones.distance / (math.pi * module)
        if ratio < 1:
            raise DesignError(
                f"the contact ratio is {ratio:.3f}, so the teeth lose contact",
                Remedy("width", max(self.width, 5 * module)),
                *cures[2:],
                *cures[:2],
            )
        parts = {
            name: self._part(gear, backlash)
            for name, gear in zip(self._part_names, gears, strict=True)
        }
        frames = [
            axes.frame(gear.n)
            @ translation(z=-part.dimensions["mounting_distance"])
            @ rotation("z", gear.phase)
            for gear, part in zip(gears, parts.values(), strict=True)
        ]
        pinion = np.linalg.inv(frames[1]) @ frames[0]

        def poses(turn: float) -> Poses:
            return {
                "pinion": (pinion @ rotation("z", turn),),
                "wheel": (rotation("z", (math.pi - turn * teeth[0]) / teeth[1]),),
            }

        sizes = {
            "ratio": teeth[1] / teeth[0],
            "center_distance": self.offset,
            "heel_distance": heel,
            "contact_ratio": ratio,
        }
        engagement = Engagement(("pinion", 0), ("wheel", 0), radius, backlash, max(teeth), 24)
        motion = Motion(poses, (engagement,), math.tau * max(teeth) / teeth[0])
        return Layout(placed(parts, motion), tuple(notes), sizes.copy, motion)

    def _part(self, gear: SkewGear, backlash: float) -> Part:
        cone = gear.cone
        blank, features = self._blank(gear.n, cone, -gear.apex)
        turned = cone.dimensions(blank)
        sizes: Dimensions = {
            "module": cone.module,
            "teeth": gear.teeth,
            "pitch_diameter": 2 * cone.distance * math.sin(cone.cone),
        }
        sizes |= {
            "gorge_radius": abs(gear.axes.gorge(gear.n)),
            "skew_angle": math.degrees(gear.axes.angles[gear.n]),
        }
        sizes |= {
            name: turned[name]
            for name in ("tip_diameter", "inner_tip_diameter", "face_angle", "axial_face_width")
        }
        sizes |= {
            "mounting_distance": blank.apex - gear.apex,
            "backlash": backlash,
        } | features.dimensions
        return Part(
            cone.module,
            lambda: features.body([gear.wall(blank)]),
            lambda: blank_drawing(cone.profile(blank), features, cone.module),
            sizes.copy,
        )


def _turn_in_contact(gears: list[SkewGear], side: int) -> float:
    """How far the crown turns while two flanks touch.

    Away from the pitch line the two faces slide out of register, and narrow ones miss each other.
    """
    paths = [gear.contact(side) for gear in gears]
    first, last = max(path[0].real for path in paths), min(path[-1].real for path in paths)
    turns = np.linspace(first, last, 200)
    ours, theirs = (np.interp(turns, path.real, path.imag) for path in paths)
    return float((last - first) * np.mean(abs(ours - theirs) < 0.8 * gears[0].width))
