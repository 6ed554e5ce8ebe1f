"""Made-up sheets as advisers lay them out: none passes falsely, and none asks without need.

The right results are model-labelled.
"""

from pathlib import Path

import pytest

from tests.ui.test_cli_cases import C, O, S, V, calc  # noqa: F401

SHEETS = Path(__file__).parents[1] / "fixtures" / "advisers"
COMMANDS = {"survey": S, "claw": C, "visc": V, "orifice": O}
BY_NAME = "column.distance=B column.height=C heights=up"
# The sheet, its options, the level, and the places that still need settling.
JUDGED = [
    ("claw_before_after", "", "caution", "A"),
    ("claw_dutch_stands", "column.milk_flow=A column.claw_vacuum=B,C", "caution", "A2"),
    ("claw_gauge_note", "", "caution", "A2"),
    ("claw_logger", "", "pass", ""),
    ("claw_min_max", "", "caution", "C D"),
    ("claw_pairs", "", "fail", ""),
    ("claw_polish_footnote", "column.milk_flow=A column.claw_vacuum=B", "caution", "C4 A5"),
    ("claw_signed", "", "pass", ""),
    ("claw_stalls_across", "", "pass", ""),
    ("claw_subtitles", "table=all", "caution", ""),
    ("claw_unit_bare_numbers", "column.claw_vacuum=B,C,D unit.claw_vacuum=kPa", "fail", ""),
    ("claw_vac_side_panel", "", "caution", "D2 D3"),
    ("claw_vacuum_under_table", "", "fail", ""),
    ("orifice_italian_last", "column.orifice=A column.flow=B", "caution", "A11"),
    ("orifice_named", "", "caution", "C8"),
    ("orifice_weighed", "", "pass", ""),
    ("survey_bore_changes", "", "caution", "C"),
    ("survey_french_note_on_top", "", "caution", "A2"),
    ("survey_german_end_names", BY_NAME, "caution", "A4 A8"),
    ("survey_german_end_names", f"{BY_NAME} measured_from=receiver", "fail", ""),
    ("survey_laser_among_points", "heights=up", "caution", "A4"),
    ("survey_level_book", "", "pass", ""),
    ("survey_receiver_in_title", "", "caution", "A1"),
    ("survey_side_by_side", "column.distance=D column.height=E", "fail", ""),
    ("survey_spanish_sides", f"table=2 {BY_NAME}", "fail", ""),
    ("survey_totals", "", "pass", ""),
    ("survey_two_sides_in_columns", "column.height=B heights=up", "caution", "C"),
    ("survey_us_field_form", "", "pass", ""),
    ("survey_word_among_points", "", "caution", "A4"),
    ("visc_brookfield", "", "pass", ""),
    ("visc_factor_note", "", "caution", "A2"),
    ("visc_like_compass", "", "pass", ""),
    ("visc_like_kinexus", "", "pass", ""),
    ("visc_like_rheowin", "", "pass", ""),
    ("visc_like_trios", "", "pass", ""),
    ("visc_replicates", "", "caution", "C"),
    ("visc_two_temperatures", "column.shear_stress=B", "caution", "C"),
    ("visc_warming", "", "caution", "C"),
]


def test_every_sheet_is_tested():
    assert {name for name, *_ in JUDGED} == {path.stem for path in SHEETS.iterdir()}


@pytest.mark.parametrize(("name", "options", "level", "places"), JUDGED)
def test_sheet(calc, name, options, level, places):  # noqa: F811
    found = calc(COMMANDS[name.partition("_")[0]], SHEETS / f"{name}.csv", options)
    unsettled = [stray["place"] for stray in found.get("passed_over", ()) if not stray["ignored"]]
    assert (found["verdict"]["level"], unsettled) == (level, places.split())
