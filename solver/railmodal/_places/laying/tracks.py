"""From the chosen railways to rows of the nodes and tracks tables."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..._files.gis import FreshIds, Joiner, degrees_of
from ..._polylines import corners
from ..._scenario import (
    FROM_RAILWAYS,
    SOURCE_COLUMN,
    Node,
    Point,
    Scenario,
    Track,
    new_node,
    usual_track_cells,
)
from ..gauges import usual_gauge
from ..gazetteer import Town, load_gazetteer
from .ground import IN_TOWN_M, Ground, Kind

Gauges = tuple[str, ...]

_SAME_JUNCTION_M = 2_000
_SHAPE_TOLERANCE_M = 200
_MOST_SHAPE_POINTS = 1000


@dataclass
class TrackMaker:
    scenario: Scenario
    ground: Ground
    joiner: Joiner
    ids: FreshIds
    gauge: str
    """Blank: that of the existing tracks in each country, or else its usual one."""
    nodes: list[Node] = field(default_factory=list)
    tracks: list[Track] = field(default_factory=list)
    gaps: list[tuple[Town, float]] = field(default_factory=list)
    """Where each is, and its km."""
    patched: set[str] = field(default_factory=set)
    breaks: list[Node] = field(default_factory=list)

    def lay(self, chains: Sequence[list[int]]) -> None:
        self._node_at = {vertex: node for node, vertex in self.ground.vertex_of.items()}
        self._by_country: dict[str, Gauges] = {}
        self._cells = usual_track_cells(self.scenario)
        for end in (end for chain in chains for end in (chain[0], chain[-1])):
            if (track := self.ground.track_at.get(end)) is not None:
                self._by_country.setdefault(
                    self._town(end).country, self.joiner.tracks[track].gauges
                )
                if end not in self._node_at:
                    place = self.ground.places[end]
                    self._node_at[end] = self.joiner.node_at(place, track, _SAME_JUNCTION_M).id
        chains = [chain for chain in chains if not self._absorb(chain)]
        self._joined = {frozenset((t.start, t.end)) for t in self.joiner.finish()[0].tracks}
        for chain in chains:
            self._lay_chain(chain)

    def _absorb(self, chain: list[int]) -> bool:
        """A junction in a new town is that town's terminal."""
        if 1000 * self.ground.km[self.ground.steps_along(chain)].sum() <= IN_TOWN_M:
            for town, junction in ((chain[0], chain[-1]), (chain[-1], chain[0])):
                if town in self.ground.towns and junction not in self._node_at:
                    self._node_at[junction] = self._node_at[town]
                    return True
        return False

    def _lay_chain(self, chain: list[int]) -> None:
        first, last = self._gauges(chain[0]), self._gauges(chain[-1])
        if first == last or len(chain) == 2:
            self._add(chain, first)
            return
        cut = bisect_left(chain, True, 1, len(chain) - 2, key=lambda v: self._gauges(v) != first)
        town, (lon, lat) = self._town(chain[cut]), self._position(chain[cut])
        yard = new_node(
            self.scenario, self.ids.named(town.name), "yard", name=town.name, lon=lon, lat=lat
        )
        self.nodes.append(yard)
        self.breaks.append(yard)
        self._node_at[chain[cut]] = yard.id
        self._add(chain[: cut + 1], first)
        self._add(chain[cut:], last)

    def _add(self, chain: list[int], gauges: Gauges) -> None:
        start, end = self._node(chain[0]), self._node(chain[-1])
        if start == end:
            return
        if frozenset((start, end)) in self._joined:
            if len(chain) > 2:
                self._add(chain[: len(chain) // 2 + 1], gauges)
                self._add(chain[len(chain) // 2 :], gauges)
            return
        self._joined.add(frozenset((start, end)))
        steps = self.ground.steps_along(chain)
        km, kinds = self.ground.km[steps], self.ground.kinds[steps]
        for gap in np.flatnonzero(kinds == Kind.GAP).tolist():
            self.gaps.append((self._town(chain[gap]), float(km[gap])))
        assumed = km[np.isin(kinds, (Kind.GAP, Kind.SPUR))].sum()
        source = f"{FROM_RAILWAYS}, {max(assumed, 1):.0f} km assumed" if assumed else FROM_RAILWAYS
        track_id = self.ids.numbered("T")
        if assumed:
            self.patched.add(track_id)
        self.tracks.append(
            Track(
                id=track_id,
                start=start,
                end=end,
                length_km=max(round(float(km.sum()), 1), 0.1),
                gauges=gauges,
                shape=self._shape(chain),
                extra={SOURCE_COLUMN: source},
                **self._cells,
            )
        )

    def _node(self, vertex: int) -> str:
        if vertex not in self._node_at:
            lon, lat = self._position(vertex)
            self.nodes.append(Node(id=self.ids.numbered("J"), kind="junction", lon=lon, lat=lat))
            self._node_at[vertex] = self.nodes[-1].id
        return self._node_at[vertex]

    def _shape(self, chain: list[int]) -> tuple[str, ...]:
        places = self.ground.places[chain]
        weight = corners(places, np.array([0, len(chain)]), _SHAPE_TOLERANCE_M)[1:-1]
        kept = np.sort(np.argsort(-weight)[: min(np.count_nonzero(weight), _MOST_SHAPE_POINTS)])
        return tuple(f"{lon:.3f} {lat:.3f}" for lon, lat in degrees_of(places[kept + 1]).tolist())

    def _gauges(self, vertex: int) -> Gauges:
        if self.gauge:
            return (self.gauge,)
        town = self._town(vertex)
        return self._by_country.get(town.country) or (usual_gauge(town.country, town.position),)

    def _town(self, vertex: int) -> Town:
        return load_gazetteer().nearest(self._position(vertex))

    def _position(self, vertex: int) -> Point:
        lon, lat = degrees_of(self.ground.places[vertex][None])[0].round(4).tolist()
        return lon, lat
