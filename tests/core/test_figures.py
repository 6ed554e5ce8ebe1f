"""What is shown is rounded, but never so that it misleads or is refused."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from milkflow_core.base.specs import Number, within
from milkflow_core.base.text import format_number, shown
from milkflow_core.base.validity import InputError
from milkflow_core.design.farm import Farm
from milkflow_core.tools import TOOLS

NUMBERS = list(
    dict.fromkeys(
        spec
        for tool in TOOLS.values()
        for spec in tool.inputs.by_key().values()
        if isinstance(spec, Number)
    )
)
both_systems = pytest.mark.parametrize("system", ["metric", "us"])


@pytest.mark.parametrize(
    ("key", "typed", "typed_in", "metric", "us"),
    [
        ("peak_flow_lpm", "12.35", "us", "5.44", "12.35"),
        ("peak_flow_lpm", "5", "metric", "5", "11.3"),
        ("peak_flow_lpm", "4.1234567", "metric", "4.1234567", "9.35"),
        ("line_height_m", "1.9", "metric", "1.9", "6.23"),
        ("line_height_m", "5.91", "us", "1.8", "5.91"),
        ("hose_bore_mm", "14", "metric", "14", "0.551"),
        ("pump_rated_lpm", "3000", "metric", "3000", "106"),
        ("slope_pct", "1 in 120", "us", "0.833", "0.833"),
    ],
)
def test_a_box_keeps_what_was_typed_and_rounds_a_conversion(key, typed, typed_in, metric, us):
    spec = Farm.spec(key)
    value = spec.parse(typed, typed_in)
    assert (spec.in_box(value, "metric"), spec.in_box(value, "us")) == (metric, us)
    assert us in shown(spec.describe(value), "us").replace("(", " ").split()


@both_systems
@given(share=st.floats(0.01, 0.99), digits=st.integers(3, 6))
def test_any_typed_figure_comes_back(system, share, digits):
    for spec in NUMBERS:
        low, high = spec.limits
        typed = format_number(spec.to_shown(low + share * (high - low), system), digits)
        if not spec.whole and within(spec.from_shown(float(typed), system), spec.limits):
            assert spec.in_box(spec.parse(typed, system), system) == typed, spec.key


def ends(span, system):
    return re.search(r"(-?[\d.e-]+) to (-?\d[\d.]*(?:e[+-]\d+)?)", shown(span, system)).groups()


@both_systems
def test_a_limit_that_is_shown_is_accepted_when_typed(system):
    for spec in NUMBERS:
        for typed in (
            *ends(spec.allowed(), system),
            *(spec.in_box(x, system) for x in spec.limits),
        ):
            spec.parse(typed, system)
        assert tuple(map(float, ends(spec.allowed(), "metric"))) == pytest.approx(spec.limits)


@both_systems
def test_the_end_of_a_tested_range_draws_no_warning_when_typed(system):
    for spec in NUMBERS:
        if spec.tested and spec.tested[0] < spec.tested[1]:
            found = spec.untested(spec.quantity.si(spec.tested[1] + 1))
            for typed in ends(found.tested, system):
                assert not spec.untested(spec.to_si(spec.parse(typed, system))), spec.key


def test_a_refusal_quotes_the_figure_as_typed_and_its_conversion_briefly():
    with pytest.raises(InputError) as caught:
        Farm.spec("bore_mm").parse("12.345", "us")
    assert caught.value.message.us.endswith("not 12.345 in.")
    with pytest.raises(InputError) as caught:
        Farm.spec("bore_mm").parse("300")
    assert caught.value.message.us.endswith("not 11.8 in.")
