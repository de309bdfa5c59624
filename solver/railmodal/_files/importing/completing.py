"""Fills in what the file lacks: converted units, ids and distances."""

from dataclasses import replace
from typing import Any

from ..._scenario import TABLES, Column, Scenario, coordinates, great_circle_km, ids_in_use, tidy
from .batch import Batch
from .recipe import FromColumn, MadeUpId, PerRoadKm, Recipe, StraightLine


def convert_units(batch: Batch) -> None:
    recipe = batch.recipe
    for column in TABLES[recipe.table].columns:
        source = recipe.sources.get(column.name)
        if isinstance(source, FromColumn) and source.factor != 1:
            _scale(batch, column, source)


def make_up_ids(batch: Batch, scenario: Scenario) -> None:
    """A track between the same two nodes gets the same id, so a repeat is seen as one."""
    recipe = batch.recipe
    if not isinstance(recipe.sources.get("id"), MadeUpId):
        return
    staying = scenario.with_rows(recipe.table, ()) if recipe.mode == "replace" else scenario
    used = set(ids_in_use(staying, recipe.table))
    by_ends = {frozenset((track.start, track.end)): track.id for track in staying.tracks}
    last_number: dict[str, int] = {}

    def numbered(prefix: str, first: int) -> str:
        number = last_number.get(prefix, first)
        while f"{prefix}{number}" in used:
            number += 1
        last_number[prefix] = number
        return f"{prefix}{number}"

    def with_id(row: Any) -> Any:
        if recipe.table == "tracks":
            stem = f"{row.start}-{row.end}"
            free = stem if stem not in used else numbered(f"{stem}-", 2)
            row_id = by_ends.setdefault(frozenset((row.start, row.end)), free)
        else:
            row_id = numbered(recipe.table[0].upper(), 1)
        used.add(row_id)
        return replace(row, id=row_id)

    batch.keep(with_id)


def with_distance(batch: Batch, scenario: Scenario, row: Any) -> Any:
    for name, source in batch.recipe.sources.items():
        if isinstance(source, StraightLine):
            ends = ("from", "to") if batch.recipe.table == "tracks" else ("origin", "destination")
            nodes = [scenario.by_id("nodes").get(row.cell(end)) for end in ends]
            one, other = (node and coordinates(node) for node in nodes)
            if one and other:
                return row.with_cell(name, round(source.factor * great_circle_km(one, other), 1))
            end = ends[1] if one else ends[0]
            cause = f"'{row.cell(end)}' has no coordinates, so the distance cannot be estimated"
            batch.reject(row, end, cause, "Place the node, or take the distance from a column.")
    return row


def with_road_price(recipe: Recipe, row: Any) -> Any:
    source = recipe.sources.get("road_price")
    if isinstance(source, PerRoadKm):
        return replace(row, road_price=tidy(source.rate * (row.road_km or 0.0)))
    return row


def _scale(batch: Batch, column: Column, source: FromColumn) -> None:
    def scaled(row: Any) -> Any:
        value = getattr(row, column.attribute)
        # A default stands for a blank cell, and is in the table's unit already.
        if not batch.text_of(row, source.header):
            return row
        return replace(row, **{column.attribute: tidy(value * source.factor)})

    batch.keep(scaled)
