"""Roll a set through its cycle, and measure the meshes that would be exported."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pitchline.checking.gaps import Driven
from pitchline.exporters.job import MESH_TOLERANCE, Job
from pitchline.exporters.options import ExportOptions
from pitchline.geometry.assembly.assembly import Assembly
from pitchline.geometry.assembly.belts import Belt
from pitchline.geometry.assembly.contacts import (
    Guide,
    Lock,
    Mesh,
    Pawl,
    PinLock,
    PinMesh,
    ToothLock,
    Touch,
)
from pitchline.geometry.design import Design
from pitchline.geometry.shapes.arrays import Floats

_GOLDEN = (math.sqrt(5) - 1) / 2
_OVERLAP_STEPS = 7
_FLATTEST = 0.1
"""Faces that meet the motion at a flatter angle than this sine get no more allowance."""


@dataclass
class CheckResult:
    """What the check measured, in mm. It is true if the design passed.

    Play and transmission error are along the pitch curve, and are None where nothing meshes.
    `position_error` is how far a follower sits from where it should.
    `allowance` is what the meshes' tolerance can add to or take from the play.
    """

    failures: list[str] = field(default_factory=list)
    overlap: float = 0.0
    least_play: float | None = None
    greatest_play: float | None = None
    transmission_error: float | None = None
    position_error: float | None = None
    belt_lengths: list[float] | None = None
    allowance: float | None = None

    @property
    def passed(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def figures(self) -> dict[str, Any]:
        found = {name: value for name, value in vars(self).items() if value is not None}
        return {"passed": self.passed} | found


def _note(result: CheckResult, name: str, value: float) -> None:
    """Keep the worse of this figure and the one so far."""
    pick, known = min if name == "least_play" else max, getattr(result, name)
    setattr(result, name, float(value if known is None else pick(known, value)))


def check(design: Design, *, tolerance: float | None = None) -> CheckResult:
    """Confirm that each solid is valid and each mesh closed, and that a set runs.

    A set fails if its parts overlap, lose contact, or have other than the asked play.
    `tolerance` is the meshes', as in `export`.
    """
    return check_job(Job(design, ExportOptions(tolerance=tolerance)))


def check_job(job: Job) -> CheckResult:
    from OCP.BRepCheck import BRepCheck_Analyzer

    result = CheckResult()
    for name in dict.fromkeys(map(job.pattern, job.design.parts)):
        if not _is_closed(job, name):
            result.failures.append(f"the {name}'s mesh is not closed")
        if not BRepCheck_Analyzer(job.solid(name)).IsValid():
            result.failures.append(f"the {name}'s solid is not valid")
    if result.passed and (motion := job.design.assembly).moves:
        _find_overlap(job, motion, result)
        for contact in motion.contacts:
            if isinstance(contact, Touch):
                _measure_play(job, motion, contact, result)
            elif isinstance(contact, Belt):
                _measure_belt(job, motion, contact, result)
    result.failures = list(dict.fromkeys(result.failures))
    return result


def _is_closed(job: Job, part: str) -> bool:
    """Whether each edge is used once in each direction, around a positive volume."""
    vertices, triangles = job.mesh(part)
    start, end = triangles.astype(np.int64), np.roll(triangles, 1, axis=1).astype(np.int64)
    edges, backwards = (
        np.sort(a * len(vertices) + b, axis=None) for a, b in ((start, end), (end, start))
    )
    paired = np.array_equal(edges, backwards) and np.diff(edges).all()
    return bool(paired and np.linalg.det(vertices[triangles].astype(float)).sum() > 0)


def _angles(motion: Assembly, repeats: int, steps: int) -> list[float]:
    """Driver angles spread over the whole cycle, and evenly over the phases of one repeat."""
    places = (n * repeats // steps + n * _GOLDEN % 1 for n in range(steps))
    return [motion.start + motion.cycle * place / repeats for place in places]


def _depth(first: Any, second: Any) -> float:
    """How deep two manifolds overlap. A sliver's thickness is twice its volume over its area."""
    slivers = [] if (common := first ^ second).is_empty() else common.decompose()
    return float(max((2 * s.volume() / (s.surface_area() + 1e-12) for s in slivers), default=0.0))


def _find_overlap(job: Job, motion: Assembly, result: CheckResult) -> None:
    """Intersect every two pieces, whether they are meant to touch or not."""
    solids = {name: job.mesh(name).manifold() for name in job.design.parts}
    repeats = motion.repeats
    deepest: dict[tuple[str, str], tuple[float, float]] = {}
    for angle in _angles(motion, repeats, _OVERLAP_STEPS):
        poses = motion.poses_at(angle)
        pieces = [
            (name, solid.transform(pose[:3]))
            for name, solid in solids.items()
            for pose in poses[name]
        ]
        for (first, a), (second, b) in itertools.combinations(pieces, 2):
            depth = _depth(a, b)
            deepest[first, second] = max(deepest.get((first, second), (0.0, 0.0)), (depth, angle))
    for names, (depth, angle) in deepest.items():
        _note(result, "overlap", depth)
        if depth > sum(job.tolerance(name, MESH_TOLERANCE) for name in names):
            result.failures.append(
                f"the {names[0]} and the {names[1]} overlap by {depth:.3g} {_at(angle)}"
            )


