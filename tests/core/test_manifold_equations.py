"""The pipe and orifice equations, against check values and the exact velocity profile."""

import inspect
import re

import numpy as np
import pytest
from scipy.integrate import quad

from milkflow_core.manifold import ManifoldInputs, equations, orifice, pipe, solve
from milkflow_core.manifold.runs import read_table
from milkflow_core.physics.geometry import circle_area


def case_of(**keys):
    return ManifoldInputs.from_keys(keys).case()


def test_pipe_flow_of_the_opening_example():
    case = case_of()
    speed = case.mass_flow / case.mass_per_speed
    reynolds = case.reynolds(case.bore, speed)
    friction, _ = pipe.friction_and_energy(case.pipe, speed)
    found = (speed, reynolds, friction, case.friction_scale * friction * speed**2)
    assert found == pytest.approx((0.82829, 38.998, 0.41028, 3637.8), rel=2e-5)
    assert orifice.published_junction_loss(reynolds) == pytest.approx(156.45, abs=5e-3)


def test_plug_factor():
    assert equations.plug_factor(0.3, 0.5) == pytest.approx(0.632135, abs=5e-7)


@pytest.mark.parametrize(
    ("n", "plug", "energy"),
    [(0.5, 0.3, 1.330448), (1, 0, 1), (0.68, 0, 1.089566), (1, 0.5, 1.313677)],
)
def test_kinetic_energy_factor(n, plug, energy):
    assert equations.laminar_energy_factor(plug, n) == pytest.approx(energy, abs=5e-7)


@pytest.mark.parametrize(
    ("n", "hedstrom", "reynolds", "plug"),
    [
        (1, 0, 2099.2, 0),
        (0.5, 0, 2381.4, 0),
        (1, 1e5, 6814.0, 0.54840),
        (0.5, 1e4, 3826.0, 0.34416),
    ],
)
def test_end_of_laminar_flow(n, hedstrom, reynolds, plug):
    found = equations.critical_reynolds(n, hedstrom), equations.critical_plug(n, hedstrom)
    assert found[0] == pytest.approx(reynolds, abs=0.05)
    assert found[1] == pytest.approx(plug, abs=5e-6)


@pytest.mark.parametrize(("n", "reynolds", "friction"), [(1, 1e5, 0.004421), (0.5, 1e4, 0.004170)])
def test_turbulent_friction(n, reynolds, friction):
    assert equations.turbulent_friction(reynolds, n) == pytest.approx(friction, abs=5e-7)
    assert pipe.turbulent_friction(reynolds, n) == pytest.approx(friction, abs=5e-7)


@pytest.mark.parametrize("n", [0.1, 0.6, 1.5])
@pytest.mark.parametrize("yielding", [0, 1e-4, 0.02])
def test_turbulent_friction_satisfies_its_equation(n, yielding):
    reynolds = np.geomspace(2e3, 1e12, 12)
    f = equations.turbulent_friction(reynolds, n, yielding)
    sheared = f - yielding > 1e-6 * f
    inside = (1 - yielding / f) * reynolds * ((1 + 3 * n) / (4 * n)) ** n * f ** (1 - n / 2)
    expected = 0.45 - 2.75 / n + 1.97 / n * np.log(inside[sheared])
    assert f[sheared] ** -0.5 == pytest.approx(expected, rel=1e-8)


def test_one_orifice_reading():
    speed = 0.0182 / 1021 / circle_area(0.00476)
    reynolds = equations.generalised_reynolds(1021, 0.00476, speed, 1.3, 0.77)
    assert reynolds == pytest.approx(19.560, abs=5e-4)
    as_printed = reynolds * (7 * (1 + 3 * 0.77) / 4) ** 0.77
    assert as_printed == pytest.approx(75.65, abs=5e-3)
    coefficients = (
        0.0182 / equations.orifice_flow(1021, 0.00476, 1962.3, 1),
        # The thesis's two other fits, which the app does not offer: (40) and its program's.
        0.494 * (1 - np.exp(-0.011 * as_printed)) + 0.086,
        0.59 * (1 - np.exp(-0.071 * reynolds)) + 0.027,
        equations.published_coefficient(reynolds),
        equations.recommended_coefficient(reynolds),
    )
    assert coefficients == pytest.approx((0.5109, 0.3650, 0.4699, 0.4191, 0.4038), abs=5e-5)


