import json
import math
import re
from dataclasses import replace

import fluids
import numpy as np
import pytest
from hypothesis import assume, given

from milkflow_core import calculate, full_pipe
from milkflow_core.evidence.full_pipe import evidence
from milkflow_core.full_pipe import FullPipeInputs, equations
from milkflow_core.full_pipe.curves import critical_curve
from tests.core.test_hose_equations import check_broadcasting
from tests.strategies import inputs_of

# Two values of every argument: any flow fills the steep pipe, and the thick liquid is laminar.
ANGLE, UNWETTED, BORE, FROUDE = (-0.9, 1), (0.5, 0.2), (0.05, 0.1), (0.725, 2)
LIQUID = [(1000, 1200), (0.001, 5), (1, 0.75)]
ARGUMENTS = {
    "surface_drop": [UNWETTED],
    "area_ratio": [UNWETTED],
    "critical_froude": [ANGLE, UNWETTED, (0, 0.03)],
    "friction_factor": [(100, 10_000)],
    "flow_at": [FROUDE, BORE],
    "bore_at": [FROUDE, (1e-3, 0)],
    "reynolds_at": [FROUDE, BORE, *LIQUID],
    "critical_with_friction": [ANGLE, UNWETTED, BORE, *LIQUID],
    "design_froude": [ANGLE],
    "safe_froude": [ANGLE, UNWETTED],
}


def solve(**keys):
    return full_pipe.solve(FullPipeInputs.from_keys(keys))


@pytest.mark.parametrize(
    ("angle", "unwetted", "froude"),
    [
        (0, 0.5, 0.7284),
        (20, 0.5, 0.5177),
        (-20, 0.5, 0.8539),
        (-51.8, 0.5, 0.9263),
        (-60, 0.5, 0.9215),
        (-90, 0.5, 0.8211),
        (0, 0.2, 1.0955),
        (0, 1.5, 0.2104),
    ],
)
def test_frictionless_check_values(angle, unwetted, froude):
    outputs = solve(angle_deg=angle, unwetted_diameters=unwetted).outputs()
    assert outputs["critical_froude_frictionless"] == pytest.approx(froude, abs=5e-5)
    assert equations.critical_froude(math.radians(angle), unwetted) == pytest.approx(
        froude, abs=5e-5
    )


def test_a_level_50_mm_pipe_needs_59_8_litres_a_minute():
    flow = equations.flow_at(equations.design_froude(0), 0.05)
    assert flow * 60_000 == pytest.approx(59.8, abs=0.05)
    assert equations.bore_at(0.725, flow) == pytest.approx(0.05, rel=1e-12)


def test_every_equation_has_arguments_to_broadcast():
    assert {name for name in equations.__all__ if name.islower()} == ARGUMENTS.keys()


@pytest.mark.parametrize("name", ARGUMENTS)
def test_lists_broadcast_in_every_argument(name):
    check_broadcasting(getattr(equations, name), ARGUMENTS[name])


@pytest.mark.parametrize(("unwetted", "ratio"), [(0.5, 1.5758), (1.5, 6.0085), (math.log(2), 2)])
def test_area_ratio_and_its_geometry_by_fluids(unwetted, ratio):
    wetted = fluids.geometry.A_partial_circle(1, math.exp(-unwetted))
    assert equations.area_ratio(unwetted) == pytest.approx(ratio, abs=5e-5)
    assert equations.area_ratio(unwetted) == pytest.approx(math.pi / 4 / wetted, rel=1e-9)


@pytest.mark.parametrize("angle", [-90, -60, -20, 0, 20])
def test_printed_equation_8(angle):
    theta = math.radians(angle)
    printed = math.sqrt((0.787 * math.cos(theta) - math.sin(theta)) / (1.49 + 0.5 * 0.03))
    assert equations.critical_froude(theta, 0.5, 0.03) == pytest.approx(printed, rel=3e-3)


def test_evidence_matches_all_but_the_worst_angle():
    *matched, worst = evidence().arithmetic
    assert all(abs(row.error) < 0.006 for row in matched)
    assert worst.ours == pytest.approx(51.8, abs=0.05) and "do not match" in worst.remark


@pytest.mark.parametrize(("angle", "flow"), [(0, 59.8), (20, 59.8), (60, 59.8), (-52, 75.9)])
@pytest.mark.parametrize("unwetted", [0.2, 0.5])
def test_design_flow_is_always_the_papers(angle, unwetted, flow):
    outputs = solve(angle_deg=angle, unwetted_diameters=unwetted).outputs()
    assert outputs["design_flow_lpm"] == pytest.approx(flow, abs=0.05)


