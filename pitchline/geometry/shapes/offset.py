"""The parallel of an outline, with the loops that it makes in tight corners removed."""

import cmath
from collections import defaultdict

import numpy as np
import shapely

from pitchline.geometry.shapes.arrays import Floats, Points, cross, steps
from pitchline.geometry.shapes.curves import Arc, Curve, Move
from pitchline.geometry.shapes.outlines import Outline, Run


def coordinates(points: Points) -> Floats:
    """Points as x, y pairs, the form that shapely takes."""
    return np.stack([points.real, points.imag], axis=-1)


def offset(outline: Outline, distance: float, tolerance: float) -> Outline | None:
    """The outline moved away from its material, or None if a hole or gap closes up or splits.

    Convex corners get an arc. Where the parallel crosses itself, it is trimmed at the crossing.
    """
    polygon = outline.points(tolerance)
    region = shapely.Polygon(coordinates(polygon))
    grown = region.buffer(-distance if outline.is_hole else distance, quad_segs=32)
    if not isinstance(grown, shapely.Polygon) or grown.is_empty:
        return None
    if any(shapely.Polygon(hole).area > tolerance**2 for hole in grown.interiors):
        return None
    run = outline.runs[0]
    if len(outline.runs) > 1 or run.repeats < 4:
        run = Run(tuple(outline.curves()))
    raw = _parallel(run, distance, tolerance)
    if len(raw) == 1:
        return Outline.of(raw)
    middles = shapely.points(coordinates(np.array([curve.point(0.5) for curve in raw])))
    # The walk must start on the true parallel; of the curves there, the longest is the safest.
    true = shapely.distance(middles, grown.exterior) < 2 * tolerance + 1e-3 * distance
    spans = [abs(curve.point(0.4) - curve.point(0.6)) for curve in raw]
    first = int(np.argmax(np.where(true, spans, 0)))
    lap = raw[first:] + [curve.moved(run.step) for curve in raw[: first + 1]]
    lap[0], lap[-1] = lap[0].part(0.5, 1), lap[-1].part(0, 0.5)
    pieces = without_loops(lap, tolerance / 10)
    whole = raw[first].part(pieces[-1][1] / 2, 0.5 + pieces[0][2] / 2)
    curves = [whole, *(lap[n].part(start, end) for n, start, end in pieces[1:-1])]
    return Outline((Run(tuple(curves), run.repeats, run.step),))


def _parallel(run: Run, distance: float, tolerance: float) -> list[Curve]:
    """One repeat of the untrimmed parallel, with an arc about each corner."""
    raw: list[Curve] = []
    following = [*run.curves[1:], run.curves[0].moved(run.step if run.repeats > 1 else Move())]
    for curve, after in zip(run.curves, following, strict=True):
        raw.append(curve.offset(distance))
        bend = cmath.phase(after.direction(0) / curve.direction(1))
        if abs(bend) * distance > tolerance / 100:
            raw.append(Arc(curve.ends[1], distance, cmath.phase(-1j * curve.direction(1)), bend))
    return raw


def without_loops(chain: list[Curve], tolerance: float) -> list[tuple[int, float, float]]:
    """Walk an open chain, leaving it at each crossing for the later branch.

    Gives each kept stretch as the curve's number and its first and last parameter.
    """
    grids = [np.union1d(curve.divide(tolerance), steps(4)) for curve in chain]
    owner = np.concatenate([np.full(len(t) - 1, n) for n, t in enumerate(grids)])
    low, high = np.concatenate([t[:-1] for t in grids]), np.concatenate([t[1:] for t in grids])
    starts = np.concatenate([c.at(t[:-1]) for c, t in zip(chain, grids, strict=True)])
    ends = np.append(starts[1:], chain[-1].ends[1])
    segments = shapely.linestrings(coordinates(np.stack([starts, ends], axis=1)))
    i, j = shapely.STRtree(segments).query(segments, predicate="intersects")
    chords = ends - starts
    crossed = (j > i + 1) & (cross(chords[i], chords[j]) != 0)
    i, j = i[crossed], j[crossed]
    turn = cross(chords[i], chords[j])
    along_i = cross(starts[j] - starts[i], chords[j]) / turn
    along_j = cross(starts[j] - starts[i], chords[i]) / turn
    crossings = defaultdict(list)
    for here, share, there, later in sorted(zip(i, along_i, j, along_j, strict=True)):
        crossings[here].append((share, there, later))

    pieces, segment, reached, start = [], 0, 0.0, 0.0
    while segment < len(owner):
        ahead = [
            crossing for crossing in crossings.get(segment, ()) if crossing[0] > reached + 1e-9
        ]
        if ahead:
            share, there, reached = ahead[0]
            end = low[segment] + share * (high[segment] - low[segment])
            resume = low[there] + reached * (high[there] - low[there])
            end, resume = _crossing(chain[owner[segment]], end, chain[owner[there]], resume)
            pieces.append((int(owner[segment]), start, end))
            segment, start = there, resume
            continue
        if high[segment] == 1:
            pieces.append((int(owner[segment]), start, 1.0))
            start = 0.0
        segment, reached = segment + 1, 0.0
    inner = [
        (n, start, end)
        for n, start, end in pieces[1:-1]
        if abs(chain[n].point(start) - chain[n].point((start + end) / 2)) > tolerance / 10
    ]
    return [pieces[0], *inner, pieces[-1]]


def _crossing(a: Curve, s: float, b: Curve, t: float) -> tuple[float, float]:
    """The exact crossing of two curves, by Newton's method from a close guess."""
    for _ in range(4):
        s0, t0 = min(s, 1 - 1e-6), min(t, 1 - 1e-6)
        da = (a.point(s0 + 1e-6) - a.point(s0)) * 1e6
        db = (b.point(t0 + 1e-6) - b.point(t0)) * 1e6
        gap, turn = b.point(t) - a.point(s), (da.conjugate() * db).imag
        if abs(turn) < 1e-3 * abs(da * db):
            break
        s = min(max(s + (gap.conjugate() * db).imag / turn, 0.0), 1.0)
        t = min(max(t + (gap.conjugate() * da).imag / turn, 0.0), 1.0)
    return float(s), float(t)


def farthest_from(outline: Outline, other: Outline, tolerance: float) -> float:
    """The greatest distance from a point of `outline` to `other`."""
    corners = other.points(tolerance)
    edges = shapely.linestrings(coordinates(np.stack([corners, np.roll(corners, -1)], axis=1)))
    once = [curve.at(steps(curve.detail)) for run in outline.runs for curve in run.curves]
    points = shapely.points(coordinates(np.concatenate(once)))
    return float(shapely.STRtree(edges).query_nearest(points, return_distance=True)[1].max())
