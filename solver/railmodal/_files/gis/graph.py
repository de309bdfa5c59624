"""The network while it is being built."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from .attributes import Traits
from .geometry import step_lengths
from .layer import Points


@dataclass(frozen=True, eq=False)
class Anchor:
    """A place that gets a node if a line passes within reach."""

    place: Points
    reach_m: float
    name: str = ""
    """Of a point in the files."""
    node_id: str = ""
    """Of a node that the scenario already has."""


@dataclass(frozen=True, eq=False)
class Edge:
    start: int
    end: int
    places: Points
    traits: Traits

    @cached_property
    def length_m(self) -> float:
        return float(step_lengths(self.places).sum())

    def other_end(self, node: int) -> int:
        return self.end if node == self.start else self.start


@dataclass(eq=False)
class Graph:
    positions: list[Points]
    """By node. Nodes that no edge touches are of no account."""
    edges: list[Edge] = field(default_factory=list)
    anchors: dict[int, Anchor] = field(default_factory=dict)

    def add_node(self, place: Points) -> int:
        self.positions.append(place)
        return len(self.positions) - 1

    def edges_by_node(self) -> dict[int, list[Edge]]:
        """A loop is listed twice."""
        touching = defaultdict(list)
        for edge in self.edges:
            touching[edge.start].append(edge)
            touching[edge.end].append(edge)
        return dict(touching)
