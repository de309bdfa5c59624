"""Outer approximation with every carrier in one master: what proves a small case optimal."""

from dataclasses import replace

import numpy as np

from .._model import Floats, Role, slope_at
from .clock import Clock
from .engine import Engine
from .master import Master
from .mixed_integer import Answer, Effort
from .record import Record


class WholeMaster:
    """Keeps a tangent at every plan seen, so no plan is underrated twice."""

    def __init__(self, master: Master, record: Record, engine: Engine, clock: Clock) -> None:
        self._clock = clock
        self._model, self._slopes = master.model, master.slopes
        self._record, self._engine = record, engine

    def solve(self, nodes: int, cut_rounds: int, last_whole: Role) -> Answer:
        """Roles after ``last_whole`` stay divisible, which gives a weaker bound sooner."""
        record = self._record
        self.cut_at(record.best.x)
        master = Master(self._model, self._slopes)
        integer = master.program.integer.copy()
        integer[: master.size] &= self._model.roles <= last_whole
        allowed = max(record.target_gap * abs(record.best.value), record.rounding)
        cutoff = record.best.value - 0.9 * allowed
        effort = Effort(
            nodes=nodes, slack=0.5 * allowed, cutoff=cutoff, proof=True, cut_rounds=cut_rounds
        )
        return self._engine.solve(replace(master.program, integer=integer), effort, self._clock)

    def cut_at(self, x: Floats) -> None:
        slopes = slope_at(self._model.rail_tonnes(x), self._model.tonnes)
        if not np.isclose(self._slopes, slopes[:, None], rtol=0, atol=1e-7).any(axis=1).all():
            self._slopes = np.sort(np.column_stack([self._slopes, slopes]), axis=1)
