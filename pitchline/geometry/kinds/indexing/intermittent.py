"""A driver with teeth on part of its rim, and a mate that rests locked between its moves."""

import cmath
import dataclasses
import math
from collections.abc import Sequence
from typing import Any

from pitchline.geometry.blanks.features import RoundBody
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
from pitchline.geometry.kinds.cylindrical.pair import Pair
from pitchline.geometry.kinds.cylindrical.spur import root_seat
from pitchline.geometry.kinds.indexing.locks import held, shoe
from pitchline.geometry.kinds.indexing.sector import Sector
from pitchline.geometry.sets import PartSet, Several
from pitchline.geometry.shapes.bodies import extrude
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Move
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.flanks import whole_tooth
from pitchline.geometry.teeth.gear_mesh import two_values, unshifted_warnings
from pitchline.geometry.teeth.groups import Pitched, declare_teeth
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.parameters.declarations import angle, count, length
from pitchline.parameters.errors import DesignError, Remedy

_RELIEF = 0.08
"""In modules: how much lower the first tooth is than the last, so that it enters cleanly."""


class IntermittentPair(PartSet, Pitched[Several], RoundBody[Several]):
    """A part-toothed driver and its mate. A lock beside the teeth holds the mate between moves."""

    kind = "intermittent"
    _part_names = ("driver", "driven")

    teeth: Sequence[int] = declare_teeth(many=True)
    stops: int = count("rests of the driven wheel in one of its turns", 1, 24, default=2)
    width: float = length("face width of the teeth", 0.01, 5000)
    lock_width: float | None = length(
        "thickness of the lock, under the teeth (half the width)", 0.01, 5000, default=None
    )
    pressure_angle: float = angle("pressure angle", 14.5, 28, default=20.0)

    def _sector(self, backlash: float) -> tuple[Sector, list[str]]:
        teeth, module = two_values("teeth", self.teeth, "24 24"), self._module()
        more = (Remedy("teeth", 200, part=0), Remedy("teeth", 8, part=1))
        if teeth[1] % self.stops:
            near = teeth[1] // self.stops * self.stops
            raise DesignError(
                f"{teeth[1]} driven teeth do not divide into {self.stops} "
                f"stops; give {near} or {near + self.stops}"
            )
        sizes: dict[str, Any] = {
            "module": module,
            "width": self.width,
            "backlash": backlash,
            "pressure_angle": self.pressure_angle,
        }
        pair = Pair(teeth=teeth, **sizes)
        full, driven = (gear._involute_form() for gear in pair._settled.gears)

        def height(rest: float, level: float = driven.tip) -> float:
            """Over the driver's pitch circle, of a point on the flank that it last pushes."""
            radius = driven.pitch.level(level)
            bearing = rest * math.tau / driven.teeth - driven.thickness_at(level) / (2 * radius)
            point = cmath.rect(radius, bearing)
            return abs(full.pitch.radius + driven.pitch.radius - point) - full.pitch.radius

        rest = max(
            n / 2
            for n in range(1, 40)
            if n / 2 < driven.teeth / 4 and (n == 1 or height(n / 2) <= full.tip)
        )
        # On few teeth that flank leans in under its corner, and the last tooth must clear it there.
        levels = (driven.tip - n * module / 50 for n in range(41))
        release = min(levels, key=lambda level: height(rest, level))
        advance = teeth[1] // self.stops
        number, last = round(advance + 2 - 2 * rest), height(rest, release)
        if number < 2 or last - _RELIEF * module < full.height_at(full.start_path) + 0.1 * module:
            raise DesignError(
                f"a step of {advance} teeth cannot be driven cleanly by these wheels",
                Remedy("stops", 1),
                Remedy("teeth", 200, part=1),
                *more,
            )
        ends = [
            dataclasses.replace(full, addendum=h / module) for h in (last - _RELIEF * module, last)
        ]
        sector = Sector((ends[0], *[full] * (number - 2), ends[1]), driven, advance, rest, release)
        return sector, unshifted_warnings(pair, "raise teeth or pressure_angle")

    def _lay_out(self) -> Layout:
        module = self._module()
        backlash = self._backlash(module)
        sector, notes = self._sector(backlash)
        full, driven, distance = sector.forms[0], sector.driven, sector.distance
        moving, play = sector.end - sector.start, max(backlash, module / 100)
        if moving > math.tau - math.radians(30):
            raise DesignError(
                "the move leaves the driver no time to dwell",
                Remedy("teeth", 200, part=0),
                Remedy("stops", 24),
            )
        rim = driven.pitch.level(driven.root) - module / 10
        relief = distance - rim - module / 20
        bite = min(
            1.5 * module,
            0.3 * rim,
            0.7 * (abs(distance - cmath.rect(rim, 0.8 * math.pi / self.stops)) - relief),
        )
        lock, step = relief + bite, math.tau / self.stops
        # The driven wheel rests with its +X tooth `rest` pitches past the line of centers.
        facing = sector.rest * math.tau / driven.teeth
        hollow = shoe(distance, lock + play / 2, rim, facing)
        shoes = Outline.of(
            [hollow, Arc.between(0j, hollow.ends[1], Move(step)(hollow.ends[0]), way=1)], self.stops
        )
        held_arc, open_arc = (
            Arc(0j, lock, -sector.start, math.tau - moving),
            Arc(0j, relief, -sector.end, moving),
        )
        disc = Outline.of(
            [
                held_arc,
                Line(held_arc.ends[1], open_arc.ends[0]),
                open_arc,
                Line(open_arc.ends[1], held_arc.ends[0]),
            ]
        )
        chain: list[Curve] = []
        for n, form in reversed(list(enumerate(sector.forms))):
            chain += [
                curve.moved(Move(-n * math.tau / full.teeth))
                for curve in whole_tooth(form.pitch, form.flank(), module)
            ]
        if isinstance(chain[-1], Arc):
            chain.pop()
        toothed = Outline.of([*chain, Arc.between(0j, chain[-1].ends[1], chain[0].ends[0], way=1)])
        gear = Outline.of(whole_tooth(driven.pitch, driven.flank(), module), driven.teeth)
        thickness, gap = self.lock_width or self.width / 2, module / 8
        parts = {
            "driver": self._part(
                0,
                full,
                (disc, toothed),
                full.pitch.level(full.root),
                (thickness, self.width + gap),
            ),
            "driven": self._part(
                1,
                driven,
                (shoes, gear),
                distance - lock - play / 2,
                (thickness + gap, self.width),
            ),
        }

        def poses(turn: float) -> Poses:
            laps, within = divmod(turn - sector.start, math.tau)
            turned = laps * step + (
                min(sector.turned(sector.start + within), step) if within < moving else step
            )
            return {
                "driver": (on_axis(0, turn),),
                "driven": (on_axis(distance, math.pi - facing - turned),),
            }

        def gaps(turn: float) -> tuple[Span, Span]:
            if (within := (turn - sector.start) % math.tau) < moving:
                return ((0.0, 0.0) if 0.01 < within < moving - 0.01 else FREE), FREE
            return held(play, min(within - moving, math.tau - within), abs(hollow.sweep) / 2, lock)

        motion = Motion(
            poses,
            (
                Engagement(
                    ("driver", 0), ("driven", 0), distance, backlash, self.stops, 144, gaps, True
                ),
            ),
            math.tau * self.stops,
        )
        sizes: Dimensions = {
            "center_distance": distance,
            "step_angle": 360 / self.stops,
            "dwell_share": 1 - moving / math.tau,
        }
        sizes |= {
            "driver_teeth": len(sector.forms),
            "end_tooth_heights": [sector.forms[0].tip, sector.forms[-1].tip],
        }
        return Layout(
            placed(parts, motion),
            tuple(notes),
            (sizes | {"lock_radius": lock}).copy,
            motion,
        )

    def _part(
        self,
        n: int,
        form: InvoluteForm,
        layers: tuple[Outline, Outline],
        core: float,
        heights: tuple[float, float],
    ) -> Part:
        middle, top = heights[0], sum(heights)
        features = self._features(n, root_seat(core, form.module, top))
        flat = {
            name: Drawing((outline, *features.holes))
            for name, outline in zip(("lock", "teeth"), layers, strict=True)
        }
        sizes = {
            "module": form.module,
            "teeth": form.teeth,
            "pitch_diameter": 2 * form.pitch.radius,
            "height": top,
        } | features.dimensions
        return Part(
            form.module,
            lambda: features.body(
                [extrude(layers[0], 0.0, middle), extrude(layers[1], middle, top)]
            ),
            lambda: flat["teeth"]._replace(references=(Arc(0j, form.pitch.radius),), layers=flat),
            sizes.copy,
        )
