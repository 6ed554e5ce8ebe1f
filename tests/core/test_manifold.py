import json
import os
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given

from milkflow_core import manifold
from milkflow_core.base.validity import InputError
from milkflow_core.evidence import manifold as evidence
from milkflow_core.manifold import ManifoldInputs, march, solver
from milkflow_core.manifold.balance import first_balance
from tests.strategies import inputs_of, within_the_work_limit

WATER = {"density_kg_m3": 1000, "consistency_pa_sn": 0.001, "flow_index": 1}
YOGURT = {
    "density_kg_m3": 1050,
    "consistency_pa_sn": 2.06,
    "flow_index": 0.62,
    "yield_stress_pa": 8,
}
SPRINKLER = WATER | {"bore_mm": 50, "orifice_mm": 10, "orifices": 20, "mass_flow_kg_s": 2}
BY_FLOW = {"inlet_pressure_kpa": None, "sizing": "equal", "fits": "recommended"}
PLAIN = {"nozzle_length_m": 0, "fall_pct": 0, "feed": "end"}


def solve(**keys):
    return manifold.solve(ManifoldInputs.from_keys(keys))


@pytest.mark.parametrize(
    ("fits", "flows", "pressures"),
    [
        ("recommended", (0.026659, 0.009524), (19381, 4648)),
        ("published", (0.030986, 0.007105), (22390, 2902)),
    ],
)
def test_the_opening_example(fits, flows, pressures):
    best = solve(fits=fits).best
    assert best.flows[[0, -1]] == pytest.approx(flows, abs=5e-7)
    assert best.pressures[[0, -1]] == pytest.approx(pressures, abs=0.5)


def test_recovery_alone_approaches_the_continuous_limit():
    keys = WATER | {"bore_mm": 100, "orifices": 200, "orifice_b": 0, "mass_flow_kg_s": 200}
    case = ManifoldInputs.from_keys(keys | {"orifice_mm": 100 * (0.8 / 200) ** 0.5}).case()
    flows = solver.solve_cases([replace(case, spacing=0)])[0].flows
    assert flows[-1] / flows[0] == pytest.approx(1.1564, abs=5e-5)
    assert flows[-1] / flows[0] == pytest.approx(1 / np.cos(0.8 / 2.3**0.5), abs=1e-3)


@pytest.mark.parametrize(
    ("spacing", "ratio", "pressure"), [(0.05, 1.123, 1609), (0.5, 0.942, 2064)]
)
def test_water(spacing, ratio, pressure):
    outputs = solve(**SPRINKLER, spacing_m=spacing).outputs()
    assert outputs["last_to_first_ratio"] == pytest.approx(ratio, abs=5e-4)
    assert outputs["inlet_pressure_kpa"] * 1e3 == pytest.approx(pressure, abs=0.5)
    assert outputs["regime"] == "turbulent"


def test_the_published_fits_are_far_wrong_for_water_and_say_so():
    result = solve(**SPRINKLER, spacing_m=0.05, fits="published")
    assert result.outputs()["last_to_first_ratio"] == pytest.approx(0.025, abs=5e-4)
    assert any("far wrong" in warning for warning in result.warnings)
    assert any("above 1" in warning for warning in result.warnings)
    assert result.cautious is None


@pytest.mark.parametrize(("spacing", "count"), [(0.5, 20), (2.0, 30)])
def test_water_without_recovery_agrees_with_epanet(spacing, count, tmp_path, monkeypatch):
    with np.printoptions():  # Importing wntr changes how arrays print, which doctests rely on.
        if not os.environ.get("CI"):
            pytest.importorskip("wntr", reason="wntr has no wheel for this platform")
        import wntr  # slow to import, and only this test needs it

    monkeypatch.chdir(tmp_path)
    keys = SPRINKLER | {"spacing_m": spacing, "orifices": count, "mass_flow_kg_s": 4}
    ours = solve(**keys, pressure_recovery=False).best
    network = wntr.network.WaterNetworkModel()
    network.options.hydraulic = wntr.network.options.HydraulicOptions(
        headloss="D-W", inpfile_units="LPS", accuracy=1e-6
    )
    network.add_reservoir("0", base_head=ours.inlet_pressure / (1000 * 9.81))
    for number in range(1, count + 1):
        network.add_junction(str(number))
        emitter = np.pi / 4 * 0.01**2 * (2 * 9.81 / 2.3) ** 0.5
        network.get_node(str(number)).emitter_coefficient = emitter
        length = 1e-3 if number == 1 else spacing
        network.add_pipe(f"p{number}", str(number - 1), str(number), length, 0.05, roughness=1e-9)
    demands = wntr.sim.EpanetSimulator(network).run_sim("manifold").node["demand"].iloc[0]
    theirs = 1000 * demands[[str(number) for number in range(1, count + 1)]].to_numpy()
    assert ours.uniformity < 0.9
    assert ours.flows == pytest.approx(theirs, rel=0.02)


