"""A follower's lift from a table, as people measure and publish them."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import PPoly

from pitchline.geometry.assembly.assembly import Traced
from pitchline.geometry.assembly.notes import Caution
from pitchline.geometry.kinds.cams.lift import Lift, Piece
from pitchline.geometry.shapes.arrays import steps
from pitchline.geometry.tables.fit import LONGEST_TYPED, Fit, Rules, fit_table, reaches_round
from pitchline.geometry.tables.rows import Row, Table
from pitchline.geometry.tables.shaping import MOST_STRAY
from pitchline.parameters.errors import DesignError, show

_ROWS_PER_PIECE = 24
_LOW = 0.25
"""A lobe's table starts and ends within this share of its stroke from the base circle."""
_SMALLEST_STROKE = 0.1
"""In mm. A table with less is more likely in meters."""
_DEGREE = math.radians(1)


class Tabled(NamedTuple):
    """A table's lift, how it was fitted, what the user should know, and the rows to plot."""

    lift: Lift
    fit: Fit
    notes: tuple[Caution, ...]
    traced: Traced


def turning_lift(
    table: Table,
    period: float,
    *,
    crank: bool | None,
    stroke: float | None,
    smoothing: float | None,
    halved: bool,
) -> Tabled:
    """One lobe of `period` degrees. With `halved`, the table may give only its first half."""
    notes = list(table.notes)
    rows = own = _scaled(_in_cam_degrees(table, crank, notes), stroke, notes)
    span = rows[-1][0] - rows[0][0]
    if is_half := halved and span < period / 2 + 1e-6:
        if span < period / 2 - 1e-6:
            raise DesignError(f"lift_table must span {show(period / 2)} degrees, or {show(period)}")
        total = rows[0][1] + rows[-1][1]
        rows += tuple((x + period / 2, total - y) for x, y in rows[1:-1])
    elif not reaches_round(lobe := _unwrapped(rows, period), period):
        rows = _on_base_circle(lobe, period, notes)
    lowest, highest = (pick(lift for _, lift in rows) for pick in (min, max))
    if MOST_STRAY * highest < lowest < _LOW * highest:
        cause = f"lift_table's lowest lift, {lowest:g}, is taken as the base circle"
        notes.append(Caution(cause, "if it lies above that, add rows of lift 0"))
    fit = fit_table(rows, Rules("lift_table", period, smoothing, True, copies=1 + is_half))
    lift = _lift_of(fit, len(rows), 0.0, period, _DEGREE, closed=True)
    return _tabled(lift, fit, notes, own, period)


def sliding_lift(table: Table, *, stroke: float | None, smoothing: float | None) -> Tabled:
    """From rows of travel and lift. It starts and ends level."""
    notes = list(table.notes)
    rows = _scaled(table, stroke, notes)
    start, end = rows[0][0], rows[-1][0]
    # Mirrored at its end, the table is periodic.
    mirrored = (*rows, *((2 * end - x, y) for x, y in rows[-2::-1]))
    fit = fit_table(mirrored, Rules("lift_table", 2 * (end - start), smoothing, True, copies=2))
    fit = fit._replace(steps=tuple(step for step in fit.steps if step[0][0] < end))
    lift = _lift_of(fit, len(rows), start, end - start, 1.0, closed=False)
    return _tabled(lift, fit, notes, tuple((x - start, y) for x, y in rows), math.inf)


def _in_cam_degrees(table: Table, crank: bool | None, notes: list[Caution]) -> tuple[Row, ...]:
    span = table[-1][0] - table[0][0]
    two_turns = 540 < span < 720 + 1e-6 and reaches_round(table, 720)
    if crank and table.form == "crank":
        cause = "is headed crank"
    elif crank is None and two_turns:
        cause, crank = "spans 720 degrees", True
    elif not crank and span > 360 + 1e-6:
        cure = "; if they are crank degrees, give crank_degrees" * (span < 720 + 1e-6)
        raise DesignError(f"lift_table spans {show(span)} degrees, more than a turn{cure}")
    else:
        cause = ""
    if cause:
        cause = f"lift_table {cause}, so its angles are halved into cam degrees"
        notes.append(Caution(cause, "crank_degrees no keeps them"))
    return tuple((x / 2, y) for x, y in table) if crank else tuple(table)


def _scaled(rows: tuple[Row, ...], stroke: float | None, notes: list[Caution]) -> tuple[Row, ...]:
    """Fractions or percentages times the stroke. Other rows are stretched to it."""
    lifts = np.array(rows)[:, 1]
    top, own = float(lifts.max()), float(np.ptp(lifts))
    if stroke and own:
        if not (whole := next((n for n in (1, 100) if 0.9 < top / n < 1.01), 0)):
            cause = f"lift_table is scaled from its own stroke of {own:g} to lift {stroke:g}"
            notes.append(Caution(cause))
        return tuple((x, y * stroke / (whole or own)) for x, y in rows)
    if 0 < own < _SMALLEST_STROKE:
        cure = f"if it is in meters, head its column lift (m), or give lift {1000 * own:g}"
        notes.append(Caution(f"lift_table has a stroke of only {own:g} mm", cure))
    elif len(rows) > LONGEST_TYPED and 0.99 < top <= 1:
        notes.append(Caution("lift_table rises to 1 mm", "if it is in fractions, give lift"))
    return tuple(rows)


