"""The tables of a whole workbook or folder into a scenario that may have its own."""

from collections.abc import Collection
from dataclasses import replace

from ..._scenario import Scenario, Settings, columns_of, new_scenario, with_what_is_lacking
from ..headers import SETTINGS, TABLE_NAMES
from ..scenario_reader import ScenarioReading

_BACKBONE = {"nodes", "tracks", "demand"}


def usual_tables(reading: ScenarioReading) -> set[str]:
    """A whole scenario empties the tables that it lacks; a part of one leaves the others be."""
    filled = {name for name in reading.tables if row_count(reading.scenario, name)}
    return (set(TABLE_NAMES) if filled >= _BACKBONE else filled) - reading.broken_tables


def with_tables(present: Scenario, source: Scenario, tables: Collection[str]) -> Scenario:
    """A study with carriers of its own takes none of a new project's defaults."""
    before = present
    if "carriers" in tables and source.carriers and present == new_scenario():
        before = present = Scenario()
    for table in tables:
        if table == SETTINGS:
            present = replace(present, settings=source.settings)
        else:
            headed = present.with_extra_columns(table, source.extra_columns.get(table, ()))
            present = headed.with_rows(table, source.rows(table))
    return (
        present
        if {*tables} >= {*TABLE_NAMES} and source.carriers
        else with_what_is_lacking(before, present)
    )


def rejected_tonnes(reading: ScenarioReading) -> float:
    """Of the flows whose figure can be read."""
    rejected = {fault.row for fault in reading.faults if fault.table == "demand"}
    return sum(
        r.tonnes for r in reading.scenario.demand if r.source_row in rejected and r.tonnes > 0
    )


def row_count(scenario: Scenario, table: str) -> int:
    """Of the settings, those that differ from their defaults."""
    if table != SETTINGS:
        return len(scenario.rows(table))
    changed = [c for c in columns_of(Settings) if scenario.settings.cell(c.name) != c.default]
    return len(changed) + len(scenario.settings.extra)
