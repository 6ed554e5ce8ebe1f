"""Whether one pipe runs full, and the flow and bore that make sure of it."""

import math
from dataclasses import dataclass
from typing import Any

from milkflow_core.base.units import LIQUID_FLOW, SMALL_LENGTH
from milkflow_core.base.validity import Result
from milkflow_core.full_pipe import equations, verdict
from milkflow_core.full_pipe.inputs import FullPipeInputs
from milkflow_core.full_pipe.verdict import State
from milkflow_core.physics.geometry import circle_area
from milkflow_core.reference.practice import CLEANING_SPEED, TUBES


@dataclass(frozen=True, kw_only=True, eq=False)
class FullPipeResult(Result):
    """``critical`` (with friction), ``design`` and ``safe`` are Froude numbers, like ``froude``.

    ``friction`` is Darcy's factor at the critical flow. ``largest_bore`` is None when any bore
    would do, or nothing flows.
    """

    inputs: FullPipeInputs
    state: State
    froude: float
    frictionless: float
    critical: float
    design: float
    safe: float
    friction: float
    largest_bore: float | None

    @property
    def critical_flow(self) -> float:
        return float(equations.flow_at(self.critical, self.inputs.bore))

    @property
    def design_flow(self) -> float:
        return float(equations.flow_at(self.design, self.inputs.bore))

    @property
    def safe_flow(self) -> float:
        return float(equations.flow_at(self.safe, self.inputs.bore))

    @property
    def critical_reynolds(self) -> float | None:
        if not self.critical:
            return None
        pipe = self.inputs
        liquid = pipe.density, pipe.consistency, pipe.flow_index
        return float(equations.reynolds_at(self.critical, pipe.bore, *liquid))

    @property
    def largest_tube(self) -> str | None:
        """The widest trade size within ``largest_bore``."""
        limit = SMALL_LENGTH.keyed(self.largest_bore or 0)
        fitting = [name for name, bore in TUBES.items() if bore <= limit]
        return max(fitting, key=TUBES.__getitem__, default=None)

    def outputs(self) -> dict[str, Any]:
        area = circle_area(self.inputs.bore)
        return {
            "state": self.state,
            "froude": self.froude,
            "critical_froude_frictionless": self.frictionless,
            "critical_froude": self.critical,
            "critical_reynolds": self.critical_reynolds,
            "critical_flow_lpm": LIQUID_FLOW.keyed(self.critical_flow),
            "design_froude": self.design,
            "design_flow_lpm": LIQUID_FLOW.keyed(self.design_flow),
            "safe_flow_lpm": LIQUID_FLOW.keyed(self.safe_flow),
            "largest_bore_mm": SMALL_LENGTH.keyed_or_none(self.largest_bore),
            "largest_tube": self.largest_tube,
            "speed_m_s": self.inputs.flow / area,
            "cleaning_flow_lpm": LIQUID_FLOW.keyed(CLEANING_SPEED * area),
        }


def solve(inputs: FullPipeInputs) -> FullPipeResult:
    """Whether the pipe runs full, the flow that makes sure of it, and the largest bore that would.

    >>> result = solve(FullPipeInputs.from_keys({"bore_mm": 50, "flow_lpm": 40}))
    >>> result.state, round(result.design_flow * 60_000, 1)
    ('part_full', 59.8)
    """
    angle, unwetted, bore = inputs.angle, inputs.unwetted, inputs.bore
    liquid = inputs.density, inputs.consistency, inputs.flow_index
    froude = inputs.flow / float(equations.flow_at(1.0, bore))
    critical, friction = map(
        float, equations.critical_with_friction(angle, unwetted, bore, *liquid)
    )
    design = float(equations.design_froude(angle))
    safe = float(equations.safe_froude(angle, unwetted))
    state: State = "marginal" if froude >= critical else "part_full"
    if froude >= safe * (1 - 1e-9):
        state = "full"
    largest_bore = None
    if safe and froude:
        # Rounded down to 0.1 mm, so that the figure a user copies still passes.
        largest_bore = math.floor(equations.bore_at(safe, inputs.flow) * 1e4 + 1e-9) / 1e4

    warnings = verdict.doubts(inputs, froude, design, safe)
    return FullPipeResult(
        inputs=inputs,
        state=state,
        froude=froude,
        frictionless=float(equations.critical_froude(angle, unwetted)),
        critical=critical,
        design=design,
        safe=safe,
        friction=friction,
        largest_bore=largest_bore,
        verdict=verdict.judge(inputs, state, critical, safe, warnings),
        warnings=warnings,
    )
