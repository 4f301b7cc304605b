"""A compound train on parallel shafts."""

import cmath
import itertools
import math

import numpy as np

from pitchline.geometry.blanks.bores import make_bore
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.trains.choice import Chosen
from pitchline.geometry.kinds.trains.search import (
    epicyclic_turns,
    ratio_of,
)
from pitchline.geometry.shapes.bodies import Wall, extrude, prism
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.gear_mesh import mate_angle, unshifted_warnings
from pitchline.parameters.errors import DesignError, show

_SEARCH = ("stages", "fewest_teeth", "most_teeth", "wheels", "hunting", "pick")


class Train(Chosen):
    """A compound train of spur gears: found from a ratio or a thread to cut, or given."""

    kind = "train"

    def _lay_out(self) -> Layout:
        if (wanted := self._wanted) is None:
            self._refuse_without(False, "ratio in place of teeth", *_SEARCH)
            teeth = self.teeth or ()
            if len(teeth) not in (2, 4, 6, 8):
                raise DesignError(
                    "teeth takes a driver and a follower for each of 1 "
                    "to 4 stages, such as 20 90 60 85"
                )
            ranked, stages = [], tuple(zip(teeth[::2], teeth[1::2], strict=True))
            if obstacle := self._obstacle(stages):
                raise DesignError(
                    f"with teeth {show(tuple(teeth))}, {obstacle}; put the stages "
                    "in another order, or change the counts"
                )
        else:
            stages = (ranked := self._ranked(wanted))[self.pick - 1]
        module, centers = self._module(), self._centers(stages) or []
        pairs = [self._pair(pair) for pair in stages]
        faces = [pair._faces for pair in pairs]
        names = ["input", *(f"compound-{n}" for n in range(1, len(stages))), "output"]
        # Each stage has a level of its own, with room for the hubs between.
        rise = self.width + module / 2 + (self.hub_length or 0.0)
        stacks = [
            [*(faces[n - 1][1:] if n else ()), *(faces[n][:1] if n < len(stages) else ())]
            for n in range(len(names))
        ]
        parts = {name: self._wheel(stack, rise) for name, stack in zip(names, stacks, strict=True)}
        parts["shaft"] = self._shaft(len(stages) * rise + module)
        bearings = [cmath.phase(b - a) for a, b in itertools.pairwise(centers)]

        def poses(turn: float) -> Poses:
            result: Poses = {
                "shaft": tuple(on_axis(center, 0.0, -module) for center in dict.fromkeys(centers))
            }
            for n, name in enumerate(names):
                result[name] = (on_axis(centers[n], turn, max(n - 1, 0) * rise),)
                if n < len(stages):
                    turn = mate_angle(faces[n][0], turn, bearings[n], faces[n][1])
            return result

        ratio, backlash = ratio_of(stages), faces[0][0].form.backlash
        cycle = math.tau * max(float(ratio), 1.0)
        engagements = tuple(
            Engagement(
                (names[n], 0),
                (names[n + 1], 0),
                face.form.pitch.radius,
                backlash,
                max(round(cycle / math.tau / ratio_of(stages[:n]) * stages[n][0]), 1),
                24,
            )
            for n, (_, face) in enumerate(faces)
        )
        sizes: Dimensions = {
            "ratio": float(ratio),
            "exact_ratio": f"{ratio.numerator}/{ratio.denominator}",
        }
        sizes |= {"teeth": [z for pair in stages for z in pair], "reverses": len(stages) % 2 == 1}
        sizes |= {
            key + "s": [pair.dimensions[key] for pair in pairs]
            for key in ("center_distance", "contact_ratio")
        }
        sizes["epicyclic_turns"] = float(epicyclic_turns(stages))
        larger = (
            "teeth" if self.teeth else "the smallest of wheels" if self.wheels else "fewest_teeth"
        )
        notes = [
            f"in the {first}:{second} mesh, {warning}"
            for (first, second), pair in dict(zip(stages, pairs, strict=True)).items()
            for warning in unshifted_warnings(pair, f"raise {larger} or pressure_angle")
        ]
        if wanted:
            errors = [round(float(ratio_of(train)) / wanted - 1, 14) for train in ranked]
            sizes |= {
                "ratio_error_ppm": 1e6 * errors[self.pick - 1],
                "ranked_errors_ppm": [1e6 * e for e in errors],
            }
            sizes["ranked_trains"] = [" ".join(f"{a}:{b}" for a, b in train) for train in ranked]
            if errors[self.pick - 1]:
                notes.append(
                    f"the ratio is {float(ratio):.9g}, which misses by "
                    f"{errors[self.pick - 1]:.2g} of itself"
                )
        motion = Motion(poses, engagements, cycle)
        return Layout(placed(parts, motion), tuple(notes), sizes.copy, motion)

    def _wheel(self, faces: list[Face], rise: float) -> Part:
        """One wheel, or two on a spacer."""
        module, top = faces[0].form.module, (len(faces) - 1) * rise + self.width
        core = min(face.form.pitch.level(face.form.root) for face in faces)
        spacer = Outline.circle(core - module / 10)
        features = self._features(core, top)
        counts = [
            round(math.tau * face.form.pitch.radius / face.form.pitch.spacing) for face in faces
        ]

        def walls() -> list[Wall]:
            wheels = [
                extrude(face.outline, n * rise, n * rise + self.width)
                for n, face in enumerate(faces)
            ]
            return wheels + [extrude(spacer, self.width, rise)] * (len(faces) - 1)

        flat = [Drawing((face.outline, *features.holes)) for face in faces]
        layers = (
            {"follower": flat[0], "spacer": Drawing((spacer, *features.holes)), "driver": flat[-1]}
            if len(faces) > 1
            else None
        )
        sizes = {
            "module": module,
            "teeth": counts,
            "tip_diameters": [2 * f.form.pitch.level(f.form.tip) for f in faces],
            "height": top,
        }
        return Part(
            module,
            lambda: features.body(walls()),
            lambda: flat[0]._replace(layers=layers),
            (sizes | features.dimensions).copy,
        )

    def _shaft(self, length: float) -> Part:
        """The largest round rod that passes through the bores."""
        bore = make_bore(self._body, 0.0)
        assert bore
        rod = Outline.circle(
            radius := min(
                float(abs(curve.at(np.linspace(0, 1, 3))).min()) for curve in bore.outline.curves()
            )
        )
        return Part(
            self._module(),
            lambda: prism([rod], 0.0, length),
            lambda: Drawing((rod,), (), "is a rod's section"),
            {"diameter": 2 * radius, "length": length}.copy,
        )
