"""Dataclasses to JSON and back, led by their annotations and checked against them."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from .._scenario import Record, columns_of

_NOT_FINITE = "number"
"""JSON has no infinity, so it is written {"number": "inf"}."""


class Malformed(ValueError):
    """Valid JSON, but not what the format says."""


def to_json(value: Any) -> Any:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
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
        return lambda data: tuple(map(read, expect(list, data)))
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


def _number(data: Any) -> Any:
    if isinstance(data, dict) and data.get(_NOT_FINITE) in ("inf", "-inf", "nan"):
        return float(data[_NOT_FINITE])
    if type(data) not in (int, float) or abs(data) > 1.8e308:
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
