"""Loads the slow libraries once the window shows, so that the first run starts at once."""

import gc
import logging
from collections import deque
from collections.abc import Callable
from functools import partial
from importlib import import_module

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from .window import MainWindow

_log = logging.getLogger(__name__)
_FIRST_PAUSE_MS, _PAUSE_MS = 300, 30
# In small steps on the window's thread: two threads that import NumPy at once can deadlock.
_MODULES = (
    "numpy",
    "railmodal_gui.pages.network.page",
    "pyqtgraph",
    "railmodal_gui.pages.run.page",
    "scipy.sparse",
    "scipy.special",
    "scipy.linalg",
    "highspy",
    "pulp",
    "railmodal._algorithm",
)


class WarmUp(QTimer):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._runner = window.workspace.runner
        self._steps: deque[Callable[[], object]] = deque(
            partial(import_module, name) for name in _MODULES
        )
        self._steps.append(lambda: window.pages.page("run").ensurePolished())
        self._steps.append(gc.freeze)  # all this lasts for ever, and would slow every collection
        self.setSingleShot(True)
        self.timeout.connect(self._take_step)
        self.start(_FIRST_PAUSE_MS)

    def _take_step(self) -> None:
        if self._runner.busy or QApplication.mouseButtons() or QApplication.activeModalWidget():
            self.start(_FIRST_PAUSE_MS)
            return
        try:
            self._steps.popleft()()
        except Exception:  # whatever needs it will say so
            _log.exception("Loading ahead failed")
        if self._steps:
            self.start(_PAUSE_MS)
