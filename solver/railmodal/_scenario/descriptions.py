"""A variant's changes in words."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from .changes import (
    AddRow,
    Change,
    InYear,
    MergeCarriers,
    RaiseColumn,
    RemoveRow,
    RenameId,
    ReplaceTable,
    ScaleColumn,
    SetCell,
    SetExtraColumns,
    SetSetting,
    apply_changes,
    runs_of,
)
from .columns import Column, Kind, Value
from .difference import rows_by_key
from .own_splits import own_splits, places_of_split
from .rows import Record
from .scenario import Scenario
from .settings import Settings
from .tables import TABLES, Key

NumberText = Callable[[float, int], str]
"""Writes a number with so many decimals."""

_LISTED_ONE_BY_ONE = 8
_AS_IN_THE_BASE = "as in the base"


@dataclass(frozen=True)
class Description:
    text: str
    places: tuple[int, ...]
    """Of the changes that it stands for: many of one kind make one sentence."""
    void_because: str = ""
    """Why it has no effect on today's base; blank if it has one."""

    @property
    def has_lost_its_row(self) -> bool:
        return self.void_because not in ("", _AS_IN_THE_BASE)

    def __str__(self) -> str:
        return f"{self.text} ({self.void_because})" if self.void_because else self.text


def plain_number(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}"


def shortest(value: float, number: NumberText = plain_number) -> str:
    """With the decimals that it needs."""
    decimals = next((d for d in range(8) if math.isclose(round(value, d), value)), 8)
    return number(value, decimals)


def describe(
    base: Scenario, changes: Sequence[Change], number: NumberText = plain_number
) -> list[Description]:
    described: list[Description] = []
    splits = list(_splits(base, changes))
    said = {place for split in splits for place in split.places}
    scenario, start = base, 0
    for run in runs_of(changes):
        after = apply_changes(scenario, run)
        unsaid = {place: change for place, change in enumerate(run, start) if place not in said}
        described += _Wording(scenario, after, number).of_run(unsaid)
        scenario, start = after, start + len(run)
    return [*described, *splits]


def _splits(base: Scenario, changes: Sequence[Change]) -> Iterator[Description]:
    """One sentence each, for what is stored as five changes or more."""
    added = [c.row for c in changes if isinstance(c, AddRow) and c.table == "nodes"]
    for split in own_splits(base, changes):
        if split.alters_nothing:
            at = (
                row.cell("name") or row.cell("id") for row in added if row.cell("id") in split.nodes
            )
            track = row_name(base, "tracks", (split.track.id,))
            places = tuple(places_of_split(base, changes, split))
            yield Description(f"Splits {track} at {', '.join(map(str, at))}", places)


def row_name(scenario: Scenario, table: str, key: Key) -> str:
    """Such as 'track Girona – Figueres', for use inside a sentence."""
    name = scenario.display_name
    match table, key:
        case "tracks", (track_id,) if track := scenario.by_id(table).get(track_id):
            return f"track {name('nodes', track.start)} – {name('nodes', track.end)}"
        case "nodes", (node_id,) if node := scenario.by_id(table).get(node_id):
            return f"{node.kind} {name(table, node_id)}"
        case "demand", (origin, destination, product):
            trip = f"{scenario.place_name(origin)} to {scenario.place_name(destination)}"
            return f"demand for {name('products', product)} from {trip}"
        case "access", (zone, terminal):
            return f"lorry leg from {name('zones', zone)} to {name('nodes', terminal)}"
        case "growth", (product, year):
            return f"growth of {name('products', product) or 'demand'} by {year}"
        case "carbon_values", (year,):
            return f"carbon value in {year}"
        case "fleet", (carrier, vehicle):
            return f"{vehicle} in the fleet of {name('carriers', carrier)}"
        case "loads", (wagon, product):
            return f"load of {name('products', product)} in {wagon}"
        case "yard_costs", (carrier, yard, locomotive):
            user = f"{name('carriers', carrier)} with {locomotive}"
            return f"yard cost at {name('nodes', yard)} for {user}"
        case "coefficients", (coefficient, mode):
            return f"{mode} coefficient '{coefficient}'"
    return f"{TABLES[table].singular} {name(table, key[0])}"


def value_text(
    scenario: Scenario, column: Column | None, value: Value, number: NumberText = plain_number
) -> str:
    """With its unit."""
    if value is None or value in ("", ()):
        return "no limit" if column and "Blank: no limit" in column.help else "blank"
    if column and column.kind is Kind.FLAG:
        return column.choices[0 if value else 1]
    if isinstance(value, tuple):
        return "; ".join(value)
    if isinstance(value, str):
        return value
    unit = column.unit.format(currency=scenario.settings.currency) if column else ""
    digits = f"{value:g}" if column and column.whole else shortest(value, number)
    return f"{digits} {unit}".strip()


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _uncapitalised(label: str) -> str:
    return label[:1].lower() + label[1:]


