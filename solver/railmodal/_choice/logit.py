"""The shippers' choice: disutilities with their robust surcharge, and the logit."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .._scenario import (
    BUILT_IN_ATTRIBUTES,
    Coefficient,
    Demand,
    Route,
    RouteFacts,
    Scenario,
    all_route_facts,
)
from .attributes import Journey, Journeys


@dataclass(frozen=True, slots=True)
class RailOffer:
    facts: RouteFacts
    """The part by rail, with the carrier's price."""
    disutility: float
    journey: Journey
    """From door to door."""
    lorry_km: float
    """At both ends together."""

    @property
    def price(self) -> float:
        """What the shipper pays from door to door, per tonne."""
        return self.journey.price

    @property
    def hours(self) -> float:
        return self.journey.hours


@dataclass(frozen=True, slots=True)
class Choice:
    """What the shippers of one demand row can choose from."""

    demand: Demand
    road_disutility: float
    offers: tuple[RailOffer, ...]
    """In the order of the routes table."""
    road: Journey

    @property
    def road_km(self) -> float:
        return self.road.km

    @property
    def road_hours(self) -> float:
        return self.road.hours

    @property
    def road_price(self) -> float:
        """With the road charge and the carbon price."""
        return self.road.price

    @property
    def best_offer(self) -> RailOffer | None:
        return min(self.offers, key=lambda offer: offer.disutility, default=None)

    @property
    def unconstrained_rail_t(self) -> float:
        """What would go by rail if the best route had no limits."""
        best = self.best_offer
        share = logistic(self.road_disutility - best.disutility) if best else 0.0
        return self.demand.tonnes * share


class Taste(NamedTuple):
    """The disutility of one unit of each part of a ``Journey``."""

    km: float
    hours: float
    price: float
    co2_kg: float
    stops: float

    def of(self, journey: Journey) -> float:
        km, hours, price, co2_kg, stops = journey
        return (
            self.km * km
            + self.hours * hours
            + self.price * price
            + self.co2_kg * co2_kg
            + self.stops * stops
        )


class _Terms(NamedTuple):
    """The coefficients of one mode for one product, added up where that can be done."""

    constant: float
    taste: Taste
    per_road_price: float
    further: list[Coefficient]
    uncertain: list[Coefficient]
    """Empty unless the run is robust."""
    level: float


