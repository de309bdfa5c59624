"""The lower bound. Any prices at which no wagon or train pays for itself prove one.

It is the sum of each market's tangent at its price, in closed form. It holds for the whole model:
for the offers, through trains and limits that no master held, too.
"""

import numpy as np
from scipy.special import expit

from ..._model import Chain, Floats, Formulation, dot, least_value
from ..engines import LinearSolver
from .master import Master

_TRAIN_T = 500.0
"""Only to put costs and gains on one scale."""
_NOTHING = 1e-8
"""As a share of what a train gains."""
_ROUNDS = 30


def bound_by_prices(form: Formulation, duals: Floats) -> float | None:
    """For prices at which none of the formulation's counts pays. None if a further chain does."""
    return None if paying_chains(form, duals, _NOTHING) else _bound_at(form, duals)


def bound_by_master(master: Master, solver: LinearSolver) -> float:
    """The solver holds the master, solved with small costs that a proof must do without."""
    model = master.form.model
    rounds, vast, best = _ROUNDS, model.chains.on_vast_network.any(), model.unconstrained_bound
    solver.set_costs(master.program.cost)
    while solver.solve():
        form, duals, rounds = master.form, master.duals(solver.row_duals()), rounds - 1
        grown = form.with_chains(paying_chains(form, duals, _NOTHING))
        if grown is form:
            return max(best, _bound_at(form, duals))
        if rounds > 0 and not (vast and duals[form.profit_rows].any()):
            master.add_chains(grown, solver, np.zeros(len(grown.roles)))
            continue
        if (lowered := _lowered(form, duals)) is not None:
            best = max(best, _bound_at(form, lowered))
        if rounds <= 0:
            break
        # Where carriers only just break even, a bound that lets them make a loss is nearly as good.
        for row in master.profit_places.tolist():
            solver.set_row_upper(row, np.inf)
    return best


def gain_per_train(form: Formulation) -> float:
    model = form.model
    legs = model.best_of(np.diff(model.first_step).astype(float))
    trains = dot(model.tonnes * expit(-model.best_handicap), legs) / _TRAIN_T
    return -model.unconstrained_bound / trains if trains > 1e-200 else _TRAIN_T


def paying_chains(form: Formulation, duals: Floats, share: float) -> list[Chain]:
    """The through trains that would gain more than this share of what a train gains."""
    return form.model.chains.paying(*form.chain_prices(duals, 0.0), share * gain_per_train(form))


def _bound_at(form: Formulation, duals: Floats) -> float:
    model, program, own = form.model, form.program, form.variables
    reduced = program.cost - program.matrix.T @ duals
    bound = least_value(model.best_of(reduced[own.tonnes]), model.tonnes).sum()
    bound += np.minimum(reduced[own.breaks_even], 0).sum() + dot(duals, program.row_upper)
    return max(float(bound), model.unconstrained_bound)


def _lowered(form: Formulation, duals: Floats) -> Floats | None:
    """Lower prices for the room in trains, by as much as it takes for no through train to pay."""
    room = np.where(np.arange(len(duals)) < form.operation_rows, duals, 0.0)
    worth = (form.program.matrix.T @ room)[form.variables.hauls]
    for share in 1e-5 * 1.5 ** np.arange(29):
        lowered = duals - share * room
        lowered[form.through_rows] -= share * worth
        if not paying_chains(form, lowered, _NOTHING):
            return lowered
    return None
