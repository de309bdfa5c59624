"""The benefit of any set of measures at any demand, from as few previews as will do."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from .._analysis.figures import Analysis
from .._investment import Benefit
from .._result import Stopped
from .._scenario import Change, Demand, Growth, Scenario, apply_changes, in_year
from .._solve import Previewer
from .benefit import Books, benefit_between
from .measures import Catalogue, combined, members
from .period import Factors, Period

_ROOM = 1e-4
"""A limit with less than this share to spare counts as full."""


class _Answer(NamedTuple):
    """It holds for every set that has all of ``needed`` and none of ``barred``."""

    needed: int
    barred: int
    benefit: Benefit


class Previews:
    """The model is convex, so a plan stays the best when limits that it does not reach move.

    One preview therefore answers all the sets that differ only in such limits.
    """

    def __init__(
        self, base: Scenario, catalogue: Catalogue, period: Period, should_stop: Callable[[], bool]
    ) -> None:
        """A preview raises ``Stopped`` once ``should_stop`` is true."""
        self.base, self._catalogue, self._period = base, catalogue, period
        self.should_stop = should_stop
        self.count = 0
        self.seconds = 0.0
        """For all previews."""
        self._previewer = Previewer()
        self._books: dict[Factors, Books] = {}
        self._answers: dict[tuple[Factors, int], list[_Answer]] = defaultdict(list)
        self._tables: dict[tuple[str, int], Any] = {}
        self._demands: dict[tuple[int, Factors], tuple[Demand, ...]] = {}
        self._touching: dict[str, int] = defaultdict(int)
        for index, measure in enumerate(catalogue.measures):
            for change in measure.changes:
                self._touching[_table(change)] |= 1 << index
        # With an idle share, limits also enter the rule of breaking even.
        plain = not any(m.scenario.settings.idle_share for m in catalogue.measures)
        raising = (i for i, m in enumerate(catalogue.measures) if plain and m.raised is not None)
        self._raising = sum(1 << index for index in raising)
        self.idle = self._raising
        """The measures whose limits no plan has reached so far."""

    @property
    def seconds_each(self) -> float:
        return self.seconds / max(self.count, 1)

    def known(self, chosen: int, factors: Factors) -> Benefit | None:
        """Without solving anything."""
        for needed, barred, benefit in self._answers.get((factors, chosen & ~self._raising), ()):
            if not (needed & ~chosen or barred & chosen):
                return benefit
        return None

    def benefit(self, chosen: int, factors: Factors) -> Benefit:
        """Its climate is at a carbon value of 1."""
        if factors not in self._books:
            self._solve(0, factors)
        return self.known(chosen, factors) or self._solve(chosen, factors)

    def scenario(self, chosen: int, factors: Factors) -> Scenario:
        """Untouched tables stay the same objects, which is what a preview's caches go by."""
        tables = {name: self._table(name, chosen & by) for name, by in self._touching.items()}
        headers = dict(self.base.extra_columns)
        for index in members(chosen):
            for name, own in self._catalogue.measures[index].scenario.extra_columns.items():
                headers[name] = tuple(dict.fromkeys((*headers.get(name, ()), *own)))
        built = replace(self.base, extra_columns=headers, **tables)
        key = chosen & self._touching.get("demand", 0), factors
        if key not in self._demands:
            year, pairs = self._period.first, zip(self._period.products, factors, strict=True)
            growth = tuple(Growth(product=name, year=year, factor=f) for name, f in pairs)
            self._demands[key] = in_year(replace(built, growth=growth), year).demand
        return replace(built, demand=self._demands[key], growth=())

    def _table(self, name: str, chosen: int) -> Any:
        if (name, chosen) not in self._tables:
            changes = combined(self._catalogue.measures[index] for index in members(chosen))
            changed = apply_changes(self.base, (c for c in changes if _table(c) == name))
            self._tables[name, chosen] = getattr(changed, name)
        return self._tables[name, chosen]

    def _solve(self, chosen: int, factors: Factors) -> Benefit:
        if self.should_stop():
            raise Stopped
        started = time.monotonic()
        analysis = Analysis(self._previewer(self.scenario(chosen, factors), self.should_stop))
        books = Books(analysis)
        benefit = benefit_between(self._books.setdefault(factors, books), books, 1.0)
        reached = self._reached(analysis)
        self.idle &= ~reached
        answer = _Answer(reached & chosen, reached & ~chosen, benefit)
        self._answers[factors, chosen & ~self._raising].append(answer)
        self.count += 1
        self.seconds += time.monotonic() - started
        return benefit

    def _reached(self, analysis: Analysis) -> int:
        """The measures that raise a limit whose size in the base the plan reaches."""
        reached, priced = 0, {price.limit for price in analysis.result.prices}
        for index in members(self._raising):
            for limit, size in (self._catalogue.measures[index].raised or {}).items():
                use = analysis.uses.get(limit)
                # The model may take only a limit's whole part.
                full = not use or (use.applies and use.used > math.floor(size) * (1 - _ROOM))
                if full or limit in priced:
                    reached |= 1 << index
        return reached


def _table(change: Change) -> str:
    return getattr(change, "table", "settings")
