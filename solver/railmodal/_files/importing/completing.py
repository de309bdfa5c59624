"""Fills in what the file lacks: ids, degrees, distances and prices."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..._scenario import (
    InputError,
    Scenario,
    coordinates,
    great_circle_km,
    ids_in_use,
    road_km_of,
    shape_points,
    tidy,
)
from ..gis import Layer, conversion_for
from ..positions import point_text
from .batch import Batch
from .recipe import MadeUpId, OnTheMap, PerRoadKm


class UnknownSystem(InputError):
    """The positions are not degrees, and the coordinate system is not given or does not fit."""


def to_degrees(batch: Batch) -> None:
    rows, system = batch.rows, batch.recipe.system or batch.frame.system
    points = [_points(row) for row in rows]
    xy = np.array([point for own in points for point in own]).reshape(-1, 2)
    # One position out of range is a slip of the keys, and is rejected with its row.
    if not len(xy) or (not system and (np.abs(np.median(xy, axis=0)) <= 180).all()):
        return
    try:
        found = conversion_for(Layer("The table"), xy, system)
    except InputError as error:
        remedy = "Choose the coordinate system, and check which column is east and which north."
        raise UnknownSystem([replace(error.findings[0], remedy=remedy)]) from None
    degrees = iter(np.round(found.to_degrees(xy), 6).tolist())
    for at, own in enumerate(points):
        if moved := [next(degrees) for _ in own]:
            cells = (
                {"shape": tuple(map(point_text, moved))}
                if batch.recipe.table == "tracks"
                else dict(zip(("lon", "lat"), moved[0], strict=True))
            )
            rows[at] = replace(rows[at], **cells)
    if found.note:
        batch.note(found.note[0].lower() + found.note[1:-1], "Check the place on the map.")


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


def with_length(batch: Batch, scenario: Scenario, row: Any) -> Any:
    source = batch.recipe.sources.get("length_km")
    if not isinstance(source, OnTheMap):
        return row
    nodes = [scenario.by_id("nodes").get(end) for end in (row.start, row.end)]
    one, other = (node and coordinates(node) for node in nodes)
    course = shape_points(row.shape)
    if one and other:
        backwards = course and great_circle_km(one, course[0]) > great_circle_km(one, course[-1])
        row = replace(row, shape=row.shape[::-1]) if backwards else row
        course = [one, *shape_points(row.shape), other]
    if km := sum(great_circle_km(*step) for step in pairwise(course)):
        return replace(row, length_km=max(round(source.detour * km, 1), 0.1))
    end = "to" if one else "from"
    why = "lies where the other end does" if one and other else "has no position"
    cause = f"'{row.cell(end)}' {why}, so the length cannot be estimated"
    batch.reject(row, end, cause, "Place the node, or take the length from a column.")
    return row


def with_road_price(batch: Batch, scenario: Scenario, row: Any) -> Any:
    source = batch.recipe.sources.get("road_price")
    if not isinstance(source, PerRoadKm):
        return row
    return replace(row, road_price=tidy(source.rate * (road_km_of(scenario, row) or 0.0)))


def _points(row: Any) -> list[tuple[float, float]]:
    if getattr(row, "lon", None) is not None and row.lat is not None:
        return [(row.lon, row.lat)]
    try:
        return [(float(x), float(y)) for x, y in map(str.split, getattr(row, "shape", ()))]
    except ValueError:
        return []
