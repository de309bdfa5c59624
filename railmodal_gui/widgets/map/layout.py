"""Places for nodes that have no coordinates: as far apart on the map as along their tracks."""

import math
from functools import lru_cache
from itertools import combinations
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, dijkstra

from .projection import Points

Place = tuple[float, float] | None
Edge = tuple[int, int, float]

_PIVOTS = 30
_ROUNDS = 60


@lru_cache(maxsize=4)
def lay_out(known: tuple[Place, ...], edges: tuple[Edge, ...]) -> Points:
    """Known places stay. Parts of the network that have none are set out in rows below the rest."""
    places = np.array([place or (np.nan, np.nan) for place in known], float)
    usual = float(np.median([length for *_, length in edges])) if edges else 1.0
    # Very short tracks are drawn longer, or their nodes would hide each other.
    lengths = {(min(a, b), max(a, b)): max(length, usual / 4) for a, b, length in edges if a != b}
    ends = np.array(list(lengths), np.int32).reshape(-1, 2).T
    graph = coo_array((list(lengths.values()), tuple(ends)), shape=(len(known),) * 2).tocsr()
    graph = graph + graph.T
    count, part_of = connected_components(graph, directed=False)
    loose = []
    for part in range(count):
        members = np.flatnonzero(part_of == part)
        fixed = ~np.isnan(places[members, 0])
        if fixed.all():
            continue
        found = _lay_out_part(graph[members][:, members], places[members], fixed)
        if fixed.any():
            places[members] = found
        else:
            loose.append((members, found - found.min(axis=0)))
    _shelve(places, loose, usual)
    return places


def _lay_out_part(graph: Any, places: Points, fixed: Any) -> Points:
    if len(places) == 1:
        return np.zeros((1, 2))
    pivots, distances = _far_apart(graph)
    found = _scaled(distances)
    # A fixed shake parts the nodes that lie alike, such as two branches of the same length.
    found += np.random.default_rng(0).normal(size=found.shape) * graph.data.min() / 10
    if fixed.any():
        found = _pinned(found, places, fixed)
    one, other, wanted = _springs(graph, pivots, distances)
    weight = wanted**-2.0
    total = np.bincount(one, weight, len(found))
    for _ in range(_ROUNDS):  # stress majorisation
        apart = found[one] - found[other]
        target = found[other] + apart * (wanted / np.maximum(np.hypot(*apart.T), 1e-12))[:, None]
        mean = np.column_stack([np.bincount(one, weight * axis, len(found)) for axis in target.T])
        found = np.where(fixed[:, None], found, 0.3 * found + 0.7 * mean / total[:, None])
    return found


def _far_apart(graph: Any) -> tuple[list[int], Points]:
    pivots, rows = [0], [dijkstra(graph, indices=0)]
    while len(pivots) < min(_PIVOTS, graph.shape[0]):
        pivots.append(int(np.min(rows, axis=0).argmax()))
        rows.append(dijkstra(graph, indices=pivots[-1]))
    return pivots, np.array(rows).T


def _scaled(distances: Points) -> Points:
    """Brandes and Pich's pivot scaling, with the long side from left to right."""
    squared = distances**2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    vectors, values, _ = np.linalg.svd(centred, full_matrices=False)
    found = vectors[:, :2] * np.sqrt(values[:2])
    found *= np.where(found[0] > 0, -1, 1)
    sized: Points = found * distances[:, 0].sum() / np.hypot(*(found - found[0]).T).sum()
    return sized


def _pinned(found: Points, places: Points, fixed: Any) -> Points:
    """Turned and bent so that the fixed nodes fall on their places."""
    found = found - found[fixed].mean(axis=0)
    middle = places[fixed].mean(axis=0)
    left, _, right = np.linalg.svd(found[fixed].T @ (places[fixed] - middle))
    found = found @ left @ right + middle
    nearness = (((found[~fixed, None] - found[fixed]) ** 2).sum(axis=2) + 1e-12) ** -2
    found[~fixed] += nearness @ (places - found)[fixed] / nearness.sum(axis=1)[:, None]
    pinned: Points = np.where(fixed[:, None], places, found)
    return pinned


def _springs(graph: Any, pivots: list[int], distances: Points) -> tuple[Any, Any, Points]:
    """Each node keeps its distance from the pivots, its neighbours and their neighbours."""
    springs = []
    for node in range(graph.shape[0]):
        span = slice(graph.indptr[node], graph.indptr[node + 1])
        near = list(zip(graph.indices[span].tolist(), graph.data[span].tolist(), strict=True))
        springs += [(node, other, length) for other, length in near]
        for (one, first), (other, second) in combinations(near[:12], 2):
            springs += [(one, other, first + second), (other, one, first + second)]
    nodes, columns = np.nonzero(distances)
    to_pivots = np.column_stack([nodes, np.array(pivots)[columns], distances[nodes, columns]])
    starts, ends, wanted = np.vstack([springs, to_pivots]).T
    return starts.astype(int), ends.astype(int), wanted


def _shelve(places: Points, loose: list[tuple[Any, Points]], gap: float) -> None:
    placed = places[~np.isnan(places[:, 0])]
    left, top = (placed[:, 0].min(), placed[:, 1].max() + gap) if len(placed) else (0.0, 0.0)
    area = sum(np.prod(found.max(axis=0) + gap) for _, found in loose)
    width = max(math.sqrt(2 * area), np.ptp(placed[:, 0]) if len(placed) else 0)
    x, y, bottom = left, top, top
    for members, found in sorted(loose, key=lambda part: -len(part[0])):
        size = found.max(axis=0) + gap
        if x > left and x + size[0] > left + width:
            x, y = left, bottom
        places[members] = found + np.array([x, y])
        x, bottom = x + size[0], max(bottom, y + size[1])
