"""What happens to the slug, in figures and in words."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from milkflow_core.base.text import say
from milkflow_core.base.units import LENGTH, PRESSURE, SPEED, TIME
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.physics.constants import ATMOSPHERE, GRAVITY
from milkflow_core.slug.inputs import SlugInputs
from milkflow_core.slug.motion import Motion, friction_law, integrate
from milkflow_core.slug.series import PaperSeries, paper_series

# The share of the fat that the paper found destabilised in its own case. It gives no formula.
PAPER_FAT_DAMAGE = (0.06, 0.10)
# Our cut: near a third of the speed of sound, where air stops behaving as incompressible.
_FASTEST_CREDIBLE = 100.0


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
        return GRAVITY * self.inputs.head / self.inputs.slug_length

    @property
    def wall_shear(self) -> float:
        """Pa, at the peak speed."""
        return self.friction * self.inputs.density * self.peak_speed**2 / 8

    @property
    def dissipation(self) -> float:
        """W/kg, at the peak speed."""
        return self.friction * self.peak_speed**3 / (2 * self.inputs.bore)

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
    warnings = _warnings(inputs, motion)
    return SlugResult(
        inputs=inputs,
        motion=motion,
        series=series,
        peak_speed=peak_speed,
        friction=friction,
        verdict=_verdict(inputs, motion, peak_speed, warnings),
        warnings=tuple(warnings),
        notes=tuple(_notes(inputs, motion, series)),
    )


@cache
def paper_case() -> SlugResult:
    """The paper's experiment, with our assumed friction factor."""
    return solve(SlugInputs())


def _warnings(inputs: SlugInputs, motion: Motion) -> list[str]:
    warnings = inputs.range_warnings()
    if inputs.length_loss:
        warnings.append("The paper did not test its mass-loss equation against measurements.")
    fastest = int(motion.speed.argmax())
    peak = float(motion.speed[fastest])
    recoil = inputs.length_loss * (1 - inputs.film_speed) / motion.length[fastest]
    if peak > 0 and recoil > friction_law(inputs)(peak) / (2 * inputs.bore):
        warnings.append(
            "The peak speed is doubtful: the momentum that the film is assumed to hand to the "
            "slug outweighs friction. A film speed of 100 % shows the motion without it."
        )
    pressure = inputs.density * GRAVITY * inputs.head
    if pressure > ATMOSPHERE:
        warnings.append(say("The push is {}, more than any vacuum can give.", PRESSURE(pressure)))
    if peak > _FASTEST_CREDIBLE:
        limit = SPEED(_FASTEST_CREDIBLE)
        warnings.append(say("Above about {} the air could not keep up this push.", limit))
    if motion.distance.min() < -inputs.slug_length:
        slide = LENGTH(-float(motion.distance.min()))
        warnings.append(say("The slug slides {} below its start, if the tube is that long.", slide))
    return warnings


def _notes(inputs: SlugInputs, motion: Motion, series: PaperSeries) -> list[str]:
    notes: list[str] = []
    if motion.event == "pulse_ends" and motion.speed[-1] > 0:
        speed = SPEED(float(motion.speed[-1]))
        notes.append(say("The figures stop with the pulse; the slug is still moving at {}.", speed))
    if not series.complete and motion.event != "never_lifts":
        notes.append("The paper's series has no solution past stage I here; ours needs none.")
    if inputs.length_loss:
        notes.append("The paper's series keeps the slug's length constant.")
    return notes


def _verdict(inputs: SlugInputs, motion: Motion, peak: float, warnings: list[str]) -> Verdict:
    if motion.event == "never_lifts":
        return Verdict("fail", "The slug never lifts.", _why_no_lift(inputs))
    time, travel = TIME(float(motion.time[-1])), float(motion.distance[-1])
    if motion.event == "breaks_up":
        detail = say("After {} and {} it is no longer than the bore.", LENGTH(travel), time)
        return Verdict("fail", "The slug breaks up.", detail)
    if motion.event == "reaches_end":
        detail = say(
            "It arrives after {} at {}, {} long.",
            time,
            SPEED(float(motion.speed[-1])),
            LENGTH(float(motion.length[-1])),
        )
        return Verdict(passing(warnings), "The slug reaches the end.", detail)
    detail = say("It travels {} in the {} of the pulse.", LENGTH(travel), time)
    if motion.speed[-1] < 0:
        farthest = LENGTH(float(motion.distance.max()))
        detail = say("It gets {} along, then slides back as the push fades.", farthest)
    if inputs.tube_length is not None:
        detail = say("{} The end is at {}.", detail, LENGTH(inputs.tube_length))
        return Verdict("caution", "The pulse ends before the slug arrives.", detail)
    return Verdict("info", say("The slug peaks at {}.", SPEED(peak)), detail)


def _why_no_lift(inputs: SlugInputs) -> str:
    weight = inputs.slug_length * math.sin(inputs.angle)
    if inputs.head == 0:
        return "Nothing is pushing it."
    if inputs.head <= weight:
        return say(
            "Its weight takes a push of more than {}; you have {}.",
            LENGTH(weight),
            LENGTH(inputs.head),
        )
    return "The push is too weak or too brief to carry it past its starting point."
