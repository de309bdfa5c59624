"""Small changes to a plan, with the room that each constraint has left."""

import numpy as np

from ..._model import Floats, Formulation

TOLERANCE = 1e-7


class Slack:
    """On plain lists, which are many times quicker than arrays for one number at a time.

    Balances and totals count as having room: a change must keep those itself.
    """

    def __init__(self, form: Formulation, x: Floats) -> None:
        program, matrix = form.program, form.program.matrix
        self.x: list[float] = x.tolist()
        balances = program.row_lower == program.row_upper
        self.room: list[float] = np.where(balances, np.inf, program.room(x)).tolist()
        self._starts, self._rows, self._amounts = matrix.indptr, matrix.indices, matrix.data
        self._entries: dict[int, list[tuple[int, float]]] = {}
        self._changes: list[tuple[int, float]] = []

    def entries(self, column: int) -> list[tuple[int, float]]:
        """The rows that it is in, with what one unit takes of each."""
        if column not in self._entries:
            own = slice(self._starts[column], self._starts[column + 1])
            rows, amounts = self._rows[own].tolist(), self._amounts[own].tolist()
            self._entries[column] = list(zip(rows, amounts, strict=True))
        return self._entries[column]

    def most(self, column: int, sign: int = 1) -> float:
        """How far the column can rise, or fall, before a row is broken."""
        room = self.room
        return min(
            [
                (room[row] + TOLERANCE) / (sign * amount)
                for row, amount in self.entries(column)
                if sign * amount > 0
            ],
            default=np.inf,
        )

    def add(self, column: int, step: float) -> None:
        self._changes.append((column, step))
        self._move(column, step)

    @property
    def mark(self) -> int:
        return len(self._changes)

    def undo_to(self, mark: int) -> None:
        while len(self._changes) > mark:
            column, step = self._changes.pop()
            self._move(column, -step)

    def _move(self, column: int, step: float) -> None:
        self.x[column] += step
        room = self.room
        for row, amount in self.entries(column):
            room[row] -= step * amount
