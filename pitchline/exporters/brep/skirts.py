"""The cone between a toothed rim and a circle, as one face."""

import cmath
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.gp import gp_Vec2d
from OCP.TopExp import TopExp
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Face

from pitchline.exporters.brep.curves import fitted_trace, make_track, straight_trace
from pitchline.exporters.brep.surfaces import BOTTOM, TOP, cone_surface, side_of
from pitchline.exporters.brep.walls import BUILDER, PRECISION, Built, make_edge, make_vertex, wire
from pitchline.geometry.shapes.arrays import Floats, flatten, lift
from pitchline.geometry.shapes.bodies import Wall

Side = tuple[Callable[[Floats], Floats], int]


def with_skirts(built: Built, wall: Wall, tolerance: float) -> Built:
    """The wall's faces and rims, carried on over its skirts."""
    rims = [built.bottom, built.top]
    for last, circles in enumerate(wall.skirts):
        sides = [
            side_of(column[-last], TOP if last else BOTTOM) for column in wall.bands[0].columns
        ]
        for circle in circles:
            face, edge, side = _skirt(rims[last], sides, circle, bool(last), tolerance)
            built.faces.append(face)
            rims[last], sides = [edge], [side]
    return Built(built.faces, *rims)


def _skirt(
    rim: list[Any], sides: list[Side], circle: complex, last: bool, tolerance: float
) -> tuple[Any, Any, Side]:
    """The face from a rim that repeats `sides` to a circle; and the circle's edge and side."""
    corner = sides[0][0](np.zeros(1))[0]
    heading, near = (
        cmath.exp(1j * math.atan2(corner[1], corner[0])),
        complex(math.hypot(*corner[:2]), corner[2]),
    )
    surface, slant = cone_surface(0j, heading, circle, (near - circle).real / (near - circle).imag)

    def around(t: Floats) -> Floats:
        return lift(circle.real * heading * np.exp(2j * np.pi * t), circle.imag)

    def generator(t: Floats) -> Floats:
        return np.asarray(corner + t[:, None] * (around(np.zeros(1)) - corner))

    def attach(edge: Any, *paths: Any, slack: float = PRECISION) -> None:
        BUILDER.UpdateEdge(edge, *paths, surface, TopLoc_Location(), slack)

    rim, sector = [TopoDS.Edge_s(edge) for edge in rim], math.tau * len(sides) / len(rim)
    for n, (curve, detail) in enumerate(sides):

        def place(t: Floats, curve: Callable[[Floats], Floats] = curve) -> Floats:
            points = curve(t)
            angles = math.tau * t if len(rim) == 1 else np.angle(flatten(points) / heading)
            return np.stack([angles, (points[:, 2] - circle.imag) * slant], axis=1)

        scale = max(near.real, 1.0)
        path, error = fitted_trace(place, tolerance / scale, detail, BRep_Tool.Range_s(rim[n])[1])
        slack = BRep_Tool.Tolerance_s(rim[n]) + 2 * error * scale
        for k, edge in enumerate(rim[n :: len(sides)]):
            attach(edge, path.Translated(gp_Vec2d(k * sector, 0)), slack=slack)
            for vertex in (TopExp.FirstVertex_s(edge), TopExp.LastVertex_s(edge)):
                BUILDER.UpdateVertex(vertex, slack)
    vertex = make_vertex(around(np.zeros(1))[0].tolist())
    ring = make_edge(make_track(around, tolerance, 16), vertex, vertex).shape
    seam, track = make_edge(
        make_track(generator, tolerance, 4), TopExp.FirstVertex_s(rim[0]), vertex
    )
    attach(ring, straight_trace((0, 0), (math.tau, 0), math.tau))
    # The face's boundary runs counter-clockwise in the cone's parameters: its lower edge forwards.
    rim_below = near.imag < circle.imag
    paths = [
        straight_trace((u, (near - circle).imag * slant), (u, 0), track.length)
        for u in (math.tau, 0)
    ]
    attach(seam, *paths[:: 1 if rim_below else -1])
    if rim_below:
        boundary = wire([*rim, seam, ring.Reversed(), seam.Reversed()])
    else:
        boundary = wire([ring, seam.Reversed(), *(edge.Reversed() for edge in rim[::-1]), seam])
    face = TopoDS_Face()
    BUILDER.MakeFace(face, surface, PRECISION)
    BUILDER.Add(face, boundary)
    return face if rim_below == last else face.Reversed(), ring, (around, 16)
