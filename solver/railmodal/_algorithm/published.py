"""The paper's master as printed: every variable whole, and one aggregated cut (31) a round."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from .._model import Floats, Program, entropy, slope_at
from .clock import Clock
from .engine import Engine
from .mixed_integer import Answer, Effort
from .record import Record

# A tangent at 0 or χ is vertical, and one very near them cuts off almost nothing.
_CLIP, _LEAST_CLIP = 1e-4, 1e-12
_SECONDS_A_MASTER = 10.0


class PublishedMaster:
    def __init__(self, record: Record, engine: Engine, clock: Clock) -> None:
        self._clock = clock
        self._model, self._record, self._engine = record.model, record, engine
        self._cuts: list[Floats] = []
        self._sides: list[float] = []
        self._seconds = _SECONDS_A_MASTER
        self._points: set[bytes] = set()
        self._clip = _CLIP
        self.cut_at(record.best.x)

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
        cut = np.zeros(len(model.variables) + 1)
        cut[model.flows], cut[-1] = slopes[model.flow_market], -1.0
        self._cuts.append(cut)
        # The column holds η less its least value, since every column starts at 0.
        self._sides.append(float(slopes @ at - entropy(at, model.tonnes).sum()) + self._floor)

    @property
    def _floor(self) -> float:
        return -float(np.log(2) * self._model.tonnes.sum())

    def _program(self) -> Program:
        model, base = self._model, self._model.program
        width = len(base.cost) + 1
        own = sparse.hstack([base.matrix, sparse.csc_array((len(base.row_upper), 1))])
        entries = (np.ones(len(model.flows)), (model.flow_market, model.flows))
        by_rail = sparse.coo_array(entries, (len(model.tonnes), width))
        added = len(model.tonnes) + len(self._cuts)
        return replace(
            base,
            matrix=sparse.vstack(
                [own, by_rail, sparse.csr_array(np.array(self._cuts))], format="csc"
            ),
            row_lower=np.append(base.row_lower, np.full(added, -np.inf)),
            row_upper=np.concatenate([base.row_upper, model.tonnes, self._sides]),
            cost=np.append(base.cost, 1.0),
            lower=np.zeros(width),
            upper=np.append(base.upper, np.inf),
            integer=np.append(base.integer, False),
            offset=self._floor,
        )
