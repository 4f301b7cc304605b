"""Elliptic and lobed pairs, and the eccentric circle with its mate."""

import math
from collections.abc import Sequence

import numpy as np

from pitchline.geometry.blanks.features import Features, Seat
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.kinds.noncircular.pitch_curves import Rolling
from pitchline.geometry.kinds.noncircular.rolling_pair import RollingPair
from pitchline.geometry.sets import Several
from pitchline.geometry.shapes.outlines import Outline
from pitchline.parameters.declarations import count, length, number, one_of
from pitchline.parameters.errors import DesignError, Remedy, show

MOST_LOBES = 12
_SHAPES = ("eccentricity", "axis_ratio", "speed_range", "quick_return")


def both_lobes(lobes: Sequence[int]) -> tuple[int, int]:
    if len(lobes) > 2:
        raise DesignError(
            f"lobes takes one value for both gears or one each, not {show(tuple(lobes))}"
        )
    return lobes[0], lobes[-1]


class EllipticPair(RollingPair):
    """Ellipses that turn on their foci, or their lobed kin: r = p / (1 + e cos nθ)."""

    kind = "elliptic"

    eccentricity: float | None = number("eccentricity of the driver", 0, 0.9, default=None)
    axis_ratio: float | None = number(
        "minor axis over major, in place of eccentricity", 0.44, 1, default=None
    )
    speed_range: float | None = number(
        "the follower's greatest speed over its least", 1, 300, default=None
    )
    quick_return: float | None = number(
        "time of the follower's slow half turn over its quick one", 1, 25, default=None
    )
    lobes: Sequence[int] = count(
        "lobes of both gears, or of each", 1, MOST_LOBES, default=(1,), many=True
    )
    focus_hole: float | Several | None = length(
        "diameter of a hole at the free focus, for a link", 0, default=None, each=True
    )

    def _cures(self) -> tuple[Remedy, ...]:
        return (
            Remedy("eccentricity", 0),
            *(Remedy(name, 1) for name in _SHAPES[1:]),
            *super()._cures(),
        )

    def _with(self, eccentricity: float) -> Rolling:
        lobes = both_lobes(self.lobes)
        return Rolling.mate_of(
            lobes, lambda angle: 1 / (1 + eccentricity * np.cos(lobes[0] * angle))
        )

    @property
    def _eccentricity(self) -> float:
        one_of({name: self.inputs[name] for name in _SHAPES}, example="eccentricity 0.3")
        self._refuse_without(
            max(self.lobes) == 1, "lobes 1", "axis_ratio", "quick_return", "focus_hole"
        )
        if self.axis_ratio:
            return math.sqrt(1 - self.axis_ratio**2)
        if self.quick_return:
            # The quick half turn takes 4 atan((1 − e) / (1 + e)) of the driver's turn.
            return math.tan(math.pi / 4 - math.pi / (2 * (1 + self.quick_return)))
        if self.speed_range:
            # The speed ratio is q / (√(q² + c²) + c cos nθ) where q is the ratio of the lobes.
            first, second = both_lobes(self.lobes)
            swing = (self.speed_range - 1) / (2 * math.sqrt(self.speed_range))
            return swing / (math.hypot(1, swing) + first / second)
        return self.eccentricity or 0.0

    def _rolling(self, notes: list[str]) -> Rolling:
        if (eccentricity := self._eccentricity) > 0.4 + 1e-9:
            notes.append(
                "above eccentricity 0.4 the teeth tend to lose contact, "
                f"and this is {eccentricity:.3f}"
            )
        return self._with(eccentricity)

    def _shape_sizes(self, rolling: Rolling) -> Dimensions:
        sizes: Dimensions = {"eccentricity": (eccentricity := self._eccentricity)}
        if max(self.lobes) == 1:
            sizes["semi_major_axis"] = rolling.distance / 2
            sizes["semi_minor_axis"] = rolling.distance / 2 * math.sqrt(1 - eccentricity**2)
            sizes["quick_return"] = (
                math.pi / (2 * math.atan((1 - eccentricity) / (1 + eccentricity))) - 1
            )
        return sizes

    def _holed(self, n: int, seat: Seat, rolling: Rolling) -> Features:
        self._taken.add(("focus_hole", n))
        if not (radius := (self._value_for("focus_hole", n) or 0) / 2):
            return super()._holed(n, seat, rolling)
        apart = rolling.distance * self._eccentricity
        if not 0.025 <= radius <= min(seat.radius, apart - seat.wall) - seat.wall:
            cause = f"focus_hole {show(2 * radius)} does not fit between the teeth and the axis"
            raise DesignError(cause, Remedy("focus_hole", 0, part=n))
        if apart - radius < seat.radius:
            inner = apart - radius
            seat = seat._replace(
                radius=inner,
                name="the focus_hole",
                size="diameter",
                hub_radius=inner - seat.wall / 10,
            )
        return super()._holed(n, seat, rolling).with_hole(Outline.circle(radius, complex(-apart)))


class EccentricPair(RollingPair):
    """A round pinion that turns off its center, and the wheel that runs with it."""

    kind = "eccentric"

    eccentricity: float = number("how far off center the pinion turns, in pitch radii", 0, 0.8)
    lobes: int = count(
        "lobes of the wheel: the pinion's turns for one of its own", 1, MOST_LOBES, default=2
    )

    def _cures(self) -> tuple[Remedy, ...]:
        return Remedy("eccentricity", 0), *super()._cures()

    def _rolling(self, notes: list[str]) -> Rolling:
        off = self.eccentricity
        if off > 0.4 + 1e-9:
            notes.append(
                f"above eccentricity 0.4 the teeth tend to lose contact, and this is {off:g}"
            )
        return Rolling.mate_of(
            (1, self.lobes), lambda t: np.sqrt(1 - (off * np.sin(t)) ** 2) - off * np.cos(t)
        )

    def _shape_sizes(self, rolling: Rolling) -> Dimensions:
        return {"center_offset": self.eccentricity * rolling.perimeter / math.tau}
