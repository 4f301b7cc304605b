"""Planetary sets: sun, planets, ring and carrier."""

import cmath
import math
from typing import Any

from pitchline.geometry.blanks.bolts import circles_around
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.assembly.parts import Drawing
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.cylindrical.ring import Rimmed, RingGear
from pitchline.geometry.kinds.cylindrical.spur import HelicalGear
from pitchline.geometry.kinds.epicyclic.counts import PLANET_GAP, Counts, counts_for, nearest_counts
from pitchline.geometry.sets import Several
from pitchline.geometry.shapes.bodies import Body, extrude, prism
from pitchline.geometry.shapes.curves import Arc
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.gear_mesh import GearSet, mate_angle, meshing_of
from pitchline.geometry.teeth.groups import FEWEST_TEETH, MOST_TEETH, declare_shift
from pitchline.geometry.teeth.toothing import ToothedPart
from pitchline.parameters.declarations import choice, count, length, number
from pitchline.parameters.errors import DesignError, Remedy, show
from pitchline.parameters.remedies import is_trial, refusal

SUN, PLANET, RING = range(3)
# Given once, these go to the sun alone, and the bolts to the ring alone.
_SHAFT_ONLY = ("bore_shape", "bore_flat", "keyway", "keyway_width", "keyway_depth", "hub_diameter")
_BOLTS = ("bolt_holes",)


