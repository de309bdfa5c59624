"""On a small network, every chain of lines that the rules allow, written out once.

Weighing them all is quicker than a search, and exact also where the longest detour binds.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, pairwise

import numpy as np

from .._scenario import Line, Scenario, line_facts
from .network import Floats, Network, Way
from .reach import Reach
from .scarcity import Scarcity
from .search import LISTED, PER_KM, PER_LINE, Hop, Layer, lightest_chains

_MOST_ARCS, _MOST_STEPS = 300, 30_000

_Pair = tuple[int, int]


class _TooMany(Exception):
    pass


def menu_for(
    scenario: Scenario,
    network: Network,
    reach: Reach,
    gauges: Sequence[str],
    pairs: Sequence[_Pair],
) -> "Menu | None":
    """Between these pairs of stops, both ways; None if there are too many chains."""
    if len(network.km) > _MOST_ARCS:
        return None
    try:
        return Menu(scenario, reach, _Listing(scenario, network, reach, gauges), pairs)
    except _TooMany:
        return None


class _Listing:
    """Lines, each followed by its reverse, and chains of their numbers."""

    def __init__(
        self, scenario: Scenario, network: Network, reach: Reach, gauges: Sequence[str]
    ) -> None:
        self._network, self._reach, self._steps = network, reach, 0
        self._most = scenario.settings.max_detour + 1e-9
        self.hops: list[Hop] = []
        ways, stops = self._ways(gauges), reach.stops
        for ends in combinations(stops[: reach.open_stops], 2):
            self._add([Hop(way, km, "", False) for way, km in ways[ends].items()])
        for line in reach.listed:
            others = ways[line.nodes[0], line.nodes[-1]].items()
            self._add([Hop(way, km, line.id, False) for way, km in others if way != line.nodes])
            if not line.gauges.isdisjoint(gauges):
                self._add([Hop(line.nodes, line.km, line.id, True)])
        self._leaving: list[list[tuple[int, int, float]]] = [[] for _ in stops]
        shortest = np.where(np.eye(len(stops)), 0.0, np.inf)
        for number, hop in enumerate(self.hops):
            start, end = reach.place[hop.nodes[0]], reach.place[hop.nodes[-1]]
            self._leaving[start].append((number, end, hop.km))
            shortest[start, end] = min(shortest[start, end], hop.km)
        lightest_chains(shortest, len(stops))
        self._shortest: list[list[float]] = shortest.tolist()

    def chains(self, start: int, end: int) -> list[tuple[int, ...]]:
        to_go, found = self._shortest[end], []
        longest = self._most * to_go[start]
        begun = [(start, 0.0, 1 << start, tuple[int, ...]())] if longest < math.inf else []
        while begun:
            here, km, passed, lines = begun.pop()
            self._count_step()
            for number, stop, more in self._leaving[here]:
                if km + more + to_go[stop] <= longest and not passed >> stop & 1:
                    if stop == end:
                        found.append((*lines, number))
                    else:
                        begun.append((stop, km + more, passed | 1 << stop, (*lines, number)))
        return found

    def _ways(self, gauges: Sequence[str]) -> dict[tuple[str, str], dict[Way, float]]:
        """By their ends, each with its km."""
        network, stops = self._network, self._reach.stops
        nodes = [network.index[stop] for stop in stops]
        km_from = {
            gauge: network.lightest_ways(
                np.where(network.gauges[gauge], network.km, np.inf), nodes
            )[0]
            for gauge in gauges
        }
        longest = self._most * np.min([km[:, nodes] for km in km_from.values()], axis=0)
        longest[np.isinf(longest)] = -1.0
        ways: dict[tuple[str, str], dict[Way, float]] = defaultdict(dict)
        for gauge, km_to_stops in km_from.items():
            for place, stop in enumerate(stops):
                # The most km at which a way may reach each node, and still end within its limit.
                latest = (longest[place][:, None] - km_to_stops).max(axis=0).tolist()
                for way, km in self._ways_from(stop, gauge, latest):
                    end = self._reach.place.get(way[-1])
                    if end is not None and km <= longest[place, end]:
                        ways[stop, way[-1]][way] = km
        return ways

    def _ways_from(self, stop: str, gauge: str, latest: list[float]) -> Iterator[tuple[Way, float]]:
        begun: list[tuple[Way, float]] = [((stop,), 0.0)]
        while begun:
            way, km = begun.pop()
            self._count_step()
            for head, run, more in self._network.arcs_from(way[-1], gauge):
                if km + more <= latest[head] and run[-1] not in way:
                    begun.append((way + run[1:], km + more))
                    yield begun[-1]

    def _add(self, hops: list[Hop]) -> None:
        for hop in hops:
            self.hops += [hop, hop._replace(nodes=hop.nodes[::-1])]

    def _count_step(self) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _TooMany


class Menu:
    def __init__(
        self, scenario: Scenario, reach: Reach, listing: _Listing, pairs: Sequence[_Pair]
    ) -> None:
        self._reach, self.hops = reach, listing.hops
        listed = {line.id: line for line in reach.listed}
        lines = (Line(id="", carrier="", nodes=hop.nodes) for hop in self.hops[::2])
        facts = [f for line in lines if (f := line_facts(scenario, line)) for _ in range(2)]
        layovers = [listed[h.listed].layover_h if h.listed else reach.layover_h for h in self.hops]
        self._layovers = np.array(layovers)
        self._running = np.array([(f.km, f.hours, f.fees) for f in facts]).reshape(-1, 3).T
        self._length_m = np.array([f.max_train_length_m for f in facts])
        self._weight_t = np.array([f.max_train_weight_t for f in facts])
        self._gauges = [f.gauges for f in facts]
        self._fits: dict[tuple[str, float, float], Floats] = {}
        favour = [LISTED if h.as_listed else PER_LINE / 2 if h.listed else 0.0 for h in self.hops]
        self._ties = PER_KM * self._running[0] - np.array(favour) - PER_LINE
        self._starts = np.array([reach.place[hop.nodes[0]] for hop in self.hops], dtype=np.intp)
        self._ends = np.array([reach.place[hop.nodes[-1]] for hop in self.hops], dtype=np.intp)
        self._over: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._in_slot: dict[tuple[str, str], list[int]] = defaultdict(list)
        for number, hop in enumerate(self.hops):
            for step in pairwise(hop.nodes):
                self._over[step].append(number)
            if hop.listed:
                self._in_slot[listed[hop.listed].slots_of, hop.nodes[0]].append(number)

        by_pair = {}
        for start, end in pairs:
            if there := listing.chains(start, end):
                by_pair[start, end] = there
                by_pair[end, start] = [tuple([n ^ 1 for n in reversed(chain)]) for chain in there]
        self.chains = [chain for chains in by_pair.values() for chain in chains]
        bounds = list(accumulate(map(len, by_pair.values()), initial=0))
        self.spans = dict(zip(by_pair, pairwise(bounds), strict=True))
        self._first_chains = np.array(bounds[:-1], dtype=np.intp)
        self._pairs = tuple(np.array(list(by_pair), dtype=np.intp).reshape(-1, 2).T)
        # A line has four weights: within a chain, as its first, as its last, and as both.
        self._legs = np.array([n for chain in self.chains for n in chain], dtype=np.intp)
        ends = np.array(list(accumulate(map(len, self.chains), initial=0)))
        self._first_legs = ends[:-1]
        self._legs[self._first_legs] += len(self.hops)
        self._legs[ends[1:] - 1] += 2 * len(self.hops)

    def weigh(self, layers: Sequence[Layer], scarcity: Scarcity) -> tuple[Floats, Floats]:
        """Every chain, and the lightest from each stop to each."""
        lightest = np.full((len(self._reach.stops),) * 2, np.inf)
        if not self.chains:
            return np.empty(0), lightest
        rates = np.array(
            [(x.per_km, x.per_hour, x.per_fee, x.per_train, x.per_line) for x in layers]
        )
        within = rates[:, :3] @ self._running + rates[:, 3:4] * self._prices(scarcity)
        np.maximum(within, 0.0, out=within)
        np.maximum(rates, 0.0, out=rates)
        within += rates[:, 1:2] * self._layovers + rates[:, 4:] + self._ties
        within += np.array([self._barred(layer) for layer in layers])
        first = last = only = within
        if layers[0].first:
            forming = np.array([layer.first for layer in layers])[:, self._starts]
            breaking = np.array([layer.last for layer in layers])[:, self._ends]
            first, last, only = within + forming, within + breaking, within + forming + breaking
        lines = np.concatenate([within, first, last, only], axis=1).min(axis=0)
        chains = np.add.reduceat(lines[self._legs], self._first_legs)
        lightest[self._pairs] = np.minimum.reduceat(chains, self._first_chains)
        return chains, lightest

    def _barred(self, layer: Layer) -> Floats:
        """Infinite for the lines that the layer's train cannot run on, and else 0."""
        key = layer.gauge, layer.length_m, layer.weight_t
        if key not in self._fits:
            fits = (self._length_m >= layer.length_m) & (self._weight_t >= layer.weight_t)
            fits &= [layer.gauge in gauges for gauges in self._gauges]
            self._fits[key] = np.where(fits, 0.0, np.inf)
        return self._fits[key]

    def _prices(self, scarcity: Scarcity) -> Floats:
        """Of a train on each line."""
        formed = np.array([scarcity.formed(stop) for stop in self._reach.stops])
        broken_up = np.array([scarcity.broken_up(stop) for stop in self._reach.stops])
        prices: Floats = formed[self._starts] + broken_up[self._ends]
        for by_key, lines in ((scarcity.steps, self._over), (scarcity.slots, self._in_slot)):
            for key, price in by_key.items():
                prices[lines.get(key, [])] += price
        return prices
