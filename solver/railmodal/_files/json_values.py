"""Dataclasses to JSON and back, led by their annotations and checked against them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from itertools import chain
from numbers import Integral, Real
from operator import attrgetter
from sys import float_info
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from .._scenario import Record, columns_of

_NOT_FINITE = "number"
"""JSON has no infinity, so it is written {"number": "inf"}."""
_LONG = 200
_MOST_ROWS = 5_000_000


class Malformed(ValueError):
    """Valid JSON, but not what the format says."""


class LongList:
    """Many rows of one dataclass. They are stored apart and by column, which is far quicker."""

    def __init__(self, rows: tuple[Any, ...] = (), load: Callable[[], Any] | None = None) -> None:
        self.rows, self._load = rows, load

    def rows_of(self, kind: Any) -> tuple[Any, ...]:
        if self._load and is_dataclass(kind):
            self.rows, self._load = _rows_from_columns(kind, self._load()), None
        if not self.rows or type(self.rows[0]) is not kind:
            raise Malformed("a list holds rows of the wrong kind")
        return self.rows

    def columns(self) -> dict[str, Any]:
        """Less those that hold only their default. Raises ``Malformed`` unless they can be read."""
        kind: Any = type(self.rows[0])
        if set(map(type, self.rows)) != {kind}:
            raise Malformed("a list holds rows of the wrong kind")
        defaults: dict[str, Any] = {field.name: field.default for field in fields(kind)}
        defaults["extra"] = {}
        stored: dict[str, Any] = {}
        for name, (attribute, hint, _) in _fields(kind).items():
            values = list(map(attrgetter(attribute), self.rows))
            if not stored or values.count(defaults[attribute]) < len(values):
                stored[name] = _column_to_json(values)
                _column_from_json(hint, stored[name])
        return stored


def to_json(value: Any) -> Any:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    if isinstance(value, tuple) and len(value) >= _LONG and is_dataclass(value[0]):
        return LongList(value)
    if isinstance(value, tuple | list):
        return [to_json(item) for item in value]
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else {_NOT_FINITE: repr(float(value))}
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    return fields_to_json(value)


def fields_to_json(value: Any, leave_out: Iterable[str] = ()) -> dict[str, Any]:
    kind: Any = type(value)
    return {
        name: to_json(getattr(value, attribute))
        for name, (attribute, _, _) in _fields(kind).items()
        if name not in leave_out and (name != "extra" or value.extra)
    }


def from_json(kind: Any, data: Any, **given: Any) -> Any:
    """``given`` holds fields that the caller has read itself."""
    known = _fields(kind)
    values = dict(given)
    for name, item in expect(dict, data).items():
        if name not in known:
            raise Malformed(f"unknown field '{name}'")
        attribute, hint, _ = known[name]
        if attribute not in given:
            values[attribute] = item if type(item) is hint else reader_of(hint)(item)
    for name, (attribute, _, required) in known.items():
        if required and attribute not in values:
            raise Malformed(f"the field '{name}' is missing")
    return kind(**values)


def expect(kind: type, data: Any) -> Any:
    if not isinstance(data, kind):
        raise Malformed(f"unexpected value {str(data)[:40]}")
    return data


@cache
def reader_of(hint: Any) -> Callable[[Any], Any]:
    origin, parts = get_origin(hint), get_args(hint)
    if origin in (UnionType, Union):
        return lambda data: _first_fit(parts, data)
    if origin is tuple:
        read = reader_of(parts[0])
        return lambda data: (
            data.rows_of(parts[0])
            if isinstance(data, LongList)
            else tuple(map(read, expect(list, data)))
        )
    if origin is Mapping:
        read = reader_of(parts[1])
        return lambda data: {key: read(item) for key, item in expect(dict, data).items()}
    if origin is Literal:
        return lambda data: data if data in parts else expect(NoneType, [data])
    if is_dataclass(hint):
        return lambda data: from_json(hint, data)
    if hint in (float, int):
        return _number
    return lambda data: expect(hint, data)


def _first_fit(hints: tuple[Any, ...], data: Any) -> Any:
    if type(data) in hints:
        return data
    for hint in hints[:-1]:
        try:
            return reader_of(hint)(data)
        except Malformed:
            continue
    return reader_of(hints[-1])(data)


def _column_to_json(values: list[Any]) -> Any:
    """Text repeats, so each different text is stored once."""
    kinds = set(map(type, values))
    if kinds <= {str, NoneType} or (kinds == {tuple} and _are_all(str, chain(*values))):
        places = {value: place for place, value in enumerate(dict.fromkeys(values))}
        return {"values": to_json(list(places)), "at": list(map(places.__getitem__, values))}
    if kinds <= {int, float} and math.isfinite(sum(values)):
        return values
    return to_json(values)


def _column_from_json(hint: Any, data: Any) -> list[Any]:
    if isinstance(data, dict):
        values, places = _column_from_json(hint, expect(list, data["values"])), data["at"]
        if not _are_all(int, expect(list, places)) or not all(
            0 <= place < len(values) for place in set(places)
        ):
            raise Malformed("a column refers to a value that it lacks")
        return list(map(values.__getitem__, places))
    kinds = set(map(type, expect(list, data)))
    allowed = set(get_args(hint) if get_origin(hint) in (UnionType, Union) else [hint])
    if allowed & {int, float}:
        allowed |= {int, float}
    plain = kinds <= allowed and (
        int not in kinds or max(map(abs, filter(None, data)), default=0) < 1e308
    )
    return data if plain else list(map(reader_of(hint), data))


def _rows_from_columns(kind: Any, data: Any) -> tuple[Any, ...]:
    known = _fields(kind)
    if unknown := expect(dict, data).keys() - known.keys():
        raise Malformed(f"unknown field '{min(unknown)}'")
    if missing := {name for name, (_, _, required) in known.items() if required} - data.keys():
        raise Malformed(f"the field '{min(missing)}' is missing")
    columns = {known[name][0]: _column_from_json(known[name][1], data[name]) for name in data}
    sizes = set(map(len, columns.values()))
    if len(sizes) != 1 or max(sizes) > _MOST_ROWS:
        raise Malformed("the columns of a list do not match")
    if tuple(columns) == kind.__match_args__:
        return tuple(map(kind, *columns.values()))
    rows = zip(*columns.values(), strict=True)
    return tuple(kind(**dict(zip(columns, row, strict=True))) for row in rows)


def _are_all(kind: type, values: Iterable[Any]) -> bool:
    return set(map(type, values)) <= {kind}


def _number(data: Any) -> Any:
    if isinstance(data, dict) and data.get(_NOT_FINITE) in ("inf", "-inf", "nan"):
        return float(data[_NOT_FINITE])
    if type(data) not in (int, float) or abs(data) > float_info.max:
        raise Malformed(f"{str(data)[:40]} is not a number")
    return data


@cache
def _fields(kind: Any) -> dict[str, tuple[str, Any, bool]]:
    """By stored name: the attribute, its type, and whether it must be there."""
    hints = get_type_hints(kind)
    headers = {c.attribute: c.name for c in columns_of(kind)} if issubclass(kind, Record) else {}
    return {
        headers.get(field.name, field.name): (
            field.name,
            hints[field.name],
            field.default is MISSING and field.default_factory is MISSING,
        )
        for field in fields(kind)
        if field.name != "source_row"
    }
