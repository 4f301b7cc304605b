"""Kinds hold their groups, and people and tools still see every keyword."""

import ast
import inspect
from pathlib import Path

import pytest

import pitchline as pl
from pitchline.geometry.kinds import KINDS, design_class
from pitchline.parameters.declared import sections_of
from pitchline.parameters.groups import Group

STUB = ast.parse(Path(pl.__file__).with_suffix(".pyi").read_text("utf-8"))


@pytest.mark.parametrize("cls", [*map(design_class, KINDS)], ids=KINDS)
def test_a_kind_inherits_little_and_shows_each_keyword_once(cls):
    assert len([base for base in cls.__mro__ if base.__module__.startswith("pitchline")]) <= 5
    assert not issubclass(cls, Group)
    keywords = sorted(inspect.signature(cls).parameters)
    assert sorted(name for names in sections_of(cls).values() for name in names) == keywords
    (stub,) = (node for node in STUB.body if getattr(node, "name", "") == cls.__name__)
    assert sorted(n.target.id for n in stub.body if isinstance(n, ast.AnnAssign)) == keywords


PAIR = {"module": 2, "teeth": (20, 50), "width": 10}


def test_a_single_value_goes_only_to_the_parts_that_can_use_it():
    pinion, wheel = (
        part.dimensions for part in pl.Pair(**PAIR, bore=(8, None), keyway=True).parts.values()
    )
    assert (pinion["keyway_width"], "bore" in wheel) == (2, False)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"bore": (8, 9, 10)}, "one value, or one each for pinion, wheel"),
        ({"bore": (8, 9), "internal": True}, "the wheel cannot take bore 9.0"),
        ({"bore": (8, None), "keyway": ("din", "din")}, "on the wheel, keyway din has no effect"),
        ({"width": (10, None)}, "width is required"),
    ],
)
def test_a_listed_value_that_its_part_cannot_use_is_refused(values, message):
    with pytest.raises(pl.DesignError, match=message):
        pl.Pair(**PAIR | values)


def test_each_gear_has_its_own_elastic_modulus():
    steel, mixed = (
        pl.Pair(**PAIR, torque=10, elastic_modulus=e).dimensions["estimated_contact_stress_mpa"]
        for e in (206, (206, 2.06))
    )
    # Hertz: the stress goes as the root of 1 / (1/E₁ + 1/E₂).
    assert mixed / steel == pytest.approx((2 / 101) ** 0.5)
