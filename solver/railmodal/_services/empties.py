"""Ways round full tracks for empty wagons, which no shipper's route would ask for."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from .._scenario import LineFacts, RouteFacts, tariffs_of
from .chains import Chains
from .network import Floats
from .operator import Operator
from .scarcity import Scarcity
from .search import Layer, lightest_chains


def open_ways_back(
    operator: Operator, scarcity: Scarcity, flows: Iterable[tuple[RouteFacts, float]], least: float
) -> None:
    """Adds the lines that would gain more than ``least`` for the wagons of these tonnes."""
    catalogue, place = operator.catalogue, operator.reach.place
    running = [
        catalogue.facts[line] for line in (*operator.scenario.by_id("lines"), *catalogue.lines)
    ]
    own = [facts for facts in running if facts.line.carrier == operator.carrier.id]
    for gauge, trains in _trains_back(operator, flows).items():
        prices = np.full((len(place), len(place)), np.inf)
        np.fill_diagonal(prices, 0.0)
        for start, end, price in _legs(operator, scarcity, (f for f in own if gauge in f.gauges)):
            prices[start, end] = min(prices[start, end], price)
        lightest_chains(prices, len(place))
        dear = [ends for ends, count in trains.items() if count * prices[ends] > least]
        if not dear:
            continue
        chains = Chains(operator, (Layer(gauge, per_train=1.0),), scarcity)
        for start, end in sorted(dear, key=lambda ends: -trains[ends] * prices[ends]):
            saving = least / trains[start, end]
            if prices[start, end] - chains.weights[start][end] > saving:
                lines = chains.between(start, end)[0]
                after = _with_lines(prices, _legs(operator, scarcity, lines))
                if prices[start, end] - after[start, end] > saving:
                    catalogue.add_lines(facts.line.id for facts in lines)
                    prices = after


def _trains_back(
    operator: Operator, flows: Iterable[tuple[RouteFacts, float]]
) -> dict[str, dict[tuple[int, int], float]]:
    """By gauge and pair of stops, the trains a year if every wagon went back where it came from."""
    lines, place = operator.catalogue.facts, operator.reach.place
    tonnes: dict[tuple[tuple[tuple[str, str], ...], str], float] = defaultdict(float)
    for facts, carried in flows:
        tonnes[facts.legs, facts.route.product] += carried
    trains: dict[str, dict[tuple[int, int], float]] = defaultdict(lambda: defaultdict(float))
    for (legs, product), carried in tonnes.items():
        for gauges, run in groupby(legs, lambda leg: lines[leg[0]].gauges):
            section = list(run)
            first, last = lines[section[0][0]], lines[section[-1][0]]
            ends = last.other_end(section[-1][1]), section[0][1]
            train = tariffs_of(operator.scenario).cheapest_train(first, product)
            usable = train and gauges.intersection(train.stock.gauges, operator.network.gauges)
            if train and usable and ends[0] in place and ends[1] in place:
                trains[min(usable)][place[ends[0]], place[ends[1]]] += carried / train.load_t
    return trains


def _legs(
    operator: Operator, scarcity: Scarcity, lines: Iterable[LineFacts]
) -> Iterator[tuple[int, int, float]]:
    place = operator.reach.place
    for facts in lines:
        for start in (facts.line.nodes[0], facts.line.nodes[-1]):
            if (price := scarcity.path(facts, start)) < math.inf:
                yield place[start], place[facts.other_end(start)], price


def _with_lines(prices: Floats, legs: Iterable[tuple[int, int, float]]) -> Floats:
    for start, end, price in legs:
        prices = np.minimum(prices, prices[:, start, None] + price + prices[end])
    return prices
