"""Milkline fill and the change from stratified to slug flow (Reinemann & Mein 1995).

The paper's fits are dimensional: bore in mm, slope in % and flows in L/min per slope, air as free
air. The functions here take SI and convert. Equation numbers are the paper's.
"""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.optimize import brentq

from milkflow_core import taitel_dukler
from milkflow_core.constants import ATMOSPHERE
from milkflow_core.geometry import circle_area, depth_fraction, fill_of_angle
from milkflow_core.inputs import Inputs, declare
from milkflow_core.practice import TUBES
from milkflow_core.specs import Flag, Number
from milkflow_core.text import say
from milkflow_core.units import AIR_FLOW, MILK_FLOW, PERCENT, SMALL_LENGTH, VACUUM, Array, Values
from milkflow_core.validity import Result, Verdict, passing

SOURCE = (
    "D. J. Reinemann and G. A. Mein, Prediction of milkline fill and transition from stratified "
    "to slug flow, Transactions of the ASAE 38(3):975–978, 1995."
)
STEADY_AIR_RATIO = 2.2
MOST_FLOW_LPM = 2500
TESTED_FILL = (0.2, 0.7)
TESTED_SLOPE = (0.005, 0.02)
_LPM = MILK_FLOW.si(1)
_NO_FILL = "The line slugs, so the fill figure does not apply."

BORE = Number(
    "bore_mm",
    "Milkline bore",
    SMALL_LENGTH,
    default=72.9,
    limits=(20, 200),
    slider=(30, 110, 0.1),
    tested=(47.5, 98),
    picks=TUBES,
    help="Tube is sold by its outside size; the milk sees the bore.",
    source="3 in sanitary tube, the paper's example.",
)
SLOPE = Number(
    "slope_pct",
    "Slope",
    PERCENT,
    default=1.0,
    limits=(-5, 10),
    slider=(0, 3, 0.05),
    tested=(0.5, 2),
    help="Fall toward the receiver. 1 % is 10 mm per metre, or 1.2 in per 10 ft.",
    source="The paper's example.",
)
TRANSIENT_AIR = Number(
    "transient_air_lpm",
    "Air let in by attaching or slips",
    AIR_FLOW,
    default=100,
    limits=(0, 3000),
    slider=(0, 400, 10),
    help="Transient air: the burst when a unit is attached, slips or falls off. "
    "100 L/min (3.5 cfm) is the paper's example; 200 L/min (7 cfm) is the cautious case.",
    source="The paper's example.",
)


@dataclass(frozen=True, kw_only=True)
class MilklineInputs(Inputs):
    SECTION = "milkline"

    bore: float = declare(BORE)
    slope: float = declare(SLOPE)
    milk_flow: float = declare(
        Number(
            "milk_flow_lpm",
            "Milk flow on this slope",
            MILK_FLOW,
            default=55,
            limits=(0, MOST_FLOW_LPM),
            slider=(0, 200, 1),
            help="All units on one slope together, at the busiest moment.",
            source="Assumed: ten fast cows at peak.",
        )
    )
    transient_air: float = declare(TRANSIENT_AIR)
    steady_air_ratio: float = declare(
        Number(
            "steady_air_ratio",
            "Steady air per unit of milk",
            default=STEADY_AIR_RATIO,
            limits=(0, 10),
            slider=(0, 4, 0.1),
            tested=(1.5, 3),
            help="Vent air and leaks. It changes the fill only: the measured transition moved "
            "less than 5 % over the tested ratios, so capacity always uses 2.2.",
            source="The paper's usual ratio.",
        )
    )
    line_vacuum: float = declare(
        Number(
            "line_vacuum_kpa",
            "Line vacuum",
            VACUUM,
            default=50,
            limits=(10, 70),
            slider=(30, 55, 0.5),
            help="Only equations 7 and 8 and the air's speed depend on it.",
            source="Assumed.",
        )
    )
    manning_n: float = declare(
        Number(
            "manning_n",
            "Manning's n, for comparison",
            default=0.011,
            limits=(0.005, 0.05),
            slider=(0.008, 0.02, 0.001),
            help="0.016 near inlets, 0.011 on average, 0.009 in fully developed flow.",
            source="The paper's average, in SI.",
        )
    )
    textbook_boundary: bool = declare(
        Flag(
            "textbook_boundary",
            "Add Taitel–Dukler to the maps",
            default=False,
            help="General two-phase theory, for comparison only. No figure depends on it.",
        )
    )


