"""What the search found, put into words."""

from milkflow_core.base.text import Text, join, say
from milkflow_core.base.units import MASS_FLOW, PERCENT, PRESSURE, SMALL_LENGTH
from milkflow_core.base.validity import Verdict, passing
from milkflow_core.design.manifold_design.inputs import ManifoldDesignInputs
from milkflow_core.design.manifold_design.search import (
    Found,
    Obstacle,
    Trial,
    drill_set,
    judged,
    pressure_needed,
)
from milkflow_core.manifold import Estimates, ManifoldResult, Profile
from milkflow_core.manifold.verdict import REAL_MANIFOLDS, cautious_differs, evenness

# A headline and a reason, whose blanks ``_reason_figures`` fills.
_OBSTACLES: dict[Obstacle, tuple[str, str]] = {
    "unequal_orifices": (
        "A wide pipe cannot even these out.",
        "The orifices differ in size, so a wider pipe is no surer. Make them all the same.",
    ),
    "no_pipe_wide_enough": (
        "No pipe is wide enough.",
        "Even a {} bore gives a uniformity of only {}, as the orifices hold back too little "
        "pressure. Use smaller or fewer of them.",
    ),
    "no_orifice_small_enough": (
        "No orifice is small enough.",
        "Even {} holes give a uniformity of only {}, as too much pressure is lost along the pipe. "
        "Use a wider or shorter one.",
    ),
    "too_little_pressure": (
        "No orifice sizes can do it.",
        "The pressure cannot push the liquid to the far end. Raise it or widen the pipe.",
    ),
    "holes_too_small": (
        "The holes would be too small to drill.",
        "Some holes would be smaller than the smallest drill, {}. Widen the pipe.",
    ),
    "steps_too_coarse": (
        "The drill steps are too coarse.",
        "Rounding to steps of {} leaves {}; you want {}. Use finer steps or a wider pipe.",
    ),
}


def _reason_figures(inputs: ManifoldDesignInputs, found: Found) -> tuple[Text, ...]:
    if found.miss:
        return SMALL_LENGTH(found.miss.size), evenness(judged(inputs, found.miss.estimates))
    if found.obstacle == "holes_too_small":
        return (SMALL_LENGTH(drill_set(inputs)[0]),)
    if found.obstacle == "steps_too_coarse" and found.estimates:
        reached = evenness(found.estimates.best.uniformity)
        return SMALL_LENGTH(inputs.drill_step), reached, PERCENT(inputs.target_uniformity, 10)
    return ()


def failure(inputs: ManifoldDesignInputs, found: Found) -> Verdict:
    """Why a search that met an obstacle falls short."""
    assert found.obstacle
    headline, reason = _OBSTACLES[found.obstacle]
    return Verdict("fail", headline, say(reason, *_reason_figures(inputs, found)))


def judge(inputs: ManifoldDesignInputs, found: Found, answer: ManifoldResult) -> Verdict:
    estimates = answer.estimates
    if not answer.best.in_range:
        return answer.verdict
    if found.obstacle:
        return failure(inputs, found)
    if pressure_needed(estimates) > inputs.max_pressure:
        return _too_much_pressure(inputs, estimates)
    headline, detail = _advice(inputs, answer.best), _outcome(estimates)
    if estimates.cautious.uniformity < inputs.target_uniformity:
        detail = join([detail, "It may fall short: a wider pipe is surer."])
        return Verdict("caution", headline, detail)
    return Verdict(passing(answer.warnings), headline, detail)


def _too_much_pressure(inputs: ManifoldDesignInputs, estimates: Estimates) -> Verdict:
    shortfall = say(
        "A uniformity of {} would need up to {}; you have {}.",
        PERCENT(inputs.target_uniformity),
        *PRESSURE.needed_and_had(pressure_needed(estimates), inputs.max_pressure),
    )
    if inputs.inlet_pressure is not None:
        advice = "Set a lower inlet pressure."
    elif inputs.solve_for == "pipe":
        advice = "Use more or larger orifices."
    else:
        advice = "Widen the pipe."
    return Verdict("fail", "It would take too much pressure.", join([shortfall, advice]))


def _advice(inputs: ManifoldDesignInputs, design: Profile) -> Text:
    smallest, largest = design.case.diameters.min(), design.case.diameters.max()
    if inputs.solve_for == "pipe":
        return say("Use a bore of {} or more.", SMALL_LENGTH.at_least(design.case.bore))
    if inputs.solve_for == "orifice":
        return say("Use orifices of {} or less.", SMALL_LENGTH.at_most(largest))
    sizes = SMALL_LENGTH(largest) if smallest == largest else SMALL_LENGTH.span(smallest, largest)
    return say("Drill holes of {}.", sizes)


def _outcome(estimates: Estimates) -> Text:
    best = estimates.best
    flow, pressure = MASS_FLOW(best.mass_flow), PRESSURE(best.inlet_pressure)
    if cautious_differs(estimates):
        return say(
            "The weakest orifice then passes {} as much as the strongest ({} on the cautious "
            "estimate). The pipe takes {} at {}.",
            evenness(best.uniformity),
            evenness(estimates.cautious.uniformity),
            flow,
            pressure,
        )
    template = (
        "The weakest orifice then passes {} as much as the strongest. The pipe takes {} at {}."
    )
    return say(template, evenness(best.uniformity), flow, pressure)


def _next_size(miss: Trial | None) -> str:
    if miss is None:
        return "The answer is at the limit of the sizes that fit, not of the uniformity."
    size, best = SMALL_LENGTH(miss.size), evenness(miss.estimates.best.uniformity)
    if cautious_differs(miss.estimates):
        return say(
            "The next size, {}, falls short with {} ({} on the cautious estimate).",
            size,
            best,
            evenness(miss.estimates.cautious.uniformity),
        )
    return say("The next size, {}, falls short with {}.", size, best)


def notes(
    inputs: ManifoldDesignInputs, found: Found, present: ManifoldResult, answer: ManifoldResult
) -> tuple[str, ...]:
    said = []
    if inputs.solve_for != "drills":
        said.append(_next_size(found.miss))
    elif found.obstacle and not answer.best.in_range:
        # The verdict is then about the range, and leaves the obstacle unsaid.
        said.append(failure(inputs, found).detail)
    if judged(inputs, present.estimates) >= inputs.target_uniformity:
        said.append("Your present manifold already meets the target.")
    if inputs.solve_for == "drills":
        said.append("Sizes drilled for one flow and one liquid are less even with any other.")
    if inputs.sizing == "listed":
        said.append('The orifices are listed one by one. To undo that, change "Orifice sizes".')
    return (*said, REAL_MANIFOLDS)
