"""The paper's own calculation, slips included, which reproduces its tables. Not for design.

The slips: the claw vacuum stands for the absolute pressure, with no choking; air's kinematic
viscosity is held constant; and friction stays laminar.
"""

from dataclasses import dataclass

from milkflow_core.hose import equations
from milkflow_core.hose.inputs import HoseSetup
from milkflow_core.hose.march import MixtureState
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.physics.friction import churchill
from milkflow_core.physics.geometry import circle_area
from milkflow_core.reference.liquids import milk_surface_tension

# Implied by the paper's tables.
_ATMOSPHERE = 1e5
_AIR_DENSITY = 1.205
_AIR_KINEMATIC_VISCOSITY = 1.569e-5
_SLOPE_GROUP = 20.42


@dataclass(frozen=True)
class PublishedState:
    """One state for the whole hose, in SI. Most fields are columns of the paper's tables."""

    mixture: MixtureState
    air_mass_flow: float
    annular_number: float
    descent_froude_limit: float
    descent_void: float
    descent_annular_limit: float
    descent: float
    rise_annular_limit: float
    friction: float
    gravity: float
    fittings: float

    @property
    def total(self) -> float:
        return self.gravity + self.friction + self.fittings + self.descent


def published_state(hose: HoseSetup, claw_vacuum: float, milk_flow: float) -> PublishedState:
    """``milk_flow`` must be above zero."""
    ratio = claw_vacuum / _ATMOSPHERE
    if hose.vent_air is None:
        mass_flow = float(equations.vent_mass_flow(hose.vent, ratio, _ATMOSPHERE, _AIR_DENSITY))
    else:
        mass_flow = hose.vent_air * _AIR_DENSITY
    air_density = _AIR_DENSITY * ratio ** (1 / equations.HEAT_RATIO)
    air_flow = mass_flow / air_density
    speed = (milk_flow + air_flow) / circle_area(hose.bore)
    beta = air_flow / (milk_flow + air_flow)
    froude = speed**2 / (GRAVITY * hose.bore)
    viscosity_ratio = _AIR_KINEMATIC_VISCOSITY * air_density / hose.viscosity
    fluidity = (1 - beta) * hose.density / hose.viscosity + beta / _AIR_KINEMATIC_VISCOSITY
    reynolds = speed * hose.bore * fluidity
    void = float(equations.plug_void(beta, froude, viscosity_ratio))
    density = (1 - void) * hose.density + void * air_density

    descent_void = max(float(equations.stratified_void(beta, froude, _SLOPE_GROUP)), 0.01)
    air_speed, air_bore = beta * speed / descent_void, hose.bore * descent_void**0.5
    air_factor = churchill(air_speed * air_bore / _AIR_KINEMATIC_VISCOSITY + 1e-30)
    tension = milk_surface_tension(hose.temperature)
    return PublishedState(
        mixture=MixtureState(
            milk_flow=milk_flow,
            air_flow=air_flow,
            speed=speed,
            beta=beta,
            froude=froude,
            self_similar_froude=float(equations.self_similar_froude(viscosity_ratio)),
            void_coefficient=float(equations.void_coefficient(viscosity_ratio)),
            void=void,
            density=density,
            flowing_density=density,
            multiplier=1.0,
            reynolds=reynolds,
            friction_factor=64 / reynolds,
        ),
        air_mass_flow=mass_flow,
        annular_number=float(equations.annular_number(speed, hose.density, air_density, tension)),
        descent_froude_limit=float(equations.stratified_froude_limit(beta, _SLOPE_GROUP)),
        descent_void=descent_void,
        descent_annular_limit=float(
            equations.annular_limit(equations.DESCENT_ANNULAR_CONSTANT, beta, viscosity_ratio)
        ),
        descent=float(air_factor) * hose.descent_length / air_bore * air_density * air_speed**2 / 2,
        rise_annular_limit=float(
            equations.annular_limit(equations.RISE_ANNULAR_CONSTANT, beta, viscosity_ratio)
        ),
        friction=64 / reynolds * hose.rise_length / hose.bore * density * speed**2 / 2,
        gravity=density * GRAVITY * hose.lift,
        fittings=hose.fittings * density * speed**2 / 2,
    )
