"""Algorithm 1: masters propose wagons and trains, the subproblem fills them, the bounds close."""

from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from .._result import LimitPrice, Plan, Relief, SolverError
from .blocks import Blocks
from .clock import Clock
from .engine import Engine
from .gap_closer import GapCloser
from .least_cost import cheaper_plan, cheapest_together, serve_logit
from .plan import columns_from
from .published import PublishedMaster
from .record import Record
from .relaxation import Relaxation, proven_bound, relax
from .reliefs import limit_prices, reliefs
from .rounding import CAREFUL, HASTY, Rounder
from .warm_start import adapted

_CARRIERS_A_CHECK = 12


@dataclass
class Search:
    record: Record
    engine: Engine
    pool: Executor
    clock: Clock
    """For the search. The record's clock runs a little longer, to finish the plan."""
    activity: str = ""
    prices: tuple[LimitPrice, ...] = ()
    reliefs: list[Relief] = field(default_factory=list)
    cost_reduced: bool = False
    _pricing: Future[None] | None = None

    def fast(self, start: Plan | None) -> None:
        record, model = self.record, self.record.model
        relaxation = self._relax()
        record.raise_bound(proven_bound(relaxation, self.clock))
        blocks = Blocks(relaxation, self.clock)
        self.activity = "Making wagons and trains whole"
        nothing_binds = relaxation.bound <= (1 - 1e-6) * model.unconstrained_bound
        if (
            nothing_binds
            and (x := serve_logit(model, relaxation.x, self.engine, self.clock)) is not None
        ):
            record.offer(x)
        if start is not None and not record.done:
            old = columns_from(model, start)
            record.offer(adapted(old, Rounder(blocks, self.clock, HASTY)))
        if record.done:
            self._price_limits(relaxation)
        else:
            self._round(relaxation, blocks)
            self.activity = "Looking for a better plan, and for proof"
            GapCloser(relaxation, blocks, record, self.engine, self.pool, self.clock).close()

    def published(self) -> None:
        self._price_limits(self._relax())
        master = PublishedMaster(self.record, self.engine, self.clock)
        self.activity = "Solving whole masters, as published"
        while not self.record.done:
            answer = master.solve()
            if answer.x is not None:
                x = answer.x[:-1]
                master.cut_at(x if (best := self.record.offer(x)) is None else best)
            if not self.record.model.abridged:
                self.record.raise_bound(answer.bound)

    def finish(self) -> None:
        record, model = self.record, self.record.model
        self.activity = "Finding the cheapest way to run the trains"
        carriers = range(len(model.carriers))
        for first in range(0, len(carriers), _CARRIERS_A_CHECK):
            some, x = carriers[first : first + _CARRIERS_A_CHECK], record.best.x
            cheaper = cheaper_plan(model, x, some, self.engine, self.pool, record.clock)
            if not np.array_equal(cheaper, x):
                record.replace_operations(cheaper)
        together = cheapest_together(model, record.best.x, self.engine, record.clock)
        if not np.array_equal(together, record.best.x):
            record.replace_operations(together)
        self.cost_reduced = True
        if self._pricing:
            self.activity = "Weighing the bottlenecks"
            self._pricing.result()

    def _relax(self) -> Relaxation:
        model = self.record.model
        self.activity = "Finding the best that any plan could do"
        relaxation = relax(model, self.clock)
        self.prices = limit_prices(relaxation)
        return relaxation

    def _price_limits(self, relaxation: Relaxation) -> None:
        def collect() -> None:
            # An estimate that meets numerical trouble must not cost the run its plan.
            with suppress(SolverError):
                for relief in reliefs(relaxation, self.record.clock):
                    self.reliefs = sorted([*self.reliefs, relief], key=lambda found: -found.gain)

        self._pricing = self.pool.submit(collect)

    def _round(self, relaxation: Relaxation, blocks: Blocks) -> None:
        """A hasty plan to show at once, and a careful one from the other core."""
        model, branch = self.record.model, self.clock.branch()
        tonnes = np.bincount(model.owners[model.flows], relaxation.x[model.flows])
        order = np.argsort(tonnes, kind="stable").tolist()
        rounder = Rounder(blocks, branch, CAREFUL)
        careful = self.pool.submit(rounder.round_carriers, order, blocks.relaxed, blocks.basis)
        try:
            hasty = Rounder(blocks, self.clock, HASTY)
            self.record.offer(reduce(hasty.round_carrier, order, blocks.relaxed))
            self._price_limits(relaxation)
            if not self.record.done:
                self.record.offer(careful.result())
        finally:
            branch.stop()
