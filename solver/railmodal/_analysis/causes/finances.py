"""Whether a carrier's need to break even is what keeps tonnes off a route."""

from ..._result import Limit
from ..figures import Analysis
from .addition import Addition, Additions
from .cause import Cause

_MANY_TRAINS = 1000


class Finances:
    def __init__(self, analysis: Analysis, additions: Additions) -> None:
        self._analysis, self._additions = analysis, additions
        self._carriers = {carrier.id: carrier for carrier in analysis.carriers}
        self._priced = {price.limit for price in analysis.result.prices}

    def loss(self, addition: Addition, *, blocked: bool) -> Cause | None:
        """``blocked`` says that a full limit stops these tonnes anyway."""
        settings, numbers = self._analysis.scenario.settings, self._analysis.numbers
        if not settings.profitability:
            return None
        route = addition.route.route
        own, name = self._carriers[route.carrier], self._analysis.names.carrier(route.carrier)
        limit, label = Limit("profit", own.id), f"{name} would lose money"
        if settings.idle_share and own.loses_money:
            most = numbers.percent(settings.idle_share)
            text = f"{name} runs at a loss, so it may carry at most {most} of a demand row."
            return Cause("loss", label, text, limit)
        if own.margin + self._profit(addition) >= 0:
            return None
        if limit not in self._priced and not self._shown_by_plan(addition, blocked):
            return None

        def money(amount: float) -> str:
            return numbers.rough(amount, settings.currency)

        tonnes = numbers.rough(addition.tonnes, "t") + ("" if own.idle else " more")
        revenue, cost = addition.tonnes * addition.route.price, self._additions.cost(addition)
        sums = f"{tonnes} would earn {money(revenue)} and cost about {money(cost)}"
        cover = "" if own.idle else f", and its margin is only {money(own.margin)}"
        where = self._analysis.route_name(addition.route)
        return Cause("loss", label, f"{label} on route {where}: {sums}{cover}.", limit)

    def _shown_by_plan(self, addition: Addition, blocked: bool) -> bool:
        """The margin must not even cover one more train, and no better explanation be at hand."""
        route, rough = addition.route, self._analysis.is_rough
        trainload_t = min(trip.trainload_t for trip in addition.out)
        next_train = self._additions.of(route, min(addition.tonnes, trainload_t))
        margin = self._carriers[route.route.carrier].margin
        if margin > 0 and margin + self._profit(next_train) >= 0:
            return False
        if blocked or rough:
            full_trains = self._additions.of(route, _MANY_TRAINS * trainload_t)
            # A rough plan may not yet have pooled flows into trains that are loaded both ways.
            return_loads = full_trains.tonnes * route.price if rough else 0.0
            return self._profit(full_trains) + return_loads < 0
        return True

    def _profit(self, addition: Addition) -> float:
        return addition.tonnes * addition.route.price - self._additions.cost(addition)
