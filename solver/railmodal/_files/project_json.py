"""A project as the JSON that docs/project-file.md describes."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from types import GenericAlias
from typing import Any, get_type_hints

from .._investment import Package
from .._project import BASE, Project, Variant, basis_of, current_package
from .._result import Result
from .._scenario import (
    TABLES,
    AddRow,
    Change,
    ReplaceTable,
    Scenario,
    SetCell,
    SetSetting,
    Settings,
)
from .json_values import Malformed, expect, fields_to_json, from_json, reader_of, to_json
from .limits import MOST_SHEET_ROWS, too_many_rows
from .project_names import CHANGE_NAMES

_CHANGE_TYPES = {name: kind for kind, name in CHANGE_NAMES.items()}
_hints = cache(get_type_hints)
_OPTIONAL = ("report", "unticked", "reference", "unit_costs", "doubts", "imports")
"""The project's fields that are stored only where they differ from an empty project's."""


def project_to_json(project: Project) -> dict[str, Any]:
    # A deleted variant's result is held for Undo, which does not outlive the window.
    solved = [id_ for id_ in (BASE, *(v.id for v in project.variants)) if id_ in project.results]
    package = current_package(project)
    return {
        "base": _scenario_to_json(project.base, Scenario()),
        "variants": variants_to_json(project.variants),
        **({"package": fields_to_json(package, {"basis"})} if package else {}),
        "results": {id_: _result_to_json(project, id_) for id_ in solved},
    } | {
        name: to_json(own)
        for name in _OPTIONAL
        if (own := getattr(project, name)) != getattr(Project(), name)
    }


def project_from_json(data: Any) -> Project:
    """Raises ``Malformed``."""
    required = {name: part for name, part in expect(dict, data).items() if name not in _OPTIONAL}
    stored = required.pop("package", None)
    base, variants, results = _parts(required, "base", "variants", "results")
    project = Project(
        _scenario_from_json(base, Scenario()),
        variants_from_json(variants),
        **{
            name: reader_of(_hints(Project)[name])(data[name]) for name in _OPTIONAL if name in data
        },
    )
    ids = {BASE, *(variant.id for variant in project.variants)}
    if len(ids) != len(project.names) or not ids.issuperset(expect(dict, results)):
        raise Malformed("its results and variants do not match")
    return replace(
        project,
        results={id_: _result_from_json(project, id_, r) for id_, r in results.items()},
        package=None if stored is None else from_json(Package, stored, basis=basis_of(project)),
    )


def variants_to_json(variants: Iterable[Variant]) -> list[Any]:
    return [
        fields_to_json(variant, {"changes"})
        | {"changes": [_change_to_json(change) for change in variant.changes]}
        for variant in variants
    ]


def variants_from_json(data: Any) -> tuple[Variant, ...]:
    return tuple(map(_variant_from_json, expect(list, data)))


def _parts(data: Any, *names: str) -> list[Any]:
    if set(expect(dict, data)) != set(names):
        raise Malformed(f"expected {', '.join(names)}")
    return [data[name] for name in names]


def _scenario_to_json(scenario: Scenario, start: Scenario) -> dict[str, Any]:
    """Its settings, and the tables in which it differs from ``start``."""

    def table(source: Scenario, name: str) -> dict[str, Any]:
        return {"extra_columns": source.extra_columns.get(name, ()), "rows": source.rows(name)}

    changed = {name: own for name in TABLES if (own := table(scenario, name)) != table(start, name)}
    return {"settings": to_json(scenario.settings), "tables": to_json(changed)}


def _scenario_from_json(data: Any, start: Scenario) -> Scenario:
    settings, tables = _parts(data, "settings", "tables")
    scenario = replace(start, settings=from_json(Settings, settings))
    for name, table in expect(dict, tables).items():
        headers, rows = _parts(table, "extra_columns", "rows")
        scenario = scenario.with_extra_columns(_table(name), reader_of(tuple[str, ...])(headers))
        scenario = scenario.with_rows(name, _rows(name, rows))
    return scenario


def _table(name: Any) -> str:
    if expect(str, name) not in TABLES:
        raise Malformed(f"unknown table '{name}'")
    return str(name)


def _rows(table: str, data: Any) -> tuple[Any, ...]:
    # Looser than for tables: what a program once saved with more rows than those must open.
    if isinstance(data, list) and len(data) > MOST_SHEET_ROWS:
        raise too_many_rows(table, MOST_SHEET_ROWS)
    rows: tuple[Any, ...] = reader_of(GenericAlias(tuple, (TABLES[table].row_type, ...)))(data)
    return rows


def _change_to_json(change: Change) -> dict[str, Any]:
    return {"change": CHANGE_NAMES[type(change)], **fields_to_json(change)}


def _variant_from_json(data: Any) -> Variant:
    changes = tuple(map(_change_from_json, expect(list, expect(dict, data).get("changes"))))
    variant: Variant = from_json(Variant, data, changes=changes, id=expect(str, data.get("id")))
    return variant


def _change_from_json(data: Any) -> Change:
    own = dict(expect(dict, data))
    kind = _CHANGE_TYPES.get(expect(str, own.pop("change", None)))
    if kind is None:
        raise Malformed(f"unknown change '{data['change']}'")
    table = _table(own["table"]) if "table" in own else ""
    given: dict[str, Any] = {}
    if kind is AddRow:
        given["row"] = _rows(_table(table), [own.get("row")])[0]
    elif kind is ReplaceTable:
        given["rows"] = _rows(_table(table), own.get("rows"))
    change: Change = from_json(kind, own, **given)
    if isinstance(change, SetSetting):
        _check_value(Settings, change.key, own["value"])
    elif isinstance(change, SetCell):
        _check_value(TABLES[table].row_type, change.column, own["value"])
    return change


def _check_value(record_type: Any, name: str, value: Any) -> None:
    if column := record_type.column(name):
        reader_of(_hints(record_type)[column.attribute])(value)


def _result_to_json(project: Project, scenario_id: str) -> dict[str, Any]:
    result = project.results[scenario_id]
    stored = fields_to_json(result, {"scenario"})
    if project.result(scenario_id) is None:
        stored["scenario"] = _scenario_to_json(result.scenario, project.base)
    return stored


def _result_from_json(project: Project, scenario_id: str, data: Any) -> Result:
    if "scenario" in expect(dict, data):
        scenario = _scenario_from_json(data["scenario"], project.base)
    else:
        scenario = project.scenario(scenario_id)
    result: Result = from_json(Result, data, scenario=scenario)
    routes = len(scenario.routes) + len(result.found.routes)
    if (len(result.routes), len(result.demand)) != (routes, len(scenario.demand)):
        raise Malformed("a result does not fit its scenario")
    return result
