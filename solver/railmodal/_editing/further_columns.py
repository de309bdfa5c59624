"""Columns that a table holds beyond its declared ones, described like those."""

import re
from collections.abc import Iterable, Sequence
from operator import attrgetter

from .._files import fold
from .._scenario import (
    BUILT_IN_ATTRIBUTES,
    LARGEST_NUMBER,
    TABLES,
    Column,
    Kind,
    Record,
    Scenario,
    Value,
)

ATTRIBUTE_TABLES = ("demand", "routes")
# With a leading zero or very many digits it is a code.
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,11})(?:\.\d+)?(?:e[+-]?\d{1,2})?", re.ASCII)


def editable_columns(scenario: Scenario, table: str) -> list[Column]:
    """A further column has no ``attribute``; it is cosmetic unless a coefficient uses it."""
    headers = scenario.extra_columns.get(table, ())
    return [*TABLES[table].columns, *(further_column(scenario, table, name) for name in headers)]


def further_column(scenario: Scenario, table: str, header: str) -> Column:
    if users := coefficients_using(scenario, table, header):
        kind, explanation = Kind.NUMBER, f"An attribute, used by: {'; '.join(users)}."
    else:
        cells = {row.extra[header] for row in scenario.rows(table) if header in row.extra}
        kind = Kind.NUMBER if cells and all(map(_NUMBER.fullmatch, cells)) else Kind.TEXT
        explanation = "A column of your own. It is kept, and has no effect"
        explanation += " until a coefficient uses it." if table in ATTRIBUTE_TABLES else "."
    limits = -LARGEST_NUMBER, LARGEST_NUMBER
    return Column(kind, header, explanation, "", *limits, cosmetic=not users, name=header)


def coefficients_using(scenario: Scenario, table: str, header: str) -> list[str]:
    if table not in ATTRIBUTE_TABLES or header in BUILT_IN_ATTRIBUTES:
        return []
    return [row.name for row in scenario.coefficients if row.attribute == header]


def column_values(rows: Iterable[Record], column: Column) -> Sequence[Value]:
    """A further column's texts as numbers, where they are."""
    if column.attribute:
        return list(map(attrgetter(column.attribute), rows))
    texts = [row.extra.get(column.name, "") for row in rows]
    numeric = filter(_NUMBER.fullmatch, set(texts)) if column.kind is Kind.NUMBER else ()
    numbers = {text: float(text) for text in numeric}
    return [numbers.get(text, text) for text in texts]


def header_fault(scenario: Scenario, table: str, header: str) -> tuple[str, str] | None:
    """The cause and remedy if a new column cannot have this name."""
    if not fold(header):
        return "its name has no letter or digit", "Give it a name."
    columns = editable_columns(scenario, table)
    if fold(header) in {fold(name) for column in columns for name in (column.name, column.label)}:
        return f"the table already has a column '{header}'", "Choose another name."
    if table in ATTRIBUTE_TABLES and header in BUILT_IN_ATTRIBUTES:
        return f"'{header}' is an attribute that the model works out", "Choose another name."
    return None
