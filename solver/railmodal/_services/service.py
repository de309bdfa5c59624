"""What one carrier can offer for one product, at given prices of the limits."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .._choice import Choice, RailOffer, shippers_of
from .._scenario import (
    Route,
    RouteFacts,
    Stock,
    has_tariff,
    tariffs_of,
)
from .chains import Chains, chains_of
from .empties import Empties
from .operator import Operator
from .scarcity import Scarcity
from .search import Layer

_MOST_TRAIN_SIZES = 8
# Disutilities this close are a tie; a row's marginal one is known less well, from its tonnes.
_TIE, MARGINAL_TIE = 1e-7, 1e-4


class Burden(NamedTuple):
    """What the limits add to a tonne on a route."""

    least: float
    most: float
    """If its trains cannot run through the yards where it changes line."""
    of_trains: float
    """The part that its wagons would bear empty too."""


class Service:
    def __init__(self, operator: Operator, product: str, scarcity: Scarcity) -> None:
        self._operator, self._product, self._scarcity = operator, product, scarcity
        self._carrier, self._stock = operator.carrier, operator.stock(product)
        self._shippers, self._tariffs = (
            shippers_of(operator.scenario),
            tariffs_of(operator.scenario),
        )
        self._taste, exact = self._shippers.rail_taste(product)
        self._has_tariff = has_tariff(operator.carrier)
        self._ranks_exactly = exact and self._has_tariff
        self._profit = scarcity.profit.get(operator.carrier.id, 0.0)
        self._markup = 1 + operator.scenario.settings.cost_markup
        self._transfers: dict[str, list[tuple[int, float, float]]] = {}
        self._found: dict[tuple[int, int], tuple[RouteFacts | None, bool]] = {}
        self._on_lines: dict[tuple[str, str], tuple[float, float]] = {}
        self._burdens: dict[tuple[tuple[str, str], ...], Burden] = {}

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
        per_train = self._most_trains_per_t

        def moving(facts: RouteFacts, leg: int) -> list[list[float]]:
            return empties.prices(lines[facts.legs[leg][0]].gauges)

        offered = [
            (total, place[facts.start], moving(facts, 0), moving(facts, -1)[place[facts.end]])
            for total, facts in self._offered(choice)
        ]

        def saving(total: float, start: int, end: int) -> float:
            return min(
                [
                    other - total + per_train * (to_start[start][its_start] + from_its_end[end])
                    for other, its_start, to_start, from_its_end in offered
                ],
                default=math.inf,
            )

        beyond_weight = None
        for weight, start, end, lorry_km in pairs:
            if beyond_weight is not None and saving(weight + beyond_weight, start, end) <= _TIE:
                continue
            offer, lightest = self._offer(choice, start, end, lorry_km)
            if offer is None:
                continue
            burden = self.burden(offer.facts)
            if lightest and self._ranks_exactly:
                beyond_weight = offer.disutility + burden.most - weight
            saved = saving(offer.disutility + burden.most, start, end)
            in_place_of_empties = min(
                per_train * moving(offer.facts, 0)[start][end], burden.of_trains
            )
            least = offer.disutility + burden.least - in_place_of_empties
            if saved > _TIE and least < marginal - MARGINAL_TIE:
                yield offer, least if marginal == math.inf else max(least, marginal - saved)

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

    def _offered(self, choice: Choice) -> list[tuple[float, RouteFacts]]:
        """The carrier's routes that can run, each with its disutility and burden."""
        return [
            (total, offer.facts)
            for offer in choice.offers
            if offer.facts.route.carrier == self._carrier.id
            and (total := offer.disutility + self.burden(offer.facts).most) < math.inf
        ]

    @cached_property
    def _most_trains_per_t(self) -> float:
        shortest = self._operator.network.train_limits
        return 1 / min(
            s.load_t * s.wagons_within(*limits) for s in self._stock for limits in shortest
        )

    def burden(self, facts: RouteFacts) -> Burden:
        """Infinite for a route that can carry nothing."""
        if (burden := self._burdens.get(facts.legs)) is None:
            burden = self._burdens[facts.legs] = self._burden_of_legs(facts)
        if not self._profit:
            return burden
        earned = self._profit * facts.price
        return Burden(burden.least - earned, burden.most - earned, burden.of_trains)

    def _burden_of_legs(self, facts: RouteFacts) -> Burden:
        scarcity, lines = self._scarcity, self._operator.catalogue.facts
        parts = [self._on_lines.get(leg) or self._on_line(*leg) for leg in facts.legs]
        least = sum([burden for burden, _ in parts])
        handled = scarcity.handled(facts.start) + scarcity.handled(facts.end)
        if not scarcity.any or least + handled == math.inf:
            return Burden(least + handled, least + handled, least)
        least += scarcity.formed(facts.start) / parts[0][1]
        least += scarcity.broken_up(facts.end) / parts[-1][1]
        if self._profit:
            used = [lines[line_id] for line_id, _ in facts.legs]
            cost = self._tariffs.cost_per_t(used, self._product, facts.start, facts.end)
            least += self._profit * self._markup * cost
        perhaps = 0.0
        for place, ((before, _), (after, yard)) in enumerate(pairwise(facts.legs)):
            change = scarcity.broken_up(yard) / parts[place][1]
            change += scarcity.formed(yard) / parts[place + 1][1]
            if change and lines[before].gauges.isdisjoint(lines[after].gauges):
                least += change
            else:
                perhaps += change
        return Burden(least + handled, least + handled + perhaps, least)

    def _on_line(self, line_id: str, start: str) -> tuple[float, float]:
        """The least burden on a tonne, and the load of the train that has it."""
        facts, scarcity = self._operator.catalogue.facts[line_id], self._scarcity
        path = scarcity.path(facts, start)
        self._on_lines[line_id, start] = found = min(
            (
                (
                    (path + facts.hours * scarcity.vehicles(self._carrier.id, t.stock, t.wagons))
                    / t.load_t,
                    t.load_t,
                )
                for t in self._tariffs.full_trains(facts, self._product)
                if any(t.stock is stock for stock in self._stock)
            ),
            default=(math.inf, 1.0),
        )
        return found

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
        layers = tuple(layer for stock in self._stock for layer in self._layers(stock))
        if not layers or len(self._operator.reach.stops) < 2:
            return None
        gauges = {layer.gauge for layer in layers}
        return chains_of(self._operator, tuple(dict.fromkeys(layers)), gauges, self._scarcity)

    def _layers(self, stock: Stock) -> Iterator[Layer]:
        """One for each gauge and each size of train that the tracks allow."""
        operator, taste, journeys = self._operator, self._taste, self._shippers.journeys
        per_revenue = taste.price - self._profit
        per_cost = per_revenue * self._carrier.tariff_cost_factor + self._profit * self._markup
        per_km = taste.km + taste.co2_kg * journeys.rail_co2 + taste.price * journeys.rail_policy
        per_km += per_revenue * operator.rate_per_km
        sizes = sorted({stock.wagons_within(*limits) for limits in operator.network.train_limits})
        if not (per_cost or self._scarcity.any):
            sizes = sizes[:1]
        elif len(sizes) > _MOST_TRAIN_SIZES:
            step = (len(sizes) - 1) / (_MOST_TRAIN_SIZES - 1)
            sizes = [sizes[round(rank * step)] for rank in range(_MOST_TRAIN_SIZES)]
        yards = [self._tariffs.yard_terms(self._carrier.id, y, stock) for y in operator.reach.stops]
        for wagons in sizes:
            per_train = 1 / (wagons * stock.load_t)
            per_fee, needed = per_cost * per_train, 0 if wagons == sizes[0] else wagons - 1e-9
            scarce = per_train * self._scarcity.vehicles(self._carrier.id, stock, wagons)
            for gauge in sorted(stock.gauges.intersection(operator.network.gauges)):
                yield Layer(
                    gauge,
                    length_m=needed * stock.wagon.length_m,
                    weight_t=needed * stock.gross_t,
                    per_km=per_km + per_fee * stock.locomotive.cost_per_km,
                    per_hour=taste.hours + per_fee * wagons * stock.wagon_cost_per_hour + scarce,
                    per_fee=per_fee,
                    per_train=per_train if self._scarcity.any else 0.0,
                    per_line=taste.stops,
                    first=tuple([max(0.0, per_fee) * yard.formation_cost for yard in yards]),
                    last=tuple([max(0.0, per_fee) * yard.breakup_cost for yard in yards]),
                )


_NO_ROUTE = Route(id="", carrier="", origin="", destination="", product="", lines=())
