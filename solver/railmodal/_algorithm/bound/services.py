"""The relaxation and the automatic services in turn, until no new way pays."""

from collections.abc import Callable

import numpy as np

from ..._model import Formulation, build_model, formulate
from ..._result import Stopped
from ..._services import Designer
from ..engines import Clock, Interrupted
from .idle import with_idle_carriers_chosen
from .prices import limit_prices
from .relaxation import Relaxation, Relaxer
from .start import Start


class ServiceRounds:
    """It remembers each round, since a similar scenario goes through similar ones."""

    def __init__(self) -> None:
        self._starts: dict[int, Start | None] = {}

    def settle(
        self,
        designer: Designer,
        form: Formulation,
        clock: Clock,
        go_on: Callable[[Relaxation], bool] = lambda _: True,
    ) -> Relaxation:
        """``form`` is on the leg totals of the first services. Listed ones take one round."""
        self.relaxer = Relaxer(clock)
        start, round_ = None, 0
        while True:
            relaxation = self.relaxer.relax(form, self._starts.get(round_) or start)
            self._starts[round_] = start = relaxation.start
            if not (designer.automatic and _improved(designer, relaxation, go_on(relaxation))):
                return relaxation
            form = formulate(build_model(designer.served, clock.check), by_row=False)
            round_ += 1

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
