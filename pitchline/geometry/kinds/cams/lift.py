"""A follower's lift as a function of the cam's travel, in pieces that are each smooth."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pitchline.geometry.kinds.cams.motion_laws import LAWS, Term
from pitchline.geometry.kinds.cams.program import Drop, Dwell, Fall, Program
from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.geometry.shapes.roots import solve_or_nearest


class Piece(NamedTuple):
    """`function(t, n)` is the lift's nth derivative, at the travel t from `start`."""

    start: float
    duration: float
    function: Callable[[Floats, int], Floats]
    is_dwell: bool = False
    detail: int = 16

    def end(self, which: int, derivative: int) -> float:
        """A derivative at the first (0) or last (1) point."""
        return float(self.function(np.array(which * self.duration), derivative))

    def changed(self, sign: float, rise: float, delay: float = 0.0) -> "Piece":
        """The piece with its lift times `sign` plus `rise`, and later by `delay`."""

        def function(t: Floats, n: int) -> Floats:
            return sign * self.function(t, n) + rise * (n == 0)

        return self._replace(start=self.start + delay, function=function)


class Samples(NamedTuple):
    """The travel, and the lift with its first three derivatives."""

    travel: Floats
    lift: Floats
    velocity: Floats
    acceleration: Floats
    jerk: Floats


@dataclass(frozen=True)
class Lift:
    """One period of lift, whose lowest point is 0. A turning cam's travel is in radians."""

    pieces: tuple[Piece, ...]
    closed: bool = True

    @cached_property
    def period(self) -> float:
        return self.pieces[-1].start + self.pieces[-1].duration

    @cached_property
    def samples(self) -> Samples:
        """Fine enough to find peaks in. Each piece has both its ends."""
        rows = []
        for piece in self.pieces:
            t = piece.duration * steps(1 if piece.is_dwell else 16 * piece.detail)
            rows.append([piece.start + t, *(piece.function(t, n) for n in range(4))])
        return Samples(*np.concatenate(rows, axis=1))

    @cached_property
    def stroke(self) -> float:
        return self.extreme(1)

    def extreme(self, sign: int) -> float:
        """The greatest lift, or with a sign of -1 the least."""
        travel, values = self.samples.travel, sign * self.samples.lift
        n = int(values.argmax())
        if abs(self.samples.velocity[n]) > 1e-9:
            near = travel[max(n - 2, 0)], travel[min(n + 2, len(travel) - 1)]
            # At a corner or an end of the program, the velocity need not pass through zero.
            peak = solve_or_nearest(lambda x: float(self.at(np.array([x]), 1)[0]), *near)
            return sign * float(max(values[n], sign * self.at(np.array([peak]))[0]))
        return sign * float(values[n])

    def at(self, travel: Floats, derivative: int = 0) -> Floats:
        travel = travel % self.period if self.closed else np.clip(travel, 0, self.period)
        which = np.searchsorted([piece.start for piece in self.pieces], travel + 1e-12, "right") - 1
        result = np.empty(travel.shape)
        for n in np.unique(which):
            piece = self.pieces[n]
            result[which == n] = piece.function(travel[which == n] - piece.start, derivative)
        return result

    def joints(self) -> Iterator[tuple[Piece, Piece]]:
        """Each piece with the one after it."""
        return itertools.pairwise(self.pieces + self.pieces[:1] * self.closed)

    @cached_property
    def has_drop(self) -> bool:
        return any(is_drop(*joint) for joint in self.joints())

    @cached_property
    def has_corner(self) -> bool:
        return any(is_corner(*joint) for joint in self.joints())

    def grounded(self) -> "Lift":
        lowest = self.extreme(-1)
        if abs(lowest) < 1e-12:
            return self
        return Lift(tuple(piece.changed(1, -lowest) for piece in self.pieces), self.closed)

    def with_complement(self) -> "Lift":
        """Twice the period: the second half undoes what the first half does."""
        total = self.pieces[0].end(0, 0) + self.pieces[-1].end(1, 0)
        return Lift(
            self.pieces + tuple(piece.changed(-1, total, self.period) for piece in self.pieces)
        )

    def repeated(self, times: int) -> "Lift":
        pieces = (
            p._replace(start=p.start + n * self.period) for n in range(times) for p in self.pieces
        )
        return Lift(tuple(pieces), self.closed)


def is_drop(before: Piece, after: Piece) -> bool:
    return abs(before.end(1, 0) - after.end(0, 0)) > 1e-6


def is_corner(before: Piece, after: Piece) -> bool:
    """Whether the lift or its velocity jumps between two pieces."""
    return is_drop(before, after) or abs(before.end(1, 1) - after.end(0, 1)) > 1e-6


def is_jolt(before: Piece, after: Piece) -> bool:
    """Whether the acceleration jumps between two pieces."""
    return not math.isclose(before.end(1, 2), after.end(0, 2), rel_tol=1e-6, abs_tol=1e-6)


def lift_of(program: Program, unit: float, *, closed: bool) -> Lift:
    """A program's lift from 0, with `unit` of travel for each of the program's own."""
    pieces: list[Piece] = []
    travel = height = 0.0
    for step in program.steps:
        if isinstance(step, Drop):
            height -= step.lift
            continue
        if isinstance(step, Dwell):
            terms = [Term(step.over * unit, (height,))]
        else:
            change = -step.lift if isinstance(step, Fall) else step.lift
            terms = [term.scaled(change, step.over * unit, height) for term in LAWS[step.law]]
            height += change
        for term in terms:
            pieces.append(Piece(travel, term.duration, term.at, isinstance(step, Dwell)))
            travel += term.duration
    return Lift(tuple(pieces), closed)
