"""What all pairs of non-circular gears do alike."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from pitchline.geometry.blanks.features import Features, RoundBody, Seat
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.design import Engagement
from pitchline.geometry.design import Layout
from pitchline.geometry.design import Motion
from pitchline.geometry.assembly.parts import Part
from pitchline.geometry.assembly.assembly import Poses
from pitchline.geometry.design import placed
from pitchline.geometry.kinds.cylindrical.rack import Rack
from pitchline.geometry.kinds.cylindrical.spur import root_seat
from pitchline.geometry.kinds.noncircular.pitch_curves import SAMPLES, Rolling
from pitchline.geometry.kinds.noncircular.teeth import Teeth
from pitchline.geometry.sets import PartSet, Several
from pitchline.geometry.shapes.arrays import Floats, steps
from pitchline.geometry.shapes.curves import Move, Smooth
from pitchline.geometry.shapes.placement import on_axis
from pitchline.geometry.teeth.groups import (
    LARGEST_MODULE,
    SMALLEST_MODULE,
    Chamfered,
    Cut,
    Handed,
    declare_helix_angle,
    declare_width,
)
from pitchline.geometry.teeth.toothing import section
from pitchline.parameters.declarations import count, length
from pitchline.parameters.errors import DesignError, Remedy, show

MOST_TEETH = 500
_STEEPEST, _STEEP = 82.0, 55.0


class RollingPair(PartSet, Cut[Several], Handed[Several], Chamfered[Several], RoundBody[Several]):
    """The parameters that non-circular pairs share."""

    _part_names = ("driver", "driven")
    _withheld = ("hand", "module", "diametral_pitch", "circular_pitch")

    teeth: int = count("teeth of the driver", 6, MOST_TEETH)
    width: float | Sequence[float] = declare_width()
    center_distance: float | None = length(
        "distance between the axes, in place of module", default=None
    )
    helix_angle: float = declare_helix_angle(default=0.0)

    def _rolling(self, notes: list[str]) -> Rolling:
        """The pitch curves at any scale."""
        raise NotImplementedError

    def _cures(self) -> tuple[Remedy, ...]:
        return Remedy("teeth", MOST_TEETH), Remedy("helix_angle", 0)

    def _own_scale(self) -> bool:
        """Whether the curves' own size stands if no other is given."""
        return False

    def _holed(self, n: int, seat: Seat, rolling: Rolling) -> Features:
        return self._features(n, seat)

    def _sized(self, notes: list[str]) -> tuple[Rolling, float]:
        """The pitch curves at their true size, and the normal module."""
        rolling, squeeze = self._rolling(notes), math.cos(math.radians(self.helix_angle))
        module = self._given_module()
        if module and self.center_distance:
            raise DesignError("module and center_distance both set the size; give only one of them")
        if self.center_distance:
            rolling = rolling.scaled(self.center_distance / rolling.distance)
        elif module or not self._own_scale():
            rolling = rolling.scaled(
                math.pi * self._module() * self.teeth / squeeze / rolling.perimeter
            )
        module = module or rolling.perimeter * squeeze / (math.pi * self.teeth)
        if not SMALLEST_MODULE <= module <= LARGEST_MODULE:
            fitting = rolling.distance / module
            cause = f"the module would be {show(module)}, which is out of range"
            raise DesignError(cause, Remedy("center_distance", fitting, rolling.distance))
        return rolling, module

    def _counts(self, lobes: tuple[int, int]) -> tuple[int, int]:
        step = lobes[0] // math.gcd(*lobes)
        if self.teeth % step:
            near = self.teeth // step * step
            raise DesignError(
                f"with lobes {show(lobes)}, {self.teeth} teeth leave the mate a broken tooth; "
                f"give teeth {near} or {near + step}"
            )
        mate = self.teeth * lobes[1] // lobes[0]
        if not 6 <= mate <= MOST_TEETH:
            raise DesignError(
                f"the mate would have {mate} teeth, outside 6 to {MOST_TEETH}",
                Remedy("teeth", 6 if mate > 6 else MOST_TEETH),
            )
        return self.teeth, mate

    def _cut(self, rolling: Rolling, racks: list[Rack]) -> list[Teeth]:
        counts, faces = self._counts(rolling.lobes), [rack._face for rack in racks]
        if faces[0].slope and faces[0].width != faces[1].width:
            raise DesignError("helical non-circular teeth must line up, so give one width for both")
        spacing, per_lobe = faces[0].form.pitch.spacing, counts[0] / rolling.lobes[0]
        # With this start, equal ellipses come out as one pattern, for odd and even counts.
        first = spacing * ((1 - per_lobe) / 4 % 0.5)
        firsts = (first, spacing / 2 - first - per_lobe * spacing / 2)
        gears = []
        for n, (curve, face) in enumerate(zip(rolling.curves, faces, strict=True)):
            bends = (
                curve.curvature.max() * (face.chamfer - face.form.root),
                -curve.curvature.min() * face.form.tip,
            )
            if bends[0] > 0.7 or bends[1] > 0.5:
                radius = 1 / (curve.curvature.max() if bends[0] > 0.7 else -curve.curvature.min())
                cause = f"the {self._part_names[n]}'s pitch curve bends too tightly for its teeth"
                cause += f", to a radius of {radius:.3g}"
                raise DesignError(cause, *self._cures())
            if face.form.tip + faces[1 - n].form.root > -0.02 * face.form.module:
                raise DesignError(
                    f"the {self._part_names[n]}'s addendum leaves no clearance in its mate's roots",
                    Remedy("addendum", 0.5, face.form.tip / face.form.module, n),
                    Remedy("dedendum", 2.5, -faces[1 - n].form.root / face.form.module, 1 - n),
                )
            # Past the end of the mate's flank a tip would dig into its fillet.
            reach = -faces[1 - n].working_paths[0]
            teeth = Teeth(curve, face, counts[n], firsts[n] % spacing, face.form.tip, reach)
            if face.slope:
                # One height for all tips keeps the helical surfaces smooth.
                lowest = float(teeth.limits(spacing * steps(8)).corner.real.min())
                teeth = dataclasses.replace(
                    teeth, tip=lowest if lowest > teeth.tip - 1e-9 else 0.98 * lowest, _known={}
                )
            gears.append(teeth)
        return gears

    def _check_teeth(self, teeth: Teeth, name: str) -> None:
        face, module = teeth.face, teeth.rack.module
        advance = teeth.rack.pitch.spacing * steps(8) if face.slope else np.zeros(1)
        for inset in {0.0, face.chamfer}:
            at, cures = (
                teeth.limits(advance, inset),
                (*self._cures(), Remedy("chamfer", 0, face.chamfer)),
            )
            if face.slope and at.fillet.min() < 1:
                raise DesignError(
                    f"the {name}'s helical teeth would be undercut",
                    *cures,
                    Remedy("pressure_angle", 25, 20),
                )
            if np.diff(at.corner.imag).min() < (0.01 if inset else 0.04) * module:
                raise DesignError(
                    f"some of the {name}'s teeth come to a point",
                    *cures,
                    Remedy("backlash", 0),
                    Remedy("addendum", 0.5, 1),
                )
            if (
                (at.end - at.start).min() < 0.1 * module
                or abs(at.gap * (at.bent == 0)).max() > 1e-3 * module
                or teeth.least_neck(at, inset) < 0.04 * module
            ):
                raise DesignError(f"the cutter undercuts some of the {name}'s teeth away", *cures)

    def _contact_ratio(self, gears: list[Teeth], rolling: Rolling) -> float:
        """The least, either way round, of a tooth's contact and its overlap with the next."""
        rack, (driver, driven) = gears[0].rack, gears
        spacing, ratios = rack.pitch.spacing, []
        teeth = np.arange(math.lcm(*(gear.count // gear.repeats for gear in gears)) + 1)
        for flank, side in enumerate((1, -1)):
            facing = -(driver.first + (teeth - side / 2) * spacing) - rolling.arc[-1] / 2
            mates = np.round((facing - driven.first) / spacing).astype(int)
            (start, end), (mate_start, mate_end) = (
                (
                    gear.plain.start[0, :, flank].take(index, mode="wrap"),
                    gear.plain.end[0, :, flank].take(index, mode="wrap"),
                )
                for gear, index in ((driver, teeth), (driven, mates))
            )
            low, high = np.maximum(start, -mate_end)[::side], np.minimum(end, -mate_start)[::side]
            ratios += [(high - low).min(), (high[:-1] - low[1:]).min()]
        return float(min(ratios) / rack.base_pitch)

    def _lay_out(self) -> Layout:
        notes: list[str] = []
        rolling, module = self._sized(notes)
        own: dict[str, Any] = dict.fromkeys(("bolt_holes", "bolt_diameter", "hole_allowance"))
        own |= {"module": module, "teeth": 1, "helix_angle": self.helix_angle}
        hands = ("right", "left")[:: 1 if self.hand == "right" else -1]
        racks = [
            self._member(Rack, n, **own, **({"hand": hands[n]} if self.helix_angle else {}))
            for n in (0, 1)
        ]
        pressure = math.degrees(
            racks[0]._involute_form().transverse_angle + abs(rolling.lean).max()
        )
        if pressure > _STEEPEST:
            cause = f"the teeth cannot drive: their pressure angle reaches {pressure:.1f} degrees"
            raise DesignError(cause, *self._cures(), Remedy("pressure_angle", 14.5, 20))
        gears = self._cut(rolling, racks)
        same = self._is_one_pattern(rolling, racks)
        gears = [gears[0]] * 2 if same else gears
        for name, teeth in zip(self._part_names, gears, strict=True):
            self._check_teeth(teeth, name)
        ratio, face = self._contact_ratio(gears, rolling), gears[0].face
        overlap = abs(face.slope) * face.width / (1 + face.herringbone) / face.form.pitch.spacing
        if ratio + overlap * (ratio > 0.1) < 1:
            raise DesignError(
                f"the least contact ratio is {ratio:.3f}, so the teeth lose contact", *self._cures()
            )

        def poses(angle: float) -> Poses:
            return {
                "driver": (on_axis(0, angle),),
                "driven": (on_axis(rolling.distance, math.pi - rolling.at(angle)[1]),),
            }

        def arms(angle: float) -> tuple[float, float]:
            return rolling.curves[1].arms(rolling.at(angle)[0], gears[0].rack.transverse_angle)

        if min(curve.curvature.min() for curve in rolling.curves) < 0 and collide(gears, rolling):
            raise DesignError(
                "the lobes run into each other away from the pitch point", *self._cures()
            )
        repeats = math.lcm(*(gear.count // gear.repeats for gear in gears))
        engagement = Engagement(
            ("driver", 0), ("driven", 0), arms, face.form.backlash, repeats, max(3 * repeats, 32)
        )
        motion = Motion(poses, (engagement,), math.tau * repeats / self.teeth)
        warnings = self._gather(dict(zip(self._part_names, racks, strict=True)))
        parts = {
            name: self._part(n, gears[n], rolling, notes) for n, name in enumerate(self._part_names)
        }
        if same and not self._has_own_values:
            parts["driven"] = parts["driver"]
        if pressure > _STEEP:
            notes.append(
                f"the pressure angle reaches {pressure:.0f} degrees, where the "
                "teeth may bind; make the curve rounder"
            )
        speeds = rolling.speed_ratio
        sizes: Dimensions = {
            "module": module,
            "center_distance": rolling.distance,
        } | self._shape_sizes(rolling)
        sizes |= {
            "least_speed_ratio": float(speeds.min()),
            "greatest_speed_ratio": float(speeds.max()),
            "speed_range": float(speeds.max() / speeds.min()),
            "least_curvature_radius": min(
                1 / float(abs(c.curvature).max()) for c in rolling.curves
            ),
            "contact_ratio": ratio,
            "greatest_pressure_angle": pressure,
        }
        return Layout(
            placed(parts, motion),
            (*warnings, *notes),
            sizes.copy,
            motion,
            lambda: _chart(rolling),
        )

    def _shape_sizes(self, rolling: Rolling) -> Dimensions:
        return {}

    def _is_one_pattern(self, rolling: Rolling, racks: list[Rack]) -> bool:
        first, second = rolling.curves
        travel = rolling.arc[-1] * steps(37)
        alike = (
            abs(first.frames(travel)[0] - second.frames(travel)[0]).max() < 1e-10 * rolling.distance
        )
        return bool(alike and racks[0] == racks[1])

    def _part(self, n: int, teeth: Teeth, rolling: Rolling, notes: list[str]) -> Part:
        curve, face, rack = teeth.curve, teeth.face, teeth.rack
        radii = abs(curve.points)
        seat = root_seat(float(radii.min()) + rack.root, rack.module, face.width, face.chamfer)
        if seat.radius < rack.module / 10:
            raise DesignError(f"the {self._part_names[n]}'s roots reach its axis", *self._cures())
        features = self._holed(n, seat._replace(size="least root diameter"), rolling)
        once = np.nonzero((teeth.plain.fillet[0] < 1).any(axis=1))[0] + 1
        undercut = sorted(
            (once + teeth.count // teeth.repeats * np.arange(teeth.repeats)[:, None])
            .ravel()
            .tolist()
        )
        if undercut:
            notes.append(
                f"{len(undercut)} of the {self._part_names[n]}'s teeth are "
                "undercut; use more teeth or a rounder curve"
            )
        perimeter = teeth.count * rack.pitch.spacing
        sizes = {
            "module": rack.module,
            "teeth": teeth.count,
            "lobes": curve.lobes,
            "width": face.width,
            "perimeter": perimeter,
            "transverse_pitch": rack.pitch.spacing,
            "least_pitch_radius": float(radii.min()),
            "greatest_pitch_radius": float(radii.max()),
            "least_curvature_radius": 1 / float(abs(curve.curvature).max()),
            "backlash": rack.backlash,
            "undercut_teeth": undercut,
        } | rack.dimensions
        pitch = Smooth(lambda t: curve.frames(perimeter * t)[0], 32 * curve.lobes)
        return Part(
            rack.module,
            lambda: features.body([teeth.wall()]),
            section(
                lambda: (teeth.outline, *features.holes),
                pitch,
                face.departures + features.departures,
            ),
            lambda: sizes | features.dimensions,
        )


def collide(gears: list[Teeth], rolling: Rolling) -> bool:
    """Whether a tip of one gear enters the other, which only concave curves allow."""
    import shapely

    from pitchline.geometry.shapes.offset import coordinates

    module = gears[0].rack.module
    angles = rolling.period * steps(8 * gears[0].count)
    turns = np.exp(1j * np.array([angles, [math.pi - rolling.at(angle)[1] for angle in angles]]))[
        ..., None
    ]
    centers = (0.0, rolling.distance)
    for n, (own, mate) in enumerate((gears, gears[::-1])):
        body = shapely.Polygon(coordinates(mate.outline.points(module / 2000))).buffer(
            -module / 800
        )
        shapely.prepare(body)
        corners = (
            Move(math.tau / own.repeats)
            .copies(own.curve.unchart(own.plain.corner.ravel()), own.repeats)
            .ravel()
        )
        seen = (centers[n] + turns[n] * corners - centers[1 - n]) / turns[1 - n]
        if shapely.contains_xy(body, seen.real, seen.imag).any():
            return True
    return False


def _chart(rolling: Rolling) -> dict[str, Floats]:
    angles = np.arange(361.0)
    places = np.radians(angles) / rolling.period * SAMPLES
    bearings = np.unwrap([rolling.at(angle)[1] for angle in np.radians(angles)])
    return {
        "angle (deg)": angles,
        "speed ratio": np.interp(places, np.arange(SAMPLES), rolling.speed_ratio, period=SAMPLES),
        "driven angle (deg)": np.degrees(bearings - bearings[0]),
    }
