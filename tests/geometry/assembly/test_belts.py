"""The taut length of a belt, against sums of straight runs and arcs."""

import cmath
import math

import numpy as np
import pytest

from pitchline.geometry.assembly.belts import taut_length

RISES = pytest.mark.parametrize("rise", [0, 1.5])
PLACES = pytest.mark.parametrize(("turn", "shift"), [(0, 0), (2.5, 300 - 700j), (math.pi, 40j)])


def taut(pulleys, rise, turn, shift):
    """Round circles whose pitch lines have these centers, radii and ways, moved as a whole."""
    circle = np.exp(1j * np.linspace(0, math.tau, 1440, endpoint=False))
    seats = [
        (cmath.rect(1, turn) * center + shift + (radius - rise) * circle, way)
        for center, radius, way in pulleys
    ]
    return pytest.approx(taut_length(seats, rise), abs=2e-3)


@RISES
@PLACES
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("first", "second"), [(90, 25), (25, 90), (40, 40)])
def test_an_open_belt_is_two_runs_and_two_arcs(first, second, way, rise, turn, shift):
    slant = math.asin((first - second) / 200)
    arcs = first * (math.pi + 2 * slant) + second * (math.pi - 2 * slant)
    found = taut([(0, first, way), (200, second, way)], rise, turn, shift)
    assert 2 * 200 * math.cos(slant) + arcs == found


@RISES
@PLACES
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("first", "second"), [(90, 25), (25, 90), (99, 99)])
def test_a_crossed_belt_depends_on_the_sum_of_the_radii(first, second, way, rise, turn, shift):
    slant = math.asin((first + second) / 200)
    arcs = (first + second) * (math.pi + 2 * slant)
    found = taut([(0, first, way), (200, second, -way)], rise, turn, shift)
    assert 2 * 200 * math.cos(slant) + arcs == found


@RISES
@PLACES
def test_three_equal_pulleys_add_one_circle_to_their_triangle(rise, turn, shift):
    found = taut([(center, 30, 1) for center in (0, 400, 300j)], rise, turn, shift)
    assert 400 + 500 + 300 + math.tau * 30 == found


@RISES
@PLACES
@pytest.mark.parametrize("height", [64, 40, 10])
def test_an_idler_on_the_back_bends_one_run_inwards(height, rise, turn, shift):
    radius, idler, half = 50, 15, 150
    apart = math.hypot(half, height)
    # Each half of the upper run is an inner tangent, and dips by this angle towards the idler.
    dip = math.asin((radius + idler) / apart) - math.atan2(height, half)
    runs = 2 * half + 2 * math.sqrt(apart**2 - (radius + idler) ** 2)
    arcs = 2 * radius * (math.pi + dip) + 2 * idler * dip
    pulleys = [(-half, radius, 1), (half, radius, 1), (1j * height, idler, -1)]
    assert runs + arcs == taut(pulleys, rise, turn, shift)
