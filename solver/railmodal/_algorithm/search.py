"""The steps of a run: the bound, a first plan, masters until the gap closes, the least cost."""

from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from .._model import Floats, Formulation, formulate
from .._result import LimitPrice, Relief, SolverError
from .._services import Designer
from .bound import Relaxation, ServiceRounds, limit_prices, reliefs
from .engines import Clock, Engine
from .least_cost import cheaper_by_dive, cheapest_by_master, with_every_chain
from .masters import GapCloser, PublishedMaster
from .plans import Record
from .rounding import exchanged, plain_plan, roundings

_FOR_SERVICES = 0.55
"""The share of the time limit after which no new ways are sought."""
_SLOW_OFFERS = 1000
"""With more, the relaxation may take long enough for a plain plan to be worth showing first."""
_MOST_CHAINS = 20_000


@dataclass
class Search:
    designer: Designer
    form: Formulation
    """By demand row, for the latest services."""
    record: Record
    engine: Engine
    pool: Executor
    clock: Clock
    """For the search. The record's clock runs a little longer, to finish the plan."""
    activity: str = ""
    prices: tuple[LimitPrice, ...] = ()
    reliefs: list[Relief] = field(default_factory=list)
    notices: tuple[str, ...] = ()
    cost_reduced: bool = False
    _slow: bool = False
    _pricing: Future[None] | None = None

    def fast(self) -> None:
        record, plain = self.record, None
        if self.designer.automatic or len(self.form.model.routes) > _SLOW_OFFERS:
            plain = self.pool.submit(self._plain_plan, self.form)
        relaxation = self._relax()
        if plain:
            plain.result()
        self.activity = "Making wagons and trains whole"
        if self._slow:
            self._plain_plan(self.form, relaxation.x[relaxation.form.variables.tonnes])
        self._price_limits(relaxation)
        wanted = record.lower * (1 - record.target_gap)
        for x in roundings(relaxation, self.form, self.clock, wanted):
            record.offer(self.form, x)
        if not record.best.rail_t:
            self._plain_plan(self.form)
        self.activity = "Looking for a better plan, and for proof"
        if record.best.form.model is self.form.model and record.gap > record.target_gap / 20:
            form, x = record.best.form, record.best.x
            record.offer(form, exchanged(relaxation, form, x, self.clock))
        if not record.done:
            GapCloser(relaxation, self.form, record, self.engine, self.pool, self.clock).close()

    def published(self) -> None:
        self._price_limits(self._relax(bound=False))
        every = self.form.model.chains.every(_MOST_CHAINS)
        form = self.form.with_chains(self.form.model.route_chains if every is None else every)
        master = PublishedMaster(form, self.record, self.engine, self.clock)
        self.activity = "Solving whole masters, as published"
        while not self.record.done:
            answer = master.solve()
            if answer.x is not None:
                x = answer.x[:-1]
                master.cut_at(x if (best := self.record.offer(form, x)) is None else best)
            if every is not None:
                self.record.raise_bound(answer.bound)

    def finish(self) -> None:
        record = self.record
        self.activity = "Finding the cheapest way to run the trains"
        form, x = record.best.form, record.best.x
        if small := with_every_chain(form):
            record.replace_operations(
                small, cheapest_by_master(small, small.padded(x), record.clock)
            )
        elif record.best.rail_t:
            for carrier in np.unique(form.owners[form.padded(x) > 0]).tolist():
                form, x = cheaper_by_dive(form, form.padded(x), carrier, self.engine, record.clock)
            record.replace_operations(form, x)
        self.cost_reduced = True
        if self._pricing:
            self.activity = "Weighing the bottlenecks"
            self._pricing.result()

    def _relax(self, *, bound: bool = True) -> Relaxation:
        self.activity = "Finding the best that any plan could do"
        clock, model, rounds = self.clock, self.form.model, ServiceRounds()

        def on_round() -> None:
            self.activity = "Finding ways round the limits that are full"

        clock.check()
        totals, seeking = formulate(model, by_row=False), clock.branch(_FOR_SERVICES)
        relaxation = rounds.settle(self.designer, totals, clock, seeking, on_round)
        if relaxation.form.model is not model:
            self.form = formulate(relaxation.form.model, by_row=True)
            self.record.widen(self.form)
        self._slow = rounds.relaxer.hard
        if bound:
            self.record.raise_bound(rounds.relaxer.proven_bound())
        relaxation = rounds.chosen(relaxation, clock)
        self.prices, self.notices = limit_prices(relaxation), relaxation.notices
        self.form = self.form.with_chains(relaxation.form.chains)
        return relaxation

    def _plain_plan(self, form: Formulation, wanted: Floats | None = None) -> None:
        if (x := plain_plan(form, self.clock, wanted)) is not None:
            self.record.consider(form, x)

    def _price_limits(self, relaxation: Relaxation) -> None:
        def collect() -> None:
            # An estimate that meets numerical trouble must not cost the run its plan.
            with suppress(SolverError):
                for relief in reliefs(relaxation, self.record.clock):
                    self.reliefs = sorted([*self.reliefs, relief], key=lambda found: -found.gain)

        self._pricing = self.pool.submit(collect)
