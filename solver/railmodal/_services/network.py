"""The open tracks as a graph for shortest ways. Plain junctions between two tracks are left out."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from .._scenario import Memo, Scenario, Track

Floats = NDArray[np.float64]
Indexes = NDArray[np.int32]
Way = tuple[str, ...]
"""Every node passed, in order of travel."""


def is_shut(scenario: Scenario, capacity: float | None) -> bool:
    """Whether a limit on trains or vehicles allows not even one."""
    return scenario.settings.limits and capacity is not None and capacity < 1 - 1e-9


class Network:
    """Its arrays have an item for each arc: a run of tracks in one direction."""

    def __init__(self, yards: Sequence[str], tracks: Sequence[Track]) -> None:
        joined: dict[str, dict[str, Track]] = defaultdict(dict)
        for track in tracks:
            joined[track.start][track.end] = joined[track.end][track.start] = track
        self.breaks = [
            node
            for node, around in joined.items()
            if len({frozenset(track.gauges) for track in around.values()}) > 1
        ]
        """Where a gauge ends and other tracks go on."""
        forks = [node for node, around in joined.items() if len(around) != 2]
        kept = dict.fromkeys([*yards, *self.breaks, *forks])
        # Two arcs between the same nodes could not be told apart in a tree of predecessors.
        twins = defaultdict(list)
        for way in _runs(joined, kept):
            if way[0] < way[-1]:
                twins[way[0], way[-1]].append(way)
        for ways in twins.values():
            kept.update(dict.fromkeys(way[1] for way in sorted(ways, key=len)[1:]))
        self.index = {node: place for place, node in enumerate(kept)}
        runs = [way for way in _runs(joined, kept) if way[0] != way[-1]]
        arcs = [[joined[one][other] for one, other in pairwise(way)] for way in runs]

        self.km = np.array([sum(t.length_km for t in arc) for arc in arcs])
        self.hours = np.array([sum(t.length_km / t.speed_kmh for t in arc) for arc in arcs])
        self.fees = np.array(
            [sum(t.fee_per_km * t.length_km + t.fee_per_train for t in arc) for arc in arcs]
        )
        self.length_m = np.array([min(t.max_train_length_m for t in arc) for arc in arcs])
        self.weight_t = np.array([min(map(_weight_limit, arc)) for arc in arcs])
        self.train_limits = sorted({(t.max_train_length_m, _weight_limit(t)) for t in tracks})
        self.gauges = {
            gauge: np.array([gauge in arc[0].gauges for arc in arcs], dtype=bool)
            for gauge in sorted({gauge for track in tracks for gauge in track.gauges})
        }
        self._arc_of = {
            (track.id, entered_at): place
            for place, (way, arc) in enumerate(zip(runs, arcs, strict=True))
            for track, entered_at in zip(arc, way, strict=False)
        }
        ends = [(self.index[way[0]], self.index[way[-1]]) for way in runs]
        self._runs = dict(zip(ends, zip(runs, self.km.tolist(), strict=True), strict=True))
        self._heads = np.array([head for _, head in ends], dtype=np.int32)
        tails = [tail for tail, _ in ends]
        self._first_arcs = np.searchsorted(tails, np.arange(len(kept) + 1)).astype(np.int32)

    def by_arc(self, by_track: Mapping[tuple[str, str], float]) -> Floats:
        """Adds up figures that are given by track and the node where it is entered."""
        sums = np.zeros(len(self.km))
        for step, figure in by_track.items():
            if (arc := self._arc_of.get(step)) is not None:
                sums[arc] += figure
        return sums

    def lightest_ways(self, weights: Floats, stops: Sequence[int]) -> tuple[Floats, Indexes]:
        """The weight from each stop to each node, and each stop's tree of predecessors."""
        size = len(self.index)
        graph = csr_array((weights, self._heads, self._first_arcs), shape=(size, size))
        total, trees = dijkstra(graph, indices=stops, return_predecessors=True)
        return total, trees

    def arcs_from(self, node: str, gauge: str) -> Iterator[tuple[int, Way, float]]:
        """Each with its head, its nodes and its km."""
        tail = self.index[node]
        for arc in range(self._first_arcs[tail], self._first_arcs[tail + 1]):
            if self.gauges[gauge][arc]:
                head = int(self._heads[arc])
                yield head, *self._runs[tail, head]

    def way(self, tree: Indexes, start: int, end: int) -> tuple[Way, float]:
        """With its km."""
        runs = []
        while end != start:
            before = int(tree[end])
            runs.append(self._runs[before, end])
            end = before
        nodes = [runs[-1][0][0]]
        for run, _ in reversed(runs):
            nodes += run[1:]
        return tuple(nodes), sum(km for _, km in runs)


_LARGE_FROM_TRACKS = 300
_SMALL, _LARGE = Memo[Network](64), Memo[Network]()


def network_of(scenario: Scenario) -> Network:
    """One for all scenarios whose tracks differ only in capacities above 0."""
    yards = tuple([node.id for node in scenario.nodes if node.kind != "junction"])
    tracks = [track for track in scenario.tracks if not is_shut(scenario, track.capacity)]
    layout = tuple(
        [
            (
                *(t.id, t.start, t.end, t.length_km, t.speed_kmh, tuple(t.gauges)),
                *(t.max_train_length_m, t.max_train_weight_t, t.fee_per_km, t.fee_per_train),
            )
            for t in tracks
        ]
    )
    networks = _SMALL if len(tracks) < _LARGE_FROM_TRACKS else _LARGE
    return networks.get((), (yards, layout), lambda: Network(yards, tracks))


def _runs(joined: Mapping[str, Mapping[str, Track]], kept: Mapping[str, None]) -> Iterator[Way]:
    """From each kept node in turn, along each of its tracks, to the next kept node."""
    for start in kept:
        for first in joined.get(start, ()):
            way = [start, first]
            while way[-1] not in kept:
                way.append(next(node for node in joined[way[-1]] if node != way[-2]))
            yield tuple(way)


def _weight_limit(track: Track) -> float:
    return track.max_train_weight_t or math.inf
