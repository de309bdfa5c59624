"""From a first plan to the gap asked for: better plans while they come, then a better bound."""

from concurrent.futures import Executor
from itertools import count

from .._model import Role
from .blocks import Blocks
from .clock import Clock
from .engine import Engine
from .improvement import Improver
from .record import Record
from .relaxation import Relaxation
from .rounding import CAREFUL, Rounder
from .whole_master import WholeMaster

# Sizes in columns.
_QUICK_CARRIER = 2000  # a master over one carrier takes a fraction of a second
_SMALL_MODEL = 400  # so does a whole master
_LARGE_MODEL = 10_000  # a whole master is hopeless
_NODES_TIMES_COLUMNS = 200_000


class GapCloser:
    def __init__(
        self,
        relaxation: Relaxation,
        blocks: Blocks,
        record: Record,
        engine: Engine,
        pool: Executor,
        clock: Clock,
    ) -> None:
        self._record, self._pool = record, pool
        self._size, self._carriers = len(record.model.variables), len(record.model.carriers)
        self._improver = Improver(relaxation, blocks, engine, clock)
        self._whole = WholeMaster(relaxation.master, record, engine, clock)
        self._rounder = Rounder(blocks, clock, CAREFUL)

    def close(self) -> None:
        record, small = self._record, self._size <= _SMALL_MODEL
        # As in Algorithm 1, the first plan is only a start, and a master has the next word.
        if self._size <= _QUICK_CARRIER * self._carriers and record.gap > record.target_gap / 10:
            record.offer(self._improver.improve(record.best.x, self._pool, master_only=record.done))
        for level in count():
            self._improve(patience=min(level, 1) if small else 4 * (level + 1))
            if record.done:
                return
            if self._size <= _LARGE_MODEL and not record.model.abridged:
                nodes = _NODES_TIMES_COLUMNS * 2 ** min(level, 10) // self._size
                # Plain branching settles most small cases sooner than cuts do, but not all.
                cut_rounds = 0 if small and level % 2 == 0 else 10
                self._prove(nodes, cut_rounds, all_whole=small or level > 1)

    def _improve(self, patience: int) -> None:
        record, idle = self._record, 0
        while not record.done and idle < patience * min(self._carriers, 4):
            x, gap = record.best.x, record.gap
            # Checking a plan of many carriers takes longer than improving one of them.
            for _ in range(1 + self._carriers // 8):
                x = self._improver.improve(x, self._pool)
            if x is not record.best.x:
                record.offer(x)
            idle = 0 if record.gap < 0.99 * gap else idle + 1

    def _prove(self, nodes: int, cut_rounds: int, *, all_whole: bool) -> None:
        answer = self._whole.solve(nodes, cut_rounds, Role.LOADED if all_whole else Role.TRAINS)
        if answer.x is not None:
            x = answer.x[: self._size]
            self._whole.cut_at(x)
            for carrier in () if all_whole else range(self._carriers):
                x = self._rounder.round_carrier(x, carrier, first=Role.HAULS)
            if (best := self._record.offer(x)) is not None:
                self._whole.cut_at(best)
        self._record.raise_bound(answer.bound)
