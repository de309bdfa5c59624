"""What one carrier can do: the paper's index sets, derived from the tables."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, compress

import numpy as np
from scipy.sparse.csgraph import shortest_path

from .._choice import Choice, RailOffer
from .._scenario import FleetEntry, LineFacts, Locomotive, Scenario, Wagon, all_line_facts

# Two distances this close are a tie, so rounding in a sum never lets a train run in a loop.
_SAME_KM = 1e-7
# Through trains number lines × yards. Beyond this many, they would swamp all other columns.
_MOST_THROUGH_TRAINS = 20_000


@dataclass(frozen=True, eq=False)
class Leg:
    """A line in one direction, with the carrier's vehicles that fit it."""

    facts: LineFacts
    start: str
    end: str
    wagons: tuple[Wagon, ...]
    locomotives: tuple[Locomotive, ...]


@dataclass(frozen=True, eq=False)
class Offer:
    """A route that can carry its demand row."""

    row: int
    route: str
    legs: tuple[Leg, ...]
    price: float
    handicap: float
    """Its disutility less the road's."""


@dataclass(frozen=True, eq=False)
class Operator:
    id: str
    fleet: dict[str, FleetEntry]
    legs: tuple[Leg, ...]
    offers: tuple[Offer, ...]

    @cached_property
    def abridged(self) -> bool:
        """On a vast network, trains run through a yard only along a route, or back along it."""
        return sum(map(len, self._nearer_yards.values())) > _MOST_THROUGH_TRAINS

    @cached_property
    def destinations(self) -> dict[tuple[Leg, str], list[str]]:
        """By leg and locomotive, the yards that a train on it may be bound for."""
        if not self.abridged:
            return self._nearer_yards
        ahead = {(leg.facts.line.id, leg.start): {leg.end} for leg in self.legs}
        for offer in self.offers:
            for early, late in combinations(offer.legs, 2):
                ahead[early.facts.line.id, early.start].add(late.end)
                ahead[late.facts.line.id, late.end].add(early.start)
        return {
            (leg, locomotive): [y for y in yards if y in ahead[leg.facts.line.id, leg.start]]
            for (leg, locomotive), yards in self._nearer_yards.items()
        }

    @cached_property
    def _nearer_yards(self) -> dict[tuple[Leg, str], list[str]]:
        """By leg and locomotive, all the yards that the model lets a train be bound for.

        Each must be strictly nearer at the leg's end than at its start. Otherwise a train could
        circle for ever without being formed, and escape yard capacity and cost.
        """
        runs: dict[str, list[Leg]] = defaultdict(list)
        for leg in self.legs:
            for locomotive in leg.locomotives:
                runs[locomotive.id].append(leg)
        found = {}
        for locomotive_id, legs in runs.items():
            yards = list(dict.fromkeys(leg.start for leg in legs))
            place = {yard: index for index, yard in enumerate(yards)}
            direct = np.full((len(yards), len(yards)), np.inf)
            for leg in legs:
                ends = place[leg.start], place[leg.end]
                direct[ends] = min(direct[ends], leg.facts.km)
            km = shortest_path(direct)
            for leg in legs:
                nearer = km[place[leg.end]] < km[place[leg.start]] - _SAME_KM
                nearer[place[leg.end]] = True
                found[leg, locomotive_id] = list(compress(yards, nearer.tolist()))
        return found


def operators(scenario: Scenario, choices: list[Choice]) -> list[Operator]:
    """The carriers that have a route that can carry something."""
    fleets: dict[str, dict[str, FleetEntry]] = defaultdict(dict)
    for entry in scenario.fleet:
        fleets[entry.carrier][entry.vehicle] = entry
    legs: dict[str, dict[tuple[str, str], Leg]] = defaultdict(dict)
    for facts in all_line_facts(scenario).values():
        for leg in _legs(scenario, facts, fleets[facts.line.carrier]):
            legs[facts.line.carrier][facts.line.id, leg.start] = leg
    loadable = {(load.wagon, load.product) for load in scenario.loads}

    def usable_legs(offer: RailOffer) -> tuple[Leg, ...]:
        route = offer.facts.route
        found = tuple(
            leg
            for key in offer.facts.legs
            if (leg := legs[route.carrier].get(key))
            and any((wagon.id, route.product) in loadable for wagon in leg.wagons)
        )
        return found if len(found) == len(offer.facts.legs) else ()

    offers: dict[str, list[Offer]] = defaultdict(list)
    for row, choice in enumerate(choices):
        for offer in choice.offers if choice.demand.tonnes > 0 else ():
            if used := usable_legs(offer):
                route, handicap = offer.facts.route, offer.disutility - choice.road_disutility
                offers[route.carrier].append(
                    Offer(row, route.id, used, offer.facts.price, handicap)
                )
    return [
        Operator(name, fleets[name], tuple(legs[name].values()), tuple(offers[name]))
        for name in (carrier.id for carrier in scenario.carriers)
        if offers[name]
    ]


def _legs(scenario: Scenario, facts: LineFacts, fleet: dict[str, FleetEntry]) -> Iterator[Leg]:
    wagons = tuple(v for v in scenario.wagons if v.id in fleet and facts.fits(v))
    locomotives = tuple(k for k in scenario.locomotives if k.id in fleet and facts.fits(k))
    if locomotives:
        first, last = facts.line.nodes[0], facts.line.nodes[-1]
        yield Leg(facts, first, last, wagons, locomotives)
        yield Leg(facts, last, first, wagons, locomotives)
