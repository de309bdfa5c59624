"""The shortest way of one gauge through given nodes. networkx is slow to import, so it waits."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from .rows import Track
from .scenario import Scenario

# A closed track counts this many times its length, so it is taken only for want of another.
_CLOSED_FACTOR = 1e6


def usable_tracks(scenario: Scenario) -> list[Track]:
    """A draft may hold tracks that lead nowhere, repeat another or have no length yet."""
    nodes = scenario.by_id("nodes")
    return [
        track
        for track in scenario.tracks
        if track.start in nodes
        and track.end in nodes
        and track.start != track.end
        and track.length_km > 0
        and track.speed_kmh > 0
        and scenario.track_between(track.start, track.end) is track
    ]


class WayFinder:
    def __init__(self, scenario: Scenario) -> None:
        import networkx as nx

        self._graphs: dict[str, Any] = defaultdict(nx.Graph)
        for track in usable_tracks(scenario):
            weight = track.length_km * (_CLOSED_FACTOR if track.capacity == 0 else 1)
            for gauge in track.gauges:
                self._graphs[gauge].add_edge(track.start, track.end, weight=weight)

    def through(self, stops: Sequence[str]) -> tuple[str, ...] | None:
        """Every node on the way, or None if no one gauge joins the stops."""
        import networkx as nx

        ways = [
            (nx.path_weight(graph, way, "weight"), way)
            for graph in self._graphs.values()
            if all(stop in graph for stop in stops) and (way := _through(graph, stops))
        ]
        return tuple(min(ways)[1]) if ways else None

    def joined(self, one: str, other: str) -> bool:
        """By tracks of any gauges."""
        import networkx as nx

        graph = nx.compose_all([nx.Graph(), *self._graphs.values()])
        return one in graph and other in graph and bool(nx.has_path(graph, one, other))


def _through(graph: Any, stops: Sequence[str]) -> list[str]:
    import networkx as nx

    way = list(stops[:1])
    for start, end in pairwise(stops):
        # A train turns back over its own way only where it must, as from the end of a branch.
        ahead = nx.restricted_view(graph, set(way) - {start, end}, [])
        leg = _shortest(ahead, start, end) or _shortest(graph, start, end)
        if not leg:
            return []
        way += leg[1:]
    return way


def _shortest(graph: Any, start: str, end: str) -> list[str]:
    import networkx as nx

    try:
        return list(nx.bidirectional_dijkstra(graph, start, end)[1])
    except nx.NetworkXNoPath:
        return []
