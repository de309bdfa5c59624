"""The model's columns as a plan in the planner's terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ..._model import Chain, Floats, Indexes, Model, Variables
from ..._result import DemandSplit, FleetUse, Plan, RouteFlow, TrainFlow, WagonFlow

_NOTHING = 1e-7


def plan_from(own: Variables, chains: Sequence[Chain], x: Floats, *, whole: bool = True) -> Plan:
    """``own`` are the variables by demand row."""
    model, scenario = own.model, own.model.scenario
    tonnes = dict(zip(model.routes, x[own.tonnes].tolist(), strict=True))
    entries = own.fleet_entries()
    return Plan(
        routes=tuple([RouteFlow(route.id, tonnes.get(route.id, 0.0)) for route in scenario.routes]),
        wagons=(*_loaded(own, x, whole), *_empty(own, x, whole)),
        trains=tuple(_trains(own, chains, x, whole)),
        fleet=tuple(
            FleetUse(entries[place].carrier, entries[place].vehicle, count)
            for place, count in zip(*_in_use(x[own.fleet], whole), strict=True)
        ),
    )


def demand_splits(model: Model, x: Floats) -> tuple[DemandSplit, ...]:
    by_rail = np.zeros(len(model.scenario.demand))
    by_rail[model.market_row] = np.minimum(model.rail_tonnes(x), model.tonnes)
    return tuple(
        [
            DemandSplit(row.origin, row.destination, row.product, rail, row.tonnes - rail)
            for row, rail in zip(model.scenario.demand, by_rail.tolist(), strict=True)
        ]
    )


def _in_use(counts: Floats, whole: bool) -> tuple[Indexes, list[float]]:
    places = np.flatnonzero(counts > _NOTHING)
    used = counts[places]
    return places, (np.rint(used).astype(int) if whole else used).tolist()


def _stock_names(own: Variables) -> list[tuple[str, str, str]]:
    legs, wagons = own.model.network.legs, own.model.scenario.wagons
    return [
        (legs[leg].facts.line.id, legs[leg].start, wagons[wagon].id)
        for leg, wagon in zip(own.stock_leg.tolist(), own.stock_wagon.tolist(), strict=True)
    ]


def _loaded(own: Variables, x: Floats, whole: bool) -> list[WagonFlow]:
    loads, counts = _in_use(x[own.loaded], whole)
    stocks, demand = _stock_names(own), own.model.scenario.demand
    rows = own.model.market_row[own.cargo_goods[own.load_cargo[loads]]].tolist()
    return [
        WagonFlow(line, start, wagon, trip.origin, trip.destination, trip.product, count)
        for stock, row, count in zip(own.load_stock[loads].tolist(), rows, counts, strict=True)
        for (line, start, wagon), trip in [(stocks[stock], demand[row])]
    ]


def _empty(own: Variables, x: Floats, whole: bool) -> list[WagonFlow]:
    names = _stock_names(own)
    stocks, counts = _in_use(np.round(own.empties(x), 6), whole)
    return [
        WagonFlow(line, start, wagon, None, None, None, count)
        for (line, start, wagon), count in zip((names[s] for s in stocks), counts, strict=True)
    ]


def _trains(own: Variables, chains: Sequence[Chain], x: Floats, whole: bool) -> Iterator[TrainFlow]:
    network = own.model.network
    legs = [network.legs[leg] for leg in network.haul_leg.tolist()]
    bound_for: dict[tuple[int, str], float] = defaultdict(int)
    for haul, count in zip(*_in_use(x[own.hauls], whole), strict=True):
        bound_for[int(haul), legs[haul].end] = count
    for place, count in zip(*_in_use(x[len(own.keys) :], whole), strict=True):
        for haul in chains[place]:
            bound_for[haul, legs[haul].end] -= count
            bound_for[haul, legs[chains[place][-1]].end] += count
    locomotives = network.scenario.locomotives
    for (haul, yard), count in sorted(bound_for.items()):
        # A count below 0 is a fault in a whole plan, which the check must see.
        if count > 10 * _NOTHING or (whole and count):
            leg, locomotive = legs[haul], locomotives[network.haul_locomotive[haul]]
            yield TrainFlow(leg.facts.line.id, leg.start, locomotive.id, yard, count)
