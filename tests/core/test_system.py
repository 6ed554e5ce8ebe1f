import math

import pytest
from hypothesis import given, settings

from milkflow_core.base.validity import InputError
from milkflow_core.design import system
from milkflow_core.design.farm import Farm, levers
from milkflow_core.design.farm.changes import Effort
from milkflow_core.design.system.checks import assess
from milkflow_core.design.system.search import TRIFLING
from milkflow_core.reference.barns import BARNS
from tests.strategies import farms, inputs_of

EXAMPLE = {"barn": "tie_stall", "units": 12, "slope_pct": 0.8, "peak_flow_lpm": 5.5}


def solve(**keys):
    return system.solve(Farm.from_keys(keys))


def failed(assessment):
    return {check.name for check in assessment.failures}


def changes(fixes):
    return [fix.changes for fix in fixes]


@pytest.mark.parametrize("barn", BARNS)
def test_every_barn_starts_as_a_plain_pass(barn):
    result = solve(barn=barn)
    assert (result.verdict.level, result.fixes, result.warnings) == ("pass", {}, ())


def test_twelve_fast_units_on_a_two_inch_loop():
    result = solve(**EXAMPLE)
    # (−100 + √(100² + 8.8 · 8.9e-6 · 0.8 · 47.5⁵)) / 4.4
    assert result.outputs()["max_milk_flow_lpm"] == pytest.approx(13.32, abs=0.01)
    assert failed(result.assessment) == {"milkline"}
    tube, slope = result.fixes["milkline"]
    assert (tube.changes, tube.level) == ({"bore_mm": 60.2}, "pass")
    assert "Washing 2.5 in tube takes a pump rated" in tube.effect
    assert (slope.changes, slope.level) == ({"slope_pct": 2.6}, "caution")
    assert "0.5 to 2 %" in slope.warnings[0]


def test_a_dead_end_is_offered_a_loop_and_metric_tube_stays_metric():
    fixes = changes(solve(layout="dead_end", bore_mm=48).fixes["milkline"])
    assert {"layout": "looped"} in fixes
    assert {"bore_mm": 61} in fixes


def test_a_dead_end_may_depend_on_the_air_let_in():
    result = solve(barn="parlour", layout="dead_end", units=3, attach_interval_s=0)
    (turn,) = result.assessment.checks["milkline"].turns
    # 8.9e-6 · 47.5⁵ / 12.6 − 2.2 · 12.6
    assert (turn.key, turn.value * 60_000) == ("transient_air_lpm", pytest.approx(143))
    assert "transient_air_lpm" in result.asks


def test_an_odd_unit_goes_on_the_busier_side_and_air_is_shared_only_on_request():
    assert solve(units=7, attach_interval_s=0).outputs()["flow_per_slope_lpm"] == 16.8
    airs = [
        Farm.from_keys({"share_transient_air": share, "layout": layout}).air_range[0] * 60_000
        for share, layout in ((False, "looped"), (True, "looped"), (True, "dead_end"))
    ]
    assert airs == pytest.approx([100, 50, 100])


def test_a_pump_that_nobody_entered_fails_no_line():
    assert solve(barn="parlour", bore_mm=97.3).verdict.level == "pass"


def test_a_tube_that_the_pump_could_not_wash_comes_with_a_pump():
    tube = next(
        f for f in solve(**EXAMPLE, pump_air_lpm=600).fixes["milkline"] if "bore_mm" in f.changes
    )
    assert tube.changes == {"bore_mm": 60.2, "pump_rated_lpm": 1400, "pump_air_lpm": None}


def test_fixes_come_in_order_of_effort():
    farm = {"barn": "parlour", "units": 48, "bore_mm": 72.9, "slope_pct": 1.25}
    assert changes(solve(**farm, attach_interval_s=8).fixes["milkline"]) == [
        {"attach_interval_s": 11},
        {"slope_pct": 1.6},
        {"bore_mm": 97.3},
    ]


def test_a_slope_is_stated_as_fall_and_lifts_the_line():
    farm = {"barn": "swing_over", "units": 20, "bore_mm": 60.2, "attach_interval_s": 10}
    fixes = solve(**farm, line_length_m=40).fixes["milkline"]
    (fix,) = (fix for fix in fixes if "slope_pct" in fix.changes)
    assert fix.changes == {"slope_pct": 1.2, "line_height_m": 1.24}
    assert "fall of 240 mm over each side's 20 m" in fix.effect
    assert "the teat gets" in fix.effect


def test_a_slope_that_would_lift_the_line_too_high_is_not_advised():
    assert changes(solve(**EXAMPLE, line_length_m=60).fixes["milkline"]) == [{"bore_mm": 60.2}]


