"""The railways around some terminals and the scenario's own tracks, as one graph of short steps."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from ..._files.gis import Joiner, places_of, step_lengths
from ..._scenario import DETOUR, Node, Scenario, coordinates
from ..railways import load_railways

Points = NDArray[np.float64]
Indexes = NDArray[np.intp]

IN_TOWN_M = 5_000
"""A railway this near to a town's centre serves it."""
FARTHEST_M = 50_000
_STEP_M = 2_000
_ALSO_SERVES_M = 3_000
_SAME_LINE_M = 1_500
_MARGIN_DEGREES = 7


class Kind(IntEnum):
    RAILWAY = 0
    GAP = 1
    SPUR = 2
    """From a place to a railway that passes outside it."""
    LINK = 3
    """From a place or an existing track to a railway at it."""
    EXISTING = 4


class Ground:
    def __init__(self, scenario: Scenario, joiner: Joiner, loose: Sequence[Node]) -> None:
        self.places: Points = np.empty((0, 3))
        self.vertex_of: dict[str, int] = {}
        """By node id."""
        self.off_railway_m: dict[str, float] = {}
        """For the loose nodes that neither a railway nor a track serves."""
        self._steps: list[tuple[Indexes, Points, Kind]] = []
        nodes = scenario.by_id("nodes")
        ends = dict.fromkeys(end for track in joiner.tracks for end in (track.start, track.end))
        known = [*loose, *(nodes[end] for end in ends)]
        self._add_railways(np.array([coordinates(node) for node in known]))
        railway_count = len(self.places)
        first = self._add_places(places_of(np.array([coordinates(node) for node in known])))
        self.vertex_of = {node.id: first + index for index, node in enumerate(known)}
        self.towns = range(first, first + len(loose))
        """The vertices of the loose nodes."""
        self.track_at: dict[int, int] = {}
        """For each vertex of the scenario's network, one of the joiner's tracks there."""
        self._add_tracks(joiner)
        self._link(joiner, railway_count, loose)

        pairs = np.sort(np.concatenate([pairs for pairs, _, _ in self._steps]), axis=1)
        km = np.maximum(np.concatenate([km for _, km, _ in self._steps]), 0.001)
        kinds = np.concatenate([np.full(len(km), kind) for _, km, kind in self._steps])
        keys = self._keys_of(pairs)
        order = np.lexsort((km, keys))
        order = order[np.diff(keys[order], prepend=-1) > 0]
        self.ends, self.km, self.kinds = pairs[order], km[order], kinds[order]
        """Of each step, in the order of its ends."""
        self._keys = keys[order]

    def steps_along(self, vertices: Sequence[int]) -> Indexes:
        pairs = np.sort(np.column_stack([vertices[:-1], vertices[1:]]), axis=1)
        return np.searchsorted(self._keys, self._keys_of(pairs))

    def _keys_of(self, pairs: Indexes) -> Indexes:
        return pairs[:, 0].astype(np.int64) * len(self.places) + pairs[:, 1]

    def _add_places(self, places: Points) -> int:
        first, self.places = len(self.places), np.vstack([self.places, places])
        return first

    def _add_railways(self, around: Points) -> None:
        lines = load_railways()
        margin = _MARGIN_DEGREES + 0.3 * np.ptp(around, axis=0).max()
        low, high = around.min(axis=0) - margin, around.max(axis=0) + margin
        inside = ((low < lines.degrees) & (lines.degrees < high)).all(axis=1)
        wanted = np.logical_or.reduceat(inside, lines.bounds[:-1])
        sizes = np.diff(lines.bounds)
        points = lines.degrees[np.repeat(wanted, sizes)]
        if not len(points):
            return
        places, lasts, km = _divided(places_of(points), sizes[wanted], lines.km[wanted])
        firsts = np.append(0, lasts[:-1] + 1)
        tips = np.concatenate([firsts, lasts])
        _, leaders, same = np.unique(places[tips], axis=0, return_index=True, return_inverse=True)
        vertices = np.arange(len(places))
        vertices[tips] = tips[leaders][same.ravel()]
        used, vertices = np.unique(vertices, return_inverse=True)
        self._add_places(places[used])
        starts = np.delete(np.arange(len(places)), lasts)
        pairs = np.column_stack([vertices[starts], vertices[starts + 1]])
        is_gap = np.repeat(lines.is_gap[wanted], lasts - firsts)
        self._steps.append((pairs[~is_gap], km[~is_gap], Kind.RAILWAY))
        self._steps.append((pairs[is_gap], km[is_gap], Kind.GAP))

    def _add_tracks(self, joiner: Joiner) -> None:
        if not joiner.tracks:
            return
        sizes = np.array(list(map(len, joiner.courses)))
        lengths = np.array([track.length_km for track in joiner.tracks], float)
        places, lasts, km = _divided(np.vstack(joiner.courses), sizes, np.nan_to_num(lengths))
        firsts = np.append(0, lasts[:-1] + 1)
        vertices = self._add_places(places) + np.arange(len(places))
        vertices[firsts] = [self.vertex_of[track.start] for track in joiner.tracks]
        vertices[lasts] = [self.vertex_of[track.end] for track in joiner.tracks]
        owners = np.repeat(np.arange(len(lasts)), lasts - firsts + 1)
        self.track_at = dict(zip(vertices.tolist(), owners.tolist(), strict=True))
        starts = np.delete(np.arange(len(places)), lasts)
        pairs = np.column_stack([vertices[starts], vertices[starts + 1]])
        self._steps.append((pairs, km, Kind.EXISTING))

    def _link(self, joiner: Joiner, railway_count: int, loose: Sequence[Node]) -> None:
        railway = KDTree(self.places[:railway_count])
        nodes = set(self.vertex_of.values())
        # A track with no shape is drawn straight, and crosses railways where it does not run.
        drawn = [v for v, t in self.track_at.items() if v in nodes or joiner.tracks[t].shape]
        if drawn and railway_count:
            metres, nearest = railway.query(self.places[drawn])
            near = metres <= np.where(np.isin(drawn, list(nodes)), 2 * IN_TOWN_M, _SAME_LINE_M)
            self._join(np.column_stack([drawn, nearest])[near], Kind.LINK)
        targets = np.array([*range(railway_count), *drawn], np.intp)
        tree = KDTree(self.places[targets])
        for node in loose:
            vertex = self.vertex_of[node.id]
            metres, nearest = tree.query(self.places[vertex])
            if metres <= IN_TOWN_M:
                near = tree.query_ball_point(self.places[vertex], metres + _ALSO_SERVES_M)
                self._join(np.column_stack([[vertex] * len(near), targets[near]]), Kind.LINK)
            else:
                self.off_railway_m[node.id] = metres
                reached = [(vertex, targets[nearest])] if metres <= FARTHEST_M else []
                self._join(np.array(reached, np.intp).reshape(-1, 2), Kind.SPUR)

    def _join(self, pairs: Indexes, kind: Kind) -> None:
        metres = np.linalg.norm(self.places[pairs[:, 0]] - self.places[pairs[:, 1]], axis=1)
        self._steps.append((pairs, DETOUR * metres / 1000, kind))


def _divided(places: Points, sizes: Indexes, km: Points) -> tuple[Points, Indexes, Points]:
    """Lines in short steps: their places, each line's last, and each step's part of its km."""
    lasts = np.cumsum(sizes) - 1
    lengths = np.append(step_lengths(places), 0)
    lengths[lasts] = 0
    counts = np.maximum(np.ceil(lengths / _STEP_M), 1).astype(np.intp)
    scale = km / np.maximum(np.add.reduceat(lengths, lasts - sizes + 1), 1e-9)
    owner, ends = np.repeat(np.arange(len(places)), counts), np.cumsum(counts)
    shares = (np.arange(len(owner)) - (ends - counts)[owner]) / counts[owner]
    onward = np.diff(places, axis=0, append=places[-1:])
    step_km = (lengths * np.repeat(scale, sizes) / counts)[owner]
    new_lasts = ends[lasts] - 1
    return places[owner] + shares[:, None] * onward[owner], new_lasts, np.delete(step_km, new_lasts)
