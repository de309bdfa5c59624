"""Revenue that a carrier must earn beyond its costs while it is rounded.

Rounding wagons down loses revenue, which can leave no way to meet (17). The reserve is given up
only at such a dead end, and only as far as that takes.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..bound import Master
from ..engines import LinearSolver
from .dive import Loosen

_SHARES_KEPT = (0.9, 0.75, 0.5, 0.0)


@dataclass
class Reserve:
    profit_row: int | None
    amount: float

    def hold(self, master: Master, solver: LinearSolver) -> Loosen:
        rows = np.flatnonzero(np.flatnonzero(master.rows) == self.profit_row).tolist()

        def ask(amount: float) -> None:
            for row in rows:
                solver.set_row_upper(row, master.program.row_upper[row] - amount)

        def spend(passable: Callable[[], bool]) -> bool:
            for share in _SHARES_KEPT if self.amount else ():
                ask(share * self.amount)
                if passable():
                    self.amount *= share
                    return True
            ask(self.amount)
            return False

        ask(self.amount)
        return spend
