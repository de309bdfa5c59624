"""A result as text for the terminal."""

import math
from collections import Counter
from collections.abc import Sequence

from .._project import BASE
from .._result import Result

_ENDINGS = {"optimal": "Solved", "time_limit": "Time limit reached", "stopped": "Stopped"}


def summary(result: Result, name: str = BASE) -> str:
    settings = result.scenario.settings
    title = ": ".join(filter(None, [settings.name, "" if name == BASE else name])) or "Result"
    if settings.illustrative and "illustrative" not in title.casefold():
        title += " (illustrative data)"
    total = sum(row.rail_t + row.road_t for row in result.demand)
    lines = [
        title,
        f"{_ENDINGS[result.status]} after {result.seconds:.1f} s: status {result.status}, "
        f"gap {result.gap:.3%} of rail's possible gain.",
        f"Objective {result.objective:,.2f}, lower bound {result.lower_bound:,.2f}, "
        f"all by road {result.all_road:,.2f}.",
        *_on_services(result),
        "",
        f"Rail share {result.rail_share:.1%}: {result.rail_t:,.0f} t by rail and "
        f"{total - result.rail_t:,.0f} t by road, a year.",
        *_by_product(result),
        *_by_carrier(result),
    ]
    return "\n".join([*lines, *(f"\nNote: {notice}" for notice in result.notices)])


def _on_services(result: Result) -> list[str]:
    if result.scenario.settings.services != "automatic":
        return []
    services, found = result.services, result.found
    size = f"{len(services.lines):,} lines and {len(services.routes):,} routes"
    said = [f"The gap is proven for the services found: {size}."]
    if found.rounds:
        share = found.last_gain / (result.all_road - result.lower_bound or math.inf)
        said.append(f"Round {found.rounds} of new ways, the last, still gained {share:.3%}.")
    return (
        said
        if found.settled
        else [*said, "More ways might pay: the search for them was cut short."]
    )


def _by_product(result: Result) -> list[str]:
    sums: dict[str, tuple[float, float]] = {}
    for row in result.demand:
        rail, road = sums.get(row.product, (0.0, 0.0))
        sums[row.product] = rail + row.rail_t, road + row.road_t
    rows = [
        (
            result.scenario.display_name("products", product),
            f"{rail:,.0f}",
            f"{road:,.0f}",
            f"{rail / (rail + road):.1%}" if rail + road else "",
        )
        for product, (rail, road) in sums.items()
    ]
    return _table(("Product", "Rail (t)", "Road (t)", "Rail share"), rows)


def _by_carrier(result: Result) -> list[str]:
    scenario, wagons = result.scenario, Counter[str]()
    tonnes = dict.fromkeys(scenario.by_id("carriers"), 0.0)
    for route, flow in zip(result.services.routes, result.routes, strict=True):
        tonnes[route.carrier] += flow.tonnes
    for use in result.fleet:
        wagons[use.carrier] += round(use.count)
    rows = [
        (
            scenario.display_name("carriers", account.id),
            *(
                f"{n:,.0f}"
                for n in (tonnes[account.id], wagons[account.id], account.revenue, account.cost)
            ),
        )
        for account in result.carriers
    ]
    money = scenario.settings.currency
    return _table(("Carrier", "Rail (t)", "Wagons", f"Revenue ({money})", f"Cost ({money})"), rows)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]

    def line(cells: Sequence[str]) -> str:
        figures = map(str.rjust, cells[1:], widths[1:])
        return "  ".join([cells[0].ljust(widths[0]), *figures])

    return ["", line(header), *map(line, rows)] if rows else []
