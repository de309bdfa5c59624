"""The cells that refer to a table's rows, when those rows get other ids."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from .columns import Column, Value
from .rows import Record
from .scenario import Scenario
from .tables import TABLES


@dataclass(frozen=True)
class References:
    table: str
    ids: Mapping[str, str]
    """The new id by the old."""

    @cached_property
    def columns(self) -> dict[str, list[Column]]:
        """By table, those that may hold one of the ids."""
        return {
            table.name: [c for c in table.columns if self.ids and self.table in c.refers_to]
            for table in TABLES.values()
        }

    def in_scenario(self, scenario: Scenario) -> Scenario:
        for table, columns in self.columns.items():
            if columns:
                rows = [self.in_row(table, row) for row in scenario.rows(table)]
                scenario = scenario.with_rows(table, rows)
        return scenario

    def in_row(self, table: str, row: Record) -> Record:
        for column in self.columns[table]:
            old = getattr(row, column.attribute)
            if (new := self.in_value(old)) != old:
                row = row.with_cell(column.name, new)
        return row

    def in_value(self, value: Value) -> Value:
        if isinstance(value, tuple):
            untouched = self.ids.keys().isdisjoint(value)
            return value if untouched else tuple([self.ids.get(item, item) for item in value])
        return self.ids.get(value, value) if isinstance(value, str) else value
