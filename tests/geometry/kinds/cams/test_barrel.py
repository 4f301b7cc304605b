import numpy as np
import pytest
import shapely

import pitchline as pl
from tests.judges import readers
from tests.judges.cutters import least_over
from tests.judges.followers import dense, lift_of, slid

STEEP = "rise 25 over 100 cycloidal; dwell 60; fall 25 over 100 harmonic; dwell 100"
HEART = "rise 25 over 180 uniform; fall 25 over 180 uniform"


def to_roller(points, cam, motion):
    """The least distance from each point to the roller, as it goes all the way round."""
    taper, play = 5 / 30 * cam.tapered, 0 if cam.end_face else 0.05

    def distance(angle):
        seen = (points @ [1, 1j, 0])[:, None] * np.exp(1j * angle * (1 - 2 * cam.clockwise))
        up = (
            points[:, 2:]
            - cam.dimensions["roller_height"]
            - lift_of(motion, np.degrees(angle) % 360)
        )
        gap = np.hypot(seen.imag, up) - (5 + play + taper * (seen.real - 30))
        return np.where(seen.real > 0, gap / np.hypot(1, taper), np.inf)

    return least_over(distance, 0, 2 * np.pi, len(points), 720)


@pytest.mark.parametrize(
    ("motion", "values"),
    [
        (STEEP, {}),
        (STEEP, {"tapered": True, "clockwise": True}),
        (STEEP, {"end_face": True}),
        (HEART, {"tapered": True}),
    ],
    ids=str,
)
def test_the_walls_are_the_rollers_envelope_at_every_depth(motion, values, tmp_path):
    cam = pl.BarrelCam(motion=motion, diameter=60, roller_radius=5, depth=8, **values)
    mesh, solid = readers.stl_of(cam, tmp_path), readers.step_of(cam, tmp_path)
    for points, tolerance in (
        (readers.wall_points(mesh, 3000), 0.01),
        (readers.face_points(solid), 0.0005),
    ):
        radii = np.hypot(*points[:, :2].T)
        walls = points[(radii > 22.02) & (radii < 29.98)]
        assert len(walls) > 20
        assert abs(to_roller(walls, cam, motion)).max() <= tolerance
    readers.assert_sound(cam, tmp_path)
    assert pl.check(cam)


def test_a_roller_dropped_on_a_heart_barrel_loses_the_reported_lift(tmp_path):
    cam = pl.BarrelCam(motion=HEART, diameter=60, roller_radius=5, depth=8, end_face=True)
    points = readers.stl_of(cam, tmp_path, tolerance=0.002).vertices
    points = points[(points[:, 0] < 0) & (abs(points[:, 1]) < 5)]
    rest = (points[:, 2] + np.sqrt(25 - points[:, 1] ** 2)).max()
    top = cam.dimensions["roller_height"] + 25
    assert top - rest == pytest.approx(cam.dimensions["lift_lost"], abs=0.003)


@pytest.mark.parametrize("clockwise", [False, True])
def test_the_dxf_is_the_cylinder_unrolled(clockwise, tmp_path):
    cam = pl.BarrelCam(motion=STEEP, diameter=60, roller_radius=5, depth=8, clockwise=clockwise)
    region = readers.region_of(readers.dxf_of(cam, tmp_path), 1e-3)
    x, z = shapely.get_coordinates(region).T
    edge = (z > 0.1) & (z < cam.dimensions["width"] - 0.1) & (x > 0.1) & (x < 188)
    points = np.c_[30 * np.cos(x / 30), 30 * np.sin(x / 30), z][edge]
    assert region.bounds[::2] == pytest.approx((0, 60 * np.pi), abs=1e-6)
    assert abs(to_roller(points, cam, STEEP)).max() <= 0.002


def test_an_undercut_wall_is_refused():
    with pytest.raises(
        pl.DesignError, match=r"undercuts the wall at cam angle .*smallest diameter"
    ):
        pl.BarrelCam(
            motion="rise 10 over 40; fall 10 over 40; dwell 280",
            diameter=40,
            roller_radius=6,
            depth=5,
        )


def test_a_roller_dropped_on_a_linear_cam_keeps_to_the_program(tmp_path):
    motion = "dwell 10; rise 10 over 40 cycloidal; dwell 10; drop 6; dwell 20"
    cam = pl.LinearCam(
        motion=motion, roller_radius=5, width=4, bolt_holes=2, bolt_diameter=4, timing_mark=True
    )
    region = readers.region_of(readers.dxf_of(cam, tmp_path), 1e-4)
    travel = np.r_[0:55, 61:80]
    found = [slid(1j * dense(region.exterior).conj(), radius=5, offset=x) for x in travel]
    assert found == pytest.approx(15 + lift_of(motion, travel), abs=0.005)
    assert len(region.interiors) == 3
    assert cam.dimensions["lift_lost"] == pytest.approx(5, abs=1e-3)
    assert pl.check(cam)
