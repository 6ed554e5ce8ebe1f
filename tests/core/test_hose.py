import math
from dataclasses import replace

import fluids
import numpy as np
import pytest
from hypothesis import assume, given
from scipy.integrate import solve_ivp

from milkflow_core import hose
from milkflow_core.base.units import MILK_FLOW
from milkflow_core.base.validity import InputError
from milkflow_core.evidence.hose import column_pairs, printed_tables
from milkflow_core.hose import HoseInputs, equations
from milkflow_core.hose.curves import flow_curve, vacuum_profile
from milkflow_core.hose.march import Hoses, Stream, solve_hoses
from milkflow_core.physics.atmosphere import pressure_share
from milkflow_core.physics.constants import ATMOSPHERE
from milkflow_core.physics.friction import blasius, churchill
from tests.strategies import inputs_of

MID_LINE = {"bore_mm": 16, "lift_m": 1.2, "vent_air_lpm": 10, "line_vacuum_kpa": 50}
LOW_LINE = {"lift_m": 0, "rise_length_m": 0, "descent_length_m": 1, "descent_drop_m": 0.5}


def solve(**keys):
    return hose.solve(HoseInputs.from_keys(keys))


@pytest.mark.parametrize(
    ("keys", "claw", "gravity", "friction", "drift_flux"),
    [
        ({"milk_flow_lpm": 0.5}, 41.42, 5.23, 1.35, 40.60),
        ({"milk_flow_lpm": 2.5}, 38.44, 8.15, 1.41, 37.89),
        ({"milk_flow_lpm": 5.0}, 34.32, 10.66, 3.02, 33.99),
        (MID_LINE, 40.80, 4.47, 4.74, 40.71),
    ],
)
def test_design_check_values_to_a_hundredth_of_a_kpa(keys, claw, gravity, friction, drift_flux):
    found = solve(**keys).outputs()
    names = ("claw_vacuum", "gravity_loss", "friction_loss", "drift_flux_claw_vacuum")
    expected = (claw, gravity, friction, drift_flux)
    assert [found[f"{name}_kpa"] for name in names] == pytest.approx(expected, abs=0.01)


def test_a_0_8_mm_vent_passes_3_7_litres_a_minute():
    assert solve(milk_flow_lpm=0.5).outputs()["vent_air_lpm"] == pytest.approx(3.7, abs=0.05)


def test_claw_vacuum_is_best_with_5_to_6_litres_of_air():
    airs = np.arange(1, 15, 0.5)
    claws = [solve(**MID_LINE | {"vent_air_lpm": air}).claw_vacuum for air in airs]
    assert 5 <= airs[np.argmax(claws)] <= 6


@pytest.mark.parametrize(
    ("column", "lowest", "highest"),
    [
        ("air_flow_m3_s", 0.985, 1.015),
        ("froude", 0.985, 1.015),
        ("descent_froude_limit", 0.985, 1.015),
        ("rise_reynolds", 0.995, 1.005),
        ("rise_w_limit", 0.98, 1.02),
        ("descent_w_limit", 0.98, 1.02),
        ("rise_froude_a", 0.99, 1.01),
        ("rise_gravity_loss_pa", 0.955, 0.995),
        ("rise_loss_pa", 0.895, 0.975),
        ("design_loss_pa", 0.785, 1.085),
    ],
)
def test_ratio_to_the_printed_tables(column, lowest, highest):
    printed, ours = column_pairs()[column]
    assert lowest <= min(ours / printed) <= max(ours / printed) <= highest


@pytest.mark.parametrize(("column", "gap"), [("descent_void", 0.01), ("rise_void", 0.02)])
def test_printed_fractions(column, gap):
    printed, ours = column_pairs()[column]
    assert ours == pytest.approx(printed, abs=gap)


def test_air_share_matches_the_printed_flows():
    # The printed share at 1.5 L/min, 0.81, disagrees with its own row, which gives 0.82.
    table = printed_tables()
    air, milk = table["air_flow_m3_s"], table["milk_flow_lpm"] / 60_000
    assert column_pairs()["beta"][1] == pytest.approx(air / (air + milk), abs=0.003)


def test_the_printed_annular_number_is_not_reproduced():
    printed, ours = column_pairs()["w_star"]
    assert (printed[0], printed[-1]) == (0.23, 0.37)
    assert (ours[0], ours[-1]) == pytest.approx((0.14, 0.21), abs=0.01)


def test_as_published_mode_warns_and_solves_for_the_line():
    result = solve(mode="published", viscosity_mpa_s=1.789)
    assert result.total_loss == pytest.approx(column_pairs()["rise_loss_pa"][1][-1], rel=1e-3)
    assert result.line_vacuum == pytest.approx(30_200 + result.total_loss)
    assert result.verdict.level == "caution"


@pytest.mark.parametrize("reynolds", [1e-3, 50, 1500, 2500, 4000, 1e5])
def test_friction_factors_agree_with_fluids(reynolds):
    assert churchill(reynolds) == pytest.approx(fluids.Churchill_1977(reynolds, 0), rel=1e-9)
    assert blasius(reynolds) == pytest.approx(fluids.Blasius(reynolds), rel=1e-12)


def test_void_agrees_with_fluids():
    stream = Stream(Hoses.like(HoseInputs()), 2e-4)
    mixture = stream.mixture(60_000)
    mass_flow = 2e-4 + MILK_FLOW.si(5) * 1029
    given_to_fluids = (2e-4 / mass_flow, 1029, mixture.air_density, mass_flow, 0.014)
    # Guzhov's is the same school's form with fixed constants.
    guzhov = fluids.two_phase_voidage.Guzhov(*given_to_fluids)
    assert mixture.void == pytest.approx(guzhov, rel=0.03)
    nicklin = fluids.two_phase_voidage.Nicklin_Wilkes_Davidson(*given_to_fluids, g=9.81)
    drift = equations.drift_flux_void(mixture.beta, mixture.speed, 0.014)
    assert drift == pytest.approx(nicklin, rel=1e-9)


