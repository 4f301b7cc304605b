"""The crossing of fillet and flank, against a polygon intersection and against algebra."""

import math

import numpy as np
import pytest
import shapely

from pitchline.geometry.shapes.undercut import undercut_crossing

ANGLE, DEPTH = math.radians(20), 1.25


def curves(teeth):
    """The track of a sharp rack's corner, and the involute by its roll angle, at module 1."""
    radius = np.asarray(teeth) / 2
    base = radius * math.cos(ANGLE)

    def trochoid(t):
        aside = t * DEPTH / math.tan(ANGLE)
        turn = (aside + DEPTH * math.tan(ANGLE)) / radius
        return (radius - DEPTH + 1j * aside) * np.exp(-1j * turn)

    def involute(roll):
        return base * (1 - 1j * roll) * np.exp(1j * (roll - math.tan(ANGLE) + ANGLE))

    return trochoid, involute, lambda r: np.sqrt(np.maximum((r / base) ** 2 - 1, 0))


def charted(curve):
    return lambda t: abs(curve(t)) + 1j * np.angle(curve(t))


def intersection(teeth):
    t = np.linspace(0, 1, 20001)
    lines = (shapely.linestrings(c(t).real, c(t).imag) for c in curves(teeth)[:2])
    point = shapely.intersection(*lines)
    return complex(point.x, point.y)


@pytest.mark.parametrize("teeth", [8, [6, 10, 14]])
@pytest.mark.parametrize("closed_form", [True, False])
@pytest.mark.parametrize("wanders", [True, False])
def test_a_trochoid_crosses_an_involute_where_their_polygons_do(teeth, closed_form, wanders):
    fillet, flank, inverse = curves(teeth)
    cusp = np.zeros(np.shape(teeth))
    given = {"inverse": inverse} if closed_form else {"end": cusp + 1}
    share, start = undercut_crossing(
        charted(fillet), charted(flank), cusp, wanders=wanders, **given
    )
    expected = np.vectorize(intersection)(teeth)
    assert abs(fillet(share) - expected).max() < 1e-6
    assert abs(flank(start) - expected).max() < 1e-6


def test_a_wandering_fillet_is_cut_at_its_first_crossing():
    share, start = undercut_crossing(
        lambda t: t - 0.1 + 1j * (t - 0.4) * (t - 0.8),
        lambda s: s**2 + 0j,
        np.zeros(1),
        end=np.ones(1),
        wanders=True,
    )
    assert share == pytest.approx([0.4])
    assert start == pytest.approx([math.sqrt(0.3)])


def test_a_vanishing_undercut_leaves_the_whole_fillet_and_flank():
    share, start = undercut_crossing(
        lambda t: t - 1 - 1e-15 + 1j * (1 - t), lambda s: s**2 + 0j, np.zeros(1), end=np.ones(1)
    )
    assert (share[0], start[0]) == (1, 0)
