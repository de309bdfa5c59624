"""Outer approximation with every carrier in one master: what proves a small case optimal."""

from dataclasses import replace

import numpy as np

from ..._model import Floats, Formulation, Mask, slope_at
from ..bound import STEEPEST, Master, tangents
from ..engines import Answer, Clock, Effort, Engine
from ..plans import Record

# Close together near the centre, where plans end up.
_STEPS = np.array([0.001, 0.02, 0.05, 0.1, 0.18, 0.3, 0.5, 0.8, 1.3, 2.2, 4.0, 8.0])


class WholeMaster:
    """Keeps a tangent at every plan seen, so no plan is underrated twice."""

    def __init__(
        self, form: Formulation, slopes: Floats, record: Record, engine: Engine, clock: Clock
    ) -> None:
        """``form`` is by demand row, with every through train; ``slopes`` are the relaxation's."""
        self._form, self._record, self._engine, self._clock = form, record, engine, clock
        self._slopes = slopes.clip(-STEEPEST, STEEPEST)[:, None] + np.append(-_STEPS, _STEPS)

    def solve(self, nodes: int, cut_rounds: int, whole: Mask) -> Answer:
        """With only some counts ``whole``, it gives a weaker bound sooner."""
        form, record = self._form, self._record
        self.cut_at(record.best.x)
        master = Master(form, tangents(self._slopes, form.model.tonnes), np.ones(len(whole), bool))
        integer = master.program.integer.copy()
        integer[: len(master.columns)] &= whole[master.columns]
        allowed = max(record.target_gap * abs(record.best.value), record.rounding)
        cutoff = record.best.value - 0.9 * allowed
        effort = Effort(
            seconds=0.9 * self._clock.remaining,
            nodes=nodes,
            slack=0.5 * allowed,
            cutoff=cutoff,
            proof=True,
            cut_rounds=cut_rounds,
        )
        answer = self._engine.solve(replace(master.program, integer=integer), effort, self._clock)
        return answer if answer.x is None else replace(answer, x=master.answer(answer.x))

    def cut_at(self, x: Floats) -> None:
        model = self._form.model
        slopes = slope_at(model.rail_tonnes(x), model.tonnes)
        if not np.isclose(self._slopes, slopes[:, None], rtol=0, atol=1e-7).any(axis=1).all():
            self._slopes = np.column_stack([self._slopes, slopes])
