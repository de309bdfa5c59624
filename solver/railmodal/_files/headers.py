"""Which column a header means, and which table a file or sheet name means."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from .._scenario import TABLES, Column, Finding, Kind
from .cells import fold
from .numbers import is_unit
from .units import conversion, names_with_unit

SETTINGS = "settings"
TABLE_NAMES = (SETTINGS, *TABLES)
SETTINGS_COLUMNS = (
    Column(Kind.TEXT, "Setting", "The name of the setting.", name="key", required=True),
    Column(Kind.TEXT, "Value", "Blank: the default.", name="value", required=True),
)
CONTINUED = " (continued)"
"""Ends the header of a column that holds the rest of a list too long for one cell."""


def table_columns(table: str) -> tuple[Column, ...]:
    return SETTINGS_COLUMNS if table == SETTINGS else TABLES[table].columns


def table_label(table: str) -> str:
    return "Settings" if table == SETTINGS else TABLES[table].label


def table_named(name: str) -> str | None:
    """For 'Yard costs', 'NODES.CSV', 'node.csv.txt' or a downloaded 'Study - nodes.csv'."""
    stem = fold(re.sub(r"(\.\w{3,4})+$", "", name).rpartition(" - ")[2])
    singulars = {fold(table).removesuffix("s"): table for table in TABLE_NAMES}
    return singulars.get(stem.removesuffix("s"))


def with_setting_rows(findings: Iterable[Finding], rows: Mapping[str, int]) -> list[Finding]:
    """The validator names a setting by its key; only the reader knows its row."""
    return [replace(f, row=rows.get(f.column)) if f.table == SETTINGS else f for f in findings]


def expected_names(columns: Sequence[Column]) -> set[str]:
    return {name for column in columns for name in _spellings(column)}


def match_headers(
    columns: Sequence[Column], headers: Sequence[str], *, converting: bool = False
) -> dict[int, Column]:
    """By the header's index. A column's own name beats its label; the first of equals wins.

    A caller that is ``converting`` units also gets headers such as 'Speed (mph)'.
    """
    matched: dict[int, Column] = {}
    ranks = (
        lambda header, column: header == column.name,
        lambda header, column: fold(header) == fold(column.name),
        means,
        lambda header, column: converting and _converts(header, column),
    )
    for fits in ranks:
        for column in columns:
            if column not in matched.values():
                free = (i for i, h in enumerate(headers) if i not in matched and fits(h, column))
                if (index := next(free, None)) is not None:
                    matched[index] = column
    return dict(sorted(matched.items()))


def _converts(header: str, column: Column) -> bool:
    if not names_with_unit(header, column):
        return False
    found = conversion(header, column)
    return found is None or found.fits


def means(header: str, column: Column) -> bool:
    bracketed = re.fullmatch(r"(.+)[(\[](.+)[)\]]", header)
    if bracketed and column.unit and is_unit(bracketed[2], column.unit):
        header = bracketed[1]
    return fold(header) in _spellings(column)


@cache
def _spellings(column: Column) -> frozenset[str]:
    """The name or the label, alone or with the column's own unit, as in 'Length (km)'."""
    units = ["", *(column.unit.format(currency=sign) for sign in ("", "eur"))]
    return frozenset(fold(word + unit) for word in (column.name, column.label) for unit in units)
