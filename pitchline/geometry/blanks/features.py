"""Everything inside a round part's rim: bore, hub, set screw, bolt circle and lightening."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from pitchline.geometry.assembly.notes import Notes
from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.blanks.bolts import (
    bolt_radius,
    bolt_reach,
    circles_around,
    largest_around,
)
from pitchline.geometry.blanks.bores import BoreHole, make_bore
from pitchline.geometry.blanks.holes import spoke_window
from pitchline.geometry.blanks.round_blank import Hub, RoundBlank, Web
from pitchline.geometry.shapes.bodies import Body, Wall, extrude, prism
from pitchline.geometry.shapes.curves import Move
from pitchline.geometry.shapes.outlines import Outline
from pitchline.geometry.shapes.placement import rotation, translation
from pitchline.parameters.declarations import one_of
from pitchline.parameters.errors import DesignError, Remedy, show


class Seat(NamedTuple):
    """The solid disc inside a part's working surface, which the features must stay in.

    `wall` is the thinnest material allowed anywhere. `name` and `size` are what messages call the
    disc's edge and its diameter. `hub_radius` is the largest hub that the top face can carry.
    """

    radius: float
    wall: float
    top: float
    name: str
    size: str
    hub_radius: float
    bottom: float = 0.0
    hub_below: bool = False


@dataclass(frozen=True)
class Features:
    """A part's features, checked to fit. Hole outlines run counter-clockwise."""

    seat: Seat
    bore: BoreHole | None
    hub_radius: float
    hub_length: float
    screw: Body | None
    through_hub: tuple[Outline, ...]
    through_web: tuple[Outline, ...]
    dimensions: Dimensions
    notes: Notes

    @cached_property
    def holes(self) -> tuple[Outline, ...]:
        """The contours of all holes, clockwise."""
        return tuple(hole.reversed() for hole in (*self.through_hub, *self.through_web))

    @property
    def departures(self) -> list[str]:
        """The ways in which the features differ from a plain extrusion."""
        return ["hub"] if self.hub_length else []

    def with_hole(self, hole: Outline) -> "Features":
        """The same features, and one more hole through the web."""
        return replace(self, through_web=(*self.through_web, hole))

    def at(self, bottom: float, top: float) -> "Features":
        """The same features on a disc between other heights."""
        screw = self.screw
        if screw and screw.placement is not None:
            screw = replace(screw, placement=translation(z=top - self.seat.top) @ screw.placement)
        return replace(self, seat=self.seat._replace(bottom=bottom, top=top), screw=screw)

    def body(self, *pieces: Sequence[Wall]) -> Body:
        """The part, from the walls of its working surface: one list, or several to be united."""
        bottom, top = self.seat.bottom, self.seat.top
        start, end = (
            bottom - self.hub_length * self.seat.hub_below,
            top + self.hub_length * (not self.seat.hub_below),
        )
        span = (start, bottom) if self.seat.hub_below else (top, end)
        hub = [extrude(Outline.circle(self.hub_radius), *span)] if self.hub_length else []
        screw = (self.screw,) if self.screw else ()
        if len(pieces) == 1:
            spans = [(start, end)] * len(self.through_hub) + [(bottom, top)] * len(self.through_web)
            holes = [extrude(hole, *z) for hole, z in zip(self.holes, spans, strict=True)]
            return Body((*pieces[0], *hub, *holes), cut=screw)
        first, *middle, last = pieces
        joined = tuple(Body(tuple(walls)) for walls in (*middle, [*last, *hub]))
        drills = (*self.through_hub, *self.through_web)
        cut = (prism(drills, bottom - 1, end + 1),) if drills else ()
        return Body(tuple(first), joined, (*cut, *screw))


def root_seat(root_radius: float, module: float, width: float, chamfer: float = 0.0) -> Seat:
    """The disc inside a gear's roots."""
    hub = root_radius - chamfer - module / 20
    return Seat(
        root_radius, least_wall(module, chamfer), width, "the tooth roots", "root diameter", hub
    )


def least_wall(module: float, chamfer: float) -> float:
    """The thinnest material under teeth: half a module, and enough to carry their chamfer."""
    return max(module / 2, 1.5 * chamfer)


def fit_features(blank: RoundBlank, seat: Seat) -> Features:
    """Size the features and check that they fit in the seat and clear each other."""
    with blank.owner.blamed():
        return _fitted(blank, seat)


