"""The tables of a scenario: their row classes and keys."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

from . import rows
from .columns import Column, Value, columns_of

Key = tuple[str, ...]


@dataclass(frozen=True)
class Table:
    name: str
    row_type: Any
    key_columns: tuple[str, ...]
    label: str
    singular: str
    cosmetic: bool = False
    """Changing it leaves a result up to date."""

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return columns_of(self.row_type)

    def key(self, row: rows.Record) -> Key:
        names = self.key_columns
        if "year" in names:
            return self.key_of(getattr(row, name) for name in names)
        if len(names) == 1:  # most tables, and three times as quick
            return (getattr(row, names[0]),)
        return self._key_cells(row)

    @cached_property
    def _key_cells(self) -> Callable[[rows.Record], Key]:
        return attrgetter(*self.key_columns)

    @staticmethod
    def key_of(cells: Iterable[Value]) -> Key:
        """A key is text, also where it holds a year."""
        return tuple(f"{c:g}" if isinstance(c, int | float) else str(c or "") for c in cells)

    def with_key(self, row: rows.Record, key: Key) -> rows.Record:
        for name, part in zip(self.key_columns, key, strict=True):
            row = row.with_cell(name, float(part) if name == "year" else part)
        return row

    def is_whole(self, key: Key) -> bool:
        """Whether every part that must be filled in is."""
        parts = zip(self.key_columns, key, strict=True)
        return all(part or not self.row_type.column(name).required for name, part in parts)


_TRIP = ("origin", "destination", "product")

TABLES: dict[str, Table] = {
    table.name: table
    for table in (
        Table("nodes", rows.Node, ("id",), "Nodes", "node"),
        Table("tracks", rows.Track, ("id",), "Tracks", "track"),
        Table("zones", rows.Zone, ("id",), "Zones", "zone"),
        Table("access", rows.Access, ("zone", "terminal"), "Access", "lorry leg"),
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
        Table("growth", rows.Growth, ("product", "year"), "Growth", "growth factor", True),
        Table("carbon_values", rows.CarbonValue, ("year",), "Carbon values", "carbon value", True),
    )
}
