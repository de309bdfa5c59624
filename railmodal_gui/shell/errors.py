"""An unexpected error is logged, the work is copied, and the user is told."""

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import (
    QMessageLogContext,
    QObject,
    Qt,
    QtMsgType,
    Signal,
    qInstallMessageHandler,
    qVersion,
)
from PySide6.QtWidgets import QMessageBox

from railmodal import __version__

from ..widgets import messages
from .help import reveal_log
from .locations import log_file
from .window import MainWindow

_log = logging.getLogger(__name__)
_LARGEST_LOG = 1_000_000


def start_log() -> None:
    """Python's, Qt's and a crash's last words all go to one file, if one can be written."""
    file = log_file()
    with suppress(OSError):
        if file.stat().st_size > _LARGEST_LOG:
            file.replace(file.with_suffix(".old.log"))
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        handler = logging.FileHandler(file, encoding="utf-8", errors="backslashreplace")
    except OSError:
        return
    layout = "%(asctime)s %(process)d %(levelname)s %(message)s"
    logging.basicConfig(handlers=[handler], level=logging.INFO, format=layout, force=True)
    logging.captureWarnings(True)
    assert handler.stream is not None
    faulthandler.enable(handler.stream)
    qInstallMessageHandler(_log_qt_message)
    system = f"{platform.system()} {platform.release()} {platform.machine()}"
    _log.info(
        "RailModal %s, Python %s, Qt %s, %s",
        *(__version__, platform.python_version(), qVersion(), system),
    )


def _log_qt_message(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
    if kind != QtMsgType.QtDebugMsg:
        _log.warning("Qt: %s", text)


class ErrorReporter(QObject):
    """Takes over the exceptions that nothing else has caught, in any thread."""

    _raised = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.window: MainWindow | None = None
        self._seen: set[str] = set()
        self._telling = False
        # Queued: the error may come from another thread, or from the middle of painting.
        self._raised.connect(self._report, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self.catch
        threading.excepthook = lambda caught: self.catch(*caught[:3])

    def catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        _log.error("Unexpected error\n%s", details)
        self._raised.emit("".join(traceback.format_tb(trace)), details)

    def _report(self, place: str, details: str) -> None:
        if self._telling:
            return
        # An error in painting comes again as soon as its dialog has gone.
        if place in self._seen and self.window:
            text = self.tr("The same unexpected error happened again. Help shows the log.")
            self.window.workspace.status_message.emit(text)
            return
        self._seen.add(place)
        self._telling = True
        try:
            self._tell(details)
        finally:
            self._telling = False

    def _tell(self, details: str) -> None:
        if self.window is None:
            advice = self.tr("It could not start. Installing it again may help.")
        elif not self.window.workspace.document.modified:
            advice = self.tr("No work has been lost. You can go on, but it is wise to restart.")
        elif self.window.files.recovery.save_now():
            advice = self.tr(
                "Your unsaved work is in a recovery copy. You can go on, "
                "but it is wise to save and restart."
            )
        else:
            advice = self.tr("No recovery copy could be written, so save your work now.")
        text = self.tr("RailModal met an unexpected error. {}\n\nThe details are in {}")
        box = messages.message_box(
            self.window,
            QMessageBox.Icon.Critical,
            self.tr("Unexpected error"),
            text.format(advice, log_file()),
        )
        box.setDetailedText(details)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Ok))
        box.setEscapeButton(QMessageBox.StandardButton.Ok)
        show = box.addButton(self.tr("Show the log"), QMessageBox.ButtonRole.ActionRole)
        box.exec()
        if box.clickedButton() is show:
            reveal_log(self.window)
        box.deleteLater()
