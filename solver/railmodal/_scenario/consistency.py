"""Checks that span tables: do tracks, lines, routes, fleets and coefficients fit together?"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from .checking import Check, checked
from .columns import LARGEST_NUMBER, Kind
from .findings import Finding, finding_at
from .lines import LineFacts, all_line_facts
from .lorries import road_price_of
from .rows import BUILT_IN_ATTRIBUTES, Line, Route
from .scenario import Scenario
from .service_checks import (
    check_road_distances,
    check_shared_slots,
    check_starts,
    check_zones,
    warn_of_carriers,
    warn_of_reach,
    warn_of_years,
)
from .tables import TABLES

Fault = tuple[str, str]
"""A cause and its remedy."""


def consistency_errors(scenario: Scenario) -> Iterator[Finding]:
    checks: tuple[tuple[Check, tuple[str, ...]], ...] = (
        (_check_tracks, ("tracks",)),
        (_check_vehicle_ids, ("wagons", "locomotives")),
        (check_zones, ("nodes", "zones", "access")),
        (check_road_distances, ("nodes", "zones", "demand")),
        (_check_lines, ("nodes", "tracks", "lines")),
        (check_shared_slots, ("lines",)),
        (check_starts, ("nodes", "zones", "routes")),
        (_check_routes, ("nodes", "carriers", "lines", "routes")),
        (_check_ends, ("nodes", "demand")),
        (_check_attributes, ("demand", "routes", "coefficients")),
    )
    for check, tables in checks:
        yield from checked(scenario, tables, check)


def consistency_warnings(scenario: Scenario) -> Iterator[Finding]:
    for warn in (_warn_of_stock, _warn_of_demand, warn_of_reach, warn_of_carriers, warn_of_years):
        yield from warn(scenario)


def _check_lines(scenario: Scenario) -> Iterator[Finding]:
    lines = all_line_facts(scenario)
    for index, line in enumerate(scenario.lines):
        for fault in _line_faults(scenario, line, lines.get(line.id)):
            yield finding_at(scenario, "lines", index, "nodes", *fault)


def _check_routes(scenario: Scenario) -> Iterator[Finding]:
    for index, route in enumerate(scenario.routes):
        for fault in _route_faults(scenario, route):
            yield finding_at(scenario, "routes", index, "lines", *fault)


def _check_tracks(scenario: Scenario) -> Iterator[Finding]:
    for index, track in enumerate(scenario.tracks):
        first = scenario.track_between(track.start, track.end)
        if not (track.start and track.end):
            continue
        if track.start == track.end:
            cause = f"the track starts and ends at '{track.start}'"
            yield finding_at(scenario, "tracks", index, "to", cause, "Join two different nodes.")
        elif first and first is not track:
            cause = f"track '{first.id}' already joins '{track.start}' and '{track.end}'"
            remedy = "Merge the two tracks, or put a junction on one of them."
            yield finding_at(scenario, "tracks", index, "to", cause, remedy)


def _check_vehicle_ids(scenario: Scenario) -> Iterator[Finding]:
    for index, locomotive in enumerate(scenario.locomotives):
        if locomotive.id in scenario.by_id("wagons"):
            cause = f"'{locomotive.id}' is a duplicate: a wagon has the same id"
            remedy = "Rename one of them, so that the fleet table can tell them apart."
            yield finding_at(scenario, "locomotives", index, "id", cause, remedy)


def _line_faults(scenario: Scenario, line: Line, facts: LineFacts | None) -> Iterator[Fault]:
    nodes = scenario.by_id("nodes")
    if not line.nodes:
        return
    if line.nodes[0] == line.nodes[-1]:
        yield (
            f"line '{line.id}' starts and ends at '{line.nodes[0]}'",
            "List its nodes from one yard to another, separated by ';'.",
        )
        return
    for end in (line.nodes[0], line.nodes[-1]):
        if end in nodes and nodes[end].kind == "junction":
            yield (
                f"line '{line.id}' ends at '{end}', a junction, where no train can be formed",
                f"Make '{end}' a yard or terminal, or continue the line to one.",
            )
    if facts is None:
        for one, other in pairwise(line.nodes):
            if one in nodes and other in nodes and not scenario.track_between(one, other):
                yield (
                    f"line '{line.id}' runs over a missing track, from '{one}' to '{other}'",
                    "Add that track, or list the nodes in between.",
                )
    elif not facts.gauges:
        gauges = ", ".join(sorted({gauge for track in facts.tracks for gauge in track.gauges}))
        yield (
            f"the tracks of line '{line.id}' have no common gauge ({gauges})",
            "Split the line at a yard where the gauge changes.",
        )


def _route_faults(scenario: Scenario, route: Route) -> Iterator[Fault]:
    lines = [scenario.by_id("lines").get(line_id) for line_id in route.lines]
    nodes = scenario.by_id("nodes")
    for line in lines:
        if line and line.carrier != route.carrier and route.carrier in scenario.by_id("carriers"):
            yield (
                f"line '{line.id}' belongs to '{line.carrier}', not to '{route.carrier}'",
                "A route uses only its own carrier's lines: change the line or the carrier.",
            )
    here, legs = route.start or route.origin, set()
    for line in lines:
        if line is None or not line.nodes or here not in nodes:
            return
        first, last = line.nodes[0], line.nodes[-1]
        if here not in (first, last):
            yield (
                f"the lines of route '{route.id}' do not join: it has reached '{here}', "
                f"but line '{line.id}' runs between '{first}' and '{last}'",
                "List the lines in order of travel from the origin, with none left out.",
            )
            return
        if (line.id, here) in legs:
            cause = f"route '{route.id}' runs over line '{line.id}' twice in the same direction"
            yield cause, "Remove the loop."
        legs.add((line.id, here))
        here = last if here == first else first
    if lines and here != route.destination and here in nodes and route.destination in nodes:
        yield (
            f"the lines of route '{route.id}' end at '{here}', not at '{route.destination}'",
            "Add the missing lines, or correct the destination.",
        )


def _warn_of_stock(scenario: Scenario) -> Iterator[Finding]:
    lines, fleets = all_line_facts(scenario), defaultdict(set)
    for entry in scenario.fleet:
        fleets[entry.carrier].add(entry.vehicle)
    wagons_for = defaultdict(set)
    for load in scenario.loads:
        wagons_for[load.product].add(load.wagon)

    def fitting(table: str, facts: LineFacts) -> set[str]:
        known, owned = scenario.by_id(table), fleets[facts.line.carrier]
        return {name for name in owned if name in known and facts.fits(known[name])}

    wagons_on = {name: fitting("wagons", facts) for name, facts in lines.items() if facts.gauges}
    for index, line in enumerate(scenario.lines):
        if line.id in wagons_on and not fitting("locomotives", lines[line.id]):
            cause = (
                f"'{line.carrier}' has no locomotive that fits line '{line.id}', so no train runs"
            )
            remedy = "Add a locomotive of the line's gauge to the carrier's fleet."
            yield finding_at(scenario, "lines", index, "carrier", cause, remedy, warning=True)
    in_demand = {row.product for row in scenario.demand}
    for index, product in enumerate(scenario.products):
        if product.id in in_demand and not wagons_for[product.id]:
            cause = f"no wagon can carry '{product.id}', so all of it goes by road"
            remedy = "Add a row for this product to the loads table."
            yield finding_at(scenario, "products", index, "id", cause, remedy, warning=True)
    for index, route in enumerate(scenario.routes):
        able = wagons_for[route.product]
        for line_id in route.lines if able else ():
            if line_id in wagons_on and able.isdisjoint(wagons_on[line_id]):
                cause = (
                    f"'{route.carrier}' has no wagon for '{route.product}' that fits line "
                    f"'{line_id}', so route '{route.id}' carries nothing"
                )
                remedy = "Add such a wagon to the carrier's fleet, and its load to the loads table."
                yield finding_at(scenario, "routes", index, "product", cause, remedy, warning=True)
                break


def _check_ends(scenario: Scenario) -> Iterator[Finding]:
    nodes = scenario.by_id("nodes")
    for index, row in enumerate(scenario.demand):
        for column, node_id in (("origin", row.origin), ("destination", row.destination)):
            if node_id in nodes and nodes[node_id].kind in ("yard", "junction"):
                cause = f"'{node_id}' is a {nodes[node_id].kind}; goods start and end at terminals"
                remedy = f"Make '{node_id}' a terminal, or choose another node."
                yield finding_at(scenario, "demand", index, column, cause, remedy)


def _warn_of_demand(scenario: Scenario) -> Iterator[Finding]:
    def at(index: int, column: str, cause: str, remedy: str) -> Finding:
        return finding_at(scenario, "demand", index, column, cause, remedy, warning=True)

    trip, listed = TABLES["demand"].key, scenario.settings.services != "automatic"
    offered = set(map(trip, scenario.routes if listed else scenario.demand))
    for index, row in enumerate(scenario.demand):
        if offered and trip(row) not in offered and row.tonnes > 0 and all(trip(row)):
            cause = (
                f"no route carries '{row.product}' from '{row.origin}' to '{row.destination}', "
                "so all of it goes by road"
            )
            yield at(index, "origin", cause, "Add a route if rail should compete for it.")
        if row.observed_rail_t is not None and row.observed_rail_t > row.tonnes >= 0:
            cause = "more is observed by rail than the row's tonnes"
            yield at(index, "observed_rail_t", cause, "Enter as tonnes rail and road together.")
    if scenario.demand and not offered:
        cause = "there is no route yet, so all demand goes by road"
        yield at(
            0, "origin", cause, "Add routes, or switch to automatic services on the Carriers page."
        )
    unpriced = [
        index
        for index, row in enumerate(scenario.demand)
        if trip(row) in offered and not road_price_of(scenario, row)
    ]
    priced_by = {(row.mode, row.attribute) for row in scenario.coefficients}
    if unpriced and priced_by & {("road", "price"), ("rail", "price_difference")}:
        cause = f"lorries cost nothing in {len(unpriced)} of the rows that rail competes for"
        yield at(unpriced[0], "road_price", cause, "Enter the road price: shippers weigh it.")
    wanted = set(map(trip, scenario.demand))
    for index, route in enumerate(scenario.routes):
        if trip(route) not in wanted and all(trip(route)):
            cause = f"no demand row matches route '{route.id}', so it carries nothing"
            remedy = "Add demand with its origin, destination and product, or remove the route."
            yield finding_at(scenario, "routes", index, "origin", cause, remedy, warning=True)
    if scenario.demand and not scenario.coefficients:
        yield Finding(
            severity="warning",
            table="coefficients",
            cause="there are no coefficients, so shippers like rail and road equally",
            remedy="Enter or estimate coefficients, or start from the published ones.",
        )


def _check_attributes(scenario: Scenario) -> Iterator[Finding]:
    numeric = [column.name for column in TABLES["demand"].columns if column.kind is Kind.NUMBER]
    used: dict[tuple[str, str], None] = {}
    for index, coefficient in enumerate(scenario.coefficients):
        name = coefficient.attribute
        tables = ("demand",) if coefficient.mode == "road" else ("routes", "demand")
        holders = [table for table in tables if name in scenario.extra_columns.get(table, ())]
        if not name or name in BUILT_IN_ATTRIBUTES or name in numeric:
            continue
        if holders:
            used[holders[0], name] = None
        else:
            cause = f"the attribute '{name}' is not a column of {' or '.join(tables)}"
            remedy = f"Add that column, or use one of: {', '.join(BUILT_IN_ATTRIBUTES)}."
            yield finding_at(scenario, "coefficients", index, "attribute", cause, remedy)
    for table, name in used:
        for index, row in enumerate(scenario.rows(table)):
            if not _is_number(cell := row.extra.get(name, "0")):
                cause = f"'{cell}' is not a finite number, but a coefficient uses this column"
                yield finding_at(scenario, table, index, name, cause, "Enter a number, or nothing.")


def _is_number(cell: str) -> bool:
    try:
        return math.isfinite(float(cell)) and abs(float(cell)) <= LARGEST_NUMBER
    except ValueError:
        return False
