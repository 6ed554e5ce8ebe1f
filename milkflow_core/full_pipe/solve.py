"""The flow that keeps an open-ended, inclined pipe full (Embaby 1996).

The Froude number is V/√(gD), not squared. An angle is positive when the outlet points up, and the
unwetted length is in bores. Equation numbers are the paper's.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from scipy.optimize import newton
from scipy.special import expit

from milkflow_core.base.inputs import Inputs, declare
from milkflow_core.base.specs import Number, within
from milkflow_core.base.text import say
from milkflow_core.base.units import ANGLE, LIQUID_FLOW, NUMBER, SMALL_LENGTH
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.physics.constants import GRAVITY
from milkflow_core.physics.geometry import circle_area
from milkflow_core.physics.rheology import generalised_reynolds
from milkflow_core.reference.liquids import consistency_spec, density_spec, flow_index_spec
from milkflow_core.reference.practice import TUBES

SOURCE = (
    "M. H. Embaby, Criteria for filling inclined pipes carrying Newtonian or non-Newtonian "
    "liquids, Engineering Research Bulletin (Menoufia University) 19(3):35–49, 1996."
)
DESIGN_UNWETTED = 0.5
LEVEL_DESIGN_FROUDE = 0.725
DOWNWARD_DESIGN_FROUDE = 0.92
TRANSITION_REYNOLDS = 2000
# Darcy's factor (9) as coefficient / Re^power.
_LAMINAR, _TURBULENT = (64.0, 1.0), (0.312, 0.25)
_WATER = "Water, as in the paper."

State = Literal["full", "marginal", "part_full"]

BORE = Number(
    "bore_mm",
    "Pipe bore",
    SMALL_LENGTH,
    default=50,
    limits=(5, 1000),
    slider=(10, 150, 0.1),
    tested=(50, 50),
    picks=TUBES,
    pick_label="Pipe size",
    help="The inside diameter at the open end.",
    source="The paper's pipe.",
)


@dataclass(frozen=True, kw_only=True)
class FullPipeInputs(Inputs):
    SECTION = "full_pipe"

    bore: float = declare(BORE)
    flow: float = declare(
        Number(
            "flow_lpm",
            "Flow",
            LIQUID_FLOW,
            default=80,
            limits=(0, 100_000),
            slider=(0, 500, 1),
            help="The lowest flow at which the pipe must stay full.",
            source="Assumed.",
        )
    )
    angle: float = declare(
        Number(
            "angle_deg",
            "Outlet angle",
            ANGLE,
            default=0,
            limits=(-90, 90),
            slider=(-90, 90, 1),
            help="0 is level. Positive points up; negative points down.",
            source="A level pipe.",
        )
    )
    unwetted: float = declare(
        Number(
            "unwetted_diameters",
            "Dry length allowed, in bores",
            default=DESIGN_UNWETTED,
            limits=(0.01, 5),
            slider=(0.05, 2, 0.05),
            help="How far air may reach back along the top of the pipe from its open end, with "
            "the pipe still counted as full. The paper calls it the unwetted length.",
            source="The paper's design criterion.",
        )
    )
    density: float = declare(density_spec(1000, _WATER))
    consistency: float = declare(replace(consistency_spec(0.001, _WATER), tested=(0.001, 0.1)))
    flow_index: float = declare(flow_index_spec(1, _WATER, tested=(0.75, 1)))


def surface_drop(unwetted: Any) -> Any:
    """How far the surface has fallen at the outlet, in bores (7)."""
    return -np.expm1(-unwetted)


def area_ratio(unwetted: Any) -> Any:
    """The pipe's area over the wetted area at the outlet (4–6, corrected)."""
    drop = surface_drop(unwetted)
    a, b = 2 * np.sqrt(drop - drop**2), 1 - 2 * drop
    return np.pi / (np.pi - np.arctan2(a, b) + a * b)


def critical_froude(angle: Any, unwetted: Any, friction: Any = 0.0) -> Any:
    """Equation 3 at an angle (rad) and Darcy's factor; 0 where any flow fills the pipe.

    >>> round(float(critical_froude(0, 0.5)), 4)
    0.7284
    """
    fall = 2 * (surface_drop(unwetted) * np.cos(angle) - unwetted * np.sin(angle))
    return np.sqrt(np.maximum(fall, 0) / (area_ratio(unwetted) ** 2 - 1 + friction * unwetted))


