"""A claw test names what is wrong and what to do, and judges no loss on an assumed vacuum."""

import pytest

from milkflow_core import calculate
from milkflow_core.measurements.claw_test import EXAMPLE, READINGS
from milkflow_core.reader import read_table
from tests.core.test_claw_test import claw, solve


def on_a_farm(readings, **keys):
    return calculate("claw_test", barn="tie_stall", readings=readings, **keys)


def as_predicted(*flows, **keys):
    return solve([(flow, claw(flow, **keys)) for flow in flows], **keys)


@pytest.mark.parametrize(
    ("result", "level", "headline", "action"),
    [
        (as_predicted(1, 2, bore_mm=12), "caution", "The model is untested", "Check the hose"),
        (as_predicted(5, line_vacuum_kpa=38), "fail", "teat is too low", "a wider hose"),
        (as_predicted(5, line_vacuum_kpa=43), "caution", "may be too low", "gauge at the teat"),
        (as_predicted(1, line_vacuum_kpa=35), "caution", "too low at times", "Repeat those"),
        (solve([(5, 43)], measured_at="teat"), "fail", "teat is too high", "regulator down"),
        (solve([(5, 40, 1, 52), (5, 39, 2, 52)]), "fail", "System vacuum", "regulator down"),
    ],
)
def test_an_amber_or_red_verdict_names_the_thing_and_an_action(result, level, headline, action):
    assert result.verdict.level == level
    assert headline in result.verdict.headline and action in result.verdict.detail


@pytest.mark.parametrize(
    ("readings", "entered"), [([(4, 37.5)], "pass"), ([(1, 35), (2, 34)], "fail")]
)
def test_the_loss_waits_for_the_system_vacuum(readings, entered):
    verdict = on_a_farm(readings)["verdict"]
    assert verdict["level"] == "info" and verdict["headline"].startswith("Enter the system vacuum")
    assert on_a_farm(readings, line_vacuum_kpa=48)["verdict"]["level"] == entered
    assert on_a_farm([(*row, 0, 48) for row in readings])["verdict"]["level"] == entered


@pytest.mark.parametrize(
    ("vacuum", "place", "level"),
    [(31, "teat", "fail"), (43, "teat", "fail"), (31, "claw", "fail"), (33, "claw", "info")],
)
def test_a_teat_outside_its_band_is_a_fault_at_any_system_vacuum(vacuum, place, level):
    assert on_a_farm([(4.2, vacuum)], measured_at=place)["verdict"]["level"] == level


def test_no_unit_passes_on_an_assumed_vacuum():
    found = on_a_farm([(4, 36, 1), (4, 28, 2)], measured_at="teat")
    assert found["verdict"]["headline"] == "Unit 2: Vacuum at the teat is too low."
    assert [unit["level"] for unit in found["by_unit"]] == ["fail", "info"]


def test_a_cell_that_was_passed_over_is_still_quoted_once():
    entries = read_table("Vide 42 kPa\nFlow (L/min),Claw vacuum (kPa)\n4,37", READINGS).entries
    found = on_a_farm(**entries)
    assert found["verdict"]["detail"].startswith("If that is the system vacuum, enter 42 kPa.")
    assert sum("Vide 42" in warning for warning in found["warnings"]) == 1


def test_the_example_is_still_judged():
    assumed, entered = on_a_farm(EXAMPLE), on_a_farm(EXAMPLE, line_vacuum_kpa=48)
    assert assumed["verdict"] == entered["verdict"]
