"""Released formats open whole. Their fixtures stand for what users have saved: never regenerate."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from milkflow_core import InputError, calculate
from milkflow_core.base.inputs import declare
from milkflow_core.base.specs import Number
from milkflow_core.calculation import calculate_on
from milkflow_core.design.farm import Farm
from milkflow_core.saved import design as saved
from milkflow_core.saved.design import Design, ReportInputs
from milkflow_core.saved.file import from_file, to_file
from milkflow_core.saved.link import from_link, to_link
from milkflow_core.saved.migrations import FORMAT_1_DEFAULTS
from milkflow_core.tools import TOOLS
from milkflow_core.worksheet import Worksheet
from milkflow_ui.cli import main
from tests.core.test_saved import json_values

FIXTURES = Path(__file__).parent.parent / "fixtures"
FILE, LINK = FIXTURES / "design-v1.json", (FIXTURES / "design-v1.link").read_text().strip()
# The format 1 sections that each tool read, besides its own.
SHARED = {
    "system": "farm",
    "sizing": "farm",
    "hose_choice": "hose",
    "claw_test": "hose",
    "manifold_design": "manifold",
    "orifice_test": "manifold",
}


def format_1(**sections):
    document = json.loads(FORMAT_1_DEFAULTS)
    for section, values in sections.items():
        document["design"][section] |= values
    return from_file(json.dumps(document).encode())


def test_every_tool_has_the_values_it_had_in_format_1():
    written, design = json.loads(FILE.read_bytes()), from_file(FILE.read_bytes())
    assert from_link(LINK) == design
    for place, opened in (("design", design), ("before", design.before)):
        for name in written[place].keys() - {"farm"}:
            old = written[place].get(SHARED.get(name), {}) | written[place][name]
            if name in ("hose_choice", "claw_test"):
                unread = {"mode", "claw_vacuum_kpa", "milk_flow_lpm" * (name == "claw_test")}
                old = {key: value for key, value in old.items() if key not in unread}
            if (place, name) == ("before", "system"):
                old["pump_air_lpm"] = None  # Its default, which nobody entered.
            values = opened.values(ReportInputs if name == "report" else TOOLS[name].inputs)
            assert json.loads(json.dumps({key: values[key] for key in old})) == old, (place, name)
    assert design.values(ReportInputs)["farm_name"] == "Ферма Müller"
    assert all(Worksheet(tool, design).run().verdict for tool in TOOLS.values())


def test_a_migrated_design_saves_and_opens_again():
    design = from_link(LINK)
    assert from_file(to_file(design)) == from_link(to_link(design).token) == design


def test_values_at_format_1s_defaults_count_as_assumed():
    design = format_1(farm={"units": 24}, system={"line_vacuum_kpa": 44.0})
    assert design.entered == {("farm", "units"): 24, ("farm", "line_vacuum_kpa"): 44}
    assert (design.farm.interval, design.farm.pump_air) == (30, None)
    assert format_1(system={"pump_air_lpm": 1400.0}).values(Farm)["pump_air_lpm"] == 1400


def test_a_tool_that_disagreed_keeps_its_values_and_says_so_until_it_takes_the_farms():
    design = format_1(farm={"bore_mm": 72.9}, hose={"lift_m": 1.0})
    for name, key, own, farms in (
        ("wash", "bore_mm", 47.5, 72.9),
        ("hose_choice", "lift_m", 1, 1.8),
    ):
        sheet = Worksheet(TOOLS[name], design)
        assert (sheet.values[key], sheet.detached) == (own, True)
        assert any("differs from the farm" in note for note in sheet.run().notes)
        joined = Worksheet(TOOLS[name], sheet.with_the_farm())
        assert (joined.values[key], joined.follows) == (farms, True)


def test_a_tool_that_agreed_follows_the_farm_from_now_on():
    hose = {"bore_mm": 16.0, "lift_m": 1.8, "milk_flow_lpm": 4.2, "vent_air_lpm": 10.0}
    design = format_1(hose=hose, wash={"line_vacuum_kpa": 48.0, "line_length_m": 55.0})
    assert all(
        Worksheet(TOOLS[name], design).follows for name in ("wash", "hose_choice", "claw_test")
    )
    assert design.entries(Farm) == {"line_length_m": 55}


@given(
    st.sampled_from(
        [(s, k) for s, v in json.loads(FORMAT_1_DEFAULTS)["design"].items() for k in v]
    ),
    json_values,
)
def test_any_value_in_a_format_1_file_opens_or_is_refused(place, value):
    try:
        design = format_1(**{place[0]: {place[1]: value}})
    except InputError as error:
        assert "damaged" in str(error)
    else:
        assert from_file(to_file(design)) == design


def test_a_format_1_file_that_lacks_a_value_is_refused():
    document = json.loads(FORMAT_1_DEFAULTS)
    del document["design"]["hose"]["lift_m"]
    with pytest.raises(InputError, match=r"design\.hose lacks lift_m"):
        from_file(json.dumps(document).encode())


def test_a_new_input_takes_its_declaration_and_nothing_else(monkeypatch):
    design = Design().with_values(ReportInputs, {"farm_name": "Hill"}).pinned()
    content, token = to_file(design), to_link(design).token

    @dataclass(frozen=True, kw_only=True)
    class Grown(ReportInputs):
        SECTION = "report"
        copies: int = declare(Number("copies", "Copies", default=2, limits=(1, 9), whole=True))

    monkeypatch.setitem(saved.OWNERS, "report", Grown)
    monkeypatch.setitem(saved.SCHEMA, "report", Grown.by_key())
    for opened in (from_file(content), from_link(token), from_link(LINK)):
        assert opened.values(Grown)["copies"] == opened.before.values(Grown)["copies"] == 2
    assert from_file(to_file(design.with_values(Grown, {"copies": 3}))).values(Grown)["copies"] == 3


def test_an_assumed_number_survives_a_change_of_default_until_the_barn_is_given():
    document = json.loads(to_file(Design()))
    document["design"]["farm"]["line_vacuum_kpa"] = 47.0
    design = from_file(json.dumps(document).encode())
    assert (design.values(Farm)["line_vacuum_kpa"], design.entered) == (47, {})
    assert design.with_values(Farm, {"units": 9}).values(Farm)["line_vacuum_kpa"] == 47
    assert design.with_values(Farm, {"barn": "parlour"}).values(Farm)["line_vacuum_kpa"] == 42


@pytest.mark.parametrize(
    "source", [str(FILE), LINK, f"http://localhost:8501/system?d={LINK}&units=us"]
)
def test_calc_runs_a_saved_design_and_keys_override_it(capsys, source):
    assert main(["calc", "system", "--design", source, "slope_pct=2"]) == 0
    farm = {"peak_flow_lpm": 5.5, "units": 12, "share_transient_air": True, "pump_air_lpm": 1400}
    expected = json.loads(json.dumps(calculate("system", **farm, line_length_m=45, slope_pct=2)))
    assert json.loads(capsys.readouterr().out) == expected


def test_an_override_is_not_displaced_by_what_the_design_holds():
    answer = calculate_on(from_link(LINK), "hose", {"vent_mm": 1})
    assert (answer["entered"]["vent_mm"], answer["warnings"]) == (1, [])


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["--design"], "takes one design"),
        (["--design", "absent.json"], "Cannot read"),
        (["--design", LINK[:-9]], "cut short"),
        (["--design=http://localhost:8501/system"], "holds no design"),
    ],
    ids=range(4),
)
def test_calc_says_why_a_design_does_not_open(capsys, arguments, reason):
    assert main(["calc", "system", *arguments]) == 2
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize("name", ["design-v2", "design-v2-assumed", "design-v2-from-v1"])
def test_format_2_opens_with_every_value_and_what_was_entered(name):
    content = (FIXTURES / f"{name}.json").read_bytes()
    written, design = json.loads(content), from_file(content)
    assert from_link((FIXTURES / f"{name}.link").read_text().strip()) == design
    again = json.loads(to_file(design))
    for old, new in filter(all, [(written, again), (written["before"], again["before"])]):
        assert new["entered"] == old["entered"]
        for section, values in old["design"].items():
            assert {key: new["design"][section][key] for key in values} == values, section
    assert from_file(to_file(design)) == design
    assert all(Worksheet(tool, design).run().verdict for tool in TOOLS.values() if not tool.example)
