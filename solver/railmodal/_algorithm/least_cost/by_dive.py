"""Cheaper wagons and trains for one carrier's tonnes, by a dive on the divisible least cost."""

import numpy as np

from ..._model import Floats, Formulation, Mask, Role
from ..bound import cost_programme, solve_with_chains
from ..engines import Clock
from ..masters import Dive, stages

_ORDER = (Role.LOADED, Role.WAGONS, Role.HAULS, Role.FLEET, Role.THROUGH)
_LEEWAY = 2
"""Trains or wagons of a fleet. A limit with less room than this leaves none to round in."""


def cheaper_by_dive(
    form: Formulation, x: Floats, carrier: int, clock: Clock
) -> tuple[Formulation, Floats]:
    """The formulation gains the through trains that the plan comes to use."""
    for roles in (_ORDER, (Role.HAULS, Role.THROUGH), (Role.THROUGH,)):
        own = form.owners == carrier
        free = own & np.isin(form.roles, (*roles, Role.TRAINS)) & ~_held(form, x)
        if not free.any():
            break
        master, solver = cost_programme(form, free, x, clock)
        if not solve_with_chains(master, solver):
            continue
        divisible, grown = master.answer(solver.x), master.form
        through = divisible[grown.through] > 1e-9
        form = form.with_chains(c for c, used in zip(grown.chains, through, strict=True) if used)
        free = np.append(free, np.ones(len(form.roles) - len(free), dtype=bool))
        x = form.padded(x)
        master, solver = cost_programme(form, free, x, clock)
        if len(master.columns) and Dive(solver, np.inf).through(stages(master, _ORDER)):
            whole = np.where(free, np.round(master.answer(solver.x)), x)
            if form.effort @ whole < form.effort @ x:
                return form, whole
    return form, x


def _held(form: Formulation, x: Floats) -> Mask:
    """The loads that have one wagon type, and all that runs over a limit that is nearly full."""
    own, program, network = form.variables, form.program, form.model.network
    rows = np.setdiff1d(form.limit_rows, form.profit_rows, assume_unique=True)
    uses = program.by_row[rows, :].tocoo()
    tight = np.zeros(len(x), dtype=bool)
    tight[uses.col[program.room(x)[rows][uses.row] < _LEEWAY * uses.data]] = True
    legs = np.zeros(len(network.legs) + 1, dtype=bool)
    legs[network.haul_leg[tight[own.hauls]]] = True
    held = legs[form.legs]
    held[own.wagons] |= tight[own.fleet][own.stock_fleet]
    held[own.loaded] |= np.bincount(own.load_cargo)[own.load_cargo] == 1
    held[own.loaded] |= held[own.wagons][own.load_stock]
    return held