@pytest.mark.parametrize("keys", [{"angle_deg": -52}, {"unwetted_diameters": 0.2}])
def test_the_design_flow_is_no_pass_where_equation_3_asks_for_more(keys):
    result = solve(flow_lpm=solve(**keys).outputs()["design_flow_lpm"], **keys)
    assert (result.state, result.safe) == ("part_full", result.frictionless)
    assert "more than the paper's design flow" in result.warnings[-1]


@pytest.mark.parametrize(
    ("keys", "state", "level"),
    [
        ({"flow_lpm": 59.82}, "full", "pass"),
        ({"flow_lpm": 59.7}, "part_full", "fail"),
        ({"flow_lpm": 50, "angle_deg": 20}, "marginal", "caution"),
        ({"flow_lpm": 80, "bore_mm": 40}, "full", "pass"),
        ({"flow_lpm": 80, "bore_mm": 24}, "full", "caution"),
        ({"flow_lpm": 800, "bore_mm": 101}, "full", "caution"),
        ({"flow_lpm": 80, "bore_mm": 40, "flow_index": 0.5}, "full", "caution"),
        ({"flow_lpm": 176, "duty": "cleaning"}, "full", "fail"),
        ({"flow_lpm": 177, "duty": "cleaning"}, "full", "pass"),
        ({"flow_lpm": 1, "angle_deg": 90, "duty": "cleaning"}, "full", "fail"),
        ({"flow_lpm": 72_000, "bore_mm": 1000, "duty": "cleaning"}, "part_full", "fail"),
        ({"flow_lpm": 80, "angle_deg": -10}, "full", "caution"),
        ({"flow_lpm": 0}, "part_full", "info"),
        ({"flow_lpm": 1, "angle_deg": 45}, "full", "caution"),
        ({"flow_lpm": 1, "angle_deg": 90}, "full", "pass"),
    ],
)
def test_verdicts(keys, state, level):
    result = solve(**keys)
    assert (result.state, result.verdict.level) == (state, level)


@pytest.mark.parametrize("bore", [15, 22.1, 35, 47.5, 50, 73])
def test_typing_the_flow_it_asks_for_fills_the_pipe(bore):
    asked = re.search(r"needs ([\d.]+) L/min", solve(bore_mm=bore, flow_lpm=1).verdict.detail)
    assert solve(bore_mm=bore, flow_lpm=float(asked[1])).state == "full"


def test_exactly_the_safe_flow_does_not_read_as_too_little():
    detail = solve(flow_lpm=solve().outputs()["safe_flow_lpm"]).verdict.detail
    assert "needs 59.9 L/min to be sure of running full; you have 59.9 L/min" in detail


def test_any_flow_fills_a_pipe_steeper_than_38_2_degrees():
    assert solve(angle_deg=38.15).critical > 0
    steep = solve(angle_deg=38.25)
    assert (steep.critical, steep.safe, steep.largest_bore) == (0, 0, None)


@pytest.mark.parametrize(
    ("consistency", "index"), [(0.001, 1), (0.005, 0.94), (0.01, 0.85), (0.1, 0.75), (50, 0.3)]
)
def test_the_root_satisfies_equations_3_9_and_10(consistency, index):
    result = solve(consistency_pa_sn=consistency, flow_index=index)
    speed = result.critical * math.sqrt(9.81 * 0.05)
    shape = 8 ** (index - 1) * ((3 * index + 1) / (4 * index)) ** index
    reynolds = 1000 * 0.05**index * speed ** (2 - index) / (consistency * shape)
    friction = 64 / reynolds if reynolds < 2000 else 0.312 * reynolds**-0.25
    assert (result.critical_reynolds, result.friction) == pytest.approx((reynolds, friction))
    assert result.critical == pytest.approx(equations.critical_froude(0, 0.5, friction), rel=1e-9)


def test_at_the_jump_in_friction_the_larger_root_is_kept():
    either_side = equations.critical_froude(0, 0.5, equations.friction_factor(np.r_[1999, 2000]))
    viscosity = 1000 * either_side.mean() * math.sqrt(9.81 * 0.05) * 0.05 / 2000
    assert solve(consistency_pa_sn=viscosity).critical == pytest.approx(either_side[0], rel=1e-4)


