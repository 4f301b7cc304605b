"""Followers dropped on the written DXF and STL come to rest where the program says."""

import dataclasses
import re

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import pitchline as pl
from pitchline.geometry.kinds.cams.motion_laws import LAWS
from tests.judges import readers
from tests.judges.followers import dense, lift_of, slid, swung
from tests.judges.published import CASES, agree

MOTION = "rise 20 over 120 cycloidal; dwell 60; fall 20 over 120 3-4-5; dwell 60"
CAM = {"motion": MOTION, "base_radius": 30, "width": 10}
ANGLES = np.arange(0.5, 360, 3)


def outlines(cam, folder, part=None):
    """The cam's edge from its DXF and from its STL, each with the error that it is allowed."""
    flat = readers.region_of(readers.dxf_of(cam, folder, part), 1e-4)
    section = readers.section_of(readers.stl_of(cam, folder, part), 1)
    return (dense(flat.exterior), 0.005), (dense(section.exterior), 0.02)


def turned(points, way=1):
    return (points * np.exp(1j * way * angle) for angle in np.radians(ANGLES))


@pytest.mark.parametrize(
    "values",
    [{"roller_radius": 8}, {"roller_radius": 8, "offset": 5}, {"follower": "flat"},
     {"roller_radius": 8, "offset": 5, "clockwise": True}, {"follower": "knife", "offset": -7}],
    ids=str,
)  # fmt: skip
def test_a_sliding_follower_keeps_to_the_program(values, tmp_path):
    cam, offset = pl.Cam(**CAM, **values), values.get("offset", 0)
    radius = {"flat": None, "knife": 0}.get(values.get("follower"), 8)
    expected = np.sqrt((30 + (radius or 0)) ** 2 - offset**2) + lift_of(MOTION, ANGLES)
    for points, tolerance in outlines(cam, tmp_path):
        found = [
            slid(p, radius=radius, offset=offset) for p in turned(points, 1 - 2 * cam.clockwise)
        ]
        assert found == pytest.approx(expected, abs=tolerance)
        assert abs(points).min() == pytest.approx(30, abs=tolerance)
    assert pl.check(cam).position_error < 0.015


def test_the_usual_shortcut_fails_the_judge_and_the_check(tmp_path):
    knife = pl.Cam(**CAM, follower="knife")
    found = [slid(p, radius=8) for p in turned(outlines(knife, tmp_path)[0][0])]
    assert abs(np.array(found) - 38 - lift_of(MOTION, ANGLES)).max() > 0.3
    roller = pl.Cam(**CAM, roller_radius=8)
    vars(roller)["assembly"] = dataclasses.replace(roller.assembly, parts=knife.parts)
    assert "jam" in pl.check(roller).failures[0]


@pytest.mark.parametrize(
    "values", [{"roller_radius": 8, "arm_length": 70}, {"follower": "flat"}], ids=str
)
def test_a_swinging_arm_keeps_to_the_program(values, tmp_path):
    motion = MOTION.replace("20 over", "12 over")
    cam = pl.Cam(**CAM | {"motion": motion}, pivot_distance=80, **values)
    arm, radius = values.get("arm_length"), values.get("roller_radius")
    x = (80**2 + 38**2 - 70**2) / (2 * 38) if arm else 30
    pivot = complex(x, -np.sqrt(80**2 - x**2))
    for points, tolerance in outlines(cam, tmp_path):
        found = np.array([swung(p, pivot, arm=arm, radius=radius) for p in turned(points)])
        assert 70 * (found[-1] - found) == pytest.approx(
            70 * np.radians(lift_of(motion, ANGLES)), abs=tolerance
        )
    assert pl.check(cam)


def test_a_return_cam_keeps_its_roller_at_a_fixed_distance(tmp_path):
    cams = pl.Cam(**CAM, roller_radius=8, offset=4, drive="conjugate", bore=10)
    main, back = (outlines(cams, tmp_path, part)[0][0] for part in cams.parts)
    spans = [
        slid(a, radius=8, offset=4) + slid(-b, radius=8, offset=-4)
        for a, b in zip(turned(main), turned(back), strict=True)
    ]
    assert spans == pytest.approx([cams.dimensions["follower_spacing"]] * len(spans), abs=0.005)
    assert pl.check(cams)


