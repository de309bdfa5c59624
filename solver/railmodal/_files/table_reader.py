"""Turns the cells of one table into its rows, and says which cells cannot be read."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .._scenario.columns import Column, Kind, Value, columns_of
from .._scenario.findings import Finding, errors_among
from .._scenario.rows import Record
from .._scenario.settings import Settings
from .._scenario.tables import TABLES
from .._scenario.validation import did_you_mean
from .cells import AmbiguousNumber, Cell, CellError, Mark, cell_text, fold, parse_cell
from .headers import SETTINGS, match_headers, means, table_columns
from .layout import Block
from .numbers import decimal_marks, format_number, parse_number

ATTRIBUTE_TABLES = ("demand", "routes")
"""Their unknown columns can be attributes of the choice model."""


@dataclass
class TableReading:
    rows: list[Any] = field(default_factory=list)
    """Every row; an unreadable cell holds a stand-in, and has an error among the findings."""
    extra_columns: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    ambiguous: AmbiguousNumber | None = None
    """The first number that reads both ways."""
    missing: list[str] = field(default_factory=list)
    """Required columns that the table lacks."""
    broken: bool = False
    """Its headers are at fault, so no row can be trusted."""
    setting_rows: dict[str, int] = field(default_factory=dict)


class TableReader:
    """Reads one block. The file's own clues to its decimal mark come before all others."""

    def __init__(self, table: str, block: Block) -> None:
        self._table, self._block = table, block
        self._matched = match_headers(table_columns(table), block.headers)
        self._settings = self._setting_columns() if table == SETTINGS else {}
        numbers = [block.cells(i) for i, c in self._matched.items() if c.kind is Kind.NUMBER]
        if self._settings:
            values = self._cells("value")
            numbers = [[values[i] for i, c in self._settings.items() if c.kind is Kind.NUMBER]]
        self.marks: set[Mark] = set().union(*map(decimal_marks, numbers))

    def read(
        self,
        stated: Mark | None = None,
        elsewhere: Mark | None = None,
        attributes: Collection[str] = (),
    ) -> TableReading:
        """``stated`` is the user's word, and ``elsewhere`` what like files of the folder prove."""
        self._stated, self._elsewhere = stated, elsewhere
        self._found = TableReading(findings=[*self._block.findings])
        if self._block.headers:
            about_headers = list(self._header_findings())
            self._found.findings += about_headers
            self._found.broken = bool(errors_among(about_headers))
        if self._table == SETTINGS:
            self._found.rows = [self._read_settings()]
        else:
            self._found.rows = self._read_rows(attributes)
        return self._found

    def _cells(self, name: str) -> list[Cell]:
        index = next((i for i, column in self._matched.items() if column.name == name), None)
        return [""] * len(self._block.rows) if index is None else self._block.cells(index)

    def _unknown_headers(self) -> dict[int, str]:
        return {i: header for i, header in enumerate(self._block.headers) if i not in self._matched}

    def _header_findings(self) -> Iterator[Finding]:
        unknown, present = list(self._unknown_headers().values()), self._matched.values()
        for column in table_columns(self._table):
            alike = [
                h for h in unknown if did_you_mean(fold(h), [fold(column.name), fold(column.label)])
            ]
            if column in present:
                if f"{self._header_of(column)} (2)" in unknown:
                    cause = f"two columns are headed '{self._header_of(column)}'"
                    yield self._at_header(column.name, cause, "Rename or delete one of them.")
            elif column.required:
                self._found.missing.append(column.name)
                hint = f"Is it '{alike[0]}'? " if alike else ""
                cause = f"the required column '{column.name}' is missing"
                remedy = f"{hint}Head a column '{column.name}', or map it with File > Import."
                yield self._at_header(column.name, cause, remedy)
            elif alike := alike or [h for h in unknown if _same_word(h, column)]:
                cause = f"'{alike[0]}' is not a known column, so it is kept but has no effect"
                unit = f" and give it in {column.unit.format(currency='money')}" * bool(column.unit)
                remedy = f"If you meant '{column.name}', head it so{unit}."
                yield replace(self._at_header(alike[0], cause, remedy), severity="warning")

    def _header_of(self, column: Column) -> str:
        return next(self._block.headers[i] for i, c in self._matched.items() if c is column)

    def _at_header(self, column: str, cause: str, remedy: str) -> Finding:
        row = self._block.header_row + 1
        return Finding(table=self._table, row=row, column=column, cause=cause, remedy=remedy)

    def _read_rows(self, attributes: Collection[str]) -> list[Record]:
        spec, block = TABLES[self._table], self._block
        numbers = [number for number, _ in block.rows]
        values = {
            column.attribute: self._read_column(column, block.cells(index), numbers)
            for index, column in self._matched.items()
        }
        for column in spec.columns:
            if column.name in self._found.missing:
                values[column.attribute] = [_stand_in(column, "")] * len(numbers)
        attributes = attributes if self._table in ATTRIBUTE_TABLES else ()
        unknown = _spelt_as_attributes(self._unknown_headers(), attributes)
        extras = {
            header: self._read_extra(header, block.cells(index), header in attributes)
            for index, header in unknown.items()
        }
        self._found.extra_columns = list(extras)
        return [
            spec.row_type(
                source_row=number,
                extra={header: cells[place] for header, cells in extras.items() if cells[place]},
                **{name: cells[place] for name, cells in values.items()},
            )
            for place, number in enumerate(numbers)
        ]

    def _read_column(self, column: Column, cells: list[Cell], numbers: list[int]) -> list[Value]:
        mark = self._own_mark(cells) if column.kind is Kind.NUMBER else None
        known: dict[Cell, Value] = {}
        values = []
        for number, cell in zip(numbers, cells, strict=True):
            try:
                if cell not in known:
                    known[cell] = self._parse(column, cell, mark, number)
                values.append(known[cell])
            except CellError as error:
                self._refuse(number, column.name, error)
                values.append(_stand_in(column, cell))
        return values

    def _own_mark(self, cells: Sequence[Cell]) -> Mark | None:
        proved = decimal_marks(cells)
        if not proved:
            proved = set(self.marks)
            commas = any(isinstance(cell, str) and "," in cell for cell in cells)
            if self._block.separator == "," and not commas:
                proved.add(".")
        return proved.pop() if len(proved) == 1 else self._stated

    def _parse(self, column: Column, cell: Cell, mark: Mark | None, number: int) -> Value:
        try:
            return parse_cell(column, cell, mark)
        except AmbiguousNumber as error:
            if self.marks or not self._elsewhere:
                raise
            value = parse_number(error.text, self._elsewhere, column.unit)
            cause = (
                f"'{error.text}' was read as {format_number(value)}, because the decimal mark "
                f"of the other tables is '{self._elsewhere}'"
            )
            if not any(f.cause.endswith(cause[-30:]) for f in self._found.findings[-1:]):
                self._warn(number, column.name, cause, "If that is wrong, write it another way.")
            return value

    def _read_extra(self, header: str, cells: list[Cell], used: bool) -> list[str]:
        """Text, but an attribute's numbers get the one spelling that the model reads."""
        texts = [cell_text(cell) for cell in cells]
        if self._table not in ATTRIBUTE_TABLES:
            return texts
        column, mark = Column(Kind.NUMBER, header, "", name=header), self._own_mark(cells)
        plain = list(texts)
        for place, (number, _) in enumerate(self._block.rows):
            text = texts[place]
            if not text or not isinstance(cells[place], str):
                continue
            try:
                value = (
                    self._parse(column, text, mark, number) if used else parse_number(text, mark)
                )
            except AmbiguousNumber as error:
                if used and not self._block.separator and "." in text:
                    cause = f"'{text}' is stored as text, and was read with a decimal point"
                    self._warn(number, header, cause, "Store it as a number.")
                elif used:
                    self._refuse(number, header, error)
            except CellError:
                if not used:
                    return texts
            else:
                # Unless a coefficient uses it, 555 123 or (12) may as well be a code.
                if isinstance(value, float) and (used or "," in text or "." in text):
                    plain[place] = text if _reads_as(text, value) else format_number(value)
        return plain

    def _setting_columns(self) -> dict[int, Column]:
        """By the row's place. A setting that is given twice is in it twice."""
        keys, columns = list(map(cell_text, self._cells("key"))), columns_of(Settings)
        matched = match_headers(columns, keys)
        named = {fold(keys[place]): column for place, column in matched.items()}
        return {place: named[fold(key)] for place, key in enumerate(keys) if fold(key) in named}

    def _read_settings(self) -> Settings:
        settings, rows = Settings(), self._found.setting_rows
        if self._found.missing:
            return settings
        for header in self._unknown_headers().values():
            if fold(header) not in ("unit", "meaning"):
                cause = "the settings table keeps only keys and values, so this column was not read"
                self._warn(
                    self._block.header_row + 1, header, cause, "Keep the file for its notes."
                )
        cells = zip(self._block.rows, self._cells("key"), self._cells("value"), strict=True)
        for place, ((number, _), key, cell) in enumerate(cells):
            column = self._settings.get(place)
            name = column.name if column else cell_text(key)
            value = self._read_column(column, [cell], [number])[0] if column else cell_text(cell)
            if not name and value:
                self._refuse(number, "key", CellError("it is empty", "Enter the setting's name."))
            elif name in rows and settings.cell(name) != value:
                cause = f"'{name}' is a duplicate of row {rows[name]}, with another value"
                self._refuse(number, "key", CellError(cause, "Keep only one of the two rows."))
            elif name:
                settings, rows[name] = settings.with_cell(name, value), number
        return settings

    def _refuse(self, number: int, column: str, error: CellError) -> None:
        if isinstance(error, AmbiguousNumber):
            self._found.ambiguous = self._found.ambiguous or error
        self._found.findings.append(
            Finding(
                table=self._table, row=number, column=column, cause=error.cause, remedy=error.remedy
            )
        )

    def _warn(self, number: int, column: str, cause: str, remedy: str) -> None:
        self._refuse(number, column, CellError(cause, remedy))
        self._found.findings[-1] = replace(self._found.findings[-1], severity="warning")


def _same_word(header: str, column: Column) -> bool:
    """Such as 'Speed (mph)' or 'speed_mph', which name the column but not its unit."""
    stem = header.replace("[", "(").partition("(")[0] if "(" in header or "[" in header else ""
    other_unit = column.unit and header.rpartition("_")[0] == column.name.rpartition("_")[0] != ""
    return means(stem, column) or bool(other_unit and len(header.rpartition("_")[2]) < 4)


def _spelt_as_attributes(headers: Mapping[int, str], attributes: Collection[str]) -> dict[int, str]:
    wanted = {fold(name): name for name in attributes if name not in headers.values()}
    return {
        index: header if header in attributes else wanted.pop(fold(header), header)
        for index, header in headers.items()
    }


def _stand_in(column: Column, cell: Cell) -> Value:
    if not column.required:
        return column.default
    if column.kind is Kind.NUMBER:
        return math.nan
    return () if column.kind is Kind.LIST else cell_text(cell)


def _reads_as(text: str, value: float) -> bool:
    try:
        return float(text) == value
    except ValueError:
        return False
