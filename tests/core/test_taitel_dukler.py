import math

import fluids
import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import brentq

from milkflow_core import milkline
from milkflow_core.milkline import MilklineInputs
from milkflow_core.milkline.taitel_dukler import boundary
from tests.strategies import inputs_of


def is_stratified_in_fluids(bore, vacuum, milk, air):
    air_density = 1.204 * (1 - vacuum / 101_325)
    flux = 1029 * milk + air_density * air
    mass_flow, quality = flux * math.pi / 4 * bore**2, air_density * air / flux
    regime, *_ = fluids.two_phase.Taitel_Dukler_regime(
        mass_flow, quality, 1029, air_density, 1.34e-3, 1.88e-5, bore, angle=0
    )
    return regime.startswith("stratified")


@pytest.mark.parametrize(("bore", "vacuum"), [(0.048, 50e3), (0.073, 40e3), (0.098, 50e3)])
def test_a_level_line_agrees_with_fluids_within_15_percent(bore, vacuum):
    # fluids reads the boundary off the published chart and uses another friction law.
    points = [(m, a) for m, a in zip(*boundary(bore, 0, vacuum), strict=True) if 2 < a < 30]
    assert len(points) > 25
    for milk, air in points:
        assert is_stratified_in_fluids(bore, vacuum, 0.85 * milk, 0.85 * air)
        assert not is_stratified_in_fluids(bore, vacuum, 1.15 * milk, 1.15 * air)


def test_the_gravity_term_against_the_dimensionless_momentum_balance():
    # The theory's own form, X² f(h) − g(h) − 4Y = 0, at half depth with both layers turbulent.
    bore, slope, air_density = 0.073, 0.01, 1.204 * (1 - 50e3 / 101_325)
    weight = (1029 - air_density) * 9.81
    air = 0.25 * math.sqrt(weight * math.cos(math.atan(slope)) * bore * math.pi / 8 / air_density)

    def gradient(density, viscosity, speed):
        return 2 * 0.046 * (density * speed * bore / viscosity) ** -0.2 * density * speed**2 / bore

    def balance(milk):
        of_air = gradient(air_density, 1.88e-5, air)
        area, wall = math.pi / 8, math.pi / 2
        milk_term = 2**-0.2 * 4 * wall / area
        air_term = (2 * 4 * area / (wall + 1)) ** -0.2 * 4 * (wall + 2) / area
        gravity = weight * math.sin(math.atan(slope)) / of_air
        return gradient(1029, 1.34e-3, milk) / of_air * milk_term - air_term - 4 * gravity

    milks, airs = boundary(bore, slope, 50e3)
    ours = np.interp(air, airs[::-1], milks[::-1])
    assert ours == pytest.approx(brentq(balance, 0.01, 5), rel=1e-3)


@pytest.mark.parametrize("bore", [0.048, 0.073, 0.098])
@pytest.mark.parametrize("slope", [0.005, 0.01, 0.02])
def test_theory_allows_more_milk_than_the_milking_fit(bore, slope):
    line = MilklineInputs(bore=bore, slope=slope)
    capacity = float(milkline.equations.max_milk_flow(bore, slope, line.transient_air))
    at_limit = milkline.solve(MilklineInputs(bore=bore, slope=slope, milk_flow=capacity))
    milks, airs = boundary(bore, slope, line.line_vacuum)
    assert milks[0] < at_limit.milk_speed / 10 and airs[-1] < at_limit.air_speed
    assert np.interp(at_limit.air_speed, airs[::-1], milks[::-1]) > 1.5 * at_limit.milk_speed


@given(inputs_of(MilklineInputs, extreme=True))
def test_any_line_gives_positive_speeds_that_rise_with_slope(line):
    milk, air = boundary(line.bore, line.slope, line.line_vacuum)
    assert len(milk) == len(air) > 0
    assert np.all(np.isfinite(milk) & (milk > 0) & (air > 0))
    steeper, _ = boundary(line.bore, line.slope + 0.002, line.line_vacuum)
    assert np.all(steeper[1 : len(milk)] > 0.999 * milk[1:])
