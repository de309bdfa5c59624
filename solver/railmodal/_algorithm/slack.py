"""Small changes to a plan, made only as far as its constraints have room."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from .._model import Floats, Program


class Slack:
    """Changes ``x`` in place. A change must itself keep every balance and every θ ≥ 0."""

    def __init__(self, program: Program, x: Floats) -> None:
        self._matrix, self.x = program.matrix, x
        balances = program.row_lower == program.row_upper
        self._room = np.where(balances, np.inf, program.room(x))

    def fits(self, change: Mapping[int, float]) -> bool:
        return self._times(change, self._taken(change), 1) > 0

    def apply(self, change: Mapping[int, float], at_most: float) -> bool:
        """Make the change as many whole times as fit; False if that is none."""
        taken = self._taken(change)
        if (times := self._times(change, taken, at_most)) <= 0:
            return False
        for column, step in change.items():
            self.x[column] += times * step
        for row, amount in taken.items():
            self._room[row] -= times * amount
        return True

    def _taken(self, change: Mapping[int, float]) -> dict[int, float]:
        taken: dict[int, float] = defaultdict(float)
        for column, step in change.items():
            entries = slice(self._matrix.indptr[column], self._matrix.indptr[column + 1])
            rows, amounts = self._matrix.indices[entries], self._matrix.data[entries]
            for row, amount in zip(rows.tolist(), amounts.tolist(), strict=True):
                taken[row] += step * amount
        return taken

    def _times(self, change: Mapping[int, float], taken: dict[int, float], at_most: float) -> int:
        room = [self._room[row] / amount for row, amount in taken.items() if amount > 1e-9]
        left = [self.x[column] / -step for column, step in change.items() if step < 0]
        return math.floor(min([at_most, *room, *left]) + 1e-9)
