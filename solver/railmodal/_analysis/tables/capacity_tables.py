"""The result tables about limits: tracks, yards, slots and bottlenecks."""

from ..._result import LimitKind
from ..._wording import capital, three_figures
from ..causes import bottlenecks, next_limits
from ..figures import Analysis, Cell, Heading, LimitUse, ResultTable, Row

_USE = (Heading("Used", "%", 0), Heading("State"))
_DIRECTIONS = (Heading("Outward", "trains/year", 0), Heading("Return", "trains/year", 0))


def tracks_table(analysis: Analysis) -> ResultTable:
    columns = (
        *(Heading("Track"), Heading("From"), Heading("To"), Heading("Goods", "t/year", 0)),
        *(*_DIRECTIONS, Heading("Capacity", "trains/year", 0), *_USE),
    )
    traffic, rows = analysis.traffic(), []
    for use in _fullest_first(analysis, "track"):
        track = analysis.scenario.by_id("tracks")[use.limit.id]
        tonnes = traffic[track.id].tonnes if track.id in traffic else 0.0
        ends = track.start, track.end
        rows.append((track.id, *map(analysis.names.node, ends), tonnes, *_cells(use, *ends)))
    note = "Use is that of the busier direction. Tracks with no trains are left out."
    return ResultTable("tracks", "Use of tracks", columns, rows, note=note)


def yards_table(analysis: Analysis) -> ResultTable:
    columns = (
        Heading("Yard"),
        *(Heading(title, "trains/year", 0) for title in ("Formed", "Broken up", "Capacity")),
        *_USE,
    )
    rows: list[Row] = [
        (analysis.names.node(use.limit.id), *_cells(use, "formed", "broken_up"))
        for use in _fullest_first(analysis, "yard")
    ]
    note = (
        "Capacity holds for trains formed, and again for those broken up. Idle yards are left out."
    )
    return ResultTable("yards", "Use of yards", columns, rows, note=note)


def slots_table(analysis: Analysis) -> ResultTable:
    names, rows = analysis.names, []
    columns = (
        *(Heading("Line"), Heading("Carrier"), Heading("From"), Heading("To")),
        *(*_DIRECTIONS, Heading("Slots", "trains/year", 0), *_USE),
    )
    for use in _fullest_first(analysis, "slots"):
        line = analysis.scenario.by_id("lines")[use.limit.id]
        ends = line.nodes[0], line.nodes[-1]
        who = line.id, names.carrier(line.carrier)
        rows.append((*who, *map(names.node, ends), *_cells(use, *ends)))
    note = "Use is that of the busier direction. Lines with no trains are left out."
    return ResultTable("slots", "Use of slots", columns, rows, note=note)


def bottlenecks_table(analysis: Analysis, *, in_full: bool = True) -> ResultTable:
    """In full, the estimate also has a column of its own."""
    columns = (
        *(Heading("Rank", "", 0), Heading("Limit"), Heading("Use"), Heading("Change")),
        *([Heading("Estimated extra rail", "t/year", 0)] if in_full else []),
        Heading("Worth"),
    )
    ranked = analysis.shared(bottlenecks)
    rows: list[Row] = []
    for rank, found in enumerate(ranked, start=1):
        extra_t = three_figures(found.relief.extra_rail_t) if found.estimated else None
        words = (found.title, found.use, found.change)
        rows.append((rank, *words, *([extra_t] if in_full else []), found.worth))
    note = BOTTLENECKS_NOTE if any(found.estimated for found in ranked) else ""
    return ResultTable("bottlenecks", "Bottlenecks", columns, rows, note=note)


def next_limits_table(analysis: Analysis) -> ResultTable:
    columns = (Heading("Limit"), Heading("Use"), Heading("Used", "%", 0))
    rows: list[Row] = [
        (capital(analysis.names.limit(use.limit)), use.text(analysis.numbers), use.share)
        for use in next_limits(analysis)
    ]
    note = (
        "The fullest of the limits that still have room in this plan. "
        "They are not binding, but may be the next to fill as traffic grows."
    )
    return ResultTable("next_limits", "Next in line", columns, rows, note=note)


BOTTLENECKS_NOTE = (
    "These are estimates, made as if wagons and trains could be split. Each holds for its own "
    "change alone, so they do not add up. Solve a variant to confirm one."
)


def _fullest_first(analysis: Analysis, kind: LimitKind) -> list[LimitUse]:
    uses = (u for u in analysis.uses.values() if u.limit.kind == kind and (u.used or u.closed))
    return sorted(uses, key=lambda use: (not use.full, -(use.share or 0), -use.used))


def _cells(use: LimitUse, *sides: str) -> tuple[Cell, ...]:
    state = "closed" if use.closed else "full" if use.full else ""
    if use.size is None or not use.applies:
        state = "no limit" if use.size is None else "limit switched off"
    return (*(use.sides.get(side, 0.0) for side in sides), use.size, use.share, state)
