"""The list in which the planner ticks the attributes and constants to estimate."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from railmodal._analysis.estimation import Term

from ...formatting import tooltip

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class TermPicker(QTreeWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setIndentation(4)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setAccessibleName(self.tr("What to estimate"))
        self._items: dict[Term, QTreeWidgetItem] = {}
        self.itemChanged.connect(self.changed)

    def offer(self, terms: Sequence[Term], ticked: Iterable[Term]) -> None:
        ticked, scrolled = set(ticked), self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            attributes = self._group(self.tr("Attributes"))
            constants = self._group(self.tr("Constants against rail"))
            self._items = {}
            for term in terms:
                parent = constants if term.is_constant else attributes
                item = self._items[term] = QTreeWidgetItem(parent, [self._label(term)])
                item.setCheckState(0, _CHECKED if term in ticked else _UNCHECKED)
                item.setSizeHint(0, self._row_size())
                item.setToolTip(0, tooltip(self._help(term)))
            self.expandAll()
        self.verticalScrollBar().setValue(scrolled)

    def ticked(self) -> list[Term]:
        """Constants first, so that of two collinear terms it is the attribute that goes."""
        terms = [term for term, item in self._items.items() if item.checkState(0) == _CHECKED]
        return sorted(terms, key=lambda term: not term.is_constant)

    def _group(self, title: str) -> QTreeWidgetItem:
        group = QTreeWidgetItem(self, [title])
        group.setFlags(Qt.ItemFlag.ItemIsEnabled)
        font = self.font()
        font.setBold(True)
        group.setFont(0, font)
        group.setSizeHint(0, self._row_size())
        return group

    def _row_size(self) -> QSize:
        return QSize(0, round(1.5 * self.fontMetrics().height()))

    def _label(self, term: Term) -> str:
        return self.tr("All products") if term.is_constant and not term.products else term.name

    def _help(self, term: Term) -> str:
        if term.is_constant:
            text = self.tr("{}: what puts shippers off rail beyond the attributes.")
        elif len(term.modes) == 2:
            text = self.tr("{}: one coefficient, the same for rail and road.")
        elif term.modes == ("rail",):
            text = self.tr("{}: counts against rail only.")
        else:
            text = self.tr("{}: counts against road only.")
        return text.format(self._label(term))