def test_lost_brackets_explain_the_printed_reynolds_numbers():
    matches = 0
    for row in read_table("orifice_discharge.csv"):
        keys = ("density_kg_m3", "orifice_d_m", "K_Pa_sn", "n", "pressure_Pa", "Re_printed")
        density, size, consistency, n, pressure, printed = (float(row[key]) for key in keys)
        # The coefficients are printed to more figures than the flows.
        speed = float(row["C_printed"]) * (2 * pressure / density) ** 0.5
        ours = equations.generalised_reynolds(density, size, speed, consistency, n)
        matches += abs(ours * (7 * (1 + 3 * n) / 4) ** n / printed - 1) < 0.02
    assert matches >= 59


@pytest.mark.parametrize("n", [0.1, 0.62, 1, 1.5])
@pytest.mark.parametrize("plug", [0.01, 0.5, 0.99])
def test_laminar_friction_and_energy_match_the_integrated_profile(n, plug):
    case = case_of(flow_index=n, yield_stress_pa=8, consistency_pa_sn=200, bore_mm=20)
    wall, power = 8 / plug, 1 + 1 / n

    def shape(r):
        return 1 - (max(r - plug, 0) / (1 - plug)) ** power

    mean, cubed = (
        quad(lambda r, k=k: 2 * r * shape(r) ** k, 0, 1, points=[plug])[0] for k in (1, 3)
    )
    speed = mean * 0.01 * (1 - plug) / power * ((wall - 8) / 200) ** (1 / n)
    laminar = case.pipe._replace(critical_reynolds=1e300)
    friction, energy = pipe.friction_and_energy(laminar, speed)
    assert friction * case.density * speed**2 / 2 == pytest.approx(wall, rel=1e-7)
    assert energy == pytest.approx(2 * mean**3 / cubed, rel=1e-7)


@pytest.mark.parametrize("yield_stress", [0, 2])
def test_floats_and_arrays_agree_with_no_jump_at_the_transition(yield_stress):
    law = case_of(consistency_pa_sn=0.01, yield_stress_pa=yield_stress).pipe
    speeds = np.geomspace(0.1, 10, 400)
    friction, energy = pipe.friction_and_energy(law, speeds)
    one_by_one = np.array([pipe.friction_and_energy(law, speed) for speed in speeds.tolist()])
    assert one_by_one == pytest.approx(np.column_stack([friction, energy]), rel=1e-9)
    assert energy[0] < 2 == energy[-1]
    assert np.abs(np.diff(np.log(friction))).max() < 0.03


@pytest.mark.parametrize("fits", ["recommended", "published"])
def test_jet_pressure_rises_with_speed_at_the_slope_it_reports(fits):
    speeds = np.geomspace(1e-4, 30, 2000)
    pressure, slope = orifice.jet_pressure(case_of(fits=fits, orifices=1).orifices, speeds)
    assert (np.diff(pressure) > 0).all()
    assert np.gradient(np.log(pressure), np.log(speeds)) == pytest.approx(slope, abs=0.03)


def test_the_opening_example_through_the_public_equations():
    speed = 0.16581 / 1021 / circle_area(0.0158)
    reynolds = equations.generalised_reynolds(1021, 0.0158, speed, 1.3, 0.77)
    friction = equations.laminar_friction(reynolds, 0.77)
    found = (reynolds, friction, equations.friction_loss(1021, 0.0158, 0.1, speed, friction))
    assert found == pytest.approx((38.998, 0.41028, 3637.8), rel=2e-5)
    assert equations.junction_loss_coefficient(reynolds) == pytest.approx(156.45, abs=5e-3)
    flows = equations.recommended_orifice_flow(1021, 0.00318, [19381, 4648], 1.3, 0.77)
    assert flows == pytest.approx([0.026659, 0.009524], abs=1e-6)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"fits": "published"},
        {"yield_stress_pa": 8},
        {"consistency_pa_sn": 0.001, "flow_index": 1},
        {"consistency_pa_sn": 0.002, "yield_stress_pa": 0.1, "mass_flow_kg_s": 0.3},
    ],
)
def test_a_solved_manifold_satisfies_the_public_equations(keys):
    best = solve(ManifoldInputs.from_keys(keys)).best
    case, speeds = best.case, best.pipe_speeds
    density, k, n, bore = case.density, case.consistency, case.flow_index, case.bore
    onward = np.append(speeds[1:], 0)

    reynolds = equations.generalised_reynolds(density, bore, speeds, k, n)
    hedstrom = equations.hedstrom(density, bore, k, n, case.yield_stress)
    share = equations.turbulent_share(reynolds, equations.critical_reynolds(n, hedstrom))
    yielding = equations.yield_friction_factor(density, speeds, case.yield_stress)
    laminar = equations.laminar_friction(reynolds, n, yielding)
    friction = (1 - share) * laminar + share * equations.turbulent_friction(reynolds, n, yielding)
    drops = equations.friction_loss(density, bore, case.spacing, speeds, friction)[1:]
    if case.published:
        drops += equations.junction_loss(density, speeds, onward, reynolds)[1:]
        coefficient = equations.published_coefficient(best.orifice_reynolds)
    else:
        energy = (1 - share) * equations.laminar_energy_factor(yielding / laminar, n) + share * 2
        recovery = equations.pressure_recovery(density, speeds, onward, energy)
        drops -= (recovery[:-1] + recovery[1:]) / 2
        coefficient = equations.recommended_coefficient(best.orifice_reynolds)
        flows = equations.recommended_orifice_flow(density, case.diameters, best.pressures, k, n)
        assert flows == pytest.approx(best.flows, rel=1e-9)

    assert best.pressures[1:] + drops == pytest.approx(best.pressures[:-1], rel=1e-9)
    pressures = equations.orifice_pressure(density, case.diameters, best.flows, coefficient)
    assert pressures == pytest.approx(best.pressures, rel=1e-9)


