"""Friction between teeth that slide along their length."""

import math


def efficiency(driver: float, driven: float, friction: float, pressure_angle: float) -> float:
    """Of crossed teeth with these helix angles, in radians; 0 if they lock.

    The friction angle φ has tan φ = μ / cos αn, and turns the tooth force against the sliding.
    """
    drag = math.copysign(math.atan(friction / math.cos(pressure_angle)), driver + driven)
    return max(
        math.cos(driven + drag) * math.cos(driver) / (math.cos(driver - drag) * math.cos(driven)),
        0.0,
    )
