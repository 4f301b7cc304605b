"""The ways in which two pieces of an assembly work on each other."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

Piece: TypeAlias = tuple[str, int]
"""A part's name, and the number of one of its copies."""
Span: TypeAlias = tuple[float, float]
FREE: Span = (0.0, math.inf)
Gaps: TypeAlias = Callable[[float], tuple[Span, Span]]
"""For a driver angle, the least and greatest free travel in mm: ahead of a piece, and behind."""


class Contact:
    """Anything that ties pieces together."""

    def within(self, prefix: str, speed: float, phase: float) -> Self:
        """As a contact of an assembly that holds its own, which it turns at this speed."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Touch(Contact):
    """`driven` turns about its own Z axis, and its free travel is measured at `radius`.

    With an infinite radius it slides along its own X axis. A radius that varies is a function of
    the driver angle, with a value for each way. The contact `repeats` so many times in the
    assembly's cycle, and has to be looked at in so many `steps`.
    """

    driver: Piece
    driven: Piece
    radius: float | Callable[[float], tuple[float, float]]
    repeats: int
    steps: int

    def within(self, prefix: str, speed: float, phase: float) -> Self:
        radius = self.radius
        return replace(
            self,
            driver=(prefix + self.driver[0], self.driver[1]),
            driven=(prefix + self.driven[0], self.driven[1]),
            radius=(lambda angle: radius(phase + speed * angle)) if callable(radius) else radius,
        )


@dataclass(frozen=True, eq=False)
class Mesh(Touch):
    """Teeth in two-sided mesh. In its place, the driven piece is free by `play` / 2 each way."""

    play: float


@dataclass(frozen=True, eq=False)
class PinMesh(Mesh):
    """Teeth in mesh with round pins."""

    pin_radius: float


@dataclass(frozen=True, eq=False)
class Guide(Touch):
    """A contact whose free travel changes over the cycle, within its `gaps`."""

    gaps: Gaps

    def within(self, prefix: str, speed: float, phase: float) -> Self:
        moved = super().within(prefix, speed, phase)
        return replace(moved, gaps=lambda angle: self.gaps(phase + speed * angle))


class Following(Guide):
    """A follower on its cam."""


class Pawl(Guide):
    """A pawl that rides over teeth or holds them, corner on edge."""


@dataclass(frozen=True, eq=False)
class Lock(Guide):
    """A wheel that is moved on by steps, and held within its `play` between them."""

    play: float


@dataclass(frozen=True, eq=False)
class PinLock(Lock):
    """A locked wheel that a pin moves on, in a slot."""

    pin_radius: float


class ToothLock(Lock):
    """A locked wheel that teeth move on, from the first one's blow to the last one's corner."""
