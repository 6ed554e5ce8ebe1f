"""The pipe and orifice equations, against check values and the exact velocity profile."""

import numpy as np
import pytest
from scipy.integrate import quad

from milkflow_core.manifold import ManifoldInputs, orifice, pipe
from milkflow_core.manifold.runs import read_table
from milkflow_core.physics.geometry import circle_area
from milkflow_core.physics.rheology import generalised_reynolds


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
    assert pipe.plug_factor(0.3, 0.5) == pytest.approx(0.632135, abs=5e-7)


@pytest.mark.parametrize(
    ("n", "plug", "energy"),
    [(0.5, 0.3, 1.330448), (1, 0, 1), (0.68, 0, 1.089566), (1, 0.5, 1.313677)],
)
def test_kinetic_energy_factor(n, plug, energy):
    assert pipe.laminar_energy_factor(plug, n) == pytest.approx(energy, abs=5e-7)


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
    found = pipe.critical_flow(n, hedstrom)
    assert found[0] == pytest.approx(reynolds, abs=0.05)
    assert found[1] == pytest.approx(plug, abs=5e-6)


@pytest.mark.parametrize(("n", "reynolds", "friction"), [(1, 1e5, 0.004421), (0.5, 1e4, 0.004170)])
def test_turbulent_friction(n, reynolds, friction):
    assert pipe.turbulent_friction(reynolds, n) == pytest.approx(friction, abs=5e-7)


@pytest.mark.parametrize("n", [0.1, 0.6, 1.5])
@pytest.mark.parametrize("yielding", [0, 1e-4, 0.02])
def test_turbulent_friction_satisfies_its_equation(n, yielding):
    reynolds = np.geomspace(2e3, 1e12, 12)
    f = pipe.turbulent_friction(reynolds, n, yielding)
    sheared = f - yielding > 1e-6 * f
    inside = (1 - yielding / f) * reynolds * ((1 + 3 * n) / (4 * n)) ** n * f ** (1 - n / 2)
    expected = 0.45 - 2.75 / n + 1.97 / n * np.log(inside[sheared])
    assert f[sheared] ** -0.5 == pytest.approx(expected, rel=1e-8)


def test_one_orifice_reading():
    speed = 0.0182 / 1021 / circle_area(0.00476)
    reynolds = generalised_reynolds(1021, 0.00476, speed, 1.3, 0.77)
    assert reynolds == pytest.approx(19.560, abs=5e-4)
    as_printed = reynolds * (7 * (1 + 3 * 0.77) / 4) ** 0.77
    assert as_printed == pytest.approx(75.65, abs=5e-3)
    coefficients = (
        speed / (2 * 1962.3 / 1021) ** 0.5,
        # The thesis's two other fits, which the app does not offer: (40) and its program's.
        0.494 * (1 - np.exp(-0.011 * as_printed)) + 0.086,
        0.59 * (1 - np.exp(-0.071 * reynolds)) + 0.027,
        orifice.published_coefficient(reynolds),
        orifice.recommended_coefficient(reynolds, 2.3, 75),
    )
    assert coefficients == pytest.approx((0.5109, 0.3650, 0.4699, 0.4191, 0.4038), abs=5e-5)


def test_lost_brackets_explain_the_printed_reynolds_numbers():
    matches = 0
    for row in read_table("orifice_discharge.csv"):
        keys = ("density_kg_m3", "orifice_d_m", "K_Pa_sn", "n", "pressure_Pa", "Re_printed")
        density, size, consistency, n, pressure, printed = (float(row[key]) for key in keys)
        # The coefficients are printed to more figures than the flows.
        speed = float(row["C_printed"]) * (2 * pressure / density) ** 0.5
        ours = generalised_reynolds(density, size, speed, consistency, n)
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
