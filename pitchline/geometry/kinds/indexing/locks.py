"""What holds a wheel still between its moves."""

import cmath
import math

from pitchline.geometry.assembly.contacts import FREE, Span
from pitchline.geometry.shapes.curves import Arc

LOCK_STEPS = 144
"""How often the check looks at a move and its dwell: at each 2.5 degrees of the driver."""
_SETTLED = math.radians(12)
"""How far the lock must turn past the line of centers before it holds both ways."""


def shoe(distance: float, radius: float, rim: float, bearing: float) -> Arc:
    """The hollow that a lock of this radius, at this distance and bearing, makes in a rim."""
    half = math.acos((distance**2 + rim**2 - radius**2) / (2 * distance * rim))
    start, end = (cmath.rect(rim, bearing + way * half) for way in (-1, 1))
    return Arc.between(cmath.rect(distance, bearing), start, end, way=-1)


def held(clearance: float, engaged: float, grip: float, radius: float) -> tuple[Span, Span]:
    """The free travel allowed at the lock's center, each way.

    The lock has turned by `engaged` from its nearer end, and its shoe spans `grip` to each side.
    A small `radius` needs longer to close over its clearance.
    """
    if engaged < max(_SETTLED, 2 * math.sqrt(clearance / radius)):
        return FREE, FREE
    return ((0.0, clearance / math.sin(min(engaged, grip))),) * 2
