"""One hose's answer, with its regimes, warnings and verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from milkflow_core.base.specs import within
from milkflow_core.base.text import Text, say
from milkflow_core.base.units import AIR_FLOW, LENGTH, MILK_FLOW, SMALL_LENGTH, VACUUM
from milkflow_core.base.validity import Result, Verdict, passing
from milkflow_core.hose import equations
from milkflow_core.hose.inputs import HoseInputs, HoseSetup
from milkflow_core.hose.march import TRICKLE, Hoses, Losses, MixtureState, Stream, solve_hoses
from milkflow_core.hose.published import published_state
from milkflow_core.physics.constants import AIR_VISCOSITY, ATMOSPHERE, FREE_AIR_DENSITY
from milkflow_core.reference.liquids import milk_surface_tension
from milkflow_core.reference.practice import CLAW_VACUUM_BAND, HIGHEST_SYSTEM_VACUUM

SOURCE = (
    "Agricultural Science Euro-North-East 21(5):614–624, 2020, "
    "doi 10.30766/2072-9081.2020.21.5.614-624 (in Russian)."
)
ESTIMATE_NOTE = say(
    "Claw vacuum is an estimate, good to {}: the model was measured on one hose only.",
    Text("a few kPa", "about 1 inHg"),
)
ORDINARY_MILK_FLOW = MILK_FLOW.si(8)
ORDINARY_LIFT = 2.2
# Our judgement of where the estimate holds; the paper measured a single hose.
_ORDINARY = (
    ("Hose bore", SMALL_LENGTH, (0.013, 0.022)),
    ("Milk flow", MILK_FLOW, (0.0, ORDINARY_MILK_FLOW)),
    ("Lift", LENGTH, (0.0, ORDINARY_LIFT)),
    ("Hose length", LENGTH, (0.0, 4.0)),
    ("System vacuum", VACUUM, (VACUUM.si(30), VACUUM.si(55))),
    ("Vent air", AIR_FLOW, (AIR_FLOW.si(2), AIR_FLOW.si(20))),
)


@dataclass(frozen=True)
class Part:
    """The descent or the rise: its regime, and the share of its volume that air takes."""

    regime: str
    void: float


@dataclass(frozen=True, kw_only=True, eq=False)
class HoseResult(Result):
    """Pressures in Pa. ``claw_vacuum`` is None when the hose cannot carry the flow."""

    inputs: HoseSetup
    published: bool
    line_vacuum: float
    claw_vacuum: float | None
    drift_flux_claw_vacuum: float | None
    gravity_loss: float
    friction_loss: float
    fittings_loss: float
    descent_loss: float
    vent_air: float
    rise: Part | None
    descent: Part | None
    midway: MixtureState

    @property
    def total_loss(self) -> float:
        return self.gravity_loss + self.friction_loss + self.fittings_loss + self.descent_loss

    def outputs(self) -> dict[str, Any]:
        carried = self.claw_vacuum is not None
        losses = {
            f"{name}_loss_kpa": VACUUM.keyed(getattr(self, f"{name}_loss")) if carried else None
            for name in ("gravity", "friction", "fittings", "descent", "total")
        }
        parts = {
            f"{name}_{figure}": getattr(part, figure, None)
            for name, part in (("rise", self.rise), ("descent", self.descent))
            for figure in ("regime", "void")
        }
        return {
            "carries_flow": carried,
            "claw_vacuum_kpa": VACUUM.keyed_or_none(self.claw_vacuum),
            "drift_flux_claw_vacuum_kpa": VACUUM.keyed_or_none(self.drift_flux_claw_vacuum),
            "line_vacuum_kpa": VACUUM.keyed(self.line_vacuum),
            **losses,
            "vent_air_lpm": AIR_FLOW.keyed(self.vent_air) if carried else None,
            **parts,
        }


def solve(inputs: HoseSetup) -> HoseResult:
    """Claw vacuum and the losses behind it.

    >>> round(solve(HoseInputs.from_keys({"milk_flow_lpm": 2.5})).claw_vacuum / 1000, 1)
    38.4
    """
    if isinstance(inputs, HoseInputs) and inputs.mode == "published":
        return _as_published(inputs)
    return solve_together([inputs])[0]


def solve_together(setups: Sequence[HoseSetup]) -> list[HoseResult]:
    """Design mode for hoses with the same liquid and kind of vent, at about the cost of one."""
    columns = {name: [getattr(setup, name) for setup in setups] for name in HoseSetup.specs()}
    varied = {name: np.array(values) for name, values in columns.items() if len(set(values)) > 1}
    both = solve_hoses(Hoses.like(setups[0], drift_flux=np.array([[False], [True]]), **varied))
    # Identical hoses come back as one column.
    last = both.claw_vacuum.shape[1] - 1
    return [
        _interpret(setup, Losses(*(values[:, min(index, last)] for values in vars(both).values())))
        for index, setup in enumerate(setups)
    ]


def _interpret(inputs: HoseSetup, both: Losses) -> HoseResult:
    """``both`` holds the design estimate, then the drift-flux one."""
    claw, second = (float(vacuum) if vacuum > 0 else None for vacuum in both.claw_vacuum)
    gravity, friction, fittings, descent, air = (
        float(values[0])
        for values in (both.gravity, both.friction, both.fittings, both.descent, both.air_mass_flow)
    )

    stream = Stream(Hoses.like(inputs), air)
    top = ATMOSPHERE - inputs.line_vacuum + fittings
    middle = stream.state(top + (gravity + friction) / 2)
    rise_part = descent_part = None
    if claw is not None and inputs.rise_length > 0:
        regime = _regime(stream, top, equations.RISE_ANNULAR_CONSTANT, "plug")
        rise_part = Part(regime, middle.void)
    if claw is not None and inputs.descent_length > 0:
        gentle = "stratified" if both.descent_stratified[0] else "plug"
        bottom = top + gravity + friction
        regime = _regime(stream, bottom, equations.DESCENT_ANNULAR_CONSTANT, gentle)
        descent_part = Part(regime, float(both.descent_void[0]))

    vent_air = air / FREE_AIR_DENSITY
    warnings = _range_warnings(inputs, inputs.line_vacuum, vent_air if claw else None)
    warnings += _regime_warnings(rise_part, descent_part)
    if claw is None:
        warnings.append("The loss would exceed the system vacuum, so there is no claw vacuum.")
    return HoseResult(
        inputs=inputs,
        published=False,
        line_vacuum=inputs.line_vacuum,
        claw_vacuum=claw,
        drift_flux_claw_vacuum=second,
        gravity_loss=gravity,
        friction_loss=friction,
        fittings_loss=fittings,
        descent_loss=descent,
        vent_air=vent_air,
        rise=rise_part,
        descent=descent_part,
        midway=middle,
        verdict=_verdict(inputs, claw, warnings),
        warnings=tuple(warnings),
        notes=(ESTIMATE_NOTE, *_low_line_note(inputs)),
    )


def _regime(stream: Stream, pressure: float, constant: float, otherwise: str) -> str:
    hose, mixture = stream.hoses, stream.mixture(pressure)
    if hose.milk_flow == 0:
        return "no milk"
    if stream.air_mass_flow == 0 and otherwise == "plug":
        return "full of milk"
    tension = milk_surface_tension(hose.temperature)
    number = equations.annular_number(mixture.speed, hose.density, mixture.air_density, tension)
    limit = equations.annular_limit(constant, mixture.beta, stream.viscosity_ratio)
    return "annular" if number > limit else otherwise


def _low_line_note(hose: HoseSetup) -> list[str]:
    if hose.rise_length > 0 or hose.fittings > 0:
        return []
    return ["A hose that only falls loses almost nothing here; a meter or tap would add to it."]


def _range_warnings(hose: HoseSetup, line_vacuum: float, vent_air: float | None) -> list[str]:
    length = hose.rise_length + hose.descent_length
    values = (hose.bore, hose.milk_flow, hose.lift, length, line_vacuum, vent_air)
    warnings: list[str] = [
        say("{} is {}; we trust the hose model for {}.", label, unit(value), unit.span(*bounds))
        for value, (label, unit, bounds) in zip(values, _ORDINARY, strict=True)
        if value is not None and not within(value, bounds)
    ]
    if hose.bore < 0.013 * (1 - 1e-9):
        warnings.append(
            "In so narrow a hose the friction at peak flow is probably much overstated."
        )
    if not within(AIR_VISCOSITY / hose.viscosity, (1e-4, 0.02)):
        warnings.append("The void correlation holds for viscosities of 0.94 to 188 mPa·s.")
    if 0 < hose.milk_flow < TRICKLE * (1 - 1e-9):
        warnings.append(
            say("Below {} we only blend the loss toward that of air alone.", MILK_FLOW(TRICKLE))
        )
    return warnings


def _regime_warnings(rise: Part | None, descent: Part | None) -> list[str]:
    warnings = [
        f"Flow in the {name} is annular, for which the paper has no loss; the figure is a guess."
        for name, part in (("rise", rise), ("descent", descent))
        if part and part.regime == "annular"
    ]
    if descent and descent.regime in ("plug", "full of milk"):
        warnings.append(
            "The falling hose does not drain freely. The paper has no loss for that, so we use "
            "the rise's formulas with a negative height."
        )
    return warnings


def _verdict(hose: HoseSetup, claw: float | None, warnings: list[str]) -> Verdict:
    if claw is None:
        detail = say(
            "Moving {} would take more than the system's {}.",
            MILK_FLOW(hose.milk_flow),
            VACUUM(hose.line_vacuum),
        )
        return Verdict("fail", "This hose cannot carry that flow.", detail)
    if hose.milk_flow == 0:
        return Verdict("info", "No milk is flowing.", say("The claw sees {}.", VACUUM(claw)))
    detail = say(
        "The claw gets {} at {}; {} is commonly recommended at peak flow.",
        VACUUM(claw),
        MILK_FLOW(hose.milk_flow),
        VACUUM.span(*CLAW_VACUUM_BAND),
    )
    if not within(claw, CLAW_VACUUM_BAND):
        side = "low" if claw < CLAW_VACUUM_BAND[0] else "high"
        return Verdict("fail", f"Claw vacuum is too {side}.", detail)
    if not within(hose.line_vacuum, (0, HIGHEST_SYSTEM_VACUUM)):
        limit = say("{} System vacuum should not exceed {}.", detail, VACUUM(HIGHEST_SYSTEM_VACUUM))
        return Verdict("caution", "In range, but hard on teats at low flow.", limit)
    return Verdict(passing(warnings), "Claw vacuum is in range.", detail)


def _as_published(inputs: HoseInputs) -> HoseResult:
    state = published_state(inputs, inputs.claw_vacuum, max(inputs.milk_flow, TRICKLE))
    line_vacuum = inputs.claw_vacuum + state.total
    rise_regime = "annular" if state.annular_number > state.rise_annular_limit else "plug"
    descent_regime = "stratified" if state.mixture.froude < state.descent_froude_limit else "plug"
    rise = Part(rise_regime, state.mixture.void) if inputs.rise_length > 0 else None
    descent = Part(descent_regime, state.descent_void) if inputs.descent_length > 0 else None
    vent_air = state.air_mass_flow / FREE_AIR_DENSITY
    warnings = [
        "This mode repeats the paper's slips to reproduce its tables. Do not design with it."
    ]
    warnings += _range_warnings(inputs, line_vacuum, vent_air) + _regime_warnings(rise, None)
    if inputs.milk_flow < TRICKLE:
        warnings.append(say("The paper's method needs milk, so we used {}.", MILK_FLOW(TRICKLE)))
    if descent and descent.regime == "plug":
        warnings.append("The descent would be in plug flow, for which the paper has no loss.")
    detail = say(
        "The hose loses {}, so {} at the claw would need {} in the line.",
        VACUUM(state.total),
        VACUUM(inputs.claw_vacuum),
        VACUUM(line_vacuum),
    )
    verdict = Verdict("caution", "As published: not for design.", detail)
    if line_vacuum >= ATMOSPHERE:
        verdict = Verdict("fail", "No vacuum could do this.", detail)
    return HoseResult(
        inputs=inputs,
        published=True,
        line_vacuum=line_vacuum,
        claw_vacuum=inputs.claw_vacuum,
        drift_flux_claw_vacuum=None,
        gravity_loss=state.gravity,
        friction_loss=state.friction,
        fittings_loss=state.fittings,
        descent_loss=state.descent,
        vent_air=vent_air,
        rise=rise,
        descent=descent,
        midway=state.mixture,
        verdict=verdict,
        warnings=tuple(warnings),
    )
