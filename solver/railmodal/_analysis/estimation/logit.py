"""Maximum likelihood for the binary logit, P(rail) = 1 ÷ (1 + exp(x · β))."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .observations import Numbers

_MOST_STEPS = 200
_SETTLED = 1e-12
"""Of the gain that a Newton step promises, per unit of weight."""
_RESTRAINT = 1e-7
"""A penalty that stops a runaway coefficient once its rows are fitted to about 0.001%."""


@dataclass(frozen=True, eq=False)
class Logit:
    values: Numbers
    unbounded: NDArray[np.bool_]
    """The likelihood rises for ever along these coefficients: the data is separated."""
    classical: Numbers
    """The covariance if every unit of rail and road is an independent choice."""
    robust: Numbers
    """The sandwich covariance, which takes only the rows as independent."""


def rail_shares(disadvantage: Numbers) -> Numbers:
    shares: Numbers = np.exp(-np.logaddexp(0, disadvantage))
    return shares


def log_likelihood(disadvantage: Numbers, rail: Numbers, road: Numbers) -> float:
    return -float(rail @ np.logaddexp(0, disadvantage) + road @ np.logaddexp(0, -disadvantage))


def fit_logit(x: Numbers, rail: Numbers, road: Numbers) -> Logit:
    """The columns of ``x`` must be independent."""
    # Scaling makes the tolerances independent of the units of attributes and tonnes.
    scale, total = np.abs(x).max(axis=0), float(rail.sum() + road.sum())
    x, rail, road = x / scale, rail / total, road / total
    penalty = np.zeros(x.shape[1])
    values, last_step = _newton(x, rail, road, penalty)
    unbounded = np.zeros(x.shape[1], dtype=bool)
    # At a maximum the steps vanish. With separation they keep their size while the gain vanishes.
    if np.abs(x @ last_step).max() > 0.1:
        unbounded = np.abs(last_step) > 1e-4 * np.abs(last_step).max()
        penalty = _RESTRAINT * unbounded
        values, _ = _newton(x, rail, road, penalty)
    residuals, information = _derivatives(x, rail, road, values)
    bread = np.linalg.pinv(information + np.diag(penalty), hermitian=True)
    influence = (x * residuals[:, None]) @ bread
    unscale = np.outer(scale, scale)
    return Logit(
        values / scale, unbounded, bread / total / unscale, influence.T @ influence / unscale
    )


def _newton(x: Numbers, rail: Numbers, road: Numbers, penalty: Numbers) -> tuple[Numbers, Numbers]:
    def merit(values: Numbers) -> float:
        return log_likelihood(x @ values, rail, road) - float(penalty @ values**2) / 2

    values = step = np.zeros(x.shape[1])
    for _ in range(_MOST_STEPS):
        residuals, information = _derivatives(x, rail, road, values)
        gradient = x.T @ residuals - penalty * values
        step = np.linalg.pinv(information + np.diag(penalty), hermitian=True) @ gradient
        if gradient @ step < _SETTLED:
            return values + step, step
        here, length = merit(values), 1.0
        while merit(values + length * step) < here and length > 1e-9:
            length /= 2
        values = values + length * step
    return values, step


def _derivatives(
    x: Numbers, rail: Numbers, road: Numbers, values: Numbers
) -> tuple[Numbers, Numbers]:
    """Fitted less observed rail by row, and the information matrix."""
    by_rail, by_road = rail_shares(x @ values), rail_shares(-x @ values)
    spread = (rail + road) * by_rail * by_road
    return road * by_rail - rail * by_road, x.T @ (x * spread[:, None])
