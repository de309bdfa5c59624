"""What goes when rows are deleted, worked out first so that it can be said beforehand."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from .changes import AddRow, Change, RemoveRow, ReplaceTable, SetCell
from .columns import Kind
from .rows import Record
from .scenario import Scenario
from .tables import TABLES, Key

_MOST_NAMED = 8
_PLURALS = {"fleet": "fleet entries"}
_FILTERS = {"coefficients": ("products", "products"), "carriers": ("terminals", "nodes")}
"""By table, a list that merely shrinks when one of its items goes, and the table of its items."""


@dataclass(frozen=True)
class Deletion:
    scenario: Scenario
    chosen: Mapping[str, frozenset[int]]
    removed: Mapping[str, frozenset[int]]
    """The chosen rows, and those that cannot stand without them."""

    @cached_property
    def result(self) -> Scenario:
        scenario = self.scenario
        for table, indexes in self.removed.items():
            rows = enumerate(scenario.rows(table))
            scenario = scenario.with_rows(table, (row for i, row in rows if i not in indexes))
        for table, (_, items) in _FILTERS.items():
            if items in self.removed:
                shrunk = [self._shrunk(table, row) for row in scenario.rows(table)]
                scenario = scenario.with_rows(table, shrunk)
        return scenario

    def subject(self) -> str:
        """Such as "node VLC" or "2 nodes and 1 track"."""
        if sum(map(len, self.chosen.values())) == 1:
            ((table, (index,)),) = self.chosen.items()
            return f"{TABLES[table].singular} {short_name(self.scenario, table, index)}"
        return " and ".join(count_of(table, len(rows)) for table, rows in self.chosen.items())

    def consequences(self) -> list[str]:
        """A line per table that loses further rows."""
        said = []
        for table, indexes in self.removed.items():
            if further := sorted(indexes - self.chosen.get(table, frozenset())):
                names = [short_name(self.scenario, table, i) for i in further[:_MOST_NAMED]]
                rest = len(further) - len(names)
                listed = "; ".join(names) + (f" and {rest} more" if rest else "")
                said.append(f"{count_of(table, len(further))}: {listed}")
        return said

    def carry(self, changes: Iterable[Change], variant: Scenario) -> tuple[Change, ...]:
        """A variant's changes, less what stood on the deleted rows. ``variant`` is from before."""
        own = plan_deletion(variant, indexes_of(variant, self.gone)).gone
        kept = list(self._surviving(changes, self.gone | own))
        left_in_base = indexes_of(self.result, own)
        return (
            *kept,
            *(
                RemoveRow(table, TABLES[table].key(self.result.rows(table)[index]))
                for table, indexes in left_in_base.items()
                for index in indexes
            ),
        )

    def _surviving(self, changes: Iterable[Change], gone: set[tuple[str, Key]]) -> Iterator[Change]:
        def stays(table: str, row: Record) -> bool:
            return (table, TABLES[table].key(row)) not in gone

        for change in changes:
            match change:
                case SetCell(table=table, key=key) | RemoveRow(table=table, key=key) if (
                    table,
                    key,
                ) in gone:
                    pass
                case SetCell(table=table, column=name, value=tuple(ids)) if _filters(table, name):
                    yield replace(change, value=self._items_left(table, ids))
                case AddRow(table=table, row=row):
                    if stays(table, row):
                        yield replace(change, row=self._shrunk(table, row))
                case ReplaceTable(table=table, rows=rows):
                    left = (self._shrunk(table, row) for row in rows if stays(table, row))
                    yield replace(change, rows=tuple(left))
                case _:
                    yield change

    def _shrunk(self, table: str, row: Any) -> Any:
        if table not in _FILTERS:
            return row
        column = _FILTERS[table][0]
        left = self._items_left(table, row.cell(column))
        return row if left == row.cell(column) else row.with_cell(column, left)

    def _items_left(self, table: str, ids: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(name for name in ids if (_FILTERS[table][1], (name,)) not in self.gone)

    @cached_property
    def gone(self) -> set[tuple[str, Key]]:
        return {
            (table, key)
            for table, indexes in self.removed.items()
            for key in _lost_keys(self.scenario, table, indexes)
        }


def plan_deletion(scenario: Scenario, chosen: Mapping[str, Iterable[int]]) -> Deletion:
    asked = {table: frozenset(indexes) for table, indexes in chosen.items()}
    removed: dict[str, frozenset[int]] = {}
    # Each table refers only to tables before it, but for the lines that share a line's slots.
    for table in TABLES:
        if indexes := asked.get(table, frozenset()).union(_orphans(scenario, table, removed)):
            removed[table] = indexes
            if table == "lines":
                removed[table] = indexes.union(_orphans(scenario, table, removed))
    return Deletion(scenario, {table: rows for table, rows in asked.items() if rows}, removed)


def indexes_of(scenario: Scenario, items: Iterable[tuple[str, Key]]) -> dict[str, list[int]]:
    """Where rows given by table and key stand; those that do not exist are left out."""
    keys = defaultdict(set)
    for table, key in items:
        keys[table].add(key)
    found = {
        table: [i for i, row in enumerate(scenario.rows(table)) if spec.key(row) in keys[table]]
        for table, spec in TABLES.items()
        if table in keys
    }
    return {table: indexes for table, indexes in found.items() if indexes}


def count_of(table: str, how_many: int) -> str:
    singular = TABLES[table].singular
    return f"{how_many} {singular if how_many == 1 else _PLURALS.get(table, singular + 's')}"


def short_name(scenario: Scenario, table: str, index: int) -> str:
    row = scenario.rows(table)[index]
    key = TABLES[table].key(row)
    if not TABLES[table].is_whole(key):
        return f"in row {index + 1}"
    if table == "demand":
        return f"{row.origin} → {row.destination}, {row.product}"
    name = getattr(row, "name", "")
    return f"{key[0]} ({name})" if name and name != key[0] else ", ".join(filter(None, key))


def _filters(table: str, column: str) -> bool:
    return table in _FILTERS and _FILTERS[table][0] == column


def _lost_keys(scenario: Scenario, table: str, indexes: frozenset[int]) -> set[Key]:
    """A key that a duplicate row still holds is not lost."""
    if not indexes:
        return set()
    keys = list(map(TABLES[table].key, scenario.rows(table)))
    return {keys[i] for i in indexes} - {key for i, key in enumerate(keys) if i not in indexes}


def _orphans(
    scenario: Scenario, table: str, removed: Mapping[str, frozenset[int]]
) -> Iterator[int]:
    def lost(target: str) -> set[Key]:
        return _lost_keys(scenario, target, removed.get(target, frozenset()))

    rows = scenario.rows(table)
    for column in TABLES[table].columns:
        ids = {key[0] for target in column.refers_to for key in lost(target)} - {""}
        for index, row in enumerate(rows if ids else ()):
            value = getattr(row, column.attribute)
            if _filters(table, column.name):
                # With its last item gone it would apply to all, so it goes too.
                orphaned = bool(value) and ids.issuperset(value)
            else:
                orphaned = not ids.isdisjoint(value if column.kind is Kind.LIST else (value,))
            if orphaned:
                yield index
    if table == "lines" and (tracks := removed.get("tracks")):
        ends = [frozenset((track.start, track.end)) for track in scenario.tracks]
        cut = {ends[i] for i in tracks} - {pair for i, pair in enumerate(ends) if i not in tracks}
        for index, line in enumerate(rows):
            if not cut.isdisjoint(map(frozenset, pairwise(line.nodes))):
                yield index
    if table == "routes" and (trips := set(filter(all, lost("demand")))):
        yield from (i for i, route in enumerate(rows) if TABLES["demand"].key(route) in trips)
