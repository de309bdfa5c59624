"""Algorithm 1: masters propose wagons and trains, the subproblem fills them, the bounds close."""

from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from .._model.entropy import slope_at
from .._model.program import Floats
from .._model.variables import Role
from .._result import LimitPrice, Plan, Relief
from .blocks import Blocks
from .clock import Clock
from .engine import Engine
from .improvement import Improver
from .least_cost import cheaper_plans, serve_logit
from .plan import columns_from
from .published import PublishedMaster
from .record import Record
from .relaxation import Relaxation, relax
from .reliefs import limit_prices, reliefs
from .rounding import Rounder
from .warm_start import adapted
from .whole_master import WholeMaster

_HASTY, _CAREFUL = 0.15, 3e-4
"""Values of ``Rounder.care``."""
_SMALL_MODEL, _LARGE_MODEL = 400, 10_000
"""Columns. Below the first a whole master is quick; above the second it is hopeless."""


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
    _pricing: Future[None] | None = None
    _inherited: Floats | None = None

    def fast(self, start: Plan | None) -> None:
        record, model = self.record, self.record.model
        old = self._inherited = None if start is None else columns_from(model, start)
        relaxation = self._relax(old)
        record.raise_bound(relaxation.bound)
        blocks = Blocks(relaxation)
        self.activity = "Making wagons and trains whole"
        nothing_binds = relaxation.bound <= (1 - 1e-6) * model.unconstrained_bound
        if (
            nothing_binds
            and (x := serve_logit(model, relaxation.x, self.engine, self.clock)) is not None
        ):
            record.offer(x)
        if old is not None and not record.done:
            record.offer(adapted(old, relaxation, Rounder(blocks, self.clock, _CAREFUL)))
        if record.done:
            self._price_limits(relaxation)
        else:
            self._round(relaxation, blocks)
            self._close_gap(relaxation, blocks)

    def published(self) -> None:
        self._price_limits(self._relax(None))
        master = PublishedMaster(self.record, self.engine, self.clock)
        self.activity = "Solving whole masters, as published"
        while not self.record.done:
            answer = master.solve()
            if answer.x is not None:
                x = answer.x[:-1]
                master.cut_at(x if (best := self.record.offer(x)) is None else best)
            self.record.raise_bound(answer.bound)

    def finish(self) -> None:
        record, model = self.record, self.record.model
        self.activity = "Finding the cheapest way to run the trains"
        x = record.best.x
        changed = model.program.integer & (x != (0 if self._inherited is None else self._inherited))
        carriers = np.unique(model.owners[changed]).tolist()
        for cheaper in cheaper_plans(model, x, carriers, self.engine, self.pool, record.clock):
            record.replace_operations(cheaper)
        if self._pricing:
            self.activity = "Weighing the bottlenecks"
            self._pricing.result()

    def _relax(self, old: Floats | None) -> Relaxation:
        model = self.record.model
        self.activity = "Finding the best that any plan could do"
        relaxation = relax(model, self.clock)
        self.prices = limit_prices(relaxation)
        return relaxation

    def _price_limits(self, relaxation: Relaxation) -> None:
        def collect() -> None:
            for relief in reliefs(relaxation, self.record.clock):
                self.reliefs = sorted([*self.reliefs, relief], key=lambda found: -found.gain)

        self._pricing = self.pool.submit(collect)

    def _round(self, relaxation: Relaxation, blocks: Blocks) -> None:
        """A hasty plan to show at once, and a careful one from the other core."""
        model, branch = self.record.model, self.clock.branch()
        tonnes = np.bincount(model.owners[model.flows], relaxation.x[model.flows])
        task = np.argsort(tonnes, kind="stable").tolist(), relaxation.x, relaxation.basis
        careful = self.pool.submit(Rounder(blocks, branch, _CAREFUL).round_carriers, *task)
        try:
            self.record.offer(Rounder(blocks, self.clock, _HASTY).round_carriers(*task))
            self._price_limits(relaxation)
            if self.record.gap > self.record.target_gap / 4:
                self.record.offer(careful.result())
        finally:
            branch.stop()

    def _close_gap(self, relaxation: Relaxation, blocks: Blocks) -> None:
        record, size = self.record, len(self.record.model.variables)
        improver = Improver(relaxation, blocks, self.engine, self.clock)
        whole = WholeMaster(relaxation.master, record, self.engine, self.clock)
        self.activity = "Looking for a better plan"
        # As in Algorithm 1, the first plan is only a start: a master has the next word.
        if record.gap > record.target_gap / 10:
            record.offer(improver.improve(record.best.x, self.pool, master_only=record.done))
        for level in count():
            if size > _SMALL_MODEL:
                self._improve(improver, patience=4 * 2 ** min(level, 20))
            if record.done:
                return
            if size <= _LARGE_MODEL:
                self._prove(whole, blocks, level)

    def _improve(self, improver: Improver, patience: int) -> None:
        record, idle = self.record, 0
        carriers = len(record.model.carriers)
        self.activity = "Looking for a better plan"
        while not record.done and idle < patience * min(carriers, 4):
            x, gap = record.best.x, record.gap
            for _ in range(1 + carriers // 8):
                x = improver.improve(x, self.pool)
            if x is not record.best.x:
                record.offer(x)
            idle = 0 if record.gap < 0.99 * gap else idle + 1

    def _prove(self, whole: WholeMaster, blocks: Blocks, level: int) -> None:
        self.activity = "Proving how good the plan is"
        model = self.record.model
        small = len(model.variables) <= _SMALL_MODEL or level > 1
        nodes = 1 + 200_000 * 2 ** min(level, 12) // len(model.variables)
        answer = whole.solve(nodes, Role.LOADED if small else Role.TRAINS)
        if answer.x is not None:
            x = answer.x[: len(model.variables)]
            whole.cut_at(x)
            rounder = Rounder(blocks, self.clock, _CAREFUL)
            for carrier in () if small else range(len(model.carriers)):
                x = rounder.round_carrier(carrier, x, first=Role.HAULS)
            if (best := self.record.offer(x)) is not None:
                whole.cut_at(best)
        self.record.raise_bound(answer.bound)
