"""The years of an appraisal, and the levels of demand that they have."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from .._scenario import Finding, InputError, Scenario, carbon_value_in, growth_factor

Factors = tuple[float, ...]
"""Each product's demand against the base year."""


class Period:
    """Neighbouring years with the same demand share a level, and so one answer."""

    def __init__(self, scenario: Scenario) -> None:
        settings = scenario.settings
        if settings.year is None:
            cause = "there is no base year to count from"
            remedy = "Enter the year of the demand table as the setting 'Base year'."
            raise InputError([Finding(table="settings", column="year", cause=cause, remedy=remedy)])
        self.first = int(settings.year)
        self.last = self.first + int(settings.appraisal_years) - 1
        self.years = range(self.first, self.last + 1)
        self.rate = settings.discount_rate
        self.carbon_value = {year: carbon_value_in(scenario, year) for year in self.years}
        tonnes: Counter[str] = Counter()
        for row in scenario.demand:
            tonnes[row.product] += row.tonnes  # type: ignore[assignment]
        self.products, self._tonnes = tuple(tonnes), tuple(tonnes.values())
        self.factors: list[Factors] = []
        self.level: dict[int, int] = {}
        for year in self.years:
            factors = tuple(growth_factor(scenario, product, year) for product in self.products)
            if factors not in self.factors[-1:]:
                self.factors.append(factors)
            self.level[year] = len(self.factors) - 1
        self.place = [0.0]
        """By level: the tonnes of change since the base year. Benefits are interpolated on it."""
        for before, after in pairwise(self.factors):
            self.place.append(self.place[-1] + self._distance(before, after) + 1e-9)

    def discount(self, year: int) -> float:
        return float((1 + self.rate) ** (self.first - year))

    def between(self, level: int, known: Sequence[int]) -> tuple[int, int, float]:
        """The known levels on either side, and the share of the way from one to the other."""
        after = min(bisect_left(known, level), len(known) - 1)
        if known[after] <= level or not after:
            return known[after], known[after], 0.0
        low, high = known[after - 1], known[after]
        return low, high, (self.place[level] - self.place[low]) / self.span(low, high)

    def rise(self, start: int, end: int) -> float:
        """The largest factor by which any product's demand rises between them; at least 1."""
        pairs = zip(self.factors[start], self.factors[end], strict=True)
        return max([1.0, *(after / before for before, after in pairs if before)])

    def span(self, low: int, high: int) -> float:
        return self.place[high] - self.place[low]

    def midway(self, low: int, high: int) -> int:
        middle = (self.place[low] + self.place[high]) / 2
        return min(range(low + 1, high), key=lambda level: abs(self.place[level] - middle))

    def grid(self, low: int, high: int, least: int, straight: float = 0.005) -> list[int]:
        """Both ends, each level where growth turns, and enough between to make ``least``.

        Demand that strays from a line by less than the share ``straight`` makes no turn.
        """
        levels = sorted({low, *self._turns(low, high, straight), high})
        while len(levels) < min(least, high - low + 1):
            gaps = (gap for gap in pairwise(levels) if gap[1] - gap[0] > 1)
            levels = sorted([*levels, self.midway(*max(gaps, key=lambda gap: self.span(*gap)))])
        return levels

    def _turns(self, low: int, high: int, straight: float) -> list[int]:
        def stray(level: int) -> float:
            share = self.between(level, (low, high))[2]
            ends = zip(self.factors[low], self.factors[high], strict=True)
            return self._distance(self.factors[level], [a + share * (b - a) for a, b in ends])

        turn = max(range(low + 1, high), key=stray, default=None)
        if turn is None or stray(turn) <= straight * sum(self._tonnes):
            return []
        return [*self._turns(low, turn, straight), turn, *self._turns(turn, high, straight)]

    def _distance(self, one: Sequence[float], other: Sequence[float]) -> float:
        return sum(t * abs(a - b) for t, a, b in zip(self._tonnes, one, other, strict=True))
