"""Solves, shifts the constants, and solves again until the shares by product are the observed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..._algorithm import Clock, Interrupted
from ..._result import Options, Progress, Result
from ..._scenario import Finding, InputError, Scenario, same_input
from ..._solve import solve
from ..estimation import Numbers
from .constants import shift_constants
from .markets import observed_markets
from .search import Search, Verdict

MOST_RUNS = 6


@dataclass(frozen=True)
class ProductShares:
    """Shares of the tonnes in the product's demand rows that have an observation."""

    product: str
    tonnes: float
    observed: float
    before: float
    after: float
    unlimited: float
    """With the shifted constants, if nothing limited rail."""
    shift: float
    """Added to rail's disutility."""
    verdict: Verdict


@dataclass(frozen=True)
class Calibration:
    result: Result
    """Of the scenario with the shifted constants."""
    products: tuple[ProductShares, ...]
    runs: int
    stopped: bool = False

    @property
    def matches(self) -> bool:
        return all(product.verdict == "matched" for product in self.products)

    def overall(self, share: Callable[[ProductShares], float]) -> float:
        tonnes = sum(product.tonnes for product in self.products)
        return sum(product.tonnes * share(product) for product in self.products) / tonnes


def calibrate(
    scenario: Scenario,
    options: Options,
    on_progress: Callable[[Progress], object] = lambda progress: None,
    should_stop: Callable[[], bool] = lambda: False,
    *,
    known: Result | None = None,
    on_run: Callable[[Calibration], object] = lambda calibration: None,
) -> Calibration | None:
    """The closest run; None if stopped during the first. ``known`` may save that first run."""
    if not (markets := observed_markets(scenario)):
        cause = "no demand row has observed rail tonnes"
        finding = Finding(table="demand", cause=cause, remedy="Fill the column Observed by rail.")
        raise InputError([finding])
    search, runs = Search(scenario, markets), 0

    def report(progress: Progress) -> None:
        on_progress(replace(progress, activity=f"Calibration run {runs}: {progress.activity}"))

    def run(shifts: dict[str, float], start: Result | None) -> Result:
        nonlocal runs
        runs += 1
        result = solve(shift_constants(scenario, shifts), options, report, should_stop, start=start)
        if result.status == "stopped":
            raise Interrupted
        return result

    def judged(result: Result, shifts: dict[str, float], first: Result) -> Calibration:
        products = (
            ProductShares(
                product=market.product,
                tonnes=market.total,
                observed=market.observed,
                before=market.share(_rail_t(first)),
                after=after,
                unlimited=market.unlimited_share(shifts.get(market.product, 0)),
                shift=shifts.get(market.product, 0.0),
                verdict=search.verdict(market, after),
            )
            for market in markets
            for after in [market.share(_rail_t(result))]
        )
        return Calibration(result, tuple(products), runs)

    best: Calibration | None = None
    shifts: dict[str, float] = {}
    try:
        first = result = known if known and _answers(known, scenario) else run(shifts, None)
        best = judged(result, shifts, first)
        for _ in range(MOST_RUNS - 1):
            if not _misfit(best):
                break
            on_run(best)
            tried, shifts = shifts, search.next_shifts(_rail_t(result), _StopClock(should_stop))
            if any(abs(shift - tried.get(product, 0)) > 2e-4 for product, shift in shifts.items()):
                result = run(shifts, result)
            else:
                shifts = tried
            best = replace(min(judged(result, shifts, first), best, key=_misfit), runs=runs)
        return best
    except Interrupted:
        return best and replace(best, runs=runs, stopped=True)


class _StopClock(Clock):
    def __init__(self, should_stop: Callable[[], bool]) -> None:
        super().__init__(math.inf)
        self._should_stop = should_stop

    @property
    def stopped(self) -> bool:
        return self._should_stop()


def _answers(result: Result, scenario: Scenario) -> bool:
    return result.status != "stopped" and same_input(result.scenario, scenario)


def _rail_t(result: Result) -> Numbers:
    return np.array([row.rail_t for row in result.demand])


def _misfit(calibration: Calibration) -> float:
    """What another run might still mend."""
    unsettled = (product for product in calibration.products if product.verdict == "unsettled")
    return sum(abs(product.after - product.observed) for product in unsettled)
