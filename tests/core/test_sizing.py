from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from milkflow_core.base.units import AIR_FLOW
from milkflow_core.design import sizing
from milkflow_core.design.farm import busiest_slope
from milkflow_core.design.sizing import SizingInputs
from milkflow_core.reference import herd
from tests.strategies import inputs_of


def solve(**keys):
    return sizing.solve(SizingInputs.from_keys(keys))


def slugs(farm, **change):
    return busiest_slope(replace(farm, **change)).regime == "slug"


@pytest.mark.parametrize(("interval", "flow"), [(0, 88.0), (10, 85.8), (20, 61.6), (30, 41.5)])
def test_summed_flow_of_sixteen_units(interval, flow):
    assert herd.peak_flows(5.5, interval, 16)[16] == pytest.approx(flow, abs=0.05)
    dense = herd.summed_flow(5.5, interval, 16, np.linspace(0, 800, 8001))
    assert dense.max() == pytest.approx(flow, abs=0.05)


@pytest.mark.parametrize("interval", [2, 10, 30, 45, 400])
def test_units_past_saturation_add_no_flow(interval):
    flows, enough = herd.peak_flows(1, interval, 200), herd.saturation(interval)
    assert flows[enough - 1] < flows[enough] == pytest.approx(flows[-1])


@given(inputs_of(SizingInputs))
def test_the_answer_passes_and_the_next_step_fails(farm):
    result = sizing.solve(farm)
    sized = result.sized
    if sized is None:
        assert (result.verdict.level, result.line.regime) == ("fail", "slug")
        assert result.verdict.detail
        return
    assert not slugs(sized)
    assert (result.verdict.level == "pass") == (not result.warnings)
    match farm.solve_for:
        case "tube":
            smaller = [bore / 1e3 for bore in farm.tubes.values() if bore < result.answer]
            assert all(slugs(sized, bore=bore) for bore in smaller)
        case "slope":
            assert slugs(sized, slope=sized.slope - 1e-4)
        case "units" if sized.units < herd.MOST_UNITS:
            assert slugs(sized, units=sized.units + 1)
        case "air" if result.answer < 3000:
            assert slugs(sized, transient_air=sized.transient_air + AIR_FLOW.si(1))


def test_staggered_attachment_is_said_plainly():
    verdict = solve(solve_for="units", bore_mm=72.9).verdict
    assert verdict.headline == "Any number of units, at this pace."
    assert "beyond 11 on a slope add no flow" in verdict.detail


def test_the_table_with_all_cows_at_peak():
    farm = SizingInputs.from_keys(
        {"attach_interval_s": 0, "peak_flow_lpm": 4.5, "tube_series": "metric"}
    )
    row = sizing.units_table(farm)["75 mm tube"]
    # The paper's 46, 72 and 109 L/min at 0.5, 1 and 2 %, over 4.5 L/min a unit.
    assert (row[0], row[2], row[5]) == (10, 15, 24)


@pytest.mark.parametrize("answer", ["tube", "units"])
def test_a_level_line_says_why_nothing_fits(answer):
    assert "Give it a slope" in solve(solve_for=answer, slope_pct=0).verdict.detail
