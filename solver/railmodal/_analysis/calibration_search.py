"""The search for one product's shift: the logit predicts each step, and a run corrects it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._model.choice import choices
from .._scenario.scenario import Scenario
from .estimation.logit import rail_shares
from .estimation.observations import Numbers

Verdict = Literal["matched", "limits", "no_route", "unsettled"]

_LONGEST_STEP = 3.0
_HARDEST_PUSH = 6.0
"""Beyond the shift that suffices with no limits: the odds for rail are then 400 times as high."""
_EDGE = 0.0005
"""A logit never gives all or nothing, so such a share is aimed at from this near."""


@dataclass(frozen=True, eq=False)
class Market:
    """A product's demand rows that have an observation."""

    product: str
    total: float
    observed: float
    """A share of the total."""
    rows: tuple[int, ...]
    """Those with a route, as indexes into the demand table; the arrays follow them."""
    weights: Numbers
    """Shares of the total."""
    disadvantage: Numbers
    """The best route's disutility less the road's."""

    @property
    def tolerance(self) -> float:
        """2% of the smaller mode's share, but from 0.1 to 0.5 percentage points."""
        return min(max(0.02 * min(self.observed, 1 - self.observed), 0.001), 0.005)


def observed_markets(scenario: Scenario) -> list[Market]:
    by_product = defaultdict(list)
    for index, choice in enumerate(choices(scenario)):
        if choice.demand.observed_rail_t is not None and choice.demand.tonnes > 0:
            by_product[choice.demand.product].append((index, choice))
    markets = []
    for product, rows in sorted(by_product.items()):
        total = sum(choice.demand.tonnes for _, choice in rows)
        observed = sum(min(c.demand.observed_rail_t or 0, c.demand.tonnes) for _, c in rows)
        routed = [(index, c, offer) for index, c in rows if (offer := c.best_offer)]
        markets.append(
            Market(
                product,
                total,
                observed / total,
                tuple(index for index, _, _ in routed),
                np.array([c.demand.tonnes / total for _, c, _ in routed]),
                np.array([offer.disutility - c.road_disutility for _, c, offer in routed]),
            )
        )
    return markets


class ShiftSearch:
    """Call ``record`` with a run's tonnes at ``shift``, then ``move``."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.shift = 0.0
        self._reach = float(market.weights.sum())
        self._target = min(max(market.observed, _EDGE), self._reach * (1 - _EDGE))
        self._runs: list[tuple[float, Numbers]] = []
        """Each shift tried, with the rail share that each row then had."""
        self._given_up = False

    @property
    def first_share(self) -> float:
        return self._share(0)

    def record(self, rail_t: Sequence[float]) -> float:
        """Returns the product's share."""
        by_row = np.array(rail_t) / (self.market.weights * self.market.total)
        self._runs.append((self.shift, by_row))
        return self._share(-1)

    def verdict(self, share: float) -> Verdict:
        market = self.market
        if abs(share - market.observed) <= market.tolerance:
            return "matched"
        if market.observed > self._reach + market.tolerance:
            return "no_route"
        return "limits" if self._given_up and share < market.observed else "unsettled"

    def move(self) -> bool:
        """Whether another run is needed."""
        before = self.shift
        self.shift = round(self._next_shift(), 4)
        return self.shift != before

    def _next_shift(self) -> float:
        market, share = self.market, self._share(-1)
        if not market.rows or self.verdict(share) in ("matched", "no_route"):
            return self.shift
        short = share < self._target
        free = _shift_for(market.weights, market.disadvantage, self._target)
        if short and not self._given_up and self._is_stuck(free):
            self._given_up = True
            return self._gentlest_shift(free)
        if short and self._given_up:
            return self.shift
        if short and self.shift > free + 0.5:
            return free
        return max(self.shift + self._step(), min(free - _HARDEST_PUSH, self.shift))

    def _step(self) -> float:
        """Each row is taken to move along the logit from where the run left it."""
        weights, (shift, by_row) = self.market.weights, self._runs[-1]
        share = self._share(-1)
        if share < 1e-9:
            return -_LONGEST_STEP
        step = _shift_for(weights, _disadvantage(by_row), self._target)
        if len(self._runs) > 1 and (last_step := shift - self._runs[-2][0]):
            earlier = self._share(-2)
            if (earlier - self._target) * (share - self._target) < 0 and step * last_step < 0:
                return last_step * (self._target - share) / (share - earlier)
            # Full lines do not respond, so scale by how far the last step fell short.
            expected = weights @ rail_shares(_disadvantage(self._runs[-2][1]) + last_step) - earlier
            response = (share - earlier) / expected if expected else 1.0
            step /= float(np.clip(response, 0.1, 1.5))
        return max(step, -_LONGEST_STEP)

    def _is_stuck(self, free: float) -> bool:
        return self.shift <= free - _HARDEST_PUSH + 1e-3

    def _gentlest_shift(self, free: float) -> float:
        """The least push that gives all that pushing gives; if it gives nothing, none at all."""
        pushed = {s: self._share(run) for run, (s, _) in enumerate(self._runs) if s <= free + 0.5}
        enough = self._share(-1) - self.market.tolerance
        return max(shift for shift, share in pushed.items() if share >= enough)

    def _share(self, run: int) -> float:
        return float(self.market.weights @ self._runs[run][1])


def _disadvantage(shares: Numbers) -> Numbers:
    inside = np.clip(shares, 1e-9, 1 - 1e-9)
    return np.log((1 - inside) / inside)


def _shift_for(weights: Numbers, disadvantage: Numbers, target: float) -> float:
    """The shift at which the logit alone gives the target share."""
    low, high = -disadvantage.max() - 40, -disadvantage.min() + 40
    for _ in range(80):
        middle = (low + high) / 2
        too_much = weights @ rail_shares(disadvantage + middle) > target
        low, high = (middle, high) if too_much else (low, middle)
    return float(low)
