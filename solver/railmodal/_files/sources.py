"""Finds the sheet of each table in a folder or a workbook."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from .._scenario import Finding, InputError, did_you_mean
from .csv_sheet import read_csv
from .decoding import guess_code_page
from .grid import DBF, TABLE_SUFFIXES, TEXT_SUFFIXES, dbf_sheet, is_workbook, table_bytes
from .headers import TABLE_NAMES, expected_names, table_columns, table_named
from .limits import check_size, most_rows, refusal, unreadable
from .sheet import Sheet
from .workbooks import Allowance, Workbook

GUIDE_SHEET = "Guide"
"""The sheet of help in an exported workbook."""


class NoTables(InputError):
    """The file is readable, but nothing in it is named after a table."""


@dataclass
class Sources:
    sheets: dict[str, Sheet] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)
    """Tables that are there, but cannot be read at all."""


def find_sources(path: Path, code_page: str | None, guessed: bool) -> Sources:
    if path.is_dir():
        return _from_folder(path, code_page, guessed)
    data = table_bytes(path)
    if not is_workbook(path, data):
        if path.suffix.lower() in (*TEXT_SUFFIXES, ".xls", DBF):
            cause = "it is a single table, not a whole scenario"
            remedy = "Give the folder that holds all the tables, or use File > Import."
            raise NoTables(refusal(path.name, cause, remedy).findings)
        cause = "it is not a project file, a workbook or a folder of tables"
        raise refusal(path.name, cause, "Choose a .railmodal or .xlsx file, or a folder.")
    workbook = Workbook(path.name, data)
    names = [name for name in workbook.names if name != GUIDE_SHEET]
    return _gather(path, "sheet", names, lambda name, table: workbook.sheet(name, most_rows(table)))


def table_files(folder: Path) -> list[Path]:
    """Without the hidden companions that Excel and macOS leave beside a file."""
    files = sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~$")))
    # A .dbf file is often part of a shapefile, or what a table beside it was made from.
    stems = {file.stem for file in files if file.suffix.lower() not in (DBF, ".cpg")}
    return [
        file
        for file in files
        if file.suffix.lower() in TABLE_SUFFIXES
        and not (file.suffix.lower() == DBF and file.stem in stems)
    ]


def tables_in(folder: Path, *, named: bool = True) -> list[Path]:
    try:
        return [file for file in table_files(folder) if not named or table_named(file.name)]
    except OSError:
        return []


def _from_folder(folder: Path, code_page: str | None, guessed: bool) -> Sources:
    try:
        files = table_files(folder)
        check_size(folder.name, sum(f.stat().st_size for f in files if table_named(f.name)))
    except OSError as error:
        raise unreadable(folder, error) from error
    contents = {file.name: table_bytes(file) for file in files if table_named(file.name)}
    texts = {
        name: data
        for name, data in contents.items()
        if not (is_workbook(Path(name), data) or name.lower().endswith(DBF))
    }
    allowance = Allowance()
    page = code_page or guess_code_page(texts.values())

    def read(name: str, table: str) -> Sheet:
        if name in texts:
            return read_csv(
                name,
                texts[name],
                code_page=page,
                guessed=guessed or not code_page,
                expected=expected_names(table_columns(table)),
                most_rows=most_rows(table),
            )
        if name.lower().endswith(DBF):
            return dbf_sheet(folder / name, contents[name], code_page, most_rows(table))
        workbook = Workbook(name, contents[name], allowance)
        named = [sheet for sheet in workbook.names if table_named(sheet) == table]
        sheets = [workbook.sheet(sheet, most_rows(table)) for sheet in named or workbook.names]
        filled = [sheet for sheet in sheets if sheet.rows] or [Sheet(name, [])]
        if len(filled) > 1:
            cause = "it has several sheets, and it is not clear which holds the table"
            raise refusal(name, cause, f"Name that sheet '{table}'.")
        return replace(filled[0], name=name)

    # Notes and workbooks often lie beside the tables; only a stray CSV file suggests a slip.
    names = [file.name for file in files if file.name in contents or file.suffix.lower() == ".csv"]
    return _gather(folder, "file", names, read)


def _gather(
    path: Path, what: str, names: Iterable[str], read: Callable[[str, str], Sheet]
) -> Sources:
    sources = Sources()
    taken: dict[str, str] = {}
    for name in names:
        table = table_named(name)
        if table is None:
            hint = did_you_mean(Path(name).stem.casefold(), list(TABLE_NAMES))
            cause = f"this {what} is not named after a table, so it was not read"
            remedy = f"{hint}If it holds a table, rename it, or map it with File > Import."
            sources.findings.append(
                Finding(severity="warning", table=name, cause=cause, remedy=remedy)
            )
        elif taken.setdefault(table, name) != name:
            cause = f"both '{taken[table]}' and '{name}' are named after this table"
            sources.findings.append(Finding(table=table, cause=cause, remedy="Keep only one."))
            sources.unreadable.add(table)
        else:
            try:
                sources.sheets[table] = read(name, table)
                sources.findings += sources.sheets[table].notes
            except InputError as error:
                sources.findings += error.findings
                sources.unreadable.add(table)
    # Other programs have a table of zones too, and zones alone make no scenario.
    if taken.keys() <= {"zones"}:
        cause = f"no {what} in it is named after a table, such as nodes, tracks or demand"
        remedy = f"Name each {what} after its table, or map its columns with File > Import."
        raise NoTables(refusal(path.resolve().name, cause, remedy).findings)
    return sources
