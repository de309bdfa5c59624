"""How an imported network meets the one that the scenario has."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np

from ..._scenario import (
    Deletion,
    Line,
    Node,
    Scenario,
    Split,
    Track,
    coordinates,
    plan_deletion,
    plan_split,
    shape_points,
)
from .geometry import degrees_of, nearest_on_steps, places_of, step_lengths
from .graph import Anchor, Edge, Graph
from .layer import Points
from .paths import Paths
from .rows import SHAPE_TOLERANCE_M
from .tidying import runs_beside


def nodes_in_use(scenario: Scenario) -> list[Node]:
    """The terminals and yards that other tables rely on: they outlive a replaced network."""
    used = {node for line in scenario.lines for node in line.nodes}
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


def drop_known_edges(graph: Graph, scenario: Scenario, snap_m: float) -> list[Edge]:
    """Removes and returns the edges that follow a track of the scenario between the same nodes."""

    def is_known(edge: Edge) -> bool:
        one, other = graph.anchors.get(edge.start), graph.anchors.get(edge.end)
        track = scenario.track_between(one.node_id, other.node_id) if one and other else None
        course = _course(scenario, track) if track else None
        return course is not None and runs_beside(edge.places, course, snap_m + SHAPE_TOLERANCE_M)

    known = set(filter(is_known, graph.edges))
    graph.edges = [edge for edge in graph.edges if edge not in known]
    return list(known)


def split_where_lines_end(
    graph: Graph, scenario: Scenario, snap_m: float, taken: set[str]
) -> tuple[Scenario, list[Split]]:
    """Puts a junction into each of the scenario's tracks on which an imported line ends."""
    ends = [
        node
        for node, edges in graph.edges_by_node().items()
        if len(edges) == 1 and node not in graph.anchors
    ]
    courses = {t.id: c for t in scenario.tracks if (c := _course(scenario, t)) is not None}
    if not (ends and courses):
        return scenario, []
    places = np.array([graph.positions[node] for node in ends])
    reach = np.full(len(ends), snap_m + SHAPE_TOLERANCE_M)
    near = Paths(list(courses.values())).near(places, reach).nearest(per_path=False)
    pieces = [[track_id] for track_id in courses]
    splits = []
    for index, path in zip(near.asked.tolist(), near.path.tolist(), strict=True):
        place = places[index]
        track_id = min(pieces[path], key=lambda piece: _distance(scenario, piece, place))
        lon, lat = degrees_of(place[None])[0].round(6).tolist()
        split = plan_split(scenario, track_id, position=(lon, lat), taken=taken)
        split = replace(split, junction=replace(split.junction, lon=lon, lat=lat))
        scenario = split.apply(scenario)
        splits.append(split)
        pieces[path].append(split.second_id)
        graph.anchors[ends[index]] = Anchor(place, snap_m, node_id=split.junction.id)
    return scenario, splits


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


def _course(scenario: Scenario, track: Track) -> Points | None:
    nodes = [scenario.by_id("nodes").get(node_id) for node_id in (track.start, track.end)]
    start, end = (coordinates(node) if node else None for node in nodes)
    if not (start and end):
        return None
    degrees = np.array([start, *shape_points(track.shape), end])
    # A long chord would run deep under the ground.
    chainage = np.append(0, np.cumsum(step_lengths(places_of(degrees))))
    marks = np.union1d(chainage, np.linspace(0, chainage[-1], math.ceil(chainage[-1] / 5000) + 1))
    if len(marks) > len(degrees):
        degrees = np.column_stack([np.interp(marks, chainage, axis) for axis in degrees.T])
    return places_of(degrees)


def _distance(scenario: Scenario, track_id: str, place: Points) -> float:
    course = _course(scenario, scenario.by_id("tracks")[track_id])
    assert course is not None
    return float(nearest_on_steps(place[None], course[:-1], course[1:])[1].min())
