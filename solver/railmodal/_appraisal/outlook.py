"""A scenario through the years: rail's share, and when each limit fills."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from .._analysis.figures import Analysis, Heading, ResultTable, Row
from .._result import Limit
from .._scenario import Scenario, in_year
from .._solve import Previewer
from .._wording import Names, capital
from .period import Period

FULL, NEARLY_FULL = 0.999, 0.8
_LEAST_LEVELS = 5
_MOST_ROW_YEARS = 60_000
"""Demand rows × years solved. It holds a national case to about seven previews."""


@dataclass(frozen=True)
class State:
    rail_t: float
    rail_share: float
    unlimited_t: float
    """What shippers would send by rail if nothing limited their best route."""
    use: Mapping[Limit, float]
    """As a share of each limit that is open and applies."""

    @property
    def full(self) -> set[Limit]:
        return {limit for limit, share in self.use.items() if share >= FULL}


@dataclass(frozen=True)
class Filling:
    limit: Limit
    name: str
    use: Mapping[int, float]
    """By solved year."""

    @property
    def full_in(self) -> int | None:
        """The first solved year in which it is full."""
        return next((year for year, share in self.use.items() if share >= FULL), None)


@dataclass(frozen=True)
class Outlook:
    states: Mapping[int, State]
    """By solved year, in order."""
    fillings: tuple[Filling, ...]
    """The limits that fill or come near it, the earliest first."""


def outlook_of(scenario: Scenario, should_stop: Callable[[], bool] | None = None) -> Outlook:
    """Raises ``InputError`` or ``Stopped``."""
    period, quick = Period(scenario), Previewer()
    first_year = {level: year for year, level in reversed(period.level.items())}
    names: dict[Limit, str] = {}

    def solve(level: int) -> State:
        analysis = Analysis(quick(in_year(scenario, first_year[level]), should_stop))
        use = {
            limit: own.used / math.floor(own.size)
            for limit, own in analysis.uses.items()
            if own.applies and own.size and own.size >= 1 and own.used
        }
        wording = Names(analysis.scenario)
        near = (limit for limit, share in use.items() if share >= NEARLY_FULL)
        names.update((limit, capital(wording.limit(limit))) for limit in near)
        totals = analysis.indicators
        return State(totals.rail_t, totals.share_t, totals.unlimited_rail_t, use)

    solved = {level: solve(level) for level in period.grid(0, len(first_year) - 1, _LEAST_LEVELS)}
    while len(solved) * len(scenario.demand) < _MOST_ROW_YEARS:
        gaps = (gap for gap in pairwise(sorted(solved)) if gap[1] - gap[0] > 1)
        filling = [(a, b) for a, b in gaps if solved[b].full - solved[a].full]
        if not filling:
            break
        level = period.midway(*max(filling, key=lambda gap: gap[1] - gap[0]))
        solved[level] = solve(level)
    states = {year: solved[level] for year, level in period.level.items() if level in solved}
    fillings = (
        Filling(limit, name, {year: state.use.get(limit, 0.0) for year, state in states.items()})
        for limit, name in names.items()
    )

    def urgency(one: Filling) -> tuple[float, float, str]:
        return one.full_in or math.inf, -round(max(one.use.values()), 3), one.name

    return Outlook(states, tuple(sorted(fillings, key=urgency)))


def filling_table(outlook: Outlook) -> ResultTable:
    years = list(outlook.states)

    def when(one: Filling) -> str:
        if (year := one.full_in) is None:
            return f"not by {years[-1]}"
        if year == years[0]:
            return "already"
        earliest = years[years.index(year) - 1] + 1
        return str(year) if earliest == year else f"{earliest} to {year}"

    ends = years[0], years[-1]
    columns = [Heading("Limit"), Heading("Full"), *(Heading(f"Use in {y}", "%", 0) for y in ends)]
    rows: list[Row] = [(f.name, when(f), *(f.use[y] for y in ends)) for f in outlook.fillings]
    return ResultTable("filling", "When each bottleneck fills", columns, rows)
