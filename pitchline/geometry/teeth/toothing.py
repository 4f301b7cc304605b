"""What gears, rings and racks do alike: from parameters to a checked tooth and face."""

import dataclasses
import math
from collections.abc import Callable
from functools import cached_property
from typing import Any, Never, TypeVar

from pitchline.geometry.blanks.processes import PROCESSES
from pitchline.geometry.design import Design, Dimensions, Drawing
from pitchline.geometry.shapes.curves import Curve
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.teeth.dimensions import tooth_dimensions
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.flanks import TipFinish, ToothForm, least_thickness
from pitchline.geometry.teeth.groups import Finished, rack_of, refuse_tiny
from pitchline.geometry.teeth.inspection import inspection
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.pitch import Pitch
from pitchline.geometry.teeth.stress import overloads, root_stress
from pitchline.parameters.declarations import one_of
from pitchline.parameters.errors import DesignError, Remedy, show

Form = TypeVar("Form", bound=InvoluteForm)
MOST_TURNS = 100
_ONLY_FOR = {
    **dict.fromkeys(("pressure_angle", "shift", "tip_relief"), ("involute",)),
    **dict.fromkeys(("cutter_teeth", "span_teeth"), ("involute",)),
    **dict.fromkeys(("describing_diameter", "radial_flanks"), ("cycloidal",)),
    **dict.fromkeys(("proportions", "cutter_tip_radius", "helix_angle"), ("involute", "cycloidal")),
    "dedendum": ("involute", "cycloidal"),
    "pin_diameter": ("involute", "pin"),
    "mate_teeth": ("cycloidal", "pin"),
}


