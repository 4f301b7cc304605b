import itertools
import math
from fractions import Fraction

import ezdxf
import numpy as np
import pytest

import pitchline as pl
from tests.judges.followers import dense
from tests.judges.readers import assert_sound, region_of, section_of, stl_of
from tests.judges.running import flat_play

SIZE = {"module": 1, "width": 4}
PRESSURE = math.radians(20)


def stages_of(train):
    teeth = train.dimensions["teeth"]
    return list(zip(teeth[::2], teeth[1::2], strict=True))


def ratio_of(stages):
    return math.prod(Fraction(follower, driver) for driver, follower in stages)


@pytest.mark.parametrize(
    ("teeth", "ratio"),
    [((64, 8, 60, 8), "1/60"), ((269, 10, 94, 18, 26, 10), "450/164359")],
)
def test_goodeves_clock_trains(teeth, ratio):
    assert pl.Train(**SIZE, teeth=teeth, form="cycloidal").dimensions["exact_ratio"] == ratio


def test_change_wheels_for_twelve_and_three_quarter_threads():
    train = pl.Train(**SIZE, thread_tpi=12.75, leadscrew_tpi=2, wheels=(20, 60, 85, 90, 33, 47))
    drivers, followers = zip(*stages_of(train), strict=True)
    assert (sorted(drivers), sorted(followers)) == ([20, 60], [85, 90])


@pytest.mark.parametrize(
    ("stages", "turns"),
    [
        ([(45, 30)], Fraction(5, 2)),
        ([(60, 20), (20, 61)], Fraction(1, 61)),
        ([(60, 20), (20, 60)], 0),
        ([(60, 20), (20, 59)], Fraction(-1, 59)),
        ([(101, 100), (99, 100)], Fraction(1, 10000)),
    ],
)
def test_epicyclic_examples(stages, turns):
    assert pl.epicyclic_turns(stages) == turns


def test_the_best_train_is_the_best_of_all_combinations():
    train = pl.Train(**SIZE, ratio=math.pi, stages=2, fewest_teeth=20, most_teeth=40)
    best = min(
        abs(a * b / (c * d) / math.pi - 1)
        for a, b, c, d in itertools.product(range(20, 41), repeat=4)
    )
    assert abs(float(ratio_of(stages_of(train))) / math.pi - 1) == pytest.approx(best)


def test_hunting_teeth_share_no_factor():
    stages = stages_of(pl.Train(**SIZE, ratio=12, hunting=True, stages=3))
    assert ratio_of(stages) == 12
    assert [math.gcd(*stage) for stage in stages] == [1, 1, 1]


def test_a_coaxial_train_runs(tmp_path):
    train = pl.Train(**SIZE, ratio=12, stages=2, coaxial=True, most_teeth=60)
    assert train.parts["output"].placement[:2, 3] == pytest.approx([0, 0])
    assert ratio_of(stages_of(train)) == 12
    assert_sound(train, tmp_path, flat=False)
    assert pl.check(train).failures == []


def test_a_wheel_that_hits_a_shaft_is_refused():
    with pytest.raises(pl.DesignError, match="shaft"):
        pl.Train(**SIZE, teeth=(20, 120, 20, 24))


@pytest.mark.parametrize(
    ("limits", "first"), [({"ratio": 8, "fewest_teeth": 8}, 9), ({"ratio": 4, "bore": 10}, 14)]
)
def test_wheels_that_cannot_be_made_or_run_are_passed_over(limits, first):
    train = pl.Train(module=1, width=4, **limits)
    assert train.dimensions["teeth"] == [first, first * limits["ratio"]]
    assert not any("shift" in warning for warning in train.warnings)


def test_auto_shift_keeps_a_coaxial_trains_teeth_and_cures_their_undercut(tmp_path):
    plain = pl.Train(**SIZE, ratio=12, stages=2, coaxial=True, most_teeth=60)
    train = plain.replace(shift="auto")
    assert stages_of(train) == stages_of(plain) == [(12, 48), (15, 45)]
    assert (len(plain.warnings), train.warnings) == (2, ())
    # A rack cutter leaves z teeth whole from a shift of about 1 − z sin²α / 2.
    assert train.dimensions["shifts"][0] == pytest.approx(
        1 - 12 * math.sin(PRESSURE) ** 2 / 2, abs=1e-3
    )
    assert train.parts["output"].placement[:2, 3] == pytest.approx([0, 0])
    assert_sound(train, tmp_path, flat=False)


