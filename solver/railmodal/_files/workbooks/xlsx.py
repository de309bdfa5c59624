"""Measures a sheet of an .xlsx file, and finds its failed formulas."""

import re
from array import array
from collections import Counter
from collections.abc import Sequence
from xml.parsers import expat

from ..limits import MOST_SHEET_ROWS, check_count
from .extent import Extent, Place

_END_OF_TEXT = re.compile(rb"</(?:\w+:)?si\s*>|<(?:\w+:)?si\s*/>")
_TEXT_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d+)""")
_MARKUP = len("<si><t></t>")
# Anything but plain values in cells that start with their address, as Excel writes them.
_UNUSUAL = re.compile(rb"""<(?:c(?! r="[A-Z]{1,3}\d{1,9}")|f|\w+:[cf])[\s>/]|t="e"|t='|t =""")
_FILLED = rb'<c r="%b"[^>]*>\s*<(?:v|is)'
_LETTERS, _ROWS = re.compile(_FILLED % rb"([A-Z]+)\d+"), re.compile(_FILLED % rb"[A-Z]+(\d+)")
_SHARED = re.compile(rb't="s"[^>]*>\s*<v>(\d+)')
_ADDRESS = re.compile(r"([A-Z]+)(\d+)")


def text_lengths(xml: bytes) -> Sequence[int]:
    """Of the texts that a workbook stores once, however many cells hold them."""
    if (count := _TEXT_COUNT.search(xml[:2000])) and int(count[1]) > max(len(xml), 1_000_000):
        raise ValueError("calamine would reserve room for texts that are not there")
    lengths, start = array("L"), 0
    for end in _END_OF_TEXT.finditer(xml):
        lengths.append(max(end.start() - start - _MARKUP, 0))
        start = end.end()
    return lengths


def xml_extent(name: str, xml: bytes, lengths: Sequence[int], *, stale: bool) -> Extent:
    """``stale`` says that the formulas may never have been calculated."""
    if _UNUSUAL.search(xml) or b"\0" in xml[:100]:
        return _Walk(name, lengths, stale).through(xml)
    rows, shared = set(_ROWS.findall(xml)), Counter(_SHARED.findall(xml))
    return Extent(
        height=max(map(int, rows), default=0),
        width=max((_column(own.decode()) + 1 for own in set(_LETTERS.findall(xml))), default=0),
        filled_rows=len(rows),
        text=sum(lengths[int(index)] * count for index, count in shared.items()),
    )


class _Walk:
    """Cell by cell. One with no address follows the one before it."""

    def __init__(self, name: str, lengths: Sequence[int], stale: bool) -> None:
        self._name = name
        self._lengths, self._stale, self._extent = lengths, stale, Extent()
        self._row = self._column = -1
        self._type = self._inside = ""
        self._texts: dict[str, str] = {}
        self._array: tuple[Place, Place, str] | None = None

    def through(self, xml: bytes) -> Extent:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.Parse(xml, True)
        return self._extent

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            address = attributes.get("r")
            self._row, self._column = _place(address) if address else (self._row, self._column + 1)
            self._type, self._texts = attributes.get("t", ""), {}
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag in ("v", "f", "is"):
            self._inside, self._texts[tag] = tag, ""
            if attributes.get("t") == "array" and ":" in attributes.get("ref", ""):
                first, last = attributes["ref"].split(":")
                self._array = _place(first), _place(last), attributes["ref"]

    def _characters(self, text: str) -> None:
        if self._inside and len(self._texts[self._inside]) < 100:
            self._texts[self._inside] += text

    def _end(self, tag: str) -> None:
        self._inside = ""
        if (tag == "c" or tag.endswith(":c")) and (self._texts or self._type == "e"):
            self._extent.cover(self._row, self._column)
            value = self._texts.get("v", "").strip()
            if self._type == "s" and value:
                self._extent.text += self._lengths[int(value)]
            elif failure := self._failure(value):
                self._extent.failed[self._row, self._column] = failure
                what = "errors and formulas with no result"
                check_count(self._name, what, len(self._extent.failed), MOST_SHEET_ROWS)

    def _failure(self, value: str) -> str:
        if self._type == "e":
            return value or "#N/A"
        formula = self._texts.get("f")
        if formula is None and self._array:
            (top, left), (bottom, right), span = self._array
            formula = span if top <= self._row <= bottom and left <= self._column <= right else None
        if formula is None or "is" in self._texts:
            return ""
        lacking = value in ("", "0", "0.0") if self._stale else not value and self._type != "str"
        return f"={formula}" if lacking else ""


def _place(address: str) -> Place:
    letters, row = _ADDRESS.findall(address.upper().replace("$", ""))[0]
    return int(row) - 1, _column(letters)


def _column(letters: str) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1
