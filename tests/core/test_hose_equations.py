import csv
import inspect
import math
from importlib.resources import files

import fluids
import numpy as np
import pytest

from milkflow_core.hose import equations

LPM = 1e-3 / 60
# Two values of every argument, on either side of a branch where there is one.
ARGUMENTS = {
    "vent_mass_flow": [(8e-4, 1e-3), (0.6, 1.1), (1e5, 9e4), (1.2, 1.1)],
    "self_similar_froude": [(0.01, 5e-4)],
    "void_coefficient": [(0.005, 0.02)],
    "plug_void": [(0.9, 0.5), (4, 1), (0.01, 5e-4)],
    "drift_flux_void": [(0.9, 0.5), (1, 2), (0.014, 0.016)],
    "mixture_density": [(0.6, 0), (1029, 1000), (0.6, 1)],
    "friction_multiplier": [(0.9, 0.5), (4, 1), (6e-4, 1e-3)],
    "gravity_loss": [(350, 500), (2, -1)],
    "friction_loss": [(4, 1), (0.06, 0.03), (2.5, 1), (0.014, 0.016), (73, 200), (1, 2)],
    "fittings_loss": [(2, 0), (350, 500), (1, 2)],
    "annular_number": [(1, 2), (1029, 1000), (0.6, 1), (0.05, 0.07)],
    "annular_limit": [(0.82, 2.2), (0.9, 0.5), (0.01, 0.005)],
    "free_stream": [(2 * LPM, 5 * LPM), (0.5, 1), (1.7e-6, 1e-6)],
    "stratified_froude_limit": [(0.9, 0.5), (20, 10)],
    "stratified_void": [(0.9, 0.1), (5, 10), (20, 10)],
}


def check_broadcasting(function, pairs):
    """Lists, one at a time and then each on its own axis, give what the numbers give singly."""

    def answers(*arguments):
        found = function(*arguments)
        return found if isinstance(found, tuple) else (found,)

    count = len(pairs)
    assert count == len(inspect.signature(function).parameters)
    grid = answers(*(axis.tolist() for axis in np.meshgrid(*pairs, indexing="ij", sparse=True)))
    for index in np.ndindex(*[2] * count):
        single = answers(*(pair[side] for pair, side in zip(pairs, index, strict=True)))
        assert all(isinstance(value, float) for value in single)
        assert [each[index] for each in grid] == pytest.approx(single, rel=1e-9, nan_ok=True)
    for varied in range(count):
        row = answers(*(list(pair) if i == varied else pair[0] for i, pair in enumerate(pairs)))
        index = tuple(slice(None) if i == varied else 0 for i in range(count))
        for found, each in zip(row, grid, strict=True):
            assert found == pytest.approx(each[index], rel=1e-9, nan_ok=True)


def column(name):
    lines = (files("milkflow_core") / "data/hose_tables.csv").read_text("utf-8").splitlines()
    return np.array([float(row[name]) for row in csv.DictReader(lines)])


def published_air():
    """β and ρ₂ as the paper finds them, with the claw's vacuum in place of its pressure."""
    ratio = column("claw_vacuum_pa") / 1e5
    density = 1.205 * ratio ** (1 / 1.4)
    air = equations.vent_mass_flow(8e-4, ratio, 1e5, 1.205) / density
    return air / (air + column("milk_flow_lpm") * LPM), density


def test_every_equation_has_arguments_to_broadcast():
    assert {name for name in equations.__all__ if name.islower()} == ARGUMENTS.keys()


@pytest.mark.parametrize("name", ARGUMENTS)
def test_lists_broadcast_in_every_argument(name):
    check_broadcasting(getattr(equations, name), ARGUMENTS[name])


def test_a_choked_vent_of_0_8_mm_passes_3_7_litres_a_minute():
    ratios = equations.CHOKED_RATIO + np.array([-0.01, 0, 0.01])
    below, choked, above = equations.vent_mass_flow(8e-4, ratios, 101_325, 1.204)
    assert choked / 1.204 / LPM == pytest.approx(3.7, abs=0.05)
    assert below < choked > above


def test_the_descent_matches_the_tables():
    beta, _ = published_air()
    limit = equations.stratified_froude_limit(beta, 20.42)
    assert limit == pytest.approx(column("descent_froude_limit"), rel=0.015)
    void = equations.stratified_void(beta, column("froude"), 20.42)
    assert void == pytest.approx(column("descent_void"), abs=0.01)


def test_the_rise_matches_the_tables():
    beta, air_density = published_air()
    ratio = 1.569e-5 * air_density / (1029 * 1.739e-6)
    limit = equations.annular_limit(equations.RISE_ANNULAR_CONSTANT, beta, ratio)
    assert limit == pytest.approx(column("rise_w_limit"), rel=0.02)
    void = equations.plug_void(beta, column("froude"), ratio)
    gravity = equations.gravity_loss(equations.mixture_density(void, 1029, air_density), 1.9)
    shortfall = 1 - gravity / column("rise_gravity_loss_pa")
    assert np.all((shortfall > 0.005) & (shortfall < 0.045))  # 1 to 4 %, as rounded.


def test_the_free_stream_balances_friction_and_gravity():
    diameter, group = equations.free_stream(2.5 * LPM, 0.5, 1.75e-6)
    speed = 2.5 * LPM / (math.pi / 4 * diameter**2)
    factor = fluids.friction.Churchill_1977(speed * diameter / 1.75e-6, 0)
    assert factor * speed**2 / (2 * 9.81 * diameter) == pytest.approx(0.5, rel=1e-4)
    assert group == pytest.approx(2 * 0.5 / factor, rel=1e-4)


def test_milk_alone_loses_what_one_liquid_would():
    multiplier, density = equations.friction_multiplier(0, 4, 6e-4), 1029
    darcy = fluids.dP_from_K(fluids.K_from_f(0.03, 2.5, 0.014), density, 0.8)
    assert equations.friction_loss(multiplier, 0.03, 2.5, 0.014, density, 0.8) == pytest.approx(
        darcy
    )
    assert equations.fittings_loss(2, density, 0.8) == pytest.approx(
        fluids.dP_from_K(2, density, 0.8)
    )


def test_the_equations_marched_up_a_hose_give_the_design_check_values():
    """16 mm, 2.5 m long and 1.2 m high, with 5 L/min of milk, 10 of air and 50 kPa in the line."""
    milk, air, bore, steps = 5 * LPM, 10 * LPM * 1.204, 0.016, 400
    reynolds = 4 / (math.pi * bore) * (milk * 1029 / 1.8e-3 + air / 1.88e-5)
    factor = fluids.friction.Churchill_1977(reynolds, 0)
    gravity = friction = 0.0
    for _ in range(steps):
        air_density = (101_325 - 50e3 + gravity + friction) / (287.05 * 308.15)
        flow = milk + air / air_density
        speed, beta = flow / (math.pi / 4 * bore**2), 1 - milk / flow
        froude = speed**2 / (9.81 * bore)
        void = equations.plug_void(beta, froude, 1.88e-5 / 1.8e-3)
        lying, flowing = equations.mixture_density([void, beta], 1029, air_density)
        multiplier = equations.friction_multiplier(beta, froude, air_density / 1029)
        gravity += equations.gravity_loss(lying, 1.2 / steps)
        friction += equations.friction_loss(multiplier, factor, 2.5 / steps, bore, flowing, speed)
    assert (gravity, friction) == pytest.approx((4470, 4740), abs=10)
