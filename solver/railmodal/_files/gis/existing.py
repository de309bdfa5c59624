"""How an imported network meets the one that the scenario has."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ..._scenario import Deletion, Line, Node, Scenario, coordinates, plan_deletion
from .attributes import Traits
from .geometry import places_of
from .graph import Anchor, Graph
from .joining import Joiner
from .layer import Points
from .paths import Paths
from .rows import SHAPE_TOLERANCE_M
from .snapping import TOUCHING_M

_SAMPLE_M = 50.0
_MOST_SAMPLES = 1_000_000
_SHORTEST_SHARED_M = 1_000.0
"""A line that is beside a track for less merely crosses it, or branches off."""
_SHORTEST_NEW_M = 200.0


def nodes_in_use(scenario: Scenario) -> list[Node]:
    """The terminals and yards that other tables rely on: they outlive a replaced network."""
    used = {node for line in scenario.lines for node in line.nodes}
    used.update(leg.terminal for leg in scenario.access)
    used.update(cost.yard for cost in scenario.yard_costs)
    for rows in (scenario.demand, scenario.routes):
        used.update(node for row in rows for node in (row.origin, row.destination))
    return [node for node in scenario.nodes if node.id in used and node.kind != "junction"]


def anchors_of(nodes: Iterable[Node], snap_m: float, reach_m: float) -> list[Anchor]:
    return [
        Anchor(
            places_of(np.array([position]))[0],
            snap_m if node.kind == "junction" else max(snap_m, reach_m),
            node_id=node.id,
        )
        for node in nodes
        if (position := coordinates(node))
    ]


@dataclass
class NewStretches:
    courses: list[Points] = field(default_factory=list)
    traits: list[Traits] = field(default_factory=list)
    known_m: list[float] = field(default_factory=list)
    """The lengths of the stretches that were left out."""
    partings: list[Anchor] = field(default_factory=list)
    """Where one of those ends; a line that goes on from there leaves an existing track."""


def new_stretches(
    courses: Sequence[Points], traits: Sequence[Traits], joiner: Joiner, snap_m: float, gauged: bool
) -> NewStretches:
    """Without what follows an existing track; with ``gauged``, one that shares a gauge."""
    if not (courses and joiner.tracks):
        return NewStretches(list(courses), list(traits))
    paths, found = Paths(courses), NewStretches()
    spacing = max(_SAMPLE_M, paths.chainage[-1] / _MOST_SAMPLES)
    spans = zip(paths.chainage[paths.firsts], paths.chainage[paths.lasts], strict=True)
    marks = [np.linspace(start, end, int((end - start) / spacing) + 2) for start, end in spans]
    owner = np.repeat(np.arange(len(marks)), list(map(len, marks)))
    samples = paths.at(np.concatenate(marks))
    near = joiner.near(samples, reach_of_tracks(snap_m))
    fits = np.ones(len(near.asked), bool)
    if gauged:
        pairs, pair = np.unique([owner[near.asked], near.path], axis=1, return_inverse=True)
        gauges = [dict(cells)["gauges"] for cells in traits]
        shared = [set(joiner.tracks[t].gauges) & set(gauges[c]) for c, t in pairs.T.tolist()]
        fits = np.array(list(map(bool, shared)), bool)[pair.ravel()]
    is_beside = np.zeros(len(samples), bool)
    is_beside[near.asked[fits]] = True
    first = 0
    for line, chainage in enumerate(marks):
        span, course = slice(first, first + len(chainage)), courses[line]
        first = span.stop
        along = paths.chainage[paths.firsts[line] : paths.lasts[line] + 1]
        for start, end, is_known in _runs(is_beside[span], chainage):
            ends = samples[span][[start, end]]
            if is_known:
                found.known_m.append(chainage[end] - chainage[start])
                found.partings += [Anchor(place, TOUCHING_M) for place in ends]
            else:
                inside = (chainage[start] + 0.01 < along) & (along < chainage[end] - 0.01)
                found.courses.append(np.vstack([ends[0], course[inside], ends[1]]))
                found.traits.append(traits[line])
    return found


def _runs(is_beside: NDArray[np.bool_], chainage: Points) -> Iterator[tuple[int, int, bool]]:
    """Divides a line at its samples into stretches, and says of each whether it is known."""
    changes = np.flatnonzero(np.diff(is_beside, prepend=False, append=False))
    beside: list[list[int]] = []
    for start, after in changes.reshape(-1, 2).tolist():
        if beside and chainage[start] - chainage[beside[-1][1]] <= _SHORTEST_NEW_M:
            beside[-1][1] = after - 1
        else:
            beside.append([start, after - 1])
    reached, last = 0, len(chainage) - 1
    for start, end in beside:
        if (start, end) == (0, last) or chainage[end] - chainage[start] >= _SHORTEST_SHARED_M:
            if start > reached:
                yield reached, start, False
            yield start, end, True
            reached = end
    if reached < last:
        yield reached, last, False


def reach_of_tracks(snap_m: float) -> float:
    """A track is drawn more simply than the line that it was made from."""
    return snap_m + SHAPE_TOLERANCE_M + 5


def join_where_lines_end(graph: Graph, joiner: Joiner, snap_m: float) -> None:
    """Gives each end of an imported line that lies on an existing track a node of that track."""
    touching, anchors = graph.edges_by_node(), graph.anchors
    ends = [
        node
        for node, edges in touching.items()
        if (not (a.name or a.node_id) if (a := anchors.get(node)) else len(edges) != 2)
    ]
    places = np.array([graph.positions[node] for node in ends]).reshape(-1, 3)
    near = joiner.near(places, reach_of_tracks(snap_m)).nearest(per_path=False)
    holders = {anchor.node_id: node for node, anchor in anchors.items() if anchor.node_id}
    same = {}
    for index, track in zip(near.asked.tolist(), near.path.tolist(), strict=True):
        node_id = joiner.node_at(places[index], track, reach_of_tracks(snap_m)).id
        same[ends[index]] = holder = holders.setdefault(node_id, ends[index])
        anchors[holder] = Anchor(places[index], snap_m, node_id=node_id)
    edges = (
        replace(edge, start=same.get(edge.start, edge.start), end=same.get(edge.end, edge.end))
        for edge in graph.edges
    )
    graph.edges = [e for e in edges if e.start != e.end or e.length_m > _SHORTEST_SHARED_M]


def relay_lines(before: Scenario, after: Scenario) -> tuple[Scenario, Deletion]:
    """Lays each line over the new tracks, by its old yards. One that finds no way is deleted."""
    networks: dict[str, nx.Graph] = {}
    for track in after.tracks if before.lines else ():
        for gauge in track.gauges:
            network = networks.setdefault(gauge, nx.Graph())
            network.add_edge(track.start, track.end, weight=track.length_km)
    ways = [_way(before, line, networks) for line in before.lines]
    lines = [replace(line, nodes=way) for line, way in zip(before.lines, ways, strict=True)]
    lost = [index for index, way in enumerate(ways) if not way]
    deletion = plan_deletion(after.with_rows("lines", lines), {"lines": lost})
    return deletion.result, deletion


def _way(before: Scenario, line: Line, networks: dict[str, nx.Graph]) -> tuple[str, ...]:
    old = before.track_between(*line.nodes[:2]) if len(line.nodes) > 1 else None
    for gauge in sorted(networks, key=lambda gauge: not (old and gauge in old.gauges)):
        network = networks[gauge]
        if line.nodes and line.nodes[0] in network and line.nodes[-1] in network:
            calls = [node for node in line.nodes if node in network]
            for stops in (calls, [calls[0], calls[-1]]):
                if way := _through(network, stops):
                    return way
    return ()


def _through(network: nx.Graph, stops: Sequence[str]) -> tuple[str, ...]:
    """The shortest way by these stops, less any run up a branch and back."""
    way = [stops[0]]
    for one, other in pairwise(stops):
        try:
            leg = nx.bidirectional_dijkstra(network, one, other)[1]
        except nx.NetworkXNoPath:
            return ()
        for node in leg[1:]:
            if way[-2:-1] == [node]:
                way.pop()
            else:
                way.append(node)
    return tuple(way)
