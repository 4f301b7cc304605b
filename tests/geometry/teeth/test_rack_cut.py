"""Written gears and racks against a brute-force sweep of the cutter."""

import numpy as np
import pytest
import shapely

import pitchline as pl
from tests.judges import readers
from tests.judges.cutters import outside_gear, outside_rack
from tests.judges.published import CASES, agree

GEARS = [
    {"module": 2, "teeth": 20},
    {"module": 2, "teeth": 6},
    {"module": 2, "teeth": 15},
    {"module": 2, "teeth": 17},
    {"module": 2, "teeth": 150},
    {"module": 3, "teeth": 8, "pressure_angle": 14.5},
    {"module": 3, "teeth": 88, "pressure_angle": 14.5},
    {"module": 1, "teeth": 12, "shift": 0.6, "backlash": 0.1},
    {"module": 2, "teeth": 24, "shift": -0.6},
    {"module": 2, "teeth": 60, "shift": 1.1},
    {"module": 2, "teeth": 14, "pressure_angle": 28},
    {"module": 2, "teeth": 10, "cutter_tip_radius": 0},
    {"module": 0.2, "teeth": 13},
    {"module": 40, "teeth": 13},
    {"module": 2, "teeth": 30, "helix_angle": 20},
    {"module": 2, "teeth": 15, "helix_angle": 30, "shift": 0.4, "hand": "left", "backlash": 0.2},
    {"module": 2, "teeth": 7, "helix_angle": 25, "herringbone": True},
    {"module": 1.5, "teeth": 22, "helix_angle": 40, "pressure_angle": 14},
    {"module": 2, "teeth": 4, "helix_angle": 70},
]


def make(values):
    return (pl.HelicalGear if "helix_angle" in values else pl.SpurGear)(width=12, **values)


@pytest.mark.parametrize("values", GEARS, ids=str)
def test_every_file_is_what_the_rack_cuts(values, tmp_path):
    gear, scale = make(values), min(values["module"], 1)

    def error(points):
        return abs(outside_gear(points, width=12, **values)).max()

    mesh, solid = readers.stl_of(gear, tmp_path), readers.step_of(gear, tmp_path)
    (outline,) = readers.contours(readers.dxf_of(gear, tmp_path), 2e-4 * scale)
    assert mesh.is_volume
    assert solid.isValid()
    assert shapely.LinearRing(outline[:, :2]).is_simple
    assert error(readers.wall_points(mesh)) <= 0.01 * scale
    assert error(readers.face_points(solid, 30)) <= 0.0005 * scale
    assert error(readers.some(outline, 600)) <= 0.002 * scale
    area = shapely.Polygon(outline[:, :2]).area
    assert readers.volume_of(solid) == pytest.approx(12 * area, rel=3e-4)
    assert mesh.volume == pytest.approx(12 * area, abs=0.01 * scale * mesh.area)


@pytest.mark.parametrize(
    "wrong", [{"hand": "left"}, {"cutter_tip_radius": 0.3}, {"backlash": 0.01}]
)
def test_the_sweep_notices_another_gear(wrong, tmp_path):
    values = {"module": 2, "teeth": 12, "helix_angle": 15}
    points = readers.face_points(readers.step_of(make(values | wrong), tmp_path), 20)
    assert abs(outside_gear(points, width=12, **values)).max() > 0.002


@pytest.mark.parametrize("tolerance", [0.05, 0.001])
def test_a_twisted_mesh_uses_its_tolerance_and_keeps_to_it(tolerance, tmp_path):
    values = {"module": 2, "teeth": 9, "helix_angle": 45}
    points = readers.wall_points(readers.stl_of(make(values), tmp_path, tolerance=tolerance), 4000)
    assert tolerance / 3 < abs(outside_gear(points, width=12, **values)).max() <= tolerance


@pytest.mark.parametrize(
    "values",
    [{}, {"backlash": 0.3}, {"pressure_angle": 27}, {"helix_angle": 10, "hand": "left"},
     {"helix_angle": 30, "herringbone": True, "cutter_tip_radius": 0}],
    ids=str,
)  # fmt: skip
def test_a_rack_is_the_cutters_counterpart(values, tmp_path):
    values = {"module": 3, "teeth": 5, "width": 10} | values
    mesh = readers.stl_of(pl.Rack(**values), tmp_path)
    mesh.update_faces(mesh.face_normals[:, 1] > 0.01)
    assert abs(outside_rack(readers.wall_points(mesh), **values)).max() <= 0.01
    readers.assert_sound(pl.Rack(**values), tmp_path)


