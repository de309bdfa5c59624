"""The best checked plan and the best proven bound of a run. Neither ever gets worse."""

import logging
from dataclasses import dataclass

import numpy as np

from .._model import Floats, Model
from .._result import Bounds, Plan, gap_between
from .check import PlanChecker
from .clock import Clock
from .plan import plan_from
from .subproblem import best_tonnes
from .top_up import topped_up
from .trim import trimmed

_log = logging.getLogger(__name__)
_ROUNDING_PER_TONNE = 1e-9


@dataclass(frozen=True)
class Incumbent:
    x: Floats
    plan: Plan
    value: float
    """Like every value in the search, counted from the all-road objective."""
    rail_t: float


class Record:
    def __init__(self, model: Model, clock: Clock, target_gap: float) -> None:
        self.model, self.clock, self.target_gap = model, clock, target_gap
        self.rounding = _ROUNDING_PER_TONNE * float(model.tonnes.sum())
        """Closer than this, the engines cannot tell a bound from a plan."""
        self.checker = PlanChecker(model.scenario)
        by_road = np.zeros(len(model.variables))
        self.best = Incumbent(by_road, plan_from(model, by_road), 0.0, 0.0)
        self.lower = model.unconstrained_bound
        self.history: list[Bounds] = []
        self.note_bounds()

    @property
    def gap(self) -> float:
        all_road = self.model.all_road
        return gap_between(all_road + self.best.value, all_road + self.lower, all_road)

    @property
    def done(self) -> bool:
        return self.gap <= self.target_gap

    def raise_bound(self, bound: float) -> None:
        if bound >= self.best.value - self.rounding:
            bound = self.best.value
        if bound > self.lower:
            self.lower = bound
            self.note_bounds()

    def offer(self, x: Floats) -> Floats | None:
        """Solve the subproblem for these wagons and trains; return its answer if it checks."""
        model, clock = self.model, self.clock
        x = trimmed(model, topped_up(model, best_tonnes(model, x, clock), clock), clock)
        if (checked := self._checked(x)) is None:
            return None
        if checked.value < self.best.value:
            self.best = checked
            if self.lower >= checked.value - self.rounding:
                self.lower = checked.value
            self.note_bounds()
        return x

    def replace_operations(self, x: Floats) -> None:
        """Take other wagons and trains for the best plan's tonnes."""
        if checked := self._checked(trimmed(self.model, x, self.clock)):
            self.best = checked

    def note_bounds(self) -> None:
        all_road = self.model.all_road
        self.history.append(
            Bounds(self.clock.seconds, all_road + self.best.value, all_road + self.lower)
        )

    def _checked(self, x: Floats) -> Incumbent | None:
        plan = plan_from(self.model, x)
        if violations := self.checker.violations(plan):
            _log.debug("A candidate plan was refused: %s", violations[:5])
            return None
        return Incumbent(x, plan, self.model.objective(x), float(x[self.model.flows].sum()))