@pytest.mark.parametrize("flow", [1, 8])
def test_with_no_air_it_is_a_pipe_full_of_milk(flow):
    result = solve(vent_mm=0, milk_flow_lpm=flow)
    mass_flow = MILK_FLOW.si(flow) * 1029
    expected = fluids.one_phase_dP(mass_flow, 1029, 1.8e-3, 0.014, L=2.5)
    assert result.friction_loss == pytest.approx(expected, rel=0.02)
    assert result.gravity_loss == pytest.approx(1029 * 9.81 * 1.9)


def test_with_no_milk_it_is_a_pipe_full_of_air():
    result = solve(milk_flow_lpm=0, vent_air_lpm=10)
    density = (ATMOSPHERE - 48_000) / (287.05 * 308.15)
    expected = fluids.one_phase_dP(10 / 60_000 * 1.204, density, 1.88e-5, 0.014, L=2.5)
    assert result.friction_loss == pytest.approx(expected, rel=2e-3)
    assert result.claw_vacuum == pytest.approx(48_000, abs=50)
    assert result.verdict.level == "info"


@pytest.mark.parametrize("bore", [10, 14, 22])
def test_the_runge_kutta_step_matches_an_adaptive_march(bore):
    result = solve(bore_mm=bore, vent_air_lpm=10)
    stream = Stream(Hoses.like(result.inputs), result.vent_air * 1.204)

    def gradient(_, pressure):
        mixture = stream.mixture(pressure)
        return mixture.friction + mixture.density * 9.81 * 1.9 / 2.5

    march = solve_ivp(gradient, (0, 2.5), [ATMOSPHERE - 48_000], rtol=1e-10)
    assert result.claw_vacuum == pytest.approx(ATMOSPHERE - march.y[0, -1], abs=5)


def test_a_stratified_descent_loses_about_a_pascal():
    result = solve(descent_length_m=0.5, descent_drop_m=0.15, milk_flow_lpm=2.5)
    assert (result.descent.regime, result.rise.regime, result.warnings) == (
        "stratified",
        "plug",
        (),
    )
    assert 0.5 < result.descent_loss < 2


def test_a_choked_descent_is_flagged():
    result = solve(**LOW_LINE | {"descent_drop_m": 0.05}, milk_flow_lpm=8)
    assert result.descent.regime == "plug"
    assert "negative height" in result.warnings[0]


def test_fittings_count_on_a_low_line_too():
    assert solve(**LOW_LINE, fittings_loss=3).fittings_loss > 500


def test_annular_flow_is_flagged():
    result = solve(vent_air_lpm=60, milk_flow_lpm=0.5, rise_length_m=1, lift_m=0.5)
    assert result.rise.regime == "annular"
    assert any("annular" in warning for warning in result.warnings)


def test_a_hose_that_cannot_carry_the_flow_says_so():
    found = solve(bore_mm=8, milk_flow_lpm=12)
    assert "cannot carry" in found.verdict.headline
    assert found.outputs()["claw_vacuum_kpa"] is found.outputs()["friction_loss_kpa"] is None


def test_ordinary_hoses_get_one_standing_line_and_narrow_ones_a_warning():
    ordinary = solve(**MID_LINE | {"line_vacuum_kpa": 45})
    assert (ordinary.warnings, len(ordinary.notes)) == ((), 1)
    assert "overstated" in solve(bore_mm=12.5).warnings[1]


def test_a_rise_shorter_than_its_lift_is_refused():
    with pytest.raises(InputError, match=r"1 m long.*1\.9 m"):
        solve(rise_length_m=1)


def test_sweeps_match_single_points():
    result = solve(fittings_loss=2, descent_length_m=0.5, descent_drop_m=0.2)
    curve = flow_curve(result, 5)
    singles = [hose.solve(replace(result.inputs, milk_flow=q)).claw_vacuum for q in curve.milk_flow]
    assert curve.claw_vacuum == pytest.approx(singles, abs=0.2)
    distance, vacuum = vacuum_profile(result)
    assert (distance[-1], vacuum[0], vacuum[-1]) == pytest.approx((3, result.claw_vacuum, 48_000))
    assert np.all(np.diff(vacuum) >= 0)


RISE_ONLY = {"mode": "design", "descent_length_m": 0, "descent_drop_m": 0, "rise_length_m": 2.6}


@given(inputs_of(HoseInputs, **RISE_ONLY))
def test_losses_add_up_and_the_vent_sees_the_claw(setup):
    result = hose.solve(setup)
    assume(result.claw_vacuum)
    assert result.claw_vacuum + result.total_loss == pytest.approx(setup.line_vacuum)
    drawn = Hoses.like(setup).vent_mass_flow(result.claw_vacuum)
    assert math.isclose(
        drawn, result.vent_air * 1.204 * pressure_share(setup.altitude), rel_tol=1e-4
    )


@given(inputs_of(HoseInputs, **RISE_ONLY, altitude_m=0))
def test_lift_length_and_fittings_cost_vacuum(setup):
    def claw(**change):
        return max(float(solve_hoses(Hoses.like(setup, **change)).claw_vacuum), 0)

    base = claw()
    assert claw(lift=setup.lift + 0.1) <= base + 0.1
    assert claw(rise_length=3.0) <= base + 0.1
    assert claw(fittings=setup.fittings + 1) <= base + 0.1
    assert claw(line_vacuum=setup.line_vacuum + 1000) >= base
