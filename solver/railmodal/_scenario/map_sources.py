"""The mark on rows that come from the built-in towns and railways, and the credit that is due."""

from .scenario import Scenario

SOURCE_COLUMN = "source"
FROM_GAZETTEER = "GeoNames"
FROM_RAILWAYS = "OpenStreetMap"

TOWNS_CREDIT = "Positions of towns: GeoNames (geonames.org), CC BY 4.0."
RAILWAYS_CREDIT = (
    "Railways: © OpenStreetMap contributors (openstreetmap.org/copyright), Open Database License."
)


def map_credits(scenario: Scenario) -> list[str]:
    uses = (
        (TOWNS_CREDIT, FROM_GAZETTEER, (*scenario.nodes, *scenario.zones)),
        (RAILWAYS_CREDIT, FROM_RAILWAYS, scenario.tracks),
    )
    return [
        credit
        for credit, source, rows in uses
        if any(source in row.extra.get(SOURCE_COLUMN, "") for row in rows)
    ]
