"""Garbage collection on the window's thread only.

Python collects in whichever thread happens to allocate, and a Qt object that is destroyed in the
solver's thread brings the application down.
"""

import gc
import time

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QGuiApplication

_INTERVAL_MS = 200
_OLDEST = 2
_REST = 200
"""After a full collection, which takes most of a second for a country, this many times as long."""


class GarbageCollector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._next_full = 0.0
        self.timeout.connect(self._collect)
        self.start(_INTERVAL_MS)

    def _collect(self) -> None:
        due = zip(gc.get_count(), gc.get_threshold(), strict=True)
        generations = [age for age, (count, most) in enumerate(due) if count > most]
        if 0 not in generations:
            return
        began = time.monotonic()
        if (
            _OLDEST in generations
            and began > self._next_full
            and not QGuiApplication.mouseButtons()
        ):
            gc.collect()
            self._next_full = began + _REST * (time.monotonic() - began)
        else:
            gc.collect(1 if 1 in generations else 0)
