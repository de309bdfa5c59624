"""The divisible answer, run at least cost, with each preview starting from the last."""

import math
from collections.abc import Callable
from datetime import datetime

import numpy as np

from .._model import Floats, Formulation, Variables, build_model, formulate, shared_among_rows, sums
from .._result import Bounds, CarrierAccount, LimitPrice, Options, Result, Stopped
from .._scenario import Scenario
from .._services import Designer
from .._version import VERSION
from .bound import Relaxer, ServiceRounds, Start, cheapest_operations, limit_prices
from .engines import Clock, Interrupted
from .plans import demand_splits, plan_from


class Previews:
    def __init__(self) -> None:
        self._rounds = ServiceRounds()
        self._latest: Start | None = None
        self._operations: Start | None = None

    def of(
        self, scenario: Scenario, should_stop: Callable[[], bool] | None, like: Result | None = None
    ) -> Result:
        """With ``like``, only a sketch on that preview's services."""
        clock = Clock(math.inf, should_stop=should_stop)
        try:
            clock.check()
            designer = Designer(scenario, should_stop, like)
            return designer.finish(self._result(designer, clock, sketchy=like is not None))
        except Interrupted:
            raise Stopped from None

    def _result(self, designer: Designer, clock: Clock, *, sketchy: bool) -> Result:
        form = formulate(build_model(designer.served, clock.check), by_row=False)
        x = np.zeros(len(form.roles))
        prices: tuple[LimitPrice, ...] = ()
        notices: tuple[str, ...] = ()
        if form.model.routes:
            if sketchy and not designer.automatic:
                relaxation = Relaxer(clock, sketchy=True).relax(form, self._latest)
            else:
                relaxation = self._rounds.settle(designer, form, clock)
                if self._rounds.relaxer.hard and not sketchy:
                    relaxation = Relaxer(clock).relax(relaxation.form, relaxation.start)
            self._latest = relaxation.start
            relaxation = self._rounds.chosen(relaxation, clock)
            form, x, prices = relaxation.form, relaxation.x, limit_prices(relaxation)
            notices = relaxation.notices
            cheapest = cheapest_operations(
                form, x, relaxation.left_out, clock, self._operations, sketchy=sketchy
            )
            form, x, self._operations = cheapest.form, cheapest.x.clip(0), cheapest.start
        model = form.model
        rows, objective = Variables(model, by_row=True), model.all_road + model.objective(x)
        by_row = shared_among_rows(form.variables, rows, x)
        return Result(
            **vars(plan_from(rows, form.chains, by_row, whole=False)),
            scenario=model.scenario,
            options=Options(),
            status="preview",
            objective=objective,
            lower_bound=objective,
            all_road=model.all_road,
            seconds=clock.seconds,
            history=(Bounds(clock.seconds, objective, objective),),
            demand=demand_splits(model, x),
            carriers=_accounts(form, x),
            prices=prices,
            notices=notices,
            finished_at=datetime.now().astimezone().isoformat(timespec="seconds"),
            version=VERSION,
        )


def _accounts(form: Formulation, x: Floats) -> tuple[CarrierAccount, ...]:
    model, carriers = form.model, form.model.scenario.carriers
    revenue = sums(model.offer_owner, model.price * x[form.variables.tonnes], len(carriers))
    cost = sums(form.owners, form.operating_cost * x, len(carriers))
    return tuple(map(CarrierAccount, (c.id for c in carriers), revenue.tolist(), cost.tolist()))
