"""The best package for a budget: the steps in order, their time, and what is handed back."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from numbers import Real

from .._investment import Appraisal, Candidate, Confirmation, Package, PackageProgress, Standing
from .._project import Project, basis_of
from .._result import Stopped
from .._scenario import Finding, InputError
from .._wording import listed
from .confirming import confirmation_of
from .measures import measures_of
from .notes import notes_on_base
from .search import Search
from .study import Study

_SECONDS_TO_SEARCH = 170.0
_SECONDS_IF_SMALL, _SECONDS_IF_LARGE = 25.0, 200.0
"""Counted from the start: what a room will wait for, and what a large study may take."""
_SECONDS_SPARE = 4.0
"""Kept back from a proof, for the value against the budget."""
_FEW_MEASURES, _FEW_SETS, _SLOW_PREVIEW = 16, 32, 0.6
_PREVIEWS_TO_BREAK_EVEN, _PREVIEWS_TO_APPRAISE = 30, 10
_RUNNERS_UP = 5
_SECONDS_BETWEEN_REPORTS = 0.1


def best_package(
    project: Project,
    budget: float,
    on_progress: Callable[[PackageProgress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    *,
    prove: bool = False,
    confirm: bool = True,
) -> Package:
    """The set of measures with the highest net present value whose costs fit the budget.

    A proof is left out where it would take long, unless ``prove`` is set. ``confirm`` checks the
    winner with whole trains. When ``should_stop()`` is true, the best so far is returned.

    Raises ``InputError`` if a measure cannot be appraised, and ``SolverError`` if the solver fails.
    """
    if not (isinstance(budget, Real) and budget >= 0):
        raise InputError(
            [Finding(cause=f"the budget cannot be {budget}", remedy="Enter 0 or more.")]
        )
    if not any(variant.investment for variant in project.variants):
        remedy = "Give at least one variant an investment: its cost, opening year and life."
        raise InputError([Finding(cause="the project has no measure", remedy=remedy)])
    return _Run(project, float(budget), on_progress, should_stop).package(prove, confirm)


class _Run:
    def __init__(
        self,
        project: Project,
        budget: float,
        on_progress: Callable[[PackageProgress], object] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._project, self._budget = project, budget
        self._on_progress, self._should_stop = on_progress, should_stop
        self._reported, self._activity = -math.inf, ""
        self._study = Study(project, measures_of(project), self._is_stopped)
        self._search = Search(self._study, budget)
        self._winner = 0
        self._appraisal: Appraisal | None = None
        self._confirmation: Confirmation | None = None

    def package(self, prove: bool, whole_trains: bool) -> Package:
        stopped = True
        with suppress(Stopped):
            self._find(whole_trains)
            self._round_off(prove, whole_trains)
            stopped = False
        search, study = self._search, self._study
        if search.best != self._winner:
            self._appraisal = self._confirmation = None
        best, appraisal = search.candidate(search.best), self._appraisal
        if search.best and appraisal is None:
            in_full = search.best in search.appraised
            found = (study if in_full else search.estimates).appraisal(search.best)
            appraisal = study.with_notes(found)
        return Package(
            names=best.names,
            cost=best.cost,
            npv=appraisal.npv if appraisal else 0.0,
            proven=search.proven,
            budget=self._budget,
            currency=study.base.settings.currency,
            appraisal=appraisal,
            runners_up=tuple(map(search.candidate, self._runners_up())),
            by_budget=tuple(self._by_budget()),
            standings=tuple(self._standings()),
            confirmation=self._confirmation,
            sets=None if search.sets is None else len(search.sets),
            settled=len(search.settled),
            stopped=stopped,
            seconds=search.seconds,
            seconds_to_prove=None if search.proven else search.seconds_to_prove(),
            notes=(*self._notes(), *(appraisal.notes if appraisal else notes_on_base(study.base))),
            basis=basis_of(self._project),
        )

    def _find(self, whole_trains: bool) -> None:
        search = self._search
        self._begin("Trying the measures alone and together")
        search.explore(_SECONDS_TO_SEARCH)
        self._begin("Solving more years of the best sets")
        search.polish(_SECONDS_TO_SEARCH)
        self._confirm(whole_trains)

    def _round_off(self, prove: bool, whole_trains: bool) -> None:
        """What can be done without, for as long as the time lasts."""
        search, previews = self._search, self._study.previews
        few = search.sets is not None and len(search.sets) <= _FEW_SETS
        large = len(search.catalogue) > _FEW_MEASURES or previews.seconds_each > _SLOW_PREVIEW
        until = _SECONDS_IF_LARGE if large else _SECONDS_IF_SMALL
        self._begin("Checking all other sets")
        search.prove(math.inf if prove else _SECONDS_IF_LARGE if few else until - _SECONDS_SPARE)
        if few and self._study.every_year:
            search.appraise_all(math.inf if prove else until - _SECONDS_SPARE)
        search.polish(_SECONDS_TO_SEARCH)
        self._confirm(whole_trains)
        until = math.inf if prove else until
        self._begin("Trying other budgets")
        search.look_beyond(max(until, search.seconds + _SECONDS_SPARE / 2))
        if (
            self._appraisal
            and search.seconds + _PREVIEWS_TO_BREAK_EVEN * previews.seconds_each < until
        ):
            self._begin("Finding the demand at which it breaks even")
            self._appraisal = self._study.with_break_even(search.best, self._appraisal)
        self._begin("Appraising the runners-up")
        while rough := [chosen for chosen in self._runners_up() if chosen not in search.appraised]:
            if search.seconds + _PREVIEWS_TO_APPRAISE * previews.seconds_each > until:
                break
            search.appraise(rough[0])
        self._confirm(whole_trains)

    def _confirm(self, whole_trains: bool) -> None:
        """Again whenever another set takes the lead."""
        search, study = self._search, self._study
        search.appraise_best()
        if search.best != self._winner:
            self._winner, self._appraisal, self._confirmation = search.best, None, None
            if search.best:
                self._appraisal = study.with_notes(study.appraisal(search.best))
            if search.best and whole_trains:
                self._begin("Confirming the winner with whole trains")
                self._confirmation = confirmation_of(study, search.best)

    def _runners_up(self) -> list[int]:
        """A set that only adds dead weight to a better one is no alternative."""
        search, benefits = self._search, self._search.estimates.benefits
        found, noise = [search.best], 1 + 0.001 * abs(benefits[search.best])
        for chosen in sorted(search.ranked(), key=search.shown, reverse=True):
            padded = any(
                not better & ~chosen and abs(benefits[chosen] - benefits[better]) <= noise
                for better in found
            )
            if chosen not in (0, search.best) and not padded and len(found) <= _RUNNERS_UP:
                found.append(chosen)
        return found[1:]

    def _by_budget(self) -> Iterator[Candidate]:
        search, highest = self._search, 0.0
        # An estimate that a closer look has ruled out must not outshine the package.
        best = search.candidate(search.best)
        candidates = (
            one
            for one in map(search.candidate, search.values)
            if one.npv <= best.npv or one.cost > search.budget
        )
        for candidate in sorted(candidates, key=lambda one: (one.cost, -one.npv)):
            if candidate.npv > highest + 1:
                highest = candidate.npv
                yield candidate

    def _standings(self) -> Iterator[Standing]:
        search, catalogue = self._search, self._study.catalogue
        for index, (holding, lacking) in enumerate(search.neighbours()):
            adds = None
            if {holding, lacking} <= search.values.keys():
                adds = search.shown(holding) - search.shown(lacking)
            own = catalogue.closure[index]
            alone = search.shown(own) if own in search.values else None
            yield Standing(catalogue.measures[index].name, catalogue.cost(1 << index), alone, adds)

    def _notes(self) -> Iterator[str]:
        catalogue, refused = self._study.catalogue, self._search.refused
        yield from (str(overlap) for overlap in catalogue.overlaps if overlap.clash)
        for measure, closure in zip(catalogue.measures, catalogue.closure, strict=True):
            if not catalogue.is_possible(closure):
                yield f"“{measure.name}” is left out: it cannot be built with all that it needs."
        if refused:
            chosen = min(refused, key=int.bit_count)
            names = listed((f"“{name}”" for name in catalogue.names(chosen)), 6)
            yield (
                f"Sets whose changes do not fit together are left out, such as {names}: "
                f"{refused[chosen].findings[0].cause}."
            )

    def _begin(self, activity: str) -> None:
        self._activity, self._reported = activity, -math.inf
        if self._is_stopped():
            raise Stopped

    def _is_stopped(self) -> bool:
        """All long work asks this often, so it also reports the progress."""
        search, now = self._search, self._search.seconds
        if self._on_progress and now - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            progress = PackageProgress(
                seconds=now,
                activity=self._activity,
                best=search.candidate(search.best),
                tried=search.tried,
                sets=None if search.sets is None else len(search.sets),
            )
            self._on_progress(progress)
        return bool(self._should_stop and self._should_stop())
