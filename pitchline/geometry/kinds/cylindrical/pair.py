"""Two gears on parallel axes, external or internal."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from pitchline.geometry.blanks.features import LoneBody
from pitchline.geometry.design import Dimensions, Engagement, Layout, Motion, Poses, placed
from pitchline.geometry.kinds.cylindrical.ring import Rimmed, RingGear
from pitchline.geometry.kinds.cylindrical.spur import HelicalGear
from pitchline.geometry.sets import Several
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.cycloid import DESCRIBING_DIAMETER
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.gear_mesh import GearSet, mate_angle, meshing_of, two_values
from pitchline.geometry.teeth.groups import PROPORTIONS, declare_shift, declare_teeth
from pitchline.geometry.teeth.lantern import GAUGE, Pinned, lantern_pinion, pin_contact
from pitchline.geometry.teeth.meshing import Meshing
from pitchline.geometry.teeth.toothing import ToothedPart
from pitchline.parameters.declarations import length, switch
from pitchline.parameters.errors import DesignError, Remedy, show


class _Settled(NamedTuple):
    """The gears; and their meshing with whole tips, with the clearance kept, and as they run."""

    gears: list[ToothedPart]
    full: Meshing
    nominal: Meshing
    meshing: Meshing
    notes: list[str]


class Pair(GearSet, Rimmed[Several], Pinned[Several]):
    """A pinion and its wheel, placed in mesh: involute, cycloidal or pin teeth."""

    kind = "pair"
    _part_names = ("pinion", "wheel")

    teeth: Sequence[int] = declare_teeth(many=True)
    shift: float | str | Several | None = declare_shift(default=None)
    center_distance: float | None = length(
        "distance between the axes; the shifts that are not given follow from it", default=None
    )
    internal: bool = switch("make the wheel a ring gear, with the pinion inside", default=False)

    @property
    def _teeth(self) -> tuple[int, int]:
        return two_values("teeth", self.teeth, "12 24")

    @cached_property
    def _faces(self) -> tuple[Face, Face]:
        """The teeth of both gears as they run, for the sets that are made of pairs."""
        return self._settled.gears[0]._face, self._settled.gears[1]._face

    @property
    def _side(self) -> int:
        return -1 if self.internal else 1

    def _cures(self) -> tuple[Remedy, ...]:
        standard = self._involutes(self._teeth, self._side).standard_distance
        return (
            Remedy("center_distance", standard),
            Remedy("center_distance", standard + self.internal * self._module(), standard),
            Remedy("teeth", 3 if self.internal else 200, part=0),
            Remedy("teeth", self._teeth[1] + 200, part=1),
            *(Remedy("shift", 0, part=n) for n in (0, 1)),
            Remedy("addendum", 1.2),
        )

    def _gear(self, n: int, **own: Any) -> ToothedPart:
        cls = RingGear if n and self.internal else HelicalGear
        own |= self._hand(opposite=bool(n) and not self.internal)
        return self._member(cls, n, teeth=self._teeth[n], helix_angle=self.helix_angle, **own)

    def _shifts(self) -> tuple[tuple[float, float], float]:
        """Both shifts and the center distance."""
        involutes, side = self._involutes(self._teeth, self._side), self._side
        asked = [self._value_for("shift", n) for n in (0, 1)]
        if self.center_distance is None:
            first = self._avoiding_undercut(0) if asked[0] == "auto" else asked[0] or 0.0
            if asked[1] == "auto":
                asked[1] = first if self.internal else self._avoiding_undercut(1)
            return (first, asked[1] or 0.0), involutes.distance(first, asked[1] or 0.0)
        distance, total = self.center_distance, involutes.total_shift(self.center_distance)
        if isinstance(asked[0], float):
            first = asked[0]
            both = isinstance(self.shift, tuple) and isinstance(asked[1], float)
            if both and abs(asked[1] + side * first - total) > 1e-3:
                raise DesignError(
                    f"shift {show(self.shift)} needs center_distance "
                    f"{show(involutes.distance(*asked))}, not {show(distance)}; "
                    "give only the pinion's shift, or leave center_distance out"
                )
        elif isinstance(asked[1], float):
            first = side * (total - asked[1])
        else:
            addendum = self._value_for("addendum", 0) or PROPORTIONS[self.proportions].addendum
            first = involutes.balanced(distance, addendum)
            if asked[0] == "auto" and (least := self._avoiding_undercut(0)):
                first = max(first, least)
        if max(abs(first), abs(total - side * first)) > 3:
            cause = f"center_distance {show(distance)} needs more shift than teeth can take"
            raise DesignError(cause, *self._cures()[:1])
        return (first, total - side * first), distance

    def _avoiding_undercut(self, n: int) -> float:
        return float(self._gear(n, shift="auto").dimensions["shift"])

    def _cycloidal(self, n: int) -> dict[str, Any]:
        """What makes part `n`'s cycloids match its mate's."""
        if self.radial_flanks:
            return {"mate_teeth": self._teeth[1 - n]}
        first, second = self._teeth
        module = self._module() / math.cos(math.radians(self.helix_angle))
        # In a ring, larger circles make the faces cut into each other as they part.
        room = (second - first) * module / 2 if self.internal else math.inf
        if (self.describing_diameter or 0) > room:
            cause = f"describing_diameter {show(self.describing_diameter)} makes the faces collide"
            raise DesignError(
                cause, Remedy("describing_diameter", 0), Remedy("teeth", 2000, part=1)
            )
        usual = DESCRIBING_DIAMETER if min(first, second) >= 12 else min(first, second) / 2
        return {"describing_diameter": self.describing_diameter or min(usual * module, room)}

    @cached_property
    def _settled(self) -> _Settled:
        involutes = self._involutes(self._teeth, self._side)
        if self.form == "involute":
            shifts, distance = self._shifts()
            try:
                gears = [self._gear(n, shift=shifts[n]) for n in (0, 1)]
            except DesignError as error:
                raise DesignError(str(error), *self._cures()[:1], *error.remedies) from None
        else:
            distance = involutes.standard_distance
            gears = [self._gear(n, **self._cycloidal(n)) for n in (0, 1)]
        full, notes = meshing_of(gears, (0, 1), distance), list[str]()
        self._keep_clearance(gears, (0, 1), involutes.shortening(distance))
        nominal = meshing_of(gears, (0, 1), distance)
        self._settle(gears, (0, 1), distance, notes)
        meshing = meshing_of(gears, (0, 1), distance)
        self._judge(meshing, notes)
        return _Settled(gears, full, nominal, meshing, notes)

    def _lay_out(self) -> Layout:
        first, second = self._teeth
        if self.internal and first >= second:
            cause = f"a pinion of {first} teeth does not fit inside a ring of {second}"
            raise DesignError(cause, Remedy("teeth", 3, part=0), Remedy("teeth", 2000, part=1))
        self._refuse_without(self.internal, "internal", "outer_diameter", "cutter_teeth")
        self._refuse_without(self.form == "pin", "form pin", "plate_thickness", "wire_pins")
        if self.form == "pin":
            return self._lay_out_pins()
        gears, full, nominal, meshing, found_notes = self._settled
        distance, notes = meshing.distance, list(found_notes)
        pinion, wheel = self._faces
        ringed = self.internal and self.form == "involute"
        if ringed and meshing.radial_margin(wheel.form.tip) < 0:
            notes.append(
                "the pinion cannot be pushed into mesh along a radius; slide it in along its axis"
            )

        def poses(angle: float) -> Poses:
            turned = mate_angle(pinion, angle, 0.0, wheel)
            wheel_pose = on_axis(self._side * distance, turned, (pinion.width - wheel.width) / 2)
            return {"pinion": (on_axis(0, angle),), "wheel": (wheel_pose,)}

        force = self._force(pinion.form.pitch.radius)

        def measure() -> Dimensions:
            sizes = {"ratio": second / first, "center_distance": distance}
            sizes |= self._contact(meshing, (0, 1), force)
            if self.form == "involute":
                sizes["nominal_contact_ratio"] = nominal.nominal_contact_ratio()
            found = nominal.interference() if ringed else {}
            return sizes | {f"{name}_interference": fault for name, fault in found.items()}

        engagement = Engagement(
            ("pinion", 0),
            ("wheel", 0),
            wheel.form.pitch.radius,
            wheel.form.backlash,
            max(self._teeth),
        )
        motion = Motion(poses, (engagement,), math.tau * max(self._teeth) / first)
        parts = {
            "pinion": self._loaded(gears[0], 0, force, full.first.form.tip),
            "wheel": self._loaded(gears[1], 1, force, full.second.form.tip),
        }
        warnings = self._gather(dict(zip(parts, gears, strict=True)))
        return Layout(placed(parts, motion), (*warnings, *notes), measure, motion)

    def _lay_out_pins(self) -> Layout:
        pins, teeth = self._teeth
        self._refuse_without(False, "form involute or cycloidal", "tip_shortening")
        wheel = self._gear(1, mate_teeth=pins)
        face, plate = wheel._face, self._member(LoneBody, 0)
        self._taken.add(("width", 0))
        with self._blaming(0):
            lantern = lantern_pinion(self, plate, pins, face, self._value_for("width", 0))
        self._supplied.update(plate._supplied)
        contact, notes = pin_contact(face)
        distance = self._involutes(self._teeth, self._side).standard_distance
        start = 0.0 if self.internal else math.pi + math.pi / teeth

        def poses(angle: float) -> Poses:
            wheel_pose = on_axis(self._side * distance, start - self._side * angle * pins / teeth)
            return lantern.poses(on_axis(0, angle)) | {"wheel": (wheel_pose,)}

        form = face.form
        # A thin wire could pass between the check's tracks, unless they follow its edges.
        thin = form.dimensions["pin_diameter"] < form.module / 2
        engagement = Engagement(
            (GAUGE, 0), ("wheel", 0), form.pitch.radius, form.backlash, teeth, sharp=thin
        )
        motion = Motion(
            poses, (engagement,), math.tau * teeth / pins, gauges={GAUGE: lantern.whole}
        )
        toothed = self._loaded(wheel, 1, self._force(pins * form.module / 2), form.tip)
        parts = {"pinion": lantern.parts["pinion"], "wheel": toothed} | lantern.parts
        sizes = {"ratio": teeth / pins, "center_distance": distance} | contact
        warnings = self._gather({"wheel": wheel})
        return Layout(placed(parts, motion), (*warnings, *notes), sizes.copy, motion)