def friction_factor(reynolds: Any) -> Any:
    """Darcy's factor as the paper takes it (9)."""
    laminar, turbulent = (factor / reynolds**power for factor, power in (_LAMINAR, _TURBULENT))
    return np.where(reynolds < TRANSITION_REYNOLDS, laminar, turbulent)


def flow_at(froude: Any, bore: Any) -> Any:
    """The flow (m³/s) at this Froude number in this bore (m)."""
    return froude * np.sqrt(GRAVITY * bore) * circle_area(bore)


def reynolds_at(pipe: FullPipeInputs, froude: Any, bore: Any) -> Any:
    """The generalised Reynolds number (10) of the pipe's liquid."""
    speed = froude * np.sqrt(GRAVITY * bore)
    return generalised_reynolds(pipe.density, bore, speed, pipe.consistency, pipe.flow_index)


def critical_with_friction(pipe: FullPipeInputs, **swept: Any) -> tuple[Any, Any]:
    """The Froude number and Darcy's factor that satisfy (3), (9) and (10) together.

    Arrays given as ``angle``, ``unwetted`` or ``bore`` take the place of the pipe's own.
    Where the jump in (9) leaves neither root on its own side, the larger, laminar one is kept.
    """
    angle, unwetted, bore = (
        swept.get(name, getattr(pipe, name)) for name in ("angle", "unwetted", "bore")
    )
    frictionless = critical_froude(angle, unwetted)
    start = np.where(frictionless > 0, frictionless, 1.0)
    reynolds, kinetic = reynolds_at(pipe, start, bore), area_ratio(unwetted) ** 2 - 1
    exponent = 2 - pipe.flow_index

    def root(factor: float, power: float) -> tuple[Any, Any]:
        # With x = ln(Fr / frictionless Fr), (3) is convex and rising, so Newton cannot miss.
        log_share, decay = np.log(factor / reynolds**power * unwetted / kinetic), power * exponent
        x = newton(
            lambda x: 2 * x + np.logaddexp(0, log_share - decay * x),
            np.zeros_like(log_share),
            lambda x: 2 - decay * expit(log_share - decay * x),
            tol=1e-10,
        )
        return np.exp(x), factor / reynolds**power * np.exp(-decay * x)

    turbulent, laminar = root(*_TURBULENT), root(*_LAMINAR)
    is_turbulent = reynolds * turbulent[0] ** exponent >= TRANSITION_REYNOLDS
    share, friction = np.where(is_turbulent, turbulent, laminar)
    return frictionless * share, np.where(frictionless > 0, friction, 0.0)


def design_froude(angle: Any) -> Any:
    """The paper's design value, which is for half a bore unwetted."""
    return np.where(angle < 0, DOWNWARD_DESIGN_FROUDE, LEVEL_DESIGN_FROUDE)


def safe_froude(angle: Any, unwetted: Any) -> Any:
    """What a pass needs: the design value, or frictionless (3) where that asks for more.

    The paper's 0.725 is its own figure for (3) in a level pipe, so there it stands as printed.
    """
    frictionless, design = critical_froude(angle, unwetted), design_froude(angle)
    covered = np.maximum(design, critical_froude(0.0, DESIGN_UNWETTED)) * (1 + 1e-12)
    return np.where(frictionless > covered, frictionless, np.where(frictionless > 0, design, 0.0))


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
        return float(flow_at(self.critical, self.inputs.bore))

    @property
    def design_flow(self) -> float:
        return float(flow_at(self.design, self.inputs.bore))

    @property
    def safe_flow(self) -> float:
        return float(flow_at(self.safe, self.inputs.bore))

    @property
    def critical_reynolds(self) -> float | None:
        if not self.critical:
            return None
        return float(reynolds_at(self.inputs, self.critical, self.inputs.bore))

    @property
    def largest_tube(self) -> str | None:
        """The widest trade size within ``largest_bore``."""
        limit = SMALL_LENGTH.keyed(self.largest_bore or 0)
        fitting = [name for name, bore in TUBES.items() if bore <= limit]
        return max(fitting, key=TUBES.__getitem__, default=None)

    def outputs(self) -> dict[str, Any]:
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
        }


