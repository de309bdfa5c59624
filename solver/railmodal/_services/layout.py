"""Automatic services: each flow's best route, then the routes that the prices show to pay."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from .._choice import Choice, RailOffer, choices
from .._result import LimitPrice, Stopped
from .._scenario import RouteFacts, Scenario
from .catalogue import Catalogue
from .empties import open_ways_back
from .network import network_of
from .operator import Operator
from .reach import reach_of
from .scarcity import Scarcity
from .service import Service

# Up to this many pairs of row and carrier, each carrier starts with its own best route for a row.
_ALL_CARRIERS_UP_TO = 20_000
# Disutilities this close are a tie; a row's marginal one is known less well, from its tonnes.
_TIE, _MARGINAL_TIE = 1e-7, 1e-4
# Routes that together promise less than this share of rail's gain are not added.
_NEGLIGIBLE = 1e-5


class _Proposal(NamedTuple):
    gain: float
    """The fall in the objective, if the prices of the limits stayed as they are."""
    row: int
    offer: RailOffer


class Layout:
    def __init__(self, scenario: Scenario, should_stop: Callable[[], bool] | None) -> None:
        """The scenario is valid and worked out."""
        self._scenario, self._should_stop = scenario, should_stop
        self.catalogue, self.choices = Catalogue(scenario), choices(scenario)
        network = network_of(scenario)
        self._operators = [
            Operator(scenario, network, self.catalogue, c, reach_of(scenario, network, c))
            for c in scenario.carriers
        ]
        self._rows: dict[str, list[int]] = defaultdict(list)
        for index, row in enumerate(scenario.demand):
            if row.tonnes > 0:
                self._rows[row.product].append(index)
        self._start()

    def improve(self, prices: Iterable[LimitPrice], rail_t: Sequence[float]) -> bool:
        scarcity, catalogue = Scarcity(self._scenario, prices), self.catalogue
        if not scarcity.any:
            return False
        marginal = list(map(_marginal_disutility, self.choices, rail_t))
        least = _NEGLIGIBLE * sum(map(_gain_at, self.choices, marginal))
        # Where no limit holds a row back, it has its best route already.
        held_back = {
            product: [i for i in rows if scarcity.profit or _is_held(self.choices[i], marginal[i])]
            for product, rows in self._rows.items()
        }
        proposals = sorted(self._proposals(scarcity, held_back, marginal), key=lambda p: p.gain)
        size, flows, left_out = len(catalogue.lines), self._flows(rail_t), 0.0
        paying = [
            proposal for proposal in proposals if (left_out := left_out + proposal.gain) > least
        ]
        self._add((proposal.row, proposal.offer) for proposal in paying)
        if scarcity.tracks or scarcity.slots:
            for operator in self._operators:
                open_ways_back(operator, scarcity, flows[operator.carrier.id], least)
        return bool(paying) or len(catalogue.lines) > size

    def _start(self) -> None:
        scarcity = Scarcity(self._scenario)
        every_carrier = len(self._operators) * len(self.choices) <= _ALL_CARRIERS_UP_TO
        for product, rows in self._rows.items():
            services = list(self._services(product, scarcity))
            found = []
            for row in rows:
                choice = self.choices[row]
                offers = [
                    best[0]
                    for service in services
                    if (best := service.best(choice))
                    and best[0].disutility < service.least_so_far(choice) - _TIE
                ]
                if offers and not every_carrier:
                    offers = [min(offers, key=lambda offer: offer.disutility)]
                found += [(row, offer) for offer in offers]
            self._add(found)

    def _proposals(
        self, scarcity: Scarcity, held_back: dict[str, list[int]], marginal: Sequence[float]
    ) -> Iterator[_Proposal]:
        for product, rows in held_back.items():
            for service in self._services(product, scarcity) if rows else ():
                for row in rows:
                    choice, now = self.choices[row], marginal[row]
                    if (best := service.best(choice)) is None:
                        continue
                    offer, burden = best
                    # The way back of the wagons is unknown, but much the same for the old routes.
                    saving = service.least_so_far(choice) - offer.disutility - burden.most
                    then = offer.disutility + burden.least
                    if saving > _TIE and then < now - _MARGINAL_TIE:
                        then = max(then, now - saving) if now < math.inf else then
                        yield _Proposal(_gain_at(choice, then) - _gain_at(choice, now), row, offer)

    def _services(self, product: str, scarcity: Scarcity) -> Iterator[Service]:
        for operator in self._operators:
            if self._should_stop and self._should_stop():
                raise Stopped
            yield Service(operator, product, scarcity)

    def _add(self, offers: Iterable[tuple[int, RailOffer]]) -> None:
        for row, offer in sorted(offers, key=lambda item: item[0]):
            route = self.catalogue.add_route(offer.facts.route)
            if route is not offer.facts.route:
                offer = replace(offer, facts=replace(offer.facts, route=route))
            old = self.choices[row]
            self.choices[row] = Choice(
                old.demand, old.road_disutility, (*old.offers, offer), old.road
            )

    def _flows(self, rail_t: Sequence[float]) -> dict[str, list[tuple[RouteFacts, float]]]:
        """By carrier. Which of a row's routes carry it is unknown, so each may carry it all."""
        flows = defaultdict(list)
        for choice, tonnes in zip(self.choices, rail_t, strict=True):
            for offer in choice.offers if tonnes > 0 else ():
                flows[offer.facts.route.carrier].append((offer.facts, tonnes))
        return flows


def _marginal_disutility(choice: Choice, rail_t: float) -> float:
    """That of a route on which the logit would give these tonnes."""
    road_t = choice.demand.tonnes - rail_t
    if rail_t <= 0 or road_t <= 0:
        return math.inf if rail_t <= 0 else -math.inf
    return choice.road_disutility + math.log(road_t / rail_t)


def _is_held(choice: Choice, marginal: float) -> bool:
    return any(offer.disutility < marginal - _MARGINAL_TIE for offer in choice.offers)


def _gain_at(choice: Choice, disutility: float) -> float:
    """How far a route of this disutility and no limits lowers the row's term of the objective."""
    advantage = min(choice.road_disutility - disutility, 50.0)
    return choice.demand.tonnes * math.log1p(math.exp(advantage))
