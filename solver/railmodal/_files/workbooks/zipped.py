"""Excel's .xlsx, .xlsm and .xlsb files. Calamine reads the values, once the sheet is measured."""

import datetime
import io
import posixpath
import zipfile
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum

from ..cells import Cell, Failed
from ..limits import MOST_CELLS, MOST_SHEET_ROWS, check_count, unpack
from ..sheet import Sheet
from .extent import Allowance
from .xlsb import binary_extent, binary_sheet_links, binary_text_lengths
from .xlsx import text_lengths, xml_extent

_LARGEST_INDEX = 20_000_000
"""Bytes of a workbook's list of sheets, which is parsed whole."""


class ZippedBook:
    def __init__(
        self, name: str, data: bytes, archive: zipfile.ZipFile, parts: dict[str, str]
    ) -> None:
        self._archive, self._parts = archive, parts
        self._binary = "xl/workbook.xml" not in parts
        kind = "bin" if self._binary else "xml"
        strings = self._part(f"xl/sharedstrings.{kind}")
        check_count(name, "texts", strings.count(b"si>") // 2 + strings.count(b"si/>"), MOST_CELLS)
        self._part(f"xl/styles.{kind}")  # Calamine does not check that it is as long as declared.
        if self._binary:
            self._lengths, self._stale = binary_text_lengths(strings), False
            links = dict(binary_sheet_links(self._part("xl/workbook.bin")))
        else:
            self._lengths, book = text_lengths(strings), self._tree("xl/workbook.xml")
            # Programs that cannot calculate store 0, and ask Excel to do it on opening.
            how = book.find("{*}calcPr")
            self._stale = how is None or how.get("fullCalcOnLoad") in ("1", "true")
            links = {
                sheet.get("name", ""): link
                for sheet in book.iterfind("{*}sheets/{*}sheet")
                for key, link in sheet.attrib.items()
                if key.endswith("}id")
            }
        targets = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
            for link in self._tree(f"xl/_rels/workbook.{kind}.rels")
        }
        self._places = {name: targets.get(link, "").casefold() for name, link in links.items()}
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        kinds = self._book.sheets_metadata
        self.names = [sheet.name for sheet in kinds if sheet.typ == SheetTypeEnum.WorkSheet]

    def sheet(self, name: str, allowance: Allowance, most_rows: int) -> Sheet:
        content = unpack(self._archive, self._parts[self._places[name]])
        if self._binary:
            extent = binary_extent(content, self._lengths)
        else:
            check_count(name, "merged cells", content.count(b"mergeCell "), MOST_SHEET_ROWS)
            extent = xml_extent(name, content, self._lengths, stale=self._stale)
        allowance.spend(name, extent, most_rows)
        found = self._book.get_sheet_by_name(name)
        rows: list[list[Cell]] = [
            [cell if type(cell) is str or type(cell) is float else plain(cell) for cell in row]
            for row in found.to_python(skip_empty_area=False)
        ]
        for (row, column), text in extent.failed.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = Failed(text)
        allowance.fill_merged(name, rows, found.merged_cell_ranges or extent.merged)
        return Sheet(name, rows)

    def _part(self, name: str) -> bytes:
        return unpack(self._archive, self._parts.get(name))

    def _tree(self, name: str) -> ElementTree.Element:
        if len(content := self._part(name)) > _LARGEST_INDEX:
            raise ValueError(name)
        return ElementTree.fromstring(content)


def plain(cell: object) -> Cell:
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, int):
        return float(cell)
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return str(cell)
