"""Gears, rings and racks: a toothing on its blank."""

import dataclasses
from collections.abc import Callable

import numpy as np

from pitchline.geometry.assembly.parts import Dimensions, Part, section
from pitchline.geometry.blanks.bolts import BoltHoles, bolt_radius, outer_rim
from pitchline.geometry.blanks.features import fit_features, least_wall, root_seat
from pitchline.geometry.blanks.processes import Process
from pitchline.geometry.blanks.round_blank import RoundBlank
from pitchline.geometry.shapes.bodies import Body, extrude, prism
from pitchline.geometry.shapes.curves import Arc, Line
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.teeth.face import Face
from pitchline.geometry.teeth.groups import MOST_TEETH, RackBack, RingRim
from pitchline.geometry.teeth.toothing import Toothing, rack_outline, usual_back
from pitchline.parameters.errors import DesignError, Remedy, show
from pitchline.parameters.shares import Share


def toothed_part(teeth: Toothing, share: Share, more: Callable[[], Dimensions] = dict) -> Part:
    """The part with the blank that suits its teeth. `more` gives further dimensions."""
    if teeth.spec.shape == "gear":
        part = gear_part(teeth, RoundBlank.of(share))
    elif teeth.spec.shape == "ring":
        part = ring_part(teeth, share.of(RingRim), share.of(BoltHoles), share.of(Process))
    else:
        part = rack_part(teeth, share.of(RackBack), share.of(BoltHoles), share.of(Process))
    return dataclasses.replace(part, measure=lambda: part.measure() | more())


def gear_part(teeth: Toothing, blank: RoundBlank) -> Part:
    face, form = teeth.face, teeth.form
    seat = root_seat(form.pitch.level(form.root), form.module, face.width, face.chamfer)
    features = fit_features(blank, seat)
    return Part(
        form.module,
        lambda: features.body(*([wall] for wall in face.walls())),
        section(
            lambda: (face.outline, *features.holes),
            Arc(0j, form.pitch.radius),
            face.departures + features.departures,
        ),
        lambda: teeth.dimensions() | features.dimensions,
        notes=teeth.notes + features.notes,
    )


def ring_part(teeth: Toothing, rim: RingRim, bolts: BoltHoles, process: Process) -> Part:
    face, form = teeth.face, teeth.form
    allowance, notes = process.allowance(has_holes=bool(bolts.bolt_holes))
    root, wall = form.pitch.level(form.root), least_wall(form.module, face.chamfer)
    with teeth.spec.owner.blamed():
        edge, holes, sizes = outer_rim(
            bolts, rim.outer_diameter, allowance, root, form.module, wall
        )
    return Part(
        form.module,
        lambda: _backed(face, (edge,), holes),
        section(
            lambda: (edge, face.outline, *(hole.reversed() for hole in holes)),
            Arc(0j, form.pitch.radius),
            face.departures,
        ),
        lambda: teeth.dimensions() | sizes,
        notes=teeth.notes + notes,
    )


def rack_part(teeth: Toothing, asked: RackBack, bolts: BoltHoles, process: Process) -> Part:
    form, count = teeth.form, teeth.spec.count
    allowance, notes = process.allowance(has_holes=bool(bolts.bolt_holes))
    end = count * form.pitch.spacing
    with teeth.spec.owner.blamed():
        radius = bolt_radius(bolts, allowance)
        back = asked.pitch_height or usual_back(form) + 2 * radius
        face = dataclasses.replace(
            teeth.face, close=lambda tooth: rack_outline(tooth, count, form.pitch.spacing, back)
        )
        _check_rack(face, back, end)
        holes = _rack_holes(face, back, end, bolts.bolt_holes or 0, radius)
    sizes: Dimensions = {"length": end, "pitch_height": back, "height": back + form.tip}
    if holes:
        sizes |= {"bolt_spacing": end / len(holes), "bolt_diameter": 2 * radius}
    return Part(
        form.module,
        lambda: _backed(face, (), holes),
        section(
            lambda: (face.outline, *(hole.reversed() for hole in holes)),
            Line(0j, complex(end)),
            face.departures,
        ),
        lambda: teeth.dimensions() | sizes,
        notes=teeth.notes + notes,
    )


def _check_rack(face: Face, back: float, end: float) -> None:
    form = face.form
    if back < least_wall(form.module, face.chamfer) - form.root - 1e-9:
        raise DesignError(
            f"pitch_height {show(back)} leaves no material under the tooth roots "
            f"({show(-form.root)} below the pitch line)",
            Remedy("pitch_height", usual_back(form)),
        )
    if face.slices > 1 and abs(face.slope) * face.width / face.slices > 0.9 * end:
        cause = "the slices are staggered so far that they come apart"
        raise DesignError(cause, Remedy("helix_angle", 0), Remedy("teeth", MOST_TEETH))


def _rack_holes(face: Face, back: float, end: float, number: int, radius: float) -> list[Outline]:
    """Holes across the face, spaced so that their row carries on over a joint."""
    if not number:
        return []
    depth, spacing = back + face.form.root, end / number
    wall, smaller = least_wall(face.form.module, face.chamfer), Remedy("bolt_diameter", 0)
    if radius + wall > depth / 2 + 1e-9:
        raise DesignError(
            f"bolt holes of {show(2 * radius)} do not fit in the {show(depth)} under the roots",
            smaller,
            Remedy("pitch_height", 4 * (radius + wall) - face.form.root),
        )
    lean = max(face.advance(np.array([face.width / 2, face.width])).tolist(), key=abs)
    if 2 * radius + wall + abs(lean) > spacing:
        raise DesignError(
            f"{number} bolt_holes of {show(2 * radius)} do not fit in a length of {show(end)}",
            Remedy("bolt_holes", 0),
            smaller,
        )
    start = complex(spacing / 2 - lean / 2, face.form.root - depth / 2)
    return [Outline.circle(radius, start + n * spacing) for n in range(number)]


def _backed(face: Face, backing: tuple[Outline, ...], holes: list[Outline]) -> Body:
    """The body inside a face's walls and the `backing` contours, less the holes."""
    walls = face.walls()
    if len(walls) == 1:
        contours = (*backing, *(hole.reversed() for hole in holes))
        return Body((walls[0], *(extrude(contour, 0.0, face.width) for contour in contours)))
    first, *others = (
        Body((wall, *(extrude(contour, *wall.span) for contour in backing))) for wall in walls
    )
    return Body(first.walls, tuple(others), (prism(holes, -1, face.width + 1),) if holes else ())
