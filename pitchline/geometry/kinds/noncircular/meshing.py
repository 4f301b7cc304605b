"""How two non-circular gears run together: pressure angle, contact, and lobes that collide."""

import math
from collections.abc import Sequence

import numpy as np

from pitchline.geometry.kinds.noncircular.pitch_curves import Rolling
from pitchline.geometry.kinds.noncircular.teeth import Teeth
from pitchline.geometry.shapes.arrays import steps
from pitchline.geometry.shapes.curves import Move
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.running import LEAST_TRANSVERSE_CONTACT, require_contact
from pitchline.parameters.errors import DesignError, Remedy

_STEEPEST = 82.0
"""In degrees. Friction of cot 82° = 0.14 is then enough to lock the teeth."""
_OUTLINE_ERROR, _GRAZE = 1 / 2000, 1 / 800
"""In modules: the chords' error in the search for collisions, and the larger depth it ignores."""


def greatest_pressure_angle(rolling: Rolling, rack: InvoluteForm, cures: Sequence[Remedy]) -> float:
    """In degrees, between the tooth force and the motion. Refuses teeth that cannot drive."""
    pressure = math.degrees(rack.transverse_angle + abs(rolling.lean).max())
    if pressure > _STEEPEST:
        cause = f"the teeth cannot drive: their pressure angle reaches {pressure:.1f} degrees"
        raise DesignError(cause, *cures, Remedy("pressure_angle", 14.5, 20))
    return pressure


def teeth_in_cycle(gears: Sequence[Teeth]) -> int:
    """How many teeth pass before both gears look the same again."""
    return math.lcm(*(gear.count // gear.repeats for gear in gears))


def check_running(gears: Sequence[Teeth], rolling: Rolling, cures: Sequence[Remedy]) -> float:
    """The least contact ratio. Refuses gears that lose contact, or that collide."""
    ratio = _least_contact_ratio(gears, rolling)
    overlap = gears[0].face.overlap_ratio * (ratio > LEAST_TRANSVERSE_CONTACT)
    require_contact(ratio, cures, overlap=overlap, label="least ")
    if min(curve.curvature.min() for curve in rolling.curves) < 0 and _collide(gears, rolling):
        raise DesignError("the lobes run into each other away from the pitch point", *cures)
    return ratio


def _least_contact_ratio(gears: Sequence[Teeth], rolling: Rolling) -> float:
    """The least, either way round, of a tooth's contact and its overlap with the next."""
    rack, (driver, driven) = gears[0].rack, gears
    spacing, ratios = rack.pitch.spacing, []
    teeth = np.arange(teeth_in_cycle(gears) + 1)
    for flank, side in enumerate((1, -1)):
        facing = -(driver.first + (teeth - side / 2) * spacing) - rolling.arc[-1] / 2
        mates = np.round((facing - driven.first) / spacing).astype(int)
        (start, end), (mate_start, mate_end) = (
            (
                gear.plain.start[0, :, flank].take(index, mode="wrap"),
                gear.plain.end[0, :, flank].take(index, mode="wrap"),
            )
            for gear, index in ((driver, teeth), (driven, mates))
        )
        low, high = np.maximum(start, -mate_end)[::side], np.minimum(end, -mate_start)[::side]
        ratios += [(high - low).min(), (high[:-1] - low[1:]).min()]
    return float(min(ratios) / rack.base_pitch)


def _collide(gears: Sequence[Teeth], rolling: Rolling) -> bool:
    """Whether a tip of one gear enters the other, which only concave curves allow."""
    import shapely

    from pitchline.geometry.shapes.offset import coordinates

    module, centers = gears[0].rack.module, (0.0, rolling.distance)
    angles = rolling.period * steps(8 * gears[0].count)
    mate_angles = [math.pi - rolling.at(angle)[1] for angle in angles]
    turns = np.exp(1j * np.array([angles, mate_angles]))[..., None]
    for n, (own, mate) in enumerate((gears, gears[::-1])):
        outline = shapely.Polygon(coordinates(mate.outline.points(_OUTLINE_ERROR * module)))
        body = outline.buffer(-_GRAZE * module)
        shapely.prepare(body)
        once = own.curve.unchart(own.plain.corner.ravel())
        corners = Move(math.tau / own.repeats).copies(once, own.repeats).ravel()
        seen = (centers[n] + turns[n] * corners - centers[1 - n]) / turns[1 - n]
        if shapely.contains_xy(body, seen.real, seen.imag).any():
            return True
    return False
