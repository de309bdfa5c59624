"""From the relaxation to a plan: whole trains, then whole wagons, then topping up."""

from collections.abc import Iterator

import numpy as np

from ..._model import Floats, Formulation, shared_among_rows
from ..bound import Relaxation
from ..engines import Clock
from ..plans import topped_up, trimmed
from .trains import TrainRounder
from .wagons import whole_wagons

_ATTEMPTS = 7
_LEAST_RESERVE, _HOPELESS = 0.002, 0.2
"""Shares of a carrier's revenue."""


def roundings(
    relaxation: Relaxation, rows: Formulation, clock: Clock, wanted: float = -np.inf
) -> Iterator[Floats]:
    """``rows`` is the formulation by demand row, with the relaxation's chains first.

    A carrier that rounding leaves with a loss stays out of that plan, and keeps more in hand in
    the next. The first plan comes at once, as does the first whose objective is as low as
    ``wanted``, and then the best of the others.
    """
    revenue = relaxation.revenue[: len(rows.profit_rows)]
    held_back = relaxation.duals[relaxation.form.profit_rows] < 0
    reserves, later = _LEAST_RESERVE * revenue * held_back, []
    for attempt in range(_ATTEMPTS):
        if (x := rounded(relaxation, rows, reserves, clock)) is None:
            break
        lost = -rows.program.room(x)[rows.profit_rows]
        losing = lost > 1e-7
        x = np.where(rows.of_carriers(np.flatnonzero(losing)), 0.0, x)
        if good := rows.model.objective(x) <= wanted:
            wanted = -np.inf
        if attempt and not good:
            later.append(x)
        else:
            yield x
        if not losing.any():
            break
        reserves[losing] = (1.5 * (reserves + lost) + _LEAST_RESERVE * revenue)[losing]
        reserves[reserves > _HOPELESS * revenue] = np.inf
    if later:
        yield min(later, key=rows.model.objective)


def rounded(
    relaxation: Relaxation, rows: Formulation, reserves: Floats, clock: Clock
) -> Floats | None:
    totals = relaxation.form
    if not (found := TrainRounder(relaxation, reserves, clock).round()):
        return None
    x, duals = found
    x = rows.padded(shared_among_rows(totals.variables, rows.variables, x))
    handicaps = totals.model.handicap - (totals.program.matrix.T @ duals)[rows.variables.tonnes]
    return trimmed(rows, topped_up(rows, whole_wagons(rows, x, clock), clock, handicaps), clock)
