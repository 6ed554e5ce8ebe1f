"""What happens to the slug, in figures."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from milkflow_core.base.validity import Result
from milkflow_core.slug import equations, kernels, verdict
from milkflow_core.slug.inputs import SlugInputs
from milkflow_core.slug.motion import Motion, friction_law, integrate
from milkflow_core.slug.series import PaperSeries, paper_series


@dataclass(frozen=True, kw_only=True, eq=False)
class SlugResult(Result):
    """``peak_speed`` is forward, so 0 if the slug only slides back. ``friction`` is λ there."""

    inputs: SlugInputs
    motion: Motion
    series: PaperSeries
    peak_speed: float
    friction: float

    @property
    def duration(self) -> float:
        return float(self.motion.time[-1])

    @property
    def travel(self) -> float:
        """Where the slug ends up (m); negative below its starting point."""
        return float(self.motion.distance[-1])

    @property
    def final_length(self) -> float:
        return float(self.motion.length[-1])

    @property
    def peak_acceleration(self) -> float:
        """Forward, net of friction and weight (m/s²)."""
        return max(0.0, float(self.motion.acceleration.max()))

    @property
    def drive_acceleration(self) -> float:
        """What the full push alone would give the slug at its starting length (m/s²)."""
        return float(equations.drive_acceleration(self.inputs.head, self.inputs.slug_length))

    @property
    def wall_shear(self) -> float:
        """Pa, at the peak speed."""
        return float(equations.wall_shear(self.peak_speed, self.inputs.density, self.friction))

    @property
    def dissipation(self) -> float:
        """W/kg, at the peak speed."""
        return float(equations.dissipation(self.peak_speed, self.inputs.bore, self.friction))

    def outputs(self) -> dict[str, Any]:
        return {
            "event": self.motion.event,
            "peak_velocity_m_s": self.peak_speed,
            "final_velocity_m_s": float(self.motion.speed[-1]),
            "travel_m": self.travel,
            "final_length_m": self.final_length,
            "duration_s": self.duration,
            "peak_acceleration_m_s2": self.peak_acceleration,
            "drive_acceleration_m_s2": self.drive_acceleration,
            "wall_shear_pa": self.wall_shear,
            "dissipation_w_kg": self.dissipation,
            "series_travel_m": float(self.series.distance[-1]) if self.series.complete else None,
        }


def solve(inputs: SlugInputs) -> SlugResult:
    """Follow one slug through one pressure pulse.

    >>> result = solve(SlugInputs())
    >>> round(result.peak_speed, 3), round(result.travel, 3)
    (11.665, 2.313)
    """
    motion = integrate(inputs)
    peak_speed = max(0.0, float(motion.speed.max()))
    friction = friction_law(inputs)(peak_speed or float(motion.speed.min()) or 1.0)
    series = paper_series(inputs, friction, until=float(motion.time[-1]))
    film_driven = peak_speed > 0 and _film_outweighs_friction(inputs, motion, friction)
    warnings = verdict.doubts(inputs, motion, peak_speed, film_driven)
    return SlugResult(
        inputs=inputs,
        motion=motion,
        series=series,
        peak_speed=peak_speed,
        friction=friction,
        verdict=verdict.judge(inputs, motion, peak_speed, warnings),
        warnings=warnings,
        notes=verdict.notes(inputs, motion, series),
    )


@cache
def paper_case() -> SlugResult:
    """The paper's experiment, with our assumed friction factor."""
    return solve(SlugInputs())


def _film_outweighs_friction(inputs: SlugInputs, motion: Motion, friction: float) -> bool:
    """At the peak speed. Both terms of (18) go as V², so their coefficients decide."""
    length = float(motion.length[motion.speed.argmax()])
    recoil = kernels.recoil(inputs.length_loss, inputs.film_speed)
    return recoil / length > friction / (2 * inputs.bore)
