"""From the finished graph to rows of the nodes and tracks tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..._polylines import corners
from ..._scenario import Node, Track
from .attributes import MAPPABLE
from .geometry import degrees_of
from .graph import Edge, Graph

SHAPE_TOLERANCE_M = 20.0
_MOST_SHAPE_POINTS = 1000
"""So that a shape fits into a spreadsheet's cell."""


def plain_id(name: str) -> str:
    return " ".join(name.replace(";", ",").split())


class FreshIds:
    def __init__(self, taken: set[str]) -> None:
        self._taken = {name.casefold() for name in taken}
        self._counts: Counter[str] = Counter()

    def numbered(self, stem: str) -> str:
        while True:
            self._counts[stem] += 1
            if self._claim(name := f"{stem}{self._counts[stem]}"):
                return name

    def named(self, name: str) -> str:
        name = plain_id(name)
        return name if self._claim(name) else self.numbered(f"{name} ")

    def _claim(self, name: str) -> bool:
        is_free = name.casefold() not in self._taken
        self._taken.add(name.casefold())
        return is_free


def rows_of(graph: Graph, named_kind: str, ids: FreshIds) -> tuple[list[Node], list[Track]]:
    """Without the nodes that the scenario already has."""
    if not graph.edges:
        return [], []
    nodes, id_of = [], {}
    degrees = degrees_of(np.array(graph.positions)).round(6).tolist()
    for node in graph.edges_by_node():
        anchor, (lon, lat) = graph.anchors.get(node), degrees[node]
        if anchor and anchor.node_id:
            id_of[node] = anchor.node_id
            continue
        name, kind = (anchor.name, named_kind) if anchor and anchor.name else ("", "junction")
        id_of[node] = ids.named(name) if name else ids.numbered("N")
        nodes.append(Node(id=id_of[node], name=name, kind=kind, lon=lon, lat=lat))
    tracks = [
        Track(
            id=ids.numbered("T"),
            start=id_of[edge.start],
            end=id_of[edge.end],
            length_km=max(round(edge.length_m / 1000, 3), 0.001),
            shape=shape,
            **_cells(edge),
        )
        for edge, shape in zip(graph.edges, _shapes(graph.edges), strict=True)
    ]
    return nodes, tracks


def _cells(edge: Edge) -> dict[str, Any]:
    extra = {name: value for name, value in edge.traits if value and name not in MAPPABLE}
    return {"extra": extra, **{name: value for name, value in edge.traits if name in MAPPABLE}}


def _shapes(edges: Sequence[Edge]) -> Iterator[tuple[str, ...]]:
    places = np.concatenate([edge.places for edge in edges])
    bounds = np.cumsum([0, *(len(edge.places) for edge in edges)])
    weight = corners(places, bounds, SHAPE_TOLERANCE_M)
    kept = np.flatnonzero((weight > 0) & np.isfinite(weight))
    texts = [f"{lon:.5f} {lat:.5f}" for lon, lat in degrees_of(places[kept]).tolist()]
    splits = np.searchsorted(kept, bounds).tolist()
    for start, end in pairwise(splits):
        shape = texts[start:end]
        if len(shape) > _MOST_SHAPE_POINTS:
            weightiest = np.argsort(-weight[kept[start:end]])[:_MOST_SHAPE_POINTS]
            shape = [shape[point] for point in sorted(weightiest)]
        yield tuple(shape)