@pytest.mark.parametrize("teeth", [8, 20, 88])
def test_the_dedendum_holds_whether_the_base_circle_is_above_or_below_it(teeth, tmp_path):
    gear = make({"module": 3, "teeth": teeth, "pressure_angle": 14.5})
    (outline,) = readers.contours(readers.dxf_of(gear, tmp_path), 1e-3)
    assert np.hypot(*outline[:, :2].T).min() == pytest.approx(1.5 * teeth - 3.75, abs=1e-6)


def test_undercut_starts_where_the_tables_say():
    least = CASES["undercut_limits"]["expected"]["z_min"]
    assert "undercut" in make({"module": 2, "teeth": least - 1}).warnings[0]
    assert not make({"module": 2, "teeth": least}).warnings
    shifts = [make({"module": 1, "teeth": z}).dimensions["undercut_shift"] for z in (10, 20)]
    agree("undercut_limits", x_min=shifts)
    sizes = make({"module": 1, "teeth": 20, "cutter_tip_radius": 0.25}).dimensions
    agree(
        "pins_and_span_spur_even",
        db=sizes["base_diameter"],
        dFf=sizes["form_diameter"],
        x_undercut=sizes["undercut_shift"],
    )


def test_automatic_shift_just_avoids_undercut():
    gear = make({"module": 1, "teeth": 10, "shift": "auto"})
    assert gear.dimensions["shift"] == pytest.approx(0.415, abs=1e-3)
    assert not gear.warnings
    assert make({"module": 1, "teeth": 30, "shift": "auto"}).dimensions["shift"] == 0


def test_flanks_that_would_cross_are_cut_back_with_a_warning(tmp_path):
    gear = make({"module": 2, "teeth": 8, "shift": 0.9})
    assert "cut back" in gear.warnings[0]
    assert gear.dimensions["tip_diameter"] < 2 * (8 + 2 + 1.8)
    readers.assert_sound(gear, tmp_path)


def test_a_pointed_cutter_is_refused_with_the_limit():
    # tan α = (π / 4) / 1.25 at 32.14°.
    with pytest.raises(pl.DesignError, match=r"largest pressure_angle here is 32\.1\b"):
        make({"module": 2, "teeth": 20, "pressure_angle": 45})


@pytest.mark.parametrize("n", range(4))
def test_iso_53_profiles(n, tmp_path):
    table = {key: row[n] for key, row in CASES["iso53_rack_profiles"]["expected"].items()}
    gear = make({"module": 2, "teeth": 20, "proportions": f"iso53-{'abcd'[n]}"})
    (outline,) = readers.contours(readers.dxf_of(gear, tmp_path), 1e-3)
    cutter = {"dedendum": table["dedendum"], "cutter_tip_radius": table["root_radius"]}
    assert abs(outside_gear(outline, module=2, teeth=20, width=12, **cutter)).max() <= 0.002


def test_brown_and_sharpe_and_stub_depths():
    sizes = make({"diametral_pitch": 10, "teeth": 40, "proportions": "brown-sharpe"}).dimensions
    assert sizes["pressure_angle"] == pytest.approx(14.5)
    assert sizes["tip_diameter"] == pytest.approx(4.2 * 25.4)
    assert (sizes["tip_diameter"] - sizes["root_diameter"]) / 2 == pytest.approx(0.2157 * 25.4)
    stub = make({"circular_pitch": np.pi, "teeth": 40, "proportions": "stub"}).dimensions
    assert (stub["tip_diameter"], stub["root_diameter"]) == pytest.approx((41.6, 38))


def test_the_largest_cutter_radius_that_fits_is_reported():
    # At 25° the cutter's tip is 2 (π/4 − 1.25 tan α) wide, and each corner takes ρ tan 32.5°.
    sizes = make({"module": 2, "teeth": 20, "pressure_angle": 25}).dimensions
    assert sizes["cutter_tip_radius"] == pytest.approx(0.3179, abs=1e-4)


def test_a_helical_racks_transverse_pitch():
    rack = pl.Rack(module=3, teeth=10, width=10, helix_angle=10, backlash=0.3)
    assert rack.dimensions["transverse_pitch"] == pytest.approx(9.570, abs=5e-4)


@pytest.mark.parametrize("values", [{}, {"helix_angle": 20, "chamfer": 0.3}])
def test_two_racks_butt_into_one(values, tmp_path):
    short, long = (pl.Rack(module=2, teeth=n, width=8, backlash=0.2, **values) for n in (4, 8))
    for z in (0.1, 5):
        half, whole = (readers.section_of(readers.stl_of(r, tmp_path), z) for r in (short, long))
        other = shapely.affinity.translate(half, short.dimensions["length"])
        assert half.intersection(other).area < 1e-4
        assert whole.symmetric_difference(half.union(other)).area < 1e-3
