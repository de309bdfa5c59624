"""A CSV file or a workbook's sheet as plain rows of cells."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice

from .._scenario import Finding
from .cells import Cell, cell_text, fold

HEADER_SEARCH_ROWS = 100
NO_HEADER = -1
"""The header row of a sheet that starts with data."""


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Sequence[Sequence[Cell]]
    """As the file has them, empty ones too: the row at index 0 is row 1. Lengths may differ."""
    separator: str = ""
    """Of a text file; blank for a workbook."""
    code_page: str | None = None
    """Of a text file that is not Unicode."""
    notes: tuple[Finding, ...] = ()
    """Warnings about how it was read."""

    def headers(self, header_row: int) -> list[str]:
        """A distinct name for each column; one with no header is named by its letter."""
        given = self.rows[header_row] if NO_HEADER < header_row < len(self.rows) else ()
        width = max(map(len, self.rows[max(header_row, 0) :]), default=0)
        names: dict[str, None] = {}
        repeats: Counter[str] = Counter()
        for index in range(width):
            name = stem = (index < len(given) and cell_text(given[index])) or unnamed(index)
            while name in names:
                repeats[stem] += 1
                name = f"{stem} ({repeats[stem] + 1})"
            names[name] = None
        return list(names)

    def body(self, header_row: int) -> list[tuple[int, Sequence[Cell]]]:
        """The rows below the header that hold anything, each with its number in the file."""
        below = enumerate(self.rows[header_row + 1 :], header_row + 2)
        return [(number, row) for number, row in below if is_filled(row)]


def is_filled(row: Sequence[Cell]) -> bool:
    return row.count("") < len(row) and any(map(cell_text, row))


def find_header(rows: Sequence[Sequence[Cell]], expected: Collection[str] = ()) -> int:
    """The index of the row with the most ``expected`` (folded) names, else the first full one."""
    filled = (
        (index, [*filter(None, map(cell_text, row))])
        for index, row in enumerate(rows)
        if is_filled(row)
    )
    top = dict(islice(filled, HEADER_SEARCH_ROWS))
    if not top:
        return 0
    known = {index: count_known(row, expected) for index, row in top.items()}
    if most := max(known.values()):
        return next(index for index in top if known[index] == most)
    widths = Counter(map(len, top.values()))
    usual = max(widths, key=lambda width: (widths[width] * width, width))
    # A matrix or an index column leaves the header's first cell blank.
    return next(index for index, row in top.items() if len(row) >= max(usual - 1, min(usual, 2)))


def count_known(row: Sequence[str], expected: Collection[str]) -> int:
    return len({name for cell in row if len(cell) < 80 and (name := fold(cell)) in expected})


def distinct_name(wish: str, taken: Collection[str]) -> str:
    return next(
        name
        for name in (wish, *(f"{wish} ({n + 2})" for n in range(len(taken))))
        if name not in taken
    )


def unnamed(index: int) -> str:
    return f"column {column_letter(index)}"


def column_letter(index: int) -> str:
    quotient, letter = divmod(index, 26)
    return (column_letter(quotient - 1) if quotient else "") + chr(ord("A") + letter)
