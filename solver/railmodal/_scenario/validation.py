"""Every fault of a scenario at once, for the window and the command line alike."""

from collections.abc import Iterator
from difflib import get_close_matches

from .checking import checked
from .columns import Column, columns_of
from .consistency import consistency_errors, consistency_warnings
from .findings import Finding, errors_among, few_for_each_cell, finding_at, numbered_as_listed
from .plausibility import check_plausibility
from .scenario import Scenario
from .settings import Settings
from .tables import TABLES, Key, Table

# A suggestion compares against every id, so only the first few faults of a column get one.
_MOST_SUGGESTIONS = 5


def validate(scenario: Scenario) -> list[Finding]:
    """Errors, which prevent a run, and then warnings."""
    return _all_findings(scenario, file_rows=True)


def validate_as_listed(scenario: Scenario) -> list[Finding]:
    """For the window, whose tables count rows from 1 whatever file they once came from."""
    return numbered_as_listed(_all_findings(scenario, file_rows=False))


def errors_in(scenario: Scenario) -> list[Finding]:
    """Those of ``validate``, in next to no time for tables that were checked before."""
    return _in_order(errors_among(_faults(scenario, file_rows=True)))


def _all_findings(scenario: Scenario, *, file_rows: bool) -> list[Finding]:
    findings = _faults(scenario, file_rows=file_rows)
    findings += few_for_each_cell(consistency_warnings(scenario))
    return _in_order([*findings, *check_plausibility(scenario)])


def _faults(scenario: Scenario, *, file_rows: bool) -> list[Finding]:
    findings = list(_check_settings(scenario.settings))
    for name, table in TABLES.items():
        if scenario.rows(name):
            targets = sorted({target for column in table.columns for target in column.refers_to})
            findings += checked(scenario, (name, *targets), _check_table, name, file_rows)
    return [*findings, *consistency_errors(scenario)]


def _check_table(scenario: Scenario, name: str, file_rows: bool) -> Iterator[Finding]:
    table = TABLES[name]
    for column in table.columns:
        yield from _check_cells(scenario, table, column)
        yield from _check_references(scenario, table, column)
    yield from _check_keys(scenario, table, file_rows)


def _in_order(findings: list[Finding]) -> list[Finding]:
    order = {name: place for place, name in enumerate(("settings", *TABLES))}
    return sorted(findings, key=lambda f: (f.severity, order[f.table], f.index or 0))


def did_you_mean(word: str, known: list[str]) -> str:
    same_letters = [other for other in known if other.casefold() == word.casefold()]
    close = same_letters or get_close_matches(word, known, n=1, cutoff=0.75)
    return f"Did you mean '{close[0]}'? " if close else ""


def _check_settings(settings: Settings) -> Iterator[Finding]:
    columns = columns_of(Settings)
    for column in columns:
        if fault := column.fault(getattr(settings, column.attribute)):
            yield Finding(table="settings", column=column.name, cause=fault[0], remedy=fault[1])
    for key in settings.extra:
        yield Finding(
            severity="warning",
            table="settings",
            column=key,
            cause=f"'{key}' is not a setting, so it has no effect",
            remedy=did_you_mean(key, [column.name for column in columns]) + "Correct or remove it.",
        )


def _check_cells(scenario: Scenario, table: Table, column: Column) -> Iterator[Finding]:
    values = [getattr(row, column.attribute) for row in scenario.rows(table.name)]
    faults = {value: fault for value in set(values) if (fault := column.fault(value))}
    if faults:
        for index, value in enumerate(values):
            if value in faults:
                yield finding_at(scenario, table.name, index, column.name, *faults[value])


def _check_references(scenario: Scenario, table: Table, column: Column) -> Iterator[Finding]:
    if not column.refers_to:
        return
    known = {row_id for target in column.refers_to for row_id in scenario.by_id(target)}
    targets = " or ".join(column.refers_to)
    faults = 0
    for index, row in enumerate(scenario.rows(table.name)):
        value = getattr(row, column.attribute)
        for row_id in dict.fromkeys(value) if isinstance(value, tuple) else (value,):
            if row_id and row_id not in known:
                faults += 1
                hint = did_you_mean(row_id, sorted(known)) if faults <= _MOST_SUGGESTIONS else ""
                cause = f"'{row_id}' is an unknown id: it is not in the {targets} table"
                remedy = f"{hint}Correct the id, or add it to {targets}."
                yield finding_at(scenario, table.name, index, column.name, cause, remedy)


def _check_keys(scenario: Scenario, table: Table, file_rows: bool) -> Iterator[Finding]:
    rows = scenario.rows(table.name)
    first: dict[Key, int] = {}
    for index, row in enumerate(rows):
        key = table.key(row)
        earlier = first.setdefault(key, index)
        if earlier != index and table.is_whole(key):
            earlier_row = (file_rows and rows[earlier].source_row) or earlier + 1
            yield finding_at(
                scenario,
                table.name,
                index,
                table.key_columns[0],
                f"'{', '.join(filter(None, key))}' is a duplicate of row {earlier_row}",
                f"Change its {' or '.join(table.key_columns)}, or keep only one of the two rows.",
                # Nothing refers to a coefficient, so two of one name simply add up.
                warning=table.name == "coefficients",
            )
