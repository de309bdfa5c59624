"""Measures a sheet of an .xlsb file. The record numbers are those of Microsoft's [MS-XLSB]."""

from array import array
from collections.abc import Iterator, Sequence
from struct import unpack_from

from .extent import Extent

_ROW, _SHARED_CELL, _SHARED_TEXT, _SHEET, _MERGED = 0, 7, 19, 156, 176
_FILLED_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def binary_sheet_links(data: bytes) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the id of the link to its part."""
    for kind, at in _records(data):
        if kind == _SHEET:
            link, after = _text(data, at + 8)
            yield _text(data, after)[0], link


def binary_text_lengths(data: bytes) -> Sequence[int]:
    texts = (at for kind, at in _records(data) if kind == _SHARED_TEXT)
    return array("L", (unpack_from("<I", data, at + 1)[0] for at in texts))


def binary_extent(data: bytes, lengths: Sequence[int]) -> Extent:
    extent, row = Extent(), 0
    for kind, at in _records(data):
        if kind == _ROW:
            (row,) = unpack_from("<I", data, at)
        elif kind in _FILLED_CELLS:
            (column,) = unpack_from("<I", data, at)
            extent.cover(row, column)
            if kind == _SHARED_CELL:
                extent.text += lengths[unpack_from("<I", data, at + 8)[0]]
            elif kind in _ERROR_CELLS:
                extent.failed[row, column] = ERRORS.get(data[at + 8], "#N/A")
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<4I", data, at)
            extent.merged.append(((top, left), (bottom, right)))
    return extent


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """Each record's number, and where its content starts."""
    at = 0
    while at < len(data):
        kind, at = _variable(data, at)
        size, at = _variable(data, at)
        yield kind, at
        at += size


def _variable(data: bytes, at: int) -> tuple[int, int]:
    """A number in seven bits to the byte."""
    value = 0
    for shift in (0, 7, 14, 21):
        value, at = value | (data[at] & 127) << shift, at + 1
        if data[at - 1] < 128:
            break
    return value, at


def _text(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(unpack_from("<i", data, at)[0], 0)
    return data[at + 4 : end].decode("utf-16-le"), end
