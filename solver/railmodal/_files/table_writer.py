"""A scenario as a folder of CSV files, which the reader turns back into the same scenario."""

from pathlib import Path

from .._scenario import TABLES, Column, Scenario, Settings, Value, columns_of
from .atomic import write_error, write_files
from .cells import format_cell
from .headers import SETTINGS, TABLE_NAMES, table_named
from .limits import refusal
from .sources import table_files
from .spreadsheet import Written, csv_bytes


def write_folder(scenario: Scenario, folder: Path) -> None:
    """Every table gets a file, so that none from an earlier export is left to be read with it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        present = [(table_named(file.name), file) for file in table_files(folder)]
    except OSError as error:
        raise write_error(folder, error) from error
    paths = {table: folder / f"{table}.csv" for table in TABLE_NAMES}
    for table, file in present:
        if table and file.name.casefold() != paths[table].name:
            cause = f"this file would clash with the exported {table}.csv, so nothing was written"
            raise refusal(file.name, cause, "Export to an empty folder.")
        if table:
            paths[table] = file
    write_files({path: csv_bytes(table_cells(scenario, table)) for table, path in paths.items()})


def table_cells(scenario: Scenario, table: str) -> list[list[Written]]:
    """The header, and then the rows."""
    if table == SETTINGS:
        settings = scenario.settings
        declared = {c.name: _written(c, settings.cell(c.name)) for c in columns_of(Settings)}
        pairs = [("key", "value"), *declared.items(), *settings.extra.items()]
        return [[key, value] for key, value in pairs]
    columns, extras = TABLES[table].columns, scenario.extra_columns.get(table, ())
    header: list[Written] = [*(column.name for column in columns), *extras]
    return [header] + [
        [_written(column, getattr(row, column.attribute)) for column in columns]
        + [row.extra.get(name) for name in extras]
        for row in scenario.rows(table)
    ]


def _written(column: Column, value: Value) -> Written:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    return format_cell(column, value)
