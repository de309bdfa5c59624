"""A scenario as the model sees it: every line and route listed, and every blank worked out."""

from collections.abc import Sequence
from dataclasses import replace

from .lines import all_line_facts
from .lorries import lorry_legs, road_km_of, road_price_of
from .memo import Memo
from .rows import Access, Demand, Line, Route
from .scenario import Scenario
from .tariffs import route_facts

_DEMAND, _ACCESS, _ROUTES = (
    Memo[tuple[Demand, ...]](),
    Memo[tuple[Access, ...]](),
    Memo[tuple[Route, ...]](),
)


def worked_out(scenario: Scenario) -> Scenario:
    """With lorry distances, lorry legs and prices filled in. A table with no blank stays as is."""
    return scenario.derived(_worked_out)


def with_services(scenario: Scenario, lines: Sequence[Line], routes: Sequence[Route]) -> Scenario:
    """Worked out, and with these lines and routes after the listed ones."""
    served = worked_out(scenario)
    if served.settings.services == "listed":
        return served
    # An automatic line may end at any break of gauge, which thereby becomes a yard.
    nodes = served.by_id("nodes")
    ends = {end for line in lines for end in (line.nodes[0], line.nodes[-1])}
    if made_yards := {end for end in ends if end in nodes and nodes[end].kind == "junction"}:
        rows = [replace(n, kind="yard") if n.id in made_yards else n for n in served.nodes]
        served = replace(served, nodes=tuple(rows))
    return replace(
        served,
        settings=replace(served.settings, services="listed"),
        lines=served.lines + tuple(lines),
        routes=served.routes + tuple(routes),
    )


def _worked_out(scenario: Scenario) -> Scenario:
    s, rates = scenario, scenario.settings
    road = rates.road_detour, rates.road_per_t, rates.road_per_tkm
    reach = rates.road_detour, rates.access_terminals, rates.access_max_km
    lorries = *reach, rates.access_per_t, rates.access_per_tkm, rates.road_speed_kmh
    trains = s.nodes, s.tracks, s.wagons, s.loads, s.locomotives, s.fleet, s.yard_costs
    demand = _DEMAND.get((s.demand, s.nodes, s.zones), road, lambda: _demand(s))
    access = _ACCESS.get((s.access, s.nodes, s.zones, s.tracks), lorries, lambda: _access(s))
    routes = _ROUTES.get(
        (s.routes, s.lines, s.carriers, s.zones, *trains), rates.effective_hours, lambda: _routes(s)
    )
    if demand is s.demand and access is s.access and routes is s.routes:
        return scenario
    return replace(scenario, demand=demand, access=access, routes=routes)


def _demand(scenario: Scenario) -> tuple[Demand, ...]:
    rated = scenario.settings.road_per_t or scenario.settings.road_per_tkm

    def blank(row: Demand) -> bool:
        return row.road_km is None or bool(rated and not row.road_price)

    def filled(row: Demand) -> Demand:
        km, price = road_km_of(scenario, row), road_price_of(scenario, row)
        return replace(row, road_km=km, road_price=price)

    if not any(map(blank, scenario.demand)):
        return scenario.demand
    return tuple([filled(row) if blank(row) else row for row in scenario.demand])


def _access(scenario: Scenario) -> tuple[Access, ...]:
    rows = tuple(
        Access(
            zone=leg.zone, terminal=leg.terminal, km=leg.km, price_per_t=leg.price, hours=leg.hours
        )
        for legs in lorry_legs(scenario).values()
        for leg in legs
    )
    return scenario.access if rows == scenario.access else rows


def _routes(scenario: Scenario) -> tuple[Route, ...]:
    if all(route.price is not None for route in scenario.routes):
        return scenario.routes
    lines = all_line_facts(scenario)

    def priced(route: Route) -> Route:
        facts = route_facts(scenario, route, lines) if route.price is None else None
        return replace(route, price=facts.price) if facts else route

    return tuple(map(priced, scenario.routes))
