"""How much a sheet would take once expanded: a small file can stand for gigabytes."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..cells import Cell
from ..limits import MOST_SHEET_ROWS, check_cells, check_columns, check_size, too_many_rows
from ..sheet import HEADER_SEARCH_ROWS

Place = tuple[int, int]
"""A row and a column, from 0."""
Span = tuple[Place, Place]
"""A first and a last cell."""


@dataclass
class Extent:
    height: int = 0
    width: int = 0
    filled_rows: int = 0
    text: int = 0
    """Characters, counted again for each cell that repeats them."""
    failed: dict[Place, str] = field(default_factory=dict)
    """Errors and formulas with no result, which calamine gives as blanks or 0."""
    merged: list[Span] = field(default_factory=list)

    def cover(self, row: int, column: int) -> None:
        self.filled_rows += row >= self.height
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)


class Allowance:
    """The limits hold for all of a workbook's sheets together."""

    def __init__(self) -> None:
        self._cells = self._text = 0

    def spend(self, name: str, extent: Extent, most_rows: int) -> None:
        if extent.filled_rows > most_rows + HEADER_SEARCH_ROWS:
            raise too_many_rows(name, most_rows)
        last = extent.height, extent.width
        check_cells(name, self._cells + extent.height * extent.width, last)
        if extent.height > MOST_SHEET_ROWS:
            raise too_many_rows(name, MOST_SHEET_ROWS)
        check_columns(name, extent.width)
        check_size(name, self._text + extent.text)
        self._cells += extent.height * extent.width
        self._text += extent.text

    def fill_merged(self, name: str, rows: list[list[Cell]], spans: Iterable[Span]) -> None:
        """A merged cell holds for each of its rows. Text across columns is a title, and stays."""
        covered = 0
        for (top, left), (bottom, right) in spans:
            if top >= len(rows) or left >= len(rows[top]):
                continue
            value, spanned = rows[top][left], rows[top : bottom + 1]
            if isinstance(value, str):
                right = left
                self._text += len(value) * (len(spanned) - 1)
            covered += len(spanned) * (right + 1 - left)
            check_cells(name, covered)
            check_size(name, self._text)
            for row in spanned:
                if row.count("") < len(row):
                    row[left : right + 1] = [value] * len(row[left : right + 1])
