"""Takes out of a plan what its tonnes do not need: the objective does not price it."""

import math
from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Variables
from ..engines import Clock, LinearSolver
from .slack import Slack


def trimmed(form: Formulation, x: Floats, clock: Clock) -> Floats:
    """No spare loaded wagon, no empties in a circle, no needless train, no fleet above need."""
    x = x.copy()
    unload_spare_wagons(form.variables, x)
    _cancel_empty_circles(form, x, clock)
    fit_fleet(form.variables, x)
    return _without_needless_trains(form, x)


def unload_spare_wagons(own: Variables, x: Floats) -> None:
    """In place; the wagons that hold most go first."""
    spare = own.cargo_room(x) - own.cargo_tonnes(x) + 5e-7
    order = np.lexsort((-own.load_t, own.load_cargo))
    rank = np.arange(len(order)) - np.searchsorted(own.load_cargo, own.load_cargo[order])
    for place in range(rank.max(initial=-1) + 1):
        loads = order[rank == place]
        cargoes, columns = own.load_cargo[loads], own.loaded[loads]
        fewer = np.clip(np.floor(spare[cargoes] / own.load_t[loads]), 0, x[columns])
        x[columns] -= fewer
        spare[cargoes] -= fewer * own.load_t[loads]


def fit_fleet(own: Variables, x: Floats) -> None:
    year = own.model.scenario.settings.effective_hours
    x[own.fleet] = np.ceil((own.fleet_hours(x) - 5e-7) / year).clip(0)


def total_trains(own: Variables, x: Floats) -> None:
    network = own.model.network
    x[own.trains] = np.bincount(network.haul_leg, x[own.hauls])[own.mixed_legs]


def _cancel_empty_circles(form: Formulation, x: Floats, clock: Clock) -> None:
    """Only ever fewer wagons, so this is a network flow, whose optimum is whole."""
    own = form.variables
    empties = own.empties(x)
    running = own.wagons[empties > 0]
    if len(running):
        held = x.copy()
        held[running] -= empties[empties > 0]
        balances = form.program.rows_of(running) & (form.program.row_lower == 0)
        program = replace(
            form.program.part(running, balances, held),
            cost=form.model.network.hours[form.legs[running]],
            upper=empties[empties > 0],
        )
        solver = LinearSolver(program, clock)
        if solver.solve():
            x[running] = held[running] + np.round(solver.x)


def _without_needless_trains(form: Formulation, x: Floats) -> Floats:
    """Those that run a single leg, the dearest first."""
    hauls = form.variables.hauls
    alone = hauls[form.program.room(x)[form.through_rows] >= 1]
    slack = Slack(form, x)
    for haul in alone[np.argsort(-form.effort[alone], kind="stable")].tolist():
        if (fewer := math.floor(slack.most(haul, -1))) > 0:
            slack.add(haul, -fewer)
    x = np.array(slack.x)
    total_trains(form.variables, x)
    return x
