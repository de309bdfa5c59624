"""Whole wagons in whole trains, rounded down so that they are sure to fit."""

from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Variables, least, sums
from ..engines import Clock, LinearSolver
from ..plans import Slack, fit_fleet, unload_spare_wagons

_WHOLE = 1e-6


def whole_wagons(form: Formulation, x: Floats, clock: Clock) -> Floats:
    """``x`` is by demand row, and has whole trains. Topping up then fills what is left."""
    own, divisible = form.variables, x
    x = np.where(form.program.integer, np.floor(x + _WHOLE), x)
    x[own.fleet] = np.ceil(divisible[own.fleet] - _WHOLE)
    fit_tonnes(own, x)
    x[own.wagons] = _circulation(form, x, divisible, clock)
    _unload_what_has_no_wagon(own, x)
    fit_tonnes(own, x)
    fit_fleet(own, x)
    return x


def fit_tonnes(own: Variables, x: Floats) -> None:
    """In place: no more tonnes than the loaded wagons hold, and no more of those than they need."""
    room, tonnes = own.cargo_room(x), own.cargo_tonnes(x)
    fits = np.divide(room, tonnes, out=np.ones(len(room)), where=tonnes > room)
    x[own.tonnes] *= least(own.model.step_offer, fits[own.step_cargo], len(own.tonnes))
    unload_spare_wagons(own, x)


def _circulation(form: Formulation, x: Floats, divisible: Floats, clock: Clock) -> Floats:
    """As many of the loaded wagons as can come back. A network flow's optimum is whole."""
    own, program = form.variables, form.program
    slack = Slack(form, x)
    for row in form.profit_rows.tolist():
        slack.room[row] = np.inf
    remainders = divisible[own.wagons] - x[own.wagons]
    order = np.argsort(-remainders, kind="stable")[: np.count_nonzero(remainders > _WHOLE)]
    for column in own.wagons[order].tolist():
        if slack.most(column) >= 1:
            slack.add(column, 1)
    most = np.array(slack.x)[own.wagons]
    wanted = sums(own.load_stock, divisible[own.loaded], len(most))
    loaded = np.minimum(most, np.ceil(wanted - _WHOLE))
    balances = program.rows_of(own.wagons) & (program.row_lower == 0)
    hours = form.model.network.hours[own.stock_leg]
    flows = replace(
        program.part(np.tile(own.wagons, 2), balances, np.zeros(len(x))),
        cost=np.append(-np.ones(len(most)), 1e-3 * hours / hours.max()),
        upper=np.append(loaded, most - loaded),
    )
    solver = LinearSolver(flows, clock)
    if not solver.solve():
        return np.zeros(len(most))
    return np.round(solver.x).reshape(2, -1).sum(axis=0)


def _unload_what_has_no_wagon(own: Variables, x: Floats) -> None:
    """From each stock's largest load, where a wagon less matters least."""
    while np.any((short := -own.empties(x)) > 0):
        loads = np.flatnonzero(short[own.load_stock] > 0)
        loads = loads[np.argsort(-x[own.loaded[loads]], kind="stable")]
        stocks, first = np.unique(own.load_stock[loads], return_index=True)
        columns = own.loaded[loads[first]]
        x[columns] -= np.minimum(x[columns], short[stocks])
