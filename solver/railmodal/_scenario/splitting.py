"""A junction put into a track. Every line keeps its length, time, limits and fees."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, count, pairwise

from .changes import AddRow, Change, RemoveRow, ReplaceTable, SetCell
from .columns import Value
from .edits import fresh_id, ids_in_use, tidy
from .places import Point, coordinates, shape_points
from .rows import Line, Node, Record, Track
from .scenario import Scenario

SHARED_OUT = ("length_km", "fee_per_train")
_SMALLEST_SHARE = 0.01


@dataclass(frozen=True)
class Split:
    track: Track
    """The part from its start keeps its id."""
    second_id: str
    junction: Node
    share: float
    """The first part's share of the length."""
    bends_before: int
    """How many points of the shape fall to the first part."""

    def apply(self, scenario: Scenario) -> Scenario:
        for table in ("nodes", "tracks", "lines"):
            scenario = scenario.with_rows(table, self._rows(table, scenario.rows(table)))
        return scenario

    def carry(self, changes: Iterable[Change], variant: Scenario) -> tuple[Change, ...]:
        """A variant's changes, so that what it did to the track it does to both parts."""
        track = self.track
        own = variant.by_id("tracks").get(track.id) or variant.track_between(track.start, track.end)
        # The variant may know the track's ends by other ids.
        split = replace(self, track=replace(track, start=own.start, end=own.end)) if own else self
        return tuple(part for change in changes for part in split._carried(change))

    def _carried(self, change: Change) -> Iterable[Change]:
        key, second = (self.track.id,), (self.second_id,)
        match change:
            case SetCell(table="tracks") if change.key == key:
                before, after = self._cell_parts(change.column, change.value)
                if change.column in ("from", "to"):
                    return [change if change.column == "from" else replace(change, key=second)]
                return [replace(change, value=before), replace(change, key=second, value=after)]
            case SetCell(table="lines", column="nodes", value=tuple(nodes)):
                return [replace(change, value=self._through_junction(nodes))]
            case RemoveRow(table="tracks") if change.key == key:
                return [change, replace(change, key=second)]
            case AddRow(row=row):
                return [replace(change, row=part) for part in self._parts(row)]
            case ReplaceTable(table=table, rows=rows):
                return [replace(change, rows=self._rows(table, rows))]
        return [change]

    def _rows(self, table: str, rows: Iterable[Record]) -> tuple[Record, ...]:
        parts = tuple(part for row in rows for part in self._parts(row))
        return (*parts, self.junction) if table == "nodes" else parts

    def _parts(self, row: Record) -> Iterator[Record]:
        if isinstance(row, Line) and (nodes := self._through_junction(row.nodes)) != row.nodes:
            yield replace(row, nodes=nodes)
        elif isinstance(row, Track) and self._joins(row.start, row.end):
            second_id = (
                self.second_id if row.id == self.track.id else f"{row.id}-{self.junction.id}"
            )
            first = replace(row, end=self.junction.id)
            second = replace(row, id=second_id, start=self.junction.id, source_row=None)
            for name in (*SHARED_OUT, "shape"):
                before, after = self._cell_parts(name, row.cell(name))
                first, second = first.with_cell(name, before), second.with_cell(name, after)
            yield from (first, second)
        else:
            yield row

    def _cell_parts(self, column: str, value: Value) -> tuple[Value, Value]:
        if column in SHARED_OUT and isinstance(value, int | float):
            first = float(f"{value * self.share:.4g}")
            return first, tidy(value - first)
        if column == "shape" and isinstance(value, tuple):
            return value[: self.bends_before], value[self.bends_before :]
        return value, value

    def _through_junction(self, nodes: tuple[str, ...]) -> tuple[str, ...]:
        way = list(nodes[:1])
        for one, other in pairwise(nodes):
            way += (self.junction.id, other) if self._joins(one, other) else (other,)
        return tuple(way)

    def _joins(self, one: str, other: str) -> bool:
        return {one, other} == {self.track.start, self.track.end}


def plan_split(
    scenario: Scenario,
    track_id: str,
    share: float | None = None,
    position: Point | None = None,
    taken: Collection[str] = (),
) -> Split:
    """At a share of the length, or nearest to a position; with neither, in the middle."""
    track = scenario.by_id("tracks")[track_id]
    course = _course(scenario, track)
    if share is None:
        share = _nearest_share(course, position) if course and position else 0.5
    share = min(max(share, _SMALLEST_SHARE), 1 - _SMALLEST_SHARE)
    bends_before, on_course = round(share * len(track.shape)), position
    if course:
        bends_before, on_course = _point_at(course, share)
    lon, lat = (round(degrees, 6) for degrees in on_course) if on_course else (None, None)
    used = {*ids_in_use(scenario, "nodes"), *taken}
    junction_id = next(name for number in count(1) if (name := f"J{number}") not in used)
    junction = Node(id=junction_id, kind="junction", lon=lon, lat=lat)
    return Split(
        track, fresh_id(scenario, "tracks", track_id, taken), junction, share, bends_before
    )


def _course(scenario: Scenario, track: Track) -> list[Point]:
    """Empty where an end has no position or the shape cannot be read."""
    ends = [scenario.by_id("nodes").get(node_id) for node_id in (track.start, track.end)]
    start, end = (coordinates(node) if node else None for node in ends)
    bends = shape_points(track.shape)
    return [start, *bends, end] if start and end and len(bends) == len(track.shape) else []


def _flat(course: list[Point], point: Point) -> complex:
    """On a plane where a step east is as long as a step north."""
    return complex(point[0] * math.cos(math.radians(course[0][1])), point[1])


def _distances(course: list[Point]) -> list[float]:
    steps = (abs(_flat(course, one) - _flat(course, other)) for one, other in pairwise(course))
    return list(accumulate(steps, initial=0.0))


def _nearest_share(course: list[Point], position: Point) -> float:
    target, distances, candidates = _flat(course, position), _distances(course), []
    for so_far, (one, other) in zip(distances, pairwise(course), strict=False):
        start = _flat(course, one)
        if step := _flat(course, other) - start:
            part = min(max(((target - start) / step).real, 0.0), 1.0)
            candidates.append((abs(start + part * step - target), so_far + part * abs(step)))
    return min(candidates)[1] / distances[-1] if candidates else 0.5


def _point_at(course: list[Point], share: float) -> tuple[int, Point]:
    """The number of bends before it, and the point."""
    distances = _distances(course)
    wanted = share * distances[-1]
    step = max(bisect_left(distances, wanted) - 1, 0)
    length = distances[step + 1] - distances[step]
    part = (wanted - distances[step]) / length if length else 0.0
    (x0, y0), (x1, y1) = course[step], course[step + 1]
    return step, (x0 + part * (x1 - x0), y0 + part * (y1 - y0))
