"""The search for the best set: a guided part that finds it, then a sweep that proves it.

The model serves shippers, not society, so one more measure can lower the benefit. No bound on
a whole family of sets holds, and a proof must account for every set.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial

from .._investment import Candidate
from .._result import Stopped
from .._scenario import InputError
from .estimates import Estimates
from .measures import members
from .scouting import climb, first_sets
from .study import Study

_MOST_LISTED = 20_000
_OPTIMISM = 3.0
_AT_ONCE = 3
_PATIENCE = 3
"""Sets for each measure that are tried in vain before the guided part ends."""
_MOST_TIGHTENINGS = 6
_CLOSE, _MOST_CLOSE = 0.025, 6
"""As a share of the benefit, about what three years can be off by."""
_SAVED_BY_REUSE = 2
_OTHER_BUDGETS = (1.5, 0.5, 2.0, 0.75, 1.25, 0.25)


class Search:
    def __init__(self, study: Study, budget: float) -> None:
        self.study, self.catalogue = study, study.catalogue
        self.budget = budget * (1 + 1e-12)
        self.estimates = Estimates(study)
        self.sets = self.catalogue.affordable(self.budget, _MOST_LISTED)
        self.values: dict[int, float] = {0: 0.0}
        """Net present values: estimates, except for those in ``appraised``."""
        self.appraised = {0}
        self.settled = {0}
        """Those within the budget that cannot beat the best appraised set."""
        self.best = 0
        self.tried = 1
        """How many sets within the budget have a value."""
        self.refused: dict[int, InputError] = {}
        """Sets whose changes, each sound alone, make a faulty scenario."""
        self._started = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def proven(self) -> bool:
        return self.sets is not None and len(self.settled) == len(self.sets)

    def candidate(self, chosen: int) -> Candidate:
        catalogue = self.catalogue
        return Candidate(catalogue.names(chosen), catalogue.cost(chosen), self.shown(chosen))

    def shown(self, chosen: int) -> float:
        """An estimate is corrected as the best set's was, so that differences from it are fair."""
        benefits, best = self.estimates.benefits, self.best
        if chosen in self.appraised or benefits[best] <= 0:
            return self.values[chosen]
        correction = (self.values[best] + self.estimates.cost(best)) / benefits[best]
        return correction * benefits[chosen] - self.estimates.cost(chosen)

    def fits(self, chosen: int) -> bool:
        return self.catalogue.cost(chosen) <= self.budget

    def ranked(self) -> list[int]:
        return sorted(filter(self.fits, self.values), key=self._merit, reverse=True)

    def value(self, chosen: int) -> None:
        if chosen in self.values or chosen in self.refused:
            return
        try:
            self.values[chosen] = self.estimates.value(chosen)
        except InputError as error:
            self.refused[chosen] = error
            self.settled.update([chosen] if self.fits(chosen) else [])
            return
        if self.fits(chosen):
            self.tried += 1
            self.best = max(self.best, chosen, key=self._merit)

    def appraise(self, chosen: int) -> None:
        if chosen not in self.appraised:
            self.values[chosen] = self.study.appraisal(chosen).npv
            self.appraised.add(chosen)
            if self.fits(chosen):
                self.settled.add(chosen)
                self.best = self.ranked()[0]

    def appraise_best(self) -> None:
        while self.best not in self.appraised:
            self.appraise(self.best)

    def explore(self, until: float) -> None:
        """Values the sets that promise most, until none promises more than the best."""
        for chosen in first_sets(self.catalogue, self.budget):
            if self.seconds < until:
                self.value(chosen)
        in_vain = 0
        while in_vain < _PATIENCE * len(self.catalogue) and self.seconds < until:
            best = self.best
            hopeful = self._promising(self.budget, 0.0)[:1]
            hopeful += self._promising(self.budget, _OPTIMISM)[:_AT_ONCE]
            if not hopeful:
                return
            previews = self.study.previews.count
            for chosen in hopeful:
                self.value(chosen)
            tried = len(hopeful) if self.study.previews.count > previews else 1
            in_vain = in_vain + tried if self.best == best else 0

    def look_beyond(self, until: float) -> None:
        """What each measure is worth, whatever the budget, and what other budgets would buy."""
        for chosen in (
            *self.catalogue.closure,
            *(one for pair in self.neighbours() for one in pair),
        ):
            if self.seconds < until and self.catalogue.is_possible(chosen):
                self.value(chosen)
        for share in _OTHER_BUDGETS * 2:
            if self.seconds < until:
                for chosen in self._promising(share * self.budget, 0.0)[:1]:
                    self.value(chosen)

    def neighbours(self) -> list[tuple[int, int]]:
        """For each measure, the best set with it and without it."""
        catalogue, best = self.catalogue, self.best
        return [
            (catalogue.adding(best, i), catalogue.dropping(best, i)) for i in range(len(catalogue))
        ]

    def polish(self, until: float) -> None:
        """Values the best set's neighbours, and appraises in full those that come close to it."""
        best = None
        while best != self.best:
            self.appraise_best()
            best = self.best
            for chosen in (one for pair in self.neighbours() for one in pair):
                if (
                    self.seconds < until
                    and self.fits(chosen)
                    and self.catalogue.is_possible(chosen)
                ):
                    self.value(chosen)
            close = self.estimates.value(best) - _CLOSE * abs(self.estimates.benefits[best])
            for chosen in self.ranked()[:_MOST_CLOSE]:
                if self.seconds < until and self.estimates.value(chosen) > close:
                    self.appraise(chosen)

    def prove(self, until: float) -> None:
        """Settles the sets that it can for nothing, and the others if there is time for all."""
        self.appraise_best()
        for chosen in self.ranked():
            if self.estimates.at_most(chosen) < self.values[self.best] - 1:
                self.settled.add(chosen)
        needed = self.seconds_to_prove()
        if needed is None or needed / _SAVED_BY_REUSE > until - self.seconds:
            return
        left = [chosen for chosen in self.sets or () if chosen not in self.settled]
        hopes = dict(zip(left, self._score(_OPTIMISM)(left), strict=True)) if left else {}
        for chosen in sorted(left, key=hopes.__getitem__, reverse=True):
            if self.study.previews.should_stop():
                raise Stopped
            if self.seconds < until:
                self._settle(chosen)

    def appraise_all(self, until: float) -> None:
        """The best first. It finds a benefit that comes and goes between the years of the grid."""
        for chosen in self.ranked():
            if self.seconds < until:
                self.appraise(chosen)

    def _settle(self, chosen: int) -> None:
        """Solves more of its years, until it is beaten or is appraised in full."""
        self.value(chosen)
        self.appraise_best()
        for tightenings in range(_MOST_TIGHTENINGS + 1):
            if chosen in self.settled:
                break
            if self.estimates.at_most(chosen) < self.values[self.best] - 1:
                self.settled.add(chosen)
            elif tightenings < _MOST_TIGHTENINGS:
                self.estimates.tighten(chosen)
            else:
                self.appraise(chosen)

    def seconds_to_prove(self) -> float | None:
        """A rough estimate, mostly too high: each preview also answers other sets."""
        if self.sets is None:
            return None
        idle = self.study.previews.idle
        left = sorted({chosen & ~idle for chosen in self.sets if chosen not in self.settled})
        sample = left[:: len(left) // 200 + 1]
        previews = sum(map(self.estimates.unsolved, sample)) * len(left) / max(len(sample), 1)
        return previews * self.study.previews.seconds_each

    def _merit(self, chosen: int) -> tuple[float, float, int, int]:
        """Of two that are worth the same, the cheaper and then the smaller."""
        cost = self.catalogue.cost(chosen)
        return round(self.values[chosen]), -cost, -len(members(chosen)), -chosen

    def _score(self, optimism: float) -> Callable[[Sequence[int]], list[float]]:
        from .forecast import Forecast

        forecast = Forecast(self.estimates.benefits, self.estimates.costs)
        return partial(forecast.values, optimism=optimism)

    def _promising(self, budget: float, optimism: float) -> list[int]:
        """Sets not yet valued that may beat all that are, within this budget; the best first."""
        score, cost = self._score(optimism), self.catalogue.cost
        within = sorted((s for s in self.values if cost(s) <= budget), key=self._merit)
        if self.sets is not None and budget <= self.budget:
            sets = (
                self.sets if budget == self.budget else [s for s in self.sets if cost(s) <= budget]
            )
            hopes = dict(zip(sets, score(sets), strict=True))
        else:
            hopes = {}
            for start in dict.fromkeys((within[-1], within[len(self.values) % len(within)])):
                hopes |= climb(self.catalogue, start, budget, score)
        to_beat = self.estimates.value(within[-1])
        known = self.values.keys() | self.refused.keys()
        fresh = (s for s, hope in hopes.items() if hope > to_beat and s not in known)
        return sorted(fresh, key=hopes.__getitem__, reverse=True)
