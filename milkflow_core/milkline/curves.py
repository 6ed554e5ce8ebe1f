"""Sweeps of one slope, for its charts."""

import numpy as np

from milkflow_core.milkline import equations, taitel_dukler
from milkflow_core.milkline.inputs import MilklineInputs
from milkflow_core.physics.arrays import Array
from milkflow_core.physics.geometry import circle_area, fill_of_angle

# Up to the wetted angle (rad) at which Manning's flow peaks.
_MANNING_FILLS = fill_of_angle(np.linspace(0.05, 5.25, 60))


def fill_curve(line: MilklineInputs, top_flow: float) -> tuple[Array, Array]:
    """Milk flow (m³/s) and fill, up to ``top_flow``."""
    ratio = line.fill_air_ratio
    top_fill = equations.fill_fraction(line.bore, line.slope, top_flow, ratio * top_flow)
    fill = np.linspace(0, min(float(top_fill), 0.999), 60)
    return np.asarray(equations.flow_at_fill(line.bore, line.slope, fill, ratio)), fill


def manning_curve(bore: float, slope: float, roughness: float) -> tuple[Array, Array]:
    """Milk flow (m³/s) and fill by Manning's equation."""
    flows = equations.manning_flow(bore, slope, _MANNING_FILLS, roughness)
    return np.asarray(flows), _MANNING_FILLS


def air_speeds(line: MilklineInputs, free_air: Array) -> Array:
    """Superficial speeds (m/s) of free air at this line's vacuum."""
    return np.asarray(equations.superficial_air_speed(line.bore, free_air, line.line_vacuum))


def transition_curve(line: MilklineInputs, milk_flow: Array, equation: int) -> Array:
    """Total free air (m³/s) at which each milk flow slugs, by equation 7, 8 or 9."""
    if equation == 9:
        return np.asarray(equations.transition_air(line.bore, line.slope, milk_flow))
    law = equations.transition_air_speed_fitted if equation == 7 else equations.transition_air_speed
    return law(line.bore, line.slope, milk_flow / circle_area(line.bore)) / _speed_per_flow(line)


def textbook_transition(line: MilklineInputs) -> tuple[Array, Array]:
    """Milk flow and total free air (m³/s) along Taitel and Dukler's boundary."""
    milk_speed, air_speed = taitel_dukler.boundary(line.bore, line.slope, line.line_vacuum)
    return milk_speed * circle_area(line.bore), air_speed / _speed_per_flow(line)


def _speed_per_flow(line: MilklineInputs) -> Array:
    return air_speeds(line, np.array(1.0))
