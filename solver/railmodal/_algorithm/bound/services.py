"""The relaxation and the automatic services in turn, until no new way pays."""

from collections.abc import Callable

import numpy as np

from ..._model import Formulation, build_model, formulate
from ..._result import Stopped
from ..._services import Designer
from ..engines import Clock, Interrupted
from .idle import with_idle_carriers_chosen
from .prices import limit_prices
from .relaxation import Relaxation
from .relaxer import Relaxer
from .start import Start

_SLACK = 2e-4
"""Near enough to seek new ways by, and to round."""


class ServiceRounds:
    """It remembers each round, since a similar scenario goes through similar ones."""

    def __init__(self) -> None:
        self._starts: dict[int, Start | None] = {}

    def settle(
        self,
        designer: Designer,
        form: Formulation,
        clock: Clock,
        seeking: Clock | None = None,
        on_round: Callable[[], object] = lambda: None,
    ) -> Relaxation:
        """``form`` is on the leg totals of the first services. Listed ones take one round.

        When the clock for ``seeking`` runs out, the last round that was finished stands.
        """
        seeking, self.relaxer, round_ = seeking or clock.branch(), Relaxer(clock, slack=_SLACK), 0
        relaxation = self._relaxed(self.relaxer, form, 0, None)
        while designer.automatic and _improved(designer, relaxation, not seeking.over):
            on_round()
            relaxer, round_ = Relaxer(seeking, slack=_SLACK), round_ + 1
            try:
                form = formulate(build_model(designer.served, seeking.check), by_row=False)
                relaxation = self._relaxed(relaxer, form, round_, relaxation.start)
            except Interrupted:
                designer.take_back()
                clock.check()
                break
            self.relaxer = relaxer
        seeking.lift()
        return relaxation

    def _relaxed(
        self, relaxer: Relaxer, form: Formulation, round_: int, last: Start | None
    ) -> Relaxation:
        relaxation = relaxer.relax(form, self._starts.get(round_) or last)
        self._starts[round_] = relaxation.start
        return relaxation

    def chosen(self, relaxation: Relaxation, clock: Clock) -> Relaxation:
        return with_idle_carriers_chosen(relaxation, Relaxer(clock))


def _improved(designer: Designer, relaxation: Relaxation, go_on: bool) -> bool:
    model = relaxation.form.model
    by_rail = np.zeros(len(model.scenario.demand))
    by_rail[model.market_row] = relaxation.rail
    objective = model.all_road + model.objective(relaxation.x)
    try:
        return designer.improve(limit_prices(relaxation), by_rail.tolist(), objective, go_on=go_on)
    except Stopped:
        raise Interrupted from None
