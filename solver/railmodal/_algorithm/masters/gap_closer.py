"""From a first plan to the gap asked for: better plans while they come, then a better bound."""

from concurrent.futures import Executor
from itertools import count

import numpy as np

from ..._model import Floats, Formulation, Role
from ..bound import Relaxation
from ..engines import Clock, Engine
from ..plans import Record
from .blocks import Blocks, leg_trains
from .diving import Diver
from .improvement import Improver
from .whole_master import WholeMaster

# Sizes in columns.
_SMALL_MODEL = 400  # a whole master takes a fraction of a second
_LARGE_MODEL = 8000  # a whole master is hopeless
_NODES_TIMES_COLUMNS = 200_000


class GapCloser:
    def __init__(
        self,
        relaxation: Relaxation,
        form: Formulation,
        record: Record,
        engine: Engine,
        pool: Executor,
        clock: Clock,
    ) -> None:
        room = _LARGE_MODEL - len(form.variables.keys)
        every = form.model.chains.every(room) if room > 0 else None
        form = self._form = form.with_chains(form.model.route_chains if every is None else every)
        self._record, self._pool = record, pool
        self._carriers = np.unique(form.model.offer_owner).tolist()
        blocks = Blocks(relaxation, form)
        self._improver, self._diver = (
            Improver(relaxation, blocks, engine, clock),
            Diver(blocks, clock),
        )
        self._whole = None
        if every is not None:
            self._whole = WholeMaster(form, relaxation.slopes, record, engine, clock)

    def close(self) -> None:
        record, size = self._record, len(self._form.roles)
        small = size <= _SMALL_MODEL
        for level in count():
            self._improve(patience=min(level, 1) if small else 4 * (level + 1))
            if record.done:
                return
            if self._whole:
                nodes = _NODES_TIMES_COLUMNS * 2 ** min(level, 10) // size
                # Plain branching settles most small cases sooner than cuts do, but not all.
                cut_rounds = 0 if small and level % 2 == 0 else 10
                self._prove(self._whole, nodes, cut_rounds, all_whole=small or level > 1)

    def _best(self) -> Floats:
        best = self._record.best
        return self._form.padded(best.x if best.form.model is self._form.model else best.x[:0])

    def _improve(self, patience: int) -> None:
        record, idle = self._record, 0
        while not record.done and idle < patience * min(len(self._carriers), 4):
            gap = record.gap
            # Checking a large plan takes longer than improving a part of it.
            self._improve_by(1 + len(self._form.roles) // 6000)
            idle = 0 if record.gap < 0.99 * gap else idle + 1

    def _improve_by(self, rounds: int) -> None:
        x = before = self._best()
        for _ in range(min(rounds, 8)):
            x = self._improver.improve(x, self._pool)
        if x is not before:
            self._record.offer(self._form, x)

    def _prove(self, master: WholeMaster, nodes: int, cut_rounds: int, *, all_whole: bool) -> None:
        form = self._form
        first = leg_trains(form) | (form.roles == Role.BREAKS_EVEN)
        answer = master.solve(nodes, cut_rounds, first | all_whole)
        x = answer.x
        if x is not None:
            master.cut_at(x)
            x = np.where(first, np.round(x), x)
        for carrier in () if all_whole else self._carriers:
            if x is not None:
                x = self._diver.round_carrier(carrier, (form.owners == carrier) & ~first, x)
        if x is not None and (best := self._record.offer(form, x)) is not None:
            master.cut_at(best)
        self._record.raise_bound(answer.bound)
