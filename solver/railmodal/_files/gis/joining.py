"""Puts nodes into the tracks that a scenario already has."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..._polylines import nearest_on_steps
from ..._scenario import (
    Change,
    Node,
    Renaming,
    ReplaceTable,
    Scenario,
    Split,
    Track,
    coordinates,
    shape_points,
)
from .geometry import degrees_of, places_of, step_lengths
from .layer import Points
from .paths import Contacts, Paths
from .rows import SHAPE_TOLERANCE_M, FreshIds

TERMINAL_REACH_M = 2_000.0
"""How far from a track a terminal that comes from a table may lie."""
_SAME_NODE_M = 50.0
_LONGEST_CHORD_M = 5_000
_NUMBERED = re.compile(r"[JN]\d+")


@dataclass(frozen=True)
class Takeover:
    """Nodes that take the place of bare junctions."""

    nodes: Mapping[str, Node]
    """By the junction's id."""

    def apply(self, scenario: Scenario) -> Scenario:
        there = scenario.by_id("nodes")
        nodes = [node for node in scenario.nodes if node.id not in self.nodes]
        nodes += [node for node in self.nodes.values() if node.id not in there]
        return self._renaming().update_references(scenario.with_rows("nodes", nodes))

    def carry(self, changes: Iterable[Change], variant: Scenario) -> tuple[Change, ...]:
        def seated(change: Change) -> Change:
            if isinstance(change, ReplaceTable) and change.table == "nodes":
                alone = Scenario().with_rows("nodes", change.rows)
                return replace(change, rows=self.apply(alone).nodes)
            return change

        return self._renaming().carry(map(seated, changes))

    def _renaming(self) -> Renaming:
        return Renaming("nodes", {(old,): (node.id,) for old, node in self.nodes.items()})


Step = Split | Takeover
"""An edit of the tracks that variants must follow."""


