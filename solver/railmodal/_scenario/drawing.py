"""The edits that are made on the map."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import median_low
from typing import Any

from .defaults import default_cells
from .lorries import LorryLeg, lorry_km, lorry_legs, terminals_on_tracks
from .places import DETOUR, SKETCH_COLUMNS, Point
from .rows import STANDARD_GAUGE, Access, Node, Record, Track
from .scenario import Scenario

_SHORTEST_KM = 0.1
_YARD_COLUMNS = ("capacity", "formation_cost", "breakup_cost")
_KIND_COLUMNS = {
    "yard": _YARD_COLUMNS,
    "terminal": (*_YARD_COLUMNS, "handling_per_t", "handling_h", "throughput_t"),
}
_TRACK_COLUMNS = ("speed_kmh", "capacity", "max_train_length_m", "max_train_weight_t", "fee_per_km")


def with_coordinates(scenario: Scenario, places: Mapping[str, Point]) -> Scenario:
    """Of nodes and zones. Tracks and listed lorry legs keep their lengths."""

    def moved(place: Any) -> Any:
        lon, lat = places[place.id]
        return replace(place, lon=round(lon, 5), lat=round(lat, 5))

    return _with_moved(scenario, places, moved)


def with_sketch_places(scenario: Scenario, places: Mapping[str, Point]) -> Scenario:
    def moved(place: Any) -> Any:
        cells = zip(SKETCH_COLUMNS, places[place.id], strict=True)
        return replace(place, extra={**place.extra, **{name: f"{km:.2f}" for name, km in cells}})

    return _with_moved(scenario, places, moved)


def proposed_length_km(straight: float) -> float:
    return rounded_km(DETOUR * straight)


def rounded_km(km: float) -> float:
    return max(round(km, 0 if km >= 10 else 1), _SHORTEST_KM)


def new_node(scenario: Scenario, node_id: str, kind: str, **cells: Any) -> Node:
    return Node(id=node_id, kind=kind, **{**usual_node_cells(scenario, kind), **cells})


def usual_node_cells(scenario: Scenario, kind: str) -> dict[str, Any]:
    """The costs and limits of the scenario's other such nodes, so that it competes on a level."""
    alike = [node for node in scenario.nodes if node.kind == kind]
    others = alike or [node for node in scenario.nodes if node.kind != "junction"]
    usual = _usual("nodes", others, _YARD_COLUMNS if kind != "junction" else ())
    return _usual("nodes", alike, _KIND_COLUMNS.get(kind, ())) | usual


def new_track(scenario: Scenario, track_id: str, start: str, end: str, straight: float) -> Track:
    """With the network's usual speed, limits and fee."""
    gauges = _gauges_between(scenario, start, end)
    length_km, usual = proposed_length_km(straight), usual_track_cells(scenario)
    return Track(id=track_id, start=start, end=end, length_km=length_km, gauges=gauges, **usual)


def usual_track_cells(scenario: Scenario) -> dict[str, Any]:
    return _usual("tracks", [t for t in scenario.tracks if t.capacity != 0], _TRACK_COLUMNS)


def with_legs_listed(scenario: Scenario, zones: Iterable[str]) -> Scenario:
    """These zones' automatic lorry legs as rows, since a zone with one row has no others."""
    legs = lorry_legs(scenario)
    return _with_listed(scenario, (leg for zone in zones for leg in legs.get(zone, ())))


def displaced_legs(before: Scenario, after: Scenario) -> list[LorryLeg]:
    """The automatic legs that zones lose only because a new terminal is nearer."""
    if not after.zones or (after.nodes is before.nodes and after.tracks is before.tracks):
        return []
    usable = terminals_on_tracks(after).keys()
    if not (new := usable - terminals_on_tracks(before).keys()):
        return []
    old, now = lorry_legs(before), lorry_legs(after)
    return [
        leg
        for zone, legs in now.items()
        if any(own.terminal in new and not own.listed for own in legs)
        for leg in old.get(zone, ())
        if not leg.listed and leg.terminal in usable - {own.terminal for own in legs}
    ]


def with_reach_kept(before: Scenario, after: Scenario) -> Scenario:
    """With old and new legs listed for such zones: building a terminal closes no other to them."""
    if not (lost := displaced_legs(before, after)):
        return after
    return _with_listed(with_legs_listed(after, dict.fromkeys(leg.zone for leg in lost)), lost)


def with_terminal_in_use(scenario: Scenario, terminal: str) -> Scenario:
    """A new terminal in the lists that would shut it out: of lorry legs, and of those served.

    A zone with listed legs gets one more if the terminal is in reach. A carrier that serves the
    nearest other terminal serves this one too.
    """
    reached = {row.zone for row in scenario.access if row.terminal == terminal}
    legs = [
        Access(zone=zone, terminal=terminal, km=rounded_km(km))
        for zone in dict.fromkeys(row.zone for row in scenario.access if row.zone not in reached)
        if (km := lorry_km(scenario, zone, terminal)) is not None
        and km <= scenario.settings.access_max_km
    ]
    if legs:
        scenario = scenario.with_rows("access", [*scenario.access, *legs])
    served = sorted({node for carrier in scenario.carriers for node in carrier.terminals})
    if not served or terminal in served:
        return scenario
    distances = {node: lorry_km(scenario, node, terminal) for node in served}
    nearest = min(served, key=lambda node: math.inf if (km := distances[node]) is None else km)
    carriers = [
        replace(c, terminals=(*c.terminals, terminal)) if nearest in c.terminals else c
        for c in scenario.carriers
    ]
    return scenario.with_rows("carriers", carriers)


def _with_listed(scenario: Scenario, legs: Iterable[LorryLeg]) -> Scenario:
    rows = [
        Access(zone=leg.zone, terminal=leg.terminal, km=round(leg.km, 3))
        for leg in legs
        if not leg.listed
    ]
    return scenario.with_rows("access", [*scenario.access, *rows]) if rows else scenario


def _gauges_between(scenario: Scenario, start: str, end: str) -> tuple[str, ...]:
    """Those of the tracks at its start, or else at its end, if they agree. Else the commonest."""
    meeting = [[t for t in scenario.tracks if node in (t.start, t.end)] for node in (start, end)]
    for tracks in meeting:
        if len({track.gauges for track in tracks}) == 1:
            return tracks[0].gauges
    nearby = [*meeting[0], *meeting[1]] or scenario.tracks
    counts = Counter(gauge for track in nearby for gauge in track.gauges)
    ranks = {(gauge,): (count, gauge in STANDARD_GAUGE) for gauge, count in counts.items()}
    return max(ranks, key=ranks.__getitem__, default=STANDARD_GAUGE)


def _usual(table: str, rows: Sequence[Record], columns: Iterable[str]) -> dict[str, Any]:
    """Each column's median, where a blank is no limit; with no rows, the defaults."""
    if not rows:
        return {name: value for name, value in default_cells(table).items() if name in columns}

    def middle(name: str) -> float | None:
        values = (getattr(row, name) for row in rows)
        value: float = median_low(math.inf if value is None else value for value in values)
        return None if value == math.inf else value

    return {name: middle(name) for name in columns}


def _with_moved(
    scenario: Scenario, places: Mapping[str, Point], moved: Callable[[Any], Any]
) -> Scenario:
    for table in ("nodes", "zones"):
        if not places.keys().isdisjoint(scenario.by_id(table)):
            rows = (moved(row) if row.id in places else row for row in scenario.rows(table))
            scenario = scenario.with_rows(table, rows)
    return scenario
