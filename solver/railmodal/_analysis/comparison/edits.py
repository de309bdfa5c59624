"""Where two scenarios differ in what the model reads, however one was made from the other."""

from collections import defaultdict
from collections.abc import Iterator

from ..._scenario import TABLES, Key, Record, Scenario, columns_of, rows_by_key

SETTINGS = "settings"


class Edits:
    def __init__(self, before: Scenario, after: Scenario) -> None:
        self.cells: dict[tuple[str, str], list[Key]] = defaultdict(list)
        """The keys of the rows that differ, by table (or ``SETTINGS``) and column."""
        self.added: dict[str, list[Key]] = defaultdict(list)
        self.removed: dict[str, list[Key]] = defaultdict(list)
        for column in _differing(before.settings, after.settings):
            self.cells[SETTINGS, column].append(())
        for table in TABLES:
            if before.rows(table) is not after.rows(table):
                self._compare(table, rows_by_key(before, table), rows_by_key(after, table))

    def __bool__(self) -> bool:
        return any(any(part.values()) for part in (self.cells, self.added, self.removed))

    def touch(self, columns: dict[str, str]) -> bool:
        """``columns``: by table, their names with spaces between."""
        return any(self.rows(table, *names.split()) for table, names in columns.items())

    def rows(self, table: str, *columns: str) -> list[Key]:
        """Those that differ in one of these columns, or in any if none is named."""
        found = (
            keys
            for (owner, column), keys in self.cells.items()
            if owner == table and (column in columns or not columns)
        )
        return list(dict.fromkeys(key for keys in found for key in keys))

    def _compare(self, table: str, old: dict[Key, Record], new: dict[Key, Record]) -> None:
        self.removed[table] = [key for key in old if key not in new]
        for key, row in new.items():
            if key not in old:
                self.added[table].append(key)
            elif old[key] is not row:
                for column in _differing(old[key], row):
                    self.cells[table, column].append(key)


def _differing(old: Record, new: Record) -> Iterator[str]:
    for column in columns_of(type(new)):
        if not column.cosmetic and getattr(old, column.attribute) != getattr(new, column.attribute):
            yield column.name
    if old.extra != new.extra:
        yield from (name for name in {**old.extra, **new.extra} if old.cell(name) != new.cell(name))
