"""Capacities, tonnes and growth that look as if meant for a day, in thousands, or as a rate."""

from collections.abc import Iterator
from statistics import fmean, median

from ..findings import Finding
from ..scenario import Scenario
from .doubt import doubt, figure, subject

_MOST_A_DAY: dict[tuple[str, str], float] = {
    ("tracks", "capacity"): 250,
    ("nodes", "capacity"): 100,
    ("lines", "slots"): 30,
}
_TRAIN_T = 1_000
_MANY_FLOWS = 10
_LEAST_OBSERVED_SHARE = 0.001
_LEAST_FACTOR = 0.6
_TRIFLING_SHARE = 0.05
_FAR_BELOW_THE_REST = 25
_FEWER_THAN_A_BRANCH = 99
"""Among larger capacities, two trains a week may well be those of a branch line."""


def doubtful_volumes(scenario: Scenario) -> Iterator[Finding]:
    tonnes = [row.tonnes if row.tonnes and row.tonnes > 0 else 0 for row in scenario.demand]
    yield from _small_flows(scenario, tonnes)
    yield from _small_observations(scenario, tonnes)
    yield from _rates_for_factors(scenario)
    yield from _trains_a_day(scenario, tonnes)


def _small_flows(scenario: Scenario, tonnes: list[float]) -> Iterator[Finding]:
    flows, largest = [own for own in tonnes if own], max(tonnes, default=0)
    if 0 < largest < _TRAIN_T / 2:
        cause = f"the largest flow is {figure(largest)} t a year, less than one train holds"
    elif len(flows) >= _MANY_FLOWS and fmean(flows) < _TRAIN_T / 4:
        cause = f"the mean flow is {figure(fmean(flows))} t a year, a few wagons' load"
    else:
        return
    remedy = "If the tonnes are in thousands or for a day, enter tonnes a year."
    yield doubt(scenario, "demand", "tonnes", [tonnes.index(largest)], cause, remedy)


def _small_observations(scenario: Scenario, tonnes: list[float]) -> Iterator[Finding]:
    observed = {
        i: own for i, r in enumerate(scenario.demand) if (own := r.observed_rail_t or 0) > 0
    }
    by_rail, in_all = sum(observed.values()), sum(tonnes[index] for index in observed)
    if 0 < by_rail < _LEAST_OBSERVED_SHARE * in_all:
        cause = (
            f"the flows with tonnes observed by rail have {figure(by_rail)} t of them, "
            f"out of {figure(in_all)} t"
        )
        remedy = "If they are in thousands, for a day or shares, enter tonnes a year."
        yield doubt(scenario, "demand", "observed_rail_t", [min(observed)], cause, remedy)


def _rates_for_factors(scenario: Scenario) -> Iterator[Finding]:
    """One product may well collapse, but hardly all of them."""
    low = [i for i, row in enumerate(scenario.growth) if 0.1 <= (row.factor or 0) < _LEAST_FACTOR]
    products = {scenario.growth[index].product for index in low}
    if "" in products or (low and products >= scenario.by_id("products").keys()):
        row = scenario.growth[low[0]]
        cause = f"a factor of {figure(row.factor)} means {1 - row.factor:.0%} less demand"
        remedy = f"For {row.factor:.0%} more, enter {figure(1 + row.factor)}."
        yield doubt(scenario, "growth", "factor", low, cause, remedy)


def _trains_a_day(scenario: Scenario, tonnes: list[float]) -> Iterator[Finding]:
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
