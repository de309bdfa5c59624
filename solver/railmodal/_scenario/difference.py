"""Records an edit of a variant as changes to its base."""

from collections.abc import Iterator, Sequence

from .changes import AddRow, Change, RemoveRow, ReplaceTable, SetCell, SetSetting, apply_changes
from .columns import Value, columns_of
from .rows import Record
from .scenario import Scenario
from .tables import TABLES, Table

_ROW_BY_ROW = (SetSetting, SetCell, AddRow, RemoveRow, ReplaceTable)


def changes_after_edit(
    base: Scenario, changes: Sequence[Change], edited: Scenario
) -> tuple[Change, ...]:
    """Rules such as 'scale demand' are kept, so that later edits of the base still flow in."""
    kept = list(changes)
    while kept and isinstance(kept[-1], _ROW_BY_ROW):
        kept.pop()
    return (*kept, *difference(apply_changes(base, kept), edited))


def difference(before: Scenario, after: Scenario) -> Iterator[Change]:
    for name, value in _changed_cells(before.settings, after.settings):
        yield SetSetting(name, value)
    for table in TABLES.values():
        yield from _table_difference(table, before, after)


def _table_difference(table: Table, before: Scenario, after: Scenario) -> Iterator[Change]:
    old_rows, new_rows = before.rows(table.name), after.rows(table.name)
    headers = after.extra_columns.get(table.name, ())
    if old_rows == new_rows and before.extra_columns.get(table.name, ()) == headers:
        return
    old = {table.key(row): row for row in old_rows}
    new = {table.key(row): row for row in new_rows}
    reached = before.with_rows(table.name, new_rows).extra_columns.get(table.name, ())
    if len(old) < len(old_rows) or len(new) < len(new_rows) or reached != headers:
        yield ReplaceTable(table.name, new_rows, headers)
        return
    yield from (RemoveRow(table.name, key) for key in old if key not in new)
    for key, row in new.items():
        if key in old and old[key] is not row:
            for name, value in _changed_cells(old[key], row):
                yield SetCell(table.name, key, name, value)
    yield from (AddRow(table.name, row) for key, row in new.items() if key not in old)


def _changed_cells(old: Record, new: Record) -> Iterator[tuple[str, Value]]:
    if old != new:
        declared = [column.name for column in columns_of(type(new))]
        for name in dict.fromkeys([*declared, *old.extra, *new.extra]):
            if old.cell(name) != new.cell(name):
                yield name, new.cell(name)
