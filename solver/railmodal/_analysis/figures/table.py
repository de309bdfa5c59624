"""A table of results, as the window, the workbook and the report all receive it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..._wording import Numbers

Cell = str | float | None
Row = tuple[Cell, ...]


@dataclass(frozen=True)
class Heading:
    title: str
    unit: str = ""
    """With ``%``, the cells are shares from 0 to 1."""
    decimals: int | None = None
    """None for a column of text."""
    signed: bool = False
    """The cells are changes, and show their plus too."""

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def is_number(self) -> bool:
        return self.decimals is not None

    def text(self, cell: Cell, numbers: Numbers) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        value, decimals = 100 * cell if self.unit == "%" else cell, self.decimals or 0
        if self.signed and round(value, decimals):
            return f"{'+' if value > 0 else '−'}{numbers.plain(abs(value), decimals)}"
        return numbers.plain(value, decimals)


@dataclass(frozen=True)
class ResultTable:
    key: str
    title: str
    columns: Sequence[Heading]
    rows: Sequence[Row]
    total: Row | None = None
    note: str = ""


def share_of(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def total_row(
    columns: Sequence[Heading], rows: Sequence[Row], given: Mapping[str, Cell] | None = None
) -> Row:
    """Sums the columns of numbers, except shares and those ``given`` by their title."""
    known = given or {}

    def total(place: int, column: Heading) -> Cell:
        if column.title in known or not column.is_number or column.unit == "%":
            return known.get(column.title)
        return sum(cell for row in rows if isinstance(cell := row[place], int | float))

    return ("Total", *(total(place, column) for place, column in enumerate(columns) if place))
