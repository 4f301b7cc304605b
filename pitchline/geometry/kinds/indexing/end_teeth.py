"""Choosing a part-toothed driver's teeth: how many, and how high the first and the last are."""

import cmath
import dataclasses
import math

from pitchline.geometry.kinds.indexing.sector import Sector
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.running import cut_tips
from pitchline.parameters.errors import DesignError, Remedy

_RELIEF = 0.08
"""In modules: how much lower the first tooth is than the last, so that it enters cleanly."""
_LEAST_FLANK = 0.1
"""In modules: the height of working flank that the first tooth must keep."""


def choose_sector(full: InvoluteForm, driven: InvoluteForm, advance: int) -> Sector:
    """The teeth, of the form `full` but for the ends, that move a wheel on by `advance` teeth."""
    module = full.module

    def height(rest: float, level: float = driven.tip) -> float:
        """Over the driver's pitch circle, of a point on the flank that it last pushes."""
        radius = driven.pitch.level(level)
        bearing = rest * math.tau / driven.teeth - driven.thickness_at(level) / (2 * radius)
        point = cmath.rect(radius, bearing)
        return abs(full.pitch.radius + driven.pitch.radius - point) - full.pitch.radius

    # The wheel rests as many half pitches on as a whole tooth can push it.
    rest = max(
        n / 2
        for n in range(1, 40)
        if n / 2 < driven.teeth / 4 and (n == 1 or height(n / 2) <= full.tip)
    )
    # On few teeth that flank leans in under its corner, and the last tooth must clear it there.
    levels = (driven.tip - n * module / 50 for n in range(41))
    release = min(levels, key=lambda level: height(rest, level))
    number, last = round(advance + 2 - 2 * rest), height(rest, release)
    first, least = last - _RELIEF * module, full.height_at(full.start_path) + _LEAST_FLANK * module
    cures = (
        Remedy("stops", 1),
        *(Remedy("teeth", 200, part=n) for n in (1, 0)),
        Remedy("teeth", 8, part=1),
    )
    if number < 2 or first < least:
        cause = f"a step of {advance} teeth cannot be driven cleanly by these wheels"
        raise DesignError(cause, *cures)
    # Lowered end teeth are how this drive is meant to be, so they get no warning.
    entering, leaving = (
        dataclasses.replace(
            full, addendum=cut_tips("driver", full.tip, limit, least, cures).tip / module
        )
        for limit in ({"jam as they enter": first}, {"push the wheel past its rest": last})
    )
    return Sector((entering, *[full] * (number - 2), leaving), driven, advance, rest, release)
