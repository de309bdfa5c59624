"""What stays the same for a carrier from round to round."""

from collections.abc import Iterable
from functools import cached_property
from statistics import median

from .._choice import shippers_of
from .._scenario import (
    Carrier,
    FullTrain,
    LineFacts,
    Memo,
    RouteFacts,
    Scenario,
    Stock,
    all_route_facts,
    has_tariff,
    tariffs_of,
)
from .catalogue import Catalogue
from .menu import Menu, menu_for
from .network import Network, is_shut
from .reach import reach_of
from .scarcity import Scarcity
from .search import Hop, Layer, Search

_SEARCHES, _MENUS = Memo[Search](32), Memo[Menu | None](128)
_MOST_KEPT_CELLS, _MOST_MENU_STOPS = 100_000, 24


class Operator:
    def __init__(
        self, scenario: Scenario, network: Network, catalogue: Catalogue, carrier: Carrier
    ) -> None:
        self.scenario, self.network, self.catalogue = scenario, network, catalogue
        self.carrier, self.reach = carrier, reach_of(scenario, network, carrier)
        self._stock: dict[str, list[Stock]] = {}
        self._trains: dict[tuple[str, str], list[FullTrain]] = {}
        self._menus: dict[tuple[str, ...], Menu | None] = {}
        self._shortest: dict[tuple[str, ...], Search] = {}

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
        if product not in self._stock:
            self._stock[product] = self._available_stock(product)
        return self._stock[product]

    def _available_stock(self, product: str) -> list[Stock]:
        tariffs, carrier = tariffs_of(self.scenario), self.carrier.id
        return [
            stock
            for stock in tariffs.stock(carrier, product)
            if not any(
                is_shut(self.scenario, tariffs.fleet[carrier, vehicle.id].available)
                for vehicle in (stock.wagon, stock.locomotive)
            )
        ]

    def trains(self, facts: LineFacts, product: str) -> list[FullTrain]:
        """Those of vehicles that it has any of."""
        if (facts.line.id, product) not in self._trains:
            stock = self.stock(product)
            every = tariffs_of(self.scenario).full_trains(facts, product)
            usable = [train for train in every if any(train.stock is own for own in stock)]
            self._trains[facts.line.id, product] = usable
        return self._trains[facts.line.id, product]

    def boards_at(self, terminal: str) -> bool:
        """It does not serve a terminal that is one of its stops only as a break of gauge."""
        return not self.carrier.terminals or terminal in self._served

    @cached_property
    def _served(self) -> set[str]:
        ends = (end for line in self.reach.listed for end in (line.nodes[0], line.nodes[-1]))
        return {*self.carrier.terminals, *ends}

    def lines(self, hops: Iterable[Hop]) -> list[LineFacts]:
        return [self.catalogue.line_for(self.carrier.id, hop, self.reach.layover_h) for hop in hops]

    def menu(self, gauges: tuple[str, ...]) -> Menu | None:
        if len(self.reach.stops) > _MOST_MENU_STOPS:
            return None
        if gauges not in self._menus:
            key = self.reach, gauges, self._pairs, self.scenario.settings.max_detour
            self._menus[gauges] = _MENUS.get(
                (self.network,),
                key,
                lambda: menu_for(self.scenario, self.network, self.reach, gauges, self._pairs),
            )
        return self._menus[gauges]

    @cached_property
    def _pairs(self) -> tuple[tuple[int, int], ...]:
        """Of stops between which goods may go, or their wagons back to a break of gauge."""
        place, transfers = self.reach.place, shippers_of(self.scenario).journeys.transfers
        trips = {(row.origin, row.destination) for row in self.scenario.demand}
        reached = {
            end: [place[terminal] for terminal in transfers(end) if terminal in place]
            for end in {end for trip in trips for end in trip}
        }
        pairs = {(a, b) for one, other in trips for a in reached[one] for b in reached[other]}
        breaks = [place[node] for node in self.network.breaks if node in place]
        pairs.update((a, b) for a in {*breaks}.union(*reached.values()) for b in breaks)
        return tuple(sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}))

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