class Planetary(GearSet, Rimmed[Several]):
    """A sun, equally spaced planets, a ring and a plain carrier, phased to mesh."""

    kind = "planetary"
    _part_names = ("sun", "planet", "ring")

    sun: int | None = count("teeth of the sun", FEWEST_TEETH, MOST_TEETH, default=None)
    planet: int | None = count("teeth of each planet", FEWEST_TEETH, MOST_TEETH, default=None)
    ring: int | None = count(
        "teeth of the ring (sun + 2 planets); another count is reached by shifting the ring",
        8,
        MOST_TEETH,
        default=None,
    )
    planets: int = count("number of planets", 1, 24, default=3)
    ratio: float | None = number(
        "wanted reduction, from which the tooth counts left out are found", 1.001, 100, default=None
    )
    fixed: str = choice(
        "the member that is held; the sun drives, or the ring if the sun is held",
        ("ring", "sun", "carrier"),
        default="ring",
    )
    shift: float | str | Several | None = declare_shift(default=None)
    carrier_thickness: float | None = length(
        "thickness of the carrier's plate (3 modules)", 0.01, 5000, default=None
    )
    carrier_bore: float | None = length(
        "hole in the carrier (clear of the sun's shaft); 0 for none", 0, default=None
    )

    def _cures(self) -> tuple[Remedy, ...]:
        standard = (self.sun or 0) + 2 * (self.planet or 0)
        more = (Remedy(name, 200) for name in ("planet", "sun"))
        return Remedy("ring", standard), *more, *(Remedy("shift", 0, part=n) for n in (SUN, PLANET))

    def _nearest(self, counts: Counts) -> str:
        def works(other: Counts, planets: int) -> bool:
            teeth = {"sun": other.sun, "planet": other.planet, "ring": other.ring}
            return not refusal(self.replace, **teeth, planets=planets, ratio=None)

        return "" if is_trial.get() else nearest_counts(counts, self.planets, works)

    def _counts(self) -> Counts:
        if self.ratio:
            if self.ring or (self.sun and self.planet):
                raise DesignError(
                    "ratio has no count left to find; give it with sun, with planet, or alone"
                )
            return counts_for(self.ratio, self.fixed, self.planets, self.sun, self.planet)
        if not (self.sun and self.planet):
            raise DesignError("give sun and planet, such as 18 and 21, or a ratio, such as 5")
        counts = Counts(self.sun, self.planet, self.ring or self.sun + 2 * self.planet)
        if counts.ring > MOST_TEETH or abs(counts.ring - self.sun - 2 * self.planet) > 4:
            cause = f"a ring of {counts.ring} teeth cannot be made for {counts}"
            raise DesignError(cause, self._cures()[0], Remedy("planet", 17), Remedy("sun", 17))
        if not counts.assembles(self.planets):
            raise DesignError(
                f"{self.planets} planets cannot be spaced equally, since sun and ring add up to "
                f"{counts.sun + counts.ring} teeth; {self._nearest(counts)}"
            )
        return counts

    def _gears(self, counts: Counts) -> tuple[list[ToothedPart], float]:
        """Sun, planet and ring before any tip is shortened, and the carrier's radius."""
        if self.form != "involute":
            raise DesignError(f"a planetary set cannot have form {self.form}; give form involute")
        if isinstance(self.shift, tuple) and len(self.shift) > 2 and self.shift[RING] is not None:
            raise DesignError("the ring's shift follows from the others; give shift two values")

        def own(n: int) -> dict[str, Any]:
            hand = self._hand(opposite=n != SUN)
            return {"teeth": counts[n], "helix_angle": self.helix_angle, **hand}

        shifts = [self._value_for("shift", n) or 0.0 for n in (SUN, PLANET)]
        sun = self._member(HelicalGear, SUN, _BOLTS, shift=shifts[SUN], **own(SUN))
        loose = (*_SHAFT_ONLY, *_BOLTS)
        planet = self._member(HelicalGear, PLANET, loose, shift=shifts[PLANET], **own(PLANET))
        if planet.keyway or planet.keyway_width or planet.bore_shape != "round":
            raise DesignError("the planets turn on pins: give them no keyway and bore_shape round")
        if planet.bore is None:
            form = planet._face.form
            with self._blaming(PLANET):
                planet = planet.replace(bore=float(f"{0.8 * form.pitch.level(form.root):.1g}"))
        first, second = (gear._face.form.dimensions["shift"] for gear in (sun, planet))
        distance = self._involutes((counts.sun, counts.planet)).distance(first, second)
        try:
            shift = second + self._involutes((counts.planet, counts.ring), -1).total_shift(distance)
        except DesignError:
            shift = math.inf
        if abs(shift) > 3:
            raise DesignError(
                f"ring {counts.ring} needs more shift than it can take", *self._cures()
            )
        return [sun, planet, self._member(RingGear, RING, shift=shift, **own(RING))], distance

    def _lay_out(self) -> Layout:
        counts = self._counts()
        gears, distance = self._gears(counts)
        full, notes = [gear._face.form.tip for gear in gears], list[str]()
        shortening = self._involutes((counts.sun, counts.planet)).shortening(distance)
        self._keep_clearance(gears, (SUN, PLANET), shortening)
        pairs = {"sun": (SUN, PLANET), "ring": (PLANET, RING)}
        for pair in pairs.values():
            self._settle(gears, pair, distance, notes)
        sun, planet, ring = (gear._face for gear in gears)
        gap = 2 * distance * math.sin(math.pi / self.planets) - 2 * planet.form.pitch.level(
            planet.form.tip
        )
        if self.planets > 1 and gap < PLANET_GAP * planet.form.module - 1e-9:
            cure = self._nearest(counts)
            raise DesignError(
                f"{self.planets} planets of {counts.planet} teeth hit each other; {cure}"
            )
        meshings = {name: meshing_of(gears, pair, distance) for name, pair in pairs.items()}
        for name, meshing in meshings.items():
            self._judge(meshing, notes, f"{name}'s ")
        ratio = counts.ratio(self.fixed)
        if self.ratio and abs(abs(ratio) / self.ratio - 1) > 1e-9:
            notes.append(
                f"the nearest to ratio {show(self.ratio)} is {abs(ratio):.4f}, by {counts}"
            )

        driver = ring if self.fixed == "sun" else sun
        force = self._force(driver.form.pitch.radius, self.planets)
        parts = {
            name: self._loaded(gears[n], n, force, full[n])
            for n, name in enumerate(self._part_names)
        }
        carrier_z, has_pins = 0.0, gears[PLANET].inputs["bore"]
        self._refuse_without(has_pins, "a bore in the planets", "carrier_thickness", "carrier_bore")
        if has_pins:
            parts["carrier"], carrier_z = self._carrier(gears, distance)
        else:
            notes.append(
                "the planets have bore 0, so there is no carrier to pin them to; "
                "for a carrier, give the planets a bore, or none to have one chosen"
            )
        if self.fixed == "sun":
            parts = {"ring": parts["ring"]} | parts

        def measure() -> Dimensions:
            sizes: Dimensions = {"ratio": ratio, "center_distance": distance}
            sizes |= {
                f"ratio_{held}_fixed": counts.ratio(held) for held in ("ring", "sun", "carrier")
            }
            for name, pair in pairs.items():
                figures = self._contact(meshings[name], pair, force)
                sizes |= {f"{name}_{key}": value for key, value in figures.items()}
            sizes["contact_ratio"] = min(sizes["sun_contact_ratio"], sizes["ring_contact_ratio"])
            return sizes | ({"planet_gap": gap} if self.planets > 1 else {})

        motion = self._motion(counts, (sun, planet, ring), distance, carrier_z)
        warnings = self._gather(dict(zip(self._part_names, gears, strict=True)))
        return Layout(placed(parts, motion), (*warnings, *notes), measure, motion)

    def _motion(
        self, counts: Counts, faces: tuple[Face, ...], distance: float, below: float
    ) -> Motion:
        sun, planet, ring = faces
        share = counts.sun / (counts.sun + counts.ring)
        sun_rate, carrier_rate = {"ring": (1, share), "sun": (0, 1 - share), "carrier": (1, 0)}[
            self.fixed
        ]

        def poses(angle: float) -> Poses:
            bearings = [
                carrier_rate * angle + math.tau * n / self.planets for n in range(self.planets)
            ]
            turns = [mate_angle(sun, sun_rate * angle, bearing, planet) for bearing in bearings]
            ring_turn = mate_angle(planet, turns[0], bearings[0], ring)
            return {
                "sun": (on_axis(0, sun_rate * angle),),
                "planet": tuple(
                    on_axis(cmath.rect(distance, bearing), turn, (sun.width - planet.width) / 2)
                    for bearing, turn in zip(bearings, turns, strict=True)
                ),
                "ring": (on_axis(0, ring_turn, (sun.width - ring.width) / 2),),
                "carrier": (on_axis(0, bearings[0], below),),
            }

        engagements = tuple(
            Engagement(driver, driven, face.form.pitch.radius, face.form.backlash, counts.ring, 16)
            for n in range(self.planets)
            for driver, driven, face in (
                (("sun", 0), ("planet", n), planet),
                (("planet", n), ("ring", 0), ring),
            )
        )
        # The cycle takes each planet once round the ring.
        cycle = math.tau * counts.ring / counts.sun / abs(sun_rate - carrier_rate)
        return Motion(poses, engagements, cycle)

    def _carrier(self, gears: list[ToothedPart], distance: float) -> tuple[Part, float]:
        """A plate under the gears with a pin for each planet, and the height at which it stands."""
        sun, planet = (gear.inputs for gear in gears[:RING])
        module, widest = gears[SUN]._face.form.module, max(gear._face.width for gear in gears)
        running = min(max(gears[SUN]._face.form.backlash, module / 20), planet["bore"] / 4)
        pin, thickness = (planet["bore"] - running) / 2, self.carrier_thickness or 3 * module
        shaft = (
            1.42 * (sun["bore"] or 0) if sun["bore_shape"] in ("hexagon", "square") else sun["bore"]
        )
        bore = (
            ((shaft and shaft + module / 2) or 0.0)
            if self.carrier_bore is None
            else self.carrier_bore
        )
        if bore and not 0.05 <= bore <= 2 * (distance - pin) - module:
            cause = f"carrier_bore {show(bore)} does not fit between the planets' pins"
            raise DesignError(cause, Remedy("carrier_bore", distance / 2, bore))
        below = (sun["width"] - widest) / 2 - module / 4 - thickness
        top = (sun["width"] + planet["width"]) / 2 - below
        outer = distance + pin + module
        plate = (Outline.circle(outer), *([Outline.circle(bore / 2).reversed()] if bore else []))
        pins = circles_around(self.planets, distance, pin)
        part = Part(
            module,
            lambda: Body(
                (*prism(plate, 0, thickness).walls, *(extrude(p, thickness, top) for p in pins))
            ),
            lambda: Drawing(
                (*plate, *(p.reversed() for p in pins)),
                (Arc(0j, distance),),
                "is its plate, with holes where the pins stand",
            ),
            lambda: {
                "outer_diameter": 2 * outer,
                "plate_thickness": thickness,
                "pin_circle": 2 * distance,
                "pin_diameter": 2 * pin,
                "pin_length": top - thickness,
                "bore": bore,
            },
        )
        return part, below
