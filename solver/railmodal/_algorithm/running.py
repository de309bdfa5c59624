"""One run: the search works in threads of its own, while the caller's thread reports on it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from datetime import datetime

from .._model import build_model
from .._result import DemandSplit, Options, Progress, Result, Status
from .._scenario import Scenario
from .._version import VERSION
from .blocks import Blocks
from .clock import Clock, Interrupted
from .engine import Engine
from .plan import plan_from
from .record import Incumbent, Record
from .relaxation import relax
from .reliefs import limit_prices
from .search import Search

_REPORT_EVERY = 0.1
_STALLED_AFTER = 10.0
_FINISHING_SECONDS, _FINISHING_SECONDS_PER_COLUMN = 1.5, 1e-4
_OVERTIME = 0.8
"""Seconds past the time limit in which the plan may still be made cheaper."""
_NOT_CHEAPEST = (
    "The run ended before it had found the cheapest way to carry these tonnes, "
    "so the carriers' costs may be overstated."
)


def run(
    scenario: Scenario,
    options: Options,
    on_progress: Callable[[Progress], object] | None,
    should_stop: Callable[[], bool] | None,
    start: Result | None,
) -> Result:
    clock = Clock(options.time_limit + _OVERTIME)
    record = Record(build_model(scenario), clock, options.gap)
    finishing = max(_FINISHING_SECONDS, _FINISHING_SECONDS_PER_COLUMN * len(record.model.variables))
    searching = Clock(options.time_limit - min(finishing, 0.1 * options.time_limit), within=clock)
    # One thread leads the search; the others take its jobs, and mostly wait for an engine.
    with ThreadPoolExecutor(4, "railmodal-solver") as pool:
        search = Search(record, Engine(options.engine), pool, searching)
        stopped = bool(should_stop and should_stop())
        try:
            work = pool.submit(_work, search, options, start) if not stopped else None
            while work and not stopped and not work.done():
                if on_progress:
                    on_progress(_progress(search))
                wait([work], timeout=_REPORT_EVERY)
                stopped = bool(should_stop and should_stop())
        finally:
            clock.stop()
        if work:
            work.result()
    record.note_bounds()
    if on_progress:
        on_progress(_progress(search))
    return _result(
        search, options, "optimal" if record.done else "stopped" if stopped else "time_limit"
    )


def divisible_result(scenario: Scenario) -> Result:
    clock = Clock(float("inf"))
    record = Record(build_model(scenario), clock, 0)
    model, options = record.model, Options()
    with ThreadPoolExecutor(1) as pool:
        search = Search(record, Engine(options.engine), pool, clock, cost_reduced=True)
    if model.carriers:
        relaxation = relax(model, clock)
        search.prices = limit_prices(relaxation)
        x = Blocks(relaxation, clock).relaxed.clip(0)
        plan = plan_from(model, x, whole=False)
        record.best = Incumbent(x, plan, model.objective(x), float(x[model.flows].sum()))
        record.lower = min(relaxation.bound, record.best.value)
        record.note_bounds()
    return _result(search, options, "preview")


def _work(search: Search, options: Options, start: Result | None) -> None:
    if not search.record.model.carriers:
        return
    with suppress(Interrupted):
        search.published() if options.method == "published" else search.fast(start)
    with suppress(Interrupted):
        search.finish()


def _progress(search: Search) -> Progress:
    record = search.record
    history, seconds = record.history[:], record.clock.seconds
    now = history[-1]
    as_good = next(b for b in history if 0.99 * (b.upper - b.lower) <= now.upper - now.lower)
    return Progress(
        seconds=seconds,
        upper=now.upper,
        lower=now.lower,
        all_road=record.model.all_road,
        rail_t=record.best.rail_t,
        activity=search.activity or "Reading the scenario",
        stalled=seconds - as_good.seconds > max(_STALLED_AFTER, as_good.seconds / 2),
        notices=search.engine.notices,
    )


def _result(search: Search, options: Options, status: Status) -> Result:
    record = search.record
    model, best, last = record.model, record.best, record.history[-1]
    by_rail = dict(zip(model.markets.tolist(), model.rail_tonnes(best.x).tolist(), strict=True))
    unfinished = best.rail_t > 0 and not search.cost_reduced
    return Result(
        **vars(best.plan),
        scenario=model.scenario,
        options=options,
        status=status,
        objective=last.upper,
        lower_bound=last.lower,
        all_road=model.all_road,
        seconds=last.seconds,
        history=tuple(record.history),
        demand=tuple(
            DemandSplit(row.origin, row.destination, row.product, rail, row.tonnes - rail)
            for index, row in enumerate(model.scenario.demand)
            for rail in [min(row.tonnes, by_rail.get(index, 0.0))]
        ),
        carriers=record.checker.accounts(best.plan),
        prices=search.prices,
        reliefs=tuple(search.reliefs),
        notices=search.engine.notices + ((_NOT_CHEAPEST,) if unfinished else ()),
        finished_at=datetime.now().astimezone().isoformat(timespec="seconds"),
        version=VERSION,
    )
