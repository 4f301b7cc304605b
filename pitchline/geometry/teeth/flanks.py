"""A whole tooth from one flank: the lands, the mirror image, and the finish of the tip."""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np

from pitchline.geometry.assembly.notes import Caution
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.shapes.arrays import steps
from pitchline.geometry.shapes.curves import Arc, Curve, Line
from pitchline.geometry.shapes.roots import solve_or_nearest
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.parameters.errors import DesignError, Remedy, show

Flank: TypeAlias = tuple[Curve, ...]
"""One side of a tooth, from its root to its tip, on the side towards -Y."""

LEAST_TIP_LAND = 0.05
"""In modules. A tooth that would be more pointed is cut back to this."""

LEAST_NECK = 0.04
"""In modules. A tooth that is thinner than this anywhere counts as cut through."""

NO_LAND = 5e-4
"""In modules. A cutter with less than this between its rounded corners is made fully round."""


class ToothForm(Protocol):
    """A rule for the flank of a tooth."""

    @property
    def pitch(self) -> Pitch: ...

    @property
    def module(self) -> float: ...

    @property
    def root(self) -> float:
        """The height of the root above the pitch curve: negative, as a rule."""

    @property
    def tip(self) -> float:
        """The height of the tip."""

    @property
    def backlash(self) -> float: ...

    @property
    def warnings(self) -> tuple[Caution, ...]: ...

    @property
    def dimensions(self) -> Dimensions:
        """The figures that only this form has."""

    def flank(self, thinning: float = 0.0, inset: float = 0.0) -> Flank:
        """The flank, moved along the pitch curve by `thinning` and into the tooth by `inset`.

        The number and order of its curves does not depend on either.
        """


@dataclass(frozen=True)
class TipFinish:
    """The radius or the chamfer, in mm, on the corners between the flanks and the tip."""

    radius: float = 0.0
    chamfer: float = 0.0

    def apply(self, pitch: Pitch, flank: Flank) -> Flank:
        if not (self.radius or self.chamfer):
            return flank
        working = flank[-1]
        corner = pitch.place(working.ends[1])
        name, size = ("tip_rounding", self.radius) if self.radius else ("tip_chamfer", self.chamfer)
        guide = working.offset(-pitch.side * self.radius) if self.radius else working
        height = corner.real - size
        # A finish that does not fit gives an end, which is refused below.
        t = solve_or_nearest(lambda t: pitch.place(guide.point(t)).real - height, 0.0, 1.0)
        if self.radius:
            lateral = pitch.place(guide.point(t)).imag
        else:
            lateral = corner.imag + size / pitch.stretch(corner.real)
        if not 0.02 < t < 1 or lateral > -size / 100:
            raise DesignError(f"{name} {show(size)} does not fit on the tip", Remedy(name, 0))
        start, end = working.point(t), pitch.land(corner.real, lateral, 0).ends[0]
        finish = Arc.between(guide.point(t), start, end) if self.radius else Line(start, end)
        return (*flank[:-1], working.part(0, t), finish)


def whole_tooth(pitch: Pitch, flank: Flank, module: float) -> tuple[Curve, ...]:
    """One pitch of the outline, towards +Y: a flank, the tip, the other flank and the root."""
    root, tip = pitch.place(flank[0].ends[0]), pitch.place(flank[-1].ends[1])
    curves = [*flank, pitch.land(tip.real, tip.imag, -tip.imag)]
    curves += [curve.mirrored().reversed() for curve in flank[::-1]]
    if pitch.spacing + 2 * root.imag > NO_LAND * module / 100:
        curves.append(pitch.land(root.real, -root.imag, pitch.spacing + root.imag))
    return tuple(curves)


def least_thickness(pitch: Pitch, flank: Flank) -> float:
    """The tooth's thickness at its neck or tip, in mm; negative where the flanks cross."""
    places = pitch.chart(np.concatenate([curve.at(steps(32)) for curve in flank]))
    thinnest = complex(places[np.argmax(places.imag)])
    return -2 * thinnest.imag * pitch.stretch(thinnest.real)
