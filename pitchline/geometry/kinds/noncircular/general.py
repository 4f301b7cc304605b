"""The mate of any pitch curve, or both curves from a law of speed."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Layout
from pitchline.geometry.assembly.assembly import Traced
from pitchline.geometry.kinds.noncircular.elliptic import MOST_LOBES, both_lobes
from pitchline.geometry.kinds.noncircular.pitch_curves import TURN, Rolling
from pitchline.geometry.kinds.noncircular.rolling_pair import RollingPair
from pitchline.geometry.shapes.arrays import steps
from pitchline.geometry.tables.rows import Row, Table, declare_smoothing, in_order, table_reader
from pitchline.parameters.declarations import LARGEST_LENGTH, count, custom, length, one_of
from pitchline.parameters.errors import DesignError, show

if TYPE_CHECKING:
    from pitchline.geometry.tables.fit import Fit

_MOST_RESCALING = 0.05


class NoncircularPair(RollingPair):
    """A pair from the driver's pitch curve, or from the speed ratio at each driver angle."""

    kind = "noncircular"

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

    def _own_scale(self) -> bool:
        return bool(self.pitch_curve)

    def _implied(self) -> dict[str, Any]:
        if not (table := self.pitch_curve):
            return {}
        if self.center and len(self.center) != 2:
            raise DesignError("center takes an x and a y, such as 0 0")
        if self.center and table.form in ("angles", "crank"):
            raise DesignError("pitch_curve is headed as angles, not x and y; leave center out")
        if table.form == "picture":
            # Turned upright about the center, which so keeps the place that the file gives it.
            x, y = self.center or (0.0, 0.0)
            upright = Table(((a, 2 * y - b) for a, b in table), "upright", table.notes)
            return {"pitch_curve": upright, "center": (x, y)}
        if self.center or table.form == "points":
            return {"center": self.center or (0.0, 0.0)}
        if min(radius for _, radius in table) < 0:
            raise DesignError("pitch_curve has a negative radius; for x,y points, give center 0 0")
        return {"pitch_curve": Table(in_order("pitch_curve", table), table.form, table.notes)}

    @property
    def _name(self) -> str:
        tables = {"pitch_curve": self.pitch_curve, "speed_ratio": self.speed_ratio}
        return one_of(tables, example="speed_ratio '0 0.7; 120 1.1; 240 1.2'") or ""

    @cached_property
    def _rows(self) -> tuple[Row, ...]:
        from pitchline.geometry.tables.points import radii_of

        table: Table = self.inputs[self._name]
        if self.center:
            return radii_of(self._name, table, complex(*self.center), table.form == "upright")
        return tuple(table)

    @cached_property
    def _fit(self) -> "Fit":
        from pitchline.geometry.tables.fit import Rules, fit_table

        own, mate = both_lobes(self.lobes)
        mean = own / mate if self.speed_ratio else None
        return fit_table(self._rows, Rules(self._name, 360 / own, self.smoothing, mean=mean))

    def _shape_sizes(self, rolling: Rolling) -> Dimensions:
        return {"fit_error": self._fit.error}

    def _lay_out(self) -> Layout:
        try:
            layout = super()._lay_out()
        except DesignError as error:
            if set(self._cures()) <= set(error.remedies):
                raise self._fit.blamed(error, self._name) from None
            raise
        (x, y), turn = np.array(self._rows).T, 360 * steps(1440)
        title = "pitch curve as given (mm)" if self.pitch_curve else "speed ratio as given"
        return layout._replace(
            traced=Traced(title, x % 360, y, (turn, self._fit.at(np.radians(turn))))
        )

    def _rolling(self, notes: list[str]) -> Rolling:
        name, lobes, spline = self._name, both_lobes(self.lobes), self._fit.at
        notes += [*self.inputs[name].notes, *self._fit.notes]
        values = spline(TURN / lobes[0], 0)
        if values.min() <= 1e-3 * abs(values).max():
            raise DesignError(
                f"{name} falls to {show(float(values.min()))}; it must stay well above 0"
            )
        if self.pitch_curve:
            return Rolling.mate_of(lobes, lambda angle: spline(angle, 0))
        mean, needed = float(values.mean()), lobes[0] / lobes[1]
        if abs(mean / needed - 1) > _MOST_RESCALING:
            nearest = min(max(round(lobes[0] / mean), 1), MOST_LOBES)
            raise DesignError(
                f"speed_ratio averages {show(mean)}, and with lobes "
                f"{show(lobes)} the mate closes only "
                f"at {show(needed)}; multiply it by {show(needed / mean)}"
                + (
                    f", or give lobes {lobes[0]} {nearest}"
                    if abs(mean * nearest / lobes[0] - 1) < _MOST_RESCALING
                    else ""
                )
            )
        if abs(mean / needed - 1) > 1e-6:
            notes.append(
                f"speed_ratio is multiplied by {needed / mean:.6f}, so that the mate closes"
            )
        values = values * needed / mean
        return Rolling(lobes, values / (1 + values), 1.0)
