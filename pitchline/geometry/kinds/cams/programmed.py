"""The parameters and figures that all cams share."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Never

import numpy as np

from pitchline.geometry.blanks.features import Features, RoundBody, Seat, fit_features
from pitchline.geometry.blanks.processes import PROCESSES, Made
from pitchline.geometry.design import Design
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.assembly import Traced
from pitchline.geometry.kinds.cams.lift import Lift, is_drop, is_jolt, lift_of
from pitchline.geometry.kinds.cams.program import (
    EXAMPLE,
    Drop,
    Dwell,
    Fall,
    Program,
    Rise,
    Step,
    read_program,
)
from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.tables.rows import declare_smoothing, table_reader
from pitchline.parameters.declarations import (
    angle,
    choice,
    count,
    custom,
    length,
    number,
    one_of,
    switch,
)
from pitchline.parameters.errors import DesignError, Remedy, show

if TYPE_CHECKING:
    from pitchline.geometry.kinds.cams.lift_tables import Tabled

GAUGE_SCALE = 0.1
"""Makes a follower's mesh ten times finer than the cam's, so that the check measures the cam."""
STEEPEST = 80.0
"""In degrees: no follower climbs a steeper pressure angle."""


class Programmed(Design, Made[Never]):
    """The follower's motion, on any cam."""

    motion: str | Sequence[Step] | Program | None = custom(
        f"the program, such as {EXAMPLE}", read_program, default=None
    )
    lift_table: Any = custom(
        "angles and lifts to pass a smooth spline through: a file, or '0 0; 120 10; 240 5'",
        table_reader("lift_table"),
        default=None,
        columns=("angle", "lift"),
    )
    smoothing: float | None = declare_smoothing("lift_table")
    lift: float | None = length(
        "the stroke of a named shape, or of a lift_table of fractions",
        default=None,
        needs="shape lift_table",
    )
    lobes: int = count("how many times the program repeats", 1, 100, default=1)
    roller_radius: float | None = length(
        "radius of the follower's roller", 0.05, 5000, default=None
    )
    pressure_angle_limit: float = angle(
        "greatest pressure angle: it sizes the cam, or brings a warning", 5, STEEPEST, default=30.0
    )
    timing_mark: bool = switch("a small hole where the program starts", default=False)
    input_rpm: float | None = number(
        "cycles per minute, for the peak velocity, acceleration and jerk", 1e-6, 1e6, default=None
    )

    def _program(self) -> Program | None:
        """The motion, if it is given as a program."""
        sources: dict[str, Any] = {
            name: self.inputs[name]
            for name in ("motion", "lift_table", "shape")
            if name in self.inputs
        }
        one_of(sources, example=f"motion {EXAMPLE}")
        return self.motion if isinstance(self.motion, Program) else None

    @cached_property
    def _tabled(self) -> "Tabled | None":
        raise NotImplementedError

    @property
    def _traced(self) -> Traced | None:
        return self._tabled.traced if self._tabled else None

    def _misshapen(self, cause: str, *cures: Remedy) -> DesignError:
        error = DesignError(cause, *cures)
        return self._tabled.fit.blamed(error, "lift_table") if self._tabled else error

    def _peaks(self, lift: Lift, cycle: float) -> Dimensions:
        """The peaks within the pieces, per second, for a cycle of this much travel."""
        sizes: Dimensions = {"lift": lift.stroke}
        if self._tabled:
            sizes["fit_error"] = self._tabled.fit.error
        for power, name in enumerate(
            ("velocity", "acceleration", "jerk") if self.input_rpm else (), 1
        ):
            rate = cycle * (self.input_rpm or 0.0) / 60
            sizes[f"peak_{name}"] = float(abs(lift.samples[power + 1]).max()) * rate**power
        return sizes

    def _steepness(
        self, lift: Lift, pressure: Floats, *cures: Remedy
    ) -> tuple[Dimensions, list[str]]:
        """The greatest pressure angle, from one in degrees for each sample, and any warnings."""
        greatest, where = float(abs(pressure).max()), self._where(lift, abs(pressure))
        if greatest > STEEPEST:
            raise self._misshapen(
                f"the pressure angle reaches {greatest:.1f} {where}, so the follower jams", *cures
            )
        notes = []
        if greatest > self.pressure_angle_limit + 1e-6:
            notes.append(
                f"the pressure angle reaches {greatest:.1f} {where}, over the limit of "
                f"{self.pressure_angle_limit:g}; make the cam larger, or the motion gentler"
            )
        return {"greatest_pressure_angle": greatest}, notes + self._motion_warnings(lift)

    def _motion_warnings(self, lift: Lift) -> list[str]:
        notes = list(self._tabled.notes if self._tabled else ())
        if self.input_rpm and lift.has_corner:
            notes.append(
                "the velocity jumps, so the peak acceleration and jerk hold only between the jumps"
            )
        elif self.input_rpm and any(is_jolt(*joint) for joint in lift.joints()):
            notes.append(
                "the acceleration jumps, so the peak jerk holds only between the jumps; "
                "for speed, use a law such as cycloidal"
            )
        return notes

    def _trimmed_warning(self, lift: Lift, travel: float, lost: float) -> str:
        place, smaller = (
            self._place(travel),
            "a smaller roller, or " * bool(self.inputs["roller_radius"]),
        )
        ends = (a.start + a.duration for a, b in lift.joints() if is_drop(a, b))
        if any(abs(end - travel) < 1e-9 for end in ends):
            return (
                f"the roller cannot follow the drop {place} at once, and is up to {lost:.3f} off "
                f"its lift; use {smaller}follower knife"
            )
        gentler = "a law without a jump in velocity, such as blended"
        return (
            f"the outside corner {place} is trimmed, which loses {lost:.3f} of the lift; "
            f"use {smaller}{'rows that round it' if self.lift_table else gentler}"
        )

    def _where(self, lift: Lift, values: Floats) -> str:
        """The place of the greatest of the values, one for each sample."""
        return self._place(float(lift.samples.travel[values.argmax()]))

    def _place(self, travel: float) -> str:
        return f"at cam angle {math.degrees(travel) % 360:.1f}"


