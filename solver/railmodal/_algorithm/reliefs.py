"""What each limit costs: its dual value, and the gain when the relaxation is solved without it."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from .._model import Floats, LimitRow
from .._result import Limit, LimitPrice, Relief
from .clock import Clock
from .linear import LinearSolver
from .relaxation import Relaxation, refine

_RAISE = 0.1
_FROM_ZERO = {"track": 52, "slots": 52, "yard": 52, "wagons": 20, "locomotives": 1}
_MOST_TRIED = 16
_MOST_TOGETHER = 8
_NEGLIGIBLE = 1e-7


def limit_prices(relaxation: Relaxation) -> tuple[LimitPrice, ...]:
    return tuple(
        LimitPrice(row.limit, row.side, price)
        for row in relaxation.master.model.limits
        if (price := -float(relaxation.row_duals[row.row]) * row.row_units) > _NEGLIGIBLE
    )


def reliefs(relaxation: Relaxation, clock: Clock) -> Iterator[Relief]:
    """The most promising first. Limits in series, where one alone frees nothing, rise together."""
    model, program = relaxation.master.model, relaxation.master.program
    rows: dict[Limit, list[LimitRow]] = defaultdict(list)
    for row in model.limits:
        if row.limit.kind != "profit":
            rows[row.limit].append(row)
    promises = _promises(rows, relaxation.row_duals)
    if not promises:
        return
    slack = model.program.room(relaxation.x)
    full = {limit: own for limit, own in rows.items() if any(slack[row.row] < 1e-6 for row in own)}
    solver = LinearSolver(program, clock, unperturbed=True)
    # The dual value of a closed track is boundless, but not what opening it can bring.
    withheld = relaxation.bound - model.unconstrained_bound
    covered: set[Limit] = set()
    for first in sorted(promises, key=promises.__getitem__, reverse=True)[:_MOST_TRIED]:
        if first in covered:
            continue
        together = [first]
        solver.start_from(relaxation.basis)
        while True:
            for row in rows[together[-1]]:
                solver.set_row_upper(row.row, _raised(row) * row.row_units)
            eased = refine(solver, relaxation.master)
            gain = model.objective(relaxation.x) - model.objective(eased.x)
            blocking = _promises(full, eased.row_duals - relaxation.row_duals)
            blocking = {limit: worth for limit, worth in blocking.items() if limit not in together}
            if (
                gain > 0.02 * min(promises[first], withheld)
                or not blocking
                or len(together) == _MOST_TOGETHER
            ):
                break
            together.append(max(blocking, key=blocking.__getitem__))
        for row in (row for limit in together for row in rows[limit]):
            solver.set_row_upper(row.row, program.row_upper[row.row])
        if gain > 1e-5 * abs(relaxation.bound) + _NEGLIGIBLE:
            covered.update(together)
            extra = float(np.sum((eased.x - relaxation.x)[model.flows]))
            raised_to = tuple(_raised(rows[limit][0]) for limit in together)
            yield Relief(tuple(together), raised_to, gain, extra)


def _promises(rows: dict[Limit, list[LimitRow]], duals: Floats) -> dict[Limit, float]:
    """The most that raising each limit can gain, by its dual values."""
    worth = {
        limit: sum(-duals[row.row] * row.row_units * (_raised(row) - row.size) for row in own)
        for limit, own in rows.items()
    }
    return {limit: float(value) for limit, value in worth.items() if value > _NEGLIGIBLE}


def _raised(row: LimitRow) -> float:
    if row.size == 0:
        return float(_FROM_ZERO[row.limit.kind])
    return float(math.ceil(row.size * (1 + _RAISE) - 1e-9))
