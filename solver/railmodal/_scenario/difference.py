"""Records an edit of a variant as changes to its base."""

from collections.abc import Iterator, Sequence

from .changes import (
    AddRow,
    Change,
    RemoveRow,
    ReplaceTable,
    SetCell,
    SetExtraColumns,
    SetSetting,
    apply_changes,
)
from .columns import Value, columns_of
from .rows import Record
from .scenario import Scenario
from .tables import TABLES, Key, Table

_ROW_BY_ROW = (SetSetting, SetCell, AddRow, RemoveRow, SetExtraColumns, ReplaceTable)


def changes_after_edit(
    base: Scenario, changes: Sequence[Change], edited: Scenario
) -> tuple[Change, ...]:
    """The changes that give exactly ``edited``.

    Rules such as 'scale demand' are kept, so that later edits of the base still flow in. So are
    changes that have no effect today, because the base has their value or has lost their row.
    """
    rules_end = len(changes)
    while rules_end and isinstance(changes[rules_end - 1], _ROW_BY_ROW):
        rules_end -= 1
    before = apply_changes(base, changes[:rules_end])
    dormant = _without_effect(edited, _without_effect(before, changes[rules_end:]))
    return (*changes[:rules_end], *dormant, *difference(before, edited))


def difference(before: Scenario, after: Scenario) -> Iterator[Change]:
    for name, value in _changed_cells(before.settings, after.settings):
        yield SetSetting(name, value)
    for table in TABLES.values():
        yield from _table_difference(table, before, after)


def rows_by_key(scenario: Scenario, table: str) -> dict[Key, Record]:
    return {TABLES[table].key(row): row for row in scenario.rows(table)}


def _without_effect(scenario: Scenario, changes: Sequence[Change]) -> list[Change]:
    tables = {change.table for change in changes if isinstance(change, SetCell | RemoveRow)}
    rows = {table: rows_by_key(scenario, table) for table in tables}

    def idle(change: Change) -> bool:
        match change:
            case SetSetting(key, value):
                return scenario.settings.cell(key) == value
            case SetCell(table, key, column, value):
                return key not in rows[table] or rows[table][key].cell(column) == value
            case RemoveRow(table, key):
                return key not in rows[table]
        return False

    return list(filter(idle, changes))


def _table_difference(table: Table, before: Scenario, after: Scenario) -> list[Change]:
    rows, headers = after.rows(table.name), after.extra_columns.get(table.name, ())
    if before.rows(table.name) == rows and before.extra_columns.get(table.name, ()) == headers:
        return []
    changes = list(_row_changes(table, before, after))
    reached = apply_changes(before, changes)
    if reached.rows(table.name) != rows:
        return [ReplaceTable(table.name, rows, headers)]
    if reached.extra_columns.get(table.name, ()) != headers:
        changes.append(SetExtraColumns(table.name, headers))
    return changes


def _row_changes(table: Table, before: Scenario, after: Scenario) -> Iterator[Change]:
    old, new = rows_by_key(before, table.name), rows_by_key(after, table.name)
    yield from (RemoveRow(table.name, key) for key in old if key not in new)
    additions: list[AddRow] = []
    waiting: list[Record] = []
    for key, row in new.items():
        if key not in old:
            waiting.append(row)
            continue
        additions += (AddRow(table.name, added, key) for added in waiting)
        waiting.clear()
        for name, value in _changed_cells(old[key], row):
            yield SetCell(table.name, key, name, value)
    yield from additions
    yield from (AddRow(table.name, added) for added in waiting)


def _changed_cells(old: Record, new: Record) -> Iterator[tuple[str, Value]]:
    if old is not new and old != new:
        declared = [column.name for column in columns_of(type(new))]
        for name in dict.fromkeys([*declared, *old.extra, *new.extra]):
            if old.cell(name) != new.cell(name):
                yield name, new.cell(name)
