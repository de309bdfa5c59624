"""Garbage collection on the window's thread only.

Python collects in whichever thread happens to allocate, and a Qt object that is destroyed in the
solver's thread brings the application down.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_INTERVAL_MS = 200


class GarbageCollector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self.timeout.connect(self._collect)
        self.start(_INTERVAL_MS)

    def _collect(self) -> None:
        due = zip(gc.get_count(), gc.get_threshold(), strict=True)
        generations = [age for age, (count, most) in enumerate(due) if count > most]
        if 0 in generations:
            gc.collect(max(generations))
