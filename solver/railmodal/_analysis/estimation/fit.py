"""Estimates with their errors, and how well they fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from ..._scenario import Finding, InputError
from . import diagnostics
from .logit import Logit, fit_logit, log_likelihood, rail_shares
from .observations import Numbers, Observations
from .terms import Term

_Z_95 = NormalDist().inv_cdf(0.975)
_MOST_ROUTE_ROUNDS = 25


@dataclass(frozen=True)
class Estimate:
    term: Term
    value: float
    """A disutility: above 0 puts shippers off."""
    std_error: float | None
    """None where the data sets no bound on the value."""

    @property
    def deviation(self) -> float:
        """Half the width of the 95% interval."""
        return _Z_95 * (self.std_error or 0.0)

    @property
    def interval(self) -> tuple[float, float] | None:
        if self.std_error is None:
            return None
        return self.value - self.deviation, self.value + self.deviation


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    observations: Observations
    estimates: tuple[Estimate, ...]
    """Without the terms that the data cannot tell from others; the warnings name those."""
    shares: Numbers
    """The fitted rail share of each row."""
    log_likelihood: float
    mcfadden_r2: float
    """Against one constant alone or, for a model with no constant, against equal shares."""
    warnings: tuple[Finding, ...]

    @property
    def errors_note(self) -> str:
        if self.observations.are_choices:
            return "Classical standard errors: each row is one independent choice."
        return (
            "Robust standard errors: tonnes are not independent observations, "
            "so each row counts as one, weighted by its tonnes."
        )

    def calibration_curve(self, groups: int = 10) -> list[tuple[float, float]]:
        """Fitted and observed rail share, in equal groups of rows by fitted share."""
        rail = self.observations.rail
        total = rail + self.observations.road
        return [
            (
                float(np.average(self.shares[rows], weights=total[rows])),
                float(rail[rows].sum() / total[rows].sum()),
            )
            for rows in np.array_split(np.argsort(self.shares), min(groups, len(rail)))
        ]


def estimate(observations: Observations, terms: Sequence[Term]) -> Fit:
    """Raises ``InputError`` where there is nothing to estimate, or nothing to estimate it from."""
    rail, road = observations.rail, observations.road
    _require(len(rail) > 0, "there are no observations", "Add rows that say what went by rail.")
    _require(bool(terms), "there is nothing to estimate", "Choose an attribute or a constant.")
    for mode, amounts in (("rail", rail), ("road", road)):
        cause = f"nothing goes by {mode} in the observations, so no choice can be explained"
        _require(amounts.any(), cause, "Add rows where each mode is chosen.")

    offers = np.column_stack([observations.against_rail(term) for term in terms])
    first = _best_offers(observations, np.zeros(len(offers)))
    kept, warnings = diagnostics.independent_columns(offers[first], terms)
    cause = "no attribute differs between rail and road"
    _require(bool(kept), cause, "Choose other attributes, or add a constant.")
    terms, offers = [terms[column] for column in kept], offers[:, kept]

    logit, x = _fit_best_routes(observations, offers, first)
    variances = np.diag(logit.classical if observations.are_choices else logit.robust)
    estimates = tuple(
        Estimate(term, float(value), None if unbounded else math.sqrt(max(variance, 0.0)))
        for term, value, variance, unbounded in zip(
            terms, logit.values, variances, logit.unbounded, strict=True
        )
    )
    disadvantage = x @ logit.values
    null = math.log(road.sum() / rail.sum()) if any(term.is_constant for term in terms) else 0.0
    likelihood = log_likelihood(disadvantage, rail, road)
    return Fit(
        observations=observations,
        estimates=estimates,
        shares=rail_shares(disadvantage),
        log_likelihood=likelihood,
        mcfadden_r2=1 - likelihood / log_likelihood(np.full(len(rail), null), rail, road),
        warnings=(*warnings, *diagnostics.doubts(observations, terms, x, logit)),
    )


def _fit_best_routes(
    observations: Observations, offers: Numbers, picked: NDArray[np.intp]
) -> tuple[Logit, Numbers]:
    """Shippers compare road with their best route, and which that is depends on the estimates."""
    rail, road = observations.rail, observations.road
    tried: dict[bytes, tuple[Logit, Numbers]] = {}
    while picked.tobytes() not in tried and len(tried) < _MOST_ROUTE_ROUNDS:
        logit = fit_logit(offers[picked], rail, road)
        best = _best_offers(observations, offers @ logit.values)
        tried[picked.tobytes()] = logit, offers[best]
        if not diagnostics.has_full_rank(offers[best]):
            break
        picked = best
    return max(tried.values(), key=lambda fit: log_likelihood(fit[1] @ fit[0].values, rail, road))


def _best_offers(observations: Observations, disutility: Numbers) -> NDArray[np.intp]:
    rows = observations.offer_rows
    return np.lexsort((disutility, rows))[np.flatnonzero(np.diff(rows, prepend=-1))]


def _require(condition: object, cause: str, remedy: str) -> None:
    if not condition:
        raise InputError([Finding(cause=cause, remedy=remedy)])
