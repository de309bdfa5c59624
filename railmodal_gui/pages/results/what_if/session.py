"""Keeps the answer in step with the levers: a sketch, a preview, and at rest a checked plan."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer, Signal

import railmodal
from railmodal import InputError, Options, Result, SolverError
from railmodal._analysis.figures import Analysis
from railmodal._project import changes_of
from railmodal._result import Stopped
from railmodal._wording import Numbers

from ....background import Background
from ....dialogs.variants.commands import add_variant, run_unsolved
from ....widgets.results.locale import locale_numbers
from ....workspace import Workspace
from .answers import Answer, Answerer, Start, ready_to_show
from .question import Moves, Question

_log = logging.getLogger(__name__)
_PAUSE_MS, _REST_MS = 150, 500
_LONGEST_UNASKED_S = 30
_LONGEST_NAME = 70


class WhatIf(QObject):
    """It changes the project in ``keep`` and nowhere else."""

    changed = Signal()
    """The question, its answer or its plan."""

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace, self._document = workspace, workspace.document
        self.start: Start | None = None
        self.question = Question()
        self.answer: Answer | None = None
        """The latest, which may lag behind the question."""
        self.plan: Analysis | None = None
        """The checked plan for the present question."""
        self.failure = ""
        self.checking = False
        self._answerer = Answerer(locale_numbers())
        self._previewing = False
        self._dropped, self._moved_on = threading.Event(), threading.Event()
        self._previews: Background[object] = Background(self, self._take_answer)
        self._plans: Background[tuple[threading.Event, Analysis | None]] = Background(
            self, self._take_plan
        )
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._preview)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._check)
        workspace.closing.connect(self._shut_down)
        self._document.opened.connect(self._forget_project)

    @property
    def behind(self) -> bool:
        """An answer to the present question is still to come."""
        if self.start is None or self.failure or not (self.question or self.start.base):
            return False
        return self.answer is None or self.answer.question != self.question or self.answer.sketchy

    def start_from(self, start: Start | None) -> None:
        """Another scenario takes back every lever."""
        old = self.start
        same = old and start and old.scenario is start.scenario and old.base is start.base
        self.start = start
        if not same and (old or start):
            self.reset()

    def warm_up(self) -> None:
        """Previews the scenario as it is, so that the first move need not."""
        result = self._document.result
        is_quick = result is not None and result.seconds < _LONGEST_UNASKED_S
        if self.start and is_quick and not self.answer and not self.behind:
            scenario, stop = self.start.scenario, self._dropped.is_set
            self._previews.submit(partial(self._answerer.reference, scenario, stop))

    def move(self, moves: Moves) -> None:
        question = self.question.with_moves(moves)
        if self.start is None or question == self.question:
            return
        if not question:
            self.reset()
            return
        self._pause.start()
        self._ask(question)
        self._rest.start()

    def reset(self) -> None:
        self._dropped.set()
        self._dropped, self.answer, self._previewing = threading.Event(), None, False
        self._ask(Question())

    def keep(self) -> None:
        """As a variant, which becomes the chosen scenario."""
        document, plan, name = self._document, self.plan, self.question.name
        if document.variant:
            name = f"{document.scenario_name}; {name}"
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME - 1].rstrip()}…"
        changes = (*changes_of(document.project, document.current_id), *self.question.changes)
        kept = next((v.id for v in document.project.variants if v.changes == changes), None)
        variant_id = kept or add_variant(self._workspace, name, changes)
        document.choose_scenario(variant_id)
        if document.project.result(variant_id) is None and plan:
            document.store_result(variant_id, plan.result)
        run_unsolved(self._workspace, [variant_id])
        text = self.tr("Kept as the variant “{0}”, which is now the chosen scenario.")
        self._workspace.status_message.emit(text.format(document.scenario_name))

    def _ask(self, question: Question) -> None:
        self._moved_on.set()
        self._moved_on = threading.Event()
        self.question, self.plan, self.failure, self.checking = question, None, "", False
        self._preview()
        self.changed.emit()

    def _preview(self) -> None:
        """A sketch for each move, and the exact preview once the lever pauses."""
        if not self.start or not self.behind or self._previewing:
            return
        moving, dropped = self._pause.isActive(), self._dropped
        if moving and self.answer and self.answer.question == self.question:
            return
        self._previewing = True
        work = self._answerer.sketch if moving else self._answerer.answer
        # Only an answer that can wait gives way to the next move.
        moved_on = (
            self._moved_on if self.answer and self.answer.question == self.question else dropped
        )
        self._previews.submit(partial(_answer, work, self.start, self.question, dropped, moved_on))

    def _take_answer(self, job: "Future[object]") -> None:
        outcome = None if job.exception() else job.result()
        if not isinstance(outcome, _Outcome) or outcome.dropped.is_set():
            return
        self._previewing = False
        if isinstance(outcome.answer, Answer):
            self.answer = outcome.answer
        elif outcome.answer and outcome.question == self.question:
            self.answer, self.failure = None, outcome.answer
        # The picture comes first: drawn beside a running preview, it would take far longer.
        self.changed.emit()
        for pending in (QEvent.Type.LayoutRequest, QEvent.Type.UpdateRequest):
            QCoreApplication.sendPostedEvents(None, pending)
        self._preview()
        if not self._rest.isActive():
            self._check()

    def _check(self) -> None:
        answer, document = self.answer, self._document
        if answer and self.question and not (self.behind or self.checking or self.plan):
            self.checking, self._moved_on = True, threading.Event()
            asked = answer.after.result, document.options, answer.after.numbers
            self._plans.submit(partial(_plan, *asked, self._moved_on))
            self.changed.emit()

    def _take_plan(self, job: "Future[tuple[threading.Event, Analysis | None]]") -> None:
        moved_on, plan = job.result()
        if not moved_on.is_set():
            self.checking, self.plan = False, plan
            self.changed.emit()

    def _forget_project(self) -> None:
        self.start_from(None)
        self._answerer = Answerer(locale_numbers())

    def _shut_down(self) -> None:
        self.start = None
        self._pause.stop()
        self._rest.stop()
        for stop, jobs in ((self._dropped, self._previews), (self._moved_on, self._plans)):
            stop.set()
            jobs.cancel()


class _Outcome(NamedTuple):
    dropped: threading.Event
    question: Question
    answer: Answer | str | None
    """Or why there is none; None if it was called off."""


def _answer(
    work: Callable[[Start, Question, Callable[[], bool]], Answer],
    start: Start,
    question: Question,
    dropped: threading.Event,
    moved_on: threading.Event,
) -> _Outcome:
    try:
        answer = work(start, question, lambda: dropped.is_set() or moved_on.is_set())
        return _Outcome(dropped, question, answer)
    except Stopped:
        return _Outcome(dropped, question, None)
    except (InputError, SolverError) as error:
        return _Outcome(dropped, question, str(error) or type(error).__name__)
    except Exception as error:
        _log.exception("A preview failed")
        return _Outcome(dropped, question, f"{type(error).__name__}: {error}")


def _plan(
    preview: Result,
    options: Options,
    numbers: Numbers,
    moved_on: threading.Event,
) -> tuple[threading.Event, Analysis | None]:
    """No plan where the run fails or ends far from the best: the preview then says more."""
    try:
        result = railmodal.solve(preview.scenario, options, None, moved_on.is_set)
    except Exception:
        _log.exception("Checking a what-if failed")
        return moved_on, None
    plan = Analysis(result, numbers)
    return moved_on, None if moved_on.is_set() or plan.is_rough else ready_to_show(plan)
