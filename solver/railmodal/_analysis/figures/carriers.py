"""Each carrier's traffic, revenue, and costs by the kinds of (17)."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..._result import Result
from ..._scenario import Node, RouteFacts, Scenario, YardCost
from .traffic import LegTraffic, Service

COST_KINDS = {
    "haulage": "Haulage",
    "track_fees": "Track fees",
    "yards": "Yards",
    "wagons": "Wagons",
    "markup": "Mark-up",
}


@dataclass
class CarrierFigures:
    """For a year."""

    id: str
    tonnes: float = 0.0
    tonne_km: float = 0.0
    revenue: float = 0.0
    costs: dict[str, float] = field(default_factory=lambda: dict.fromkeys(COST_KINDS, 0.0))
    trains: float = 0
    """Those that it forms."""
    train_km: float = 0.0
    wagons: float = 0
    locomotives: float = 0.0
    """Running hours ÷ effective hours."""

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def margin(self) -> float:
        return self.revenue - self.cost

    @property
    def loses_money(self) -> bool:
        """By more than rounding."""
        return self.margin < -1e-6 * self.cost

    @property
    def idle(self) -> bool:
        return self.trains == 0


def carrier_figures(
    result: Result,
    flows: Iterable[tuple[RouteFacts, float]],
    legs: Iterable[LegTraffic],
    services: Iterable[Service],
) -> list[CarrierFigures]:
    """In the order of the carriers table."""
    scenario = result.scenario
    figures = {carrier.id: CarrierFigures(carrier.id) for carrier in scenario.carriers}
    for facts, tonnes in flows:
        own = figures[facts.route.carrier]
        own.tonnes += tonnes
        own.tonne_km += tonnes * facts.km
        own.revenue += tonnes * facts.price
    for leg in legs:
        own = figures[leg.facts.line.carrier]
        for locomotive, count in leg.trains.items():
            km = count * leg.facts.km
            own.train_km += km
            own.locomotives += count * leg.facts.hours / scenario.settings.effective_hours
            own.costs["haulage"] += km * scenario.by_id("locomotives")[locomotive].cost_per_km
            own.costs["track_fees"] += count * leg.facts.fees
    for service in services:
        own = figures[service.carrier]
        own.trains += service.per_year
        own.costs["yards"] += service.per_year * yard_cost(scenario, service)
    rents = {(entry.carrier, entry.vehicle): entry.cost_per_year for entry in scenario.fleet}
    for fleet in result.fleet:
        own = figures[fleet.carrier]
        own.wagons += fleet.count
        own.costs["wagons"] += fleet.count * rents[fleet.carrier, fleet.wagon]
    for own in figures.values():
        own.costs["markup"] = own.cost * scenario.settings.cost_markup
    return list(figures.values())


def yard_cost(scenario: Scenario, service: Service) -> float:
    """Of forming one of its trains and breaking it up, before the mark-up."""

    def costs_at(yard: str) -> YardCost | Node:
        key = (service.carrier, yard, service.locomotive)
        node: Node = scenario.by_id("nodes")[yard]
        exceptions = (c for c in scenario.yard_costs if (c.carrier, c.yard, c.locomotive) == key)
        return next(exceptions, node)

    return costs_at(service.formed_at).formation_cost + costs_at(service.broken_up_at).breakup_cost
