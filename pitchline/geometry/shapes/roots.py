"""Root finding. It is here because importing scipy.optimize costs more than a whole STL."""

from collections.abc import Callable

import numpy as np

from pitchline.geometry.shapes.arrays import Floats


class NoRootError(ArithmeticError):
    """A function does not change sign between the ends that were to bracket its root."""


def solve(function: Callable[[float], float], a: float, b: float) -> float:
    """The root of `function` between `a` and `b`, to rounding error.

    Raises `NoRootError` unless the function changes sign, or is zero at an end.
    """
    fa, fb = float(function(a)), float(function(b))
    if not (fa <= 0 <= fb or fb <= 0 <= fa):
        raise _no_root(a, b, fa, fb)
    return _search(function, a, b, fa, fb)


def solve_or_nearest(function: Callable[[float], float], a: float, b: float) -> float:
    """As `solve`, but without a change of sign it gives the end where the value is nearer zero."""
    return _search(function, a, b, float(function(a)), float(function(b)))


def solve_all(
    function: Callable[[Floats], Floats],
    a: Floats,
    b: Floats,
    known: tuple[Floats, Floats] | None = None,
) -> Floats:
    """`solve` for many equations at once. Raises `NoRootError` if any of them has no root.

    The function's values at both ends may be `known`.
    """
    fa, fb = known or (function(a), function(b))
    if not (bracketed := np.sign(fa) * np.sign(fb) <= 0).all():
        *ends, bracketed = np.broadcast_arrays(a, b, fa, fb, bracketed)
        raise _no_root(*(values.flat[bracketed.argmin()] for values in ends))
    return solve_all_or_nearest(function, a, b, (fa, fb))


def _no_root(a: float, b: float, fa: float, fb: float) -> NoRootError:
    return NoRootError(f"no change of sign between f({a:g}) = {fa:g} and f({b:g}) = {fb:g}")


def _search(function: Callable[[float], float], a: float, b: float, fa: float, fb: float) -> float:
    """False position with the Illinois rule, and a bisection whenever that is slow."""
    if fa * fb >= 0:
        return a if abs(fa) < abs(fb) else b
    close = 1e-14 * max(abs(a), abs(b))
    for attempt in range(400):
        x = (a + b) / 2 if attempt % 4 == 3 else b - fb * (b - a) / (fb - fa)
        fx = float(function(x))
        if fx == 0 or abs(b - a) <= close:
            return x
        a, fa = (b, fb) if (fx < 0) != (fb < 0) else (a, fa / 2)
        b, fb = x, fx
    return b


def solve_all_or_nearest(
    function: Callable[[Floats], Floats],
    a: Floats,
    b: Floats,
    known: tuple[Floats, Floats] | None = None,
) -> Floats:
    """As `solve_all`, but an equation with no change of sign gets the end that is nearer zero.

    The method is false position with the Anderson-Björck rule.
    """
    fa, fb = known or (function(a), function(b))
    hopeless, nearer = fa * fb >= 0, np.where(abs(fa) < abs(fb), a, b)
    a, b, close = np.where(hopeless, nearer, a), np.where(hopeless, nearer, b), 1e-11 * abs(b - a)
    done = hopeless
    for attempt in range(200):
        x = b - fb * (b - a) / np.where(fb == fa, np.inf, fb - fa)
        if (done := done | (abs(x - b) <= close)).all():
            break
        x = np.where(done, b, (a + b) / 2 if attempt % 6 == 5 else x)
        fx = function(x)
        crossed = (fx < 0) != (fb < 0)
        shrink = 1 - fx / np.where(fb == 0, 1, fb)
        fa = np.where(crossed, fb, fa * np.where(shrink > 0, shrink, 0.5))
        a, b, fb = np.where(crossed, b, a), x, fx
    return b
