"""Tooth flanks on the unit sphere about the apex.

A point is height + i · azimuth: its angle above the pitch cone, and its angle about the axis.
Travel is the angle that the crown gear turns. Flanks are those on the side of negative azimuth.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Points, steps
from pitchline.geometry.shapes.roots import solve_all_or_nearest
from pitchline.geometry.shapes.trimming import Piece
from pitchline.geometry.shapes.undercut import undercut_crossing
from pitchline.geometry.teeth.cycloid import eased

_FILLET_REACH = 0.6
"""How far a drawn fillet runs up the flank and along the root, per unit of its radius. A cutter's
rounding rises 1 − sin α of its radius, 0.66 at 20°, so both take about the same room."""
_NEARLY_HALF = 0.499
"""In pitches from the tooth's middle, the farthest that a drawn fillet starts. Short of a half, it
leaves a root land between two fillets."""
_LEAST_ROOM = 1e-9
"""In radians: keeps a drawn fillet from starting inside its corner where the root has no room."""
_TANGENT_STEP = 1e-6
"""Half the step of the central difference that gives a flank's direction."""
_PAST_CROWN = math.pi / 2 + 1e-9
"""The cone beyond which a gear is internal. The margin keeps rounding from making a crown one."""
_DEEPEST_PATH = -1.0
"""In radians: where the search for an internal flank's start ends, well below its root."""
_MOST_ROLL = 0.9 * math.pi
"""How far a cycloid's rolling cone may turn. At π the curve is level, and then it comes back."""


def on_gear(cone: float, ahead: Floats, up: Floats, aside: Floats, travel: Floats) -> Points:
    """A direction in the frame of the pitch point at `travel`, as a point of the gear."""
    sine, cosine = math.sin(cone), math.cos(cone)
    x, axial = ahead * sine + up * cosine, ahead * cosine - up * sine
    return np.asarray(
        np.arctan2(np.hypot(x, aside), axial) - cone + 1j * (np.arctan2(aside, x) + travel / sine)
    )


class Flank(NamedTuple):
    """The pieces from root to tip, and for each section the travels of contact that they span."""

    pieces: list[Piece]
    start: Floats
    end: Floats
    is_undercut: bool = False


@dataclass(frozen=True, kw_only=True)
class Sphere:
    """`half` is half the tooth's thickness, `radius` its fillet's and `spacing` its pitch."""

    cone: float
    half: float
    spacing: float
    radius: float

    def flank(self, root: Floats, tip: Floats) -> Flank:
        """For sections with these heights of root and tip, each a column."""
        raise NotImplementedError

    def _drawn_fillet(
        self, flank: Callable[[Floats], Points], lowest: float, root: Floats
    ) -> tuple[Piece, Floats]:
        """A parabola within the clearance, tangent to root and flank; and the flank's start."""
        reach = _FILLET_REACH * self.radius
        # The fillet ends no higher than the pitch cone, and no lower than the flank goes.
        start = solve_all_or_nearest(
            lambda p: flank(p).real - root - reach, lowest + 0 * root, 0 * root
        )
        end, step = flank(start), flank(start + _TANGENT_STEP) - flank(start - _TANGENT_STEP)
        corner = end - step * (end.real - root) / step.real
        room = corner.imag + _NEARLY_HALF * self.spacing / math.sin(self.cone)
        wanted = reach / np.sin(self.cone + root)
        first = corner - 1j * wanted * np.tanh(np.maximum(room, _LEAST_ROOM) / wanted)
        return lambda t: first + t * (2 * (corner - first) + t * (end - 2 * corner + first)), start


