"""Keyway sizes from the bore, by DIN 6885-1 and ANSI B17.1."""

import math
from typing import NamedTuple

from pitchline.parameters.errors import DesignError, show
from pitchline.parameters.units import INCH


class Keyway(NamedTuple):
    """In mm. The depth is measured on the center line, from the bore's circle."""

    width: float
    depth: float


# DIN 6885-1, in mm: the largest bore of each range, the key's width b and the hub depth t2.
_DIN = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8),
    (30, 8, 3.3), (38, 10, 3.3), (44, 12, 3.3), (50, 14, 3.8), (58, 16, 4.3),
    (65, 18, 4.4), (75, 20, 4.9), (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4),
)  # fmt: skip

# ANSI B17.1 Table 1, square keys, in inches: the largest bore of each range and the key's width.
_ANSI = (
    (7 / 16, 3 / 32), (9 / 16, 1 / 8), (7 / 8, 3 / 16), (1.25, 1 / 4), (1.375, 5 / 16),
    (1.75, 3 / 8), (2.25, 1 / 2), (2.75, 5 / 8), (3.25, 3 / 4), (3.75, 7 / 8),
    (4.5, 1.0), (5.5, 1.25), (6.5, 1.5),
)  # fmt: skip
_ANSI_CLEARANCE = 0.005 * INCH
_RANGES = {"din": (6.0, 110.0), "ansi": (5 / 16 * INCH, 6.5 * INCH)}


def standard_keyway(standard: str, bore: float) -> Keyway:
    """The hub's keyway for a bore in mm, by the standard `din` or `ansi`."""
    low, high = _RANGES[standard]
    if not low - 1e-9 <= bore <= high + 1e-9:
        raise DesignError(
            f"keyway {standard} covers bores from {show(low)} to {show(high)}, not {show(bore)}; "
            f"give keyway_width and keyway_depth, such as {bore / 4:.2g} and {bore / 8:.2g}"
        )
    if standard == "din":
        return next(Keyway(float(b), t2) for largest, b, t2 in _DIN if bore <= largest + 1e-9)
    width = next(size * INCH for largest, size in _ANSI if bore <= largest * INCH + 1e-9)
    # ANSI measures half the key's height from where the keyway's sides meet the bore.
    chordal_height = (bore - math.sqrt(bore**2 - width**2)) / 2
    return Keyway(width, width / 2 - chordal_height + _ANSI_CLEARANCE)
