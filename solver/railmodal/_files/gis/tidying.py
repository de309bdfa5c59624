"""Fewer, longer edges, of which at most one joins two nodes and none is a loop."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..._polylines import nearest_on_steps
from .graph import Edge, Graph
from .layer import Points
from .paths import Paths

_HAIRPIN = math.cos(math.radians(30))
_MOST_ROUNDS = 10
_SAMPLES = 15
_MOST_COMPARED = 4


def merge_plain_stretches(graph: Graph, snap_m: float) -> list[Edge]:
    """Returns the edges that were dropped for running beside an equal one, as double track does."""
    dropped: list[Edge] = []
    _merge_chains(graph)
    for _ in range(_MOST_ROUNDS):
        twins = list(_twins(graph, snap_m))
        if not twins:
            break
        gone = set(twins)
        graph.edges = [edge for edge in graph.edges if edge not in gone]
        dropped += twins
        _merge_chains(graph)
    return dropped


def separate_parallels(graph: Graph, joined: set[frozenset[int]]) -> int:
    """Puts junctions into loops and second edges. ``joined`` has a track already. Counts them."""
    edges: list[Edge] = []
    count, joined = 0, set(joined)
    for edge in sorted(graph.edges, key=lambda edge: edge.length_m):
        ends = frozenset((edge.start, edge.end))
        pieces = 3 if len(ends) == 1 else 2 if ends in joined else 1
        joined.add(ends)
        edges += [edge] if pieces == 1 else _divided(graph, edge, pieces)
        count += pieces - 1
    graph.edges = edges
    return count


def _is_hairpin(node: int, edges: Sequence[Edge]) -> bool:
    """Two lines that leave a node side by side both end there: no train runs through."""
    here = edges[0].places[0 if edges[0].start == node else -1]
    one, other = (edge.places[1 if edge.start == node else -2] - here for edge in edges)
    return bool(one @ other > _HAIRPIN * math.hypot(*one) * math.hypot(*other))


def _merge_chains(graph: Graph) -> None:
    touching = graph.edges_by_node()
    plain = {
        node
        for node, edges in touching.items()
        if len(edges) == 2 and edges[0].traits == edges[1].traits and node not in graph.anchors
        if not _is_hairpin(node, edges)
    }
    merged = []
    walked: set[Edge] = set()
    # Whatever is left once every true node has been tried is a ring.
    for start in (*(node for node in touching if node not in plain), *sorted(plain)):
        for edge in touching[start]:
            first, node, courses = edge, start, [graph.positions[start][None]]
            while edge not in walked:
                walked.add(edge)
                courses.append((edge.places if edge.start == node else edge.places[::-1])[1:])
                node = edge.other_end(node)
                if node in plain:
                    one, other = touching[node]
                    edge = other if edge is one else one
            if len(courses) == 2:
                merged.append(first)
            elif len(courses) > 2:
                merged.append(Edge(start, node, np.concatenate(courses), first.traits))
    graph.edges = merged


def _twins(graph: Graph, snap_m: float) -> Iterator[Edge]:
    alike = defaultdict(list)
    for edge in graph.edges:
        # Two lines that each have a capacity carry more than one of them.
        if dict(edge.traits)["capacity"] is None:
            alike[frozenset((edge.start, edge.end)), edge.traits].append(edge)
    for edges in (edges for edges in alike.values() if len(edges) > 1):
        kept: list[Edge] = []
        for edge in sorted(edges, key=lambda edge: edge.length_m):
            if any(runs_beside(edge.places, k.places, snap_m) for k in kept[-_MOST_COMPARED:]):
                yield edge
            else:
                kept.append(edge)


def runs_beside(path: Points, other: Points, distance_m: float) -> bool:
    """Whether the path stays within the distance of the other, judged at even intervals."""
    along = Paths([path])
    samples = along.at(np.linspace(0, along.chainage[-1], _SAMPLES + 2)[1:-1])
    return all(
        nearest_on_steps(sample[None], other[:-1], other[1:])[1].min() <= distance_m
        for sample in samples
    )


def _divided(graph: Graph, edge: Edge, pieces: int) -> Sequence[Edge]:
    path = Paths([edge.places])
    marks = np.linspace(0, path.chainage[-1], pieces + 1)
    places = path.at(marks)
    nodes = [edge.start, *map(graph.add_node, places[1:-1]), edge.end]
    edges = []
    for piece, (start, end) in enumerate(pairwise(nodes)):
        inside = (marks[piece] < path.chainage) & (path.chainage < marks[piece + 1])
        course = np.vstack([places[piece], edge.places[inside], places[piece + 1]])
        edges.append(Edge(start, end, course, edge.traits))
    return edges
