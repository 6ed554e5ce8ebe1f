"""The checks on a whole milking system."""

from dataclasses import dataclass

from milkflow_core.base.checks import Check, Margin
from milkflow_core.base.work import spend
from milkflow_core.design.farm import Farm
from milkflow_core.design.farm.hose import hoses_of, solve_hose
from milkflow_core.design.farm.load import Load, load_on
from milkflow_core.design.farm.load_words import line_check
from milkflow_core.design.vacuum_supply.checks import distinct, supply_checks
from milkflow_core.design.vacuum_supply.demand import Demand, demand_of
from milkflow_core.hose import HoseResult, teat
from milkflow_core.hose.march import solve_hoses

# The system check asks nothing beyond the farm.
SystemInputs = Farm


@dataclass(frozen=True, eq=False)
class Assessment:
    farm: Farm
    load: Load
    hose: HoseResult
    demand: Demand
    checks: dict[str, Check]

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks.values() if check.level == "fail"]

    @property
    def faults(self) -> list[Check]:
        """The failures, with a pump that fails both its checks counted once."""
        return distinct(self.failures)

    @property
    def open_checks(self) -> list[Check]:
        return distinct(check for check in self.checks.values() if check.turns)


def assess(farm: Farm) -> Assessment:
    """Run the models on a farm and judge each result."""
    spend(2)
    load, claw, demand = load_on(farm), solve_hose(farm), demand_of(farm)
    checks = {"milkline": line_check(farm, load), **claw.checks, **supply_checks(farm, demand)}
    return Assessment(farm, load, claw, demand, checks)


def sweep_margins(farms: Farm) -> dict[str, Margin | None]:
    """The margins behind the milkline's and the hose's checks, for ``Farm.varied`` arrays."""
    hoses = hoses_of(farms)
    claw_vacuum = solve_hoses(hoses).claw_vacuum
    return {"milkline": load_on(farms).margin, **teat.margins(hoses, claw_vacuum, farms.vent_air)}
