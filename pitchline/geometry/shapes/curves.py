"""Exact plane curves: lines, true arcs and smooth functions. Each runs from t = 0 to t = 1."""

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Matrix, Points, cross, steps

Place = TypeVar("Place", complex, Points)
_STENCIL = 1e-5


class Move(NamedTuple):
    """A rigid motion of the plane: a turn about the origin in radians, then a shift."""

    turn: float = 0.0
    shift: complex = 0j

    def __call__(self, point: Place) -> Place:
        return point * cmath.exp(1j * self.turn) + self.shift

    def times(self, count: int) -> "Move":
        """This motion repeated, for a pure turn or a pure shift."""
        return Move(self.turn * count, self.shift * count)

    def copies(self, points: Points, count: int) -> Points:
        """`count` copies along a new first axis, each one step on from the one before."""
        n = np.arange(count).reshape(-1, *[1] * points.ndim)
        return np.asarray(points * np.exp(1j * self.turn * n) + self.shift * n)

    def matrix(self, z: float = 0.0) -> Matrix:
        """The same motion in space, with a rise of `z`."""
        c, s = math.cos(self.turn), math.sin(self.turn)
        x, y = self.shift.real, self.shift.imag
        return np.array([[c, -s, 0, x], [s, c, 0, y], [0, 0, 1, z], [0, 0, 0, 1.0]])


class Curve(ABC):
    """A piece of an outline. The material lies on its left."""

    @abstractmethod
    def at(self, t: Floats) -> Points:
        """The points at the given parameters."""

    @abstractmethod
    def tangent(self, t: Floats) -> Points:
        """The unit directions of travel."""

    @abstractmethod
    def part(self, first: float, last: float) -> "Curve":
        """The stretch between two parameters, which may run backwards."""

    @abstractmethod
    def moved(self, move: Move) -> "Curve":
        """The curve after a rigid motion."""

    @abstractmethod
    def mirrored(self) -> "Curve":
        """The mirror image in the X axis, with the same parameters."""

    @abstractmethod
    def offset(self, distance: float) -> "Curve":
        """The parallel curve, `distance` to the right, with the same parameters."""

    @abstractmethod
    def divide(self, tolerance: float) -> Floats:
        """Parameters, from 0 to 1, whose chords stay within `tolerance` of the curve."""

    @property
    def detail(self) -> int:
        """A number of equal intervals fine enough to notice every bend."""
        return 16

    def point(self, t: float) -> complex:
        return complex(self.at(np.array([t]))[0])

    def direction(self, t: float) -> complex:
        return complex(self.tangent(np.array([t]))[0])

    def reversed(self) -> "Curve":
        return self.part(1.0, 0.0)

    @cached_property
    def ends(self) -> tuple[complex, complex]:
        first, last = self.at(steps(1))
        return complex(first), complex(last)


@dataclass(frozen=True)
class Line(Curve):
    start: complex
    end: complex

    def at(self, t: Floats) -> Points:
        return self.start + t * complex(self.end - self.start)

    def tangent(self, t: Floats) -> Points:
        return np.full(t.shape, complex(self.end - self.start) / abs(self.end - self.start))

    def part(self, first: float, last: float) -> "Line":
        return Line(self.point(first), self.point(last))

    def moved(self, move: Move) -> "Line":
        return Line(move(self.start), move(self.end))

    def mirrored(self) -> "Line":
        return Line(self.start.conjugate(), self.end.conjugate())

    def offset(self, distance: float) -> "Line":
        return self.moved(Move(shift=-1j * distance * self.direction(0)))

    def divide(self, tolerance: float) -> Floats:
        return steps(1)


