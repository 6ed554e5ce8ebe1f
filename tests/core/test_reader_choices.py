"""What the reader asks when a sheet could mean two things, and what each answer gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from milkflow_core.base.validity import InputError
from milkflow_core.reader import Document, OpenQuestions, read_table, template
from tests.core.test_reader import CLAW, HEAD, ORIFICES, ROWS, SURVEY, VISCOMETER

CURVE = tuple((rate, 2 * rate**0.5) for rate in (1, 4, 16, 64))


def asked(source, spec, **choices):
    """Each open question's guess."""
    with pytest.raises(OpenQuestions) as caught:
        read_table(source, spec, choices=choices)
    return {question.key: question.answer for question in caught.value.questions}


def lines(template, rows=CURVE):
    return "".join(template.format(*row, n=n) + "\n" for n, row in enumerate(rows, 1))


@pytest.mark.parametrize(
    "text",
    [
        "Поток (L/min);Вакуум (kPa)\n1,5;40\n3;36,25",
        "Granja 2\n\nCaudal\tVacío\nL/min\tkPa\n1.5\t40\n3\t36.25",
        "1.5,40\n3,36.25",
        "1,5 40\n3 36,25",
        "Débit de lait Vide griffe\n1.5 40\n3 36.25",
    ],
)
def test_any_language_or_none_is_read_on_the_guesses_once_they_are_confirmed(text):
    guesses = asked(text, CLAW)
    assert (guesses["column.milk_flow"], guesses["column.claw_vacuum"]) == ("A", "B")
    assert read_table(text, CLAW, choices=guesses).rows == ROWS


def test_columns_are_guessed_by_their_units_and_units_by_their_size():
    text = "Nr;Vakuum (kPa);Fluss (L/min)\n1;40;1,5\n2;36,25;3"
    assert asked(text, CLAW) == {"column.milk_flow": "C", "column.claw_vacuum": "B"}
    assert asked("Flow (L/min),Vacuum\n1,12.5\n3,11", CLAW) == {"unit.claw_vacuum": "inHg"}


def test_an_unknown_unit_is_asked_with_no_guess_and_a_wrong_kind_is_not_offered():
    text = "Flow (л/мин),Vacuum (kPa)\n1.5,40\n3,36.25"
    assert asked(text, CLAW) == {"unit.milk_flow": None}
    assert read_table(text, CLAW, choices={"unit.milk_flow": "l/min"}).rows == ROWS
    with pytest.raises(InputError, match="not a unit of Shear rate"):
        read_table("Rate (rpm),Stress (Pa)\n1,2", VISCOMETER, choices={"unit.shear_rate": "1/s"})


def test_a_picked_column_may_be_viscosity():
    choices = {"column.shear_rate": "A", "column.shear_stress": "B"}
    text = "Scherrate [1/s];Viskosität [mPa·s]\n10;250"
    assert read_table(text, VISCOMETER, choices=choices).rows == ((10, 2.5),)


def test_rows_with_no_number_are_left_out_only_when_asked_and_never_from_a_survey():
    text = HEAD + "1.5,40\nn/a,missed\n2,***\n3,36.25"
    assert asked(text, CLAW) == {"unreadable_rows": None}
    reading = read_table(text, CLAW, choices={"unreadable_rows": "skip"})
    assert reading.rows == ROWS
    assert reading.notices[0].startswith("Skipped rows 3 to 4")
    survey = "Distance (m),Height (mm)\n0,90\n3,?\n6,30"
    with pytest.raises(InputError, match="Row 3, column B"):
        read_table(survey, SURVEY, choices={"unreadable_rows": "skip"})


@pytest.mark.parametrize(
    "text",
    [
        "Distance (m),Level (mm)\n0,500\n3,530",
        "Distance (m),Laser reading (mm)\n0,500\n3,530",
        "Read down from the beam\nDistance (m),Height (mm)\n0,500\n3,530",
        "Distance (m),Height (mm)\n0,500\n3,530\nAll taken with a laser",
    ],
)
def test_which_way_is_up_is_asked_and_never_guessed(text):
    assert asked(text, SURVEY) == {"heights": None}
    reading = read_table(text, SURVEY, choices={"heights": "down"})
    assert reading.rows == ((0, -500, 0), (3, -530, 0))
    assert reading.entries["points"] == ((0, 500, 0), (3, 530, 0))
    assert reading.entries["heights"] == "down"


def test_gaps_are_asked_about_unless_the_heading_says_so():
    body = ",Height (mm)\n0,90\n3,60\n3,30"
    assert asked(f"Distance (m){body}", SURVEY) == {"distances": None}
    assert [row[0] for row in read_table(f"Spacing (m){body}", SURVEY).rows] == [0, 3, 6]
    with pytest.raises(InputError, match="run to the next point"):
        read_table("Spacing (m),Height (mm)\n3,90\n3,60\n0,30", SURVEY)


