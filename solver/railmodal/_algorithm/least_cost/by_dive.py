"""Cheaper wagons and trains for one carrier's tonnes, by a dive on the divisible least cost."""

from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Mask, Role, dot
from ..bound import cost_programme, solve_with_chains
from ..engines import Clock, Effort, Engine
from ..masters import Dive, stages

_ORDER = (Role.LOADED, Role.WAGONS, Role.HAULS, Role.FLEET, Role.THROUGH)
_ATTEMPTS = (
    (_ORDER, False),
    (_ORDER, True),
    ((Role.HAULS, Role.THROUGH), True),
    ((Role.THROUGH,), True),
)
"""What may change, ever less; and whether all that is near a limit is held."""
_MOST_COLUMNS, _NODES, _PRECISION = 600, 60, 1e-3
"""For the master that takes over from a dive at a dead end."""
_LEEWAY = 2
"""Trains or wagons of a fleet. A limit with less room than this leaves none to round in."""


def cheaper_by_dive(
    form: Formulation, x: Floats, carrier: int, engine: Engine, clock: Clock
) -> tuple[Formulation, Floats]:
    """The formulation gains the through trains that the plan comes to use."""
    network, own = form.model.network, form.variables
    vast = form.model.chains.on_vast_network[network.owner[network.haul_leg] == carrier].any()
    ours = (form.owners[own.hauls] == carrier).tolist()
    likely = [chain for chain in form.model.route_chains if ours[chain[0]]]
    for roles, careful in _ATTEMPTS[1 if vast else 0 :]:
        free = (form.owners == carrier) & np.isin(form.roles, (*roles, Role.TRAINS))
        free[own.loaded] &= np.bincount(own.load_cargo)[own.load_cargo] > 1
        if careful:
            free &= ~_tight(form, x)
        if not free.any():
            break
        wide = form.with_chains(likely)
        more = np.ones(len(wide.roles) - len(free), dtype=bool)
        master, solver = cost_programme(wide, np.append(free, more), wide.padded(x), clock)
        if not solve_with_chains(master, solver):
            continue
        divisible, grown = master.answer(solver.x), master.form
        through = divisible[grown.through] > 1e-9
        form = form.with_chains(c for c, used in zip(grown.chains, through, strict=True) if used)
        free = np.append(free, np.ones(len(form.roles) - len(free), dtype=bool))
        x = form.padded(x)
        master, solver = cost_programme(form, free, x, clock)
        found = None
        if len(master.columns) and Dive(solver, np.inf).through(stages(master, _ORDER)):
            found = solver.x
        elif 0 < len(master.columns) <= _MOST_COLUMNS:
            program = replace(master.program, cost=form.effort[master.columns], offset=0.0)
            now = program.value(x[master.columns])
            effort = Effort(nodes=_NODES, slack=_PRECISION * now, cutoff=now)
            found = engine.solve(program, effort, clock).x
        if found is not None:
            whole = np.where(free, np.round(master.answer(found)), x)
            if dot(form.effort, whole - x) < 0:
                return form, whole
    return form, x


def _tight(form: Formulation, x: Floats) -> Mask:
    """All that runs over a limit that is nearly full."""
    own, program, network = form.variables, form.program, form.model.network
    rows = np.setdiff1d(form.limit_rows, form.profit_rows, assume_unique=True)
    uses = program.by_row[rows, :].tocoo()
    tight = np.zeros(len(x), dtype=bool)
    tight[uses.col[program.room(x)[rows][uses.row] < _LEEWAY * np.abs(uses.data)]] = True
    legs = np.zeros(len(network.legs) + 1, dtype=bool)
    legs[network.haul_leg[tight[own.hauls]]] = True
    held = legs[form.legs]
    held[form.through] = tight[form.through] & (x[form.through] > 0)
    held[own.wagons] |= tight[own.fleet][own.stock_fleet]
    held[own.loaded] |= held[own.wagons][own.load_stock]
    return held
