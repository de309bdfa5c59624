"""From loose lines to a graph: ends become nodes, and a line is split where another ends on it."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from networkx.utils import UnionFind
from numpy.typing import NDArray

from .attributes import Traits
from .graph import Anchor, Edge, Graph
from .layer import Indexes, Points
from .paths import Contacts, Paths

TOUCHING_M = 0.5
"""An end this near to a line lies on it, whatever the snapping distance."""
_SAME_M = 0.01
_ONWARD = math.cos(math.radians(120))

Link = tuple[int, int, Traits]
"""Two nodes that are to be joined: a line's end, and the nearest place on another line."""


def snap(
    lines: Sequence[Points], traits: Sequence[Traits], anchors: Sequence[Anchor], snap_m: float
) -> Graph:
    """Lines that merely cross stay apart, as at a bridge."""
    paths = Paths(lines)
    tips = np.column_stack([paths.firsts, paths.lasts]).ravel()
    first_tip, node_of_tip = _distinct(paths.places[tips])
    end_nodes = node_of_tip.reshape(-1, 2)
    positions = paths.places[tips[first_tip]]
    reach = np.where(_runs_through(paths, node_of_tip), TOUCHING_M, snap_m)
    meetings = _meetings(paths, end_nodes, positions, reach)
    stops = _stops(paths, anchors)

    graph = Graph(list(positions))
    cut_nodes = _cut(graph, paths, traits, end_nodes, meetings, stops)
    links = [
        (node, cut, traits[first_tip[node] // 2])
        for node, cut in zip(meetings.asked.tolist(), cut_nodes, strict=False)
    ]
    for index, cut in zip(stops.asked, cut_nodes[len(links) :], strict=True):
        graph.anchors.setdefault(cut, anchors[index])
    _contract(graph, links, snap_m)
    return graph


def _distinct(places: Points) -> tuple[Indexes, Indexes]:
    """Where each distinct place first stands, and each place's number among the distinct."""
    cells = np.round(places / _SAME_M).astype(np.int64)
    order = np.lexsort(cells.T)
    is_first = np.append(True, np.diff(cells[order], axis=0).any(axis=1))
    numbers = np.empty(len(places), dtype=np.intp)
    numbers[order] = np.cumsum(is_first) - 1
    return order[is_first], numbers


def divided_at_forks(lines: Sequence[Points]) -> tuple[list[Points], list[int]]:
    """Cuts lines where they share a position and part ways. Also returns each piece's line."""
    paths = Paths(lines)
    firsts, vertex = _distinct(paths.places)
    count = len(firsts)
    steps = np.delete(np.column_stack([vertex[:-1], vertex[1:]]), paths.lasts[:-1], axis=0)
    low, high = np.divmod(np.unique(steps.min(axis=1) * count + steps.max(axis=1)), count)
    directions = np.bincount(np.append(low[low != high], high[low != high]), minlength=count)
    is_start = directions[vertex] > 2
    is_end = is_start.copy()
    is_start[paths.firsts], is_start[paths.lasts] = True, False
    is_end[paths.firsts], is_end[paths.lasts] = False, True
    starts, ends = np.flatnonzero(is_start), np.flatnonzero(is_end)
    pieces = [paths.places[start : end + 1] for start, end in zip(starts, ends, strict=True)]
    return pieces, np.searchsorted(paths.lasts, starts).tolist()


def _runs_through(paths: Paths, node_of_tip: Indexes) -> NDArray[np.bool_]:
    """Where one line carries on from another. Maps break lines so at bridges: that is no gap."""
    places, firsts, lasts = paths.places, paths.firsts, paths.lasts
    headings = np.stack([places[firsts + 1] - places[firsts], places[lasts - 1] - places[lasts]], 1)
    order = np.argsort(node_of_tip)
    nodes, headings = node_of_tip[order], headings.reshape(-1, 3)[order]
    headings /= np.maximum(np.linalg.norm(headings, axis=1, keepdims=True), 1e-12)
    through = np.zeros(nodes[-1] + 1, dtype=bool)
    for apart in range(1, 8):
        opposed = np.einsum("ij,ij->i", headings[apart:], headings[:-apart]) < _ONWARD
        through[nodes[apart:][opposed & (nodes[apart:] == nodes[:-apart])]] = True
    return through


def _meetings(paths: Paths, end_nodes: Indexes, positions: Points, reach: Points) -> Contacts:
    """A line meets its own end only if it has been away, as in a turning loop."""
    near = paths.near(positions, reach)
    is_own_end = np.zeros(len(near.asked), dtype=bool)
    for side, tips in enumerate((paths.firsts, paths.lasts)):
        along = np.abs(near.chainage - paths.chainage[tips[near.path]])
        is_own_end |= (end_nodes[near.path, side] == near.asked) & (along <= 3 * reach[near.asked])
    return near.only(np.flatnonzero(~is_own_end)).nearest(per_path=True)


def _stops(paths: Paths, anchors: Sequence[Anchor]) -> Contacts:
    """In order of their claim to a place: the scenario's nodes first, and then the nearest."""
    places = np.array([anchor.place for anchor in anchors]).reshape(-1, 3)
    near = paths.near(places, np.array([anchor.reach_m for anchor in anchors]))
    nearest = near.nearest(per_path=False)
    is_new = np.array([not anchors[index].node_id for index in nearest.asked])
    return nearest.only(np.lexsort((nearest.distance, is_new)))


def _cut(
    graph: Graph, paths: Paths, traits: Sequence[Traits], end_nodes: Indexes, *cuts: Contacts
) -> list[int]:
    """Adds the lines as edges, divided at the cuts. Returns each cut's node."""
    chainage = np.concatenate([contacts.chainage for contacts in cuts])
    on_path = np.concatenate([contacts.path for contacts in cuts]).tolist()
    places, after = paths.at(chainage), np.searchsorted(paths.chainage, chainage, side="right")
    by_path = defaultdict(list)
    for cut in np.argsort(chainage).tolist():
        by_path[on_path[cut]].append(cut)
    nodes = [0] * len(chainage)

    def add_edge(start: int, between: slice, end: int, path: int) -> None:
        course = np.vstack([graph.positions[start], paths.places[between], graph.positions[end]])
        graph.edges.append(Edge(start, end, course, traits[path]))

    for path, (node, end) in enumerate(end_nodes.tolist()):
        first, last = paths.firsts[path], paths.lasts[path]
        reached, following = paths.chainage[first], first + 1
        for cut in by_path.get(path, ()):
            if paths.chainage[last] - chainage[cut] <= _SAME_M:
                nodes[cut] = end
                continue
            if chainage[cut] - reached > _SAME_M:
                start, node = node, graph.add_node(places[cut])
                add_edge(start, slice(following, after[cut]), node, path)
                reached, following = chainage[cut], after[cut]
            nodes[cut] = node
        add_edge(node, slice(following, last), end, path)
    return nodes


def _contract(graph: Graph, links: Sequence[Link], snap_m: float) -> None:
    """Joined nodes within the snapping distance become one; a link that is left becomes an edge."""
    short = [(edge.start, edge.end) for edge in graph.edges if edge.length_m <= snap_m]
    leader = _leaders(graph, [*short, *(link[:2] for link in links)], snap_m)
    edges = []
    joined = UnionFind()
    for edge in graph.edges:
        start, end = leader.get(edge.start, edge.start), leader.get(edge.end, edge.end)
        if start == end and edge.length_m <= 3 * snap_m:
            continue
        if edge.length_m <= 3 * snap_m:
            joined.union(start, end)
        if (start, end) != (edge.start, edge.end):
            places = np.vstack([graph.positions[start], edge.places[1:-1], graph.positions[end]])
            edge = replace(edge, start=start, end=end, places=places)
        edges.append(edge)
    for one, other, traits in links:
        start, end = leader[one], leader[other]
        if joined[start] != joined[end]:
            joined.union(start, end)
            places = np.vstack([graph.positions[start], graph.positions[end]])
            edges.append(Edge(start, end, places, traits))
    graph.edges = edges


def _leaders(graph: Graph, pairs: Sequence[tuple[int, int]], snap_m: float) -> dict[int, int]:
    """No node moves further than the snapping distance, so a run of short lines cannot collapse."""
    neighbours = defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    degree = Counter(node for edge in graph.edges for node in (edge.start, edge.end))
    leader = {node: node for node in graph.anchors}
    for node in sorted(neighbours, key=lambda n: (n not in graph.anchors, -degree[n], n)):
        if leader.setdefault(node, node) != node:
            continue
        reached = [node]
        for member in reached:
            for other in neighbours[member]:
                if other in leader:
                    continue
                if math.dist(graph.positions[node], graph.positions[other]) <= snap_m:
                    leader[other] = node
                    reached.append(other)
    return leader
