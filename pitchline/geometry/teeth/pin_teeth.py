"""The teeth that run with pins."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pitchline.geometry.assembly.notes import Caution
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.shapes.arrays import Floats, Points, steps
from pitchline.geometry.shapes.curves import Arc, Smooth
from pitchline.geometry.shapes.roots import solve_or_nearest
from pitchline.geometry.teeth.cycloid import RolledForm, roulette
from pitchline.geometry.teeth.flanks import LEAST_NECK, Flank, least_thickness
from pitchline.geometry.teeth.spec import ToothSpec
from pitchline.parameters.errors import DesignError, Remedy, show

PIN_DIAMETER = 1.1
_PIN_CLEARANCE = 0.25
_PIN_CONTACT_RATIO = 1.3


@dataclass(frozen=True, kw_only=True)
class PinForm(RolledForm):
    """The envelope of a pin on its mate's pitch curve, from the seat that the pin itself cuts.

    The pins keep their size, so the teeth take all the backlash. `pace` is the real travel for
    each unit that `face_circle` rolls.
    """

    pin: float
    pace: float
    nominal_tip: float | None

    def _start(self, thinning: float) -> float:
        return thinning + self.backlash / 2 - self.pitch.spacing / 2

    def _face(self, travel: Floats, thinning: float = 0.0) -> Points:
        return roulette(self.pitch, self.face_circle, travel, self._start(thinning), self.pin)

    @cached_property
    def _trim(self) -> float:
        """The travel at which the envelope, past its cusp, comes out of the pin's seat."""
        seat = self.pitch.land(0, self._start(0), 0).ends[0]

        def outside(travel: Floats) -> Floats:
            return np.asarray(abs(self._face(travel) - seat) - self.pin)

        trials = min(4 * self.pin, self._longest) * steps(64)
        depths = outside(trials)
        if depths.min() > -1e-9 * self.module:
            return 0.02 * self.pin
        # A short face may end inside the seat.
        return solve_or_nearest(
            lambda t: float(outside(np.array(t))), trials[depths.argmin()], self._longest
        )

    @cached_property
    def tip(self) -> float:
        highest = self._place(self._longest).real
        if self.nominal_tip is not None:
            return min(self.nominal_tip, highest)
        enough = self._trim + _PIN_CONTACT_RATIO * self.pitch.spacing / self.pace
        return min(max(self._place(min(enough, self._longest)).real, self.module), highest)

    def contact_travel(self, tip: float) -> float:
        """The arc of the pitch curve over which a pin touches the envelope, up to `tip`."""
        return (self._travel_to(tip, self._trim) - self._trim) * self.pace

    def flank(self, thinning: float = 0.0, inset: float = 0.0) -> Flank:
        first, last = self._trim, self._travel_to(self.tip - inset, self._trim)
        if last - first < 0.1 * self.module:
            raise DesignError("the pins leave no working face on the teeth")
        face = Smooth(lambda t: self._face(first + (last - first) * t, thinning + inset))
        # The seat is an arc from the trimmed corner, tangent to the root just beside the pin.
        land = self.pitch.land(self.root - inset, self._start(thinning + inset) + self.pin / 10, 0)
        bottom, up = land.ends[0], -1j * self.pitch.side * land.direction(0)
        chord = face.ends[0] - bottom
        center = bottom + up * abs(chord) ** 2 / (2 * (chord * up.conjugate()).real)
        return Arc.between(center, bottom, face.ends[0]), face

    @property
    def dimensions(self) -> Dimensions:
        return {"pin_diameter": 2 * self.pin}

    @property
    def warnings(self) -> tuple[Caution, ...]:
        if self.nominal_tip is None or self.tip == self.nominal_tip:
            return ()
        cause = f"the faces meet at a height of {self.tip:.3f}, where the tips are cut back to"
        return (Caution(cause),)


def pin_form(spec: ToothSpec) -> PinForm:
    """The checked form."""
    pitch, module, backlash = spec.pitch, spec.module, spec.backlash
    if pitch.is_straight:
        raise DesignError("a rack of form pin comes with its pinion; use the kind rack-pinion")
    pins = spec.mate_teeth
    if pins is None or 0 < pins < 3:
        raise DesignError("form pin needs mate_teeth: the number of pins from 3, or 0 for a rack")
    circle, pace = pins * module / 2 or math.inf, 1.0
    if pitch.side < 0:
        if not circle < pitch.radius:
            raise DesignError(
                f"mate_teeth {pins} do not fit inside the ring", Remedy("teeth", 2000)
            )
        if circle > pitch.radius / 2:
            # A large circle rolls out the same hypocycloid as the small one that fills the rest.
            circle, pace = pitch.radius - circle, circle / (pitch.radius - circle)
    pin = (spec.profile.pin_diameter or PIN_DIAMETER * module) / 2
    form = PinForm(
        pitch=pitch,
        module=module,
        backlash=backlash,
        face_circle=circle,
        root=-pin - _PIN_CLEARANCE * module,
        pin=pin,
        pace=pace,
        nominal_tip=spec.rack.addendum and spec.rack.addendum * module,
    )
    cures = (
        Remedy("pin_diameter", 0.3 * module, 2 * pin),
        Remedy("backlash", 0),
        Remedy("teeth", 2000),
    )
    try:
        fits = 2 * pin + backlash < 0.8 * pitch.spacing and pitch.level(form.root) > 0.1 * module
        fits = fits and least_thickness(pitch, form.flank()) > LEAST_NECK * module
    except DesignError:
        fits = False
    if not fits:
        cause = f"pin_diameter {show(2 * pin)} and the backlash leave no tooth between the pins"
        raise DesignError(cause, *cures, Remedy("addendum", 2))
    return form
