"""Root finding. It is here because importing scipy.optimize costs more than a whole STL."""

from collections.abc import Callable

import numpy as np

from pitchline.geometry.shapes.arrays import Floats


def solve(function: Callable[[float], float], a: float, b: float) -> float:
    """The root of `function` between `a` and `b`, to rounding error.

    Without a change of sign, gives the end where the function is nearer to zero. The method is
    false position with the Illinois rule, and a bisection whenever that is slow.
    """
    fa, fb = float(function(a)), float(function(b))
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


def solve_all(
    function: Callable[[Floats], Floats],
    a: Floats,
    b: Floats,
    known: tuple[Floats, Floats] | None = None,
) -> Floats:
    """`solve` for many equations at once, by the Anderson-Björck rule.

    The function's values at both ends may be `known`.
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
