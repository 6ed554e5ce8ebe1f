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


def least_at_teat(inputs, **change):
    teat = hose.solve(replace(inputs, **change)).teat
    return teat.low * (1 + 1e-9) if teat else 0


def compare(readings, **keys):
    return claw_test.solve(ClawTestInputs.from_keys({"readings": readings} | keys))


def test_the_check_value_comes_back_as_its_line_vacuum():
    found = solve(**MID_LINE, target_claw_vacuum_kpa=40.79 - 5 * 1.0).outputs()
    assert found["needed_line_vacuum_kpa"] == 50
    assert 5 <= found["best_vent_air_lpm"] <= 6


@given(
    inputs_of(
        HoseChoiceInputs, descent_length_m=0, descent_drop_m=0, rise_length_m=2.5, animal="cow"
    )
)
def test_answers_reach_the_target_and_the_next_step_down_does_not(inputs):
    result = hose_choice.solve(inputs)
    if result.vacuum:
        needed = result.vacuum.outcome.line_vacuum
        assert least_at_teat(inputs, line_vacuum=needed) >= inputs.target
        assert least_at_teat(inputs, line_vacuum=needed - 100) < inputs.target
    chosen = result.narrowest.changes["bore_mm"] if result.narrowest else np.inf
    for bore in HOSES.values():
        if bore <= chosen:
            assert (least_at_teat(inputs, bore=bore / 1e3) >= inputs.target) == (bore == chosen)


def test_only_an_entered_target_can_fail_a_hose():
    high_line = {"bore_mm": 16, "lift_m": 1.8, "milk_flow_lpm": 4.2, "vent_air_lpm": 10}
    targets = [{}, *({"target_claw_vacuum_kpa": kpa} for kpa in (33, 35, 36))]
    levels = [solve(**high_line, **target).verdict.level for target in targets]
    assert levels == ["pass", "pass", "caution", "fail"]


def test_an_impossible_target_says_why():
    assert (
        "over the limit of 51 kPa"
        in solve(vent_air_lpm=6, bore_mm=19, target_claw_vacuum_kpa=42).verdict.detail
    )
    assert solve(bore_mm=8, milk_flow_lpm=10).outputs()["needed_line_vacuum_kpa"] is None


def test_one_milking_runs_from_line_vacuum_down_to_the_peak_value():
    vacuum = hose_choice.milking_curve(HoseChoiceInputs())[1].likely
    assert (vacuum[0], vacuum.min(), vacuum[-1]) == pytest.approx(
        (48e3, 34_320 - 5 * 700, 48e3), abs=30
    )


def test_readings_on_the_prediction_have_no_bias():
    result = compare(PREDICTED)
    assert result.bias == pytest.approx(0, abs=10)
    assert result.verdict.headline == "Vacuum at the teat may be too low."
    assert compare(PREDICTED, unit_loss_kpa=2).verdict.level == "pass"


def test_the_papers_own_barn_loses_no_more_than_its_hose_should():
    result = compare(claw_test.EXAMPLE)
    assert result.high_flow_bias == pytest.approx(-3400, abs=50)
    assert result.verdict.headline == "Vacuum at the teat is too low."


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


def test_too_much_vacuum_is_turned_down_as_in_the_system_check():
    low_line = {"lift_m": 0, "rise_length_m": 0, "descent_length_m": 1, "descent_drop_m": 0.5}
    result = solve(**low_line, bore_mm=16, milk_flow_lpm=4.2, vent_air_lpm=10, line_vacuum_kpa=48.8)
    assert (result.verdict.level, result.gentler.changes) == ("fail", {"line_vacuum_kpa": 43.5})