def transition_product(bore: Values, slope: Values) -> Values:
    """Milk flow times total free air at the transition, (m³/s)²: 8.9e-6 S d⁵ (9)."""
    return 8.9e-6 * (slope * 100) * (bore * 1e3) ** 5 * _LPM**2


def max_milk_flow(bore: Any, slope: Any, transient_air: Any) -> Any:
    """The most milk (m³/s) that stays stratified, from (9) and (10). Takes arrays.

    >>> round(float(max_milk_flow(0.073, 0.01, 100 / 60_000)) * 60_000)
    72
    """
    product = transition_product(bore, np.maximum(slope, 0.0))
    root = np.sqrt(transient_air**2 + 4 * STEADY_AIR_RATIO * product)
    return (root - transient_air) / (2 * STEADY_AIR_RATIO)


def least_slope(bore: float, milk_flow: float, transient_air: float) -> float:
    """The slope (a fraction) at which this flow is just stratified."""
    total_air = transient_air + STEADY_AIR_RATIO * milk_flow
    return milk_flow * total_air / transition_product(bore, 1.0)


def most_transient_air(bore: float, slope: float, milk_flow: float) -> float:
    """The transient air (m³/s) at the transition; negative if the line slugs with none."""
    return transition_product(bore, slope) / milk_flow - STEADY_AIR_RATIO * milk_flow


def _gravity_term(bore: float, slope: float, fill: Values) -> Values:
    return 2.4e-6 * (slope * 100) * (bore * 1e3) ** (16 / 3) * fill ** (8 / 3) * _LPM**2


def _air_term(fill: Values) -> Values:
    return 0.014 * fill ** (4 / 3) / (1 - fill) ** 2


def fill_fraction(bore: float, slope: float, milk_flow: float, steady_air: float) -> float:
    """The share of the area that milk fills on a falling line, from (6); 1 if it runs full."""

    def excess(fill: float) -> float:
        carried = _gravity_term(bore, slope, fill) + steady_air**2 * _air_term(fill)
        return carried / milk_flow**2 - 1

    nearly_full = 1 - 1e-9
    if milk_flow == 0:
        return 0.0
    return 1.0 if excess(nearly_full) < 0 else float(brentq(excess, 0, nearly_full, maxiter=200))


def fill_curve(inputs: "MilklineInputs", top_flow: float) -> tuple[Array, Array]:
    """Milk flow and fill up to ``top_flow``. With air tied to milk, (6) is explicit in flow."""
    ratio = inputs.steady_air_ratio
    top_fill = fill_fraction(inputs.bore, inputs.slope, top_flow, ratio * top_flow)
    fill = np.linspace(0, min(top_fill, 0.999), 60)
    left_to_gravity = np.maximum(1 - ratio**2 * _air_term(fill), 1e-12)
    return np.sqrt(_gravity_term(inputs.bore, inputs.slope, fill) / left_to_gravity), fill


def manning_curve(bore: float, slope: float, roughness: float) -> tuple[Array, Array]:
    """Flow (m³/s) and fill by Manning's equation (1), up to where its flow peaks."""
    angle = np.linspace(0.05, 5.25, 60)
    fill = fill_of_angle(angle)
    area = fill * circle_area(bore)
    hydraulic_radius = area / (angle * bore / 2)
    return area * hydraulic_radius ** (2 / 3) * math.sqrt(slope) / roughness, fill


def air_speed_of(inputs: "MilklineInputs", free_air: Values) -> Values:
    """Superficial speed (m/s) of free air once it has expanded to the line's vacuum."""
    return free_air * ATMOSPHERE / (ATMOSPHERE - inputs.line_vacuum) / circle_area(inputs.bore)


def transition_air(inputs: "MilklineInputs", milk_flow: Values, equation: int) -> Values:
    """Total free air (m³/s) at which this milk flow slugs, by equation 7, 8 or 9."""
    if equation == 9:
        return transition_product(inputs.bore, inputs.slope) / milk_flow
    slope_pct, bore_mm = inputs.slope * 100, inputs.bore * 1e3
    milk_speed = milk_flow / circle_area(inputs.bore)
    if equation == 7:
        air_speed = 0.016 * slope_pct**1.03 * bore_mm**0.83 / milk_speed**0.92
    else:
        air_speed = 0.007 * slope_pct * bore_mm / milk_speed
    return air_speed / air_speed_of(inputs, 1.0)


