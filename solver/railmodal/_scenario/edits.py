"""Edits as pure functions. Rows are given by their index; new rows go at the end."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from .changes import AddRow, Change, RenameId
from .columns import Column, Kind, Value
from .renaming import Renaming
from .rows import Product, Record
from .scenario import Scenario
from .tables import TABLES

Cell = tuple[int, str, Value]
"""A row's index, a column's name and a value."""

_ID_PREFIXES = {
    "nodes": "N",
    "tracks": "T",
    "zones": "Z",
    "products": "P",
    "wagons": "W",
    "locomotives": "Loco",
    "carriers": "C",
    "lines": "L",
    "routes": "R",
    "coefficients": "coefficient ",
}
_YEARS_APART = 10


def set_cells(scenario: Scenario, table: str, cells: Iterable[Cell]) -> Scenario:
    """A changed id is a rename, which everything that refers to it follows."""
    rows = list(scenario.rows(table))
    for index, column, value in cells:
        if rows[index].cell(column) != value:
            rows[index] = rows[index].with_cell(column, value)
    renaming = Renaming.between(table, scenario.rows(table), rows)
    return renaming.update_references(scenario.with_rows(table, rows))


def add_rows(scenario: Scenario, table: str, rows: Iterable[Record]) -> Scenario:
    return scenario.with_rows(table, [*scenario.rows(table), *rows])


def blank_row(scenario: Scenario, table: str, taken: Collection[str] = ()) -> Record:
    """It invents no figures: what is still to be entered shows up as findings."""
    spec = TABLES[table]
    cells = {c.attribute: _first_value(scenario, c) for c in spec.columns if c.required}
    if table in _ID_PREFIXES:
        cells[spec.key_columns[0]] = fresh_id(scenario, table, taken=taken)
    if "year" in spec.key_columns:
        years = (row.year for row in scenario.rows(table))
        cells["year"] = max(years, default=scenario.settings.year or 0.0) + _YEARS_APART
    row: Record = spec.row_type(**cells)
    return row


def add_blank_rows(
    scenario: Scenario, table: str, how_many: int, taken: Collection[str] = ()
) -> Scenario:
    rows: list[Any] = [blank_row(scenario, table)] * how_many
    if table in _ID_PREFIXES:
        ids = _free_ids(_ID_PREFIXES[table], 1, {*ids_in_use(scenario, table), *taken})
        rows = [row.with_cell(TABLES[table].key_columns[0], next(ids)) for row in rows]
    if "year" in TABLES[table].key_columns:
        rows = [r.with_cell("year", r.year + n * _YEARS_APART) for n, r in enumerate(rows)]
    return add_rows(scenario, table, rows)


def duplicate_rows(
    scenario: Scenario, table: str, indexes: Iterable[int], taken: Collection[str] = ()
) -> Scenario:
    """Copies get fresh ids. In a table with no ids they repeat their key until it is edited."""
    used, naming = {*ids_in_use(scenario, table), *taken}, TABLES[table].key_columns[0]
    copies = []
    for index in indexes:
        copy = replace(scenario.rows(table)[index], source_row=None)
        if table in _ID_PREFIXES:
            new_id = next(_free_ids(f"{copy.cell(naming)}-", 2, used))
            used.add(new_id)
            copy = copy.with_cell(naming, new_id)
        copies.append(copy)
    return add_rows(scenario, table, copies)


def scale_demand_rows(scenario: Scenario, indexes: Iterable[int], factor: float) -> Scenario:
    """Observed tonnes scale along, so that the observed shares stay what they were."""
    cells = [
        (index, column, tidy(tonnes * factor))
        for index in indexes
        for column in ("tonnes", "observed_rail_t")
        if (tonnes := getattr(scenario.demand[index], column))
    ]
    return set_cells(scenario, "demand", cells)


def unlisted_products(scenario: Scenario) -> list[str]:
    """Those that demand names and the products table lacks."""
    named = dict.fromkeys(row.product for row in scenario.demand)
    return [name for name in named if name and name not in scenario.by_id("products")]


def with_products_listed(scenario: Scenario) -> Scenario:
    new = [Product(id=name) for name in unlisted_products(scenario)]
    return add_rows(scenario, "products", new) if new else scenario


def tidy(number: float) -> float:
    """Without the noise of binary arithmetic: 110, not 110.00000000000001."""
    return float(f"{number:.12g}")


def fresh_id(scenario: Scenario, table: str, stem: str = "", taken: Collection[str] = ()) -> str:
    """The stem if it is free, or else numbered; with no stem, the table's letter and a number."""
    used = {*ids_in_use(scenario, table), *taken}
    if not stem:
        return next(_free_ids(_ID_PREFIXES[table], 1, used))
    return stem if stem not in used else next(_free_ids(f"{stem}-", 2, used))


def ids_in_use(scenario: Scenario, table: str) -> list[str]:
    naming = TABLES[table].key_columns[0]
    return [getattr(row, naming) for name in _sharing_ids(table) for row in scenario.rows(name)]


def ids_added(changes: Iterable[Change], table: str) -> Iterator[str]:
    for change in changes:
        if isinstance(change, AddRow) and change.table in _sharing_ids(table):
            yield TABLES[table].key(change.row)[0]
        elif isinstance(change, RenameId) and change.table in _sharing_ids(table):
            yield change.new_id


def clashing_ids(scenario: Scenario, table: str, cells: Sequence[Cell]) -> list[Cell]:
    """The cells that would give two rows one id, if all the others were set."""
    if TABLES[table].key_columns != ("id",):
        return []
    rows = scenario.rows(table)
    wanted = {i: value for i, name, value in cells if name == "id" and value != rows[i].id}
    staying = Counter[Value](ids_in_use(scenario, table))
    staying.subtract(rows[index].id for index in wanted)
    clashes: list[Cell] = []
    # A refused row keeps its old id, which another row of the same paste may have wanted.
    while True:
        seen, refused = {row_id for row_id, rows_left in staying.items() if rows_left}, []
        for index, value in wanted.items():
            if value in seen:
                refused.append(index)
            seen.add(value)
        if not refused:
            return clashes
        staying.update(rows[index].id for index in refused)
        clashes += [(index, "id", wanted.pop(index)) for index in refused]


def add_column(scenario: Scenario, table: str, header: str) -> Scenario:
    return scenario.with_extra_columns(table, [*scenario.extra_columns.get(table, ()), header])


def remove_column(scenario: Scenario, table: str, header: str) -> Scenario:
    rows = [
        row.with_cell(header, "") if header in row.extra else row for row in scenario.rows(table)
    ]
    kept = [name for name in scenario.extra_columns.get(table, ()) if name != header]
    return scenario.with_extra_columns(table, kept).with_rows(table, rows)


def _sharing_ids(table: str) -> tuple[str, ...]:
    """The fleet table refers to wagons and locomotives alike, and demand to nodes and zones."""
    groups = (("wagons", "locomotives"), ("nodes", "zones"))
    return next((group for group in groups if table in group), (table,))


def _free_ids(prefix: str, first: int, used: Collection[str]) -> Iterator[str]:
    return (name for number in count(first) if (name := f"{prefix}{number}") not in used)


def _first_value(scenario: Scenario, column: Column) -> Value:
    if column.kind is Kind.NUMBER:
        return 0.0
    if column.kind is Kind.LIST:
        return ()
    if column.kind is Kind.CHOICE:
        return column.choices[0]
    candidates = [row_id for table in column.refers_to for row_id in scenario.by_id(table)]
    return candidates[0] if len(candidates) == 1 else ""
