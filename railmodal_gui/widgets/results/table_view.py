"""A result table on screen: read-only, sortable, and copied as a spreadsheet expects."""

import csv
import io
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from railmodal._analysis.figures import Cell, ResultTable, Row
from railmodal._files import guarded
from railmodal._wording import Numbers

from ...formatting import tooltip
from .locale import locale_numbers

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_WIDEST_COLUMN = 420
_NARROWEST_TEXT = 110


class ResultTableModel(QAbstractTableModel):
    """The total stays in the last row, however the others are sorted."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = ResultTable("", "", (), ())
        self.order: list[int] = []
        self.numbers = locale_numbers()
        self._sorted_by = (-1, "")

    def set_table(self, table: ResultTable) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        self.numbers = locale_numbers()
        self.endResetModel()

    def cells(self, row: int) -> Row:
        return self.table.rows[self.order[row]] if row < len(self.order) else self.table.total or ()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + (self.table.total is not None)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        column = self.table.columns[index.column()]
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = column.text(self.cells(index.row())[index.column()], self.numbers)
            return (
                text if role == _Role.DisplayRole else None if column.is_number else tooltip(text)
            )
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == _Role.FontRole and index.row() == len(self.order):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        if role == _Role.DisplayRole:
            column, (sorted_by, arrow) = self.table.columns[section], self._sorted_by
            title = f"{column.title} {arrow}" if section == sorted_by else column.title
            return f"{title}\n{column.unit}" if column.unit else title
        return self._alignment(section) if role == _Role.TextAlignmentRole else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        rows, descending = self.table.rows, order == Qt.SortOrder.DescendingOrder
        self._sorted_by = (column, "↓" if descending else "↑")
        self.layoutAboutToBeChanged.emit()
        before, self.order = self.order, list(range(len(rows)))
        if 0 <= column < len(self.table.columns):
            self.order.sort(key=lambda row: _sort_key(rows[row][column]), reverse=descending)
            self.order.sort(key=lambda row: rows[row][column] is None)
        places = {row: place for place, row in enumerate(self.order)}
        for held in self.persistentIndexList():
            if held.row() < len(before):
                moved = self.index(places[before[held.row()]], held.column())
                self.changePersistentIndex(held, moved)
        self.layoutChanged.emit()

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        flags = Qt.AlignmentFlag
        side = flags.AlignRight if self.table.columns[column].is_number else flags.AlignLeft
        return side | flags.AlignVCenter


class _Padded(QStyledItemDelegate):
    """Keeps a number apart from the text in the next column."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: _Index) -> None:
        super().initStyleOption(option, index)
        option.text = f" {option.text} "


class ResultTableView(QTableView):
    row_chosen = Signal(int)
    """An index into the table's rows; -1 for none."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._model = ResultTableModel(self)
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(round(1.6 * self.fontMetrics().height()))
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(60)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        header.setSortIndicatorShown(False)  # Qt's arrow takes the width of two lines' height.
        self.setItemDelegate(_Padded(self))
        self.selectionModel().currentRowChanged.connect(self._announce)

    @property
    def table(self) -> ResultTable:
        return self._model.table

    def set_table(self, table: ResultTable) -> None:
        """Another result's table of the same kind keeps the sorting."""
        header = self.horizontalHeader()
        column = header.sortIndicatorSection() if table.key == self.table.key else -1
        self._model.set_table(table)
        self.setAccessibleName(table.title)
        self.sortByColumn(column, header.sortIndicatorOrder())
        self._widths = [
            min(_WIDEST_COLUMN, max(self.sizeHintForColumn(c) + 6, header.sectionSizeHint(c) + 12))
            for c in range(len(table.columns))
        ]
        self._fit_columns()

    def current_row(self) -> int:
        row, order = self.currentIndex().row(), self._model.order
        return order[row] if 0 <= row < len(order) else -1

    def chosen_rows(self) -> list[int]:
        order, shown = self._model.order, {index.row() for index in self.selectedIndexes()}
        return sorted(order[row] for row in shown if row < len(order))

    def choose_row(self, row: int) -> None:
        self.selectRow(self._model.order.index(row))

    def copy(self) -> None:
        """The selected rows under their headings, with no thousands separators."""
        numbers = Numbers("", self._model.numbers.decimal)
        # A spreadsheet takes a true minus sign for text.
        columns = [replace(column, signed=False) for column in self.table.columns]
        text = io.StringIO()
        writer = csv.writer(text, dialect="excel-tab", lineterminator="\n")
        writer.writerow(column.label for column in columns)
        for row in sorted({index.row() for index in self.selectedIndexes()}):
            cells = zip(columns, self._model.cells(row), strict=True)
            writer.writerow(
                guarded(x) if isinstance(x, str) else c.text(x, numbers) for c, x in cells
            )
        QGuiApplication.clipboard().setText(text.getvalue())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Spare room goes to all columns; what is lacking is taken from long texts."""
        spare = self.viewport().width() - sum(self._widths)
        give = [
            width if spare >= 0 else 0 if column.is_number else max(0, width - _NARROWEST_TEXT)
            for width, column in zip(self._widths, self.table.columns, strict=False)
        ]
        spare = max(spare, -sum(give))
        for place, (width, part) in enumerate(zip(self._widths, give, strict=False)):
            self.setColumnWidth(place, width + (spare * part // sum(give) if part else 0))

    def _announce(self) -> None:
        self.row_chosen.emit(self.current_row())


def _sort_key(cell: Cell) -> tuple[float, str]:
    return (0.0, cell.casefold()) if isinstance(cell, str) else (cell or 0.0, "")
