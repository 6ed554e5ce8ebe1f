from dataclasses import replace

import pytest
from hypothesis import given, settings

from milkflow_core.base.validity import InputError
from milkflow_core.design import system
from milkflow_core.design.system.checks import BARNS, SystemInputs, assess
from milkflow_core.design.system.fixes import TRIFLING
from milkflow_core.design.system.levers import levers
from milkflow_core.reference.practice import usual_system_vacuum
from tests.strategies import inputs_of

EXAMPLE = {"units": 12, "slope_pct": 0.8, "peak_flow_lpm": 5.5}


def solve(**keys):
    return system.solve(SystemInputs.from_keys(keys))


def applied(inputs, fix):
    return SystemInputs.from_keys(inputs.to_keys() | fix.changes)


def failed(assessment):
    return {check.name for check in assessment.failures}


@pytest.mark.parametrize("barn", BARNS, ids=lambda barn: barn.name)
def test_every_preset_starts_as_a_plain_pass(barn):
    result = solve(**barn.values)
    assert (result.verdict.level, result.fixes, result.warnings) == ("pass", {}, ())


def test_twelve_fast_units_on_a_two_inch_loop():
    result = solve(**EXAMPLE)
    # (−100 + √(100² + 8.8 · 8.9e-6 · 0.8 · 47.5⁵)) / 4.4
    assert result.outputs()["max_milk_flow_lpm"] == pytest.approx(13.32, abs=0.01)
    assert failed(result.assessment) == {"milkline"}
    tube, slope = result.fixes["milkline"]
    assert (tube.changes, tube.level) == ({"bore_mm": 60.2}, "pass")
    assert (slope.changes, slope.level) == ({"slope_pct": 2.6}, "caution")
    assert "0.5 to 2 %" in slope.warnings[0]


def test_a_dead_end_is_offered_a_loop_and_metric_tube_stays_metric():
    fixes = solve(layout="dead_end", bore_mm=48).fixes["milkline"]
    assert {"layout": "looped"} in [fix.changes for fix in fixes]
    assert {"bore_mm": 61} in [fix.changes for fix in fixes]


def test_an_odd_unit_goes_on_the_busier_side_and_air_is_shared_only_on_request():
    line = solve(units=7, attach_interval_s=0).assessment.line.inputs.to_keys()
    assert (line["milk_flow_lpm"], line["transient_air_lpm"]) == pytest.approx((16.8, 100))
    shared = solve(share_transient_air=True).assessment.line.inputs.to_keys()
    alone = solve(share_transient_air=True, layout="dead_end").assessment.line.inputs.to_keys()
    assert (shared["transient_air_lpm"], alone["transient_air_lpm"]) == (50, 100)


def test_a_tube_that_the_pump_could_not_wash_comes_with_a_pump():
    result = solve(**EXAMPLE | {"units": 24, "attach_interval_s": 0, "pump_air_lpm": 800})
    assert all(len(fix.changes) == 2 for fix in result.fixes["milkline"])
    assert any("pump_air_lpm" in fix.changes for fix in result.fixes["milkline"])


def test_a_tested_pair_comes_before_an_extrapolated_single_change():
    fixes = solve(**EXAMPLE, attach_interval_s=10).fixes["milkline"]
    assert [(fix.changes, fix.level) for fix in fixes] == [
        ({"bore_mm": 60.2, "slope_pct": 0.9}, "pass"),
        ({"bore_mm": 72.9, "pump_air_lpm": 1050}, "pass"),
        ({"slope_pct": 2.7}, "caution"),
    ]


def test_vacuum_is_not_raised_past_the_usual_to_mend_the_claw():
    result = solve(hose_bore_mm=14, peak_flow_lpm=7.5, units=2, line_vacuum_kpa=46)
    assert failed(result.assessment) == {"claw"}
    assert result.fixes["claw"]
    assert not any("line_vacuum_kpa" in fix.changes for fix in result.fixes["claw"])


def test_a_vacuum_fix_says_what_the_teat_will_feel():
    fixes = solve(line_vacuum_kpa=41).fixes["claw"]
    (more,) = [fix for fix in fixes if "line_vacuum_kpa" in fix.changes]
    assert "teat" in more.effect


def test_a_low_line_at_high_line_vacuum_is_told_to_lower_it():
    (fix,) = solve(line_height_m=-0.5, hose_length_m=1).fixes["claw"]
    assert fix.changes == {"line_vacuum_kpa": 42}


def test_advice_for_two_failures_does_not_pull_both_ways():
    fixes = solve(**EXAMPLE, pump_air_lpm=300).fixes
    assert [fix.changes for fix in fixes["wash"]] == [{"pump_air_lpm": 450}]
    assert not any("bore_mm" in fix.changes and len(fix.changes) == 1 for fix in fixes["milkline"])


def test_a_trifling_side_effect_does_not_force_a_pair():
    low_line = {"line_height_m": -0.5, "hose_length_m": 1, "line_vacuum_kpa": 52}
    fixes = solve(**low_line, vent_air_lpm=15).fixes
    assert [fix.changes for fix in fixes["vent"]] == [{"vent_air_lpm": 12}]
    assert not fixes["teat"][0].effect  # Its one warning already says it.


def test_a_pass_that_rests_on_staggered_attachment_says_so():
    assert "only because units go on 30 s apart" in solve(**EXAMPLE, bore_mm=60.2).notes[0]
    assert "30 s apart" in solve(**EXAMPLE).fixes["milkline"][0].effect
    assert len(solve().notes) == 1


def test_when_nothing_is_enough_it_says_so():
    result = solve(units=200, attach_interval_s=0, peak_flow_lpm=5.5)
    assert result.fixes == {"milkline": ()}
    assert system.NO_FIX in result.verdict.detail


def test_an_extrapolated_pass_is_not_plain():
    result = solve(slope_pct=2.5)
    assert (result.verdict.level, result.assessment.checks["milkline"].level) == ("caution",) * 2


def test_a_hose_too_short_for_the_line_is_refused():
    with pytest.raises(InputError, match="cannot span"):
        solve(hose_length_m=1)


@settings(max_examples=120)
@given(inputs_of(SystemInputs))
def test_fixes_mend_their_check_and_break_no_other(inputs):
    result = system.solve(inputs)
    before = failed(result.assessment)
    for name, fixes in result.fixes.items():
        for fix in fixes:
            changed = applied(inputs, fix)
            after = assess(changed)
            assert failed(after) <= before - {name}
            for check in after.failures:
                was = result.assessment.checks[check.name].margin
                assert was is None or check.margin >= was * (1 + TRIFLING + 1e-6)
            assert (fix.level == "pass") <= (after.checks[name].level == "pass")
            if changed.line_vacuum > inputs.line_vacuum + 1e-6:
                assert changed.line_vacuum <= usual_system_vacuum(changed.line_height)[2]


@given(inputs_of(SystemInputs))
def test_one_step_less_than_a_single_fix_is_not_enough(inputs):
    result = system.solve(inputs)
    before, specs = failed(result.assessment), SystemInputs.specs()
    for name, fixes in result.fixes.items():
        for fix in fixes:
            for lever in levers(inputs).values():
                spec = specs[lever.field]
                steps = [{spec.key: spec.to_keyed(value)} for value in lever.values]
                if fix.changes in steps[1:]:
                    smaller = lever.values[steps.index(fix.changes) - 1]
                    after = assess(replace(inputs, **{lever.field: smaller}))
                    worse = any(
                        (check.margin or -1e9)
                        < (result.assessment.checks[check.name].margin or -1e9)
                        for check in after.failures
                    )
                    assert worse or not failed(after) <= before - {name}
