"""The best checked plan and the best proven bound of a run."""

import logging
from dataclasses import dataclass

import numpy as np

from ..._model import Floats, Formulation
from ..._result import Bounds, CarrierAccount, Plan, gap_between
from ..engines import Clock
from .check import PlanChecker
from .plan import plan_from
from .subproblem import best_tonnes
from .top_up import topped_up
from .trim import trimmed

_log = logging.getLogger(__name__)
_ROUNDING_PER_TONNE = 1e-9
_ALARMING = 1e-5
"""A bound above a checked plan by this share of rail's gain is no rounding error."""
FALSE_BOUND = (
    "A bound lay above a checked plan, so the solver made a slip and that bound was dropped. "
    "The plan is sound, and the gap rests on the other bounds. Please report this scenario."
)


@dataclass(frozen=True)
class Incumbent:
    form: Formulation
    x: Floats
    plan: Plan
    accounts: tuple[CarrierAccount, ...]
    value: float
    """Like every value in the search, counted from the all-road objective."""

    @property
    def rail_t(self) -> float:
        return float(self.x[self.form.variables.tonnes].sum())


class Record:
    """The plan never gets worse, nor does the bound unless a plan shows it to be false."""

    def __init__(self, form: Formulation, clock: Clock, target_gap: float) -> None:
        model = form.model
        self.clock, self.target_gap, self.all_road = clock, target_gap, model.all_road
        self.rounding = _ROUNDING_PER_TONNE * float(model.tonnes.sum())
        """Closer than this, the engines cannot tell a bound from a plan."""
        by_road = np.zeros(len(form.roles))
        accounts = tuple(CarrierAccount(c.id, 0.0, 0.0) for c in model.scenario.carriers)
        self.best = Incumbent(form, by_road, plan_from(form.variables, (), by_road), accounts, 0.0)
        self._bounds = [model.unconstrained_bound]
        self._checker: PlanChecker | None = None
        self.notices: tuple[str, ...] = ()
        self.history: list[Bounds] = []
        self.note_bounds()

    @property
    def lower(self) -> float:
        highest = max(self._bounds)
        return self.best.value if highest >= self.best.value - self.rounding else highest

    @property
    def gap(self) -> float:
        all_road = self.all_road
        return gap_between(all_road + self.best.value, all_road + self.lower, all_road)

    @property
    def done(self) -> bool:
        return self.gap <= self.target_gap

    def widen(self, form: Formulation) -> None:
        """The model has gained routes, which the bound so far did not allow for."""
        self._bounds = [min(*self._bounds, form.model.unconstrained_bound)]

    def raise_bound(self, bound: float) -> None:
        if bound > self.lower:
            self._bounds.append(bound)
            self._drop_false_bounds()
            self.note_bounds()

    def offer(self, form: Formulation, x: Floats) -> Floats | None:
        """Solve the subproblem for these wagons and trains; return its answer if it checks."""
        clock = self.clock
        x = trimmed(form, topped_up(form, best_tonnes(form, x, clock), clock), clock)
        return x if self.consider(form, x) else None

    def consider(self, form: Formulation, x: Floats) -> bool:
        """Keep this plan as it is, if it checks and is better. True if it checks."""
        if (checked := self._checked(form, x)) and checked.value < self.best.value:
            self.best = checked
            self._drop_false_bounds()
            self.note_bounds()
        return checked is not None

    def replace_operations(self, form: Formulation, x: Floats) -> None:
        """Take other wagons and trains for the best plan's tonnes."""
        if checked := self._checked(form, trimmed(form, x, self.clock)):
            self.best = checked

    def _checker_of(self, form: Formulation) -> PlanChecker:
        scenario, checker = form.model.scenario, self._checker
        if checker is None or checker.scenario is not scenario:
            checker = self._checker = PlanChecker(scenario)
        return checker

    def note_bounds(self) -> None:
        upper, lower = self.all_road + self.best.value, self.all_road + self.lower
        self.history.append(Bounds(self.clock.seconds, upper, lower))

    def _drop_false_bounds(self) -> None:
        first, *later = self._bounds
        highest = self.best.value + self.rounding + _ALARMING * abs(first)
        if max(self._bounds) > highest:
            _log.error("A bound of %s lies above a plan of %s", max(self._bounds), self.best.value)
            self._bounds = [first, *(bound for bound in later if bound <= highest)]
            self.notices = (FALSE_BOUND,)

    def _checked(self, form: Formulation, x: Floats) -> Incumbent | None:
        self.clock.check()
        plan = plan_from(form.variables, form.chains, x)
        self.clock.check()
        checker = self._checker_of(form)
        self.clock.check()
        if violations := checker.violations(plan, self.clock.check):
            _log.debug("A candidate plan was refused: %s", violations[:5])
            return None
        return Incumbent(form, x, plan, checker.accounts(plan), form.model.objective(x))
