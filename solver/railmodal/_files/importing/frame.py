"""A file's rows on their way through the steps, as a pandas table of cells."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

import pandas as pd

from ..._scenario import Finding, InputError, searchable
from ..cells import AmbiguousNumber, Cell, CellError, Failed, Mark, cell_number, cell_text
from ..layout import Block
from ..limits import MOST_SHEET_ROWS, check_cells, too_many_rows
from ..numbers import decimal_mark
from ..sheet import distinct_name

Cells = Any
"""A pandas Series or DataFrame of cells, as objects, indexed by the rows' numbers in the file."""


@dataclass(frozen=True)
class Frame:
    data: Cells
    separator: str = ""
    title: str = ""
    system: str = ""
    findings: tuple[Finding, ...] = ()
    doubts: list[AmbiguousNumber] = field(default_factory=list)
    """The numbers that were needed, and read both ways."""
    footnote: str = ""

    @classmethod
    def of(cls, block: Block) -> Self:
        numbers, rows = [row[0] for row in block.rows], [row[1] for row in block.rows]
        data = pd.DataFrame(rows, index=numbers, columns=block.headers, dtype=object)
        return cls(data, block.separator, block.title, block.system, tuple(block.findings))

    @classmethod
    def empty(cls) -> Self:
        return cls.of(Block([], []))

    @property
    def headers(self) -> list[str]:
        return list(self.data.columns)

    def column(self, header: str) -> Cells:
        if header not in self.data.columns:
            cause = f"the file has no column '{header}'"
            raise InputError([Finding(cause=cause, remedy="Change or remove what uses it.")])
        return self.data[header]

    def distinct(self, header: str, most: int = 200) -> list[str]:
        return list(dict.fromkeys(map(cell_text, self.column(header).unique()[:most])))

    def numbers(self, header: str, decimal: Mark | None) -> Cells:
        """As floats, with NaN for a cell that is blank or no number."""
        cells = self.column(header)
        mark = decimal_mark(cells.unique()) or ("." if self.separator == "," else decimal)

        def number(cell: Cell) -> float:
            try:
                return math.nan if isinstance(cell, Failed) else cell_number(cell, mark)
            except AmbiguousNumber as doubt:
                self.doubts[:] = self.doubts or [doubt]
            except CellError:
                pass
            return math.nan

        return each(cells, number).astype(float)

    def portable(self, header: str) -> Cells:
        """For use in another file: its numbers no longer rest on this one's decimal mark."""
        cells, numbers = self.column(header), self.numbers(header, None)
        marked = each(cells, lambda cell: any(mark in str(cell) for mark in ".,%"))
        return cells.where(numbers.isna().to_numpy() | ~marked.to_numpy(bool), numbers.to_numpy())

    def with_data(self, data: Cells) -> Self:
        return replace(self, data=data, doubts=list(self.doubts))

    def with_new(self, columns: Iterable[tuple[str, Iterable[Cell]]]) -> Self:
        data = self.data.copy(deep=False)
        for name, cells in columns:
            check_rows(len(data), len(data.columns) + 1)
            data[distinct_name(name, data.columns)] = pd.Series(list(cells), data.index, object)
        return self.with_data(data)

    def noting(self, cause: str, remedy: str, row: int | None = None, column: str = "") -> Self:
        note = Finding(severity="warning", row=row, column=column, cause=cause, remedy=remedy)
        return replace(self, findings=(*self.findings, note))


def each(cells: Cells, change: Callable[[Any], Any]) -> Cells:
    """Worked out once for each distinct cell."""
    changed = {cell: change(cell) for cell in cells.unique()}
    return pd.Series([changed[cell] for cell in cells.tolist()], cells.index, object)


def keys(cells: Cells) -> Cells:
    return each(cells, key_of)


def key_of(cell: Cell) -> str:
    """For matching two files: Liège is LIEGE, and the number 7 is 007."""
    text = searchable(cell_text(cell))
    return (text.lstrip("0") or "0") if text.isdigit() else text


def check_rows(count: int, width: int) -> None:
    """Before a step multiplies them."""
    if count > MOST_SHEET_ROWS:
        raise too_many_rows("The reshaped table", MOST_SHEET_ROWS)
    check_cells("The reshaped table", count * width)
