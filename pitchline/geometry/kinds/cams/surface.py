"""The surface that a follower needs: its envelope, with corners rounded or trimmed."""

import cmath
import itertools
import math
from typing import NamedTuple

import numpy as np

from pitchline.geometry.kinds.cams.followers import Follower
from pitchline.geometry.kinds.cams.lift import Lift, is_corner, is_drop
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Move
from pitchline.parameters.errors import DesignError

CUSP_RADIUS = 1e-3
"""In mm. A surface with a smaller convex radius is taken to come to a point."""


class Trim(NamedTuple):
    """Between these travels the follower rests on an outside `corner`, short of its lift."""

    first: float
    last: float
    corner: complex


class Surface(NamedTuple):
    """One period of a cam's surface, in the order in which the follower meets it."""

    curves: tuple[Curve, ...]
    trims: tuple[Trim, ...] = ()

    def trim_at(self, lift: Lift, travel: float, margin: float = 0.0) -> tuple[Trim, float] | None:
        """The trim that this travel falls in, and the travel within that trim's own period."""
        for trim in self.trims:
            start = trim.first - margin
            within = start + (travel - start) % lift.period if lift.closed else travel
            if start <= within < trim.last + margin - 1e-12:
                return trim, within
        return None


class _Stretch(NamedTuple):
    curve: Curve
    start: float
    duration: float = 0.0


def working_surface(follower: Follower, lift: Lift, offset: float) -> Surface:
    """The follower's path, moved outwards by `offset`, which is 0 for a knife or a flat face."""
    stretches = [
        _Stretch(follower.path(piece), piece.start, piece.duration) for piece in lift.pieces
    ]
    if not lift.has_corner:
        return Surface(tuple(s.curve.offset(offset) if offset else s.curve for s in stretches))
    path, turn = [], Move(lift.period % math.tau)
    for stretch, (before, after) in zip(stretches, lift.joints(), strict=False):
        path.append(stretch)
        if is_drop(before, after):
            at = before.start + before.duration
            path.append(_Stretch(follower.step(at, before.end(1, 0), after.end(0, 0)), at))
    path += [] if lift.closed else stretches[-1:]
    if not (offset or follower.is_flat):
        return Surface(tuple(stretch.curve for stretch in path))

    raw, outside = [], False
    following = [s.curve for s in path[1:]] + [path[0].curve.moved(turn)] * lift.closed
    for n, (curve, start, duration) in enumerate(path):
        raw.append(_Stretch(curve.offset(offset) if offset else curve, start, duration))
        if n == len(following):
            break
        end, heading = curve.ends[1], curve.direction(1)
        bend = cmath.phase(following[n].direction(0) / heading)
        if follower.is_flat and abs(gap := following[n].ends[0] - end) > 1e-6:
            raw.append(_Stretch(Line(end, end + gap), start + duration))
            outside |= (gap / heading).real < 0
        elif abs(bend * offset) > 1e-6:
            arc = Arc(end, abs(offset), cmath.phase(-1j * heading * offset), bend)
            raw.append(_Stretch(arc, start + duration))
            outside |= bend * offset < 0
    return _trimmed(raw, lift, turn) if outside else Surface(tuple(s.curve for s in raw))


def _trimmed(raw: list[_Stretch], lift: Lift, turn: Move) -> Surface:
    """Cut out the loops that outside corners make."""
    from pitchline.geometry.shapes.offset import without_loops

    first = max(range(len(raw)), key=lambda n: raw[n].duration)
    chain = list(raw)
    if lift.closed:
        # Start and end in the middle of the longest stretch, which a loop is least likely to reach.
        later = [
            _Stretch(c.moved(turn), start + lift.period, duration) for c, start, duration in raw
        ]
        chain = raw[first:] + later[: first + 1]
        curve, start, duration = chain[0]
        chain[0] = _Stretch(curve.part(0.5, 1), start + duration / 2, duration / 2)
        chain[-1] = _Stretch(chain[-1].curve.part(0, 0.5), chain[-1].start, duration / 2)
    size = max(abs(s.curve.ends[0] - s.curve.point(0.5)) for s in chain)
    kept = without_loops([s.curve for s in chain], 1e-6 * size)
    curves = [chain[n].curve.part(a, b) for n, a, b in kept]
    trims = [
        Trim(
            chain[n].start + b * chain[n].duration,
            chain[m].start + a * chain[m].duration,
            curve.ends[1],
        )
        for (n, _, b), (m, a, _), curve in zip(kept, kept[1:], curves, strict=False)
        if (m, a, b) != (n + 1, 0, 1)
    ]
    turns = (cmath.phase(b.direction(0) / a.direction(1)) for a, b in itertools.pairwise(curves))
    if len(curves) < 2 or max(map(abs, turns)) > math.pi - 1e-3:
        raise DesignError(
            "where the velocity jumps, the follower cuts away a whole step of the motion"
        )
    if lift.closed:
        curves = [raw[first].curve.part(kept[-1][1] / 2, 0.5 + kept[0][2] / 2), *curves[1:-1]]
    return Surface(tuple(curves), tuple(trims))


def true_lift(follower: Follower, lift: Lift, surface: Surface, travel: float) -> float:
    """Where the follower really is: at its programmed lift, or on a trimmed corner."""
    programmed = float(lift.at(np.array([travel]))[0])
    if (found := surface.trim_at(lift, travel)) is None:
        return programmed
    return follower.resting_on(found[0].corner, found[1], programmed)


def lift_lost(follower: Follower, lift: Lift, surface: Surface) -> tuple[float, float]:
    """The most that the follower falls short of its program, and the travel at which it does."""
    ends = (
        before.start + before.duration
        for before, after in lift.joints()
        if is_corner(before, after)
    )
    losses = (
        (abs(float(lift.at(np.array([at]))[0]) - true_lift(follower, lift, surface, at)), end)
        for end in ends
        for at in (end - 1e-9, end + 1e-9)
    )
    return max(losses, default=(0.0, 0.0))
