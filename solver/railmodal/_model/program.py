"""A mixed-integer linear programme as arrays, and the builder that fills one family by family."""

import math
import zlib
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
Keys = NDArray[np.uint64]
"""Names for rows and columns that hold from one scenario to the next. Only warm starts use them."""

_ODD = np.uint64(0x9E3779B97F4A7C15)


def keys_of(things: Iterable[Hashable]) -> Keys:
    return np.array([hash(thing) for thing in things], dtype=np.int64).view(np.uint64)


def named(family: str, *parts: Keys) -> Keys:
    keys = np.full(len(parts[0]), zlib.crc32(family.encode()), dtype=np.uint64)
    for part in parts:
        keys = (keys ^ (keys >> np.uint64(29)) ^ part) * _ODD
    return keys


def sums(places: Indexes, amounts: Floats, size: int) -> Floats:
    return np.bincount(places, amounts, size).astype(float, copy=False)


def dot(one: Floats, other: Floats) -> float:
    """Not by BLAS, whose threads cost more than they save here, and far more on a busy machine."""
    return float(np.einsum("i,i", one, other))


def least(places: Indexes, amounts: Floats, size: int) -> Floats:
    """Infinite where a place has no amount."""
    found = np.full(size, np.inf)
    np.minimum.at(found, places, amounts)
    return found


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
        return dot(self.cost, x) + self.offset

    def room(self, x: Floats) -> Floats:
        """What each row has left below its upper side; negative where ``x`` breaks it."""
        left: Floats = self.row_upper - self.matrix @ x
        return left

    def rows_of(self, columns: Indexes) -> Mask:
        touched = np.zeros(len(self.row_upper), dtype=bool)
        touched[self.matrix[:, columns].indices] = True
        return touched

    def part(self, columns: Indexes, rows: Mask, held: Floats) -> Self:
        """These columns, which may repeat, in the room that ``held`` leaves in these rows."""
        chosen = self.matrix[:, columns]
        kept = rows[chosen.indices]
        starts = np.concatenate([[0], np.cumsum(kept)])[chosen.indptr]
        places = (np.cumsum(rows) - 1)[chosen.indices[kept]]
        taken = (self.matrix @ held)[rows]
        return replace(
            self,
            matrix=sparse.csc_array(
                (chosen.data[kept], places, starts), (len(taken), len(columns))
            ),
            row_lower=self.row_lower[rows] - taken,
            row_upper=self.row_upper[rows] - taken,
            cost=self.cost[columns],
            lower=self.lower[columns],
            upper=self.upper[columns],
            integer=self.integer[columns],
            offset=self.value(held),
        )

    def restricted(self, free: Indexes, x: Floats) -> Self:
        """The programme over the free columns, with the others held at ``x``."""
        held = x.copy()
        held[free] = 0
        return self.part(free, self.rows_of(free), held)

    def extended(
        self, columns: sparse.csc_array, cost: Floats, upper: Floats, *, integer: bool
    ) -> Self:
        return replace(
            self,
            matrix=sparse.hstack([self.matrix, columns], format="csc"),
            cost=np.append(self.cost, cost),
            lower=np.append(self.lower, np.zeros(len(cost))),
            upper=np.append(self.upper, upper),
            integer=np.append(self.integer, np.full(len(cost), integer)),
        )


class RowBuilder:
    def __init__(self) -> None:
        self._rows: list[tuple[Keys, Floats, Floats]] = []
        self._entries: list[tuple[Floats, Indexes, Indexes]] = []
        self.count = 0

    def add(self, keys: Keys, *, lower: float = -math.inf, upper: Floats | float = 0.0) -> Indexes:
        size = len(keys)
        self._rows.append((keys, np.full(size, lower), np.broadcast_to(upper, size)))
        self.count += size
        return np.arange(self.count - size, self.count)

    def enter(self, rows: Indexes, columns: Indexes, amounts: Floats | float) -> None:
        """Entries in one place add up. A row of −1 stands for no row."""
        real = rows >= 0
        self._entries.append((np.broadcast_to(amounts, len(rows))[real], rows[real], columns[real]))

    def matrix(self, *shape: int) -> sparse.csc_array:
        amounts, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((amounts, (rows, columns)), shape, dtype=float)
        matrix.eliminate_zeros()
        return matrix

    def build(self, cost: Floats, upper: Floats, integer: Mask) -> tuple[Program, Keys]:
        keys, row_lower, row_upper = map(np.concatenate, zip(*self._rows, strict=True))
        matrix, lower = self.matrix(self.count, len(cost)), np.zeros(len(cost))
        return Program(matrix, row_lower, row_upper, cost, lower, upper, integer), keys
