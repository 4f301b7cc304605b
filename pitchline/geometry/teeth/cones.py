"""The heights and thickness of bevel teeth, by the usual systems."""

import math
from typing import NamedTuple

from pitchline.geometry.blanks.conical import Height


class Depths(NamedTuple):
    """In mm at the heel, for pinion and wheel. `spread` is the pinion's extra thickness."""

    tips: tuple[Height, Height]
    roots: tuple[Height, Height]
    spread: float


class Cones(NamedTuple):
    """Pitch angles in radians, the outer cone distance, the face width and the outer module."""

    angles: tuple[float, float]
    distance: float
    width: float
    module: float

    @classmethod
    def of(cls, teeth: tuple[int, int], shaft_angle: float, width: float, module: float) -> "Cones":
        first = math.atan2(math.sin(shaft_angle), teeth[1] / teeth[0] + math.cos(shaft_angle))
        return cls(
            (first, shaft_angle - first), teeth[0] * module / (2 * math.sin(first)), width, module
        )

    @property
    def mean(self) -> float:
        return self.distance - self.width / 2

    def gleason(self, spiral: bool) -> tuple[float, float, float]:
        """Addendum, dedendum and the pinion's shift, in modules, as KHK's handbook gives them."""
        tangents = [math.tan(min(angle, math.pi / 2)) for angle in self.angles]
        small, large = sorted(tangents)
        addendum, whole, share = (0.85, 1.888, 0.39) if spiral else (1.0, 2.188, 0.46)
        return (
            addendum,
            whole - addendum,
            math.copysign(share * (1 - small / large), tangents[1] - tangents[0]),
        )

    def depths(
        self,
        addendum: float,
        dedendum: float,
        shift: float,
        unit: float,
        at: float,
        parallel: bool,
        angles: tuple[float | None, float | None],
    ) -> Depths:
        """From sizes in multiples of `unit` at the cone distance `at`.

        With `parallel` clearance each tip runs parallel to the mate's root. `angles` may give
        the wheel's addendum and dedendum angles, which the pinion's then follow.
        """
        tips = [unit * (addendum + way * shift) for way in (1, -1)]
        roots = [unit * (way * shift - dedendum) for way in (1, -1)]
        slopes = [math.atan(root / at) for root in roots]
        slopes = [
            slope if given is None else -math.radians(given)
            for slope, given in zip(slopes, angles, strict=True)
        ]
        rises = [-slopes[1 - n] if parallel else math.atan(tips[n] / at) for n in (0, 1)]

        def line(height: float, angle: float) -> Height:
            return Height(height + (self.distance - at) * math.tan(angle), angle)

        return Depths(
            (line(tips[0], rises[0]), line(tips[1], rises[1])),
            (line(roots[0], slopes[0]), line(roots[1], slopes[1])),
            unit * shift * self.distance / at,
        )
