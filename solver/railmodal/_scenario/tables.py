"""The tables of a scenario: their row classes and keys."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import rows
from .columns import Column, columns_of

Key = tuple[str, ...]


@dataclass(frozen=True)
class Table:
    name: str
    row_type: Any
    key_columns: tuple[str, ...]
    label: str
    singular: str

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return columns_of(self.row_type)

    def key(self, row: rows.Record) -> Key:
        names = self.key_columns
        if len(names) == 1:  # most tables, and three times as quick
            return (getattr(row, names[0]),)
        return tuple([getattr(row, name) for name in names])


_TRIP = ("origin", "destination", "product")

TABLES: dict[str, Table] = {
    table.name: table
    for table in (
        Table("nodes", rows.Node, ("id",), "Nodes", "node"),
        Table("tracks", rows.Track, ("id",), "Tracks", "track"),
        Table("products", rows.Product, ("id",), "Products", "product"),
        Table("wagons", rows.Wagon, ("id",), "Wagons", "wagon"),
        Table("loads", rows.Load, ("wagon", "product"), "Loads", "load"),
        Table("locomotives", rows.Locomotive, ("id",), "Locomotives", "locomotive"),
        Table("carriers", rows.Carrier, ("id",), "Carriers", "carrier"),
        Table("fleet", rows.FleetEntry, ("carrier", "vehicle"), "Fleet", "fleet entry"),
        Table(
            "yard_costs",
            rows.YardCost,
            ("carrier", "yard", "locomotive"),
            "Yard costs",
            "yard cost",
        ),
        Table("lines", rows.Line, ("id",), "Lines", "line"),
        Table("demand", rows.Demand, _TRIP, "Demand", "demand row"),
        Table("routes", rows.Route, ("id",), "Routes", "route"),
        Table("coefficients", rows.Coefficient, ("name", "mode"), "Coefficients", "coefficient"),
    )
}
