"""The steps that reshape a file's rows before its columns are mapped."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Test = Literal["is", "is_not", "contains", "at_least", "at_most"]
Operation = Literal["+", "-", "*", "/", "&"]


@dataclass(frozen=True)
class Filter:
    header: str
    test: Test
    value: str


@dataclass(frozen=True)
class OtherTable:
    """A key, a look-up table or road links. A stored mapping names no folder."""

    file: str
    """Its name beside the imported file; blank for that file itself."""
    sheet: str
    only: Filter | None = None


@dataclass(frozen=True)
class Split:
    header: str
    separator: str


@dataclass(frozen=True)
class SplitPosition:
    header: str
    latitude_first: bool
    """Letters such as N and E overrule it."""


@dataclass(frozen=True)
class DropFlags:
    """Eurostat's letters behind a figure, and its colon for a missing one."""


@dataclass(frozen=True)
class MapValues:
    header: str
    values: Mapping[str, str] = field(hash=False)


@dataclass(frozen=True)
class Compute:
    left: str
    operation: Operation
    right: str
    """A header, or else a number."""


@dataclass(frozen=True)
class Stack:
    """Columns such as one for each product become rows."""

    headers: tuple[str, ...]


@dataclass(frozen=True)
class LookUp:
    table: OtherTable
    matching: Mapping[str, str] = field(hash=False)
    """The other table's headers by this one's."""
    take: str


@dataclass(frozen=True)
class Mirror:
    """Gives a flow that has no return one."""

    halve: bool
    """The figure is that of both directions together."""


@dataclass(frozen=True)
class Share:
    """Divides the flows of each region in a key among its places. Other flows stay."""

    table: OtherTable
    region: str
    place: str
    weight: str
    """Blank: equal parts."""


Step = Split | SplitPosition | DropFlags | MapValues | Compute | Stack | LookUp | Mirror | Share
