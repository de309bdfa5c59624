"""A project's measures: what each changes, and which can be built together.

A set of measures is a whole number, with a bit for each.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from .._analysis.causes import LIMIT_CELLS
from .._investment import Investment
from .._project import Project, Variant
from .._result import Limit
from .._scenario import (
    TABLES,
    AddRow,
    Change,
    Changes,
    Finding,
    InputError,
    Key,
    Kind,
    Record,
    RemoveRow,
    ReplaceTable,
    Scenario,
    SetCell,
    SetSetting,
    Settings,
    changes_between,
    row_name,
    rows_by_key,
)
from .money import comparison_faults
from .period import Period

_Place = tuple[str, Key, str]
"""A table, a row and a column; the last one or two are blank for a whole row or table."""


@dataclass(frozen=True, eq=False)
class Measure:
    variant: Variant
    base: Scenario
    scenario: Scenario

    @property
    def name(self) -> str:
        return self.variant.name

    @cached_property
    def changes(self) -> Changes:
        """Cell by cell, so that they mean the same whatever else is built."""
        return tuple(changes_between(self.base, _in_order_of(self.base, self.scenario)))

    @cached_property
    def extends(self) -> set[_Place]:
        """The carriers' lists of terminals that it only adds to, as a new terminal does."""
        built = self.scenario.by_id("carriers")
        return {
            ("carriers", (old.id,), "terminals")
            for old in self.base.carriers
            if old.terminals and old.id in built and {*old.terminals} < {*built[old.id].terminals}
        }

    @cached_property
    def writes(self) -> dict[_Place, object]:
        return dict(filter(None, map(_written, self.changes)))

    @cached_property
    def raised(self) -> dict[Limit, float] | None:
        """If all that it does is to raise limits that are open: each one's size in the base."""
        sizes = {}
        rows = {table: rows_by_key(self.base, table) for table, _ in _LIMIT_KINDS}
        for (table, key, column), value in self.writes.items():
            if (table, column) not in _LIMIT_KINDS:
                return None
            size = rows[table][key].cell(column)
            wider = math.inf if value is None else value
            if not (isinstance(size, int | float) and isinstance(wider, int | float)):
                return None
            if not 1 <= size <= wider:
                return None
            sizes[self._limit(table, key, column)] = float(size)
        return sizes

    def _limit(self, table: str, key: Key, column: str) -> Limit:
        if table == "fleet":
            wagon = key[1] in self.base.by_id("wagons")
            return Limit("wagons" if wagon else "locomotives", key[1], key[0])
        return Limit(_LIMIT_KINDS[table, column], key[0])  # type: ignore[arg-type]


_LIMIT_KINDS = {cell: kind for kind, cell in LIMIT_CELLS.items()}


def _in_order_of(base: Scenario, scenario: Scenario) -> Scenario:
    """A row that has only moved is no change, and must not put two measures at odds."""
    for name, table in TABLES.items():
        if (rows := scenario.rows(name)) != base.rows(name):
            places = {key: place for place, key in enumerate(rows_by_key(base, name))}
            ranks = [places.get(table.key(row), len(places)) for row in rows]
            order = sorted(range(len(rows)), key=ranks.__getitem__)
            scenario = scenario.with_rows(name, [rows[place] for place in order])
    return scenario


def _written(change: Change) -> tuple[_Place, object] | None:
    """None for what bears on no answer, such as a name."""
    match change:
        case SetSetting(name, value) if _counts(Settings, name):
            return ("settings", ("",), name), value
        case SetCell(table, key, name, value) if _counts(TABLES[table].row_type, name):
            return (table, key, name), value
        case AddRow(table, row):
            return (table, TABLES[table].key(row), ""), row
        case RemoveRow(table, key):
            return (table, key, ""), None
        case ReplaceTable(table, rows):
            return (table, (), ""), rows
    return None


def _counts(record_type: type[Record], name: str) -> bool:
    column = record_type.column(name)
    return column is None or not column.cosmetic or column.kind is Kind.NUMBER


