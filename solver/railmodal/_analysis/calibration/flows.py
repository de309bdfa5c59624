"""The demand rows as arrays, and the pivots that match them if nothing limits rail."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..._choice import choices
from ..._scenario import Scenario
from ..estimation import Numbers, rail_shares

Mask = NDArray[np.bool_]

_ZERO_SHARE = 0.01
"""An observed zero keeps up to this share, and all of them this much of the observed tonnes."""
_LEAST_SHARE, _MOST_SHARE = 0.0005, 0.995
"""A logit never gives all or nothing."""
_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class Flows:
    products: NDArray[np.str_]
    tonnes: Numbers
    is_observed: Mask
    observed_t: Numbers
    """0 where it is blank."""
    has_route: Mask
    disadvantage: Numbers
    """The best route's disutility less the road's, without the row's pivot."""

    @cached_property
    def is_aimed(self) -> Mask:
        return self.is_observed & self.has_route

    @cached_property
    def shifts(self) -> dict[str, float]:
        """Of each product's constant: its observed total is then matched with no pivots."""
        shifts = {}
        for product in dict.fromkeys(self.products[self.is_aimed].tolist()):
            own = self.is_aimed & (self.products == product)
            if own.sum() < 2:  # One flow says too little of its product's other flows.
                continue
            total = self.tonnes[own].sum()
            share = np.clip(self.observed_t[own].sum() / total, _LEAST_SHARE, _MOST_SHARE)
            shift = shift_for(self.tonnes[own], self.disadvantage[own], share * total)
            shifts[product] = round(shift, 4)
        return shifts

    @cached_property
    def aims(self) -> Numbers:
        """The disadvantage that gives each row its observed share.

        A zero stays within reach of a better offer, such as a new terminal.
        """
        none = self.is_aimed & (self.observed_t == 0)
        spare = self.observed_t.sum() / max(self.tonnes[none].sum(), 1)
        least = max(_ZERO_SHARE * min(spare, 1), _LEAST_SHARE)
        own = rail_shares(self._shifted)
        shares = np.where(none, np.minimum(own, least), self._shares(self.observed_t))
        whole = self.observed_t >= self.tonnes
        return disadvantage_at(np.where(whole, np.maximum(own, _MOST_SHARE), shares))

    @property
    def free_pivots(self) -> Numbers:
        return np.where(self.is_aimed, self.aims - self._shifted, 0)

    def gaps(self, rail_t: Numbers) -> Numbers:
        """How much worse than its aim each row finds rail; 0 where it has no aim."""
        return np.where(self.is_aimed, disadvantage_at(self._shares(rail_t)) - self.aims, 0)

    def matches(self, rail_t: Numbers) -> Mask:
        """Between the observed tonnes and the aim, give or take 2% or a tonne."""
        aims_t = np.where(self.has_route, self.tonnes * rail_shares(self.aims), 0)
        low = np.where(self.has_route, np.minimum(aims_t, self.observed_t), self.observed_t)
        high = np.maximum(aims_t, self.observed_t)
        slack = np.maximum(_TOLERANCE * high, 1)
        return np.asarray((low - slack <= rail_t) & (rail_t <= high + slack))

    def misfit_t(self, rail_t: Numbers) -> float:
        return float(np.abs(rail_t - self.observed_t)[self.is_observed].sum())

    @cached_property
    def _shifted(self) -> Numbers:
        return np.asarray(
            self.disadvantage + np.array([self.shifts.get(p, 0) for p in self.products.tolist()])
        )

    def _shares(self, rail_t: Numbers) -> Numbers:
        return rail_t / np.where(self.tonnes > 0, self.tonnes, 1)


def flows_of(served: Scenario) -> Flows:
    rows, offered = served.demand, choices(served)
    best = [choice.best_offer for choice in offered]
    return Flows(
        products=np.array([row.product for row in rows]),
        tonnes=np.array([row.tonnes for row in rows], float),
        is_observed=np.array([row.observed_rail_t is not None and row.tonnes > 0 for row in rows]),
        observed_t=np.array([min(row.observed_rail_t or 0, row.tonnes) for row in rows], float),
        has_route=np.array([offer is not None for offer in best]),
        disadvantage=np.array(
            [
                offer.disutility - choice.road_disutility - row.rail_pivot if offer else 0.0
                for row, choice, offer in zip(rows, offered, best, strict=True)
            ]
        ),
    )


def disadvantage_at(shares: Numbers) -> Numbers:
    within = np.clip(shares, 1e-9, 1 - 1e-9)
    return np.log((1 - within) / within)


def shift_for(tonnes: Numbers, disadvantage: Numbers, rail_t: float) -> float:
    """The shift at which the logit alone sends so many tonnes by rail."""
    low, high = -disadvantage.max() - 40, -disadvantage.min() + 40
    for _ in range(60):
        middle = (low + high) / 2
        too_much = tonnes @ rail_shares(disadvantage + middle) > rail_t
        low, high = (middle, high) if too_much else (low, middle)
    return float(low)
