"""Works out the divisible answers that the page lacks, one at a time, in a thread."""

import threading
from concurrent.futures import Future
from contextlib import suppress

from PySide6.QtCore import QObject, Signal

from railmodal import Scenario
from railmodal._result import Stopped

from ...background import Background
from ...widgets.results.locale import locale_numbers
from ...workspace import Workspace


class WorkingOut(QObject):
    advanced = Signal()
    """One is done or given up: look at what is there, and ask again."""

    def __init__(self, parent: QObject, workspace: Workspace) -> None:
        super().__init__(parent)
        self._previews = workspace.previews
        self._background: Background[None] = Background(self, self._done)
        self._running: tuple[Scenario, Scenario] | None = None
        self._stop = threading.Event()
        workspace.closing.connect(self._shut_down)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def ask_for(self, pairs: list[tuple[Scenario, Scenario]]) -> None:
        """The first is begun, unless one is under way; that stops if it is no longer wanted."""
        if self._running:
            against, scenario = self._running
            if not any(old is against and new is scenario for old, new in pairs):
                self._stop.set()
        elif pairs:
            self._running, numbers = pairs[0], locale_numbers()
            self._stop.clear()

            def work() -> None:
                with suppress(Stopped):
                    self._previews.work_out(*pairs[0], numbers, self._stop.is_set)

            self._background.submit(work)

    def _done(self, job: "Future[None]") -> None:
        self._running = None
        job.result()
        self.advanced.emit()

    def _shut_down(self) -> None:
        self._stop.set()
        self._background.cancel()
        self._running = None
