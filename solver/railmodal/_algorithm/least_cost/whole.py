"""The cheapest whole wagons and trains for a plan's tonnes, carrier by carrier."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Indexes, Mask, Program, Role
from ..engines import Clock, Effort, Engine, LinearSolver, solve_with_highs
from ..masters import Dive, in_use

_PRECISION = 1e-4
"""As a share of the carrier's cost."""
_MOST_COLUMNS_AT_ONCE = 900
_NODES_TIMES_COLUMNS = 30_000
_SMALL = 300
"""Columns. On so few, HiGHS proves the least cost within nodes that CBC would run out of."""


def with_cheap_chains(form: Formulation) -> Formulation:
    """Every through train where they are few, and else those along the routes."""
    every = form.model.chains.every(max(2 * _SMALL, len(form.model.network.haul_leg) * 12))
    if every is None or len(form.model.network.legs) > 2000:
        return form.with_chains(form.model.route_chains)
    return form.with_chains(every)


def cheaper_plan(
    form: Formulation, x: Floats, carriers: list[int], engine: Engine, pool: Executor, clock: Clock
) -> Floats:
    """Several carriers at once; one that needs what another has just taken goes again."""
    jobs = [pool.submit(_cheapest, form, x, carrier, engine, clock) for carrier in carriers]
    for carrier, job in zip(carriers, jobs, strict=True):
        merged = np.where(form.owners == carrier, job.result(), x)
        if np.any(form.program.room(merged) < -1e-5):
            merged = _cheapest(form, x, carrier, engine, clock)
        x = merged
    return x


def cheapest_together(form: Formulation, x: Floats, engine: Engine, clock: Clock) -> Floats:
    """One carrier may hold a train path or yard that would save another more. Small cases only."""
    if len(form.counts) > _SMALL or len(np.unique(form.owners[x > 0])) < 2:
        return x
    shared = any(row.kind in ("track", "yard") for row in form.limits)
    return _by_master(form, x, form.counts, engine, clock) if shared else x


def _cheapest(form: Formulation, x: Floats, carrier: int, engine: Engine, clock: Clock) -> Floats:
    counts: Mask = (form.owners == carrier) & form.program.integer
    if not x[counts].any():
        return x
    if np.count_nonzero(counts) <= _SMALL:
        return _by_master(form, x, np.flatnonzero(counts), engine, clock)
    used = in_use(form, x)
    for last_role in (Role.LOADED, Role.THROUGH):
        free = counts & (form.roles <= last_role) & (used | (form.roles == Role.THROUGH))
        if np.count_nonzero(free & used) <= _MOST_COLUMNS_AT_ONCE:
            solver, worthwhile = (
                LinearSolver(_cost_program(form, np.flatnonzero(free), x), clock),
                x.copy(),
            )
            if solver.solve():
                worthwhile[free] += solver.x
            return _by_master(
                form, x, np.flatnonzero(free & in_use(form, worthwhile)), engine, clock
            )
    return _by_dive(form, x, np.flatnonzero(counts & (form.roles == Role.THROUGH)), clock)


def _by_master(
    form: Formulation, x: Floats, counts: Indexes, engine: Engine, clock: Clock
) -> Floats:
    program = _cost_program(form, counts, x)
    now, nodes = program.value(x[counts]), _NODES_TIMES_COLUMNS // len(counts)
    slack = _PRECISION * now if len(counts) > _SMALL else 0.0
    solve = engine.solve
    if len(form.roles) <= 2 * _SMALL and len(counts) <= _SMALL:
        solve, nodes = solve_with_highs, 10 * nodes
    found = solve(program, Effort(nodes=nodes, slack=slack, cutoff=now * (1 - 1e-9)), clock).x
    return _better_of(program, x, counts, found)


def _by_dive(form: Formulation, x: Floats, counts: Indexes, clock: Clock) -> Floats:
    """For a vast carrier: which of its trains run through, a programme that is nearly whole."""
    if not len(counts):
        return x
    program = _cost_program(form, counts, x)
    solver = LinearSolver(program, clock)
    found = Dive(solver, np.inf).through([np.arange(len(counts))])
    return _better_of(program, x, counts, solver.x if found else None)


def _better_of(program: Program, x: Floats, counts: Indexes, found: Floats | None) -> Floats:
    if found is not None and program.value(np.round(found)) < program.value(x[counts]):
        x = x.copy()
        x[counts] = np.round(found)
    return x


def _cost_program(form: Formulation, columns: Indexes, x: Floats) -> Program:
    return replace(form.program.restricted(columns, x), cost=form.effort[columns], offset=0.0)
