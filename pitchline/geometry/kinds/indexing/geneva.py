"""Geneva wheels: external, internal, and the stop that limits the turns."""

import cmath
import math

import numpy as np

from pitchline.geometry.assembly.contacts import FREE
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.assembly.contacts import Span
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.indexing.geneva_parts import GenevaParts
from pitchline.geometry.kinds.indexing.locks import held
from pitchline.geometry.shapes.arrays import Floats
from pitchline.geometry.shapes.placement import on_axis, rotation


class Geneva(GenevaParts):
    """A slotted wheel, and the driver whose pin turns it by one slot and whose lock holds it."""

    kind = "geneva"

    def _lay_out(self) -> Layout:
        self._refuse_without(not self.internal, "an external wheel", "stop")
        parts, grip = self._internal() if self.internal else self._external()
        distance, gap, stand = (
            self.center_distance,
            self._scale / 4,
            self._hub_length(0) + self._plate,
        )

        def poses(angle: float) -> Poses:
            turn = float(self._turn(np.array(angle)))
            if not self.internal:
                return {
                    "driver": (on_axis(0, angle),),
                    "driven": (on_axis(distance, math.pi - turn, stand + gap),),
                }
            above = parts["driven"].dimensions["height"] + gap + stand
            return {
                "driver": (on_axis(distance, angle, above) @ rotation("x", math.pi),),
                "driven": (on_axis(0, turn),),
            }

        def gaps(angle: float) -> tuple[Span, Span]:
            within = abs(math.remainder(angle, math.tau))
            if within > self._moving:
                return held(
                    self._play,
                    within - self._moving,
                    grip,
                    self._crank / (7 if self.internal else 2),
                )
            pin = abs(distance + cmath.rect(self._crank, within) * (1 if self.internal else -1))
            return (
                ((0.0, 1.02 * self._play / 2 * distance / pin),) * 2
                if self._moving - within > 0.02
                else (FREE, FREE)
            )

        angles = np.linspace(-self._moving, self._moving, 4001)
        reach = math.sin(self._half) * (1 if self.internal else -1)
        spread = 1 + reach**2 + 2 * reach * np.cos(angles)
        speeds = reach * (np.cos(angles) + reach) / spread
        accelerations = reach * (1 - reach**2) * np.sin(angles) / spread**2
        peaks = float(abs(speeds).max()), float(abs(accelerations).max())
        sizes: Dimensions = {
            "center_distance": distance,
            "step_angle": 360 / self.slots,
            "dwell_share": 1 - self._moving / math.pi,
        }
        sizes |= {
            "peak_speed_ratio": peaks[0],
            "peak_acceleration_ratio": peaks[1],
            "clearance": self._play,
        }
        if self.input_rpm:
            sizes["peak_speed_rpm"] = peaks[0] * self.input_rpm
            sizes["peak_acceleration"] = math.degrees(
                peaks[1] * (self.input_rpm * math.tau / 60) ** 2
            )
        start, cycle, repeats = 0.0, math.tau * self.slots, self.slots
        if self.stop:
            # The driver stops where its pin meets the rim that has no slot.
            reach = abs(self._mouth) + self.pin_diameter / 2
            short = math.acos(
                (distance**2 + self._crank**2 - reach**2) / (2 * distance * self._crank)
            )
            start, cycle = short - math.tau * (self.slots - self.slots // 2), cycle - 2 * short
            sizes["stop_turns"] = cycle / math.tau
        engagement = Engagement(
            ("driver", 0),
            ("driven", 0),
            distance,
            self._play,
            repeats,
            144,
            gaps,
            pin=self.pin_diameter / 2,
        )
        motion = Motion(poses, (engagement,), cycle, start)

        def chart() -> dict[str, Floats]:
            degrees = np.arange(361.0)
            turned = np.degrees(self._turn(np.radians(degrees)))
            return {
                "angle (deg)": degrees,
                "driven angle (deg)": turned,
                "speed ratio": np.gradient(turned),
            }

        return Layout(placed(parts, motion), (), sizes.copy, motion, chart)
