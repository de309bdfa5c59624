"""The rows of one import on their way in. Each step may reject some, with the reason."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from ..._scenario import Column, Finding, Kind, errors_among
from ..cells import AmbiguousNumber, Cell, CellError, cell_number, cell_text, parse_cell
from ..headers import table_columns
from ..layout import Block, Row
from ..sheet import unnamed
from ..table_reader import TableReader, TableReading
from .recipe import Constant, FromColumn, Recipe
from .source_rows import MATRIX_CELL


@dataclass
class Batch:
    """A row's ``source_row`` is its place in ``origins``, from 1: a matrix row gives many."""

    recipe: Recipe
    headers: list[str]
    origins: list[Row]
    rows: list[Any] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    rejected: set[int] = field(default_factory=set)
    ambiguous: AmbiguousNumber | None = None

    def file_row(self, place: int) -> int:
        return self.origins[place - 1][0]

    def text_of(self, row: Any, header: str) -> str:
        return cell_text(self.origins[row.source_row - 1][1][self.headers.index(header)])

    def unmapped_differences(self, one: Any, other: Any) -> list[str]:
        """The headers, such as a year, that tell two rows with one key apart."""
        cells = (self.origins[row.source_row - 1][1] for row in (one, other))
        unused = other_headers(self.headers, self.recipe)
        return [
            header
            for index, (header, a, b) in enumerate(zip(self.headers, *cells, strict=True))
            if a != b and header in unused and header != unnamed(index)
        ]

    def report(self, finding: Finding) -> None:
        """Restates a finding by the file's own row and header."""
        if finding.row:
            if finding.severity == "error":
                self.rejected.add(finding.row)
            source = self.recipe.sources.get(finding.column)
            header = source.header if isinstance(source, FromColumn) else finding.column
            number, cells = self.origins[finding.row - 1]
            header = str(cells[-2]) if self.recipe.matrix and header else header
            finding = replace(finding, row=number, column=header)
        self.findings.append(finding)

    def reject(self, row: Any, column: str, cause: str, remedy: str) -> None:
        table, place = self.recipe.table, row.source_row
        self.report(Finding(table=table, row=place, column=column, cause=cause, remedy=remedy))

    def keep(self, step: Callable[[Any], Any]) -> None:
        """Runs a step on each row that is still in, and keeps what it returns."""
        stepped = [step(row) for row in self.rows if row.source_row not in self.rejected]
        self.rows = [row for row in stepped if row and row.source_row not in self.rejected]


def read_batch(
    block: Block, rows: list[Row], recipe: Recipe, attributes: set[str]
) -> tuple[Batch, TableReading]:
    """Reads the mapped cells with the reader that every other table goes through."""
    batch, declared = Batch(recipe, block.headers, rows), table_columns(recipe.table)
    cells: dict[str, list[Cell]] = {}
    for column in declared:
        match recipe.sources.get(column.name):
            case FromColumn(header):
                index = block.headers.index(header)
                cells[column.name] = [row[index] for _, row in rows]
            case Constant(text):
                cells[column.name] = [constant_cell(column, text, recipe)] * len(rows)
    matched = dict(enumerate(column for column in declared if column.name in cells))
    for header in other_headers(block.headers, recipe) if recipe.keep_other_columns else ():
        clash = any(header == column.name for column in declared)
        index = block.headers.index(header)
        cells[f"{header} (file)" if clash else header] = [row[index] for _, row in rows]
    numbered = list(enumerate(map(list, zip(*cells.values(), strict=True)), 1))
    mapped = Block(list(cells), numbered, block.separator, header_row=-1)  # It has no such row.
    reading = TableReader(recipe.table, mapped, attributes, matched, {}).read(recipe.decimal)
    batch.rows, batch.ambiguous = reading.rows, reading.ambiguous
    for finding in reading.findings:
        batch.report(finding)
    _report_layout(batch, block)
    return batch, reading


def other_headers(headers: list[str], recipe: Recipe) -> list[str]:
    used = {source.header for source in recipe.sources.values() if isinstance(source, FromColumn)}
    return [header for header in headers if header not in {*used, MATRIX_CELL}]


def constant_cell(column: Column, text: str, recipe: Recipe) -> Cell:
    """Raises ``CellError`` if the column cannot hold it."""
    if fault := column.fault(parse_cell(column, text, recipe.typed_decimal)):
        raise CellError(*fault)
    is_number = column.kind is Kind.NUMBER and text.strip()
    return cell_number(text, recipe.typed_decimal, column.unit) if is_number else text


def _report_layout(batch: Batch, block: Block) -> None:
    """A row with too many cells is reported even if a filter dropped it: the filter misread it."""
    batch.findings += block.findings
    shifted = {finding.row for finding in errors_among(block.findings)}
    batch.rejected |= {p for p, (number, _) in enumerate(batch.origins, 1) if number in shifted}
