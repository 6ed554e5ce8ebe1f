from milkflow_core.full_pipe.solve import *  # noqa: F403
