"""A linear programme in HiGHS that is changed and solved again from its last basis."""

import math
from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from ..._model import Floats, Indexes, Mask, Program
from ..._result import SolverError
from .clock import Clock

# Below this size a solve is over before anyone could wait for it to stop.
_INTERRUPTIBLE_ENTRIES = 30_000
_ENTRIES_A_STEP = 14
"""The interior-point method takes about as long as one simplex step for so many entries."""
_NO_LIMIT = 2**31 - 1
_DEVEX = 1
_Status = highspy.HighsModelStatus
_Place = highspy.HighsBasisStatus
_PLACES = np.array([_Place.kLower, _Place.kUpper, _Place.kBasic], dtype=object)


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


def numerical_trouble() -> SolverError:
    return SolverError(
        "The linear solver met numerical trouble. Look for numbers that are millions of "
        "times larger or smaller than their neighbours, such as a price in the wrong unit."
    )


class LinearSolver:
    """``x`` is the last optimum found; ``value`` is infinite after a solve that found none."""

    def __init__(
        self,
        program: Program,
        clock: Clock,
        units: Floats | None = None,
        *,
        unperturbed: bool = False,
    ) -> None:
        """HiGHS counts each column in its unit: powers of 2 that make them alike in size."""
        self._clock, self._rows = clock, len(program.row_upper)
        self._units = np.ones(len(program.cost)) if units is None else units
        scaled, self.row_scale = _scaled(program, self._units)
        self._highs = highs_with(scaled)
        self._steps = program.matrix.nnz // _ENTRIES_A_STEP + 2000
        self._set(
            presolve="off",
            simplex_scale_strategy=0,
            simplex_dual_edge_weight_strategy=_DEVEX,
            # HiGHS's own perturbation would swamp the small costs that settle ties.
            dual_simplex_cost_perturbation_multiplier=0.0 if unperturbed else 1.0,
        )
        self._highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(clock.over))
        if program.matrix.nnz > _INTERRUPTIBLE_ENTRIES:
            self._highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(clock.over))
        self._cold, self.hard = True, False
        """The last solve took the interior-point method."""
        self.lower, self.upper = program.lower.copy(), program.upper.copy()
        self.x: Floats = np.zeros(len(program.cost))
        self.value = math.inf

    def set_bounds(self, columns: Indexes, lower: Floats | float, upper: Floats | float) -> None:
        self.lower[columns], self.upper[columns] = lower, upper
        bounds = (side[columns] / self._units[columns] for side in (self.lower, self.upper))
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *bounds)

    def set_costs(self, costs: Floats) -> None:
        columns = np.arange(len(costs), dtype=np.int32)
        self._highs.changeColsCost(len(costs), columns, costs * self._units[: len(costs)])

    def set_row_upper(self, row: int, upper: float) -> None:
        self._highs.changeRowBounds(row, -math.inf, upper * self.row_scale[row])

    def add_columns(self, matrix: sparse.csc_array, costs: Floats) -> None:
        """With no upper bound."""
        lower, upper = np.zeros(len(costs)), np.full(len(costs), math.inf)
        starts, rows = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
        entries = matrix.data * self.row_scale[rows]
        self._highs.addCols(len(costs), costs, lower, upper, matrix.nnz, starts, rows, entries)
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)
        self._units = np.append(self._units, np.ones(len(costs)))

    def solve(self, patience: float = 1.0) -> bool:
        """Where hundreds of limits bind, the simplex method is slow and may go round in circles.

        It gets this share of the time that the interior-point method would take instead.
        """
        self._set(simplex_iteration_limit=int(patience * self._steps) + self._cold * self._rows)
        status = self._run()
        self._cold, self.hard = False, status == _Status.kIterationLimit
        if self.hard:
            self._set(solver="ipx", presolve="on", simplex_iteration_limit=_NO_LIMIT)
            status = self._run()
            self._set(solver="simplex", presolve="off")
        if status not in (_Status.kOptimal, _Status.kInfeasible):
            # A worn basis can end in numerical trouble that a fresh start does not meet.
            self._highs.clearSolver()
            self._set(
                dual_simplex_cost_perturbation_multiplier=1.0, simplex_iteration_limit=_NO_LIMIT
            )
            status = self._run()
        if status != _Status.kOptimal:
            self.value = math.inf
            return False
        self._solution = self._highs.getSolution()
        self.x = np.array(self._solution.col_value) * self._units
        self.value = self._highs.getObjectiveValue()
        return True

    def row_duals(self) -> Floats:
        return np.array(self._solution.row_dual) * self.row_scale

    def basis(self) -> tuple[Mask, Mask]:
        """The columns that are basic, and the rows that are not."""
        basic = self._highs.getBasicVariables()[1]
        columns, tight = np.zeros(len(self.lower), dtype=bool), np.ones(self._rows, dtype=bool)
        columns[basic[basic >= 0]] = True
        tight[-1 - basic[basic < 0]] = False
        return columns, tight

    def start_from(self, basic: Mask, tight: Mask, full: Mask) -> None:
        """``full`` columns start at their upper bound. HiGHS mends a basis that is not one."""
        basis: Any = highspy.HighsBasis()
        basis.col_status = _PLACES[np.where(basic, 2, full)].tolist()
        basis.row_status = _PLACES[np.where(tight, 1, 2)].tolist()
        basis.alien = True
        self._highs.setBasis(basis)
        self._cold = False

    def _set(self, **options: float | str) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _run(self) -> object:
        self._clock.check()
        self._highs.run()
        self._clock.check()
        return self._highs.getModelStatus()


def _scaled(program: Program, units: Floats) -> tuple[Program, Floats]:
    """With each row's largest entry near 1, and the factor on each row."""
    matrix = program.matrix
    entries = matrix.data * np.repeat(units, np.diff(matrix.indptr))
    largest = np.zeros(matrix.shape[0])
    np.maximum.at(largest, matrix.indices, np.abs(entries))
    scale: Floats = np.exp2(-np.round(np.log2(np.where(largest > 0, largest, 1))))
    entries *= scale[matrix.indices]
    scaled = replace(
        program,
        matrix=sparse.csc_array((entries, matrix.indices, matrix.indptr), matrix.shape),
        row_lower=program.row_lower * scale,
        row_upper=program.row_upper * scale,
        cost=program.cost * units,
        lower=program.lower / units,
        upper=program.upper / units,
    )
    return scaled, scale
