"""The dry machine test: each limit, the readings that cannot be, and the pulsation table."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from milkflow_core import InputError, calculate
from milkflow_core.base.text import shown
from milkflow_core.measurements.machine_test import EXAMPLE, MachineTestInputs
from milkflow_core.reader import read_table, template
from milkflow_core.tools import TOOLS
from tests.real_readings import REAL_TEST

GOOD = (140, 480, 110, 270)
PULSATION = MachineTestInputs.spec("pulsation")


def run(**values):
    return calculate("machine_test", **values)


def levels(answer, level):
    return [name for name, check in answer["checks"].items() if check["level"] == level]


def test_the_real_test_has_two_failures_and_no_others():
    answer = run(**REAL_TEST)
    assert levels(answer, "fail") == ["deviation", "cluster_air"]
    assert levels(answer, "caution") == answer["queries"] == answer["warnings"] == []
    values = {name: answer["checks"][name]["value"] for name in levels(answer, "pass")}
    assert values == {
        "pulsator_drop": 1.5,
        "reserve": 3440,
        "regulation": 0,
        "airline_leak": 80,
        "milk_leak": 80,
    }
    margins = {"deviation": -1.5, "cluster_air": 444 - 470, "airline_leak": 144, "milk_leak": 4}
    assert {name: answer["checks"][name]["margin"] for name in margins} == pytest.approx(margins)
    assert answer["checks"]["deviation"]["value"] == -3.5
    assert round(answer["pulsator_air_lpm"]) == 21
    assert answer["verdict"]["headline"] == "Faults in the working vacuum and cluster air."


@pytest.mark.parametrize("values", [{}, {"units": 12, "line_vacuum_kpa": 44}, {"comments": "Wet."}])
def test_no_readings_is_no_pass(values):
    answer = run(**values)
    assert answer["verdict"]["level"] == "info"
    assert not answer["verdict"]["headline"].startswith("Example")
    assert levels(answer, "info") == list(answer["checks"])


@pytest.mark.parametrize(
    ("animal", "most", "at_it"), [("cow", 51, "pass"), ("goat", 42, "caution")]
)
def test_a_vacuum_that_fails_the_system_check_fails_here_whatever_was_set(animal, most, at_it):
    for vacuum, level in ((most, at_it), (most + 0.1, "fail")):
        answer = run(animal=animal, line_vacuum_kpa=vacuum, working_vacuum_kpa=vacuum)
        assert answer["verdict"]["level"] == level


def test_a_check_waits_for_the_units_and_the_setting():
    readings = {k: v for k, v in REAL_TEST.items() if k not in ("units", "line_vacuum_kpa")}
    answer = run(**readings)
    assert {"deviation", "reserve", "milk_leak", "cluster_air"} <= set(levels(answer, "info"))
    assert answer["vent_air_lpm"] is None
    assert run(working_vacuum_kpa=44)["verdict"]["headline"] == "Enter the vacuum setting."


AT_45 = {"working_vacuum_kpa": 45}
CLUSTERS = {"units": 10, "air_milk_system_lpm": 2000}


@pytest.mark.parametrize(
    ("check", "others", "key", "inside", "outside", "turns"),
    [
        ("deviation", {"line_vacuum_kpa": 45}, "working_vacuum_kpa", 47, 47.1, "pass fail"),
        ("deviation", {"line_vacuum_kpa": 45.3}, "working_vacuum_kpa", 43.3, 43.2, "pass fail"),
        ("gauge", AT_45, "farm_gauge_kpa", 46, 46.1, "pass fail"),
        ("gauge", AT_45, "farm_gauge_kpa", 44, 43.9, "pass fail"),
        ("falloff", AT_45, "falloff_vacuum_kpa", 43, 42.9, "pass fail"),
        ("regulator_drop", AT_45, "regulator_vacuum_kpa", 45.7, 45.8, "pass caution"),
        ("regulator_drop", AT_45, "regulator_vacuum_kpa", 46, 46.1, "caution fail"),
        ("pump_drop", AT_45, "pump_vacuum_kpa", 47, 47.1, "pass caution"),
        ("pump_drop", AT_45, "pump_vacuum_kpa", 48, 48.1, "caution fail"),
        ("pulsator_drop", AT_45, "pulsator_vacuum_kpa", 43, 42.9, "pass fail"),
        ("reserve", {"units": 10}, "pump_air_lpm", 500, 499, "pass fail"),
        ("reserve", {"units": 10, "auto_shut_off": False}, "pump_air_lpm", 700, 699, "pass fail"),
        (
            "wash",
            {"bore_mm": 72.9, "working_vacuum_kpa": 42},
            "pump_air_lpm",
            1163,
            1161,
            "pass caution",
        ),
        (
            "wash",
            {"bore_mm": 72.9, "working_vacuum_kpa": 42},
            "pump_air_lpm",
            925,
            910,
            "caution fail",
        ),
        ("regulation", {"manual_reserve_lpm": 1000}, "pump_air_lpm", 900, 899, "pass fail"),
        ("regulation", {"manual_reserve_lpm": 300}, "pump_air_lpm", 265, 264, "pass fail"),
        ("airline_leak", {"air_pump_lpm": 2000}, "air_airlines_lpm", 1900, 1899, "pass fail"),
        ("milk_leak", CLUSTERS, "air_airlines_lpm", 2030, 2031, "pass fail"),
        ("cluster_air", CLUSTERS, "air_clusters_lpm", 1880, 1879, "pass fail"),
        ("cluster_air", CLUSTERS, "air_clusters_lpm", 1960, 1961, "pass fail"),
        (
            "cluster_air",
            CLUSTERS | {"vented_liners": True},
            "air_clusters_lpm",
            1650,
            1649,
            "pass fail",
        ),
    ],
)
def test_each_limit_on_both_sides(check, others, key, inside, outside, turns):
    found = [run(**others, **{key: value})["checks"][check] for value in (inside, outside)]
    assert [each["level"] for each in found] == turns.split()
    assert found[1]["look"]
    assert found[1]["source"]


def at_rate(unit, rate, ratio=62):
    return (unit, 14, ratio - 14, 11, 89 - ratio, rate)


SET_TO_60 = {"pulsation_rate_per_min": 60}


@pytest.mark.parametrize(
    ("check", "others", "inside", "outside", "turns"),
    [
        ("b_phase", {}, [(1, 200, 300, 200, 300)], [(1, 201, 299, 200, 300)], "pass fail"),
        ("b_phase", {}, [(1, 20, 30, 20, 31, 60)], [(1, 20, 29.9, 20, 30, 60)], "pass fail"),
        ("d_phase", {}, [(1, 200, 500, 150, 150)], [(1, 200, 500, 151, 149)], "pass fail"),
        ("d_phase", {}, [(1, 200, 450, 100, 150)], [(1, 200, 450, 101, 149)], "pass caution"),
        ("d_phase", {}, [(1, 200, 670, 150, 180)], [(1, 200, 671, 150, 179)], "pass caution"),
        ("rate", SET_TO_60, [at_rate(1, 63)], [at_rate(1, 63.1)], "pass fail"),
        ("rate", SET_TO_60, [at_rate(1, 57)], [at_rate(1, 56.9)], "pass fail"),
        ("rate", SET_TO_60 | {"animal": "goat"}, [at_rate(1, 65)], [at_rate(1, 65.1)], "pass fail"),
        (
            "rate",
            SET_TO_60 | {"animal": "sheep"},
            [at_rate(1, 55)],
            [at_rate(1, 54.9)],
            "pass fail",
        ),
        (
            "limping",
            {},
            [at_rate(1, 60), at_rate(1, 60, 57)],
            [at_rate(1, 60), at_rate(1, 60, 56.9)],
            "pass fail",
        ),
        (
            "rate_spread",
            {},
            [at_rate(1, 57), at_rate(2, 63)],
            [at_rate(1, 57), at_rate(2, 63.1)],
            "pass fail",
        ),
        (
            "ratio_spread",
            {},
            [at_rate(1, 60), at_rate(2, 60, 57)],
            [at_rate(1, 60), at_rate(2, 60, 56.9)],
            "pass fail",
        ),
    ],
)
def test_each_pulsation_limit_on_both_sides(check, others, inside, outside, turns):
    found = [run(**others, pulsation=rows)["checks"][check] for rows in (inside, outside)]
    assert [each["level"] for each in found] == turns.split()


def test_rate_and_ratio_are_worked_out_from_ms_or_per_cent():
    answer = run(pulsation=[(1, *GOOD, 0), (2, 14, 48, 11, 27, 60)])
    first, second = answer["channels"]
    assert (first["rate_per_min"], first["ratio_pct"], first["d_ms"]) == (60, 62, 270)
    assert second == first | {"unit": 2, "name": "2"}
    assert answer["verdict"]["level"] == "pass"


def test_only_the_units_that_fail_are_listed():
    rows = [*(at_rate(unit, 60) for unit in range(1, 9)), at_rate(9, 50), (10, 14, 48, 26, 12, 60)]
    failing = run(pulsation=rows)["failing_units"]
    assert [(each["unit"], each["check"]) for each in failing] == [
        (10, "d_phase"),
        (9, "rate_spread"),
    ]


def test_limits_that_do_not_apply_are_not_used():
    rows = [(1, 70, 230, 140, 60), (1, 70, 190, 180, 60)]
    assert {"d_phase", "limping"} == set(levels(run(pulsation=rows), "fail"))
    assert not levels(run(pulsation=rows, animal="goat", front_rear_differ=True), "fail")


@pytest.mark.parametrize(
    ("wrong", "queried", "unjudged"),
    [
        ({"working_vacuum_kpa": 12.3}, ["working_vacuum_kpa"], "deviation pulsator_drop"),
        ({"working_vacuum_kpa": "41.5 inHg"}, ["working_vacuum_kpa"], "deviation pulsator_drop"),
        ({"line_vacuum_kpa": 13.3}, ["line_vacuum_kpa"], "deviation"),
        ({"pulsator_vacuum_kpa": 11.8}, ["pulsator_vacuum_kpa"], "pulsator_drop"),
        ({"pulsator_vacuum_kpa": 50}, ["pulsator_vacuum_kpa"], "pulsator_drop"),
        ({"falloff_vacuum_kpa": 45}, ["falloff_vacuum_kpa"], ""),
        ({"pump_vacuum_kpa": 39}, ["pump_vacuum_kpa"], ""),
        (
            {"pump_vacuum_kpa": 36, "regulator_vacuum_kpa": 35},
            ["working_vacuum_kpa"],
            "deviation pulsator_drop",
        ),
        (
            {"air_milk_system_lpm": 432},
            ["air_clusters_lpm", "air_milk_system_lpm"],
            "milk_leak cluster_air",
        ),
        (
            {"air_airlines_lpm": 4481},
            ["air_airlines_lpm", "air_pump_lpm"],
            "airline_leak milk_leak",
        ),
        (
            {"manual_reserve_lpm": 2440},
            ["pump_air_lpm", "manual_reserve_lpm"],
            "reserve regulation",
        ),
        ({"pump_air_lpm": 40}, ["pump_air_lpm"], "reserve regulation"),
        ({"air_clusters_lpm": 385, "air_pulsators_lpm": 300}, ["air_clusters_lpm"], "cluster_air"),
    ],
)
def test_a_reading_that_cannot_be_is_queried_by_name_and_kept(wrong, queried, unjudged):
    answer = run(**REAL_TEST | wrong)
    (query,) = answer["queries"]
    assert query["keys"] == queried
    assert set(levels(answer, "info")) == {*levels(run(**REAL_TEST), "info"), *unjudged.split()}
    assert answer["warnings"] == [query["text"]]
    assert MachineTestInputs.spec(queried[0]).noun in str(answer["verdict"])
    assert wrong.keys() <= answer["entered"].keys()


def test_a_fault_is_not_mistaken_for_a_misreading():
    answer = run(**AT_45, farm_gauge_kpa=0, falloff_vacuum_kpa=22)
    assert (levels(answer, "fail"), answer["queries"]) == (["gauge", "falloff"], [])
    assert run(pump_air_lpm=1020, manual_reserve_lpm=1000)["verdict"]["level"] == "pass"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ((7, 14, 48, 11, 27, 0), "need its rate"),
        ((7, 14, 48, 11, 17, 60), "add up to 90"),
        ((7, 14, 48, 11, 27, 6), "no pulsator runs at"),
        ((7, 140, 48, 110, 270, 60), "give a rate of 106"),
    ],
)
def test_a_row_that_cannot_be_is_queried_and_stops_a_pass(row, words):
    answer = run(pulsation=[(1, *GOOD, 0), row])
    assert (answer["verdict"]["level"], len(answer["channels"])) == ("caution", 1)
    assert answer["verdict"]["headline"] == "Check the pulsation of unit 7."
    assert words in answer["warnings"][0]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (template(PULSATION, EXAMPLE, "us"), EXAMPLE),
        (
            "Unit,A (%),B (%),C (%),D (%),A (ms),B (ms),C (ms),D (ms)\n"
            "1,14,48,11,27,140,480,110,270\n2,15.3,47.4,12.2,25,150,465,120,245",
            ((1, *GOOD), (2, 150, 465, 120, 245)),
        ),
        ("Unit,a,b,c,d,Rate\n4,14%,47.5 %,11.5%,27%,60", ((4, 14, 47.5, 11.5, 27, 60),)),
        ("Unit,a,b,c,d\n4,140,480,110,270\n,140,480,110,270", ((4, *GOOD),) * 2),
        ("Unit\tA (ms)\tB (ms)\tC (ms)\tD (ms)\n4\t140\t480\t110\t270", ((4, *GOOD),)),
        (
            "Stall;Rate (ppm);A %;B %;C %;D %\n4;60,5;14;47,5;11,5;27",
            ((4, 14, 47.5, 11.5, 27, 60.5),),
        ),
        (
            "Unit,Channel,Ratio (%),a,b,c,d\n4,1,62,140,480,110,270\n4,2,62,140,480,110,270",
            ((4, *GOOD),) * 2,
        ),
        (
            "Unit,Side,D phase,C phase,B phase,A phase\n"
            "4,front,270,110,480,140\n4,rear,270,110,480,140",
            ((4, *GOOD),) * 2,
        ),
    ],
)
def test_a_testers_table_is_read(text, rows):
    reading = read_table(text, PULSATION)
    assert (reading.rows, reading.passed_over) == (rows, ())


def test_phases_in_two_units_are_refused():
    with pytest.raises(InputError, match=r"in ms in column E .* per cent in column C"):
        read_table("Unit,A (ms),B (%),C (ms),D (ms)\n1,140,48,110,270", PULSATION)


def test_a_remark_beside_a_unit_stops_a_pass():
    text = "Unit,a,b,c,d,Note\n1,140,480,110,270,\n2,140,480,110,270,tube off"
    assert run(**read_table(text, PULSATION).entries)["verdict"]["level"] == "caution"


@settings(max_examples=150)
@given(
    st.fixed_dictionaries(
        {},
        optional={
            key: st.sampled_from([0.29, 0.8, 0.97, 1, 1, 1.04, 1.2]).map(value.__mul__)
            for key, value in (
                {key: float(value) for key, value in REAL_TEST.items() if key != "units"}
                | dict.fromkeys(("farm_gauge_kpa", "pump_vacuum_kpa", "regulator_vacuum_kpa"), 42.0)
            ).items()
        }
        | {
            "units": st.just(37),
            "pulsation_rate_per_min": st.just(60),
            "pulsation": st.lists(
                st.tuples(st.integers(1, 12), *(st.integers(p // 3, p + 90) for p in GOOD)),
                max_size=12,
            ),
        },
    )
)
def test_every_verdict_is_short_and_a_query_is_never_a_pass(values):
    result = TOOLS["machine_test"].run(values)
    assert not (result.queries and result.verdict.level in ("pass", "info"))
    for system in ("metric", "us"):
        headline = shown(result.verdict.headline, system)
        assert len(headline) <= 60
        assert ":" not in headline
        assert len(shown(result.verdict.detail, system)) <= 200
