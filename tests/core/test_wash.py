import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.integrate import solve_ivp

from milkflow_core import slug
from milkflow_core.base.validity import InputError
from milkflow_core.design import wash
from milkflow_core.design.wash import WashInputs
from tests.strategies import inputs_of


def solve(**keys):
    return wash.solve(WashInputs.from_keys(keys))


def test_the_testers_air_figures():
    air = wash.wash_air(np.array([0.073, 0.048]), np.array([44e3, 46e3]))
    assert air * 60_000 == pytest.approx([1125, 469], abs=0.5)
    outputs = solve(bore_mm=73, line_vacuum_kpa=44).outputs()
    assert outputs["air_lpm"] == pytest.approx(1125, abs=0.5)


def test_length_and_water():
    outputs = solve(bore_mm=48, line_length_m=40, arrival_length_m=0.5).outputs()
    assert (outputs["start_length_m"], outputs["water_l"]) == pytest.approx((2.5, 4.524), abs=5e-4)


def test_a_slug_short_of_its_allowance_breaks_up():
    designed = wash.slug_of(WashInputs())
    short = replace(designed, slug_length=designed.slug_length - 1)
    assert slug.solve(short).motion.event == "breaks_up"


@pytest.mark.parametrize("length", [5, 30, 100, 150])
def test_travel_time_against_a_separate_integration(length):
    def rates(_, state):
        speed, distance = state
        drag = 0.3164 * (0.0475 / 1e-6) ** -0.25 * abs(speed) ** 1.75 / (2 * 0.0475)
        return 46 / (1 + 0.05 * (length - distance)) - drag if speed < 8 else 0, speed

    def arrives(_, state):
        return state[1] - length

    arrives.terminal = True
    arrival = solve_ivp(rates, (0, 60), [0, 0], events=arrives, rtol=1e-8, max_step=0.1).t[-1]
    assert solve(line_length_m=length).travel_time == pytest.approx(arrival, rel=3e-3)


def test_the_vacuum_needed_holds_the_target_speed_in_the_slug_model():
    result = solve(line_length_m=100)
    whole = replace(wash.slug_of(result.inputs), length_loss=0, head=result.vacuum_needed / 9810)
    assert slug.solve(whole).peak_speed == pytest.approx(8, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "level", "words"),
    [
        ({}, "pass", "whole and at speed"),
        ({"bore_mm": 72.9}, "caution", "whole and at speed"),
        ({"line_length_m": 3}, "caution", "slow to get up to speed"),
        ({"line_length_m": 100}, "fail", "Too little vacuum"),
        ({"line_length_m": 1, "arrival_length_m": 3}, "fail", "too short"),
        ({"arrival_length_m": 10}, "fail", "friction at that speed"),
    ],
)
def test_verdicts(keys, level, words):
    verdict = solve(**keys).verdict
    assert verdict.level == level
    assert words in f"{verdict.headline} {verdict.detail}"


def test_a_slug_no_longer_than_the_bore_cannot_arrive_whole():
    with pytest.raises(InputError, match="more than the bore"):
        solve(bore_mm=98, arrival_length_m=0.098)


def test_the_slowest_slug_within_the_limits_arrives():
    specs = WashInputs.by_key()
    least = {key: specs[key].limits[0] for key in ("bore_mm", "line_vacuum_kpa")}
    most = {
        key: specs[key].limits[1] for key in ("line_length_m", "length_loss", "arrival_length_m")
    }
    assert solve(**least, **most).unthrottled.event == "reaches_end"


@given(inputs_of(WashInputs, extreme=True))
def test_the_slug_arrives_at_its_length_in_the_forward_model(line):
    result = wash.solve(line)
    json.dumps(result.outputs(), allow_nan=False)
    forward = slug.solve(wash.slug_of(line))
    assert forward.motion.event == "reaches_end"
    assert forward.final_length == pytest.approx(line.arrival_length, rel=1e-6)
    assert result.travel_time >= max(forward.duration, line.line_length / line.target_speed) * 0.999


@settings(max_examples=30)
@given(inputs_of(WashInputs))
def test_trends(line):
    base = wash.solve(line)
    longer = wash.solve(replace(line, line_length=1.2 * line.line_length))
    assert longer.water > base.water and longer.travel_time > base.travel_time
    wider = wash.solve(replace(line, bore=1.2 * line.bore))
    assert wider.air > base.air and wider.vacuum_needed < base.vacuum_needed
    stronger = wash.solve(replace(line, line_vacuum=1.2 * line.line_vacuum))
    assert stronger.air < base.air and stronger.travel_time < base.travel_time
