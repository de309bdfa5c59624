"""A box to type a town into, over the list of what it may be."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QListWidget

from railmodal._places import Town, likelihood, load_gazetteer
from railmodal._scenario import Point
from railmodal._wording import listed

from ...formatting import number
from ...icons import icon

_MOST_OFFERED = 20
_MOST_PASTED = 500


class TownSearch(QLineEdit):
    chosen = Signal(object, str)
    """The town, and the name to give it."""
    not_found = Signal(str)
    finished = Signal()
    """Enter was pressed with nothing typed."""

    def __init__(self, near: Callable[[], Sequence[Point]]) -> None:
        super().__init__()
        self._near = near
        self._towns: list[Town] = []
        self.offers = QListWidget()
        self.offers.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.offers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.offers.setAccessibleName(self.tr("Towns of that name"))
        self.setPlaceholderText(self.tr("Type a town and press Enter"))
        self.setAccessibleName(self.tr("Town"))
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.textChanged.connect(self._offer)
        self.offers.clicked.connect(self._take)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.offers.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._take()
        elif event.matches(QKeySequence.StandardKey.Paste) and len(names := _pasted_names()) > 1:
            self._take_each(names)
        else:
            super().keyPressEvent(event)

    def _offer(self, text: str) -> None:
        self._towns = load_gazetteer().starting(text, self._near())[:_MOST_OFFERED]
        self.offers.clear()
        self.offers.addItems([f"{town.label} · {number(town.people)}" for town in self._towns])
        self.offers.setCurrentRow(0)

    def _take(self) -> None:
        typed = self.text().strip()
        if self._towns:
            town = self._towns[max(self.offers.currentRow(), 0)]
            self.clear()
            self.chosen.emit(town, town.name_as_in(typed))
        elif typed:
            self.selectAll()
            self.not_found.emit(typed)
        else:
            self.finished.emit()

    def _take_each(self, names: list[str]) -> None:
        """No list is looked at here, so only a whole name counts."""
        missing = []
        for name in names:
            if towns := load_gazetteer().named(name):
                town = max(towns, key=lambda town: likelihood(town, self._near()))
                self.chosen.emit(town, town.name_as_in(name))
            else:
                missing.append(name)
        if missing:
            self.not_found.emit(listed(missing))


def _pasted_names() -> list[str]:
    names = re.split(r"[\n\t;]", QApplication.clipboard().text())
    return [name.strip() for name in names if name.strip()][:_MOST_PASTED]
