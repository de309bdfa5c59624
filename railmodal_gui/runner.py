"""A queue of solver runs, worked off one at a time in a thread."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, QThread, Signal

import railmodal
from railmodal import InputError, Options, Progress, Result, Scenario, SolverError
from railmodal._project import scenario_names
from railmodal._scenario import numbered_as_listed

from .document import Document

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Task:
    """``work(report, should_stop)`` runs in the thread, with no Qt; ``done`` gets its value."""

    label: str
    work: Callable[[Callable[[Progress], object], Callable[[], bool]], object]
    done: Callable[[object], object]
    total_t: float = 0.0
    """The tonnes of demand, if known, so that progress can be shown as a rail share."""
    gap: float = 0.0
    """The accuracy asked for, if known."""


class Runner(QObject):
    started = Signal(str)
    """A task has begun; its label."""
    progressed = Signal(object)
    """A ``Progress``."""
    solved = Signal(str)
    """A scenario's result has been stored; its id."""
    kept_earlier = Signal()
    """An unfinished run was discarded, since its scenario already had a more accurate result."""
    failed = Signal(str, str)
    """The task's label, and a message for the planner."""
    busy_changed = Signal(bool)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._queue: deque[Callable[[], Task | None]] = deque()
        self._thread: _TaskThread | None = None
        self.label = ""
        """Of the running task, or the last."""
        self.history: list[Progress] = []
        """Of the solver run under way."""
        document.opened.connect(self.shut_down)

    @property
    def busy(self) -> bool:
        return self._thread is not None

    @property
    def stopping(self) -> bool:
        return self._thread is not None and self._thread.stop_requested.is_set()

    @property
    def task(self) -> Task | None:
        return self._thread.task if self._thread else None

    @property
    def waiting(self) -> int:
        return len(self._queue)

    def solve(self, scenario_ids: Iterable[str], options: Options | None = None) -> None:
        """Each scenario's snapshot is taken when its turn comes; by default its options too."""
        self._queue.extend(partial(self._solve_task, one, options) for one in scenario_ids)
        self._start_if_idle()

    def submit(self, task: Task) -> None:
        self._queue.append(lambda: task)
        self._start_if_idle()

    def stop(self) -> None:
        """Empty the queue; the running task ends with its best plan."""
        self._queue.clear()
        if self._thread:
            self._thread.stop_requested.set()

    def shut_down(self) -> None:
        """Stop, wait, and discard what the running task returns."""
        self.stop()
        if thread := self._thread:
            thread.wait()
            self._thread = None
            thread.deleteLater()
            self.busy_changed.emit(False)

    def _solve_task(self, scenario_id: str, options: Options | None) -> Task | None:
        project, options = self._document.project, options or self._document.options
        names = scenario_names(project)
        if scenario_id not in names:
            return None
        scenario: Scenario = project.scenario(scenario_id)
        earlier = project.result(scenario_id)

        def store(result: object) -> None:
            assert isinstance(result, Result)
            if earlier and result.status != "optimal" and earlier.gap < result.gap:
                self.kept_earlier.emit()
                return
            self._document.store_result(scenario_id, result)
            self.solved.emit(scenario_id)

        work = partial(railmodal.solve, scenario, options)
        return Task(
            names[scenario_id], work, store, sum(row.tonnes for row in scenario.demand), options.gap
        )

    def _start_if_idle(self) -> None:
        if not self.busy and self._start_next():
            self.busy_changed.emit(True)

    def _start_next(self) -> bool:
        while self._queue:
            if task := self._queue.popleft()():
                self.label, self.history = task.label, []
                self._thread = _TaskThread(task, self)
                self._thread.progressed.connect(self._relay_progress)
                self._thread.finished.connect(self._finish)
                self._thread.start()
                self.started.emit(task.label)
                return True
        return False

    def _relay_progress(self, progress: Progress) -> None:
        if self.sender() is self._thread:
            if self.history and progress.seconds < self.history[-1].seconds:
                self.history = []  # the task has begun another run
            self.history.append(progress)
            self.progressed.emit(progress)

    def _finish(self) -> None:
        thread = self._thread
        if thread is None or self.sender() is not thread:
            return
        thread.wait()
        try:
            if thread.failure is None:
                thread.task.done(thread.value)
            else:
                self.failed.emit(thread.task.label, thread.failure)
        finally:
            self._thread = None
            thread.deleteLater()
            if not self._start_next():
                self.busy_changed.emit(False)


class _TaskThread(QThread):
    progressed = Signal(object)

    def __init__(self, task: Task, parent: QObject) -> None:
        super().__init__(parent)
        self.task = task
        self.stop_requested = threading.Event()
        self.value: object = None
        self.failure: str | None = None

    def run(self) -> None:
        try:
            self.value = self.task.work(self.progressed.emit, self.stop_requested.is_set)
        except InputError as error:
            self.failure = str(InputError(numbered_as_listed(error.findings)))
        except SolverError as error:
            _log.exception("%s failed", self.task.label)
            self.failure = str(error)
        except Exception as error:
            _log.exception("%s failed", self.task.label)
            self.failure = f"{type(error).__name__}: {error}"
