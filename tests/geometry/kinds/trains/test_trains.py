import itertools
import math
from fractions import Fraction

import pytest

import pitchline as pl
from tests.judges.readers import assert_sound

SIZE = {"module": 1, "width": 4}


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
