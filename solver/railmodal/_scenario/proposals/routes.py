"""Routes for each demand row and carrier, and the reason where there is none."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

from ..lines import LineFacts, all_line_facts
from ..rows import Demand, Route
from ..scenario import Scenario
from ..tables import TABLES
from ..tariffs import RouteFacts, route_facts
from .numbering import add_numbered
from .services import LineGraph, Service


@dataclass(frozen=True)
class ProposedRoute:
    demand: Demand
    facts: RouteFacts
    """Its route has no id yet."""
    rank: int
    """1 for the carrier's quickest chain of lines, counting those that are routes already."""


@dataclass(frozen=True)
class RouteProposal:
    routes: tuple[ProposedRoute, ...]
    unserved: tuple[tuple[Demand, str], ...]
    """The demand rows that no carrier can serve, each with the cause and its remedy."""


def propose_routes(scenario: Scenario, most: int = 3) -> RouteProposal:
    """Up to ``most`` chains of lines for each demand row and carrier, less the existing routes."""
    lines, trip = all_line_facts(scenario), TABLES["demand"].key
    services = [Service(scenario, carrier, lines) for carrier in scenario.by_id("carriers")]
    services.reverse()  # by_id lists the last row first
    every_line = LineGraph(facts for service in services for facts in service.lines.values())
    prices = _Prices(scenario, lines)
    existing = {(trip(route), route.lines) for route in scenario.routes}
    proposed, unserved = [], []
    for row in {trip(row): row for row in scenario.demand}.values():
        offers = [
            (service.carrier, rank, chain)
            for service in services
            if service.all_lines.serves(row.origin)
            for rank, chain in enumerate(
                service.lines_for(row.product).chains(row.origin, row.destination, most), 1
            )
        ]
        if not offers:
            unserved.append((row, _why_none(scenario, row, services, every_line)))
        for carrier, rank, chain in offers:
            route = Route(
                id="",
                carrier=carrier,
                origin=row.origin,
                destination=row.destination,
                product=row.product,
                lines=chain,
            )
            if (trip(row), chain) not in existing and (facts := prices.facts(route)):
                proposed.append(ProposedRoute(row, facts, rank))
    return RouteProposal(tuple(proposed), tuple(unserved))


def with_routes(
    scenario: Scenario, routes: Sequence[Route], taken: Collection[str] = ()
) -> Scenario:
    return add_numbered(scenario, "routes", routes, taken)


class _Prices:
    """A carrier with no tariff would carry for nothing, so its other routes set the price."""

    def __init__(self, scenario: Scenario, lines: Mapping[str, LineFacts]) -> None:
        self._scenario, self._lines = scenario, lines
        self._per_km: dict[tuple[str, ...], list[float]] = {}
        for route in scenario.routes:
            if route.price and (facts := route_facts(scenario, route, lines)) and facts.km > 0:
                for group in self._groups(route):
                    self._per_km.setdefault(group, []).append(route.price / facts.km)

    def facts(self, route: Route) -> RouteFacts | None:
        facts = route_facts(self._scenario, route, self._lines)
        rates = next(filter(None, map(self._per_km.get, self._groups(route))), None)
        if facts is None or facts.price > 0 or rates is None:
            return facts
        price = round(median(rates) * facts.km, 2)
        return replace(facts, route=replace(route, price=price), price=price)

    @staticmethod
    def _groups(route: Route) -> list[tuple[str, ...]]:
        """The most alike first."""
        same_trip = (route.carrier, route.product, route.origin, route.destination)
        return [same_trip, same_trip[:2], same_trip[:1]]


def _why_none(
    scenario: Scenario, row: Demand, services: Sequence[Service], every_line: LineGraph
) -> str:
    ends = (row.origin, row.destination)
    origin, destination = names = [scenario.display_name("nodes", end) for end in ends]
    if unknown := [end for end in ends if end not in scenario.by_id("nodes")]:
        return f"'{unknown[0]}' is not a node. Correct the demand row, or add the terminal."
    if row.origin == row.destination:
        return "It starts where it ends. Correct the demand row."
    if not services:
        return "There is no carrier. Add one, with its fleet and lines."
    if not any(load.product == row.product for load in scenario.loads):
        product = scenario.display_name("products", row.product)
        return f"No wagon can carry {product}. Add a row for it to the loads."
    for service in services:
        for chain in service.all_lines.chains(*ends, 1):
            return next(filter(None, (service.obstacle(line, row.product) for line in chain)))
    for end, name in zip(ends, names, strict=True):
        if not every_line.serves(end):
            passing = next((line for line in scenario.lines if end in line.nodes[1:-1]), None)
            passes = f" (line {passing.id} passes without stopping)" if passing else ""
            return f"No line starts or ends at {name}{passes}. Draw or propose one."
    if every_line.chains(*ends, 1):
        return (
            f"Only the lines of several carriers together join {origin} and {destination}, "
            "and a route keeps to one carrier. Give one of them the missing lines."
        )
    return f"No chain of lines joins {origin} and {destination}. Draw or propose the missing lines."
