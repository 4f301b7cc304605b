"""Ring gears: teeth on the inside."""

import math
from typing import Never

from pitchline.geometry.blanks.bolts import BoltCircle, outer_rim
from pitchline.geometry.blanks.processes import Each, Made
from pitchline.geometry.design import Layout, Part
from pitchline.geometry.shapes.bodies import Body, extrude, prism
from pitchline.geometry.shapes.curves import Arc, Curve, Move
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.flanks import ToothForm
from pitchline.geometry.teeth.groups import (
    MOST_TEETH,
    Loaded,
    Twisted,
    declare_helix_angle,
    declare_mate_teeth,
    declare_width,
)
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.pinion_cut import RingForm
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.geometry.teeth.toothing import ToothedPart, section
from pitchline.parameters.declarations import count, length, number
from pitchline.parameters.errors import DesignError, Remedy

_FEWEST_CUTTER_TEETH = 4


class Rimmed(Made[Each]):
    """The parameters that only a ring has."""

    outer_diameter: float | None = length(
        "outside diameter of the ring (3 modules over the roots, plus room for bolts)", default=None
    )
    cutter_teeth: int | None = count(
        "teeth of the pinion cutter that shapes the ring (two thirds of the ring's)",
        _FEWEST_CUTTER_TEETH,
        MOST_TEETH,
        default=None,
    )


def backed_teeth(face: Face, backing: tuple[Outline, ...], holes: list[Outline]) -> Body:
    """The body inside a face's walls and the `backing` contours, less the holes."""
    walls = face.walls()
    if len(walls) == 1:
        contours = (*backing, *(hole.reversed() for hole in holes))
        return Body((walls[0], *(extrude(contour, 0.0, face.width) for contour in contours)))
    first, *others = (
        Body((wall, *(extrude(contour, *wall.span) for contour in backing))) for wall in walls
    )
    return Body(first.walls, tuple(others), (prism(holes, -1, face.width + 1),) if holes else ())


class RingGear(ToothedPart, Rimmed[Never], Twisted[Never], BoltCircle[Never], Loaded[Never]):
    """An internal gear, with straight, helical or herringbone teeth."""

    kind = "ring"

    teeth: int = count("number of teeth", 8, MOST_TEETH)
    width: float = declare_width()
    shift: float = number(
        "profile shift in normal modules; positive moves the teeth outwards", -3, 3, default=0.0
    )
    helix_angle: float = declare_helix_angle(default=0.0)
    mate_teeth: int | None = declare_mate_teeth(default=None)

    def _pitch(self, module: float) -> Pitch:
        return Pitch(self.teeth * module / 2, math.pi * module, -1)

    def _involute_form(self) -> InvoluteForm:
        fewer = Remedy("cutter_teeth", _FEWEST_CUTTER_TEETH)
        if self.cutter_teeth and self.cutter_teeth >= self.teeth:
            cause = f"cutter_teeth {self.cutter_teeth} do not fit inside {self.teeth} teeth"
            raise DesignError(cause, fewer)
        usual = round(2 * self.teeth / 3)
        others = sorted(range(max(usual - 16, 4), self.teeth), key=lambda n: abs(n - usual))[:32]
        forms = (
            self._involute(RingForm, shift=self.shift, cutter_teeth=number)
            for number in ([self.cutter_teeth] if self.cutter_teeth else others)
        )
        first = None
        for form in forms:
            first = first or form
            if form.largest_cutter_radius >= 0 and form.cutter_clears_tips:
                break
        else:
            form = first or form
        self._check_involute(form, Remedy("cutter_teeth", usual), Remedy("shift", 0))
        if not form.cutter_clears_tips:
            raise DesignError(
                f"a pinion cutter inside these {self.teeth} teeth would trim their tips",
                fewer,
                Remedy("addendum", 0.3, form.addendum),
                Remedy("teeth", MOST_TEETH),
            )
        return form

    def _close(self, form: ToothForm, tooth: tuple[Curve, ...]) -> Outline:
        half_pitch: Move = form.pitch.along(form.pitch.spacing / 2)
        return Outline.of(tooth, self.teeth).moved(half_pitch).reversed()

    def _lay_out(self) -> Layout:
        face = self._face
        form, pitch = face.form, face.form.pitch
        root, wall = pitch.level(form.root), max(form.module / 2, 1.5 * face.chamfer)
        rim, holes, sizes = outer_rim(self, root, form.module, wall)
        part = Part(
            form.module,
            lambda: backed_teeth(face, (rim,), holes),
            section(
                lambda: (rim, face.outline, *(hole.reversed() for hole in holes)),
                Arc(0j, pitch.radius),
                face.departures,
            ),
            lambda: self._tooth_dimensions() | sizes,
        )
        return Layout({"ring": part}, form.warnings)
