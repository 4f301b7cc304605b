"""The driver and the slotted wheel of a Geneva drive."""

import cmath
import math
from functools import cached_property

import numpy as np

from pitchline.geometry.blanks.bolts import circles_around
from pitchline.geometry.blanks.features import RoundBody, Seat
from pitchline.geometry.blanks.processes import PROCESSES
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.kinds.indexing.locks import shoe
from pitchline.geometry.sets import PartSet, Several
from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.shapes.bodies import Body, extrude, prism
from pitchline.geometry.shapes.curves import Arc, Curve, Line, Move
from pitchline.geometry.shapes.outlines import Outline
from pitchline.parameters.declarations import count, length, number, switch
from pitchline.parameters.errors import DesignError, Remedy, show


class GenevaParts(PartSet, RoundBody[Several]):
    """The parameters of a Geneva drive, and the parts that they describe."""

    _part_names = ("driver", "driven")
    slots: int = count("number of slots", 3, 24)
    center_distance: float = length("distance between the axes", 2, 20_000)
    pin_diameter: float = length("diameter of the driving pin", 0.1, 2000)
    width: float = length("thickness of the slotted wheel", 0.05, 5000)
    plate_thickness: float | None = length(
        "of the driver's plate, and an internal wheel's (the width)", 0.05, 5000, default=None
    )
    clearance: float | None = length(
        "total play of the pin in its slot, and across the lock (0.1)", 0, 20, default=None
    )
    internal: bool = switch(
        "the wheel turns the driver's way, moving long and resting briefly", default=False
    )
    stop: bool = switch("leave one slot out, so that the driver's turns are limited", default=False)
    input_rpm: float | None = number(
        "the driver's speed, for the wheel's peak speed and acceleration", 1e-6, 1e6, default=None
    )

    @cached_property
    def _play(self) -> float:
        if self.clearance is None and self.process:
            return self._supply("clearance", PROCESSES[self.process].backlash(self._scale))
        return 0.1 * self._scale if self.clearance is None else self.clearance

    @property
    def _scale(self) -> float:
        return min(self.pin_diameter / 2, 1.0)

    @property
    def _half(self) -> float:
        """Half the wheel's step."""
        return math.pi / self.slots

    @property
    def _crank(self) -> float:
        """With this radius the pin enters each slot along its center line."""
        return self.center_distance * math.sin(self._half)

    @property
    def _slot(self) -> float:
        """Half a slot's width."""
        return (self.pin_diameter + self._play) / 2

    @property
    def _mouth(self) -> complex:
        """The corner of the slot on +X."""
        return complex(self.center_distance * math.cos(self._half), self._slot)

    @property
    def _moving(self) -> float:
        """Half the driver's turn during a move."""
        return math.pi / 2 + self._half * (1 if self.internal else -1)

    @property
    def _plate(self) -> float:
        return self.plate_thickness or self.width

    def _turn(self, angle: Floats) -> Floats:
        """How far the wheel has turned from mid-move, either way, at a driver angle."""
        turns, within = np.divmod(angle + math.pi, math.tau)
        within, reach = np.clip(within - math.pi, -self._moving, self._moving), math.sin(self._half)
        across = 1 + reach * np.cos(within) * (1 if self.internal else -1)
        return np.asarray(2 * self._half * turns + np.arctan2(reach * np.sin(within), across))

    def _seat(
        self, radius: float, bottom: float, top: float, name: str, hub: float, *, below: bool
    ) -> Seat:
        wall = min(self._slot / 2, radius / 5)
        return Seat(radius, wall, top, name, "diameter", hub - wall / 5, bottom, below)

    def _driver(self, lock: Outline, inside: float, lock_height: float, pin_height: float) -> Part:
        """A plate with the lock and the pin on it. A bore runs through the lock if it has room."""
        pin, radius = (
            Outline.circle(self.pin_diameter / 2, complex(self._crank)),
            self._crank + 1.5 * self._slot,
        )
        bottom = self._hub_length(0)
        top, rim = bottom + self._plate, Outline.circle(radius)
        features = self._features(
            0,
            self._seat(self._crank - self._slot, bottom, top, "the pin", radius, below=True),
        )
        bore = features.bore
        through = features.holes[:1] if bore and bore.reach + features.seat.wall <= inside else ()

        def body() -> Body:
            base = features.body([extrude(rim, bottom, top)])
            upper = Body(
                (
                    *prism([lock, *through], top, top + lock_height).walls,
                    extrude(pin, top, top + pin_height),
                )
            )
            return Body(base.walls, (upper,), base.cut)

        plate = (rim, *features.holes, pin.reversed())
        layers = {
            "plate": Drawing(plate),
            "lock": Drawing((lock, *through)),
            "pin": Drawing((pin,)),
        }
        sizes = {
            "crank_radius": self._crank,
            "pin_diameter": self.pin_diameter,
            "plate_diameter": 2 * radius,
        }
        sizes |= {"pin_length": pin_height} | features.dimensions
        return Part(
            self._scale,
            body,
            lambda: Drawing(plate, (Arc(0j, self._crank),), layers=layers),
            sizes.copy,
        )

    def _relief_depth(self, corner: complex, horn: Arc) -> float:
        """Where on X the arc between the lock's corners must pass, to clear the wheel's horns."""
        angles = np.linspace(-self._moving, self._moving, 1001)[:, None]
        turned = horn.at(np.linspace(0, 1, 9)) * np.exp(-1j * self._turn(angles))
        seen = (self.center_distance - turned) * np.exp(-1j * angles)
        inside = seen[abs(seen) < abs(corner)]
        # Each point has its own arc through both corners, told by the angle that they subtend.
        subtended = np.angle((corner - inside) / (corner.conjugate() - inside)) % math.tau
        return float((corner.real - corner.imag / np.tan(subtended / 2)).min())

    def _external(self) -> tuple[dict[str, Part], float]:
        """The parts, and the angle that the lock's shoe spans to each side."""
        distance, rim, slot = self.center_distance, abs(self._mouth), self._slot
        hollow, end = self._crank - 1.6 * slot, distance - self._crank
        radius = hollow - self._play / 2
        if min(radius, end * math.sin(self._half) / 1.25, 2 * (radius + rim - distance)) < slot:
            raise self._too_large()
        hollows = [shoe(distance, hollow, rim, way * self._half) for way in (-1, 1)]
        (_, before), (after, _), mouth = hollows[0].ends, hollows[1].ends, self._mouth
        corner = cmath.rect(radius, self._moving)
        deepest = self._relief_depth(corner, Arc.between(0j, mouth, after)) - self._play / 2
        relief = _arc_through(corner.conjugate(), complex(deepest), corner)
        lock = Outline.of([Arc(0j, radius, self._moving, math.tau - 2 * self._moving), relief])
        gap = self._scale / 4
        driver = self._driver(lock, deepest, self.width + gap, self.width + gap)

        slotted: list[Curve] = [
            Arc.between(0j, before, mouth.conjugate()),
            Line(mouth.conjugate(), complex(end, -slot)),
            Arc(complex(end), slot, -math.pi / 2, -math.pi),
            Line(complex(end, slot), mouth),
            Arc.between(0j, mouth, after),
            hollows[1],
        ]
        outline = Outline.of(slotted, self.slots)
        if self.stop:
            blank = [Arc.between(0j, before, after), hollows[1]]
            sectors = (blank if n == self.slots // 2 else slotted for n in range(self.slots))
            outline = Outline.of(
                c.moved(Move(2 * n * self._half))
                for n, sector in enumerate(sectors)
                for c in sector
            )
        core = min(end - slot, distance - hollow)
        features = self._features(
            1, self._seat(core, 0.0, self.width, "the slots", core, below=False)
        )
        sizes = {"slots": self.slots - self.stop, "slot_width": 2 * slot, "outer_diameter": 2 * rim}
        sizes |= {
            "slot_depth": mouth.real - end + slot,
            "lock_radius": hollow,
        } | features.dimensions
        driven = Part(
            self._scale,
            lambda: features.body([extrude(outline, 0.0, self.width)]),
            lambda: Drawing((outline, *features.holes)),
            sizes.copy,
        )
        return {"driver": driver, "driven": driven}, abs(hollows[0].sweep) / 2

    def _internal(self) -> tuple[dict[str, Part], float]:
        """The wheel has a post between each two slots, which the driver's sleeve turns round."""
        distance, slot, mouth, gap = self.center_distance, self._slot, self._mouth, self._scale / 4
        post, end = self._crank / 7, distance + self._crank
        inner = post + self._play / 2
        if self._crank - slot < 3.5 * inner:
            raise self._too_large()
        # The sleeve spans as much as the dwell, on the pin's side.
        span = math.pi - self._moving
        outside, inside = Arc(0j, 2 * inner, -span, 2 * span), Arc(0j, inner, span, -2 * span)
        sleeve = Outline.of(
            [
                outside,
                Line(outside.ends[1], inside.ends[0]),
                inside,
                Line(inside.ends[1], outside.ends[0]),
            ]
        )
        height = self.width / 2
        driver = self._driver(sleeve, 0.0, height, height + self.width)

        center = cmath.rect(distance, self._half)
        opening = Outline.of(
            [
                Line(mouth.conjugate(), complex(end, -slot)),
                Arc(complex(end), slot, -math.pi / 2, math.pi),
                Line(complex(end, slot), mouth),
                Arc.between(center, mouth, Move(2 * self._half)(mouth.conjugate()), way=-1),
            ],
            self.slots,
        ).reversed()
        rim, posts = (
            Outline.circle(end + 3 * slot),
            circles_around(self.slots, distance, post, self._half),
        )
        bottom = self._hub_length(1)
        floor, core = bottom + self._plate, distance - self._crank + slot / 2
        features = self._features(1, self._seat(core, bottom, floor, "the slots", end, below=True))
        top = floor + self.width + gap

        def body() -> Body:
            standing = (extrude(circle, top, top + height) for circle in posts)
            return features.body(
                [extrude(rim, bottom, top), extrude(opening, floor, top), *standing]
            )

        slots = Drawing((rim, opening, *(circle.reversed() for circle in posts)))
        layers = {
            "plate": Drawing((rim, *features.holes)),
            "slots": slots,
            "post": Drawing((Outline.circle(post),)),
        }
        sizes = {
            "slots": self.slots,
            "slot_width": 2 * slot,
            "outer_diameter": 2 * (end + 3 * slot),
        }
        sizes |= {"post_diameter": 2 * post, "height": top + height} | features.dimensions
        return {
            "driver": driver,
            "driven": Part(self._scale, body, lambda: slots._replace(layers=layers), sizes.copy),
        }, math.pi / 2

    def _too_large(self) -> DesignError:
        return DesignError(
            f"pin_diameter {show(self.pin_diameter)} leaves too little "
            f"of a wheel of {self.slots} slots",
            Remedy("pin_diameter", 0),
            Remedy("center_distance", 40 * self.center_distance),
            Remedy("clearance", 0),
        )


def _arc_through(start: complex, middle: complex, end: complex) -> Curve:
    """For ends that mirror each other in the X axis, and a middle on it."""
    if abs(sag := start.real - middle.real) < 1e-3 * abs(start):
        return Line(start, end)
    center = middle + abs(start - middle) ** 2 / (2 * sag)
    return Arc.between(center, start, end, way=-1 if sag > 0 else 1)