@pytest.mark.parametrize(
    ("values", "radius", "breadth"),
    [
        ({"drive": "yoke", "shape": "triangle", "lift": 20}, None, 60),
        ({"drive": "yoke", "motion": "rise 8 over 120 harmonic; dwell 60"}, None, 48),
        (
            {
                "drive": "constant-diameter",
                "motion": "rise 8 over 60",
                "lobes": 3,
                "roller_radius": 3,
            },
            3,
            54,
        ),
    ],
    ids=str,
)
def test_a_cam_between_two_followers_touches_both(values, radius, breadth, tmp_path):
    cam = pl.Cam(base_radius=20, width=5, **values)
    spans = [
        slid(p, radius=radius) + slid(-p, radius=radius)
        for p in turned(outlines(cam, tmp_path)[0][0])
    ]
    assert spans == pytest.approx([breadth] * len(spans), abs=0.005)
    assert pl.check(cam)


def test_a_groove_is_the_rollers_path_widened_by_the_clearance(tmp_path):
    cam = pl.Cam(**CAM, roller_radius=6, drive="groove", clearance=0.2, depth=4, bore=10)
    mesh = readers.stl_of(cam, tmp_path)
    ring, island = sorted(readers.section_of(mesh, 7).geoms, key=lambda g: -g.bounds[2])
    centers = (36.1 + lift_of(MOTION, ANGLES)) * np.exp(-1j * np.radians(ANGLES))
    for wall in (ring, island):
        assert shapely.distance(wall, shapely.points(centers.real, centers.imag)) == pytest.approx(
            6.1, abs=0.01
        )
    assert readers.section_of(mesh, 5.9).geom_type == "Polygon"
    readers.assert_sound(cam, tmp_path)
    assert pl.check(cam)


def test_a_heart_cams_corners_are_rounded_and_trimmed(tmp_path):
    cam = pl.Cam(shape="heart", lift=20, base_radius=15, roller_radius=8, width=5)
    points = outlines(cam, tmp_path)[0][0]
    found = np.array([slid(p, radius=8) for p in turned(points)]) - 23
    away = abs(ANGLES - 180) > 3
    assert found[away] == pytest.approx(20 - abs(ANGLES[away] - 180) / 9, abs=0.005)
    assert slid(points, radius=8) == pytest.approx(23, abs=0.005)
    assert 43 - slid(-points, radius=8) == pytest.approx(cam.dimensions["lift_lost"], abs=0.003)
    assert "cam angle 180.0 is trimmed" in cam.warnings[0]


def test_uniform_motion_gives_a_spiral_and_with_an_offset_an_involute(tmp_path):
    # LeConte: with an offset equal to the lift per radian, the normals all touch the offset circle.
    values = {"motion": "rise 10 over 120 uniform; drop 10", "lobes": 3, "follower": "knife"}
    edge = outlines(pl.Cam(**values, base_radius=20, width=5), tmp_path)[0][0]
    share = -np.angle(edge) % (2 * np.pi / 3) / (2 * np.pi / 3)
    flank = (share > 1e-3) & (share < 1 - 1e-3)
    assert abs(edge[flank]) == pytest.approx(20 + 10 * share[flank], abs=0.003)
    offset = 10 / np.radians(120)
    stamp = pl.Cam(**values, base_radius=20, width=5, offset=-offset)
    assert stamp.dimensions["greatest_pressure_angle"] == pytest.approx(0, abs=1e-9)
    solid = readers.step_of(stamp, tmp_path)
    for face in (f for f in solid.Faces() if f.geomType() == "BSPLINE"):
        point, normal = face.positionAt(0.3, 0.5), face.normalAt(0.3, 0.5)[0]
        assert abs(point.x * normal.y - point.y * normal.x) == pytest.approx(offset, abs=1e-3)


