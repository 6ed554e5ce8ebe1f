"""NumPy and pandas as input, and tables checked once."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest

from milkflow_core import InputError, calculate
from milkflow_core.base.specs import Number
from milkflow_core.measurements.claw_test import EXAMPLE, ClawTestInputs

KEYS = ["milk_flow_lpm", "claw_vacuum_kpa"]


def test_numpy_values_are_taken_as_plain_ones():
    plain = {"units": 12, "slope_pct": 1.5, "layout": "looped", "share_transient_air": True}
    from_numpy = {key: np.array([value])[0] for key, value in plain.items()}
    from_arrays = {key: np.array(value) for key, value in plain.items()}
    assert calculate("system", **from_numpy) == calculate("system", **plain)
    assert calculate("system", **from_arrays) == calculate("system", **plain)


@pytest.mark.parametrize(
    "readings",
    [
        np.array(EXAMPLE),
        list(np.array(EXAMPLE)),
        pd.DataFrame(EXAMPLE),
        pd.DataFrame(EXAMPLE, columns=KEYS),
        pd.DataFrame(EXAMPLE, columns=KEYS).assign(cow="Daisy")[["cow", *KEYS[::-1]]],
    ],
    ids=["array", "rows of arrays", "no headings", "keys", "reordered"],
)
def test_a_table_may_be_an_array_or_a_dataframe(readings):
    assert calculate("claw_test", readings=readings) == calculate("claw_test", readings=EXAMPLE)


def test_one_column_may_be_flat_and_an_optional_one_absent():
    for sizes in (np.array([3.0, 4.0]), pd.Series([3.0, 4.0])):
        found = calculate("manifold", sizing="listed", orifice_sizes=sizes)
        assert len(found["orifice_flows_kg_s"]) == 2
    points = pd.DataFrame({"height_mm": [100, 0], "distance_m": [0, 10]})
    assert calculate("survey", points=points)["segments"][0]["slope_pct"] == 1


@pytest.mark.parametrize(
    ("readings", "reason"),
    [
        (pd.DataFrame(EXAMPLE, columns=["a", "b"]), "needs the columns milk_flow_lpm, claw"),
        (np.array([[1, 40], [2, np.nan]]), 'row 2: Claw vacuum must be .*, not "nan"'),
        ([[1, 40], [31, 40], [99, 40]], "row 2: Milk flow must be from 0 to 30 L/min, not 31"),
        ([[1, 40], [True, 40]], "row 2"),
        ([[1, "40"]], "row 1"),
        ([[1, 10**400]], "row 1"),
        (np.array([1.0, 40.0]), "row 1 must have 2 numbers"),
    ],
    ids=range(7),
)
def test_a_bad_table_names_its_first_fault(readings, reason):
    with pytest.raises(InputError, match=reason):
        calculate("claw_test", readings=readings)


def test_an_array_for_one_number_is_refused():
    with pytest.raises(InputError, match="one number"):
        calculate("milkline", slope_pct=np.array([1.0, 2.0]))


def test_no_cell_is_checked_alone_and_no_table_twice(monkeypatch):
    spec, checked = ClawTestInputs.spec("readings"), []
    for name in ("check", "accepts"):
        original = getattr(Number, name)

        def counting(self, value, original=original):
            checked.extend([self.key] * (self in spec.columns))
            return original(self, value)

        monkeypatch.setattr(Number, name, counting)
    rows = spec.check([(n % 50 / 10, 35.0) for n in range(2000)])
    for lift in (1.0, 1.5):
        assert calculate("claw_test", readings=rows, lift_m=lift)["readings"] == 2000
    assert checked == KEYS


def test_inputs_with_a_table_can_be_copied_and_pickled():
    inputs = ClawTestInputs.from_keys({"readings": EXAMPLE})
    for other in (copy.deepcopy(inputs), pickle.loads(pickle.dumps(inputs))):
        assert other == inputs
        assert other.to_keys()["readings"] == EXAMPLE
