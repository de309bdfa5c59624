"""Takes out of a plan what its tonnes do not need: the objective does not price it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from .._model import CarrierVariables, Floats, Leg, Model, Role
from .clock import Clock
from .linear import LinearSolver
from .slack import Slack


def trimmed(model: Model, x: Floats, clock: Clock) -> Floats:
    """No spare loaded wagon, no empties in a circle, no needless train, no fleet above need."""
    x = x.copy()
    for own in model.carriers:
        _unload_spare_wagons(own, x)
    _cancel_empty_circles(model, x, clock)
    for own in model.carriers:
        _fit_fleet(own, x)
    slack = Slack(model.program, x)
    for own in model.carriers:
        while any(_shorten(model, own, slack, *train) for train in _trains(own, x.copy())):
            clock.check()
    return x


def _unload_spare_wagons(own: CarrierVariables, x: Floats) -> None:
    carried: dict[tuple[Leg, int], float] = defaultdict(float)
    for offer, column in own.tonnes.items():
        for leg in offer.legs:
            carried[leg, offer.row] += x[column]
    for key, columns in own.loaded.items():
        spare = sum(x[column] * own.load_t[column] for column in columns.values()) - carried[key]
        for column in sorted(columns.values(), key=lambda column: -own.load_t[column]):
            fewer = min(x[column], max(0, math.floor((spare + 5e-7) / own.load_t[column])))
            x[column] -= fewer
            spare -= fewer * own.load_t[column]


def _cancel_empty_circles(model: Model, x: Floats, clock: Clock) -> None:
    """Only ever fewer wagons, so this is a network flow, whose optimum is whole."""
    running = np.flatnonzero((model.roles == Role.WAGONS) & (x > 0))
    if len(running):
        program, _ = model.program.restricted(running, x)
        hours = np.array([v.leg.facts.hours for c in running if (v := model.variables[c]).leg])
        solver = LinearSolver(replace(program, cost=hours, upper=x[running]), clock)
        if solver.solve():
            x[running] = np.round(solver.x)


def _fit_fleet(own: CarrierVariables, x: Floats) -> None:
    hours: dict[str, float] = defaultdict(float)
    for (leg, wagon), column in own.wagons.items():
        hours[wagon] += x[column] * leg.facts.hours
    for wagon, column in own.fleet.items():
        x[column] = max(0, math.ceil((hours[wagon] - 5e-7) / own.scenario.settings.effective_hours))


def _trains(own: CarrierVariables, left: Floats) -> Iterator[tuple[str, list[Leg], float]]:
    """Each service's locomotive, its legs from formation to break-up, and its trains a year."""
    running: dict[tuple[str, str], dict[Leg, int]] = defaultdict(dict)
    for (leg, locomotive), columns in own.bound_for.items():
        for yard, column in columns.items():
            if left[column]:
                running[locomotive, yard][leg] = column
    for (locomotive, yard), columns_by_leg in running.items():
        while legs := [leg for leg, column in columns_by_leg.items() if left[column] > 0]:
            ends = {leg.end for leg in legs}
            path = [next(leg for leg in legs if leg.start not in ends)]
            while onward := [leg for leg in legs if leg.start == path[-1].end != yard]:
                path.append(onward[0])
            used = [columns_by_leg[leg] for leg in path]
            left[used] -= (count := left[used].min())
            yield locomotive, path, count


def _shorten(
    model: Model,
    own: CarrierVariables,
    slack: Slack,
    locomotive: str,
    path: list[Leg],
    count: float,
) -> bool:
    """Drop a stretch of this service for as many trains as fit, if that costs no more."""
    through = [own.bound_for[leg, locomotive][path[-1].end] for leg in path]
    spare = [slack.fits({own.hauls[leg, locomotive]: -1, own.trains[leg]: -1}) for leg in path]
    stretches = [s for s in combinations(range(len(path) + 1), 2) if all(spare[s[0] : s[1]])]
    for first, last in sorted(stretches, key=lambda stretch: stretch[0] - stretch[1]):
        change: dict[int, float] = dict.fromkeys(through[:last], -1)
        for leg in path[first:last]:
            change[own.hauls[leg, locomotive]] = change[own.trains[leg]] = -1
        earlier = [own.bound_for[leg, locomotive].get(path[first].start) for leg in path[:first]]
        change |= {column: 1 for column in earlier if column is not None}
        cost = sum(model.operating_cost[column] * step for column, step in change.items())
        if None not in earlier and cost <= 0 and slack.apply(change, count):
            return True
    return False
