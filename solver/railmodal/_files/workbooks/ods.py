"""OpenDocument spreadsheets. Calamine drops their merges and errors, and expands them unasked."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from ..cells import Cell, Failed
from ..limits import MOST_BYTES, check_count
from ..sheet import Sheet
from .extent import Allowance, Extent

_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_CELLS = ("table-cell", "covered-table-cell")
_ASIDES = ("annotation", "frame", "shapes", "custom-shape", "dde-link")
"""Their paragraphs and tables are no part of a sheet."""
_MOST_TAGS = 10_000_000
"""More than LibreOffice writes in a file of the largest size."""
_MOST_SHEETS = 10_000
_PIECE = 1 << 20

_Run = tuple[int, int, Cell]
"""A first column, how many, and what each holds."""


@dataclass
class _Table:
    extent: Extent = field(default_factory=Extent)
    rows: list[tuple[int, int, list[_Run]]] = field(default_factory=list)
    """A first row, how many, and what each holds: the file's own shorthand."""


class OdsBook:
    def __init__(self, name: str, xml: bytes) -> None:
        check_count(name, "XML tags", xml.count(b"<"), _MOST_TAGS)
        self._name = name
        self._tables: dict[str, _Table] = {}
        self._table = _Table()
        self._runs: list[_Run] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[list[str]] = []
        self._row = self._column = self._repeats = self._asides = self._depth = self._spaces = 0
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        for start in range(0, len(xml), _PIECE):  # Expat copies what it is given.
            parser.Parse(xml[start : start + _PIECE], False)
        parser.Parse(b"", True)
        self.names = list(self._tables)

    def sheet(self, name: str, allowance: Allowance, most_rows: int) -> Sheet:
        table = self._tables[name]
        allowance.spend(name, table.extent, most_rows)
        rows: list[list[Cell]] = [[]] * table.extent.height
        for top, height, runs in table.rows:
            row: list[Cell] = [""] * table.extent.width
            for left, width, cell in runs:
                row[left : left + width] = [cell] * width
            rows[top : top + height] = [row.copy() for _ in range(height)]
        allowance.fill_merged(name, rows, table.extent.merged)
        return Sheet(name, rows)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._asides += tag in _ASIDES
        if self._asides:
            return
        if tag in _CELLS:
            self._cell, self._paragraphs = _by_local_name(attributes), []
        elif tag == "p":
            self._paragraphs.append([])
            self._depth += 1
        elif tag == "table-row":
            self._repeats = _count(_by_local_name(attributes), "number-rows-repeated")
            self._column, self._runs = 0, []
        elif tag == "table":
            self._table = self._tables[_by_local_name(attributes).get("name", "")] = _Table()
            self._row = 0
            check_count(self._name, "sheets", len(self._tables), _MOST_SHEETS)
        elif tag == "s":
            count = _count(_by_local_name(attributes), "c")
            self._spaces += count
            if self._spaces > MOST_BYTES:
                raise ValueError("more spaces than a workbook may hold")
            self._characters(" " * count)
        elif tag in ("tab", "line-break"):
            self._characters("\t" if tag == "tab" else "\n")

    def _characters(self, text: str) -> None:
        if self._depth and not self._asides:
            self._paragraphs[-1].append(text)

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self._asides:
            self._asides -= tag in _ASIDES
        elif tag == "p":
            self._depth -= 1
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table-row":
            if self._runs:
                self._table.rows.append((self._row, self._repeats, self._runs))
                self._table.extent.filled_rows += self._repeats - 1
            self._row += self._repeats

    def _end_cell(self) -> None:
        cell, extent = self._cell, self._table.extent
        width = _count(cell, "number-columns-repeated")
        value = _value(cell, "\n".join(map("".join, self._paragraphs)))
        if value != "":
            self._runs.append((self._column, width, value))
            extent.cover(self._row + self._repeats - 1, self._column + width - 1)
            extent.text += len(value) * width * self._repeats if isinstance(value, str) else 0
            down = _count(cell, "number-rows-spanned")
            across = _count(cell, "number-columns-spanned")
            if down * across > 1:
                last = self._row + down - 1, self._column + across - 1
                extent.merged.append(((self._row, self._column), last))
        self._column += width


def _value(cell: dict[str, str], shown: str) -> Cell:
    # LibreOffice's own value-type comes last, and alone says "error".
    kind, formula = cell.get("value-type"), cell.get("formula")
    if kind == "error" or (formula and _ERROR.fullmatch(shown)):
        return Failed(shown or "#N/A")
    # Programs that cannot calculate store a formula with no text, and with 0 or no value.
    if formula and not shown and kind != "string" and cell.get("value", "0") in ("0", "0.0"):
        return Failed("=" + formula.partition("=")[2][:100])
    if kind in ("float", "percentage", "currency") and "value" in cell:
        return float(cell["value"])
    if kind == "boolean":
        return cell.get("boolean-value", shown).upper()
    if kind == "date":
        return cell.get("date-value", shown).replace("T", " ").removesuffix(" 00:00:00")
    return cell.get("string-value") or shown


def _by_local_name(attributes: dict[str, str]) -> dict[str, str]:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1
