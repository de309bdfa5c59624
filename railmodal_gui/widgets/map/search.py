"""Finds a node or a zone by a part of its name or id, whatever the accents."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QStringListModel, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit

from railmodal import Scenario
from railmodal._scenario import Node, Zone, searchable

from ...icons import icon

_MOST_OFFERED = 12


class NodeSearch(QLineEdit):
    found = Signal(str)
    """The id of the node or zone."""
    not_found = Signal(str)
    """A message that says so."""
    finished = Signal()
    """Enter was pressed with nothing typed."""

    def __init__(self, scenario: Callable[[], Scenario]) -> None:
        super().__init__()
        self._scenario = scenario
        self._matches: list[Node | Zone] = []
        self._offers = QStringListModel(self)
        self._completer = QCompleter(self._offers, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(_MOST_OFFERED)
        self._completer.setWidget(self)
        self._completer.activated[QModelIndex].connect(self._take_offer)  # type: ignore[index]
        self.setPlaceholderText(self.tr("Find a place"))
        self.setAccessibleName(self.placeholderText())
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.setMaximumWidth(190)
        self.setMinimumWidth(110)
        self.textEdited.connect(self._offer)
        self.returnPressed.connect(self._take_best)

    def _offer(self, text: str) -> None:
        self._matches = matching_nodes(self._scenario(), text)[:_MOST_OFFERED]
        self._offers.setStringList([_label(node) for node in self._matches])
        if self._matches:
            self._completer.complete()
        elif popup := self._completer.popup():
            popup.hide()

    def _take_best(self) -> None:
        popup = self._completer.popup()
        if popup and popup.isVisible() and popup.selectedIndexes():
            return  # the completer reports the chosen offer
        if matches := matching_nodes(self._scenario(), self.text()):
            self._take(matches[0])
        elif self.text().strip():
            self.not_found.emit(self.tr("No place has '{}' in its name.").format(self.text()))
        else:
            self.finished.emit()

    def _take_offer(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._matches):
            self._take(self._matches[index.row()])

    def _take(self, node: Node | Zone) -> None:
        self.clear()
        self._offer("")
        self.found.emit(node.id)


def matching_nodes(scenario: Scenario, text: str) -> list[Node | Zone]:
    """Whole matches first, then those at the start, and terminals before junctions."""
    wanted, ranked = searchable(text.strip()), []
    places: list[Node | Zone] = [*scenario.nodes, *scenario.zones]
    for place, node in enumerate(places if wanted else ()):
        words = (searchable(node.name), searchable(node.id))
        if any(wanted in word for word in words):
            starts = any(word.startswith(wanted) for word in words)
            ranked.append((wanted not in words, not starts, node.cell("kind") == "junction", place))
    return [places[rank[-1]] for rank in sorted(ranked)]


def _label(node: Node | Zone) -> str:
    return f"{node.name} ({node.id})" if node.name else node.id
