"""Opens a folder of clean CSV tables."""

import csv
from os import PathLike
from pathlib import Path
from typing import Any

from .._project import Project
from .._scenario.columns import Kind
from .._scenario.scenario import Scenario
from .._scenario.settings import Settings
from .._scenario.tables import TABLES


def load(path: str | PathLike[str]) -> Project:
    def read(name: str) -> list[dict[str, str]]:
        file = Path(path) / f"{name}.csv"
        return list(csv.DictReader(file.read_text("utf-8").splitlines())) if file.exists() else []

    settings = _record(Settings, {row["key"]: row["value"] for row in read("settings")})
    scenario = Scenario(settings=settings)
    for name, table in TABLES.items():
        scenario = scenario.with_rows(name, [_record(table.row_type, row) for row in read(name)])
    return Project(scenario)


def _record(record_type: Any, cells: dict[str, str]) -> Any:
    values: dict[str, Any] = {"extra": {}}
    for name, cell in cells.items():
        column = record_type.column(name)
        if cell and column is None:
            values["extra"][name] = cell
        elif cell:
            values[column.attribute] = {
                Kind.NUMBER: float,
                Kind.LIST: lambda text: tuple(text.split(";")),
                Kind.FLAG: lambda text: text in ("yes", "on"),
            }.get(column.kind, str)(cell)
    return record_type(**values)
