"""Turns the cells of one table into its rows, and says which cannot be read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._scenario import (
    TABLES,
    Column,
    Finding,
    Kind,
    Record,
    Settings,
    Value,
    columns_of,
    errors_among,
)
from .cell_reader import CellReader, stand_in
from .cells import AmbiguousNumber, Cell, CellError, Mark, cell_text, cell_texts, fold
from .header_checks import header_findings
from .headers import SETTINGS, match_headers, table_columns
from .heading_units import HeadingUnits
from .layout import Block
from .numbers import decimal_marks
from .unit_words import Need
from .units import Answers

ATTRIBUTE_TABLES = ("demand", "routes")
"""Their unknown columns can be attributes of the choice model."""
SETTINGS_HELP = ("unit", "meaning")
"""The columns that an exported workbook adds to the settings."""


@dataclass
class TableReading:
    rows: list[Any] = field(default_factory=list)
    """Every row; an unreadable cell holds a stand-in, and has an error among the findings."""
    extra_columns: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    ambiguous: AmbiguousNumber | None = None
    missing: list[str] = field(default_factory=list)
    """Required columns that the table lacks."""
    broken: bool = False
    """Its headers are at fault, so no row can be trusted."""
    setting_rows: dict[str, int] = field(default_factory=dict)
    needs: dict[Need, str] = field(default_factory=dict)
    """What its units rest on, each with a header that raises it."""
    currencies: dict[str, str] = field(default_factory=dict)
    """Those that its headers name, each with one of them."""


class TableReader:
    def __init__(
        self,
        table: str,
        block: Block,
        attributes: Collection[str] = (),
        mapped: Mapping[int, Column] | None = None,
        factors: Mapping[str, float] | None = None,
    ) -> None:
        """``attributes`` are the names that the coefficients use.

        ``mapped`` says what each column is and ``factors`` converts it, in place of its header.
        """
        self._attributes, self._factors = attributes, factors
        self._table, self._block = table, block
        self._numbers = [number for number, _ in block.rows]
        self._matched = mapped or _matched(table, block.headers, attributes)
        by_header = block.headers and not mapped
        self._about_headers = list(
            header_findings(table, block, self._matched) if by_header else ()
        )
        self._unknown = {i: name for i, name in enumerate(block.headers) if i not in self._matched}
        if table == SETTINGS:
            values, settings = self._cells("value"), self._setting_columns()
            numbers = [[values[i] for i, column in settings.items() if column.kind is Kind.NUMBER]]
        else:
            numbers = [block.cells(i) for i, c in self._matched.items() if c.kind is Kind.NUMBER]
        self.marks: set[Mark] = set().union(*map(decimal_marks, numbers))
        """The decimal marks that the table's numbers prove."""

    def read(
        self,
        stated: Mark | None = None,
        elsewhere: Mark | None = None,
        answers: Answers | None = None,
    ) -> TableReading:
        self._units = HeadingUnits(self._table, answers or {})
        present = self._matched.values()
        found = TableReading(
            missing=[c.name for c in table_columns(self._table) if c.required and c not in present],
            broken=bool(errors_among(self._about_headers)),
        )
        reader = CellReader(self._table, self._block.separator, self.marks, stated, elsewhere)
        if self._table != SETTINGS:
            extras = self._read_extras(reader, self._attributes)
            found.rows, found.extra_columns = self._read_rows(reader, extras), list(extras)
        elif found.missing:
            found.rows = [Settings()]
        else:
            found.rows = [self._read_settings(reader, found.setting_rows)]
        found.findings = [
            *self._block.findings,
            *self._about_headers,
            *self._units.findings,
            *reader.findings,
        ]
        found.broken |= self._table != SETTINGS and bool(errors_among(self._units.findings))
        found.needs, found.currencies = self._units.needs, self._units.currencies
        found.ambiguous = reader.ambiguous
        return found

    def _cells(self, name: str) -> list[Cell]:
        index = next((i for i, column in self._matched.items() if column.name == name), None)
        return [""] * len(self._numbers) if index is None else self._block.cells(index)

    def _read_rows(self, reader: CellReader, extras: Mapping[str, list[str]]) -> list[Record]:
        spec = TABLES[self._table]
        values = {
            c.attribute: [stand_in(c)] * len(self._numbers) for c in spec.columns if c.required
        }
        for index, column in self._matched.items():
            cells = self._block.cells(index)
            if self._factors is None:
                header, row = self._block.headers[index], self._block.header_row + 1
                factor = self._units.factor(header, column, cells, row)
                self._units.doubt_other_clues(self._block, header, column)
            else:
                factor = self._factors.get(column.name, 1)
            values[column.attribute] = reader.column(column, cells, self._numbers, factor)
        return [
            spec.row_type(
                source_row=number,
                extra={header: cells[place] for header, cells in extras.items() if cells[place]},
                **{name: cells[place] for name, cells in values.items()},
            )
            for place, number in enumerate(self._numbers)
        ]

    def _read_extras(self, reader: CellReader, attributes: Collection[str]) -> dict[str, list[str]]:
        if self._table not in ATTRIBUTE_TABLES:
            return {h: cell_texts(self._block.cells(i)) for i, h in self._unknown.items()}
        # A header in other letters than its attribute's takes the attribute's.
        spelling = {
            fold(name): name for name in sorted(attributes) if name not in self._block.headers
        }
        extras = {}
        for index, header in self._unknown.items():
            name = header if header in attributes else spelling.pop(fold(header), header)
            cells = self._block.cells(index)
            if name in attributes:
                extras[name] = reader.attribute(name, cells, self._numbers)
            else:
                extras[name] = reader.possible_attribute(cells)
        return extras

    def _setting_columns(self) -> dict[int, Column]:
        """By the row's place. A setting that is given twice is in it twice."""
        keys = list(map(cell_text, self._cells("key")))
        matched = match_headers(columns_of(Settings), keys, converting=True)
        named = {fold(keys[i]): c for i, c in matched.items()}
        return {place: named[fold(key)] for place, key in enumerate(keys) if fold(key) in named}

    def _read_settings(self, reader: CellReader, rows: dict[str, int]) -> Settings:
        for header in self._unknown.values():
            if fold(header) not in SETTINGS_HELP:
                cause = "the settings table keeps only keys and values, so this column was not read"
                note = CellError(cause, "Keep the file if you need that column.")
                reader.report(self._block.header_row + 1, header, note, "warning")
        settings, columns = Settings(), self._setting_columns()
        beside = [self._block.cells(i) for i, h in self._unknown.items() if fold(h) == "unit"]
        units = [*map(cell_text, beside[0])] if beside else [""] * len(self._numbers)
        lines = zip(self._numbers, self._cells("key"), self._cells("value"), strict=True)
        for place, (number, key, cell) in enumerate(lines):
            column = columns.get(place)
            name = column.name if column else cell_text(key)
            value: Value = cell_text(cell)
            if column:
                heading = f"{cell_text(key)} ({units[place]})" if units[place] else cell_text(key)
                factor = self._units.factor(heading, column, [cell], number)
                (value,) = reader.column(column, [cell], [number], factor)
            if not name and value:
                reader.report(number, "key", CellError("it is empty", "Enter the setting's name."))
            elif name in rows and settings.cell(name) != value:
                cause = f"'{name}' is a duplicate of row {rows[name]}, with another value"
                reader.report(number, "key", CellError(cause, "Keep only one of the two rows."))
            elif name:
                settings, rows[name] = settings.with_cell(name, value), number
        return settings


def _matched(table: str, headers: list[str], attributes: Collection[str]) -> dict[int, Column]:
    """A coefficient's attribute stays one, even if it is named like 'road_days'."""
    columns, used = table_columns(table), set(map(fold, attributes))
    exact = match_headers(columns, headers)
    free = ["" if i not in exact and fold(h) in used else h for i, h in enumerate(headers)]
    return match_headers(columns, free, converting=True)
