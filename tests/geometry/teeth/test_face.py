"""Hands, slices, and the finish of tips and ends, measured on written files."""

import numpy as np
import pytest
import shapely
from scipy.spatial import cKDTree

import pitchline as pl
from tests.judges import readers
from tests.judges.cutters import outside_gear

GEAR = {"module": 2, "teeth": 20, "width": 10}


def thickness(section, radius):
    return shapely.Point(0, 0).buffer(radius, 2000).exterior.intersection(section).length / 20


@pytest.mark.parametrize("kind", [pl.HelicalGear, pl.RingGear])
def test_left_and_right_are_mirror_images(kind, tmp_path):
    right, left = (
        readers.step_of(kind(**GEAR, helix_angle=25, hand=hand), tmp_path)
        for hand in ("right", "left")
    )
    points = [np.array([e.positionAt(0.5).toTuple() for e in s.Edges()]) for s in (right, left)]
    assert cKDTree(points[0]).query(points[1] * [1, -1, 1])[0].max() < 1e-6
    assert cKDTree(points[0]).query(points[1])[0].max() > 0.1


@pytest.mark.parametrize(("herringbone", "places"), [(False, [0, 1, 2, 3]), (True, [0, 1, 1, 0])])
def test_slices_are_straight_and_staggered_along_the_helix(herringbone, places, tmp_path):
    values = {"module": 2, "teeth": 9, "width": 10, "helix_angle": 30}
    gear = pl.HelicalGear(**values, slices=4, herringbone=herringbone)
    points = readers.wall_points(readers.stl_of(gear, tmp_path))
    points = points[abs((points[:, 2] + 1.25) % 2.5 - 1.25) > 0.01]
    points[:, 2] = 2.5 * np.take(places, (points[:, 2] // 2.5).astype(int))
    assert abs(outside_gear(points, **values)).max() <= 0.01
    readers.assert_sound(gear, tmp_path)


def test_crowning_is_a_parabola_across_the_face(tmp_path):
    mesh = readers.stl_of(pl.SpurGear(**GEAR, crowning=0.1), tmp_path, tolerance=0.001)
    for z in (0.001, 2.5, 5.001, 9):
        expected = np.pi - 2 * 0.1 * (z / 5 - 1) ** 2
        assert thickness(readers.section_of(mesh, z), 20) == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("kind", [pl.SpurGear, pl.RingGear])
def test_a_chamfer_follows_the_teeth_at_45_degrees(kind, tmp_path):
    mesh = readers.stl_of(kind(**GEAR | {"teeth": 40}, chamfer=0.4), tmp_path, tolerance=0.002)
    full = readers.section_of(mesh, 5)
    for z, depth in ((0.0001, 0.4), (9.8, 0.2)):
        corners = shapely.get_coordinates(readers.section_of(mesh, z))
        corners = corners[np.hypot(*corners.T) < 44]
        depths = shapely.distance(shapely.points(corners), full.boundary)
        assert depths == pytest.approx(depth, abs=0.012)


def test_tip_relief_takes_a_parabola_off_the_involute(tmp_path):
    gear = pl.SpurGear(**GEAR, tip_relief=0.05, tip_relief_length=1)
    points = readers.face_points(readers.step_of(gear, tmp_path), 30)
    points = points[np.hypot(*points[:, :2].T) < 21.999]
    base = 20 * np.cos(np.radians(20))
    roll = np.sqrt(np.maximum((points[:, :2] ** 2).sum(axis=1) - base**2, 0))
    start, end = np.sqrt(np.array([21, 22]) ** 2 - base**2)
    expected = 0.05 * (np.maximum(roll - start, 0) / (end - start)) ** 2
    assert expected.max() > 0.01
    assert -outside_gear(points, **GEAR) == pytest.approx(expected, abs=0.0005)


def test_tip_rounding_is_the_tooth_rolled_by_a_ball(tmp_path):
    sharp, rounded = (
        readers.region_of(readers.dxf_of(pl.SpurGear(**GEAR, tip_rounding=r), tmp_path), 1e-4)
        for r in (0, 0.4)
    )
    expected = sharp.buffer(-0.4, 64).buffer(0.4, 64)
    assert rounded.hausdorff_distance(expected) < 0.004 < rounded.hausdorff_distance(sharp) / 10


def test_a_tip_chamfer_shortens_flank_and_land_by_its_size(tmp_path):
    sharp, cut = (
        readers.region_of(readers.dxf_of(pl.SpurGear(**GEAR, tip_chamfer=c), tmp_path))
        for c in (0, 0.3)
    )
    assert thickness(cut, 21.69) == pytest.approx(thickness(sharp, 21.69), abs=0.004)
    assert thickness(cut, 21.999) == pytest.approx(thickness(sharp, 21.999) - 0.6, abs=0.01)
