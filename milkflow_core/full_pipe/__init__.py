"""The flow that keeps an open-ended, inclined pipe full (Embaby 1996)."""

from milkflow_core.full_pipe import equations
from milkflow_core.full_pipe.inputs import FullPipeInputs
from milkflow_core.full_pipe.jobs import JOBS
from milkflow_core.full_pipe.solve import FullPipeResult, solve

SOURCE = (
    "M. H. Embaby, Criteria for filling inclined pipes carrying Newtonian or non-Newtonian "
    "liquids, Engineering Research Bulletin (Menoufia University) 19(3):35–49, 1996."
)

__all__ = ["JOBS", "SOURCE", "FullPipeInputs", "FullPipeResult", "equations", "solve"]
