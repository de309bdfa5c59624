"""The tracks of the base that a variant splits, as it does for a new terminal or link.

The variant stores the further parts as new tracks, but they are still the base's track.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .changes import AddRow, Change, Changes, SetCell
from .edits import tidy
from .rows import Line, Node, Track
from .scenario import Scenario
from .splitting import SHARED_OUT
from .tables import TABLES

_OF_EACH_PART = ("id", "from", "to", "shape", *SHARED_OUT)
_OF_THE_WHOLE = [c.name for c in TABLES["tracks"].columns if c.name not in _OF_EACH_PART]


@dataclass(frozen=True)
class OwnSplit:
    track: Track
    """As the base has it."""
    cells: dict[int, SetCell]
    """Those that cut it down to the first part, by their places among the changes."""
    parts: dict[int, Track]
    """The further ones in order, by the same places."""

    @property
    def nodes(self) -> list[str]:
        return [part.start for part in self.parts.values()]

    @property
    def alters_nothing(self) -> bool:
        first = self.track
        for cell in self.cells.values():
            first = first.with_cell(cell.column, cell.value)
        parts = [first, *self.parts.values()]
        return all(
            part.cell(name) == self.track.cell(name) for part in parts for name in _OF_THE_WHOLE
        ) and all(
            math.isclose(sum(getattr(part, name) for part in parts), getattr(self.track, name))
            for name in SHARED_OUT
        )


def own_splits(base: Scenario, changes: Sequence[Change]) -> Iterator[OwnSplit]:
    rows = {place: c.row for place, c in enumerate(changes) if isinstance(c, AddRow)}
    if not (nodes := {row.id for row in rows.values() if isinstance(row, Node)}):
        return
    tracks = {p: row for p, row in rows.items() if isinstance(row, Track) and row.start in nodes}
    cells = {
        place: c
        for place, c in enumerate(changes)
        if isinstance(c, SetCell) and c.table == "tracks" and c.column in _OF_EACH_PART
    }
    for cut in cells.values():
        track = base.by_id("tracks").get(cut.key[0]) if cut.column == "to" else None
        if track and (parts := _way(tracks, str(cut.value), track.end)):
            yield OwnSplit(track, {p: c for p, c in cells.items() if c.key == cut.key}, parts)


def places_of_split(base: Scenario, changes: Sequence[Change], split: OwnSplit) -> list[int]:
    """Also of the changes that add its junctions, and lead the listed lines through them."""

    def belongs(change: Change) -> bool:
        match change:
            case AddRow(row=Node(kind="junction", id=node)):
                return node in split.nodes
            case SetCell("lines", (line_id,), "nodes", tuple(nodes)):
                line: Line | None = base.by_id("lines").get(line_id)
                known = tuple(node for node in nodes if node in base.by_id("nodes"))
                return bool(line and line.nodes == known and set(nodes).issuperset(split.nodes))
        return False

    others = (place for place, change in enumerate(changes) if belongs(change))
    return sorted([*split.cells, *split.parts, *others])


def with_parts_following(changes: Changes, before: Scenario, after: Scenario) -> Changes:
    """For an edit of the base, which would otherwise reach only the first part of such a track."""
    followed = list(changes)
    for split in own_splits(after, changes):
        old, new = before.by_id("tracks").get(split.track.id), split.track
        if old is None or old == new or (old.start, old.end) != (new.start, new.end):
            continue
        # Where the base had 0, the first part has no cell of its own, and takes the whole.
        factors = {n: getattr(new, n) / getattr(old, n) for n in SHARED_OUT if getattr(old, n)}
        for place, cell in split.cells.items():
            if factors.get(cell.column, 1) != 1 and isinstance(cell.value, int | float):
                followed[place] = replace(cell, value=tidy(cell.value * factors[cell.column]))
        for place, part in split.parts.items():
            for name in _OF_THE_WHOLE:
                if part.cell(name) == old.cell(name):
                    part = part.with_cell(name, new.cell(name))
            for name, factor in factors.items():
                part = part.with_cell(name, tidy(getattr(part, name) * factor))
            if isinstance(addition := changes[place], AddRow):
                followed[place] = replace(addition, row=part)
    return tuple(followed)


def _way(tracks: dict[int, Track], start: str, end: str) -> dict[int, Track]:
    """Over the fewest of these tracks, each in its own direction; empty if there is none."""
    ways: dict[str, dict[int, Track]] = {start: {}}
    reached = [start]
    for node in reached:
        for place, track in tracks.items():
            if track.start == node and track.end not in ways:
                ways[track.end] = {**ways[node], place: track}
                reached.append(track.end)
    return ways.get(end, {})
