"""Parts made from typed, rounded and noisy tables, measured on their written files."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import pitchline as pl
from tests.judges import readers
from tests.judges.followers import dense, slid

FLAT = {"follower": "flat", "base_radius": 18, "width": 12}
ANGLES = np.arange(0, 360, 2.5)


def lobe(angle):
    """6 mm over 150 degrees, as one wave of a cosine."""
    return 6 * np.sin(np.pi * np.clip((angle - 105) / 150, 0, 1)) ** 2


def rows_of(angles, values):
    return list(zip(angles, values, strict=True))


def lifts_of(cam, folder, radius=None, angles=ANGLES):
    edge = dense(readers.region_of(readers.dxf_of(cam, folder), 1e-4).exterior)
    found = [slid(edge * np.exp(1j * angle), radius=radius) for angle in np.radians(angles)]
    return np.array(found) - cam.dimensions["base_radius"] - (radius or 0)


def rounded(step, grain, noise=0.0):
    angles = np.arange(0, 360, step)
    lifts = lobe(angles) + noise * np.random.default_rng(3).standard_normal(len(angles))
    return rows_of(angles, grain * np.round(lifts / grain))


@pytest.mark.parametrize(
    ("table", "within"),
    [((1, 0.01), 0.01), ((0.1, 0.01), 0.01), ((5, 0.0254), 0.03), ((2, 0.001, 0.005), 0.02)],
    ids=str,
)
def test_a_measured_lobe_is_smoothed_near_its_rows_and_gets_its_true_nose(table, within, tmp_path):
    rows = rounded(*table)
    cam = pl.Cam(lift_table=rows, **FLAT)
    assert 0 < cam.dimensions["fit_error"] < within
    assert "is smoothed" in cam.warnings[0]
    angles, lifts = np.array(rows)[:: 1 + len(rows) // 200].T
    # The files are within 0.002, and noise may put the lowest row under the others' base circle.
    misses = lifts_of(cam, tmp_path, angles=angles) - lifts
    assert abs(misses - np.median(misses)).max() < within + 0.002
    assert cam.dimensions["least_curvature_radius"] == pytest.approx(18 + 6 - 3 * 2.4**2, abs=1)


def test_smoothing_sets_the_departure_and_a_refusal_names_the_noise():
    rows = rounded(1, 0.01)
    for smoothing in (0.007, 0.05):
        cam = pl.Cam(lift_table=rows, smoothing=smoothing, **FLAT)
        misses = cam.chart["lift (mm)"][:360] - np.array(rows)[:, 1]
        assert abs(misses).max() == pytest.approx(cam.dimensions["fit_error"], abs=1e-4)
        assert 0.7 * smoothing < cam.dimensions["fit_error"] <= smoothing
    with pytest.raises(pl.DesignError, match=r"cusp.*rounding or noise in lift_table") as caught:
        pl.Cam(lift_table=rows, smoothing=0, **FLAT)
    cure = float(re.search(r"smallest smoothing here is ([\d.]+\d)", str(caught.value))[1])
    assert pl.Cam(lift_table=rows, smoothing=cure, **FLAT).dimensions["fit_error"] <= cure < 0.01


@settings(max_examples=40)
@given(
    st.dictionaries(
        st.integers(0, 35), st.sampled_from([0, 0, 1, 4, 9, 9.5]), min_size=3, max_size=9
    )
)
def test_a_typed_table_is_passed_through_and_never_left(table):
    table = dict(sorted((10 * n, lift) for n, lift in (table | {0: 0, 12: 9, 24: 4}).items()))
    cam = pl.Cam(lift_table=list(table.items()), follower="knife", base_radius=200, width=3)
    lifts, angles = cam.chart["lift (mm)"], [*table, 360]
    assert cam.dimensions["fit_error"] == 0
    for first, last in itertools.pairwise(angles):
        low, high = sorted([table[first], table[last % 360]])
        stray = 0.001 if low == high else 0.01 * max(table.values())
        assert lifts[first] - lifts[0] == pytest.approx(table[first])
        between = lifts[first : last + 1] - lifts[0]
        assert low - stray <= between.min() <= between.max() <= high + stray


def test_equal_rows_are_a_true_arc_however_far_apart(tmp_path):
    cam = pl.Cam(lift_table="0 0; 170 0; 230 10; 290 10", roller_radius=4, base_radius=30, width=3)
    assert lifts_of(cam, tmp_path, 4, [1, 85, 169, 231, 260]) == pytest.approx(
        [0, 0, 0, 10, 10], abs=0.003
    )
    kinds = [face.geomType() for face in readers.step_of(cam, tmp_path).Faces()]
    assert kinds.count("CYLINDER") == 2


@pytest.mark.parametrize(
    "base_rows", [[(0, 0), (103, 0), (257, 0), (360, 0)], []], ids=["ends", "none"]
)
def test_a_lobe_that_starts_with_a_step_keeps_its_stroke_and_warns(base_rows, tmp_path):
    angles = np.arange(105, 256, 2)
    rows = rows_of(angles, (0.2 + lobe(angles)).round(3)) + base_rows
    cam = pl.Cam(lift_table=rows, roller_radius=8, base_radius=25, width=12)
    assert any("a step of 0.2 between 103.0 and 105.0" in warning for warning in cam.warnings)
    radii = abs(dense(readers.section_of(readers.stl_of(cam, tmp_path), 1).exterior))
    assert (radii.min(), radii.max()) == pytest.approx((25, 31.2), abs=0.011)
    assert pl.check(cam)


def test_a_lobe_that_leaves_the_base_circle_at_full_speed_gets_a_corner(tmp_path):
    def half_sine(angle):
        return np.where(abs(angle - 180) < 75, 6 * np.cos(np.pi * (angle - 180) / 150), 0)

    angles = np.arange(360)
    cam = pl.Cam(lift_table=rows_of(angles, half_sine(angles).round(3)), **FLAT)
    assert lifts_of(cam, tmp_path) == pytest.approx(half_sine(ANGLES), abs=0.004)


LOBE = np.arange(105, 256, 5)
TURNS = np.arange(0, 721, 10)


@pytest.mark.parametrize(
    ("values", "note"),
    [
        ({"lift_table": rows_of(LOBE, lobe(LOBE))}, "rests on the base circle"),
        ({"lift_table": rows_of(2 * LOBE, lobe(LOBE)), "crank_degrees": True}, "105.0 to 255.0"),
        ({"lift_table": rows_of(TURNS, lobe(TURNS / 2))}, "spans 720 degrees"),
        ({"lift_table": rows_of(LOBE, lobe(LOBE) / 6), "lift": 6}, "rests on"),
        ({"lift_table": rows_of(LOBE, lobe(LOBE) / 1000), "lift": 6}, "stroke of 0.006 to lift 6"),
    ],
    ids=["lone", "crank", "two turns", "fractions", "meters"],
)
def test_each_way_of_publishing_a_lobe_gives_the_same_cam(values, note, tmp_path):
    cam = pl.Cam(**values, **FLAT)
    assert note in cam.warnings[0]
    assert lifts_of(cam, tmp_path) == pytest.approx(lobe(ANGLES), abs=0.005)


@pytest.mark.parametrize(
    "make",
    [
        lambda rows: pl.BarrelCam(lift_table=rows, roller_radius=4, depth=4, diameter=50),
        lambda rows: pl.LinearCam(lift_table=rows, roller_radius=4, width=4),
        lambda rows: pl.Cam(lift_table=rows[:181], drive="yoke", width=4),
    ],
    ids=["barrel", "linear", "yoke"],
)
def test_every_cam_takes_a_rounded_table(make, tmp_path):
    cam = make(rounded(1, 0.01))
    assert cam.dimensions["lift"] == pytest.approx(6, abs=0.02)
    readers.assert_sound(cam, tmp_path)


def test_rounded_radii_give_the_pair_of_the_unrounded_curve(tmp_path):
    angles = np.arange(0, 360, 2)
    radii = 33 - 3 * np.cos(np.radians(3 * angles)) * np.cos(np.radians(angles))
    exact, pair = (
        pl.NoncircularPair(pitch_curve=rows_of(angles, r), teeth=48, width=5)
        for r in (radii, radii.round(1))
    )
    assert 0.03 < pair.dimensions["fit_error"] < 0.1
    distance = exact.dimensions["center_distance"]
    assert pair.dimensions["center_distance"] == pytest.approx(distance, abs=0.03)
    assert pl.check(pair)
    with pytest.raises(pl.DesignError, match="rounding or noise in pitch_curve"):
        pair.replace(smoothing=0)
    for design in (pair, pl.Cam(lift_table=rounded(5, 0.01), **FLAT)):
        pixels = np.array(Image.open(*pl.export(design, tmp_path / "a.plot.png")).convert("RGB"))
        assert (abs(pixels.astype(int) - [214, 39, 40]).sum(axis=2) < 60).sum() > 100


def test_a_balanced_speed_table_keeps_its_rows_and_its_bounds():
    pair = pl.NoncircularPair(speed_ratio="0 0.7; 120 1.1; 240 1.2", module=2, teeth=36, width=5)
    speeds = pair.chart["speed ratio"]
    assert speeds[[0, 120, 240]] == pytest.approx([0.7, 1.1, 1.2], abs=1e-4)
    assert (speeds.min(), speeds.max()) == pytest.approx((0.7, 1.2), abs=1e-4)
    assert pl.check(pair)
