"""Writes CSV files and workbooks in which text stays text and numbers keep every digit."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .atomic import write_bytes
from .limits import refusal
from .numbers import Mark, format_number, shortened

Written = str | float | None
"""None is a blank cell."""

LONGEST_TEXT = 32_767
"""In one cell of a workbook."""
HEADER_STYLE = {"bold": True, "bg_color": "#E4EAF1", "bottom": 1, "valign": "top"}
_FORMULA_START = re.compile(r"'*[=+\-@]")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?(e[+-]?\d+)?")


def csv_bytes(rows: Iterable[Sequence[Written]], decimal: Mark = ".") -> bytes:
    """UTF-8 that Excel recognises; with a decimal comma, the separator is a semicolon."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter="," if decimal == "." else ";")
    writer.writerows([_csv_cell(cell, decimal) for cell in row] for row in rows)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text; the reader takes it off again."""
    risky = _FORMULA_START.match(text) and not _PLAIN_NUMBER.fullmatch(text)
    return "'" + text if risky else text


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    """An XlsxWriter workbook, written atomically when the block ends."""
    import xlsxwriter

    data = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    workbook = xlsxwriter.Workbook(data, options)
    yield workbook
    workbook.close()
    write_bytes(path, data.getvalue())


def add_sheet(workbook: Any, title: str) -> Any:
    """A sheet named as closely to the title as Excel allows."""
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", title)[:31].strip("' ") or "Sheet"
    taken = {name.lower() for name in workbook.sheetnames} | {"history"}
    name, number = stem, 1
    while name.lower() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    return workbook.add_worksheet(name)


def write_cell(sheet: Any, row: int, column: int, cell: Written, style: Any = None) -> None:
    if cell is None or cell == "":
        sheet.write_blank(row, column, None, style)
    elif not isinstance(cell, str) and math.isfinite(cell):
        sheet.write_number(row, column, _Exact(cell), style)
    elif len(text := str(cell).encode(errors="replace").decode()) > LONGEST_TEXT:
        cause = f"'{shortened(text)}' is longer than the {LONGEST_TEXT:,} characters of a cell"
        raise refusal(sheet.name, cause, "Shorten it, or export to CSV.", row + 1)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)


def add_table(
    workbook: Any,
    title: str,
    headers: Sequence[str],
    rows: Iterable[Sequence[Written]],
    number_formats: Sequence[str] = (),
) -> Any:
    """A sheet with a frozen header row, filters and fitted columns."""
    sheet, bold = add_sheet(workbook, title), workbook.add_format(HEADER_STYLE)
    styles = dict(enumerate(workbook.add_format({"num_format": code}) for code in number_formats))
    widths = [len(header) + 2 for header in headers]
    for column, header in enumerate(headers):
        write_cell(sheet, 0, column, header, bold)
    last = 0
    for last, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            write_cell(sheet, last, column, cell, styles.get(column))
            widths[column] = max(widths[column], len(cell) if isinstance(cell, str) else 12)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(width, 60) + 2)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last, max(len(headers) - 1, 0))
    return sheet


def _csv_cell(cell: Written, decimal: Mark) -> str:
    if cell is None:
        return ""
    return guarded(cell) if isinstance(cell, str) else format_number(cell, decimal)


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, one fewer than a float may need."""

    def __format__(self, _: str) -> str:
        return format_number(self).upper()
