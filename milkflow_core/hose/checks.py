"""A hose's three checks, in words. The system check and every hose tool share them."""

import math
from dataclasses import replace

from milkflow_core.base.checks import Check, Margin, Turn
from milkflow_core.base.text import join, say
from milkflow_core.base.units import AIR_FLOW, MILK_FLOW, VACUUM
from milkflow_core.hose.march import Hoses
from milkflow_core.hose.teat import TeatVacuum, margins, teat_vacuum, unit_losses
from milkflow_core.reference.animals import ANIMALS, highest_vacuum, line_kind, usual_vacuum
from milkflow_core.reference.practice import TEAT_VACUUM_BAND, VENT_AIR_BAND

# By the farm's keys.
_PEAK_RESTS_ON = (
    "line_vacuum_kpa",
    "peak_flow_lpm",
    "line_height_m",
    "hose_bore_mm",
    "hose_length_m",
    "vent_air_lpm",
)
_USUAL_FOR_COWS = (
    "A low line usually runs at {}, and {} at most.",
    "A mid line usually runs at {}, and {} at most.",
    "A high line usually runs at {}, and {} at most.",
)


def hose_checks(
    hose: Hoses, claw_vacuum: float | None, vent_air: float, warnings: tuple[str, ...]
) -> dict[str, Check]:
    """``claw_vacuum`` is None if the hose cannot carry the flow."""
    found = margins(hose, claw_vacuum or 0.0, vent_air)
    peak = peak_check(hose, teat_vacuum(hose, claw_vacuum or 0.0), found["claw"], warnings)
    if claw_vacuum is None:
        peak = _cannot_carry(hose, peak)
    low_flow, vent = found["teat"], found["vent"]
    assert low_flow and vent
    return {"claw": peak, "teat": _low_flow(hose, low_flow), "vent": _vent(vent_air, vent)}


def peak_check(
    hose: Hoses, teat: TeatVacuum, margin: Margin | None, warnings: tuple[str, ...]
) -> Check:
    low, high = float(teat.low), float(teat.high)
    check = Check(
        name="claw",
        title="Teat at peak flow",
        level="info",
        finding="The teat at peak flow is not checked.",
        sentence=say(
            "We found no recommended range for {}. It gets about {}.",
            ANIMALS[hose.animal].plural,
            VACUUM.between(low, high),
        ),
        quantity=VACUUM,
        value=float(teat.likely),
        span=(low, high),
        margin=margin,
        rests_on=_PEAK_RESTS_ON,
        warnings=warnings,
    )
    if margin is None:
        return check
    digits = VACUUM.digits_apart(low, high, *TEAT_VACUUM_BAND)
    check = replace(
        check,
        level=margin.level(warnings),
        limits=TEAT_VACUUM_BAND,
        finding="Vacuum at the teat is in range.",
        sentence=say(
            "At peak flow the teat gets {}; {} is commonly recommended."
            if hose.unit_loss is None
            else "With the unit's measured loss, the teat gets {} at peak flow; {} is recommended.",
            VACUUM.between(low, high, digits),
            VACUUM.span(*TEAT_VACUUM_BAND, digits),
        ),
    )
    too_low = low < TEAT_VACUUM_BAND[0]
    if margin.fails:
        words = "Vacuum at the teat is too low." if too_low else "Vacuum at the teat is too high."
        return replace(check, finding=words)
    return _open_peak(check, hose, too_low) if margin.is_open else check


def _open_peak(check: Check, hose: Hoses, too_low: bool) -> Check:
    """The answer turns where the unit's loss takes the teat to the edge of the band."""
    assert check.value is not None
    before_unit = check.value + float(unit_losses(hose)[1])
    if too_low:
        loss = before_unit - TEAT_VACUUM_BAND[0]
        finding = "Vacuum at the teat may be too low."
        measure = say(
            "It is fine if the unit loses {} or less. Measure at the teat.", VACUUM.at_most(loss, 2)
        )
    else:
        loss = before_unit - TEAT_VACUUM_BAND[1]
        finding = "Vacuum at the teat may be too high."
        measure = say(
            "It is fine if the unit loses {} or more. Measure at the teat.",
            VACUUM.at_least(loss, 2),
        )
    turn = Turn("unit_loss_kpa", VACUUM, loss)
    return replace(check, finding=finding, measure=measure, turns=(turn,))


def _cannot_carry(hose: Hoses, check: Check) -> Check:
    sentence = say(
        "Moving {} would take more than the system's {}.",
        MILK_FLOW(hose.milk_flow),
        VACUUM(hose.line_vacuum),
    )
    finding = "The hose cannot carry the milk."
    return replace(
        check, level="fail", finding=finding, sentence=sentence, value=None, span=None, margin=None
    )


def _low_flow(hose: Hoses, margin: Margin) -> Check:
    vacuum, height = hose.line_vacuum, hose.lift - hose.descent_drop
    low, high = map(float, usual_vacuum(hose.animal, height))
    most = highest_vacuum(hose.animal)
    digits = VACUUM.digits_apart(vacuum, low, high, most)
    yours, usual = VACUUM(vacuum, digits), VACUUM.band((low, high), vacuum, digits)
    top = VACUUM(most, digits) if math.isclose(vacuum, most) else VACUUM.at_most(most, digits)
    if hose.animal == "cow":
        felt = say("As milk stops, the teat feels nearly the full {}.", yours)
        sentence = join([felt, say(_USUAL_FOR_COWS[line_kind(height)], usual, top)])
    else:
        template = "The system runs at {}; {} is usual for {}, and we allow {} at most."
        sentence = say(template, yours, usual, ANIMALS[hose.animal].plural, top)
    finding = "System vacuum is not too high."
    if margin.fails:
        finding = "System vacuum is too high."
    elif margin.is_open:
        finding = (
            "System vacuum is above the usual."
            if vacuum > high
            else "System vacuum is below the usual."
        )
    return Check(
        name="teat",
        title="Teat at low flow",
        level=margin.level(),
        finding=finding,
        sentence=sentence,
        quantity=VACUUM,
        value=vacuum,
        # What is merely unusual is a caution; the margin is to the limit that fails.
        margin=Margin(margin.best, margin.best),
        limits=(low, high, most),
        rests_on=("line_vacuum_kpa",),
        warnings=(sentence,) if margin.is_open else (),
    )


def _vent(vent_air: float, margin: Margin) -> Check:
    digits = AIR_FLOW.digits_apart(vent_air, *VENT_AIR_BAND)
    finding = "Vent air is in range."
    if margin.fails:
        finding = "Vent air is too low." if vent_air < VENT_AIR_BAND[0] else "Vent air is too high."
    return Check(
        name="vent",
        title="Vent air",
        level=margin.level(),
        finding=finding,
        sentence=say(
            "Each claw lets in {} of air; {} is usual.",
            AIR_FLOW(vent_air, digits),
            AIR_FLOW.band(VENT_AIR_BAND, vent_air, digits),
        ),
        quantity=AIR_FLOW,
        value=vent_air,
        margin=margin,
        limits=VENT_AIR_BAND,
        rests_on=("vent_air_lpm",),
    )
