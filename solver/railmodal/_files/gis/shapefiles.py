"""Reads a shapefile from the bytes of its parts."""

import codecs
import re
import struct
import warnings
from collections.abc import Mapping
from io import BytesIO
from itertools import pairwise, zip_longest
from typing import Any

import shapefile

from ..._scenario import InputError
from ..decoding import guess_code_page
from ..limits import refusal
from .layer import MOST_FEATURES, Layer, Tags, tags_from, too_large

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")

_COPY_AGAIN = "Copy or export the shapefile again, with all its parts."
_SIGNATURE = struct.pack(">i", 9994)
_MISSING: Any = object()
_LANGUAGE_BYTE = 29
_CODE_PAGES = {
    0x01: "cp437",
    0x02: "cp850",
    0x03: "cp1252",
    0x13: "cp932",
    0x1F: "cp852",
    0x26: "cp866",
    0x4D: "cp936",
    0x4E: "cp949",
    0x4F: "cp950",
    0x58: "cp1252",
    0x59: "cp1252",
    0x64: "cp852",
    0x65: "cp866",
    0x66: "cp865",
    0x6A: "cp737",
    0x6B: "cp857",
    0xC8: "cp1250",
    0xC9: "cp1251",
    0xCA: "cp1254",
    0xCB: "cp1253",
    0xCC: "cp1257",
}
"""By dBASE language driver. 0x57 is absent: it means 'this computer's code page'."""


def read_shapefile(name: str, parts: Mapping[str, bytes], encoding: str = "") -> Layer:
    """``parts`` is by suffix. ``encoding`` serves where the file declares none."""
    system = parts.get(".prj", b"").decode("utf-8-sig", errors="replace").strip()
    layer = Layer(name, system, system_is_assumed=not system)
    shp = parts[".shp"]
    if not shp.startswith(_SIGNATURE) or len(shp) < 100:
        raise refusal(name, "it is not a shapefile", _COPY_AGAIN)
    if 2 * int.from_bytes(shp[24:28], "big") > len(shp):
        raise refusal(name, "it is cut short", _COPY_AGAIN)
    try:
        # Many writers misstate sizes in the headers, which does no harm.
        with warnings.catch_warnings(action="ignore"):
            _read(layer, parts, encoding)
    except InputError:
        raise
    except Exception as error:  # pyshp raises whatever the damaged bytes lead to.
        raise refusal(name, "the shapefile is damaged", _COPY_AGAIN) from error
    return layer


def _read(layer: Layer, parts: Mapping[str, bytes], encoding: str) -> None:
    files = {suffix[1:]: BytesIO(parts[suffix]) for suffix in PARTS[:2] if suffix in parts}
    reader = shapefile.Reader(**files)
    if len(reader) > MOST_FEATURES:
        raise too_large(layer.name, f"{MOST_FEATURES:,} features")
    if ".dbf" in parts:
        records = _records(layer, parts, encoding)
    else:
        layer.notes.append(f"{layer.name} has no .dbf file beside it, so it has no attributes.")
        records = [{}] * len(reader)
    for shape, tags in zip_longest(reader.iterShapes(), records, fillvalue=_MISSING):
        if shape is _MISSING or tags is _MISSING:
            cause = "its .shp and .dbf files hold different numbers of features"
            raise refusal(layer.name, cause, _COPY_AGAIN)
        if tags is None:
            layer.leave_out("features marked as deleted")
        else:
            _add(layer, shape, tags)


def _add(layer: Layer, shape: Any, tags: Tags) -> None:
    kind = shape.shapeTypeName
    if kind == "NULL":
        layer.leave_out("features with no shape")
    elif kind.startswith("POLYLINE"):
        for start, end in pairwise([*shape.parts, len(shape.points)]):
            layer.add(shape.points[start:end], tags, line=True)
    elif "POINT" in kind:
        for point in shape.points:
            layer.add([point], tags, line=False)
    else:
        layer.leave_out("areas, which are neither lines nor points")


def _records(layer: Layer, parts: Mapping[str, bytes], encoding: str) -> list[Any]:
    """The tags of each feature; None for a deleted one."""
    dbf = parts[".dbf"]
    count, header_size, record_size = struct.unpack("<IHH", dbf[4:12])
    if header_size + count * record_size > len(dbf) or not record_size:
        raise refusal(layer.name, "its .dbf file is cut short or damaged", _COPY_AGAIN)
    encoding = _declared_encoding(parts) or encoding or _guess(layer, dbf[header_size:])
    reader = shapefile.Reader(dbf=BytesIO(dbf), encoding=encoding, encodingErrors="replace")
    records: list[Tags | None] = [None] * count
    for record in reader.iterRecords():
        records[record.oid] = tags_from(record.as_dict())
    return records


def _declared_encoding(parts: Mapping[str, bytes]) -> str:
    word = parts.get(".cpg", b"").decode("utf-8-sig", errors="replace").strip()
    word = re.sub(r"(?i)^(ANSI|OEM) *", "", word)
    word = re.sub(r"(?i)^(?:ISO)?[ _-]*8859[ _-]*", "iso8859-", word)
    try:
        b"a".decode(word, errors="replace")
        return codecs.lookup(word).name
    except (LookupError, ValueError):
        return _CODE_PAGES.get(parts[".dbf"][_LANGUAGE_BYTE], "")


def _guess(layer: Layer, text: bytes) -> str:
    try:
        text.decode("utf-8")
    except UnicodeDecodeError:
        layer.guessed_code_page = guess_code_page([text])
    return layer.guessed_code_page or "utf-8"
