"""The widget that edits a column's value as text, in a table or a form."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from railmodal import Scenario
from railmodal._editing import label_of, offers
from railmodal._scenario import Column, Kind


def has_drop_down(column: Column) -> bool:
    picked = column.refers_to or column.choices or column.name == "attribute"
    return bool(picked and column.attribute) and column.kind is not Kind.LIST


class DropDown(QComboBox):
    """Offers the values that fit, and completes one that is being typed."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setMaxVisibleItems(16)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.line: QLineEdit = self.lineEdit() or QLineEdit()
        self.was_opened = False
        self._labels: list[str] = []

    def offer(self, scenario: Scenario, column: Column) -> None:
        labels = [label_of(scenario, column, value) for value in offers(scenario, column)]
        if labels != self._labels:
            self._labels = labels
            self.clear()
            self.addItems(labels)

    def show_text(self, text: str) -> None:
        self.setCurrentIndex(self.findText(text))
        self.setEditText(text)

    def showPopup(self) -> None:
        self.was_opened = True
        widest = max(self._labels, key=len, default="")
        self.view().setMinimumWidth(self.fontMetrics().horizontalAdvance(widest) + 48)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past it must not change the scenario."""
        event.ignore()