def test_dwells_and_round_shapes_are_true_arcs(tmp_path):
    def cylinders(cam):
        faces = readers.step_of(cam, tmp_path).Faces()
        return sorted(
            f._geomAdaptor().Cylinder().Radius() for f in faces if f.geomType() == "CYLINDER"
        )

    assert cylinders(pl.Cam(**CAM, roller_radius=8)) == pytest.approx([30, 50])
    named = {"lift": 20, "base_radius": 15, "roller_radius": 5, "width": 5}
    assert cylinders(pl.Cam(shape="eccentric", **named)) == pytest.approx([25])
    assert cylinders(pl.Cam(shape="triangle", **named)) == pytest.approx([15] * 3 + [35] * 3)
    assert pl.check(pl.Cam(shape="triangle", **named))


def test_a_lift_table_is_followed_through_its_rows(tmp_path):
    rows = [(angle, 10 - 10 * np.cos(np.radians(angle))) for angle in range(0, 361, 15)]
    cam = pl.Cam(lift_table=rows, base_radius=20, follower="flat", width=5)
    assert abs(outlines(cam, tmp_path)[0][0] + 10) == pytest.approx(30, abs=0.005)


@pytest.mark.parametrize("case", [name for name in CASES if name.startswith("cam_")])
def test_peak_factors(case):
    law = CASES[case]["inputs"]["law"]
    motion = [pl.Rise(1, 180, law), pl.Fall(1, 180, law)]
    cam = pl.Cam(motion=motion, follower="knife", width=5, input_rpm=30)
    peaks = {"Cv": "peak_velocity", "Ca": "peak_acceleration", "Cj": "peak_jerk"}
    agree(case, **{k: cam.dimensions[v] for k, v in peaks.items() if k in CASES[case]["expected"]})


@pytest.mark.parametrize("law", LAWS)
def test_each_law_rises_by_its_lift_and_its_derivatives_agree(law):
    chart = pl.Cam(
        motion=f"rise 10 over 320 {law}; fall 10 over 40", follower="knife", width=5
    ).chart
    lift, velocity, acceleration = (column[:320] for column in list(chart.values())[1:4])
    assert chart["lift (mm)"][[0, 160, 320]] == pytest.approx([0, 5, 10])
    assert np.gradient(lift, np.radians(1))[1:-1] == pytest.approx(velocity[1:-1], abs=0.015)
    assert np.median(abs(np.gradient(velocity, np.radians(1)) - acceleration)) < 1e-3


def test_a_cam_left_to_size_itself_is_the_smallest_within_the_limits():
    cam = pl.Cam(motion=MOTION, roller_radius=8, width=10)
    angles = np.linspace(0, 360, 36001)
    lift = lift_of(MOTION, angles)
    prime = (abs(np.gradient(lift, np.radians(angles))) / np.tan(np.radians(30)) - lift).max()
    assert cam.dimensions["base_radius"] == pytest.approx(prime - 8, abs=0.011)
    assert not cam.warnings
    assert "over the limit" in cam.replace(base_radius=prime - 8.1).warnings[0]
    assert cam.replace(bore=40).dimensions["base_radius"] == 21
    flat = pl.Cam(
        motion="rise 10 over 90 harmonic; fall 10 over 90 harmonic; dwell 180",
        follower="flat",
        width=5,
    )
    # At the nose the radius is base + 10 − 20, and the contact strays 10 each way.
    assert flat.dimensions["base_radius"] == pytest.approx(11, abs=0.011)
    assert flat.dimensions["face_width"] == pytest.approx(20)


@pytest.mark.parametrize(
    ("values", "fault"), [({"roller_radius": 15}, "undercuts"), ({"follower": "flat"}, "cusp")]
)
def test_undercut_is_refused_with_its_angle_and_a_base_radius_that_works(values, fault):
    values = {
        "motion": "rise 10 over 45 harmonic; fall 10 over 45 harmonic; dwell 270",
        "width": 5,
    } | values
    with pytest.raises(pl.DesignError, match=f"{fault}.* at cam angle 45.0") as caught:
        pl.Cam(**values, base_radius=5)
    works = float(re.search(r"smallest base_radius here is ([\d.]+)", str(caught.value))[1])
    assert 0 < pl.Cam(**values, base_radius=works).dimensions["least_curvature_radius"] < 0.2


