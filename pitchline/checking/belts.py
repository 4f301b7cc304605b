"""The length of a belt stretched round meshes."""

from collections.abc import Sequence

import manifold3d
import numpy as np
import shapely

from pitchline.geometry.assembly.belts import Belt, taut_length
from pitchline.geometry.shapes.arrays import Points, flatten


def belt_length(pulleys: Sequence[manifold3d.Manifold], belt: Belt) -> float:
    """Along its pitch line; 0 if a pulley is not in the belt's plane."""
    pairs = zip(pulleys, belt.wraps, strict=True)
    seats = [(_seat(pulley, belt.z, wrap.width), wrap.way) for pulley, wrap in pairs]
    return taut_length(seats, belt.rise) if all(len(seat) for seat, _ in seats) else 0.0


def _seat(solid: manifold3d.Manifold, z: float, width: float) -> Points:
    """The corners of the outline that the belt's two edges rest on."""
    loops = [loop for way in (-1, 1) for loop in solid.slice(z + way * width / 2).to_polygons()]
    if not loops:
        return np.empty(0, complex)
    return flatten(shapely.get_coordinates(shapely.linestrings(np.vstack(loops)).convex_hull))
