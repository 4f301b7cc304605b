"""External gears cut by a rack with rounded tips, and the rack that matches them."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from pitchline.geometry.assembly.notes import Caution
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Smooth
from pitchline.geometry.shapes.envelope import circle, envelope
from pitchline.geometry.shapes.undercut import undercut_crossing
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.geometry.teeth.running import UNDERCUT


@dataclass(frozen=True, kw_only=True)
class _RackCutForm(InvoluteForm):
    @cached_property
    def largest_cutter_radius(self) -> float:
        return self._full_radius(0.0, 0.0)

    def _sharp_corner(self, thinning: float, inset: float) -> complex:
        """The cutter's corner before rounding, in the normal section."""
        half = (self.thickness / 2 - thinning) * math.cos(self.helix_angle)
        height = self.root - inset
        angle = self.pressure_angle
        return complex(height, height * math.tan(angle) + inset / math.cos(angle) - half)

    @property
    def _setback(self) -> float:
        """How far along its tip a cutter is rounded, per unit of radius."""
        return (1 - math.sin(self.pressure_angle)) / math.cos(self.pressure_angle)

    def _full_radius(self, thinning: float, inset: float) -> float:
        return (
            math.pi * self.module / 2 + self._sharp_corner(thinning, inset).imag
        ) / self._setback

    def _rounding(self, thinning: float, inset: float, radius: float) -> Arc:
        """The cutter's rounded corner in the normal section, from its tip to its flank."""
        center = self._sharp_corner(thinning, inset) + radius * complex(1, -self._setback)
        return Arc(center, radius, math.pi, self.pressure_angle - math.pi / 2)

    def _transverse(self, rounding: Arc, t: Floats) -> tuple[Points, Points]:
        """Its points and normals in the transverse section, where a helix makes it an ellipse."""
        normals = np.exp(1j * (rounding.angle + rounding.sweep * t))
        points, squeeze = rounding.center + rounding.radius * normals, math.cos(self.helix_angle)
        return points.real + 1j * points.imag / squeeze, normals.real + 1j * normals.imag * squeeze

    def corner(self, t: Floats, inset: float = 0.0) -> tuple[Points, Points]:
        """Points and normals of the cutter's corner, for the side of a tooth towards -Y."""
        radius = self.cutter_tip_radius and self.cutter_tip_radius + inset
        return self._transverse(self._rounding(0.0, inset, radius), t)

    def _flank_end(self, rounding: Arc) -> float:
        """The path at which the cutter's straight flank ends."""
        height = rounding.center.real - rounding.radius * math.sin(self.pressure_angle)
        return height / math.sin(self.transverse_angle)


@dataclass(frozen=True, kw_only=True)
class GearForm(_RackCutForm):
    """An external gear's tooth: involute flank, trochoid fillet and true undercut."""

    @cached_property
    def pitch(self) -> Pitch:
        return Pitch(self.teeth * self.transverse_module / 2, math.pi * self.transverse_module)

    @cached_property
    def least_shift(self) -> float:
        """The shift below which the cutter undercuts the involute."""
        spare = self._flank_end(self._rounding(0.0, 0.0, self.cutter_tip_radius)) - self.base_path
        return self.shift - spare * math.sin(self.transverse_angle) / self.module

    @property
    def is_undercut(self) -> bool:
        return self.shift < self.least_shift - 1e-9

    @property
    def dimensions(self) -> Dimensions:
        return super().dimensions | {"undercut_shift": self.least_shift}

    @property
    def warnings(self) -> tuple[Caution, ...]:
        undercut = Caution(
            f"the cutter undercuts these {self.teeth} teeth, which weakens them and shortens their "
            "contact",
            f"shift {math.ceil(self.least_shift * 1000) / 1000:g} avoids it",
            topic=UNDERCUT,
        )
        return (undercut,) * self.is_undercut + super().warnings

    def _fillet(self, thinning: float, inset: float, radius: float) -> tuple[Curve | None, float]:
        rounding, rolling = self._rounding(thinning, inset, radius), circle(self.pitch.radius)
        fillet = Smooth(lambda t: envelope(*self._transverse(rounding, t), rolling))
        path = self._flank_end(rounding)
        if not self.cutter_tip_radius and abs(self.root) < 1e-6 * self.module:
            # A sharp corner on the pitch line leaves a sharp corner.
            return None, path
        if path >= self.base_path:
            return fillet, path
        # The rack's straight flank passes the interference point here, so the fillet cuts the
        # involute. The crossing lies between the base circle and the fillet's end.
        removed = self._removed(thinning, inset)

        point_at = cache(fillet.point)

        def path_to(radius: float) -> float:
            return self.path_at(radius - self.pitch.radius)

        # Azimuths count from the involute, which makes it a straight line in the chart. Where the
        # undercut is slight the two curves nearly touch, and the crossing rests on the last digit.
        def charted(t: Floats) -> Points:
            point = point_at(float(t))
            level = self._points(np.array(path_to(abs(point))), removed)
            return np.array(complex(abs(point), np.angle(point / level)))

        share, start = undercut_crossing(
            charted,
            lambda path: np.array(complex(math.hypot(path - self.base_path, self.base_radius))),
            np.array(self.base_path),
            lambda radius: np.array(path_to(float(radius))),
            height=lambda t: np.array(abs(point_at(float(t)))),
        )
        return fillet.part(0, float(share)), float(start)


@dataclass(frozen=True, kw_only=True)
class RackForm(_RackCutForm):
    """A rack's tooth: its space is the cutter's own shape."""

    @cached_property
    def pitch(self) -> Pitch:
        return Pitch(math.inf, math.pi * self.transverse_module)

    def path_at(self, height: float) -> float:
        return height / math.sin(self.transverse_angle)

    def height_at(self, path: float) -> float:
        return path * math.sin(self.transverse_angle)

    def thickness_at(self, height: float) -> float:
        return self.thickness - 2 * height * math.tan(self.transverse_angle)

    def _fillet(self, thinning: float, inset: float, radius: float) -> tuple[Curve | None, float]:
        rounding = self._rounding(thinning, inset, radius)
        ellipse = Smooth(lambda t: self._transverse(rounding, t)[0])
        fillet = ellipse if self.helix_angle else rounding
        return (fillet if self.cutter_tip_radius else None), self._flank_end(rounding)

    def _as_curve(self, working: Smooth) -> Curve:
        return working if self.relief else Line(*working.ends)
