"""The prices of the limits, and what they add to a train on a line."""

import math
from collections import defaultdict
from collections.abc import Iterable

from .._result import Limit, LimitPrice
from .._scenario import LineFacts, Scenario, Stock
from .network import is_shut


def both_ways(scenario: Scenario, prices: Iterable[LimitPrice]) -> list[LimitPrice]:
    """With each track's two directions at their mean price."""
    tracks, shared = scenario.by_id("tracks"), []
    means: dict[Limit, float] = defaultdict(float)
    for item in prices:
        if item.limit.kind == "track":
            means[item.limit] += item.price / 2
        else:
            shared.append(item)
    return shared + [
        LimitPrice(limit, side, price)
        for limit, price in means.items()
        for side in (tracks[limit.id].start, tracks[limit.id].end)
    ]


class Scarcity:
    """In units of the objective. With no prices it still knows what is shut."""

    def __init__(self, scenario: Scenario, prices: Iterable[LimitPrice] = ()) -> None:
        self._scenario = scenario
        by_kind: dict[str, dict[tuple[str, str], float]] = defaultdict(dict)
        for item in prices:
            limit = item.limit
            if item.price > 0:
                by_kind[limit.kind][limit.id, limit.carrier or item.side] = item.price
        self.any = bool(by_kind)
        self.tracks, self.slots = by_kind["track"], by_kind["slots"]
        """A train, by id and the node where it enters."""
        self.steps: dict[tuple[str, str], float] = {}
        """The tracks' prices again, by their two nodes in order of travel."""
        for (track_id, start), price in self.tracks.items():
            track = scenario.by_id("tracks")[track_id]
            self.steps[start, track.end if start == track.start else track.start] = price
        self.profit = {carrier: price for (carrier, _), price in by_kind["profit"].items()}
        self._yards, self._throughput = by_kind["yard"], by_kind["throughput"]
        self._wagons, self._locomotives = by_kind["wagons"], by_kind["locomotives"]
        self.at_yards = bool(self._yards)
        fleets = (carrier for _, carrier in (*self._wagons, *self._locomotives))
        self.short_carriers = {*self.profit, *fleets}
        """Of money or of vehicles."""
        self._paths: dict[tuple[str, str], float] = {}

    def formed(self, yard: str) -> float:
        return self._yards.get((yard, "formed"), 0.0)

    def broken_up(self, yard: str) -> float:
        return self._yards.get((yard, "broken_up"), 0.0)

    def handled(self, terminal: str) -> float:
        """A tonne loaded or unloaded."""
        node, limits = self._scenario.by_id("nodes")[terminal], self._scenario.settings.limits
        if is_shut(self._scenario, node.capacity) or (limits and node.throughput_t == 0):
            return math.inf
        return self._throughput.get((terminal, ""), 0.0)

    def vehicles(self, carrier: str, stock: Stock, wagons: int) -> float:
        """An hour of one train."""
        wagon = self._wagons.get((stock.wagon.id, carrier), 0.0)
        locomotive = self._locomotives.get((stock.locomotive.id, carrier), 0.0)
        return (wagons * wagon + locomotive) / self._scenario.settings.effective_hours

    def path(self, facts: LineFacts, start: str) -> float:
        """A train's slot and tracks; infinite where it cannot run."""
        line = facts.line
        if (line.id, start) not in self._paths:
            price = self.slots.get((line.slots_of or line.id, start), 0.0)
            if self.tracks:
                price += sum([self.tracks.get((t.id, at), 0.0) for t, at in facts.steps(start)])
            shut = has_no_slots(self._scenario, facts) or is_closed(self._scenario, facts)
            self._paths[line.id, start] = math.inf if shut else price
        return self._paths[line.id, start]


def has_no_slots(scenario: Scenario, facts: LineFacts) -> bool:
    holder = scenario.by_id("lines").get(facts.line.slots_of, facts.line)
    return scenario.settings.slots == "fixed" and is_shut(scenario, holder.slots)


def is_closed(scenario: Scenario, facts: LineFacts) -> bool:
    limited = [track.capacity for track in facts.tracks if track.capacity is not None]
    return is_shut(scenario, min(limited, default=None))
