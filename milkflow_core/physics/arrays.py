"""The types of functions that take numbers, lists or arrays alike.

An equation takes ``ArrayLike`` arguments, turns them into arrays with ``as_arrays``, and returns
``Floats``: a float where every argument was a number, and otherwise an array.
"""

from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Array", "ArrayLike", "Floats", "Mask", "Values", "as_arrays"]

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = float | Array
Values = TypeVar("Values", float, Array)


def as_arrays(*values: ArrayLike) -> list[Array]:
    """Each value as an array of floats. Arithmetic on those with no dimensions gives a float."""
    return [np.asarray(value, dtype=float) for value in values]
