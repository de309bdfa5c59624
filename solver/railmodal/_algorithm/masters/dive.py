"""Makes columns whole a few at a time, solving the linear programme again after each step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..._model import Floats, Indexes
from ..engines import LinearSolver

_WHOLE = 1e-6
_RELEASES = 12

Loosen = Callable[[Callable[[], bool]], bool]
"""Eases the programme at a dead end until the test that it is given passes; False if it cannot."""


@dataclass(frozen=True)
class Dive:
    solver: LinearSolver
    tolerance: float
    """A loss per column that needs no second look."""
    random: np.random.Generator | None = None
    loosen: Loosen | None = None

    def through(self, stages: Sequence[Indexes]) -> bool:
        """At a dead end, what was fixed may fall again: fewer wagons and trains always fit."""
        solver, columns = self.solver, np.concatenate(stages)
        floor = solver.lower[columns]
        for _ in range(_RELEASES):
            if not solver.solve():
                return False
            if all(self._fix_stage(stage) for stage in stages):
                return True
            solver.set_bounds(columns, floor, solver.upper[columns])
        return False

    def _fix_stage(self, stage: Indexes) -> bool:
        solver = self.solver
        if len(columns := self._open_columns(stage)) > 1:
            self._try_batch(columns, np.ceil(solver.x[columns]))
        batch = len(stage)
        while len(columns := self._open_columns(stage)):
            batch = min(batch, len(columns) // 3)
            if batch > 1:
                chosen = columns[:batch]
                kept = self._try_batch(chosen, np.round(solver.x[chosen]))
                batch = batch * 2 if kept else batch // 3
            else:
                before = solver.value
                if not self._fix_one(columns[:1]):
                    return False
                batch = 2 if solver.value - before <= self.tolerance else 1
        solver.set_bounds(stage, np.round(solver.x[stage]), np.round(solver.x[stage]))
        return True

    def _open_columns(self, stage: Indexes) -> Indexes:
        """Those not yet whole, the nearest first."""
        distance = np.abs(self.solver.x[stage] - np.round(self.solver.x[stage]))
        columns, distance = stage[distance > _WHOLE], distance[distance > _WHOLE]
        if self.random:
            distance = distance * self.random.random(len(distance))
        return columns[np.argsort(distance, kind="stable")]

    def _try_batch(self, columns: Indexes, whole: Floats) -> bool:
        solver = self.solver
        x, value, lower, upper = (
            solver.x,
            solver.value,
            solver.lower[columns],
            solver.upper[columns],
        )
        solver.set_bounds(columns, whole, whole)
        if solver.solve() and solver.value - value <= self.tolerance * len(columns):
            return True
        solver.set_bounds(columns, lower, upper)
        solver.x, solver.value = x, value
        return False

    def _fix_one(self, column: Indexes) -> bool:
        solver = self.solver
        value, before = float(solver.x[column[0]]), solver.value
        near = float(round(value))
        far = near + (1 if value > near else -1)

        def fits(whole: float) -> bool:
            solver.set_bounds(column, whole, whole)
            return solver.solve()

        if fits(near) and solver.value - before <= self.tolerance:
            return True
        x, near_value = solver.x, solver.value
        if fits(far) and solver.value < near_value:
            return True
        if near_value == np.inf:
            if self.loosen and self.loosen(lambda: fits(near) or fits(far)):
                return True
            solver.set_bounds(column, 0.0, min(near, far))
            return False
        solver.set_bounds(column, near, near)
        solver.x, solver.value = x, near_value
        return True
