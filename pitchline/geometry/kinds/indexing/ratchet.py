"""Ratchet wheels and their pawls."""

import cmath
import math
from collections.abc import Callable
from functools import cached_property
from typing import Never

import numpy as np

from pitchline.geometry.blanks.bolts import outer_rim
from pitchline.geometry.blanks.features import RoundBody, fit_features
from pitchline.geometry.blanks.processes import allowance_of
from pitchline.geometry.assembly.contacts import FREE
from pitchline.geometry.design import Design
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.assembly.contacts import Span
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.cylindrical.spur import root_seat
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.bodies import extrude, prism
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Move
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.toothing import section
from pitchline.parameters.declarations import count, length, switch
from pitchline.parameters.errors import DesignError, Remedy, show

_LEAST_DRAW = math.radians(12)
_SHAFT_FEATURES = ("bore", "hub_diameter", "spokes", "lightening_holes")


class Ratchet(Design, RoundBody[Never]):
    """A ratchet wheel that is free counter-clockwise, and pawls that load draws into its teeth."""

    kind = "ratchet"

    teeth: int = count("number of teeth", 6, 500)
    diameter: float = length(
        "over the tips of the teeth; on an internal wheel, between them", 2, 20_000
    )
    width: float = length("thickness of wheel and pawls", 0.01, 5000)
    tooth_depth: float | None = length("depth of the teeth (a third of their pitch)", default=None)
    reversible: bool = switch(
        "square teeth, which a pawl turned over holds the other way", default=False
    )
    internal: bool = switch("teeth on the inside of a ring, with the pawls within", default=False)
    outer_diameter: float | None = length("of an internal wheel", default=None, needs="internal")
    pawls: int = count("pawls, staggered to divide each step", 1, 12, default=1)
    pawl_length: float | None = length(
        "from a pawl's pivot to the tooth that it holds (2.5 pitches)", default=None
    )
    pivot_diameter: float | None = length("the hole in each pawl (0.4 pitches)", 0.05, default=None)

    @property
    def _side(self) -> int:
        return -1 if self.internal else 1

    @property
    def _pitch(self) -> float:
        return math.pi * self.diameter / self.teeth

    @property
    def _depth(self) -> float:
        return self.tooth_depth or self._pitch / 3

    def _at(self, pitches: float, height: float) -> complex:
        """A point by pitches round from +X, and by tooth depths over the root."""
        return cmath.rect(
            self.diameter / 2 + self._side * (height - 1) * self._depth,
            math.tau * pitches / self.teeth,
        )

    @cached_property
    def _tooth(self) -> list[Curve]:
        """Counter-clockwise, up to the top of the radial face on +X that the first pawl holds."""
        top = -0.62 if self.reversible else -0.88
        curves: list[Curve] = [Arc.between(0j, self._at(-1, 1), self._at(top, 1))]
        if self.reversible:
            curves += [
                Line(self._at(top, 1), self._at(top, 0)),
                Arc.between(0j, self._at(top, 0), self._at(0, 0)),
            ]
        else:
            curves.append(Line(self._at(top, 1), self._at(0, 0)))
        return [*curves, Line(self._at(0, 0), self._at(0, 1))]

    def _pawl(self, hole: float) -> tuple[list[Curve], complex, float]:
        """The seated pawl's edge and pivot, and the angle by which the load misses the pivot."""
        boss, radius = hole + max(0.6 * hole, self._depth / 3), self.diameter / 2
        reach = self.pawl_length or min(
            max(2.5 * self._pitch, 3 * boss), radius * (0.9 if self.internal else 1.6)
        )
        rise = (boss + 1.1 * self._depth) / reach + self.internal * reach / (2 * radius)
        if rise > 0.9 or reach < max(self._pitch, 2 * boss):
            raise DesignError(
                f"a pawl of pawl_length {show(reach)} cannot stand clear of the teeth",
                Remedy("pawl_length", radius * (0.7 if self.internal else 1), reach),
                Remedy("pivot_diameter", 0),
                Remedy("tooth_depth", 0, self._depth),
                Remedy("teeth", 500),
            )
        draw = max(math.asin(rise), _LEAST_DRAW)
        pivot = self._at(0, 0.5) + reach * complex(self._side * math.sin(draw), -math.cos(draw))
        nose, brow, knee = self._at(0, 0), self._at(0, 1.8), self._at(-0.45, 1.25)

        def tangent(point: complex, way: int) -> complex:
            ray = point - pivot
            return pivot + boss * ray / abs(ray) * cmath.exp(
                1j * way * self._side * math.acos(boss / abs(ray))
            )

        upper, lower = tangent(brow, -1), tangent(knee, 1)
        edge = [
            *polyline([lower, knee, nose, brow, upper]),
            Arc.between(pivot, upper, lower, way=-self._side),
        ]
        return edge, pivot, draw

    def _lift(self, edge: list[Curve], pivot: complex, phase: float) -> float:
        """How far the pawl swings to rest on the tooth behind it, at the wheel's `phase`."""
        behind = (
            np.concatenate([c.at(c.divide(1e-5 * self._depth)) for c in self._tooth[:-1]])
            * cmath.exp(1j * phase)
            - pivot
        )
        under = np.array([edge[0].ends[0], edge[1].ends[0], edge[1].ends[1]]) - pivot
        swings = np.append(_swings(under[1:], behind), -_swings(behind, under))
        # With few teeth the back dips below the root, and the pawl sinks a little from its seat.
        lifts = -self._side * swings
        lifts = lifts[lifts * abs(under[2]) > -self._depth / 2]
        return -self._side * float(lifts.max()) if lifts.size else 0.0

    def _wheel(self) -> Part:
        outline, root, scale = (
            Outline.of(self._tooth, self.teeth),
            abs(self._at(0, 0)),
            self._pitch / math.pi,
        )
        sizes: Dimensions = {
            "teeth": self.teeth,
            "tip_diameter": self.diameter,
            "root_diameter": 2 * root,
            "width": self.width,
        }
        if self.internal:
            self._refuse_without(False, "an external wheel", *_SHAFT_FEATURES)
            rim, bolts, more = outer_rim(self, root, scale / 2, scale / 4)
            contours = (rim, outline.reversed(), *(bolt.reversed() for bolt in bolts))
            return Part(
                scale,
                lambda: prism(contours, 0.0, self.width),
                lambda: Drawing(contours),
                (sizes | more).copy,
            )
        back = self._tooth[1]
        # On a wheel of few teeth, a straight back dips below the root.
        features = fit_features(
            self,
            root_seat(
                min(root, float(abs(back.at(np.linspace(0, 1, 50))).min())), scale / 2, self.width
            ),
        )
        return Part(
            scale,
            lambda: features.body([extrude(outline, 0.0, self.width)]),
            section(
                lambda: (outline, *features.holes), Arc(0j, self.diameter / 2), features.departures
            ),
            (sizes | features.dimensions).copy,
        )

    def _lay_out(self) -> Layout:
        if not 0.1 * self._pitch <= self._depth <= min(0.6 * self._pitch, self.diameter / 5):
            raise DesignError(
                f"tooth_depth {show(self._depth)} does not suit the pitch",
                Remedy("tooth_depth", self._pitch / 4),
            )
        wheel, sector = self._wheel(), math.tau / self.teeth
        hole = (
            (self.pivot_diameter or float(f"{0.4 * self._pitch:.1g}"))
            + allowance_of(self, has_holes=True)
        ) / 2
        edge, pivot, draw = self._pawl(hole)
        points = np.concatenate([curve.at(np.linspace(0, 1, 30)) for curve in edge])
        if self.pawls > 1 and (
            np.ptp(np.angle(points)) + 1.2 * sector > math.tau / self.pawls
            or abs(pivot) < 2 * abs(edge[0].ends[0] - pivot)
        ):
            raise DesignError(
                f"{self.pawls} pawls do not fit round the wheel",
                Remedy("pawls", 1),
                Remedy("teeth", 500),
            )
        body = Outline.of(edge).moved(Move(shift=-pivot))
        contours = (body.reversed() if body.is_hole else body, Outline.circle(hole).reversed())
        pawl_sizes = {
            "pawl_length": abs(pivot - self._at(0, 0.5)),
            "pivot_diameter": 2 * hole,
            "width": self.width,
        }
        pawl = Part(
            wheel.scale,
            lambda: prism(contours, 0.0, self.width),
            lambda: Drawing(contours),
            pawl_sizes.copy,
        )
        bearings = [
            sector * (n * self.teeth // self.pawls + n / self.pawls) for n in range(self.pawls)
        ]

        outermost = max(abs(self._at(0, 0)), self.diameter / 2)

        def phase(angle: float, n: int) -> float:
            return max((angle - bearings[n] + 1e-12) % sector - 1e-12, 0.0)

        def poses(angle: float) -> Poses:
            pawls = (
                on_axis(
                    pivot * cmath.exp(1j * bearing),
                    bearing + self._lift(edge, pivot, phase(angle, n)),
                )
                for n, bearing in enumerate(bearings)
            )
            return {"wheel": (on_axis(0, angle),), "pawl": tuple(pawls)}

        def rides(angle: float) -> tuple[Span, Span]:
            return (FREE, (0.0, 0.0)) if self.internal else ((0.0, 0.0), FREE)

        def holds(n: int) -> Callable[[float], tuple[Span, Span]]:
            def spans(angle: float) -> tuple[Span, Span]:
                """A pawl on top of a tooth holds nothing until it has dropped behind one."""
                past = phase(angle, n)
                return FREE, ((0.0, past * outermost) if past < sector / 5 else FREE)

            return spans

        engagements = [
            engagement
            for n in range(self.pawls)
            for engagement in (
                Engagement(
                    ("wheel", 0),
                    ("pawl", n),
                    abs(pivot - self._at(0, 0)),
                    0.0,
                    self.teeth,
                    32,
                    rides,
                    sharp=True,
                ),
                Engagement(
                    ("pawl", n), ("wheel", 0), outermost, 0.0, self.teeth, 32, holds(n), sharp=True
                ),
            )
        ]
        motion = Motion(poses, tuple(engagements))
        sizes = {
            "step_angle": 360 / self.teeth / self.pawls,
            "pivot_circle": 2 * abs(pivot),
            "draw_angle": math.degrees(draw),
        }
        return Layout(placed({"wheel": wheel, "pawl": pawl}, motion), (), sizes.copy, motion)


def _swings(points: Points, chain: Points) -> Floats:
    """The turns about the origin that bring each point on to the chain, wherever one does."""
    starts, chords = chain[:-1][np.diff(chain) != 0], np.diff(chain)[np.diff(chain) != 0]
    foot, radii = -(starts / chords).real, abs(points)[:, None]
    beyond = (radii**2 - abs(starts + foot * chords) ** 2) / abs(chords) ** 2
    shares = foot + np.array([1, -1])[:, None, None] * np.sqrt(np.maximum(beyond, 0))
    turns = np.angle((starts + shares * chords) / points[:, None])
    return np.asarray(turns[(beyond >= 0) & (shares >= -1e-9) & (shares <= 1 + 1e-9)])
