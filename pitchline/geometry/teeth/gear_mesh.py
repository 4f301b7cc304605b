"""What pairs, rack drives and planetary sets do alike."""

import dataclasses
import math
import re
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from pitchline.geometry.blanks.features import RoundBody
from pitchline.geometry.design import Design, Dimensions, Part
from pitchline.geometry.sets import PartSet, Several
from pitchline.geometry.shapes.roots import solve
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.groups import (
    PROPORTIONS,
    Finished,
    Loaded,
    Twisted,
    declare_helix_angle,
    declare_width,
    rack_of,
)
from pitchline.geometry.teeth.involute import InvoluteForm
from pitchline.geometry.teeth.meshing import Meshing
from pitchline.geometry.teeth.shifts import Involutes
from pitchline.geometry.teeth.stress import contact_stress, overloads, root_stress
from pitchline.geometry.teeth.toothing import ToothedPart
from pitchline.parameters.declarations import number, switch
from pitchline.parameters.errors import DesignError, Remedy, show

STEEL = 206.0


class Meshed(Finished[Several], Twisted[Several], RoundBody[Several], Loaded[Several]):
    """The parameters that sets of gears share."""

    width: float | Sequence[float] = declare_width()
    helix_angle: float = declare_helix_angle(default=0.0)
    tip_shortening: bool = switch(
        "shorten tips to keep the root clearance and to cure interference", default=True
    )
    elastic_modulus: float | Sequence[float] = number(
        "in GPa, for the contact stress", 0.001, 2000, default=STEEL, each=True, needs="torque"
    )


