"""Work that a tab starts by itself, and drops when its question changes."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

from PySide6.QtCore import QObject

from railmodal import InputError, SolverError
from railmodal._result import Stopped

from ...background import Background
from ...widgets.messages import describe_finding
from ...workspace import Page

_Value = TypeVar("_Value")
_MOST_FINDINGS = 5
_log = logging.getLogger(__name__)


def fault_text(error: InputError) -> str:
    texts = (describe_finding(finding) for finding in error.findings[:_MOST_FINDINGS])
    return "\n\n".join(text[:1].upper() + text[1:] for text in texts)


class Worker(QObject, Generic[_Value]):
    def __init__(
        self, page: Page, done: Callable[[_Value], object], failed: Callable[[str], object]
    ) -> None:
        super().__init__(page)
        self._done, self._failed = done, failed
        self._stop = threading.Event()
        self._background: Background[tuple[threading.Event, _Value | str]] = Background(
            page, self._finish
        )
        self.busy = False
        page.workspace.closing.connect(self.end)
        page.document.opened.connect(self.end)

    def start(self, work: Callable[[Callable[[], bool]], _Value]) -> None:
        """``work`` gets a ``should_stop``."""
        self.drop()
        stop = self._stop = threading.Event()
        self.busy = True

        def run() -> tuple[threading.Event, _Value | str]:
            try:
                return stop, work(stop.is_set)
            except Stopped:
                return stop, ""
            except InputError as error:
                return stop, fault_text(error)
            except SolverError as error:
                _log.exception("A preview failed")
                return stop, str(error)

        self._background.submit(run)

    def drop(self) -> None:
        self._stop.set()
        self.busy = False

    def end(self) -> None:
        self.drop()
        self._background.cancel()

    def _finish(self, job: "Future[tuple[threading.Event, _Value | str]]") -> None:
        stop, outcome = job.result()
        if not stop.is_set():
            self.busy = False
            self._failed(outcome) if isinstance(outcome, str) else self._done(outcome)
