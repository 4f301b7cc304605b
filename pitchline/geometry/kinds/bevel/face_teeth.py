"""The teeth that a pinion cutter leaves on the face of a wheel."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points, steps
from pitchline.geometry.shapes.roots import solve_all_or_nearest, solve_or_nearest
from pitchline.geometry.shapes.trimming import Piece
from pitchline.geometry.teeth.involute import InvoluteForm, involute
from pitchline.geometry.teeth.pinion_cut import PinionCutter

_TIP_LAND = 0.1


@dataclass(frozen=True)
class FaceTeeth:
    """A point is height + i · azimuth on a cylinder about the wheel's axis.

    Heights count from the pinion's axis, so they are negative. `ratio` is pinion over wheel.
    """

    pinion: InvoluteForm
    ratio: float

    @cached_property
    def cutter(self) -> PinionCutter:
        """The pinion, fattened by its backlash and lengthened by the clearance."""
        form = self.pinion
        half = (form.thickness + form.backlash) / (2 * form.pitch.radius) + involute(
            form.transverse_angle
        )
        return PinionCutter(
            form.base_radius, half, form.pitch.radius + (form.shift + form.dedendum) * form.module
        )

    @cached_property
    def rounding(self) -> float:
        clearance = self.cutter.tip_radius - self.pinion.pitch.level(self.pinion.tip)
        return min(self.pinion.cutter_tip_radius, clearance, 0.9 * self.cutter.full_radius)

    @property
    def tip(self) -> float:
        return (
            self.pinion.addendum - self.pinion.shift
        ) * self.pinion.module - self.pinion.pitch.radius

    @cached_property
    def _longest(self) -> float:
        """How far the cutter's involute is unrolled where its rounding starts."""
        center = abs(self.cutter.corner_center(self.rounding))
        return math.sqrt(center**2 - self.cutter.base_radius**2) + self.rounding

    @property
    def _shortest(self) -> float:
        return self.pinion.start_path - self.pinion.base_path + 0.02 * self.pinion.module

    def _cut(self, points: Points, normals: Points, radius: Floats) -> Points:
        """In each plane across its axis the pinion rolls, on a radius that grows outwards."""
        aside, along = (points * normals.conj()).imag, radius + 0 * points.real
        for _ in range(80):
            rolling = np.maximum((along * self.ratio) ** 2 - aside**2, 0)
            turn = np.angle(normals * (np.sqrt(rolling) + 1j * aside))
            seen = points * np.exp(-1j * turn)
            before, along = along, np.sqrt(np.maximum(radius**2 - seen.imag**2, 0))
            if abs(along - before).max() < 1e-14 * radius.max():
                break
        azimuth = np.arctan2(seen.imag, along) + self.ratio * (turn - math.pi / self.pinion.teeth)
        return np.asarray(-seen.real + 1j * azimuth)

    def _involute(self, roll: Floats, radius: Floats) -> Points:
        base = self.cutter.base_radius
        tangent = np.exp(1j * (self.cutter.base_half_angle - roll / base))
        return self._cut(tangent * (base + 1j * roll), 1j * tangent, radius)

    def _roll_at_tip(self, radius: Floats) -> Floats:
        # Near the axis the pinion's involute ends before it has cut the full tip.
        return solve_all_or_nearest(
            lambda roll: self._involute(roll, radius).real - self.tip,
            self._shortest + 0 * radius,
            self._longest + 0 * radius,
        )

    def flank(self, radius: Floats, *, full: bool) -> list[Piece]:
        """Up to the full tip; or, nearer the axis, as far as the pinion's own involute reaches."""
        center = self.cutter.corner_center(self.rounding)
        sweep, end = (
            math.asin(self.cutter.base_radius / abs(center)),
            self._roll_at_tip(radius) if full else self._shortest,
        )

        def fillet(t: Floats) -> Points:
            normals = np.exp(1j * (cmath.phase(center) + sweep * t))
            return self._cut(center + self.rounding * normals, normals, radius)

        return [fillet, lambda t: self._involute(self._longest + (end - self._longest) * t, radius)]

    @cached_property
    def _base(self) -> float:
        return self.cutter.base_radius / self.ratio

    @cached_property
    def full_from(self) -> float:
        """The radius inside which full tips would dig into the pinion's fillets."""

        def spare(radius: float) -> float:
            return float(self._involute(np.array(self._shortest), np.array(radius)).real) - self.tip

        # The tips may still not be full at the end of the search.
        return (
            solve_or_nearest(spare, self.inner, 2 * self._base)
            if spare(self.inner) < 0
            else self.inner
        )

    @cached_property
    def inner(self) -> float:
        """The least radius at which the flank still rises all the way, free of undercut."""
        radii = self._base * (1 + 0.5 * steps(120)[1:, None] ** 1.5)
        rolls = self._shortest + (self._longest - self._shortest) * steps(24)
        points = self._involute(rolls, radii)
        # Undercut sets in where the cut point stops. A margin keeps clear of that cusp.
        speeds = np.diff(points.real) / -np.diff(rolls)
        turning = np.diff(points.imag) * radii / -np.diff(rolls)
        sound = (speeds > 0.12).all(axis=1) & (turning > 0).all(axis=1)
        return float(
            radii[
                min(len(sound) - np.argmin(sound[::-1]), len(sound) - 1) if not sound.all() else 0,
                0,
            ]
        )

    @cached_property
    def outer(self) -> float:
        """The radius at which the tips are nearly pointed."""

        def spare(radius: float) -> float:
            at = np.array([radius])
            return (
                float(-2 * radius * self._involute(self._roll_at_tip(at), at).imag[0])
                - _TIP_LAND * self.pinion.module
            )

        # The tips may be pointed all the way, or nowhere.
        return solve_or_nearest(spare, self.inner, 2 * self._base)

    def contact_ratio(self, inner: float, outer: float) -> float:
        """In pitches, how far the pinion turns while one tooth touches anywhere on the face."""
        radii = np.linspace(inner, outer, 33)
        angles = np.arccos(np.minimum(self._base / radii, 1))
        last = self.pinion.path_at(self.pinion.tip) - self.pinion.base_path
        turns = (
            np.array([self._roll_at_tip(radii), last + 0 * radii]) / self.cutter.base_radius
            - angles
        )
        # Short teeth touch only near the pitch radius.
        if not (turns := turns[:, turns[0] < turns[1]]).size:
            return 0.0
        return float(turns[1].max() - turns[0].min()) * self.pinion.teeth / math.tau
