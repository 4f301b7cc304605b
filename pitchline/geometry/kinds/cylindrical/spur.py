"""External gears: spur and helical."""

import dataclasses
import math
from typing import Never

from pitchline.geometry.blanks.features import RoundBody, Seat, fit_features
from pitchline.geometry.design import Layout, Part
from pitchline.geometry.shapes.curves import Arc, Curve
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.teeth.flanks import ToothForm
from pitchline.geometry.teeth.groups import (
    Loaded,
    Twisted,
    declare_helix_angle,
    declare_mate_teeth,
    declare_shift,
    declare_teeth,
    declare_width,
)
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.geometry.teeth.rack_cut import GearForm
from pitchline.geometry.teeth.toothing import ToothedPart, section


def root_seat(root_radius: float, module: float, width: float, chamfer: float = 0.0) -> Seat:
    """The disc inside a gear's roots."""
    wall, hub = max(module / 2, 1.5 * chamfer), root_radius - chamfer - module / 20
    return Seat(root_radius, wall, width, "the tooth roots", "root diameter", hub)


class SpurGear(ToothedPart, RoundBody[Never], Loaded[Never]):
    """An external gear with straight teeth."""

    kind = "spur"

    teeth: int = declare_teeth()
    width: float = declare_width()
    shift: float | str = declare_shift(default=0.0)
    mate_teeth: int | None = declare_mate_teeth(default=None)

    def _pitch(self, module: float) -> Pitch:
        return Pitch(self.teeth * module / 2, math.pi * module)

    def _involute_form(self) -> InvoluteForm:
        shift = 0.0 if isinstance(self.shift, str) else self.shift
        form = self._involute(GearForm, shift=shift)
        if self.shift == "auto" and form.is_undercut:
            form = dataclasses.replace(form, shift=math.ceil(form.least_shift * 1e4) / 1e4)
        self._check_involute(form)
        return form

    def _close(self, form: ToothForm, tooth: tuple[Curve, ...]) -> Outline:
        return Outline.of(tooth, self.teeth)

    def _lay_out(self) -> Layout:
        face = self._face
        form, pitch = face.form, face.form.pitch
        seat = root_seat(pitch.level(form.root), form.module, self.width, face.chamfer)
        features = fit_features(self, seat)

        part = Part(
            form.module,
            lambda: features.body(*([wall] for wall in face.walls())),
            section(
                lambda: (face.outline, *features.holes),
                Arc(0j, pitch.radius),
                face.departures + features.departures,
            ),
            lambda: self._tooth_dimensions() | features.dimensions,
        )
        return Layout({"gear": part}, form.warnings)


class HelicalGear(SpurGear, Twisted[Never]):
    """An external gear with helical, herringbone or stepped teeth."""

    kind = "helical"

    helix_angle: float = declare_helix_angle()
