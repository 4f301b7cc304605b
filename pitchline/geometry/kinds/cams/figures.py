"""The figures, warnings and chart of any cam."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from pitchline.geometry.assembly.notes import Caution, Notes
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.kinds.cams.cycle import Cycle
from pitchline.geometry.kinds.cams.followers import Follower
from pitchline.geometry.kinds.cams.groups import STEEPEST
from pitchline.geometry.kinds.cams.lift import is_drop, is_jolt
from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.parameters.errors import Remedy

Columns: TypeAlias = dict[str, Floats]


class Figures(NamedTuple):
    """Dimensions for the report, and the warnings that they bring."""

    sizes: Dimensions
    notes: Notes = ()


def running_figures(cycle: Cycle, pressure: Floats, limit: float, *cures: Remedy) -> Figures:
    """From the pressure angle in degrees at each sample. Refuses a follower that jams."""
    greatest, where = float(abs(pressure).max()), cycle.where(abs(pressure))
    cause = f"the pressure angle reaches {greatest:.1f} {where}"
    if greatest > STEEPEST:
        raise cycle.misshapen(f"{cause}, so the follower jams", *cures)
    notes: Notes = (*(cycle.tabled.notes if cycle.tabled else ()), *_jumps(cycle))
    if greatest > limit + 1e-6:
        cure = "make the cam larger, or the motion gentler"
        notes = (Caution(f"{cause}, over the limit of {limit:g}", cure), *notes)
    return Figures(_peaks(cycle) | {"greatest_pressure_angle": greatest}, notes)


def _peaks(cycle: Cycle) -> Dimensions:
    """The stroke, and the peaks within the lift's pieces, per second."""
    sizes: Dimensions = {"lift": cycle.lift.stroke}
    if cycle.tabled:
        sizes["fit_error"] = cycle.tabled.fit.error
    if cycle.motion.input_rpm:
        rate = cycle.travel * cycle.motion.input_rpm / 60
        for power, name in enumerate(("velocity", "acceleration", "jerk"), 1):
            sizes[f"peak_{name}"] = float(abs(cycle.lift.samples[power + 1]).max()) * rate**power
    return sizes


def _jumps(cycle: Cycle) -> Notes:
    """What the peaks leave out."""
    if not cycle.motion.input_rpm:
        return ()
    if cycle.lift.has_corner:
        cause = "the velocity jumps, so the peak acceleration and jerk hold only between the jumps"
        return (Caution(cause),)
    if any(is_jolt(*joint) for joint in cycle.lift.joints()):
        cause = "the acceleration jumps, so the peak jerk holds only between the jumps"
        return (Caution(cause, "for speed, use a law such as cycloidal"),)
    return ()


def corner_figures(cycle: Cycle, lost: float, travel: float, *, has_roller: bool) -> Figures:
    """For a follower that falls short of its lift by `lost`, on a corner at this travel."""
    if lost <= 1e-6:
        return Figures({})
    place, smaller = cycle.place(travel), "a smaller roller, or " * has_roller
    drops = (a.start + a.duration for a, b in cycle.lift.joints() if is_drop(a, b))
    if any(abs(end - travel) < 1e-9 for end in drops):
        cause = (
            f"the roller cannot follow the drop {place} at once, "
            f"and is up to {lost:.3f} off its lift"
        )
        cure = "follower knife"
    else:
        cause = f"the outside corner {place} is trimmed, which loses {lost:.3f} of the lift"
        gentler = "a law without a jump in velocity, such as blended"
        cure = "rows that round it" if cycle.tabled else gentler
    return Figures({"lift_lost": lost}, (Caution(cause, f"use {smaller}{cure}"),))


def lift_chart(cycle: Cycle, unit: str, more: Callable[[Floats], Columns]) -> Columns:
    """The lift and its derivatives at 360 steps of the cycle, and `more` columns."""
    lift, travel = cycle.lift, cycle.travel * steps(360)
    per = "rad" if lift.closed else "mm"
    columns = {"angle (deg)": np.arange(361.0)} if lift.closed else {"travel (mm)": travel}
    names = (
        f"lift ({unit})",
        f"velocity ({unit}/{per})",
        f"acceleration ({unit}/{per}^2)",
        f"jerk ({unit}/{per}^3)",
    )
    return columns | {name: lift.at(travel, n) for n, name in enumerate(names)} | more(travel)


def edge_chart(cycle: Cycle, follower: Follower, reach: float) -> Columns:
    """The chart of a flat cam, whose surface lies `reach` inside the follower's path."""

    def more(travel: Floats) -> Columns:
        trace = follower.trace(travel, *(cycle.lift.at(travel, n) for n in range(3)))
        curvature = trace.curvature / (1 - reach * trace.curvature)
        return {"pressure angle (deg)": trace.pressure, "curvature (1/mm)": curvature}

    return lift_chart(cycle, "mm" if follower.pivot is None else "deg", more)
