"""A junction taken out from between two tracks. Every line keeps its length, time and fees."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from .changes import Change, Changes, RemoveRow, SetCell, apply_changes
from .deletion import indexes_of, plan_deletion
from .difference import changes_between, split_off_rules
from .edits import tidy
from .places import coordinates
from .rows import Line, Node, Track
from .scenario import Scenario

_TOUCHED = ("nodes", "tracks", "lines")


@dataclass(frozen=True)
class Join:
    scenario: Scenario
    junction: Node
    first: Track
    """The joined track keeps its id."""
    second: Track

    @cached_property
    def result(self) -> Scenario:
        scenario, junction = self.scenario, self.junction
        tracks = [t for t in scenario.tracks if t is not self.second]
        lines = [
            replace(line, nodes=tuple(node for node in line.nodes if node != junction.id))
            if junction.id in line.nodes
            else line
            for line in scenario.lines
        ]
        return (
            scenario.with_rows("nodes", (node for node in scenario.nodes if node is not junction))
            .with_rows("tracks", (self._joined() if t is self.first else t for t in tracks))
            .with_rows("lines", lines)
        )

    def carry(self, changes: Changes, variant: Scenario) -> Changes:
        """A variant's changes, so that it is joined too; if it needs the junction, it keeps it."""
        own = plan_join(variant, self.junction.id)
        wanted = own.result if own else variant
        kept = tuple(self._without_lost_rows(changes))
        if apply_changes(self.result, kept) == wanted:
            return kept
        rules, rows = split_off_rules(kept)
        others = (change for change in rows if getattr(change, "table", "") not in _TOUCHED)
        return (
            *rules,
            *others,
            *changes_between(apply_changes(self.result, rules), wanted, _TOUCHED),
        )

    def _without_lost_rows(self, changes: Changes) -> Iterable[Change]:
        lost = {("nodes", (self.junction.id,)), ("tracks", (self.second.id,))}
        return (
            change
            for change in changes
            if not (isinstance(change, SetCell | RemoveRow) and (change.table, change.key) in lost)
        )

    def _joined(self) -> Track:
        here = self.junction.id
        one = self.first if self.first.end == here else _reversed(self.first)
        other = self.second if self.second.start == here else _reversed(self.second)
        km = one.length_km + other.length_km
        hours = sum(track.length_km / track.speed_kmh for track in (one, other))
        fees = sum(track.length_km * track.fee_per_km for track in (one, other))
        place = coordinates(self.junction)
        return replace(
            one,
            end=other.end,
            length_km=tidy(km),
            speed_kmh=tidy(km / hours),
            gauges=tuple(gauge for gauge in one.gauges if gauge in other.gauges),
            capacity=_tighter(one.capacity, other.capacity),
            max_train_length_m=min(one.max_train_length_m, other.max_train_length_m),
            max_train_weight_t=_tighter(one.max_train_weight_t, other.max_train_weight_t),
            fee_per_km=tidy(fees / km),
            fee_per_train=tidy(one.fee_per_train + other.fee_per_train),
            shape=(*one.shape, *([f"{place[0]} {place[1]}"] if place else []), *other.shape),
            extra={**other.extra, **one.extra},
        )


def plan_join(scenario: Scenario, node_id: str) -> Join | None:
    """None unless trains merely pass this junction, from one track to one other."""
    node = scenario.by_id("nodes").get(node_id)
    tracks = [track for track in scenario.tracks if node_id in (track.start, track.end)]
    if node is None or node.kind != "junction" or len(tracks) != 2:
        return None
    first, second = tracks
    ends = list({first.start, first.end, second.start, second.end} - {node_id})
    if (
        len(ends) != 2
        or scenario.track_between(*ends)
        or set(first.gauges).isdisjoint(second.gauges)
        or not all(track.length_km > 0 and track.speed_kmh > 0 for track in tracks)
        or any(_ends_or_turns_at(line, node_id) for line in scenario.lines)
        or any(node_id in carrier.terminals for carrier in scenario.carriers)
    ):
        return None
    losses = plan_deletion(scenario, indexes_of(scenario, [("nodes", (node_id,))])).removed
    return Join(scenario, node, first, second) if losses.keys() <= {*_TOUCHED, "routes"} else None


def _ends_or_turns_at(line: Line, node_id: str) -> bool:
    nodes = line.nodes
    return node_id in nodes and any(
        place in (0, len(nodes) - 1) or nodes[place - 1] == nodes[place + 1]
        for place, node in enumerate(nodes)
        if node == node_id
    )


def _reversed(track: Track) -> Track:
    return replace(track, start=track.end, end=track.start, shape=track.shape[::-1])


def _tighter(one: float | None, other: float | None) -> float | None:
    return min((limit for limit in (one, other) if limit is not None), default=None)