@pytest.mark.parametrize(
    "text",
    [
        "Distance (ft),Height (ft),Height (in)\n0,6,6\n10,6,4 3/4",
        "Distance,Height,\nft,ft,in\n0,6,6\n10,6,4.75",
        "Distance (ft),Height (ft)\n0,6.5\n10,6' 4¾\"",
        "Distance;Height\n0';6 ft 6 in\n10';76-3/4\"",
        "Distance (ft),Height (ft),Height (in)\n0,6.5,78\n10,6.395833333333333,76.75",
        "Station,Distance (ft),Height (in)\n1,0,78\n2,10,76.75",
    ],
)
def test_feet_and_inches(text):
    reading = Document(text, SURVEY).attempt({}).reading
    assert [row[:2] for row in reading.rows] == [(0, 1981.2), (3.048, 1949.45)]


def test_inches_with_no_heading_are_asked_about():
    text = "Distance (ft)\tHeight (ft)\t\tUnits\n0\t6\t6\t1\n10\t6\t4\t0"
    assert asked(text, SURVEY) == {"inches.height": "C"}


def test_a_column_that_might_be_the_units_is_asked_about_but_a_count_of_rows_is_not():
    text = "{},Distance (m),Height (mm)\n{},0,90\n{},3,60"
    assert asked(text.format("Cows", 2, 0), SURVEY) == {"column.units_attached": "A"}
    assert read_table(text.format("Point", 1, 2), SURVEY).rows == ((0, 90, 0), (3, 60, 0))


def test_two_sides_of_a_loop_are_not_read_as_one_line():
    side = "Distance (m),Height (mm)\n0,90\n3,{}\n"
    text = side.format(60) + side.format(50)
    assert asked(text, SURVEY) == {"table": None}
    assert read_table(text, SURVEY, choices={"table": "2"}).rows[1] == (3, 50, 0)
    loop = "At,Distance (m),Height (mm)\nReceiver,0,0\n,9,90\nReceiver,18,0"
    assert asked(loop, SURVEY) == {"measured_from": None}


def test_titled_tables_become_units():
    text = f"Left 1\n{HEAD}1.5,40\n\nLeft 2\n{HEAD}3,36.25"
    assert asked(text, CLAW) == {"table": "1,2"}
    reading = read_table(text, CLAW, choices={"table": "all"})
    assert reading.rows == ((1.5, 40, 1), (3, 36.25, 2))
    assert reading.entries["unit_names"] == "Left 1\nLeft 2"


def test_merged_cells_and_empty_extra_columns():
    head = "Unit,System vacuum (kPa),Flow (L/min),Teat end vacuum (kPa)\n"
    reading = read_table(head + "7,42,1,40\n,,3,38\n9,,1,39", CLAW)
    assert reading.rows == ((1, 40, 7, 42), (3, 38, 7, 42), (1, 39, 9, 42))
    assert reading.entries["measured_at"] == "teat"
    assert read_table(template(CLAW, reading.rows, "us"), CLAW).rows == reading.rows
    assert read_table(head + ",,1.5,40\n,,3,36.25", CLAW).rows == ROWS


@pytest.mark.parametrize(
    ("last", "count"), [("Max,6,22", 3), ("Max,3,41", 2), ("Max,9,45\nMin,1,30", 2), ("Max,,41", 2)]
)
def test_max_is_a_summary_only_if_it_looks_like_one(last, count):
    assert len(read_table(f"Cow,{HEAD}A,2,41\nB,3,39\n{last}", CLAW).rows) == count


RHEOCOMPASS = (
    "Result:\t{}\n\nInterval and data points:\t1\t4\n"
    "Interval data:\tPoint No.\tShear Rate\tShear Stress\t{}\n\t\t\t\t\n\t\t[1/s]\t[Pa]\t[{}]\n"
)
RHEOPLUS = (
    "\nInterval:\t\t\t{}\nNumber of Data Points:\t\t\t4\n\nTime Setting:\t\t\t4 Meas. Pts.\n"
    "\t\t\tMeas. Pt. Duration 5 s\nMeasuring Profile:\n  Shear Rate\t\t\td(gamma)/dt = 1 1/s\n\n"
    "Meas. Pts.\tShear Rate\tShear Stress\tSpeed\tStatus\n\t[1/s]\t[Pa]\t[1/min]\t[]\n"
)
HELD = [(50, 20)] * 4


