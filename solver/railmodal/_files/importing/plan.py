"""Works out what an import would do, so that it can be shown first and then done as one step."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..._scenario import (
    Demand,
    Finding,
    InputError,
    Record,
    Scenario,
    Settings,
    with_what_is_lacking,
)
from ..cells import AmbiguousNumber, CellError, format_cell
from ..headers import SETTINGS, table_columns
from ..heading_units import other_currencies
from ..limits import most_rows, too_many_rows
from ..reconcile import reconciled_rows
from ..table_reader import TableReading
from ..unit_words import Need
from ..words import header_words, is_total
from .batch import Batch, constant_cell, other_headers, read_batch
from .completing import make_up_ids, to_degrees
from .file_units import FileUnits
from .frame import Frame
from .matrix import MATRIX_WORDS
from .merging import check_cells, merge_into_table, new_targets
from .preparing import Others, other_frame, passing
from .recipe import AMOUNTS, AlongRoads, Constant, Recipe
from .repeats import key_in, matching_columns, merge_repeats
from .roads import add_road_distances
from .spreading import REGIONS, SOURCE, spread


@dataclass(frozen=True)
class LeftOut:
    rows: int = 0
    tonnes: float = 0.0
    """Of those rows that give a figure."""
    unknown: int = 0
    """The flows that give none."""


@dataclass(frozen=True, kw_only=True)
class ImportPlan:
    scenario: Scenario
    """As it would be afterwards."""
    shown: Sequence[tuple[int, Record]]
    """The added and updated rows, each with its row in the file."""
    findings: Sequence[Finding] = ()
    """An error is the reason for a rejected row."""
    added: int = 0
    updated: int = 0
    removed: int = 0
    merged: int = 0
    rejected: LeftOut = LeftOut()
    filtered_out: LeftOut = LeftOut()
    local: LeftOut = LeftOut()
    """Parts of flows that a key gives the same place at both ends."""
    new_ids: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What is added to other tables."""
    unused_headers: Sequence[str] = ()
    factors: Mapping[str, float] = field(default_factory=dict)
    needs: Mapping[Need, str] = field(default_factory=dict)
    """What the units rest on, each with a header that raises it."""
    ambiguous: AmbiguousNumber | None = None


def plan_import(frame: Frame, recipe: Recipe, scenario: Scenario, others: Others) -> ImportPlan:
    """``frame`` is from ``prepare``. Raises ``InputError`` while the recipe is incomplete."""
    if faults := list(_recipe_faults(recipe)):
        raise InputError(faults)
    frame = frame.with_data(frame.data)  # The doubts of this plan are its own.
    kept = passing(frame, recipe.filters, recipe)
    units = FileUnits(spread(frame.with_data(frame.data[kept]), recipe, others), recipe)
    batch, reading = read_batch(units, {row.attribute for row in scenario.coefficients})
    read = list(batch.rows)
    if recipe.table == SETTINGS:
        plan = _plan_settings(batch, reading, scenario)
    else:
        plan = _plan_rows(batch, reading, scenario, others)
    notes = other_currencies(recipe.table, units.said.currencies, scenario.settings.currency)
    return replace(
        plan,
        findings=sorted([*batch.findings, *notes], key=lambda f: (f.severity, f.row or 0)),
        rejected=_left_out(batch, batch.rejected, read),
        filtered_out=_filtered_out(frame.with_data(frame.data[~kept]), recipe),
        unused_headers=[h for h in other_headers(frame.headers, recipe) if h not in units.used],
        factors=batch.factors,
        needs=units.said.needs,
        ambiguous=next(iter(batch.frame.doubts), reading.ambiguous),
    )


def _recipe_faults(recipe: Recipe) -> Iterator[Finding]:
    updating = recipe.mode in ("update", "add") and recipe.table != SETTINGS
    key = matching_columns(recipe) if updating else []
    # An update may leave out required columns, if it has more than a key.
    partial = key and (len(recipe.sources) > len(key) or recipe.keep_other_columns)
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


