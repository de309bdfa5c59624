"""The cheapest divisible wagons and trains for given tonnes."""

from dataclasses import dataclass, replace

import numpy as np

from ..._model import Floats, Formulation, Indexes, Mask
from ..engines import Clock, LinearSolver, numerical_trouble
from .master import Master
from .pieces import NO_PIECES
from .start import Start

_NEAR = 0.9
_SHAVINGS = (1e-9, 1e-7, 1e-5)
"""Tonnes that fill a limit to the last digit may need this share taken off to fit again."""
_PRECISION = 1e-6
"""The least saving of a through train that counts, as a share of a train's cost."""


@dataclass(frozen=True)
class Operations:
    form: Formulation
    x: Floats
    start: Start


def cheapest_operations(
    form: Formulation,
    x: Floats,
    left_out: Indexes,
    clock: Clock,
    start: Start | None = None,
    *,
    sketchy: bool = False,
) -> Operations:
    """For the relaxation's tonnes. A limit that is ``left_out`` comes in once it is broken.

    If ``sketchy``, no through train is sought beyond those of the start.
    """
    shaving = iter(_SHAVINGS)
    basis = start.basis if start else None
    form = form.with_chains([*form.model.route_chains, *(start.chains_in(form) if start else ())])
    if start:
        left_out = np.intersect1d(left_out, start.left_out_of(form), assume_unique=True)
    while True:
        free = form.program.integer.copy()
        free[form.variables.breaks_even] = False
        master, solver = cost_programme(form, free, form.padded(x), clock, left_out)
        if basis:
            master.start(solver, basis, np.zeros(0))
        if not (solver.solve() if sketchy else solve_with_chains(master, solver)):
            if (share := next(shaving, None)) is None:
                raise numerical_trouble()
            x = x.copy()
            tonnes = form.variables.tonnes
            x[tonnes] = np.maximum(0, x[tonnes] - share * (x[tonnes] + 1e3))
            continue
        form, x, basis = master.form, master.answer(solver.x), master.basis(solver)
        still_out = not_needed(form, x, left_out)
        if len(still_out) == len(left_out):
            return Operations(form, x, Start.after(form, basis, left_out, np.zeros(0)))
        left_out = still_out


def cost_programme(
    form: Formulation, free: Mask, x: Floats, clock: Clock, left_out: Indexes | None = None
) -> tuple[Master, LinearSolver]:
    master = Master(form, NO_PIECES, free, x, left_out)
    program = replace(master.program, cost=master.weighted(_costs(form)), offset=0.0)
    return master, LinearSolver(program, clock, master.units)


def solve_with_chains(master: Master, solver: LinearSolver) -> bool:
    """Solve a ``cost_programme``, adding through trains for as long as any would save."""
    while solver.solve():
        form, duals = master.form, master.duals(solver.row_duals())
        toll, saving = form.chain_prices(duals, 1 / _train_cost(form))
        toll = np.where(master.rows[form.through_rows], toll, np.inf)
        grown = form.with_chains(form.model.chains.paying(toll, saving, _PRECISION, vast_too=False))
        if grown is form:
            return True
        master.add_chains(grown, solver, _costs(grown))
    return False


def not_needed(form: Formulation, x: Floats, left_out: Indexes) -> Indexes:
    """The limits that can stay out. If one is broken, those near it come in with it."""
    program = form.program
    used, most = (program.matrix @ x)[left_out], program.row_upper[left_out]
    return left_out if np.all(used <= most + 1e-7) else left_out[used <= _NEAR * most]


def _costs(form: Formulation) -> Floats:
    """On a vast network, a through train off every route runs only where a limit needs it."""
    costs, vast = form.effort / _train_cost(form), form.model.chains.on_vast_network
    if vast.any():
        usual = set(form.model.route_chains)
        unusual = np.array([vast[own[0]] and own not in usual for own in form.chains], dtype=bool)
        costs[form.through[unusual]] = 1e-3
    return costs


def _train_cost(form: Formulation) -> float:
    return float(form.effort[form.variables.hauls].mean())
