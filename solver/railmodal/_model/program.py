"""A mixed-integer linear programme as arrays, and the builder that fills one by name."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]
Terms = Iterable[tuple[int, float]]


@dataclass(frozen=True)
class Program:
    """Minimise ``cost @ x + offset`` with ``row_lower <= matrix @ x <= row_upper``."""

    matrix: sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Mask
    offset: float = 0.0

    @cached_property
    def by_row(self) -> sparse.csr_array:
        return self.matrix.tocsr()

    def value(self, x: Floats) -> float:
        return float(self.cost @ x) + self.offset

    def room(self, x: Floats) -> Floats:
        """What each row has left below its upper side; negative where ``x`` breaks it."""
        left: Floats = self.row_upper - self.matrix @ x
        return left

    def restricted(self, free: Indexes, x: Floats) -> tuple[Self, Indexes]:
        """The programme over the free columns with the others held at ``x``, and the rows kept."""
        held = x.copy()
        held[free] = 0
        columns = self.matrix[:, free]
        rows = np.unique(columns.indices).astype(np.intp)
        taken = (self.matrix @ held)[rows]
        part = replace(
            self,
            matrix=columns[rows, :].tocsc(),
            row_lower=self.row_lower[rows] - taken,
            row_upper=self.row_upper[rows] - taken,
            cost=self.cost[free],
            lower=self.lower[free],
            upper=self.upper[free],
            integer=self.integer[free],
            offset=self.value(held),
        )
        return part, rows


class ProgramBuilder:
    def __init__(self) -> None:
        self.column_keys: list[Hashable] = []
        self._columns: list[tuple[float, float, bool]] = []
        self._rows: list[tuple[float, float]] = []
        self._entries: tuple[list[float], list[int], list[int]] = ([], [], [])

    def column(
        self, key: Hashable, *, cost: float = 0.0, upper: float = math.inf, integer: bool = True
    ) -> int:
        self.column_keys.append(key)
        self._columns.append((cost, upper, integer))
        return len(self._columns) - 1

    def row(self, terms: Terms, *, lower: float = -math.inf, upper: float = math.inf) -> int:
        values, rows, columns = self._entries
        for column, value in terms:
            values.append(value)
            rows.append(len(self._rows))
            columns.append(column)
        self._rows.append((lower, upper))
        return len(self._rows) - 1

    def build(self) -> Program:
        values, rows, columns = self._entries
        shape = (len(self._rows), len(self._columns))
        matrix = sparse.coo_array((values, (rows, columns)), shape=shape, dtype=float).tocsc()
        matrix.eliminate_zeros()
        cost, upper, integer = np.array(self._columns, dtype=float).reshape(-1, 3).T.copy()
        row_lower, row_upper = np.array(self._rows, dtype=float).reshape(-1, 2).T.copy()
        lower = np.zeros(len(cost))
        return Program(matrix, row_lower, row_upper, cost, lower, upper, integer.astype(bool))
