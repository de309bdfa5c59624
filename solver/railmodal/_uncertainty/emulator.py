"""Predicts the draws that are not solved from those that are, by Gaussian process regression."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from .._analysis.estimation import Numbers

_WEIGHTS = (1.0, 0.03, 0.001)
_REACHES = (1.0, 3.0)
_ROUGHNESS = 1e-3
"""Services come and go between draws. A fit through every point would swing between them."""


@dataclass(frozen=True, eq=False)
class Prediction:
    values: Numbers
    """Exact where the point was solved."""
    doubt: Numbers
    """The standard deviation of each."""


class Emulator:
    """``signals`` are what the logit alone makes of each point, and ``inputs`` the point itself.

    Limits bend an answer mostly along the signals, so few solved points are enough.
    """

    def __init__(self, signals: Numbers, inputs: Numbers) -> None:
        self._signals, self._inputs = _standardised(signals), _standardised(inputs)

    def predict(self, guess: Numbers, solved: dict[int, float]) -> Prediction:
        known = list(solved)
        misses = np.array([*solved.values()]) - guess[known]
        if not misses.any():
            return Prediction(guess, np.zeros(len(guess)))
        shapes = product(_WEIGHTS, _WEIGHTS, _REACHES)
        everywhere = list(range(len(guess)))
        shape = min(shapes, key=lambda s: _surprise(self._kernel(known, known, *s), misses))
        kernel = self._kernel(everywhere, everywhere, *shape)
        across, among = kernel[:, known], kernel[np.ix_(known, known)]
        weights = np.linalg.solve(among, across.T)
        scale = misses @ np.linalg.solve(among, misses) / len(known)
        variance = scale * (np.diag(kernel) - np.sum(across.T * weights, axis=0))
        values, doubt = guess + misses @ weights, np.sqrt(np.maximum(variance, 0))
        values = _within_plateaus(values, np.array([*solved.values()]), float(np.ptp(guess)))
        values[known], doubt[known] = [*solved.values()], 0
        return Prediction(values, doubt)

    def _kernel(
        self, rows: list[int], columns: list[int], bend: float, direct: float, reach: float
    ) -> Numbers:
        one, other = self._signals[rows], self._signals[columns]
        apart = np.sum((one[:, None] - other[None]) ** 2, axis=2)
        return np.asarray(
            1
            + one @ other.T
            + bend * np.exp(-apart / (2 * reach**2))
            + direct * self._inputs[rows] @ self._inputs[columns].T
            + _ROUGHNESS * np.equal.outer(rows, columns)
        )


def _within_plateaus(values: Numbers, solved: Numbers, span: float) -> Numbers:
    """An extreme that several points share is a limit's doing, which a smooth fit overshoots."""
    alike = 1e-6 * max(span, float(np.ptp(solved)))
    low, high = (
        end if np.sum(np.abs(solved - end) <= alike) > 1 else beyond
        for end, beyond in ((solved.min(), -np.inf), (solved.max(), np.inf))
    )
    return np.asarray(np.clip(values, low, high))


def _surprise(kernel: Numbers, misses: Numbers) -> float:
    """Minus twice the log-likelihood, at the best overall scale."""
    spread = float(misses @ np.linalg.solve(kernel, misses))
    return float(len(misses) * np.log(spread) + np.linalg.slogdet(kernel)[1])


def _standardised(columns: Numbers) -> Numbers:
    """Without the columns that do not vary, and with an average squared length of 1."""
    spread = columns.std(axis=0)
    varies = spread > 1e-9 * (1 + np.abs(columns).max(axis=0, initial=0))
    kept = columns[:, varies]
    return np.asarray((kept - kept.mean(axis=0)) / spread[varies] / np.sqrt(max(varies.sum(), 1)))
