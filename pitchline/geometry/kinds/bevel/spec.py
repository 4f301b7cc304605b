"""What is asked of a bevel pair's teeth: their form, their depths and their trace."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.teeth.cones import Cones, Depths
from pitchline.parameters.declarations import angle, choice, length, number, switch
from pitchline.parameters.errors import DesignError, Remedy, show
from pitchline.parameters.groups import Group

NAMES = ("pinion", "wheel")
CURES = (
    Remedy("backlash", 0),
    Remedy("crowning", 0),
    Remedy("shift", 0.2),
    Remedy("teeth", 200, part=0),
    Remedy("teeth", 200, part=1),
    Remedy("shaft_angle", 90),
    Remedy("pressure_angle", 20),
)
_STEEPEST_TRACE = 0.94
"""The sine of the greatest spiral angle anywhere on the face, 70 degrees. At 90 the trace turns
back, and no longer crosses the face."""
_FARTHEST_TRACE = 0.99
"""The same limit seen from the apex: the cosine of the angle from the cutter's center to the
trace, which is 1 where the trace turns back. Both are chosen, not derived."""
_CROWN_FLANK = 1.02
"""In modules: how deep the crown's straight flank cuts. That of the usual rack ends at 1, and the
rest allows for the virtual spur gear being only an approximation."""
_LARGEST_AUTO_SHIFT = 0.7


class Spiral(Group):
    """Teeth that curve across the face."""

    title = "Spiral and Zerol teeth"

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

    @property
    def is_curved(self) -> bool:
        return bool(self.spiral_angle or self.zerol)

    @property
    def cosine(self) -> float:
        return math.cos(math.radians(self.spiral_angle))

    def is_right_hand(self, n: int) -> bool:
        """The wheel has the other hand."""
        return (self.hand == "right") != bool(n)


class BevelForm(Group):
    """The curve of the flanks."""

    title = "Tooth form"

    form: str = choice("form of the teeth", ("involute", "cycloidal"), default="involute")
    describing_diameter: float | None = length(
        "cycloidal: the describing circle at the heel (7.5 modules, or what fits)", default=None
    )
    pressure_angle: float | None = angle(
        "normal pressure angle at the middle of the face (20)", 10, 35, default=None
    )


class BevelProportions(Group):
    """The depths of the teeth, and how pinion and wheel share depth and thickness."""

    title = "Tooth proportions"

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


@dataclass(frozen=True, kw_only=True)
class BevelSpec:
    """Both gears. Shaft and pressure angles are in degrees, and `n` is 1 for the wheel."""

    teeth: tuple[int, int]
    shaft_angle: float
    cones: Cones
    backlash: float
    crowning: tuple[float, ...]
    spiral: Spiral
    profile: BevelForm
    sizes: BevelProportions

    @property
    def is_involute(self) -> bool:
        return self.profile.form == "involute"

    @property
    def mean_normal_module(self) -> float:
        return self.cones.module * self.cones.mean / self.cones.distance * self.spiral.cosine

    @property
    def cutter_radius(self) -> float:
        return self.spiral.cutter_radius or self.cones.mean

    def transverse(self, pressure_angle: float) -> float:
        """In radians, from tan αt = tan αn / cos β."""
        return math.atan(math.tan(math.radians(pressure_angle)) / self.spiral.cosine)

    def virtual_teeth(self, n: int) -> float:
        """Those of Tredgold's spur gear, the back cone laid flat: z / cos δ."""
        cosine = math.cos(self.cones.angles[n])
        return self.teeth[n] / cosine if abs(cosine) > 1e-9 else math.inf

    def against_undercut(self, pressure_angle: float) -> float:
        """The shift that frees the smaller gear, or shares the undercut if both have some."""
        sine = math.sin(self.transverse(pressure_angle))
        first, second = (_CROWN_FLANK - abs(self.virtual_teeth(n)) * sine**2 / 2 for n in (0, 1))
        shift = (first - second) / 2 if first + second > 0 else max(first, 0) - max(second, 0)
        return round(min(max(shift, -_LARGEST_AUTO_SHIFT), _LARGEST_AUTO_SHIFT), 3)

    def depths(self, shift: float | None, *, stubby: bool) -> Depths:
        cones, sizes = self.cones, self.sizes
        addendum, dedendum, usual_shift = (0.92, 1.08, 0.0) if stubby else (1.0, 1.25, 0.0)
        if sizes.proportions == "gleason":
            addendum, dedendum, usual_shift = cones.gleason(self.spiral.spiral_angle > 0)
        unit, at = cones.module, cones.distance
        if sizes.proportions == "iso-23509":
            unit, at = self.mean_normal_module, cones.mean
        angles = (sizes.addendum_angle, sizes.dedendum_angle)
        return cones.depths(
            sizes.addendum or addendum,
            sizes.dedendum or dedendum,
            usual_shift if shift is None else shift,
            unit,
            at,
            sizes.proportions != "standard" or angles != (None, None),
            angles,
        )

    def trace(self, n: int) -> Callable[[Floats], Floats]:
        """The crown's turn along a circular arc, from 0 at the heel.

        It is the law of cosines, in the triangle of the apex, the cutter's center and the trace.
        """
        if not self.spiral.is_curved:
            return lambda distance: 0 * distance
        cones, radius = self.cones, self.cutter_radius
        sine = math.sin(math.radians(self.spiral.spiral_angle))
        center = math.sqrt(cones.mean**2 + radius**2 - 2 * cones.mean * radius * sine)

        def cosine(distance: Floats) -> Floats:
            return np.asarray((distance**2 + center**2 - radius**2) / (2 * distance * center))

        ends = np.array(
            [cones.distance - cones.width, math.hypot(cones.distance, 2 * cones.module)]
        )
        sines = (ends**2 + radius**2 - center**2) / (2 * ends * radius)
        if abs(cosine(ends)).max() > _FARTHEST_TRACE or abs(sines).max() > _STEEPEST_TRACE:
            raise DesignError(
                f"cutter_radius {show(radius)} curls too tightly to cross the face",
                Remedy("cutter_radius", 1.5 * cones.mean, radius),
                Remedy("width", 0),
                Remedy("spiral_angle", 0),
            )
        way = 1 if self.spiral.is_right_hand(n) else -1
        heel = np.arccos(cosine(np.array(cones.distance)))
        return lambda distance: way * (np.arccos(cosine(distance)) - heel)
