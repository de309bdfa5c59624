"""Makes columns whole a few at a time, solving the linear programme again after each step."""

from collections.abc import Sequence

import numpy as np

from .._model.program import Floats, Indexes
from .linear import LinearSolver

_WHOLE = 1e-6
_RELEASES = 6


def dive(solver: LinearSolver, stages: Sequence[Indexes], tolerance: float) -> bool:
    """Fix each stage's columns in turn. A loss of ``tolerance`` per column needs no second look.

    At a dead end, what was fixed may fall again: fewer wagons and trains always fit.
    """
    columns = np.concatenate(stages)
    floor = solver.lower[columns].copy()
    for _ in range(_RELEASES):
        if not solver.solve():
            return False
        if all(_fix_stage(solver, stage, tolerance) for stage in stages):
            return True
        solver.set_bounds(columns, floor, solver.upper[columns])
    return False


def _fix_stage(solver: LinearSolver, stage: Indexes, tolerance: float) -> bool:
    batch = len(stage)
    while True:
        values = solver.x[stage]
        distance = np.abs(values - np.round(values))
        open_ = np.flatnonzero(distance > _WHOLE)
        if not len(open_):
            solver.set_bounds(stage, np.round(values), np.round(values))
            return True
        nearest = open_[np.argsort(distance[open_], kind="stable")]
        if batch == len(stage) and _try_batch(
            solver, stage[nearest], np.ceil(values[nearest]), tolerance
        ):
            batch -= 1
            continue
        batch = min(batch, max(1, len(nearest) // 3), len(stage) - 1)
        chosen = nearest[:batch]
        if batch > 1:
            kept = _try_batch(solver, stage[chosen], np.round(values[chosen]), tolerance)
            batch = batch * 2 if kept else batch // 3
        else:
            before = solver.value
            if not _fix_one(solver, stage[nearest[:1]], values[nearest[0]], tolerance):
                return False
            batch = 2 if solver.value - before <= tolerance else 1
        batch = min(batch, len(stage) - 1)


def _try_batch(solver: LinearSolver, columns: Indexes, whole: Floats, tolerance: float) -> bool:
    x, value, lower, upper = solver.x, solver.value, solver.lower[columns], solver.upper[columns]
    solver.set_bounds(columns, whole, whole)
    if solver.solve() and solver.value - value <= tolerance * len(columns):
        return True
    solver.set_bounds(columns, lower, upper)
    solver.x, solver.value = x, value
    return False


def _fix_one(solver: LinearSolver, column: Indexes, value: float, tolerance: float) -> bool:
    before, near = solver.value, float(np.round(value))
    far = near + (1 if value > near else -1)
    solver.set_bounds(column, near, near)
    if solver.solve() and solver.value - before <= tolerance:
        return True
    x, near_value = solver.x, solver.value
    solver.set_bounds(column, far, far)
    if solver.solve() and solver.value < near_value:
        return True
    if near_value == np.inf:
        solver.set_bounds(column, 0.0, float(np.floor(value)))
        return False
    solver.set_bounds(column, near, near)
    solver.x, solver.value = x, near_value
    return True
