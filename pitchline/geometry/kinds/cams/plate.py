"""Plate cams, with a spring or with positive drive."""

import math
from collections.abc import Callable

import numpy as np

from pitchline.geometry.blanks.features import Features
from pitchline.geometry.assembly.contacts import FREE
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.assembly.contacts import Span
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.cams.followers import Follower, Trace
from pitchline.geometry.kinds.cams.lift import Lift
from pitchline.geometry.kinds.cams.programmed import GAUGE_SCALE, lift_chart
from pitchline.geometry.kinds.cams.round_shapes import arcs_of
from pitchline.geometry.kinds.cams.sizing import BOTH_SIDES, Sized
from pitchline.geometry.kinds.cams.surface import Surface, lift_lost, true_lift, working_surface
from pitchline.geometry.shapes.arrays import Floats, Matrix
from pitchline.geometry.shapes.bodies import extrude, prism
from pitchline.geometry.shapes.curves import Move
from pitchline.geometry.shapes.outlines import Outline
from pitchline.parameters.errors import DesignError, Remedy, show


class Cam(Sized):
    """A plate cam: the exact envelope of a knife, roller or flat follower."""

    kind = "cam"

    def _lay_out(self) -> Layout:
        self._refuse_mismatches()
        base = self._base_radius()
        lift = self._lift_on(base)
        cures = (
            Remedy("base_radius", 20 * (base + lift.stroke + self._reach), base),
            Remedy("roller_radius", 0),
            Remedy("base_radius", 0, base),
        )
        if (followers := self._followers(base, lift.stroke)) is None:
            cause = f"the follower cannot reach a cam of base_radius {show(base)}"
            raise DesignError(
                cause, *cures, Remedy("offset", 0), Remedy("arm_length", self.pivot_distance or 0)
            )
        if self.drive in BOTH_SIDES[1:]:
            self._check_breadth(lift)
        traces = [follower.trace(*lift.samples[:4]) for follower in followers]
        radii = np.min([self._radii(trace) for trace in traces], axis=0)
        if radii.min() < 1e-3 * min(base, 1):
            fault = (
                "the flat face needs a cusp"
                if self._tip == "flat"
                else "the roller undercuts the cam"
            )
            raise self._misshapen(f"{fault} {self._where(lift, -radii)}", *cures)
        steepness, notes = self._steepness(
            lift, np.max([abs(t.pressure) for t in traces], axis=0), *cures
        )
        features = self._features(base, self.width, "the cam's surface")
        try:
            sides = [self._surface(base, lift, f, -self._reach) for f in followers]
            if self.drive == "groove":
                sides.append(self._surface(base, lift, followers[0], self._reach))
        except DesignError as error:
            raise DesignError(str(error), *cures) from None
        sizes: Dimensions = (
            {"base_radius": base, "width": self.width} | self._peaks(lift, math.tau) | steepness
        )
        sizes |= self._follower_sizes(followers, traces, float(radii.min()))
        lost, where = max(
            lift_lost(f, lift, side) for f, side in zip(followers, sides, strict=False)
        )
        if lost > 1e-6:
            sizes["lift_lost"] = lost
            notes.append(self._trimmed_warning(lift, where, lost))
        if self.drive == "groove":
            parts = {"cam": self._grooved(base, sides, features, sizes)}
        else:
            names = ("main", "return") if self.drive == "conjugate" else ("cam",)
            parts = {
                n: self._plate(base, side, features, sizes)
                for n, side in zip(names, sides, strict=False)
            }

        def more(travel: Floats) -> dict[str, Floats]:
            trace = followers[0].trace(travel, *(lift.at(travel, n) for n in range(3)))
            curvature = trace.curvature / (1 - self._reach * trace.curvature)
            return {"pressure angle (deg)": trace.pressure, "curvature (1/mm)": curvature}

        motion = self._motion(list(parts), lift, followers, traces, sides)
        unit = "deg" if self._swings else "mm"
        return Layout(
            placed(parts, motion),
            tuple(notes),
            (lambda: sizes) if len(parts) > 1 else None,
            motion,
            lambda: lift_chart(lift, math.tau, unit, more),
            self._traced,
        )

    def _check_breadth(self, lift: Lift) -> None:
        travel = lift.samples.travel
        miss = abs(lift.at(travel) + lift.at(travel + math.pi) - lift.stroke)
        if miss.max() > 1e-6:
            raise DesignError(
                f"with drive {self.drive} the second half of the "
                "motion must undo the first, and it "
                f"is off by {miss.max():.3g}; give only the first {show(180 / self.lobes)} degrees"
            )

    def _surface(self, base: float, lift: Lift, follower: Follower, offset: float) -> Surface:
        if self._is_round and (follower.outward.real > 0 or self.drive != "conjugate"):
            arcs = arcs_of(self.shape or "", base, self.lift or 0.0)
            return Surface(tuple(arc.offset(offset + self._reach) for arc in arcs))
        return working_surface(follower, lift, offset)

    def _follower_sizes(
        self, followers: list[Follower], traces: list[Trace], least: float
    ) -> Dimensions:
        follower, sizes = followers[0], {"least_curvature_radius": least}
        if follower.is_flat:
            sizes["face_width"] = max(float(np.ptp(trace.along)) for trace in traces)
        elif (bend := min(float(trace.curvature.min()) for trace in traces)) < 0:
            sizes["least_concave_radius"] = self._reach - 1 / bend
        if follower.pivot is not None:
            sizes["arm_length"], sizes["pivot_distance"] = (
                abs(follower.rest - follower.pivot),
                abs(follower.pivot),
            )
        if len(followers) > 1:
            sizes["follower_spacing"] = abs(followers[1].rest - follower.rest)
        return sizes

    def _outline(self, surface: Surface) -> Outline:
        outline = Outline.of(surface.curves, self.lobes)
        return outline if self.clockwise else outline.mirrored()

    def _plate(self, base: float, surface: Surface, features: Features, sizes: Dimensions) -> Part:
        outline = self._outline(surface)
        caveat = "leaves out the hub" if features.departures else None
        return Part(
            min(base / 4, 1.0),
            lambda: features.body([extrude(outline, 0.0, self.width)]),
            lambda: Drawing((outline, *features.holes), (), caveat),
            lambda: sizes | {"greatest_radius": _farthest(outline)} | features.dimensions,
        )

    def _grooved(
        self, base: float, sides: list[Surface], features: Features, sizes: Dimensions
    ) -> Part:
        inner, outer = map(self._outline, sides)
        depth, reach = self.depth or 0.6 * self.width, _farthest(outer)
        if depth > 0.95 * self.width:
            raise DesignError(f"depth {show(depth)} leaves the groove no floor", Remedy("depth", 0))
        radius = (
            self.outer_diameter / 2
            if self.outer_diameter
            else math.ceil(reach + max(self._reach, 2))
        )
        if radius < reach + min(1.0, base / 8):
            cause = f"outer_diameter {show(2 * radius)} does not hold the groove"
            raise DesignError(cause, Remedy("outer_diameter", 4 * reach))
        rim, groove = Outline.circle(radius), (outer.reversed(), inner)
        walls = [
            extrude(rim, 0.0, self.width),
            *prism(groove, self.width - depth, self.width).walls,
        ]
        sizes = sizes | {
            "outer_diameter": 2 * radius,
            "depth": depth,
            "groove_width": 2 * self._reach,
        }
        return Part(
            min(base / 4, 1.0),
            lambda: features.body(walls),
            lambda: Drawing(
                (rim, *groove, *features.holes), (), "is its section through the groove"
            ),
            lambda: sizes | features.dimensions,
        )

    def _motion(
        self,
        names: list[str],
        lift: Lift,
        followers: list[Follower],
        traces: list[Trace],
        sides: list[Surface],
    ) -> Motion:
        way, grooved = -1 if self.clockwise else 1, self.drive == "groove"
        levels = [0.0, -(1.1 * self.width + (self.hub_length or 0.0)) if len(names) > 1 else 0.0]
        low = self.width - (self.depth or 0.6 * self.width) * 0.95 if grooved else 0.0
        gauges = ("follower", "return follower")[: len(followers)]

        def gauge(n: int) -> Part:
            shape = followers[n].gauge((float(traces[n].along.min()), float(traces[n].along.max())))
            shape = shape if self.clockwise else shape.mirrored()
            return Part(
                GAUGE_SCALE,
                lambda: prism([shape], low, self.width),
                lambda: Drawing((shape,)),
                dict,
            )

        def pose(n: int, angle: float) -> Matrix:
            on = Surface(()) if grooved else sides[n]
            turn, shift = followers[n].pose(true_lift(followers[n], lift, on, angle))
            return (Move(turn, shift) if self.clockwise else Move(-turn, shift.conjugate())).matrix(
                levels[n]
            )

        def poses(angle: float) -> Poses:
            cams: Poses = {
                name: (Move(way * angle).matrix(z),) for name, z in zip(names, levels, strict=False)
            }
            return cams | {name: (pose(n, angle),) for n, name in enumerate(gauges)}

        def gaps(n: int) -> Callable[[float], tuple[Span, Span]]:
            play = self._reach - (self.roller_radius or 0.0)
            slope, prime = math.tan(math.radians(abs(traces[n].pressure).max())), followers[n].rest
            # A roller that has dropped across the play meets the wall nearer the axis, and steeper.
            nearer = max(1 - play * math.hypot(1, slope) / abs(prime), 0.25)
            widest = play * math.hypot(1, slope / nearer)
            flipped = (n == 1) != (self._swings and not self.clockwise)

            def at(angle: float) -> tuple[Span, Span]:
                near = [side.trim_at(lift, angle, 0.02) for side in sides]
                behind, ahead = (play, widest), (play, widest) if grooved else FREE
                if grooved and any(near):
                    behind = ahead = FREE
                if lift.has_drop and near[n]:
                    behind = FREE
                return (behind, ahead) if flipped else (ahead, behind)

            return at

        engagements = tuple(
            Engagement(
                (names[min(n, len(names) - 1)], 0),
                (gauges[n], 0),
                math.inf if f.pivot is None else abs(f.rest - f.pivot),
                0.0,
                1,
                360,
                gaps(n),
            )
            for n, f in enumerate(followers)
        )
        return Motion(poses, engagements, gauges={name: gauge(n) for n, name in enumerate(gauges)})


def _farthest(outline: Outline) -> float:
    curves = outline.runs[0].curves
    return max(float(abs(curve.at(np.linspace(0, 1, 257))).max()) for curve in curves)
