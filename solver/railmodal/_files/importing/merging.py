"""Brings an import's rows together with the scenario that is there."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any

from ..._scenario import TABLES, Column, Node, Scenario, new_node, tidy
from .batch import Batch
from .completing import with_length, with_road_price
from .recipe import AMOUNTS, AlongRoads, Constant, FromColumn, Recipe
from .repeats import key_in, key_text, matching_columns, summed


def check_cells(batch: Batch, scenario: Scenario) -> None:
    recipe = batch.recipe
    rows = [row for row in batch.rows if row.source_row not in batch.rejected]
    for column in (c for c in TABLES[recipe.table].columns if _is_given(recipe, c)):
        values = list(map(attrgetter(column.attribute), rows))
        faults = {v: own for v in set(values) if (own := _fault(recipe, scenario, column, v))}
        for row, value in zip(rows, values, strict=True) if faults else ():
            if value in faults:
                batch.reject(row, column.name, *faults[value])
    for row in rows if recipe.table == "tracks" else ():
        if row.start == row.end != "":
            cause = f"the track starts and ends at '{row.start}'"
            batch.reject(row, "to", cause, "Join two different nodes.")
    batch.rows = [row for row in rows if row.source_row not in batch.rejected]


def _fault(
    recipe: Recipe, scenario: Scenario, column: Column, value: Any
) -> tuple[str, str] | None:
    if (fault := column.fault(value)) or not column.refers_to or column.name in recipe.adding:
        return fault
    for name in _ids(value):
        if not any(name in scenario.by_id(table) for table in column.refers_to):
            targets = " or ".join(column.refers_to)
            remedy = f"Correct it, filter it out, or add it to {targets} first."
            if recipe.table == "demand" and column.name != "product":
                remedy = "Correct it, tick Add new, or share it among places by a key."
            return f"'{name}' is neither an id nor a name in the {targets} table", remedy
    return None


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
    if recipe.mode == "add" and "observed_rail_t" in recipe.sources:
        merged.table = [replace(r, observed_rail_t=r.observed_rail_t or 0.0) for r in merged.table]
        batch.note(
            "flows that the file lacks were taken to have no tonnes by rail",
            "If they are unknown, clear them in the table.",
        )
    for place, row in enumerate(merged.table):
        places[key_in(row, names)].append(place)
    given = [column for column in spec.columns if _is_given(recipe, column)]
    lacking = [c.label.lower() for c in spec.columns if c.required and c.name not in recipe.sources]
    for row in batch.rows:
        key, number = key_in(row, names), batch.file_row(row.source_row)
        if key in places and recipe.mode != "append":
            olds = [merged.table[place] for place in places[key]]
            for place, old, new in zip(places[key], olds, _divided(batch, row, olds), strict=True):
                new = _updated(old, new, given, extra_columns)
                new = _added(old, new, given) if recipe.mode == "add" else new
                merged.table[place] = with_road_price(batch, scenario, new)
                merged.shown.append((number, merged.table[place]))
        elif key in places:
            cause = f"the table already has '{key_text(key)}'"
            batch.reject(row, names[0], cause, "Choose 'Update by key' to change that row.")
        elif lacking:
            cause = f"the table has no '{key_text(key)}', and a new row needs its {lacking[0]}"
            batch.reject(row, names[0], cause, f"Say where the {lacking[0]} comes from.")
        else:
            row = with_road_price(batch, scenario, with_length(batch, scenario, row))
            if row.source_row not in batch.rejected:
                merged.table.append(replace(row, source_row=None))
                merged.shown.append((number, row))
                merged.added += 1
    return merged


def new_targets(recipe: Recipe, scenario: Scenario, rows: Sequence[Any]) -> dict[str, list[Any]]:
    """The places, products and carriers that these rows refer to and the scenario lacks."""
    missing: dict[str, dict[str, None]] = defaultdict(dict)
    for column in (c for c in TABLES[recipe.table].columns if c.name in recipe.adding):
        known = {name for table in column.refers_to for name in scenario.by_id(table)}
        named = (name for row in rows for name in _ids(getattr(row, column.attribute)))
        missing[added_to(scenario, column)] |= {name: None for name in named if name not in known}
    kind = {"tracks": "junction", "lines": "yard", "yard_costs": "yard"}.get(
        recipe.table, "terminal"
    )
    like = new_node(scenario, "", kind) if scenario.nodes else Node(id="", kind=kind)
    return {
        table: [
            replace(like, id=n) if table == "nodes" else TABLES[table].row_type(id=n) for n in ids
        ]
        for table, ids in missing.items()
        if ids
    }


def added_to(scenario: Scenario, column: Column) -> str:
    """A new end of a flow is a zone if there is a network whose services can reach it."""
    reached = scenario.tracks and scenario.settings.services == "automatic"
    return "zones" if reached and "zones" in column.refers_to else column.refers_to[0]


def _is_given(recipe: Recipe, column: Column) -> bool:
    return isinstance(recipe.sources.get(column.name), FromColumn | Constant | AlongRoads)


def _ids(value: Any) -> tuple[str, ...]:
    return value if isinstance(value, tuple) else (value,) if value else ()


def _divided(batch: Batch, row: Any, flows: Sequence[Any]) -> list[Any]:
    """A price holds for each product between two places, but tonnes must not count twice."""
    amounts = [name for name in AMOUNTS if batch.recipe.header_of(name) and getattr(row, name)]
    if len(flows) < 2 or not amounts:
        return [row] * len(flows)
    cause = "the file names no product, so its tonnes were divided as the present ones are"
    batch.note(cause, "To give them to one product, choose it under Product.")
    total = sum(flow.tonnes for flow in flows)
    parts = [flow.tonnes / total if total else 1 / len(flows) for flow in flows]
    return [replace(row, **{n: tidy(getattr(row, n) * part) for n in amounts}) for part in parts]


def _updated(old: Any, new: Any, given: Sequence[Column], extra_columns: Sequence[str]) -> Any:
    extra = {name: cell for name, cell in old.extra.items() if name not in extra_columns}
    cells = {column.attribute: getattr(new, column.attribute) for column in given}
    return replace(old, extra=extra | new.extra, **cells)


def _added(old: Any, new: Any, given: Sequence[Column]) -> Any:
    both = summed([old, new])
    return replace(new, **{column.attribute: getattr(both, column.attribute) for column in given})
