"""What becomes of the rows of a file that share a key."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

from ..._scenario import TABLES, Kind, Table, tidy
from ..words import is_total
from .batch import Batch
from .recipe import AMOUNTS, Recipe
from .spreading import REGIONS

_AVERAGED = ("length_km", "speed_kmh", "fee_per_km", "fee_per_train")
_LEAST = ("max_train_length_m", "max_train_weight_t")


def matching_columns(recipe: Recipe) -> list[str]:
    """The key, or as much of it as is mapped: a distance matrix updates every product."""
    return [name for name in TABLES[recipe.table].key_columns if name in recipe.sources]


def key_in(row: Any, names: Sequence[str]) -> tuple[Any, ...]:
    return tuple([getattr(row, name) for name in names])


def key_text(key: tuple[Any, ...]) -> str:
    return ", ".join(Table.key_of(key))


def merge_repeats(batch: Batch) -> int:
    """Returns how many rows went into others."""
    names, how = matching_columns(batch.recipe), batch.recipe.repeats
    groups: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
    for row in batch.rows:
        by_ends = how == "fold" and row.start and row.end
        groups[tuple(sorted((row.start, row.end))) if by_ends else key_in(row, names)].append(row)
    merged, batch.rows = 0, []
    for key, rows in groups.items():
        if len(rows) > 1 and (how != "reject" or _meet_by_sharing(batch, rows)):
            merged += len(rows) - 1
            _doubt_totals(batch, rows)
            batch.rows.append(
                rows[-1] if how == "last" else _folded(rows) if how == "fold" else summed(rows)
            )
            continue
        batch.rows.append(rows[0])
        for row in rows[1:]:
            cause = f"'{key_text(key)}' repeats row {batch.file_row(rows[0].source_row)}"
            apart = batch.unmapped_differences(rows[0], row)
            by = f" by {' or '.join(apart[:3])}" if apart else ""
            remedy = f"Filter the rows{by}, or choose what becomes of repeated ones."
            batch.reject(row, names[0], cause, remedy)
    if merged and how == "fold":
        cause = f"{merged:,} rows were folded into the tracks between the same two nodes"
        remedy = "Each has all their gauges, their mean length, and the tighter direction's limits."
        batch.note(cause, remedy)
    return merged


def summed(rows: Sequence[Any]) -> Any:
    """Tonnes add up; distances, prices and times are averaged by tonnes."""
    cells = {}
    for column in TABLES["demand"].columns:
        given = [row for row in rows if getattr(row, column.attribute) is not None]
        if column.kind is Kind.NUMBER and given:
            values = [getattr(row, column.attribute) for row in given]
            weights = [row.tonnes for row in given]
            mean = fmean(values, weights if sum(weights) > 0 else None)
            cells[column.attribute] = tidy(sum(values) if column.name in AMOUNTS else mean)
    return replace(rows[0], extra=_common_extra(rows), **cells)


def _folded(rows: Sequence[Any]) -> Any:
    """Rows in one direction lie side by side, so their train paths add up."""
    cells: dict[str, Any] = {
        name: tidy(fmean(getattr(r, name) for r in rows)) for name in _AVERAGED
    }
    for name in _LEAST:
        cells[name] = min(filter(None, (getattr(row, name) for row in rows)), default=None)
    limits = []
    for gauges in dict.fromkeys(row.gauges for row in rows):
        paths = defaultdict[str, list[Any]](list)
        for row in rows:
            paths[row.start] += [row.capacity] * (row.gauges == gauges)
        limits.append(min((sum(p) for p in paths.values() if p and None not in p), default=None))
    cells["capacity"] = None if None in limits else sum(filter(None, limits), 0.0)
    cells["gauges"] = tuple(dict.fromkeys(gauge for row in rows for gauge in row.gauges))
    return replace(rows[0], extra=_common_extra(rows), **cells)


def _common_extra(rows: Sequence[Any]) -> dict[str, str]:
    first = rows[0].extra.items()
    return {name: cell for name, cell in first if all(r.extra.get(name) == cell for r in rows)}


def _meet_by_sharing(batch: Batch, rows: Sequence[Any]) -> bool:
    """Flows of different regions that a key brings to the same two places are no repeats."""
    return len({batch.cell(row.source_row, REGIONS) for row in rows}) == len(rows)


def _doubt_totals(batch: Batch, rows: Sequence[Any]) -> None:
    for header in batch.unmapped_differences(rows[0], rows[-1]):
        cells = (batch.cell(row.source_row, header) for row in rows)
        if any(map(is_total, cells)):
            batch.note(
                f"'{header}' has a total beside its parts", "Filter it out, or it counts twice."
            )
