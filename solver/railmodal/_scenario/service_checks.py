"""Checks of zones, lorry legs, shared slots, and of what automatic services need."""

from collections import defaultdict
from collections.abc import Iterator

from .findings import Finding, finding_at
from .lorries import lorry_legs
from .places import coordinates
from .scenario import Scenario
from .tariffs import all_route_facts, has_tariff, tariffs_of


def check_zones(scenario: Scenario) -> Iterator[Finding]:
    nodes = scenario.by_id("nodes")
    for index, zone in enumerate(scenario.zones):
        if zone.id in nodes:
            cause = f"'{zone.id}' is a duplicate: a node has the same id"
            remedy = "Rename one of them, so that the demand table can tell them apart."
            yield finding_at(scenario, "zones", index, "id", cause, remedy)
    for index, leg in enumerate(scenario.access):
        if (node := nodes.get(leg.terminal)) and node.kind in ("yard", "junction"):
            cause = f"'{node.id}' is a {node.kind}; lorries meet trains at terminals"
            remedy = f"Make '{node.id}' a terminal, or choose another node."
            yield finding_at(scenario, "access", index, "terminal", cause, remedy)


def check_road_distances(scenario: Scenario) -> Iterator[Finding]:
    nowhere = {node.id for node in scenario.nodes if not coordinates(node)}
    nowhere.update(zone.id for zone in scenario.zones if not coordinates(zone))
    for index, row in enumerate(scenario.demand if nowhere else ()):
        if row.road_km is None and (ends := nowhere & {row.origin, row.destination}):
            cause = f"it is empty, and '{min(ends)}' has no position to work it out from"
            remedy = "Enter the road distance, or the longitude and latitude of both ends."
            yield finding_at(scenario, "demand", index, "road_km", cause, remedy)


def check_starts(scenario: Scenario) -> Iterator[Finding]:
    nodes, zones = scenario.by_id("nodes"), scenario.by_id("zones")
    for index, route in enumerate(scenario.routes):
        if route.origin in nodes and route.start in nodes and route.start != route.origin:
            cause = f"goods from the terminal '{route.origin}' board there, not at '{route.start}'"
            remedy = "Leave it blank, or let the demand start in a zone."
            yield finding_at(scenario, "routes", index, "start", cause, remedy)
        elif route.origin in zones and route.origin not in nodes and not route.start:
            cause = f"it is empty, and no train starts in the zone '{route.origin}'"
            remedy = "Enter the terminal where the goods board."
            yield finding_at(scenario, "routes", index, "start", cause, remedy)


def check_shared_slots(scenario: Scenario) -> Iterator[Finding]:
    for index, line in enumerate(scenario.lines):
        if (holder := scenario.by_id("lines").get(line.slots_of)) is None or not line.slots_of:
            continue
        ends, its_ends = ({*row.nodes[:1], *row.nodes[-1:]} for row in (line, holder))
        if holder.slots_of:
            cause = f"line '{holder.id}' has no slots of its own to share"
            remedy = "Name the line that holds the slots, or leave it blank."
        elif holder.carrier != line.carrier or ends != its_ends:
            cause = f"line '{holder.id}' has another carrier or other ends"
            remedy = "Only the ways of one line share slots. Leave it blank for slots of its own."
        elif line.slots is not None:
            cause = f"it has slots of its own, and shares those of line '{holder.id}'"
            remedy = "Leave one of the two cells blank."
        else:
            continue
        yield finding_at(scenario, "lines", index, "slots_of", cause, remedy)


def zones_out_of_reach(scenario: Scenario) -> Iterator[Finding]:
    reached = lorry_legs(scenario)
    tonnes: dict[str, float] = defaultdict(float)
    for row in () if all(reached.values()) else scenario.demand:
        for end in {row.origin, row.destination} if row.tonnes > 0 else ():
            tonnes[end] += row.tonnes
    for index, zone in enumerate(scenario.zones):
        if tonnes[zone.id] and not reached[zone.id]:
            if coordinates(zone):
                why = f"is within {scenario.settings.access_max_km:g} km of no terminal on a track"
                remedy = "Add a terminal or a lorry leg, or raise the setting access_max_km."
            else:
                why, remedy = "has no position and no lorry leg", "Give it one or the other."
            cause = (
                f"zone '{scenario.place_name(zone.id)}' {why}, so it is out of reach: "
                f"its {tonnes[zone.id]:,.0f} t a year all go by road"
            )
            yield finding_at(scenario, "zones", index, "id", cause, remedy, warning=True)


def warn_of_reach(scenario: Scenario) -> Iterator[Finding]:
    if not (scenario.zones and scenario.routes):
        return
    reached = {zone: {leg.terminal for leg in legs} for zone, legs in lorry_legs(scenario).items()}
    places = {id(route): index for index, route in enumerate(scenario.routes)}
    for facts in all_route_facts(scenario):
        route = facts.route
        for end, terminal in ((route.origin, facts.start), (route.destination, facts.end)):
            if end in reached and terminal not in reached[end]:
                cause = (
                    f"no lorry leg joins zone '{end}' and '{terminal}', "
                    f"so route '{route.id}' carries nothing"
                )
                remedy = "Add that leg to the access table, with the zone's other legs."
                index = places[id(route)]
                yield finding_at(scenario, "routes", index, "lines", cause, remedy, warning=True)


def warn_of_carriers(scenario: Scenario) -> Iterator[Finding]:
    if scenario.settings.services != "automatic" or not scenario.demand:
        return

    def warning(table: str, index: int, column: str, cause: str, remedy: str) -> Finding:
        return finding_at(scenario, table, index, column, cause, remedy, warning=True)

    nodes, tariffs = scenario.by_id("nodes"), tariffs_of(scenario)
    priced = {route.carrier for route in scenario.routes if route.price}
    for index, carrier in enumerate(scenario.carriers):
        if not has_tariff(carrier) and carrier.id not in priced:
            cause = f"'{carrier.id}' has no tariff and no priced route, so it would carry for free"
            remedy = "Enter a tariff: a cost factor of 2.4 is usual."
            yield warning("carriers", index, "tariff_cost_factor", cause, remedy)
        for name in carrier.terminals:
            if name in nodes and nodes[name].kind == "junction":
                cause = f"'{name}' is a junction, where no train can be formed"
                yield warning("carriers", index, "terminals", cause, "Make it a yard or terminal.")
    gauges = {gauge for track in scenario.tracks for gauge in track.gauges}
    loadable = {load.product for load in scenario.loads}.intersection(
        row.product for row in scenario.demand
    )
    for index, product in enumerate(scenario.products if gauges else ()):
        owned = (stock for c in scenario.carriers for stock in tariffs.stock(c.id, product.id))
        if product.id in loadable and all(gauges.isdisjoint(stock.gauges) for stock in owned):
            cause = (
                f"no carrier has both a wagon for '{product.id}' and a locomotive that fit a "
                "track, so all of it goes by road"
            )
            yield warning("products", index, "id", cause, "Add them to a carrier's fleet.")


def warn_of_years(scenario: Scenario) -> Iterator[Finding]:
    if scenario.growth and scenario.settings.year is None:
        yield Finding(
            severity="warning",
            table="settings",
            column="year",
            cause="growth is counted from the base year, which is blank",
            remedy="Enter the year of the demand table.",
        )
