"""One slope's fill, capacity and regime."""

from dataclasses import dataclass
from typing import Any, Literal

from milkflow_core.base.checks import spare
from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, SMALL_LENGTH
from milkflow_core.base.validity import Result
from milkflow_core.milkline import equations, verdict
from milkflow_core.milkline.inputs import MilklineInputs
from milkflow_core.physics.geometry import circle_area, depth_fraction


@dataclass(frozen=True, kw_only=True, eq=False)
class MilklineResult(Result):
    """``fill`` is what (6) gives, None with no fall. It means nothing unless ``fill_valid``.

    ``doubts`` are the warnings that bear on the capacity, for tools that show no fill.
    """

    inputs: MilklineInputs
    regime: Literal["stratified", "slug"]
    max_milk_flow: float
    fill: float | None
    total_air: float
    milk_speed: float
    air_speed: float
    doubts: tuple[str, ...]

    @property
    def fill_valid(self) -> bool:
        return self.regime == "stratified"

    @property
    def depth(self) -> float | None:
        """Milk depth (m), while the flow is stratified."""
        if self.fill is None or not self.fill_valid:
            return None
        return depth_fraction(self.fill) * self.inputs.bore

    @property
    def margin(self) -> float:
        """Spare capacity (m³/s); negative when the line slugs."""
        return float(spare(self.max_milk_flow, self.inputs.milk_flow))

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
    bore, slope, flow = inputs.bore, inputs.slope, inputs.milk_flow
    ratio = inputs.capacity_air_ratio
    capacity = float(equations.max_milk_flow(bore, slope, inputs.transient_air, ratio))
    stratified = bool(spare(capacity, flow) >= 0)
    fill = None
    if slope > 0 or flow == 0:
        fill = float(equations.fill_fraction(bore, slope, flow, inputs.fill_air_ratio * flow))
    total_air = float(equations.total_air(flow, inputs.transient_air, ratio))

    doubts = verdict.doubts(inputs, fill if stratified else None)
    return MilklineResult(
        inputs=inputs,
        regime="stratified" if stratified else "slug",
        max_milk_flow=capacity,
        fill=fill,
        total_air=total_air,
        milk_speed=flow / circle_area(bore),
        air_speed=float(equations.superficial_air_speed(bore, total_air, inputs.line_vacuum)),
        doubts=doubts,
        verdict=verdict.judge(inputs, capacity, stratified, doubts),
        warnings=doubts if stratified or fill is None else (*doubts, verdict.NO_FILL),
        notes=verdict.notes(fill if stratified else None),
    )
