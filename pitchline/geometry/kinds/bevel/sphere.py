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
from pitchline.geometry.shapes.roots import solve_all
from pitchline.geometry.shapes.trimming import Piece
from pitchline.geometry.teeth.cycloid import eased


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
        start = solve_all(
            lambda p: flank(p).real - root - 0.6 * self.radius, lowest + 0 * root, 0 * root
        )
        end, step = flank(start), flank(start + 1e-6) - flank(start - 1e-6)
        corner = end - step * (end.real - root) / step.real
        room = corner.imag + 0.499 * self.spacing / math.sin(self.cone)
        wanted = 0.6 * self.radius / np.sin(self.cone + root)
        first = corner - 1j * wanted * np.tanh(np.maximum(room, 1e-9) / wanted)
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
        if self.cone > math.pi / 2 + 1e-9:
            fillet, start = self._drawn_fillet(self.involute, -1.0, root)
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
        base, whole = self.involute(np.array(self.base_path)).real, np.ones(start.shape)
        lowest = solve_all(lambda t: fillet(t).real - base, 0 * whole, whole)

        def overlap(t: Floats) -> Floats:
            point = fillet(t)
            return np.asarray((point - self.involute(self.path_at(point.real))).imag)

        cut = start < self.base_path
        crossing = np.where(cut, solve_all(overlap, lowest, whole), 1.0)
        return lambda t: fillet(t * crossing), np.where(
            cut, self.path_at(fillet(crossing).real), start
        )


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
        most = 0.9 * math.pi * math.sin(self.circle)
        fillet, start = self._drawn_fillet(self._roulette, -most, root)
        end = solve_all(lambda travel: self._roulette(travel).real - tip, 0 * tip, most + 0 * tip)
        pieces = [
            fillet,
            lambda t: self._roulette(start * eased(1 - t)),
            lambda t: self._roulette(end * eased(t)),
        ]
        return Flank(pieces, start, end)


def sampled(flank: Flank, count: int = 48) -> Points:
    """Each section's whole flank, as a row of points."""
    return np.concatenate([piece(steps(count)) for piece in flank.pieces], axis=1)
