"""Works a likely range out, and keeps it for the window and the report to share."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace

from .._appraisal import changes_together
from .._investment import Appraisal
from .._project import BASE, Project, id_of
from .._result import Result
from .._scenario import Finding, InputError, apply_changes
from .outcome import EFFORTS, Effort, LikelyRange, Question

_MOST_ROWS_UNASKED = 2000
_kept = deque[LikelyRange](maxlen=12)
_lock = threading.Lock()


def question_about(
    project: Project, name: str = BASE, appraisal: Appraisal | None = None, year: int | None = None
) -> Question:
    """About a scenario against the base or, with an ``appraisal``, about all that it builds."""
    variant = None if id_of(project, name) == BASE else project.scenario(name)
    if appraisal:
        appraisal = replace(appraisal, break_even_demand=None, demand_tried=1.0, notes=())
        if variant is None or len(appraisal.names) > 1:
            variant = apply_changes(project.base, changes_together(project, appraisal.names))
    year = None if year == project.base.settings.year else year
    return Question(project.base, variant, appraisal, year, project.doubts)


def likely_range(
    question: Question,
    effort: Effort | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    on_progress: Callable[[float], object] = lambda share: None,
    previews: Sequence[Result] = (),
) -> LikelyRange:
    """With no ``effort``, what takes seconds: a large scenario gets a rough range.

    A kept range of at least that effort is returned at once. ``previews`` are those of the
    question's base and variant, if the caller has them. Raises ``InputError``, ``SolverError``
    or ``Stopped``.
    """
    from .answers import range_of_tonnes, range_of_value

    effort = effort or ("usual" if len(question.base.demand) <= _MOST_ROWS_UNASKED else "rough")
    if (found := kept_range(question)) and EFFORTS.index(found.effort) >= EFFORTS.index(effort):
        return found
    _check(question)
    if question.appraisal:
        plain = replace(question, appraisal=None)
        found = likely_range(plain, effort, should_stop, lambda share: on_progress(share / 3))
        value = range_of_value(
            question, effort, should_stop, lambda share: on_progress((1 + 2 * share) / 3)
        )
        found = replace(found, question=question, effort=effort, value=value)
    else:
        found = range_of_tonnes(question, effort, should_stop, on_progress, previews)
    with _lock:
        _kept.append(found)
    return found


def kept_range(question: Question) -> LikelyRange | None:
    """The most thorough that has been worked out. It never waits."""
    with _lock:
        fitting = [found for found in _kept if found.question == question]
    return max(fitting, key=lambda found: EFFORTS.index(found.effort), default=None)


def _check(question: Question) -> None:
    doubts = question.doubts
    for name, value, most in (
        ("growth", doubts.growth, 0.1),
        ("cost under the estimate", doubts.cost_under, 1),
        ("cost over the estimate", doubts.cost_over, 10),
    ):
        if not 0 <= value <= most:
            cause = f"the doubt about {name} cannot be {value:.0%}"
            raise InputError([Finding(cause=cause, remedy=f"Give 0% to {most:.0%}.")])
