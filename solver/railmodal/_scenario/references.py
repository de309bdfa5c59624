"""The cells that refer to a table's rows, when those rows get other ids."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from .columns import Column, Kind, Value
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
            rows = scenario.rows(table)
            if places := {i for c in columns for i in self._places(rows, c)}:
                changed = list(rows)
                for place in places:
                    changed[place] = self.in_row(table, rows[place])
                scenario = scenario.with_rows(table, changed)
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

    def _places(self, rows: Sequence[Record], column: Column) -> list[int]:
        values = enumerate(map(attrgetter(column.attribute), rows))
        if column.kind is Kind.LIST:
            return [place for place, items in values if not self.ids.keys().isdisjoint(items)]
        return [place for place, value in values if value in self.ids]
