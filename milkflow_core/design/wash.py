"""The water and air that a wash slug needs to reach the receiver whole.

The length follows Tsoy et al. 2019 and the air follows machine testers' practice. Checking the
speed against the slug's equation of motion is our extension.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from milkflow_core.base.inputs import Inputs, declare
from milkflow_core.base.specs import Number
from milkflow_core.base.text import say
from milkflow_core.base.units import AIR_FLOW, LENGTH, SMALL_LENGTH, SPEED, VACUUM, VOLUME
from milkflow_core.base.validity import InputError, Result, Verdict, passing
from milkflow_core.design.farm.inputs import LINE_LENGTH
from milkflow_core.milkline.inputs import BORE
from milkflow_core.physics.arrays import Array, Floats
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.physics.geometry import circle_area
from milkflow_core.reference.site import ALTITUDE, check_vacuum_possible, testers_atmosphere
from milkflow_core.slug import SlugInputs
from milkflow_core.slug.motion import Motion, friction_law, integrate

SOURCES = (
    "Length lost: Mamedova 2021, doi 10.30766/2072-9081.2021.22.2.278-286.",
    "Air and speed: New Zealand milking machine testing practice.",
)
WASH_SPEED = 8.0
# Cold water, which drags more than a hot wash.
WATER_DENSITY, _WATER_VISCOSITY = 1000.0, 1e-3
# Longer (s) than any slug within the limits takes to arrive.
_VALVE_OPEN = 600.0


@dataclass(frozen=True, kw_only=True)
class WashInputs(Inputs):
    SECTION = "wash"

    bore: float = declare(
        replace(BORE, default=47.5, tested=None, source="2 in tube, where the loss was measured.")
    )
    line_length: float = declare(LINE_LENGTH)
    line_vacuum: float = declare(
        Number(
            "line_vacuum_kpa",
            "Vacuum while washing",
            VACUUM,
            default=46,
            limits=(10, 80),
            slider=(30, 55, 0.5),
            help="What the pump holds while the air injector is open.",
            source="The testers' example for a 48 mm line.",
        )
    )
    target_speed: float = declare(
        Number(
            "target_speed_m_s",
            "Slug speed wanted",
            SPEED,
            default=WASH_SPEED,
            limits=(1, 20),
            slider=(5, 12, 0.5),
            help="The air let in sets the speed, if the vacuum is strong enough.",
            source="New Zealand testing practice.",
        )
    )
    arrival_length: float = declare(
        Number(
            "arrival_length_m",
            "Slug length on arrival",
            LENGTH,
            default=1,
            limits=(0.05, 10),
            slider=(0.25, 3, 0.05),
            help="What must be left at the receiver. It is your margin against a greater loss.",
            source="Assumed.",
        )
    )
    length_loss: float = declare(
        Number(
            "length_loss",
            "Length lost per length travelled",
            default=0.05,
            limits=(0, 0.2),
            slider=(0.01, 0.15, 0.005),
            help="The slug leaves a film on the wall: 0.05 is 5 cm a metre, or 0.6 in a foot.",
            source="Mamedova 2021, in a 2 in line.",
        )
    )
    altitude: float = declare(ALTITUDE)

    def check_together(self) -> None:
        check_vacuum_possible(self.line_vacuum, self.altitude)
        if self.arrival_length <= self.bore * (1 + 1e-6):
            message = say(
                "Slug length on arrival must be more than the bore, {}, not {}.",
                LENGTH(self.bore),
                LENGTH(self.arrival_length),
            )
            raise InputError(message, "arrival_length_m")


def wash_air(
    bore: Floats, vacuum: Floats, speed: Floats = WASH_SPEED, altitude: Floats = 0.0
) -> Floats:
    """Free air (m³/s) that the pump removes ahead of a slug at ``speed``. All in SI.

    >>> round(wash_air(0.073, 44e3) * 60_000)
    1125
    """
    atmosphere = testers_atmosphere(altitude)
    return np.pi / 4 * bore**2 * speed * (atmosphere - vacuum) / atmosphere


def start_length(wash: WashInputs, line_length: Any) -> Any:
    """The slug (m) that arrives at the wanted length after this much line (m)."""
    return wash.arrival_length + wash.length_loss * line_length


def slug_of(wash: WashInputs) -> SlugInputs:
    """The wash slug in a level line, with the whole vacuum across it and no limit on the air.

    Its film keeps its momentum. A film left at rest would push the slug on, a help that nobody
    has measured.
    """
    return SlugInputs(
        bore=wash.bore,
        slug_length=start_length(wash, wash.line_length),
        head=wash.line_vacuum / (WATER_DENSITY * GRAVITY),
        angle=0.0,
        length_loss=wash.length_loss,
        tube_length=wash.line_length,
        rise=0.0,
        hold=_VALVE_OPEN,
        fall=0.0,
        friction_law="blasius",
        density=WATER_DENSITY,
        viscosity=_WATER_VISCOSITY,
        film_speed=1.0,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class WashResult(Result):
    """``unthrottled`` is the motion with no limit on the air; ``speed`` is held to the target.

    ``vacuum_needed`` balances the friction on the starting slug at the target speed, where
    Darcy's factor is ``friction``. ``run_up`` is the distance to that speed, if it is reached,
    and ``run_up_time`` the time spent below it.
    """

    inputs: WashInputs
    start_length: float
    water: float
    air: float
    travel_time: float
    friction: float
    vacuum_needed: float
    run_up: float | None
    run_up_time: float
    unthrottled: Motion

    @property
    def speed(self) -> Array:
        return np.minimum(self.unthrottled.speed, self.inputs.target_speed)

    def outputs(self) -> dict[str, Any]:
        return {
            "start_length_m": self.start_length,
            "water_l": VOLUME.keyed(self.water),
            "air_lpm": AIR_FLOW.keyed(self.air),
            "travel_time_s": self.travel_time,
            "time_at_target_speed_s": self.inputs.line_length / self.inputs.target_speed,
            "vacuum_needed_kpa": VACUUM.keyed(self.vacuum_needed),
            "run_up_m": self.run_up,
            "arrival_speed_m_s": float(self.speed[-1]),
        }


def solve(inputs: WashInputs) -> WashResult:
    """Size the slug and its air, and check that the vacuum can drive it.

    >>> result = solve(WashInputs.from_keys({"bore_mm": 48, "line_length_m": 40}))
    >>> result.start_length, round(result.water * 1000, 1), round(result.air * 60_000)
    (3.0, 5.4, 469)
    """
    slug, target = slug_of(inputs), inputs.target_speed
    motion = integrate(slug)
    run_up = None
    run_up_time = travel_time = float(motion.time[-1])
    if motion.speed[-1] >= target:
        # The slug only gets lighter, so once at the target it stays there.
        run_up = float(np.interp(target**2, motion.speed**2, motion.distance))
        run_up_time = float(np.interp(target, motion.speed, motion.time))
        travel_time = run_up_time + (inputs.line_length - run_up) / target

    friction = friction_law(slug)(target)
    vacuum_needed = friction * slug.slug_length / inputs.bore * WATER_DENSITY * target**2 / 2
    water = circle_area(inputs.bore) * slug.slug_length
    air = float(wash_air(inputs.bore, inputs.line_vacuum, target, inputs.altitude))
    warnings = _warnings(inputs)
    supply = say("Start with {} of water and let in {} of air.", VOLUME(water), AIR_FLOW(air))
    return WashResult(
        inputs=inputs,
        start_length=slug.slug_length,
        water=water,
        air=air,
        travel_time=travel_time,
        friction=friction,
        vacuum_needed=vacuum_needed,
        run_up=run_up,
        run_up_time=run_up_time,
        unthrottled=motion,
        verdict=_verdict(inputs, supply, vacuum_needed, run_up, float(motion.speed[-1]), warnings),
        warnings=tuple(warnings),
        notes=(
            "The water is for one slug, not the whole wash. The speed check is for a straight, "
            "level line: bends, fittings and water lying in the line will slow the slug.",
        ),
    )


def _warnings(wash: WashInputs) -> list[str]:
    # Nominal 2 in lines, from sanitary tube to a true 2 in bore.
    if 47.4 <= SMALL_LENGTH.keyed(wash.bore) <= 51:
        return []
    return [
        say(
            "The slug's loss of length was measured only in a 2 in line; your bore is {}.",
            SMALL_LENGTH(wash.bore),
        )
    ]


def _verdict(
    wash: WashInputs,
    supply: str,
    vacuum_needed: float,
    run_up: float | None,
    top_speed: float,
    warnings: list[str],
) -> Verdict:
    target, too_weak = SPEED(wash.target_speed), vacuum_needed > wash.line_vacuum
    if run_up is None:
        cause = "The line is too short for it to get up to speed."
        if too_weak:
            cause = say("Its friction at that speed would take {}.", VACUUM(vacuum_needed))
        detail = say("It reaches {}, not {}. {}", SPEED(top_speed), target, cause)
        return Verdict("fail", "The slug never gets up to speed.", detail)
    if too_weak:
        detail = say(
            "A slug this long takes {} to hold {}; you have {}. It is slower for the first {}.",
            VACUUM(vacuum_needed),
            target,
            VACUUM(wash.line_vacuum),
            LENGTH(run_up),
        )
        return Verdict("fail", "Too little vacuum for a slug this long.", detail)
    detail = say("{} It reaches {} after {}.", supply, target, LENGTH(run_up, 2))
    if run_up > wash.line_length / 4:
        return Verdict("caution", "The slug is slow to get up to speed.", detail)
    return Verdict(passing(warnings), "The slug arrives whole and at speed.", detail)
