"""From a cell as a file or a person gives it to a column's value, and back to text."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from .._scenario import Column, Kind, Value
from .numbers import (
    AmbiguousNumber,
    CellError,
    Mark,
    decimal_mark,
    format_number,
    not_a_number,
    parse_number,
    shortened,
)
from .positions import sexagesimal

__all__ = [
    "AmbiguousNumber",
    "Cell",
    "CellError",
    "Mark",
    "cell_number",
    "cell_text",
    "decimal_mark",
    "fold",
    "format_cell",
    "format_number",
    "parse_cell",
    "parse_number",
]

Cell = str | float
"""Text, blank as "", or a number that a workbook stores as one."""


class Failed(str):
    """A workbook's error, or a formula with no result, as opposed to text that looks like one."""

    remedy = ""

    @classmethod
    def because(cls, cause: str, remedy: str) -> "Failed":
        """In place of a cell that an import could not work out."""
        cell = cls(cause)
        cell.remedy = remedy
        return cell


_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b-\x1f\x7f\u200b\ufeff\xad]")
_LIST_SEPARATOR = re.compile(r"(?<!\\);|\n")
_TRUE = {"yes", "y", "on", "true", "1", "x", "ja", "oui", "si", "sí", "tak", "wahr", "vrai"}
_FALSE = {"no", "n", "off", "false", "0", "nein", "nei", "non", "nie", "falsch", "faux"}


def cell_text(cell: Cell) -> str:
    """Trimmed, with accents composed and invisible characters gone; the number 7.0 gives 7."""
    if not isinstance(cell, str):
        return format_number(cell)
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    text = cell.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


def cell_texts(cells: Sequence[Cell]) -> list[str]:
    """Each distinct text is held once, however often a small file repeats it."""
    texts = {cell: cell_text(cell) for cell in set(cells)}
    return list(map(texts.__getitem__, cells))


def cell_number(cell: Cell, decimal: Mark | None = None, unit: str = "") -> float:
    return parse_number(cell_text(cell), decimal, unit) if isinstance(cell, str) else cell


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A header or keyword without what people vary: letter case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def parse_cell(column: Column, cell: Cell, decimal: Mark | None = None) -> Value:
    """The cell's value; blank gives the default. Ranges are left to ``Column.fault``."""
    text = cell_text(cell)
    if not text:
        return _blank(column)
    if isinstance(cell, Failed) and (cell.remedy or not column.cosmetic):
        raise CellError(text, cell.remedy) if cell.remedy else not_a_number(text)
    match column.kind:
        case Kind.TEXT:
            return text
        case Kind.NUMBER if (
            column.unit == "°" and (angle := sexagesimal(text, column.name)) is not None
        ):
            return angle
        case Kind.NUMBER:
            return parse_number(text, decimal, column.unit) if isinstance(cell, str) else cell
        case Kind.LIST:
            items = (item.strip().replace("\\;", ";") for item in _LIST_SEPARATOR.split(text))
            return tuple(filter(None, items)) or _blank(column)
        case Kind.CHOICE if fold(text) in column.choices:
            return fold(text)
        case Kind.FLAG if (
            word := text.casefold().removesuffix(".0").rstrip(".")
        ) in _TRUE | _FALSE:
            return word in _TRUE
    cause = f"'{shortened(text)}' is not allowed here"
    raise CellError(cause, f"Use one of: {', '.join(column.choices)}.")


def format_cell(column: Column | None, value: Value, decimal: Mark = ".") -> str:
    """The text that ``parse_cell`` reads back as this value."""
    if value is None:
        return ""
    if isinstance(value, bool):
        true, false = column.choices if column and column.kind is Kind.FLAG else ("yes", "no")
        return true if value else false
    if isinstance(value, tuple):
        # The space keeps an item's final backslash from escaping the separator.
        return ";".join(item.replace(";", "\\;") + " " * item.endswith("\\") for item in value)
    return value if isinstance(value, str) else format_number(value, decimal)


def _blank(column: Column) -> Value:
    if not column.required:
        return column.default
    if column.kind is Kind.NUMBER:
        raise CellError(*column.fault_if_empty)
    return () if column.kind is Kind.LIST else ""
