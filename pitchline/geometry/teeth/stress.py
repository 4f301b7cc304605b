"""First estimates of stress: static, with one tooth carrying the whole load."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from pitchline.geometry.assembly.notes import Caution, Notes
from pitchline.geometry.assembly.parts import Dimensions, Part
from pitchline.geometry.shapes.arrays import steps
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.groups import Load

POISSON_RATIO = 0.3


def lewis_factor(face: Face) -> float:
    """Y in σ = F / (b m Y), from the parabola inscribed in the real tooth, loaded at its tip.

    The parabola's vertex is where the load's line crosses the tooth's center line (Lewis, 1892).
    """
    flank, pitch = face.form.flank(), face.form.pitch
    tip, tangent = flank[-1].ends[1], flank[-1].direction(1)
    vertex = tip.real + tip.imag * tangent.imag / tangent.real
    points = np.concatenate([curve.at(steps(200)) for curve in flank])
    arms = pitch.side * (vertex - points.real)
    below = arms > 1e-9 * face.form.module
    weakest = ((2 * points.imag[below]) ** 2 / (6 * arms[below])).min(initial=math.inf)
    return float(weakest / (pitch.spacing / math.pi))


def root_stress(face: Face, force: float | None, allowable: float | None) -> Dimensions:
    """The estimates that a tangential force in N and an allowable stress in MPa permit."""
    if not (force or allowable) or math.isinf(factor := lewis_factor(face)):
        return {}
    area = face.width * face.form.pitch.spacing / math.pi * factor
    sizes: Dimensions = {"lewis_factor": factor}
    if force:
        sizes["estimated_root_stress_mpa"] = force / area
    if allowable and not face.form.pitch.is_straight:
        sizes["estimated_torque_limit_nm"] = allowable * area * face.form.pitch.radius / 1000
    if force and allowable:
        sizes["estimated_safety_factor"] = allowable * area / force
    return sizes


def overloads(parts: Mapping[str, Part], loads: Iterable[Load]) -> Notes:
    """A warning for each part whose roots are stressed beyond the allowable."""
    if not any(load.torque and load.allowable_stress for load in loads):
        return ()
    return tuple(note for name, part in parts.items() for note in overload(name, part.dimensions))


def overload(name: str, estimates: Dimensions) -> Notes:
    if (factor := estimates.get("estimated_safety_factor", 1)) >= 1:
        return ()
    cause = f"the {name}'s root stress is about {1 / factor:.3g} times allowable_stress"
    return (Caution(cause, "raise module or width"),)


def contact_stress(load: float, curvature: float, moduli: tuple[float, float]) -> float:
    """Hertz's peak pressure in MPa between two cylinders.

    `load` is in N per mm of contact line, `curvature` is the sum of both, and `moduli` are in GPa.
    """
    compliance = sum((1 - POISSON_RATIO**2) / (1000 * modulus) for modulus in moduli)
    return math.sqrt(load * curvature / (math.pi * compliance))