def _fitted(blank: RoundBlank, seat: Seat) -> Features:
    allowance, notes = blank.process.allowance(
        has_holes=bool(blank.bore.bore or blank.bolts.bolt_holes)
    )
    bore, room = make_bore(blank.bore, allowance), seat.radius - seat.wall
    edge = f"{seat.name} ({seat.size} {show(2 * seat.radius)})"
    reach = bore.reach if bore else 0.0
    named = f"bore {show(blank.bore.bore)}" + (" with its keyway" if bore and bore.keyway else "")
    smaller = (Remedy("bore", 0.05), Remedy("keyway_depth", 0))
    if bore and reach > room + 1e-9:
        cause = "cuts into" if reach >= seat.radius else "leaves too thin a wall under"
        larger = (Remedy("module", 100), Remedy("teeth", 2000), Remedy("base_radius", 10 * reach))
        raise DesignError(f"{named} {cause} {edge}", *smaller, *(larger if bore.keyway else ()))
    dimensions = dict(bore.dimensions) if bore else {}
    hub = (blank.hub.hub_diameter or 0.0) / 2
    if hub > seat.hub_radius + 1e-9:
        cause = f"hub_diameter {show(2 * hub)} overhangs {edge}"
        raise DesignError(cause, Remedy("hub_diameter", 2 * reach + 2 * seat.wall))
    if hub and hub < reach + seat.wall / 2 - 1e-9:
        cause = f"hub_diameter {show(2 * hub)} is too thin" + (f" around {named}" if bore else "")
        raise DesignError(cause, Remedy("hub_diameter", 2 * seat.hub_radius), *smaller)
    if hub:
        dimensions |= {"hub_diameter": 2 * hub, "hub_length": blank.hub_length}

    through_hub = [bore.outline] if bore else []
    through_web: list[Outline] = []
    taken = max(hub, reach)
    if radius := bolt_radius(blank.bolts, allowance):
        zones = [(taken + seat.wall / 2, room), (reach + seat.wall / 2, hub - seat.wall / 2)]
        circle = bolt_reach(blank.bolts, radius, *zones)
        number = blank.bolts.bolt_holes or 0
        bolts = circles_around(number, circle, radius, math.pi / number)
        (through_hub if circle < hub else through_web).extend(bolts)
        taken = max(taken, circle + radius + seat.wall)
        dimensions |= {"bolt_circle": 2 * circle, "bolt_diameter": 2 * radius}
    if one_of({"spokes": blank.web.spokes, "lightening_holes": blank.web.lightening_holes}):
        inner = max(taken + seat.wall, 1.5 * reach + seat.wall, 0.2 * seat.radius)
        through_web += _lighten(blank.web, seat, inner, dimensions)
    screw = _set_screw(blank.hub, seat, bore, allowance) if blank.hub.set_screw else None
    return Features(
        seat,
        bore,
        hub,
        blank.hub_length,
        screw,
        tuple(through_hub),
        tuple(through_web),
        dimensions,
        notes,
    )


def _lighten(web: Web, seat: Seat, inner: float, sizes: Dimensions) -> list[Outline]:
    """Spoke windows or round holes in the web outside the radius `inner`."""
    rim = web.rim_thickness or 4 * seat.wall
    if rim < seat.wall:
        cause = f"rim_thickness {show(rim)} is too thin under {seat.name}"
        raise DesignError(cause, Remedy("rim_thickness", 4 * seat.wall))
    outer, name = seat.radius - rim, "spokes" if web.spokes else "lightening_holes"
    if outer - inner < seat.wall:
        raise DesignError(
            f"there is no web for {name} between the middle (diameter {show(2 * inner)}) "
            f"and the rim (diameter {show(2 * outer)}): leave {name} out, or make room",
            Remedy("rim_thickness", seat.wall, rim),
            Remedy("teeth", 2000),
            Remedy("bore", 0),
        )
    if number := web.spokes:
        widest = 1.8 * largest_around(number, inner)
        width = web.spoke_width or min(max(3 * seat.wall, outer / 7), 0.7 * widest)
        if width > widest:
            cause = f"{number} spokes of spoke_width {show(width)} run together at the middle"
            raise DesignError(cause, Remedy("spoke_width", 0), Remedy("spokes", 2))
        sizes["spoke_width"] = width
        window = spoke_window(inner, outer, number, width)
        return [window.moved(Move(math.tau * n / number)) for n in range(number)]
    number, reach = web.lightening_holes or 0, (inner + outer) / 2
    crowded = largest_around(number, reach)
    radius = min((outer - inner) / 2, 0.8 * crowded)
    if web.lightening_diameter:
        radius = web.lightening_diameter / 2
        if radius > min((outer - inner) / 2, 0.95 * crowded) + 1e-9:
            cause = f"{number} holes of lightening_diameter {show(2 * radius)} do not fit the web"
            raise DesignError(cause, Remedy("lightening_diameter", 0))
    sizes |= {"lightening_circle": 2 * reach, "lightening_diameter": 2 * radius}
    return circles_around(number, reach, radius, math.pi / number)


def _set_screw(hub: Hub, seat: Seat, bore: BoreHole | None, allowance: float) -> Body:
    """The drill that makes the set screw's hole, from the axis out through the hub."""
    if bore is None:
        raise DesignError("set_screw needs a bore to reach; give bore too, or leave set_screw out")
    diameter, hub_length = (hub.set_screw or 0.0) + allowance, hub.hub_length or 0.0
    if diameter > 0.9 * hub_length + 1e-9:
        raise DesignError(
            f"set_screw {show(hub.set_screw)} breaks out of hub_length {show(hub_length)}",
            Remedy("set_screw", 0),
            Remedy("hub_length", 2 * diameter),
        )
    narrowest = bore.dimensions.get("bore_flat") or bore.dimensions["bore"]
    if diameter > 0.95 * narrowest + 1e-9:
        cause = f"set_screw {show(hub.set_screw)} is as wide as the shaft"
        raise DesignError(cause, Remedy("set_screw", 0))
    if bore.keyway and bore.keyway.width < diameter / 10:
        # The kernel cannot cut the hole across so narrow a slit.
        raise DesignError(
            f"keyway_width {show(bore.keyway.width)} is a mere slit under "
            f"set_screw {show(hub.set_screw)}",
            Remedy("keyway_width", diameter / 2),
            Remedy("set_screw", 0),
        )
    # A hole that grazes a keyway's sides or a flat's edges would pinch the solid to a line.
    for chord in (abs(c.ends[1] - c.ends[0]) for c in bore.outline.curves()):
        if abs(chord - diameter) < 1e-3 * diameter:
            diameter = 0.999 * chord
    drill = prism(
        [Outline.circle(diameter / 2)], 0.0, (hub.hub_diameter or 0.0) / 2 + seat.wall / 4
    )
    aim = rotation("z", math.radians(hub.set_screw_angle)) @ rotation("y", math.pi / 2)
    height = seat.bottom - hub_length / 2 if seat.hub_below else seat.top + hub_length / 2
    return Body(drill.walls, placement=translation(z=height) @ aim)
