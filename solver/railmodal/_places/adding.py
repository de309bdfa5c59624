"""Towns as terminals and zones, and the flows between them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from .._scenario import (
    FROM_GAZETTEER,
    SOURCE_COLUMN,
    Demand,
    Node,
    Scenario,
    Zone,
    add_rows,
    new_node,
)
from .gazetteer import Town

MOST_PLACES_WITH_FLOWS = 12


@dataclass(frozen=True)
class ChosenTown:
    town: Town
    name: str
    kind: str = "terminal"
    """Or ``zone``."""


def with_towns(
    scenario: Scenario, towns: Sequence[ChosenTown], taken: Collection[str] = ()
) -> Scenario:
    """``taken`` are further ids to avoid."""
    used = {
        name.casefold() for name in (*taken, *scenario.by_id("nodes"), *scenario.by_id("zones"))
    }
    nodes, zones = [], []
    for chosen in towns:
        name, (lon, lat) = chosen.name, chosen.town.position
        stem = name.replace(";", ",")
        ids = [stem, f"{stem} {chosen.kind}", *(f"{stem} {n}" for n in range(2, len(used) + 3))]
        place_id = next(word for word in ids if word.casefold() not in used)
        used.add(place_id.casefold())
        cells: dict[str, Any] = {"name": name, "lon": lon, "lat": lat}
        cells["extra"] = {SOURCE_COLUMN: FROM_GAZETTEER}
        if chosen.kind == "zone":
            zones.append(Zone(id=place_id, **cells))
        else:
            nodes.append(new_node(scenario, place_id, chosen.kind, **cells))
    for table, rows in (("nodes", nodes), ("zones", zones)):
        scenario = add_rows(scenario, table, rows) if rows else scenario
    return scenario


def empty_flows(before: Scenario, after: Scenario) -> list[Demand]:
    """Rows of 0 t between zones or else terminals; beside other demand, for new places only."""
    places: Sequence[Node | Zone] = after.zones
    if len(places) < 2:
        places = [*places, *(node for node in after.nodes if node.kind == "terminal")]
    if len(places) > MOST_PLACES_WITH_FLOWS or len(after.products) != 1:
        return []
    there = {(row.origin, row.destination) for row in after.demand}
    return [
        Demand(origin=one.id, destination=other.id, product=after.products[0].id, tonnes=0.0)
        for one, other in permutations(places, 2)
        if not (there and before.place(one.id) and before.place(other.id))
        if (one.id, other.id) not in there
    ]
