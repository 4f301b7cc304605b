"""Barrel cams: a groove round a cylinder, or its shaped end."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from pitchline.geometry.assembly.contacts import FREE
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.assembly.contacts import Span
from pitchline.geometry.kinds.cams.groove import Groove, Strip
from pitchline.geometry.kinds.cams.lift import is_corner
from pitchline.geometry.kinds.cams.programmed import GAUGE_SCALE, Turning, lift_chart
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.arrays import lift as in_space
from pitchline.geometry.shapes.bodies import Band, Body, Patch, Wall, revolve
from pitchline.geometry.shapes.curves import Curve, Line, Move, Smooth
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.parameters.declarations import length, switch
from pitchline.parameters.errors import DesignError, Remedy, show


class BarrelCam(Turning):
    """A cylinder with a groove or a shaped end, for a radial roller that moves along +Z."""

    kind = "barrel-cam"

    diameter: float | None = length(
        "outside diameter (the least that meets the pressure-angle limit)", 1, 20_000, default=None
    )
    depth: float = length("radial depth of the groove, or width of the end face", 0.05, 5000)
    width: float | None = length(
        "length of the cylinder (a roller's radius beyond the groove)", default=None
    )
    end_face: bool = switch(
        "the follower rides on the end of a cup, not in a groove", default=False
    )
    tapered: bool = switch(
        "a conical roller with its apex on the cam's axis; roller_radius is at the rim",
        default=False,
    )

    def _groove(self) -> Groove:
        self._refuse_without(not self.end_face, "a groove", "clearance")
        if not self.roller_radius:
            raise DesignError("a barrel cam needs roller_radius, such as 5")
        lift = self._lift()
        if lift.has_drop:
            raise DesignError(
                "a barrel cam cannot have a drop; give a short fall, such as fall 20 over 30"
            )
        radius = self.roller_radius + (0.0 if self.end_face else self._clearance() / 2)
        if self.diameter:
            outer = self.diameter / 2
        else:
            steepest = float(abs(lift.samples.velocity).max()) / math.tan(
                math.radians(self.pressure_angle_limit)
            )
            sharpest = math.sqrt(1.25 * radius * float(abs(lift.samples.acceleration).max()))
            outer = (
                math.ceil(200 * (self.depth + max(steepest, sharpest, 2 * radius, self.bore or 0)))
                / 200
            )
        return Groove(
            lift, outer, outer - self.depth, radius, self.tapered * self.roller_radius / outer
        )

    def _lay_out(self) -> Layout:
        groove = self._groove()
        lift, sides = groove.lift, (-1,) if self.end_face else (-1, 1)
        larger = Remedy("diameter", 40 * (groove.outer + lift.stroke), 2 * groove.outer)
        cures = (larger, Remedy("roller_radius", 0), Remedy("depth", 0))
        if groove.floor < 1.2 * (groove.radius - groove.taper * self.depth) or groove.floor < 0.5:
            raise DesignError(
                f"depth {show(self.depth)} leaves too small a core for the roller", *cures
            )
        pressure = np.degrees(np.arctan(lift.samples.velocity / groove.floor))
        steepness, notes = self._steepness(lift, pressure, *cures)
        advance = np.min([groove.advance(side) for side in sides], axis=0)
        if advance.min() < 0.01:
            raise self._misshapen(
                f"the roller undercuts the wall {self._where(lift, -advance)}", *cures
            )
        try:
            walls = [groove.wall(side) for side in sides]
        except DesignError as error:
            raise DesignError(str(error), *cures) from None
        needed = lift.stroke + (0 if self.end_face else 2 * groove.radius)
        width = self.width or needed + 2 * groove.radius
        if width < needed + (least := min(groove.radius, 1.0)):
            cause = f"width {show(width)} leaves no land beside the roller's path"
            raise DesignError(cause, Remedy("width", needed + 2 * least))
        land = (width - needed) / len(sides)
        rest, top = land + groove.radius, 0.75 * land if self.end_face else width
        features = self._features(groove.floor, top, "the floor")
        sizes: Dimensions = {"outer_diameter": 2 * groove.outer, "floor_diameter": 2 * groove.floor}
        sizes |= {"width": width, "roller_height": rest} | self._peaks(lift, math.tau) | steepness
        bends = (
            lift.samples.acceleration
            * groove.floor
            / np.hypot(groove.floor, lift.samples.velocity) ** 3
        )
        if (sharpest := float(np.max(-bends if self.end_face else abs(bends)))) > 1e-9:
            sizes["least_curvature_radius"] = (
                1 / sharpest - groove.radius + groove.taper * self.depth
            )
        lost, where = max(
            groove.corner_loss(wall, side) for wall, side in zip(walls, sides, strict=True)
        )
        if lost > 1e-6:
            sizes["lift_lost"] = lost
            notes.append(self._trimmed_warning(lift, where, lost))
        part = Part(
            min(groove.radius / 2, 1.0),
            lambda: features.body([self._wall(groove, walls, rest, top)]),
            lambda: self._unrolled(groove, walls, rest, width),
            lambda: sizes | features.dimensions,
        )

        def more(travel: Floats) -> dict[str, Floats]:
            slope, bend = lift.at(travel, 1), lift.at(travel, 2)
            return {
                "pressure angle at the floor (deg)": np.degrees(np.arctan(slope / groove.floor)),
                "path curvature at the floor (1/mm)": -bend
                * groove.floor
                / np.hypot(groove.floor, slope) ** 3,
            }

        motion = self._motion(groove, rest, lost)
        return Layout(
            {"cam": part},
            tuple(notes),
            None,
            motion,
            lambda: lift_chart(lift, math.tau, "mm", more),
            self._traced,
        )

    @property
    def _way(self) -> int:
        """The way in which the roller goes round the cam."""
        return 1 if self.clockwise else -1

    def _wall(self, groove: Groove, walls: list[list[Strip]], rest: float, top: float) -> Wall:
        """Up the outside, in along the lower wall, up the floor, out, and up again."""
        outer, floor = np.array([groove.outer]), np.array([groove.floor])

        def patch(points: Callable[[Floats, Floats], tuple[Points, Floats]], detail: int) -> Patch:
            def surface(u: Floats, v: Floats) -> Floats:
                places, radius = points(u if self.clockwise else 1 - u, v[:, None])
                return in_space(radius * np.exp(1j * self._way * places.real), places.imag + rest)

            return Patch(surface, (detail, 4))

        def band(
            radius: Floats,
            low: Callable[[Floats], Points],
            high: Callable[[Floats], Points],
            detail: int,
        ) -> Patch:
            return patch(lambda u, v: (low(u) * (1 - v) + high(u) * v, radius), detail)

        def side(strip: Strip, start: Floats, end: Floats) -> Patch:
            return patch(
                lambda u, v: (strip.sheet(u, at := start + (end - start) * v), at), strip.detail
            )

        def edge(strip: Strip, radius: Floats) -> Callable[[Floats], Points]:
            return lambda u: strip.sheet(u, radius)

        def rim(strip: Strip, z: float) -> Callable[[Floats], Points]:
            return lambda u: strip.first + (strip.last - strip.first) * u + 1j * (z - rest)

        columns = []
        for lower, *others in zip(*walls, strict=True):
            detail = lower.detail
            tiers = [
                band(outer, rim(lower, 0), edge(lower, outer), detail),
                side(lower, outer, floor),
            ]
            for upper in others:
                tiers += [
                    band(floor, edge(lower, floor), edge(upper, floor), detail),
                    side(upper, floor, outer),
                ]
                tiers.append(band(outer, edge(upper, outer), rim(upper, top), detail))
            if not others:
                tiers.append(band(floor, edge(lower, floor), rim(lower, top), detail))
            columns.append(tuple(tiers))
        return Wall((Band(tuple(columns[:: self._way]), self.lobes, Move(math.tau / self.lobes)),))

    def _unrolled(
        self, groove: Groove, walls: list[list[Strip]], rest: float, width: float
    ) -> Drawing:
        """The outside of the cylinder laid flat, as it is seen from outside."""
        radius, lands = groove.outer, []

        def curve(strip: Strip) -> Curve:
            def points(t: Floats) -> Points:
                places = strip.sheet(t, np.array([radius]))
                return np.asarray(radius * places.real + 1j * (places.imag + rest))

            return Smooth(points, strip.detail)

        for wall, level in zip(walls, (0.0, width), strict=False):
            shifts = (Move(shift=radius * groove.lift.period * n) for n in range(self.lobes))
            edge = [curve(strip).moved(shift) for shift, strip in itertools.product(shifts, wall)]
            start, end = edge[0].ends[0], edge[-1].ends[1]
            land = Outline.of(
                [
                    *edge,
                    *polyline([end, complex(end.real, level), complex(start.real, level), start]),
                ]
            )
            land = land if level else land.reversed()
            lands.append(
                land if self.clockwise else land.mirrored().moved(Move(math.pi, math.tau * radius))
            )
        return Drawing(
            tuple(lands), (), "is the outside of its cylinder, unrolled", is_profile=True
        )

    def _motion(self, groove: Groove, rest: float, lost: float) -> Motion:
        radius, lift = self.roller_radius or 0.0, groove.lift
        play, start = groove.radius - radius, groove.floor + 0.05 * self.depth
        side = Line(
            complex(radius + groove.taper * (start - groove.outer), start),
            complex(radius, groove.outer),
        )
        roller = Part(GAUGE_SCALE, lambda: Body((revolve([side]),)), lambda: Drawing(()), dict)
        # The roller's own Z is its axis, along +X, and it slides along its own X, which is +Z.
        upright = rotation("z", math.pi) @ rotation("y", -math.pi / 2)
        corners = [a.start + a.duration for a, b in lift.joints() if is_corner(a, b)]

        def poses(angle: float) -> Poses:
            height = rest + float(lift.at(np.array([angle]))[0])
            return {
                "cam": (rotation("z", -self._way * angle),),
                "roller": (translation(z=height) @ upright,),
            }

        def gaps(angle: float) -> tuple[Span, Span]:
            near = any(
                abs(math.remainder(angle - c, lift.period)) * groove.floor < 2 * radius
                for c in corners
            )
            slope = float(lift.at(np.array([angle]), 1)[0])
            span = (play, play * math.hypot(1, slope / groove.floor) + 2 * lost * near)
            return FREE if self.end_face else span, span

        engagement = Engagement(("cam", 0), ("roller", 0), math.inf, 0.0, 1, 180, gaps)
        return Motion(poses, (engagement,), gauges={"roller": roller})
