"""Every tool by name, and the one call that runs any of them on keyed values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from milkflow_core import full_pipe, hose, manifold, milkline, slug
from milkflow_core.base.inputs import Inputs
from milkflow_core.base.numbers import quoted
from milkflow_core.base.specs import Number
from milkflow_core.base.tables import Rows
from milkflow_core.base.validity import InputError, Result
from milkflow_core.design import hose_choice, manifold_design, sizing, survey, system, wash
from milkflow_core.measurements import claw_test, orifice_test, viscometer


@dataclass(frozen=True)
class Tool:
    """``example`` holds rows for a table of readings, which is empty by default."""

    inputs: type[Inputs]
    solve: Callable[[Any], Result]
    example: Rows = ()

    def run(self, values: Mapping[str, Any]) -> Result:
        return self.solve(self.inputs.from_keys(values))


TOOLS = {
    "system": Tool(system.SystemInputs, system.solve),
    "sizing": Tool(sizing.SizingInputs, sizing.solve),
    "survey": Tool(survey.SurveyInputs, survey.solve),
    "hose_choice": Tool(hose_choice.HoseChoiceInputs, hose_choice.solve),
    "wash": Tool(wash.WashInputs, wash.solve),
    "manifold_design": Tool(manifold_design.ManifoldDesignInputs, manifold_design.solve),
    "milkline": Tool(milkline.MilklineInputs, milkline.solve),
    "slug": Tool(slug.SlugInputs, slug.solve),
    "hose": Tool(hose.HoseInputs, hose.solve),
    "full_pipe": Tool(full_pipe.FullPipeInputs, full_pipe.solve),
    "manifold": Tool(manifold.ManifoldInputs, manifold.solve),
    "claw_test": Tool(claw_test.ClawTestInputs, claw_test.solve, claw_test.EXAMPLE),
    "viscometer": Tool(viscometer.ViscometerInputs, viscometer.solve, viscometer.EXAMPLE),
    "orifice_test": Tool(orifice_test.OrificeTestInputs, orifice_test.solve, orifice_test.EXAMPLE),
}


def find_tool(name: str) -> Tool:
    if name not in TOOLS:
        raise InputError(f"There is no model {quoted(name)}. Use one of {', '.join(TOOLS)}.")
    return TOOLS[name]


def calculate(model: str, /, **values: Any) -> dict[str, Any]:
    """Run a model on values in the units their keys name, as ``milkflow calc`` does.

    >>> round(calculate("milkline", bore_mm=73, slope_pct=1)["max_milk_flow_lpm"])
    72
    """
    tool = find_tool(model)
    for key, value in values.items():
        spec = tool.inputs.spec(key)
        if isinstance(spec, Number) and value is not None and spec.replaces in values:
            raise InputError(f"Give {key} or {spec.replaces}, not both.", key)
    result = tool.run(values)
    used = {spec.key for spec in tool.inputs.relevant(tool.inputs.defaults() | values)}
    ignored = [f"{key} has no effect with these settings." for key in values if key not in used]
    return result.outputs() | {
        "verdict": vars(result.verdict).copy(),
        "warnings": [*result.warnings, *ignored],
        "notes": list(result.notes),
    }
