"""Which rows of the file are wanted."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from railmodal._files.importing import Filter, Frame, likeliest_filter

from .views import choice_box, choose, remove_button, typing_box


class FilterPanel(QWidget):
    changed = Signal()

    def __init__(self, frame: Frame, filters: Sequence[Filter]) -> None:
        super().__init__()
        self._frame = frame
        self.rows: list[FilterRow] = []
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)
        for own in filters:
            if own.header in frame.headers:
                self._add(own)

    def filters(self) -> tuple[Filter, ...]:
        return tuple(row.filter() for row in self.rows)

    def add(self) -> None:
        header = likeliest_filter(self._frame)
        self._add(Filter(header, "is", "".join(self._frame.distinct(header, 1)))).header.setFocus()
        self.changed.emit()

    def _add(self, start: Filter) -> "FilterRow":
        row = FilterRow(self._frame, start)
        row.changed.connect(self.changed)
        row.remove_button.clicked.connect(lambda: self._remove(row))
        self._layout.addWidget(row)
        self.rows.append(row)
        return row

    def _remove(self, row: "FilterRow") -> None:
        self.rows.remove(row)
        row.deleteLater()
        self.changed.emit()


class FilterRow(QWidget):
    changed = Signal()

    def __init__(self, frame: Frame, start: Filter) -> None:
        super().__init__()
        self._frame = frame
        self.header = choice_box(self.tr("Column to filter by"))
        for header in frame.headers:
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
        self.remove_button = remove_button(self.tr("Remove the filter"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.header, self.test, self.value, self.remove_button):
            layout.addWidget(widget, widget in (self.header, self.value))
        choose(self.header, start.header)
        choose(self.test, start.test)
        self._offer_values()
        self.value.setEditText(start.value)
        self.header.currentIndexChanged.connect(self._offer_values)
        self.test.currentIndexChanged.connect(self.changed)
        self.value.editTextChanged.connect(self.changed)

    def filter(self) -> Filter:
        return Filter(self.header.currentData(), self.test.currentData(), self.value.currentText())

    def _offer_values(self) -> None:
        self.value.clear()
        self.value.addItems(self._frame.distinct(self.header.currentData()))
        self.changed.emit()
