"""One run: the search works in threads of its own, while the caller's thread reports on it."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from .._choice import choices
from .._model import build_model, formulate
from .._result import (
    Bounds,
    CarrierAccount,
    DemandSplit,
    Options,
    Progress,
    Result,
    RouteFlow,
    Status,
    Stopped,
)
from .._scenario import Scenario, worked_out
from .._services import Designer
from .._version import VERSION
from .engines import Clock, Engine, Interrupted
from .plans import Record, demand_splits
from .search import Search

_REPORT_EVERY = 0.1
_STALLED_AFTER = 10.0
_FINISHING_SECONDS, _FINISHING_SECONDS_PER_COLUMN = 1.5, 5e-5
_OVERTIME = 0.8
"""Seconds past the time limit in which the plan may still be made cheaper."""
_BEYOND_ANY_GAIN = 1e4
"""For each tonne. It stands for the bound of a run that ended before it knew its routes."""
_NOT_CHEAPEST = (
    "The run ended before it had found the cheapest way to carry these tonnes, "
    "so the carriers' costs may be overstated."
)


def run(
    scenario: Scenario,
    options: Options,
    on_progress: Callable[[Progress], object] | None,
    should_stop: Callable[[], bool] | None,
) -> Result:
    work = _Work(scenario, options)
    # One thread leads the search; the others take its jobs, and mostly wait for an engine.
    with ThreadPoolExecutor(4, "railmodal-solver") as pool:
        stopped = bool(should_stop and should_stop())
        try:
            job = None if stopped else pool.submit(work.do, pool)
            while job and not stopped and not job.done():
                if on_progress and work.search:
                    on_progress(_progress(work.search))
                wait([job], timeout=_REPORT_EVERY if work.search else _REPORT_EVERY / 10)
                stopped = bool(should_stop and should_stop())
        finally:
            work.clock.stop()
        if job:
            job.result()
    status: Status = "stopped" if stopped else "time_limit"
    if not (search := work.search):
        return _all_by_road(scenario, work.all_road, options, status, work.clock)
    search.record.note_bounds()
    if on_progress:
        on_progress(_progress(search))
    found = _result(search, options, "optimal" if search.record.done else status)
    return search.designer.finish(found)


class _Work:
    def __init__(self, scenario: Scenario, options: Options) -> None:
        self._scenario, self._options = scenario, options
        self.clock = Clock(options.time_limit + _OVERTIME)
        self.search: Search | None = None
        self.all_road: float | None = None

    def do(self, pool: Executor) -> None:
        options, clock = self._options, self.clock
        try:
            designer = Designer(self._scenario, lambda: clock.over)
            self.all_road = _all_road(designer.served)
            form = formulate(build_model(designer.served, clock.check), by_row=True)
        except (Interrupted, Stopped):
            return
        finishing = max(_FINISHING_SECONDS, _FINISHING_SECONDS_PER_COLUMN * len(form.roles))
        searching = Clock(options.time_limit - min(finishing, 0.1 * options.time_limit), clock)
        record, engine = Record(form, clock, options.gap), Engine(options.engine)
        search = self.search = Search(designer, form, record, engine, pool, searching)
        if form.model.routes:
            with suppress(Interrupted):
                search.published() if options.method == "published" else search.fast()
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
        all_road=record.all_road,
        rail_t=record.best.rail_t,
        activity=search.activity or "Reading the scenario",
        stalled=seconds - as_good.seconds > max(_STALLED_AFTER, as_good.seconds / 2),
        notices=search.engine.notices + search.notices + record.notices,
    )


def _result(search: Search, options: Options, status: Status) -> Result:
    record, served = search.record, search.designer.served
    best, last = record.best, record.history[-1]
    # A plan from before the last new ways were found carries nothing on those.
    unused = (RouteFlow(route.id, 0.0) for route in served.routes[len(best.plan.routes) :])
    unfinished = best.rail_t > 0 and not search.cost_reduced
    return Result(
        **vars(replace(best.plan, routes=(*best.plan.routes, *unused))),
        scenario=served,
        options=options,
        status=status,
        objective=last.upper,
        lower_bound=last.lower,
        all_road=record.all_road,
        seconds=last.seconds,
        history=tuple(record.history),
        demand=demand_splits(best.form.model, best.x),
        carriers=best.accounts,
        prices=search.prices,
        reliefs=tuple(search.reliefs),
        notices=search.engine.notices
        + search.notices
        + record.notices
        + ((_NOT_CHEAPEST,) if unfinished else ()),
        finished_at=datetime.now().astimezone().isoformat(timespec="seconds"),
        version=VERSION,
    )


def _all_road(served: Scenario) -> float:
    return sum(choice.road_disutility * choice.demand.tonnes for choice in choices(served))


def _all_by_road(
    scenario: Scenario, all_road: float | None, options: Options, status: Status, clock: Clock
) -> Result:
    listed = worked_out(scenario)
    if all_road is None:
        all_road = _all_road(replace(listed, routes=(), lines=()))
    lower = all_road - _BEYOND_ANY_GAIN * sum(row.tonnes for row in scenario.demand)
    return Result(
        routes=tuple(RouteFlow(route.id, 0.0) for route in listed.routes),
        wagons=(),
        trains=(),
        fleet=(),
        scenario=scenario,
        options=options,
        status=status,
        objective=all_road,
        lower_bound=lower,
        all_road=all_road,
        seconds=clock.seconds,
        history=(Bounds(clock.seconds, all_road, lower),),
        demand=tuple(
            DemandSplit(d.origin, d.destination, d.product, 0.0, d.tonnes) for d in listed.demand
        ),
        carriers=tuple(CarrierAccount(carrier.id, 0.0, 0.0) for carrier in scenario.carriers),
        finished_at=datetime.now().astimezone().isoformat(timespec="seconds"),
        version=VERSION,
    )
