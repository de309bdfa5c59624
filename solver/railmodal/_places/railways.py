"""The world's main railways, as lines between junctions."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .._resources import resource_path

_STEP_DEGREES = 0.001


@dataclass(frozen=True, eq=False)
class Railways:
    degrees: NDArray[np.float64]
    bounds: NDArray[np.intp]
    """Line i is ``degrees[bounds[i]:bounds[i + 1]]``. Lines meet where their ends are equal."""
    km: NDArray[np.float64]
    """Of each line, as measured before it was simplified."""
    is_gap: NDArray[np.bool_]
    """Not in the source: a straight link across a break that has no way round."""


@cache
def load_railways() -> Railways:
    with np.load(resource_path("places", "railways.npz")) as file:
        return Railways(
            np.cumsum(file["steps"], axis=1).T * _STEP_DEGREES,
            np.append(0, np.cumsum(file["sizes"])),
            file["hectometres"] / 10,
            file["is_gap"],
        )
