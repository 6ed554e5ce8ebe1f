"""Hypothesis strategies built from the inputs' own declarations."""

from contextlib import contextmanager

from hypothesis import reject
from hypothesis import strategies as st

from milkflow_core.base.specs import Choice, Flag, Number, Words
from milkflow_core.base.tables import Table
from milkflow_core.base.validity import InputError
from milkflow_core.base.work import TooMuchWork, budget
from milkflow_core.reader._strays import StrayList


def values_of(spec, extreme=False):
    """Keyed values across the slider, or across the hard limits if ``extreme``."""
    match spec:
        case Number():
            low, high = (spec.limits if extreme or not spec.slider else spec.slider)[:2]
            numbers = st.integers(int(low), int(high)) if spec.whole else st.floats(low, high)
            return st.none() | numbers if spec.may_be_none else numbers
        case Choice():
            return st.sampled_from(list(spec.options))
        case Flag():
            return st.booleans()
        case Words():
            return st.text(max_size=40)
        case StrayList():
            return st.sampled_from([None, None, None, [("C2", "note", "kicked", False, None)]])
        case Table():
            row = st.tuples(*(values_of(column, extreme) for column in spec.columns))
            return st.just(spec.default) | st.lists(row, max_size=8)


@st.composite
def inputs_of(draw, inputs_class, extreme=False, **fixed):
    """Inputs that are possible together, with some keys held at ``fixed`` values."""
    specs = inputs_class.by_key()
    values = {key: draw(values_of(specs[key], extreme)) for key in specs if key not in fixed}
    try:
        return inputs_class.from_keys(values | fixed)
    except InputError:
        reject()


@contextmanager
def within_the_work_limit():
    """Pass over an example that the app would stop, as some at the hard limits take minutes."""
    try:
        with budget():
            yield
    except TooMuchWork:
        reject()


_ORDINARY = {
    "barn": st.sampled_from(["tie_stall", "swing_over", "parlour", "rotary"]),
    "animal": st.sampled_from(["cow", "cow", "cow", "goat", "sheep"]),
    "units": st.integers(1, 60),
    "bore_mm": st.sampled_from([47.5, 60.2, 72.9, 97.3, 61.0]),
    "slope_pct": st.floats(0.2, 2.4),
    "line_vacuum_kpa": st.floats(34, 53),
    "peak_flow_lpm": st.floats(1, 7.5),
    "layout": st.sampled_from(["looped", "dead_end"]),
    "attach_interval_s": st.integers(0, 60),
    "transient_air_lpm": st.floats(50, 250),
    "share_transient_air": st.booleans(),
    "line_length_m": st.floats(8, 90),
    "line_height_m": st.floats(-0.8, 2.2),
    "hose_bore_mm": st.sampled_from([12.5, 14.0, 16.0, 19.0]),
    "hose_sag_m": st.floats(0, 0.5),
    "vent_air_lpm": st.floats(2, 14),
    "meter_loss_kpa": st.floats(0, 4),
    "altitude_m": st.floats(0, 2500),
    "pump_rated_lpm": st.floats(400, 5000),
    "pump_air_lpm": st.floats(200, 3000),
    "airline_bore_mm": st.floats(35, 100),
    "pump_motor_kw": st.sampled_from([2.2, 4.0, 7.5]),
    "milkers_per_side": st.integers(1, 2),
    "vented_liners": st.booleans(),
    "floor_fall_pct": st.floats(0, 1.5),
}


@st.composite
def farms(draw):
    """What an adviser might enter for a real farm: a few keyed values, and the rest left out."""
    keys = draw(st.lists(st.sampled_from(list(_ORDINARY)), min_size=2, max_size=10, unique=True))
    return {key: draw(_ORDINARY[key]) for key in keys}


@st.composite
def described_farms(draw):
    """The same, but always with the parts that a farmer knows."""
    farm = {key: draw(_ORDINARY[key]) for key in ("barn", "units", "bore_mm", "line_vacuum_kpa")}
    farm = draw(farms()) | farm
    if farm["barn"] == "tie_stall":
        farm["units"] = 2 + farm["units"] // 5
    if draw(st.booleans()):
        heights = {"tie_stall": (1.4, 2.4), "swing_over": (0.9, 1.9)}.get(farm["barn"], (-1, -0.3))
        farm["line_height_m"] = draw(st.floats(*heights))
    return farm
