"""What the planner chooses for an import: where each column comes from, and which rows count."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..._scenario import Column
from ..cells import Mark

Mode = Literal["replace", "append", "update"]
Repeats = Literal["reject", "last", "sum"]
Test = Literal["is", "is_not", "contains", "at_least", "at_most"]

ADDABLE = ("nodes", "products", "carriers")
"""Tables whose rows need no more than an id."""
_DISTANCES = {"tracks": "length_km", "demand": "road_km"}


@dataclass(frozen=True)
class FromColumn:
    header: str
    factor: float = 1.0
    """Converts the file's unit, such as 1000 for kilotonnes."""


@dataclass(frozen=True)
class Constant:
    text: str


@dataclass(frozen=True)
class StraightLine:
    """The distance between the row's two nodes, times a factor for detours."""

    factor: float


@dataclass(frozen=True)
class PerRoadKm:
    """A demand row's road price, as a rate per tonne-km."""

    rate: float


@dataclass(frozen=True)
class MadeUpId:
    """From a track's ends, or else numbered."""


Source = FromColumn | Constant | StraightLine | PerRoadKm | MadeUpId


@dataclass(frozen=True)
class Filter:
    header: str
    test: Test
    value: str


@dataclass(frozen=True, kw_only=True)
class Recipe:
    table: str
    header_row: int = 0
    matrix: bool = False
    """Origins down the side and destinations along the top."""
    sources: Mapping[str, Source] = field(default_factory=dict, hash=False)
    """By the table's column."""
    filters: tuple[Filter, ...] = ()
    """A row must pass all of them, but only one of several 'is' on one column."""
    mode: Mode = "replace"
    repeats: Repeats = "reject"
    """What becomes of rows of the file that share a key."""
    adding: frozenset[str] = frozenset()
    """The columns whose unknown ids are added to their table rather than rejected."""
    keep_other_columns: bool = True
    decimal: Mark | None = None
    """For numbers of the file that read both ways."""
    typed_decimal: Mark = "."
    """For constants and filters."""


def is_distance(table: str, column: Column) -> bool:
    return _DISTANCES.get(table) == column.name


def can_add(column: Column) -> bool:
    return bool(column.refers_to) and column.refers_to[0] in ADDABLE
