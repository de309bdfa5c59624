"""The paper's master as printed: every variable whole, and one aggregated cut (31) a round."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ..._model import Floats, Formulation, Program, entropy, slope_at
from ..engines import Answer, Clock, Effort, Engine
from ..plans import Record

# A tangent at 0 or χ is vertical, and one very near them cuts off almost nothing.
_CLIP, _LEAST_CLIP = 1e-4, 1e-12
_SECONDS_A_MASTER = 10.0


class PublishedMaster:
    def __init__(self, form: Formulation, record: Record, engine: Engine, clock: Clock) -> None:
        self._form, self._model, self._clock = form, form.model, clock
        self._record, self._engine = record, engine
        self._cuts: list[Floats] = []
        self._sides: list[float] = []
        self._seconds = _SECONDS_A_MASTER
        self._points: set[bytes] = set()
        self._clip = _CLIP
        self.cut_at(np.zeros(len(form.roles)))

    def solve(self) -> Answer:
        """Early masters are poor models, so each is solved only to a share of the present gap."""
        record = self._record
        slack = 0.1 * (record.best.value - record.lower)
        seconds = min(self._seconds, 0.9 * self._clock.remaining)
        effort = Effort(nodes=2**30, slack=slack, seconds=seconds, proof=True, cut_rounds=10)
        answer = self._engine.solve(self._program(), effort, self._clock)
        if answer.x is None:
            self._seconds *= 2
        return answer

    def cut_at(self, x: Floats) -> None:
        """η ≥ Σ_ω entropy(t_ω) + slope_ω × (rail tonnes − t_ω)."""
        model, rail = self._model, self._model.rail_tonnes(x)
        if (point := rail.tobytes()) in self._points:
            # The same cut again would leave the master where it is.
            self._clip = max(self._clip / 10, _LEAST_CLIP)
        self._points.add(point)
        at = np.clip(rail, self._clip * model.tonnes, (1 - self._clip) * model.tonnes)
        slopes = slope_at(at, model.tonnes)
        cut = np.zeros(len(self._form.roles) + 1)
        cut[self._form.variables.tonnes], cut[-1] = slopes[model.offer_market], -1.0
        self._cuts.append(cut)
        # The column holds η less its least value, since every column starts at 0.
        self._sides.append(float(slopes @ at - entropy(at, model.tonnes).sum()) + self._floor)

    @property
    def _floor(self) -> float:
        return -float(np.log(2) * self._model.tonnes.sum())

    def _program(self) -> Program:
        base, cuts = self._form.program, sparse.csr_array(np.array(self._cuts))
        own = sparse.hstack([base.matrix, sparse.csc_array((len(base.row_upper), 1))])
        return replace(
            base,
            matrix=sparse.vstack([own, cuts], format="csc"),
            row_lower=np.append(base.row_lower, np.full(len(self._cuts), -np.inf)),
            row_upper=np.append(base.row_upper, self._sides),
            cost=np.append(base.cost, 1.0),
            lower=np.append(base.lower, 0.0),
            upper=np.append(base.upper, np.inf),
            integer=np.append(base.integer, False),
            offset=self._floor,
        )
