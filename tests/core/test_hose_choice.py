from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from milkflow_core import hose
from milkflow_core.design import hose_choice
from milkflow_core.design.hose_choice import HoseChoiceInputs
from milkflow_core.measurements import claw_test
from milkflow_core.measurements.claw_test import ClawTestInputs
from milkflow_core.reference.practice import HOSES
from tests.strategies import inputs_of

MID_LINE = {"bore_mm": 16, "lift_m": 1.2, "vent_air_lpm": 10, "line_vacuum_kpa": 50}
# The default hose's check values.
PREDICTED = [(0.5, 41.42), (2.5, 38.44), (5.0, 34.32)]


def solve(**keys):
    return hose_choice.solve(HoseChoiceInputs.from_keys(keys))


def claw(inputs, **change):
    return hose.solve(replace(inputs, **change)).claw_vacuum or 0


def compare(readings, **keys):
    return claw_test.solve(ClawTestInputs.from_keys({"readings": readings} | keys))


def test_the_check_value_comes_back_as_its_line_vacuum():
    found = solve(**MID_LINE, target_claw_vacuum_kpa=40.79).outputs()
    assert found["needed_line_vacuum_kpa"] == 50
    assert 5 <= found["best_vent_air_lpm"] <= 6


@given(inputs_of(HoseChoiceInputs, descent_length_m=0, descent_drop_m=0, rise_length_m=2.5))
def test_answers_reach_the_target_and_the_next_step_down_does_not(inputs):
    result = hose_choice.solve(inputs)
    if result.vacuum:
        needed = result.vacuum.outcome.line_vacuum
        assert claw(inputs, line_vacuum=needed) >= inputs.target
        assert claw(inputs, line_vacuum=needed - 100) < inputs.target
    chosen = result.narrowest.changes["bore_mm"] if result.narrowest else np.inf
    for bore in HOSES.values():
        if bore <= chosen:
            assert (claw(inputs, bore=bore / 1e3) >= inputs.target) == (bore == chosen)


def test_an_impossible_target_says_why():
    assert "over the usual limit of 50 kPa" in solve(target_claw_vacuum_kpa=42).verdict.detail
    assert "loses too much" in solve(bore_mm=8, milk_flow_lpm=10).verdict.detail


def test_one_milking_runs_from_line_vacuum_down_to_the_peak_value():
    _, vacuum = hose_choice.milking_curve(HoseChoiceInputs())
    assert (vacuum[0], vacuum.min(), vacuum[-1]) == pytest.approx((48e3, 34_320, 48e3), abs=30)


def test_readings_on_the_prediction_have_no_bias():
    result = compare(PREDICTED)
    assert (result.bias, result.verdict.level) == (pytest.approx(0, abs=10), "pass")


def test_the_papers_own_barn_is_not_called_faulty():
    result = compare(claw_test.EXAMPLE)
    assert result.high_flow_bias == pytest.approx(-3400, abs=50)
    assert result.verdict.headline == "As predicted, but low at high flow."


def test_extra_loss_at_high_flow_alone_is_caught():
    result = compare([*PREDICTED[:2], (5.0, 29.32)])
    assert (result.bias, result.high_flow_bias) == pytest.approx((-5000 / 3, -5000), abs=10)
    assert result.verdict.level == "fail"


def test_readings_above_the_line_vacuum_are_queried():
    result = compare([(2.5, 52)])
    assert result.verdict.level == "caution"
    assert "system vacuum entered is below" in result.warnings[0]


def test_a_logger_file_is_interpolated_closely():
    flows = np.linspace(0.5, 5, 2000)
    predicted = compare([(flow, 40) for flow in flows]).predicted
    exact = compare([(flow, 40) for flow in flows[::37]]).predicted
    assert predicted[::37] == pytest.approx(exact, abs=2)


def test_no_readings_is_not_a_verdict():
    assert compare([]).verdict.level == "info"
