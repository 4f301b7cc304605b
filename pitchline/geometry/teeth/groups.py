"""The parameters of teeth, declared once for every toothed kind."""

import math
from typing import Any, NamedTuple

from pitchline.geometry.blanks.processes import PROCESSES, Each, Made
from pitchline.parameters.declarations import angle, choice, count, length, number, one_of, switch
from pitchline.parameters.errors import DesignError, show
from pitchline.parameters.units import INCH

SMALLEST_MODULE, LARGEST_MODULE = 0.05, 100.0
FEWEST_TEETH, MOST_TEETH = 3, 2000


class Proportions(NamedTuple):
    """A basic rack: its angle in degrees, and its sizes in modules."""

    pressure_angle: float
    addendum: float
    dedendum: float
    cutter_tip_radius: float


# A to D are from ISO 53. The other two take the largest tip radius that stays within their
# clearance c, which is c / (1 − sin α).
PROPORTIONS = {
    "iso53-a": Proportions(20.0, 1.0, 1.25, 0.38),
    "iso53-b": Proportions(20.0, 1.0, 1.25, 0.30),
    "iso53-c": Proportions(20.0, 1.0, 1.25, 0.25),
    "iso53-d": Proportions(20.0, 1.0, 1.40, 0.39),
    "stub": Proportions(20.0, 0.8, 1.0, 0.304),
    "brown-sharpe": Proportions(14.5, 1.0, 1.157, 0.209),
}


class Pitched(Made[Each]):
    """The size of the teeth, and their play."""

    module: float | None = length(
        "tooth size: the normal module", SMALLEST_MODULE, LARGEST_MODULE, default=None
    )
    diametral_pitch: float | None = number(
        "teeth per inch of pitch diameter, in place of module",
        INCH / LARGEST_MODULE,
        INCH / SMALLEST_MODULE,
        default=None,
    )
    circular_pitch: float | None = length(
        "normal circular pitch: from tooth to tooth, square to the teeth, in place of module",
        0.1571,
        314.15,
        default=None,
    )
    backlash: float | None = length(
        "play of the assembled pair along the pitch curve; each gear is thinned by half of it (0)",
        0,
        100,
        default=None,
    )

    def _given_module(self) -> float | None:
        names = ("module", "diametral_pitch", "circular_pitch")
        one_of({name: self.inputs[name] for name in names})
        if self.diametral_pitch:
            return INCH / self.diametral_pitch
        return self.circular_pitch / math.pi if self.circular_pitch else self.module

    def _module(self) -> float:
        if (module := self._given_module()) is None:
            raise DesignError(
                "one of module, diametral_pitch and circular_pitch is required, such as module 2"
            )
        return module

    def _backlash(self, module: float) -> float:
        if self.backlash is None and self.process:
            return self._supply("backlash", PROCESSES[self.process].backlash(module))
        return self.backlash or 0.0


class Cut(Pitched[Each]):
    """The cutter that makes the teeth."""

    proportions: str = choice(
        "a named basic rack, which the next four override", PROPORTIONS, default="iso53-a"
    )
    pressure_angle: float | None = angle("normal pressure angle (20)", 8, 45, default=None)
    addendum: float | Each | None = number(
        "height of the tooth above the pitch curve, in modules (1)",
        0.05,
        3,
        default=None,
        each=True,
    )
    dedendum: float | Each | None = number(
        "depth of the root below the pitch curve, in modules (1.25)",
        0.1,
        3,
        default=None,
        each=True,
    )
    cutter_tip_radius: float | Each | None = number(
        "tip radius of the cutter, in modules (0.38, or the largest that fits)",
        0,
        1,
        default=None,
        each=True,
    )


def rack_of(design: Cut[Any]) -> Proportions:
    """A lone part's basic rack: the named one, with the values given outright."""
    given = {name: design.inputs[name] for name in Proportions._fields}
    changes = {name: value for name, value in given.items() if value is not None}
    return PROPORTIONS[design.proportions]._replace(**changes)


