"""The grooved cone that evens out a spring's falling torque."""

import math
from collections.abc import Callable
from typing import Never

import numpy as np

from pitchline.geometry.blanks.features import RoundBody, Seat, fit_features
from pitchline.geometry.design import Design
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Layout
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.shapes.arrays import Floats, Points, lift, steps
from pitchline.geometry.shapes.bodies import Band, Patch, Wall
from pitchline.geometry.shapes.curves import Line, Smooth
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.parameters.declarations import choice, length, number
from pitchline.parameters.errors import DesignError, Remedy, show

_GROOVE, _LIP = 0.55, math.radians(70)
"""The groove's radius per unit of the cord's diameter, and how far round it each lip is."""


class Fusee(Design, RoundBody[Never]):
    """A cone with a helical groove, whose radius grows as the spring runs down."""

    kind = "fusee"

    large_radius: float = length(
        "radius of the cord's center line, with the spring run down", 0.5, 5000
    )
    small_radius: float = length("the same with the spring fully wound", 0.5, 5000)
    turns: float = number("turns of the groove", 1, 60)
    cord_diameter: float = length("diameter of the cord", 0.1, 100, default=1.0)
    groove_pitch: float | None = length("rise of the groove per turn (1.4 cords)", default=None)
    hand: str = choice("hand of the groove", ("right", "left"), default="right")
    outline: str = choice(
        "hyperbola: the pull falls evenly with the fusee's turns; cord: with the cord paid out",
        ("hyperbola", "cord"),
        default="hyperbola",
    )

    def _lay_out(self) -> Layout:
        large, small, cord = self.large_radius, self.small_radius, self.cord_diameter
        pitch, power = self.groove_pitch or 1.4 * cord, 1 if self.outline == "hyperbola" else 2
        if small >= large:
            raise DesignError(
                f"small_radius {show(small)} is not under large_radius",
                Remedy("small_radius", large / 2),
            )
        if pitch < 1.1 * cord:
            raise DesignError(
                f"groove_pitch {show(pitch)} leaves no land", Remedy("groove_pitch", 2 * cord)
            )
        slope = (small**-power - large**-power) / self.turns

        def radius(turn: Floats) -> Floats:
            """Of the cord's center line, after this many turns from the large end."""
            return np.asarray((large**-power + slope * turn) ** (-1 / power))

        # The groove runs on past both ends of its working turns, out through the end faces.
        if 2.2 * slope > large**-power:
            cause = f"{show(self.turns)} turns are too few for so steep a cone"
            raise DesignError(cause, Remedy("turns", 60), Remedy("small_radius", large))
        core, height = (
            float(radius(np.array(self.turns + 1.5))) - cord / 2,
            pitch * (self.turns + 1),
        )
        if core < cord / 2:
            cause = f"cord_diameter {show(cord)} leaves no core at the small end"
            raise DesignError(cause, Remedy("cord_diameter", 0), Remedy("small_radius", large))
        wall = min(cord, core / 8)
        features = fit_features(
            self, Seat(core, wall, height, "the groove", "diameter", core - wall)
        )
        radii = radius(self.turns * steps(2000))
        paid_out = (
            np.cumsum(
                np.append(
                    0, np.hypot(np.pi * (radii[1:] + radii[:-1]) * self.turns, pitch * self.turns)
                )
            )
            / 2000
        )
        torque = radii * (1 / large + (1 / small - 1 / large) * paid_out / paid_out[-1])
        sizes = {
            "width": height,
            "groove_pitch": pitch,
            "cord_length": float(paid_out[-1]),
            "turn_radii": radius(np.arange(math.floor(self.turns) + 1.0)).tolist(),
            "torque_variation": float(np.ptp(torque)),
        }

        def drawing() -> Drawing:
            blank = Smooth(lambda t: height * t + 1j * radius((self.turns + 1) * t - 0.5))
            bore = 0.5j * features.dimensions.get("bore", 0.0)
            half = Outline.of(
                [blank, *polyline([blank.ends[1], height + bore, bore, blank.ends[0]])]
            )
            caveat = "is the half section of its blank, out to the cord's center line"
            return Drawing(
                (half.reversed(),), (Line(0j, complex(height)),), caveat, is_profile=True
            )

        part = Part(
            min(cord, 1.0),
            lambda: features.body([self._wall(radius, pitch, height)]),
            drawing,
            lambda: sizes | features.dimensions,
        )
        return Layout({"fusee": part})

    def _wall(self, radius: Callable[[Floats], Floats], pitch: float, height: float) -> Wall:
        groove, way = _GROOVE * self.cord_diameter, 1 if self.hand == "right" else -1
        lip = complex(
            groove * (1 - math.cos(_LIP)) - self.cord_diameter / 2, groove * math.sin(_LIP)
        )

        def hollow(u: Floats) -> tuple[Points, Floats]:
            return groove * (1 - np.exp(1j * _LIP * (1 - 2 * u))) - self.cord_diameter / 2, 0 * u

        def land(u: Floats) -> tuple[Points, Floats]:
            return np.asarray(lip + 1j * (pitch - 2 * lip.imag) * u), u

        def patch(section: Callable[[Floats], tuple[Points, Floats]]) -> Patch:
            """`section` gives points about the cord's center, and the next turn's weight."""

            def surface(u: Floats, v: Floats) -> Floats:
                offset, share = section(1 - u if way > 0 else u)
                z = height * v.reshape(len(v), -1)
                turn = (z - offset.imag) / pitch - 0.5
                reach = radius(turn) * (1 - share) + radius(turn + 1) * share + offset.real
                return lift(reach * np.exp(2j * np.pi * way * turn), z)

            return Patch(surface, (16, 16 * math.ceil(self.turns + 1)))

        return Wall((Band(((patch(hollow),), (patch(land),))),), way * math.tau * (self.turns + 1))
