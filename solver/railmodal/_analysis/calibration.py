"""Shifts the rail constants until solved runs reproduce the observed shares by product."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from .._result import Options, Progress, Result
from .._scenario.findings import Finding, InputError
from .._scenario.scenario import Scenario, same_input
from .._solve import solve
from .calibration_search import ShiftSearch, Verdict, observed_markets
from .estimation.adoption import constant_row, with_distinct_names
from .estimation.terms import CONSTANT

MOST_RUNS = 12


@dataclass(frozen=True)
class ProductShares:
    """Shares of the tonnes in the product's demand rows that have an observation."""

    product: str
    tonnes: float
    observed: float
    before: float
    after: float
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

    def overall(self, share: Callable[[ProductShares], float]) -> float:
        tonnes = sum(product.tonnes for product in self.products)
        return sum(product.tonnes * share(product) for product in self.products) / tonnes


def calibrate(
    scenario: Scenario,
    options: Options,
    on_progress: Callable[[Progress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    *,
    known: Result | None = None,
    on_run: Callable[[Calibration], object] | None = None,
) -> Calibration | None:
    """The closest run; None if stopped during the first. ``known`` may save that first run."""
    searches = [ShiftSearch(market) for market in observed_markets(scenario)]
    if not searches:
        cause = "no demand row has observed rail tonnes"
        finding = Finding(table="demand", cause=cause, remedy="Fill the column Observed by rail.")
        raise InputError([finding])
    if known and (known.status == "stopped" or not same_input(known.scenario, scenario)):
        known = None
    best: Calibration | None = None
    result, runs = known, 0
    for attempt in range(MOST_RUNS):
        if attempt or result is None:
            runs += 1
            shifted = shift_constants(scenario, {s.market.product: s.shift for s in searches})
            result = solve(
                shifted, options, _numbered(on_progress, runs), should_stop, start=result
            )
            if result.status == "stopped":
                return best and replace(best, runs=runs, stopped=True)
        latest = Calibration(result, tuple(_judge(search, result) for search in searches), runs)
        moves = [search.move() for search in searches]
        if best is None or not any(moves) or _misfit(latest) <= _misfit(best):
            best = latest
        best = replace(best, runs=runs, products=tuple(map(_rejudged, best.products, searches)))
        if on_run:
            on_run(best)
        if not any(moves):
            break
        if should_stop and should_stop():
            return replace(best, stopped=True)
    return best


def shift_constants(scenario: Scenario, shifts: Mapping[str, float]) -> Scenario:
    """Moves each product's own rail constant; a product that has none gets one."""
    rows, waiting = [], {product: shift for product, shift in shifts.items() if shift}
    if not waiting:
        return scenario
    for row in scenario.coefficients:
        own = row.attribute == CONSTANT and row.mode == "rail" and len(row.products) == 1
        shift = waiting.pop(row.products[0], 0) if own else 0
        rows.append(replace(row, value=round(row.value + shift, 10)) if shift else row)
    added = [constant_row(scenario, product, shift) for product, shift in waiting.items()]
    named = with_distinct_names([*rows, *added])
    return scenario.with_rows("coefficients", [*rows, *named[len(rows) :]])


def _judge(search: ShiftSearch, result: Result) -> ProductShares:
    market = search.market
    share = search.record([result.demand[row].rail_t for row in market.rows])
    return ProductShares(
        product=market.product,
        tonnes=market.total,
        observed=market.observed,
        before=search.first_share,
        after=share,
        shift=search.shift,
        verdict=search.verdict(share),
    )


def _rejudged(shares: ProductShares, search: ShiftSearch) -> ProductShares:
    return replace(shares, verdict=search.verdict(shares.after))


def _misfit(calibration: Calibration) -> float:
    """Of two runs that limits hold equally far off, the one with smaller shifts is better."""
    return sum(abs(p.after - p.observed) + 0.0005 * abs(p.shift) for p in calibration.products)


def _numbered(
    on_progress: Callable[[Progress], object] | None, run: int
) -> Callable[[Progress], object] | None:
    def report(progress: Progress) -> None:
        if on_progress:
            on_progress(replace(progress, activity=f"Calibration run {run}: {progress.activity}"))

    return report
