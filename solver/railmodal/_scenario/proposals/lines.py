"""Lines between the terminals that have demand, with yards at breaks of gauge."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby, pairwise
from typing import Any

import networkx as nx

from ..rows import Line
from ..scenario import Scenario
from .numbering import add_numbered
from .ways import usable_tracks

# The detour that is worth making to avoid a change of gauge, and to avoid a new yard for it.
_GAUGE_CHANGE_KM = 200.0
_NEW_YARD_KM = 50.0

Pair = tuple[str, str]
Nodes = tuple[str, ...]


@dataclass(frozen=True)
class ProposedLine:
    line: Line
    """It has no id yet."""
    tonnes: float
    """The demand, by rail and road, whose shortest way runs over it."""


@dataclass(frozen=True)
class LineProposal:
    lines: tuple[ProposedLine, ...]
    unjoined: tuple[Pair, ...]
    """Terminals with demand between them, but no open tracks."""


def propose_lines(
    scenario: Scenario, carriers: Sequence[str], *, direct: bool = False, layover_h: float = 0.0
) -> LineProposal:
    """For the terminals that a carrier's lines do not join yet.

    Lines end at each terminal on the way, so that flows share them, unless ``direct``.
    """
    flows = _flows(scenario)
    terminals = {end for pair in flows for end in pair}
    ways = _shortest_ways(scenario, flows)
    proposed = []
    for carrier in carriers:
        own = [line.nodes for line in scenario.lines if line.carrier == carrier and line.nodes]
        joined = nx.utils.UnionFind()
        for nodes in own:
            joined.union(nodes[0], nodes[-1])
        tonnes: dict[Nodes, float] = defaultdict(float)
        for (one, other), stretches in ways.items():
            for stretch in stretches if joined[one] != joined[other] else ():
                for nodes in _cut(stretch, () if direct else terminals):
                    tonnes[min(nodes, nodes[::-1])] += flows[one, other]
        proposed += [
            ProposedLine(Line(id="", carrier=carrier, nodes=nodes, layover_h=layover_h), load)
            for nodes, load in sorted(tonnes.items(), key=lambda item: (-item[1], item[0]))
            if nodes not in own and nodes[::-1] not in own
        ]
    return LineProposal(tuple(proposed), tuple(pair for pair in flows if pair not in ways))


def new_kinds(scenario: Scenario, lines: Sequence[Line]) -> dict[str, str]:
    """The nodes that must become a terminal or yard for these lines to end there."""
    nodes = scenario.by_id("nodes")
    terminals = {end for row in scenario.demand for end in (row.origin, row.destination)}
    ends = dict.fromkeys(end for line in lines for end in (line.nodes[0], line.nodes[-1]))
    wanted = {end: "terminal" if end in terminals else "yard" for end in ends}
    return {end: kind for end, kind in wanted.items() if nodes[end].kind not in (kind, "terminal")}


def with_lines(scenario: Scenario, lines: Sequence[Line], taken: Collection[str] = ()) -> Scenario:
    if kinds := new_kinds(scenario, lines):
        nodes = [replace(n, kind=kinds[n.id]) if n.id in kinds else n for n in scenario.nodes]
        scenario = scenario.with_rows("nodes", nodes)
    return add_numbered(scenario, "lines", lines, taken)


def _flows(scenario: Scenario) -> dict[Pair, float]:
    nodes, flows = scenario.by_id("nodes"), defaultdict[Pair, float](float)
    for row in scenario.demand:
        one, other = sorted((row.origin, row.destination))
        if one != other and one in nodes and other in nodes and row.tonnes > 0:
            flows[one, other] += row.tonnes
    return flows


def _shortest_ways(scenario: Scenario, pairs: Collection[Pair]) -> dict[Pair, list[Nodes]]:
    """Each as its stretches of one gauge."""
    graph, gauges = _gauge_layers(scenario)
    ways = {}
    for origin, group in groupby(sorted(pairs), key=lambda pair: pair[0]):
        if not gauges[origin]:
            continue
        km, paths = nx.multi_source_dijkstra(graph, [(origin, gauge) for gauge in gauges[origin]])
        for _, destination in group:
            arrivals = [end for gauge in gauges[destination] if (end := (destination, gauge)) in km]
            if arrivals:
                runs = groupby(paths[min(arrivals, key=km.get)], key=lambda state: state[1])
                stretches = [tuple(node for node, _ in run) for _, run in runs]
                ways[origin, destination] = [nodes for nodes in stretches if len(nodes) > 1]
    return ways


def _gauge_layers(scenario: Scenario) -> tuple[Any, dict[str, list[str]]]:
    """A graph of (node, gauge), and the gauges that meet at each node."""
    graph = nx.Graph()
    for track in usable_tracks(scenario):
        for gauge in track.gauges if track.capacity != 0 else ():
            graph.add_edge((track.start, gauge), (track.end, gauge), weight=track.length_km)
    gauges = defaultdict(list)
    for node, gauge in graph:
        gauges[node].append(gauge)
    for node, meeting in gauges.items():
        junction = scenario.by_id("nodes")[node].kind == "junction"
        for one, other in combinations(meeting, 2):
            weight = _GAUGE_CHANGE_KM + junction * _NEW_YARD_KM
            graph.add_edge((node, one), (node, other), weight=weight)
    return graph, gauges


def _cut(nodes: Nodes, stops: Collection[str]) -> Iterator[Nodes]:
    cuts = [place for place, node in enumerate(nodes[1:-1], 1) if node in stops]
    return (nodes[start : end + 1] for start, end in pairwise([0, *cuts, len(nodes) - 1]))
