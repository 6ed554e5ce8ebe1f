"""The cost of sweeps and of long manifolds, with no server."""

import time
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from statistics import median
from typing import Any

import numpy as np

from benchmarks.report import at_most, section, table
from milkflow_core import hose, manifold
from milkflow_core.hose.curves import flow_curve
from milkflow_core.hose.march import Hoses, solve_hoses

_POINTS = 200
_ORIFICES = (50, 100, 200, 350, 500)
_YIELD_STRESSES = (0, 5)
_LINEAR = 1.25  # The most that time per orifice may grow and still be called linear.
# Given a factor close to 1 that no cache has seen, a case returns the call to time.
_Case = Callable[[float], Callable[[], object]]


def measure(quick: bool) -> str:
    repeats = 3 if quick else 21
    return section("Core", "Median CPU time.", *_hose(repeats), *_manifold(repeats))


def _medians(cases: Mapping[Any, _Case], repeats: int) -> dict[Hashable, float]:
    times: dict[Hashable, list[float]] = {name: [] for name in cases}
    for repeat in range(repeats + 1):
        for name, case in cases.items():
            call = case(1 + 1e-4 * repeat)
            start = time.thread_time()
            call()
            times[name].append(1000 * (time.thread_time() - start))
    return {name: median(taken[1:]) for name, taken in times.items()}


def _hose(repeats: int) -> list[str]:
    def inputs(nudge: float) -> hose.HoseInputs:
        return hose.HoseInputs.from_keys({"lift_m": hose.HoseInputs.defaults()["lift_m"] * nudge})

    flows = np.linspace(0.1, 2, _POINTS) * inputs(1).milk_flow
    ms = _medians(
        {
            "solve": lambda n: partial(hose.solve, inputs(n)),
            "curve": lambda n: partial(flow_curve, hose.solve(inputs(n)), _POINTS),
            "one": lambda n: partial(solve_hoses, Hoses.like(inputs(n))),
            "many": lambda n: partial(solve_hoses, Hoses.like(inputs(n), milk_flow=flows)),
        },
        repeats,
    )
    pairs = {
        "`flow_curve` against `solve`, both estimates": (ms["solve"], ms["curve"]),
        "`solve_hoses`, one estimate": (ms["one"], ms["many"]),
    }
    rows = [(name, f"{a:.2f}", f"{b:.2f}", at_most(b / a, 10)) for name, (a, b) in pairs.items()]
    return [table(("Hose", "1 point (ms)", f"{_POINTS} points (ms)", "At most 10×"), rows)]


def _long_manifold(count: int, stress: float, nudge: float) -> manifold.ManifoldInputs:
    values = {"bore_mm": 100, "orifice_mm": 3, "spacing_m": 0.02, "yield_stress_pa": stress}
    flow = {"orifices": count, "mass_flow_kg_s": 0.01 * count * nudge}
    return manifold.ManifoldInputs.from_keys(values | flow)


def _manifold(repeats: int) -> list[str]:
    def case(count: int, stress: float, nudge: float) -> Callable[[], object]:
        return partial(manifold.solve, _long_manifold(count, stress, nudge))

    ms = _medians(
        {(n, s): partial(case, n, s) for s in _YIELD_STRESSES for n in _ORIFICES}, repeats
    )
    few, many = _ORIFICES[0], _ORIFICES[-1]
    rows = [
        (
            f"{stress} Pa",
            *(ms[count, stress] for count in _ORIFICES),
            at_most(ms[many, stress] / ms[few, stress], _LINEAR * many / few),
        )
        for stress in _YIELD_STRESSES
    ]
    target = f"Linear: at most {_LINEAR * many / few:g}×"
    return [
        "Manifold time (ms) by number of orifices: a 100 mm pipe, 3 mm orifices 20 mm apart, "
        "10 g/s an orifice, and the default liquid.",
        table(("Yield stress", *map(str, _ORIFICES), target), rows),
    ]