def _unwrapped(rows: tuple[Row, ...], period: float) -> tuple[Row, ...]:
    """A lone lobe that runs through angle 0, and stops short of the base circle, in one piece."""
    angles, lifts = np.array(rows).T
    n = int(np.diff(angles).argmax()) + 1
    lobe = (*((x - period, y) for x, y in rows[n:]), *rows[:n])
    is_lone = lifts.min() > 0 and max(lifts[n - 1 : n + 1]) < _LOW * lifts.max()
    return (
        lobe
        if is_lone and np.ptp(angles) < period - 1e-6 and not reaches_round(lobe, period)
        else rows
    )


def _on_base_circle(rows: tuple[Row, ...], period: float, notes: list[Caution]) -> tuple[Row, ...]:
    """A lone lobe, with rows on the base circle: opposite it, and beside a raised end."""
    lifts = np.array(rows)[:, 1]
    base = 0.0 if 0 < lifts.min() < _LOW * lifts.max() else float(lifts.min())
    if max(lifts[0], lifts[-1]) - base > _LOW * (lifts.max() - base):
        return rows
    before, after = (
        [(2 * end[0] - inner[0], base)] * (end[1] != base)
        for end, inner in ((rows[0], rows[1]), (rows[-1], rows[-2]))
    )
    cause = (
        f"lift_table covers {show(rows[0][0])} to {show(rows[-1][0])} cam degrees, and the "
        "follower rests on the base circle for the rest of the turn"
    )
    notes.append(Caution(cause))
    return (*before, *rows, *after, ((rows[0][0] + period + rows[-1][0]) / 2, base))


def _tabled(
    lift: Lift, fit: Fit, notes: list[Caution], rows: tuple[Row, ...], period: float
) -> Tabled:
    notes += fit.notes
    notes += [
        Caution(
            f"lift_table has a step of {abs(y - before):.3g} between {show(start % period)} and "
            f"{show(x % period)}, which the follower will strike",
            "add the rows of a ramp there",
        )
        for (start, before), (x, y) in fit.steps
    ]
    x, y = np.array(rows).T
    traced = Traced("lift", x % period, y - lift.extreme(-1))
    return Tabled(lift.grounded(), fit, tuple(notes), traced)


def _lift_of(fit: Fit, rows: int, start: float, span: float, unit: float, *, closed: bool) -> Lift:
    """The curve over `span` of the table's degrees from `start`, each `unit` of travel long."""
    rate, origin = _DEGREE / unit, math.radians(start)

    def piece(curve: Any, first: float, last: float, detail: int, is_dwell: bool = False) -> Piece:
        return Piece(
            (first - origin) / rate,
            (last - first) / rate,
            lambda t, n: np.asarray(curve(first + rate * t, n)) * rate**n,
            is_dwell,
            max(16, detail),
        )

    if fit.stretches:
        parts = _smooth_parts(fit, origin, origin + math.radians(span))
        return Lift(tuple(piece(*part) for part in parts), closed)
    # In a few pieces, so that each is quick to fit.
    number = max(math.ceil(rows / _ROWS_PER_PIECE), 2)
    ends = itertools.pairwise((origin + math.radians(span) * steps(number)).tolist())
    return Lift(tuple(piece(fit.at, *pair, 3 * rows // number) for pair in ends), closed)


def _smooth_parts(
    fit: Fit, start: float, end: float
) -> Iterator[tuple[Any, float, float, int, bool]]:
    """Each part's own polynomials, its ends in radians, its detail, and whether it is a dwell."""
    count, period = len(fit.stretches), float(np.ptp(fit.curve.x))
    longest = 1 if count <= LONGEST_TYPED else _ROWS_PER_PIECE
    straight = np.array([stretch.is_straight for stretch in fit.stretches])
    cuts = np.flatnonzero(straight | np.roll(straight, 1)).tolist()
    bounds = [
        first + (last - first) * n // number
        for first, last in itertools.pairwise(sorted({0, *cuts, count}))
        for number in [math.ceil((last - first) / longest)]
        for n in range(number)
    ]
    turn = math.floor((start - fit.curve.x[0]) / period)
    for shift in (turn * period, (turn + 1) * period):
        for first, last in itertools.pairwise([*bounds, count]):
            curve = PPoly(fit.curve.c[:, first:last], fit.curve.x[first : last + 1] + shift)
            low, high = max(float(curve.x[0]), start), min(float(curve.x[-1]), end)
            if high - low > 1e-9:
                yield curve, low, high, 3 * (last - first), fit.stretches[first].is_dwell
