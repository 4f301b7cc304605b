"""Ring gears cut by a pinion cutter with rounded tips."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.curves import Curve, Move, Smooth
from pitchline.geometry.shapes.envelope import circle, envelope
from pitchline.geometry.shapes.roots import solve_or_nearest
from pitchline.geometry.teeth.involute import InvoluteForm, inverse_involute, involute
from pitchline.geometry.teeth.pitch import Pitch

# An involute has a cusp on its base circle, so a ring's tips stop this far outside it.
_BASE_MARGIN = 1.0005


class Tips(NamedTuple):
    """A pinion's tips, or the mouths of a ring's spaces: their radius and half their angle."""

    teeth: int
    radius: float
    half_angle: float


def tip_clearance(pinion: Tips, ring: Tips, distance: float) -> float:
    """In mm, how far a pinion's tips miss a ring's as they leave the mesh; negative if they hit.

    Both corners pass through the point where the tip circles cross, and the ring's must be first.
    """
    spread = ring.radius**2 - pinion.radius**2
    on_pinion = (spread - distance**2) / (2 * distance * pinion.radius)
    if on_pinion <= -1:
        return -pinion.radius
    on_ring = min(max((spread + distance**2) / (2 * distance * ring.radius), -1.0), 1.0)
    turned = (math.acos(min(on_pinion, 1.0)) - pinion.half_angle) * pinion.teeth / ring.teeth
    return (turned + ring.half_angle - math.acos(on_ring)) * ring.radius


class PinionCutter(NamedTuple):
    """An involute cutter with a tooth on +X; and how it meshes with a ring."""

    base_radius: float
    base_half_angle: float
    tip_radius: float
    working_angle: float = 0.0
    distance: float = 0.0

    def corner_center(self, radius: float) -> complex:
        """The center of the tip's rounding, on the side towards +Y."""
        reach = self.tip_radius - radius
        angle = math.acos(min(self.base_radius / reach, 1.0))
        return cmath.rect(reach, self.base_half_angle - radius / self.base_radius - involute(angle))

    @property
    def full_radius(self) -> float:
        """The tip radius that makes the tooth fully round; negative if it is pointed."""
        room = self.tip_radius - self.base_radius
        if room <= 0 or self.corner_center(0).imag < 0:
            return -self.tip_radius
        # A wide tooth keeps a land even with the largest rounding that has room.
        return solve_or_nearest(lambda radius: self.corner_center(radius).imag, 0.0, room)


@dataclass(frozen=True, kw_only=True)
class RingForm(InvoluteForm):
    """A ring's tooth. The cutter is unshifted, unless the ring's own shift is negative."""

    cutter_teeth: int

    @cached_property
    def pitch(self) -> Pitch:
        return Pitch(self.teeth * self.transverse_module / 2, math.pi * self.transverse_module, -1)

    @property
    def _highest(self) -> float:
        return self.pitch.radius - _BASE_MARGIN * self.base_radius

    @cached_property
    def _plain_cutter(self) -> PinionCutter:
        own_shift, angle = min(self.shift, 0.0), self.transverse_angle
        slope, difference = 2 * math.tan(self.pressure_angle), self.teeth - self.cutter_teeth
        working = inverse_involute(involute(angle) + slope * (self.shift - own_shift) / difference)
        base_radius = self.base_radius * self.cutter_teeth / self.teeth
        distance = (self.base_radius - base_radius) / math.cos(working)
        thickness = math.pi / 2 + slope * own_shift + self.backlash / 2 / self.transverse_module
        half_angle = thickness / self.cutter_teeth + involute(angle)
        tip_radius = self.pitch.level(self.root) - distance
        return PinionCutter(base_radius, half_angle, tip_radius, working, distance)

    def _cutter(self, thinning: float, inset: float) -> PinionCutter:
        cutter = self._plain_cutter
        fatter = self._removed(thinning, inset) / cutter.base_radius
        return cutter._replace(
            base_half_angle=cutter.base_half_angle + fatter, tip_radius=cutter.tip_radius + inset
        )

    @cached_property
    def largest_cutter_radius(self) -> float:
        return self._full_radius(0.0, 0.0)

    def _full_radius(self, thinning: float, inset: float) -> float:
        return self._cutter(thinning, inset).full_radius

    @property
    def dimensions(self) -> Dimensions:
        return super().dimensions | {"cutter_teeth": self.cutter_teeth}

    def mouths(self, tip: float) -> Tips:
        """The mouths of the spaces, were the tips at this height."""
        radius = self.pitch.level(tip)
        half_angle = math.pi / self.teeth - self.thickness_at(tip) / (2 * radius)
        return Tips(self.teeth, radius, half_angle)

    @property
    def cutter_clears_tips(self) -> bool:
        cutter = self._plain_cutter
        tips = Tips(self.cutter_teeth, cutter.tip_radius, cmath.phase(cutter.corner_center(0)))
        return tip_clearance(tips, self.mouths(self.tip), cutter.distance) >= 0

    def _fillet(self, thinning: float, inset: float, radius: float) -> tuple[Curve | None, float]:
        cutter = self._cutter(thinning, inset)
        center = cutter.corner_center(radius)
        sweep = math.asin(min(cutter.base_radius / abs(center), 1.0))
        rolling_radius = cutter.base_radius / math.cos(cutter.working_angle)
        rolling = circle(rolling_radius + cutter.distance)
        beside_tooth = Move(-math.pi / self.teeth)

        def fillet(t: Floats) -> Points:
            normals = center / abs(center) * np.exp(1j * sweep * t)
            corner = center + radius * normals - rolling_radius
            return beside_tooth(envelope(corner, normals, rolling, -1 / rolling_radius))

        reach = abs(center) * math.cos(sweep) + radius
        reach += cutter.distance * math.sin(cutter.working_angle)
        return Smooth(fillet), self.base_path - reach
