"""A carrier's costs and revenue, and the rule that it breaks even or stays (nearly) out."""

import math
from collections import defaultdict

from .operator import Leg
from .program import ProgramBuilder
from .variables import CarrierVariables, Role, Variable


def operating_costs(own: CarrierVariables) -> dict[int, float]:
    """The right-hand side of (17), with the mark-up, by column."""
    scenario, nodes = own.scenario, own.scenario.by_id("nodes")
    exceptions = {
        (cost.yard, cost.locomotive): cost
        for cost in scenario.yard_costs
        if cost.carrier == own.operator.id
    }
    costs: dict[int, float] = defaultdict(float)
    for (locomotive, formed_at, broken_at), terms in own.formations().items():
        formation = exceptions.get((formed_at, locomotive), nodes[formed_at]).formation_cost
        breakup = exceptions.get((broken_at, locomotive), nodes[broken_at]).breakup_cost
        for column, sign in terms:
            costs[column] += sign * (formation + breakup)
    for leg in own.trains:
        for vehicle in leg.locomotives:
            costs[own.hauls[leg, vehicle.id]] = leg.facts.train_cost(vehicle)
    for wagon, column in own.fleet.items():
        costs[column] = own.operator.fleet[wagon].cost_per_year
    return {column: (1 + scenario.settings.cost_markup) * cost for column, cost in costs.items()}


def add_break_even(builder: ProgramBuilder, own: CarrierVariables, costs: dict[int, float]) -> int:
    """(17) cost − Σ U_r h_r ≤ M (1 − ŷ). With no idle share, staying out costs 0 and needs no ŷ."""
    loss = [*costs.items(), *((column, -offer.price) for offer, column in own.tonnes.items())]
    if own.scenario.settings.idle_share == 0:
        return builder.row(loss, upper=0)
    breaks_even = builder.column(Variable(Role.BREAKS_EVEN, own.operator.id), upper=1)
    _add_idle_share(builder, own, breaks_even)
    worst_loss = _highest_idle_cost(own, costs)
    return builder.row([*loss, (breaks_even, worst_loss)], upper=worst_loss)


def _add_idle_share(builder: ProgramBuilder, own: CarrierVariables, breaks_even: int) -> None:
    """(18) Σ_r h_r ≤ χ̄ + (χ − χ̄) ŷ, for each demand row."""
    carried: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for offer, column in own.tonnes.items():
        carried[offer.row].append((column, 1.0))
    for row, terms in carried.items():
        tonnes = own.scenario.demand[row].tonnes
        idle = own.scenario.settings.idle_share * tonnes
        builder.row([*terms, (breaks_even, idle - tonnes)], upper=idle)


def _highest_idle_cost(own: CarrierVariables, costs: dict[int, float]) -> float:
    """M: the most that a plan for the idle share can cost if nothing in it is spare.

    Wagons go round in cycles, each with a loaded leg, so no leg sees more wagons than there are
    loaded wagon-legs. A full yard can make a train run on past the leg that needs it.
    """
    scenario, settings = own.scenario, own.scenario.settings
    wagons = sum(
        math.ceil(
            settings.idle_share
            * scenario.demand[row].tonnes
            / min(own.load_t[column] for column in columns.values())
        )
        for (_, row), columns in own.loaded.items()
    )
    needed = {leg: _trains_for(own, leg, wagons) for leg in own.trains}
    nodes = scenario.by_id("nodes")
    if settings.limits and any(nodes[leg.start].capacity is not None for leg in own.trains):
        needed = dict.fromkeys(needed, sum(needed.values()))
    total = 0.0
    for leg, trains in needed.items():
        dearest = max(
            costs[own.hauls[leg, k.id]] + max(costs[c] for c in own.bound_for[leg, k.id].values())
            for k in leg.locomotives
        )
        total += dearest * min(trains, _most_trains(own, leg))
    fleet = math.ceil(
        wagons * sum(leg.facts.hours for leg in own.trains) / settings.effective_hours
    )
    for wagon, column in own.fleet.items():
        available = own.operator.fleet[wagon].available if settings.limits else None
        total += costs[column] * (fleet if available is None else min(fleet, available))
    return total


def _trains_for(own: CarrierVariables, leg: Leg, wagons: int) -> int:
    length = max((wagon.length_m for wagon in leg.wagons), default=0)
    weight = max((wagon.tare_t for wagon in leg.wagons), default=0) + max(own.load_t.values())
    haul = min(map(leg.facts.haul_t, leg.locomotives))
    return math.ceil(wagons * max(length / leg.facts.max_train_length_m, weight / haul))


def _most_trains(own: CarrierVariables, leg: Leg) -> float:
    settings = own.scenario.settings
    if not settings.limits:
        return math.inf
    caps = [track.capacity for track in leg.facts.tracks]
    if settings.slots == "fixed":
        caps.append(leg.facts.line.slots)
    fleet = [own.operator.fleet[k.id].available for k in leg.locomotives]
    if None not in fleet:
        caps.append(sum(filter(None, fleet)) * settings.effective_hours / leg.facts.hours)
    return min((cap for cap in caps if cap is not None), default=math.inf)
