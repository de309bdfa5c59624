"""A variant's own ids for rows of the base.

They stand last among its changes. The others thus name rows as the base does, and follow it.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .changes import Changes, RenameId, apply_changes
from .renaming import Renaming
from .rows import Record
from .scenario import Scenario
from .tables import TABLES

Renames = tuple[RenameId, ...]


def split_off_renames(changes: Changes) -> tuple[Changes, Renames]:
    renames: list[RenameId] = []
    for change in reversed(changes):
        if not isinstance(change, RenameId):
            break
        renames.append(change)
    return changes[: len(changes) - len(renames)], tuple(reversed(renames))


def with_renaming(renames: Renames, renaming: Renaming, start: Scenario) -> Renames:
    """One for each row of ``start`` that has another id now, however often it was changed."""
    table = renaming.table
    if TABLES[table].key_columns != ("id",):
        return renames
    own = {row.id: row.id for row in start.rows(table)}
    earlier = {rename.key[0]: rename.new_id for rename in renames if rename.table == table}
    own = {old: old for old in own if old not in earlier.values()} | earlier
    now = {old: renaming.new_key(table, (shown,))[0] for old, shown in own.items()}
    return (
        *(rename for rename in renames if rename.table != table),
        *(RenameId(table, (old,), new) for old, new in now.items() if old and new and old != new),
    )


def without_renames(edited: Scenario, renames: Renames) -> tuple[Scenario, Renames]:
    """The scenario under the base's ids, and the renames that turn that into ``edited``.

    A table's renames are given up where they cannot, as when an old id was given to a new row.
    """
    plain = edited
    kept: list[RenameId] = []
    for table, run in _by_table(renames):
        alive = [rename for rename in run if rename.new_id in plain.by_id(table)]
        undone = apply_changes(plain, [RenameId(table, (r.new_id,), r.key[0]) for r in alive])
        in_effect = all(rename.key[0] in undone.by_id(table) for rename in alive)
        if undone != plain and in_effect and apply_changes(undone, alive) == plain:
            plain, kept = undone, [*alive, *kept]
    return plain, tuple(kept)


def without_same_renames(
    edited: Scenario, renames: Renames, plain: Scenario, shown: Scenario
) -> tuple[Scenario, Renames]:
    """The same, but quickly, where these renames turned ``plain`` into ``shown`` before."""
    if not renames:
        return edited, ()
    renamed = {rename.table for rename in renames}
    known: dict[int, Record] = {}
    for table in TABLES.keys() - renamed:
        known.update(zip(map(id, shown.rows(table)), plain.rows(table), strict=True))
    fresh: dict[str, Any] = {
        table: tuple(row for row in edited.rows(table) if id(row) not in known) for table in TABLES
    }
    undone, kept = without_renames(replace(edited, **fresh), renames)
    if set(kept) != set(renames):
        return without_renames(edited, renames)
    for table, rows in fresh.items():
        known.update(zip(map(id, rows), undone.rows(table), strict=True))
    whole: dict[str, Any] = {t: tuple([known[id(row)] for row in edited.rows(t)]) for t in TABLES}
    return replace(edited, **whole), kept


def _by_table(renames: Renames) -> Iterator[tuple[str, list[RenameId]]]:
    """Last table first, as they are undone."""
    runs = defaultdict(list)
    for rename in renames:
        runs[rename.table].append(rename)
    return reversed(runs.items())
