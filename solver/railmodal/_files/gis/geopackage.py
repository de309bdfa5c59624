"""Reads the feature tables of a GeoPackage (OGC 12-128), which is an SQLite database."""

import sqlite3
import struct
from collections.abc import Iterator
from contextlib import closing
from itertools import count

import numpy as np

from ..._scenario import InputError
from ..._wording import listed
from ..limits import LONGEST_CELL, MOST_BYTES, check_size, refusal
from .layer import MOST_CELLS, MOST_FEATURES, Layer, Points, Tags, tags_from, too_large

_EXPORT_AGAIN = "Export it again as a GeoPackage from your GIS program."
_SIGNATURE = b"SQLite format 3\0"
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_MOST_LAYERS = 200
_MOST_STEPS = 100_000_000
"""Of SQLite's machine: a view can compute for ever."""
_POINT, _LINE, _POLYGON, _ARCS = 1, 2, 3, 8
_COLLECTIONS = (4, 5, 6, 7, 9, 11, 12)
_CURVED_POLYGON = 10


def read_geopackage(name: str, content: bytes) -> Iterator[Layer]:
    if not content.startswith(_SIGNATURE):
        raise refusal(name, "it is not a GeoPackage", _EXPORT_AGAIN)
    try:
        with closing(_open(content)) as database:
            yield from _layers(name, database)
    except InputError:
        raise
    except (sqlite3.Error, struct.error, LookupError, RecursionError, TypeError, ValueError) as e:
        if "interrupted" in str(e) or "too big" in str(e):
            raise too_large(name, f"{MOST_FEATURES:,} features") from e
        raise refusal(name, "it is damaged, or is not a GeoPackage", _EXPORT_AGAIN) from e


def _open(content: bytes) -> sqlite3.Connection:
    """A copy in memory, so that nothing is locked or written beside the planner's file."""
    copy = bytearray(content)
    copy[18:20] = b"\1\1"  # A database in memory cannot have a write-ahead log.
    database = sqlite3.connect(":memory:")
    database.deserialize(copy)
    database.text_factory = lambda text: text.decode(errors="replace")
    database.execute("PRAGMA trusted_schema = OFF")
    database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, LONGEST_CELL // 10)
    steps = count(0, 100_000)
    database.set_progress_handler(lambda: next(steps) > _MOST_STEPS, 100_000)
    return database


def _layers(name: str, database: sqlite3.Connection) -> Iterator[Layer]:
    # Views and computed columns are passed over: a small file could make them of any size.
    computed = "SELECT 1 FROM sqlite_master WHERE type = 'view' AND name LIKE 'gpkg%'"
    if database.execute(computed).fetchone():
        raise ValueError("its own tables are views")
    stored = "SELECT lower(name) FROM sqlite_master WHERE type = 'table' AND rootpage > 0"
    tables = {table for (table,) in database.execute(stored)}
    described = database.execute(
        "SELECT table_name, column_name, srs_id, organization, organization_coordsys_id, "
        "definition FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
    ).fetchmany(_MOST_LAYERS + 1)
    if len(described) > _MOST_LAYERS:
        raise too_large(name, f"{_MOST_LAYERS} layers")
    views = [str(row[0]) for row in described if str(row[0]).lower() not in tables]
    described = [row for row in described if str(row[0]).lower() in tables]
    if not described:
        raise refusal(name, "it holds no table of lines, points or areas", _EXPORT_AGAIN)
    notes = [f"Left out: views in {name} ({listed(views)})."] if views else []
    if several := len(described) > 1:
        names = listed(row[0] for row in described)
        notes.append(f"{name} has the layers {names}. Lines can be left out by their 'layer'.")
    database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MOST_BYTES)
    size = 0
    for table, column, srs_id, authority, code, definition in described:
        system = _system(srs_id, authority, code, definition)
        title = f"{name} ({table})" if several else name
        layer = Layer(title, system, system_is_assumed=not system, notes=notes)
        notes = []
        for shape, cells in _features(layer, database, table, column):
            # A column's default is stored once, and stands in every row.
            size += sum(len(c) for c in (shape, *cells.values()) if isinstance(c, bytes | str))
            check_size(name, size)
            tags = tags_from({key: c for key, c in cells.items() if not isinstance(c, bytes)})
            _add(layer, shape, {**tags, "layer": table} if several else tags)
        yield layer


