"""Brings an import's rows together: with each other, and with the table that is there."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any

from ..._scenario import TABLES, Carrier, Column, Key, Kind, Node, Product, Scenario, tidy
from .batch import Batch
from .completing import with_distance, with_road_price
from .recipe import Constant, FromColumn, Recipe

_SUMMED = ("tonnes", "observed_rail_t")


def matching_columns(recipe: Recipe) -> list[str]:
    """The key, or as much of it as is mapped: a distance matrix updates every product."""
    return [name for name in TABLES[recipe.table].key_columns if name in recipe.sources]


def check_cells(batch: Batch, scenario: Scenario) -> None:
    recipe = batch.recipe
    columns = [c for c in TABLES[recipe.table].columns if _is_given(recipe, c)]
    known = {c.name: {i for table in c.refers_to for i in scenario.by_id(table)} for c in columns}

    def check(row: Any) -> Any:
        for column in columns:
            value = getattr(row, column.attribute)
            if fault := column.fault(value):
                batch.reject(row, column.name, *fault)
            elif column.refers_to and column.name not in recipe.adding:
                unknown = [name for name in _ids(value) if name not in known[column.name]]
                if unknown:
                    targets = " or ".join(column.refers_to)
                    cause = f"'{unknown[0]}' is neither an id nor a name in the {targets} table"
                    remedy = f"Correct it, filter it out, or add it to {targets} first."
                    batch.reject(row, column.name, cause, remedy)
        if recipe.table == "tracks" and row.start == row.end != "":
            cause = f"the track starts and ends at '{row.start}'"
            batch.reject(row, "to", cause, "Join two different nodes.")
        return row

    batch.keep(check)


def merge_repeats(batch: Batch) -> int:
    """Returns how many rows went into others."""
    names, how = matching_columns(batch.recipe), batch.recipe.repeats
    groups: dict[Key, list[Any]] = defaultdict(list)
    for row in batch.rows:
        groups[_key(row, names)].append(row)
    before, batch.rows = len(batch.rows), []
    for key, (first, *later) in groups.items():
        if later and how != "reject":
            batch.rows.append(later[-1] if how == "last" else _summed([first, *later]))
            continue
        batch.rows.append(first)
        for row in later:
            cause = f"'{', '.join(key)}' repeats row {batch.file_row(first.source_row)}"
            apart = batch.unmapped_differences(first, row)
            by = f" by {' or '.join(apart[:3])}" if apart else ""
            remedy = f"Filter the rows{by}, or choose what becomes of repeated ones."
            batch.reject(row, names[0], cause, remedy)
    return 0 if how == "reject" else before - len(batch.rows)


@dataclass
class Merged:
    table: list[Any]
    shown: list[tuple[int, Any]] = field(default_factory=list)
    """Each added or updated row as it now is, with its row in the file."""
    added: int = 0


def merge_into_table(batch: Batch, scenario: Scenario, extra_columns: Sequence[str]) -> Merged:
    recipe, spec = batch.recipe, TABLES[batch.recipe.table]
    merged = Merged([] if recipe.mode == "replace" else list(scenario.rows(recipe.table)))
    names, places = matching_columns(recipe), defaultdict(list)
    for place, row in enumerate(merged.table):
        places[_key(row, names)].append(place)
    given = [column for column in spec.columns if _is_given(recipe, column)]
    lacking = [c.label.lower() for c in spec.columns if c.required and c.name not in recipe.sources]
    for row in batch.rows:
        key, number = _key(row, names), batch.file_row(row.source_row)
        if key in places and recipe.mode == "update":
            for place in places[key]:
                updated = _updated(merged.table[place], row, given, extra_columns)
                merged.table[place] = with_road_price(recipe, updated)
                merged.shown.append((number, merged.table[place]))
        elif key in places:
            cause = f"the table already has '{', '.join(key)}'"
            batch.reject(row, names[0], cause, "Choose 'Update by key' to change that row.")
        elif lacking:
            cause = f"the table has no '{', '.join(key)}', and a new row needs its {lacking[0]}"
            batch.reject(row, names[0], cause, f"Say where the {lacking[0]} comes from.")
        else:
            row = with_road_price(recipe, with_distance(batch, scenario, row))
            if row.source_row not in batch.rejected:
                merged.table.append(replace(row, source_row=None))
                merged.shown.append((number, row))
                merged.added += 1
    return merged


def new_targets(recipe: Recipe, scenario: Scenario, rows: Sequence[Any]) -> dict[str, list[Any]]:
    """The nodes, products and carriers that these rows refer to and the scenario lacks."""
    kind = {"tracks": "junction", "lines": "yard", "yard_costs": "yard"}.get(recipe.table)
    makers = {
        "nodes": lambda name: Node(id=name, kind=kind or "terminal"),
        "products": lambda name: Product(id=name),
        "carriers": lambda name: Carrier(id=name),
    }
    missing: dict[str, dict[str, None]] = defaultdict(dict)
    for column in TABLES[recipe.table].columns:
        for row in rows if column.name in recipe.adding else ():
            for name in _ids(getattr(row, column.attribute)):
                if name not in scenario.by_id(column.refers_to[0]):
                    missing[column.refers_to[0]][name] = None
    return {table: list(map(makers[table], names)) for table, names in missing.items()}


def _is_given(recipe: Recipe, column: Column) -> bool:
    return isinstance(recipe.sources.get(column.name), FromColumn | Constant)


def _ids(value: Any) -> tuple[str, ...]:
    return value if isinstance(value, tuple) else (value,) if value else ()


def _key(row: Any, names: Sequence[str]) -> Key:
    return tuple([getattr(row, name) for name in names])


def _updated(old: Any, new: Any, given: Sequence[Column], extra_columns: Sequence[str]) -> Any:
    extra = {name: cell for name, cell in old.extra.items() if name not in extra_columns}
    cells = {column.attribute: getattr(new, column.attribute) for column in given}
    return replace(old, extra=extra | new.extra, **cells)


def _summed(rows: Sequence[Any]) -> Any:
    """Tonnes add up; distances, prices and times are averaged by tonnes."""
    cells = {}
    for column in TABLES["demand"].columns:
        given = [row for row in rows if getattr(row, column.attribute) is not None]
        if column.kind is Kind.NUMBER and given:
            values = [getattr(row, column.attribute) for row in given]
            weights = [row.tonnes for row in given]
            mean = fmean(values, weights if sum(weights) > 0 else None)
            cells[column.attribute] = tidy(sum(values) if column.name in _SUMMED else mean)
    extra = {
        name: cell
        for name, cell in rows[0].extra.items()
        if all(row.extra.get(name) == cell for row in rows)
    }
    return replace(rows[0], extra=extra, **cells)
