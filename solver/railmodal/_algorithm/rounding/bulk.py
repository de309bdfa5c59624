"""From the relaxation to a plan: whole trains, then whole wagons, then topping up."""

import numpy as np

from ..._model import Floats, Formulation, shared_among_rows
from ..bound import Relaxation
from ..engines import Clock
from ..plans import topped_up, trimmed
from .trains import TrainRounder
from .wagons import whole_wagons


def rounded(
    relaxation: Relaxation, rows: Formulation, reserves: Floats, clock: Clock
) -> Floats | None:
    """``rows`` is the formulation by demand row, with the relaxation's chains first.

    A carrier may still make a loss in it, which a larger reserve can prevent.
    """
    totals = relaxation.form
    found = TrainRounder(relaxation, reserves, clock).round()
    if found is None:
        return None
    x, duals = found
    x = rows.padded(shared_among_rows(totals.variables, rows.variables, x))
    handicaps = totals.model.handicap - (totals.program.matrix.T @ duals)[rows.variables.tonnes]
    x = topped_up(rows, whole_wagons(rows, x, clock), clock, handicaps)
    if losses(rows, x).any():
        x = trimmed(rows, x, clock)
    return x


def losses(form: Formulation, x: Floats) -> Floats:
    """By carrier, where carriers must break even."""
    room = form.program.room(x)[form.profit_rows]
    return np.where(room < -1e-7, -room, 0.0)
