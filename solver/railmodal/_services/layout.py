"""Automatic services: each flow's best route, then the routes that the prices show to pay."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, islice
from typing import NamedTuple

from .._choice import Choice, RailOffer, choices
from .._result import LimitPrice, Stopped
from .._scenario import RouteFacts, Scenario
from .catalogue import Catalogue
from .empties import Empties
from .network import network_of
from .operator import Operator
from .scarcity import Scarcity, both_ways
from .service import MARGINAL_TIE, Service

# Up to this many pairs of row and carrier, rounds cost more than routes: each carrier starts with
# its best route for a row, and a round adds all of a row's that may pay.
_SMALL = 2_000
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
        self._several_gauges = len(network.gauges) > 1
        self._operators = [
            Operator(scenario, network, self.catalogue, c) for c in scenario.carriers
        ]
        self._services: dict[tuple[str, str], Service] = {}
        self._rows: dict[str, list[int]] = defaultdict(list)
        for index, row in enumerate(scenario.demand):
            if row.tonnes > 0:
                self._rows[row.product].append(index)
        self._small = len(self._operators) * len(self.choices) <= _SMALL
        self.can_carry = False
        """Whether any route can; if none can, no round will follow."""
        self._start()

    def improve(self, prices: Iterable[LimitPrice], rail_t: Sequence[float]) -> bool:
        prices = tuple(prices)
        if self._improve_at(Scarcity(self._scenario, prices), rail_t):
            return True
        # At a break of gauge a wagon turns back, so a track that is full the other way costs too.
        if not (self._several_gauges and any(item.limit.kind == "track" for item in prices)):
            return False
        return self._improve_at(Scarcity(self._scenario, both_ways(self._scenario, prices)), rail_t)

    def _improve_at(self, scarcity: Scarcity, rail_t: Sequence[float]) -> bool:
        catalogue = self.catalogue
        if not scarcity.any:
            return False
        marginal = list(map(_marginal_disutility, self.choices, rail_t))
        least = _NEGLIGIBLE * sum(map(_gain_at, self.choices, marginal))
        empties = {op.carrier.id: Empties(op, scarcity) for op in self._operators}
        proposals = [
            proposal
            for op in self._operators
            for proposal in self._proposals(op, scarcity, empties[op.carrier.id], marginal)
        ]
        proposals.sort(key=lambda proposal: proposal.gain)
        so_far = accumulate(proposal.gain for proposal in proposals)
        paying = [p for p, gain in zip(proposals, so_far, strict=True) if gain > least]
        size, flows = len(catalogue.lines), self._flows(rail_t)
        self._add((proposal.row, proposal.offer) for proposal in paying)
        for carrier, own in empties.items():
            own.open_ways_back(flows[carrier], least)
        return bool(paying) or len(catalogue.lines) > size

    def _start(self) -> None:
        scarcity = Scarcity(self._scenario)
        for product, rows in self._rows.items():
            services = [self._service(op, product, scarcity) for op in self._operators]
            found = []
            for row in rows:
                choice = self.choices[row]
                offers = [offer for each in services if (offer := each.better_route(choice))]
                if offers and not self._small:
                    offers = [min(offers, key=lambda offer: offer.disutility)]
                found += [(row, offer) for offer in offers]
            self._add(found)
            for service in services:
                self.can_carry = self.can_carry or any(
                    service.carries(self.choices[r]) for r in rows
                )
                service.forget()

    def _proposals(
        self, operator: Operator, scarcity: Scarcity, empties: Empties, marginal: Sequence[float]
    ) -> Iterator[_Proposal]:
        for product, rows in self._rows.items():
            service = self._service(operator, product, scarcity)
            for row in rows:
                choice, now = self.choices[row], marginal[row]
                # Where no limit holds a row back, it has its best route already.
                if scarcity.profit or any(o.disutility < now - MARGINAL_TIE for o in choice.offers):
                    paying = service.paying_routes(choice, now, empties)
                    for offer, then in paying if self._small else islice(paying, 1):
                        yield _Proposal(_gain_at(choice, then) - _gain_at(choice, now), row, offer)
            service.forget()

    def _service(self, operator: Operator, product: str, scarcity: Scarcity) -> Service:
        if self._should_stop and self._should_stop():
            raise Stopped
        if (key := (operator.carrier.id, product)) not in self._services:
            self._services[key] = Service(operator, product)
        return self._services[key].at(scarcity)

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


def _gain_at(choice: Choice, disutility: float) -> float:
    """How far a route of this disutility and no limits lowers the row's term of the objective."""
    advantage = min(choice.road_disutility - disutility, 50.0)
    return choice.demand.tonnes * math.log1p(math.exp(advantage))
