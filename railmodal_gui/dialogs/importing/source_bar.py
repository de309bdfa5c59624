"""Which part of the file is read, and which table it goes to."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QWidget

from railmodal._files import TABLE_NAMES, Sheet, table_label
from railmodal._files.importing import Recipe

from ...widgets.numbers import WholeBox
from .views import choice_box, choose, code_page_box, offer


class SourceBar(QWidget):
    layout_changed = Signal()
    """The header row, or whether the sheet is a matrix."""
    reading_changed = Signal()
    """The encoding or the separator."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        super().__init__()
        self.sheet = choice_box(self.tr("Sheet"), [(sheet.name, None) for sheet in sheets])
        self.code_page = code_page_box(self.tr("Encoding"), sheets[0].code_page)
        self.header_row = WholeBox()
        self.header_row.setSpecialValueText(self.tr("none"))
        marks = {",": self.tr("Comma"), ";": self.tr("Semicolon"), "\t": self.tr("Tab")}
        marks |= {"|": self.tr("Bar"), " ": self.tr("Spaces")}
        self.separator = choice_box(self.tr("Separator"), [(t, mark) for mark, t in marks.items()])
        choose(self.separator, sheets[0].separator)
        self._has_code_page, self._is_text = bool(sheets[0].code_page), bool(sheets[0].separator)
        self.header_row.setKeyboardTracking(False)
        self.matrix = QCheckBox(self.tr("Origin × destination &matrix"))
        self.matrix.setToolTip(self.tr("Origins down the side, destinations along the top."))
        tables = [(table_label(table), table) for table in TABLE_NAMES]
        self.table = choice_box(self.tr("Table"), tables)
        self._modes: list[tuple[str, object]] = [
            (self.tr("Replace the table"), "replace"),
            (self.tr("Append new rows"), "append"),
            (self.tr("Update by key"), "update"),
            (self.tr("Add to the tonnes"), "add"),
        ]
        self.mode = choice_box(self.tr("What becomes of the table"), self._modes)
        self.mode.setToolTip(
            self.tr("Update by key changes the chosen columns of matching rows, and adds the rest.")
        )
        self._line = QHBoxLayout(self)
        self._line.setContentsMargins(0, 0, 0, 0)
        self._add(self.tr("&Sheet"), self.sheet, shown=len(sheets) > 1)
        self._add(self.tr("&Encoding"), self.code_page, shown=self._has_code_page)
        self._add(self.tr("Separa&tor"), self.separator, shown=self._is_text)
        self._add(self.tr("&Header in row"), self.header_row)
        self._line.addWidget(self.matrix)
        self._line.addStretch()
        self._add(self.tr("Import &as"), self.table)
        self._line.addWidget(self.mode)
        self.header_row.valueChanged.connect(self.layout_changed)
        self.matrix.toggled.connect(self.layout_changed)
        self.code_page.currentIndexChanged.connect(self.reading_changed)
        self.separator.currentIndexChanged.connect(self.reading_changed)

    def reading(self) -> tuple[str | None, str | None]:
        """The code page and the separator, where the file has one."""
        return (
            self.code_page.currentData() if self._has_code_page else None,
            self.separator.currentData() if self._is_text else None,
        )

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
        offer(self.mode, self._modes[: 4 if recipe.table == "demand" else 3], recipe.mode)

    def _add(self, text: str, widget: QWidget, *, shown: bool = True) -> None:
        label = QLabel(text)
        label.setBuddy(widget)
        for each in (label, widget):
            self._line.addWidget(each)
            each.setVisible(shown)
        self._line.addSpacing(8 * shown)
