"""Root finding against known roots, and what it does when there is none."""

import math

import numpy as np
import pytest

from pitchline.geometry.shapes.roots import (
    NoRootError,
    solve,
    solve_all,
    solve_all_or_nearest,
    solve_or_nearest,
)


@pytest.mark.parametrize("solver", [solve, solve_or_nearest])
@pytest.mark.parametrize(
    ("function", "a", "b", "root"),
    [
        (lambda x: x * x - 2, 0, 2, math.sqrt(2)),
        (math.cos, 3, 0, math.pi / 2),
        (lambda x: math.exp(x) - 1000, 0, 20, math.log(1000)),
        (lambda x: x - 1, 1, 2, 1),
        (lambda x: x - 2, 1, 2, 2),
    ],
)
def test_a_known_root_is_found(solver, function, a, b, root):
    assert solver(function, a, b) == pytest.approx(root, rel=1e-13)


@pytest.mark.parametrize("solver", [solve_all, solve_all_or_nearest])
def test_many_roots_are_found_at_once_even_at_the_ends(solver):
    squares = np.array([0.0, 2.0, 5.0, 9.0])
    found = solver(lambda x: x * x - squares, np.zeros(4), np.full(4, 3.0))
    assert found == pytest.approx(np.sqrt(squares), abs=1e-10)


@pytest.mark.parametrize("function", [lambda x: x * x + 1, lambda x: 1e-200, lambda x: math.nan])
def test_no_root_is_an_error(function):
    with pytest.raises(NoRootError, match="no change of sign"):
        solve(function, 0.0, 1.0)


def test_one_equation_without_a_root_fails_them_all_and_is_named():
    with pytest.raises(NoRootError, match=r"f\(0\) = 1 and f\(2\) = 5"):
        solve_all(lambda x: x * x + np.array([-1, 1]), np.zeros(2), np.full(2, 2.0))


def test_the_clamp_gives_the_end_that_is_nearer_zero():
    assert solve_or_nearest(lambda x: x * x + 1, 0.5, 2.0) == 0.5
    assert solve_or_nearest(lambda x: x - 5, 0.5, 2.0) == 2.0


def test_only_the_equations_without_a_root_are_clamped():
    found = solve_all_or_nearest(lambda x: x - np.array([-3, 0.25, 7]), np.zeros(3), np.ones(3))
    assert found == pytest.approx([0, 0.25, 1])
