"""Who uses some tracks and places: the goods that pass any of them, each tonne counted once."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property
from typing import Literal

from ..._scenario import RouteFacts
from .analysis import Analysis
from .table import Heading, ResultTable, Row, total_row
from .terminals import TerminalTraffic, terminal_traffic

Grouping = Literal["product", "origin", "destination", "carrier"]


class Users:
    """A zone is used by what starts or ends there, and a terminal by what it loads or unloads.

    Any other node is used by what passes it.
    """

    def __init__(
        self, analysis: Analysis, tracks: Collection[str], places: Collection[str]
    ) -> None:
        self.analysis = analysis
        ends = set(places) - (analysis.scenario.by_id("nodes").keys() - analysis.terminals.keys())
        passed = set(places) - ends
        lines = {
            line_id
            for line_id, facts in analysis.lines.items()
            if any(track.id in tracks for track in facts.tracks)
            or not passed.isdisjoint(facts.line.nodes)
        }

        def uses(facts: RouteFacts) -> bool:
            route = facts.route
            return not lines.isdisjoint(route.lines) or not ends.isdisjoint(
                (route.origin, route.destination, facts.start, facts.end)
            )

        self.flows = [(facts, tonnes) for facts, tonnes in analysis.flows if uses(facts)]

    @property
    def tonnes(self) -> float:
        return sum(tonnes for _, tonnes in self.flows)

    @cached_property
    def by_track(self) -> dict[str, float]:
        """Where these goods go, from end to end."""
        by_line: dict[str, float] = defaultdict(float)
        for facts, tonnes in self.flows:
            for line_id in facts.route.lines:
                by_line[line_id] += tonnes
        found: dict[str, float] = defaultdict(float)
        for line_id, tonnes in by_line.items():
            for track in self.analysis.lines[line_id].tracks:
                found[track.id] += tonnes
        return dict(found)

    @property
    def terminals(self) -> dict[str, TerminalTraffic]:
        return terminal_traffic(self.flows)

    def table(self, grouping: Grouping) -> ResultTable:
        """The largest first."""
        names, whole = self.analysis.names, self.tonnes
        name = {"product": names.product, "carrier": names.carrier}.get(grouping, names.node)
        sums: dict[str, float] = defaultdict(float)
        for facts, tonnes in self.flows:
            sums[getattr(facts.route, grouping)] += tonnes
        ranked = sorted(sums.items(), key=lambda item: -item[1])
        rows: list[Row] = [(name(key), tonnes, tonnes / whole) for key, tonnes in ranked]
        columns = Heading(grouping.title()), Heading("Rail", "t/year", 0), Heading("Share", "%", 0)
        total = total_row(columns, rows) if rows[1:] else None
        return ResultTable(f"users_{grouping}", f"Users by {grouping}", columns, rows, total)