@pytest.mark.parametrize(
    "text",
    [
        "Project:\tTrial\n"
        + RHEOCOMPASS.format("Sweep", "Angular Frequency", "rad/s")
        + lines("\t{n}\t{0}\t9\t6.28")
        + RHEOCOMPASS.format("Curve", "Torque", "mN·m")
        + lines("\t{n}\t{0}\t{1}\t0.1"),
        "Data Series Information\nName:\t\t\tTrial\n - Csr [min/s]:\t\t\t1.29\n"
        + RHEOPLUS.format(1)
        + lines("{n}\t{0}\t{1}\t3\tDy_auto", HELD)
        + RHEOPLUS.format(2)
        + lines("{n}\t{0}\t{1}\t3\tDy_auto"),
        "Filename\ttrial\n"
        + "Setting\t5\n" * 400
        + "[step]\nConditioning - 1\nStress\tShear rate\nPa\t1/s\n"
        + lines("9\t{0}")
        + "\n[step]\nFlow sweep - 2\nShear rate\tStress\n1/s\tPa\n"
        + lines("{0}\t{1}"),
        "Action Name;Shear stress(Pa);Shear rate(s-¹);Frequency(Hz)\n"
        + lines("Pre Shear Initial;{1};{0};", HELD)
        + lines("LVER;;;1,000")
        + lines("Table of rates;{1};{0};").replace(".", ","),
        "Trial\n;GP in 1/s;Tau in Pa;Eta in Pas\n"
        + lines("1|{n};{0};{1};1", HELD)
        + lines("2|{n};{0};{1};1"),
    ],
    ids=["RheoCompass", "Rheoplus", "TRIOS", "Kinexus", "RheoWin"],
)
def test_an_instruments_flow_curve_is_found_among_its_other_steps(text):
    reading = read_table(text.encode("utf-16"), VISCOMETER)
    assert reading.rows == CURVE
    assert reading.notices[0].startswith("Left out")


def test_two_samples_or_only_an_oscillation_are_asked_about():
    samples = "Sample,Rate (1/s),Stress (Pa)\n" + lines("A,{0},{1}") + lines("B,{0},9")
    assert asked(samples, VISCOMETER) == {"table": None}
    sweep = "Frequency (Hz),Rate (1/s),Stress (Pa)\n" + lines("{n},{0},{1}")
    assert asked(sweep, VISCOMETER) == {"table": "1"}
    counted = "Step,Rate (1/s),Stress (Pa)\n" + lines("{n},{0},{1}")
    assert read_table(counted, VISCOMETER).rows == CURVE


CELLS = st.sampled_from(
    [
        *("", "0", "3", "2,5", "1.250", "-1", "6' 2\"", "3/4", "1|2", "Max", "n/a", "a:", "-", "x"),
        *("[Pa]", "ft", "in", "Distance (ft)", "Height (ft)", "Level", "Units", "Receiver", "Cow"),
        *("Flow (kg/min)", "Vacuum", "System vacuum (kPa)", "Rate", "Stress", "Step", "Hole"),
    ]
)


@settings(max_examples=500)
@given(
    st.lists(st.lists(CELLS, max_size=4), max_size=7),
    st.sampled_from([CLAW, SURVEY, VISCOMETER, ORIFICES]),
    st.booleans(),
    st.data(),
)
def test_any_sheet_and_any_answers_give_rows_a_question_or_a_problem(grid, spec, headed, data):
    text = template(spec, (), "us").decode().replace(",", "\t") * headed
    try:
        document = Document(text + "\n".join(map("\t".join, grid)), spec)
    except InputError:
        return
    answers = {}
    for _ in range(4):
        attempt = document.attempt(answers)
        if attempt.reading:
            assert attempt.reading.rows == spec.check(list(attempt.reading.rows)) != ()
        else:
            assert attempt.problem or any(q.is_open and not q.answer for q in attempt.questions)
        if attempt.questions:
            question = data.draw(st.sampled_from(attempt.questions))
            answers[question.key] = data.draw(st.sampled_from(list(question.options)))


def test_inches_away_from_their_feet_are_asked_about_and_a_blank_is_reported():
    text = "Inches,Height (ft),Distance (m)\n6,6,0\n,6,3"
    assert asked(text, SURVEY) == {"inches.height": None}
    reading = read_table(text, SURVEY, choices={"inches.height": "A"})
    assert reading.rows == ((0, 1981.2, 0), (3, 1828.8, 0))
    assert "The inches are blank in row 3, and taken as 0." in reading.notices


def test_one_unit_has_one_name_however_its_number_is_written():
    text = f"Unit,{HEAD}" + "".join(f"{unit},1,40\n" for unit in ("2", "2.0", "2E+00", "２"))
    assert {row[2] for row in read_table(text, CLAW).rows} == {2}


def test_names_in_a_guessed_code_page_are_pointed_out():
    notices = read_table(f"Cow,{HEAD}Зорька,1,40".encode("cp1251"), CLAW).notices
    assert "misspelt" in notices[0]