def test_a_sweep_equals_its_single_points():
    pipe = FullPipeInputs.from_keys({"consistency_pa_sn": 0.1, "flow_index": 0.75})
    angles = np.radians([-90, 0, 30, 60])
    single = [full_pipe.solve(replace(pipe, angle=angle)).critical for angle in angles]
    assert critical_curve(pipe, angle=angles) == pytest.approx(single)


def test_the_largest_tube_runs_full_and_the_next_does_not():
    assert solve(flow_lpm=97).largest_tube == "2.5 in tube"
    assert solve(flow_lpm=97, bore_mm=60.2).state == "full"
    assert solve(flow_lpm=97, bore_mm=61).state != "full"


@pytest.mark.parametrize("bore", [25, 47.5, 100])
def test_a_bore_near_the_tested_one_draws_a_note_and_no_warning(bore):
    result = solve(bore_mm=bore, flow_lpm=500)
    assert (result.warnings, "Only a 50 mm bore" in result.notes[0]) == ((), True)
    assert solve().notes == ()


def test_a_pipe_too_slow_to_clean_is_told_the_flow_and_the_tube_that_would_do():
    verdict = solve(bore_mm=72.9, flow_lpm=170, duty="cleaning").verdict
    assert verdict.headline == "The flow is too slow to clean the pipe."
    assert "needs 376 L/min" in verdict.detail and "use 2 in tube" in verdict.detail


@given(inputs_of(FullPipeInputs, duty="cleaning"))
def test_the_largest_bore_for_cleaning_is_the_last_that_passes(pipe):
    bore = full_pipe.solve(pipe).largest_bore
    assume(bore is not None and 0.005 <= bore < 0.99)
    assert "fast enough" in full_pipe.solve(replace(pipe, bore=bore)).verdict.headline
    wider = full_pipe.solve(replace(pipe, bore=bore + 1.001e-4))
    assert "fast enough" not in wider.verdict.headline


@given(inputs_of(FullPipeInputs, duty="product"))
def test_the_largest_bore_runs_full_and_a_tenth_of_a_millimetre_more_does_not(pipe):
    bore = full_pipe.solve(pipe).largest_bore
    assume(bore is not None and 0.005 <= bore < 0.99)
    assert full_pipe.solve(replace(pipe, bore=bore)).state == "full"
    assert full_pipe.solve(replace(pipe, bore=bore + 1.001e-4)).state != "full"


@given(inputs_of(FullPipeInputs))
def test_trends(pipe):
    base = full_pipe.solve(pipe)
    assert full_pipe.solve(replace(pipe, bore=1.1 * pipe.bore)).critical_flow >= base.critical_flow
    assert full_pipe.solve(replace(pipe, unwetted=1.1 * pipe.unwetted)).safe <= base.safe
    thicker = full_pipe.solve(replace(pipe, consistency=4 * pipe.consistency))
    # Friction drops as (9) turns laminar, so the trend holds on either side of that jump only.
    if base.critical and not thicker.critical_reynolds < 2010 < 1.01 * base.critical_reynolds:
        assert thicker.critical <= base.critical


@given(inputs_of(FullPipeInputs, extreme=True))
def test_any_input_gives_a_finite_answer_with_the_safe_value_on_top(pipe):
    result = full_pipe.solve(pipe)
    json.dumps(result.outputs(), allow_nan=False)
    assert 0 <= result.critical <= result.frictionless <= result.safe * 0.7285 / 0.725


@pytest.mark.parametrize(("bore", "tube"), [(97.3, "2.5 in tube"), (98, "63 mm tube")])
def test_the_advised_tube_keeps_to_the_series_of_the_present_one(bore, tube):
    answer = calculate("full_pipe", bore_mm=bore, flow_lpm=300, duty="cleaning")
    assert answer["verdict"]["detail"].endswith(f"or use {tube}.")
    assert answer["largest_tube"] == "63 mm tube"


@pytest.mark.parametrize(
    ("keys", "doubt"), [({"bore_mm": 22.1}, "This bore"), ({"angle_deg": -90}, "A downward pipe")]
)
def test_a_caution_names_what_is_untested(keys, doubt):
    verdict = calculate("full_pipe", flow_lpm=300, **keys)["verdict"]
    assert (verdict["level"], f"{doubt} is untested" in verdict["detail"]) == ("caution", True)