@dataclass(frozen=True)
class Overlap:
    """Two measures set the same cell."""

    one: str
    other: str
    where: str
    clash: bool
    """To different values, so that they cannot both be built."""

    def __str__(self) -> str:
        both = f"“{self.one}” and “{self.other}” both set {self.where}"
        if self.clash:
            return f"{both}, so a package holds at most one of them."
        return f"{both} alike. Together they pay for it twice."


def overlaps(measures: Sequence[Measure]) -> Iterator[Overlap]:
    for one, other in combinations(measures, 2):
        shared = [*_shared(one, other), *_shared(other, one)]
        if shared:
            place, clash = max(shared, key=lambda found: found[1])
            yield Overlap(one.name, other.name, _in_words(one.scenario, place), clash)


def _shared(one: Measure, other: Measure) -> Iterator[tuple[_Place, bool]]:
    for place, value in one.writes.items():
        table, key, _ = place
        if place in one.extends and place in other.extends:
            continue
        if place in other.writes:
            yield place, value != other.writes[place]
        elif (table, key, "") in other.writes or (table, (), "") in other.writes:
            yield place, True


def _in_words(scenario: Scenario, place: _Place) -> str:
    table, key, name = place
    column = (Settings if table == "settings" else TABLES[table].row_type).column(name)
    label = f"'{column.label if column else name}'"
    if table == "settings":
        return f"the setting {label}"
    if not key:
        return f"the table of {TABLES[table].label.lower()}"
    if not name:
        return f"the {TABLES[table].singular} '{', '.join(key)}'"
    return f"{label} of {row_name(scenario, table, key)}"


def measures_of(project: Project, variants: Iterable[Variant] | None = None) -> list[Measure]:
    """By default, of the variants that have an investment."""
    chosen = (v for v in project.variants if v.investment) if variants is None else variants
    return [Measure(variant, project.base, project.scenario(variant.id)) for variant in chosen]


def find_variant(project: Project, name: str) -> Variant | None:
    return next((v for v in project.variants if name in (v.id, v.name)), None)


def with_needs(project: Project, variant: Variant) -> list[Variant]:
    """It and all that it needs, in the project's order."""
    found, waiting = set(), [variant]
    while waiting:
        if (one := waiting.pop()).id not in found:
            found.add(one.id)
            needs = one.investment.needs if one.investment else ()
            waiting += filter(None, (find_variant(project, name) for name in needs))
    return [v for v in project.variants if v.id in found]


def scheduled(variant: Variant, base_year: int) -> Investment:
    """With its opening year filled in. A variant with no investment is a policy from the start."""
    investment = variant.investment or Investment(opens=base_year)
    return replace(investment, opens=base_year + 1) if investment.opens is None else investment


def investment_faults(project: Project, variant: Variant, period: Period) -> Iterator[Finding]:
    def fault(column: str, cause: str, remedy: str) -> Finding:
        return Finding(table=f"measure “{variant.name}”", cause=f"{column} {cause}", remedy=remedy)

    investment = scheduled(variant, period.first)
    for column, amount in (("its cost", investment.cost), ("its upkeep", investment.upkeep)):
        if not _is_number(amount):
            yield fault(column, f"'{amount}' is not a finite number", "Enter 0 or more.")
        elif amount < 0:
            yield fault(column, f"of {amount:,.15g} is negative", "Enter 0 or more.")
    if not _is_number(life := investment.life) or life < 1 or life % 1:
        yield fault("its life", f"cannot be {life} years", "Enter a whole number, 1 or more.")
    if (opens := investment.opens) not in period.years:
        years = f"{period.first} to {period.last}"
        remedy = f"Enter a year from {years}, or change the base year or the appraisal period."
        shown = f"'{opens}', which is text," if isinstance(opens, str) else str(opens)
        yield fault("its opening year", f"{shown} is not a year of the appraisal period", remedy)
    for verb, names in (("needs", investment.needs), ("excludes", investment.excludes)):
        for name in names:
            other = find_variant(project, name)
            if other is None or (other.investment is None and verb == "needs"):
                remedy = "Name a variant that has an investment, or take the link out."
                shown = other.name if other else name
                yield fault(f"it {verb}", f"“{shown}”, which is not a measure", remedy)
            elif verb == "needs" and opens in period.years:
                later = scheduled(other, period.first).opens
                if later in period.years and later > opens:  # type: ignore[operator]
                    cause = f"“{other.name}”, which opens later, in {later}"
                    yield fault("it needs", cause, f"Let it open in {later} or after.")


