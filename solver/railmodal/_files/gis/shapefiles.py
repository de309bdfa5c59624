"""Reads a shapefile from the bytes of its parts."""

import struct
import warnings
from collections.abc import Mapping
from io import BytesIO
from itertools import pairwise, zip_longest
from typing import Any

import numpy as np
import shapefile

from ..._scenario import InputError
from ..code_pages import dbf_encoding
from ..decoding import guess_code_page
from ..limits import refusal
from .layer import MOST_CELLS, Layer, Tags, check_totals, doubled_triangles, tags_from, too_large

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")

_COPY_AGAIN = "Copy or export the shapefile again, with all its parts."
_SIGNATURE = struct.pack(">i", 9994)
_MISSING: Any = object()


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
    _check_extent(layer.name, parts[".shp"])
    reader = shapefile.Reader(**files)
    check_totals(layer.name, 0, len(reader))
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


def _check_extent(name: str, shp: bytes) -> None:
    """From the records' headers, before any of them is unpacked."""
    at, features, vertices = 100, 0, 0
    while at + 12 <= len(shp):
        size, kind = 2 * int.from_bytes(shp[at + 4 : at + 8], "big"), shp[at + 8]
        if kind % 10 in (3, 5, 8) or kind == 31:
            # The count of parts, if it has parts, and then that of points.
            counts = shp[at + 44 : at + 48], b"" if kind % 10 == 8 else shp[at + 48 : at + 52]
            vertices += min(max(int.from_bytes(count, "little") for count in counts), size // 4)
        at, features = at + 8 + size, features + 1
        check_totals(name, vertices, features)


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
    elif kind.startswith("POLYGON"):
        rings = [shape.points[a:b] for a, b in pairwise([*shape.parts, len(shape.points)]) if a < b]
        sizes = [doubled_triangles(np.array(ring)[:, :2]).sum() for ring in rings]
        # A hole runs the other way round than the outlines, of which the largest ring is one.
        outline = max(sizes, key=abs, default=0)
        for ring, size in zip(rings, sizes, strict=True):
            layer.add_ring(ring, tags, hole=size * outline < 0)
    else:
        layer.leave_out("solid shapes")


def _records(layer: Layer, parts: Mapping[str, bytes], encoding: str) -> list[Any]:
    """The tags of each feature; None for a deleted one."""
    dbf = parts[".dbf"]
    count, header_size, record_size = struct.unpack("<IHH", dbf[4:12])
    if header_size + count * record_size > len(dbf) or not record_size:
        raise refusal(layer.name, "its .dbf file is cut short or damaged", _COPY_AGAIN)
    check_totals(layer.name, 0, count)
    if count * (header_size // 32 - 1) > MOST_CELLS:
        raise too_large(layer.name, f"{MOST_CELLS:,} cells of attributes")
    encoding = (
        dbf_encoding(dbf, parts.get(".cpg", b"")) or encoding or _guess(layer, dbf[header_size:])
    )
    reader = shapefile.Reader(dbf=BytesIO(dbf), encoding=encoding, encodingErrors="replace")
    records: list[Tags | None] = [None] * count
    for record in reader.iterRecords():
        records[record.oid] = tags_from(record.as_dict())
    return records


def _guess(layer: Layer, text: bytes) -> str:
    try:
        text.decode("utf-8")
    except UnicodeDecodeError:
        layer.guessed_code_page = guess_code_page([text])
    return layer.guessed_code_page or "utf-8"