@pytest.mark.parametrize(
    ("motion", "message"),
    [("rise 20 over 120; fall 20 over 120", "120.0 less than the 360"),
     ("rise 20 over 180; fall 15 over 180", "5.0 above its start"),
     ("rise 20 over 180 cycloid; fall 20 over 180", "did you mean cycloidal"),
     ("rise 20 in 180", "step 1"), ("dwell 360", "never moves"), ("__import__('os')", "step 1")],
)  # fmt: skip
def test_a_faulty_program_is_refused(motion, message):
    with pytest.raises(pl.DesignError, match=message):
        pl.Cam(motion=motion, roller_radius=5, width=5)


def test_text_and_typed_programs_are_the_same():
    typed = [pl.Rise(25.4, 90, "modified-sine"), pl.Dwell(270), pl.Drop(25.4)]
    text = "Rise 1 in over 90 Modified Sine\ndwell 270deg; drop 1in;"
    assert pl.Cam(motion=typed, follower="knife", width=5) == pl.Cam(
        motion=text, follower="knife", width=5
    )


def test_the_lift_table_that_is_written_reads_back(tmp_path):
    table, plot = pl.export(
        pl.Cam(**CAM, roller_radius=8), tmp_path / "a.csv", tmp_path / "a.plot.png"
    )
    angles, lifts = np.array(pl.read_curve(table)).T
    assert lifts == pytest.approx(lift_of(MOTION, angles), abs=1e-8)
    assert plot.read_bytes().startswith(b"\x89PNG")
    with pytest.raises(pl.DesignError, match="no figures over a cycle"):
        pl.export(pl.SpurGear(module=1, teeth=20, width=2), tmp_path / "b.csv")


@given(
    st.lists(
        st.sampled_from(
            [*LAWS, "rise", "fall", "dwell", "drop", "over", ";", "180", "1/0", "9e999"]
        )
        | st.text(max_size=3)
    )
)
def test_any_text_is_a_program_or_a_refusal(words):
    with pytest.raises(pl.DesignError, match=r"motion|never moves"):
        pl.Cam(motion=" ".join([*words, "; dwell 361"]), follower="knife", width=5)


@given(data=st.data())
def test_random_programs_give_a_valid_cam_or_a_refusal(data, tmp_path):
    cuts = sorted(data.draw(st.sets(st.integers(1, 35), min_size=1, max_size=4)))
    heights = [0, *(data.draw(st.integers(0, 12)) for _ in cuts), 0]
    laws = st.sampled_from(list(LAWS))
    motion = [
        (pl.Rise if change > 0 else pl.Fall)(abs(change), 10 * over, data.draw(laws))
        if change
        else pl.Dwell(10 * over)
        for change, over in zip(np.diff(heights), np.diff([0, *cuts, 36]), strict=True)
    ]
    kind, values = data.draw(
        st.sampled_from(
            [
                (pl.Cam, {"roller_radius": 4, "offset": 3}),
                (pl.Cam, {"follower": "flat"}),
                (pl.Cam, {"roller_radius": 6, "drive": "groove"}),
                (pl.Cam, {"roller_radius": 5, "base_radius": 20}),
                (pl.BarrelCam, {"roller_radius": 3, "depth": 4, "width": 30}),
                (pl.LinearCam, {"roller_radius": 9}),
            ]
        )
    )
    try:
        cam = kind(motion=motion, **{"width": 5} | values)
    except pl.DesignError as error:
        message = str(error)
    else:
        assert pl.check(cam).failures == []
        return readers.assert_sound(cam, tmp_path)
    assert re.search(r"here is|never moves|jams", message)
    return None


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"lift_table": "0 0; 120 0.009; 240 0.004"}, "in meters"),
        ({"motion": "rise 9 over 180 parabolic; fall 9 over 180", "input_rpm": 9}, "peak jerk"),
        ({"motion": "rise 10 over 360 blended; drop 10"}, "cannot follow the drop"),
    ],
)
def test_a_motion_that_will_disappoint_warns(values, words):
    (warning,) = pl.Cam(roller_radius=3, width=3, **values).warnings
    assert words in warning