def test_a_low_line_at_high_line_vacuum_is_told_to_lower_it():
    (fix,) = solve(line_height_m=-0.5, hose_length_m=1).fixes["claw"]
    assert fix.changes == {"line_vacuum_kpa": 43.5}


def test_a_sag_that_starves_the_teat_is_taken_out():
    result = solve(barn="parlour", hose_length_m=2.2, hose_sag_m=0.8, line_vacuum_kpa=36.5)
    assert {"hose_sag_m": 0} in changes(result.fixes["claw"])


def test_several_failures_get_one_plan():
    farm = EXAMPLE | {"line_vacuum_kpa": 53, "vent_air_lpm": 2, "pump_rated_lpm": 700}
    result = solve(**farm)
    assert len(result.assessment.faults) > 2
    efforts = [step.effort for step in result.plan.steps]
    assert (efforts[0], efforts[-1], efforts) == (Effort.SETTING, Effort.NEW_PLANT, sorted(efforts))
    assert not solve(**farm | result.plan.changes).assessment.failures


def test_a_pump_that_fails_twice_is_one_fault():
    result = solve(barn="parlour", units=40, bore_mm=97.3, pump_rated_lpm=800)
    assert (failed(result.assessment), result.plan) == ({"reserve", "wash"}, None)
    assert "Fit a pump rated 3750 L/min or more" in result.verdict.detail


def test_a_trifling_side_effect_does_not_force_a_pair():
    low_line = {"line_height_m": -0.5, "hose_length_m": 1, "line_vacuum_kpa": 52}
    assert changes(solve(**low_line, vent_air_lpm=15).fixes["vent"]) == [{"vent_air_lpm": 12}]


def test_the_flow_with_every_cow_at_peak_stands_beside_the_staggered_one():
    assert (
        "every cow at her peak at once the load would be 33 L/min"
        in solve(**EXAMPLE, bore_mm=60.2).notes[0]
    )


def test_where_no_change_is_sure_the_nearest_is_a_caution():
    (fix,) = solve(barn="rotary", units=200, peak_flow_lpm=7.5, bore_mm=72.9).fixes["milkline"]
    assert (fix.changes, fix.level) == ({"slope_pct": 3, "bore_mm": 97.3}, "caution")
    assert "It copes if units go on at least" in fix.warnings[0]


def test_when_nothing_is_enough_it_says_so():
    result = solve(barn="rotary", units=200, attach_interval_s=0, peak_flow_lpm=12)
    assert result.fixes["milkline"] == ()


def test_an_extrapolated_pass_is_not_plain():
    result = solve(slope_pct=2.5)
    assert (result.verdict.level, result.assessment.checks["milkline"].level) == ("caution",) * 2


def test_a_hose_too_short_for_the_line_is_refused():
    with pytest.raises(InputError, match="cannot span"):
        solve(hose_length_m=1)


def check_fixes(farm):
    result = system.solve(farm)
    now = result.assessment
    for name, fixes in (result.fixes | result.safeguards).items():
        assert [fix.rank for fix in fixes] == sorted(fix.rank for fix in fixes)
        for fix in fixes:
            after = assess(farm.with_entries(fix.changes))
            assert failed(after) <= failed(now) - {name}
            for check in after.failures:
                was = now.checks[check.name].margin
                if was and check.name in ("milkline", "claw", "teat", "vent"):
                    assert check.margin.best >= was.best * (1 + TRIFLING + 1e-6)
            assert fix.level != "pass" or after.checks[name].level in ("pass", "info")
            assert fix.changes.get("bore_mm", math.inf) > farm.to_keys()["bore_mm"]
            assert fix.changes.get("slope_pct", 0.5) >= 0.5
            assert fix.changes.get("line_height_m", 2) <= 2
    if result.plan:
        after = assess(farm.with_entries(result.plan.changes))
        assert bool(after.failures) == (result.plan.level == "fail")


@settings(max_examples=100)
@given(farms())
def test_fixes_hold_over_the_range_can_be_built_and_break_nothing(farm):
    check_fixes(Farm.from_keys(farm))


@settings(max_examples=30)
@given(inputs_of(Farm, hose_length_m=4.5))
def test_the_same_for_any_values_on_the_sliders(farm):
    check_fixes(farm)


@given(farms())
def test_one_step_less_of_tube_or_slope_is_not_enough(keys):
    farm = Farm.from_keys(keys)
    for fix in system.solve(farm).fixes.get("milkline", ()):
        for lever in (levers.larger_tube(farm), levers.more_slope(farm)):
            if fix.level == "pass" and fix.changes in lever.moves[1:]:
                smaller = lever.moves[lever.moves.index(fix.changes) - 1]
                assert not assess(farm.with_entries(smaller)).checks["milkline"].margin.holds
