"""How much of a table is rounding or noise, judged from its rows alone."""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pitchline.geometry.shapes.arrays import Floats

_WINDOW = 7
"""Rows to a divided difference. Seven cancel any quintic, and leave the noise."""
_LOWER_QUARTILE = 0.3186
"""Of the size of a normal error, in standard deviations."""
_WIDEST_ERROR = 4.0
"""In standard deviations: one row in 16,000 lies farther out."""
_FINEST = 1e-7
"""A share of the values' range, below which rounding has no effect on any part."""


class Noise(NamedTuple):
    """The rows' standard `deviation` from the true curve, and the `reach` of their errors."""

    deviation: float = 0.0
    reach: float = 0.0


def noise_in(x: Floats, y: Floats) -> Noise:
    """From high divided differences, which smooth motion hardly touches (Hamming's method)."""
    if len(x) < 2 * _WINDOW:
        return Noise()
    across, values = sliding_window_view(x, _WINDOW), sliding_window_view(y, _WINDOW)
    apart = across[:, :, None] - across[:, None, :] + np.eye(_WINDOW)
    weights = 1 / apart.prod(axis=2)
    errors = abs((weights * (values - values[:, :1])).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    errors = errors[np.ptp(values, axis=1) > 0]
    # Corners in the motion spoil some windows, so the quietest ones set the scale.
    if len(errors) < _WINDOW or np.median(errors) < _FINEST * np.ptp(y):
        return Noise()
    quiet = errors[errors <= _WIDEST_ERROR * np.quantile(errors, 0.25) / _LOWER_QUARTILE]
    deviation, grain = math.sqrt(np.mean(quiet**2)), _grain(y)
    if deviation < 1.5 * (rounding := grain / math.sqrt(12)):
        # A rounded row is off by half a grain at most. The rest is room for the fit's own error.
        return Noise(rounding, 0.9 * grain)
    return Noise(deviation, _WIDEST_ERROR * deviation)


def _grain(values: Floats) -> float:
    """The step to which all the values are rounded, such as 0.0254 for thousandths of an inch."""
    rises, finest = np.diff(np.unique(values)), _FINEST * float(np.ptp(values))
    grain = float(rises.min())
    while grain > finest:
        left = abs(rises - grain * np.round(rises / grain))
        if not (off := left > 1e-3 * grain).any():
            return grain
        grain = float(left[off].min())
    return 0.0
