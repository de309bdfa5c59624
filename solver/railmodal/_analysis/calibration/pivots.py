"""Sets the pivots on previews, without pushing against limits that will not give."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._result import Result
from ..._scenario import Finding, InputError, Scenario
from ..._services import served_by
from ..._solve import Previewer
from ..estimation import Numbers
from ..figures import Analysis, binding_limits
from .constants import shift_constants
from .flows import Flows, flows_of
from .outcome import Calibration

_ROUNDS = 3
_LEAST_PUSH, _MOST_PUSH = 0.005, 2.0
_WORTH_A_ROUND = 0.002
"""Of the observed rail tonnes."""


def calibrate(
    scenario: Scenario,
    should_stop: Callable[[], bool] | None = None,
    on_progress: Callable[[float], object] = lambda share: None,
) -> Calibration:
    """Raises ``InputError`` with no observations, and ``Stopped`` when told to stop."""
    if not any(row.observed_rail_t is not None and row.tonnes > 0 for row in scenario.demand):
        cause = "no demand row has observed rail tonnes"
        finding = Finding(table="demand", cause=cause, remedy="Fill the column Observed by rail.")
        raise InputError([finding])
    quick, steps = Previewer(), iter(np.linspace(0, 1, 3 + 2 * _ROUNDS).tolist())

    def preview(trial: Scenario) -> Result:
        on_progress(next(steps))
        return quick(trial, should_stop)

    before = preview(scenario)
    flows = flows_of(served_by(before))
    shifted = shift_constants(scenario, flows.shifts)

    def pushed(push: Numbers) -> Result:
        return preview(_with_pivots(shifted, flows, flows.free_pivots - push))

    after = _closest(flows, pushed)
    limits = tuple(binding_limits(Analysis(after)))
    return Calibration(after.scenario, flows, _rail_t(before), _rail_t(after), limits)


def _closest(flows: Flows, pushed: Callable[[Numbers], Result]) -> Result:
    """A row falls short if its trains must go round a full track, or if there is no way round.

    A push towards rail makes up for the first. Against the second it only raises the limit's
    price, and invents demand that waits for capacity. So each row is pushed by its whole gap as
    a trial, and keeps only the part that closed the gap.
    """
    push = np.zeros(len(flows.tonnes))
    best, enough_t = pushed(push), _WORTH_A_ROUND * flows.observed_t.sum()
    for _ in range(_ROUNDS):
        rail_t = _rail_t(best)
        if flows.matches(rail_t)[flows.is_aimed].all():
            break
        gaps = flows.gaps(rail_t)
        closed = gaps - flows.gaps(_rail_t(pushed(push + gaps)))
        step = np.clip(closed, np.minimum(gaps, 0), np.maximum(gaps, 0))
        # A row that rail cannot afford to carry at all may be forced through, at any price.
        step[(np.abs(step) < _LEAST_PUSH) | (np.abs(push + step) > _MOST_PUSH)] = 0
        if not step.any():
            break
        trial = pushed(push + step)
        if flows.misfit_t(rail_t) - flows.misfit_t(_rail_t(trial)) < enough_t:
            break
        best, push = trial, push + step
    return best


def _with_pivots(scenario: Scenario, flows: Flows, pivots: Numbers) -> Scenario:
    """A row with no observation keeps the pivot that it has."""
    rows = zip(scenario.demand, flows.is_observed, (pivots.round(4) + 0.0).tolist(), strict=True)
    return scenario.with_rows(
        "demand", [replace(row, rail_pivot=pivot) if seen else row for row, seen, pivot in rows]
    )


def _rail_t(result: Result) -> Numbers:
    return np.array([row.rail_t for row in result.demand])
