"""One run: the search works in a thread of its own, while the caller's thread reports on it."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from datetime import datetime

from .._model.model import build_model
from .._result import DemandSplit, Options, Progress, Result, Status
from .._scenario.scenario import Scenario
from .._version import VERSION
from .clock import Clock, Interrupted
from .record import Record
from .relaxation import relax
from .rounding import Rounder


def run(
    scenario: Scenario,
    options: Options,
    on_progress: Callable[[Progress], object] | None,
    should_stop: Callable[[], bool] | None,
    start: Result | None,
) -> Result:
    clock = Clock(options.time_limit)
    record = Record(build_model(scenario), clock, options.gap)

    def search() -> None:
        with suppress(Interrupted):
            if not record.done:
                record.activity = "Finding the best possible"
                relaxation = relax(record.model, clock)
                record.raise_bound(relaxation.bound)
                record.activity = "Making wagons and trains whole"
                record.offer(Rounder(relaxation, clock).all())

    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(search)
        try:
            while True:
                if on_progress:
                    on_progress(_progress(record))
                if should_stop and should_stop():
                    clock.stop()
                if wait([work], timeout=0.1).done:
                    break
        except BaseException:
            clock.stop()
            raise
        work.result()
    record.note_bounds()
    if on_progress:
        on_progress(_progress(record))
    return _result(record, options)


def _progress(record: Record) -> Progress:
    bounds = record.history[-1]
    return Progress(
        seconds=record.clock.seconds,
        upper=bounds.upper,
        lower=bounds.lower,
        all_road=record.model.all_road,
        rail_t=record.best.rail_t,
        activity=record.activity,
    )


def _result(record: Record, options: Options) -> Result:
    model, best, last = record.model, record.best, record.history[-1]
    by_rail = dict(zip(model.markets.tolist(), model.rail_tonnes(best.x).tolist(), strict=True))
    status: Status = (
        "optimal" if record.done else "stopped" if record.clock.stopped else "time_limit"
    )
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
        finished_at=datetime.now().astimezone().isoformat(timespec="seconds"),
        version=VERSION,
    )
