"""Lorry distances, times and prices, with the blanks worked out. All work on a faulty draft."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .memo import Memo
from .places import Point, coordinates, great_circle_km
from .rows import Access, Demand, Zone
from .scenario import Scenario

_LEAST_KM_PER_DEGREE = 111.0


@dataclass(frozen=True)
class LorryLeg:
    zone: str
    terminal: str
    km: float
    price: float
    """Per tonne, before the policy settings."""
    hours: float
    listed: bool
    """It is a row of the access table, rather than one of the nearest terminals."""


def lorry_km(scenario: Scenario, one: str, other: str) -> float | None:
    """Between two nodes or zones, by their positions; None where one has no position."""
    start, end = (place and coordinates(place) for place in map(scenario.place, (one, other)))
    return scenario.settings.road_detour * great_circle_km(start, end) if start and end else None


def lorry_hours(scenario: Scenario, km: float) -> float:
    speed = scenario.settings.road_speed_kmh
    return km / speed if speed else 0.0


def road_km_of(scenario: Scenario, row: Demand) -> float:
    if row.road_km is not None:
        return row.road_km
    return lorry_km(scenario, row.origin, row.destination) or 0.0


def road_price_of(scenario: Scenario, row: Demand) -> float:
    """Per tonne, before the policy settings."""
    rates = scenario.settings
    return row.road_price or rates.road_per_t + rates.road_per_tkm * road_km_of(scenario, row)


_LEGS = Memo[Mapping[str, tuple[LorryLeg, ...]]]()


def lorry_legs(scenario: Scenario) -> Mapping[str, tuple[LorryLeg, ...]]:
    """By zone: its rows of the access table or, if it has none, its nearest terminals."""
    s, rates = scenario, scenario.settings
    reach = rates.road_detour, rates.access_terminals, rates.access_max_km
    prices = rates.access_per_t, rates.access_per_tkm, rates.road_speed_kmh
    return _LEGS.get((s.access, s.nodes, s.zones, s.tracks), (reach, prices), lambda: _legs(s))


def _legs(scenario: Scenario) -> dict[str, tuple[LorryLeg, ...]]:
    listed = defaultdict(list)
    for row in scenario.access:
        listed[row.zone].append(_leg(scenario, row, listed=True))
    terminals = terminals_on_tracks(scenario)
    return {
        zone.id: tuple(listed.get(zone.id) or _nearest(scenario, zone, terminals))
        for zone in scenario.zones
    }


def terminals_on_tracks(scenario: Scenario) -> dict[str, Point]:
    """With their positions. One on no track would only take the place of one that trains reach."""
    joined = {end for track in scenario.tracks for end in (track.start, track.end)}
    return {
        node.id: place
        for node in scenario.nodes
        if node.kind == "terminal" and node.id in joined and (place := coordinates(node))
    }


def _nearest(scenario: Scenario, zone: Zone, terminals: dict[str, Point]) -> Iterator[LorryLeg]:
    settings, here = scenario.settings, coordinates(zone)
    if here is None:
        return
    # The map asks after every edit, and the latitude alone rules most terminals out.
    degrees = settings.access_max_km / _LEAST_KM_PER_DEGREE / (settings.road_detour or 1)
    distances = (
        (settings.road_detour * great_circle_km(here, there), terminal)
        for terminal, there in terminals.items()
        if abs(there[1] - here[1]) <= degrees
    )
    near = sorted((km, terminal) for km, terminal in distances if km <= settings.access_max_km)
    for rank, (km, terminal) in enumerate(near, 1):
        if rank <= settings.access_terminals:
            yield _leg(scenario, Access(zone=zone.id, terminal=terminal, km=km), listed=False)


def _leg(scenario: Scenario, row: Access, *, listed: bool) -> LorryLeg:
    rates, price, hours = scenario.settings, row.price_per_t, row.hours
    return LorryLeg(
        row.zone,
        row.terminal,
        row.km,
        rates.access_per_t + rates.access_per_tkm * row.km if price is None else price,
        lorry_hours(scenario, row.km) if hours is None else hours,
        listed,
    )
