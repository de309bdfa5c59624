"""Reads columns of cells, settles their decimal mark, and notes what cannot be read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from .._scenario import Column, Finding, Kind, Value, tidy
from .cells import AmbiguousNumber, Cell, CellError, Mark, cell_text, cell_texts, parse_cell
from .numbers import decimal_marks, format_number, parse_number
from .units import Factor


@dataclass
class CellReader:
    """Clues to the decimal mark count in this order: column, file, user, other files."""

    table: str
    separator: str
    marks: set[Mark]
    """Those that the file's numbers prove."""
    stated: Mark | None = None
    elsewhere: Mark | None = None
    findings: list[Finding] = field(default_factory=list)
    ambiguous: AmbiguousNumber | None = None
    """The first number that reads both ways."""
    _borrowed_mark: bool = False

    def column(
        self, column: Column, cells: Sequence[Cell], rows: Sequence[int], factor: float = 1
    ) -> list[Value]:
        """A cell that cannot be read gets a finding and a stand-in."""
        mark = self._mark(cells) if column.kind is Kind.NUMBER else None
        known: dict[Cell, Value] = {}
        values = []
        for row, cell in zip(rows, cells, strict=True):
            try:
                if cell not in known:
                    known[cell] = scaled(self._parse(column, cell, mark, row), cell, factor)
                values.append(known[cell])
            except CellError as error:
                self.report(row, column.name, error)
                values.append(stand_in(column, cell))
        return values

    def attribute(self, header: str, cells: Sequence[Cell], rows: Sequence[int]) -> list[str]:
        """An unknown column that a coefficient uses. The validator reports what is no number."""
        column, mark = Column(Kind.NUMBER, header, "", name=header), self._mark(cells)
        texts = cell_texts(cells)
        for place, (row, cell) in enumerate(zip(rows, cells, strict=True)):
            try:
                if isinstance(value := self._parse(column, cell, mark, row), float):
                    texts[place] = _plainly(texts[place], value)
            except AmbiguousNumber as error:
                if self.separator or "," in error.text:
                    self.report(row, header, error)
                else:
                    cause = f"'{error.text}' is stored as text, and was read with a decimal point"
                    self.report(row, header, CellError(cause, "Store it as a number."), "warning")
            except CellError:
                continue
        return texts

    def possible_attribute(self, cells: Sequence[Cell]) -> list[str]:
        """If all are numbers, 0,5 becomes 0.5 for a later coefficient; 555 123 may be a code."""
        texts, mark = cell_texts(cells), self._mark(cells)
        written = {text for text, cell in zip(texts, cells, strict=True) if isinstance(cell, str)}
        try:
            values = {text: parse_number(text, mark) for text in written if text}
        except CellError:
            return texts
        return [
            _plainly(text, values[text]) if isinstance(cell, str) and {*text} & {*".,"} else text
            for text, cell in zip(texts, cells, strict=True)
        ]

    def report(
        self,
        row: int,
        column: str,
        error: CellError,
        severity: Literal["error", "warning"] = "error",
    ) -> None:
        if isinstance(error, AmbiguousNumber):
            self.ambiguous = self.ambiguous or error
        self.findings.append(
            Finding(
                severity=severity,
                table=self.table,
                row=row,
                column=column,
                cause=error.cause,
                remedy=error.remedy,
            )
        )

    def _mark(self, cells: Sequence[Cell]) -> Mark | None:
        proved = decimal_marks(cells)
        if not proved:
            proved = set(self.marks)
            commas = any(isinstance(cell, str) and "," in cell for cell in cells)
            # Commas between cells mean decimal points, except in online spreadsheets' downloads.
            if self.separator == "," and not commas and self.elsewhere != ",":
                proved.add(".")
        return proved.pop() if len(proved) == 1 else self.stated

    def _parse(self, column: Column, cell: Cell, mark: Mark | None, row: int) -> Value:
        try:
            return parse_cell(column, cell, mark)
        except AmbiguousNumber as error:
            if self.marks or not self.elsewhere:
                raise
            value = parse_number(error.text, self.elsewhere, column.unit)
            if not self._borrowed_mark:
                cause = (
                    f"'{error.text}' was read as {format_number(value)}, because the decimal mark "
                    f"of the other tables is '{self.elsewhere}'"
                )
                remedy = "If that is wrong, write it with no separator, or with a fourth decimal."
                self.report(row, column.name, CellError(cause, remedy), "warning")
                self._borrowed_mark = True
            return value


def scaled(value: Value, cell: Cell, factor: float) -> Value:
    """A blank's default, and a cell such as '520 km', are in the column's own unit already.

    But '40 t' is still for the period that its heading states.
    """
    if factor == 1 or not isinstance(value, float):
        return value
    text = cell_text(cell)
    if text[-1:].isalpha():
        factor = factor.periods if isinstance(factor, Factor) and "/" not in text else 1
    return tidy(value * factor) if text and factor != 1 else value


def stand_in(column: Column, cell: Cell = "") -> Value:
    if not column.required:
        return column.default
    if column.kind is Kind.NUMBER:
        return math.nan
    return () if column.kind is Kind.LIST else cell_text(cell)


def _plainly(text: str, value: float) -> str:
    """The text itself if the model reads it right, so that 007 and 0.50 stay as they are."""
    try:
        return text if float(text) == value else format_number(value)
    except ValueError:
        return format_number(value)
