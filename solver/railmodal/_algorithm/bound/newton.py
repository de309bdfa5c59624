"""The exact tonnes and prices, once a master has found which limits bind and which trains run.

Pieces leave each market a little off its curve. In the difference between two scenarios that
would show as flows that shift for no reason, and further masters remove it only slowly.
"""

import numpy as np
from scipy.sparse.linalg import splu
from scipy.special import expit

from ..._model import Floats, Mask
from ..engines import LinearSolver
from .master import Master

_STEPS = 8
_MOST_ENTRIES = 20_000_000
_LEAST_SHARE = 1e-7
"""Of either mode. A market with less is held to its pieces: its curve is too steep there."""
_TOLERANCE = 1e-7
"""In trains, and in what a train gains."""


def exact_answer(
    master: Master, solver: LinearSolver, gain_per_train: float
) -> tuple[Floats, Floats, bool] | None:
    """The master's columns and prices by Newton's method, and whether they are optimal."""
    program, model, values = master.program, master.form.model, solver.x.copy()
    basic, tight = solver.basis()
    pieces = np.arange(len(master.columns), len(values))
    share = model.rail_tonnes(master.answer(values)) / model.tonnes
    curved = (np.minimum(share, 1 - share) > _LEAST_SHARE)[master.piece_market]
    markets, first = np.unique(master.piece_market[curved], return_index=True)
    tonnes, heads = model.tonnes[markets], pieces[curved][first]
    handicaps = program.cost[heads] - master.piece_slope[curved][first]
    pivots = pieces[curved & basic[pieces]]
    basic[pieces[curved]] = False
    counts, rows = np.flatnonzero(basic), np.flatnonzero(tight)
    if len(pivots) * len(heads) > _MOST_ENTRIES or len(counts) + len(pivots) != len(rows):
        return None
    binding = program.by_row[rows, :].tocsc()
    by_market, columns = binding[:, heads].T, np.append(counts, pivots)
    try:
        basis = splu(binding[:, columns])
    except RuntimeError:  # singular
        return None

    # The prices at which every basic count breaks even: one point, and a direction for each pivot.
    start = basis.solve(program.cost[columns], "T")
    directions = basis.solve(np.eye(len(rows), len(pivots), -len(counts)), "T")
    values[pieces[curved]] = values[counts] = 0
    room = program.row_upper[rows] - binding @ values
    slopes, pulls, moved = (
        by_market @ start - handicaps,
        by_market @ directions,
        np.zeros(len(pivots)),
    )
    for _ in range(_STEPS):
        share = expit(slopes + pulls @ moved)
        curvature = pulls.T @ (pulls * (tonnes * share * (1 - share))[:, None])
        try:
            step = np.linalg.solve(curvature, directions.T @ room - pulls.T @ (tonnes * share))
        except np.linalg.LinAlgError:
            return None
        moved += step
        if (size := np.abs(pulls @ step).max(initial=0)) < 1e-6 or size > 1:
            break
    if not size < 1e-6:
        return None
    values[heads] = tonnes * expit(slopes + pulls @ moved)
    values[counts] = basis.solve(room - by_market.T @ values[heads])[: len(counts)]
    duals = np.zeros(len(tight))
    duals[rows] = start + directions @ moved
    return values, duals, _optimal(master, solver, values, duals, gain_per_train)


def _optimal(
    master: Master, solver: LinearSolver, values: Floats, duals: Floats, gain_per_train: float
) -> bool:
    """No count or row is broken, and no price or unused column has the wrong sign."""
    program, units, own = master.program, master.units, np.s_[: len(master.columns)]
    scale, inequalities = solver.row_scale, np.isinf(program.row_lower)
    reduced = (program.cost - program.matrix.T @ duals) * units / gain_per_train
    at_most: Mask = values >= program.upper - _TOLERANCE
    beyond = np.maximum(program.lower - values, values - program.upper) / units
    return bool(
        np.all(program.room(values) * scale >= -_TOLERANCE)
        and np.all(beyond[own] <= _TOLERANCE)
        and np.all(values >= -_TOLERANCE)
        and np.all(duals[inequalities] / scale[inequalities] <= _TOLERANCE * gain_per_train)
        and np.all((reduced >= -_TOLERANCE)[own] | at_most[own])
    )
