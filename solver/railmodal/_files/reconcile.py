"""Makes tables agree where a spreadsheet or a typist spelt one word in two ways."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from .._scenario import (
    BUILT_IN_ATTRIBUTES,
    STANDARD_GAUGE,
    TABLES,
    Column,
    Finding,
    Kind,
    Scenario,
    Value,
    searchable,
)
from .cells import fold

_GAUGED = ("tracks", "wagons", "locomotives")
_NUMERAL = re.compile(r"\d+(\.\d+)?", re.ASCII)
_GAUGE_SEPARATOR = re.compile(r"\s*,(?!\d{3}\b)\s*")


def reconciled(scenario: Scenario) -> tuple[Scenario, list[Finding]]:
    notes: list[Finding] = []
    for table in TABLES:
        rows, found = reconciled_rows(scenario, table, scenario.rows(table))
        scenario, notes = scenario.with_rows(table, rows), notes + found
    return scenario, notes


def reconciled_rows(
    scenario: Scenario, table: str, rows: Sequence[Any], *, by_name: bool = False
) -> tuple[Sequence[Any], list[Finding]]:
    """The rows in the scenario's spelling. ``by_name`` lets a name stand for its id."""
    notes = []
    for column in TABLES[table].columns:
        if not column.refers_to:
            continue
        before = rows
        rows = _respelt(rows, column, _id_finder(scenario, column, by_name))
        if rows is not before:
            notes.append(_note(table, column, before, rows))
    declared = TABLES[table].row_type.column
    if table in _GAUGED:
        rows = _respelt(rows, declared("gauges"), _gauge_finder(scenario, rows))
    if table == "coefficients":
        rows = _respelt(rows, declared("attribute"), _attribute_finder(scenario))
    return rows, notes


Finder = Callable[[str], list[str]]
"""The words that one written word stands for."""


def _respelt(rows: Sequence[Any], column: Column, find: Finder) -> Sequence[Any]:
    changed: dict[Value, Value] = {}
    for old in {getattr(row, column.attribute) for row in rows}:
        listed = column.kind is Kind.LIST
        new = tuple(word for item in old for word in find(item)) if listed else find(old)[0]
        if new != old:
            changed[old] = new
    if not changed:
        return rows
    return [
        replace(row, **{column.attribute: changed[old]})
        if (old := getattr(row, column.attribute)) in changed
        else row
        for row in rows
    ]


def _id_finder(scenario: Scenario, column: Column, by_name: bool) -> Finder:
    targets = [row for table in column.refers_to for row in scenario.rows(table)]
    ids = {row.id for row in targets}
    # Excel turns 007 into 7 in one sheet, and leaves it in a list such as 007;008 in the next.
    numerals = _unique((Decimal(name), name) for name in ids if _NUMERAL.fullmatch(name))
    names = _unique(
        (searchable(name), row.id)
        for row in (targets if by_name else ())
        for name in (row.id, getattr(row, "name", ""))
        if name
    )

    def find_one(word: str) -> str:
        if word in ids:
            return word
        numeral = numerals.get(Decimal(word)) if _NUMERAL.fullmatch(word) else None
        return numeral or names.get(searchable(word)) or word

    def find(word: str) -> list[str]:
        if column.kind is Kind.LIST and "," in word and word not in ids:
            parts = [find_one(part.strip()) for part in word.split(",")]
            if ids.issuperset(parts):
                return parts
        return [find_one(word)]

    return find


def _unique(pairs: Iterable[tuple[Any, str]]) -> dict[Any, str]:
    ids = defaultdict(set)
    for key, row_id in pairs:
        ids[key].add(row_id)
    return {key: found.pop() for key, found in ids.items() if len(found) == 1}


def _gauge_finder(scenario: Scenario, new_rows: Sequence[Any]) -> Finder:
    """Gauges are keywords of the user's own, so 'Iberian' and 'iberian' are one gauge."""
    rows = [*(row for table in _GAUGED for row in scenario.rows(table)), *new_rows]
    written = Counter(gauge for row in rows for gauge in row.gauges)
    words = [word for gauge, _ in written.most_common() for word in _GAUGE_SEPARATOR.split(gauge)]
    plainest_first = sorted(words, key=lambda word: not (word.isalpha() and word.islower()))
    spelling = {fold(word) or word: word for word in reversed([*STANDARD_GAUGE, *plainest_first])}
    return lambda gauge: [spelling[fold(w) or w] for w in _GAUGE_SEPARATOR.split(gauge) if w]


def _attribute_finder(scenario: Scenario) -> Finder:
    own = {name for table in ("routes", "demand") for name in scenario.extra_columns.get(table, ())}
    numeric = [column.name for column in TABLES["demand"].columns if column.kind is Kind.NUMBER]
    spelling = {fold(name): name for name in (*sorted(own), *numeric, *BUILT_IN_ATTRIBUTES)}
    return lambda name: [name if name in own else spelling.get(fold(name) or name, name)]


def _note(table: str, column: Column, before: Sequence[Any], after: Sequence[Any]) -> Finding:
    pairs = [
        (old, getattr(old, column.attribute), getattr(new, column.attribute))
        for old, new in zip(before, after, strict=True)
        if old is not new
    ]
    row, old, new = pairs[0]
    old, new = (";".join(value) if isinstance(value, tuple) else value for value in (old, new))
    more = f", and likewise in {len(pairs) - 1:,} more rows" if len(pairs) > 1 else ""
    return Finding(
        severity="warning",
        table=table,
        row=row.source_row,
        column=column.name,
        cause=f"'{old}' is not an id, and was taken to mean '{new}'{more}",
        remedy="If that is wrong, correct the id.",
    )
