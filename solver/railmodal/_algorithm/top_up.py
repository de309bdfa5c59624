"""One more wagon wherever shippers want it and the trains that run have room.

The gain is slight, but a planner would ask why those tonnes were left on the road.
"""

from collections import defaultdict
from collections.abc import Iterator

from .._choice import logistic
from .._model import CarrierVariables, Floats, Leg, Model, Offer
from .clock import Clock
from .slack import Slack


def topped_up(model: Model, x: Floats, clock: Clock) -> Floats:
    slack = Slack(model.program, x.copy())
    by_rail = dict(zip(model.markets.tolist(), model.rail_tonnes(x).tolist(), strict=True))
    loaders = [_Loader(own, slack) for own in model.carriers]
    offers = [(offer, loader) for loader in loaders for offer in loader.own.tonnes]
    for offer, loader in sorted(offers, key=lambda pair: pair[0].handicap):
        logit = model.scenario.demand[offer.row].tonnes * logistic(-offer.handicap)
        while (wanted := logit - by_rail[offer.row]) > 1e-6 and (
            added := loader.add(offer, wanted)
        ):
            by_rail[offer.row] += added
            clock.check()
    return slack.x


class _Loader:
    def __init__(self, own: CarrierVariables, slack: Slack) -> None:
        self.own, self._slack, self._x = own, slack, slack.x
        self._back = {(leg.facts.line.id, leg.end): leg for leg in own.trains}
        self._loaded: dict[tuple[Leg, str], list[int]] = defaultdict(list)
        for (leg, _), columns in own.loaded.items():
            for wagon, column in columns.items():
                self._loaded[leg, wagon].append(column)

    def add(self, offer: Offer, wanted: float) -> float:
        """The tonnes added: at most a wagon load."""
        own = self.own
        if not all(self._x[own.trains[leg]] for leg in offer.legs):
            return 0.0
        for wagons in self._wagon_choices(offer):
            loads = [own.loaded[leg, offer.row][wagon] for leg, wagon in wagons]
            tonnes = min(wanted, *(own.load_t[column] for column in loads))
            change: dict[int, float] = defaultdict(float, {own.tonnes[offer]: tonnes})
            for (leg, wagon), column in zip(wagons, loads, strict=True):
                change[column] += 1
                if self._x[self._loaded[leg, wagon]].sum() >= self._x[own.wagons[leg, wagon]]:
                    change[own.wagons[leg, wagon]] += 1
                    change[own.wagons[self._back[leg.facts.line.id, leg.start], wagon]] += 1
            if self._slack.apply(change, 1) or self._slack.apply(
                self._with_fleet(change, wagons), 1
            ):
                return tonnes
        return 0.0

    def _wagon_choices(self, offer: Offer) -> Iterator[list[tuple[Leg, str]]]:
        """Each leg's first fitting type, then each one's second, and so on."""
        fitting = [list(self.own.loaded[leg, offer.row]) for leg in offer.legs]
        for rank in range(max(map(len, fitting))):
            yield [
                (leg, ids[rank % len(ids)]) for leg, ids in zip(offer.legs, fitting, strict=True)
            ]

    def _with_fleet(
        self, change: dict[int, float], wagons: list[tuple[Leg, str]]
    ) -> dict[int, float]:
        return change | {self.own.fleet[wagon]: 1.0 for _, wagon in wagons}
