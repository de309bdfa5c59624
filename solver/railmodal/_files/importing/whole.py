"""The tables of a whole workbook or folder into a scenario that may have its own."""

from collections.abc import Iterable
from dataclasses import replace

from ..._scenario import Scenario, Settings, columns_of
from ..headers import SETTINGS, TABLE_NAMES
from ..scenario_reader import ScenarioReading

_BACKBONE = {"nodes", "tracks", "demand"}


def usual_tables(reading: ScenarioReading) -> set[str]:
    """A whole scenario empties the tables that it lacks; a part of one leaves the others be."""
    filled = {name for name in reading.tables if row_count(reading.scenario, name)}
    return (set(TABLE_NAMES) if filled >= _BACKBONE else filled) - reading.broken_tables


def with_tables(present: Scenario, source: Scenario, tables: Iterable[str]) -> Scenario:
    for table in tables:
        if table == SETTINGS:
            present = replace(present, settings=source.settings)
        else:
            headed = present.with_extra_columns(table, source.extra_columns.get(table, ()))
            present = headed.with_rows(table, source.rows(table))
    return present


def row_count(scenario: Scenario, table: str) -> int:
    """Of the settings, those that differ from their defaults."""
    if table != SETTINGS:
        return len(scenario.rows(table))
    changed = [c for c in columns_of(Settings) if scenario.settings.cell(c.name) != c.default]
    return len(changed) + len(scenario.settings.extra)
