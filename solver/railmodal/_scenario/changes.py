"""The changes that turn the base into a variant. One whose row has gone has no effect."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from .columns import Value
from .monopoly import merge_carriers
from .rows import Record
from .scenario import Scenario
from .tables import TABLES, Key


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

    def apply(self, scenario: Scenario) -> Scenario:
        key_of = TABLES[self.table].key
        key = key_of(self.row)
        others = [row for row in scenario.rows(self.table) if key_of(row) != key]
        return scenario.with_rows(self.table, [*others, self.row])


@dataclass(frozen=True)
class RemoveRow:
    table: str
    key: Key

    def apply(self, scenario: Scenario) -> Scenario:
        key_of = TABLES[self.table].key
        kept = (row for row in scenario.rows(self.table) if key_of(row) != self.key)
        return scenario.with_rows(self.table, kept)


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


Change = (
    SetSetting
    | SetCell
    | AddRow
    | RemoveRow
    | ReplaceTable
    | ScaleColumn
    | RaiseColumn
    | MergeCarriers
)


def apply_changes(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    # A pasted block is thousands of cells, so neighbours in one table take a single pass.
    cells: list[SetCell] = []
    for change in changes:
        if cells and not (isinstance(change, SetCell) and change.table == cells[0].table):
            scenario, cells = _set_cells(scenario, cells[0].table, cells), []
        if isinstance(change, SetCell):
            cells.append(change)
        else:
            scenario = change.apply(scenario)
    return _set_cells(scenario, cells[0].table, cells) if cells else scenario


def _set_cells(scenario: Scenario, table: str, cells: list[SetCell]) -> Scenario:
    rows = list(scenario.rows(table))
    places = {TABLES[table].key(row): place for place, row in enumerate(rows)}
    for cell in cells:
        if (place := places.get(cell.key)) is not None:
            rows[place] = rows[place].with_cell(cell.column, cell.value)
    return scenario.with_rows(table, rows)
