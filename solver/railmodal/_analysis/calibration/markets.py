"""Each observed product's demand rows, and what the logit alone says about them."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..._choice import choices
from ..._scenario import Scenario
from ..estimation import Numbers, rail_shares

_EDGE = 0.0005
"""A logit never gives all or nothing, so such a share is aimed at from this near."""


@dataclass(frozen=True, eq=False)
class Market:
    product: str
    total: float
    """The tonnes of the rows that have an observation; shares are of this."""
    observed: float
    rows: NDArray[np.intp]
    """The product's rows that have a route, in the demand table. The arrays follow them."""
    tonnes: Numbers
    is_observed: NDArray[np.bool_]
    disadvantage: Numbers
    """The best route's disutility less the road's."""

    @property
    def tolerance(self) -> float:
        """2% of the smaller mode's share, but from 0.1 to 0.5 percentage points."""
        return min(max(0.02 * min(self.observed, 1 - self.observed), 0.001), 0.005)

    @property
    def reach(self) -> float:
        """The share that has a route."""
        return float(self.tonnes[self.is_observed].sum() / self.total)

    def share(self, rail_t: Numbers) -> float:
        """``rail_t`` is by row of the whole demand table."""
        return float(rail_t[self.rows[self.is_observed]].sum() / self.total)

    def unlimited_share(self, shift: float) -> float:
        seen = self.is_observed
        return float(self.tonnes[seen] @ rail_shares(self.disadvantage[seen] + shift) / self.total)

    def matches(self, share: float) -> bool:
        return abs(share - self.observed) <= self.tolerance

    def shift_to_match(self, disadvantage: Numbers) -> float:
        target = min(max(self.observed, _EDGE * self.reach), (1 - _EDGE) * self.reach)
        seen = self.is_observed
        return shift_for(self.tonnes[seen], disadvantage[seen], target * self.total)

    def shortfall_t(self, rail_t: Numbers) -> float:
        """What all its rows gain if each moves along the logit until the observed ones match."""
        shares = np.clip(rail_t[self.rows] / self.tonnes, 1e-9, 1 - 1e-9)
        disadvantage = np.log((1 - shares) / shares)
        moved = rail_shares(disadvantage + self.shift_to_match(disadvantage))
        return float(self.tonnes @ (moved - shares))


def observed_markets(scenario: Scenario) -> list[Market]:
    by_product = defaultdict(list)
    for index, choice in enumerate(choices(scenario)):
        if choice.demand.tonnes > 0:
            by_product[choice.demand.product].append((index, choice))
    markets = []
    for product in scenario.by_id("products").keys() & by_product.keys():
        seen = [c.demand for _, c in by_product[product] if c.demand.observed_rail_t is not None]
        routed = [(index, c, offer) for index, c in by_product[product] if (offer := c.best_offer)]
        if total := sum(row.tonnes for row in seen):
            markets.append(
                Market(
                    product,
                    total,
                    sum(min(row.observed_rail_t or 0, row.tonnes) for row in seen) / total,
                    np.array([index for index, _, _ in routed], dtype=np.intp),
                    np.array([c.demand.tonnes for _, c, _ in routed]),
                    np.array([c.demand.observed_rail_t is not None for _, c, _ in routed], bool),
                    np.array([offer.disutility - c.road_disutility for _, c, offer in routed]),
                )
            )
    order = [product.id for product in scenario.products]
    return sorted(markets, key=lambda market: order.index(market.product))


def shift_for(tonnes: Numbers, disadvantage: Numbers, rail_t: float) -> float:
    """The shift at which the logit alone sends so many tonnes by rail."""
    low, high = -disadvantage.max() - 40, -disadvantage.min() + 40
    for _ in range(80):
        middle = (low + high) / 2
        too_much = tonnes @ rail_shares(disadvantage + middle) > rail_t
        low, high = (middle, high) if too_much else (low, middle)
    return float(low)
