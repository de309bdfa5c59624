"""The values that an editor offers for a cell."""

from collections.abc import Sequence

from .._files import fold
from .._scenario import (
    BUILT_IN_ATTRIBUTES,
    STANDARD_GAUGE,
    Column,
    Line,
    Node,
    Record,
    Route,
    Scenario,
)

NAME_SEPARATOR = " · "
_NODE_KINDS = {
    **dict.fromkeys(("origin", "destination", "terminal", "start"), ("terminal",)),
    **dict.fromkeys(("yard", "terminals"), ("terminal", "yard")),
}
_KINDS_WITH = {
    **dict.fromkeys(("capacity", "formation_cost", "breakup_cost"), ("terminal", "yard")),
    **dict.fromkeys(("handling_per_t", "handling_h", "throughput_t"), ("terminal",)),
}


def offers(scenario: Scenario, column: Column) -> list[str]:
    """Sorted, an id comes before those that begin with it, so that completion never skips it."""
    if column.choices:
        return list(column.choices)
    if kinds := _NODE_KINDS.get(column.name):
        found = {node.id for node in scenario.nodes if node.kind in kinds}
        found.update(scenario.by_id("zones") if "zones" in column.refers_to else ())
    elif column.name == "gauges":
        rows = (
            row for table in ("tracks", "wagons", "locomotives") for row in scenario.rows(table)
        )
        found = {*STANDARD_GAUGE, *(gauge for row in rows for gauge in row.gauges)}
    elif column.name == "attribute":
        further = (scenario.extra_columns.get(table, ()) for table in ("demand", "routes"))
        found = set(BUILT_IN_ATTRIBUTES).union(*further)
    else:
        found = {row_id for table in column.refers_to for row_id in scenario.by_id(table)}
    return sorted(found - {""}, key=str.casefold)


def applies_to(column: Column, rows: Sequence[Record]) -> bool:
    """Not where it means nothing for these nodes, as handling at a junction, and is blank."""
    kinds = _KINDS_WITH.get(column.name)
    return kinds is None or any(
        not isinstance(row, Node) or row.kind in kinds or row.cell(column.name) for row in rows
    )


def label_of(scenario: Scenario, column: Column, value: str) -> str:
    """An id with its row's name, where the name says more."""
    for table in column.refers_to:
        if (name := scenario.display_name(table, value)) != value and fold(name) != fold(value):
            return f"{value}{NAME_SEPARATOR}{name}"
    return value


def continuations(scenario: Scenario, row: Record, column: Column) -> list[str] | None:
    """What can follow in a line's nodes or a route's lines; None for a list with no order."""
    if isinstance(row, Line) and column.name == "nodes":
        return _next_nodes(scenario, row)
    if isinstance(row, Route) and column.name == "lines":
        return _next_lines(scenario, row)
    return None


def _next_nodes(scenario: Scenario, line: Line) -> list[str]:
    if not line.nodes:
        return [node.id for node in scenario.nodes if node.kind != "junction"]
    last = line.nodes[-1]
    return [
        node.id
        for node in scenario.nodes
        if node.id not in line.nodes and scenario.track_between(last, node.id)
    ]


def _next_lines(scenario: Scenario, route: Route) -> list[str]:
    # From a zone, a route may board at any terminal until one is named.
    here = route.start or ("" if route.origin in scenario.by_id("zones") else route.origin)
    for line in filter(None, map(scenario.by_id("lines").get, route.lines)):
        if line.nodes and here:
            here = line.nodes[-1] if here == line.nodes[0] else line.nodes[0]
    return [
        line.id
        for line in scenario.lines
        if route.carrier in ("", line.carrier)
        and line.id not in route.lines
        and here in ("", *line.nodes[:1], *line.nodes[-1:])
    ]
