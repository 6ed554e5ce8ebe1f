"""A manifold solved again and again with one input changed."""

from dataclasses import replace
from typing import Literal

import numpy as np

from milkflow_core.manifold.case import Case, Profile
from milkflow_core.manifold.estimates import Estimates, estimate
from milkflow_core.manifold.inputs import BORE, ORIFICE
from milkflow_core.manifold.solver import solve_cases
from milkflow_core.physics.arrays import Array

Varied = Literal["flow", "orifice", "bore", "consistency"]
_LONG = 100  # orifices, past which a sweep has fewer points


def sweep(profile: Profile, varied: Varied) -> tuple[Array, list[Estimates]]:
    """SI values round a flowing manifold's own, and the estimates at each.

    Orifices of unequal size keep their proportions; the value is that of the largest.
    """
    case = profile.case
    largest, points = float(case.diameters.max()), 9 if case.diameters.size <= _LONG else 5
    if varied == "flow":
        values = profile.mass_flow * np.geomspace(1 / 4, 4, points)
        cases = [_at_flow(case, flow) for flow in values.tolist()]
    elif varied == "orifice":
        least = min(largest, max(largest / 2, ORIFICE.quantity.si(ORIFICE.limits[0])))
        values = _through(least, largest, min(1.6 * largest, case.bore), points)
        cases = [replace(case, diameters=case.diameters * size / largest) for size in values]
    elif varied == "bore":
        widest = min(2.5 * case.bore, BORE.quantity.si(BORE.limits[1]))
        values = _through(max(0.6 * case.bore, largest), case.bore, widest, points)
        cases = [replace(case, bore=bore) for bore in values.tolist()]
    else:
        values = case.consistency * np.geomspace(1 / 10, 10, points)
        cases = [replace(case, consistency=value) for value in values.tolist()]
    return values, estimate(cases)


def own_value(profile: Profile, varied: Varied) -> float:
    """Where the manifold itself lies on a sweep."""
    case = profile.case
    return {
        "flow": profile.mass_flow,
        "orifice": float(case.diameters.max()),
        "bore": case.bore,
        "consistency": case.consistency,
    }[varied]


def opening_up(profile: Profile) -> list[Profile]:
    """The best estimate as the inlet flow rises in equal steps to twice its present value."""
    frames = 20 if profile.flows.size <= _LONG else 8
    flows = profile.mass_flow * np.arange(1, frames + 1) * 2 / frames
    return solve_cases([_at_flow(profile.case, flow) for flow in flows.tolist()])


def _at_flow(case: Case, mass_flow: float) -> Case:
    return replace(case, mass_flow=mass_flow, inlet_pressure=None)


def _through(low: float, own: float, high: float, points: int) -> Array:
    """A geometric range with its nearest point moved onto the manifold's own value."""
    values = np.geomspace(low, high, points)
    values[np.abs(values - own).argmin()] = own
    return values
