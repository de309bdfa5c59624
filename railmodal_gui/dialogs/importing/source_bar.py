"""Which part of the file is read, and which table it goes to."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QSpinBox, QWidget

from railmodal._files import TABLE_NAMES, Sheet, table_label
from railmodal._files.importing import Recipe

from .views import choice_box, choose, code_page_box


class SourceBar(QWidget):
    layout_changed = Signal()
    """The header row, or whether the sheet is a matrix."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        super().__init__()
        self.sheet = choice_box(self.tr("Sheet"), [(sheet.name, None) for sheet in sheets])
        self.code_page = code_page_box(self.tr("Encoding"), sheets[0].code_page)
        self.header_row = QSpinBox(minimum=1)
        self.header_row.setKeyboardTracking(False)
        self.matrix = QCheckBox(self.tr("Origin × destination &matrix"))
        self.matrix.setToolTip(self.tr("Origins down the side, destinations along the top."))
        tables = [(table_label(table), table) for table in TABLE_NAMES]
        self.table = choice_box(self.tr("Table"), tables)
        modes = [
            (self.tr("Replace the table"), "replace"),
            (self.tr("Append new rows"), "append"),
            (self.tr("Update by key"), "update"),
        ]
        self.mode = choice_box(self.tr("What becomes of the table"), modes)
        self.mode.setToolTip(
            self.tr("Update by key changes the chosen columns of matching rows, and adds the rest.")
        )
        self._line = QHBoxLayout(self)
        self._line.setContentsMargins(0, 0, 0, 0)
        self._add(self.tr("&Sheet"), self.sheet, shown=len(sheets) > 1)
        self._add(self.tr("&Encoding"), self.code_page, shown=bool(sheets[0].code_page))
        self._add(self.tr("&Header in row"), self.header_row)
        self._line.addWidget(self.matrix)
        self._line.addStretch()
        self._add(self.tr("Import &as"), self.table)
        self._line.addWidget(self.mode)
        self.header_row.valueChanged.connect(self.layout_changed)
        self.matrix.toggled.connect(self.layout_changed)

    def show_recipe(self, sheet: Sheet, recipe: Recipe) -> None:
        with (
            QSignalBlocker(self.header_row),
            QSignalBlocker(self.matrix),
            QSignalBlocker(self.table),
        ):
            self.header_row.setMaximum(max(len(sheet.rows), 1))
            self.header_row.setValue(recipe.header_row + 1)
            self.matrix.setChecked(recipe.matrix)
            self.matrix.setVisible(recipe.table == "demand")
            choose(self.table, recipe.table)

    def _add(self, text: str, widget: QWidget, *, shown: bool = True) -> None:
        label = QLabel(text)
        label.setBuddy(widget)
        for each in (label, widget):
            self._line.addWidget(each)
            each.setVisible(shown)
        self._line.addSpacing(8 * shown)
