"""Builds a list cell by picking: gauges, products, a line's nodes or a route's lines."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from railmodal import Scenario
from railmodal._editing import continuations, label_of, offers
from railmodal._scenario import Column, Record, searchable

from ...formatting import plain_label

_VALUE = Qt.ItemDataRole.UserRole


def pick_list(
    parent: QWidget, scenario: Scenario, row: Record, column: Column
) -> tuple[str, ...] | None:
    """None if cancelled."""
    dialog = ListDialog(parent, scenario, row, column)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.values() if accepted else None


class ListDialog(QDialog):
    def __init__(self, parent: QWidget, scenario: Scenario, row: Record, column: Column) -> None:
        super().__init__(parent)
        self._scenario, self._row, self._column = scenario, row, column
        self.setWindowTitle(column.label)
        self.search_box = QLineEdit(clearButtonEnabled=True)
        free_text = self.tr("Search, or type a new one")
        self.search_box.setPlaceholderText(self.tr("Search") if column.refers_to else free_text)
        self.search_box.setAccessibleName(self.search_box.placeholderText())
        self.offered = QListWidget()
        self.offered.setAccessibleName(self.tr("On offer"))
        self.offered.setUniformItemSizes(True)
        self.chosen = QListWidget()
        self.chosen.setAccessibleName(self.tr("Chosen"))
        self.chosen.setDragDropMode(QAbstractItemView.DragDropMode.InternalMove)
        self.only_next = QCheckBox(self.tr("Only those that can come next"), self)
        self.only_next.setChecked(True)
        self.only_next.setVisible(continuations(scenario, row, column) is not None)
        self.add_button = self._button(self.tr("&Add →"), self._add)
        self.remove_button = self._button(self.tr("&Remove"), self._remove)
        self.up_button = self._button(self.tr("&Up"), lambda: self._move(-1))
        self.down_button = self._button(self.tr("&Down"), lambda: self._move(1))
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self._lay_out()

        for value in getattr(row, column.attribute):
            self._append(self.chosen, value)
        self._offer()
        self.search_box.textChanged.connect(self._offer)
        self.only_next.toggled.connect(self._offer)
        self.chosen.model().rowsMoved.connect(self._offer)
        self.offered.itemDoubleClicked.connect(self._add)
        self.chosen.itemDoubleClicked.connect(self._remove)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def values(self) -> tuple[str, ...]:
        return tuple(self.chosen.item(place).data(_VALUE) for place in range(self.chosen.count()))

    def _lay_out(self) -> None:
        help_label = plain_label(self._column.help, wrap=True)
        help_label.setProperty("role", "muted")
        left, right = QHBoxLayout(), QHBoxLayout()
        left.addWidget(self.only_next)
        left.addStretch()
        left.addWidget(self.add_button)
        for button in (self.remove_button, self.up_button, self.down_button):
            right.addWidget(button)
        grid = QGridLayout(self)
        grid.addWidget(help_label, 0, 0, 1, 2)
        grid.addWidget(self.search_box, 1, 0)
        grid.addWidget(plain_label(self.tr("Chosen, in order")), 1, 1)
        grid.addWidget(self.offered, 2, 0)
        grid.addWidget(self.chosen, 2, 1)
        grid.addLayout(left, 3, 0)
        grid.addLayout(right, 3, 1)
        grid.addWidget(self.buttons, 4, 0, 1, 2)
        self.resize(640, 440)

    def _button(self, text: str, action: Callable[[], None]) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(action)
        return button

    def _append(self, target: QListWidget, value: str) -> None:
        item = QListWidgetItem(label_of(self._scenario, self._column, value), target)
        item.setData(_VALUE, value)

    def _offer(self) -> None:
        scenario, column, chosen = self._scenario, self._column, self.values()
        values = continuations(scenario, self._row.with_cell(column.name, chosen), column)
        if values is None:
            values = [value for value in offers(scenario, column) if value not in chosen]
        elif not self.only_next.isChecked():
            values = offers(scenario, column)
        typed = self.search_box.text().strip()
        sought = searchable(typed)
        values = [v for v in values if sought in searchable(label_of(scenario, column, v))]
        if typed and not column.refers_to and ";" not in typed and typed not in (*values, *chosen):
            values.append(typed)
        self.offered.clear()
        for value in values:
            self._append(self.offered, value)
        self.offered.setCurrentRow(0)
        self.add_button.setEnabled(bool(values))
        # Enter takes what was searched for; only with nothing typed does it close the dialog.
        ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        (self.add_button if typed else ok).setDefault(True)
        for button in (self.remove_button, self.up_button, self.down_button):
            button.setEnabled(bool(chosen))

    def _add(self) -> None:
        if item := self.offered.currentItem():
            self._append(self.chosen, item.data(_VALUE))
            self.chosen.setCurrentRow(self.chosen.count() - 1)
            self.search_box.clear()
            self._offer()

    def _remove(self) -> None:
        place = self.chosen.currentRow()
        self.chosen.takeItem(place if place >= 0 else self.chosen.count() - 1)
        self._offer()

    def _move(self, step: int) -> None:
        place = self.chosen.currentRow()
        if place >= 0 and 0 <= place + step < self.chosen.count():
            self.chosen.insertItem(place + step, self.chosen.takeItem(place))
            self.chosen.setCurrentRow(place + step)
            self._offer()
