"""What a full train costs, and what a carrier therefore asks for a route."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from .lines import LineFacts, all_line_facts
from .memo import Memo
from .rows import Carrier, FleetEntry, Locomotive, Node, Route, Wagon, YardCost
from .scenario import Scenario


@dataclass(frozen=True)
class Stock:
    """A wagon that holds a product, and a locomotive, both of one carrier."""

    wagon: Wagon
    locomotive: Locomotive
    load_t: float
    """Of one wagon."""
    wagon_cost_per_hour: float

    @cached_property
    def gauges(self) -> frozenset[str]:
        return frozenset(self.wagon.gauges).intersection(self.locomotive.gauges)

    @property
    def gross_t(self) -> float:
        return self.wagon.tare_t + self.load_t

    def wagons_within(self, length_m: float, weight_t: float) -> int:
        """Whole loaded wagons, and at least one."""
        by_weight = min(weight_t, self.locomotive.max_haul_t) / self.gross_t
        return max(1, math.floor(min(length_m / self.wagon.length_m, by_weight) + 1e-9))


@dataclass(frozen=True)
class FullTrain:
    stock: Stock
    wagons: int
    load_t: float
    cost_per_t: float
    """Running, fees and the wagons' hours on one line, before the mark-up."""


@dataclass(frozen=True)
class RouteFacts:
    route: Route
    legs: tuple[tuple[str, str], ...]
    """Each line's id, with the node where the route enters it."""
    km: float
    hours: float
    price: float
    """What the carrier earns, per tonne."""
    start: str
    end: str
    """The terminals where the goods board and alight."""


def has_tariff(carrier: Carrier) -> bool:
    return bool(carrier.tariff_per_t or carrier.tariff_per_tkm or carrier.tariff_cost_factor)


class Tariffs:
    """Get it from ``tariffs_of``. It works on a faulty draft too."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._stock: dict[tuple[str, str], list[Stock]] = {}
        self._trains: dict[tuple[str, str], tuple[LineFacts, FullTrain | None]] = {}
        self._yard_costs = {(c.carrier, c.yard, c.locomotive): c for c in scenario.yard_costs}
        self.fleet: dict[tuple[str, str], FleetEntry] = {
            (entry.carrier, entry.vehicle): entry for entry in scenario.fleet
        }

    def stock(self, carrier: str, product: str) -> list[Stock]:
        if (carrier, product) not in self._stock:
            scenario, fleet = self._scenario, self.fleet
            hours = scenario.settings.effective_hours or math.inf
            self._stock[carrier, product] = [
                Stock(wagon, engine, load.load_t, fleet[carrier, wagon.id].cost_per_year / hours)
                for load in scenario.loads
                if load.product == product and (carrier, load.wagon) in fleet
                if (wagon := scenario.by_id("wagons").get(load.wagon))
                for engine in scenario.locomotives
                if (carrier, engine.id) in fleet
                and all(0 < n < math.inf for n in (wagon.length_m, load.load_t, engine.max_haul_t))
                and 0 <= wagon.tare_t < math.inf
            ]
        return self._stock[carrier, product]

    def full_trains(self, facts: LineFacts, product: str) -> list[FullTrain]:
        """One for each wagon and locomotive that can work the line."""
        trains = []
        for stock in self.stock(facts.line.carrier, product):
            if not facts.gauges.isdisjoint(stock.gauges) and facts.max_train_length_m < math.inf:
                wagons = stock.wagons_within(facts.max_train_length_m, facts.max_train_weight_t)
                rent = wagons * stock.wagon_cost_per_hour * facts.hours
                load_t, cost = wagons * stock.load_t, facts.train_cost(stock.locomotive) + rent
                trains.append(FullTrain(stock, wagons, load_t, cost / load_t))
        return trains

    def cheapest_train(self, facts: LineFacts, product: str) -> FullTrain | None:
        kept = self._trains.get((facts.line.id, product))
        if kept is None or kept[0] is not facts:
            trains = self.full_trains(facts, product)
            cheapest = min(trains, key=lambda train: train.cost_per_t, default=None)
            kept = self._trains[facts.line.id, product] = facts, cheapest
        return kept[1]

    def yard_terms(self, carrier: str, yard: str, stock: Stock) -> Node | YardCost:
        """What holds the cost of forming a train there, and of breaking one up."""
        own = self._yard_costs.get((carrier, yard, stock.locomotive.id))
        return own or self._scenario.by_id("nodes").get(yard) or Node(id=yard, kind="yard")

    def cost_per_t(self, lines: Sequence[LineFacts], product: str, start: str, end: str) -> float:
        """Of a route, in full trains. A line that no train can work counts nothing."""
        trains = [train for facts in lines if (train := self.cheapest_train(facts, product))]
        if not trains:
            return 0.0
        carrier, first, last = lines[0].line.carrier, trains[0], trains[-1]
        return (
            sum([train.cost_per_t for train in trains])
            + self.yard_terms(carrier, start, first.stock).formation_cost / first.load_t
            + self.yard_terms(carrier, end, last.stock).breakup_cost / last.load_t
        )

    def price(
        self, carrier_id: str, lines: Sequence[LineFacts], product: str, start: str, end: str
    ) -> float:
        carrier: Carrier | None = self._scenario.by_id("carriers").get(carrier_id)
        if carrier is None:
            return 0.0
        price = carrier.tariff_per_t + carrier.tariff_per_tkm * sum([facts.km for facts in lines])
        if carrier.tariff_cost_factor:
            price += carrier.tariff_cost_factor * self.cost_per_t(lines, product, start, end)
        return price


def tariffs_of(scenario: Scenario) -> Tariffs:
    return scenario.derived(Tariffs)


def route_facts(
    scenario: Scenario, route: Route, lines: Mapping[str, LineFacts]
) -> RouteFacts | None:
    """None where the route's lines do not join up, or end at a node that is not its destination."""
    start = route.start or route.origin
    legs, here, km, hours = [], start, 0.0, 0.0
    for line_id in route.lines:
        facts = lines.get(line_id)
        if facts is None or here not in (facts.line.nodes[0], facts.line.nodes[-1]):
            return None
        legs.append((line_id, here))
        here, km, hours = facts.other_end(here), km + facts.km, hours + facts.hours
    if not legs or (here != route.destination and route.destination not in scenario.by_id("zones")):
        return None
    price = route.price
    if price is None:
        used = [lines[line_id] for line_id in route.lines]
        price = tariffs_of(scenario).price(route.carrier, used, route.product, start, here)
    return RouteFacts(route, tuple(legs), km, hours, price, start, here)


_ROUTE_FACTS = Memo[tuple[RouteFacts, ...]]()


def all_route_facts(scenario: Scenario) -> tuple[RouteFacts, ...]:
    """In the table's order; a broken route is left out."""
    lines = all_line_facts(scenario)

    def work_out() -> tuple[RouteFacts, ...]:
        return tuple([f for route in scenario.routes if (f := route_facts(scenario, route, lines))])

    if any(route.price is None for route in scenario.routes):
        return work_out()
    # Capacities and fees bear on no priced route, so a change of them keeps these facts.
    shape = tuple([(f.km, f.hours) for f in lines.values()]), tuple(lines)
    return _ROUTE_FACTS.get((scenario.routes, scenario.lines, scenario.zones), shape, work_out)