def textbook_transition(inputs: MilklineInputs) -> tuple[Array, Array]:
    """Milk flow and total free air (m³/s) along Taitel and Dukler's boundary."""
    milk_speed, air_speed = taitel_dukler.boundary(inputs.bore, inputs.slope, inputs.line_vacuum)
    return milk_speed * circle_area(inputs.bore), air_speed / air_speed_of(inputs, 1.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class MilklineResult(Result):
    """``fill`` is what (6) gives, None with no fall. It means nothing unless ``fill_valid``."""

    inputs: MilklineInputs
    regime: Literal["stratified", "slug"]
    max_milk_flow: float
    fill: float | None
    total_air: float
    milk_speed: float
    air_speed: float

    @property
    def fill_valid(self) -> bool:
        return self.regime == "stratified"

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that bear on the verdict, for tools that show no fill."""
        return tuple(warning for warning in self.warnings if warning != _NO_FILL)

    @property
    def depth(self) -> float | None:
        """Milk depth (m), while the flow is stratified."""
        if self.fill is None or not self.fill_valid:
            return None
        return depth_fraction(self.fill) * self.inputs.bore

    @property
    def margin(self) -> float:
        """Spare capacity (m³/s); negative when the line slugs."""
        return self.max_milk_flow - self.inputs.milk_flow

    def outputs(self) -> dict[str, Any]:
        return {
            "regime": self.regime,
            "max_milk_flow_lpm": MILK_FLOW.keyed(self.max_milk_flow),
            "margin_lpm": MILK_FLOW.keyed(self.margin),
            "fill_fraction": self.fill,
            "fill_valid": self.fill_valid,
            "depth_mm": SMALL_LENGTH.keyed_or_none(self.depth),
            "total_air_lpm": AIR_FLOW.keyed(self.total_air),
            "milk_velocity_m_s": self.milk_speed,
            "air_velocity_m_s": self.air_speed,
        }


def solve(inputs: MilklineInputs) -> MilklineResult:
    """Fill, capacity and regime of one slope.

    >>> result = solve(MilklineInputs.from_keys({"bore_mm": 73, "milk_flow_lpm": 40}))
    >>> result.regime, round(result.fill, 3)
    ('stratified', 0.375)
    """
    flow = inputs.milk_flow
    capacity = float(max_milk_flow(inputs.bore, inputs.slope, inputs.transient_air))
    stratified = flow <= capacity * (1 + 1e-12)
    fill = None
    if inputs.slope > 0 or flow == 0:
        fill = fill_fraction(inputs.bore, inputs.slope, flow, inputs.steady_air_ratio * flow)

    warnings, notes = inputs.range_warnings(), []
    if fill is not None and not stratified:
        warnings.append(_NO_FILL)
    elif fill is not None and fill > TESTED_FILL[1]:
        tested = PERCENT.span(*TESTED_FILL)
        warnings.append(say("Fill is {}; the experiments covered {}.", PERCENT(fill), tested))
    elif fill and fill < TESTED_FILL[0]:
        notes.append("A fill under 20 % is a rough figure, but no reason to doubt the verdict.")

    total_air = inputs.transient_air + STEADY_AIR_RATIO * flow
    return MilklineResult(
        inputs=inputs,
        regime="stratified" if stratified else "slug",
        max_milk_flow=capacity,
        fill=fill,
        total_air=total_air,
        milk_speed=flow / circle_area(inputs.bore),
        air_speed=air_speed_of(inputs, total_air),
        verdict=_verdict(inputs, capacity, stratified, warnings),
        warnings=tuple(warnings),
        notes=tuple(notes),
    )


def _verdict(
    inputs: MilklineInputs, capacity: float, stratified: bool, warnings: list[str]
) -> Verdict:
    if inputs.slope <= 0:
        return Verdict(
            "fail",
            "No fall toward the receiver.",
            "A level or rising line cannot carry any milk without slugging. Give it a slope.",
        )
    if inputs.milk_flow == 0:
        detail = say("This line could carry {}.", MILK_FLOW(capacity))
        return Verdict("info", "No milk is flowing.", detail)
    detail = say(
        "This line carries {}; you need {}.", MILK_FLOW(capacity), MILK_FLOW(inputs.milk_flow)
    )
    if stratified:
        return Verdict(passing(warnings), "Stratified: the milk runs smoothly.", detail)
    return Verdict("fail", "Slugging: milk will block the line.", detail)
