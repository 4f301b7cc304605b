"""Involute teeth as a cutter leaves them. Symbols and formulas follow ISO 21771."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pitchline.geometry.assembly.notes import Caution
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.curves import Curve, Smooth
from pitchline.geometry.shapes.roots import solve_or_nearest
from pitchline.geometry.teeth.flanks import LEAST_TIP_LAND, NO_LAND, Flank
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.geometry.teeth.running import SCANT_CLEARANCE
from pitchline.parameters.errors import DesignError, Remedy, show


def involute(angle: float) -> float:
    """The involute function, inv α = tan α − α, in radians."""
    return math.tan(angle) - angle


def inverse_involute(value: float) -> float:
    """The angle in radians whose involute function is `value`."""
    # Newton's method falls steadily from above, since inv α is convex and at least α³/3.
    angle = min((3 * max(value, 0.0)) ** (1 / 3), 1.55)
    while (excess := involute(angle) - max(value, 0.0)) > 4e-16 * math.tan(angle):
        if (lower := angle - excess / math.tan(angle) ** 2) >= angle:
            break
        angle = lower
    return angle


@dataclass(frozen=True, kw_only=True)
class InvoluteForm(ABC):
    """What the involute teeth of gears, rings and racks share.

    Angles are in radians, `pressure_angle` in the normal plane. `shift`, `addendum`, `dedendum`
    and the cutter's tip radius are in normal modules; other lengths are in mm.

    A place on the flank is named by its `path`: the distance along the line of action from the
    pitch point to where that place makes contact, positive towards the tip.
    """

    module: float
    teeth: int
    pressure_angle: float
    helix_angle: float = 0.0
    shift: float = 0.0
    backlash: float = 0.0
    addendum: float = 1.0
    dedendum: float = 1.25
    wanted_cutter_radius: float = 0.38
    relief: float = 0.0
    relief_length: float = 0.0

    @property
    @abstractmethod
    def pitch(self) -> Pitch: ...

    @property
    @abstractmethod
    def largest_cutter_radius(self) -> float:
        """In mm, the tip radius that makes the cutter fully round; negative if it is pointed."""

    @abstractmethod
    def _fillet(self, thinning: float, inset: float, radius: float) -> tuple[Curve | None, float]:
        """The curve that the cutter's tip leaves, and the path at which the involute starts."""

    @abstractmethod
    def _full_radius(self, thinning: float, inset: float) -> float:
        """The tip radius in mm that makes a fattened cutter fully round."""

    @property
    def transverse_module(self) -> float:
        return self.module / math.cos(self.helix_angle)

    @cached_property
    def transverse_angle(self) -> float:
        """The pressure angle in the transverse plane."""
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @property
    def base_helix_angle(self) -> float:
        return math.asin(math.sin(self.helix_angle) * math.cos(self.pressure_angle))

    @property
    def base_pitch(self) -> float:
        """In the transverse plane."""
        return self.pitch.spacing * math.cos(self.transverse_angle)

    @cached_property
    def base_radius(self) -> float:
        return self.pitch.radius * math.cos(self.transverse_angle)

    @cached_property
    def thickness(self) -> float:
        """The tooth's transverse thickness along the pitch curve."""
        shifted = 2 * self.pitch.side * self.shift * math.tan(self.pressure_angle)
        return self.transverse_module * (math.pi / 2 + shifted) - self.backlash / 2

    @property
    def root(self) -> float:
        return self.module * (self.pitch.side * self.shift - self.dedendum)

    @property
    def nominal_tip(self) -> float:
        return self.module * (self.pitch.side * self.shift + self.addendum)

    @cached_property
    def tip(self) -> float:
        """The tip's height: the nominal one, unless the flanks meet or end below it."""
        tip, lowest = min(self.nominal_tip, self._highest), self.height_at(self.start_path)
        if tip <= lowest or self._excess_land(tip, tip) >= 0:
            return tip
        # A tooth may be too thin all the way down to its fillet.
        return solve_or_nearest(lambda height: self._excess_land(height, height), lowest, tip)

    @property
    def _highest(self) -> float:
        return math.inf

    def _excess_land(self, height: float, tip: float) -> float:
        land = self.thickness_at(height) - 2 * self.relief / self._cosine_at(tip)
        return land - LEAST_TIP_LAND * self.module

    def _cosine_at(self, height: float) -> float:
        return math.cos(self.transverse_angle) / self.pitch.stretch(height)

    @cached_property
    def cutter_tip_radius(self) -> float:
        """The cutter's tip radius in mm: the wanted one, or the largest that fits."""
        wanted, largest = self.wanted_cutter_radius * self.module, self.largest_cutter_radius
        return wanted if wanted < largest - NO_LAND * self.module else largest

    @cached_property
    def _plain_fillet(self) -> tuple[Curve | None, float]:
        return self._fillet(0.0, 0.0, self.cutter_tip_radius)

    @property
    def start_path(self) -> float:
        """Where the fillet ends and the involute starts."""
        return self._plain_fillet[1]

    @property
    def base_path(self) -> float:
        """Where the line of action touches the base circle."""
        return -self.pitch.side * self.pitch.radius * math.sin(self.transverse_angle)

    def path_at(self, height: float) -> float:
        reach = math.sqrt(max(self.pitch.level(height) ** 2 - self.base_radius**2, 0.0))
        return self.base_path + self.pitch.side * reach

    def height_at(self, path: float) -> float:
        radius = math.hypot(path - self.base_path, self.base_radius)
        return self.pitch.side * (radius - self.pitch.radius)

    def thickness_at(self, height: float) -> float:
        """The transverse arc thickness between the two involutes at a height."""
        radius = self.pitch.level(height)
        angle = math.acos(min(self.base_radius / radius, 1.0))
        turned = self.pitch.side * (involute(self.transverse_angle) - involute(angle))
        return radius * (self.thickness / self.pitch.radius + 2 * turned)

    def _points(self, path: Floats, removed: Floats | float) -> Points:
        """The involute's points, with the depth `removed` taken off along its normal."""
        angle, pitch = self.transverse_angle, self.pitch
        contact = path * complex(pitch.side * math.sin(angle), -math.cos(angle))
        lateral = (path + removed) / math.cos(angle) - self.thickness / 2
        if pitch.is_straight:
            return contact + 1j * lateral
        return (pitch.radius + contact) * np.exp(1j * lateral / pitch.radius)

    def _removed(self, thinning: float, inset: float) -> float:
        """The depth, in the transverse plane, that a fattened cutter takes off the involute."""
        return thinning * math.cos(self.transverse_angle) + inset / math.cos(self.base_helix_angle)

    def flank(self, thinning: float = 0.0, inset: float = 0.0) -> Flank:
        if not (thinning or inset):
            fillet, start = self._plain_fillet
        elif self.cutter_tip_radius == self.largest_cutter_radius:
            fillet, start = self._fillet(thinning, inset, self._full_radius(thinning, inset))
        else:
            radius = self.cutter_tip_radius and self.cutter_tip_radius + inset
            fillet, start = self._fillet(thinning, inset, radius)
        end = self.path_at(self.tip - inset)
        if end - start < 0.02 * self.module:
            raise DesignError(
                f"the fillet reaches the tip, so {self.teeth} teeth have no involute flank",
                Remedy("shift", 0.5 * self.pitch.side),
                Remedy("teeth", 2000),
                Remedy("addendum", 1.5, self.addendum),
            )
        eased = self.path_at(self.tip - inset - self.relief_length)
        if self.relief and eased < start:
            raise DesignError(
                f"tip_relief_length {show(self.relief_length)} is longer than the flank",
                Remedy("tip_relief_length", 0, self.relief_length),
            )
        removed = self._removed(thinning, inset)

        def working(t: Floats) -> Points:
            path = start + (end - start) * t
            if not self.relief:
                return self._points(path, removed)
            share = np.maximum(path - eased, 0) / (end - eased)
            return self._points(path, removed + self.relief * share**2)

        return (*([fillet] if fillet else []), self._as_curve(Smooth(working)))

    def _as_curve(self, working: Smooth) -> Curve:
        return working

    @property
    def dimensions(self) -> Dimensions:
        sizes: Dimensions = {"pressure_angle": math.degrees(self.pressure_angle)}
        if self.helix_angle:
            sizes["transverse_module"] = self.transverse_module
            sizes["transverse_pressure_angle"] = math.degrees(self.transverse_angle)
        if not self.pitch.is_straight:
            sizes["shift"] = self.shift
            sizes["base_diameter"] = 2 * self.base_radius
            sizes["form_diameter"] = 2 * self.pitch.level(self.height_at(self.start_path))
        sizes["tooth_thickness"] = self.thickness * math.cos(self.helix_angle)
        return sizes | {"cutter_tip_radius": self.cutter_tip_radius / self.module}

    @property
    def warnings(self) -> tuple[Caution, ...]:
        found, land = [], self.thickness_at(self.tip)
        cut_back = f"so the tips are cut back by {self.nominal_tip - self.tip:.3f}"
        thinned = "backlash, " * (self.backlash > 0.1 * self.module)
        blunter = f"reduce {thinned}{'shift, ' * (self.shift > 0)}addendum or pressure_angle"
        if self.tip == self._highest:
            cause = f"an involute ends at its base circle, {cut_back}"
            found.append(Caution(cause, "raise shift, teeth or pressure_angle"))
        elif self.tip < self.nominal_tip:
            found.append(Caution(f"the flanks meet below the nominal tip, {cut_back}", blunter))
        elif land < 0.2 * self.module:
            found.append(Caution(f"the tips are only {land:.3f} wide and will chip", blunter))
        if self.dedendum < self.addendum + SCANT_CLEARANCE:
            cause = (
                f"dedendum {show(self.dedendum)} leaves no clearance for a mate of addendum "
                f"{show(self.addendum)}"
            )
            found.append(Caution(cause, f"raise dedendum to {show(self.addendum + 0.25)}"))
        return tuple(found)
