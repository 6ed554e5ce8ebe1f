"""The smallest pipe, the largest orifice or the drill sizes that make a manifold even."""

from milkflow_core.design.manifold_design.inputs import ManifoldDesignInputs
from milkflow_core.design.manifold_design.solve import ManifoldDesignResult, solve

__all__ = ["ManifoldDesignInputs", "ManifoldDesignResult", "solve"]
