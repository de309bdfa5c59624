"""What stays the same for a carrier from round to round."""

from dataclasses import dataclass
from functools import cached_property
from statistics import median

from .._scenario import (
    Carrier,
    Memo,
    RouteFacts,
    Scenario,
    Stock,
    all_route_facts,
    has_tariff,
    tariffs_of,
)
from .catalogue import Catalogue
from .network import Network, is_shut
from .reach import Reach
from .scarcity import Scarcity
from .search import Layer, Search

_SEARCHES = Memo[Search](64)
_MOST_KEPT_CELLS = 100_000


@dataclass(frozen=True)
class Operator:
    scenario: Scenario
    network: Network
    catalogue: Catalogue
    carrier: Carrier
    reach: Reach

    @cached_property
    def models(self) -> dict[tuple[str, str, str], RouteFacts]:
        """By demand row, the listed route whose price and further attributes a new one takes."""
        listed = [f for f in all_route_facts(self.scenario) if f.route.carrier == self.carrier.id]
        return {(f.route.origin, f.route.destination, f.route.product): f for f in reversed(listed)}

    @cached_property
    def rate_per_km(self) -> float:
        if has_tariff(self.carrier):
            return self.carrier.tariff_per_tkm
        listed = [f for f in all_route_facts(self.scenario) if f.route.carrier == self.carrier.id]
        rates = [facts.price / facts.km for facts in listed if facts.price]
        return median(rates) if rates else 0.0

    def stock(self, product: str) -> list[Stock]:
        tariffs, carrier = tariffs_of(self.scenario), self.carrier.id
        return [
            stock
            for stock in tariffs.stock(carrier, product)
            if not any(
                is_shut(self.scenario, tariffs.fleet[carrier, vehicle.id].available)
                for vehicle in (stock.wagon, stock.locomotive)
            )
        ]

    def boards_at(self, terminal: str) -> bool:
        """It does not serve a terminal that is one of its stops only as a break of gauge."""
        return not self.carrier.terminals or terminal in self._served

    @cached_property
    def _served(self) -> set[str]:
        ends = (end for line in self.reach.listed for end in (line.nodes[0], line.nodes[-1]))
        return {*self.carrier.terminals, *ends}

    def search(self, layers: tuple[Layer, ...], scarcity: Scarcity | None = None) -> Search:
        """With no prices it is kept for the next scenario on the same network."""
        network, reach = self.network, self.reach
        if scarcity or len(reach.stops) * len(network.index) > _MOST_KEPT_CELLS:
            return Search(network, reach, layers, scarcity)
        return _SEARCHES.get(
            (network,), (reach, layers), lambda: Search(network, reach, layers, None)
        )

    def shortest(self, gauges: tuple[str, ...]) -> Search:
        if gauges not in self._shortest:
            self._shortest[gauges] = self.search(tuple(Layer(g, per_km=1.0) for g in gauges))
        return self._shortest[gauges]

    @cached_property
    def _shortest(self) -> dict[tuple[str, ...], Search]:
        return {}
