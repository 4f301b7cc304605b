"""A worm and its wheel."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pitchline.geometry.blanks.features import RoundBody, Seat
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.cylindrical.spur import HelicalGear, root_seat
from pitchline.geometry.kinds.skew.sliding import efficiency
from pitchline.geometry.kinds.skew.thread import Thread
from pitchline.geometry.kinds.skew.throated import ThroatedWheel
from pitchline.geometry.sets import PartSet, Several
from pitchline.geometry.shapes.arrays import Floats, Points
from pitchline.geometry.shapes.bodies import extrude
from pitchline.geometry.shapes.curves import Arc, Line, Move, Smooth
from pitchline.geometry.shapes.outlines import Outline, polyline
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.geometry.shapes.trimming import Piece
from pitchline.geometry.teeth.groups import MOST_TEETH, Pitched
from pitchline.geometry.teeth.toothing import MOST_TURNS, section
from pitchline.parameters.declarations import angle, choice, count, length, number, one_of, switch
from pitchline.parameters.errors import DesignError, Remedy, show

_QUOTIENT = 10.0


class WormPair(PartSet, Pitched[Several], RoundBody[Several]):
    """A worm and its throated wheel, which touch along a line. `module` is the worm's axial one."""

    kind = "worm"
    _part_names = ("worm", "wheel")

    teeth: int = count("teeth of the wheel", 8, MOST_TEETH)
    starts: int = count("threads of the worm", 1, 8, default=1)
    worm_diameter: float | None = length("pitch diameter of the worm (10 modules)", default=None)
    diameter_quotient: float | None = number("the same in modules", 4, 60, default=None)
    center_distance: float | None = length(
        "sizes the worm; if that is sized too, shifts the wheel", default=None
    )
    width: float | None = length(
        "face width of the wheel (to suit the worm)", 0.01, 5000, default=None
    )
    worm_length: float | None = length(
        "length of the thread (all that the wheel can touch)", default=None
    )
    hand: str = choice("hand of worm and wheel", ("right", "left"), default="right")
    flank_form: str | None = choice(
        "straight in the axial section (the default), straight in the normal one, or involute",
        ("za", "zn", "zi"),
        default=None,
    )
    pressure_angle: float = angle("axial for ZA, normal for ZN and ZI", 10, 30, default=20.0)
    addendum: float = number("in modules", 0.4, 1.5, default=1.0)
    dedendum: float = number("in modules", 0.5, 2, default=1.25)
    plain_wheel: bool = switch(
        "a plain helical wheel, which touches its ZI worm at a point", default=False
    )
    shaft_length: float | None = length(
        "plain shaft ends on the worm, each this long", 0.01, default=None
    )
    shaft_diameter: float | None = length(
        "of those ends (a little under the worm's roots)", 0.05, default=None, needs="shaft_length"
    )
    friction: float = number("of thread on tooth, for the efficiency", 0, 0.5, default=0.08)

    def _cures(self, thread: Thread) -> tuple[Remedy, ...]:
        return (
            Remedy("worm_diameter", 60 * thread.module, 2 * thread.radius),
            Remedy("diameter_quotient", 60),
            Remedy("center_distance", (self.teeth / 2 + 8) * thread.module),
            Remedy("starts", 1),
            Remedy("teeth", 200),
            Remedy("backlash", 0),
            Remedy("pressure_angle", 20),
        )

    def _thread(self) -> tuple[Thread, float]:
        """The worm's thread, and the center distance."""
        module = self._module()
        one_of({"worm_diameter": self.worm_diameter, "diameter_quotient": self.diameter_quotient})
        wheel, diameter = (
            self.teeth * module / 2,
            self.worm_diameter or (self.diameter_quotient or 0) * module,
        )
        radius = diameter / 2 or (self.center_distance or wheel + _QUOTIENT * module / 2) - wheel
        form = self.flank_form or ("zi" if self.plain_wheel else "za")
        if self.plain_wheel and form != "zi":
            raise DesignError(f"a plain_wheel runs truly only with flank_form zi, not {form}")
        if self.dedendum < self.addendum + 0.05:
            raise DesignError(
                f"dedendum {show(self.dedendum)} leaves no clearance", Remedy("dedendum", 2)
            )
        heights, way = (
            (self.addendum * module, self.dedendum * module),
            1 if self.hand == "right" else -1,
        )
        thread = Thread(
            form, module, self.starts, radius, math.radians(self.pressure_angle), *heights, way
        )
        root = radius - thread.dedendum
        if root < module / 2 or radius > 500 * module:
            raise DesignError(
                f"a worm of diameter {show(2 * radius)} cannot carry this thread",
                *self._cures(thread),
            )
        if form == "zi" and thread.base_radius > 0.97 * root:
            raise DesignError(
                "the roots of a ZI worm this steep lie inside its base circle", *self._cures(thread)
            )
        distance = self.center_distance or wheel + radius
        if abs(shift := (distance - wheel - radius) / module) > (1e-9 if self.plain_wheel else 1):
            cause = (
                f"center_distance {show(distance)} needs a shift of "
                f"{shift:.3g}, which the wheel cannot take"
            )
            raise DesignError(cause, Remedy("center_distance", wheel + radius))
        return thread, distance

    def _rounding(self, thread: Thread, level: float, backlash: float) -> float:
        """The largest radius, within the clearance, for the worm's fillets or the hob's corners."""
        size, in_root = thread.dedendum - thread.addendum, level < thread.radius
        for trial in (1.2 * size, size, size / 2, size / 4):
            edge = thread.rounding(level, trial).ends[0].imag
            if (thread.pitch / 2 - edge if in_root else edge) + backlash / 4 > 0.01 * thread.module:
                return trial
        raise DesignError(
            "the thread is too deep for its pitch",
            Remedy("dedendum", 1.1),
            *self._cures(thread)[::-1],
        )

    def _lay_out(self) -> Layout:
        thread, distance = self._thread()
        module, backlash = thread.module, self._backlash(thread.module)
        if 2 * thread.half(thread.radius + thread.addendum) - backlash / 2 < 0.05 * module:
            raise DesignError(
                "the worm's thread comes to a point",
                *self._cures(thread)[::-1],
                Remedy("addendum", 0.5),
            )
        notes: list[str] = []
        make = self._plain if self.plain_wheel else self._throated
        wheel, lead, reach, ratio = make(thread, distance, backlash, notes)
        worm_length = self.worm_length or math.ceil(2 * reach / module) * module
        if worm_length < 2 * reach:
            notes.append(
                f"the worm is too short for the whole contact; use worm_length {2 * reach:.1f}"
            )
        if (
            worm_length < min(2 * thread.pitch, 2 * reach)
            or worm_length > MOST_TURNS * math.tau * thread.screw
        ):
            cause = (
                f"worm_length {show(worm_length)} must span 2 pitches, "
                f"and at most {MOST_TURNS} turns"
            )
            raise DesignError(cause, Remedy("worm_length", 2 * reach, worm_length))
        if ratio < 1:
            raise DesignError(
                f"the contact ratio is {ratio:.3f}, so the teeth lose contact",
                *self._cures(thread),
                Remedy("width", 10 * module),
            )
        worm, radius = self._worm(thread, worm_length, backlash), self.teeth * module / 2
        # The worm's own +X points at the wheel, and its own +Z along +Y.
        lying = translation(
            distance, -worm_length / 2 - (self.shaft_length or 0.0), wheel.dimensions["width"] / 2
        )
        lying = lying @ rotation("z", math.pi) @ rotation("x", math.pi / 2)
        space = math.remainder((thread.pitch - worm_length) / 2, thread.pitch) - lead

        def poses(turn: float) -> Poses:
            return {
                "worm": (lying @ rotation("z", turn),),
                "wheel": (rotation("z", (space - thread.way * thread.screw * turn) / radius),),
            }

        helix, normal = (
            math.pi / 2 - thread.lead_angle,
            math.atan(-thread.slope(thread.radius) * math.cos(thread.lead_angle)),
        )
        backwards = efficiency(thread.lead_angle, helix, self.friction, normal)
        sizes: Dimensions = {"ratio": self.teeth / self.starts, "center_distance": distance}
        sizes |= {"lead_angle": math.degrees(thread.lead_angle), "contact_ratio": ratio}
        sizes |= {"efficiency": efficiency(helix, thread.lead_angle, self.friction, normal)}
        sizes |= {"reverse_efficiency": backwards, "self_locking": backwards == 0}
        engagement = Engagement(("worm", 0), ("wheel", 0), radius, backlash, self.teeth, 20)
        motion = Motion(poses, (engagement,), math.tau * self.teeth / self.starts)
        return Layout(
            placed({"worm": worm, "wheel": wheel}, motion),
            tuple(notes),
            sizes.copy,
            motion,
        )

    def _worm(self, thread: Thread, span: float, backlash: float) -> Part:
        module, root, tip = (
            thread.module,
            thread.radius - thread.dedendum,
            thread.radius + thread.addendum,
        )
        fillet, end = self._rounding(thread, root, backlash), self.shaft_length or 0.0
        shaft = (self.shaft_diameter or 2 * root - module / 2) / 2
        if shaft > root - module / 20:
            cause = (
                f"shaft_diameter {show(2 * shaft)} overhangs the worm's "
                f"roots (root diameter {show(2 * root)})"
            )
            raise DesignError(cause, Remedy("shaft_diameter", 0))
        seat = root_seat(root, module, span)
        if end:
            seat = Seat(
                shaft,
                min(module / 2, shaft / 5),
                span + 2 * end,
                "the shaft",
                "diameter",
                0.95 * shaft,
            )
        features = self._features(0, seat)
        ends = (
            [extrude(Outline.circle(shaft), z, z + end) for z in (0.0, end + span)] if end else []
        )
        sizes: Dimensions = {
            "module": module,
            "starts": self.starts,
            "hand": self.hand,
            "flank_form": thread.form,
        }
        sizes |= {
            "pitch_diameter": 2 * thread.radius,
            "tip_diameter": 2 * tip,
            "root_diameter": 2 * root,
        }
        sizes |= {
            "diameter_quotient": 2 * thread.radius / module,
            "axial_pitch": thread.pitch,
            "lead": math.tau * thread.screw,
        }
        sizes |= {"depth_of_cut": tip - root, "length": span, "backlash": backlash}
        sizes["axial_pressure_angle"] = math.degrees(math.atan(-thread.slope(thread.radius)))

        def drawing() -> Drawing:
            upper = [
                c.mirrored().moved(Move(math.pi / 2)) for c in thread.section(backlash, fillet)
            ]
            chain = [c.moved(Move(shift=-n * thread.pitch)) for n in range(3) for c in upper]
            first, last = chain[0].ends[0], chain[-1].ends[1]
            half = Outline.of(
                [*chain, *polyline([last, complex(last.real), complex(first.real), first])]
            )
            return Drawing(
                (half,),
                (Line(complex(last.real), complex(first.real)),),
                "is three threads of its axial half section",
                True,
            )

        return Part(
            module,
            lambda: features.body([thread.wall(backlash, fillet, end, span), *ends]),
            drawing,
            lambda: sizes | features.dimensions,
        )

    def _plain(
        self,
        thread: Thread,
        distance: float,
        backlash: float,
        notes: list[str],
    ) -> tuple[Part, float, float, float]:
        """The wheel, its teeth's place at mid-face, how far the contact reaches, and its ratio."""
        squeeze, width = math.cos(thread.lead_angle), self.width or 6 * thread.module
        own: dict[str, Any] = dict.fromkeys(("diametral_pitch", "circular_pitch")) | {
            "module": thread.module * squeeze,
            "backlash": backlash,
        }
        own |= {"addendum": self.addendum / squeeze, "dedendum": self.dedendum / squeeze}
        corner = 1.2 * (self.dedendum - self.addendum) / squeeze
        gear = self._member(
            HelicalGear,
            1,
            width=width,
            helix_angle=math.degrees(thread.lead_angle),
            **own,
        )
        if gear.dimensions["cutter_tip_radius"] > corner:
            gear = gear.replace(cutter_tip_radius=corner)
        notes += self._gather({"wheel": gear})
        form, normal = gear._involute_form(), thread.pressure_angle
        rolls = [
            math.sqrt(r**2 - thread.base_radius**2)
            for r in (thread.radius, thread.radius + thread.addendum)
        ]
        lean, room = (
            math.cos(form.base_helix_angle),
            (width / 2 - gear._face.chamfer) / math.sin(form.base_helix_angle),
        )
        approach = min(
            (rolls[1] - rolls[0]) / math.sqrt(1 - (squeeze * math.cos(normal)) ** 2),
            -form.start_path / lean,
        )
        paths = [min(path, room) for path in (approach, form.path_at(form.tip) / lean)]
        ratio = sum(paths) / (thread.pitch * squeeze * math.cos(normal))
        return (
            gear.parts["gear"],
            gear._face.slope * width / 2,
            max(paths) + thread.pitch / 2,
            ratio,
        )

    def _throated(
        self,
        thread: Thread,
        distance: float,
        backlash: float,
        notes: list[str],
    ) -> tuple[Part, float, float, float]:
        module, throat = thread.module, distance - thread.radius + thread.addendum
        corner = self._rounding(thread, thread.radius + thread.dedendum, backlash)
        usual = 2 * math.sqrt(module * (2 * thread.radius + module))
        widths = (
            [self.width] if self.width else [float(f"{usual * 0.9**n:.2g}") for n in range(1, 12)]
        )
        for width in widths:
            # Where the teeth would come to a point beside the throat, the blank is turned smaller.
            for outside in (throat + module / 2 - module * n / 8 for n in range(9)):
                wheel = ThroatedWheel(
                    thread, self.teeth, distance, width, outside, backlash, corner
                )
                if (fault := wheel.fault()) != "come to a point":
                    break
            if fault is None:
                break
        else:
            raise DesignError(
                f"at width {show(widths[0])} the wheel's teeth {fault} near its faces",
                Remedy("width", 0),
                *self._cures(thread),
            )
        root = distance - thread.radius - thread.dedendum
        features = self._features(1, root_seat(root, module, width))
        middle = wheel.sides(np.zeros(1))[0]
        if middle.start.max() > 0:
            notes.append(
                "the hob undercuts the wheel's teeth; use more teeth or a larger pressure_angle"
            )
        sizes: Dimensions = {
            "module": module,
            "teeth": self.teeth,
            "width": width,
            "pitch_diameter": 2 * wheel.radius,
        }
        sizes |= {
            "shift": (distance - thread.radius - wheel.radius) / module,
            "throat_diameter": 2 * min(throat, outside),
        }
        sizes |= {
            "tip_diameter": 2 * float(wheel.tip(np.array(width / 2))),
            "root_diameter": 2 * root,
        }
        sizes |= {"throat_radius": wheel.throat, "backlash": backlash}

        def flat(piece: Piece) -> Callable[[Floats], Points]:
            return lambda t: ((p := piece(t.ravel())).real * np.exp(1j * p.imag)).reshape(t.shape)

        def outlines() -> tuple[Outline, ...]:
            return Outline.of(
                (Smooth(flat(p)) for p in wheel.pieces(np.zeros(1))), self.teeth
            ), *features.holes

        part = Part(
            module,
            lambda: features.body([wheel.wall()]),
            section(outlines, Arc(0j, wheel.radius), ["throat", *features.departures]),
            lambda: sizes | features.dimensions,
        )
        reach = math.sqrt(throat**2 - min(throat - 2 * thread.addendum, wheel.radius) ** 2)
        return part, 0.0, reach, wheel.contact_ratio()
