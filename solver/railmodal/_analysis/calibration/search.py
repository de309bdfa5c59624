"""Which shifts to try next: the relaxation proposes them, and each run corrects its aims."""

from collections.abc import Sequence
from typing import Literal

from ..._algorithm import Clock
from ..._scenario import Scenario
from ..estimation import Numbers
from .constants import shift_constants
from .markets import Market
from .prices import Prices, prices_for

Verdict = Literal["matched", "limits", "no_route", "unsettled"]


class Search:
    def __init__(self, scenario: Scenario, markets: Sequence[Market]) -> None:
        self._scenario = scenario
        self._markets = {market.product: market for market in markets}
        self._unlimited = {
            market.product: market.shift_to_match(market.disadvantage)
            for market in markets
            if 0 < market.reach >= market.observed - market.tolerance
        }
        """The shift that would match each product if nothing limited it."""
        self._aims_t: dict[str, float] = {}
        self._held: dict[str, float] = {}
        """The final shift of each product that limits keep below its share."""
        self._were_short: set[str] = set()

    def verdict(self, market: Market, share: float) -> Verdict:
        if market.matches(share):
            return "matched"
        if market.product not in self._unlimited:
            return "no_route"
        return "limits" if market.product in self._held and share < market.observed else "unsettled"

    def next_shifts(self, rail_t: Numbers, clock: Clock) -> dict[str, float]:
        """``rail_t`` is by demand row, from the run at the last shifts."""
        for product in self._unlimited.keys() - self._held.keys():
            market = self._markets[product]
            # Where nothing goes by rail, observed or modelled, any larger constant fits as well.
            if (
                product in self._aims_t
                or market.observed
                or not market.matches(market.share(rail_t))
            ):
                aim_t = self._aims_t.get(product, float(rail_t[market.rows].sum()))
                self._aims_t[product] = max(aim_t + market.shortfall_t(rail_t), 1e-6 * market.total)
        self._aims_t = dict(sorted(self._aims_t.items()))
        while self._aims_t:
            prices = self._prices(clock)
            short = [p for p, t in prices.short_t.items() if t > 1e-6 * self._markets[p].total]
            if short:
                prices = self._back_off(short, prices, clock)
            if self._held.keys().isdisjoint(short):
                return self._held | {
                    product: round(self._unlimited[product] + shift, 4)
                    for product, shift in prices.shifts.items()
                }
        return dict(self._held)

    def _back_off(self, short: Sequence[str], hardest: Prices, clock: Clock) -> Prices:
        """Aims just under what the hardest push gives, since the last tonnes cost the most."""
        for product in short:
            market, reached_t = (
                self._markets[product],
                self._aims_t[product] - hardest.short_t[product],
            )
            self._aims_t[product] = max(reached_t - market.tolerance * market.total / 2, 0)
        prices = self._prices(clock)
        for product in short:
            market = self._markets[product]
            too_low = market.share(hardest.rail_t) < market.observed - market.tolerance / 2
            if too_low or product in self._were_short:
                # Shippers want at least what was observed, so the limit shows as a bottleneck.
                push = min(prices.shifts[product], 0) if self._aims_t[product] else 0
                self._held[product] = round(self._unlimited[product] + push, 4)
                del self._aims_t[product]
        self._were_short.update(short)
        return prices

    def _prices(self, clock: Clock) -> Prices:
        shifts = {product: self._unlimited[product] for product in self._aims_t} | self._held
        return prices_for(shift_constants(self._scenario, shifts), self._aims_t, clock)
