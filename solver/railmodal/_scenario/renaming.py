"""A change of ids or keys, carried through to every row and change that refers to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from .changes import AddRow, Change, RemoveRow, ReplaceTable, SetCell
from .columns import Column, Value
from .rows import Record
from .scenario import Scenario
from .tables import TABLES, Key


@dataclass(frozen=True)
class Renaming:
    table: str
    keys: Mapping[Key, Key]
    """The new key by the old."""

    @classmethod
    def between(cls, table: str, before: Sequence[Record], after: Sequence[Record]) -> "Renaming":
        """Rows pair up by place. Keys that only swap places, as in a sorted paste, are kept."""
        key = TABLES[table].key
        pairs = [(key(a), key(b)) for a, b in zip(before, after, strict=False) if a is not b]
        if all(was == now for was, now in pairs):
            return cls(table, {})
        old, new = set(map(key, before)), set(map(key, after))
        gone, arrived = old - new, new - old
        return cls(table, {was: now for was, now in pairs if was in gone and now in arrived})

    def update_references(self, scenario: Scenario) -> Scenario:
        for table, columns in self._referring.items():
            if columns:
                rows = [self._with_new_references(table, row) for row in scenario.rows(table)]
                scenario = scenario.with_rows(table, rows)
        return scenario

    def new_key(self, table: str, key: Key) -> Key:
        if table == self.table:
            return self.keys.get(key, key)
        referring = {column.name for column in self._referring.get(table, ())}
        parts = zip(TABLES[table].key_columns, key, strict=True)
        return tuple(
            self._ids.get(part, part) if name in referring else part for name, part in parts
        )

    def carry(self, changes: Iterable[Change]) -> tuple[Change, ...]:
        """A variant's changes, so that they mean on the renamed base what they meant before."""
        return tuple(map(self._carried, changes) if self.keys else changes)

    def _carried(self, change: Change) -> Change:
        match change:
            case SetCell(table=table, key=key, column=name, value=value):
                refers = any(column.name == name for column in self._referring.get(table, ()))
                value = self._new_value(value) if refers else value
                return replace(change, key=self.new_key(table, key), value=value)
            case RemoveRow(table=table, key=key):
                return replace(change, key=self.new_key(table, key))
            case AddRow(table=table, row=row, before=before):
                follower = before and self.new_key(table, before)
                return replace(change, row=self._new_row(table, row), before=follower)
            case ReplaceTable(table=table, rows=rows):
                return replace(change, rows=tuple(self._new_row(table, row) for row in rows))
        return change

    def _new_row(self, table: str, row: Record) -> Record:
        if table == self.table and (key := self.keys.get(TABLES[table].key(row))):
            for name, part in zip(TABLES[table].key_columns, key, strict=True):
                row = row.with_cell(name, part)
        return self._with_new_references(table, row)

    def _with_new_references(self, table: str, row: Record) -> Record:
        for column in self._referring.get(table, ()):
            old = getattr(row, column.attribute)
            if (new := self._new_value(old)) != old:
                row = row.with_cell(column.name, new)
        return row

    def _new_value(self, value: Value) -> Value:
        if isinstance(value, tuple):
            return tuple([self._ids.get(item, item) for item in value])
        return self._ids.get(value, value) if isinstance(value, str) else value

    @cached_property
    def _ids(self) -> dict[str, str]:
        # A blank reference means "not chosen yet", not "the row whose id is blank".
        return {old[0]: new[0] for old, new in self.keys.items() if old[0]}

    @cached_property
    def _referring(self) -> dict[str, list[Column]]:
        return {
            table.name: [column for column in table.columns if self.table in column.refers_to]
            for table in TABLES.values()
            if self.keys
        }
