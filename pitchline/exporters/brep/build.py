"""A body as one OpenCASCADE solid."""

import math
from typing import Any

import numpy as np
from OCP.BOPAlgo import BOPAlgo_GlueShift
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.Geom import Geom_Plane
from OCP.gp import gp_Dir, gp_Pnt
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS_Face, TopoDS_Shell, TopoDS_Solid
from OCP.TopTools import TopTools_ListOfShape

from pitchline.exporters.brep.skirts import with_skirts
from pitchline.exporters.brep.walls import BUILDER, PRECISION, build_wall, location, wire
from pitchline.geometry.shapes.arrays import flatten, steps
from pitchline.geometry.shapes.bodies import Body, Patch, Rim, Wall, flat_faces

# Splines are fitted this much closer than asked. It costs few poles, and keeps the edges' own
# tolerances small, which later booleans depend on.
_SAFETY = 10
_MOST_TURNS = 12


def build_solid(body: Body, tolerance: float) -> Any:
    """The solid whose faces are within `tolerance` of the body's surface."""
    solids = _solids(body, tolerance)
    if len(solids) != 1:
        raise ArithmeticError(f"the CAD kernel made {len(solids)} solids of one part")
    return solids[0]


def _solids(body: Body, tolerance: float) -> list[Any]:
    solids = _closed_walls(body.walls, tolerance / _SAFETY)
    for operation, others in ((_gluing, body.joined), (BRepAlgoAPI_Cut, body.cut)):
        if others:
            tools = [solid for other in others for solid in _solids(other, tolerance)]
            solids = _boolean(operation(), solids, tools)
    if body.placement is not None:
        return [solid.Moved(location(body.placement)) for solid in solids]
    return solids


def _closed_walls(walls: tuple[Wall, ...], tolerance: float) -> list[Any]:
    """A solid for each group of walls that flat faces join."""
    built = [
        with_skirts(build_wall(_in_stretches(wall), tolerance), wall, tolerance) for wall in walls
    ]
    rims = [rim for wall in walls for rim in _rims(wall)]
    wires = [w for piece in built for w in (wire(piece.bottom).Reversed(), wire(piece.top))]
    groups = {n: piece.faces for n, piece in enumerate(built)}
    for flat in flat_faces(rims):
        plane = Geom_Plane(gp_Pnt(0, 0, rims[flat.rims[0]].z), gp_Dir(0, 0, 1 if flat.up else -1))
        face = TopoDS_Face()
        BUILDER.MakeFace(face, plane, PRECISION)
        faces = groups[flat.rims[0] // 2]
        for n in flat.rims:
            BUILDER.Add(face, wires[n])
            if (other := groups[n // 2]) is not faces:
                faces.extend(other)
                groups = {
                    wall: faces if group is other else group for wall, group in groups.items()
                }
        faces.append(face)
    return [_solid(faces) for faces in {id(faces): faces for faces in groups.values()}.values()]


def _in_stretches(wall: Wall) -> Wall:
    """A long thread in tiers.

    The kernel's rays miss a face of very many turns, so its reader turns the solid inside out.
    """
    if (count := math.ceil(abs(wall.coil) / math.tau / _MOST_TURNS)) < 2:
        return wall

    def stretch(patch: Patch, n: int) -> Patch:
        detail = patch.detail[0], math.ceil(patch.detail[1] / count)
        return Patch(lambda u, v: patch.surface(u, (n + v) / count), detail)

    (band,) = wall.bands
    columns = tuple(tuple(stretch(patch, n) for n in range(count)) for (patch,) in band.columns)
    return Wall((band._replace(columns=columns),))


def _rims(wall: Wall) -> list[Rim]:
    """The wall's two rims as polygons, fine enough to tell which rim lies inside which."""
    rims = []
    for tier, v, way in ((0, np.zeros(1), -1), (-1, np.ones(1), 1)):
        if skirt := wall.skirts[tier]:
            rims.append(
                Rim(skirt[-1].imag, skirt[-1].real * np.exp(2j * np.pi * way * steps(256)[:-1]))
            )
            continue
        pieces = []
        for columns, repeats, step in wall.bands:
            patches = [column[tier] for column in columns]
            fine = max(256 // (repeats * len(columns)), 2)
            once = np.concatenate([patch.surface(steps(fine)[:-1], v)[0] for patch in patches])
            pieces.append(step.copies(flatten(once), repeats).ravel())
        rims.append(Rim(float(once[0, 2]), np.concatenate(pieces)[::way]))
    return rims


def _solid(faces: list[Any]) -> Any:
    shell, solid = TopoDS_Shell(), TopoDS_Solid()
    BUILDER.MakeShell(shell)
    for face in faces:
        BUILDER.Add(shell, face)
    shell.Closed(True)
    BUILDER.MakeSolid(solid)
    BUILDER.Add(solid, shell)
    return solid


def _gluing() -> Any:
    """A union of solids that touch but do not cross, which spares intersecting their faces."""
    operation = BRepAlgoAPI_Fuse()
    operation.SetGlue(BOPAlgo_GlueShift)
    return operation


def _boolean(operation: Any, solids: list[Any], tools: list[Any]) -> list[Any]:
    lists = TopTools_ListOfShape(), TopTools_ListOfShape()
    for shapes, items in zip(lists, (solids, tools), strict=True):
        for item in items:
            shapes.Append(item)
    operation.SetArguments(lists[0])
    operation.SetTools(lists[1])
    operation.SetNonDestructive(True)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    if not operation.IsDone():
        raise ArithmeticError("the CAD kernel could not join or cut the part")
    result, explorer = [], TopExp_Explorer(operation.Shape(), TopAbs_SOLID)
    while explorer.More():
        result.append(explorer.Current())
        explorer.Next()
    return result
