"""What one carrier can offer: the lines that it can work with a product, and chains of them."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

import networkx as nx

from ..lines import LineFacts
from ..scenario import Scenario

Chain = tuple[str, ...]
"""Ids of lines, in order of travel."""

# Of two chains that take as long, shippers prefer the one with fewer lines.
_HOURS_PER_LINE = 1.0
_SLOWEST_ALTERNATIVE = 1.3


class LineGraph:
    """Yards joined by lines. Each line is a node too, since several may join the same yards."""

    def __init__(self, lines: Iterable[LineFacts]) -> None:
        self._graph: Any = nx.Graph()
        for facts in lines:
            for end in (facts.line.nodes[0], facts.line.nodes[-1]):
                half = (facts.hours + _HOURS_PER_LINE) / 2
                self._graph.add_edge(end, (facts.line.id,), weight=half)
        self._found: dict[tuple[str, str, int], list[Chain]] = {}

    def serves(self, yard: str) -> bool:
        return yard in self._graph

    def chains(self, origin: str, destination: str, most: int) -> list[Chain]:
        """The quickest first, and none much slower than that."""
        if origin > destination:
            return [chain[::-1] for chain in self.chains(destination, origin, most)]
        if origin == destination or not (self.serves(origin) and self.serves(destination)):
            return []
        if (origin, destination, most) not in self._found:
            self._found[origin, destination, most] = self._search(origin, destination, most)
        return self._found[origin, destination, most]

    def _search(self, origin: str, destination: str, most: int) -> list[Chain]:
        search = nx.shortest_simple_paths(self._graph, origin, destination, "weight")
        chains, longest = [], math.inf
        with suppress(nx.NetworkXNoPath):
            for path in islice(search, most):
                if (hours := nx.path_weight(self._graph, path, "weight")) > longest:
                    break
                longest = min(longest, _SLOWEST_ALTERNATIVE * hours)
                chains.append(tuple(line_id for (line_id,) in path[1::2]))
        return chains


class Service:
    def __init__(self, scenario: Scenario, carrier: str, lines: Mapping[str, LineFacts]) -> None:
        self.carrier = carrier
        self.lines = {
            line_id: facts
            for line_id, facts in lines.items()
            if facts.line.carrier == carrier
            and facts.gauges
            and 0 < facts.hours < math.inf
            and all(node in scenario.by_id("nodes") for node in facts.line.nodes)
        }
        self.all_lines = LineGraph(self.lines.values())
        self._scenario = scenario
        self._owned = {
            entry.vehicle
            for entry in scenario.fleet
            if entry.carrier == carrier and (entry.available != 0 or not scenario.settings.limits)
        }
        self._by_product: dict[str, LineGraph] = {}
        self._by_lines: dict[Chain, LineGraph] = {}

    def lines_for(self, product: str) -> LineGraph:
        if product not in self._by_product:
            usable = tuple(name for name in self.lines if not self.obstacle(name, product))
            if usable not in self._by_lines:
                self._by_lines[usable] = LineGraph(self.lines[name] for name in usable)
            self._by_product[product] = self._by_lines[usable]
        return self._by_product[product]

    def obstacle(self, line_id: str, product: str) -> str:
        """Why the product cannot travel on this line and what to do, or nothing if it can."""
        scenario, facts = self._scenario, self.lines[line_id]
        carrier = scenario.display_name("carriers", self.carrier)
        gauge = " or ".join(sorted(facts.gauges))
        able = {load.wagon for load in scenario.loads if load.product == product} & self._owned
        if not any(facts.fits(row) for row in scenario.locomotives if row.id in self._owned):
            return (
                f"{carrier} has no locomotive of {gauge} gauge for line {line_id}. "
                "Add one to its fleet."
            )
        if not any(facts.fits(wagon) for wagon in scenario.wagons if wagon.id in able):
            return (
                f"{carrier} has no wagon of {gauge} gauge for "
                f"{scenario.display_name('products', product)} on line {line_id}. "
                "Add one to its fleet, with its load."
            )
        if not scenario.settings.limits:
            return ""
        if closed := next((track for track in facts.tracks if track.capacity == 0), None):
            return f"Line {line_id} runs over track {closed.id}, which is closed. Draw a way round."
        if facts.line.slots == 0 and scenario.settings.slots == "fixed":
            return f"Line {line_id} of {carrier} has no slots. Give it some."
        return ""
