"""Opens and saves a project, as a project file, a workbook or a folder of tables."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Literal

from .._project import BASE, Project, Variant
from .._scenario import Finding, InputError
from .json_values import Malformed
from .limits import read_bytes, refusal
from .project_file import SUFFIX, existing_project, read_project, write_project
from .project_json import variants_from_json

VARIANTS_FILE = "variants.railmodal.json"

# The readers and writers of tables are imported on first use, which keeps `import railmodal` quick.


@dataclass(frozen=True)
class Input:
    project: Project
    notes: tuple[Finding, ...] = ()
    """The reader's warnings."""
    setting_rows: Mapping[str, int] = field(default_factory=dict)


def load(
    path: str | PathLike[str],
    *,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
) -> Project:
    """Open a project file, a workbook or a folder of tables.

    ``decimal`` settles numbers such as 1,234 where the file gives no clue, and ``encoding``
    names that of CSV files that are not Unicode. What the reader left out or had to assume is
    issued as a ``UserWarning``.

    Raises ``InputError``, with every finding, if anything cannot be read. A scenario that is
    readable but wrong is returned, so that it can be mended: ``validate`` finds its faults.
    """
    if decimal not in (None, ".", ","):
        raise refusal("", f"the decimal mark cannot be {decimal!r}", "Give '.' or ','.")
    found = read_input(Path(path), decimal, encoding)
    for note in found.notes:
        warnings.warn(str(note), stacklevel=2)
    return found.project


def save(project: Project, path: str | PathLike[str], *, overwrite: bool = False) -> None:
    """Write a project file (.railmodal), a workbook (.xlsx) or, with no suffix, a CSV folder.

    Only a project file holds variants and results; tables hold the base scenario. A failure
    raises ``OSError`` and leaves the old file as it was. A project file that is damaged or from
    a newer version is replaced only with ``overwrite``; otherwise ``InputError`` is raised.
    """
    target = Path(path)
    if is_project_file(target):
        if not overwrite:
            existing_project(target)
        write_project(project, target)
    elif target.is_dir() or not target.suffix[1:].isalpha():  # 'Study 1.2' is a folder too.
        from .table_writer import write_folder

        write_folder(project.base, target)
    elif target.suffix.lower() == ".xlsx":
        from .workbook_writer import write_workbook

        write_workbook(project.base, target)
    else:
        cause = f"RailModal does not write '{target.suffix}' files"
        remedy = "End the name with .railmodal or .xlsx, or with no suffix for a folder of tables."
        raise refusal(target.name, cause, remedy)


def read_input(
    path: Path, decimal: Literal[".", ","] | None = None, encoding: str | None = None
) -> Input:
    if is_project_file(path):
        return Input(read_project(path))
    from .scenario_reader import read_scenario

    reading = read_scenario(path, decimal, encoding)
    if reading.faults:
        raise InputError(reading.all_findings())
    project = Project(reading.scenario, variants_beside(path))
    return Input(project, reading.reading_findings, reading.setting_rows)


def variants_beside(tables: Path) -> tuple[Variant, ...]:
    """A folder of tables, such as an example, may bring variants in the project file's form."""
    if not (path := tables / VARIANTS_FILE).is_file():
        return ()
    data = read_bytes(path)
    try:
        variants = variants_from_json(json.loads(data))
        if len({BASE, *(variant.id for variant in variants)}) <= len(variants):
            raise Malformed("an id repeats")
    except (ValueError, KeyError, RecursionError) as error:
        remedy = "Restore it, or take it out of the folder to open the tables alone."
        raise refusal(path.name, f"it is damaged ({error})", remedy) from error
    return variants


def is_project_file(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX and not path.is_dir()
