"""Answers a what-if from two previews. No Qt here: it runs in a thread."""

from collections.abc import Callable
from dataclasses import dataclass

from railmodal import Scenario
from railmodal._analysis.comparison import Pair
from railmodal._analysis.figures import Analysis, headline
from railmodal._scenario import Changes, InYear, apply_changes
from railmodal._solve import Previewer
from railmodal._wording import Numbers

from ....widgets.results.worth import worth
from .question import Question

_KEPT_PREVIEWS = 3
_QUICK_S = 0.03
"""A preview that takes no longer needs no sketch before it."""


@dataclass(frozen=True)
class Start:
    """The scenario that the levers act on."""

    name: str
    scenario: Scenario
    base: Scenario | None = None
    """What a variant is set against while no lever is moved."""


class Answer:
    """Of two previews, so that no rounding reads as an effect. Make it in a thread."""

    def __init__(self, question: Question, pair: Pair, *, sketchy: bool = False) -> None:
        self.question, self.pair, self.sketchy = question, pair, sketchy
        self.before, self.after = ready_to_show(pair.before), ready_to_show(pair.after)
        self.headline = pair.answer.headline
        year = next((c.year for c in question.changes if isinstance(c, InYear)), None)
        is_growth = question.demand and not question.measures
        money = "" if is_growth else worth(self.before, self.after, year)
        # A sketch is not exact enough to say why, or which flows shift.
        parts = (money,) if sketchy else (*pair.answer.reasons, money, *pair.answer.details)
        self.sentences = tuple(filter(None, parts))


class Answerer:
    """For one thread at a time."""

    def __init__(self, numbers: Numbers) -> None:
        self._numbers = numbers
        self._previewer = Previewer()
        self._references: list[Analysis] = []
        self._at_demand: tuple[Scenario, Changes, Scenario] | None = None

    def answer(self, start: Start, question: Question, should_stop: Callable[[], bool]) -> Answer:
        """Measures are judged at the chosen demand, so that growth is not taken for their work."""
        scenario = self._with_demand(start.scenario, question.demand.changes)
        if question.measures:
            before = self.reference(scenario, should_stop)
            after = self._preview(apply_changes(scenario, question.measures.changes), should_stop)
        else:
            against = start.scenario if question else start.base or start.scenario
            before = self.reference(against, should_stop)
            after = self.reference(scenario, should_stop)
        return Answer(question, Pair(before, after))

    def sketch(self, start: Start, question: Question, should_stop: Callable[[], bool]) -> Answer:
        """Quick enough to follow a slider. Where the exact answer is as quick, it is that."""
        unmoved = self.reference(start.scenario, should_stop)
        if not question or unmoved.result.seconds < _QUICK_S:
            return self.answer(start, question, should_stop)

        def sketched(scenario: Scenario) -> Analysis:
            known = (kept for kept in self._references if kept.result.scenario is scenario)
            if found := next(known, None):
                return found
            result = self._previewer(scenario, should_stop, like=unmoved.result)
            return Analysis(result, self._numbers)

        scenario = self._with_demand(start.scenario, question.demand.changes)
        before = sketched(scenario) if question.measures else unmoved
        after = sketched(
            apply_changes(scenario, question.measures.changes) if question.measures else scenario
        )
        return Answer(question, Pair(before, after), sketchy=True)

    def reference(self, scenario: Scenario, should_stop: Callable[[], bool]) -> Analysis:
        """A preview that is kept, as it will be asked for again."""
        known = (kept for kept in self._references if kept.result.scenario is scenario)
        found = next(known, None) or self._preview(scenario, should_stop)
        others = [kept for kept in self._references if kept is not found]
        self._references = [found, *others][:_KEPT_PREVIEWS]
        return found

    def _preview(self, scenario: Scenario, should_stop: Callable[[], bool]) -> Analysis:
        return ready_to_show(Analysis(self._previewer(scenario, should_stop), self._numbers))

    def _with_demand(self, scenario: Scenario, changes: Changes) -> Scenario:
        """The same object for as long as the demand stays, since caches go by identity."""
        last = self._at_demand
        if last is None or last[0] is not scenario or last[1] != changes:
            last = self._at_demand = scenario, changes, apply_changes(scenario, changes)
        return last[2]


def ready_to_show(analysis: Analysis) -> Analysis:
    """Works out what the headline figures and the map need, away from the window's thread."""
    analysis.shared(headline)
    _ = analysis.full, analysis.terminals, analysis.traffic()
    return analysis
