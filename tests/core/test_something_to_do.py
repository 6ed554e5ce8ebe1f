"""Amber and red mean that there is something to do: the headline names it, the detail says what."""

import re

import pytest
from hypothesis import given, settings

from milkflow_core import calculate
from tests.strategies import described_farms, farms

THING = re.compile(
    r"milkline|line|vacuum|vent|pump|airline|hose|slug|tube|slope|stretch|unit|survey", re.I
)
ORDER = re.compile(
    r"(^|[.:] )(Add|Aim|Attach|Check|Choose|Clear|Close|Enter|Find|Fit|Give|Have|Let|Look|Lower"
    r"|Measure|Mend|Raise|Re-hang|Read|See|Set|Shorten|Split|Support|Time|Turn|Use|Wash)\b"
)
SURVEY = {"points": [(0, 260, 1), (8, 180, 1), (16, 150, 1), (24, 0, 0)]}


@pytest.mark.parametrize(
    ("tool", "own"),
    [
        ("system", {}),
        ("hose_choice", {}),
        ("hose_choice", {"target_claw_vacuum_kpa": 36}),
        ("vacuum_supply", {}),
        ("wash", {}),
        ("survey", SURVEY),
        *(("sizing", {"solve_for": what}) for what in ("tube", "slope", "units", "air")),
    ],
)
@settings(max_examples=40)
@given(farm=farms() | described_farms())
def test_every_amber_or_red_verdict_names_the_thing_and_gives_an_action(tool, own, farm):
    farm = {"barn": "not_given"} | farm
    if tool == "hose_choice":  # There that key is the hose's.
        farm.pop("bore_mm", None)
    answer = calculate(tool, **farm, **own)
    verdict = answer["verdict"]
    if verdict["level"] in ("caution", "fail"):
        assert THING.search(verdict["headline"]), verdict
        assert ORDER.search(verdict["detail"]), verdict
    assert verdict["level"] != "pass" or not answer["warnings"]
