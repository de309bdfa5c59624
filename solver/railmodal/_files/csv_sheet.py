"""Reads a text table, whatever its encoding, separator and line ends."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection
from itertools import islice

from .._scenario import Finding
from .cells import Cell
from .decoding import CODE_PAGES, decode
from .limits import (
    LONGEST_CELL,
    MOST_SHEET_ROWS,
    check_cells,
    check_columns,
    refusal,
    too_many_rows,
)
from .numbers import shortened
from .sheet import HEADER_SEARCH_ROWS, Sheet, count_known

_SEPARATORS = ",;\t|"
_HINT = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_FENCE = re.compile(r"\A\s*?```\w*(?=[\r\n])|(?<=[\r\n])```\s*\Z")
_GUARDED = re.compile(r"""'('*[=+\-@].*)|="([^"]*)"\Z""", re.DOTALL)


def read_csv(
    name: str,
    data: bytes,
    *,
    code_page: str | None = None,
    separator: str | None = None,
    guessed: bool = False,
    expected: Collection[str] = (),
    most_rows: int = MOST_SHEET_ROWS,
) -> Sheet:
    """``guessed`` says that ``code_page`` is not the user's word, so it deserves a warning."""
    csv.field_size_limit(LONGEST_CELL)
    text, used = decode(name, data, code_page)
    text = text.rstrip("\x1a\x00")
    text = _FENCE.sub("", text) if "```" in text else text
    if hint := _HINT.match(text):
        separator, text = separator or hint[1], text[hint.end() :]
    elif not separator:
        tabbed = name.lower().endswith((".tsv", ".tab")) and "\t" in text[:60_000]
        separator = "\t" if tabbed else max(_SEPARATORS, key=lambda s: _fit(text, s, expected))
    check_cells(name, text.count(separator))
    rows = _parse(name, text, separator, most_rows)
    width = max(map(len, rows), default=0)
    check_cells(name, len(rows) * width, (len(rows), width))
    check_columns(name, width)
    if "'" in text or '="' in text:
        rows = [[_unguarded(cell) for cell in row] for row in rows]
    notes = (code_page_note(name, text, used),) if used and (guessed or not code_page) else ()
    return Sheet(name, rows, separator, used, notes)


def _fit(text: str, separator: str, expected: Collection[str]) -> tuple[float, ...]:
    """How well a separator explains the top of the file; more is better."""
    lines = (line for line in io.StringIO(text[:60_000], newline=None) if line.strip())
    rows = [_lenient(line, separator) for line in islice(lines, HEADER_SEARCH_ROWS)]
    if not rows:
        return (0,)
    known = [count_known(row, expected) for row in rows]
    widths = Counter(map(len, rows))
    if max(known):
        header = rows[known.index(max(known))]
        return max(known), len(header), widths[len(header)]
    usual = max(widths, key=lambda width: (widths[width], width))
    # Decimal commas and lists also split evenly, but they leave no row of words to be the header.
    headed = any(len(row) == usual and not any(cell[:1].isdigit() for cell in row) for row in rows)
    # Cells often hold commas, and seldom tabs.
    return 0, usual > 1, widths[usual], headed or separator == "\t", separator == "\t", usual


def _lenient(line: str, separator: str) -> list[str]:
    return next(csv.reader([line.rstrip("\r\n")], delimiter=separator, skipinitialspace=True), [])


def _parse(name: str, text: str, separator: str, most_rows: int) -> list[list[Cell]]:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[list[Cell]] = []
    filled = 0
    while True:
        start, lines_before = stream.tell(), reader.line_num
        try:
            row = next(reader, None)
        except csv.Error as error:
            if "field limit" in str(error):
                cause = f"a cell is longer than the limit of {LONGEST_CELL:,} characters"
                remedy = 'Shorten it, or close the quotation mark (") that opens it.'
                raise refusal(name, cause, remedy, len(rows) + 1) from None
            line = text[start : stream.tell()]
            # Text after a closing quote is harmless; an open quote would swallow the rows below.
            if reader.line_num > lines_before + 1 or line.count('"') % 2:
                cause = "a quotation mark opens a cell and is not closed"
                remedy = 'Remove the mark ("), or close it at the end of the cell.'
                raise refusal(name, cause, remedy, len(rows) + 1) from None
            row = _lenient(line, separator)
        if row is None:
            return rows
        rows.append([*row])
        filled += any(row)
        if filled > most_rows + HEADER_SEARCH_ROWS:
            raise too_many_rows(name, most_rows)
        if len(rows) > 2 * MOST_SHEET_ROWS:
            raise too_many_rows(name, MOST_SHEET_ROWS)


def _unguarded(cell: Cell) -> Cell:
    """Undoes the two ways of keeping text from Excel's formulas: '=1+1 and ="007"."""
    guarded = isinstance(cell, str) and cell[:1] in "'=" and _GUARDED.match(cell)
    return (guarded[1] or guarded[2]) if guarded else cell


def code_page_note(name: str, text: str, code_page: str) -> Finding:
    first = re.search(r"[^\x00-\x7f]", text)
    at = first.start() if first else 0
    sample = re.search(r"\w*[^\x00-\x7f][^,;\t|\r\n\"]*", text[max(at - 20, 0) : at + 20])
    shown = shortened(sample[0]) if sample else ""
    return Finding(
        severity="warning",
        table=name,
        cause=f"the file does not state its encoding, and was read as "
        f"{CODE_PAGES.get(code_page, code_page)}, giving '{shown}'",
        remedy="If that is misspelt, name the encoding (--encoding), or save as CSV UTF-8.",
    )
