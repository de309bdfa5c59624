"""A plain, safe plan that needs no linear programme, so that a run soon has something to show.

Each demand row takes its best open route, every wagon and train returns the way it came, and
all that crosses an overfull limit is cut back until it fits.
"""

import numpy as np
from scipy.special import expit

from ..._model import Floats, Formulation, Indexes, least, sums
from ..engines import Clock
from ..plans import fit_fleet, total_trains
from .wagons import fit_tonnes

_ROUNDS = 40
_CUT = 0.97


def plain_plan(form: Formulation, clock: Clock, wanted: Floats | None = None) -> Floats | None:
    """``wanted`` are tonnes by offer to start from, in place of what shippers would choose."""
    model, own, program = form.model, form.variables, form.program
    rows = np.setdiff1d(form.limit_rows, form.profit_rows)
    uses = program.by_row[rows, :].tocoo()
    closed = least(uses.col, program.row_upper[rows][uses.row] / np.abs(uses.data), len(form.roles))
    hauls = _first_of_each(model.network.haul_leg, -model.network.haul_t * (closed[own.hauls] >= 1))
    no_wagons = closed[own.fleet][own.stock_fleet][own.load_stock] < 1
    loads = _first_of_each(own.load_cargo, np.where(no_wagons, 0, -own.load_t))
    if (tonnes := wanted) is None:
        shut = _by_offer(form, np.minimum(closed, 1), hauls, loads) < 1
        best = _first_of_each(model.offer_market, np.where(shut, np.inf, model.handicap))
        tonnes = np.zeros(len(model.routes))
        tonnes[best] = model.tonnes * expit(-model.handicap[best])
    for _ in range(_ROUNDS):
        clock.check()
        x = _out_and_back(form, tonnes, hauls, loads)
        used, most = (program.matrix @ x)[rows], program.row_upper[rows]
        losing = program.room(x)[form.profit_rows] < 0
        if np.all(used <= most) and not losing.any():
            return x
        fits = np.divide(_CUT * most, used, out=np.ones(len(rows)), where=used > most)
        kept = least(uses.col, fits[uses.row], len(x)).clip(0, 1)
        if losing.any():
            kept[own.hauls[hauls]] *= ~_thin_legs(form, x, losing)
        tonnes = tonnes * _by_offer(form, kept, hauls, loads)
    return None


def _out_and_back(form: Formulation, tonnes: Floats, hauls: Indexes, loads: Indexes) -> Floats:
    own, network, x = form.variables, form.model.network, np.zeros(len(form.roles))
    x[own.tonnes] = tonnes
    x[own.loaded[loads]] = np.floor(own.cargo_tonnes(x) / own.load_t[loads])
    fit_tonnes(own, x)
    loaded = sums(own.load_stock, x[own.loaded], len(own.wagons))
    x[own.wagons] = wagons = np.maximum(loaded, loaded[own.stock_back])
    legs = len(network.legs)
    length = sums(own.stock_leg, wagons * network.wagon_m[own.stock_wagon], legs)
    weight = sums(own.stock_leg, wagons * network.tare_t[own.stock_wagon], legs)
    weight += sums(own.load_leg, x[own.loaded] * own.load_t, legs)
    x[own.hauls[hauls]] = np.ceil(
        np.maximum(length / network.length_m, weight / network.haul_t[hauls])
    )
    x[own.breaks_even] = 1
    fit_fleet(own, x)
    total_trains(own, x)
    return x


def _by_offer(form: Formulation, kept: Floats, hauls: Indexes, loads: Indexes) -> Floats:
    """The least of the shares, by column, of an offer's tonnes, its trains and its fleets."""
    model, own = form.model, form.variables
    by_leg = kept[own.hauls[hauls]]
    by_cargo = kept[own.fleet[own.stock_fleet[own.load_stock[loads]]]]
    steps = np.minimum(by_leg[model.step_leg], by_leg[model.step_leg ^ 1])
    steps = np.minimum(steps, by_cargo[own.step_cargo])
    return np.minimum(kept[own.tonnes], least(model.step_offer, steps, len(own.tonnes)))


def _thin_legs(form: Formulation, x: Floats, losing: np.ndarray) -> np.ndarray:
    """The emptier half of each losing carrier's lines."""
    own, network = form.variables, form.model.network
    tonnes = sums(own.cargo_leg, own.cargo_tonnes(x), len(network.legs))
    tonnes += tonnes[np.arange(len(tonnes)) ^ 1]
    thin = np.zeros(len(tonnes), dtype=bool)
    for carrier in np.flatnonzero(losing):
        if (running := (network.owner == carrier) & (tonnes > 0)).any():
            thin |= running & (tonnes <= np.median(tonnes[running]))
    return thin


def _first_of_each(groups: Indexes, ranks: Floats) -> Indexes:
    order = np.lexsort((ranks, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
