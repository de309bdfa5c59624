"""A scenario: every table and setting that one run needs, immutable."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeVar

from .rows import (
    Access,
    CarbonValue,
    Carrier,
    Coefficient,
    Demand,
    FleetEntry,
    Growth,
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
    Zone,
)
from .settings import Settings
from .tables import TABLES

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario:
    """It may hold faults, so that they can be mended in the window: ``validate`` finds them."""

    settings: Settings = field(default_factory=Settings)
    nodes: tuple[Node, ...] = ()
    tracks: tuple[Track, ...] = ()
    zones: tuple[Zone, ...] = ()
    access: tuple[Access, ...] = ()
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
    growth: tuple[Growth, ...] = ()
    carbon_values: tuple[CarbonValue, ...] = ()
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

    def place(self, place_id: str) -> Node | Zone | None:
        """What an origin or a destination names."""
        return self.by_id("nodes").get(place_id) or self.by_id("zones").get(place_id)

    def place_name(self, place_id: str) -> str:
        place = self.place(place_id)
        return place.name if place and place.name else place_id

    def track_between(self, one: str, other: str) -> Track | None:
        return self._tracks_by_ends.get((one, other))

    def derived(self, work_out: Callable[["Scenario"], T], known: T | None = None) -> T:
        """``work_out(self)``, worked out once, unless the caller has it as ``known``."""
        if work_out not in self._derived:
            self._derived[work_out] = work_out(self) if known is None else known
        value: T = self._derived[work_out]
        return value

    def __getstate__(self) -> dict[str, Any]:
        """A copy, or a scenario sent to another process, leaves behind what was worked out."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    @cached_property
    def _derived(self) -> dict[object, Any]:
        return {}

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