def test_scores_on_the_measured_runs():
    scores = evidence.scores()
    assert [100 * s.mean_error for s in scores] == pytest.approx([20.1, 17.2, 21.4, 45.8], abs=0.05)
    medians = [100 * score.median_error for score in scores]
    assert medians == pytest.approx([19.3, 16.1, 18.8, 40.6], abs=0.05)
    pairs = evidence.parity("published")
    assert pairs.measured.shape == pairs.predicted.shape == pairs.starch_pct.shape == (370,)
    assert pairs.predicted.sum() == pytest.approx(pairs.measured.sum(), rel=1e-9)


def test_evidence_repeats_the_thesis_arithmetic_to_half_a_percent():
    found = evidence.evidence()
    assert [row.error for row in found.arithmetic] == pytest.approx([0] * 6, abs=5e-3)
    assert [row.published for row in found.measured] == [0.02282, 18586.9, 0.00781, 3532.2]
    assert "31 of the 37" in found.measured_summary


def test_every_run_loads_over_any_design_and_is_inside_the_tested_range():
    other = YOGURT | {"inlet_pressure_kpa": 5, "sizing": "listed", "orifices": 3, "spacing_m": 1}
    presets = manifold.run_presets()
    assert len({preset.name for preset in presets}) == 37
    for preset, run in zip(presets, manifold.measured_runs(), strict=True):
        result = solve(**other | dict(preset.values))
        assert (result.run, result.warnings) == (run, ())


@pytest.mark.parametrize(
    "change",
    [{"bore_mm": 16}, {"orifices": 11}, {"yield_stress_pa": 1}, {"inlet_pressure_kpa": 19}],
)
def test_measurements_go_once_the_inputs_differ(change):
    assert solve().run is not None
    assert solve(**change).run is None


@pytest.mark.parametrize("liquid", [{}, WATER, YOGURT, {"fits": "published"}])
@pytest.mark.parametrize("count", [1, 10, 60, 500])
def test_newton_agrees_with_the_march_and_pressure_with_flow(liquid, count):
    best = solve(**liquid, orifices=count).best
    close = {"rel": 1e-6, "abs": 1e-8 * best.mass_flow}
    assert best.flows == pytest.approx(march.shoot(best.case).flows, **close)
    pushed = solve(**liquid, orifices=count, inlet_pressure_kpa=best.inlet_pressure / 1e3).best
    assert pushed.flows == pytest.approx(best.flows, **close)
    assert pushed.flows == pytest.approx(march.shoot(pushed.case).flows, **close)


@pytest.mark.parametrize("liquid", [{}, WATER, YOGURT])
@pytest.mark.parametrize("bore", [15.8, 100, 300])
def test_long_manifolds_need_few_steps_and_no_fallback(liquid, bore, monkeypatch):
    monkeypatch.setattr(march, "shoot", None)
    monkeypatch.setattr(solver, "_MOST_STEPS", 12)
    result = solve(**liquid, bore_mm=bore, orifice_mm=2, orifices=500, mass_flow_kg_s=5)
    assert result.best.mass_flow == pytest.approx(5, rel=1e-9)


def test_a_yield_stress_stops_the_flow_where_the_pressure_runs_out():
    result = solve(**YOGURT, orifices=50)
    best = result.best
    running = np.count_nonzero(best.flows)
    assert 0 < best.pressures[running - 1] <= 4 * 8 * 0.1 / 0.0158 < best.pressures[running - 2]
    assert best.dry_count >= 50 - running > 0
    assert solve(**YOGURT, orifices=500).best.flows[:50] == pytest.approx(best.flows, rel=1e-8)
    assert (result.verdict.level, result.outputs()["first_to_last_ratio"]) == ("fail", None)
    assert "dry" in result.verdict.headline


@pytest.mark.parametrize("bore", [25, 12])
def test_starved_first_orifices_are_out_of_range(bore):
    result = solve(**SPRINKLER | {"bore_mm": bore, "spacing_m": 0.002})
    assert result.best.pressures.min() < 0.01 * result.best.pressures[-1]
    assert result.best.mass_flow == pytest.approx(2, rel=1e-6)
    assert "starved" in result.verdict.headline
    assert (result.outputs()["in_range"], "Out of range" in result.warnings[0]) == (False, True)


def test_a_pressure_that_does_not_fix_the_flow_is_warned_of():
    keys = {"bore_mm": 13.7, "orifice_mm": 6.3, "orifices": 88, "spacing_m": 0.024}
    result = solve(**keys, consistency_pa_sn=0.4, flow_index=0.95, inlet_pressure_kpa=10.5)
    assert any("Set the flow instead" in warning for warning in result.warnings)


@pytest.mark.parametrize("drive", [{"mass_flow_kg_s": 0}, {"inlet_pressure_kpa": 0}])
def test_no_flow(drive):
    result = solve(**drive)
    assert result.verdict.level == "info"
    assert result.outputs()["orifice_flows_kg_s"] == [0] * 10
    assert result.outputs()["uniformity_pct"] is None


@pytest.mark.parametrize(
    ("keys", "level"),
    [
        ({}, "fail"),
        ({"bore_mm": 36}, "caution"),
        ({"bore_mm": 50}, "pass"),
        ({"bore_mm": 60}, "caution"),
    ],
)
def test_a_plain_pass_needs_both_estimates_and_the_tested_range(keys, level):
    assert solve(**keys).verdict.level == level