@pytest.mark.parametrize("teeth", [(13, 47, 16, 45), (47, 12, 45, 15)], ids=["down", "up"])
def test_unequal_tooth_sums_share_one_distance_and_have_the_asked_play(teeth, tmp_path):
    train = pl.Train(**SIZE, teeth=teeth, coaxial=True, shift="auto", backlash=0.1)
    assert train.warnings == ()
    assert train.parts["output"].placement[:2, 3] == pytest.approx([0, 0], abs=1e-9)
    paths = {path.stem[2:]: path for path in pl.export(train, tmp_path / "t.dxf")}
    for driver, driven, follower in (
        ("input", "compound-1-follower", teeth[1]),
        ("compound-1-driver", "output", teeth[3]),
    ):
        names = [name[:10] for name in (driver, driven)]
        regions = {
            k: region_of(ezdxf.readfile(paths[n]), 2e-4)
            for k, n in zip(names, (driver, driven), strict=True)
        }
        for angle in (0, 7, 200):
            turns = flat_play(train, regions, angle, *names, 0.6 / follower)
            assert [turn * follower / 2 for turn in turns] == pytest.approx([0.05] * 2, abs=0.005)


def test_stages_that_no_shift_can_match_are_refused_with_a_sum_that_works():
    with pytest.raises(pl.DesignError, match="about 72 teeth in all"):
        pl.Train(**SIZE, teeth=(12, 40, 12, 60), coaxial=True)
    assert pl.Train(**SIZE, teeth=(17, 55, 12, 60), coaxial=True).dimensions[
        "center_distances"
    ] == [36, 36]


def test_each_stage_has_its_own_module_and_helix(tmp_path):
    train = pl.Train(
        ratio=12, module=(1, 1.5), helix_angle=(25, 15), width=8, coaxial=True, shift="auto"
    )
    assert ratio_of(stages_of(train)) == 12
    mesh, (_, large, small, _) = stl_of(train, tmp_path, "compound-1"), train.dimensions["teeth"]
    for bottom, teeth, module, helix in ((0, large, 1, 25), (8.75, small, 1.5, 15)):
        # The phase of the teeth in two sections gives the helix: left-handed on this shaft.
        waves = []
        for z in (bottom + 3, bottom + 4):
            edge = dense(section_of(mesh, z).exterior)
            waves.append(
                (
                    abs(edge)
                    * np.exp(1j * teeth * np.angle(edge))
                    * np.gradient(np.unwrap(np.angle(edge)))
                ).sum()
            )
        radius = teeth * module / 2 / math.cos(math.radians(helix))
        twist = np.angle((waves[1] / waves[0]) ** 2) / 2 / teeth
        assert math.degrees(math.atan(twist * radius)) == pytest.approx(-helix, abs=0.3)
    assert pl.check(train).failures == []
    with pytest.raises(pl.DesignError, match="here 2, one for each stage"):
        train.replace(ratio=None, teeth=(12, 40, 12, 40), module=(1, 2, 3))


def test_herringbone_wheels_take_a_chamfer_that_no_process_supplies(tmp_path):
    values = {"teeth": (14, 30, 14, 30), "helix_angle": 25, "herringbone": True, "process": "fdm"}
    plain, train = pl.Train(**SIZE, **values), pl.Train(**SIZE, **values, chamfer=0.2)
    assert "chamfer" not in plain.supplied
    tips = [
        abs(dense(section_of(stl_of(t, tmp_path, "output"), 1e-4).exterior)).max()
        for t in (plain, train)
    ]
    assert tips[0] - tips[1] == pytest.approx(0.2, abs=0.01)
    assert_sound(train, tmp_path, flat=False)


def test_the_torque_grows_from_stage_to_stage():
    train = pl.Train(**SIZE, teeth=(20, 60, 20, 60), torque=1, allowable_stress=100)
    lone = pl.SpurGear(**SIZE, teeth=20, torque=3).dimensions["estimated_root_stress_mpa"]
    stresses = train.dimensions["estimated_root_stress_mpa"]
    assert (stresses[0], stresses[2]) == pytest.approx((lone / 3, lone))
    assert "20-tooth wheel's root stress" in train.warnings[0]


def test_a_coaxial_train_whose_shafts_all_but_lie_in_a_line_is_found():
    train = pl.Train(
        ratio=12, width=9, stages=3, most_teeth=60, coaxial=True, module=4.74, bore=14.22
    )
    assert ratio_of(stages_of(train)) == 12
    assert train.parts["output"].placement[:2, 3] == pytest.approx([0, 0])
