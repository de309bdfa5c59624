"""Excel's older .xls files, through xlrd, which keeps errors and stores a repeated text once."""

import io

import xlrd
from python_calamine import PasswordError

from ..._scenario import Finding
from ..cells import Cell, Failed
from ..sheet import Sheet, column_letter
from .extent import Allowance, Extent
from .xlsb import ERRORS
from .zipped import plain


class XlsBook:
    def __init__(self, data: bytes) -> None:
        try:
            self._book = xlrd.open_workbook_xls(
                file_contents=data or b"\0",
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
            )
        except xlrd.XLRDError as error:
            raise PasswordError if "encrypted" in str(error) else error from None
        self.names: list[str] = self._book.sheet_names()

    def sheet(self, name: str, allowance: Allowance, most_rows: int) -> Sheet:
        found, extent = self._book.sheet_by_name(name), Extent()
        self._book.unload_sheet(name)
        rows, blanks = [], list[tuple[int, int]]()
        for index in range(found.nrows):
            kinds, values = found.row_types(index), found.row_values(index)
            row = list(map(self._cell, kinds, values))
            # Only a formula gives a text of no letters.
            cells = enumerate(zip(kinds, values, strict=True))
            blanks += [(index, at) for at, cell in cells if cell == (xlrd.XL_CELL_TEXT, "")][:1]
            if filled := [at for at, cell in enumerate(row) if cell != ""]:
                extent.cover(index, filled[-1])
                extent.text += sum(len(cell) for cell in row if isinstance(cell, str))
            rows.append(row)
        allowance.spend(name, extent, most_rows)
        rows = [(row + [""] * extent.width)[: extent.width] for row in rows[: extent.height]]
        spans = [
            ((top, left), (end - 1, right - 1)) for top, end, left, right in found.merged_cells
        ]
        allowance.fill_merged(name, rows, spans)
        return Sheet(name, rows, notes=tuple(_blank_note(name, *at) for at in blanks[:1]))

    def _cell(self, kind: int, value: Cell) -> Cell:
        if kind == xlrd.XL_CELL_ERROR:
            return Failed(ERRORS.get(int(value), "#N/A"))
        if kind == xlrd.XL_CELL_DATE:
            return plain(xlrd.xldate_as_datetime(min(float(value), 2e6), self._book.datemode))
        return plain(bool(value)) if kind == xlrd.XL_CELL_BOOLEAN else value


def _blank_note(name: str, row: int, column: int) -> Finding:
    return Finding(
        severity="warning",
        table=name,
        row=row + 1,
        column=column_letter(column),
        cause="a formula has no result, and was read as a blank",
        remedy="If it should have one, open the file in Excel and save it again.",
    )