class ToothedPart(Design, Finished[Never]):
    """A lone gear, ring or rack."""

    def _involute_form(self) -> InvoluteForm:
        raise NotImplementedError

    def _pitch(self, module: float) -> Pitch:
        """The pitch curve, for a transverse module."""
        raise NotImplementedError

    def _tooth_form(self) -> ToothForm:
        for name in sorted(self.given.keys() & _ONLY_FOR.keys()):
            if self.given[name] != 0 and self.form not in _ONLY_FOR[name]:
                raise DesignError(
                    f"{name} has no effect on {self.form} teeth; leave it out, "
                    f"or give form {_ONLY_FOR[name][0]}"
                )
        if self.form == "involute":
            return self._involute_form()
        from pitchline.geometry.teeth.cycloid import cycloidal_form
        from pitchline.geometry.teeth.pin_teeth import pin_form

        module = self._module()
        pitch = self._pitch(module / math.cos(self._helix_angle))
        make = cycloidal_form if self.form == "cycloidal" else pin_form
        return make(self, pitch, module, self._backlash(module))

    def _close(self, form: ToothForm, tooth: tuple[Curve, ...]) -> Outline:
        """The part's outline, from one pitch of it."""
        raise NotImplementedError

    @property
    def _helix_angle(self) -> float:
        return math.radians(self.inputs.get("helix_angle", 0.0))

    def _involute(self, form: type[Form], **values: Any) -> Form:
        """An involute form made from this part's parameters, not yet checked."""
        module, rack = self._module(), rack_of(self)
        return form(
            module=module,
            teeth=self.inputs["teeth"],
            pressure_angle=math.radians(rack.pressure_angle),
            helix_angle=self._helix_angle,
            backlash=self._backlash(module),
            addendum=rack.addendum,
            dedendum=rack.dedendum,
            wanted_cutter_radius=rack.cutter_tip_radius,
            relief=self.tip_relief,
            relief_length=self.tip_relief_length or 0.4 * module,
            **values,
        )

    def _check_involute(self, form: InvoluteForm, *remedies: Remedy) -> None:
        """Refuse a cutter that cannot exist, and a tooth that it would destroy."""
        angle = math.degrees(form.pressure_angle)
        shallower = Remedy("dedendum", 0.1, form.dedendum)
        if form.largest_cutter_radius < 0:
            raise DesignError(
                f"at pressure_angle {show(angle)} the cutter comes to a point before it reaches "
                f"dedendum {show(form.dedendum)}",
                *remedies,
                Remedy("pressure_angle", 14.5, angle),
                shallower,
            )
        if (
            self.cutter_tip_radius
            and self.cutter_tip_radius * form.module > form.largest_cutter_radius
        ):
            cause = (
                f"cutter_tip_radius {show(self.cutter_tip_radius)} does not fit on the cutter's tip"
            )
            raise DesignError(cause, Remedy("cutter_tip_radius", 0))
        refuse_tiny("cutter_tip_radius", self.cutter_tip_radius or 0.0, 0.01)
        cures = (
            Remedy("backlash", 0),
            Remedy("tip_relief", 0),
            Remedy("shift", 0.6 * form.pitch.side),
            Remedy("teeth", 2000),
            shallower,
        )
        if not form.pitch.is_straight and form.pitch.level(form.root) < 0.1 * form.module:
            raise DesignError(f"the roots of {form.teeth} teeth reach the axis", *cures[2:])
        if form.thickness_at(form.height_at(form.start_path)) < 0.1 * form.module:
            raise DesignError("the two flanks of a tooth meet before they start", *cures)
        try:
            flank = form.flank()
        except DesignError as error:
            raise DesignError(str(error), *error.remedies, *cures) from None
        if least_thickness(form.pitch, flank) < 0.04 * form.module:
            raise DesignError("the cutter cuts through the teeth at their roots", *cures)

    @cached_property
    def _face(self) -> Face:
        form, inputs = self._tooth_form(), self.inputs
        one_of({name: inputs[name] or None for name in ("tip_rounding", "tip_chamfer")})
        for name in ("tip_rounding", "tip_chamfer", "chamfer"):
            refuse_tiny(name, inputs[name] or 0.0, form.module / 200)
        face = Face(
            form=form,
            close=lambda tooth: self._close(form, tooth),
            width=inputs["width"],
            finish=TipFinish(self.tip_rounding, self.tip_chamfer),
            slope=math.tan(self._helix_angle) * (-1 if inputs.get("hand") == "left" else 1),
            herringbone=inputs.get("herringbone", False),
            slices=inputs.get("slices", 1),
            crowning=self.crowning,
            chamfer=self.chamfer or 0.0,
        )
        self._check_helix(face)
        face.validate()
        if self.chamfer is None and self.process and PROCESSES[self.process].chamfer:
            largest = min(PROCESSES[self.process].chamfer, 0.2 * form.module)
            chamfer = next((c for c in (largest, largest / 2) if face.fits(c)), 0.0)
            self._supply("chamfer", chamfer)
            return dataclasses.replace(face, chamfer=chamfer)
        return face

    def _check_helix(self, face: Face) -> None:
        if face.slices > 1 and face.crowning:
            raise DesignError("crowning cannot be put on slices; give slices 1 or crowning 0")
        if face.slices == 2 and face.herringbone:
            raise DesignError("a herringbone of 2 slices is a spur gear; give slices 3 or more")
        turns = abs(face.slope) * face.width / (math.tau * face.form.pitch.radius)
        if turns > MOST_TURNS:
            cause = f"the teeth would wind {turns:.0f} times round, and the limit is {MOST_TURNS}"
            raise DesignError(cause, Remedy("width", 0), Remedy("helix_angle", 0))

    def _tooth_dimensions(self) -> Dimensions:
        face, inputs = self._face, self.inputs
        sizes = tooth_dimensions(face, inputs["teeth"])
        sizes |= inspection(face, self.span_teeth, self.pin_diameter)
        torque, allowable = inputs.get("torque"), inputs.get("allowable_stress")
        return sizes | root_stress(
            face, torque and 1000 * torque / face.form.pitch.radius, allowable
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        return super().warnings + overloads(self)

    def _validate(self) -> None:
        super()._validate()
        if self.span_teeth or self.pin_diameter:
            self._tooth_dimensions()


def section(
    outlines: Callable[[], tuple[Outline, ...]], pitch: Curve, departures: list[str]
) -> Callable[[], Drawing]:
    """The maker of a part's drawing, which says what a flat outline cannot show."""
    caveat = f"is its transverse section, without the {' and '.join(departures)}"
    return lambda: Drawing(outlines(), (pitch,), caveat if departures else None)
