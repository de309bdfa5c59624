"""What the prices of the limits add to a tonne of one product on a carrier's routes."""

import math
from itertools import pairwise
from typing import NamedTuple

from .._scenario import RouteFacts, tariffs_of
from .operator import Operator
from .scarcity import Scarcity


class Burden(NamedTuple):
    least: float
    most: float
    """If its trains cannot run through the yards where it changes line."""
    of_trains: float
    """The part that its wagons would bear empty too."""


class Burdens:
    def __init__(self, operator: Operator, product: str, scarcity: Scarcity) -> None:
        self._operator, self._product, self._scarcity = operator, product, scarcity
        self._profit = scarcity.profit.get(operator.carrier.id, 0.0)
        self._markup = 1 + operator.scenario.settings.cost_markup
        self._on_lines: dict[tuple[str, str], tuple[float, float]] = {}
        self._known: dict[tuple[tuple[str, str], ...], Burden] = {}

    def of(self, facts: RouteFacts) -> Burden:
        """Infinite for a route that can carry nothing."""
        if (burden := self._known.get(facts.legs)) is None:
            burden = self._known[facts.legs] = self._of_legs(facts)
        if not self._profit:
            return burden
        earned = self._profit * facts.price
        return Burden(burden.least - earned, burden.most - earned, burden.of_trains)

    def _of_legs(self, facts: RouteFacts) -> Burden:
        scarcity, lines = self._scarcity, self._operator.catalogue.facts
        parts = [self._on_lines.get(leg) or self._on_line(*leg) for leg in facts.legs]
        least = sum([burden for burden, _ in parts])
        handled = scarcity.handled(facts.start) + scarcity.handled(facts.end)
        if self._profit:
            used = [lines[line_id] for line_id, _ in facts.legs]
            cost = tariffs_of(self._operator.scenario).cost_per_t(
                used, self._product, facts.start, facts.end
            )
            least += self._profit * self._markup * cost
        if not scarcity.at_yards:
            return Burden(least + handled, least + handled, least)
        least += scarcity.formed(facts.start) / parts[0][1]
        least += scarcity.broken_up(facts.end) / parts[-1][1]
        perhaps = 0.0
        for place, ((before, _), (after, yard)) in enumerate(pairwise(facts.legs)):
            change = scarcity.broken_up(yard) / parts[place][1]
            change += scarcity.formed(yard) / parts[place + 1][1]
            if change and lines[before].gauges.isdisjoint(lines[after].gauges):
                least += change
            else:
                perhaps += change
        return Burden(least + handled, least + handled + perhaps, least)

    def _on_line(self, line_id: str, start: str) -> tuple[float, float]:
        """The least burden on a tonne, and the load of the train that has it."""
        operator, scarcity = self._operator, self._scarcity
        facts, carrier = operator.catalogue.facts[line_id], operator.carrier.id
        path, found = scarcity.path(facts, start), (math.inf, 1.0)
        for train in operator.trains(facts, self._product):
            price = path + facts.hours * scarcity.vehicles(carrier, train.stock, train.wagons)
            found = min(found, (price / train.load_t, train.load_t))
        self._on_lines[line_id, start] = found
        return found
