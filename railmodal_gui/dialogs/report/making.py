"""Makes the report in a thread, and keeps what a change of words or sections leaves valid."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from railmodal import InputError, SolverError
from railmodal._report_details import ReportDetails
from railmodal._result import Stopped

from ...background import Background
from ...report.compose import compose
from ...report.fonts import bundled_family
from ...report.options import ReportOptions
from ...report.pages import Report, lay_out, paper_size
from ...report.study import Study, gather, with_range
from ...workspace import Workspace


class Making(QObject):
    made = Signal(object, bool)
    """The ``Report`` asked for last, or the error that prevents it; and whether it is complete.

    It comes first without its likely range, which may take several seconds more.
    """

    def __init__(self, parent: QObject, workspace: Workspace) -> None:
        super().__init__(parent)
        bundled_family()  # Fonts are registered on the window's thread.
        self._workspace = workspace
        self._studies: Background[tuple[threading.Event, Study | Exception]]
        self._studies = Background(self, self._gathered)
        self._pages: Background[tuple[int, Report]] = Background(self, self._laid_out)
        self._stop = threading.Event()
        """Each subject has its own, which is set when another takes its place."""
        self._subject: object = None
        self._study: Study | None = None
        self._steps_done = self._layouts = 0
        self._options, self._details = ReportOptions(), ReportDetails()
        workspace.closing.connect(self.shut_down)

    def make(
        self, scenario_ids: Sequence[str], options: ReportOptions, details: ReportDetails
    ) -> None:
        project, previews = self._workspace.document.project, self._workspace.previews
        results = [id(result) for result in project.results.values()]
        inputs = replace(project, report=ReportDetails(), results={})
        self._options, self._details = options, details
        self._layouts += 1
        if (subject := (inputs, results, scenario_ids, options.lead)) == self._subject:
            self._lay_out()
            return
        self._stop.set()
        self._subject, self._study, self._steps_done = subject, None, 0
        self._stop = threading.Event()
        self._work(partial(gather, project, scenario_ids, options.lead, previews))

    def shut_down(self) -> None:
        self._stop.set()
        self._subject = None
        self._studies.cancel()
        self._pages.cancel()

    def _work(self, step: Callable[[Callable[[], bool]], Study]) -> None:
        stop = self._stop

        def work() -> tuple[threading.Event, Study | Exception]:
            try:
                return stop, step(stop.is_set)
            except (InputError, SolverError, Stopped) as error:
                return stop, error.with_traceback(None)

        self._studies.submit(work)

    def _gathered(self, job: "Future[tuple[threading.Event, Study | Exception]]") -> None:
        stop, outcome = job.result()
        if stop.is_set():
            return
        if isinstance(outcome, Exception):
            self._subject = None
            self.made.emit(outcome, True)
            return
        self._study, self._steps_done = outcome, self._steps_done + 1
        self._lay_out()
        if self._steps_done == 1:
            self._work(partial(with_range, outcome))

    def _lay_out(self) -> None:
        if study := self._study:
            self._layouts += 1
            request, options, details = self._layouts, self._options, self._details
            paper = paper_size(options.paper)
            self._pages.submit(
                lambda: (request, lay_out(compose(study, options.sections, details), paper))
            )

    def _laid_out(self, job: "Future[tuple[int, Report]]") -> None:
        request, report = job.result()
        if request == self._layouts:
            self.made.emit(report, self._steps_done > 1)
