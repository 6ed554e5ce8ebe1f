"""Claw tests unit by unit, and the loss in the unit that a good one measures."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from milkflow_core import InputError, calculate
from milkflow_core.design.farm import Farm
from milkflow_core.measurements import claw_test
from milkflow_core.measurements.claw_test import ClawTestInputs
from milkflow_core.saved.design import Design
from milkflow_core.saved.link import from_link, to_link
from milkflow_core.tools import TOOLS
from milkflow_core.worksheet import Worksheet
from milkflow_ui.views.claw_test import VIEW
from tests.ui.test_every_tool import words_shown

HOSE = {"bore_mm": 16, "lift_m": 1.2, "vent_air_lpm": 10, "line_vacuum_kpa": 48}


def solve(readings, **keys):
    return claw_test.solve(ClawTestInputs.from_keys({"readings": readings} | HOSE | keys))


def claw(flow, **keys):
    return calculate("hose", **HOSE | {"milk_flow_lpm": flow} | keys)["claw_vacuum_kpa"]


def unit(number, extra_loss):
    return [(flow, claw(flow) - extra_loss, number) for flow in (1, 3, 5)]


def test_one_bad_unit_is_not_hidden_by_good_ones():
    readings = unit(1, 0) + unit(2, 5) + unit(3, 1)
    result = solve(readings, unit_names="Left\nMiddle\nRight")
    assert result.bias == pytest.approx(-2000, abs=1)
    assert [(each.name, each.verdict.level) for each in result.units] == [
        ("Middle", "fail"),
        ("Right", "pass"),
        ("Left", "pass"),
    ]
    assert result.verdict.headline == "Middle: More vacuum is lost than this hose should lose."
    assert VIEW.grids(result)[0].rows[0][:2] == ("Middle", "Problem")


def test_sound_units_pass_and_the_worst_is_still_named():
    keys = {"lift_m": 1.8, "milk_flow_lpm": 3}
    readings = [(3, claw(3, lift_m=1.8) - loss, number) for number, loss in ((4, 0), (7, 1))]
    verdict = solve(readings, **keys).verdict
    assert (verdict.level, "Unit 7 is the worst" in verdict.detail) == ("pass", True)


def test_a_fault_of_the_system_is_not_laid_on_one_unit():
    readings = [(5, 40, 1, 52), (5, 39, 2, 52)]
    assert solve(readings).verdict.headline == "System vacuum is too high."


def test_wide_scatter_and_readings_outside_the_band_do_not_pass():
    result = solve([(5, vacuum) for vacuum in (23, 46, 33, 44, 39, 45)])
    assert (result.verdict.level, result.verdict.headline) == (
        "caution",
        "The readings disagree too much.",
    )
    assert result.outside_band == 1
    assert "of 23 kPa, puts the teat outside 32 to 42 kPa" in result.warnings[0]


def test_high_vacuum_at_low_flow_is_normal_and_goats_have_no_band():
    assert solve([(0.5, 45), (5, 39)], measured_at="teat").outside_band == 0
    assert solve([(0.5, 45), (5, 43)], measured_at="teat").outside_band == 1
    assert solve([(1.3, 29)], measured_at="teat", animal="goat").outside_band == 0


def test_each_reading_is_judged_at_its_own_system_vacuum():
    result = solve([(4, claw(4, line_vacuum_kpa=vacuum), 0, vacuum) for vacuum in (42, 46, 50)])
    assert result.gaps == pytest.approx([0, 0, 0], abs=1)
    assert VIEW.actions(result)[0].values == {"line_vacuum_kpa": 46}


def test_a_loggers_many_system_vacuums_are_interpolated_closely():
    vacuums = np.linspace(42, 50, 200)
    predicted = solve([(4, 36, 0, vacuum) for vacuum in vacuums]).predicted[::37]
    exact = [1000 * claw(4, line_vacuum_kpa=vacuum) for vacuum in vacuums[::37]]
    assert predicted == pytest.approx(exact, abs=2)


def test_a_teat_reading_is_the_teats_vacuum_and_a_claw_reading_is_not():
    assert solve([(5, 39)], measured_at="teat").outputs()["teat_vacuum_range_kpa"] == [39, 39]
    assert solve([(5, 39)], measured_at="claw").teat.high < 39_000
    assert "claw or the teat?" in solve([(5, 39)]).notes[0]


def test_a_good_test_at_the_teat_gives_the_system_check_its_measured_vacuum():
    farm = {"barn": "tie_stall", "peak_flow_lpm": 4.2, "line_vacuum_kpa": 48}
    test = {"readings": [(4.2, 35.0), (4.2, 35.4), (4.2, 35.2)], "measured_at": "teat"}
    design = Design().with_values(Farm, farm).with_values(ClawTestInputs, test)
    (action,) = VIEW.actions(Worksheet(TOOLS["claw_test"], design).run())
    measured = Worksheet(TOOLS[action.tool], design).changed(action.values)
    found = Worksheet(TOOLS["system"], measured).run().outputs()
    assert found["teat_vacuum_range_kpa"] == pytest.approx([35.2, 35.2], abs=0.05)


def test_a_loss_is_not_called_measured_while_the_system_vacuum_is_assumed():
    test = {"readings": [(4.2, 35.0), (4.2, 35.4), (4.2, 35.2)], "measured_at": "teat"}
    assumed = calculate("claw_test", barn="tie_stall", **test)
    assert assumed["measured_unit_loss_kpa"] is None
    assert "Enter the system vacuum" in " ".join(assumed["notes"])
    entered = calculate("claw_test", barn="tie_stall", line_vacuum_kpa=48, **test)
    assert entered["measured_unit_loss_kpa"] == pytest.approx(2.3, abs=0.1)


@pytest.mark.parametrize(
    ("losses", "flow", "place", "reason"),
    [
        ((3, 3, 3), 5, "claw", "Readings at the teat can replace"),
        ((3, 3), 5, "teat", "take 3 readings at 3.75 L/min or more"),
        ((1, 1, 1), 2, "teat", "take 3 readings"),
        ((-1, 3, 7), 5, "teat", "disagree too much"),
        ((9, 9, 9), 5, "teat", "Mend the fault"),
        ((-1, -1, -1), 5, "teat", "check the hose"),
    ],
)
def test_a_poor_test_does_not_replace_the_allowance(losses, flow, place, reason):
    result = solve([(flow, claw(flow) - loss) for loss in losses], measured_at=place)
    assert (result.unit_loss, VIEW.actions(result)) == (None, [])
    assert reason in " ".join(result.notes)


def test_an_entered_loss_does_not_excuse_a_faulty_unit():
    assert solve([(5, claw(5) - 9)], measured_at="teat", unit_loss_kpa=9).high_flow_bias < -4000


def test_wider_rows_are_saved_may_be_a_dataframe_and_must_all_be_as_wide():
    rows = ((1.0, 40.0, 0, 44.0), (3.0, 38.0, 0, 44.0))
    design = Design().with_values(ClawTestInputs, {"readings": rows})
    assert from_link(to_link(design).token).values(ClawTestInputs)["readings"] == rows
    frame = pd.DataFrame(
        {"line_vacuum_kpa": 44, "milk_flow_lpm": [1, 3], "claw_vacuum_kpa": [40, 38]}
    )
    assert solve(frame).inputs.to_keys()["readings"] == rows
    with pytest.raises(InputError, match="row 2 must have 3 numbers"):
        solve([(1, 40, 1), (3, 38)])


ROW = st.tuples(st.floats(0, 30), st.floats(0, 70), st.integers(0, 3), st.floats(10, 70))


@settings(max_examples=40)
@given(st.lists(ROW, max_size=7), st.sampled_from(["claw", "teat"]), st.sampled_from([0, 5]))
def test_any_wide_rows_give_finite_figures_and_a_page(readings, place, peak):
    result = solve(readings, measured_at=place, milk_flow_lpm=peak)
    json.dumps(result.outputs(), allow_nan=False)
    assert not (result.verdict.level == "pass" and result.warnings)
    assert not re.search(r"\b(nan|inf)\b", words_shown(VIEW, result, "us"))
