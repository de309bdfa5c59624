"""A linear programme in HiGHS that is changed and solved again from its last basis."""

import math
from typing import Any

import highspy
import numpy as np

from .._model import Floats, Indexes, Program
from .clock import Clock

# Below this size a solve is over before anyone could wait for it to stop.
_INTERRUPTIBLE_ROWS = 10_000
_DEVEX = 1


def highs_with(program: Program, *, integer: bool = False) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    matrix = program.matrix
    highs.passModel(
        matrix.shape[1],
        matrix.shape[0],
        matrix.nnz,
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        program.offset,
        program.cost,
        program.lower,
        program.upper,
        program.row_lower,
        program.row_upper,
        matrix.indptr.astype(np.int32),
        matrix.indices.astype(np.int32),
        matrix.data,
        (program.integer & integer).astype(np.int32),
    )
    return highs


class LinearSolver:
    """``x`` is the last optimum found; ``value`` is infinite after a solve that found none."""

    def __init__(self, program: Program, clock: Clock, *, unperturbed: bool = False) -> None:
        self._clock = clock
        self._highs = highs_with(program)
        self._highs.setOptionValue("presolve", "off")
        if unperturbed:
            # Three times as fast where most costs are 0, as in the relaxation.
            self._highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 0.0)
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        if len(program.row_upper) > _INTERRUPTIBLE_ROWS:
            self._highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(clock.over))
        self.lower, self.upper = program.lower.copy(), program.upper.copy()
        self.x: Floats = np.zeros(len(program.cost))
        self.value = math.inf

    def set_bounds(self, columns: Indexes, lower: Floats | float, upper: Floats | float) -> None:
        self.lower[columns], self.upper[columns] = lower, upper
        self._highs.changeColsBounds(
            len(columns), columns.astype(np.int32), self.lower[columns], self.upper[columns]
        )

    def set_costs(self, columns: Indexes, costs: Floats, offset: float) -> None:
        self._highs.changeColsCost(len(columns), columns.astype(np.int32), costs)
        self._highs.changeObjectiveOffset(offset)

    def set_row_upper(self, row: int, upper: float) -> None:
        self._highs.changeRowBounds(row, -math.inf, upper)

    def solve(self) -> bool:
        status = self._run()
        if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible):
            # A worn basis can end in numerical trouble that a fresh start does not meet.
            self._highs.clearSolver()
            status = self._run()
        if status != highspy.HighsModelStatus.kOptimal:
            self.value = math.inf
            return False
        self.x = np.array(self._highs.getSolution().col_value)
        self.value = self._highs.getObjectiveValue()
        return True

    def duals(self) -> tuple[Floats, Floats]:
        """Of the rows, and of the columns."""
        solution = self._highs.getSolution()
        return np.array(solution.row_dual), np.array(solution.col_dual)

    @property
    def basis(self) -> object:
        return self._highs.getBasis()

    def start_from(self, basis: object) -> None:
        self._highs.setBasis(basis)

    def _run(self) -> object:
        self._clock.check()
        self._highs.run()
        self._clock.check()
        return self._highs.getModelStatus()