class GearSet(PartSet, Meshed):
    """Gears on parallel axes. Each is a lone design made from its share of the parameters."""

    _withheld: ClassVar[tuple[str, ...]] = ("torque", "allowable_stress", "shift", "hand")

    def _hand(self, *, opposite: bool) -> dict[str, Any]:
        left = (self.hand == "left") != opposite
        return {"hand": "left" if left else "right"} if self.helix_angle else {}

    def _involutes(self, teeth: tuple[int, int], side: int = 1) -> Involutes:
        angle = self.pressure_angle or PROPORTIONS[self.proportions].pressure_angle
        helix = math.radians(self.helix_angle)
        return Involutes(self._module(), teeth, math.radians(angle), helix, side)

    def _shorten(self, gears: list[ToothedPart], n: int, tip: float, fault: str = "bottom") -> None:
        """Lower part `n`'s tips to a height."""
        form, name = gears[n]._face.form, self._part_names[n]
        if tip >= form.tip - 1e-9 * form.module:
            return
        base = form.pitch.side * form.shift if isinstance(form, InvoluteForm) else 0.0
        addendum = tip / form.module - base
        if addendum < 0.05:
            raise DesignError(f"the {name}'s tips would {fault}, however short", *self._cures())
        with self._blaming(n):
            gears[n] = gears[n].replace(addendum=addendum)

    def _keep_clearance(
        self, gears: list[ToothedPart], pair: Sequence[int], modules: float
    ) -> None:
        for n in pair if self.tip_shortening and modules > 1e-12 else ():
            form = gears[n]._face.form
            assert isinstance(form, InvoluteForm)
            self._shorten(gears, n, form.nominal_tip - modules * form.module)

    def _cures(self) -> tuple[Remedy, ...]:
        """What may cure teeth that do not run together."""
        raise NotImplementedError

    def _settle(
        self, gears: list[ToothedPart], pair: tuple[int, int], distance: float, notes: list[str]
    ) -> None:
        """Shorten tips that would interfere, and say so in `notes`."""
        for side in (1, 0):
            meshing = meshing_of(gears, pair, distance)
            name, mate = self._part_names[pair[side]], self._part_names[pair[1 - side]]
            form = gears[pair[side]]._face.form
            limits = {f"dig into the {mate}'s roots": meshing.clear_tip(side)}
            if meshing.clearance(side) < 0.02 * form.module:
                lowest = form.tip + meshing.clearance(side) - 0.1 * form.module
                limits[f"bottom in the {mate}'s roots"] = lowest
            if side and meshing.is_internal and self.form == "involute":
                margins = {f"hit the {mate}'s tips": meshing.tip_margin}
                if self.herringbone and len(gears) == 2:
                    margins[f"keep the herringbone {mate} from going in"] = meshing.radial_margin
                for fault, margin in margins.items():
                    if margin(form.tip) < 0:
                        # The margin is greatest near the pitch circle, and falls to both sides.
                        safest = max((form.tip * n / 8 for n in range(-4, 8)), key=margin)
                        lowest = (
                            solve(margin, safest, form.tip) if margin(safest) > 0 else form.root
                        )
                        limits[fault] = lowest - 0.02 * form.module
            fault = min(limits, key=limits.__getitem__)
            if (cut := form.tip - limits[fault]) <= 0:
                continue
            if not self.tip_shortening:
                raise DesignError(
                    f"the {name}'s tips would {fault}: allow tip_shortening, or change the teeth",
                    Remedy("addendum", 0.3, rack_of(gears[pair[side]]).addendum, pair[side]),
                    *self._cures(),
                )
            self._shorten(gears, pair[side], limits[fault], fault)
            notes.append(f"the {name}'s tips are shortened by {cut:.3f}, or they would {fault}")

    def _judge(self, meshing: Meshing, notes: list[str], label: str = "") -> None:
        """Refuse teeth that lose contact, and warn of those that nearly do."""
        if meshing.first.slices > 1 and meshing.first.width != meshing.second.width:
            raise DesignError("slices must line up, so give one width for all parts")
        total = meshing.total_contact_ratio
        if total < 1:
            cause = f"the {label}contact ratio is {total:.3f}, so the teeth lose contact"
            shortened = [note for note in notes if "shortened" in note and label in note]
            raise DesignError(
                " (".join([cause, *shortened[:1]]) + ")" * bool(shortened), *self._cures()
            )
        ratio = total - meshing.contact_ratio(relieved=False) + meshing.contact_ratio()
        if ratio < 1:
            # One tooth hands over to the next this far into the relief.
            share = (1 - ratio) / (total - ratio)
            forms = meshing.first.form, meshing.second.form
            relief = max(form.relief for form in forms if isinstance(form, InvoluteForm))
            if relief * share**2 > 0.01 * forms[0].module:
                raise DesignError(
                    f"tip_relief {show(relief)} cuts the {label}contact ratio to {ratio:.3f}, so "
                    "the teeth knock",
                    Remedy("tip_relief", 0),
                    Remedy("tip_relief_length", 0),
                )
        if ratio < 1.1:
            cure = "use more teeth" + " or less shift" * any(
                map(_is_shifted, (meshing.first, meshing.second))
            )
            cure = "reduce tip_relief_length" if ratio < total else cure
            notes.append(
                f"the {label}contact ratio is only {ratio:.2f}, so it will run roughly; {cure}"
            )
        if self.form == "involute" and (angle := math.degrees(meshing.working_angle)) > 32:
            notes.append(
                f"the {label}working pressure angle of {angle:.1f} loads the bearings heavily; "
                "reduce the shifts or pressure_angle"
            )

    def _loaded(self, gear: ToothedPart, n: int, force: float | None, full_tip: float) -> Part:
        """Part `n`, with its stress and the shortening of its tips among its dimensions."""
        (part,) = gear.parts.values()
        allowable = self._value_for("allowable_stress", n)

        def measure() -> Dimensions:
            sizes = part.dimensions | {"tip_shortening": full_tip - gear._face.form.tip}
            return sizes | root_stress(gear._face, force, allowable)

        return dataclasses.replace(part, measure=measure)

    def _force(self, radius: float, paths: int = 1) -> float | None:
        """The tangential force in N on each mesh, from the torque on a pitch radius."""
        return self.torque and 1000 * self.torque / radius / paths

    def _contact(self, meshing: Meshing, pair: tuple[int, int], force: float | None) -> Dimensions:
        """The meshing's figures, with the contact stress at the pitch point."""
        form = meshing.first.form
        if not (force and isinstance(form, InvoluteForm)):
            return meshing.dimensions()
        load = (
            force / math.cos(form.transverse_angle) / min(meshing.first.width, meshing.second.width)
        )
        moduli = (
            self._value_for("elastic_modulus", pair[0]),
            self._value_for("elastic_modulus", pair[1]),
        )
        stress = contact_stress(load, meshing.curvature * math.cos(form.base_helix_angle), moduli)
        return meshing.dimensions() | {"estimated_contact_stress_mpa": stress}

    def _validate(self) -> None:
        only = ("elastic_modulus", "shift", "center_distance")
        self._refuse_without(self.form == "involute", "form involute", *only)
        try:
            super()._validate()
        except DesignError as error:
            if not (error.remedies and self.inputs.get("center_distance")):
                raise
            # The center distance sets the shifts, so it may cure what is wrong with one gear.
            raise DesignError(str(error), *self._cures()[:1], *error.remedies) from None

    @property
    def warnings(self) -> tuple[str, ...]:
        return super().warnings + overloads(self)


def _is_shifted(face: Face) -> bool:
    return isinstance(face.form, InvoluteForm) and face.form.shift > 0


def unshifted_warnings(pair: Design, cure: str) -> list[str]:
    """The warnings of a pair inside a kind that takes no shift, with that kind's own cure."""
    return [re.sub(r"shift [\d.]+ avoids it", cure, warning) for warning in pair.warnings]


def meshing_of(gears: Sequence[ToothedPart], pair: tuple[int, int], distance: float) -> Meshing:
    return Meshing(gears[pair[0]]._face, gears[pair[1]]._face, distance)


def mid_face(face: Face) -> float:
    """How far along the pitch curve the teeth have moved at mid-face."""
    return float(face.advance(np.array(face.width / 2)))


def mate_angle(first: Face, angle: float, bearing: float, second: Face) -> float:
    """The angle at which `second` meshes with `first`, whose contact lies towards `bearing`."""
    own, pitch = first.form.pitch, second.form.pitch
    travel = (own.radius * (angle - bearing) + mid_face(first)) * pitch.spacing / own.spacing
    if pitch.side < 0:
        return bearing + (travel - mid_face(second)) / pitch.radius
    return bearing + math.pi + (pitch.spacing / 2 - travel - mid_face(second)) / pitch.radius


def two_values(name: str, values: Sequence[int], example: str) -> tuple[int, int]:
    if len(values) != 2:
        raise DesignError(f"{name} takes two values, such as {example}, not {show(tuple(values))}")
    return values[0], values[1]
