"""The hole for the shaft."""

import math
from typing import NamedTuple

from pitchline.geometry.assembly.parts import Dimensions
from pitchline.geometry.blanks.holes import flatted_circle, keyed_circle, regular_polygon
from pitchline.geometry.blanks.keys import Keyway, standard_keyway
from pitchline.geometry.shapes.outlines import Outline
from pitchline.parameters.declarations import choice, length
from pitchline.parameters.errors import DesignError, Remedy, show
from pitchline.parameters.groups import Group

_SIDES = {"hexagon": 6, "square": 4}
_FLATS = {"d": 1, "double-d": 2}


class Bore(Group):
    """The hole for the shaft."""

    title = "Bore and keyway"

    bore: float | None = length(
        "shaft diameter; across flats for a hexagon or square; 0 for none",
        0,
        default=None,
        each=True,
    )
    bore_shape: str = choice(
        "shape of the bore", ("round", *_FLATS, *_SIDES), default="round", each=True, needs="bore"
    )
    bore_flat: float | None = length(
        "size of a D or double-D shaft over its flats (0.9 or 0.8 of the bore)",
        default=None,
        each=True,
        needs="bore",
    )
    keyway: str | None = choice(
        "a keyway sized from the bore by DIN 6885-1 (the flag alone) or ANSI B17.1",
        ("din", "ansi"),
        default=None,
        bare="din",
        each=True,
        needs="bore",
    )
    keyway_width: float | None = length(
        "width of the keyway, in place of the standard's",
        0.01,
        default=None,
        each=True,
        needs="bore",
    )
    keyway_depth: float | None = length(
        "depth of the keyway beyond the bore, on its center line, in place of the standard's",
        0.01,
        default=None,
        each=True,
        needs="bore",
    )


class BoreHole(NamedTuple):
    """A bore's outline, counter-clockwise, and how far it reaches from the axis."""

    outline: Outline
    reach: float
    dimensions: Dimensions
    keyway: Keyway | None = None


def make_bore(asked: Bore, allowance: float) -> BoreHole | None:
    """The bore that is asked for, opened up by `allowance`."""
    if not asked.bore:
        return None
    if asked.bore < 0.05:
        raise DesignError(f"bore {show(asked.bore)} is too small; the smallest bore is 0.05")
    shape, size = asked.bore_shape, asked.bore + allowance
    dimensions: Dimensions = {"bore": size}
    keyed = asked.keyway or asked.keyway_width or asked.keyway_depth
    if keyed and shape != "round":
        raise DesignError(f"a keyway needs bore_shape round, not {shape}; leave one of them out")
    if asked.bore_flat and shape not in _FLATS:
        raise DesignError(f"bore_flat has no effect on a {shape} bore; give bore_shape d too")
    if shape in _SIDES:
        sides = _SIDES[shape]
        return BoreHole(
            regular_polygon(size, sides), size / 2 / math.cos(math.pi / sides), dimensions
        )
    if shape in _FLATS:
        flat = _flat(asked) + allowance
        distance = flat - size / 2 if shape == "d" else flat / 2
        outline = flatted_circle(size / 2, distance, _FLATS[shape])
        return BoreHole(outline, size / 2, dimensions | {"bore_flat": flat})
    if not keyed:
        return BoreHole(Outline.circle(size / 2), size / 2, dimensions)
    width, depth = _keyway(asked)
    width, top = width + allowance, size / 2 + depth
    dimensions |= {"keyway_width": width, "keyway_depth": depth}
    outline = keyed_circle(size / 2, width, top)
    return BoreHole(outline, math.hypot(top, width / 2), dimensions, Keyway(width, depth))


def _flat(asked: Bore) -> float:
    bore: float = asked.bore or 0.0
    flat = asked.bore_flat or bore * (0.9 if asked.bore_shape == "d" else 0.8)
    least = 0.55 if asked.bore_shape == "d" else 0.1
    if not least * bore <= flat <= 0.999 * bore:
        cause = "leaves no flat on" if flat > least * bore else "leaves too little of"
        remedy = Remedy("bore_flat", 0.8 * bore)
        raise DesignError(f"bore_flat {show(flat)} {cause} bore {show(bore)}", remedy)
    return flat


def _keyway(asked: Bore) -> Keyway:
    bore: float = asked.bore or 0.0
    width, depth = asked.keyway_width, asked.keyway_depth
    if not (width and depth):
        standard = standard_keyway(str(asked.keyway or "din"), bore)
        width, depth = width or standard.width, depth or standard.depth
    if width > 0.8 * bore:
        cause = f"keyway_width {show(width)} is too wide for bore {show(bore)}"
        raise DesignError(cause, Remedy("keyway_width", 0))
    return Keyway(width, depth)