def _system(srs_id: int, authority: str | None, code: int | None, definition: str | None) -> str:
    if str(authority).upper() in ("EPSG", "ESRI"):
        return f"{authority}:{code}"
    return definition if definition and definition != "undefined" and srs_id > 0 else ""


def _features(
    layer: Layer, database: sqlite3.Connection, table: str, shape_column: str
) -> Iterator[tuple[bytes | None, dict[str, object]]]:
    def quoted(word: str) -> str:
        return '"' + word.replace('"', '""') + '"'

    columns = database.execute("SELECT name FROM pragma_table_info(?)", (table,))
    fields = [field for (field,) in columns]
    shape = fields.pop([field.lower() for field in fields].index(shape_column.lower()))
    ((rows,),) = database.execute(f"SELECT count(*) FROM {quoted(table)}")
    if rows > MOST_FEATURES:
        raise too_large(layer.name, f"{MOST_FEATURES:,} features")
    if rows * len(fields) > MOST_CELLS:
        raise too_large(layer.name, f"{MOST_CELLS:,} cells of attributes")
    wanted = ", ".join(map(quoted, [shape, *fields]))
    for blob, *cells in database.execute(f"SELECT {wanted} FROM {quoted(table)}"):
        yield blob, dict(zip(fields, cells, strict=True))


def _add(layer: Layer, blob: bytes | None, tags: Tags) -> None:
    if not blob or blob[3] & 0b10000:
        layer.leave_out("features with no shape")
    elif blob[:2] != b"GP":
        raise ValueError("not a GeoPackage geometry")
    else:
        _WellKnownBinary(blob, 8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7]).add_to(layer, tags)


class _WellKnownBinary:
    """An arc is read as the straight steps through its points."""

    def __init__(self, blob: bytes, at: int) -> None:
        self._blob, self._at, self._order, self._axes = blob, at, "<", 2

    def add_to(self, layer: Layer, tags: Tags) -> None:
        kind = self._header()
        layer.count_positions(1)
        if kind == _POINT:
            position = self._positions(1)
            layer.add(position[np.isfinite(position).all(axis=1)], tags, line=False)
        elif kind in (_LINE, _ARCS):
            layer.add(self._positions(self._number()), tags, line=True)
        elif kind == _POLYGON:
            for ring in range(self._number()):
                layer.add_ring(self._positions(self._number()), tags, hole=ring > 0)
        elif kind == _CURVED_POLYGON:
            for ring in range(self._number()):
                layer.add_ring(self._curve(layer), tags, hole=ring > 0)
        elif kind in _COLLECTIONS:
            for _ in range(self._number()):
                self.add_to(layer, tags)
        else:
            raise ValueError(f"unknown geometry {kind}")

    def _curve(self, layer: Layer) -> Points:
        layer.count_positions(1)
        if self._header() in (_LINE, _ARCS):
            return self._positions(self._number())
        return np.vstack([self._curve(layer) for _ in range(self._number())])

    def _header(self) -> int:
        self._order = "><"[self._blob[self._at]]
        self._at += 1
        code = self._number()
        further, kind = divmod(code & 0xFFFF, 1000)
        # Some programs mark heights and measures by the top two bits instead.
        self._axes = 2 + (0, 1, 1, 2)[further] + (code >> 30).bit_count()
        return kind

    def _number(self) -> int:
        self._at += 4
        return int(struct.unpack_from(self._order + "I", self._blob, self._at - 4)[0])

    def _positions(self, size: int) -> Points:
        numbers = np.frombuffer(self._blob, self._order + "f8", size * self._axes, self._at)
        self._at += numbers.nbytes
        return numbers.reshape(size, self._axes)[:, :2]
