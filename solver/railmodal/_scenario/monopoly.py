"""All carriers merged into one."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from .lines import line_facts, route_price
from .rows import Carrier, FleetEntry, Route, YardCost
from .scenario import Scenario


def merge_carriers(scenario: Scenario, carrier_id: str, name: str) -> Scenario:
    """Lines keep their slots and routes their prices; fleets and accounts are pooled."""
    if not scenario.carriers:
        return scenario
    merged = Carrier(
        id=carrier_id,
        name=name,
        tariff_per_t=fmean(carrier.tariff_per_t for carrier in scenario.carriers),
        tariff_per_tkm=fmean(carrier.tariff_per_tkm for carrier in scenario.carriers),
    )
    km = {line.id: facts.km for line in scenario.lines if (facts := line_facts(scenario, line))}

    def repriced(route: Route) -> Route:
        price = route_price(scenario, route, sum(km.get(line, 0.0) for line in route.lines))
        return replace(route, carrier=carrier_id, price=price)

    return replace(
        scenario,
        carriers=(merged,),
        lines=tuple(replace(line, carrier=carrier_id) for line in scenario.lines),
        routes=tuple(map(repriced, scenario.routes)),
        fleet=_pooled_fleet(scenario, carrier_id),
        yard_costs=_cheapest_yard_costs(scenario, carrier_id),
    )


def _pooled_fleet(scenario: Scenario, carrier_id: str) -> tuple[FleetEntry, ...]:
    by_vehicle: dict[str, list[FleetEntry]] = defaultdict(list)
    for entry in scenario.fleet:
        by_vehicle[entry.vehicle].append(entry)
    pooled = []
    for entries in by_vehicle.values():
        counts = [entry.available for entry in entries if entry.available is not None]
        available = sum(counts) if len(counts) == len(entries) else None
        cost = fmean([entry.cost_per_year for entry in entries], counts if available else None)
        pooled.append(
            replace(entries[0], carrier=carrier_id, available=available, cost_per_year=cost)
        )
    return tuple(pooled)


def _cheapest_yard_costs(scenario: Scenario, carrier_id: str) -> tuple[YardCost, ...]:
    dearest_first = sorted(scenario.yard_costs, key=lambda c: -c.formation_cost - c.breakup_cost)
    cheapest = {(cost.yard, cost.locomotive): cost for cost in dearest_first}
    return tuple(replace(cost, carrier=carrier_id) for cost in cheapest.values())