@dataclass(frozen=True)
class Arc(Curve):
    """An arc from `angle` through `sweep`, in radians; a positive sweep is counter-clockwise."""

    center: complex
    radius: float
    angle: float = 0.0
    sweep: float = math.tau

    @classmethod
    def between(cls, center: complex, start: complex, end: complex, way: int = 0) -> "Arc":
        """The arc from `start` to `end`: the short one, or the one whose sweep has `way`'s sign."""
        sweep = cmath.phase((end - center) / (start - center))
        if sweep * way < 0:
            sweep += math.tau * way
        return cls(center, abs(start - center), cmath.phase(start - center), sweep)

    def at(self, t: Floats) -> Points:
        return self.center + self.radius * np.exp(1j * (self.angle + self.sweep * t))

    def tangent(self, t: Floats) -> Points:
        return math.copysign(1, self.sweep) * 1j * np.exp(1j * (self.angle + self.sweep * t))

    def part(self, first: float, last: float) -> "Arc":
        angle, sweep = self.angle + first * self.sweep, (last - first) * self.sweep
        return Arc(self.center, self.radius, angle, sweep)

    def moved(self, move: Move) -> "Arc":
        return Arc(move(self.center), self.radius, self.angle + move.turn, self.sweep)

    def mirrored(self) -> "Arc":
        return Arc(self.center.conjugate(), self.radius, -self.angle, -self.sweep)

    def offset(self, distance: float) -> "Arc":
        radius = self.radius + math.copysign(1, self.sweep) * distance
        return Arc(self.center, abs(radius), self.angle + math.pi * (radius < 0), self.sweep)

    def divide(self, tolerance: float) -> Floats:
        longest = 2 * math.acos(max(1 - tolerance / max(self.radius, tolerance), 0.0))
        return steps(max(math.ceil(abs(self.sweep) / min(longest, math.pi / 4)), 1))


@dataclass(frozen=True)
class Smooth(Curve):
    """Any smooth function from parameters to points, with its unit tangents if they are known."""

    function: Callable[[Floats], Points]
    intervals: int = 16
    heading: Callable[[Floats], Points] | None = None

    @property
    def detail(self) -> int:
        return self.intervals

    def at(self, t: Floats) -> Points:
        return self.function(t)

    def tangent(self, t: Floats) -> Points:
        if self.heading:
            return self.heading(t)
        middle = np.clip(t, _STENCIL, 1 - _STENCIL)
        before, here, after = (self.at(middle + n * _STENCIL) for n in (-1, 0, 1))
        chord = (after - before) / 2
        correction = (after - 2 * here + before) * (t - middle) / _STENCIL
        # An involute comes to rest on its base circle: only the chord has a direction there.
        velocity = chord + np.where(abs(correction) < abs(chord) / 2, correction, 0)
        return velocity / np.maximum(abs(velocity), 1e-300)

    def _derived(
        self, function: Callable[[Floats], Points], heading: Callable[[Floats], Points]
    ) -> "Smooth":
        return Smooth(function, self.intervals, heading if self.heading else None)

    def part(self, first: float, last: float) -> "Smooth":
        way, span = math.copysign(1, last - first), last - first
        return self._derived(
            lambda t: self.function(first + span * t),
            lambda t: way * self.tangent(first + span * t),
        )

    def moved(self, move: Move) -> "Smooth":
        return self._derived(
            lambda t: move(self.function(t)), lambda t: Move(move.turn)(self.tangent(t))
        )

    def mirrored(self) -> "Smooth":
        return self._derived(lambda t: self.function(t).conj(), lambda t: self.tangent(t).conj())

    def offset(self, distance: float) -> "Smooth":
        return self._derived(lambda t: self.at(t) - 1j * distance * self.tangent(t), self.tangent)

    def divide(self, tolerance: float) -> Floats:
        t = steps(2 * self.intervals)
        t = respace(t, np.sqrt(self._sag(t) / (0.9 * tolerance)))
        while (sag := self._sag(t)).max() > tolerance:
            t = respace(t, np.sqrt(np.maximum(sag / (0.9 * tolerance), 1)))
        return t

    def _sag(self, t: Floats) -> Floats:
        """How far the curve strays from each chord, judged at its quarter points."""
        points = self.at(subdivide(t, 4))
        chord = points[4::4] - points[:-1:4]
        aside = cross(chord[:, None], points[:-1].reshape(-1, 4) - points[:-1:4, None])
        return np.asarray(abs(aside).max(axis=1) / np.maximum(abs(chord), 1e-300))


def subdivide(t: Floats, parts: int) -> Floats:
    """Parameters with each interval cut into equal parts."""
    return np.interp(np.arange(parts * (len(t) - 1) + 1) / parts, np.arange(len(t)), t)


def respace(t: Floats, shares: Floats) -> Floats:
    """New parameters that give each old interval its share of the new ones."""
    total = np.concatenate(([0.0], np.cumsum(shares + 1e-9)))
    result = np.interp(steps(max(math.ceil(total[-1] - 1e-4), 1)) * total[-1], total, t)
    result[-1] = t[-1]
    return np.asarray(result)