def _plan_rows(
    batch: Batch, reading: TableReading, scenario: Scenario, others: Others
) -> ImportPlan:
    recipe, table, read = batch.recipe, batch.recipe.table, batch.rows
    to_degrees(batch)
    rows, notes = reconciled_rows(scenario, table, batch.rows, by_name=True)
    batch.rows = list(rows)
    for note in notes:
        batch.report(note)
    local = _drop_local_parts(batch) if table == "demand" else []
    if recipe.matrix:
        _drop_empty_cells(batch, scenario)
    if table == "demand":
        _reject_other_figures(batch, scenario)
    check_cells(batch, scenario)
    if isinstance(roads := recipe.sources.get("road_km"), AlongRoads):
        add_road_distances(batch, scenario, roads, other_frame(roads.table, others))
    make_up_ids(batch, scenario)
    repeats = merge_repeats(batch)
    merged = merge_into_table(batch, scenario, reading.extra_columns)
    if len(merged.table) > most_rows(table):
        raise too_many_rows(table, most_rows(table))
    staying = () if recipe.mode == "replace" else scenario.extra_columns.get(table, ())
    after = scenario.with_extra_columns(table, [*staying, *reading.extra_columns])
    after = after.with_rows(table, merged.table)
    targets = new_targets(recipe, scenario, [row for _, row in merged.shown])
    for name, new_rows in targets.items():
        after = after.with_rows(name, [*after.rows(name), *new_rows])
    after = with_what_is_lacking(scenario, after)
    priced = (
        "road_price" in recipe.sources or after.settings.road_per_tkm or after.settings.road_per_t
    )
    if table == "demand" and merged.added and not priced:
        cause = "the new rows have no road price, so to a price coefficient lorries are free"
        batch.note(cause, "Take it from a column, or give a rate per tonne-km.")
    return ImportPlan(
        scenario=after,
        shown=merged.shown,
        added=merged.added,
        updated=len(merged.shown) - merged.added,
        removed=len(scenario.rows(table)) if recipe.mode == "replace" else 0,
        merged=repeats,
        local=_left_out(batch, local, read),
        new_ids={name: [row.id for row in new_rows] for name, new_rows in targets.items()},
    )


def _drop_local_parts(batch: Batch) -> list[int]:
    local = {
        row.source_row
        for row in batch.rows
        if row.origin == row.destination and batch.cell(row.source_row, REGIONS)
    } - batch.rejected
    batch.rows = [row for row in batch.rows if row.source_row not in local]
    return list(local)


def _reject_other_figures(batch: Batch, scenario: Scenario) -> None:
    """A total, or a matrix of distances, would be added as one more place or product."""
    measures = set().union(*MATRIX_WORDS.values()) if batch.recipe.matrix else set()
    for name in batch.recipe.adding:
        ids = {getattr(row, name) for row in batch.rows}
        known = scenario.by_id("products").get if name == "product" else scenario.place
        causes = {}
        for own in (own for own in ids if not known(own)):
            if is_total(own, "all", "alle"):
                causes[own] = f"'{own}' looks like a total of other rows, which would count twice"
            elif name == "product" and measures.intersection(header_words(own)):
                causes[own] = f"'{own}' looks like no product, and its figures like no tonnes"
        for row in batch.rows if 0 < len(causes) < len(ids) else ():
            if cause := causes.get(getattr(row, name)):
                batch.reject(row, name, cause, "If that is wrong, rename it with Map values.")


def _drop_empty_cells(batch: Batch, scenario: Scenario) -> None:
    """A matrix is full of cells that matter only where they update a flow.

    Tonnes are never dropped here, nor is a figure for a place that is not known.
    """
    recipe = batch.recipe
    names = matching_columns(recipe)
    flows = () if recipe.mode == "replace" else scenario.demand
    existing = {key_in(row, names) for row in flows}
    amounts = [name for name in AMOUNTS if name in recipe.sources]
    dropped = 0

    def wanted(row: Any) -> Any:
        nonlocal dropped
        if key_in(row, names) in existing:
            return row
        if amounts:
            return row if any(getattr(row, name) for name in amounts) else None
        known = scenario.place(row.origin) and scenario.place(row.destination)
        dropped += bool(known)
        return None if known else row

    batch.keep(wanted)
    if dropped:
        cause = f"{dropped:,} cells of the matrix belong to no flow, and were left out"
        batch.note(cause, "Nothing needs to be done.")


def _left_out(batch: Batch, places: Iterable[int], read: Sequence[Any]) -> LeftOut:
    """It counts the file's rows or cells, not the parts that were made of them."""
    sources = {place: batch.cell(place, SOURCE) for place in places}
    name = next((name for name in AMOUNTS if name in batch.recipe.sources), None)
    tonnes = {place: getattr(read[place - 1], name) or 0.0 for place in sources if name}
    unknown = {sources[place] for place, own in tonnes.items() if not own >= 0}
    known = math.fsum(own for own in tonnes.values() if own >= 0)
    return LeftOut(len(set(sources.values())), known, len(unknown))


def _filtered_out(frame: Frame, recipe: Recipe) -> LeftOut:
    column = next((Demand.column(name) for name in AMOUNTS if recipe.header_of(name)), None)
    if column is None or frame.data.empty:
        return LeftOut(len(frame.data))
    try:
        factors = FileUnits(frame, recipe).factors(column)
    except InputError:  # They are all in a unit of another kind.
        return LeftOut(len(frame.data), unknown=len(frame.data))
    if not isinstance(factors, float | int):
        factors = [math.nan if isinstance(own, str) else own for own in factors]
    tonnes = frame.numbers(recipe.header_of(column.name), recipe.decimal) * factors
    return LeftOut(len(tonnes), float(tonnes.sum()), int(tonnes.isna().sum()))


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
    return ImportPlan(scenario=after, shown=shown, updated=len(shown))
