"""Reads the sheets of an Excel or OpenDocument workbook."""

import datetime
import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from .._scenario import Finding, InputError
from .cells import Cell
from .limits import MOST_CELLS, MOST_SHEET_ROWS, check_cells, check_size, refusal, too_many_rows
from .sheet import HEADER_SEARCH_ROWS, Sheet

_MOST_COLUMNS = 16_384
_CELL = rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]{%b})(\d+)")'
_WIDE_CELL = re.compile(_CELL % b"2,3" + rb"[^>]*(?<!/)>")
_FILLED_CELL = re.compile(_CELL % b"1,3" + rb"([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA_OR_ERROR = re.compile(rb'<(?:\w+:)?f[ >/]|t="e"')
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)<")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:[ /][^>]*)?>([^<]*)")


class Workbook:
    """Sheets are read on request, so one that is not needed costs nothing."""

    def __init__(self, name: str, data: bytes) -> None:
        self._name = name
        self._archive: zipfile.ZipFile | None = None
        self._parts: dict[str, str] = {}
        with self._refusing_damage():
            if data.startswith(b"PK"):
                self._archive = zipfile.ZipFile(io.BytesIO(data))
                check_size(name, sum(part.file_size for part in self._archive.infolist()))
                self._parts = _sheet_parts(self._archive)
            elif "EncryptedPackage".encode("utf-16-le") in data:
                raise PasswordError
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            kinds = self._book.sheets_metadata
            self.names = [sheet.name for sheet in kinds if sheet.typ == SheetTypeEnum.WorkSheet]

    @property
    def notes(self) -> tuple[Finding, ...]:
        if self._parts:
            return ()
        cause = "in this kind of workbook a formula's error, such as #N/A, can read as a blank"
        remedy = "If it has formulas, save it as an Excel workbook (.xlsx)."
        return (Finding(severity="warning", table=self._name, cause=cause, remedy=remedy),)

    def sheet(self, name: str, most_rows: int = MOST_SHEET_ROWS) -> Sheet:
        with self._refusing_damage():
            xml = self._archive.read(self._parts[name]) if self._archive and self._parts else b""
            _check_extent(name, xml, most_rows)
            found = self._book.get_sheet_by_name(name)
            rows = [
                [cell if type(cell) in (str, float) else _plain(cell) for cell in row]
                for row in found.to_python(skip_empty_area=False)
            ]
            sheet: list[list[Any]] = rows
            for row, column, text in _failed_formulas(xml):
                sheet.extend([] for _ in range(row + 1 - len(sheet)))
                sheet[row].extend([""] * (column + 1 - len(sheet[row])))
                sheet[row][column] = text
            for first, last in found.merged_cell_ranges or ():
                _fill_merged(sheet, first, last)
        return Sheet(name, sheet)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except PasswordError:
            remedy = "Remove the password in Excel, and save a copy."
            raise refusal(self._name, "the workbook is locked with a password", remedy) from None
        except BaseException as error:  # A panic in calamine is no Exception.
            cause = "it is damaged, or is not a workbook"
            remedy = "Open it in Excel and save it again as .xlsx, or use an earlier copy."
            raise refusal(self._name, cause, remedy) from error


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where an .xlsx file keeps each sheet; empty for other kinds."""
    parts = {name.casefold(): name for name in archive.namelist()}
    if "xl/workbook.xml" not in parts:
        return {}
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    book = ElementTree.fromstring(archive.read(parts["xl/workbook.xml"]))
    return {
        sheet.get("name", ""): parts.get(posixpath.normpath(targets[link])[1:].casefold(), "")
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id") and link in targets
    }


def _check_extent(name: str, xml: bytes, most_rows: int) -> None:
    """Calamine allocates the whole rectangle, so one stray cell far away would exhaust memory."""
    if xml.count(b"</c></row>") > most_rows + HEADER_SEARCH_ROWS:
        raise too_many_rows(name, most_rows)
    end = max(xml.rfind(b"</c>"), xml.rfind(b":c>"))
    start = max(xml.rfind(b"<c ", 0, end), xml.rfind(b":c ", 0, end), 0)
    last = re.search(rb'\br="[A-Z]+(\d+)"', xml[start:end]) if end > 0 else None
    rows = int(last[1]) if last else 0
    if rows * _MOST_COLUMNS > MOST_CELLS:
        wide = {letters for letters, _ in _WIDE_CELL.findall(xml)}
        check_cells(name, rows * (max(map(_column_index, wide), default=0) + 1))


def _failed_formulas(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Errors, and formulas with no stored result. Calamine gives blanks, which mean 'no limit'."""
    if not _FORMULA_OR_ERROR.search(xml):
        return
    for cell in _FILLED_CELL.finditer(xml):
        letters, row, attributes, content = cell.groups()
        value, formula = _VALUE.search(content), _FORMULA.search(content)
        if b't="e"' in attributes:
            text = value[1] if value else b"#N/A"
        elif formula and not value and b't="str"' not in attributes:
            text = b"=" + formula[1]
        else:
            continue
        yield int(row) - 1, _column_index(letters), html.unescape(text.decode())


def _fill_merged(rows: list[list[Cell]], first: tuple[int, int], last: tuple[int, int]) -> None:
    """A merged cell holds for each of its rows. Text across columns is a title, and stays one."""
    top, left = first
    if top < len(rows) and left < len(rows[top]):
        value = rows[top][left]
        right = left if isinstance(value, str) else last[1]
        for row in rows[top : last[0] + 1]:
            if any(cell != "" for cell in row):
                row[left : right + 1] = [value] * len(row[left : right + 1])


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1


def _plain(cell: object) -> Cell:
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, int):
        return float(cell)
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return str(cell)
