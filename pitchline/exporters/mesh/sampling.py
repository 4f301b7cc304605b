"""Where to sample a wall so that its triangles stay within a tolerance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pitchline.geometry.shapes.arrays import Floats, normal_to, steps
from pitchline.geometry.shapes.bodies import Patch, Wall
from pitchline.geometry.shapes.curves import respace, subdivide
from pitchline.parameters.errors import DesignError, show

MOST_TRIANGLES = 20_000_000

# Errors are measured at the middles of edges and of triangles. On a quadratic surface the true
# peak is at most 6% higher; the rest of the margin is for higher terms and 32-bit rounding.
_MARGIN = 0.88


class Errors(NamedTuple):
    """Per cell of a grid: the sag along u and along v, the twist, and the worst error overall.

    `flipped` marks cells that are better split from (u1, v0) to (u0, v1).
    """

    along: Floats
    up: Floats
    twist: Floats
    worst: Floats
    flipped: NDArray[np.bool_]


class Sampling(NamedTuple):
    """The u of each column, the v of each tier, and each curved patch's choice of diagonals."""

    u: list[Floats]
    v: list[Floats]
    flipped: dict[tuple[int, int], NDArray[np.bool_]]


def sample(wall: Wall, tolerance: float) -> Sampling:
    """A grid that neighboring patches share, refined until every triangle is close enough."""
    target = _MARGIN * tolerance
    columns = [column for band in wall.bands for column in band.columns]
    repeats = [band.repeats for band in wall.bands for _ in band.columns]
    curved = {
        (i, j): patch
        for i, column in enumerate(columns)
        for j, patch in enumerate(column)
        if patch.extruded is None
    }
    u = [
        column[0].extruded.divide(0.95 * tolerance)
        if column[0].extruded and len(column) == 1
        else steps(max(patch.detail[0] for patch in column))
        for column in columns
    ]
    v = [steps(max(column[j].detail[1] for column in columns)) for j in range(wall.tiers)]
    if wall.tiers > 1:
        curved = {(i, j): p for i, column in enumerate(columns) for j, p in enumerate(column)}
    probing = True
    while True:
        cells = sum(n * (len(t) - 1) for n, t in zip(repeats, u, strict=True))
        check_size(2 * cells * (sum(len(t) - 1 for t in v) + 1), tolerance)
        errors = {(i, j): measure(patch, u[i], v[j]) for (i, j), patch in curved.items()}
        if not probing and all(error.worst.max() <= target for error in errors.values()):
            break
        if not errors:
            break
        u_shares: dict[int, Floats] = {}
        v_shares: dict[int, Floats] = {}
        for (i, j), error in errors.items():
            along, up = _probe(error, target) if probing else _refine(error, target)
            u_shares[i] = np.maximum(u_shares.get(i, 0.0), along.max(axis=0))
            v_shares[j] = np.maximum(v_shares.get(j, 0.0), up.max(axis=1))
        check_size(
            2
            * sum(repeats[i] * s.sum() for i, s in u_shares.items())
            * sum(s.sum() for s in v_shares.values()),
            tolerance,
        )
        for i, shares in u_shares.items():
            u[i] = respace(u[i], shares)
        for j, shares in v_shares.items():
            v[j] = respace(v[j], shares)
        if probing and len(columns) == 1 and repeats[0] == 1 and len(u[0]) < 9:
            u[0] = steps(8)
        probing = False
    return Sampling(u, v, {key: error.flipped for key, error in errors.items()})


def check_size(triangles: float, tolerance: float) -> None:
    if not triangles <= MOST_TRIANGLES:
        coarser = float(f"{2 * tolerance * (triangles / MOST_TRIANGLES) ** 2:.1g}")
        raise DesignError(
            f"at tolerance {show(tolerance)} the mesh needs over {triangles:,.0f} triangles, and "
            f"the limit is {MOST_TRIANGLES:,}; give tolerance {show(coarser)}"
        )


def _probe(error: Errors, target: float) -> tuple[Floats, Floats]:
    """From a trial grid: how many intervals each cell is worth, which may be less than one."""
    along, up = error.along / (0.9 * target), error.up / (0.9 * target)
    return np.sqrt(along), np.sqrt(up)


def _refine(error: Errors, target: float) -> tuple[Floats, Floats]:
    """How many intervals each cell needs in each direction. The twist is charged half to each."""
    along, up = error.along + error.twist / 2, error.up + error.twist / 2
    excess = np.where(error.worst > target, error.worst / (0.92 * target), 1.0)
    # Scale the sum of the two down by the excess, and take it from the larger first.
    allowed = (along + up) / excess + 1e-300
    along_allowed = np.maximum(allowed / 2, allowed - up)
    up_allowed = np.maximum(allowed / 2, allowed - along)
    return np.sqrt(np.maximum(along / along_allowed, 1)), np.sqrt(np.maximum(up / up_allowed, 1))


def measure(patch: Patch, u: Floats, v: Floats) -> Errors:
    """How far the triangles of a grid stray from the patch."""
    points = patch.surface(subdivide(u, 2), subdivide(v, 2))
    corners = points[::2, ::2]
    a, b, c, d = corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:], corners[1:, :-1]
    normal = _unit(normal_to(c - a, d - b))
    along_sag = _sag(corners[:, :-1], points[::2, 1::2], corners[:, 1:])
    up_sag = _sag(corners[:-1], points[1::2, ::2], corners[1:])
    along, up = np.sqrt(_dot(along_sag, along_sag)), np.sqrt(_dot(up_sag, up_sag))
    along, up = np.maximum(along[:-1], along[1:]), np.maximum(up[:, :-1], up[:, 1:])
    bulge = _dot(normal, along_sag[:-1] + along_sag[1:] + up_sag[:, :-1] + up_sag[:, 1:]) / 2
    middle = points[1::2, 1::2]
    diagonals = [_dot(normal, middle - (p + q) / 2) for p, q in ((a, c), (b, d))]
    rising, falling = (np.maximum(abs(e), 4 / 9 * abs(e + bulge)) for e in diagonals)
    worst = np.maximum(np.maximum(along, up), np.minimum(rising, falling))
    twist = abs(diagonals[0] - diagonals[1]) / 2
    return Errors(along, up, twist, worst, falling < rising)


def _sag(start: Floats, middle: Floats, end: Floats) -> Floats:
    """The step from each chord to the curve's middle point, square to the chord."""
    chord, step = _unit(end - start), middle - start
    return step - chord * _dot(step, chord)[..., None]


def _dot(a: Floats, b: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i", a, b)
    return products


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt(_dot(vectors, vectors) + 1e-300)[..., None])
