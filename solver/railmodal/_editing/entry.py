"""From what was typed or pasted to cells that can be set, and a reason for each that cannot."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from .._files import (
    AmbiguousNumber,
    CellError,
    Mark,
    cell_text,
    format_number,
    parse_cell,
    parse_number,
    typed_mark,
)
from .._scenario import (
    TABLES,
    Cell,
    Column,
    Kind,
    Scenario,
    Value,
    clashing_ids,
    did_you_mean,
    searchable,
)
from .offered import NAME_SEPARATOR

Entry = tuple[int, Column, str]
"""A row's index, a column and a text."""

# A suggestion compares against every id, so only the first few refusals get one.
_MOST_SUGGESTIONS = 3
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+", re.ASCII)
_LARGE_UNITS = ("t", "m", "km", "vehicles", "{currency}", "{currency}/train")


@dataclass(frozen=True)
class Refusal:
    index: int
    label: str
    """The column's."""
    cause: str
    remedy: str
    doubt: AmbiguousNumber | None = None


def read_cells(
    scenario: Scenario, entries: Iterable[Entry], decimal: Mark, *, sure: bool = True
) -> tuple[list[Cell], list[Refusal]]:
    """``decimal`` is the computer's mark. Unless it is ``sure``, 6.000 tonnes are refused."""
    cells: list[Cell] = []
    refusals, ids = [], _Ids(scenario)
    for index, column, text in entries:
        large = column.unit in _LARGE_UNITS or column.unit.endswith("/year")
        mark = decimal if sure or column.unit == "°" else typed_mark(text, decimal, large=large)
        try:
            value = (
                _read(column, text, mark) if column.attribute else _further(column, text, decimal)
            )
        except AmbiguousNumber as doubt:
            remedy = "Write it without a thousands separator, or with a fourth decimal."
            refusals.append(Refusal(index, column.label, doubt.cause, remedy, doubt))
        except CellError as error:
            refusals.append(Refusal(index, column.label, error.cause, error.remedy))
        else:
            cells.append((index, column.name, ids.meant(column, value)))
    return cells, refusals


def screen_cells(
    scenario: Scenario, table: str, cells: Sequence[Cell], taken: Collection[str] = ()
) -> tuple[list[Cell], list[Refusal]]:
    """Refuses values out of range, ids in use, and unknown ids in place of something better.

    An unknown id may fill an empty cell, so that tables can be pasted in any order.
    """
    declared = {column.name: column for column in TABLES[table].columns}
    rows, passed, refusals = scenario.rows(table), [], list[Refusal]()
    for cell in cells:
        index, name, value = cell
        fault = None
        if (column := declared.get(name)) and value != (
            old := getattr(rows[index], column.attribute)
        ):
            fault = column.fault(value)
            if name == "id" and value in taken:
                fault = (
                    f"a variant has a row of its own with the id '{value}'",
                    "Choose another id.",
                )
            if not fault and old:
                suggest = len(refusals) < _MOST_SUGGESTIONS
                fault = _unknown_id(scenario, column, value, old, suggest=suggest)
        if column and fault:
            refusals.append(Refusal(index, column.label, *fault))
        else:
            passed.append(cell)
    clashes = set(clashing_ids(scenario, table, passed))
    for index, name, value in clashes:
        cause = f"the id '{value}' is already in use"
        refusals.append(Refusal(index, declared[name].label, cause, "Choose another id."))
    return [cell for cell in passed if cell not in clashes], refusals


def _read(column: Column, text: str, decimal: Mark | None) -> Value:
    value = parse_cell(column, text, decimal)
    if fault := column.fault(value):
        raise CellError(*fault)
    return value


def _further(column: Column, text: str, decimal: Mark) -> str:
    """Further columns hold text, with numbers in the one form that the model reads."""
    text = cell_text(text)
    if text and not column.cosmetic:
        number = _read(column, text, decimal)
        return format_number(number) if isinstance(number, float) else text
    if _DECIMAL_COMMA.fullmatch(text) and (decimal == "," or column.kind is Kind.NUMBER):
        return format_number(parse_number(text, decimal))
    return text


def _unknown_id(
    scenario: Scenario, column: Column, value: Value, old: Value, *, suggest: bool
) -> tuple[str, str] | None:
    if not column.refers_to:
        return None
    known = [scenario.by_id(table) for table in column.refers_to]
    for row_id in _items(value):
        if row_id not in _items(old) and not any(row_id in ids for ids in known):
            targets = " or ".join(column.refers_to)
            hint = did_you_mean(row_id, [name for ids in known for name in ids]) if suggest else ""
            remedy = f"{hint}Choose from the list, or add it to {targets} first."
            return f"'{row_id}' is not in the {targets} table", remedy
    return None


def _items(value: Value) -> tuple[str, ...]:
    return value if isinstance(value, tuple) else (str(value),)


class _Ids:
    """Finds the id that was meant: from a drop-down's label, a name, or another spelling."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._aliases: dict[tuple[str, ...], dict[tuple[bool, str], set[str]]] = {}
        """By tables, the ids that a text may mean: with its accents, and failing that without."""

    def meant(self, column: Column, value: Value) -> Value:
        if not column.refers_to:
            return value
        if isinstance(value, tuple):
            return tuple(found for item in value for found in self._listed(column, item))
        return self._find(column, str(value)) or value

    def _listed(self, column: Column, item: str) -> list[str]:
        if found := self._find(column, item):
            return [found]
        # A list written with commas, if every part is known.
        parts = [self._find(column, part.strip()) for part in item.split(",")]
        return parts if all(parts) else [item]

    def _find(self, column: Column, text: str) -> str:
        tables = column.refers_to
        if any(text in self._scenario.by_id(table) for table in tables):
            return text
        if tables not in self._aliases:
            aliases = self._aliases[tables] = defaultdict(set)
            for row in (row for table in tables for row in self._scenario.rows(table)):
                name = getattr(row, "name", "")
                for alias in (row.id, name, f"{row.id}{NAME_SEPARATOR}{name}"):
                    aliases[True, alias.casefold()].add(row.id)
                    aliases[False, searchable(alias)].add(row.id)
        known = self._aliases[tables]
        found = known.get((True, text.casefold())) or known.get((False, searchable(text)), set())
        return next(iter(found)) if text and len(found) == 1 else ""
