"""Long work in a thread, behind a progress bar with Cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from ..formatting import plain_label

_Value = TypeVar("_Value")
_UNSEEN_S = 0.15
"""Work that ends within this time shows no dialog."""
_POLL_MS, _STEPS = 20, 1000


class Cancelled(Exception):
    """The planner pressed Cancel."""


class Job:
    """What the work may call from its thread."""

    def __init__(self) -> None:
        self.share: float | None = None
        self.cancellable = True
        self._cancelled = False
        self._lock = threading.Lock()

    def should_stop(self) -> bool:
        return self._cancelled

    def report(self, share: float) -> None:
        """Moves the bar, and ends the work if it was cancelled."""
        if self._cancelled:
            raise Cancelled
        self.share = share

    def commit(self) -> None:
        """Call it before a step that cannot be taken back, such as replacing a file."""
        with self._lock:
            if self._cancelled:
                raise Cancelled
            self.cancellable = False

    def cancel(self) -> bool:
        with self._lock:
            self._cancelled = self.cancellable
        return self._cancelled


def in_background(parent: QWidget | None, label: str, work: Callable[[Job], _Value]) -> _Value:
    """Returns or raises what ``work`` does, which touches no Qt object.

    Cancel raises ``Cancelled`` at once. The work then ends at its next report, or runs out unseen.
    """
    job, outcome = Job(), Future[_Value]()

    def run() -> None:
        try:
            outcome.set_result(work(job))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name=label, daemon=True)
    thread.start()
    thread.join(_UNSEEN_S)
    if thread.is_alive():
        dialog = ProgressDialog(parent, label, job, thread)
        dialog.exec()
        dialog.deleteLater()
        # The dialog also ends when the application does.
        if job.should_stop() or (thread.is_alive() and job.cancel()):
            raise Cancelled
    return outcome.result()


class ProgressDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, label: str, job: Job, thread: threading.Thread
    ) -> None:
        super().__init__(parent)
        self._job, self._thread = job, thread
        self.setWindowTitle("RailModal")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.bar.setFixedHeight(8)
        self.bar.setAccessibleName(label)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.rejected.connect(self.reject)
        # Or an Enter that was typed ahead would cancel.
        self._buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        for widget in (plain_label(label, wrap=True), self.bar, self._buttons):
            layout.addWidget(widget)
        self.setMinimumWidth(380)
        self.setFocus()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._follow)
        self._poll.start()

    def reject(self) -> None:
        if self._job.cancel():
            self._poll.stop()
            super().reject()

    def _follow(self) -> None:
        self._buttons.setEnabled(self._job.cancellable)
        if (share := self._job.share) is not None:
            self.bar.setMaximum(_STEPS)
            self.bar.setValue(round(_STEPS * share))
        if not self._thread.is_alive():
            self._poll.stop()
            self.accept()
