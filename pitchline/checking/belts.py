"""The length of a belt stretched round two meshes."""

import math

import manifold3d
import numpy as np
import shapely

from pitchline.geometry.design import Belt
from pitchline.geometry.shapes.arrays import Floats


def belt_length(first: manifold3d.Manifold, second: manifold3d.Manifold, belt: Belt) -> float:
    """The perimeter of the convex hull of the two sections, moved out to the pitch line."""
    a, b = _seat(first, belt.z, belt.widths[0]), _seat(second, belt.z, belt.widths[1])
    if not (len(a) and len(b)):
        return 0.0
    if not belt.crossed:
        return float(_hull(np.vstack([a, b])).length) + math.tau * belt.rise
    # A crossed belt is as long as a loop round a peg and one pulley grown by the other.
    grown = _hull((a[:, None] - b[None]).reshape(-1, 2)).buffer(2 * belt.rise, 1024)
    return float(_hull(np.vstack([shapely.get_coordinates(grown), [0, 0]])).length)


def _seat(solid: manifold3d.Manifold, z: float, width: float) -> Floats:
    """The outline that the belt's two edges rest on."""
    loops = [loop for way in (-1, 1) for loop in solid.slice(z + way * width / 2).to_polygons()]
    return (
        np.asarray(shapely.get_coordinates(_hull(np.vstack(loops)))) if loops else np.empty((0, 2))
    )


def _hull(points: Floats) -> shapely.Geometry:
    return shapely.linestrings(points).convex_hull
