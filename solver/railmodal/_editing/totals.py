"""Sums that the editor shows before any run."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from operator import attrgetter

from .._choice import choices
from .._scenario import (
    TABLES,
    Demand,
    InputError,
    Scenario,
    errors_among,
    lorry_legs,
    road_km_of,
    validate,
)
from .._services import Designer


@dataclass(frozen=True)
class DemandTotals:
    tonnes: float
    road_tkm: float
    """If all of it went by road."""
    with_route_t: float
    observed_share: float | None
    """Rail's share of the rows that have an observation."""


@dataclass
class RailShare:
    rail_t: float = 0.0
    tonnes: float = 0.0

    @property
    def share(self) -> float:
        return self.rail_t / self.tonnes if self.tonnes > 0 else 0.0


def route_counts(scenario: Scenario) -> list[int]:
    """For each demand row."""
    trip = attrgetter(*TABLES["demand"].key_columns)
    offered = Counter(map(trip, scenario.routes))
    return [offered[trip(row)] for row in scenario.demand]


def in_reach_of_rail(scenario: Scenario) -> list[bool]:
    """For each demand row: whether it has a route or, if those are automatic, terminals."""
    if scenario.settings.services == "listed":
        return [count > 0 for count in route_counts(scenario)]
    places = {zone for zone, legs in lorry_legs(scenario).items() if legs}
    places.update(node.id for node in scenario.nodes if node.kind == "terminal")
    return [row.origin in places and row.destination in places for row in scenario.demand]


def tonnes_by_product(scenario: Scenario) -> list[float]:
    """For each product."""
    tonnes: dict[str, float] = defaultdict(float)
    for row in scenario.demand:
        tonnes[row.product] += row.tonnes
    return [tonnes[product.id] for product in scenario.products]


def demand_totals(scenario: Scenario, indexes: Iterable[int]) -> DemandTotals:
    routes, chosen = in_reach_of_rail(scenario), list(indexes)
    rows: list[Demand] = [scenario.demand[index] for index in chosen]
    observed = RailShare(
        sum(row.observed_rail_t or 0.0 for row in rows),
        sum(row.tonnes for row in rows if row.observed_rail_t is not None),
    )
    return DemandTotals(
        tonnes=sum(row.tonnes for row in rows),
        road_tkm=sum(row.tonnes * road_km_of(scenario, row) for row in rows),
        with_route_t=sum(scenario.demand[index].tonnes for index in chosen if routes[index]),
        observed_share=observed.share if observed.tonnes > 0 else None,
    )


def unconstrained_shares(
    scenario: Scenario, should_stop: Callable[[], bool] | None = None
) -> tuple[RailShare, dict[str, RailShare]]:
    """In all and by product, if every demand row's best route had no limits.

    Raises ``InputError`` if automatic services cannot be laid out for the scenario's errors.
    """
    if scenario.settings.services == "automatic" and scenario.demand:
        if errors := errors_among(validate(scenario)):
            raise InputError(errors)
        scenario = Designer(scenario, should_stop).served
    total, by_product = RailShare(), defaultdict[str, RailShare](RailShare)
    for choice in choices(scenario):
        rail_t = choice.unconstrained_rail_t
        for share in (total, by_product[choice.demand.product]):
            share.rail_t += rail_t
            share.tonnes += choice.demand.tonnes
    return total, dict(by_product)
