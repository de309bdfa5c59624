"""Starts the application, and ends it without losing work."""

import signal
import sys

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QFont, QFontDatabase
from PySide6.QtWidgets import QApplication

from railmodal import __version__

from ..formatting import adopt_readable_locale
from ..icons import application_icon
from .appearance import apply_appearance
from .display import platforms_to_try
from .errors import ErrorReporter, start_log
from .garbage import GarbageCollector
from .locations import keep_settings_in_data_folder
from .warm_up import WarmUp
from .window import MainWindow

# Each call from Qt into Python waits this long while the solver computes; the default is 5 ms.
_SWITCH_INTERVAL_S = 0.0002


class Application(QApplication):
    file_requested = Signal(str)
    """On macOS a double-clicked project arrives as an event, not as an argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_requested.emit(event.file())
            return True
        return super().event(event)


def create_application() -> Application:
    platforms = platforms_to_try()
    app = Application(["railmodal", *(["-platform", ";".join(platforms)] if platforms else [])])
    keep_settings_in_data_folder()
    adopt_readable_locale()
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("railmodal")
    app.setWindowIcon(application_icon())
    if not QFontDatabase.families():  # as off screen on Windows
        from ..report.fonts import bundled_family

        app.setFont(QFont(bundled_family(), 9))
    apply_appearance()
    GarbageCollector(app)
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    return app


def run_window(path: str | None) -> int | None:
    """The exit status, or None if no display answers."""
    app = create_application()
    if platforms_to_try() and app.platformName() == "offscreen":
        return None
    start_log()
    errors = ErrorReporter()
    try:
        window = errors.window = MainWindow()
    except Exception as error:
        errors.catch(type(error), error, error.__traceback__)
        app.processEvents()
        return 1
    app.file_requested.connect(window.open_later)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: app.exit(128 + number))
    app.commitDataRequest.connect(lambda _: window.files.recovery.save_now())
    app.styleHints().colorSchemeChanged.connect(lambda: QTimer.singleShot(0, apply_appearance))
    window.show()
    if path:
        window.open_later(path)
    WarmUp(window)
    status = app.exec()
    if window.isVisible():  # ended from outside, with no chance to ask about saving
        window.files.recovery.save_now()
    window.workspace.shut_down()
    return status
