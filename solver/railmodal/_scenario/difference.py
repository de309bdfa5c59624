"""Records an edit of a variant as changes to its base."""

from collections.abc import Iterator, Sequence
from itertools import starmap

from .changes import (
    AddRow,
    Change,
    Changes,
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
_SETTINGS = "settings"
_PARTS = (_SETTINGS, *TABLES)


def split_off_rules(changes: Changes) -> tuple[Changes, Changes]:
    """Those up to the last rule, such as 'scale demand', and the row-by-row ones after it."""
    end = len(changes)
    while end and isinstance(changes[end - 1], _ROW_BY_ROW):
        end -= 1
    return changes[:end], changes[end:]


def rows_after_edit(
    start: Scenario, changes: Changes, current: Scenario, edited: Scenario
) -> Changes:
    """In place of the changes from ``start`` to ``current``, those that give exactly ``edited``.

    Changes that have no effect today, because the base has their value or has lost their row,
    are kept for the day that they do.
    """
    touched = [part for part in _PARTS if not _same(part, current, edited)]
    kept = [change for change in changes if getattr(change, "table", _SETTINGS) not in touched]
    old = [change for change in changes if getattr(change, "table", _SETTINGS) in touched]
    dormant = _without_effect(edited, _without_effect(start, old))
    return (*kept, *dormant, *changes_between(start, edited, touched))


def changes_between(
    before: Scenario, after: Scenario, parts: Sequence[str] = _PARTS
) -> Iterator[Change]:
    for part in parts:
        if part == _SETTINGS:
            yield from starmap(SetSetting, _changed_cells(before.settings, after.settings))
        elif not _same(part, before, after):
            yield from _table_difference(TABLES[part], before, after)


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


def _same(part: str, one: Scenario, other: Scenario) -> bool:
    same_headers = one.extra_columns.get(part, ()) == other.extra_columns.get(part, ())
    return same_headers and getattr(one, part) == getattr(other, part)


def _table_difference(table: Table, before: Scenario, after: Scenario) -> list[Change]:
    rows, headers = after.rows(table.name), after.extra_columns.get(table.name, ())
    same_headers = before.extra_columns.get(table.name, ()) == headers
    if same_headers and (cells := _cells_in_place(table, before.rows(table.name), rows)):
        return cells
    changes = list(_row_changes(table, before, after))
    reached = apply_changes(before, changes)
    if reached.rows(table.name) != rows:
        return [ReplaceTable(table.name, rows, headers)]
    if reached.extra_columns.get(table.name, ()) != headers:
        changes.append(SetExtraColumns(table.name, headers))
    return changes


def _cells_in_place(table: Table, old: Sequence[Record], new: Sequence[Record]) -> list[Change]:
    """The usual edit, which needs no trial: none unless each row keeps its place and own key."""
    if len(old) != len(new):
        return []
    pairs = [(a, b) for a, b in zip(old, new, strict=True) if a is not b and a != b]
    if any(table.key(a) != table.key(b) for a, b in pairs):
        return []
    if len(set(map(table.key, old))) < len(old):
        return []
    return [
        SetCell(table.name, table.key(a), name, value)
        for a, b in pairs
        for name, value in _changed_cells(a, b)
    ]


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