class Formed(Cut[Each]):
    """The form of the teeth."""

    form: str = choice("form of the teeth", ("involute", "cycloidal", "pin"), default="involute")
    describing_diameter: float | None = length(
        "cycloidal: the circle that rolls out the teeth of an interchangeable set (7.5 modules)",
        default=None,
    )
    radial_flanks: bool = switch(
        "cycloidal: straight flanks, as on clock pinions, for one mate only", default=False
    )
    pin_diameter: float | Each | None = length(
        "the measuring pins (the first of the usual wires that stands above the tips), "
        "or on pin teeth the pins (1.1 modules)",
        0.01,
        default=None,
        each=True,
    )
    span_teeth: int | Each | None = count(
        "teeth to measure the span over (those that put the contact at mid-height)",
        1,
        MOST_TEETH,
        default=None,
        each=True,
    )


class Chamfered(Made[Each]):
    """The finish of the teeth at their ends."""

    chamfer: float | Each | None = length(
        "chamfer at both ends of the teeth, following their outline (0)",
        0,
        100,
        default=None,
        each=True,
    )


class Finished(Formed[Each], Chamfered[Each]):
    """The finish of the teeth at their tips and along their length."""

    tip_rounding: float | Each = length(
        "radius on the corners of the tips", 0, 100, default=0.0, each=True
    )
    tip_chamfer: float | Each = length(
        "chamfer on the corners of the tips", 0, 100, default=0.0, each=True
    )
    tip_relief: float | Each = length(
        "depth taken off the flank at the tip, growing as a parabola", 0, 20, default=0.0, each=True
    )
    tip_relief_length: float | Each | None = length(
        "radial height of the tip relief (0.4 modules)",
        high=300,
        default=None,
        each=True,
        needs="tip_relief",
    )
    crowning: float | Each = length(
        "how far each flank falls back at the ends of the face, along the pitch curve",
        0,
        50,
        default=0.0,
        each=True,
    )


class Handed(Made[Each]):
    """The parameters of a helix, besides its angle."""

    hand: str = choice(
        "hand of the helix; in a set, the first part's; on a herringbone, the lower half's",
        ("right", "left"),
        default="right",
        needs="helix_angle",
    )
    herringbone: bool = switch("reverse the helix at mid-face", default=False, needs="helix_angle")


class Twisted(Handed[Each]):
    """The parameter of stepped teeth."""

    slices: int = count(
        "make stepped teeth: this many straight slices, staggered along the helix",
        1,
        24,
        default=1,
        needs="helix_angle",
    )


class Loaded(Made[Each]):
    """The load, for estimates of stress."""

    torque: float | None = number(
        "torque on the gear, or on a set's first part, in N·m", 1e-9, 1e9, default=None
    )
    allowable_stress: float | Each | None = number(
        "allowable bending stress in MPa", 0.01, 1e4, default=None, each=True
    )


def declare_mate_teeth(**options: Any) -> Any:
    help = "teeth of the mate, for radial_flanks; or its pins, for pin teeth (0 for a pin rack)"
    return count(help, 0, MOST_TEETH, **options)


def declare_teeth(**options: Any) -> Any:
    return count("number of teeth", FEWEST_TEETH, MOST_TEETH, **options)


def declare_width(**options: Any) -> Any:
    return length("face width", 0.01, 5000, each=True, **options)


def declare_shift(**options: Any) -> Any:
    help = "profile shift in normal modules; `auto` is the least that avoids undercut"
    return number(help, -3, 3, each=True, words=("auto",), **options)


def declare_helix_angle(**options: Any) -> Any:
    return angle("helix angle at the pitch circle", 0, 80, **options)


def refuse_tiny(name: str, value: float, least: float) -> None:
    """Refuse a size that is not zero, yet too small to be a face of its own."""
    if 0 < value < least:
        raise DesignError(f"{name} {show(value)} is too small to make; give 0 or {show(least)} up")