class Turning(Programmed, RoundBody[Never]):
    """The parameters of cams that turn."""

    shape: str | None = choice(
        "a named shape in place of a program", ("heart", "eccentric", "triangle"), default=None
    )
    crank_degrees: bool | None = switch(
        "lift_table is in crank degrees, two to each of the cam's (if its heading or span says so)",
        default=None,
        needs="lift_table",
    )
    clockwise: bool = switch("the cam turns clockwise, seen from +Z", default=False)
    clearance: float | None = length(
        "how much wider a groove is than its roller (0.1, or the process's backlash)",
        0,
        50,
        default=None,
    )

    def _program(self) -> Program | None:
        program = super()._program()
        if self.shape and not self.lift:
            raise DesignError(f"shape {self.shape} needs lift, such as 20")
        if not (self.shape and self.lift):
            return program
        if self.shape == "triangle":
            return None
        half, law = 180 / self.lobes, "uniform" if self.shape == "heart" else "harmonic"
        return Program((Rise(self.lift, half, law), Fall(self.lift, half, law)))

    def _implied(self) -> dict[str, Any]:
        headed = self.lift_table and self.lift_table.form == "crank"
        return {"crank_degrees": True} if headed and self.crank_degrees is None else {}

    @property
    def _halved(self) -> bool:
        """Whether the motion may give only its first half, which the second undoes."""
        return False

    @cached_property
    def _tabled(self) -> "Tabled | None":
        if not self.lift_table:
            return None
        from pitchline.geometry.kinds.cams.lift_tables import turning_lift

        return turning_lift(
            self.lift_table,
            360 / self.lobes,
            crank=self.crank_degrees,
            stroke=self.lift,
            smoothing=self.smoothing,
            halved=self._halved,
        )

    def _lift(self) -> Lift:
        """One lobe."""
        period = 360 / self.lobes
        if (program := self._program()) is None:
            if not self._tabled:
                raise DesignError(
                    f"shape {self.shape} is for plate cams; give shape heart or eccentric"
                )
            return moving(self._tabled.lift)
        total = sum(step.over for step in program.steps if not isinstance(step, Drop))
        is_half = self._halved and total < 0.75 * period
        if abs(miss := total - (wanted := period / (1 + is_half))) > 1e-3:
            raise DesignError(
                f"motion totals {show(total)} degrees, {show(abs(miss))} "
                f"{'more' if miss > 0 else 'less'} than the {show(wanted)} that it needs"
                + (f" with {self.lobes} lobes" if self.lobes > 1 else "")
            )
        lift = lift_of(program, math.radians(wanted) / total, closed=True)
        if is_half:
            return moving(lift.with_complement().grounded())
        moves = (s for s in program.steps if not isinstance(s, Dwell))
        if abs(net := sum(s.lift if type(s) is Rise else -s.lift for s in moves)) > 1e-9:
            raise DesignError(
                f"motion ends {show(abs(net))} {'above' if net > 0 else 'below'} its start; "
                f"{'fall' if net > 0 else 'rise'} by that much more"
            )
        return moving(lift.grounded())

    def _clearance(self) -> float:
        if self.clearance is None and self.process:
            return self._supply("clearance", PROCESSES[self.process].backlash(1.0))
        return 0.1 if self.clearance is None else self.clearance

    def _features(self, radius: float, top: float, name: str) -> Features:
        """The features inside a radius, with the timing mark on +X just within it."""
        wall, mark = min(1.0, radius / 8), min(1.0, radius / 12) * self.timing_mark
        inside = radius - 3 * mark - wall * self.timing_mark / 2
        seat = Seat(
            inside, wall, top, "the timing mark" if mark else name, "diameter", inside - wall / 2
        )
        features = fit_features(self, seat)
        return (
            features.with_hole(Outline.circle(mark, complex(inside + mark))) if mark else features
        )


def moving(lift: Lift) -> Lift:
    if not lift.pieces or lift.stroke < 1e-3:
        raise DesignError(f"the follower never moves; give a motion such as {EXAMPLE}")
    return lift


def lift_chart(
    lift: Lift,
    cycle: float,
    unit: str,
    more: Callable[[Floats], dict[str, Floats]],
    *,
    turns: bool = True,
) -> dict[str, Floats]:
    """The lift and its derivatives at 360 steps of the cycle, and `more` columns."""
    travel, per = cycle * steps(360), "rad" if turns else "mm"
    columns = {"angle (deg)": np.arange(361.0)} if turns else {"travel (mm)": travel}
    names = (
        f"lift ({unit})",
        f"velocity ({unit}/{per})",
        f"acceleration ({unit}/{per}^2)",
        f"jerk ({unit}/{per}^3)",
    )
    return columns | {name: lift.at(travel, n) for n, name in enumerate(names)} | more(travel)
