"""How a closed, level pipe shares a liquid among its orifices (Salas Valerio 1988)."""

from milkflow_core.manifold import equations
from milkflow_core.manifold.case import Profile
from milkflow_core.manifold.estimates import Estimates
from milkflow_core.manifold.inputs import ManifoldInputs
from milkflow_core.manifold.jobs import JOBS
from milkflow_core.manifold.runs import Run, measured_runs, run_presets
from milkflow_core.manifold.solve import ManifoldResult, solve

SOURCE = (
    "W. F. Salas Valerio, Flow Distribution of Non-Newtonian Fluids from a Manifold System, "
    "MSc thesis, Michigan State University, 1988."
)

__all__ = [
    "JOBS",
    "SOURCE",
    "Estimates",
    "ManifoldInputs",
    "ManifoldResult",
    "Profile",
    "Run",
    "equations",
    "measured_runs",
    "run_presets",
    "solve",
]
