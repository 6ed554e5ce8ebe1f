"""Text files as people save them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from milkflow_core.base.validity import InputError
from milkflow_core.design import survey
from milkflow_core.measurements import claw_test, orifice_test, viscometer
from milkflow_core.physics.constants import MILK_DENSITY
from milkflow_core.reader import MAX_BYTES, MAX_ROWS, read_table, template
from tests.strategies import values_of

CLAW = claw_test.ClawTestInputs.spec("readings")
SURVEY = survey.SurveyInputs.spec("points")
VISCOMETER = viscometer.ViscometerInputs.spec("readings")
ORIFICES = orifice_test.OrificeTestInputs.spec("readings")
EXAMPLES = [
    (CLAW, claw_test.EXAMPLE),
    (SURVEY, survey.EXAMPLE),
    (VISCOMETER, viscometer.EXAMPLE),
    (ORIFICES, orifice_test.EXAMPLE),
]
HEAD = "Milk flow (L/min),Claw vacuum (kPa)\n"
CLEAN = HEAD + "1.5,40\n3,36.25\n"
ROWS = ((1.5, 40), (3, 36.25))
SURVEY_HEAD = "Distance (m);Height (mm);Units attached\n"


def refusal(source, spec=CLAW, **options):
    with pytest.raises(InputError) as caught:
        read_table(source, spec, **options)
    assert caught.value.key == spec.key
    assert "\n" not in caught.value.message
    return caught.value.message


@pytest.mark.parametrize("system", ["metric", "us"])
@pytest.mark.parametrize(("spec", "rows"), EXAMPLES)
def test_templates_read_back_exactly(spec, rows, system):
    assert read_table(template(spec, rows, system), spec).rows == spec.check(rows)


@given(st.data(), st.sampled_from(EXAMPLES), st.sampled_from(["metric", "us"]))
def test_any_table_survives_its_template(data, example, system):
    spec = example[0]
    drawn = data.draw(st.lists(st.tuples(*map(values_of, spec.columns)), min_size=1, max_size=5))
    rows = spec.check([[float(f"{cell:.10g}") for cell in row] for row in drawn])
    choices = {"distances": "from_start"} if spec is SURVEY else {}
    assert read_table(template(spec, rows, system), spec, choices=choices).rows == rows


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251", "cp1250"],
)
def test_encodings(encoding):
    title = "Ферма Рассвет" if encoding == "cp1251" else "Łąka Müller"
    assert read_table(f"{title}\n{CLEAN}".encode(encoding), CLAW).rows == ROWS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " , ").upper(),
        CLEAN.replace(",", "    "),
        CLEAN.replace(",", " "),
        CLEAN.replace("\n", ",\n") + ",,\n\x1a",
        "sep=;\n" + CLEAN.replace(",", ";"),
        f"```csv\n{CLEAN}```",
        f"Claw vacuum, barn 2\nDate,2026-03-01\n\n{CLEAN}",
        HEAD + '"1,5","40"\n\n \n"3","36,25"',
        HEAD + "-,-\n1.5,40\n3,36.25",
        HEAD + "1.5 L/min,40kPa\n3,36.25 kpa",
        HEAD + '１．５,4.0E+01\n\'3,="36.25"',
        "Flow,Vacuum\n1.5 L/min,40 kPa\n3 L/min,362.5 mbar",
        "Flow,Vacuum\n[L/min],[kPa]\n1.5,40\n3,36.25",
        "claw_vacuum_kpa,milk_flow_lpm\n40,1.5\n36.25,3",
        "Flow rate in l per min;Mean vacuum, kPa\n1.5;40\n3;36.25",
        "MilkFlow（L min⁻¹）,ClawVacuum / kPa\n1.5,40\n3,36.25",
        'Note,Flow [lpm],Vac [kPa],Pump vacuum (kPa)\n"a, b\nc",1.5,40,50\n#2,3,36.25,50',
        "| Flow (L/min) | Vacuum (kPa) |\n|---|---:|\n| 1.5 | 40 |\n| 3 | 36.25 |",
    ],
)
def test_ordinary_files_give_the_clean_result(text):
    assert read_table(text, CLAW).rows == ROWS
    assert read_table(text.encode(), CLAW).rows == ROWS


@pytest.mark.parametrize(
    ("spec", "text", "expected"),
    [
        (CLAW, "flow (lb/min),vacuum (in. Hg)\n10,12", (4535.9237 / MILK_DENSITY, 40.63667)),
        (CLAW, 'flow (kg/min),vacuum ("Hg)\n5,12', (5000 / MILK_DENSITY, 40.63667)),
        (CLAW, "flow (L/h),vacuum (mmHg)\n120,300", (2, 39.99672)),
        (CLAW, "flow (mL/s),vacuum (psi)\n50,5", (3, 34.47379)),
        (SURVEY, "Distance ft,Height in,Units\n10,70,2", (3.048, 1778, 2)),
        (SURVEY, "station (cm),elevation (m),clusters\n250,1.9,1", (2.5, 1900, 1)),
        (VISCOMETER, "Shear rate (s⁻¹),Stress (dyn/cm²)\n10,25", (10, 2.5)),
        (VISCOMETER, "Shear rate,Stress (mPa)\n10,25", (10, 0.025)),
        (VISCOMETER, "Shear rate (/s),Viscosity (cP)\n10,250", (10, 2.5)),
        (VISCOMETER, "Rate (1/s),η (Pa·s)\n10,2", (10, 20)),
        (VISCOMETER, "Rate (1/s),Viscosity (Pa s),Stress (Pa)\n10,2,21", (10, 21)),
        (ORIFICES, "Hole no.,Flow (g/s),Orifice (mm)\n2,15,4.8", (2, 0.015)),
        (ORIFICES, "Orifice #,Mass flow (lbs/min)\n1,6", (1, 0.04535924)),
    ],
)
def test_units(spec, text, expected):
    assert read_table(text, spec).rows[0] == pytest.approx(expected, rel=1e-6)


def test_a_windows_code_page_keeps_its_units():
    text = "Shear rate (1/s);Viscosity (mPa·s)\n1\u00a0000;2,5"
    assert read_table(text.encode("cp1252"), VISCOMETER).rows == ((1000, 2.5),)


def test_steps_account_for_every_row_and_column():
    text = (
        "Barn 2\nCow;Flow (kg/min);Vacuum (inHg)\nA;1,5;12\nkicked off;;\n# new liner\n"
        "Cow;Flow (kg/min);Vacuum (inHg)\nB;3;11\nAverage;2,25;11,5\n;Signed"
    )
    assert read_table(text.encode("utf-16"), CLAW).steps == (
        "Read as UTF-16 text.",
        "Columns are separated by semicolons.",
        'Read 2 tables together: [1] "Barn 2", row 3, [2] rows 7 to 9.',
        "The header is row 2.",
        "Skipped row 1, above the header.",
        "The header is row 6.",
        "Skipped rows 4 to 5, above the header.",
        'Skipped row 8: a summary, "Average".',
        'Skipped row 9: text under the table, "Signed".',
        'Decimal comma, as in "1,5".',
        'Column B ("Flow (kg/min)") is Milk flow, in kg/min.',
        f"Milk is taken to weigh {MILK_DENSITY:g} kg/m³.",
        'Column C ("Vacuum (inHg)") is Claw vacuum, in inHg.',
        'Column A ("Cow") is Unit or cow.',
        "The readings are of 2 units or cows.",
        'Taken as harmless titles, names or dates: "Signed", "Barn 2".',
        'Cell A4 was not used: "kicked off".',
        'Cell A5 was not used: "# new liner".',
        "Read 2 rows.",
    )


def test_a_blank_takes_the_default_where_the_column_has_one():
    reading = read_table(SURVEY_HEAD + "0;1950;2\n3;1900;\n6;1850", SURVEY)
    assert [row[2] for row in reading.rows] == [2, 0, 0]
    assert "Units attached is blank in rows 3 to 4, and taken as 0." in reading.steps


@pytest.mark.parametrize(
    ("cells", "decimal", "height"),
    [
        ("2.5;1,250", "auto", 1250),
        ("2,5;1,250", "auto", 1.25),
        ("2,5;1.250", "auto", 1250),
        ("2.5;1.250", "auto", 1.25),
        ("2;0,125", "auto", 0.125),
        ("2;1.250,5", "auto", 1250.5),
        ("2;1 250", "auto", 1250),
        ("2;1.250E+03", "auto", 1250),
        ("2;1,250", "point", 1250),
        ("2;1,250", "comma", 1.25),
        ("2;1.250", "comma", 1250),
    ],
)
def test_decimal_marks(cells, decimal, height):
    assert read_table(f"{SURVEY_HEAD}{cells};1", SURVEY, decimal=decimal).rows[0][1] == height


@pytest.mark.parametrize("rows", ["2;1,250;1", "2;1.250;1", "2.5;1,250;1\n3,5;1;1"])
def test_a_mark_that_could_be_either_is_queried(rows):
    message = refusal(SURVEY_HEAD + rows, SURVEY)
    assert message.startswith('Row 2, column B ("Height (mm)")')
    assert "could mean 1.25 or 1250. Choose the decimal mark" in message


def test_a_chosen_mark_is_not_overruled():
    assert "not a number with a decimal comma" in refusal(CLEAN, decimal="comma")


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (HEAD + "1,40\n\n2,n/a", ["Row 4, column B", '"n/a" is not a number']),
        (HEAD + "NaN,40", ["Row 2, column A", "not a number"]),
        (HEAD + "1e999,40", ["Row 2, column A", "must be from"]),
        (HEAD + "#N/A,40", ["Row 2, column A", "not a number"]),
        (HEAD + "1,6²", ["Row 2, column B", "not a number"]),
        (HEAD + "1,40'", ["Row 2, column B", "not a number"]),
        (HEAD + "1,40\n2", ["Row 3, column B", "empty"]),
        (HEAD + "1,-40", ["Row 2, column B", "must be from 0"]),
        (HEAD + "1,12 inHg", ["Row 2, column B", "heading says kPa"]),
        (HEAD + "L/min,inHg\n1,12", ["Row 2, column B", "not the unit in the heading"]),
        (HEAD + "1,5,40", ["Row 2 has 3 cells", "semicolons"]),
        (HEAD + "1,40\nFlow (lb/min),Vacuum (inHg)\n2,12", ["2 tables", "Choose which"]),
        (HEAD[:-1] + ',Note\n1,40,"open\n2,38,x\n', ["Row 2", "quote"]),
        (HEAD[:-1] + ",Note\n1,40,\n1,5,38,\n", ["Row 3 has 4 cells"]),
        ("Flow,Vacuum (kPa)\n1,40", ["column A", "no unit"]),
        ("Flow (L/min),Vacuum (ft)\n1,40", ["column B", "not a unit of Claw vacuum"]),
        ("Flow (L/min),Vacuum (kPa abs)\n1,40", ["column B", "not a unit that MilkFlow knows"]),
        ("Flow (lbs),Vacuum (kPa)\n0.1,40", ["column A", '"lbs"']),
        (
            "Flow (L/min),Vac (kPa),Claw (kPa)\n1,4,4",
            ["column B", "column C", "could be Claw vacuum"],
        ),
        ("Flow (L/min),Line vacuum (kPa)\n1,40", ["row 1", "knows for Claw vacuum"]),
        ("1,40\n2,38", ["No header", "no unit for column A"]),
        (HEAD, ["no readings"]),
        (b"", ["empty"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ["damaged"]),
        (b"\x01\x02\x03", ["not a text file"]),
        (CLEAN.encode("utf-16")[:-1], ["cut short"]),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, parts):
    message = refusal(text)
    assert all(part in message for part in parts), message


def test_units_that_would_be_misread_are_refused():
    assert '"MPa"' in refusal("Shear rate (1/s),Stress (MPa)\n1,2", VISCOMETER)
    assert "not a unit of Shear rate" in refusal("Shear rate (rpm),Stress (Pa)\n1,2", VISCOMETER)
    assert "not a unit of Flow" in refusal("Orifice,Flow (L/min)\n1,2", ORIFICES)
    assert "plain number" in refusal("Orifice (mm),Flow (g/s)\n5,2", ORIFICES)


def test_limits():
    lookalikes = "".join(f"flow x{n}" + ("," if n % 500 else "\n") for n in range(25_000))
    assert "look like headings" in refusal(lookalikes)
    assert "5 MB" in refusal(b" " * (MAX_BYTES + 1))
    assert "more than 50000 rows" in refusal(HEAD + "1,40\n" * (MAX_ROWS + 1))
    assert f"more than {SURVEY.max_rows}" in refusal(SURVEY_HEAD + "1;1;1\n" * 9000, SURVEY)
    assert len(read_table(HEAD + "1,40\n" * MAX_ROWS, CLAW).rows) == MAX_ROWS


PIECES = st.sampled_from([*'0123456789,;.\t\n\r" -e#(', "kPa", "1,250", "Total", "\ud800", "٣"])


@settings(max_examples=400)
@given(
    st.binary(max_size=200)
    | st.text(max_size=60)
    | st.binary(max_size=40).map(HEAD.encode().__add__)
    | st.lists(PIECES, max_size=25).map(lambda pieces: HEAD + "".join(pieces))
    | st.lists(PIECES, max_size=4).map(lambda pieces: f"Flow{''.join(pieces)},Vac kPa\n1,2"),
    st.sampled_from(["auto", "point", "comma"]),
)
def test_anything_gives_checked_rows_or_our_own_error(source, decimal):
    try:
        reading = read_table(source, CLAW, decimal=decimal)
    except InputError as error:
        assert error.message.isprintable()
    else:
        assert reading.rows == CLAW.check(reading.rows) != ()
