"""Reads a dBASE table, the kind that GIS and transport models write."""

import struct
from collections.abc import Callable

from .cells import Cell
from .csv_sheet import code_page_note
from .decoding import decode, guess_code_page
from .limits import MOST_SHEET_ROWS, check_cells, refusal, too_many_rows
from .sheet import Sheet

_FIELD_SIZE, _END_OF_FIELDS, _DELETED = 32, 0x0D, ord("*")
_EXACT_DIGITS = 15
# Visual FoxPro stores these types in binary.
_BINARY: dict[tuple[str, int], Callable[[bytes], Cell]] = {
    ("I", 4): lambda raw: float(struct.unpack("<i", raw)[0]),
    ("B", 8): lambda raw: struct.unpack("<d", raw)[0],
    ("Y", 8): lambda raw: struct.unpack("<q", raw)[0] / 10_000,
}
_UNREAD = "MGPT0"
"""Memos and pictures, which lie in another file; binary times; FoxPro's own flags."""


def read_dbf(
    name: str,
    data: bytes,
    declared: str | None,
    code_page: str | None = None,
    most_rows: int = MOST_SHEET_ROWS,
) -> Sheet:
    """``declared`` is the encoding that the file or its .cpg states."""
    count, start, size = struct.unpack("<IHH", data[4:12].ljust(8, b"\0"))
    fields, offset = [], 1
    for at in range(_FIELD_SIZE, min(start, len(data)) - _FIELD_SIZE, _FIELD_SIZE):
        if data[at] == _END_OF_FIELDS:
            break
        kind, end = chr(data[at + 11]), offset + data[at + 16]
        fields += [(data[at : at + 11].partition(b"\0")[0], kind, offset, end)] * (
            kind not in _UNREAD
        )
        offset = end
    if not fields or offset > size or start + count * size > len(data):
        cause = "it is cut short or damaged, or is not a dBASE table"
        raise refusal(name, cause, "Copy it again, or export the table as CSV.")
    if count > most_rows:
        raise too_many_rows(name, most_rows)
    check_cells(name, count * len(fields))
    records = [data[at : at + size] for at in range(start, start + count * size, size)]
    words = [header for header, *_ in fields]
    words += {row[a:b].strip(b" \0") for _, kind, a, b in fields if kind == "C" for row in records}
    sample = b"\n".join(words)
    text, guessed = (
        ("", None) if declared else decode(name, sample, code_page or guess_code_page([sample]))
    )
    encoding = declared or guessed or "utf-8"
    rows: list[list[Cell]] = [[header.decode(encoding, "replace") for header, *_ in fields]]
    rows += (
        [] if row[0] == _DELETED else [_cell(row[a:b], kind, encoding) for _, kind, a, b in fields]
        for row in records
    )
    notes = (code_page_note(name, text, guessed),) if guessed and not code_page else ()
    return Sheet(name, rows, code_page=guessed, notes=notes)


def _cell(raw: bytes, kind: str, encoding: str) -> Cell:
    if binary := _BINARY.get((kind, len(raw))):
        return binary(raw)
    text = raw.strip(b" \0").decode(encoding, "replace")
    if kind in "NF" and text:
        if not text.strip("*"):  # How GIS programs write a blank.
            return ""
        try:
            return text if text.isdigit() and len(text) > _EXACT_DIGITS else float(text)
        except ValueError:
            return text
    if kind == "L":
        return {"T": "TRUE", "Y": "TRUE", "F": "FALSE", "N": "FALSE"}.get(text.upper(), "")
    return f"{text[:4]}-{text[4:6]}-{text[6:]}" if kind == "D" and text else text
