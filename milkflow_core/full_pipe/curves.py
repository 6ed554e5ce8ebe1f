"""Sweeps of one pipe, for its charts."""

import numpy as np

from milkflow_core.full_pipe import equations
from milkflow_core.full_pipe.inputs import FullPipeInputs
from milkflow_core.physics.arrays import Array


def critical_curve(
    pipe: FullPipeInputs,
    *,
    angle: Array | None = None,
    unwetted: Array | None = None,
    bore: Array | None = None,
) -> Array:
    """Critical Froude numbers of the pipe's liquid, with an array in place of one of its inputs."""
    critical = equations.critical_with_friction(
        pipe.angle if angle is None else angle,
        pipe.unwetted if unwetted is None else unwetted,
        pipe.bore if bore is None else bore,
        pipe.density,
        pipe.consistency,
        pipe.flow_index,
    )
    return np.asarray(critical.froude)
