"""Two bevel gears as they run: their tips shortened, and their teeth chosen to keep contact."""

import dataclasses
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from pitchline.geometry.assembly.notes import Caution, Notes
from pitchline.geometry.blanks.conical import Height
from pitchline.geometry.kinds.bevel.member import ENDS, Member
from pitchline.geometry.kinds.bevel.spec import CURES, NAMES, BevelSpec
from pitchline.geometry.kinds.bevel.sphere import SphericalInvolute
from pitchline.geometry.kinds.bevel.teeth import cut_member
from pitchline.geometry.teeth.flanks import LEAST_NECK, LEAST_TIP_LAND
from pitchline.geometry.teeth.running import cut_tips, require_contact
from pitchline.parameters.errors import DesignError, Remedy

_STUBBY = 34.0
"""The last pressure angle tried for very few teeth. The cutter then needs shorter teeth."""
_ANGLES = (20.0, 22.5, 25.0, 27.5, 30.0, _STUBBY)
_GRAZE = 3e-4
"""In modules: an intrusion that counts as none, since flanks are compared as chains of chords."""
_LONGEST_PATH = 0.97
"""The share of the line of action, up to the base cone, that an internal bevel's tips may use.
The involute's curvature is infinite there. The 3% that keeps off that cusp is chosen."""
_SHORTEST_TIP = 0.05
"""The share of its height that shortening has to leave a tip."""
_HALVINGS = 9
"""They find a tip's height to 0.2% of it."""
_LEAST_TRANSVERSE_CONTACT = 0.3
"""Overlap counts only on flanks with this much contact of their own. The figure is chosen."""


class BevelMesh(NamedTuple):
    """Both gears, the pressure angle in degrees that they were cut with, and the warnings."""

    members: tuple[Member, ...]
    pressure_angle: float
    notes: Notes

    def ratios(self) -> tuple[float, float]:
        """The transverse contact ratio at mid-face, and the overlap ratio."""
        first, second = (member.flank(ENDS) for member in self.members)
        span = np.minimum(first.end, -second.start) - np.maximum(first.start, -second.end)
        pinion, spacing = self.members[0], self.members[0].sphere.spacing
        overlap = np.ptp(pinion.trace(pinion.distance - pinion.width * np.linspace(0, 1, 21)))
        return max(float(span[1, 0]), 0.0) / spacing, float(overlap) / spacing

    def nominal_contact_ratio(self) -> float:
        """Tredgold's: that of the two back cones, laid flat as spur gears."""
        return sum(map(_tredgold_path, self.members)) / math.pi / self.members[0].module


def running_mesh(spec: BevelSpec) -> BevelMesh:
    """The first teeth that keep contact, or the refusal of the usual ones."""
    failures: list[DesignError] = []
    for pressure_angle, shift in _trials(spec):
        try:
            mesh = _meshed(spec, pressure_angle, shift)
            ratio, overlap = mesh.ratios()
            counts = ratio > _LEAST_TRANSVERSE_CONTACT and not any(spec.crowning)
            require_contact(ratio, CURES, overlap=overlap * counts)
        except DesignError as error:
            failures.append(error)
            continue
        if not failures:
            return mesh
        chosen = f"pressure_angle {pressure_angle:g}" + (f" and shift {shift:g}" if shift else "")
        note = Caution(f"with the usual teeth {failures[0]}; these have {chosen}")
        return mesh._replace(notes=(note, *mesh.notes))
    raise failures[0]


def _trials(spec: BevelSpec) -> Iterator[tuple[float, float | None]]:
    """Pressure angles and shifts, the usual ones first. Only what was left out is varied."""
    given, shift = spec.profile.pressure_angle, spec.sizes.shift
    for pressure_angle in _ANGLES if spec.is_involute and not given else (given or _ANGLES[0],):
        auto = spec.against_undercut(pressure_angle)
        yield pressure_angle, auto if isinstance(shift, str) else shift
        if spec.is_involute and auto and shift is None:
            yield pressure_angle, auto


