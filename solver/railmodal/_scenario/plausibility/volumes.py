"""Capacities and tonnes that look as if they were meant for a day, or in thousands."""

from collections.abc import Iterator
from statistics import median

from ..findings import Finding
from ..scenario import Scenario
from .doubt import doubt, figure, subject

_MOST_A_DAY: dict[tuple[str, str], float] = {
    ("tracks", "capacity"): 250,
    ("nodes", "capacity"): 100,
    ("lines", "slots"): 30,
}
_TRAIN_T = 1_000
_TRIFLING_SHARE = 0.05
_FAR_BELOW_THE_REST = 25
_FEWER_THAN_A_BRANCH = 99
"""Among larger capacities, two trains a week may well be those of a branch line."""


def doubtful_volumes(scenario: Scenario) -> Iterator[Finding]:
    tonnes = [row.tonnes if row.tonnes and row.tonnes > 0 else 0 for row in scenario.demand]
    if 0 < (largest := max(tonnes, default=0)) < _TRAIN_T / 2:
        cause = f"the largest flow is {figure(largest)} t a year, less than one train holds"
        remedy = "If the tonnes are in thousands or for a day, enter tonnes a year."
        yield doubt(scenario, "demand", "tonnes", [tonnes.index(largest)], cause, remedy)
    for (table, column), most in _MOST_A_DAY.items() if scenario.settings.limits else ():
        cells = (getattr(row, column) for row in scenario.rows(table))
        trains = {index: cell for index, cell in enumerate(cells) if cell and cell > 0}
        if not trains:
            continue
        # A few trains a year are meant where they would carry a fair part of the demand.
        highest = max(trains.values())
        if highest > most or highest * _TRAIN_T >= _TRIFLING_SHARE * sum(tonnes):
            most = min(most, _FEWER_THAN_A_BRANCH, median(trains.values()) / _FAR_BELOW_THE_REST)
        if rows := [index for index, count in trains.items() if count <= most]:
            count = trains[rows[0]]
            cause = (
                f"{subject(scenario, table, rows[0])} is limited to {figure(count)} trains a "
                "year, which looks like trains a day"
            )
            remedy = (
                f"Enter trains a year: {figure(count)} a day for 300 days is {figure(300 * count)}."
            )
            yield doubt(scenario, table, column, rows, cause, remedy)
