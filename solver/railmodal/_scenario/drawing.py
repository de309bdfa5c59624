"""The edits that are made on the map."""

from collections.abc import Mapping
from dataclasses import replace

from .places import DETOUR, SKETCH_COLUMNS, Point
from .rows import STANDARD_GAUGE, Node, Track
from .scenario import Scenario

_SHORTEST_KM = 0.1


def with_coordinates(scenario: Scenario, places: Mapping[str, Point]) -> Scenario:
    """Tracks keep their lengths: where a node is drawn does not change a result."""

    def moved(node: Node) -> Node:
        lon, lat = places[node.id]
        return replace(node, lon=round(lon, 5), lat=round(lat, 5))

    return scenario.with_rows("nodes", [moved(n) if n.id in places else n for n in scenario.nodes])


def with_sketch_places(scenario: Scenario, places: Mapping[str, Point]) -> Scenario:
    def moved(node: Node) -> Node:
        cells = zip(SKETCH_COLUMNS, places[node.id], strict=True)
        return replace(node, extra={**node.extra, **{name: f"{km:.2f}" for name, km in cells}})

    return scenario.with_rows("nodes", [moved(n) if n.id in places else n for n in scenario.nodes])


def proposed_length_km(straight: float) -> float:
    km = DETOUR * straight
    return max(round(km, 0 if km >= 10 else 1), _SHORTEST_KM)


def new_track(scenario: Scenario, track_id: str, start: str, end: str, straight: float) -> Track:
    """It continues the gauge of the tracks at its start, or else at its end, if they agree."""
    gauges: tuple[str, ...] = STANDARD_GAUGE
    for node in (end, start):
        meeting = {track.gauges for track in scenario.tracks if node in (track.start, track.end)}
        if len(meeting) == 1:
            gauges = meeting.pop()
    length_km = proposed_length_km(straight)
    return Track(id=track_id, start=start, end=end, length_km=length_km, gauges=gauges)
