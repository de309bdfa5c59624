"""A guess at the benefit of sets that are not yet valued. It orders the search and proves nothing.

It is a Gaussian process over the measures' own effects and those of their pairs and triples.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_triangular

_Floats = NDArray[np.float64]
_PAIRS, _TRIPLES, _NOISE = 0.1, 0.01, 1e-6
"""Variances, against that of a measure's own effect."""


class Forecast:
    def __init__(self, benefits: Mapping[int, float], costs: Sequence[float]) -> None:
        self._costs = np.array(costs)
        self._seen, values = self._rows(list(benefits)), np.array(list(benefits.values()))
        sizes = np.array([_largest_effect(benefits, 1 << index) for index in range(len(costs))])
        self._unit = max(float(sizes.max()), 1.0)
        # One that has done nothing so far may still help in company.
        self._sizes = np.maximum(sizes / self._unit, 0.02)
        covariance = self._covariance(self._seen, self._seen)
        self._factor = np.linalg.cholesky(covariance + _NOISE * np.eye(len(values)))
        self._whitened = solve_triangular(self._factor, values / self._unit, lower=True)
        self._spread = float(np.sqrt(np.mean(self._whitened**2)))

    def values(self, sets: Sequence[int], optimism: float) -> list[float]:
        """Net present values, plus ``optimism`` standard deviations."""
        rows = self._rows(sets)
        cross = solve_triangular(self._factor, self._covariance(self._seen, rows), lower=True)
        own = _kernel(*(rows @ self._sizes**power for power in (1, 2, 3)))
        doubt = np.sqrt(np.maximum(own - (cross**2).sum(axis=0), 0))
        benefits = self._whitened @ cross + optimism * self._spread * doubt
        found: list[float] = (self._unit * benefits - rows @ self._costs).tolist()
        return found

    def _rows(self, sets: Sequence[int]) -> _Floats:
        width = (len(self._costs) + 7) // 8
        packed = np.frombuffer(b"".join(s.to_bytes(width, "little") for s in sets), np.uint8)
        bits = np.unpackbits(packed.reshape(len(sets), width), axis=1, bitorder="little")
        return bits[:, : len(self._costs)].astype(np.float64)

    def _covariance(self, one: _Floats, other: _Floats) -> _Floats:
        return _kernel(*((one * self._sizes**power) @ other.T for power in (1, 2, 3)))


def _kernel(sums: _Floats, squares: _Floats, cubes: _Floats) -> _Floats:
    """Newton's identities give the sums over pairs and triples of the measures in both sets."""
    pairs = (sums**2 - squares) / 2
    triples = (sums**3 - 3 * sums * squares + 2 * cubes) / 6
    return squares + _PAIRS * pairs + _TRIPLES * triples


def _largest_effect(benefits: Mapping[int, float], bit: int) -> float:
    holding = [chosen for chosen in benefits if chosen & bit]
    effects = [abs(benefits[s] - benefits[s ^ bit]) for s in holding if s ^ bit in benefits]
    return max(effects or [min((abs(benefits[s]) for s in holding), default=0.0)])
