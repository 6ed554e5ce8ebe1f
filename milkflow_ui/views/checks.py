"""Checks and fixes as figures, tables and advice, for every tool on the farm."""

import math
from collections.abc import Iterable, Sequence

from milkflow_core.base.checks import Check
from milkflow_core.base.text import join, say
from milkflow_core.base.validity import Level
from milkflow_core.design.farm.changes import Fix
from milkflow_ui.views.model import Action, Advice, Figure, Grid

LEVEL_WORDS: dict[Level, str] = {
    "pass": "OK",
    "caution": "Caution",
    "fail": "Change",
    "info": "Not checked",
}


def result_word(check: Check) -> str:
    return "It depends" if check.turns else LEVEL_WORDS[check.level]


def check_figure(check: Check) -> Figure:
    if check.needs:
        return Figure(check.title, check.needs, "needed; not checked", check.level)
    if check.value is None:
        words = {"info": "Not checked", "caution": "Not known"}.get(check.level, "Out of reach")
        return Figure(check.title, words, "", check.level)
    quantity, span = check.quantity, check.span or (check.value, check.value)
    digits = quantity.digits_apart(*span, *check.limits)
    spread = quantity.span(*span, digits) if span[1] > 1.01 * span[0] else ""
    hint = join([_margin(check), spread], "; ")
    return Figure(check.title, quantity(check.value, digits), hint, check.level)


def _margin(check: Check) -> str:
    if check.margin is None:
        return "needed; not checked" if check.span is None else "not checked"
    if math.isinf(check.margin.best):  # A caution that never fails.
        return "take care"
    if check.margin.holds:
        template = "{} to spare" if check.level == "pass" else "{} from the limit"
        return say(template, check.quantity.at_most(float(check.margin.worst), 2))
    if check.margin.fails:
        past = -float(check.margin.best)
        if check.margin.best == check.margin.worst:
            return say("{} past the limit", check.quantity(past, 2))
        return say("at least {} past the limit", check.quantity.at_most(past, 2))
    return "it depends"


def checks_grid(checks: Iterable[Check]) -> Grid:
    rows = [(c.title, result_word(c), join([c.sentence, c.measure])) for c in checks]
    return Grid("The checks", (("Check", None), ("Result", None), ("Why", None)), rows)


def fix_advice(heading: str, fixes: Sequence[Fix], tool: str) -> list[Advice]:
    return [
        Advice(
            heading,
            fix.action,
            join([fix.effect, *fix.warnings]),
            fix.level,
            Action("Apply", tool, fix.changes),
        )
        for fix in fixes
    ]