def solve(inputs: FullPipeInputs) -> FullPipeResult:
    """Whether the pipe runs full, the flow that makes sure of it, and the largest bore that would.

    >>> result = solve(FullPipeInputs.from_keys({"bore_mm": 50, "flow_lpm": 40}))
    >>> result.state, round(result.design_flow * 60_000, 1)
    ('part_full', 59.8)
    """
    froude = inputs.flow / float(flow_at(1.0, inputs.bore))
    critical, friction = map(float, critical_with_friction(inputs))
    safe = float(safe_froude(inputs.angle, inputs.unwetted))
    state: State = "marginal" if froude >= critical else "part_full"
    if froude >= safe * (1 - 1e-9):
        state = "full"
    largest_bore = None
    if safe and froude:
        # Rounded down to 0.1 mm, so that the figure a user copies still passes.
        largest_bore = math.floor(inputs.bore * (froude / safe) ** 0.4 * 1e4 + 1e-9) / 1e4

    warnings = _warnings(inputs, froude, safe)
    return FullPipeResult(
        inputs=inputs,
        state=state,
        froude=froude,
        frictionless=float(critical_froude(inputs.angle, inputs.unwetted)),
        critical=critical,
        design=float(design_froude(inputs.angle)),
        safe=safe,
        friction=friction,
        largest_bore=largest_bore,
        verdict=_verdict(inputs, state, critical, safe, warnings),
        warnings=tuple(warnings),
    )


def _warnings(pipe: FullPipeInputs, froude: float, safe: float) -> list[str]:
    warnings = pipe.range_warnings()
    if pipe.angle < 0:
        warnings.append(
            "The experiments covered level and upward pipes only. In earlier data on a vertical "
            "outlet, 2 of 13 points, both thick liquids, needed more flow than predicted."
        )
    if not within(pipe.unwetted, (DESIGN_UNWETTED, DESIGN_UNWETTED)):
        warnings.append(
            f"The dry length is {NUMBER(pipe.unwetted)} bores; the paper's design values and its "
            "comparison with its experiments are for 0.5."
        )
    design = float(design_froude(pipe.angle))
    if safe > design:
        warnings.append(
            say(
                "Equation 3 asks for {} here, more than the paper's design flow of {}. "
                "The verdict uses the larger.",
                *(LIQUID_FLOW(float(flow_at(value, pipe.bore))) for value in (safe, design)),
            )
        )
    if not safe and froude < design and pipe.unwetted * math.tan(pipe.angle) < 1:
        warnings.append(
            say(
                "At a trickle the surface lies level, which leaves the top of this pipe dry for "
                "{}, more than you allow. The paper's design flow is {}.",
                SMALL_LENGTH(pipe.bore / math.tan(pipe.angle)),
                LIQUID_FLOW(float(flow_at(design, pipe.bore))),
            )
        )
    return warnings


def _verdict(
    pipe: FullPipeInputs, state: State, critical: float, safe: float, warnings: list[str]
) -> Verdict:
    if not safe:
        detail = say("The outlet points up steeply enough, at {}.", ANGLE(pipe.angle))
        return Verdict(passing(warnings), "The pipe runs full at any flow.", detail)
    needed = LIQUID_FLOW(float(flow_at(safe, pipe.bore)))
    if pipe.flow == 0:
        return Verdict("info", "Nothing is flowing.", say("It takes {} to run full.", needed))
    detail = say("It takes {} to be sure; you have {}.", needed, LIQUID_FLOW(pipe.flow))
    if state == "full":
        return Verdict(passing(warnings), "The pipe runs full.", detail)
    if state == "marginal":
        least = LIQUID_FLOW(float(flow_at(critical, pipe.bore)))
        detail = say("{} The least that could do is {}.", detail, least)
        return Verdict("caution", "Probably full, but below the safe flow.", detail)
    return Verdict("fail", "The pipe will not run full.", detail)
