"""Tooth counts for a wanted ratio.

A train's ratio depends only on the product of its drivers and the product of its followers. So
the distinct products are sorted, and each is matched with its nearest partners.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from pitchline.geometry.shapes.arrays import Indices
from pitchline.parameters.errors import DesignError, Remedy

Stages: TypeAlias = tuple[tuple[int, int], ...]
"""For each mesh, the teeth of the driver and of the follower."""

_MOST_PRODUCTS = 12_000_000
_NEIGHBORS = np.arange(-2, 2)
_MOST_MATCHES = 20_000


def ratio_of(stages: Iterable[tuple[int, int]]) -> Fraction:
    """Turns of the first shaft for each turn of the last."""
    return math.prod((Fraction(follower, driver) for driver, follower in stages), start=Fraction(1))


def epicyclic_turns(stages: Iterable[tuple[int, int]]) -> Fraction:
    """Turns of the last wheel for each turn of the arm, with the first wheel held (Willis's rule).

    Each mesh is (driver's teeth, follower's teeth); a ring's count is negative.
    """
    return 1 - math.prod(
        (Fraction(-driver, follower) for driver, follower in stages), start=Fraction(1)
    )


def _products(wheels: Sequence[int], stages: int) -> Indices:
    teeth = products = np.unique(wheels)
    for _ in range(stages - 1):
        if len(products) * len(teeth) > _MOST_PRODUCTS:
            cause = f"there are too many ways to choose {stages} stages from these wheels"
            raise DesignError(cause, Remedy("stages", 2, stages), Remedy("most_teeth", 60))
        products = np.sort(products[:, None] * teeth, axis=None)
        products = products[np.append(True, np.diff(products) > 0)]
    return products


def _factors(product: int, teeth: Sequence[int], count: int) -> Iterator[tuple[int, ...]]:
    """The ways to write it with `count` of the sorted teeth, the most even first."""
    if count == 1:
        yield from [(product,)] * (product in teeth)
        return
    for n in reversed(range(len(teeth))):
        if product % teeth[n] == 0 and teeth[n] ** count <= product <= teeth[n] * teeth[-1] ** (
            count - 1
        ):
            yield from (
                (teeth[n], *rest) for rest in _factors(product // teeth[n], teeth[n:], count - 1)
            )


def trains(
    ratio: float, wheels: Sequence[int], stages: int, *, each_once: bool
) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Sets of drivers and followers, by their error; of equally good ones, the smallest first."""
    products, teeth, stock = _products(wheels, stages), sorted(set(wheels)), Counter(wheels)
    partners = np.clip(
        np.searchsorted(products, products * ratio)[:, None] + _NEIGHBORS, 0, len(products) - 1
    )
    errors = np.round(abs(products[partners] / products[:, None] / ratio - 1), 14).ravel()
    best = np.argsort(errors, kind="stable")[:_MOST_MATCHES]
    for driver, follower in dict.fromkeys(
        zip(
            products[best // len(_NEIGHBORS)].tolist(),
            products[partners.ravel()[best]].tolist(),
            strict=True,
        )
    ):
        for drivers, followers in itertools.product(
            _factors(driver, teeth, stages), _factors(follower, teeth, stages)
        ):
            if not each_once or Counter(drivers + followers) <= stock:
                yield drivers, followers


def reverted_trains(
    ratio: float, wheels: Sequence[int], scale: float, slack: float, *, each_once: bool
) -> Iterator[Stages]:
    """Trains of two stages that end on their first axis, by their error.

    The second's teeth add up to `scale` times the first's, within a `slack` that shifts take up.
    Of equally good ones, those that need least shifting come first, and then the smallest.
    """
    teeth, stock = np.unique(wheels), Counter(wheels)
    a, b = (column.reshape(-1, 1) for column in np.meshgrid(teeth, teeth))
    rows = []
    for more in range(-math.ceil(slack), math.ceil(slack) + 1):
        total = np.round((a + b) * scale).astype(int) + more
        nearest = np.searchsorted(teeth, total / (1 + ratio * a / b)) + _NEIGHBORS
        c = teeth[np.clip(nearest, 0, len(teeth) - 1)]
        fits = np.isin(total - c, teeth) & (abs(total - (a + b) * scale) <= slack + 1e-9)
        rows.append(np.stack(np.broadcast_arrays(a, b, c, total - c), -1)[fits])
    found = np.unique(np.concatenate(rows), axis=0)
    errors = np.round(abs(found[:, 1] * found[:, 3] / (found[:, 0] * found[:, 2]) / ratio - 1), 14)
    misfits = np.round(abs(found[:, 2:].sum(axis=1) - found[:, :2].sum(axis=1) * scale), 9)
    for row in found[np.lexsort((found.sum(axis=1), misfits, errors))][:_MOST_MATCHES].tolist():
        if not each_once or Counter(row) <= stock:
            yield (row[0], row[1]), (row[2], row[3])
