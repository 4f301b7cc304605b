"""Any parameters give either a valid part or a clear refusal."""

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

import pitchline as pl
from tests.judges import readers


def hundredths(low, high):
    return st.integers(round(100 * low), round(100 * high)).map(lambda n: n / 100)


@st.composite
def toothed(draw, kind):
    module = draw(st.sampled_from([0.05, 0.3, 1, 2, 7, 100]))

    def size(low, high):
        return draw(hundredths(low, high)) * module

    groups = [
        lambda: {"pressure_angle": draw(hundredths(8, 34))},
        lambda: {"shift": draw(hundredths(-1.2, 1.5))},
        lambda: {"backlash": size(0, 0.8)},
        lambda: {"addendum": draw(hundredths(0.3, 1.6)), "dedendum": draw(hundredths(0.5, 1.8))},
        lambda: {"cutter_tip_radius": draw(hundredths(0, 0.5))},
        lambda: {draw(st.sampled_from(["tip_rounding", "tip_chamfer"])): size(0, 0.3)},
        lambda: {"tip_relief": size(0.01, 0.1)},
        lambda: {"crowning": size(0, 0.2)},
        lambda: {"chamfer": size(0, 0.4)},
        lambda: {"process": draw(st.sampled_from(["fdm", "resin", "laser", "machined"]))},
        lambda: {"helix_angle": draw(hundredths(1, 70)), "herringbone": draw(st.booleans())},
        lambda: {"bolt_holes": draw(st.integers(1, 7)), "bolt_diameter": size(1, 2)},
        lambda: {"bore": size(1, 8), "bore_shape": draw(st.sampled_from(["d", "hexagon"]))},
        lambda: {"bore": size(4, 6), "hub_diameter": size(7, 9), "hub_length": size(3, 5),
                 "set_screw": size(1, 2.5)},
        lambda: {draw(st.sampled_from(["spokes", "lightening_holes"])): draw(st.integers(2, 9))},
    ]  # fmt: skip
    values = {"module": module, "teeth": draw(st.integers(3, 36)), "width": size(1, 8)}
    if kind is pl.HelicalGear:
        values["helix_angle"] = draw(st.sampled_from([0, 20]))
    for group in draw(st.lists(st.sampled_from(groups), max_size=5, unique=True)):
        if (more := group()).keys() <= kind.parameters.keys():
            values |= more
    return values


@pytest.mark.parametrize("kind", [pl.HelicalGear, pl.RingGear, pl.Rack])
@given(data=st.data())
def test_a_valid_part_or_a_refusal_that_names_a_parameter(kind, data, tmp_path):
    values = data.draw(toothed(kind))
    try:
        design = kind(**values)
    except pl.DesignError as error:
        event("refused")
        message = str(error)
    else:
        return readers.assert_sound(design, tmp_path)
    assert any(name in message for name in kind.parameters)
    assert any(character.isdigit() for character in message)
    return None