def _is_number(value: object) -> bool:
    try:
        return math.isfinite(value)  # type: ignore[arg-type]
    except TypeError:
        return False


class Catalogue:
    """Measures that are free of faults. Raises ``InputError`` for any that are not."""

    def __init__(self, project: Project, measures: Sequence[Measure], period: Period) -> None:
        faults = [
            fault
            for m in measures
            for fault in (
                *investment_faults(project, m.variant, period),
                *comparison_faults(m.base, m.scenario, f"“{m.name}”"),
            )
        ]
        if faults:
            raise InputError(faults)
        self.measures = measures
        self.investments = [_in_numbers(scheduled(m.variant, period.first)) for m in measures]
        self.overlaps = list(overlaps(measures))
        bits = {key: 1 << i for i, m in enumerate(measures) for key in (m.name, m.variant.id)}
        self.closure = [
            sum(bits[v.id] for v in with_needs(project, measure.variant)) for measure in measures
        ]
        """By measure: it and all that it needs."""
        rivals = [(overlap.one, overlap.other) for overlap in self.overlaps if overlap.clash]
        for measure, investment in zip(measures, self.investments, strict=True):
            rivals += [(measure.name, name) for name in investment.excludes if name in bits]
        barred: dict[int, int] = defaultdict(int)
        for one, other in rivals:
            if bits[one] != bits[other]:
                barred[bits[one]] |= bits[other]
                barred[bits[other]] |= bits[one]
        self.rivals = [barred[1 << index] for index in range(len(measures))]

    def __len__(self) -> int:
        return len(self.measures)

    def names(self, chosen: int) -> tuple[str, ...]:
        return tuple(self.measures[index].name for index in members(chosen))

    def cost(self, chosen: int) -> float:
        return float(sum(self.investments[index].cost for index in members(chosen)))

    def is_possible(self, chosen: int) -> bool:
        return not any(
            self.rivals[index] & chosen or self.closure[index] & ~chosen
            for index in members(chosen)
        )

    def adding(self, chosen: int, index: int) -> int:
        """With this measure and what it needs, and without their rivals."""
        for member in members(self.closure[index]):
            for rival in members(self.rivals[member] & chosen):
                chosen = self.dropping(chosen, rival)
        return chosen | self.closure[index]

    def dropping(self, chosen: int, index: int) -> int:
        """Without this measure and those that need it."""
        return sum(1 << kept for kept in members(chosen) if not self.closure[kept] >> index & 1)

    def affordable(self, budget: float, most: int) -> list[int] | None:
        """Every set that can be built for the budget; None if there are more than ``most``."""
        found = {0}
        for closure in self.closure:
            larger = {chosen | closure for chosen in found} - found
            found.update(s for s in larger if self.cost(s) <= budget and self.is_possible(s))
            if len(found) > most:
                return None
        return sorted(found)


def _in_numbers(investment: Investment) -> Investment:
    """A spreadsheet or a DataFrame hands over years as 2030.0."""
    cost, upkeep, opens = float(investment.cost), float(investment.upkeep), investment.opens or 0
    return replace(
        investment, cost=cost, upkeep=upkeep, opens=int(opens), life=int(investment.life)
    )


def members(chosen: int) -> list[int]:
    return [index for index in range(chosen.bit_length()) if chosen >> index & 1]


def changes_together(project: Project, names: Collection[str]) -> Changes:
    """The changes to the base that build all these measures."""
    measures = measures_of(project, (v for v in project.variants if v.name in names))
    if len(measures) == 1:
        return measures[0].variant.changes
    return tuple(combined(measures))


def combined(measures: Iterable[Measure]) -> Iterator[Change]:
    """Their changes in turn. A carrier serves the terminals that any of them adds."""
    served: dict[Key, tuple[str, ...]] = {}
    for measure in measures:
        for change in measure.changes:
            match change:
                case SetCell(table, key, name, tuple(ids)) if (table, key, name) in measure.extends:
                    served[key] = tuple(dict.fromkeys((*served.get(key, ()), *ids)))
                    yield replace(change, value=served[key])
                case _:
                    yield change
