"""A card whose figures take long to work out on a large case."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from PySide6.QtGui import QHideEvent

from railmodal import InputError, Scenario
from railmodal._result import Stopped

from ...background import Background
from ...widgets.tables.live import LiveWidget
from ...workspace import Workspace


class WorkingCard(LiveWidget):
    """It works in a thread, and gives up when hidden, so that it never slows a run."""

    def __init__(
        self, workspace: Workspace, work: Callable[[Scenario, Callable[[], bool]], object]
    ) -> None:
        super().__init__(workspace)
        self._work = work
        self._wanted: Scenario | None = None
        self._background = Background(self, self._finish)
        workspace.closing.connect(self._stop)

    def refresh(self) -> None:
        scenario = self._wanted = self.document.scenario

        def job() -> tuple[Scenario, object]:
            try:
                return scenario, self._work(scenario, lambda: self._wanted is not scenario)
            except InputError:
                return scenario, None

        self._background.submit(job)

    def show_figures(self, scenario: Scenario, figures: Any) -> None:
        """``figures`` is None if the scenario has errors."""
        raise NotImplementedError

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self._wanted is not None:
            self._wanted, self._stale = None, True

    def _stop(self) -> None:
        self._wanted = None
        self._background.cancel()

    def _finish(self, job: "Future[tuple[Scenario, object]]") -> None:
        if isinstance(job.exception(), Stopped):
            return
        scenario, figures = job.result()
        if scenario is self._wanted:
            self._wanted = None
            self.show_figures(scenario, figures)
