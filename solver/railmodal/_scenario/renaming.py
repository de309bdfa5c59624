"""A change of ids or keys, carried through to every row and change that refers to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from .changes import AddRow, Change, RemoveRow, RenameId, ReplaceTable, SetCell
from .references import References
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
        return self._references.in_scenario(scenario)

    def new_key(self, table: str, key: Key) -> Key:
        if table == self.table:
            return self.keys.get(key, key)
        referring, ids = self._referring(table), self._references.ids
        parts = zip(TABLES[table].key_columns, key, strict=True)
        return tuple(ids.get(part, part) if name in referring else part for name, part in parts)

    def carry(self, changes: Iterable[Change]) -> tuple[Change, ...]:
        """A variant's changes, so that they mean on the renamed base what they meant before."""
        return tuple(map(self._carried, changes) if self.keys else changes)

    def _carried(self, change: Change) -> Change:
        match change:
            case SetCell(table=table, key=key, column=name, value=value):
                if name in self._referring(table):
                    value = self._references.in_value(value)
                return replace(change, key=self.new_key(table, key), value=value)
            case RemoveRow(table=table, key=key) | RenameId(table=table, key=key):
                return replace(change, key=self.new_key(table, key))
            case AddRow(table=table, row=row, before=before):
                follower = before and self.new_key(table, before)
                return replace(change, row=self._new_row(table, row), before=follower)
            case ReplaceTable(table=table, rows=rows):
                return replace(change, rows=tuple(self._new_row(table, row) for row in rows))
        return change

    def _new_row(self, table: str, row: Record) -> Record:
        if table == self.table and (key := self.keys.get(TABLES[table].key(row))):
            row = TABLES[table].with_key(row, key)
        return self._references.in_row(table, row)

    @cached_property
    def _references(self) -> References:
        # A blank reference means "not chosen yet", not "the row whose id is blank".
        return References(self.table, {old[0]: new[0] for old, new in self.keys.items() if old[0]})

    def _referring(self, table: str) -> set[str]:
        return {column.name for column in self._references.columns[table]}
