"""The mate of any pitch curve, or both curves from a law of speed."""

import dataclasses
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from pitchline.geometry.assembly.assembly import Assembly, Traced
from pitchline.geometry.assembly.notes import Caution, Notes
from pitchline.geometry.design import Design
from pitchline.geometry.kinds.noncircular.groups import (
    MOST_LOBES,
    ROLLING,
    both_lobes,
    rolling_roles,
)
from pitchline.geometry.kinds.noncircular.pitch_curves import TURN, Rolling
from pitchline.geometry.kinds.noncircular.rolling_pair import CURES, PitchShape, rolling_pair
from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.geometry.tables.rows import Row, Table, declare_smoothing, in_order, table_reader
from pitchline.parameters.declarations import LARGEST_LENGTH, count, custom, length, one_of
from pitchline.parameters.errors import DesignError, show
from pitchline.parameters.shares import Role

if TYPE_CHECKING:
    from pitchline.geometry.tables.fit import Fit

_MOST_RESCALING = 0.05
"""A speed ratio whose mean is further off than this share is taken for a mistake."""
_NEARLY_ZERO = 1e-3
"""Of a table's greatest value: a radius or a speed under this counts as none."""


class NoncircularPair(Design):
    """A pair from the driver's pitch curve, or from the speed ratio at each driver angle."""

    kind = "noncircular"
    is_set = True
    groups = ROLLING

    pitch_curve: Any = custom(
        "the driver's radius at each polar angle, or its x,y points: a table, a DXF or SVG "
        "outline, rows, or a Python function of degrees",
        table_reader("pitch_curve", sort=False),
        default=None,
        columns=("angle", "radius"),
    )
    center: Sequence[float] | None = length(
        "x and y of the axis; with it, pitch_curve is x,y points (the origin, for a file of them)",
        -LARGEST_LENGTH,
        default=None,
        many=True,
        needs="pitch_curve",
    )
    speed_ratio: Any = custom(
        "driven speed over driver speed at each driver angle: a table, rows, or a function",
        table_reader("speed_ratio"),
        default=None,
        columns=("angle", "speed_ratio"),
    )
    smoothing: float | None = declare_smoothing("pitch_curve speed_ratio")
    lobes: Sequence[int] = count(
        "lobes of both gears, or of each; a table may cover one lobe",
        1,
        MOST_LOBES,
        default=(1,),
        many=True,
    )

    def _roles(self) -> Sequence[Role]:
        return rolling_roles()

    def _implied(self) -> dict[str, Any]:
        return _curve_as_meant(self.pitch_curve, self.center) if self.pitch_curve else {}

    def _lay_out(self) -> Assembly:
        shares, tables = self._shares, {k: self.inputs[k] for k in ("pitch_curve", "speed_ratio")}
        name = one_of(tables, example="speed_ratio '0 0.7; 120 1.1; 240 1.2'") or ""
        lobes = both_lobes(self.lobes)
        rows = _polar_rows(name, tables[name], self.center)
        fit = _fitted(name, rows, lobes, self.smoothing)
        try:
            pair = rolling_pair(_shape(name, fit, lobes, tables[name].notes), shares)
        except DesignError as error:
            if set(CURES) <= set(error.remedies):
                raise fit.blamed(error, name) from None
            raise
        return dataclasses.replace(pair, traced=_traced(name, rows, fit))


def _curve_as_meant(table: Table, center: Sequence[float] | None) -> dict[str, Any]:
    """The `pitch_curve` and `center` that follow from the table's form."""
    if center and len(center) != 2:
        raise DesignError("center takes an x and a y, such as 0 0")
    if center and table.form in ("angles", "crank"):
        raise DesignError("pitch_curve is headed as angles, not x and y; leave center out")
    if table.form == "picture":
        # Turned upright about the center, which so keeps the place that the file gives it.
        x, y = center or (0.0, 0.0)
        upright = Table(((a, 2 * y - b) for a, b in table), "upright", table.notes)
        return {"pitch_curve": upright, "center": (x, y)}
    if center or table.form == "points":
        return {"center": center or (0.0, 0.0)}
    if min(radius for _, radius in table) < 0:
        raise DesignError("pitch_curve has a negative radius; for x,y points, give center 0 0")
    return {"pitch_curve": Table(in_order("pitch_curve", table), table.form, table.notes)}


def _polar_rows(name: str, table: Table, center: Sequence[float] | None) -> tuple[Row, ...]:
    """The table by angle in degrees. With a `center`, it was x,y points."""
    from pitchline.geometry.tables.points import radii_of

    if center:
        return radii_of(name, table, complex(*center), table.form == "upright")
    return tuple(table)


def _fitted(
    name: str, rows: tuple[Row, ...], lobes: tuple[int, int], smoothing: float | None
) -> "Fit":
    from pitchline.geometry.tables.fit import Rules, fit_table

    mean = lobes[0] / lobes[1] if name == "speed_ratio" else None
    return fit_table(rows, Rules(name, 360 / lobes[0], smoothing, mean=mean))


def _shape(name: str, fit: "Fit", lobes: tuple[int, int], notes: Notes) -> PitchShape:
    """`notes` say how the table was read."""
    values, is_curve = fit.at(TURN / lobes[0], 0), name == "pitch_curve"
    if values.min() <= _NEARLY_ZERO * abs(values).max():
        raise DesignError(f"{name} falls to {show(float(values.min()))}; it must stay well above 0")
    rolling, rescaled = (
        (Rolling.mate_of(lobes, lambda angle: fit.at(angle, 0)), ())
        if is_curve
        else _from_speeds(values, lobes)
    )
    return PitchShape(
        rolling,
        sizes=lambda _: {"fit_error": fit.error},
        notes=(*notes, *fit.notes, *rescaled),
        has_size=is_curve,
    )


def _from_speeds(speeds: Floats, lobes: tuple[int, int]) -> tuple[Rolling, Notes]:
    """The curves for these speed ratios, which are rescaled to the mean at which both close."""
    mean, needed = float(speeds.mean()), lobes[0] / lobes[1]
    if abs(mean / needed - 1) > _MOST_RESCALING:
        nearest = min(max(round(lobes[0] / mean), 1), MOST_LOBES)
        would_close = abs(mean * nearest / lobes[0] - 1) < _MOST_RESCALING
        raise DesignError(
            f"speed_ratio averages {show(mean)}, and with lobes {show(lobes)} the mate closes only "
            f"at {show(needed)}; multiply it by {show(needed / mean)}"
            + f", or give lobes {lobes[0]} {nearest}"
            * would_close
        )
    rescaled = Caution(f"speed_ratio is multiplied by {needed / mean:.6f}, so that the mate closes")
    speeds = speeds * needed / mean
    # Without slip, the radii divide the center distance in the ratio of the speeds.
    return Rolling(lobes, speeds / (1 + speeds), 1.0), (rescaled,) * (abs(mean / needed - 1) > 1e-6)


def _traced(name: str, rows: tuple[Row, ...], fit: "Fit") -> Traced:
    (x, y), turn = np.array(rows).T, 360 * steps(1440)
    title = "pitch curve as given (mm)" if name == "pitch_curve" else "speed ratio as given"
    return Traced(title, x % 360, y, (turn, fit.at(np.radians(turn))))
