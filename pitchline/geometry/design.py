"""What every kind of design gives to the exporters: parts, dimensions and warnings."""

import importlib
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np

from pitchline.geometry.shapes.arrays import Floats, Matrix
from pitchline.geometry.shapes.bodies import Body
from pitchline.geometry.shapes.curves import Curve
from pitchline.geometry.shapes.outlines import Outline
from pitchline.parameters.declared import Declared

Dimensions: TypeAlias = dict[str, Any]


class Drawing(NamedTuple):
    """A part's flat contours, its reference curves, and what the contours leave out.

    `is_profile` marks a drawing that is not a view along the axis, such as a half section.
    `layers` are flat pieces to cut and stack, each for a file of its own.
    """

    outlines: tuple[Outline, ...]
    references: tuple[Curve, ...] = ()
    caveat: str | None = None
    is_profile: bool = False
    layers: "dict[str, Drawing] | None" = None


@dataclass(frozen=True, eq=False)
class Part:
    """One distinct part, in its own frame. Its shapes are worked out when first asked for.

    `scale` is the module, or a size in mm that plays its role: default tolerances shrink with
    it below 1. `placements` has a matrix for each copy in the assembly.
    """

    scale: float
    make_body: Callable[[], Body]
    make_drawing: Callable[[], Drawing]
    measure: Callable[[], Dimensions]
    placements: tuple[Matrix, ...] = field(default_factory=lambda: (np.eye(4),))

    @cached_property
    def body(self) -> Body:
        return self.make_body()

    @cached_property
    def drawing(self) -> Drawing:
        return self.make_drawing()

    @cached_property
    def dimensions(self) -> Dimensions:
        """The part's figures by name, in millimeters and degrees."""
        return self.measure()

    @property
    def placement(self) -> Matrix:
        """From the part's own frame to the assembly at driver angle 0."""
        return self.placements[0]


class Traced(NamedTuple):
    """A table's rows, to plot on the chart's column of this name, or on a `curve` of their own."""

    name: str
    x: Floats
    y: Floats
    curve: tuple[Floats, Floats] | None = None


class Layout(NamedTuple):
    """A design, worked out."""

    parts: dict[str, Part]
    warnings: tuple[str, ...] = ()
    measure: Callable[[], Dimensions] | None = None
    motion: "Motion | None" = None
    chart: Callable[[], dict[str, Floats]] | None = None
    """Columns over the cycle, named with their units; the first is what the others are over."""
    traced: Traced | None = None


Poses: TypeAlias = dict[str, tuple[Matrix, ...]]
Span: TypeAlias = tuple[float, float]
FREE: Span = (0.0, math.inf)


class Engagement(NamedTuple):
    """Two pieces that must stay in contact, each named by its part and the number of its copy.

    `driven` turns about its own Z axis, and its play is measured at `radius`; with an infinite
    radius it slides along its own X axis. In the right place it is free to move by `play` / 2
    each way. A radius that varies is a function of the driver angle, with a value for each way.
    The contact repeats `repeats` times in the motion's cycle.

    Pieces that are not always in two-sided mesh give `gaps` instead: for a driver angle, the
    least and greatest free travel in mm ahead of the driven piece, and behind it. `sharp` says
    that they may touch at a corner, and `pin` is the radius of a small pin that they touch on.
    """

    driver: tuple[str, int]
    driven: tuple[str, int]
    radius: float | Callable[[float], tuple[float, float]]
    play: float
    repeats: int
    steps: int = 32
    gaps: Callable[[float], tuple[Span, Span]] | None = None
    sharp: bool = False
    pin: float = math.inf


class Belt(NamedTuple):
    """A belt of pitch `length` round a set's two parts, in the plane at height `z`.

    It wedges into each part until it has its width in `widths`,
    and its pitch line lies `rise` beyond that. `wedge` is
    how many times deeper it sinks than the faces under it give way.
    """

    z: float
    length: float
    crossed: bool = False
    widths: tuple[float, float] = (0.0, 0.0)
    rise: float = 0.0
    wedge: float = 1.0


class Motion(NamedTuple):
    """How a set moves. Driver angles are in radians, and the cycle runs from `start`.

    `gauges` are shapes that the check needs but that are not made, such as a cam's follower.
    `poses` places them along with the parts.
    """

    poses: Callable[[float], Poses]
    engagements: tuple[Engagement, ...]
    cycle: float = math.tau
    start: float = 0.0
    gauges: dict[str, Part] | None = None
    belts: tuple[Belt, ...] = ()


def placed(parts: dict[str, Part], motion: Motion) -> dict[str, Part]:
    """The parts, with the placements that the motion gives them at driver angle 0."""
    poses = motion.poses(0.0)
    return {name: replace(part, placements=poses[name]) for name, part in parts.items()}


class Design(Declared):
    """A frozen, validated design: one part, or a set of parts that run together."""

    kind: ClassVar[str]

    def _lay_out(self) -> Layout:
        """Work the design out, or raise a DesignError."""
        raise NotImplementedError

    def _validate(self) -> None:
        _ = self._layout

    @cached_property
    def _layout(self) -> Layout:
        return self._lay_out()

    @property
    def parts(self) -> dict[str, Part]:
        """The distinct parts by name, the driver first."""
        return dict(self._layout.parts)

    @property
    def dimensions(self) -> Dimensions:
        """Figures of the whole, in millimeters and degrees; for a lone part, the part's own."""
        if self._layout.measure:
            return self._layout.measure()
        return dict(next(iter(self.parts.values())).dimensions)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What may disappoint, and what to change."""
        return self._layout.warnings

    @property
    def supplied(self) -> dict[str, Any]:
        """The values that `process` filled in."""
        return dict(self._supplied)

    @property
    def mechanism(self) -> Motion | None:
        """What the check rolls; None for a part that runs with nothing."""
        return self._layout.motion

    @property
    def chart(self) -> dict[str, Floats]:
        """Figures over the cycle, such as a cam's lift, as named columns. It may be empty."""
        return self._layout.chart() if self._layout.chart else {}

    @property
    def traced(self) -> Traced | None:
        """The rows of the table that the design follows, for its plot."""
        return self._layout.traced

    @property
    def has_chart(self) -> bool:
        return self._layout.chart is not None

    @property
    def is_assembly(self) -> bool:
        """Whether there is more than one piece."""
        return sum(len(part.placements) for part in self.parts.values()) > 1

    def _repr_html_(self) -> str:
        """A picture with the dimensions, for Jupyter."""
        # Looked up by name: geometry imports no exporter until a notebook asks.
        return str(importlib.import_module("pitchline.exporters.markup").notebook(self))

    def placements(self, angle: float = 0.0) -> Poses:
        """For each part, a 4×4 matrix per copy, with the driver turned by `angle` in degrees."""
        if self.mechanism is None:
            return {name: part.placements for name, part in self.parts.items()}
        poses = self.mechanism.poses(math.radians(angle))
        return {name: poses[name] for name in self.parts}
