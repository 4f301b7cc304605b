"""One bevel gear's teeth at their full height, and the crown gear that cuts them."""

import dataclasses
import math

import numpy as np

from pitchline.geometry.kinds.bevel.member import ENDS, Member
from pitchline.geometry.kinds.bevel.spec import CURES, NAMES, BevelSpec
from pitchline.geometry.kinds.bevel.sphere import Sphere, SphericalCycloid, SphericalInvolute
from pitchline.geometry.shapes.roots import solve
from pitchline.geometry.teeth.cones import Depths
from pitchline.geometry.teeth.cycloid import DESCRIBING_DIAMETER
from pitchline.geometry.teeth.groups import PROPORTIONS
from pitchline.geometry.teeth.running import LEAST_ADDENDUM, has_clearance
from pitchline.parameters.errors import DesignError, Remedy, show

_LEAST_ROOT_LAND = 0.004
"""In pitches: the flat left on the crown's tip between its two roundings. It cuts the root, which
is a face of the solid and so needs some width. The size is chosen, not derived."""
_DEEPEST_ROOT = 0.97
"""As a share of the pressure angle. The crown's involute ends on its base cone, which is that
angle from its pitch plane, so it cuts no deeper. The 3% that keeps off that cusp is chosen."""
_SHARPEST_CUTTER = 0.02
"""In modules: the least tip radius that the parameter allows."""
_LEAST_DEDENDUM = 0.1
"""In modules: the least that a cylindrical gear may have."""


def cut_member(spec: BevelSpec, n: int, depths: Depths, pressure_angle: float) -> Member:
    """Gear `n`, or the refusal of one that the crown cannot cut."""
    cones = spec.cones
    return Member(
        cones.angles[n],
        cones.distance,
        cones.width,
        cones.module,
        depths.tips[n],
        depths.roots[n],
        _sphere(spec, n, depths, pressure_angle),
        spec.teeth[n],
        spec.crowning[n],
        spec.trace(n),
    )


def _sphere(spec: BevelSpec, n: int, depths: Depths, pressure_angle: float) -> Sphere:
    """The rule for the flanks, with lengths as angles at the apex."""
    cones, module, transverse = spec.cones, spec.cones.module, spec.transverse(pressure_angle)
    extra = depths.spread * math.tan(transverse) * spec.is_involute
    extra += spec.sizes.thickness_shift * module
    half = math.pi * module / 4 + extra * (1 - 2 * n) - spec.backlash / 4
    # The largest rounding that stays within the clearance c is c / (1 − sin α).
    within = _clearance(depths, n, module) / module / (1 - math.sin(transverse))
    wanted = spec.sizes.cutter_tip_radius or min(PROPORTIONS["iso53-a"].cutter_tip_radius, within)
    sizes = {
        "cone": cones.angles[n],
        "half": half / cones.distance,
        "radius": wanted * module / cones.distance,
        "spacing": math.pi * module / cones.distance,
    }
    if not spec.is_involute:
        return SphericalCycloid(**sizes, circle=_describing_cone(spec))
    sphere = SphericalInvolute(**sizes, angle=transverse)
    return _with_fitting_cutter(sphere, spec, n, depths, pressure_angle)


def _clearance(depths: Depths, n: int, module: float) -> float:
    """In mm at the heel, between gear `n`'s roots and its mate's tips."""
    tip, root = depths.tips[n].heel, depths.roots[n].heel
    clearance = -root - depths.tips[1 - n].heel
    has_tooth = tip >= LEAST_ADDENDUM * module and -root >= _LEAST_DEDENDUM * module
    if not (has_tooth and has_clearance(clearance, module)):
        raise DesignError(
            "addendum, dedendum and shift leave no clearance, or no tooth",
            Remedy("dedendum", 2.5, 1.25),
            Remedy("shift", 0),
        )
    return clearance


def _describing_cone(spec: BevelSpec) -> float:
    """Its half angle. At half the smaller pitch cone's, that gear's flanks are about radial."""
    cones, outside = spec.cones, math.pi - math.radians(spec.shaft_angle)
    given = (spec.profile.describing_diameter or 0) / 2 / cones.distance
    if given > min(1.2 * min(cones.angles), outside) / 2:
        cause = "describing_diameter is too large for these cones"
        raise DesignError(cause, Remedy("describing_diameter", 0))
    usual = DESCRIBING_DIAMETER * cones.module / 2 / cones.distance
    return given or min(usual, min(*cones.angles, outside) / 2)


def _with_fitting_cutter(
    sphere: SphericalInvolute, spec: BevelSpec, n: int, depths: Depths, pressure_angle: float
) -> SphericalInvolute:
    """With the crown's roundings made smaller, if they would meet and were not given."""
    cones, inwards = spec.cones, spec.cones.width * ENDS
    roots = np.arctan(depths.roots[n].at(inwards) / (cones.distance - inwards))

    def land(radius: float) -> float:
        room = (1 - _LEAST_ROOT_LAND) / 2 * sphere.spacing
        return float(sphere.corner(roots, radius)[1].min()) + room

    sharpest = _SHARPEST_CUTTER * cones.module / cones.distance
    if -roots.min() > _DEEPEST_ROOT * sphere.angle or land(sharpest) < 0:
        cause = (
            f"at pressure_angle {show(pressure_angle)} the crown cutter cannot "
            f"reach the {NAMES[n]}'s roots"
        )
        raise DesignError(cause, *CURES[::-1], Remedy("dedendum", 1.1, 1.25))
    if land(sphere.radius) >= 0:
        return sphere
    if given := spec.sizes.cutter_tip_radius:
        cause = f"cutter_tip_radius {show(given)} does not fit on the cutter"
        raise DesignError(cause, Remedy("cutter_tip_radius", 0))
    return dataclasses.replace(sphere, radius=solve(land, 0.0, sphere.radius))