def test_laminar_friction_has_a_plug_only_where_there_is_a_yield_stress():
    yielding = np.array([0, 0.01, 5])
    friction = equations.laminar_friction(40, 0.6, yielding)
    assert friction[0] == 16 / 40
    plug_factor = equations.plug_factor(yielding / friction, 0.6)
    assert friction == pytest.approx(16 / (plug_factor * 40), rel=1e-9)


@pytest.mark.parametrize("pressure", [0, -100, [0, -100]])
def test_no_pressure_drives_no_flow(pressure):
    assert not np.any(equations.orifice_flow(1021, 0.003, pressure, 0.5))
    assert not np.any(equations.recommended_orifice_flow(1021, 0.003, pressure, 1.3, 0.77))


FUNCTIONS = [name for name in equations.__all__ if name.islower()]
SAMPLES = {
    "bore": (0.0158, 0.05),
    "coefficient": (0.4, 0.6),
    "consistency": (1.3, 0.1),
    "critical": (2100, 3000),
    "density": (1021, 1000),
    "diameter": (0.003, 0.008),
    "energy_factor": (1.1, 2),
    "flow_index": (0.77, 1),
    "friction_factor": (0.4, 0.005),
    "hedstrom_number": (1e4, 0),
    "inertial_loss": (2.3, 3),
    "length": (0.1, 2),
    "mass_flow": (0.02, 0),
    "plug": (0.3, 0),
    "pressure": (2000, 0),
    "reynolds": (4000, 20_000),
    "speed": (0.8, 2),
    "speed_after": (0.7, 0),
    "speed_before": (0.8, 2),
    "viscous_loss": (75, 0),
    "yield_friction": (0.002, 0),
    "yield_stress": (8, 0),
}


def function_and_arguments(name):
    function = getattr(equations, name)
    return function, list(inspect.signature(function).parameters)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_argument_broadcasts(name):
    function, arguments = function_and_arguments(name)
    grid = function(*np.ix_(*(SAMPLES[argument] for argument in arguments)))
    assert grid.shape == (2,) * len(arguments)
    for place in np.ndindex(grid.shape):
        one = function(*(SAMPLES[key][index] for key, index in zip(arguments, place, strict=True)))
        assert isinstance(one, float)
        assert grid[place] == pytest.approx(one, rel=1e-9)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_one_argument_may_be_a_list_with_a_gap(name):
    function, arguments = function_and_arguments(name)
    plain = {argument: SAMPLES[argument][0] for argument in arguments}
    for argument, value in plain.items():
        found, gap = function(**plain | {argument: [value, np.nan]})
        assert found == pytest.approx(function(**plain), rel=1e-9)
        assert np.isnan(gap)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_argument_is_documented_with_its_unit(name):
    function, arguments = function_and_arguments(name)
    for argument in arguments:
        assert re.search(rf"^ +{argument}: .*\(\S+\)\.", function.__doc__, re.M), argument
    for part in ("Args:", "Returns:", "Tested:", "Source:", ">>>"):
        assert part in function.__doc__