@dataclass(frozen=True, kw_only=True)
class SphericalInvolute(Sphere):
    """Cut by the involute crown gear, whose tips are rounded."""

    angle: float

    def involute(self, path: Floats) -> Points:
        sine, travel = np.sin(path), path / math.cos(self.angle) - self.half
        return on_gear(
            self.cone,
            np.cos(path),
            sine * math.sin(self.angle),
            -sine * math.cos(self.angle),
            travel,
        )

    @property
    def base_path(self) -> float:
        """Where the line of action touches the base cone; on an internal bevel it is positive."""
        return -math.atan(math.tan(self.cone) * math.sin(self.angle))

    def path_at(self, height: Floats) -> Floats:
        """From cos(δ + h) = cos δ cos p − sin δ sin α sin p."""
        along, across = math.cos(self.cone), math.sin(self.cone) * math.sin(self.angle)
        return np.asarray(
            np.arccos(np.clip(np.cos(self.cone + height) / math.hypot(along, across), -1, 1))
            - math.atan2(across, along)
        )

    def corner(self, root: Floats, radius: float) -> tuple[Floats, Floats]:
        """The path at which the crown's flank ends, and the travel to its rounding's center."""
        center = np.arcsin(np.clip(np.sin(root + radius) / math.sin(self.angle), -1, 1))
        travel = (center - radius) / math.cos(self.angle) - self.half
        return center - radius, travel - np.arctan(np.tan(center) * math.cos(self.angle))

    def _generated(self, root: Floats) -> tuple[Piece, Floats]:
        (path, travel), height = self.corner(root, self.radius), root + self.radius
        widest = np.arcsin(np.minimum(math.cos(self.angle) / np.cos(height), 1))

        def fillet(t: Floats) -> Points:
            # The point of the rounding cuts when its normal, a great circle, meets the pitch point.
            down, sideways = (math.sin(self.radius) * f(widest * t) for f in (np.cos, np.sin))
            ahead = math.cos(self.radius) * np.cos(height) + down * np.sin(height)
            up = math.cos(self.radius) * np.sin(height) - down * np.cos(height)
            swing = np.arctan(np.sin(height) * np.tan(widest * t))
            seen = (ahead + 1j * sideways) * np.exp(-1j * swing)
            return on_gear(self.cone, seen.real, up, seen.imag, travel + swing)

        return fillet, path

    def flank(self, root: Floats, tip: Floats) -> Flank:
        end, cut = self.path_at(tip), False
        if self.cone > _PAST_CROWN:
            fillet, start = self._drawn_fillet(self.involute, _DEEPEST_PATH, root)
        else:
            fillet, start = self._generated(root)
            if cut := bool((start < self.base_path).any()):
                fillet, start = self._trimmed(fillet, start)
        working: Piece = lambda t: self.involute(start + (end - start) * t)  # noqa: E731
        return Flank(
            [fillet, working], start / math.cos(self.angle), end / math.cos(self.angle), cut
        )

    def _trimmed(self, fillet: Piece, start: Floats) -> tuple[Piece, Floats]:
        """The fillet up to where it crosses the involute, in the sections that are undercut."""
        cut, cusp = start < self.base_path, np.full(start.shape, self.base_path)
        crossing = undercut_crossing(fillet, self.involute, cusp, self.path_at)
        share = np.where(cut, crossing.share, 1.0)
        return lambda t: fillet(t * share), np.where(cut, crossing.start, start)


@dataclass(frozen=True, kw_only=True)
class SphericalCycloid(Sphere):
    """Rolled out by a cone of half angle `circle`, outside the pitch cone and inside it."""

    circle: float

    def _roulette(self, travel: Floats) -> Points:
        circle = np.copysign(self.circle, travel)
        turn, sine = travel / np.sin(circle), np.sin(circle)
        sag = sine * (1 - np.cos(turn))
        return on_gear(
            self.cone,
            1 - sine * sag,
            np.cos(circle) * sag,
            -sine * np.sin(turn),
            travel - self.half,
        )

    def flank(self, root: Floats, tip: Floats) -> Flank:
        most = _MOST_ROLL * math.sin(self.circle)
        fillet, start = self._drawn_fillet(self._roulette, -most, root)
        # A small rolling cone may not reach the tip.
        end = solve_all_or_nearest(
            lambda travel: self._roulette(travel).real - tip, 0 * tip, most + 0 * tip
        )
        pieces = [
            fillet,
            lambda t: self._roulette(start * eased(1 - t)),
            lambda t: self._roulette(end * eased(t)),
        ]
        return Flank(pieces, start, end)


def sampled(flank: Flank, count: int = 48) -> Points:
    """Each section's whole flank, as a row of points."""
    return np.concatenate([piece(steps(count)) for piece in flank.pieces], axis=1)
