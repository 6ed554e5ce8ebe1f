"""Hypothesis strategies built from the inputs' own declarations."""

from hypothesis import reject
from hypothesis import strategies as st

from milkflow_core.base.specs import Choice, Flag, Number, Words
from milkflow_core.base.tables import Table
from milkflow_core.base.validity import InputError


def values_of(spec, extreme=False):
    """Keyed values across the slider, or across the hard limits if ``extreme``."""
    match spec:
        case Number():
            low, high = (spec.limits if extreme or not spec.slider else spec.slider)[:2]
            numbers = st.integers(int(low), int(high)) if spec.whole else st.floats(low, high)
            return st.none() | numbers if spec.switch else numbers
        case Choice():
            return st.sampled_from(list(spec.options))
        case Flag():
            return st.booleans()
        case Words():
            return st.text(max_size=40)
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
