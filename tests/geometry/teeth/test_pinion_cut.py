"""Written rings against a brute-force sweep of the pinion cutter."""

import numpy as np
import pytest
import shapely

import pitchline as pl
from tests.judges import readers
from tests.judges.cutters import outside_ring


def teeth_only(points, ring):
    return points[np.hypot(*points[:, :2].T) < ring.dimensions["root_diameter"] / 2 + 0.1]


@pytest.mark.parametrize(
    "values",
    [{"teeth": 60}, {"teeth": 50, "shift": 0.5, "backlash": 0.5}, {"teeth": 90, "cutter_teeth": 25},
     {"teeth": 45, "helix_angle": 25, "herringbone": True}],
    ids=str,
)  # fmt: skip
def test_every_file_is_what_the_pinion_cutter_leaves(values, tmp_path):
    values = {"module": 2, "width": 10} | values
    ring = pl.RingGear(**values)
    values |= {name: ring.dimensions[name] for name in ("cutter_teeth", "cutter_tip_radius")}

    def error(points):
        return abs(outside_ring(readers.some(teeth_only(points, ring), 300), **values)).max()

    assert error(readers.wall_points(readers.stl_of(ring, tmp_path))) <= 0.01
    assert error(readers.face_points(readers.step_of(ring, tmp_path), 30)) <= 0.0005
    inside = readers.contours(readers.dxf_of(ring, tmp_path), 2e-4)[0]
    assert error(inside) <= 0.002
    values["cutter_teeth"] -= 8
    assert error(inside) > 0.002


def test_backlash_widens_a_rings_spaces_and_leaves_its_root(tmp_path):
    pitch_circle = shapely.Point(0, 0).buffer(50, 2000).exterior
    spaces, roots = [], []
    for backlash in (0, 0.5):
        ring = pl.RingGear(module=2, teeth=50, width=5, backlash=backlash)
        inside = readers.contours(readers.dxf_of(ring, tmp_path), 2e-4)[0][:, :2]
        spaces.append(pitch_circle.intersection(shapely.Polygon(inside)).length / 50)
        roots.append(np.hypot(*inside.T).max())
    assert spaces == pytest.approx([np.pi, np.pi + 0.25], abs=0.004)
    assert roots == pytest.approx([52.5, 52.5], abs=0.002)


def test_tips_inside_the_base_circle_are_cut_back_with_a_warning(tmp_path):
    ring = pl.RingGear(module=2, teeth=24, width=5, outer_diameter=70)
    assert "base circle" in ring.warnings[0]
    assert ring.dimensions["tip_diameter"] == pytest.approx(48 * np.cos(np.radians(20)), abs=0.03)
    readers.assert_sound(ring, tmp_path)


def test_a_cutter_that_would_trim_the_tips_is_refused():
    with pytest.raises(pl.DesignError, match="largest cutter_teeth"):
        pl.RingGear(module=1, teeth=60, width=5, cutter_teeth=57)
