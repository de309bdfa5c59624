"""The proven least cost of a small scenario's plan."""

from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Mask
from ..engines import Clock, Effort, solve_with_highs

_MOST_COLUMNS = 600
_NODES_TIMES_COLUMNS = 300_000


def with_every_chain(form: Formulation) -> Formulation | None:
    """None if the scenario is not small."""
    room = _MOST_COLUMNS - len(form.variables.keys)
    every = form.model.chains.every(room) if room >= 0 else None
    return None if every is None else form.with_chains(every)


def cheapest_by_master(form: Formulation, x: Floats, clock: Clock) -> Floats:
    """Each carrier, and then all together: one may hold a path that would save another more.

    HiGHS does it, as it proves these within nodes that CBC would run out of.
    """
    carriers = np.unique(form.owners[x > 0]).tolist()
    for carrier in carriers:
        x = _cheapest(form, x, form.owners == carrier, clock)
    if len(carriers) > 1 and any(row.kind in ("track", "yard") for row in form.limits):
        x = _cheapest(form, x, form.of_carriers(carriers), clock)
    return x


def _cheapest(form: Formulation, x: Floats, among: Mask, clock: Clock) -> Floats:
    counts = np.flatnonzero(among & form.program.integer)
    program = replace(form.program.restricted(counts, x), cost=form.effort[counts], offset=0.0)
    now, nodes = program.value(x[counts]), _NODES_TIMES_COLUMNS // len(counts)
    effort = Effort(nodes=nodes, slack=0.0, cutoff=now * (1 - 1e-9))
    found = solve_with_highs(program, effort, clock).x
    if found is not None and program.value(np.round(found)) < now:
        x = x.copy()
        x[counts] = np.round(found)
    return x
