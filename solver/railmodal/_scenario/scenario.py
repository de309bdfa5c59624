"""A scenario: every table and setting that one run needs, immutable."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from .columns import columns_of
from .rows import (
    Carrier,
    Coefficient,
    Demand,
    FleetEntry,
    Line,
    Load,
    Locomotive,
    Node,
    Product,
    Record,
    Route,
    Track,
    Wagon,
    YardCost,
)
from .settings import Settings
from .tables import TABLES


@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario:
    """It may hold faults, so that they can be mended in the window: ``validate`` finds them."""

    settings: Settings = field(default_factory=Settings)
    nodes: tuple[Node, ...] = ()
    tracks: tuple[Track, ...] = ()
    products: tuple[Product, ...] = ()
    wagons: tuple[Wagon, ...] = ()
    loads: tuple[Load, ...] = ()
    locomotives: tuple[Locomotive, ...] = ()
    carriers: tuple[Carrier, ...] = ()
    fleet: tuple[FleetEntry, ...] = ()
    yard_costs: tuple[YardCost, ...] = ()
    lines: tuple[Line, ...] = ()
    demand: tuple[Demand, ...] = ()
    routes: tuple[Route, ...] = ()
    coefficients: tuple[Coefficient, ...] = ()
    extra_columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    """The headers of each table's unknown columns, in order, blank ones too."""

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(self.rows(name))} {name}" for name in TABLES if self.rows(name))
        return f"<Scenario {self.settings.name!r}: {counts}>"

    def rows(self, table: str) -> tuple[Any, ...]:
        found: tuple[Any, ...] = getattr(self, table)
        return found

    def with_rows(self, table: str, new_rows: Iterable[Record]) -> Self:
        kept = tuple(new_rows)
        headers = [
            *self.extra_columns.get(table, ()),
            *(name for row in kept for name in row.extra),
        ]
        changes: dict[str, Any] = {table: kept, "extra_columns": self._headers(table, headers)}
        return replace(self, **changes)

    def with_extra_columns(self, table: str, headers: Iterable[str]) -> Self:
        return replace(self, extra_columns=self._headers(table, headers))

    def with_settings(self, **values: Any) -> Self:
        """A copy with other settings, such as ``robustness_rail=1`` or ``limits=False``."""
        return replace(self, settings=replace(self.settings, **values))

    def by_id(self, table: str) -> Mapping[str, Any]:
        """The rows of a table that has ids; the first wins where an id repeats."""
        if table not in self._indexes:
            self._indexes[table] = {row.id: row for row in reversed(self.rows(table))}
        return self._indexes[table]

    def display_name(self, table: str, row_id: str) -> str:
        return str(getattr(self.by_id(table).get(row_id), "name", "") or row_id)

    def track_between(self, one: str, other: str) -> Track | None:
        return self._tracks_by_ends.get((one, other))

    def _headers(self, table: str, headers: Iterable[str]) -> dict[str, tuple[str, ...]]:
        merged = {**self.extra_columns, table: tuple(dict.fromkeys(headers))}
        return {name: kept for name, kept in merged.items() if kept}

    @cached_property
    def _indexes(self) -> dict[str, Mapping[str, Any]]:
        return {}

    @cached_property
    def _tracks_by_ends(self) -> dict[tuple[str, str], Track]:
        by_ends = {}
        for track in reversed(self.tracks):
            by_ends[track.start, track.end] = by_ends[track.end, track.start] = track
        return by_ends


def same_input(one: Scenario, other: Scenario) -> bool:
    """Whether a result of one holds for the other: names and map positions may differ."""
    return _same_record(one.settings, other.settings) and all(
        _same_rows(one.rows(table), other.rows(table)) for table in TABLES
    )


def _same_rows(one: tuple[Record, ...], other: tuple[Record, ...]) -> bool:
    return one is other or (len(one) == len(other) and all(map(_same_record, one, other)))


def _same_record(one: Record, other: Record) -> bool:
    if one is other or one == other:
        return True
    # Unknown columns of demand and routes can be attributes of the choice model.
    if isinstance(one, Demand | Route) and one.extra != other.extra:
        return False
    return all(
        column.cosmetic or getattr(one, column.attribute) == getattr(other, column.attribute)
        for column in columns_of(type(one))
    )
