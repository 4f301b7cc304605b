"""A cam that slides."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Never

import numpy as np

from pitchline.geometry.blanks.bolts import Bolted, bolt_radius
from pitchline.geometry.blanks.processes import allowance_of
from pitchline.geometry.assembly.contacts import FREE
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.assembly.contacts import Span
from pitchline.geometry.kinds.cams.followers import Follower
from pitchline.geometry.kinds.cams.lift import Lift, lift_of
from pitchline.geometry.kinds.cams.program import Drop
from pitchline.geometry.kinds.cams.programmed import (
    GAUGE_SCALE,
    Programmed,
    lift_chart,
    moving,
)
from pitchline.geometry.kinds.cams.surface import lift_lost, true_lift, working_surface
from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.shapes.bodies import prism
from pitchline.geometry.shapes.curves import Move
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.parameters.declarations import choice, length
from pitchline.parameters.errors import DesignError, Remedy, show

if TYPE_CHECKING:
    from pitchline.geometry.kinds.cams.lift_tables import Tabled

# The surface is worked out along +Y with the follower on +X. This turns and mirrors it into place.
_UPRIGHT = Move(math.pi / 2)


class LinearCam(Programmed, Bolted[Never]):
    """A cam that slides along -X under a follower that moves along +Y; `over` is in mm."""

    kind = "linear-cam"

    width: float = length("thickness of the plate", 0.01, 5000)
    base_height: float = length(
        "height of the lowest point of the surface", 0.1, 5000, default=10.0
    )
    follower: str = choice("the follower", ("roller", "knife"), default="roller")

    def _place(self, travel: float) -> str:
        return f"at travel {travel:.1f}"

    @cached_property
    def _tabled(self) -> "Tabled | None":
        if not self.lift_table:
            return None
        from pitchline.geometry.kinds.cams.lift_tables import sliding_lift

        return sliding_lift(self.lift_table, stroke=self.lift, smoothing=self.smoothing)

    def _lift(self) -> Lift:
        if program := self._program():
            lift = lift_of(program, 1.0, closed=False)
            net = lift.pieces[-1].end(1, 0) - lift.pieces[0].end(0, 0) if lift.pieces else 0.0
            if self.lobes > 1 and abs(net) > 1e-9:
                raise DesignError(
                    f"motion ends {show(net)} from its start, so it cannot repeat; give lobes 1"
                )
            if not lift.pieces or any(
                isinstance(step, Drop) for step in (program.steps[0], program.steps[-1])
            ):
                raise DesignError(
                    "a linear cam cannot start or end with a drop; add a dwell, such as dwell 10"
                )
            return moving(lift.grounded()).repeated(self.lobes)
        if self.lobes > 1 and abs(self.lift_table[-1][1] - self.lift_table[0][1]) > 1e-9:
            raise DesignError(
                "lift_table does not end where it starts, so it cannot repeat; give lobes 1"
            )
        assert self._tabled
        return moving(self._tabled.lift).repeated(self.lobes)

    def _lay_out(self) -> Layout:
        self._refuse_without(self.follower == "roller", "follower roller", "roller_radius")
        if self.follower == "roller" and not self.roller_radius:
            raise DesignError(
                "a roller follower needs roller_radius, such as 8; or give follower knife"
            )
        lift, radius, smaller = self._lift(), self.roller_radius or 0.0, Remedy("roller_radius", 0)
        follower = Follower(complex(self.base_height + radius), radius, straight=True)
        trace = follower.trace(*lift.samples[:4])
        least = 1 / max(float(trace.curvature.max()), 1e-12) - radius
        if least < 1e-3:
            raise self._misshapen(
                f"the roller undercuts the cam {self._where(lift, trace.curvature)}", smaller
            )
        steepness, notes = self._steepness(lift, trace.pressure)
        try:
            surface = working_surface(follower, lift, -radius)
        except DesignError as error:
            raise DesignError(str(error), smaller) from None
        top = [curve.mirrored().moved(_UPRIGHT).reversed() for curve in surface.curves[::-1]]
        far, near = top[0].ends[0], top[-1].ends[1]
        if far.real - near.real < 0.1 * lift.period:
            raise DesignError("the roller is too large for so short a motion", smaller)
        outline = Outline.of([*top, *polyline([near, complex(near.real), complex(far.real), far])])
        sizes: Dimensions = {
            "length": far.real - near.real,
            "travel": lift.period,
            "width": self.width,
        }
        sizes |= self._peaks(lift, lift.period) | steepness
        if least < 1e9:
            sizes["least_curvature_radius"] = least
        lost, where = lift_lost(follower, lift, surface)
        if lost > 1e-6:
            sizes["lift_lost"] = lost
            notes.append(self._trimmed_warning(lift, where, lost))
        contours = (
            outline,
            *(hole.reversed() for hole in self._holes(near.real, far.real)),
        )
        part = Part(
            min(self.base_height / 4, 1.0),
            lambda: prism(contours, 0.0, self.width),
            lambda: Drawing(contours),
            sizes.copy,
        )
        shape = follower.gauge()
        gauge = Part(
            GAUGE_SCALE, lambda: prism([shape], 0.0, self.width), lambda: Drawing((shape,)), dict
        )

        def travel_at(angle: float) -> float:
            return lift.period * angle / math.tau

        def poses(angle: float) -> Poses:
            height = follower.rest.real + true_lift(follower, lift, surface, travel_at(angle))
            return {
                "cam": (Move(shift=-travel_at(angle)).matrix(),),
                "follower": (Move(math.pi / 2, 1j * height).matrix(),),
            }

        def gaps(angle: float) -> tuple[Span, Span]:
            dropping = lift.has_drop and surface.trim_at(lift, travel_at(angle), 0.01)
            return FREE, FREE if dropping or angle <= 0 else (0.0, 0.0)

        def more(travel: Floats) -> dict[str, Floats]:
            along = follower.trace(travel, *(lift.at(travel, n) for n in range(3)))
            curvature = np.asarray(along.curvature / (1 - radius * along.curvature))
            return {"pressure angle (deg)": along.pressure, "curvature (1/mm)": curvature}

        engagement = Engagement(("cam", 0), ("follower", 0), math.inf, 0.0, 1, 360, gaps)
        return Layout(
            {"cam": part},
            tuple(notes),
            motion=Motion(poses, (engagement,), gauges={"follower": gauge}),
            chart=lambda: lift_chart(lift, lift.period, "mm", more, turns=False),
            traced=self._traced,
        )

    def _holes(self, near: float, far: float) -> list[Outline]:
        """The bolt holes at half the base's height, and the timing mark low down near the start."""
        radius = bolt_radius(self, allowance_of(self, has_holes=bool(self.bolt_holes)))
        number, mark = (
            self.bolt_holes or 0,
            min(1.0, self.base_height / 12, (far - near) / 20) * self.timing_mark,
        )
        spacing = (far - near) / max(number, 1)
        if radius > 0.4 * self.base_height or (number and radius + 3.5 * mark > 0.45 * spacing):
            raise DesignError(
                f"{number} bolt_holes of {show(2 * radius)} do not fit in the base",
                Remedy("bolt_diameter", 0),
                Remedy("base_height", 10 * radius),
                Remedy("bolt_holes", 0),
            )
        centers = (complex(near + (n + 0.5) * spacing, self.base_height / 2) for n in range(number))
        holes = [Outline.circle(radius, center) for center in centers]
        return [*holes, Outline.circle(mark, complex(near + 2 * mark, 2 * mark))] if mark else holes
