"""Loads the slow libraries once the window shows, so that the first run starts at once."""

import gc
import logging
from collections import deque
from collections.abc import Callable
from importlib import import_module

from PySide6.QtCore import QObject, QTimer

_log = logging.getLogger(__name__)
_PAUSE_MS = 30
# In small steps on the window's thread: two threads that import NumPy at once can deadlock.
_MODULES = (
    "numpy",
    "railmodal_gui.network.page",
    "pyqtgraph",
    "railmodal_gui.run.page",
    "scipy.sparse",
    "scipy.special",
    "scipy.linalg",
    "highspy",
    "pulp",
    "railmodal._algorithm.run",
)


class WarmUp(QTimer):
    def __init__(self, parent: QObject, busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._waiting, self._busy = deque(_MODULES), busy
        self.setSingleShot(True)
        self.timeout.connect(self._load_next)
        self.start(10 * _PAUSE_MS)

    def _load_next(self) -> None:
        if self._busy():  # the run is loading the rest itself
            return
        if not self._waiting:
            gc.freeze()  # modules last for ever, and would make every full collection slow
            return
        name = self._waiting.popleft()
        try:
            import_module(name)
        except Exception:  # whatever needs it will say so
            _log.exception("%s could not be loaded", name)
        self.start(_PAUSE_MS)
