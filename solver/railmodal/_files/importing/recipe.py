"""What the planner chooses for an import: where each column comes from, and which rows count."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from ..._scenario import Column
from ..cells import Mark
from .steps import Filter, LookUp, Mirror, OtherTable, Share, Step

Mode = Literal["replace", "append", "update", "add"]
Repeats = Literal["reject", "last", "sum", "fold"]
Question = Literal["one_way", "rail_only"]
"""Whether a matrix is triangular; whether the present tonnes include the file's rail tonnes."""

ADDABLE = ("nodes", "zones", "products", "carriers")
"""Tables whose rows need no more than an id."""
AMOUNTS = ("tonnes", "observed_rail_t")
"""The columns that add up, and are divided when a flow is."""


@dataclass(frozen=True)
class FromColumn:
    header: str
    factor: float | None = None
    """Overrules the unit that the file states."""


@dataclass(frozen=True)
class Constant:
    text: str


@dataclass(frozen=True)
class OnTheMap:
    """A track's length along its shape, or else in a straight line, times a detour."""

    detour: float


@dataclass(frozen=True)
class AlongRoads:
    """The shortest way over a table of road links."""

    table: OtherTable
    start: str
    end: str
    length: str


@dataclass(frozen=True)
class PerRoadKm:
    """A demand row's road price, as a rate per tonne-km."""

    rate: float


@dataclass(frozen=True)
class MadeUpId:
    """From a track's ends, or else numbered."""


Source = FromColumn | Constant | OnTheMap | AlongRoads | PerRoadKm | MadeUpId


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """It is stored with the project, so a field keeps its name and meaning."""

    table: str
    header_row: int = 0
    matrix: bool = False
    """Origins down the side and destinations along the top."""
    steps: tuple[Step, ...] = ()
    filters: tuple[Filter, ...] = ()
    """A row must pass all of them, but only one of several 'is' on one column."""
    sources: Mapping[str, Source] = field(default_factory=dict, hash=False)
    """By the table's column."""
    mode: Mode = "replace"
    repeats: Repeats = "reject"
    """What becomes of rows of the file that share a key."""
    adding: tuple[str, ...] = ()
    """The columns whose unknown ids are added to their table rather than rejected."""
    keep_other_columns: bool = True
    system: str = ""
    """The EPSG code of the positions; blank for degrees."""
    answers: Mapping[str, float] = field(default_factory=dict, hash=False)
    """What its units rest on, such as the days a year."""
    questions: tuple[Question, ...] = ()
    """Those that are still open."""
    decimal: Mark | None = None
    """For numbers of the file that read both ways."""
    typed_decimal: Mark = "."
    """For constants and filters."""

    def header_of(self, column: str) -> str:
        source = self.sources.get(column)
        return source.header if isinstance(source, FromColumn) else ""

    def with_steps(self, *steps: Step) -> Self:
        mirrored = any(isinstance(step, Mirror) for step in steps)
        questions = tuple(own for own in self.questions if not (mirrored and own == "one_way"))
        return replace(self, steps=steps, questions=questions)

    @property
    def other_tables(self) -> list[OtherTable]:
        parts = (*self.steps, *self.sources.values())
        return [part.table for part in parts if isinstance(part, LookUp | Share | AlongRoads)]


def can_add(column: Column) -> bool:
    return bool(column.refers_to) and column.refers_to[0] in ADDABLE
