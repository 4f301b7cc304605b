"""A bevel pair's teeth: proportions, traces, and tips shortened until the two run."""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from pitchline.geometry.blanks.conical import Height, Mounted
from pitchline.geometry.kinds.bevel.member import ENDS, Member
from pitchline.geometry.kinds.bevel.sphere import Sphere, SphericalCycloid, SphericalInvolute
from pitchline.geometry.sets import Several
from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.shapes.roots import solve
from pitchline.geometry.teeth.cones import Cones, Depths
from pitchline.geometry.teeth.cycloid import DESCRIBING_DIAMETER
from pitchline.geometry.teeth.flanks import LEAST_TIP_LAND
from pitchline.geometry.teeth.gear_mesh import two_values
from pitchline.geometry.teeth.groups import Pitched, declare_teeth
from pitchline.parameters.declarations import angle, choice, length, number, switch
from pitchline.parameters.errors import DesignError, Remedy, show

_STUBBY = 34.0
"""The last pressure angle tried for very few teeth. The cutter then needs shorter teeth."""
_ANGLES = (20.0, 22.5, 25.0, 27.5, 30.0, _STUBBY)
_GRAZE = 3e-4


class BevelTeeth(Mounted, Pitched[Several]):
    """The parameters of a bevel pair, and the two members that they describe."""

    _withheld = ("crowning",)
    teeth: Sequence[int] = declare_teeth(many=True)
    width: float = length("face width, along the pitch cone", 0.01, 5000)
    shaft_angle: float = angle("angle between the shafts", 10, 170, default=90.0)
    spiral_angle: float = angle("spiral angle at the middle of the face", 0, 50, default=0.0)
    zerol: bool = switch("curved teeth with a spiral angle of 0", default=False)
    cutter_radius: float | None = length(
        "radius of the teeth's circular trace (the mean cone distance)",
        default=None,
        needs="spiral_angle zerol",
    )
    hand: str = choice(
        "the pinion's hand", ("right", "left"), default="right", needs="spiral_angle zerol"
    )
    form: str = choice("form of the teeth", ("involute", "cycloidal"), default="involute")
    describing_diameter: float | None = length(
        "cycloidal: the describing circle at the heel (7.5 modules, or what fits)", default=None
    )
    pressure_angle: float | None = angle(
        "normal pressure angle at the middle of the face (20)", 10, 35, default=None
    )
    proportions: str = choice(
        "tooth depths; iso-23509 counts them in normal modules at the middle of the face",
        ("standard", "gleason", "iso-23509"),
        default="standard",
    )
    addendum: float | None = number("in modules, before shifting (1)", 0.3, 2, default=None)
    dedendum: float | None = number("in modules, before shifting (1.25)", 0.4, 2.5, default=None)
    addendum_angle: float | None = angle(
        "the wheel's, which tilts the pinion's roots too", 0, 20, default=None
    )
    dedendum_angle: float | None = angle(
        "the wheel's, which tilts the pinion's tips too", 0, 20, default=None
    )
    cutter_tip_radius: float | None = number(
        "in modules (the largest within the clearance, up to 0.38)", 0.02, 1, default=None
    )
    shift: float | str | None = number(
        "the pinion's profile shift in modules, which the wheel "
        "gives up; `auto` is against undercut",
        -1,
        1,
        default=None,
        words=("auto",),
    )
    thickness_shift: float = number(
        "modules added to each of the pinion's flanks, and taken from the wheel's",
        -0.4,
        0.4,
        default=0.0,
    )
    crowning: float | Several = length(
        "how far each flank falls back at heel and toe", 0, 50, default=0.0, each=True
    )

    @property
    def _teeth(self) -> tuple[int, int]:
        return two_values("teeth", self.teeth, "20 40")

    @cached_property
    def _cones(self) -> Cones:
        return Cones.of(self._teeth, math.radians(self.shaft_angle), self.width, self._module())

    def _cures(self) -> tuple[Remedy, ...]:
        more = (Remedy("teeth", 200, part=n) for n in (0, 1))
        return (
            Remedy("backlash", 0),
            Remedy("crowning", 0),
            Remedy("shift", 0.2),
            *more,
            Remedy("shaft_angle", 90),
            Remedy("pressure_angle", 20),
        )

    def _transverse(self, pressure_angle: float) -> float:
        return math.atan(
            math.tan(math.radians(pressure_angle)) / math.cos(math.radians(self.spiral_angle))
        )

    def _virtual_teeth(self, n: int) -> float:
        cosine = math.cos(self._cones.angles[n])
        return self._teeth[n] / cosine if abs(cosine) > 1e-9 else math.inf

    def _against_undercut(self, pressure_angle: float) -> float:
        """The shift that frees the smaller gear, or shares the undercut if both have some."""
        sine = math.sin(self._transverse(pressure_angle))
        first, second = (1.02 - abs(self._virtual_teeth(n)) * sine**2 / 2 for n in (0, 1))
        shift = (first - second) / 2 if first + second > 0 else max(first, 0) - max(second, 0)
        return round(min(max(shift, -0.7), 0.7), 3)

    def _depths(self, shift: float | None, *, stubby: bool) -> Depths:
        cones, usual = self._cones, (0.92, 1.08, 0.0) if stubby else (1.0, 1.25, 0.0)
        if self.proportions == "gleason":
            usual = cones.gleason(self.spiral_angle > 0)
        unit, at = cones.module, cones.distance
        if self.proportions == "iso-23509":
            unit, at = (
                unit * cones.mean / at * math.cos(math.radians(self.spiral_angle)),
                cones.mean,
            )
        angles = (self.addendum_angle, self.dedendum_angle)
        parallel = self.proportions != "standard" or angles != (None, None)
        sizes = (
            self.addendum or usual[0],
            self.dedendum or usual[1],
            usual[2] if shift is None else shift,
        )
        return cones.depths(*sizes, unit, at, parallel, angles)

    def _trace(self, n: int) -> Callable[[Floats], Floats]:
        """The crown's turn along a circular arc, from 0 at the heel."""
        if not (self.spiral_angle or self.zerol):
            return lambda distance: 0 * distance
        cones, radius = self._cones, self.cutter_radius or self._cones.mean
        center = math.sqrt(
            cones.mean**2
            + radius**2
            - 2 * cones.mean * radius * math.sin(math.radians(self.spiral_angle))
        )

        def cosine(distance: Floats) -> Floats:
            return np.asarray((distance**2 + center**2 - radius**2) / (2 * distance * center))

        ends = np.array(
            [cones.distance - cones.width, math.hypot(cones.distance, 2 * cones.module)]
        )
        if (
            abs(cosine(ends)).max() > 0.99
            or abs((ends**2 + radius**2 - center**2) / (2 * ends * radius)).max() > 0.94
        ):
            cause = f"cutter_radius {show(radius)} curls too tightly to cross the face"
            raise DesignError(
                cause,
                Remedy("cutter_radius", 1.5 * cones.mean, radius),
                Remedy("width", 0),
                Remedy("spiral_angle", 0),
            )
        way, heel = (
            1 if (self.hand == "right") != bool(n) else -1,
            np.arccos(cosine(np.array(cones.distance))),
        )
        return lambda distance: way * (np.arccos(cosine(distance)) - heel)

    def _sphere(self, n: int, depths: Depths, pressure_angle: float) -> Sphere:
        cones, module, transverse = (
            self._cones,
            self._cones.module,
            self._transverse(pressure_angle),
        )
        extra = (
            depths.spread * math.tan(transverse) * (self.form == "involute")
            + self.thickness_shift * module
        )
        half = math.pi * module / 4 + extra * (1 - 2 * n) - self._backlash(module) / 4
        clearance = -depths.roots[n].heel - depths.tips[1 - n].heel
        if (
            clearance < 0.02 * module
            or depths.tips[n].heel < 0.05 * module
            or depths.roots[n].heel > -0.1 * module
        ):
            raise DesignError(
                "addendum, dedendum and shift leave no clearance, or no tooth",
                Remedy("dedendum", 2.5, 1.25),
                Remedy("shift", 0),
            )
        wanted = self.cutter_tip_radius or min(
            0.38, clearance / module / (1 - math.sin(transverse))
        )
        sizes = {
            "cone": cones.angles[n],
            "half": half / cones.distance,
            "radius": wanted * module / cones.distance,
        }
        sizes["spacing"] = math.pi * module / cones.distance
        if self.form == "cycloidal":
            room = min(min(cones.angles), math.pi - math.radians(self.shaft_angle)) / 2
            circle = (self.describing_diameter or 0) / 2 / cones.distance
            if circle > min(1.2 * min(cones.angles), math.pi - math.radians(self.shaft_angle)) / 2:
                raise DesignError(
                    "describing_diameter is too large for these cones",
                    Remedy("describing_diameter", 0),
                )
            return SphericalCycloid(
                **sizes,
                circle=circle or min(DESCRIBING_DIAMETER * module / 2 / cones.distance, room),
            )
        sphere = SphericalInvolute(**sizes, angle=transverse)
        inwards = self.width * ENDS
        roots = np.arctan(depths.roots[n].at(inwards) / (cones.distance - inwards))

        def land(radius: float) -> float:
            return float(sphere.corner(roots, radius)[1].min()) + 0.498 * sphere.spacing

        if -roots.min() > 0.97 * transverse or land(0.02 * module / cones.distance) < 0:
            cause = (
                f"at pressure_angle {show(pressure_angle)} the crown cutter cannot "
                f"reach the {self._part_names[n]}'s roots"
            )
            raise DesignError(cause, *self._cures()[::-1], Remedy("dedendum", 1.1, 1.25))
        if land(sphere.radius) >= 0:
            return sphere
        if self.cutter_tip_radius:
            raise DesignError(
                f"cutter_tip_radius {show(wanted)} does not fit on the cutter",
                Remedy("cutter_tip_radius", 0),
            )
        return dataclasses.replace(sphere, radius=solve(land, 0.0, sphere.radius))

    def _members(
        self, pressure_angle: float, shift: float | None, notes: list[str]
    ) -> list[Member]:
        cones, depths = (
            self._cones,
            self._depths(shift, stubby=pressure_angle == _STUBBY and not self.pressure_angle),
        )
        module, play = cones.module, self._backlash(cones.module) / cones.distance
        members = [
            Member(
                cones.angles[n],
                cones.distance,
                self.width,
                module,
                depths.tips[n],
                depths.roots[n],
                self._sphere(n, depths, pressure_angle),
                self._teeth[n],
                self._value_for("crowning", n) or 0.0,
                self._trace(n),
            )
            for n in (0, 1)
        ]
        for n, name in enumerate(self._part_names):
            member = members[n]
            toe = np.array(self.width)
            lowest = member.cone + math.atan(member.root.at(toe) / (cones.distance - self.width))
            if (
                member.tip.at(toe) < 0.02 * module
                or member.root.at(toe) > -0.05 * module
                or lowest < 0.01
            ):
                raise DesignError(
                    f"the {name}'s teeth run out before the toe", Remedy("width", 0), *self._cures()
                )
            faults: dict[str, Callable[[Member], float]] = {
                "come to a point": lambda m: (
                    float(m.thickness(m.outlines[:, -1]).min()) - LEAST_TIP_LAND * module
                ),
                "pass the base cone": _inside_base,
            }
            members[n] = self._shortened(member, name, faults, notes)
        for n, name in enumerate(self._part_names):
            mate = members[1 - n]
            digs = {
                "dig into its mate": lambda m, mate=mate: _GRAZE * module - m.intrusion(mate, play)
            }
            members[n] = self._shortened(members[n], name, digs, notes)
            flank, points = members[n].flank(ENDS), members[n].outlines
            spaces = points[:, 0].imag + math.pi / self._teeth[n]
            rising = np.diff(points.real).min() > -1e-9
            if (
                members[n].thickness(points).min() < 0.04 * module
                or (flank.end <= flank.start).any()
                or spaces.min() <= 0
                or not rising
            ):
                raise DesignError(f"the {name}'s teeth are cut away at their roots", *self._cures())
        return members

    def _shortened(
        self,
        member: Member,
        name: str,
        margins: Mapping[str, Callable[[Member], float]],
        notes: list[str],
    ) -> Member:
        """The gear with its tips lowered until each margin is positive."""
        for fault, margin in margins.items():
            if margin(member) >= 0:
                continue

            def lowered(share: float, member: Member = member) -> Member:
                return dataclasses.replace(
                    member,
                    tip=Height(
                        member.tip.heel * share, math.atan(math.tan(member.tip.angle) * share)
                    ),
                )

            low, high = 0.05, 1.0
            if margin(lowered(low)) < 0:
                raise DesignError(f"the {name}'s tips {fault}, however short", *self._cures())
            for _ in range(9):
                low, high = (
                    (middle, high)
                    if margin(lowered(middle := (low + high) / 2)) >= 0
                    else (low, middle)
                )
            notes.append(
                f"the {name}'s tips are shortened by {member.tip.heel * (1 - low):.3f}, "
                f"or they would {fault}"
            )
            member = lowered(low)
        return member

    def _ratios(self, members: list[Member]) -> tuple[float, float]:
        """The transverse contact ratio at mid-face, and the overlap ratio."""
        first, second = (member.flank(ENDS) for member in members)
        span = np.minimum(first.end, -second.start) - np.maximum(first.start, -second.end)
        spacing, cones = members[0].sphere.spacing, self._cones
        overlap = np.ptp(members[0].trace(cones.distance - self.width * np.linspace(0, 1, 21)))
        return max(float(span[1, 0]), 0.0) / spacing, float(overlap) / spacing

    def _running_members(self, notes: list[str]) -> tuple[list[Member], float]:
        """The gears and their pressure angle. What was left out is chosen to keep contact."""
        free = self.form == "involute"
        failures: list[DesignError] = []
        for pressure_angle in (
            _ANGLES if free and not self.pressure_angle else (self.pressure_angle or 20.0,)
        ):
            auto = self._against_undercut(pressure_angle)
            shifts = [
                auto if isinstance(self.shift, str) else self.shift,
                *([auto] if free and auto and self.shift is None else []),
            ]
            for shift in shifts:
                own: list[str] = []
                try:
                    members = self._members(pressure_angle, shift, own)
                except DesignError as error:
                    failures.append(error)
                    continue
                ratio, overlap = self._ratios(members)
                if ratio + overlap * (ratio > 0.3 and not self.crowning) >= 1:
                    if failures:
                        chosen = f"pressure_angle {pressure_angle:g}" + (
                            f" and shift {shift:g}" if shift else ""
                        )
                        notes.append(f"with the usual teeth {failures[0]}; these have {chosen}")
                    notes += own
                    return members, pressure_angle
                failures.append(
                    DesignError(
                        f"the contact ratio is {ratio:.3f}, so the teeth lose contact",
                        *self._cures(),
                    )
                )
        raise failures[0]


def _inside_base(member: Member) -> float:
    """An internal bevel's involutes end at its base cone."""
    sphere = member.sphere
    if not isinstance(sphere, SphericalInvolute) or sphere.cone < math.pi / 2 - 1e-9:
        return 1.0
    return 0.97 * abs(sphere.base_path) - float(member.flank(ENDS).end.max()) * math.cos(
        sphere.angle
    )
