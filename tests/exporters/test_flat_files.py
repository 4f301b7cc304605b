import ezdxf
import ezdxf.bbox
import numpy as np
import pytest
import shapely
import svgelements

import pitchline as pl
from tests.judges import readers
from tests.judges.cutters import outside_gear

VALUES = {"module": 2, "teeth": 20, "width": 10}
GEAR = pl.SpurGear(**VALUES, bore=8, keyway=True, bolt_holes=3, bolt_diameter=3)


def test_a_dxf_holds_closed_polylines_and_circles_in_millimeters(tmp_path):
    document = readers.dxf_of(GEAR, tmp_path)
    assert document.acad_release == "R2000"
    assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == (4, 1)
    assert sorted(e.dxftype() for e in document.modelspace()) == ["CIRCLE"] * 3 + ["LWPOLYLINE"] * 2
    assert all(polyline.closed for polyline in document.modelspace().query("LWPOLYLINE"))
    assert not document.audit().has_errors


@pytest.mark.parametrize("values", [{"teeth": z} for z in (6, 12, 17, 20, 120)]
                         + [{"tip_rounding": 0.2, "tip_relief": 0.03}], ids=str)  # fmt: skip
def test_a_tooth_of_module_2_takes_at_most_24_segments(values, tmp_path):
    gear = pl.SpurGear(**VALUES | values)
    (polyline,) = readers.dxf_of(gear, tmp_path).modelspace()
    assert len(polyline) <= 24 * gear.teeth


def test_r12_and_inches_hold_the_same_shape(tmp_path):
    usual = readers.region_of(readers.dxf_of(GEAR, tmp_path), 1e-4)
    old = readers.dxf_of(GEAR, tmp_path, dxf_version="r12")
    assert old.acad_release == "R12"
    assert readers.region_of(old, 1e-4).symmetric_difference(usual).area < 1e-6
    inches = readers.dxf_of(GEAR, tmp_path, dxf_units="inch")
    assert (inches.header["$INSUNITS"], inches.header["$MEASUREMENT"]) == (1, 0)
    assert readers.region_of(inches, 4e-6).area * 25.4**2 == pytest.approx(usual.area, rel=1e-5)


def test_splines_follow_the_exact_flank_and_join_up(tmp_path):
    space = readers.dxf_of(pl.SpurGear(**VALUES), tmp_path, splines=True).modelspace()
    assert len(space.query("SPLINE")) == 4 * 20
    runs = [np.array([tuple(p) for p in entity.flattening(1e-3)]) for entity in space]
    assert abs(outside_gear(readers.some(np.vstack(runs)), **VALUES)).max() < 2e-4
    assert (
        max(abs(a[-1] - b[0]).max() for a, b in zip(runs, runs[1:] + runs[:1], strict=True)) < 1e-8
    )


def test_references_are_on_a_layer_of_their_own(tmp_path):
    space = readers.dxf_of(GEAR, tmp_path, reference_layer=True).modelspace()
    assert [e.dxf.radius for e in space.query("CIRCLE[layer=='REFERENCE']")] == [20]
    assert len(space.query("LINE[layer=='REFERENCE']")) == 2


@pytest.mark.parametrize(
    ("design", "kerf"),
    [
        (GEAR, 0.2),
        (GEAR, 1.9),
        (pl.SpurGear(module=0.3, teeth=9, width=1, bore=1, bore_shape="square"), 0.3),
        (
            pl.SpurGear(
                module=1, teeth=40, width=1, spokes=5, tip_chamfer=0.1, cutter_tip_radius=0
            ),
            0.25,
        ),
        (pl.RingGear(module=1, teeth=40, width=1), 0.8),
        (pl.Rack(module=1, teeth=5, width=1, cutter_tip_radius=0.05), 0.25),
    ],
)
def test_kerf_moves_the_path_by_half_and_leaves_no_loop(design, kerf, tmp_path):
    exact = readers.region_of(readers.dxf_of(design, tmp_path, tolerance=1e-4), 2e-5)
    path = readers.region_of(readers.dxf_of(design, tmp_path, kerf=kerf), 1e-4)
    expected = exact.buffer(kerf / 2, 64)
    assert expected.buffer(0.0022).contains(path)
    assert path.contains(expected.buffer(-0.0022))


def test_a_kerf_that_closes_a_hole_is_refused_and_one_that_misses_roots_warns(tmp_path):
    with pytest.raises(pl.DesignError, match=r"kerf 4.0 is wider .* kerf 2.8 fits"):
        pl.export(GEAR, tmp_path / "gear.dxf", kerf=4)
    with pytest.warns(pl.DesignWarning, match="cannot reach"):
        pl.export(pl.SpurGear(module=0.2, teeth=20, width=1), tmp_path / "gear.dxf", kerf=0.4)


def test_a_part_that_is_not_flat_gives_its_section_with_a_warning(tmp_path):
    with pytest.warns(pl.DesignWarning, match="transverse section, without the helix"):
        (path,) = pl.export(pl.HelicalGear(**VALUES, helix_angle=20), tmp_path / "gear.dxf")
    assert len(ezdxf.readfile(path).modelspace()) == 1


def test_an_svg_is_the_dxf_at_true_size(tmp_path):
    region = readers.region_of(readers.dxf_of(GEAR, tmp_path), 1e-4)
    page = svgelements.SVG.parse(str(readers.write(GEAR, tmp_path / "gear.svg")), ppi=25.4)
    assert (page.width, page.height) == pytest.approx((46, 46), abs=0.01)
    (whole,) = (e for e in page.elements() if isinstance(e, svgelements.Path))
    paths = list(whole.as_subpaths())
    assert (len(paths), whole.values["fill-rule"]) == (5, "evenodd")
    points = np.array([tuple(s.point(0.4)) for path in paths for s in list(path)[1:]])
    points = (points - [page.width / 2, page.height / 2]) * [1, -1]
    assert shapely.distance(shapely.points(points), region.boundary).max() < 0.001


@pytest.mark.parametrize("options", [{}, {"dxf_version": "r12"}, {"dxf_units": "inch"}], ids=str)
def test_a_dxf_states_its_extents_and_logs_nothing(options, tmp_path, caplog):
    rack = pl.Rack(module=2, teeth=6, width=3)
    for design in (GEAR, rack):
        document = readers.dxf_of(design, tmp_path, **options)
        box = ezdxf.bbox.extents(document.modelspace())
        assert document.header["$EXTMIN"] == pytest.approx(tuple(box.extmin), abs=0.01)
        assert document.header["$EXTMAX"] == pytest.approx(tuple(box.extmax), abs=0.01)
    assert [record for record in caplog.records if record.levelname == "WARNING"] == []


def test_cuts_and_engraving_take_the_colors_asked_for(tmp_path):
    colors = {"cut_color": "red", "engrave_color": "00F", "reference_layer": True}
    layers = readers.dxf_of(GEAR, tmp_path, **colors).layers
    assert (layers.get("0").color, layers.get("REFERENCE").color) == (1, 5)
    page = svgelements.SVG.parse(str(readers.write(GEAR, tmp_path / "a.svg", **colors)))
    strokes = [e.stroke.hex for e in page.elements() if isinstance(e, svgelements.Path)]
    assert (strokes[0], {*strokes[1:]}) == ("#ff0000", {"#0000ff"})
    with pytest.raises(pl.DesignError, match="not a color; give six hex digits"):
        pl.export(GEAR, tmp_path / "a.svg", cut_color='red"/><script')
    with pytest.raises(pl.DesignError, match="nothing to color"):
        pl.export(GEAR, tmp_path / "a.svg", engrave_color="red")