class Shippers:
    """Get it from ``shippers_of``."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self.journeys = scenario, Journeys(scenario)
        self._kept_terms: dict[tuple[str, str], _Terms] = {}

    def choice(self, row: Demand, routes: Iterable[RouteFacts]) -> Choice:
        road = self.journeys.by_road(row)
        offers = [offer for facts in routes if (offer := self.offer(row, road, facts))]
        return Choice(row, self._disutility("road", row, road, road, None), tuple(offers), road)

    def offer(self, row: Demand, road: Journey, facts: RouteFacts) -> RailOffer | None:
        if (found := self.journeys.by_rail(row, facts)) is None:
            return None
        disutility = self._disutility("rail", row, road, found[0], facts.route) + row.rail_pivot
        return RailOffer(facts, disutility, *found)

    def rail_taste(self, product: str) -> tuple[Taste, bool]:
        """And whether it is exact: a robust run's surcharge can only be shared out evenly."""
        terms = self._terms("rail", product)
        if not terms.uncertain:
            return terms.taste, True
        share = min(1.0, terms.level / len(terms.uncertain))
        worst = self._taste("rail", [(c.attribute, share * c.deviation) for c in terms.uncertain])
        return Taste(*(a + b for a, b in zip(terms.taste, worst, strict=True))), False

    def amount(
        self, name: str, row: Demand, road: Journey, journey: Journey, route: Route | None
    ) -> float:
        """Of an attribute, for a journey by that route or else by road."""
        shipment_t = self._scenario.settings.shipment_t
        match name:
            case "constant":
                return 1.0
            case "distance_km":
                return journey.km
            case "hours":
                return journey.hours
            case "price":
                return shipment_t * journey.price
            case "price_difference":
                return shipment_t * (journey.price - road.price)
            case "co2":
                return shipment_t * journey.co2_kg
            case "stops":
                return journey.stops
        headers = self._scenario.extra_columns
        if route and name in headers.get("routes", ()):
            return _number(route.extra.get(name))
        if name in ("road_km", "road_price"):
            return road.km if name == "road_km" else road.price
        return _number(row.extra.get(name) if name in headers.get("demand", ()) else row.cell(name))

    def _disutility(
        self, mode: str, row: Demand, road: Journey, journey: Journey, route: Route | None
    ) -> float:
        terms = self._kept_terms.get((mode, row.product)) or self._terms(mode, row.product)
        total = terms.constant + terms.taste.of(journey) + terms.per_road_price * road.price
        for c in terms.further:
            total += c.value * self.amount(c.attribute, row, road, journey, route)
        if terms.uncertain:
            sizes = [
                c.deviation * self.amount(c.attribute, row, road, journey, route)
                for c in terms.uncertain
            ]
            total += robust_surcharge(sizes, terms.level)
        return total

    def _terms(self, mode: str, product: str) -> _Terms:
        if (mode, product) not in self._kept_terms:
            settings = self._scenario.settings
            own = [
                c
                for c in self._scenario.coefficients
                if c.mode == mode and product in (c.products or (product,))
            ]
            level = settings.robustness_rail if mode == "rail" else settings.robustness_road
            relative = [
                c.value for c in own if c.attribute == "price_difference" and mode == "rail"
            ]
            self._kept_terms[mode, product] = _Terms(
                constant=sum(c.value for c in own if c.attribute == "constant"),
                taste=self._taste(mode, [(c.attribute, c.value) for c in own]),
                per_road_price=-settings.shipment_t * sum(relative),
                further=[c for c in own if c.attribute not in BUILT_IN_ATTRIBUTES],
                uncertain=[c for c in own if c.uncertain and level],
                level=level,
            )
        return self._kept_terms[mode, product]

    def _taste(self, mode: str, values: Iterable[tuple[str, float]]) -> Taste:
        total: dict[str, float] = defaultdict(float)
        for attribute, value in values:
            total[attribute] += value
        shipment_t = self._scenario.settings.shipment_t
        price = total["price"] + (total["price_difference"] if mode == "rail" else 0.0)
        return Taste(
            total["distance_km"],
            total["hours"],
            shipment_t * price,
            shipment_t * total["co2"],
            total["stops"],
        )


def shippers_of(scenario: Scenario) -> Shippers:
    return scenario.derived(Shippers)


def choices(scenario: Scenario) -> list[Choice]:
    """One per demand row, in order, from the listed routes. Broken routes are left out."""
    return list(scenario.derived(_choices))


def keep_choices(scenario: Scenario, known: Iterable[Choice]) -> None:
    """Spares ``choices`` its work, for one who has just made the scenario's routes."""
    scenario.derived(_choices, tuple(known))


def rail_attribute(scenario: Scenario, row: Demand, facts: RouteFacts, name: str) -> float:
    shippers = shippers_of(scenario)
    road, rail = shippers.journeys.by_road(row), shippers.journeys.by_rail(row, facts)
    return shippers.amount(name, row, road, rail[0], facts.route) if rail else 0.0


def road_attribute(scenario: Scenario, row: Demand, name: str) -> float:
    shippers = shippers_of(scenario)
    road = shippers.journeys.by_road(row)
    return shippers.amount(name, row, road, road, None)


def robust_surcharge(deviations: Iterable[float], level: float) -> float:
    """The optimum of (D.6): the ``level`` largest deviations, and a fraction of the next."""
    largest_first = sorted(map(abs, deviations), reverse=True)
    return sum(size * min(1.0, max(0.0, level - rank)) for rank, size in enumerate(largest_first))


def logistic(advantage: float) -> float:
    small = math.exp(-abs(advantage))
    return 1 / (1 + small) if advantage >= 0 else small / (1 + small)


def _choices(scenario: Scenario) -> tuple[Choice, ...]:
    shippers, routes = shippers_of(scenario), defaultdict(list)
    for facts in all_route_facts(scenario):
        route = facts.route
        routes[route.origin, route.destination, route.product].append(facts)
    return tuple(
        [
            shippers.choice(row, routes.get((row.origin, row.destination, row.product), ()))
            for row in scenario.demand
        ]
    )


def _number(cell: object) -> float:
    """Blank is 0. Validation reports text, which a draft's preview also counts as 0."""
    try:
        return float(cell) if isinstance(cell, str | int | float) else 0.0
    except ValueError:
        return 0.0
