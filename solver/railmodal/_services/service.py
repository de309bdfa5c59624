"""What one carrier can offer for one product, at given prices of the limits."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Self

from .._choice import Choice, RailOffer, shippers_of
from .._scenario import (
    Route,
    RouteFacts,
    has_tariff,
    tariffs_of,
)
from .burdens import Burdens
from .chains import Chains, chains_of
from .empties import Empties
from .layers import Layers
from .operator import Operator
from .scarcity import Scarcity

# Disutilities this close are a tie; a row's marginal one is known less well, from its tonnes.
_TIE, MARGINAL_TIE = 1e-7, 1e-4


class Service:
    def __init__(self, operator: Operator, product: str) -> None:
        scenario = operator.scenario
        self._operator, self._product = operator, product
        self._carrier, self._stock = operator.carrier, operator.stock(product)
        self._shippers, self._tariffs = shippers_of(scenario), tariffs_of(scenario)
        self._taste, exact = self._shippers.rail_taste(product)
        self._has_tariff = has_tariff(operator.carrier)
        self._weighs_exactly = exact and self._has_tariff
        self._layers = Layers(operator, self._stock, self._taste, self._shippers.journeys)
        self._transfers: dict[str, list[tuple[int, float, float]]] = {}
        self._found: dict[tuple[int, int], tuple[RouteFacts | None, bool]] = {}

    def at(self, scarcity: Scarcity) -> Self:
        """From now on at these prices."""
        self._scarcity, self._profit = scarcity, scarcity.profit.get(self._carrier.id, 0.0)
        self._burdens = Burdens(self._operator, self._product, scarcity)
        # A search counts a rate below 0, as under a large subsidy, as 0.
        rates = (min(x.per_km, x.per_hour, x.per_line) for x in self._layers.at(scarcity))
        self._ranks_exactly = self._weighs_exactly and min(rates, default=0.0) >= 0
        self.forget()
        return self

    def forget(self) -> None:
        """Its search, which on a large network holds much memory."""
        vars(self).pop("_chains", None)
        self._transfers, self._found = {}, {}

    def better_route(self, choice: Choice) -> RailOffer | None:
        """The best route if no limit binds, unless the carrier offers as good a one already."""
        best = None
        for _, start, end, lorry_km in self._pairs(choice):
            offer, lightest = self._offer(choice, start, end, lorry_km)
            if offer and (best is None or offer.disutility < best.disutility):
                best = offer
            if offer and lightest and self._ranks_exactly:
                break
        offered = (total for total, _ in self._offered(choice))
        return best if best and best.disutility < min(offered, default=math.inf) - _TIE else None

    def carries(self, choice: Choice) -> bool:
        return bool(self._offered(choice))

    def paying_routes(
        self, choice: Choice, marginal: float, empties: Empties
    ) -> Iterator[tuple[RailOffer, float]]:
        """Each with the least that a tonne on it may come to, which is below ``marginal``.

        A tonne also bears the difference between what a wagon is worth at its two terminals, which
        is not known. But no route that is offered comes to less than ``marginal``, and a wagon's
        worth at two stops differs by no more than the price of moving it empty.
        """
        if not (pairs := self._pairs(choice)):
            return
        lines, place = self._operator.catalogue.facts, self._operator.reach.place
        per_train = self._layers.most_trains_per_t

        def moving(facts: RouteFacts, leg: int) -> list[list[float]]:
            return empties.prices(lines[facts.legs[leg][0]].gauges)

        own = self._offered(choice)
        offered = [
            (
                total,
                place[o.facts.start],
                moving(o.facts, 0),
                moving(o.facts, -1)[place[o.facts.end]],
            )
            for total, o in own
        ]

        def saving(total: float, start: int, end: int) -> float:
            return min(
                [
                    other - total + per_train * (to_start[start][its_start] + from_its_end[end])
                    for other, its_start, to_start, from_its_end in offered
                ],
                default=math.inf,
            )

        beyond_weight = self._beyond_weight(own[0][1]) if own and self._ranks_exactly else -math.inf
        for weight, start, end, lorry_km in pairs:
            if saving(weight + beyond_weight, start, end) <= _TIE:
                continue
            offer, _ = self._offer(choice, start, end, lorry_km)
            if offer is None:
                continue
            burden = self._burdens.of(offer.facts)
            saved = saving(offer.disutility + burden.most, start, end)
            in_place_of_empties = min(
                per_train * moving(offer.facts, 0)[start][end], burden.of_trains
            )
            least = offer.disutility + burden.least - in_place_of_empties
            if saved > _TIE and least < marginal - MARGINAL_TIE:
                yield offer, least if marginal == math.inf else max(least, marginal - saved)

    def _beyond_weight(self, offer: RailOffer) -> float:
        """The part of a disutility that is the same for all routes of this offer's row."""
        taste = self._taste
        fixed = (taste.price - self._profit) * self._carrier.tariff_per_t - taste.stops
        return offer.disutility - taste.of(offer.journey) + fixed

    def _pairs(self, choice: Choice) -> list[tuple[float, int, int, float]]:
        """Of terminals, the lightest first: the weight, the two stops, and the lorry km."""
        if (chains := self._chains) is None:
            return []
        row, weights, road_km = choice.demand, chains.weights, choice.road.km
        return sorted(
            [
                (weight, start, end, first_km + last_km)
                for start, first, first_km in self._ends(row.origin)
                for end, last, last_km in self._ends(row.destination)
                if (weight := first + weights[start][end] + last) < math.inf
                and not 0 < first_km + last_km >= road_km
            ]
        )

    def _offer(
        self, choice: Choice, start: int, end: int, lorry_km: float
    ) -> tuple[RailOffer | None, bool]:
        """The catalogue may not hold it yet. And whether it has the pair's weight."""
        facts, lightest = self._found.get((start, end)) or self._find(start, end)
        if facts is None or lorry_km > facts.km:
            return None, False
        own = self._for_row(facts, choice)
        return self._shippers.offer(choice.demand, choice.road, own), lightest

    def _offered(self, choice: Choice) -> list[tuple[float, RailOffer]]:
        """The carrier's routes that can run, each with its disutility and burden."""
        return [
            (total, offer)
            for offer in choice.offers
            if offer.facts.route.carrier == self._carrier.id
            and (total := offer.disutility + self._burdens.of(offer.facts).most) < math.inf
        ]

    def _ends(self, place: str) -> list[tuple[int, float, float]]:
        """The stops that a place reaches, each with the weight and the km of getting there."""
        if place not in self._transfers:
            stops, handled = self._operator.reach.place, self._scarcity.handled
            self._transfers[place] = [
                (stops[terminal], self._taste.of(transfer) + handled(terminal), transfer.km)
                for terminal, transfer in self._shippers.journeys.transfers(place).items()
                if terminal in stops and self._operator.boards_at(terminal)
            ]
        return self._transfers[place]

    def _find(self, start: int, end: int) -> tuple[RouteFacts | None, bool]:
        """The facts that all rows on the chain share; its route stands in for theirs."""
        assert self._chains is not None
        lines, lightest = self._chains.between(start, end)
        first, last = self._operator.reach.stops[start], self._operator.reach.stops[end]
        legs, here, km, hours = [], first, 0.0, 0.0
        for facts in lines:
            legs.append((facts.line.id, here))
            here, km, hours = facts.other_end(here), km + facts.km, hours + facts.hours
        if self._has_tariff:
            price = self._tariffs.price(self._carrier.id, lines, self._product, first, last)
        else:
            price = self._operator.rate_per_km * km
        shared = RouteFacts(_NO_ROUTE, tuple(legs), km, hours, price, first, last)
        self._found[start, end] = (shared if lines else None), lightest
        return self._found[start, end]

    def _for_row(self, shared: RouteFacts, choice: Choice) -> RouteFacts:
        row, price = choice.demand, shared.price
        trip, lines = (row.origin, row.destination, row.product), tuple([n for n, _ in shared.legs])
        model = self._operator.models.get(trip)
        if model and not self._has_tariff:
            price = model.price * shared.km / model.km
        route = Route(
            id=self._operator.catalogue.route_id(trip, shared.start, lines),
            carrier=self._carrier.id,
            origin=row.origin,
            destination=row.destination,
            product=row.product,
            lines=lines,
            price=price,
            start=shared.start,
            extra=model.route.extra if model else _NO_ROUTE.extra,
        )
        return RouteFacts(
            route, shared.legs, shared.km, shared.hours, price, shared.start, shared.end
        )

    @cached_property
    def _chains(self) -> Chains | None:
        layers = self._layers.at(self._scarcity)
        if not layers or len(self._operator.reach.stops) < 2:
            return None
        gauges = {layer.gauge for layer in layers}
        return chains_of(self._operator, layers, gauges, self._scarcity)


_NO_ROUTE = Route(id="", carrier="", origin="", destination="", product="", lines=())
