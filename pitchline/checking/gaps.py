"""How far one mesh can turn or slide, each way, before it touches another.

A part that turns about its Z axis moves each of its points along a circle. So both meshes are cut
by planes across that axis, and the cuts by circles about it. On each circle the free travel is
the distance from a face of one mesh to the next face of the other. For a part that slides along
its X axis, the circles are lines.
"""

import math
from typing import NamedTuple

import numpy as np

from pitchline.exporters.mesh.build import Mesh
from pitchline.geometry.shapes.arrays import Floats, Indices, Matrix, Points, cross, expand, flatten
from pitchline.geometry.shapes.placement import transform

_PLANES = 13
_FEWEST_TRACKS, _MOST_TRACKS = 16, 600
"""Only the long, gently curved faces of large cams and locks reach the most."""


class Gap(NamedTuple):
    """Free travel, in radians or mm; negative where the meshes overlap.

    `lever` is how much the faces at the contact close on each other per unit of that travel.
    """

    travel: float = math.inf
    lever: float = 1.0


class _Hits(NamedTuple):
    """Where tracks cross a mesh. The lever is positive where they leave it, going forwards."""

    track: Indices
    place: Floats
    lever: Floats


class Driven:
    """The mesh that is free to move, in its own frame. `spacing` is that of the tracks.

    Over a long face they are spread further, but never beyond `widest`.
    With `sharp`, tracks also pass by each upright edge, to find contacts at a corner.
    """

    def __init__(
        self,
        mesh: Mesh,
        *,
        slides: bool,
        spacing: float,
        widest: float,
        tolerance: float,
        sharp: bool,
    ) -> None:
        self.slides, self.spacing, self.tolerance, self.sharp = slides, spacing, tolerance, sharp
        self.widest = widest
        corners = mesh.vertices.astype(float)[mesh.triangles]
        self.corners = corners[np.ptp(corners[..., 2], axis=1) > 0]
        self.flat = flatten(self.corners)
        self.sharp_points = _sharp_points(mesh) if sharp else np.empty((0, 3))
        self.low, self.high = self._reach(self.flat)

    def _reach(self, flat: Points) -> tuple[Floats, Floats]:
        """The lowest and highest track that each triangle, seen from above, may touch."""
        if self.slides:
            return flat.imag.min(axis=1), flat.imag.max(axis=1)
        radii, sides = abs(flat), abs(flat - np.roll(flat, 1, axis=1)).max(axis=1)
        return np.sqrt(np.maximum(radii.min(axis=1) ** 2 - sides**2 / 3, 0)), radii.max(axis=1)

    def _places(self, points: Points, heading: complex) -> Floats:
        return points.real if self.slides else np.angle(points * heading.conjugate())

    def gaps(self, driver: Mesh, placement: Matrix, margin: float) -> tuple[Gap, Gap]:
        """The gaps forwards and backwards to a mesh placed in this one's frame.

        Faces more than about `margin` mm from the other mesh are not looked at.
        """
        vertices = transform(placement, driver.vertices.astype(float))
        levels = vertices[:, 1] if self.slides else np.hypot(vertices[:, 0], vertices[:, 1])
        corners = vertices[
            driver.triangles[(levels[driver.triangles] > self.low.min()).any(axis=1)]
        ]
        heights, own_heights = corners[..., 2], self.corners[..., 2]
        low, high = self._reach(flatten(corners))
        near = (low < self.high.max()) & (np.ptp(heights, axis=1) > 0)
        near &= (heights.max(axis=1) > own_heights.min()) & (
            heights.min(axis=1) < own_heights.max()
        )
        if not near.any():
            return Gap(), Gap()
        corners, low, high = corners[near], low[near].min(), high[near].max()
        heading = complex(flatten(corners).mean())
        theirs, ours = self._places(flatten(corners), heading), self._places(self.flat, heading)
        slack = margin if self.slides else margin / max(low, margin / 4)
        own = (ours.max(axis=1) > theirs.min() - slack) & (ours.min(axis=1) < theirs.max() + slack)
        own &= (self.high > low) & (self.low < high)
        if not self.slides:
            own &= np.ptp(ours, axis=1) < math.pi
        if not own.any():
            return Gap(), Gap()
        low, high = max(low, self.low[own].min()), min(high, self.high[own].max())
        wanted = math.ceil((high - low) / self.spacing)
        most = max(_MOST_TRACKS, math.ceil((high - low) / self.widest))
        tracks = _spread(low, high, min(max(wanted, _FEWEST_TRACKS), most))
        meshes = self.corners[own], corners
        if self.sharp:
            points = flatten(
                np.concatenate([self.sharp_points, transform(placement, _sharp_points(driver))])
            )
            passing = np.unique((points.imag if self.slides else abs(points)).round(6))
            aside = self.tolerance * np.array([-0.3, -0.05, 0.05, 0.3])
            tracks = np.sort(
                np.append(tracks, passing[passing < high + self.tolerance, None] + aside)
            )
        bottom = max(float(mesh[..., 2].min()) for mesh in meshes)
        top = min(float(mesh[..., 2].max()) for mesh in meshes)
        if top <= bottom:
            return Gap(), Gap()
        planes = _spread(bottom, top, 1 if all(map(_is_prism, meshes)) else _PLANES)
        first = self._scan(meshes, planes, tracks, heading)
        forwards, backwards = (
            self._refine(meshes, planes, tracks, heading, way, first[way]) for way in (0, 1)
        )
        return forwards, backwards

    def _refine(
        self,
        meshes: tuple[Floats, Floats],
        planes: Floats,
        tracks: Floats,
        heading: complex,
        way: int,
        found: list[Gap],
    ) -> Gap:
        """Close in on the plane of the least gap, for contacts at a point."""
        best = min(found)
        while math.isfinite(best.travel) and (apart := np.ptp(planes[:2])) > self.spacing:
            n = found.index(min(found))
            beside = [found[k].travel for k in (n - 1, n + 1) if 0 <= k < len(found)]
            if (max(beside) - found[n].travel) * best.lever < self.tolerance / 2:
                break
            planes = _spread(planes[n] - apart, planes[n] + apart, 7)
            found = self._scan(meshes, planes, tracks, heading)[way]
            best = min(best, *found)
        return best

    def _scan(
        self, meshes: tuple[Floats, Floats], planes: Floats, tracks: Floats, heading: complex
    ) -> list[list[Gap]]:
        """For each way, the least gap in each plane."""
        ours, theirs = (self._hits(corners, planes, tracks, heading) for corners in meshes)
        result = []
        for way in (1, -1):
            track, travel, lever = _free_travel(ours, theirs, way)
            plane, least = track // len(tracks), np.full(len(planes), np.inf)
            np.minimum.at(least, plane, travel)
            levers, chosen = np.ones(len(planes)), travel == least[plane]
            levers[plane[chosen]] = lever[chosen]
            result.append(list(map(Gap, least.tolist(), levers.tolist())))
        return result

    def _hits(self, corners: Floats, planes: Floats, tracks: Floats, heading: complex) -> _Hits:
        plane, start, chord, normal = _slice(corners, planes)
        if self.slides:
            segment, track = _between(start.imag, (start + chord).imag, tracks)
            share = (tracks[track] - start.imag[segment]) / chord.imag[segment]
        else:
            # Split each chord where it passes nearest the axis: a circle crosses each half once.
            turn = -(start / chord).real
            foot = np.clip(turn, 0, 1)
            nearest = np.where(foot == 1, start + chord, start + foot * chord)
            ends = np.concatenate([abs(start), abs(start + chord)])
            half, track = _between(np.tile(abs(nearest), 2), ends, tracks)
            segment, outwards = half % len(start), np.where(half < len(start), -1, 1)
            aside = abs(start + turn * chord)[segment]
            beyond = np.sqrt(np.maximum(tracks[track] ** 2 - aside**2, 0)) / abs(chord[segment])
            share = turn[segment] + outwards * beyond
        points = start[segment] + share * chord[segment]
        lever = normal[segment].real if self.slides else (normal[segment] * points.conj()).imag
        return _Hits(plane[segment] * len(tracks) + track, self._places(points, heading), lever)