def test_the_cautious_estimate_does_not_stack_on_a_calibration():
    raised = solve(friction_multiplier=1.75)
    assert raised.cautious is None
    assert solve(friction_multiplier=1.3).cautious.flows == pytest.approx(raised.best.flows)


def test_a_list_of_sizes_replaces_the_size_and_the_count_only_while_chosen():
    listed = {"orifice_sizes": [[2], [3], [4]], "orifices": 40, "orifice_mm": 9}
    assert solve(**listed).best.flows.size == 40
    result = solve(**listed, sizing="listed")
    assert (np.diff(result.best.flows) > 0).tolist() == [True, True]
    untested, unequal = result.warnings
    assert "Orifice size is 2 mm" in untested and "Number of orifices is 3" in untested
    assert unequal == "The experiments had orifices of one size only."
    shown = {spec.key for spec in ManifoldInputs.relevant(result.inputs.to_keys())}
    assert not shown & {"orifices", "orifice_mm"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"orifice_mm": 16}, "at most the pipe's bore of 15.8 mm"),
        ({"sizing": "listed", "orifice_sizes": [[20]]}, "at most the pipe's bore"),
        ({"sizing": "listed", "orifice_sizes": []}, "a row for each orifice"),
        ({"orifices": 501}, "1 to 500"),
    ],
)
def test_impossible_input(keys, message):
    with pytest.raises(InputError, match=message):
        solve(**keys)


@given(inputs_of(ManifoldInputs, extreme=True))
@within_the_work_limit()
def test_anything_within_the_limits_gives_finite_figures_that_conserve_mass(inputs):
    result = manifold.solve(inputs)
    json.dumps(result.outputs(), allow_nan=False)
    best = result.best
    assert best.flows.min() >= 0
    if inputs.inlet_pressure is None:
        assert best.settled or "not stay full" in result.verdict.headline
        assert not best.settled or best.mass_flow == pytest.approx(inputs.mass_flow, rel=1e-6)
    elif best.flowing:
        assert best.inlet_pressure == pytest.approx(inputs.inlet_pressure, rel=1e-6)


@given(inputs_of(ManifoldInputs))
def test_the_working_balances(inputs):
    best = manifold.solve(inputs).best
    balance = first_balance(best)
    best = best.halves[-1] if best.halves else best
    assume(balance and balance.stretch and best.flows[1] > 1e-6 * best.flows[0])
    lost = balance.stretch.friction_loss + balance.stretch.junction_loss - balance.stretch.recovery
    supplied = best.pressures[0] + best.case.tilt_gain
    assert supplied == pytest.approx(best.pressures[1] + lost, rel=1e-6)


@given(inputs_of(ManifoldInputs, **BY_FLOW, **PLAIN, pressure_recovery=False))
def test_trends_with_friction_alone(inputs):
    base = manifold.solve(inputs).best
    assume(base.flowing and base.regime == "laminar")
    assert (np.diff(base.flows) <= 1e-9 * base.flows[0]).all()

    def changed(**change):
        return manifold.solve(replace(inputs, **change)).best

    assert changed(bore=inputs.bore * 1.2).uniformity >= base.uniformity - 1e-9
    assert changed(spacing=inputs.spacing * 1.2).uniformity <= base.uniformity + 1e-9
    assert changed(orifice=inputs.orifice * 0.8).uniformity >= base.uniformity - 1e-9
    assert changed(mass_flow=inputs.mass_flow * 0.8).inlet_pressure < base.inlet_pressure


@pytest.mark.parametrize(
    ("sizes", "warned"),
    [
        ((2, 2.00001), ["2 mm"]),
        ((2, 2.001), ["2 mm"]),
        ((2, 3), ["2 mm to 3 mm"]),
        ((4, 9), ["9 mm"]),
        ((7.94, 7.9401), ["7.9401 mm"]),
        ((4, 5), []),
    ],
)
def test_each_untested_size_is_warned_of_once(sizes, warned):
    warnings = solve(sizing="listed", orifice_sizes=[[size] for size in sizes]).warnings
    assert re.findall(r"Orifice size is (.*?) \(", " ".join(warnings)) == warned


def test_plain_water_draws_one_warning_that_keeps_every_fact():
    water = {"density_kg_m3": 1000, "consistency_pa_sn": 0.001, "flow_index": 1}
    (warning,) = solve(**water, orifice_mm=2, orifices=12).warnings
    assert warning.count("(tested: ") == 6
    assert "Orifice size is 0.0787 in (tested: 0.125 to 0.312 in)." in warning.us
    assert "The pipe's Reynolds number is 13362 (tested: up to 800)." in warning


@pytest.mark.parametrize(
    ("keys", "given"), [({}, True), (WATER | {"bore_mm": 50, "mass_flow_kg_s": 5}, False)]
)
def test_the_cautious_uniformity_is_given_only_where_it_differs(keys, given):
    result = solve(**keys)
    assert result.cautious is not None
    assert ("cautious" in result.verdict.detail) == given
