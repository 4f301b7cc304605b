"""The laws of motion, each a unit rise in unit time, in pieces that are analytic."""

import math
from typing import NamedTuple

import numpy as np

from pitchline.geometry.shapes.arrays import Floats

PI = math.pi


class Term(NamedTuple):
    """A polynomial, lowest power first, plus amplitude · sin(rate · t + phase), over `duration`."""

    duration: float
    polynomial: tuple[float, ...]
    amplitude: float = 0.0
    rate: float = 1.0
    phase: float = 0.0

    def at(self, t: Floats, derivative: int) -> Floats:
        value = np.zeros(np.shape(t))
        for power in range(len(self.polynomial) - 1, derivative - 1, -1):
            value = value * t + self.polynomial[power] * math.perm(power, derivative)
        if self.amplitude:
            wave = np.sin(self.rate * t + (self.phase + derivative * PI / 2))
            value = value + self.amplitude * self.rate**derivative * wave
        return value

    def scaled(self, height: float, time: float, start: float = 0.0) -> "Term":
        """The term stretched in height and in time, and raised by `start`."""
        first, *others = (height * c / time**power for power, c in enumerate(self.polynomial))
        polynomial, amplitude = (first + start, *others), height * self.amplitude
        return Term(self.duration * time, polynomial, amplitude, self.rate / time, self.phase)


def _integrated(*accelerations: tuple[float, float, float, float]) -> tuple[Term, ...]:
    """A law from rest to rest. Each piece's acceleration is size · cos(rate · t + phase)."""
    terms, lift, speed = [], 0.0, 0.0
    for duration, size, rate, phase in accelerations:
        if rate:
            wave = Term(duration, (0.0,), -size / rate**2, rate, phase + PI / 2)
            start = (
                lift - float(wave.at(np.zeros(()), 0)),
                speed - float(wave.at(np.zeros(()), 1)),
            )
            terms.append(wave._replace(polynomial=start))
        else:
            terms.append(Term(duration, (lift, speed, size / 2)))
        lift, speed = (float(terms[-1].at(np.array(duration), n)) for n in (0, 1))
    return tuple(term.scaled(1 / lift, 1.0) for term in terms)


_RAMP_UP, _RAMP_BACK = (1 / 8, 1, 4 * PI, -PI / 2), (1 / 8, -1, 4 * PI, 0)

LAWS = {
    "uniform": (Term(1, (0, 1)),),
    "blended": _integrated((1 / 8, 1, 0, 0), (3 / 4, 0, 0, 0), (1 / 8, -1, 0, 0)),
    "parabolic": _integrated((1 / 2, 1, 0, 0), (1 / 2, -1, 0, 0)),
    "harmonic": _integrated((1, 1, PI, 0)),
    "cycloidal": _integrated((1, 1, 2 * PI, -PI / 2)),
    "modified-sine": _integrated(_RAMP_UP, (3 / 4, 1, 4 * PI / 3, 0), _RAMP_BACK),
    "modified-trapezoid": _integrated(
        _RAMP_UP, (1 / 4, 1, 0, 0), (1 / 4, 1, 4 * PI, 0), (1 / 4, -1, 0, 0), _RAMP_BACK
    ),
    "3-4-5": (Term(1, (0, 0, 0, 10, -15, 6)),),
    "4-5-6-7": (Term(1, (0, 0, 0, 0, 35, -84, 70, -20)),),
}
