"""Any CSV file or workbook as sheets of cells. Every table that is read comes through here."""

from dataclasses import replace
from pathlib import Path

from .csv_sheet import read_csv
from .limits import read_bytes
from .sheet import Sheet
from .workbook_sheets import Workbook

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def read_sheets(path: Path, code_page: str | None = None) -> list[Sheet]:
    """One sheet for a text file. Raises ``InputError`` for a damaged or oversized file."""
    data = read_bytes(path)
    if not is_workbook(path, data):
        return [read_csv(path.name, data, code_page=code_page)]
    workbook = Workbook(path.name, data)
    return [replace(workbook.sheet(name), notes=workbook.notes) for name in workbook.names]


def is_workbook(path: Path, data: bytes) -> bool:
    # Other programs' "Excel exports" are often text named .xls, and workbooks get renamed .csv.
    signed = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    return signed or path.suffix.lower() in set(WORKBOOK_SUFFIXES) - {".xls"}
