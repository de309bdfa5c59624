"""The read-only columns that lines and routes take from their tracks."""

import math
from collections.abc import Callable

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._scenario import LineFacts, Locomotive, RouteFacts, line_facts, route_facts

from ...widgets.tables.fields import Derived

_Values = Callable[[Scenario], list[float | str | None]]


class _Latest:
    """Several columns and panels ask for the same facts, and an edit changes few of them."""

    def __init__(self) -> None:
        self._scenario: Scenario | None = None
        self._lines: dict[str, LineFacts] = {}
        self._routes: list[RouteFacts | None] | None = None

    def lines(self, scenario: Scenario) -> dict[str, LineFacts]:
        if scenario is not self._scenario:
            same_tracks = self._scenario and self._scenario.tracks is scenario.tracks
            known = {id(facts.line): facts for facts in self._lines.values() if same_tracks}
            found = (known.get(id(line)) or line_facts(scenario, line) for line in scenario.lines)
            self._lines = {facts.line.id: facts for facts in found if facts}
            self._scenario, self._routes = scenario, None
        return self._lines

    def routes(self, scenario: Scenario) -> list[RouteFacts | None]:
        lines = self.lines(scenario)
        if self._routes is None:
            self._routes = [route_facts(scenario, route, lines) for route in scenario.routes]
        return self._routes


facts_of = _Latest()


def locomotives_for(scenario: Scenario, facts: LineFacts) -> list[Locomotive]:
    """Those of the carrier's fleet that fit the line, the cheapest first."""
    owned = {entry.vehicle for entry in scenario.fleet if entry.carrier == facts.line.carrier}
    fitting = [row for row in scenario.locomotives if row.id in owned and facts.fits(row)]
    return sorted(fitting, key=facts.train_cost)


def line_columns() -> list[Derived]:
    def column(value: Callable[[Scenario, LineFacts], float | str | None]) -> _Values:
        def values(scenario: Scenario) -> list[float | str | None]:
            found = map(facts_of.lines(scenario).get, (line.id for line in scenario.lines))
            return [value(scenario, facts) if facts else None for facts in found]

        return values

    def weight(_: Scenario, facts: LineFacts) -> float | None:
        return facts.max_train_weight_t if facts.max_train_weight_t < math.inf else None

    def cost(scenario: Scenario, facts: LineFacts) -> float | None:
        return min(map(facts.train_cost, locomotives_for(scenario, facts)), default=None)

    return [
        Derived(QCoreApplication.translate("derived", "Length"), column(lambda _, f: f.km), "km"),
        Derived(
            QCoreApplication.translate("derived", "Time"),
            column(lambda _, facts: facts.hours),
            "h",
            1,
            QCoreApplication.translate("derived", "Running time and layover."),
        ),
        Derived(
            QCoreApplication.translate("derived", "Gauge"),
            column(lambda _, facts: " + ".join(sorted(facts.gauges))),
        ),
        Derived(
            QCoreApplication.translate("derived", "Longest train"),
            column(lambda _, facts: facts.max_train_length_m),
            "m",
        ),
        Derived(QCoreApplication.translate("derived", "Heaviest train"), column(weight), "t"),
        Derived(
            QCoreApplication.translate("derived", "Cost"),
            column(cost),
            "{currency}/train",
            help=QCoreApplication.translate(
                "derived", "Fees and the carrier's cheapest locomotive, before the mark-up."
            ),
        ),
    ]


def route_columns() -> list[Derived]:
    def column(value: Callable[[RouteFacts], float]) -> _Values:
        return lambda scenario: [value(f) if f else None for f in facts_of.routes(scenario)]

    return [
        Derived(
            QCoreApplication.translate("derived", "Charged"),
            column(lambda facts: facts.price),
            "{currency}/t",
            2,
            QCoreApplication.translate("derived", "The price, or else the carrier's tariff."),
        ),
        Derived(QCoreApplication.translate("derived", "Length"), column(lambda f: f.km), "km"),
        Derived(QCoreApplication.translate("derived", "Time"), column(lambda f: f.hours), "h", 1),
    ]
