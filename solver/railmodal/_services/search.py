"""The lightest chain of lines between every two stops of a carrier.

A tonne's cost depends on the shortest train allowed anywhere on a line, so it does not add up along
tracks. It does among the tracks that allow one kind of train: a layer. So the lightest way between
two stops is found in each layer, and the lightest chain among the best of those.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .network import Floats, Indexes, Network, Way
from .reach import Reach
from .scarcity import Scarcity

# Ties go to the shorter way, then to a listed line, and then to a chain of short lines, whose
# trains many flows share. Each weighs less than the one before, and far more than rounding.
PER_KM, LISTED, PER_LINE = 1e-9, 1e-11, 1e-12
_OPENED = -1


class Layer(NamedTuple):
    """A kind of train, the tracks that it needs, and the weight of what it does."""

    gauge: str
    length_m: float = 0.0
    weight_t: float = 0.0
    per_km: float = 0.0
    per_hour: float = 0.0
    per_fee: float = 0.0
    per_train: float = 0.0
    """Times the prices of the limits that count trains."""
    per_line: float = 0.0
    first: tuple[float, ...] = ()
    last: tuple[float, ...] = ()
    """By stop, for a chain that begins or ends there in this layer."""


class Hop(NamedTuple):
    """One line of a chain."""

    nodes: Way
    km: float
    listed: str
    """The listed line of which it is a way; blank for a line that the carrier opens."""
    as_listed: bool


class Search:
    def __init__(
        self, network: Network, reach: Reach, layers: Sequence[Layer], scarcity: Scarcity | None
    ) -> None:
        self._network, self._reach, self._scarcity = network, reach, scarcity
        self._nodes = [network.index[stop] for stop in reach.stops]
        self._size = size = len(reach.stops)
        self._arc_prices = network.by_arc(scarcity.tracks if scarcity else {})
        self._trees: list[Indexes] = []
        self._kinds: list[Indexes] = []
        # A stop has two rows and two columns: as a change of line, and as an end of the chain.
        weights = np.full((2 * size, 2 * size), np.inf)
        self._layers = np.zeros(weights.shape, dtype=np.int16)
        for number, layer in enumerate(layers):
            own = np.tile(self._single_lines(layer), (2, 2))
            if layer.first:
                own[size:] += np.array(layer.first)[:, None]
                own[:, size:] += np.array(layer.last)
            self._layers[own < weights] = number
            np.minimum(weights, own, out=weights)
        self.line_weights: Floats = weights[:size, :size].copy()
        self._via = lightest_chains(weights, size)
        self._weights = weights[size:, size:].copy()
        np.fill_diagonal(self._weights, np.inf)
        self._chains: dict[tuple[int, int], tuple[Hop, ...]] = {}

    @cached_property
    def weights(self) -> list[list[float]]:
        """Of the lightest chain from each stop to each other; infinite where there is none."""
        weights: list[list[float]] = self._weights.tolist()
        return weights

    @cached_property
    def mean_weight(self) -> float:
        finite = self._weights[np.isfinite(self._weights)]
        return float(finite.mean()) if finite.size else 0.0

    def chain(self, start: int, end: int) -> tuple[Hop, ...]:
        hops = self._between(start + self._size, end + self._size)
        # To start or end with a longer train, the lightest chain may go out and come back.
        first, last = self._reach.stops[start], self._reach.stops[end]
        hops = hops[max(place for place, hop in enumerate(hops) if hop.nodes[0] == first) :]
        return hops[: 1 + min(place for place, hop in enumerate(hops) if hop.nodes[-1] == last)]

    def _between(self, row: int, column: int) -> tuple[Hop, ...]:
        if (row, column) not in self._chains:
            via = int(self._via[row, column])
            self._chains[row, column] = (
                (self._hop(row, column),)
                if via < 0
                else self._between(row, via) + self._between(via, column)
            )
        return self._chains[row, column]

    def _hop(self, row: int, column: int) -> Hop:
        layer, start, end = self._layers[row, column], row % self._size, column % self._size
        kind = int(self._kinds[layer][start, end])
        line = None if kind == _OPENED else self._reach.listed[kind // 2]
        if line and kind % 2 == 0:
            forward = line.nodes[0] == self._reach.stops[start]
            return Hop(line.nodes if forward else line.nodes[::-1], line.km, line.id, True)
        way = self._network.way(self._trees[layer][start], self._nodes[start], self._nodes[end])
        return Hop(*way, line.id if line else "", False)

    def _single_lines(self, layer: Layer) -> Floats:
        """The weight of the lightest line between each two stops. Notes which kind it is."""
        network, reach, opened = self._network, self._reach, self._reach.open_stops
        running = layer.per_km * network.km + layer.per_hour * network.hours
        running += layer.per_fee * network.fees + layer.per_train * self._arc_prices
        allowed = (network.length_m >= layer.length_m) & (network.weight_t >= layer.weight_t)
        arcs = np.maximum(running, 0) + PER_KM * network.km
        arcs[~(allowed & network.gauges[layer.gauge])] = np.inf
        to_nodes, trees = network.lightest_ways(arcs, self._nodes)
        ways = to_nodes[:, self._nodes]

        weights, kinds = np.full(ways.shape, np.inf), np.full(ways.shape, _OPENED, dtype=np.int32)
        layover = max(0.0, layer.per_hour) * reach.layover_h
        weights[:opened, :opened] = ways[:opened, :opened] + layover
        for number in range(len(reach.listed)):
            self._offer_listed(number, layer, ways, weights, kinds)
        if self._scarcity:
            formed = np.array([self._scarcity.formed(stop) for stop in reach.stops])
            broken_up = np.array([self._scarcity.broken_up(stop) for stop in reach.stops])
            weights += layer.per_train * (formed[:, None] + broken_up)
        self._trees.append(trees)
        self._kinds.append(kinds)
        np.maximum(weights + (max(0.0, layer.per_line) - PER_LINE), PER_LINE, out=weights)
        np.fill_diagonal(weights, np.inf)
        return weights

    def _offer_listed(
        self, number: int, layer: Layer, ways: Floats, weights: Floats, kinds: Indexes
    ) -> None:
        """A listed line as it is, as kind 2n, or by the lightest way between its ends, 2n + 1."""
        line, place = self._reach.listed[number], self._reach.place
        fits = (
            layer.gauge in line.gauges
            and line.length_m >= layer.length_m
            and line.weight_t >= layer.weight_t
        )
        running = layer.per_km * line.km + layer.per_fee * line.fees
        running += layer.per_hour * (line.hours - line.layover_h)
        for nodes in (line.nodes, line.nodes[::-1]):
            ends = place[nodes[0]], place[nodes[-1]]
            slot, tracks = self._listed_prices.get((number, nodes[0]), (0.0, 0.0))
            extra = max(0.0, layer.per_hour) * line.layover_h + layer.per_train * slot
            options = [(float(ways[ends]) + extra - PER_LINE / 2, 2 * number + 1)]
            if fits:
                own = max(0.0, running + layer.per_train * tracks) + PER_KM * line.km
                options.append((own + extra - LISTED, 2 * number))
            weight, kind = min(options)
            if weight < weights[ends]:
                weights[ends], kinds[ends] = weight, kind

    @cached_property
    def _listed_prices(self) -> dict[tuple[int, str], tuple[float, float]]:
        """By listed line and start, the price of its slot and that of its tracks."""
        if not (scarcity := self._scarcity):
            return {}
        return {
            (number, nodes[0]): (
                scarcity.slots.get((line.slots_of, nodes[0]), 0.0),
                sum([scarcity.steps.get(step, 0.0) for step in pairwise(nodes)]),
            )
            for number, line in enumerate(self._reach.listed)
            for nodes in (line.nodes, line.nodes[::-1])
        }


def lightest_chains(weights: Floats, stops: int) -> Indexes:
    """Floyd and Warshall's method, in place, through the first ``stops`` rows and columns.

    Gives for each pair a stop on its chain, or -1 for a single line.
    """
    via = np.full(weights.shape, -1, dtype=np.int32)
    through, lighter = np.empty_like(weights), np.empty(weights.shape, dtype=bool)
    for stop in range(stops):
        np.add(weights[:, stop, None], weights[stop], out=through)
        np.less(through, weights, out=lighter)
        np.copyto(weights, through, where=lighter)
        np.copyto(via, stop, where=lighter)
    return via
