"""Flow properties of power-law liquids that the pipe models share."""

from milkflow_core.physics.arrays import Values


def generalised_reynolds(
    density: Values | float,
    diameter: Values | float,
    speed: Values | float,
    consistency: Values | float,
    flow_index: Values | float,
) -> Values:
    """Metzner and Reed's Reynolds number, from SI values. Takes floats or arrays.

    Re = ρ Dⁿ u^(2−n) / (8^(n−1) K) · [4n/(1+3n)]ⁿ, which is ρuD/μ for n = 1.

    >>> round(generalised_reynolds(1000, 0.05, 1.0, 1e-3, 1))
    50000
    """
    n = flow_index
    shape = (4 * n / (1 + 3 * n)) ** n / 8 ** (n - 1)
    return density * diameter**n * speed ** (2 - n) * shape / consistency
