"""One hose's losses, regimes and vacuum at the claw and the teat."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from milkflow_core.base.checks import Check
from milkflow_core.base.units import AIR_FLOW, VACUUM
from milkflow_core.base.validity import Result
from milkflow_core.base.work import spend
from milkflow_core.hose import equations, verdict
from milkflow_core.hose.checks import hose_checks
from milkflow_core.hose.inputs import HoseInputs, HoseSetup
from milkflow_core.hose.march import TRICKLE, Hoses, Losses, MixtureState, Stream, solve_hoses
from milkflow_core.hose.published import published_state
from milkflow_core.hose.teat import TeatVacuum, teat_vacuum
from milkflow_core.hose.verdict import Regime
from milkflow_core.physics.constants import FREE_AIR_DENSITY
from milkflow_core.reference.liquids import milk_surface_tension


@dataclass(frozen=True)
class Part:
    """The descent or the rise: its regime, and the share of its volume that air takes."""

    regime: Regime
    void: float


@dataclass(frozen=True, kw_only=True, eq=False)
class HoseResult(Result):
    """Pressures in Pa. ``claw_vacuum`` is None when the hose cannot carry the flow.

    The published mode has no ``teat`` and no ``checks``. ``estimate_notes`` are the notes that
    other tools repeat.
    """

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
    teat: TeatVacuum | None = None
    estimate_notes: tuple[str, ...] = ()
    checks: Mapping[str, Check] = field(default_factory=dict)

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
            **teat_outputs(self.teat),
            "drift_flux_claw_vacuum_kpa": VACUUM.keyed_or_none(self.drift_flux_claw_vacuum),
            "line_vacuum_kpa": VACUUM.keyed(self.line_vacuum),
            **losses,
            "vent_air_lpm": AIR_FLOW.keyed(self.vent_air) if carried else None,
            **parts,
            "checks": {name: check.outputs() for name, check in self.checks.items()},
        }


def teat_outputs(teat: TeatVacuum | None) -> dict[str, Any]:
    low, likely, high = (VACUUM.keyed(float(value)) for value in teat) if teat else [None] * 3
    return {"teat_vacuum_kpa": likely, "teat_vacuum_range_kpa": [low, high] if teat else None}


def solve(inputs: HoseSetup) -> HoseResult:
    """Claw vacuum and the losses behind it.

    >>> round(solve(HoseInputs.from_keys({"milk_flow_lpm": 2.5})).claw_vacuum / 1000, 1)
    38.4
    """
    if isinstance(inputs, HoseInputs) and inputs.mode == "published":
        return _as_published(inputs)
    return solve_together([inputs])[0]


def solve_together(setups: Sequence[HoseSetup]) -> list[HoseResult]:
    """Design mode for hoses alike but for sizes, flow and vacuum, at about the cost of one."""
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
    spend(1.5)
    claw, second = (float(vacuum) if vacuum > 0 else None for vacuum in both.claw_vacuum)
    gravity, friction, fittings, descent, air = (
        float(values[0])
        for values in (both.gravity, both.friction, both.fittings, both.descent, both.air_mass_flow)
    )

    hose, plug_share = Hoses.like(inputs), float(both.descent_plug_share[0])
    stream = Stream(hose, air)
    top = hose.atmosphere - inputs.line_vacuum + fittings
    middle = stream.state(top + (gravity + friction) / 2)
    rise_part = descent_part = None
    if claw is not None and inputs.rise_length > 0:
        regime = _regime(stream, top, equations.RISE_ANNULAR_CONSTANT, "plug")
        rise_part = Part(regime, middle.void)
    if claw is not None and inputs.descent_length > 0:
        gentle: Regime = "stratified" if plug_share < 1 else "plug"
        bottom = top + gravity + friction
        regime = _regime(stream, bottom, equations.DESCENT_ANNULAR_CONSTANT, gentle)
        descent_part = Part(regime, float(both.descent_void[0]))

    vent_air = air / hose.free_air_density
    warnings = verdict.range_warnings(inputs, inputs.line_vacuum, vent_air if claw else None)
    warnings += verdict.regime_warnings(*_regimes(rise_part, descent_part))
    if claw is None:
        warnings.append(verdict.NO_CLAW_VACUUM)
    checks = hose_checks(hose, claw, vent_air, tuple(warnings))
    notes = verdict.estimate_notes(inputs, blended=0 < plug_share < 1)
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
        teat=None if claw is None else teat_vacuum(hose, claw),
        checks=checks,
        verdict=verdict.judge(inputs, claw, checks),
        warnings=tuple(warnings),
        estimate_notes=notes,
        notes=(*notes, *checks["teat"].warnings),
        asks=tuple(turn.key for turn in checks["claw"].turns),
    )


def _regimes(rise: Part | None, descent: Part | None) -> tuple[Regime | None, Regime | None]:
    return rise.regime if rise else None, descent.regime if descent else None


def _regime(stream: Stream, pressure: float, constant: float, otherwise: Regime) -> Regime:
    hose, mixture = stream.hoses, stream.mixture(pressure)
    if hose.milk_flow == 0:
        return "no milk"
    if stream.air_mass_flow == 0 and otherwise == "plug":
        return "full of milk"
    tension = milk_surface_tension(hose.temperature)
    number = equations.annular_number(mixture.speed, hose.density, mixture.air_density, tension)
    limit = equations.annular_limit(constant, mixture.beta, stream.viscosity_ratio)
    return "annular" if number > limit else otherwise


def _as_published(inputs: HoseInputs) -> HoseResult:
    state = published_state(inputs, inputs.claw_vacuum, max(inputs.milk_flow, TRICKLE))
    line_vacuum = inputs.claw_vacuum + state.total
    rise_regime: Regime = "annular" if state.annular_number > state.rise_annular_limit else "plug"
    descent_regime: Regime = (
        "stratified" if state.mixture.froude < state.descent_froude_limit else "plug"
    )
    rise = Part(rise_regime, state.mixture.void) if inputs.rise_length > 0 else None
    descent = Part(descent_regime, state.descent_void) if inputs.descent_length > 0 else None
    vent_air = state.air_mass_flow / FREE_AIR_DENSITY
    warnings = verdict.published_warnings(inputs, line_vacuum, vent_air, *_regimes(rise, descent))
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
        verdict=verdict.as_published(inputs.claw_vacuum, state.total),
        warnings=tuple(warnings),
    )
