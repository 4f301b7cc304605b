"""Racks."""

import math
from typing import Never

import numpy as np

from pitchline.geometry.blanks.bolts import Bolted, bolt_radius
from pitchline.geometry.blanks.processes import Each, Made, allowance_of
from pitchline.geometry.design import Dimensions, Layout, Part
from pitchline.geometry.kinds.cylindrical.ring import backed_teeth
from pitchline.geometry.shapes.curves import Curve, Line, Move
from pitchline.geometry.shapes.outlines import Outline, Run, polyline
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.flanks import ToothForm
from pitchline.geometry.teeth.groups import MOST_TEETH, Twisted, declare_helix_angle, declare_width
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.geometry.teeth.rack_cut import RackForm
from pitchline.geometry.teeth.toothing import ToothedPart, section
from pitchline.parameters.declarations import count, length
from pitchline.parameters.errors import DesignError, Remedy, show


class Backed(Made[Each]):
    """The parameter that only a rack has."""

    pitch_height: float | None = length(
        "from the rack's back to its pitch line (3 modules under the roots, plus room for bolts)",
        default=None,
    )


class Rack(ToothedPart, Backed[Never], Twisted[Never], Bolted[Never]):
    """A straight, helical or herringbone rack. It ends in mid-space, so racks butt end to end."""

    kind = "rack"

    teeth: int = count("number of teeth", 1, MOST_TEETH)
    width: float = declare_width()
    helix_angle: float = declare_helix_angle(default=0.0)

    def _pitch(self, module: float) -> Pitch:
        return Pitch(math.inf, math.pi * module)

    def _involute_form(self) -> InvoluteForm:
        form = self._involute(RackForm)
        self._check_involute(form)
        return form

    def _hole_radius(self) -> float:
        return bolt_radius(self, allowance_of(self, has_holes=bool(self.bolt_holes)))

    def _back(self, form: ToothForm) -> float:
        return self.pitch_height or 3 * form.module - form.root + 2 * self._hole_radius()

    def _close(self, form: ToothForm, tooth: tuple[Curve, ...]) -> Outline:
        spacing, back = form.pitch.spacing, self._back(form)
        end = self.teeth * spacing
        # The outline runs along the teeth towards -X, from the tooth at the far end.
        first = [curve.moved(Move(math.pi / 2, end - spacing / 2)) for curve in tooth]
        last = [curve.moved(Move(shift=spacing - end)) for curve in first]
        root = first[0].ends[0].imag
        corners = [1j * root, -1j * back, end - 1j * back, complex(end, root)]
        if isinstance(land := last[-1], Line) and abs(land.end.imag - land.start.imag) < 1e-9:
            corners = [last.pop().ends[0], *corners, first[0].ends[0]]
        runs = [Run(tuple(first), self.teeth - 1, Move(shift=-spacing))] * (self.teeth > 1)
        return Outline((*runs, Run((*last, *polyline(corners)))))

    def _lay_out(self) -> Layout:
        face = self._face
        form, back = face.form, self._back(face.form)
        wall = max(form.module / 2, 1.5 * face.chamfer)
        if back < wall - form.root - 1e-9:
            raise DesignError(
                f"pitch_height {show(back)} leaves no material under the tooth roots "
                f"({show(-form.root)} below the pitch line)",
                Remedy("pitch_height", 3 * form.module - form.root),
            )
        end = self.teeth * form.pitch.spacing
        if face.slices > 1 and abs(face.slope) * face.width / face.slices > 0.9 * end:
            cause = "the slices are staggered so far that they come apart"
            raise DesignError(cause, Remedy("helix_angle", 0), Remedy("teeth", MOST_TEETH))
        sizes: Dimensions = {"length": end, "pitch_height": back, "height": back + form.tip}
        holes = self._holes(face, end, wall, sizes)
        part = Part(
            form.module,
            lambda: backed_teeth(face, (), holes),
            section(
                lambda: (face.outline, *(hole.reversed() for hole in holes)),
                Line(0j, complex(end)),
                face.departures,
            ),
            lambda: self._tooth_dimensions() | sizes,
        )
        return Layout({"rack": part}, form.warnings)

    def _holes(self, face: Face, end: float, wall: float, sizes: Dimensions) -> list[Outline]:
        """Holes across the face, spaced so that their row carries on over a joint."""
        radius, number = self._hole_radius(), self.bolt_holes or 0
        if not number:
            return []
        depth, spacing = self._back(face.form) + face.form.root, end / number
        smaller = Remedy("bolt_diameter", 0)
        if radius + wall > depth / 2 + 1e-9:
            raise DesignError(
                f"bolt holes of {show(2 * radius)} do not fit in the {show(depth)} under the roots",
                smaller,
                Remedy("pitch_height", 4 * (radius + wall) - face.form.root),
            )
        lean = max(face.advance(np.array([face.width / 2, face.width])).tolist(), key=abs)
        if 2 * radius + wall + abs(lean) > spacing:
            raise DesignError(
                f"{number} bolt_holes of {show(2 * radius)} do not fit in a length of {show(end)}",
                Remedy("bolt_holes", 0),
                smaller,
            )
        sizes |= {"bolt_spacing": spacing, "bolt_diameter": 2 * radius}
        start = complex(spacing / 2 - lean / 2, face.form.root - depth / 2)
        return [Outline.circle(radius, start + n * spacing) for n in range(number)]
