"""Calls as a program for b02bf3c makes them. To record their results, from its checkout:

python PATH/TO/tests/released_results.py > tests/fixtures/released/b02bf3c-results.json
"""

import dataclasses
import io
import json
import sys
from importlib import import_module

import numpy as np
import openpyxl

MODULES = """
    milkline full_pipe hose manifold practice specs text tools units lessons hose.march hose.curves
    hose.result slug.result manifold.orifice manifold.pipe manifold.result design.checks design.farm
    design.fixes design.levers design.sizing design.survey design.system design.wash
    design.hose_choice measurements.claw_test measurements.orifice_calibration reader.header
    reader.body reader.values reader.sheet reader.decimals reader.vocabulary reader.xlsx
    reader.table saved.design
"""
SET_UP = """
line = milkline.MilklineInputs(bore=0.06, slope=0.012)
pipe = full_pipe.FullPipeInputs(bore=0.04, angle=0.1, consistency=0.05, flow_index=0.8)
herd = farm.FarmLine(units=9, bore=0.0602, interval=20, share_air=True)
barn = checks.SystemInputs(units=12, layout="dead_end", line_height=-0.4, hose_length=1.5)
noisy = checks.SystemInputs(vent_air=2.2e-4, line_height=1.2, line_vacuum=45e3)
sized = sizing.solve(sizing.SizingInputs(units=10))
dipped = survey.solve(survey.SurveyInputs(bore=0.0602, points=(
    (0, 1.80, 2), (5, 1.74, 2), (10, 1.75, 1), (15, 1.65, 0))))
washed = wash.solve(wash.WashInputs())
spread = manifold.solve(manifold.ManifoldInputs())
case = manifold.ManifoldInputs().case()
table = claw_test.ClawTestInputs.spec("readings")
top = sheet.Row(1, ["Cow", "Milk flow", "Claw vacuum"])
under = sheet.Row(2, ["", "lb/min", "inHg"])
rows = [sheet.Row(3, ["Ada", "4,5", "12"]), sheet.Row(4, ["Bea", "9", "11,2"]),
        sheet.Row(5, ["Mean", "6,75", "11,6"])]
found = header.choose(header.with_units_row(header.Finder(table).best([top, under]), under))
"""
CALLS = """
[milkline.STEADY_AIR_RATIO, milkline.MOST_FLOW_LPM, milkline.TESTED_FILL, milkline.TESTED_SLOPE]
[(each.key, each.default, each.limits) for each in (milkline.BORE, milkline.SLOPE, full_pipe.BORE)]
[(each.key, each.default, each.limits) for each in (milkline.TRANSIENT_AIR, checks.PUMP_AIR)]
milkline.max_milk_flow(0.073, np.array([-0.01, 0, 0.005, 0.02]), transient_air=100 / 60e3)
[milkline.transition_product(0.06, slope) for slope in (0.01, -0.01)]
milkline.least_slope(0.06, 5e-4, 2e-3)
[milkline.most_transient_air(0.06, slope, 5e-4) for slope in (0.01, -0.01)]
[milkline.fill_fraction(0.06, 0.01, flow, 1e-3) for flow in (0, 3e-4, 0.1)]
np.array(milkline.fill_curve(inputs=line, top_flow=1e-3))[:, ::12]
np.array(milkline.manning_curve(0.06, 0.01, 0.011))[:, ::12]
milkline.air_speed_of(line, 2e-3)
[milkline.transition_air(line, 5e-4, equation) for equation in (7, 8, 9)]
np.array(milkline.textbook_transition(inputs=line))[:, ::12]
[full_pipe.DESIGN_UNWETTED, full_pipe.LEVEL_DESIGN_FROUDE, full_pipe.DOWNWARD_DESIGN_FROUDE]
[full_pipe.TRANSITION_REYNOLDS, full_pipe.State.__args__]
[full_pipe.surface_drop(0.4), full_pipe.area_ratio(0.4), full_pipe.flow_at(0.7, 0.05)]
full_pipe.critical_froude(np.array([-0.3, 0, 0.3, 1.2]), 0.5, friction=0.03)
full_pipe.friction_factor(np.array([500, 5e4]))
full_pipe.reynolds_at(pipe, 0.6, 0.05)
full_pipe.critical_with_friction(pipe, bore=np.array([0.02, 0.3]))
[full_pipe.design_froude(-0.1), full_pipe.safe_froude(np.array([-1, 0, 1.2]), 0.3)]
tools.calculate("milkline", bore_mm=60, slope_pct=1.2)["max_milk_flow_lpm"]
[hose_result.SOURCE, hose_result.ESTIMATE_NOTE, hose_result.ORDINARY_MILK_FLOW]
[hose_result.ORDINARY_LIFT, slug_result.PAPER_FAT_DAMAGE, claw_test.TOLERATED_GAP]
[manifold_result.TESTED_PIPE_REYNOLDS, manifold_result.TESTED_ORIFICE_REYNOLDS]
[manifold_result.CAUTIOUS_MULTIPLIER, manifold_result.REAL_MANIFOLDS]
[manifold_result.evenness(0.89996), manifold_result.cautious_aside(spread.estimates)]
[case.orifices.half_density, case.pipe.plasticity]
orifice.Orifice(1, False, half_density=5, unit_reynolds=2, inertial_loss=1, viscous_loss=9).half_density
manifold_pipe.Pipe(1, True, 50, 2100, plasticity=0.2, laminar_multiplier=1)
orifice_calibration.calibrate(case, np.arange(4), spread.estimates.best.flows[:4])
march.solve_hoses(march.Hoses(0.016, 1, 2, 7e-5, 48e3, 0, 1.7e-4, 0, 0, 0, 1030, 2e-3, 308)).claw_vacuum
march.Losses(1, 2, 3, 4, 5, 6, np.array([True, False]), 8).descent_stratified
curves.FlowCurve(np.ones(1), np.ones(1), np.zeros(1), {}).drift_flux_claw_vacuum
[text.plural(2, noun="cow"), milkline.SLOPE.range_warning(0.03), milkline.SLOPE.range_warning(0.01)]
[practice.CLAW_VACUUM_BAND, practice.HIGHEST_SYSTEM_VACUUM, wash.TESTERS_ATMOSPHERE]
[practice.usual_system_vacuum(lift) for lift in (0, 1, 2)]
[farm.STEEPEST_SLOPE, fixes.TRIFLING, levers.HOSE_SLACK]
[(barn.name, barn.values) for barn in checks.BARNS]
[farm.HerdOnTube().to_keys(), farm.FarmLine.from_keys({"units": 7}).to_keys()]
[herd.slopes, herd.units_per_slope, herd.air_share, herd.flow_per_slope, barn.flow_per_slope]
[farm.busiest_slope(herd).margin, farm.slope_with(herd, 2).fill, farm.flows_by_units(herd)]
[farm.load_sentence(each, farm.busiest_slope(each)) for each in (herd, barn)]
farm.stagger_notes(slow := farm.FarmLine(units=10, interval=90), farm.busiest_slope(slow))
sizing.flow_over_time(herd, 2)
[checks.hose_route(np.array([1.5, -0.5]), 2.0), checks.band_margin(np.array([1, 5]), (2, 9))]
[getattr(checks.hose_of(barn), name) for name in ("bore", "lift", "descent_drop", "milk_flow")]
[checks.assess(system=barn).line.margin, checks.assess(barn).wash_air]
{name: (each.field, each.values) for name, each in levers.levers(barn).items()}
[each.word(each.values[0]) for each in levers.levers(checks.SystemInputs()).values() if each.values]
[each.changes for each in fixes.find_fixes(noisy, checks.assess(noisy), "vent")]
[(fix := fixes.Fix({"units": 4}, "Do it", "", "pass", ())).changes, fix.action]
levers.Lever("slope", [0.01], str).values
[sized.solved, sized.answer_key, sized.answer, sized.line.max_milk_flow, sized.inputs.flow_per_slope]
[(each.units, each.milk_flow, each.capacity, each.state) for each in dipped.stretches]
[dipped.raises, dipped.regraded.points]
survey.Stretch(0, 5, 0.01, 2, 1e-4, 3e-4, 0.3, "smooth").margin
design.Design(design.Design().with_values(hose.HoseInputs, {"lift_m": 1}).sections).values(hose.HoseInputs)["lift_m"]
lessons.Case("A", {}, None).label
[sheet.HEADER_ROWS, sheet.MAX_LINES, isinstance(table, specs.Table)]
[vocabulary.squash("L / min"), vocabulary.is_any_unit("kPa"), vocabulary.unit_list(units.VACUUM)]
vocabulary.is_milk_weight(vocabulary.find_unit("lb/min", units.MILK_FLOW), units.MILK_FLOW)
[(each.column.key, each.index, each.unit_text, each.unit.symbol, each.wrong_kind) for each in found]
header.Heading(table.columns[0], 1, "Flow (kPa)", "kPa").wrong_kind
[header.Finder(table).best(rows), header.Finder(table).match(sheet.Row(1, ["Flow"])).found]
[[row.number for row in body.readings(rows, top, found)[0]], body.ignored_columns(rows, top, found)]
body.check_alignment(sheet.Sheet(rows, ";"), rows, top)
values.read_values(rows[:2], found, table, header_row=1, decimal="auto", separator=";")[0]
decimals.Marks(iter([cell := decimals.parse("1,500")]), "comma", ";").value(cell)
[xlsx.is_zip(book), {name: each.rows[0].cells for name, each in xlsx.read_sheets(book)[0].items()}]
reader_table.template(table, [(2, 40)], "metric").decode("utf-8-sig")
""".strip().splitlines()  # noqa: E501


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Flow", 2.5])
    book.save(file)
    return file.getvalue()


def namespace():
    """Each module by its last name, and by its whole name with underscores."""
    names = {"np": np, "book": workbook()}
    for name in MODULES.split():
        module = import_module(f"milkflow_core.{name}")
        names |= {name.replace(".", "_"): module, name.rpartition(".")[2]: module}
    exec(SET_UP, names)
    return names


def flat(value):
    """Every number and text in a result, in order."""
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        value = sorted(value.items())
    if isinstance(value, list | tuple):
        return [leaf for each in value for leaf in flat(each)]
    return [value]


if __name__ == "__main__":
    sys.path.insert(0, "")
    names = namespace()
    lines = (f"{json.dumps(call)}: {json.dumps(flat(eval(call, names)))}" for call in CALLS)
    print("{", ",\n".join(lines), "}", sep="\n")
