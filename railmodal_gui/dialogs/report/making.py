"""Makes the report in a thread, and keeps what a change of words or sections leaves valid."""

import threading
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from railmodal import InputError, SolverError
from railmodal._report_details import ReportDetails
from railmodal._result import Stopped

from ...background import Background
from ...report.compose import compose
from ...report.fonts import bundled_family
from ...report.options import ReportOptions
from ...report.pages import Report, lay_out, paper_size
from ...report.study import Study, gather
from ...workspace import Workspace


class Making(QObject):
    made = Signal(object)
    """The ``Report`` that was asked for last, or the error that prevents it."""

    def __init__(self, parent: QObject, workspace: Workspace) -> None:
        super().__init__(parent)
        bundled_family()  # Fonts are registered on the window's thread.
        self._workspace = workspace
        self._background: Background[tuple[int, object]] = Background(self, self._done)
        self._stop = threading.Event()
        self._requests = 0
        self._subject: object = None
        self._study: list[Study] = []
        """Of that subject, once a job has gathered it."""
        workspace.closing.connect(self.shut_down)

    def make(
        self, scenario_ids: Sequence[str], options: ReportOptions, details: ReportDetails
    ) -> None:
        project, previews = self._workspace.document.project, self._workspace.previews
        results = [id(result) for result in project.results.values()]
        subject = (
            replace(project, report=ReportDetails(), results={}),
            results,
            scenario_ids,
            options.lead,
        )
        if subject != self._subject:
            self._stop.set()
            self._subject, self._study, self._stop = subject, [], threading.Event()
        self._requests += 1
        request, study, stop = self._requests, self._study, self._stop

        def work() -> tuple[int, Report | Exception]:
            try:
                if not study:
                    study.append(gather(project, scenario_ids, options.lead, previews, stop.is_set))
                draft = compose(study[0], options.sections, details)
                return request, lay_out(draft, paper_size(options.paper))
            except (InputError, SolverError, Stopped) as error:
                return request, error.with_traceback(None)

        self._background.submit(work)

    def shut_down(self) -> None:
        self._stop.set()
        self._subject = None
        self._background.cancel()

    def _done(self, job: "Future[tuple[int, object]]") -> None:
        request, outcome = job.result()
        if request == self._requests:
            self.made.emit(outcome)
