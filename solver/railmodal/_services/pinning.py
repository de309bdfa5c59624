"""Automatic services, written into the tables as listed ones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from .._scenario import Scenario, has_tariff


def pinned(scenario: Scenario, served: Scenario) -> Scenario:
    """With the lines and routes of ``served`` listed under plain ids, and services as listed.

    Prices that came from a tariff stay blank, so that they go on following it.
    """
    lines, routes = served.lines[len(scenario.lines) :], served.routes[len(scenario.routes) :]
    line_ids = dict(zip((line.id for line in lines), _free(scenario, "lines"), strict=False))
    by_tariff = {carrier.id for carrier in scenario.carriers if has_tariff(carrier)}
    new_lines = [replace(line, id=line_ids[line.id]) for line in lines]
    new_routes = [
        replace(
            route,
            id=route_id,
            lines=tuple(line_ids.get(line, line) for line in route.lines),
            price=None if route.carrier in by_tariff else route.price,
            start="" if route.start == route.origin else route.start,
        )
        for route, route_id in zip(routes, _free(scenario, "routes"), strict=False)
    ]
    return (
        scenario.with_settings(services="listed")
        .with_rows("nodes", served.nodes)
        .with_rows("lines", [*scenario.lines, *new_lines])
        .with_rows("routes", [*scenario.routes, *new_routes])
    )


def _free(scenario: Scenario, table: str) -> Iterator[str]:
    names = (f"{table[0].upper()}{number}" for number in count(1))
    return (name for name in names if name not in scenario.by_id(table))