class _Wording:
    """Of changes that lead from one scenario to the next."""

    def __init__(self, before: Scenario, after: Scenario, number: NumberText) -> None:
        self._before, self._after, self._number = before, after, number
        self._rows: dict[str, dict[Key, Record]] = {}

    def of_run(self, run: dict[int, Change]) -> Iterator[Description]:
        alike: dict[tuple[str, str], list[int]] = defaultdict(list)
        for place, change in run.items():
            alike[getattr(change, "column", ""), self._void_because(change)].append(place)
        for (_, void), places in alike.items():
            if len(places) > _LISTED_ONE_BY_ONE:
                yield Description(self._many(run[places[0]], len(places)), tuple(places), void)
            else:
                yield from (Description(self._one(run[place]), (place,), void) for place in places)

    def _row(self, table: str, key: Key) -> Record | None:
        if table not in self._rows:
            self._rows[table] = rows_by_key(self._before, table)
        return self._rows[table].get(key)

    def _void_because(self, change: Change) -> str:
        if isinstance(change, SetCell | RemoveRow | RenameId):
            row = self._row(change.table, change.key)
            if row is None:
                return f"no effect: the base has no such {TABLES[change.table].singular} any more"
            same = isinstance(change, SetCell) and row.cell(change.column) == change.value
        elif isinstance(change, AddRow):
            same = self._row(change.table, TABLES[change.table].key(change.row)) == change.row
        else:
            same = self._after == self._before
        return _AS_IN_THE_BASE if same else ""

    def _one(self, change: Change) -> str:
        match change:
            case SetSetting(key, value):
                new = self._new_value(Settings.column(key), self._before.settings, key, value)
                return f"{_capitalised(self._label(Settings, key))}: {new}"
            case SetCell("tracks", key, "capacity", 0):
                return f"Closes {row_name(self._before, 'tracks', key)}"
            case SetCell("tracks", key, "shape"):
                return f"Redraws {row_name(self._before, 'tracks', key)} on the map"
            case SetCell("nodes", key, "kind", str() as kind):
                return f"Makes {row_name(self._before, 'nodes', key)} a {kind}"
            case SetCell(table, key, name, value):
                row_type = TABLES[table].row_type
                new = self._new_value(row_type.column(name), self._row(table, key), name, value)
                subject = _capitalised(row_name(self._before, table, key))
                return f"{subject}: {self._label(row_type, name)} {new}"
            case AddRow(table, row):
                key = TABLES[table].key(row)
                verb = "Replaces" if self._row(table, key) else "Adds"
                return f"{verb} {row_name(self._after, table, key)}"
            case RemoveRow(table, key):
                return f"Removes {row_name(self._before, table, key)}"
            case RenameId(table, key, new_id):
                subject = _capitalised(row_name(self._before, table, key))
                return f"{subject}: id {new_id} instead of {', '.join(key)}"
            case SetExtraColumns(table, headers):
                return f"{TABLES[table].label}: further columns {', '.join(headers) or 'removed'}"
            case ReplaceTable(table, rows):
                size = self._number(len(rows), 0)
                return (
                    f"{TABLES[table].label}: a table of its own ({size} rows), "
                    "which edits of the base do not reach"
                )
            case ScaleColumn(table, name, factor):
                size = shortest(round(100 * abs(factor - 1), 6), self._number)
                effect = f"{size}% {'lower' if factor < 1 else 'higher'}"
                label = self._label(TABLES[table].row_type, name)
                return f"Every {TABLES[table].singular}: {label} {effect}"
            case RaiseColumn(table, name, at_least):
                row_type = TABLES[table].row_type
                least = value_text(self._before, row_type.column(name), at_least, self._number)
                label = self._label(row_type, name)
                return f"Every {TABLES[table].singular}: {label} at least {least}"
            case InYear(year):
                return f"Demand of the year {year:g}"
            case MergeCarriers(_, name):
                return f"Merges all carriers into one, {name}, with their lines and fleets"

    def _many(self, change: Change, count: int) -> str:
        assert isinstance(change, SetCell | AddRow | RemoveRow | RenameId)
        table, rows = TABLES[change.table], f"{self._number(count, 0)} rows"
        if isinstance(change, SetCell):
            return f"{table.label}: {self._label(table.row_type, change.column)} changed in {rows}"
        if isinstance(change, RenameId):
            return f"{table.label}: id changed in {rows}"
        return f"{table.label}: {rows} {'added' if isinstance(change, AddRow) else 'removed'}"

    def _new_value(self, column: Column | None, row: Record | None, name: str, new: Value) -> str:
        text = value_text(self._before, column, new, self._number)
        if row is None or row.cell(name) == new:
            return text
        return f"{text} instead of {value_text(self._before, column, row.cell(name), self._number)}"

    @staticmethod
    def _label(row_type: type[Record], name: str) -> str:
        column = row_type.column(name)
        return _uncapitalised(column.label) if column else name
