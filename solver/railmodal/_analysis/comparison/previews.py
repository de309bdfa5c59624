"""The divisible answers that comparisons stand on, each worked out once and kept."""

import threading
from collections.abc import Callable
from dataclasses import replace

from ..._project import Project, changes_of, scenario_names
from ..._result import SolverError, Stopped
from ..._scenario import (
    Changes,
    InputError,
    RenameId,
    Scenario,
    apply_changes,
    same_input,
    split_off_renames,
)
from ..._solve import Previewer
from ..._wording import Numbers
from ..figures import Analysis
from .pair import Pair

Failure = InputError | SolverError
_WAIT_S = 0.05


class Previews:
    """Any thread may ask. Scenarios go by identity, and each entry keeps its own alive."""

    def __init__(self) -> None:
        self._previewer = Previewer()
        self._busy = threading.Lock()
        self._answers: dict[int, tuple[Scenario, Analysis | Failure]] = {}
        self._pairs: dict[tuple[Analysis, Analysis], Pair] = {}
        self._renamed: dict[tuple[int, Changes], tuple[Scenario, Scenario]] = {}

    def sides(
        self, project: Project, reference_id: str, scenario_id: str
    ) -> tuple[Scenario, Scenario]:
        """The reference takes the scenario's ids, or a renamed row would count as lost and new."""
        reference = project.scenario(reference_id)
        old, new = (
            split_off_renames(changes_of(project, key))[1] for key in (reference_id, scenario_id)
        )
        if old != new:
            undoing = (RenameId(r.table, (r.new_id,), r.key[0]) for r in reversed(old))
            key = id(reference), (*undoing, *new)
            if key not in self._renamed:
                self._renamed.setdefault(key, (reference, apply_changes(reference, key[1])))
            reference = self._renamed[key][1]
        return reference, project.scenario(scenario_id)

    def known(self, reference: Scenario, scenario: Scenario) -> Pair | Failure | None:
        """Never waits."""
        old, new = (self._answers.get(id(one), (one, None))[1] for one in (reference, scenario))
        if isinstance(old, Analysis) and isinstance(new, Analysis):
            return self._pairs.get((old, new))
        return next((one for one in (old, new) if isinstance(one, Failure)), None)

    def work_out(
        self,
        reference: Scenario,
        scenario: Scenario,
        numbers: Numbers,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> Pair | Failure:
        """Raises ``Stopped``."""
        if found := self.known(reference, scenario):
            return found
        while not self._busy.acquire(timeout=_WAIT_S):
            if should_stop():
                raise Stopped
        try:
            old = self._answer(reference, numbers, should_stop)
            if not isinstance(old, Analysis):
                return old
            new = self._answer(scenario, numbers, should_stop)
            if not isinstance(new, Analysis):
                return new
            if (old, new) not in self._pairs:
                self._pairs[old, new] = Pair(old, new)
            return self._pairs[old, new]
        finally:
            self._busy.release()

    def keep_only(self, project: Project) -> None:
        """Unless a thread is at work, forget what the project's scenarios no longer need."""
        if self._busy.acquire(blocking=False):
            wanted = {id(project.scenario(key)) for key in scenario_names(project)}
            renamed = {key: both for key, both in self._renamed.copy().items() if key[0] in wanted}
            self._renamed = renamed
            wanted |= {id(scenario) for _, scenario in renamed.values()}
            self._answers = {key: kept for key, kept in self._answers.items() if key in wanted}
            kept = {answer for _, answer in self._answers.values()}
            self._pairs = {both: pair for both, pair in self._pairs.items() if kept >= set(both)}
            self._busy.release()

    def _answer(
        self, scenario: Scenario, numbers: Numbers, should_stop: Callable[[], bool]
    ) -> Analysis | Failure:
        if id(scenario) not in self._answers:
            self._answers[id(scenario)] = scenario, self._solve(scenario, numbers, should_stop)
        return self._answers[id(scenario)][1]

    def _solve(
        self, scenario: Scenario, numbers: Numbers, should_stop: Callable[[], bool]
    ) -> Analysis | Failure:
        for other, answer in self._answers.values():
            if isinstance(answer, Analysis) and same_input(other, scenario):
                return Analysis(replace(answer.result, scenario=scenario), numbers)
        try:
            return Analysis(self._previewer(scenario, should_stop), numbers)
        except (InputError, SolverError) as failure:
            return failure.with_traceback(None)
