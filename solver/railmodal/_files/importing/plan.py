"""Works out what an import would do, so that it can be shown first and then done as one step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..._scenario import TABLES, Finding, InputError, Record, Scenario, Settings
from ..cells import AmbiguousNumber, CellError, format_cell
from ..headers import SETTINGS, table_columns
from ..layout import Block
from ..limits import most_rows, too_many_rows
from ..reconcile import reconciled_rows
from ..table_reader import TableReading
from .batch import Batch, constant_cell, read_batch
from .completing import convert_units, make_up_ids
from .merging import check_cells, matching_columns, merge_into_table, merge_repeats, new_targets
from .recipe import Constant, Recipe
from .source_rows import filtered


@dataclass(frozen=True, kw_only=True)
class ImportPlan:
    scenario: Scenario
    """As it would be afterwards."""
    shown: Sequence[tuple[int, Record]]
    """The added and updated rows, each with its row in the file."""
    findings: Sequence[Finding]
    """An error is the reason for a rejected row."""
    added: int = 0
    updated: int = 0
    removed: int = 0
    rejected: int = 0
    filtered_out: int = 0
    merged: int = 0
    new_ids: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What is added to other tables."""
    ambiguous: AmbiguousNumber | None = None


def plan_import(block: Block, recipe: Recipe, scenario: Scenario) -> ImportPlan:
    """``block`` is from ``source_block``. Raises ``InputError`` while the recipe is incomplete."""
    if faults := list(_recipe_faults(recipe)):
        raise InputError(faults)
    try:
        rows = filtered(block, recipe)
    except CellError as error:
        raise InputError(
            [Finding(cause=f"in a filter, {error.cause}", remedy=error.remedy)]
        ) from None
    attributes = {coefficient.attribute for coefficient in scenario.coefficients}
    batch, reading = read_batch(block, rows, recipe, attributes)
    plan = (_plan_settings if recipe.table == SETTINGS else _plan_rows)(batch, reading, scenario)
    return replace(
        plan,
        findings=sorted(batch.findings, key=lambda f: (f.severity, f.row or 0)),
        rejected=len(batch.rejected),
        filtered_out=len(block.rows) - len(rows),
        ambiguous=batch.ambiguous,
    )


def _recipe_faults(recipe: Recipe) -> Iterator[Finding]:
    partial = recipe.mode == "update" and recipe.table != SETTINGS and matching_columns(recipe)
    for column in table_columns(recipe.table):
        source = recipe.sources.get(column.name)
        if source is None and column.required and not partial:
            cause, remedy = f"{column.label} is required", "Choose where it comes from."
            yield Finding(column=column.name, cause=cause, remedy=remedy)
        elif isinstance(source, Constant):
            try:
                constant_cell(column, source.text, recipe)
            except CellError as error:
                cause = f"{column.label}: {error.cause}"
                yield Finding(column=column.name, cause=cause, remedy=error.remedy)


def _plan_rows(batch: Batch, reading: TableReading, scenario: Scenario) -> ImportPlan:
    recipe, table = batch.recipe, batch.recipe.table
    convert_units(batch)
    rows, notes = reconciled_rows(scenario, table, batch.rows, by_name=True)
    batch.rows = list(rows)
    for note in notes:
        batch.report(note)
    if recipe.matrix:
        _drop_empty_flows(batch, scenario)
    check_cells(batch, scenario)
    make_up_ids(batch, scenario)
    repeats = merge_repeats(batch)
    merged = merge_into_table(batch, scenario, reading.extra_columns)
    if len(merged.table) > most_rows(table):
        raise too_many_rows(table, most_rows(table))
    if table == "demand" and merged.added and "road_price" not in recipe.sources:
        cause = "the new rows have no road price, so to a price coefficient lorries are free"
        remedy = "Take it from a column, or give a rate per tonne-km."
        batch.report(Finding(severity="warning", table=table, cause=cause, remedy=remedy))
    staying = () if recipe.mode == "replace" else scenario.extra_columns.get(table, ())
    after = scenario.with_extra_columns(table, [*staying, *reading.extra_columns])
    after = after.with_rows(table, merged.table)
    targets = new_targets(recipe, scenario, [row for _, row in merged.shown])
    for name, new_rows in targets.items():
        after = after.with_rows(name, [*after.rows(name), *new_rows])
    return ImportPlan(
        scenario=after,
        shown=merged.shown,
        findings=(),
        added=merged.added,
        updated=len(merged.shown) - merged.added,
        removed=len(scenario.rows(table)) if recipe.mode == "replace" else 0,
        merged=repeats,
        new_ids={name: [row.id for row in new_rows] for name, new_rows in targets.items()},
    )


def _drop_empty_flows(batch: Batch, scenario: Scenario) -> None:
    """A matrix is full of zeros, which matter only where they update a flow."""
    updating = batch.recipe.mode == "update"
    existing = {(row.origin, row.destination, row.product) for row in scenario.demand if updating}
    pairs = {key[:2] for key in existing}

    def wanted(row: Any) -> Any:
        if row.product:
            return row if row.tonnes != 0 or TABLES["demand"].key(row) in existing else None
        return row if (row.origin, row.destination) in pairs else None

    before = len(batch.rows) - len(batch.rejected)
    batch.keep(wanted)
    if dropped := before - len(batch.rows):
        cause = f"{dropped:,} cells of the matrix belong to no flow, and were left out"
        remedy = "Nothing needs to be done."
        batch.report(Finding(severity="warning", table="demand", cause=cause, remedy=remedy))


def _plan_settings(batch: Batch, reading: TableReading, scenario: Scenario) -> ImportPlan:
    settings = Settings() if batch.recipe.mode == "replace" else scenario.settings
    shown = []
    for key, place in reading.setting_rows.items():
        column, value = Settings.column(key), reading.rows[0].cell(key)
        if column and (fault := column.fault(value)):
            batch.reject(Record(source_row=place), key, *fault)
        if place not in batch.rejected:
            settings = settings.with_cell(key, value)
            cells = {"key": key, "value": format_cell(column, value)}
            shown.append((batch.file_row(place), Record(extra=cells)))
    after = replace(scenario, settings=settings)
    return ImportPlan(scenario=after, shown=shown, findings=(), updated=len(shown))
