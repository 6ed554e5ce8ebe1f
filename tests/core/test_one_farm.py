"""One farm, on every tool: what was entered, what is assumed, and what a verdict may claim."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from milkflow_core import calculate
from milkflow_core.base.text import shown
from milkflow_core.base.units import AIR_FLOW, LENGTH, MILK_FLOW, VACUUM
from milkflow_core.calculation import calculate_on
from milkflow_core.design.farm import Farm
from milkflow_core.design.system.checks import assess
from milkflow_core.saved.design import Design
from milkflow_core.tools import TOOLS
from milkflow_core.worksheet import Worksheet
from tests.strategies import described_farms, farms

PARLOUR = {"barn": "parlour", "units": 24, "bore_mm": 72.9}


def design_of(farm):
    return Design().with_values(Farm, farm)


def levels(answer, names=None):
    return {name: c["level"] for name, c in answer["checks"].items() if not names or name in names}


def test_the_barn_supplies_assumptions_and_never_overwrites_an_entry():
    design = design_of({"line_vacuum_kpa": 44}).with_values(Farm, {"barn": "parlour"})
    values = design.values(Farm)
    assert (values["line_vacuum_kpa"], values["line_height_m"]) == (44, -0.5)
    assert design.without(Farm, ["line_vacuum_kpa"]).values(Farm)["line_vacuum_kpa"] == 42


def test_calc_says_what_was_entered_and_what_assumed():
    answer = calculate("system", **PARLOUR)
    assert answer["entered"] == PARLOUR
    assert (answer["assumed"]["line_vacuum_kpa"], answer["assumed"]["pump_air_lpm"]) == (42, None)
    assert answer["assumed_ranges"]["attach_interval_s"] == [8, 15]
    assert "Assumed: line height" in answer["verdict"]["detail"]


# An empty machine test asks for its readings, and shows no example.
@pytest.mark.parametrize(
    "name", [name for name, tool in TOOLS.items() if not tool.example and name != "machine_test"]
)
def test_a_verdict_on_nothing_entered_is_an_example(name):
    answer = calculate(name)
    assert answer["example"]
    assert answer["verdict"]["headline"].startswith("Example: ")


def test_a_made_up_survey_is_an_example_on_any_farm():
    assert calculate("survey", **PARLOUR)["example"]
    assert not calculate("survey", points=[(0, 100, 2), (10, 0, 0)])["example"]


def test_an_assumed_hose_grows_to_reach_an_entered_height():
    assert calculate("system", line_height_m=3)["assumed"]["hose_length_m"] == 3.3


def test_every_farm_tool_follows_the_farm():
    design = design_of(PARLOUR)
    for name in ("hose_choice", "claw_test"):
        values = design.values(TOOLS[name].inputs)
        assert (values["bore_mm"], values["lift_m"], values["line_vacuum_kpa"]) == (16, 0, 42)
    for name in ("wash", "survey", "sizing", "vacuum_supply"):
        assert design.values(TOOLS[name].inputs)["bore_mm"] == 72.9
    assert design.values(TOOLS["hose"].inputs)["bore_mm"] == 14


def test_a_change_on_a_tool_that_follows_is_made_to_the_farm():
    design = Worksheet(TOOLS["hose_choice"], design_of(PARLOUR)).changed({"bore_mm": 19})
    assert design.entries(Farm) == PARLOUR | {"hose_bore_mm": 19}


@pytest.mark.parametrize("name", ["milkline", "slug", "hose", "full_pipe", "manifold"])
def test_a_paper_page_copies_the_farm_when_asked(name):
    design = Worksheet(TOOLS[name], design_of(PARLOUR)).with_the_farm()
    assert design.values(TOOLS[name].inputs)["bore_mm"] == (16 if name == "hose" else 72.9)
    assert Worksheet(TOOLS[name], design).run().verdict


def test_a_program_that_names_no_farm_keeps_the_released_defaults():
    assert calculate("wash", line_length_m=30)["air_lpm"] == pytest.approx(459, abs=0.5)
    assert calculate("hose_choice", bore_mm=14)["claw_vacuum_kpa"] == pytest.approx(34.32, abs=0.01)


def test_the_wash_fails_with_the_pump_that_the_system_check_fails():
    verdicts = [
        calculate("wash", **PARLOUR, **pump)["verdict"] for pump in ({}, {"pump_air_lpm": 800})
    ]
    assert [verdict["level"] for verdict in verdicts] == ["pass", "fail"]
    assert "The pump is not checked." in verdicts[0]["detail"]


def test_too_little_vent_air_fails_on_every_tool():
    answers = [calculate(name, vent_air_lpm=3.7) for name in ("hose", "hose_choice", "system")]
    assert [answer["verdict"]["level"] for answer in answers] == ["fail"] * 3
    assert levels(calculate("hose_choice", lift_m=1.8))["vent"] == "info"


@given(farms() | described_farms())
def test_no_two_tools_give_one_farm_different_verdicts(farm):
    design = design_of(farm)
    system = levels(calculate_on(design, "system", {}))
    for name in ("hose_choice", "vacuum_supply"):
        answer = calculate_on(design, name, {})
        if not answer["example"]:
            assert levels(answer).items() <= system.items()
            assert (answer["verdict"]["level"] == "fail") == ("fail" in levels(answer).values())
            assert answer["verdict"]["level"] != "pass" or "caution" not in levels(answer).values()


@given(described_farms())
def test_the_papers_the_survey_and_sizing_agree_with_the_system_check(farm):
    design = design_of(farm)
    found = assess(design.farm)
    hose, line = (
        calculate_on(Worksheet(TOOLS[name], design).with_the_farm(), name, {})
        for name in ("hose", "milkline")
    )
    assert hose["checks"]["teat"]["level"] == found.checks["teat"].level
    assert (levels(hose)["claw"] == "fail") == (found.checks["claw"].level == "fail")
    assert (line["regime"] == "stratified") == found.load.margin.holds

    if farm.get("slope_pct", 0) >= 0.5:
        even = {"points": [(0, 100 * farm["slope_pct"], design.farm.units_per_slope), (10, 0, 0)]}
        assert calculate_on(design, "survey", even)["verdict"]["level"] == found.level_of(
            "milkline"
        )
    most = calculate_on(design, "sizing", {"solve_for": "units"})
    if levels(most)["milkline"] == "pass" and most["units"] > 1:
        assert (design.farm.units <= most["units"]) == (found.level_of("milkline") == "pass")


@settings(max_examples=100)
@given(described_farms(), st.lists(st.floats(0, 1), min_size=6, max_size=6))
def test_a_green_check_stays_green_and_a_red_one_red_inside_its_ranges(farm, shares):
    before = Farm.from_keys(farm)
    inside = {
        key: low + share * (high - low)
        for (key, (low, high)), share in zip(
            Farm.assumed_ranges(before.to_keys()).items(), shares, strict=False
        )
        if key not in farm
    }
    now, after = assess(before), assess(before.with_entries(inside))
    # The teat is judged at one peak flow, and not over its range.
    for name in ("milkline", "reserve", "wash"):
        if now.checks[name].margin and not now.checks[name].margin.is_open:
            assert after.checks[name].margin.holds == now.checks[name].margin.holds, name


@settings(max_examples=100)
@given(described_farms())
def test_fine_if_is_true_whatever_else_is_open(farm):
    answer = calculate("system", **farm)
    for name, check in answer["checks"].items():
        if check["turns_at"]:
            settled = calculate("system", **farm | check["turns_at"])["checks"][name]
            assert (settled["margin"] >= 0, settled["turns_at"]) == (True, None)


@given(described_farms())
def test_the_headline_never_says_all_right_without_what_was_not_checked(farm):
    answer = calculate("system", **farm)
    if answer["verdict"]["level"] == "pass":
        assert ("not checked" in answer["verdict"]["headline"]) == (
            "info" in levels(answer).values() or "slope_pct" not in farm
        )


def figures_in(text):
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]


@pytest.mark.parametrize("system", ["metric", "us"])
@pytest.mark.parametrize(
    ("model", "key", "limit"),
    [
        ("milkline", "milk_flow_lpm", "max_milk_flow_lpm"),
        ("full_pipe", "flow_lpm", "safe_flow_lpm"),
    ],
)
@settings(max_examples=25)
@given(power=st.floats(-8, -2), above=st.booleans())
def test_figures_near_a_limit_show_which_side_they_are_on(system, model, key, limit, power, above):
    value = calculate(model)[limit] * (1 + (1 if above else -1) * 10**power)
    detail = calculate(model, **{key: value})["verdict"]["detail"]
    shown_limit, shown_value = figures_in(shown(detail, system))[:2]
    assert shown_value != shown_limit
    assert (shown_value > shown_limit) == above


@pytest.mark.parametrize("system", ["metric", "us"])
@given(st.floats(-7, -2), st.booleans())
def test_a_checks_figures_agree_with_its_level(system, power, above):
    nudge = 1 + (1 if above else -1) * 10**power
    parts = {
        "barn": "tie_stall",
        "units": 6,
        "bore_mm": 47.5,
        "line_vacuum_kpa": 48,
        "slope_pct": 1,
    }
    found = calculate("system", **parts, peak_flow_lpm=4.2)
    farm = parts | {
        "vent_air_lpm": 12 * nudge,
        "pump_air_lpm": found["wash_air_lpm"] * nudge,
        "attach_interval_s": 0,
        "peak_flow_lpm": found["max_milk_flow_lpm"] / 3 * nudge,
    }
    checks = assess(Farm.from_keys(farm)).checks
    vent, _, most = figures_in(shown(checks["vent"].sentence, system))
    needed, measured = figures_in(shown(checks["wash"].sentence, system))
    room, _, flow = figures_in(shown(checks["milkline"].sentence, system))
    assert (vent > most, measured > needed, flow > room) == (above,) * 3
    assert (vent < most, measured < needed, flow < room) == (not above,) * 3
    assert [not checks[name].margin.holds for name in ("vent", "wash", "milkline")] == [
        above,
        not above,
        above,
    ]
    loss = (found["claw_vacuum_kpa"] - 32) * nudge
    teat = assess(Farm.from_keys(parts | {"unit_loss_kpa": loss})).checks["claw"]
    gets, least, _ = figures_in(shown(teat.sentence, system))
    assert (gets < least, teat.level == "fail") == (above, above)


@given(st.sampled_from([AIR_FLOW, LENGTH, MILK_FLOW, VACUUM]), st.floats(0.01, 5000))
def test_a_recommended_figure_is_rounded_the_safe_way(quantity, keyed):
    value = quantity.si(keyed)
    for system in ("metric", "us"):
        exact = quantity.unit(system).from_si(value)
        up, down = (
            figures_in(shown(way(value), system))[0]
            for way in (quantity.at_least, quantity.at_most)
        )
        assert down * (1 - 1e-7) <= exact <= up * (1 + 1e-7)
        assert up - down <= 0.0101 * exact
