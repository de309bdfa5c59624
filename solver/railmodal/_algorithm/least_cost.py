"""The cheapest wagons and trains for given tonnes: the objective is indifferent to them."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from .._model import Floats, Indexes, Model, Program, Role
from .blocks import TRAIN_ROLES, WAGON_ROLES, columns_of, in_use
from .clock import Clock
from .dive import Dive
from .engine import Engine, solve_with_highs
from .linear import LinearSolver
from .mixed_integer import Effort

_PRECISION = 1e-4
"""As a share of the carrier's cost."""
_MOST_COLUMNS_AT_ONCE = 900
_NODES_TIMES_COLUMNS = 30_000
_SMALL = 300
"""Columns. On so few, HiGHS proves the least cost within nodes that CBC would run out of."""


def cheaper_plan(
    model: Model, x: Floats, carriers: Sequence[int], engine: Engine, pool: Executor, clock: Clock
) -> Floats:
    """Several carriers at once; one that needs what another has just taken goes again."""
    jobs = [pool.submit(_cheapest, model, x, carrier, engine, clock) for carrier in carriers]
    for carrier, job in zip(carriers, jobs, strict=True):
        merged = np.where(model.owners == carrier, job.result(), x)
        if np.any(model.program.room(merged) < -1e-5):
            merged = _cheapest(model, x, carrier, engine, clock)
        x = merged
    return x


def cheapest_together(model: Model, x: Floats, engine: Engine, clock: Clock) -> Floats:
    """One carrier may hold a train path or yard that would save another more. Small cases only."""
    counts = np.flatnonzero(model.program.integer)
    if len(counts) > _SMALL or len(np.unique(model.owners[x > 0])) < 2:
        return x
    capacities = [row.row for row in model.limits if row.limit.kind in ("track", "yard")]
    return _cheapest_over(model, x, counts, engine, clock) if capacities else x


def serve_logit(model: Model, relaxed: Floats, engine: Engine, clock: Clock) -> Floats | None:
    """Wagons and trains for the tonnes that shippers would choose if nothing held rail back."""
    x, flows, market = relaxed.copy(), model.flows, model.flow_market
    is_best = model.program.cost[flows] <= model.best_handicap[market] + 1e-12
    weights = is_best * (x[flows] + 1e-12)
    x[flows] = weights / np.bincount(market, weights)[market] * model.logit_tonnes[market]
    counts = np.flatnonzero(model.program.integer)
    solver = LinearSolver(_cost_program(model, counts, x), clock)
    if not solver.solve():
        return None
    x[counts] = solver.x
    for carrier in range(len(model.carriers)):
        columns = np.intersect1d(counts, in_use(model, columns_of(model, [carrier]), x))
        program = _cost_program(model, columns, x)
        solver = LinearSolver(program, clock)
        # No tonne may be left behind, so loads are rounded up first and the trains follow.
        roles = (*reversed(WAGON_ROLES), *TRAIN_ROLES)
        found: Floats | None
        if Dive(solver, np.inf).through([np.flatnonzero(model.roles[columns] == r) for r in roles]):
            found = solver.x
        else:
            effort = Effort(
                nodes=_NODES_TIMES_COLUMNS // len(columns), slack=program.value(x[columns])
            )
            found = engine.solve(program, effort, clock).x
        if found is None:
            return None
        x[columns] = np.round(found)
    return x


def _cheapest(model: Model, x: Floats, carrier: int, engine: Engine, clock: Clock) -> Floats:
    columns = columns_of(model, [carrier])
    if not x[columns].any():
        return x
    counts = columns[model.program.integer[columns]]
    solver = LinearSolver(_cost_program(model, counts, x), clock)
    worthwhile = x.copy()
    if solver.solve():
        worthwhile[counts] += solver.x
    if len(counts) > _SMALL:
        counts = np.intersect1d(counts, in_use(model, columns, worthwhile))
    if len(counts) > _MOST_COLUMNS_AT_ONCE:
        counts = counts[model.roles[counts] <= Role.BOUND_FOR]
    return _cheapest_over(model, x, counts, engine, clock)


def _cheapest_over(
    model: Model, x: Floats, counts: Indexes, engine: Engine, clock: Clock
) -> Floats:
    x, program = x.copy(), _cost_program(model, counts, x)
    now = program.value(x[counts])
    nodes = _NODES_TIMES_COLUMNS // len(counts)
    slack = _PRECISION * now if len(counts) > _SMALL else 0.0
    solve = engine.solve
    if len(model.variables) <= 2 * _SMALL and len(counts) <= _SMALL:
        solve, nodes = solve_with_highs, 10 * nodes
    found = solve(program, Effort(nodes=nodes, slack=slack, cutoff=now * (1 - 1e-7)), clock).x
    if found is not None and program.value(np.round(found)) < now:
        x[counts] = np.round(found)
    return x


def _cost_program(model: Model, columns: Indexes, x: Floats) -> Program:
    program, _ = model.program.restricted(columns, x)
    # Of two plans that cost the same, the one with fewer wagons and trains.
    return replace(program, cost=model.operating_cost[columns] + 1e-3, offset=0.0)
