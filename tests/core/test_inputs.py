import math

import pytest

from milkflow_core.base import units
from milkflow_core.base.numbers import parse_number
from milkflow_core.base.validity import InputError
from milkflow_core.milkline.inputs import BORE, SLOPE, MilklineInputs


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("2,5", 2.5),
        (" 2.5 ", 2.5),
        (",5", 0.5),
        ("0,125", 0.125),
        ("1.250", 1.25),
        ("1,2500", 1.25),
        ("1234,567", 1234.567),
        ("1 250", 1250),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("1,250,000", 1_250_000),
        ("−0,3", -0.3),
        ("1,5e-3", 0.0015),
    ],
)
def test_numbers_as_people_type_them(typed, value):
    assert parse_number(typed) == value


@pytest.mark.parametrize("typed", ["", "nan", "inf", "1e999", "1_0", "2,5,1", "1 2", "two", "0x10"])
def test_what_is_not_a_number(typed):
    with pytest.raises(InputError, match="not a number"):
        parse_number(typed)


def test_an_ambiguous_comma_is_queried():
    with pytest.raises(InputError, match=r"1\.25 or 1250"):
        BORE.parse("1,250")


@pytest.mark.parametrize("bad", [0, -5, math.nan, math.inf, 1e9, 10**400, "73", None, True])
def test_errors_name_the_input_and_its_range(bad):
    with pytest.raises(InputError, match="Milkline bore must be from 20 to 200 mm") as caught:
        MilklineInputs.from_keys({"bore_mm": bad})
    assert caught.value.key == "bore_mm"
    assert "0.788 to 7.87 in" in caught.value.message.us


def test_si_construction_is_checked_too():
    with pytest.raises(InputError, match="73000 mm"):
        MilklineInputs(bore=73)


def test_an_unknown_key_suggests_the_right_one():
    with pytest.raises(InputError, match="Did you mean bore_mm"):
        MilklineInputs.from_keys({"bore": 73})


def test_typed_values_may_carry_their_unit_or_name_a_trade_size():
    assert SLOPE.parse("0,8 %") == 0.8
    assert BORE.parse("2 in", "us") == 50.8
    assert BORE.parse("2 in tube") == 47.5
    with pytest.raises(InputError):
        BORE.parse("2 in")


@pytest.mark.parametrize(
    ("quantity", "metric", "us"),
    [
        (units.VACUUM, 50, 14.765),
        (units.AIR_FLOW, 100, 3.5315),
        (units.MILK_FLOW, 1, 2.2686),
        (units.LIQUID_FLOW, 100, 26.417),
        (units.MASS_FLOW, 1, 132.28),
        (units.PRESSURE, 100, 14.504),
        (units.DENSITY, 1000, 62.428),
        (units.TEMPERATURE, 35, 95),
    ],
)
def test_us_units(quantity, metric, us):
    assert quantity.us.from_si(quantity.si(metric)) == pytest.approx(us, rel=1e-4)
