"""All carriers merged into one."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from .lines import all_line_facts
from .rows import Carrier, FleetEntry, Line, Node, Route, YardCost
from .scenario import Scenario
from .tariffs import route_facts


def merge_carriers(scenario: Scenario, carrier_id: str, name: str) -> Scenario:
    """Routes keep their prices; fleets, accounts and lines that run alike are pooled."""
    if not scenario.carriers:
        return scenario
    carriers = scenario.carriers
    tariffs = {(c.tariff_per_t, c.tariff_per_tkm, c.tariff_cost_factor) for c in carriers}
    served = [name for carrier in carriers for name in carrier.terminals]
    # New routes are priced by the merged tariff, which a carrier that has none must not halve.
    automatic = scenario.settings.services == "automatic"
    asked = [tariff for tariff in tariffs if any(tariff) or not automatic] or list(tariffs)
    merged = Carrier(
        id=carrier_id,
        name=name,
        tariff_per_t=fmean(tariff[0] for tariff in asked),
        tariff_per_tkm=fmean(tariff[1] for tariff in asked),
        tariff_cost_factor=fmean(tariff[2] for tariff in asked),
        terminals=tuple(dict.fromkeys(served)) if all(c.terminals for c in carriers) else (),
    )
    alike = _lines_that_run_alike(scenario)
    successor = {line.id: lines[0].id for lines in alike for line in lines}

    def taken_over(route: Route) -> Route:
        price = route.price
        if len(tariffs) > 1 and (facts := route_facts(scenario, route, all_line_facts(scenario))):
            price = facts.price
        lines = tuple(successor.get(line, line) for line in route.lines)
        return replace(route, carrier=carrier_id, lines=lines, price=price)

    return replace(
        scenario,
        carriers=(merged,),
        lines=tuple(
            replace(
                lines[0],
                carrier=carrier_id,
                slots=_total([line.slots for line in lines]),
                slots_of=successor.get(lines[0].slots_of, ""),
            )
            for lines in alike
        ),
        routes=tuple(map(taken_over, scenario.routes)),
        fleet=_pooled_fleet(scenario, carrier_id),
        yard_costs=_cheapest_yard_costs(scenario, carrier_id),
    )


def _total(limits: list[float | None]) -> float | None:
    return None if None in limits else sum(limit or 0.0 for limit in limits)


def _lines_that_run_alike(scenario: Scenario) -> list[list[Line]]:
    """As one line, their wagons can share trains."""
    groups: dict[tuple[tuple[str, ...], float, str], list[Line]] = defaultdict(list)
    for line in scenario.lines:
        groups[min(line.nodes, line.nodes[::-1]), line.layover_h, line.slots_of].append(line)
    return list(groups.values())


def _pooled_fleet(scenario: Scenario, carrier_id: str) -> tuple[FleetEntry, ...]:
    by_vehicle: dict[str, list[FleetEntry]] = defaultdict(list)
    for entry in scenario.fleet:
        by_vehicle[entry.vehicle].append(entry)
    pooled = []
    for entries in by_vehicle.values():
        available = _total([entry.available for entry in entries])
        weights = [entry.available or 0.0 for entry in entries] if available else None
        cost = fmean([entry.cost_per_year for entry in entries], weights)
        pooled.append(
            replace(entries[0], carrier=carrier_id, available=available, cost_per_year=cost)
        )
    return tuple(pooled)


def _cheapest_yard_costs(scenario: Scenario, carrier_id: str) -> tuple[YardCost, ...]:
    """The monopoly keeps the best terms that any owner of that locomotive had."""
    offers: dict[tuple[str, str], list[YardCost]] = defaultdict(list)
    for cost in scenario.yard_costs:
        offers[cost.yard, cost.locomotive].append(cost)
    kept = []
    for (yard, locomotive), costs in offers.items():
        best, node = min(costs, key=_handling_cost), scenario.by_id("nodes").get(yard)
        owners = {entry.carrier for entry in scenario.fleet if entry.vehicle == locomotive}
        some_pay_the_node = owners - {cost.carrier for cost in costs}
        if not (node and some_pay_the_node and _handling_cost(node) < _handling_cost(best)):
            kept.append(replace(best, carrier=carrier_id))
    return tuple(kept)


def _handling_cost(terms: YardCost | Node) -> float:
    return terms.formation_cost + terms.breakup_cost
