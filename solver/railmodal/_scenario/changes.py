"""The changes that turn the base into a variant.

One whose row has gone from the base has no effect, but it is kept and listed as such.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, groupby
from typing import Any

from .columns import Value
from .merger import merge_carriers
from .references import References
from .rows import Record
from .scenario import Scenario
from .tables import TABLES, Key
from .years import in_year


@dataclass(frozen=True)
class SetSetting:
    key: str
    value: Value

    def apply(self, scenario: Scenario) -> Scenario:
        return replace(scenario, settings=scenario.settings.with_cell(self.key, self.value))


@dataclass(frozen=True)
class SetCell:
    table: str
    key: Key
    column: str
    value: Value

    def apply(self, scenario: Scenario) -> Scenario:
        return _set_cells(scenario, self.table, [self])


@dataclass(frozen=True)
class AddRow:
    """Adds a row, or replaces the one that has its key."""

    table: str
    row: Record
    before: Key = ()
    """The key of the row that it precedes; it comes last if no row has that key."""

    def apply(self, scenario: Scenario) -> Scenario:
        return _add_rows(scenario, self.table, [self])


@dataclass(frozen=True)
class RemoveRow:
    table: str
    key: Key

    def apply(self, scenario: Scenario) -> Scenario:
        return _remove_rows(scenario, self.table, [self])


@dataclass(frozen=True)
class RenameId:
    """Gives a row another id, which all that refers to it follows, unless that id is taken."""

    table: str
    key: Key
    new_id: str

    def apply(self, scenario: Scenario) -> Scenario:
        return _rename_ids(scenario, self.table, [self])


@dataclass(frozen=True)
class SetExtraColumns:
    """Sets the headers of a table's unknown columns; a column that holds cells stays."""

    table: str
    extra_columns: tuple[str, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        headed = scenario.with_extra_columns(self.table, self.extra_columns)
        return headed.with_rows(self.table, scenario.rows(self.table))


@dataclass(frozen=True)
class ReplaceTable:
    """For an edit that keys cannot express, such as rows with the same key."""

    table: str
    rows: tuple[Record, ...]
    extra_columns: tuple[str, ...]

    def apply(self, scenario: Scenario) -> Scenario:
        emptied = scenario.with_extra_columns(self.table, self.extra_columns)
        return emptied.with_rows(self.table, self.rows)


@dataclass(frozen=True)
class ScaleColumn:
    """Multiplies every number in a column; blanks stay blank."""

    table: str
    column: str
    factor: float

    def apply(self, scenario: Scenario) -> Scenario:
        def scaled(row: Record) -> Record:
            value = row.cell(self.column)
            if not isinstance(value, int | float):
                return row
            return row.with_cell(self.column, value * self.factor)

        if (self.table, self.column) == ("demand", "road_price"):
            # The rows with no price of their own take these rates.
            rates = scenario.settings
            scenario = scenario.with_settings(
                road_per_t=rates.road_per_t * self.factor,
                road_per_tkm=rates.road_per_tkm * self.factor,
            )
        return scenario.with_rows(self.table, map(scaled, scenario.rows(self.table)))


@dataclass(frozen=True)
class RaiseColumn:
    """Lifts every number in a column to at least this value; blanks stay blank."""

    table: str
    column: str
    at_least: float

    def apply(self, scenario: Scenario) -> Scenario:
        def raised(row: Record) -> Record:
            value = row.cell(self.column)
            too_low = isinstance(value, int | float) and value < self.at_least
            return row.with_cell(self.column, self.at_least) if too_low else row

        return scenario.with_rows(self.table, map(raised, scenario.rows(self.table)))


@dataclass(frozen=True)
class MergeCarriers:
    id: str
    name: str

    def apply(self, scenario: Scenario) -> Scenario:
        return merge_carriers(scenario, self.id, self.name)


@dataclass(frozen=True)
class InYear:
    """Demand as it will have grown by that year."""

    year: float

    def apply(self, scenario: Scenario) -> Scenario:
        return in_year(scenario, self.year)


Change = (
    SetSetting
    | SetCell
    | AddRow
    | RemoveRow
    | RenameId
    | SetExtraColumns
    | ReplaceTable
    | ScaleColumn
    | RaiseColumn
    | MergeCarriers
    | InYear
)
Changes = tuple[Change, ...]


def apply_changes(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    for run in runs_of(changes):
        at_once = _AT_ONCE.get(type(run[0]))
        scenario = at_once(scenario, _table(run[0]), run) if at_once else run[0].apply(scenario)
    return scenario


def runs_of(changes: Iterable[Change]) -> Iterator[list[Change]]:
    """A pasted block is thousands of changes, so like neighbours are applied in a single pass."""
    for (kind, _), run in groupby(changes, lambda change: (type(change), _table(change))):
        if kind in _AT_ONCE:
            yield list(run)
        else:
            yield from ([change] for change in run)


def _table(change: Change) -> str:
    return getattr(change, "table", "")


def _set_cells(scenario: Scenario, table: str, cells: list[SetCell]) -> Scenario:
    rows = list(scenario.rows(table))
    places = {TABLES[table].key(row): place for place, row in enumerate(rows)}
    for cell in cells:
        if (place := places.get(cell.key)) is not None:
            rows[place] = rows[place].with_cell(cell.column, cell.value)
    return scenario.with_rows(table, rows)


def _add_rows(scenario: Scenario, table: str, additions: list[AddRow]) -> Scenario:
    key_of = TABLES[table].key
    added = {key_of(addition.row): addition for addition in additions}
    preceding: dict[Key, list[Record]] = defaultdict(list)
    for addition in added.values():
        preceding[addition.before].append(addition.row)
    rows: list[Record] = []
    for row in scenario.rows(table):
        rows += preceding.pop(key_of(row), ())
        if key_of(row) not in added:
            rows.append(row)
    return scenario.with_rows(table, chain(rows, *preceding.values()))


def _remove_rows(scenario: Scenario, table: str, removals: list[RemoveRow]) -> Scenario:
    key_of, gone = TABLES[table].key, {removal.key for removal in removals}
    return scenario.with_rows(table, (r for r in scenario.rows(table) if key_of(r) not in gone))


def _rename_ids(scenario: Scenario, table: str, renames: list[RenameId]) -> Scenario:
    if TABLES[table].key_columns != ("id",):
        return scenario
    present = scenario.by_id(table)
    ids = {old: rename.new_id for rename in renames for old in rename.key if old in present}
    # A row that keeps its id may in turn stand in the way of another.
    while taken := [old for old, new in ids.items() if new in present and new not in ids]:
        for old in taken:
            del ids[old]
    rows = (r.with_cell("id", ids[r.id]) if r.id in ids else r for r in scenario.rows(table))
    return References(table, ids).in_scenario(scenario.with_rows(table, rows))


_AT_ONCE: dict[type, Callable[[Scenario, str, list[Any]], Scenario]] = {
    SetCell: _set_cells,
    AddRow: _add_rows,
    RemoveRow: _remove_rows,
    RenameId: _rename_ids,
}
