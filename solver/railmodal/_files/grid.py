"""Any text table, workbook or dBASE file as sheets of cells. Every table comes through here."""

from pathlib import Path

from .code_pages import dbf_encoding
from .csv_sheet import read_csv
from .dbf_sheet import read_dbf
from .limits import MOST_SHEET_ROWS, read_bytes
from .other_formats import refuse_other_formats
from .sheet import Sheet
from .workbooks import Workbook

DBF = ".dbf"
TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
TABLE_SUFFIXES = (*WORKBOOK_SUFFIXES, *TEXT_SUFFIXES, DBF)


def read_sheets(
    path: Path, code_page: str | None = None, separator: str | None = None
) -> list[Sheet]:
    """One sheet for a text file. Raises ``InputError`` for a damaged or oversized file."""
    data = table_bytes(path)
    if path.suffix.lower() == DBF:
        return [dbf_sheet(path, data, code_page)]
    if not is_workbook(path, data):
        return [read_csv(path.name, data, code_page=code_page, separator=separator)]
    workbook = Workbook(path.name, data)
    return [workbook.sheet(name) for name in workbook.names]


def table_bytes(path: Path) -> bytes:
    if path.is_file():  # By its name first, so that a vast one is not just called too large.
        refuse_other_formats(path.name, b"")
    data = read_bytes(path)
    refuse_other_formats(path.name, data)
    return data


def dbf_sheet(
    path: Path, data: bytes, code_page: str | None, most_rows: int = MOST_SHEET_ROWS
) -> Sheet:
    beside = [file for file in map(path.with_suffix, (".cpg", ".CPG")) if file.is_file()]
    declared = dbf_encoding(data.ljust(32), read_bytes(beside[0]) if beside else b"")
    return read_dbf(path.name, data, declared, code_page, most_rows)


def is_workbook(path: Path, data: bytes) -> bool:
    # Other programs' "Excel exports" are often text named .xls, and workbooks get renamed .csv.
    signed = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    return signed or path.suffix.lower() in set(WORKBOOK_SUFFIXES) - {".xls"}
