"""The shippers' choice: attributes, disutilities with their robust surcharge, and the logit."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .._scenario import (
    Demand,
    Record,
    RouteFacts,
    Scenario,
    all_line_facts,
    road_km_of,
    route_facts,
)


@dataclass(frozen=True)
class RailOffer:
    facts: RouteFacts
    disutility: float


@dataclass(frozen=True)
class Choice:
    """What the shippers of one demand row can choose from."""

    demand: Demand
    road_disutility: float
    offers: tuple[RailOffer, ...]
    """In the order of the routes table."""

    @property
    def best_offer(self) -> RailOffer | None:
        return min(self.offers, key=lambda offer: offer.disutility, default=None)

    @property
    def unconstrained_rail_t(self) -> float:
        """What would go by rail if the best route had no limits."""
        best = self.best_offer
        share = logistic(self.road_disutility - best.disutility) if best else 0.0
        return self.demand.tonnes * share


def choices(scenario: Scenario) -> list[Choice]:
    """One per demand row, in order. Broken routes are left out, so a draft can be previewed."""
    lines = all_line_facts(scenario)
    routes: dict[tuple[str, str, str], list[RouteFacts]] = defaultdict(list)
    for route in scenario.routes:
        if facts := route_facts(scenario, route, lines):
            routes[route.origin, route.destination, route.product].append(facts)

    def offer(row: Demand, facts: RouteFacts) -> RailOffer:
        def attribute(name: str) -> float:
            return rail_attribute(scenario, row, facts, name)

        return RailOffer(facts, _disutility(scenario, "rail", row.product, attribute))

    def choice(row: Demand) -> Choice:
        road = _disutility(
            scenario, "road", row.product, lambda name: road_attribute(scenario, row, name)
        )
        offered = routes.get((row.origin, row.destination, row.product), ())
        return Choice(row, road, tuple(offer(row, facts) for facts in offered))

    return [choice(row) for row in scenario.demand]


def rail_attribute(scenario: Scenario, row: Demand, facts: RouteFacts, name: str) -> float:
    shipment_t = scenario.settings.shipment_t
    match name:
        case "constant":
            return 1.0
        case "distance_km":
            return facts.km
        case "hours":
            return facts.hours
        case "price":
            return shipment_t * facts.price
        case "price_difference":
            return shipment_t * (facts.price - row.road_price)
        case "co2":
            return shipment_t * facts.km * scenario.settings.rail_co2_kg_per_tkm
        case "stops":
            return len(facts.legs) - 1.0
    in_routes = name in scenario.extra_columns.get("routes", ())
    return _number(facts.route if in_routes else row, name)


def road_attribute(scenario: Scenario, row: Demand, name: str) -> float:
    settings = scenario.settings
    match name:
        case "constant":
            return 1.0
        case "distance_km":
            return road_km_of(scenario, row)
        case "hours" if row.road_hours is not None:
            return row.road_hours
        case "hours":
            return (
                road_km_of(scenario, row) / settings.road_speed_kmh
                if settings.road_speed_kmh
                else 0.0
            )
        case "price":
            return settings.shipment_t * row.road_price
        case "co2":
            return settings.shipment_t * road_km_of(scenario, row) * settings.road_co2_kg_per_tkm
        case "price_difference" | "stops":
            return 0.0
    return _number(row, name)


def robust_surcharge(deviations: Iterable[float], level: float) -> float:
    """The optimum of (D.6): the ``level`` largest deviations, and a fraction of the next."""
    largest_first = sorted(map(abs, deviations), reverse=True)
    return sum(size * min(1.0, max(0.0, level - rank)) for rank, size in enumerate(largest_first))


def logistic(advantage: float) -> float:
    small = math.exp(-abs(advantage))
    return 1 / (1 + small) if advantage >= 0 else small / (1 + small)


def _disutility(
    scenario: Scenario, mode: str, product: str, attribute: Callable[[str], float]
) -> float:
    total, deviations = 0.0, []
    for coefficient in scenario.coefficients:
        if coefficient.mode == mode and product in (coefficient.products or (product,)):
            amount = attribute(coefficient.attribute)
            total += coefficient.value * amount
            if coefficient.uncertain:
                deviations.append(coefficient.deviation * amount)
    settings = scenario.settings
    level = settings.robustness_rail if mode == "rail" else settings.robustness_road
    return total + robust_surcharge(deviations, level) if level else total


def _number(row: Record, name: str) -> float:
    """Blank is 0. Validation reports text, which a draft's preview also counts as 0."""
    cell = row.cell(name)
    try:
        return float(cell) if isinstance(cell, str | int | float) else 0.0
    except ValueError:
        return 0.0
