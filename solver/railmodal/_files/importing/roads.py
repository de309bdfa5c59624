"""Road distances as the shortest ways over a table of links."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..._scenario import Demand, Finding, InputError, Scenario, tidy
from .batch import Batch
from .file_units import FileUnits
from .frame import Frame, key_of, keys
from .recipe import AlongRoads, FromColumn

_ORIGINS_AT_ONCE = 50


def add_road_distances(batch: Batch, scenario: Scenario, roads: AlongRoads, table: Frame) -> None:
    """A link serves both ways, unless the other way has a row of its own."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    links = _links(batch, roads, table)
    back = links.rename(columns={"from": "to", "to": "from"})
    links = pd.concat([links, back]).drop_duplicates(["from", "to"])
    index = {name: at for at, name in enumerate(links["from"].unique())}
    ends = [links[end].map(index).to_numpy(np.int32) for end in ("from", "to")]
    graph = csr_array((links["km"].to_numpy(float), ends), shape=(len(index),) * 2)

    def junction(place: str) -> int | None:
        return index.get(key_of(place), index.get(key_of(scenario.place_name(place))))

    junctions = {p: junction(p) for row in batch.rows for p in (row.origin, row.destination)}
    used = sorted({at for at in junctions.values() if at is not None})
    column, distances = {at: place for place, at in enumerate(used)}, dict[int, Any]()
    for first in range(0, len(used), _ORIGINS_AT_ONCE):
        some = used[first : first + _ORIGINS_AT_ONCE]
        distances |= dict(zip(some, dijkstra(graph, indices=some)[:, used], strict=True))

    def measured(row: Any) -> Any:
        start, end = junctions[row.origin], junctions[row.destination]
        km = np.inf if start is None or end is None else distances[start][column[end]]
        if km == np.inf:
            cause = (
                f"no road in '{roads.table.sheet}' leads from '{row.origin}' to '{row.destination}'"
            )
            batch.reject(row, "destination", cause, "Add the missing link, or correct the name.")
        return replace(row, road_km=tidy(km))

    batch.keep(measured)


def _links(batch: Batch, roads: AlongRoads, table: Frame) -> pd.DataFrame:
    recipe, declared = batch.recipe, Demand.column("road_km")
    units = FileUnits(table, replace(recipe, sources={"road_km": FromColumn(roads.length)}))
    km = table.numbers(roads.length, recipe.decimal) * (declared and units.factors(declared))
    batch.frame.doubts.extend(table.doubts)
    for finding in units.said.findings:
        batch.report(finding)
    if len(wrong := km[~(km >= 0)]) and not table.doubts:
        cause = f"row {wrong.index[0]} of '{roads.table.sheet}' has no length of 0 or more"
        raise InputError([Finding(cause=cause, remedy="Correct it, or choose another column.")])
    ends = {"from": keys(table.column(roads.start)), "to": keys(table.column(roads.end))}
    links = pd.DataFrame({**ends, "km": km.fillna(0)})
    return links.groupby(["from", "to"], as_index=False)["km"].min()