class Joiner:
    """Collects the edits, so that thousands of them cost one pass over the scenario."""

    def __init__(self, scenario: Scenario, ids: FreshIds) -> None:
        self._scenario, self._ids = scenario, ids
        self._nodes: dict[str, Node] = dict(scenario.by_id("nodes"))
        drawn = [(t, c) for t in scenario.tracks if (c := self._course(t)) is not None]
        self.tracks = [track for track, _ in drawn]
        self.courses = [course for _, course in drawn]
        self._paths = Paths(self.courses) if drawn else None
        self._pieces: dict[int, list[Track]] = {}
        self._splits: list[Split] = []
        self._seated: dict[str, Node] = {}
        self._spurs: list[tuple[Node, Track]] = []

    def near(self, places: Points, reach_m: float) -> Contacts:
        """Every passage of one of ``tracks`` within reach."""
        if self._paths is None or not len(places):
            return Contacts(*np.empty((2, 0), np.intp), *np.empty((2, 0)))
        return self._paths.near(places, np.full(len(places), reach_m))

    def node_at(self, place: Points, track: int, slack_m: float = _SAME_NODE_M) -> Node:
        """On that one of ``tracks``: a node within the slack, or else a new junction."""
        pieces = self._pieces.setdefault(track, [self.tracks[track]])
        (_, along, length, foot), at = min(
            ((self._foot(piece, place), at) for at, piece in enumerate(pieces)),
            key=lambda found: found[0][0],
        )
        piece = pieces[at]
        if min(along, length - along) <= max(slack_m, length / 1000):
            return self._nodes[piece.start if along < length / 2 else piece.end]
        lon, lat = degrees_of(foot[None])[0].round(6).tolist()
        junction = Node(id=self._ids.numbered("J"), kind="junction", lon=lon, lat=lat)
        bends = np.cumsum(step_lengths(places_of(np.array(self._points(piece)))))
        before = int(np.searchsorted(bends[:-1], bends[-1] * along / length))
        split = Split(piece, self._ids.numbered("T"), junction, along / length, before)
        pieces[at : at + 1] = split.apply(Scenario(tracks=(piece,))).tracks
        self._nodes[junction.id] = junction
        self._splits.append(split)
        return junction

    def seat(self, node: Node, track: int, *, move: bool = False) -> None:
        """Makes the node part of that track. With ``move`` it is also drawn on it."""
        place = places_of(np.array([coordinates(node)]))[0]
        found = self.node_at(place, track)
        is_bare = found.kind == "junction" and not found.name and _NUMBERED.fullmatch(found.id)
        if is_bare and found.id not in self._seated:
            self._seated[found.id] = replace(node, lon=found.lon, lat=found.lat) if move else node
            return
        km = max(round(_metres_between(node, found) / 1000, 3), 0.001)
        spur = replace(self.tracks[track], id=self._ids.numbered("T"), source_row=None, shape=())
        spur = replace(spur, start=found.id, end=node.id, length_km=km)
        self._spurs.append((node, replace(spur, capacity=None, fee_per_train=0.0)))

    def finish(
        self, nodes: Iterable[Node] = (), tracks: Iterable[Track] = ()
    ) -> tuple[Scenario, list[Step]]:
        """With these new rows too, which may refer to the nodes that ``node_at`` gave."""
        scenario = self._scenario
        pieces = {id(self.tracks[index]): parts for index, parts in self._pieces.items()}
        laid = [part for track in scenario.tracks for part in pieces.get(id(track), [track])]
        laid += [*tracks, *(spur for _, spur in self._spurs)]
        nodes = [*nodes, *(split.junction for split in self._splits)]
        nodes += [node for node, _ in self._spurs if node.id not in scenario.by_id("nodes")]
        lines = scenario.lines
        for split in self._splits if lines else ():
            lines = split.apply(Scenario(lines=lines)).lines
        scenario = replace(scenario, lines=lines).with_rows("nodes", [*scenario.nodes, *nodes])
        scenario = scenario.with_rows("tracks", map(self._with_old_ends, laid))
        if not self._seated:
            return scenario, [*self._splits]
        takeover = Takeover(self._seated)
        return takeover.apply(scenario), [*self._splits, takeover]

    def _with_old_ends(self, track: Track) -> Track:
        """A track keeps its course where a node beside it takes a junction's place."""

        def bend(end: str) -> tuple[str, ...]:
            old, new = self._nodes.get(end), self._seated.get(end)
            is_aside = old and new and _metres_between(old, new) > SHAPE_TOLERANCE_M
            return (f"{old.lon:.5f} {old.lat:.5f}",) if old and is_aside else ()

        shape = (*bend(track.start), *track.shape, *bend(track.end))
        return track if shape == track.shape else replace(track, shape=shape)

    def _foot(self, track: Track, place: Points) -> tuple[float, float, float, Points]:
        """The distance to the track, the metres along it and in all, and the place there."""
        course = self._course(track)
        assert course is not None
        shares, distances = nearest_on_steps(place[None], course[:-1], course[1:])
        step, lengths = int(distances.argmin()), step_lengths(course)
        along = lengths[:step].sum() + shares[step] * lengths[step]
        foot = course[step] + shares[step] * (course[step + 1] - course[step])
        return float(distances[step]), float(along), float(lengths.sum()), foot

    def _points(self, track: Track) -> list[tuple[float, float]]:
        nodes = (self._nodes.get(end) for end in (track.start, track.end))
        start, end = (coordinates(node) if node else None for node in nodes)
        return [start, *shape_points(track.shape), end] if start and end else []

    def _course(self, track: Track) -> Points | None:
        if not (points := self._points(track)):
            return None
        degrees = np.array(points)
        # A long chord would run deep under the ground.
        chainage = np.append(0, np.cumsum(step_lengths(places_of(degrees))))
        count = math.ceil(chainage[-1] / _LONGEST_CHORD_M) + 1
        marks = np.union1d(chainage, np.linspace(0, chainage[-1], count))
        if len(marks) > len(degrees):
            degrees = np.column_stack([np.interp(marks, chainage, axis) for axis in degrees.T])
        return places_of(degrees)


def nodes_on_no_track(scenario: Scenario) -> list[Node]:
    """The terminals and yards among them that have a position."""
    touched = {end for track in scenario.tracks for end in (track.start, track.end)}
    return [
        node
        for node in scenario.nodes
        if node.kind != "junction" and node.id not in touched and coordinates(node)
    ]


def join_terminals(
    scenario: Scenario,
    node_ids: Collection[str],
    taken: Collection[str] = (),
    reach_m: float = TERMINAL_REACH_M,
) -> tuple[Scenario, list[Step]]:
    """Those of these nodes that are on no track join the nearest, if it is within reach."""
    loose = [node for node in nodes_on_no_track(scenario) if node.id in node_ids]
    if not loose:
        return scenario, []
    joiner = Joiner(scenario, fresh_ids(scenario, taken))
    places = places_of(np.array([coordinates(node) for node in loose]))
    near = joiner.near(places, reach_m).nearest(per_path=False)
    for index, track in zip(near.asked.tolist(), near.path.tolist(), strict=True):
        joiner.seat(loose[index], track)
    return joiner.finish()


def fresh_ids(scenario: Scenario, taken: Collection[str] = ()) -> FreshIds:
    """An old id is never used again, or a variant's change to it would fall on a new row."""
    tables = ("nodes", "zones", "tracks")
    return FreshIds({*taken, *(name for table in tables for name in scenario.by_id(table))})


def _metres_between(one: Node, other: Node) -> float:
    return math.dist(*places_of(np.array([coordinates(one), coordinates(other)])))
