"""Rolling a rack along both pitch curves, and refusing the teeth that it would spoil."""

import math
from collections.abc import Sequence

import numpy as np

from pitchline.geometry.kinds.noncircular.groups import FEWEST_TEETH, MOST_TEETH, PARTS
from pitchline.geometry.kinds.noncircular.pitch_curves import PitchCurve, Rolling
from pitchline.geometry.kinds.noncircular.teeth import Teeth
from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.flanks import LEAST_NECK
from pitchline.geometry.teeth.running import cut_tips, has_clearance
from pitchline.parameters.errors import DesignError, Remedy, show

_DEEPEST_ROOT, _HIGHEST_TIP = 0.7, 0.5
"""As shares of the least radius of curvature: a root's depth in a convex bend, with its chamfer,
and a tip's height in a concave one.

A line at the share s of that radius is 1 − s times as long as the pitch curve, and at 1 it folds
over. So these keep 30% of the pitch at the roots, and half of it at the tips. The fold is exact;
how far to stay from it is empirical.
"""
_HELICAL_TIP = 0.98
"""The share of the lowest tip found, to which all helical tips are cut if any falls short.

Tips are found at eight sections to a pitch, and one between them may be lower, which would kink
the surface. On lobed ellipses, 128 sections find them at most 0.005% lower, so 2% is ample. It
is empirical.
"""
_LEAST_THICKNESS, _LEAST_CHAMFERED_LAND = LEAST_NECK, 0.01
"""In modules: of a tip or a neck, as on round gears; and of a tip at the end of its chamfer."""
_LEAST_FLANK = 0.1
"""In modules, along the line of action: what undercut must leave of a working flank."""
_LARGEST_STEP = 1e-3
"""In modules: a fillet that ends further than this from its flank has not crossed it."""


def tooth_counts(teeth: int, lobes: tuple[int, int]) -> tuple[int, int]:
    """The driver's teeth and its mate's, which has as many to a lobe."""
    step = lobes[0] // math.gcd(*lobes)
    if teeth % step:
        near = teeth // step * step
        raise DesignError(
            f"with lobes {show(lobes)}, {teeth} teeth leave the mate a broken tooth; "
            f"give teeth {near} or {near + step}"
        )
    mate = teeth * lobes[1] // lobes[0]
    if not FEWEST_TEETH <= mate <= MOST_TEETH:
        raise DesignError(
            f"the mate would have {mate} teeth, outside {FEWEST_TEETH} to {MOST_TEETH}",
            Remedy("teeth", FEWEST_TEETH if mate > FEWEST_TEETH else MOST_TEETH),
        )
    return teeth, mate


def roll_teeth(
    rolling: Rolling, faces: Sequence[Face], counts: tuple[int, int], cures: Sequence[Remedy]
) -> list[Teeth]:
    """Both gears' teeth, each from its rack's face, and in step with each other."""
    if faces[0].slope and faces[0].width != faces[1].width:
        raise DesignError("helical non-circular teeth must line up, so give one width for both")
    spacing, per_lobe = faces[0].form.pitch.spacing, counts[0] / rolling.lobes[0]
    # With this start, equal ellipses come out as one pattern, for odd and even counts.
    first = spacing * ((1 - per_lobe) / 4 % 0.5)
    firsts = (first, spacing / 2 - first - per_lobe * spacing / 2)
    gears = []
    for n, (curve, face) in enumerate(zip(rolling.curves, faces, strict=True)):
        _check_bends(curve, face, PARTS[n], cures)
        _check_clearance(faces, n)
        # Past the end of the mate's flank a tip would dig into its fillet.
        reach = -faces[1 - n].working_paths[0]
        teeth = Teeth(curve, face, counts[n], firsts[n] % spacing, face.form.tip, reach)
        gears.append(_leveled(teeth, PARTS[n], cures) if face.slope else teeth)
    return gears


def _check_bends(curve: PitchCurve, face: Face, name: str, cures: Sequence[Remedy]) -> None:
    convex, concave = curve.curvature.max(), -curve.curvature.min()
    for curvature, depth, most in (
        (convex, face.chamfer - face.form.root, _DEEPEST_ROOT),
        (concave, face.form.tip, _HIGHEST_TIP),
    ):
        if curvature * depth > most:
            cause = f"the {name}'s pitch curve bends too tightly for its teeth"
            raise DesignError(f"{cause}, to a radius of {1 / curvature:.3g}", *cures)


def _check_clearance(faces: Sequence[Face], n: int) -> None:
    form, mate = faces[n].form, faces[1 - n].form
    if not has_clearance(-mate.root - form.tip, form.module):
        raise DesignError(
            f"the {PARTS[n]}'s addendum leaves no clearance in its mate's roots",
            Remedy("addendum", 0.5, form.tip / form.module, n),
            Remedy("dedendum", 2.5, -mate.root / form.module, 1 - n),
        )


def _sections(teeth: Teeth) -> Floats:
    """The advances at which teeth are looked at. A helical tooth passes through a whole pitch."""
    return teeth.rack.pitch.spacing * steps(8) if teeth.face.slope else np.zeros(1)


def _leveled(teeth: Teeth, name: str, cures: Sequence[Remedy]) -> Teeth:
    """With one height for all tips, which keeps helical surfaces smooth."""
    tip = float(teeth.limits(_sections(teeth)).corner.real.min())
    if tip <= teeth.tip - 1e-9:
        limits = {"dig into its mate's fillets": _HELICAL_TIP * tip}
        tip = cut_tips(name, teeth.tip, limits, teeth.rack.root, cures).tip
    return Teeth(teeth.curve, teeth.face, teeth.count, teeth.first, tip, teeth.reach)


def check_teeth(teeth: Teeth, name: str, cures: Sequence[Remedy]) -> None:
    """Refuse teeth that are pointed or cut away, at mid-face or at the end of their chamfer."""
    face, module = teeth.face, teeth.rack.module
    cures = (*cures, Remedy("chamfer", 0, face.chamfer))
    for inset in {0.0, face.chamfer}:
        at = teeth.limits(_sections(teeth), inset)
        if face.slope and at.fillet.min() < 1:
            cause = f"the {name}'s helical teeth would be undercut"
            raise DesignError(cause, *cures, Remedy("pressure_angle", 25, 20))
        land = _LEAST_CHAMFERED_LAND if inset else _LEAST_THICKNESS
        if np.diff(at.corner.imag).min() < land * module:
            cause = f"some of the {name}'s teeth come to a point"
            raise DesignError(cause, *cures, Remedy("backlash", 0), Remedy("addendum", 0.5, 1))
        if (
            (at.end - at.start).min() < _LEAST_FLANK * module
            or abs(at.gap * (at.bent == 0)).max() > _LARGEST_STEP * module
            or teeth.least_neck(at, inset) < _LEAST_THICKNESS * module
        ):
            raise DesignError(f"the cutter undercuts some of the {name}'s teeth away", *cures)


def undercut_teeth(teeth: Teeth) -> list[int]:
    """Their numbers, from 1, counter-clockwise from +X."""
    once = np.nonzero((teeth.plain.fillet[0] < 1).any(axis=1))[0] + 1
    starts = teeth.count // teeth.repeats * np.arange(teeth.repeats)
    return sorted((once + starts[:, None]).ravel().tolist())
