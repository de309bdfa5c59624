"""The rows of one import on their way in. Each step may reject some, with the reason."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..._scenario import Column, Finding, Kind, errors_among, tidy
from ..cell_reader import scaled
from ..cells import Cell, CellError, Failed, cell_number, parse_cell
from ..headers import table_columns
from ..layout import Block
from ..sheet import unnamed
from ..table_reader import TableReader, TableReading
from .file_units import FileUnits
from .frame import Frame
from .matrix import MATRIX_CELL, MATRIX_UNIT
from .recipe import AMOUNTS, Constant, FromColumn, Recipe
from .spreading import HEADING, MARKS, PART


@dataclass
class Batch:
    """A row's ``source_row`` is its place in the frame, from 1: a file's row may give many."""

    recipe: Recipe
    frame: Frame
    rows: list[Any] = field(default_factory=list)
    findings: dict[Finding, None] = field(default_factory=dict)
    rejected: set[int] = field(default_factory=set)
    factors: dict[str, float] = field(default_factory=dict)
    """Of the columns that have one for all rows."""

    def file_row(self, place: int) -> int:
        return self._numbers[place - 1]

    def cell(self, place: int, header: str) -> Any:
        return self._columns[header][place - 1]

    def unmapped_differences(self, one: Any, other: Any) -> list[str]:
        """The headers, such as a year, that tell two rows with one key apart."""
        return [
            header
            for header in self._unused
            if self.cell(one.source_row, header) != self.cell(other.source_row, header)
        ]

    def report(self, finding: Finding) -> None:
        """Restates a finding by the file's own row and header."""
        header = self.recipe.header_of(finding.column) or finding.column
        if place := finding.row:
            if finding.severity == "error":
                self.rejected.add(place)
            if self.recipe.matrix and header:
                header = self.cell(place, HEADING)
            finding = replace(finding, row=self.file_row(place), column=header)
        self.findings[finding] = None

    def reject(self, row: Any, column: str, cause: str, remedy: str) -> None:
        table, place = self.recipe.table, row.source_row
        self.report(Finding(table=table, row=place, column=column, cause=cause, remedy=remedy))

    def note(self, cause: str, remedy: str) -> None:
        self.report(
            Finding(severity="warning", table=self.recipe.table, cause=cause, remedy=remedy)
        )

    def keep(self, step: Callable[[Any], Any]) -> None:
        """Runs a step on each row that is still in, and keeps what it returns."""
        stepped = [step(row) for row in self.rows if row.source_row not in self.rejected]
        self.rows = [row for row in stepped if row and row.source_row not in self.rejected]

    @cached_property
    def _numbers(self) -> list[int]:
        return list(self.frame.data.index.tolist())

    @cached_property
    def _columns(self) -> dict[str, list[Any]]:
        return {header: cells.tolist() for header, cells in self.frame.data.items()}

    @cached_property
    def _unused(self) -> list[str]:
        nameless = set(map(unnamed, range(len(self.frame.headers) + 30)))
        return [h for h in other_headers(self.frame.headers, self.recipe) if h not in nameless]


def read_batch(units: FileUnits, attributes: Collection[str]) -> tuple[Batch, TableReading]:
    """Reads the mapped cells with the reader that every other table goes through."""
    frame, recipe = units.frame, units.recipe
    batch, declared = Batch(recipe, frame), table_columns(recipe.table)
    cells: dict[str, list[Cell]] = {}
    for column in declared:
        match recipe.sources.get(column.name):
            case FromColumn(header):
                cells[column.name] = frame.column(header).tolist()
            case Constant(text):
                cells[column.name] = [constant_cell(column, text, recipe)] * len(frame.data)
    matched = dict(enumerate(column for column in declared if column.name in cells))
    factors = {column.name: units.factors(column) for column in matched.values()}
    batch.factors = {name: own for name, own in factors.items() if isinstance(own, float | int)}
    for header in other_headers(frame.headers, recipe) if recipe.keep_other_columns else ():
        clash = any(header == column.name for column in declared)
        if header not in units.used:  # The figures are no longer in that unit.
            cells[f"{header} (file)" if clash else header] = frame.column(header).tolist()
    numbered = list(enumerate(map(list, zip(*cells.values(), strict=True)), 1))
    mapped = Block(list(cells), numbered, frame.separator, header_row=-1)  # It has no such row.
    reading = TableReader(recipe.table, mapped, attributes, matched, batch.factors).read(
        recipe.decimal
    )
    batch.rows = reading.rows
    for finding in (*reading.findings, *units.said.findings):
        batch.report(finding)
    for name, own in factors.items():
        if not isinstance(own, float | int):
            _convert_each(batch, name, own.tolist(), cells[name])
    if (frame.data[PART] != 1).any():
        batch.rows = [_part_of(row, batch.cell(row.source_row, PART)) for row in batch.rows]
    _report_layout(batch)
    return batch, reading


def other_headers(headers: list[str], recipe: Recipe) -> list[str]:
    used = {*map(recipe.header_of, recipe.sources), MATRIX_CELL, MATRIX_UNIT, *MARKS}
    for step in recipe.steps:
        used |= {getattr(step, name, "") for name in ("header", "left", "right")}
    return [header for header in headers if header not in used]


def constant_cell(column: Column, text: str, recipe: Recipe) -> Cell:
    """Raises ``CellError`` if the column cannot hold it."""
    if fault := column.fault(parse_cell(column, text, recipe.typed_decimal)):
        raise CellError(*fault)
    is_number = column.kind is Kind.NUMBER and text.strip()
    return cell_number(text, recipe.typed_decimal, column.unit) if is_number else text


def _convert_each(
    batch: Batch, name: str, factors: list[float | Failed], cells: list[Cell]
) -> None:
    for at, (row, factor, cell) in enumerate(zip(batch.rows, factors, cells, strict=True)):
        if isinstance(factor, Failed):
            batch.reject(row, name, str(factor), factor.remedy)
            factor = float("nan")
        batch.rows[at] = row.with_cell(name, scaled(row.cell(name), cell, factor))


def _part_of(row: Any, part: float) -> Any:
    amounts = {name: getattr(row, name) for name in AMOUNTS}
    return replace(row, **{name: tidy(own * part) for name, own in amounts.items() if own})


def _report_layout(batch: Batch) -> None:
    """A row with too many cells is reported even if a filter dropped it: the filter misread it."""
    table, frame = batch.recipe.table, batch.frame
    unused = set(other_headers(frame.headers, batch.recipe))
    bearing = (f for f in frame.findings if f.row or f.column not in unused)
    batch.findings |= dict.fromkeys(replace(finding, table=table) for finding in bearing)
    if shifted := {finding.row for finding in errors_among(frame.findings)}:
        batch.rejected |= {p for p, number in enumerate(frame.data.index, 1) if number in shifted}
