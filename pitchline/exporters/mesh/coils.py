"""Meshes of screw threads.

A thread's level sections run almost along its helices, so a plain grid would be a great many
slivers. Here a few helices are sampled at the same angles about the axis, and stitched together.
"""

import math

import numpy as np

from pitchline.exporters.mesh.sampling import check_size, sample
from pitchline.geometry.shapes.arrays import Floats, Indices, flatten, lift, steps
from pitchline.geometry.shapes.bodies import Band, Patch, Wall

_PROBE = 0.25
"""In radians, how much of the thread is measured. It is widest at its start."""


def coil_mesh(wall: Wall, tolerance: float) -> tuple[Floats, Indices, Indices, Indices]:
    """The vertices, the triangles, and the numbers of the vertices on the first and last rim."""
    (band,), twist, way = wall.bands, abs(wall.coil), math.copysign(1, wall.coil)
    patches, grid = [patch for (patch,) in band.columns], steps(32)
    starts = np.array([flatten(patch.surface(grid, np.zeros(1))[0]) for patch in patches])
    phases = way * np.unwrap(np.angle(starts).ravel()).reshape(starts.shape)

    def phase_at(patch: Patch, phase: Floats, u: Floats) -> Floats:
        """The angle at which each helix starts. The grid only tells which turn it is on."""
        near, start = np.interp(u, grid, phase), flatten(patch.surface(u, np.zeros(1))[0])
        return np.asarray(near + way * np.angle(start * np.exp(-1j * way * near)))

    def squared_up(patch: Patch, phase: Floats) -> Patch:
        """A short stretch of the patch, whose rows are axial sections."""
        return Patch(
            lambda u, v: patch.surface(
                u, (phase.max() - phase_at(patch, phase, u) + _PROBE * v[:, None]) / twist
            )
        )

    probe = Band(tuple((squared_up(*pair),) for pair in zip(patches, phases, strict=True)), 2)
    us, (v,), _ = sample(Wall((probe,)), 0.95 * tolerance)
    # A whole number of steps to each repeat keeps the copies on the same angles.
    sector = math.tau / band.repeats
    step = sector / math.ceil(sector / (_PROBE * np.diff(v).min()))
    check_size(2 * band.repeats * sum(map(len, us)) * twist / step, tolerance)

    # From here on, angles are in steps. Each strip lies between one helix and the next.
    chunks: list[Floats] = []
    strips = []

    def add(points: Floats) -> Indices:
        first = sum(map(len, chunks))
        chunks.append(points)
        return first + np.arange(len(points))

    def between(first: float, last: float) -> Floats:
        low, high = sorted((first, last))
        return np.arange(math.ceil(low + 0.02), math.floor(high - 0.02) + 1.0)[
            :: 1 if last > first else -1
        ]

    span = twist / step
    for patch, u, phase in zip(patches, us, phases, strict=True):
        edges = phase_at(patch, phase, u) / step
        for n in range(len(u) - 1):
            angles = np.concatenate(
                [edges[n : n + 1], between(edges[n], edges[n] + span), edges[n : n + 1] + span]
            )
            line = add(patch.surface(u[n : n + 1], (angles - edges[n]) / span)[:, 0])
            rims = []
            for end in (0, 1):
                along = between(edges[n] + end * span, edges[n + 1] + end * span)
                at = np.interp(way * (along - end * span), way * phase / step, grid)
                rims.append((along, add(patch.surface(at, np.full(1, float(end)))[0])))
            strips.append(((angles, line), *rims))
    once = np.concatenate(chunks)
    following = [strip[0] for strip in strips[1:]]
    following.append((strips[0][0][0] + round(way * sector / step), strips[0][0][1] + len(once)))
    stitches = []
    for (left, bottom, top), right in zip(strips, following, strict=True):
        # A rim's points go with the helix that starts later, or that ends earlier.
        if way > 0:
            sides = _joined(left, top), _joined(bottom, right)
        else:
            sides = _joined(_backwards(bottom), left), _joined(right, _backwards(top))
        stitches.append(_stitch(*sides))
    copies = len(once) * np.arange(band.repeats)[:, None]
    vertices = lift(band.step.copies(flatten(once), band.repeats), once[:, 2]).reshape(-1, 3)
    triangles = (np.concatenate(stitches) + copies[..., None]).reshape(-1, 3) % len(vertices)
    first, last = (
        (
            np.concatenate(
                [part for strip in strips for part in (strip[0][1][[-end]], strip[1 + end][1])]
            )
            + copies
        ).ravel()
        for end in (0, 1)
    )
    return vertices, triangles, first, last


Chain = tuple[Floats, Indices]
"""Vertices' angles and numbers."""


def _joined(first: Chain, second: Chain) -> Chain:
    return np.concatenate([first[0], second[0]]), np.concatenate([first[1], second[1]])


def _backwards(chain: Chain) -> Chain:
    return chain[0][::-1], chain[1][::-1]


def _stitch(left: Chain, right: Chain) -> Indices:
    """Triangles between two chains, always advancing on the one whose next angle comes first."""
    on_right = (
        np.argsort(np.concatenate([left[0][1:], right[0][1:]]), kind="stable") >= len(left[0]) - 1
    )
    a, b = np.cumsum(~on_right), np.cumsum(on_right)
    return np.stack(
        [
            left[1][a - ~on_right],
            right[1][b - on_right],
            np.where(on_right, right[1][b], left[1][a]),
        ],
        axis=1,
    )
