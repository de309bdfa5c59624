"""Quick values of sets, from a few years, and the most that the years between could add."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator

from .._investment import Appraisal, Benefit, outlay, upkeep
from .curves import Curve
from .measures import members
from .study import Study

_LEVELS = 3
_STRAIGHT = 0.03
_Where = tuple[int, int, int, int]
"""The set that is open, the year's level, and the solved levels on either side."""


class Estimates:
    def __init__(self, study: Study) -> None:
        self._study, self._period = study, study.period
        period, investments = study.period, study.catalogue.investments
        opens = min((one.opens or period.first for one in investments), default=period.first)
        self.grid = period.grid(period.level[opens], period.level[period.last], _LEVELS, _STRAIGHT)
        self.costs = [
            -sum(
                period.discount(year) * (outlay(one, year, period.last) + upkeep(one, year))
                for year in range(period.first - 1, period.last + 1)
            )
            for one in investments
        ]
        """By measure, as present values."""
        self.benefits: dict[int, float] = {0: 0.0}
        """By set, as present values. All rest on the grid alone, so that they can be compared."""
        self._more_levels: dict[int, set[int]] = defaultdict(set)

    def cost(self, chosen: int) -> float:
        return sum(self.costs[index] for index in members(chosen))

    def value(self, chosen: int) -> float:
        if chosen not in self.benefits:
            ends = self._ends(chosen, on_grid=True)
            self.benefits[chosen] = sum(a + share * (b - a) for _, a, b, share in ends)
        return self.benefits[chosen] - self.cost(chosen)

    def at_most(self, chosen: int) -> float:
        return sum(self._most(*end[:3]) for end in self._ends(chosen)) - self.cost(chosen)

    def tighten(self, chosen: int) -> None:
        """Solves the level that takes most off ``at_most``."""
        doubt: dict[tuple[int, int, int], float] = defaultdict(float)
        levels = defaultdict(list)
        for where, a, b, _ in self._ends(chosen):
            opened, level, low, high = where
            if low < high:
                doubt[opened, low, high] += self._most(where, a, b) - min(a, b)
                levels[opened, low, high].append(level)
        if doubt:
            gap = max(doubt, key=doubt.__getitem__)
            middle = self._period.midway(*gap[1:])
            self._more_levels[gap[0]].add(min(levels[gap], key=lambda level: abs(level - middle)))

    def appraisal(self, chosen: int) -> Appraisal:
        """For a set that has been valued, it solves nothing."""
        return self._study.from_curves(chosen, lambda *stage: self._curve(*stage, on_grid=True))

    def unsolved(self, chosen: int) -> int:
        """About how many previews its value would take."""
        known, factors = self._study.previews.known, self._period.factors
        return sum(known(chosen, factors[level]) is None for level in self.grid)

    def _most(self, where: _Where, at_low: float, at_high: float) -> float:
        """The better of a year's solved neighbours. A gain may first grow with demand, and then
        fall as a limit fills."""
        (_, level, low, high), rise = where, self._period.rise
        return max(at_low, at_high, at_low * rise(low, level), at_high * rise(high, level))

    def _curve(self, opened: int, years: list[int], *, on_grid: bool) -> Curve:
        levels = self.grid if on_grid else sorted({*self.grid, *self._more_levels[opened]})
        start = bisect_right(levels, self._period.level[years[0]]) - 1
        end = bisect_left(levels, self._period.level[years[-1]])
        benefit, factors = self._study.previews.benefit, self._period.factors
        return {level: benefit(opened, factors[level]) for level in levels[start : end + 1]}

    def _ends(
        self, chosen: int, *, on_grid: bool = False
    ) -> Iterator[tuple[_Where, float, float, float]]:
        """For each year: where it lies, its present value at either solved level, and the share."""
        period = self._period
        for opened, years in self._study.stages(chosen):
            curve = self._curve(opened, years, on_grid=on_grid)
            levels, parts = list(curve), {level: _parts(b) for level, b in curve.items()}
            for year in years:
                low, high, share = period.between(level := period.level[year], levels)
                discount, carbon = period.discount(year), period.carbon_value[year]
                a, b = (discount * (parts[e][0] + carbon * parts[e][1]) for e in (low, high))
                yield (opened, level, low, high), a, b, share


def _parts(benefit: Benefit) -> tuple[float, float]:
    return benefit.total - benefit.climate, benefit.co2_t
