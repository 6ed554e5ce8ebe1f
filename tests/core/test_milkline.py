from dataclasses import replace

import fluids
import numpy as np
import pytest
from hypothesis import given

from milkflow_core import milkline
from milkflow_core.base.units import MILK_FLOW
from milkflow_core.milkline import MilklineInputs, curves
from tests.core.test_hose_equations import check_broadcasting
from tests.strategies import inputs_of

LPM = MILK_FLOW.si(1)


def solve(**keys):
    return milkline.solve(MilklineInputs.from_keys(keys))


@pytest.mark.parametrize(
    ("bore", "slope", "transient", "capacity", "tolerance", "fill"),
    [
        (73, 0.5, 100, 45.90, 0.005, 0.523),
        (73, 1, 100, 71.63, 0.005, 0.555),
        (73, 2, 100, 108.76, 0.005, 0.578),
        (48, 1, 200, 10.2, 0.05, 0.313),
        (98, 1, 100, 169.8, 0.05, 0.581),
    ],
)
def test_capacity_and_the_fill_there(bore, slope, transient, capacity, tolerance, fill):
    line = solve(bore_mm=bore, slope_pct=slope, transient_air_lpm=transient)
    assert line.max_milk_flow / LPM == pytest.approx(capacity, abs=tolerance)
    at_limit = milkline.solve(replace(line.inputs, milk_flow=line.max_milk_flow))
    assert at_limit.regime == "stratified"
    assert at_limit.fill == pytest.approx(fill, abs=5e-4)


@pytest.mark.parametrize(
    ("slope", "milk", "steady", "total"),
    [(0.5, 46, 101, 201), (1, 72, 158, 258), (2, 109, 239, 339)],
)
def test_printed_table_to_its_last_digit(slope, milk, steady, total):
    capacity = solve(bore_mm=73, slope_pct=slope).max_milk_flow / LPM
    air = solve(bore_mm=73, slope_pct=slope, milk_flow_lpm=capacity).total_air / LPM
    assert (capacity, air - 100, air) == pytest.approx((milk, steady, total), abs=0.5)


@pytest.mark.parametrize(("ratio", "fill"), [(2.2, 0.3754), (0, 0.3822)])
def test_fill_with_and_without_air(ratio, fill):
    result = solve(bore_mm=73, milk_flow_lpm=40, steady_air_ratio=ratio)
    assert result.fill == pytest.approx(fill, abs=5e-5)


@pytest.mark.parametrize(("equation", "air"), [(7, 227), (8, 228), (9, 258)])
def test_the_three_transition_equations(equation, air):
    line = MilklineInputs.from_keys({"bore_mm": 73})
    assert curves.transition_curve(line, 71.63 * LPM, equation) / LPM == pytest.approx(air, abs=0.5)


def test_equation_6_at_half_fill_equals_manning_n_0_0152():
    flow = np.interp(0.5, *reversed(curves.manning_curve(0.073, 0.01, 0.0152)))
    assert milkline.equations.fill_fraction(0.073, 0.01, flow, 0) == pytest.approx(0.5, abs=2e-3)


def test_manning_and_depth_agree_with_fluids():
    result = solve(bore_mm=73, milk_flow_lpm=40)
    area = fluids.geometry.A_partial_circle(0.073, result.depth)
    assert area / (np.pi / 4 * 0.073**2) == pytest.approx(result.fill, rel=1e-9)
    half_full = fluids.V_Manning(0.073 / 4, 0.01, 0.011) * np.pi / 8 * 0.073**2
    flows, fills = curves.manning_curve(0.073, 0.01, 0.011)
    assert np.interp(0.5, fills, flows) == pytest.approx(half_full, rel=1e-3)


def test_fill_past_the_transition_is_capped_and_marked_invalid():
    result = solve(bore_mm=48, milk_flow_lpm=2000)
    assert result.fill == pytest.approx(0.78, abs=0.005)
    assert (result.regime, result.fill_valid, result.depth) == ("slug", False, None)
    assert "does not apply" in result.warnings[0]


@pytest.mark.parametrize("slope", [0, -1])
def test_a_level_or_rising_line_has_no_capacity(slope):
    result = solve(slope_pct=slope)
    assert (result.max_milk_flow, result.regime, result.fill) == (0, "slug", None)
    assert result.verdict.level == "fail"


def test_zero_flow_is_an_empty_line():
    result = solve(milk_flow_lpm=0)
    assert (result.fill, result.regime, result.warnings) == (0, "stratified", ())


def test_two_inch_tube_and_a_low_fill_are_a_plain_pass():
    result = solve(bore_mm=47.5, milk_flow_lpm=2)
    assert result.fill < 0.2
    assert (result.verdict.level, len(result.notes)) == ("pass", 1)


def test_an_extrapolated_pass_is_a_caution_that_names_the_range():
    result = solve(slope_pct=2.5)
    assert result.verdict.level == "caution"
    assert "0.5 to 2 %" in result.warnings[0]


@given(inputs_of(MilklineInputs))
def test_trends(line):
    base = milkline.solve(line)
    for change in ({"bore": line.bore * 1.1}, {"slope": line.slope + 0.001}):
        better = milkline.solve(replace(line, **change))
        assert better.max_milk_flow >= base.max_milk_flow
        assert base.fill is None or better.fill <= base.fill + 1e-9
    more_air = milkline.solve(replace(line, transient_air=line.transient_air + LPM))
    assert more_air.max_milk_flow <= base.max_milk_flow + 1e-15
    more_milk = milkline.solve(replace(line, milk_flow=line.milk_flow + LPM))
    assert more_milk.fill is None or more_milk.fill >= base.fill


@pytest.mark.parametrize(
    ("name", "pairs"),
    {
        "design_air_ratio": [(2.4, 3.5)],
        "total_air": [(1e-3, 0), (1e-3, 2e-3), (2.2, 6)],
        "transition_air": [(0.073, 0.048), (0.01, -0.01), (1e-3, 2e-3)],
        "max_milk_flow": [(0.073, 0.048), (0.01, -0.01), (1e-3, 0), (2.2, 6)],
        "least_slope": [(0.073, 0.048), (1e-3, 0), (1e-3, 0), (2.2, 6)],
        "most_transient_air": [(0.073, 0.048), (0.01, 0.02), (1e-3, 2e-3), (2.2, 6)],
        "fill_fraction": [(0.073, 0.048), (0.01, 0.02), (1e-3, 0), (2e-3, 0)],
        "flow_at_fill": [(0.073, 0.048), (0.01, 0.02), (0.3, 0.5), (2.2, 1.5)],
        "manning_flow": [(0.073, 0.048), (0.01, 0.02), (0.3, 1), (0.011, 0.016)],
        "superficial_air_speed": [(0.073, 0.048), (1e-3, 0), (50e3, 40e3)],
        "transition_air_speed": [(0.073, 0.048), (0.01, 0.02), (0.3, 0.1)],
        "transition_air_speed_fitted": [(0.073, 0.048), (0.01, 0.02), (0.3, 0.1)],
    }.items(),
)
def test_the_equations_broadcast(name, pairs):
    check_broadcasting(getattr(milkline.equations, name), pairs)
