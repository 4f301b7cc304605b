"""Assemblies know their shafts, and may hold each other."""

import math
from dataclasses import replace

import numpy as np
import pytest

import pitchline as pl
from pitchline.cli.examples import EXAMPLES, example
from pitchline.geometry.assembly.assembly import Assembly, Inner
from pitchline.geometry.assembly.notes import Caution, cured_by
from pitchline.geometry.shapes.placement import translation

VARIANTS = [
    "planetary --module 1 --sun 18 --planet 21 --width 5 --fixed sun",
    "planetary --module 1 --sun 18 --planet 21 --width 5 --fixed carrier",
    "pair --module 2 --teeth 8 30 --width 5 --form pin --wire-pins --bore 4 "
    "--hub-diameter 7 none --hub-length 3 none",
    "geneva --slots 6 --center-distance 60 --pin-diameter 4 --width 6 --internal",
    "worm --module 2 --teeth 30 --hand left",
]


def turn_between(first, second):
    relative = np.linalg.inv(first[:3, :3]) @ second[:3, :3]
    assert relative[2, 2] == pytest.approx(1)
    return math.atan2(relative[1, 0], relative[0, 0])


@pytest.mark.parametrize("name", [*EXAMPLES, *VARIANTS])
def test_each_shaft_turns_at_the_speed_that_it_states(name):
    assembly = example(name).assembly
    assert bool(assembly.shafts) == (assembly.moves and name != "linear-cam")
    poses = [assembly.poses_at(angle) for angle in np.linspace(0, 2 * math.tau, 61)]
    for pieces, speed in assembly.shafts:
        part, copy = pieces[0]
        frames = [pose[part][copy] for pose in poses]
        turns = sum(map(turn_between, frames, frames[1:])) / (2 * math.tau)
        assert turns == pytest.approx(speed, abs=1e-9), part
    assert all(abs(driver.speed) == pytest.approx(1) for driver in assembly.shafts[:1])


def test_an_assembly_of_two_pairs_moves_and_is_checked_as_one():
    pair = pl.Pair(module=1, teeth=(12, 36), width=4, process="laser")
    first = pair.assembly
    second = Inner(first, lambda angle: translation(24, 0, 6), "slow ", speed=-1 / 3, phase=0.1)
    both = Assembly(parts={}, inner=(Inner(first), second), cycle=9 * math.tau).whole
    assert list(both.parts) == ["pinion", "wheel", "slow pinion", "slow wheel"]
    assert [shaft.speed for shaft in both.shafts] == pytest.approx([1, -1 / 3, -1 / 3, 1 / 9])
    assert both.parts["slow wheel"].placement[:3, 3] == pytest.approx([48, 0, 6])
    design = pair.replace()
    vars(design)["assembly"] = both
    assert [warning[:18] for warning in design.warnings] == [
        "on the pinion, the",
        "on the slow pinion",
    ]
    assert design.supplied == {"backlash": 0.1}
    assert pl.check(design).failures == []
    loose = replace(
        first, poses=lambda angle: first.poses(angle) | {"wheel": first.poses(0)["wheel"]}
    )
    vars(design)["assembly"] = Assembly(
        parts={}, inner=(Inner(first), second._replace(assembly=loose))
    ).whole
    assert all("slow" in failure for failure in pl.check(design).failures or ["none"])
    with pytest.raises(ValueError, match="two parts are named pinion"):
        _ = Assembly(parts={}, inner=(Inner(first), Inner(first))).whole


def test_a_warning_keeps_its_cause_when_a_kind_gives_another_cure():
    notes = pl.Pair(module=1, teeth=(12, 36), width=4).assembly.notes
    (note,) = cured_by("use more teeth", "undercut", notes)
    assert note == Caution(notes[0].cause, "use more teeth", "pinion", topic="undercut")
    assert str(note) == f"on the pinion, {note.cause}; use more teeth"
