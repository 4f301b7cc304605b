import numpy as np
import pytest
import shapely

import pitchline as pl
from tests.judges import readers
from tests.judges.published import CASES

GEAR = {"module": 2, "teeth": 40, "width": 8}


def holes_of(folder, **values):
    region = readers.region_of(readers.dxf_of(pl.SpurGear(**GEAR | values), folder), 1e-4)
    return sorted(
        map(shapely.Polygon, region.interiors), key=lambda h: h.distance(shapely.Point(0, 0))
    )


@pytest.mark.parametrize(
    ("values", "bounds", "area"),
    [
        ({}, (-5, -5, 5, 5), 25 * np.pi),
        ({"hole_allowance": 0.2}, (-5.1, -5.1, 5.1, 5.1), 5.1**2 * np.pi),
        ({"bore_shape": "square"}, (-5, -5, 5, 5), 100),
        ({"bore_shape": "hexagon"}, (-5, -5.7735, 5, 5.7735), 86.603),
        ({"bore_shape": "d"}, (-5, -5, 4, 5), 78.540 - 4.088),
        ({"bore_shape": "double-d", "bore_flat": 8}, (-4, -5, 4, 5), 78.540 - 2 * 4.088),
        ({"keyway_width": 6, "keyway_depth": 2}, (-5, -5, 7, 5), 78.540 - 4.088 + 18),
    ],
    ids=str,
)
def test_bores_have_their_size_and_shape(values, bounds, area, tmp_path):
    (bore,) = holes_of(tmp_path, bore=10, **values)
    assert bore.bounds == pytest.approx(bounds, abs=1e-3)
    assert bore.area == pytest.approx(area, abs=0.005)


@pytest.mark.parametrize("table", ["keyway_din6885_1_to_38", "keyway_din6885_1_38_to_110"])
def test_din_keyways_follow_the_table(table):
    ranges, sizes = CASES[table]["inputs"], CASES[table]["expected"]
    for over, to, b, t2 in zip(
        ranges["d_over"], ranges["d_to"], sizes["b"], sizes["t2"], strict=True
    ):
        for bore in (over + 0.01, to):
            found = pl.SpurGear(module=5, teeth=40, width=8, bore=bore, keyway=True).dimensions
            assert (found["keyway_width"], found["keyway_depth"]) == (b, t2)


def test_ansi_keyways_follow_the_tables(tmp_path):
    table = CASES["key_ansi_b17_1_square"]
    for bore, width in zip(table["inputs"]["d_to"], table["expected"]["width"], strict=True):
        gear = pl.SpurGear(module=8, teeth=40, width=8, bore=f"{bore}in", keyway="ansi")
        assert gear.dimensions["keyway_width"] == pytest.approx(25.4 * width)
    table = CASES["key_ansi_b17_1_depth_control"]
    for bore, over_key in zip(table["inputs"]["d"], table["expected"]["T_hub"], strict=True):
        left, _, right, _ = holes_of(tmp_path, bore=25.4 * bore, keyway="ansi")[0].bounds
        assert (right - left) / 25.4 == pytest.approx(over_key, abs=0.001)


def test_bolt_holes_lie_on_their_circle(tmp_path):
    holes = holes_of(tmp_path, bolt_holes=5, bolt_diameter=4, bolt_circle=50)
    centers = np.array([complex(*hole.centroid.coords[0]) for hole in holes])
    assert abs(centers) == pytest.approx([25] * 5, abs=1e-3)
    assert np.diff(np.sort(np.angle(centers))) == pytest.approx(2 * np.pi / 5, abs=1e-4)
    assert [hole.area for hole in holes] == pytest.approx([4 * np.pi] * 5, abs=0.002)


def test_spokes_have_their_width_and_leave_the_rim(tmp_path):
    _, first, *others = holes_of(tmp_path, bore=6, spokes=5, spoke_width=4, rim_thickness=5)
    assert len(others) == 4
    assert min(first.distance(other) for other in others) == pytest.approx(4, abs=1e-3)
    assert np.hypot(*shapely.get_coordinates(first).T).max() == pytest.approx(37.5 - 5)


def test_a_hub_and_its_set_screw_have_their_volume(tmp_path):
    def volume(**values):
        return readers.volume_of(readers.step_of(pl.SpurGear(**GEAR, bore=10, **values), tmp_path))

    hub = {"hub_diameter": 20, "hub_length": 9}
    assert volume(**hub) - volume() == pytest.approx(np.pi * 75 * 9, abs=0.05)
    y = np.linspace(-2, 2, 20001)
    drilled = np.trapezoid(2 * np.sqrt(4 - y**2) * (np.sqrt(100 - y**2) - np.sqrt(25 - y**2)), y)
    assert volume(**hub) - volume(**hub, set_screw=4) == pytest.approx(drilled, abs=0.05)
    mesh = readers.stl_of(
        pl.SpurGear(**GEAR, bore=10, **hub, set_screw=4, set_screw_angle=90), tmp_path
    )
    section = readers.section_of(mesh, 12.5001)
    assert section.contains(shapely.Point(7, 0))
    assert not section.contains(shapely.Point(0, 7))


@pytest.mark.parametrize(
    "values",
    [
        {"keyway": True, "set_screw": 3, "spokes": 5},
        {"bore_shape": "d", "set_screw": 6, "lightening_holes": 6, "process": "fdm"},
        {"bore_shape": "hexagon", "bolt_holes": 3, "bolt_diameter": 2, "bolt_circle": 16},
    ],
    ids=str,
)
def test_features_combine(values, tmp_path):
    readers.assert_sound(
        pl.SpurGear(**GEAR, bore=10, hub_diameter=22, hub_length=9, **values), tmp_path
    )


def test_a_racks_holes_keep_their_spacing_over_a_joint(tmp_path):
    rack = pl.Rack(module=2, teeth=12, width=5, bolt_holes=3, bolt_diameter=4)
    circles = readers.dxf_of(rack, tmp_path).modelspace().query("CIRCLE")
    assert sorted(c.dxf.center.x for c in circles) == pytest.approx(np.pi * np.array([4, 12, 20]))


def test_a_process_supplies_defaults_and_a_given_value_wins(tmp_path):
    printed = pl.SpurGear(**GEAR, bore=8, process="fdm")
    assert printed.supplied == {"backlash": 0.2, "hole_allowance": 0.2, "chamfer": 0.3}
    spelled_out = pl.SpurGear(**GEAR, bore=8, **printed.supplied)
    files = [readers.write(g, tmp_path / "g.stl").read_bytes() for g in (printed, spelled_out)]
    assert files[0] == files[1]
    tight = printed.replace(backlash=0, chamfer=0)
    assert tight.supplied == {"hole_allowance": 0.2}
    assert tight.dimensions["tooth_thickness"] == pytest.approx(np.pi)