def _sharp_points(mesh: Mesh) -> Floats:
    """An end of each upright edge at which the mesh folds."""
    starts, ends = mesh.creases().astype(float).swapaxes(0, 1)
    return np.asarray(starts[starts[:, 2] != ends[:, 2]])


def _is_prism(corners: Floats) -> bool:
    """Whether the triangles are upright and equally tall, so that one plane tells all."""
    heights, (a, b, c) = corners[..., 2], flatten(corners).T
    level = max(np.ptp(heights.min(axis=1)), np.ptp(heights.max(axis=1))) < 1e-9
    return bool(level and abs(cross(b - a, c - a)).max() < 1e-9)


def _spread(low: float, high: float, count: int) -> Floats:
    """Evenly spaced values, a little off center so that they miss rows of vertices."""
    return low + (high - low) * (np.arange(count) + 0.4871) / count


def _between(a: Floats, b: Floats, values: Floats) -> tuple[Indices, Indices]:
    """Every pair of an interval and one of the sorted values that lies in it."""
    first = np.searchsorted(values, np.minimum(a, b))
    interval, step = expand(np.searchsorted(values, np.maximum(a, b)) - first)
    return interval, first[interval] + step


def _slice(corners: Floats, planes: Floats) -> tuple[Indices, Points, Points, Points]:
    """Triangles cut by level planes: the plane, start, chord and level part of the unit normal."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals = flatten(normals) / (np.linalg.norm(normals, axis=1) + 1e-300)
    ordered = np.take_along_axis(corners, corners[..., 2].argsort(axis=1)[..., None], axis=1)
    triangle, plane = _between(ordered[:, 0, 2], ordered[:, 2, 2], planes)
    (a, b, c), (za, zb, zc) = flatten(ordered)[triangle].T, ordered[triangle, :, 2].T
    z = planes[plane]
    start = a + (c - a) * (z - za) / (zc - za)
    other, z_other = np.where(z < zb, a, c), np.where(z < zb, za, zc)
    chord = b + (other - b) * (z - zb) / (z_other - zb) - start
    real = chord != 0
    return plane[real], start[real], chord[real], normals[triangle[real]]


def _free_travel(ours: _Hits, theirs: _Hits, way: int) -> tuple[Indices, Floats, Floats]:
    """For each face of theirs that we move towards: its track, the travel to it, and the lever."""
    facing = way * theirs.lever < 0
    track, place = theirs.track[facing], way * theirs.place[facing]
    if not (len(track) and len(ours.track)):
        return track[:0], place[:0], place[:0]
    stride = 4 * max(abs(ours.place).max(), abs(place).max())
    keys = ours.track * stride + way * ours.place
    order = np.argsort(keys)
    after = np.searchsorted(keys[order], track * stride + place)
    behind, ahead = order[np.maximum(after - 1, 0)], order[np.minimum(after, len(order) - 1)]
    leaves = way * ours.lever > 0
    # Our leading face is the one behind theirs; or, if theirs is inside us, the one ahead.
    clear = (after > 0) & leaves[behind]
    lead = np.where(clear & (ours.track[behind] == track), behind, ahead)
    valid = (ours.track[lead] == track) & leaves[lead]
    # A corner of theirs that grazes our trailing face is in the way of the other direction only.
    sunk = (ours.track[behind] == track) & ~clear & (after > 0)
    valid &= ~(sunk & (2 * place < way * (ours.place[behind] + ours.place[ahead])))
    lead, lever = lead[valid], abs(theirs.lever[facing][valid])
    return (
        track[valid],
        place[valid] - way * ours.place[lead],
        np.maximum(lever, abs(ours.lever[lead])),
    )
