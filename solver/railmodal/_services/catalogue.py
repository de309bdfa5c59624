"""The lines and routes that were added. An id follows from what it names, in any scenario."""

import zlib
from collections.abc import Container, Iterable
from dataclasses import replace

from .._scenario import Line, LineFacts, Route, Scenario, all_line_facts, line_facts
from .network import Way
from .search import Hop

_Signature = tuple[str, Way, float, str]
"""A line's carrier, its nodes, its layover, and the line whose slots it takes."""


class Catalogue:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._fixed = scenario.settings.slots == "fixed"
        self.facts = dict(all_line_facts(scenario))
        """By id: the listed lines, the added ones, and those that were only considered."""
        self._known = {self._signature(f.line): f for f in reversed(self.facts.values())}
        self._by_hop: dict[tuple[str, Hop], LineFacts] = {}
        self.lines: dict[str, Line] = {}
        self.routes: list[Route] = []
        self._route_ids = set(scenario.by_id("routes"))

    def line_for(self, carrier: str, hop: Hop, layover_h: float) -> LineFacts:
        """``layover_h`` is for a line that the carrier opens."""
        if hop.as_listed:
            return self.facts[hop.listed]
        if (carrier, hop) not in self._by_hop:
            if hop.listed:
                listed = self.facts[hop.listed].line
                nodes = hop.nodes if hop.nodes[0] == listed.nodes[0] else hop.nodes[::-1]
                holder = listed.slots_of or listed.id
                line = replace(listed, nodes=nodes, slots=None, slots_of=holder, source_row=None)
            else:
                nodes = min(hop.nodes, hop.nodes[::-1])
                line = Line(id="", carrier=carrier, nodes=nodes, layover_h=layover_h)
            self._by_hop[carrier, hop] = self._known.get(self._signature(line)) or self._new(line)
        return self._by_hop[carrier, hop]

    def add_lines(self, line_ids: Iterable[str]) -> None:
        listed = self._scenario.by_id("lines")
        for line_id in line_ids:
            if line_id not in listed:
                self.lines.setdefault(line_id, self.facts[line_id].line)

    def route_id(self, trip: tuple[str, str, str], start: str, lines: tuple[str, ...]) -> str:
        return _fresh_id(f"{trip[0]}-{trip[1]}", (trip[2], start, *lines), self._route_ids)

    def add_route(self, route: Route) -> Route:
        """Under another id, if a route that was added meanwhile happens to have the same."""
        if route.id in self._route_ids:
            trip = route.origin, route.destination, route.product
            route = replace(route, id=self.route_id(trip, route.start, route.lines))
        self.add_lines(route.lines)
        self.routes.append(route)
        self._route_ids.add(route.id)
        return route

    def _new(self, line: Line) -> LineFacts:
        stem = line.slots_of or f"{line.nodes[0]}-{line.nodes[-1]}"
        content = line.carrier, repr(float(line.layover_h)), *line.nodes
        line = replace(line, id=_fresh_id(stem, content, self.facts))
        facts = line_facts(self._scenario, line)
        assert facts is not None
        self.facts[line.id] = self._known[self._signature(line)] = facts
        return facts

    def _signature(self, line: Line) -> _Signature:
        nodes = tuple(line.nodes)
        holder = line.slots_of or (line.id if line.id in self._scenario.by_id("lines") else "")
        return line.carrier, min(nodes, nodes[::-1]), line.layover_h, holder if self._fixed else ""


def _fresh_id(stem: str, content: Iterable[str], taken: Container[str]) -> str:
    mark = zlib.crc32("\n".join(content).encode(errors="surrogatepass"))
    while (name := f"{stem}~{mark % 0x10000:04x}") in taken:
        mark += 1
    return name
