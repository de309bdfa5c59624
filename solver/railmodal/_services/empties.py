"""Empty wagons: what moving them costs at the prices of the limits, and new ways back for them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from .._scenario import LineFacts, RouteFacts
from .chains import chains_of
from .network import Floats
from .operator import Operator
from .scarcity import Scarcity
from .search import Layer, lightest_chains

_Legs = tuple[tuple[str, str], ...]


class Empties:
    """Of one carrier, by the train."""

    def __init__(self, operator: Operator, scarcity: Scarcity) -> None:
        self._operator, self._scarcity = operator, scarcity
        scenario, carrier = operator.scenario, operator.carrier.id
        per_fee = scarcity.profit.get(carrier, 0.0) * (1 + scenario.settings.cost_markup)
        longest = max(operator.network.train_limits, default=(0.0, 0.0))
        self._layers: dict[str, Layer] = {}
        self._by_gauge: dict[tuple[str, int], Floats] = {}
        """And by the number of lines that ran then."""
        self._prices: dict[frozenset[str], list[list[float]]] = {}
        for product in scenario.products:
            for stock in operator.stock(product.id):
                per_km = per_fee * stock.locomotive.cost_per_km
                per_hour = scarcity.vehicles(carrier, stock, stock.wagons_within(*longest))
                for gauge in sorted(stock.gauges.intersection(operator.network.gauges)):
                    layer = Layer(gauge, 0.0, 0.0, per_km, per_hour, per_fee, per_train=1.0)
                    self._layers[gauge] = max(layer, self._layers.get(gauge, layer))

    def prices(self, gauges: frozenset[str]) -> list[list[float]]:
        """From each stop to each, on the lines of these gauges that run now; else infinite."""
        if gauges not in self._prices:
            size = len(self._operator.reach.stops)
            tables = [self._prices_in(self._layers[g]) for g in gauges if g in self._layers]
            most = np.max(tables, axis=0) if tables else np.full((size, size), np.inf)
            self._prices[gauges] = most.tolist()
        return self._prices[gauges]

    def open_ways_back(self, flows: Iterable[tuple[RouteFacts, float]], least: float) -> None:
        """Adds the lines that gain more than ``least``. No shipper's route would ask for them."""
        for gauge, trains in self._trains_back(flows).items():
            layer = self._layers[gauge]
            prices = self._prices_in(layer)
            dear = [ends for ends, count in trains.items() if count * prices[ends] > least]
            if not dear:
                continue
            chains = chains_of(self._operator, (layer,), set(self._layers), self._scarcity)
            for start, end in sorted(dear, key=lambda ends: -trains[ends] * prices[ends]):
                saving = least / trains[start, end]
                if prices[start, end] > chains.weights[start][end] + saving:
                    lines, after = chains.between(start, end)[0], prices
                    for one, other, price in self._legs(layer, lines):
                        after = np.minimum(after, after[:, one, None] + price + after[other])
                    if prices[start, end] > after[start, end] + saving:
                        self._operator.catalogue.add_lines(facts.line.id for facts in lines)
                        prices = after

    def _prices_in(self, layer: Layer) -> Floats:
        operator, size = self._operator, len(self._operator.reach.stops)
        running = (*operator.scenario.by_id("lines"), *operator.catalogue.lines)
        if (known := self._by_gauge.get((layer.gauge, len(running)))) is not None:
            return known
        own = [
            facts
            for facts in map(operator.catalogue.facts.__getitem__, running)
            if facts.line.carrier == operator.carrier.id and layer.gauge in facts.gauges
        ]
        prices = np.where(np.eye(size), 0.0, np.inf)
        for start, end, price in self._legs(layer, own):
            prices[start, end] = min(prices[start, end], price)
        lightest_chains(prices, size)
        self._by_gauge[layer.gauge, len(running)] = prices
        return prices

    def _legs(self, layer: Layer, lines: Iterable[LineFacts]) -> Iterator[tuple[int, int, float]]:
        place, scarcity = self._operator.reach.place, self._scarcity
        for facts in lines:
            running = layer.per_km * facts.km + layer.per_hour * facts.hours
            running += layer.per_fee * facts.fees
            ends = facts.line.nodes[0], facts.line.nodes[-1]
            for start, end in (ends, ends[::-1]):
                if (path := scarcity.path(facts, start)) < math.inf:
                    yards = scarcity.formed(start) + scarcity.broken_up(end)
                    yield place[start], place[end], running + path + yards

    def _trains_back(
        self, flows: Iterable[tuple[RouteFacts, float]]
    ) -> dict[str, dict[tuple[int, int], float]]:
        """By gauge and pair of stops, a year's trains if every wagon went back to its start."""
        operator = self._operator
        lines, place = operator.catalogue.facts, operator.reach.place
        tonnes: dict[tuple[_Legs, str], float] = defaultdict(float)
        for facts, carried in flows:
            tonnes[facts.legs, facts.route.product] += carried
        trains: dict[str, dict[tuple[int, int], float]] = defaultdict(lambda: defaultdict(float))
        for (legs, product), carried in tonnes.items():
            for gauges, run in groupby(legs, lambda leg: lines[leg[0]].gauges):
                section = list(run)
                end, start = lines[section[-1][0]].other_end(section[-1][1]), section[0][1]
                train = next(iter(operator.trains(lines[section[0][0]], product)), None)
                usable = train and gauges.intersection(train.stock.gauges, self._layers)
                if train and usable and end in place and start in place:
                    trains[min(usable)][place[end], place[start]] += carried / train.load_t
        return trains