def _measure_play(job: Job, motion: Assembly, contact: Touch, result: CheckResult) -> None:
    (driver, driver_copy), (driven, driven_copy) = contact.driver, contact.driven
    tolerance = job.tolerance(driver, MESH_TOLERANCE) + job.tolerance(driven, MESH_TOLERANCE)
    scale, slides = max(job.part(n).scale for n in (driver, driven)), contact.radius == math.inf
    # Between two tracks, the gap between flanks grows by about a tenth of the tolerance.
    spacing = math.sqrt(tolerance * scale) / 3
    # A thin pin could pass between tracks that are further apart than its sag allows.
    pin = contact.pin_radius if isinstance(contact, PinMesh | PinLock) else math.inf
    play = contact.play if isinstance(contact, Mesh | Lock) else 0.0
    moving = Driven(
        job.mesh(driven),
        slides=slides,
        spacing=spacing,
        widest=math.sqrt(2 * tolerance * pin),
        tolerance=tolerance,
        sharp=isinstance(contact, Pawl | ToothLock),
    )
    angles, rows = _angles(motion, contact.repeats, contact.steps), []
    for angle in angles:
        poses = motion.poses_at(angle)
        relative = np.linalg.inv(poses[driven][driven_copy]) @ poses[driver][driver_copy]
        radius = contact.radius
        arms = radius(angle) if callable(radius) else (1.0 if slides else radius,) * 2
        gaps = moving.gaps(job.mesh(driver), relative, 4 * scale + play)
        rows.append(
            [
                (gap.travel * arm, tolerance / max(gap.lever / arm, _FLATTEST))
                for gap, arm in zip(gaps, arms, strict=True)
            ]
        )
    free, allowed = np.moveaxis(np.array(rows), 2, 0)
    pair = f"the {driver} and the {driven}"
    if isinstance(contact, Guide):
        spans = np.array([contact.gaps(angle) for angle in angles])
        # A lock slides along its shoe, where the least overlap of two meshes is a long travel.
        for step in np.nonzero((free < -allowed).any(axis=1))[0]:
            poses = motion.poses_at(angles[step])
            pieces = (
                job.mesh(name).manifold().transform(poses[name][copy][:3])
                for name, copy in (contact.driver, contact.driven)
            )
            if _depth(*pieces) < tolerance / 3:
                free[step] = np.maximum(free[step], 0)
        _judge_gaps(free, allowed, spans, angles, pair, result)
    else:
        _judge_play(free, allowed, play, angles, pair, result)


def _judge_gaps(
    free: Floats,
    allowed: Floats,
    spans: Floats,
    angles: list[float],
    pair: str,
    result: CheckResult,
) -> None:
    """Compare the free travel, for each angle and way, with the least and most that it may be."""
    tight = np.maximum(spans[..., 0] - free, 0)
    bounded = np.isfinite(spans[..., 1])
    loose = np.maximum(np.where(bounded, free, 0) - np.where(bounded, spans[..., 1], 0), 0)
    if np.isfinite(loose).all():
        _note(result, "position_error", max(tight.max(), loose.max()))
        _note(result, "allowance", allowed.max(where=bounded | (tight > 0), initial=0))
    for excess, fault in ((tight, "jam"), (loose, "lose contact")):
        if (excess > allowed).any():
            step = int((excess - allowed).max(axis=1).argmax())
            amount = f" by {worst:.3g}" if math.isfinite(worst := excess[step].max()) else ""
            result.failures.append(f"{pair} {fault}{amount} {_at(angles[step])}")


def _judge_play(
    free: Floats, allowed: Floats, asked: float, angles: list[float], pair: str, result: CheckResult
) -> None:
    """Compare the free travel, for each angle and way, with half the asked play."""
    if not np.isfinite(free).all():
        result.failures.append(
            f"{pair} lose contact {_at(angles[np.isinf(free).any(axis=1).argmax()])}"
        )
        return
    play, wander = free.sum(axis=1), float(np.ptp(free, axis=0).max())
    _note(result, "least_play", play.min())
    _note(result, "greatest_play", play.max())
    _note(result, "transmission_error", wander)
    _note(result, "allowance", allowed.sum(axis=1).max())
    excess = abs(free - asked / 2) - allowed
    step = int(excess.max(axis=1).argmax())
    if excess.max() <= 0:
        return
    if (free[step] < -allowed[step]).any():
        fault = f"jam by {-free[step].min():.3g}"
    elif wander > 2 * allowed.max():
        fault = f"lose true contact, with a transmission error of {wander:.3g},"
    elif abs(play[step] - asked) > allowed[step].sum():
        place = "far apart" if play[step] > asked else "close"
        fault = f"sit too {place}, with a play of {play[step]:.3g} for {asked:.3g},"
    else:
        fault = f"are out of phase by {abs(free[step, 0] - free[step, 1]) / 2:.3g}"
    result.failures.append(f"{pair} {fault} {_at(angles[step])}")


def _measure_belt(job: Job, motion: Assembly, belt: Belt, result: CheckResult) -> None:
    from pitchline.checking.belts import belt_length

    poses, pieces = motion.poses_at(0.0), [wrap.pulley for wrap in belt.wraps]
    pulleys = [job.mesh(name).manifold().transform(poses[name][n][:3]) for name, n in pieces]
    result.belt_lengths = [*(result.belt_lengths or ()), found := belt_length(pulleys, belt)]
    # A belt lies on at most a whole turn of each pulley.
    tolerance = sum(job.tolerance(name, MESH_TOLERANCE) for name, _ in pieces)
    _note(result, "allowance", allowed := math.tau * tolerance * belt.wedge)
    if abs(miss := found - belt.length) > allowed:
        fault, step = "tight" if miss > 0 else "slack", len(result.belt_lengths)
        result.failures.append(f"on step {step} the belt is {fault} by {abs(miss):.3g}")


def _at(angle: float) -> str:
    return f"at driver angle {math.degrees(angle):.1f}"
