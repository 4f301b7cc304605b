"""Pins between two plates: the lantern pinion and the pin rack."""

import cmath
import dataclasses
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from pitchline.geometry.blanks.features import Features, LoneBody, Seat, fit_features
from pitchline.geometry.blanks.processes import PROCESSES, Each, Made
from pitchline.geometry.design import Dimensions, Drawing, Part, Poses
from pitchline.geometry.shapes.arrays import Matrix
from pitchline.geometry.shapes.bodies import Body, Wall, extrude, prism
from pitchline.geometry.shapes.curves import Arc, Curve, Line
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.pin_teeth import PinForm
from pitchline.parameters.declarations import length, switch
from pitchline.parameters.errors import DesignError, Remedy, show

GAUGE = "pins"


class Pinned(Made[Each]):
    """The parameters of a lantern pinion or a pin rack."""

    plate_thickness: float | None = length(
        "pin teeth: thickness of each end plate (1.5 modules)", 0.01, 5000, default=None
    )
    wire_pins: bool = switch(
        "pin teeth: drill the plates for wire, rather than make plates and pins one piece",
        default=False,
    )


class Lantern(NamedTuple):
    """The parts that carry the pins, and the whole as a gauge.

    `within` places each part in the whole, and `rise` is the height in it of the mate's bottom.
    """

    parts: dict[str, Part]
    within: Poses
    whole: Part
    rise: float

    def poses(self, placement: Matrix) -> Poses:
        """Every piece, with the whole at `placement` beside a mate that stands on z = 0."""
        whole = translation(z=-self.rise) @ placement
        pieces = {name: tuple(whole @ m for m in places) for name, places in self.within.items()}
        return pieces | {GAUGE: (whole,)}


def pin_contact(face: Face) -> tuple[Dimensions, list[str]]:
    """The contact ratio of pins with these teeth, and any warning. Too low a one is refused."""
    form = face.form
    assert isinstance(form, PinForm)
    ratio = form.contact_travel(face.working_tip) / form.pitch.spacing
    if ratio < 1:
        raise DesignError(
            f"the contact ratio is {ratio:.3f}, so the pins lose contact",
            Remedy("pin_diameter", 0.3 * form.module, 2 * form.pin),
            Remedy("teeth", 2000, part=0),
            Remedy("addendum", 3),
        )
    low = f"the contact ratio is only {ratio:.2f}, so it will run roughly; use more or thinner pins"
    return {"contact_ratio": ratio, "clearance": -form.root - form.pin}, [
        low
    ] if ratio < 1.05 else []


def lantern_pinion(
    design: Pinned[Any], plate: LoneBody, pins: int, mate: Face, width: float
) -> Lantern:
    form = mate.form
    assert isinstance(form, PinForm)
    radius, wall = pins * form.module / 2, form.module / 2
    centers = [cmath.rect(radius, math.tau * n / pins) for n in range(pins)]
    hole = _hole(design, form)
    outer = radius + hole + 1.5 * wall
    if (plate.bore or 0) / 2 > radius - form.tip - form.module / 10:
        cause = f"the wheel's teeth would hit a shaft of bore {show(plate.bore)} between the plates"
        raise DesignError(cause, Remedy("bore", 0))
    seat = Seat(
        radius - hole, wall / 2, 0.0, "the pins", "inside diameter", radius - hole - wall / 10
    )
    features = fit_features(plate, seat)
    sizes = {"pitch_diameter": 2 * radius, "outer_diameter": 2 * outer} | features.dimensions
    rim = Outline.circle(outer)
    return _between_plates(
        design, "pinion", mate, width, rim, centers, Arc(0j, radius), sizes, features
    )


def pin_rack(
    design: Pinned[Any], pins: int, mate: Face, width: float, back: float | None
) -> Lantern:
    form = mate.form
    assert isinstance(form, PinForm)
    spacing = form.pitch.spacing
    end, top = pins * spacing, _hole(design, form) + 0.75 * form.module
    back = back or max(top, form.tip + form.module / 2)
    if back < top:
        cause = f"pitch_height {show(back)} leaves no plate under the pins"
        raise DesignError(cause, Remedy("pitch_height", 2 * top))
    rim = Outline.polygon([-1j * back, end - 1j * back, end + 1j * top, 1j * top])
    centers = [complex((n + 0.5) * spacing) for n in range(pins)]
    sizes = {"length": end, "pitch_height": back}
    return _between_plates(design, "rack", mate, width, rim, centers, Line(0j, complex(end)), sizes)


def _hole(design: Pinned[Any], form: PinForm) -> float:
    """The radius of the holes for wire, which the process may open up."""
    if not (design.wire_pins and design.process):
        return form.pin
    allowance = design.hole_allowance
    if not isinstance(allowance, float):
        allowance = design._supply("hole_allowance", PROCESSES[design.process].hole_allowance)
    return form.pin + min(allowance, form.module / 2) / 2


def _between_plates(
    design: Pinned[Any],
    name: str,
    mate: Face,
    width: float,
    rim: Outline,
    centers: Sequence[complex],
    pitch: Curve,
    sizes: Dimensions,
    features: Features | None = None,
) -> Lantern:
    form = mate.form
    assert isinstance(form, PinForm)
    thickness = design.plate_thickness or 1.5 * form.module
    gap = max(width, mate.width) + form.module / 2
    top = 2 * thickness + gap
    holes = features.holes if features else ()
    drilled = tuple(Outline.circle(_hole(design, form), center).reversed() for center in centers)

    def upper_plate(walls: list[Wall], bottom: float) -> Body:
        if features is None:
            return Body(tuple(walls))
        return features.at(bottom, bottom + thickness).body(walls)

    def whole() -> Body:
        walls = list(prism([rim, *holes], 0.0, thickness).walls)
        walls += [extrude(Outline.circle(form.pin, c), thickness, thickness + gap) for c in centers]
        return upper_plate([*walls, extrude(rim, top - thickness, top)], top - thickness)

    sizes = {"module": form.module, "teeth": len(centers), "pin_diameter": 2 * form.pin} | sizes
    sizes |= {"plate_thickness": thickness, "pin_length": top if design.wire_pins else gap}
    caveat = None if design.wire_pins else "is one of its end plates, drilled for the pins"
    if features and features.hub_length:
        caveat = "is one of its end plates, without the hub"
    drawing = Drawing((rim, *holes, *drilled), (pitch,), caveat)
    lantern = Part(form.module, whole, lambda: drawing, lambda: sizes)
    rise = thickness + (gap - mate.width) / 2
    if not design.wire_pins:
        return Lantern({name: lantern}, {name: (translation(),)}, lantern, rise)
    plate = dataclasses.replace(
        lantern, make_body=lambda: upper_plate(list(prism([rim, *drilled], 0, thickness).walls), 0)
    )
    wire = Outline.circle(form.pin)
    pin = Part(
        form.module,
        lambda: prism([wire], 0.0, top),
        lambda: Drawing((wire,)),
        lambda: {"pin_diameter": 2 * form.pin, "length": top},
    )
    # A plate with a hub is turned over at the bottom, so that both hubs face outwards.
    lower = translation(z=thickness) @ _OVER if features and features.hub_length else translation()
    within = {
        name: (lower, translation(z=top - thickness)),
        "pin": tuple(translation(center.real, center.imag) for center in centers),
    }
    return Lantern({name: plate, "pin": pin}, within, lantern, rise)


_OVER = rotation("x", math.pi)
