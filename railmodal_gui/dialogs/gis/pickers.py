"""Small inputs for choosing among a file's fields and values."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QListWidget, QListWidgetItem

from ...widgets.numbers import WholeBox

_VALUE = Qt.ItemDataRole.UserRole


class NarrowBox(QComboBox):
    """Long entries do not widen the form. ``value`` is the chosen entry's data."""

    def __init__(self, entries: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        for value, label in (entries or {}).items():
            self.addItem(label, value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the form, and must change nothing on the way.

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def choose(self, value: str) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    def offer_fields(self, fields: Iterable[str], chosen: str = "") -> None:
        with QSignalBlocker(self):
            self.clear()
            self.addItem(self.tr("(none)"), "")
            for name in fields:
                self.addItem(name, name)
            self.choose(chosen)


class AmountBox(WholeBox):
    def __init__(self, unit: str, most: int, step: int) -> None:
        super().__init__(suffix=unit, maximum=most, singleStep=step)
        self.setGroupSeparatorShown(True)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class TickList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFixedHeight(8 * self.fontMetrics().height())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def offer(self, labels: Mapping[str, str]) -> None:
        """Labels by value."""
        with QSignalBlocker(self):
            self.clear()
            for value, label in labels.items():
                item = QListWidgetItem(label, self)
                item.setData(_VALUE, value)
                item.setSizeHint(QSize(0, round(1.5 * self.fontMetrics().height())))
                item.setCheckState(Qt.CheckState.Unchecked)

    def ticked(self) -> tuple[str, ...]:
        items = map(self.item, range(self.count()))
        return tuple(i.data(_VALUE) for i in items if i.checkState() == Qt.CheckState.Checked)
