"""The model's columns as a plan in the planner's terms, and back."""

from collections.abc import Iterator

import numpy as np

from .._model import CarrierVariables, Floats, Model
from .._result import FleetUse, Plan, RouteFlow, TrainFlow, WagonFlow


def plan_from(model: Model, x: Floats, *, whole: bool = True) -> Plan:
    counts = (np.rint(x).astype(int) if whole else np.where(x > 1e-7, x, 0)).tolist()
    tonnes = {
        offer.route: float(x[column])
        for own in model.carriers
        for offer, column in own.tonnes.items()
    }
    return Plan(
        routes=tuple(
            RouteFlow(route.id, tonnes.get(route.id, 0.0)) for route in model.scenario.routes
        ),
        wagons=tuple(flow for own in model.carriers for flow in _wagon_flows(own, counts)),
        trains=tuple(
            TrainFlow(leg.facts.line.id, leg.start, locomotive, yard, counts[column])
            for own in model.carriers
            for (leg, locomotive), columns in own.bound_for.items()
            for yard, column in columns.items()
            if counts[column]
        ),
        fleet=tuple(
            FleetUse(own.operator.id, wagon, counts[column])
            for own in model.carriers
            for wagon, column in own.fleet.items()
            if counts[column]
        ),
    )


def _wagon_flows(own: CarrierVariables, counts: list[int]) -> Iterator[WagonFlow]:
    empty = {key: counts[column] for key, column in own.wagons.items()}
    for (leg, row), columns in own.loaded.items():
        demand = own.scenario.demand[row]
        for wagon, column in columns.items():
            if count := counts[column]:
                empty[leg, wagon] -= count
                trip = demand.origin, demand.destination, demand.product
                yield WagonFlow(leg.facts.line.id, leg.start, wagon, *trip, count)
    for (leg, wagon), count in empty.items():
        if count > 1e-6:
            yield WagonFlow(leg.facts.line.id, leg.start, wagon, None, None, None, count)


def columns_from(model: Model, plan: Plan) -> Floats:
    """What the model has no column for is left out, so the answer may break its constraints."""
    x = np.zeros(len(model.variables))
    tonnes = {route.id: route.tonnes for route in plan.routes}
    fleet = {(use.carrier, use.wagon): use.count for use in plan.fleet}
    trains = {(t.line, t.start, t.locomotive, t.bound_for): t.count for t in plan.trains}
    wagons = {
        (w.line, w.start, w.wagon, w.origin, w.destination, w.product): w.count for w in plan.wagons
    }
    for own in model.carriers:
        for offer, column in own.tonnes.items():
            x[column] = tonnes.get(offer.route, 0.0)
        for wagon, column in own.fleet.items():
            x[column] = fleet.get((own.operator.id, wagon), 0)
        for (leg, wagon), column in own.wagons.items():
            x[column] = wagons.get((leg.facts.line.id, leg.start, wagon, None, None, None), 0)
        for (leg, row), columns in own.loaded.items():
            demand = model.scenario.demand[row]
            trip = demand.origin, demand.destination, demand.product
            for wagon, column in columns.items():
                x[column] = wagons.get((leg.facts.line.id, leg.start, wagon, *trip), 0)
                x[own.wagons[leg, wagon]] += x[column]
        for (leg, locomotive), columns in own.bound_for.items():
            for yard, column in columns.items():
                x[column] = trains.get((leg.facts.line.id, leg.start, locomotive, yard), 0)
                x[[own.hauls[leg, locomotive], own.trains[leg]]] += x[column]
    return x
