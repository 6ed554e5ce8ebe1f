"""The reference farms of docs/farm.md, each with its right answer."""

from itertools import pairwise

import pytest

from milkflow_core import calculate

FAST = {"peak_flow_lpm": 5.5}
BIG_PARLOUR = {"barn": "parlour", "units": 48, "slope_pct": 1.25}


def system(**keys):
    return calculate("system", **keys)


def level(answer, check=None):
    return answer["checks"][check]["level"] if check else answer["verdict"]["level"]


def teat(answer):
    return [round(kpa, 1) for kpa in answer["teat_vacuum_range_kpa"]]


def test_a_small_tie_stall_passes_with_its_pump_not_checked():
    answer = system(barn="tie_stall", units=6, bore_mm=47.5)
    assert (level(answer), teat(answer)) == ("pass", [33.3, 35.8])
    assert answer["teat_vacuum_kpa"] == pytest.approx(34.5, abs=0.05)
    assert {level(answer, check) for check in ("reserve", "wash", "airline")} == {"info"}
    assert "Pump and airline are not checked" in answer["verdict"]["headline"]


def test_twelve_fast_units_on_two_inch_tube_need_a_size_more():
    answer = system(barn="tie_stall", units=12, bore_mm=47.5, slope_pct=0.8, **FAST)
    assert (level(answer, "milkline"), level(answer, "claw")) == ("fail", "caution")
    assert answer["fixes"]["milkline"][0]["changes"] == {"bore_mm": 60.2}
    assert teat(answer) == [30.8, 34.1]


def test_a_high_line_at_42_kpa_is_first_told_to_turn_the_regulator():
    answer = system(barn="tie_stall", units=4, line_vacuum_kpa=42)
    assert level(answer, "claw") == "fail"
    assert answer["fixes"]["claw"][0]["changes"] == {"line_vacuum_kpa": 47}


@pytest.mark.parametrize(
    "farm",
    [
        {"barn": "swing_over", "units": 16, "bore_mm": 72.9},
        {"barn": "parlour", "units": 16, "bore_mm": 72.9, "slope_pct": 1.25, **FAST},
        {"barn": "rotary", "units": 50, "bore_mm": 97.3, "slope_pct": 1.5, **FAST},
    ],
    ids=lambda farm: farm["barn"],
)
def test_a_sound_ordinary_installation_passes(farm):
    answer = system(**farm)
    assert (level(answer), answer["warnings"], answer["fixes"]) == ("pass", [], {})
    if farm["barn"] == "parlour":
        assert teat(answer) == [36.5, 39.8]


@pytest.mark.parametrize(("bore", "expected"), [(60.2, "fail"), (72.9, "caution"), (97.3, "pass")])
def test_a_48_unit_parlour(bore, expected):
    assert level(system(**BIG_PARLOUR, bore_mm=bore)) == expected


def test_its_three_inch_line_turns_at_eleven_seconds():
    farm = BIG_PARLOUR | {"bore_mm": 72.9}
    answer = system(**farm)
    assert answer["checks"]["milkline"]["turns_at"] == {"attach_interval_s": 11}
    assert answer["verdict"]["headline"] == "The milkline may flood. It depends on the pace."
    assert "at least 11 s apart. Time your milkers." in answer["verdict"]["detail"]
    assert [level(system(**farm, attach_interval_s=pace)) for pace in (10, 11)] == ["fail", "pass"]
    assert answer["all_at_peak_lpm"] == pytest.approx(24 * 4.2)


@pytest.mark.parametrize("barn", ["parlour", "not_given"])
def test_sizing_says_four_inch_and_what_a_slower_pace_would_save(barn):
    answer = calculate("sizing", **BIG_PARLOUR | {"barn": barn})
    assert answer["bore_mm"] == 97.3
    assert "tube might do if units go on at least" in answer["verdict"]["detail"]


def test_with_no_barn_its_small_line_is_never_a_pass():
    assert level(system(units=48, slope_pct=1.25, bore_mm=60.2)) == "caution"


@pytest.mark.parametrize(
    ("vacuum", "expected", "words"),
    [
        (33, "fail", "too low"),
        (43, "pass", "in range"),
        (44, "caution", "may be too high"),
        (48.8, "fail", "too high"),
    ],
)
def test_the_teat_on_a_low_line(vacuum, expected, words):
    answer = system(barn="parlour", units=12, bore_mm=72.9, line_vacuum_kpa=vacuum)
    assert (level(answer), level(answer, "claw")) == (expected, expected)
    assert words in answer["checks"]["claw"]["text"]


GOATS = {"animal": "goat", "units": 24, "bore_mm": 47.5, "line_height_m": -0.5}


def test_goats_flood_a_line_with_their_vent_air():
    answer = system(**GOATS, line_vacuum_kpa=38)
    flows = answer["flow_per_slope_lpm"], answer["max_milk_flow_lpm"]
    assert flows == pytest.approx((15.6, 12.3), abs=0.05)
    assert (level(answer, "milkline"), level(answer, "claw")) == ("fail", "info")


def test_a_goat_line_that_holds_is_still_a_caution():
    assert level(system(**GOATS | {"bore_mm": 72.9}), "milkline") == "caution"


@pytest.mark.parametrize(
    ("animal", "vacuum", "expected"),
    [
        ("goat", 46, "fail"),
        ("goat", 41, "caution"),
        ("goat", 38, "pass"),
        ("sheep", 39, "caution"),
        ("sheep", 30, "caution"),
    ],
)
def test_the_vacuum_for_goats_and_sheep(animal, vacuum, expected):
    assert level(system(**GOATS | {"animal": animal}, line_vacuum_kpa=vacuum), "teat") == expected


def test_a_sagging_hose_on_a_low_line():
    hose = {"line_height_m": -0.5, "hose_length_m": 1.7, "hose_sag_m": 0.3, "line_vacuum_kpa": 42}
    assert system(**hose)["claw_vacuum_kpa"] == pytest.approx(40.1, abs=0.1)


def test_a_meter_and_a_measured_loss_come_off_the_teat_but_not_the_claw():
    plain, metered = system(barn="parlour"), system(barn="parlour", meter_loss_kpa=4)
    assert metered["claw_vacuum_kpa"] == plain["claw_vacuum_kpa"]
    assert metered["teat_vacuum_kpa"] == pytest.approx(plain["teat_vacuum_kpa"] - 4)
    measured = system(barn="parlour", unit_loss_kpa=3)
    assert measured["teat_vacuum_range_kpa"] == pytest.approx([plain["claw_vacuum_kpa"] - 3] * 2)
    assert "measured" in measured["checks"]["claw"]["text"]


@pytest.mark.parametrize("bore", [14, 16])
def test_altitude_costs_a_high_line_one_to_five_kpa(bore):
    low, high = (system(hose_bore_mm=bore, altitude_m=h)["claw_vacuum_kpa"] for h in (0, 2200))
    assert 1 < low - high < 5


def test_a_descent_has_no_jump_in_its_loss():
    hose = {"bore_mm": 16, "lift_m": 0, "rise_length_m": 0, "vent_air_lpm": 10}
    hose |= {"descent_length_m": 2, "descent_drop_m": 0.3, "line_vacuum_kpa": 42}
    answers = [calculate("hose", **hose, milk_flow_lpm=tenths / 10) for tenths in range(30, 66)]
    losses = [answer["descent_loss_kpa"] for answer in answers]
    assert (losses[0], losses[24]) == pytest.approx((0.02, 2.39), abs=0.01)
    assert max(after - before for before, after in pairwise(losses)) < 0.3
    assert any("blend" in note for note in answers[20]["notes"])
