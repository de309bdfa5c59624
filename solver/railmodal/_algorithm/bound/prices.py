"""What each limit costs: its dual value, and the gain when the relaxation is solved without it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._model import Floats, LimitRow, Role
from ..._result import Limit, LimitPrice, Relief
from ..engines import Clock, numerical_trouble
from .proof import gain_per_train
from .relaxation import Relaxation
from .relaxer import Relaxer

_RAISE = 0.1
_FROM_ZERO = {
    "track": 52,
    "slots": 52,
    "yard": 52,
    "wagons": 20,
    "locomotives": 1,
    "throughput": 50_000,
}
_MOST_TRIED = 16
_MOST_TOGETHER = 8
_MOST_OFFERS_REFINED = 1000
_NEGLIGIBLE = 1e-7
_FROM_THRIFT = 1e-4
"""A price below this share of what a train gains comes from the costs that settle ties."""


def limit_prices(relaxation: Relaxation) -> tuple[LimitPrice, ...]:
    duals = true_duals(relaxation, relaxation.duals)
    return tuple(
        LimitPrice(row.limit, row.side, -float(duals[row.row]) * row.row_units)
        for row in relaxation.form.limits
        if duals[row.row]
    )


def reliefs(relaxation: Relaxation, clock: Clock) -> Iterator[Relief]:
    """The most promising first. Limits in series, where one alone frees nothing, rise together."""
    form, model = relaxation.form, relaxation.form.model
    slack, duals = form.program.room(relaxation.x), true_duals(relaxation, relaxation.duals)
    rows: dict[Limit, list[LimitRow]] = defaultdict(list)
    for row in form.limits:
        if row.kind != "profit":
            rows[row.limit].append(row)
    full = {limit: own for limit, own in rows.items() if any(slack[row.row] < 1e-4 for row in own)}
    if not (promises := _promises(full, duals)):
        return
    trial = _Trial(relaxation, clock)
    # The dual value of a closed track is boundless, but not what opening it can bring.
    withheld = model.objective(relaxation.x) - model.unconstrained_bound
    covered: set[Limit] = set()
    for first in sorted(promises, key=promises.__getitem__, reverse=True)[:_MOST_TRIED]:
        if first in covered:
            continue
        together = [first]
        while True:
            gain, extra, eased = trial.raising([row for limit in together for row in rows[limit]])
            blocking = _promises(full, true_duals(relaxation, eased) - duals)
            blocking = {limit: worth for limit, worth in blocking.items() if limit not in together}
            if (
                gain > 0.02 * min(promises[first], withheld)
                or not blocking
                or len(together) == _MOST_TOGETHER
            ):
                break
            together.append(max(blocking, key=blocking.__getitem__))
        if gain > 1e-5 * abs(model.objective(relaxation.x)) + _NEGLIGIBLE:
            covered.update(together)
            raised_to = tuple(_raised(rows[limit][0]) for limit in together)
            yield Relief(tuple(together), raised_to, gain, extra)


class _Trial:
    """The relaxation with some limits raised. A large one is not refined again: one master does."""

    def __init__(self, relaxation: Relaxation, clock: Clock) -> None:
        self._relaxation, self._clock, self._x = relaxation, clock, relaxation.x
        form, rows = relaxation.form, relaxation.left_out
        self._large = len(form.model.routes) > _MOST_OFFERS_REFINED
        if self._large:
            far = 1.25 * (form.program.matrix @ relaxation.x)[rows] < form.program.row_upper[rows]
            self._master = relaxation.wide_master(rows[far])
            self._solver = relaxation.solver_of(self._master, clock)
            self._x, _ = self._solved([])

    def raising(self, rows: list[LimitRow]) -> tuple[float, float, Floats]:
        """The gain, the tonnes more by rail, and the prices then."""
        model = self._relaxation.form.model
        x, duals = self._solved(rows) if self._large else self._refined(rows)
        extra = model.rail_tonnes(x).sum() - model.rail_tonnes(self._x).sum()
        return model.objective(self._x) - model.objective(x), float(extra), duals

    def _refined(self, rows: list[LimitRow]) -> tuple[Floats, Floats]:
        form = self._relaxation.form
        most = form.program.row_upper.copy()
        most[[row.row for row in rows]] = [_raised(row) * row.row_units for row in rows]
        eased = replace(form, program=replace(form.program, row_upper=most))
        found = Relaxer(self._clock).relax(eased, self._relaxation.start)
        return found.x, found.duals

    def _solved(self, rows: list[LimitRow]) -> tuple[Floats, Floats]:
        master, solver = self._master, self._solver
        places = np.cumsum(master.rows) - 1
        rows = [row for row in rows if master.rows[row.row]]
        for row in rows:
            solver.set_row_upper(places[row.row], _raised(row) * row.row_units)
        if not solver.solve():
            raise numerical_trouble()
        found = master.answer(solver.x), master.duals(solver.row_duals())
        for row in rows:
            solver.set_row_upper(places[row.row], master.program.row_upper[places[row.row]])
        return found


def true_duals(relaxation: Relaxation, duals: Floats) -> Floats:
    """Those of the limits, less the ones that only the costs that settle ties give rise to."""
    form = relaxation.form
    rows, kept = form.limit_rows[duals[form.limit_rows] < 0], np.zeros(len(duals))
    if len(rows):
        uses = form.program.by_row[rows, :]
        amounts = np.abs(uses.data) * np.where(form.roles[uses.indices] == Role.TONNES, 500, 1)
        of_a_train = np.maximum.reduceat(amounts, uses.indptr[:-1])
        rows = rows[-duals[rows] * of_a_train > _FROM_THRIFT * gain_per_train(form)]
        kept[rows] = duals[rows]
    return kept


def _promises(rows: dict[Limit, list[LimitRow]], duals: Floats) -> dict[Limit, float]:
    """The most that raising each limit can gain, by its dual values."""
    worth = {
        limit: sum(-duals[row.row] * row.row_units * (_raised(row) - row.size) for row in own)
        for limit, own in rows.items()
    }
    return {limit: float(value) for limit, value in worth.items() if value > _NEGLIGIBLE}


def _raised(row: LimitRow) -> float:
    if row.size == 0:
        return float(_FROM_ZERO[row.kind])
    return float(math.ceil(row.size * (1 + _RAISE) - 1e-9))
