"""The largest input that is read, and the wording of a file's refusal."""

from pathlib import Path
from zipfile import ZipFile

from .._scenario import Finding, InputError

MOST_BYTES = 200_000_000
"""Of a project, a workbook or a folder of tables, unpacked."""
MOST_CELLS = 20_000_000
"""Of a file's sheets, each counted over the rectangle from A1 to its last filled cell."""
MOST_COLUMNS = 16_384
LONGEST_CELL = 1_000_000
MOST_SHEET_ROWS = 1_048_576
"""Of a table that is yet to be filtered; as many as Excel holds."""
_MOST_MEMORY = 2_500_000_000
_MOST_ROWS = {"settings": 1_000, "nodes": 50_000, "tracks": 100_000}


def most_rows(table: str) -> int:
    return _MOST_ROWS.get(table, 200_000)


def refusal(name: str, cause: str, remedy: str, row: int | None = None) -> InputError:
    return InputError([Finding(table=name, row=row, cause=cause, remedy=remedy)])


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        cause = (
            f"it is too large: {size / 1e6:,.1f} MB unpacked, "
            f"and the limit is {MOST_BYTES / 1e6:,.0f} MB"
        )
        raise refusal(name, cause, "Leave out what the study does not need, or split the study.")


class MemoryAllowance:
    """Of one file. Three bytes of JSON, '{},', take hundreds in memory."""

    def __init__(self, name: str) -> None:
        self._name, self._bytes = name, 0

    def spend(self, json: bytes = b"", rows: int = 0) -> bytes:
        self._bytes += 400 * json.count(b"{") + 120 * json.count(b"[") + 40 * json.count(b",")
        self._bytes += 200 * rows
        if self._bytes > _MOST_MEMORY:
            cause = "it is too large: it holds more rows and values than would fit in memory"
            raise refusal(self._name, cause, "Leave out what the study does not need, or split it.")
        return json


def check_cells(name: str, count: int, last: tuple[int, int] | None = None) -> None:
    """``last`` is the last row and column that hold anything."""
    if count > MOST_CELLS:
        cause = f"its rows and columns span more than the limit of {MOST_CELLS:,} cells"
        cause += " (to row {:,} and column {:,})".format(*last) if last else ""
        raise refusal(name, cause, "Delete stray cells, and what the study does not need.")


def check_columns(name: str, count: int) -> None:
    check_count(name, "columns", count, MOST_COLUMNS)


def check_count(name: str, what: str, count: int, limit: int) -> None:
    if count > limit:
        cause = f"it has more {what} than the limit of {limit:,}"
        raise refusal(name, cause, "Delete stray cells, and what the study does not need.")


def too_many_rows(name: str, limit: int) -> InputError:
    cause = f"it has more rows than the limit of {limit:,}"
    return refusal(name, cause, "Keep only the region under study, or merge rows.")


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise refusal(path.name, "it is not a file", "Choose a file.")
        check_size(path.name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def unpack(archive: ZipFile, part: str | None) -> bytes:
    """No more than the archive has declared; nothing for a part that is not there."""
    if part is None:
        return b""
    with archive.open(part) as entry:
        return entry.read(archive.getinfo(part).file_size + 1)


def unreadable(path: Path, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return refusal(str(path), "there is no such file or folder", "Check its name and place.")
    cause = f"it cannot be opened ({error.strerror or error})"
    return refusal(path.name, cause, "Close it in other programs, and check that you may read it.")
