"""What a line and a route take from the tracks that they run over."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from .rows import Line, Locomotive, Route, Track, Wagon
from .scenario import Scenario


@dataclass(frozen=True)
class LineFacts:
    line: Line
    tracks: tuple[Track, ...]
    km: float
    hours: float
    """With the layover."""
    max_train_length_m: float
    max_train_weight_t: float
    """Infinite where no track limits it."""
    fees: float
    """Per train."""
    gauges: frozenset[str]
    """Those that all its tracks have."""

    def fits(self, vehicle: Wagon | Locomotive) -> bool:
        return not self.gauges.isdisjoint(vehicle.gauges)

    def haul_t(self, locomotive: Locomotive) -> float:
        return min(locomotive.max_haul_t, self.max_train_weight_t)

    def train_cost(self, locomotive: Locomotive) -> float:
        """Before the mark-up."""
        return self.km * locomotive.cost_per_km + self.fees

    def other_end(self, start: str) -> str:
        nodes = self.line.nodes
        return nodes[-1] if start == nodes[0] else nodes[0]

    def steps(self, start: str) -> list[tuple[Track, str]]:
        """Each track with the node where a train from ``start`` enters it."""
        nodes = self.line.nodes
        if start == nodes[0]:
            return list(zip(self.tracks, nodes, strict=False))
        return list(zip(reversed(self.tracks), reversed(nodes), strict=False))


@dataclass(frozen=True)
class RouteFacts:
    route: Route
    legs: tuple[tuple[str, str], ...]
    """Each line's id, with the node where the route enters it."""
    km: float
    hours: float
    price: float
    """Per tonne."""


def line_facts(scenario: Scenario, line: Line) -> LineFacts | None:
    """None where the line's nodes are not joined by usable tracks."""
    found = [scenario.track_between(*ends) for ends in pairwise(line.nodes)]
    tracks = tuple(track for track in found if track and track.speed_kmh > 0)
    if not tracks or len(tracks) < len(found):
        return None
    return LineFacts(
        line=line,
        tracks=tracks,
        km=sum(track.length_km for track in tracks),
        hours=sum(track.length_km / track.speed_kmh for track in tracks) + line.layover_h,
        max_train_length_m=min(track.max_train_length_m for track in tracks),
        max_train_weight_t=min(track.max_train_weight_t or math.inf for track in tracks),
        fees=sum(track.fee_per_km * track.length_km + track.fee_per_train for track in tracks),
        gauges=frozenset(tracks[0].gauges).intersection(*(track.gauges for track in tracks)),
    )


def all_line_facts(scenario: Scenario) -> dict[str, LineFacts]:
    """By id; a broken line is left out."""
    return {line.id: facts for line in scenario.lines if (facts := line_facts(scenario, line))}


def route_facts(
    scenario: Scenario, route: Route, lines: Mapping[str, LineFacts]
) -> RouteFacts | None:
    """None where the route's lines do not lead from its origin to its destination."""
    legs, here, km, hours = [], route.origin, 0.0, 0.0
    for line_id in route.lines:
        facts = lines.get(line_id)
        if facts is None or here not in (facts.line.nodes[0], facts.line.nodes[-1]):
            return None
        legs.append((line_id, here))
        here, km, hours = facts.other_end(here), km + facts.km, hours + facts.hours
    if not legs or here != route.destination:
        return None
    return RouteFacts(route, tuple(legs), km, hours, route_price(scenario, route, km))


def route_price(scenario: Scenario, route: Route, km: float) -> float:
    if route.price is not None:
        return route.price
    carrier = scenario.by_id("carriers").get(route.carrier)
    return carrier.tariff_per_t + carrier.tariff_per_tkm * km if carrier else 0.0
