"""Which rows of the file are wanted."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QToolButton, QVBoxLayout, QWidget

from railmodal._files import Block
from railmodal._files.importing import Filter, distinct_values, likeliest_filter

from ...icons import icon
from .views import choice_box, choose, typing_box


class FilterPanel(QWidget):
    changed = Signal()

    def __init__(self, block: Block) -> None:
        super().__init__()
        self._block = block
        self.rows: list[FilterRow] = []
        self.add_button = QPushButton(self.tr("Add a &filter"), autoDefault=False)
        self.add_button.setEnabled(bool(block.headers))
        self.add_button.clicked.connect(lambda: self._add())
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)
        line = QHBoxLayout()
        line.addWidget(self.add_button)
        line.addStretch()
        self._layout.addLayout(line)

    def filters(self) -> tuple[Filter, ...]:
        return tuple(row.filter() for row in self.rows)

    def _add(self) -> None:
        row = FilterRow(self._block)
        row.changed.connect(self.changed)
        row.remove_button.clicked.connect(lambda: self._remove(row))
        self._layout.insertWidget(len(self.rows), row)
        self.rows.append(row)
        for widget in (row.remove_button, row.value, row.test, row.header):
            QWidget.setTabOrder(self.add_button, widget)
        row.header.setFocus()
        self.changed.emit()

    def _remove(self, row: "FilterRow") -> None:
        self.rows.remove(row)
        row.deleteLater()
        self.add_button.setFocus()
        self.changed.emit()


class FilterRow(QWidget):
    changed = Signal()

    def __init__(self, block: Block) -> None:
        super().__init__()
        self._block = block
        self.header = choice_box(self.tr("Column to filter by"))
        for header in block.headers:
            self.header.addItem(header, header)
        self.test = choice_box(
            self.tr("Condition"),
            [
                (self.tr("is"), "is"),
                (self.tr("is not"), "is_not"),
                (self.tr("contains"), "contains"),
                (self.tr("at least"), "at_least"),
                (self.tr("at most"), "at_most"),
            ],
        )
        self.test.setMinimumContentsLength(5)
        self.value = typing_box(self.tr("Value to compare with"))
        self.remove_button = QToolButton()
        self.remove_button.setIcon(icon("close"))
        self.remove_button.setAccessibleName(self.tr("Remove the filter"))
        self.remove_button.setToolTip(self.tr("Remove the filter"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.header, self.test, self.value, self.remove_button):
            layout.addWidget(widget, widget in (self.header, self.value))
        choose(self.header, likeliest_filter(block))
        self._offer_values()
        self.header.currentIndexChanged.connect(self._offer_values)
        self.test.currentIndexChanged.connect(self.changed)
        self.value.editTextChanged.connect(self.changed)

    def filter(self) -> Filter:
        return Filter(self.header.currentData(), self.test.currentData(), self.value.currentText())

    def _offer_values(self) -> None:
        self.value.clear()
        self.value.addItems(distinct_values(self._block, self.header.currentData()))
        self.changed.emit()