def _meshed(spec: BevelSpec, pressure_angle: float, shift: float | None) -> BevelMesh:
    stubby = pressure_angle == _STUBBY and not spec.profile.pressure_angle
    depths, play = spec.depths(shift, stubby=stubby), spec.backlash / spec.cones.distance
    members = [cut_member(spec, n, depths, pressure_angle) for n in (0, 1)]
    notes: Notes = ()
    for n, name in enumerate(NAMES):
        _check_toe(members[n], name)
        for fault, margin in (("come to a point", _spare_land), ("pass the base cone", _off_base)):
            members[n], cut = _shortened(members[n], name, fault, margin)
            notes += cut
    for n, name in enumerate(NAMES):
        clear = partial(_clear_of, members[1 - n], play)
        members[n], cut = _shortened(members[n], name, "dig into its mate", clear)
        notes += cut
        _check_roots(members[n], name)
    return BevelMesh(tuple(members), pressure_angle, notes)


def _shortened(
    member: Member, name: str, fault: str, margin: Callable[[Member], float]
) -> tuple[Member, Notes]:
    """The gear with its tips lowered until the margin is not negative."""
    if margin(member) >= 0:
        return member, ()
    heel = member.tip.heel
    share = _highest_share(lambda share: margin(_lowered(member, share)) >= 0)
    tip, notes = cut_tips(name, heel, {fault: share * heel}, _SHORTEST_TIP * heel, CURES)
    return _lowered(member, tip / heel), notes


def _highest_share(is_clear: Callable[[float], bool]) -> float:
    """Of a tip's height, by bisection, since a margin may jump; 0 if no share is clear."""
    low, high = _SHORTEST_TIP, 1.0
    if not is_clear(low):
        return 0.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if is_clear(middle) else (low, middle)
    return low


def _lowered(member: Member, share: float) -> Member:
    """With this share of its tips' height, all across the face."""
    tip = Height(member.tip.heel * share, math.atan(math.tan(member.tip.angle) * share))
    return dataclasses.replace(member, tip=tip)


def _spare_land(member: Member) -> float:
    return float(member.thickness(member.outlines[:, -1]).min()) - LEAST_TIP_LAND * member.module


def _off_base(member: Member) -> float:
    """An internal bevel's involutes end at its base cone."""
    sphere = member.sphere
    if not isinstance(sphere, SphericalInvolute) or sphere.cone < math.pi / 2 - 1e-9:
        return 1.0
    path = float(member.flank(ENDS).end.max()) * math.cos(sphere.angle)
    return _LONGEST_PATH * abs(sphere.base_path) - path


def _clear_of(mate: Member, play: float, member: Member) -> float:
    return _GRAZE * member.module - member.intrusion(mate, play)


def _check_toe(member: Member, name: str) -> None:
    """Refuse tips or roots that taper away to the pitch cone, and roots that reach the axis."""
    toe = np.array(member.width)
    tip, root = member.tip.at(toe), member.root.at(toe)
    from_axis = member.cone + math.atan(root / (member.distance - member.width))
    if tip < 0.02 * member.module or root > -0.05 * member.module or from_axis < 0.01:
        raise DesignError(f"the {name}'s teeth run out before the toe", Remedy("width", 0), *CURES)


def _check_roots(member: Member, name: str) -> None:
    flank, points = member.flank(ENDS), member.outlines
    has_neck = member.thickness(points).min() >= LEAST_NECK * member.module
    has_spaces = (points[:, 0].imag + math.pi / member.teeth).min() > 0
    rises = np.diff(points.real).min() > -1e-9
    if (flank.end <= flank.start).any() or not (has_neck and has_spaces and rises):
        raise DesignError(f"the {name}'s teeth are cut away at their roots", *CURES)


def _tredgold_path(member: Member) -> float:
    """The arc of contact that this gear's tips give, on its back cone laid flat."""
    assert isinstance(member.sphere, SphericalInvolute)
    bend, height = 1 / math.tan(member.cone) / member.distance, member.tip.heel
    sine, rise = math.sin(member.sphere.angle), height * (2 + bend * height)
    return rise / (sine + math.sqrt(max(sine**2 + bend * rise, 0))) / math.cos(member.sphere.angle)
