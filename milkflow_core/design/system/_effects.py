"""What else a farmer should know before making a change."""

from collections.abc import Iterator, Sequence

from milkflow_core.base.text import say
from milkflow_core.base.units import MILK_FLOW
from milkflow_core.design.farm._new_line import LEAST_FOR_NEW_WORK, for_the_future
from milkflow_core.design.farm._room import CLAW_HEIGHT, drop_at, may_lift
from milkflow_core.design.farm.changes import Step, merged
from milkflow_core.design.farm.load import load_on
from milkflow_core.design.farm.load_words import fall_sentence
from milkflow_core.design.system.checks import Assessment
from milkflow_core.design.vacuum_supply.steps import wash_pump_sentence
from milkflow_core.reference._trade import on_a_tape


def side_effects(after: Assessment, steps: Sequence[Step]) -> list[str]:
    changed, farm = merged(steps), after.farm
    effects = _new_hanging(after, steps) if "slope_pct" in changed else []
    effects += [step.remark for step in steps]
    if "bore_mm" in changed and "pump_rated_lpm" not in changed:
        effects.append(wash_pump_sentence(farm))
    if "pump_air_lpm" in changed and not any(step.caution for step in steps):
        effects.append("Have the reserve measured again afterwards.")
    return effects


def _new_hanging(after: Assessment, steps: Sequence[Step]) -> list[str]:
    farm, drop = after.farm, drop_at(after.farm, after.farm.slope)
    if drop is None:
        return [] if may_lift(farm) else ["Check that the receiver can sit low enough."]
    high, low = farm.line_height + CLAW_HEIGHT, farm.line_height + CLAW_HEIGHT - drop
    template = "It then runs from {high} down to {low} above the cows' floor."
    if low < 0:
        template = "It then ends {low} below the cows' floor."
    effects = [
        fall_sentence(farm, farm.slope),
        say(template, high=on_a_tape(abs(high)), low=on_a_tape(abs(low))),
    ]
    if may_lift(farm) and merged(steps).keys() & {"line_height_m", "line_above_floor_m"}:
        effects.append("Check the ceiling at the high point.")
    if any({"slope_pct", "hose_length_m"} <= step.changes.keys() for step in steps):
        effects.append(say("The hoses must then be {length}.", length=on_a_tape(farm.hose_length)))
    return effects


def doubts_of_new_work(
    after: Assessment, steps: Sequence[Step], *, for_capacity: bool
) -> Iterator[str]:
    """Cautions for tube or re-hanging that holds in the model, but that a fitter would query."""
    changed, future = merged(steps), for_the_future(after.farm)
    if changed.keys() & {"bore_mm", "slope_pct"} and after.farm.slope < LEAST_FOR_NEW_WORK:
        yield "Give it more fall if there is room: Wisconsin requires 0.83 %."
    if "bore_mm" in changed and load_on(future).plain_margin < 0:
        template = "It leaves no room for a herd that peaks at {peak}. A second line would."
        yield say(template, peak=MILK_FLOW(future.peak_flow))
    elif for_capacity and "slope_pct" in changed and load_on(future).plain_margin < 0:
        template = "It leaves no room for a herd that peaks at {peak}. Wider tube would."
        yield say(template, peak=MILK_FLOW(future.peak_flow))
