"""Outer approximation with wagons and trains still divisible: the lower bound and the prices."""

import math
from dataclasses import dataclass

import numpy as np

from .._model import Floats, Model, least_value
from .._result import SolverError
from .clock import Clock
from .linear import LinearSolver
from .master import Master, slopes_around

_ROUNDS = 12
_PRECISION = 2e-5
"""As a share of rail's gain."""


@dataclass(frozen=True)
class Relaxation:
    master: Master
    x: Floats
    bound: float
    row_duals: Floats
    basis: object


def relax(model: Model, clock: Clock) -> Relaxation:
    master = Master(model, slopes_around(-model.best_handicap))
    return refine(LinearSolver(master.program, clock, unperturbed=True), master)


def proven_bound(relaxation: Relaxation, clock: Clock) -> float:
    """Through trains only save yard work, so without (14) and (17) no missing one can help."""
    master, model = relaxation.master, relaxation.master.model
    if not model.abridged:
        return relaxation.bound
    solver = LinearSolver(master.program, clock, unperturbed=True)
    solver.start_from(relaxation.basis)
    for row in model.limits:
        if row.limit.kind in ("yard", "profit"):
            solver.set_row_upper(row.row, math.inf)
    return refine(solver, master).bound


def refine(solver: LinearSolver, master: Master) -> Relaxation:
    """Each round moves a demand row's tangents to the slope that its dual value asks for."""
    model = master.model
    bound = model.unconstrained_bound
    for round_ in range(1, _ROUNDS + 1):
        pieces = master.pieces.ravel()
        solver.set_costs(pieces, master.slopes.ravel(), master.program.offset)
        solver.set_bounds(pieces, 0.0, master.widths.ravel())
        if not solver.solve():
            raise SolverError(
                "The linear solver met numerical trouble. Look for numbers that are millions of "
                "times larger or smaller than their neighbours, such as a price in the wrong unit."
            )
        row_duals = solver.duals()[0]
        prices = row_duals[master.market_rows]
        bound = max(bound, solver.value + _gain_from_exact_tangents(master, prices))
        x = solver.x[: master.size]
        if model.objective(x) - bound <= _PRECISION * abs(bound) or round_ == _ROUNDS:
            break
        master = Master(model, slopes_around(-prices))
    return Relaxation(master, x, bound, row_duals, solver.basis)


def _gain_from_exact_tangents(master: Master, prices: Floats) -> float:
    """The same dual values bound the true entropy too, and more tightly than its polyline."""
    pieces = np.minimum(0, (master.slopes + prices[:, None]) * master.widths).sum(axis=1)
    return float((least_value(prices, master.model.tonnes) - master.at_zero - pieces).sum())
