"""A plate cam on its shaft, with its followers riding on it."""

import math
from collections.abc import Mapping, Sequence

from pitchline.geometry.assembly.assembly import Assembly, Poses, Shaft
from pitchline.geometry.assembly.contacts import FREE, Following, Gaps, Span
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.blanks.features import Features
from pitchline.geometry.kinds.cams.figures import Figures, edge_chart
from pitchline.geometry.kinds.cams.gauges import OFF_THE_FLOOR, flat_gauge
from pitchline.geometry.kinds.cams.groups import PositiveDrive
from pitchline.geometry.kinds.cams.plate_paths import Paths
from pitchline.geometry.kinds.cams.surface import Surface, true_lift
from pitchline.geometry.shapes.arrays import Matrix
from pitchline.geometry.shapes.curves import Move

_GAUGES = ("follower", "return follower")
_STACKING = 1.1
"""Conjugate cams stand a tenth of their width apart, so that each follower meets only its own."""
_NEAR_A_CORNER = 0.02
"""In radians, empirical. This close to a trimmed corner, the follower may be off its wall."""
_NEAREST = 0.25
"""Keeps the bound on a groove's play finite, where the play is as large as the prime radius."""


def plate_assembly(
    paths: Paths,
    sides: Sequence[Surface],
    parts: Mapping[str, Part],
    positive: PositiveDrive,
    features: Features,
    figures: Figures,
) -> Assembly:
    names, width, way = list(parts), features.seat.top, -1 if paths.linkage.clockwise else 1
    levels = [0.0, -(_STACKING * width + features.hub_length) if len(names) > 1 else 0.0]
    sunk = positive.groove_depth(width) * (1 - OFF_THE_FLOOR)
    bottom = width - sunk if positive.drive == "groove" else 0.0
    gauges = dict(enumerate(_GAUGES[: len(paths.followers)]))

    def poses(angle: float) -> Poses:
        cams: Poses = {name: (Move(way * angle).matrix(levels[n]),) for n, name in enumerate(names)}
        return cams | {
            name: (_pose(paths, sides, n, angle, levels[n]),) for n, name in gauges.items()
        }

    return Assembly(
        parts=parts,
        notes=figures.notes,
        measure=figures.sizes.copy if len(parts) > 1 else None,
        poses=poses,
        shafts=(Shaft(tuple((name, 0) for name in names), way),),
        contacts=tuple(_contact(paths, sides, n, names[n % len(names)]) for n in gauges),
        gauges={name: _gauge(paths, n, bottom, width) for n, name in gauges.items()},
        chart=lambda: edge_chart(paths.cycle, paths.followers[0], paths.linkage.reach),
        traced=paths.cycle.traced,
    )


def _gauge(paths: Paths, n: int, bottom: float, top: float) -> Part:
    along = paths.traces[n].along
    shape = paths.followers[n].gauge((float(along.min()), float(along.max())))
    return flat_gauge(shape if paths.linkage.clockwise else shape.mirrored(), bottom, top)


def _pose(paths: Paths, sides: Sequence[Surface], n: int, angle: float, z: float) -> Matrix:
    # In a groove the roller is shown on its program, and is free beside a trimmed corner.
    on = Surface(()) if paths.linkage.drive == "groove" else sides[n]
    follower = paths.followers[n]
    turn, shift = follower.pose(true_lift(follower, paths.cycle.lift, on, angle))
    move = Move(turn, shift) if paths.linkage.clockwise else Move(-turn, shift.conjugate())
    return move.matrix(z)


def _contact(paths: Paths, sides: Sequence[Surface], n: int, cam: str) -> Following:
    follower = paths.followers[n]
    arm = math.inf if follower.pivot is None else abs(follower.rest - follower.pivot)
    return Following((cam, 0), (_GAUGES[n], 0), arm, 1, 360, _gaps(paths, sides, n))


def _gaps(paths: Paths, sides: Sequence[Surface], n: int) -> Gaps:
    linkage, lift = paths.linkage, paths.cycle.lift
    grooved, play = linkage.drive == "groove", linkage.play.value / 2
    slope = math.tan(math.radians(abs(paths.traces[n].pressure).max()))
    # A roller that has dropped across the play meets the wall nearer the axis, and steeper.
    nearer = max(1 - play * math.hypot(1, slope) / abs(paths.followers[n].rest), _NEAREST)
    held = (play, play * math.hypot(1, slope / nearer))
    flipped = (n == 1) != (linkage.asked.swings and not linkage.clockwise)

    def at(angle: float) -> tuple[Span, Span]:
        near = [side.trim_at(lift, angle, _NEAR_A_CORNER) for side in sides]
        behind, ahead = held, held if grooved else FREE
        if grooved and any(near):
            behind = ahead = FREE
        if lift.has_drop and near[n]:
            behind = FREE
        return (behind, ahead) if flipped else (ahead, behind)

    return at
