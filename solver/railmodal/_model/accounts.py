"""The carriers' costs and revenue, and the rule that each breaks even or stays (nearly) out."""

import numpy as np

from .program import Floats, Indexes, RowBuilder, least, named, sums
from .variables import Variables


def operating_costs(own: Variables) -> tuple[Floats, Floats]:
    """The right-hand side of (17) by column, and by haul what running through its last yard saves.

    Both include the mark-up.
    """
    network, scenario = own.model.network, own.model.scenario
    nodes = scenario.by_id("nodes")
    shape = len(scenario.carriers), len(scenario.locomotives), len(network.yards), 2
    usual = [(nodes[yard].formation_cost, nodes[yard].breakup_cost) for yard in network.yards]
    yard_work = np.zeros(shape) + np.reshape(usual, (-1, 2))
    carriers, locomotives = (
        [c.id for c in scenario.carriers],
        [k.id for k in scenario.locomotives],
    )
    for cost in scenario.yard_costs:
        if cost.yard in network.yards:
            place = carriers.index(cost.carrier), locomotives.index(cost.locomotive)
            yard_work[place][network.yards.index(cost.yard)] = (
                cost.formation_cost,
                cost.breakup_cost,
            )
    legs = network.haul_leg
    at_start = yard_work[network.owner[legs], network.haul_locomotive, network.start[legs]]
    at_end = yard_work[network.owner[legs], network.haul_locomotive, network.end[legs]]
    costs = np.zeros(len(own.keys))
    costs[own.hauls] = network.running_cost + at_start[:, 0] + at_end[:, 1]
    costs[own.fleet] = [entry.cost_per_year for entry in own.fleet_entries()]
    markup = 1 + scenario.settings.cost_markup
    return markup * costs, markup * at_end.sum(axis=1)


def add_break_even(rows: RowBuilder, own: Variables, costs: Floats) -> Indexes:
    """(17) cost − Σ U_r h_r ≤ M (1 − ŷ). With no idle share, staying out costs 0 and needs no ŷ."""
    may_idle = len(own.breaks_even) > 0
    worst_loss = _highest_idle_cost(own, costs) if may_idle else 0.0
    carriers = rows.add(named("profit", own.model.network.carrier_keys), upper=worst_loss)
    rows.enter(carriers[own.owners], np.arange(len(costs)), costs)
    rows.enter(carriers[own.owners[own.tonnes]], own.tonnes, -own.model.price)
    if may_idle:
        rows.enter(carriers, own.breaks_even, worst_loss)
        _add_idle_share(rows, own)
    return carriers


def _add_idle_share(rows: RowBuilder, own: Variables) -> None:
    """(18) Σ_r h_r ≤ χ̄ + (χ − χ̄) ŷ, for each carrier and demand row."""
    model, carriers = own.model, len(own.breaks_even)
    pairs, pair_of = np.unique(
        model.offer_market * carriers + model.offer_owner, return_inverse=True
    )
    market, owner = np.divmod(pairs, carriers)
    idle = model.scenario.settings.idle_share * model.tonnes[market]
    keys = named("idle", model.market_keys[market], model.network.carrier_keys[owner])
    shares = rows.add(keys, upper=idle)
    rows.enter(shares[pair_of], own.tonnes, 1.0)
    rows.enter(shares, own.breaks_even[owner], idle - model.tonnes[market])


def _highest_idle_cost(own: Variables, costs: Floats) -> Floats:
    """M by carrier: the most that a plan for the idle share can cost if nothing in it is spare.

    Wagons go round in cycles, each with a loaded leg, so no leg sees more wagons than there are
    loaded wagon-legs. A full yard can make a train run on past the leg that needs it.
    """
    model, network = own.model, own.model.network
    scenario, settings = model.scenario, model.scenario.settings
    carriers, legs = len(own.breaks_even), len(network.legs)
    lightest = least(own.load_cargo, own.load_t, len(own.cargo_leg))[own.step_cargo]
    idle = settings.idle_share * model.tonnes[model.offer_market[model.step_offer]]
    wagons = sums(network.owner[model.step_leg], np.ceil(idle / lightest), carriers)

    longest = (network.fits * network.wagon_m).max(axis=1, initial=0)
    heaviest = (network.fits * network.tare_t).max(axis=1, initial=0) + own.load_t.max(initial=0)
    weakest = least(network.haul_leg, network.haul_t, legs)
    needed = np.ceil(
        wagons[network.owner] * np.maximum(longest / network.length_m, heaviest / weakest)
    )
    nodes = scenario.by_id("nodes")
    if settings.limits and any(nodes[yard].capacity is not None for yard in network.yards):
        needed = sums(network.owner, needed, carriers)[network.owner]
    if settings.limits:
        paths = np.array([np.inf if t.capacity is None else t.capacity for t in scenario.tracks])
        over = network.haul_leg[network.passage_haul]
        needed = np.minimum(needed, least(over, paths[network.passage_way // 2], legs))
    dearest = -least(network.haul_leg, -costs[own.hauls], legs)

    fleet = np.ceil(
        wagons * sums(network.owner, network.hours, carriers) / settings.effective_hours
    )
    available = [
        np.inf if entry.available is None or not settings.limits else entry.available
        for entry in own.fleet_entries()
    ]
    owned = np.minimum(fleet[own.fleet_owner], available) * costs[own.fleet]
    return sums(network.owner, dearest * needed, carriers) + sums(own.fleet_owner, owned, carriers)
