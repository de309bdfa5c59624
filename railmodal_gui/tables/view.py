"""The grid: a spreadsheet's keys, marks on cells with findings, and the hint of an empty table."""

from collections.abc import Iterable
from itertools import groupby

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from railmodal._scenario.columns import Kind

from .. import colours
from .delegate import CellDelegate
from .inputs import DropDown, has_drop_down
from .model import TableModel

_BUTTON_WIDTH, _MARK_SIZE = 20, 8
_NARROWEST, _WIDEST, _PADDING, _ROWS_MEASURED = 56, 240, 20, 60


class TableView(QTableView):
    list_requested = Signal()
    """The current cell holds a list, and its editor is wanted."""

    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self._model = model
        self.hint = ""
        """Shown while there are no rows."""
        self.entry_refused = False
        """Keeps Enter and Tab on a cell whose entry was refused."""
        self.setModel(model)
        self.setItemDelegate(CellDelegate(model, self))
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        columns, rows = self.horizontalHeader(), self.verticalHeader()
        # Otherwise the header asks every cell of a selected column for its flags at each repaint.
        columns.setSelectionModel(QItemSelectionModel(model, self))
        columns.setHighlightSections(False)
        columns.setSortIndicatorShown(True)
        columns.setSortIndicatorClearable(True)
        columns.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        # A click on a header sorts; it does not select the column as well.
        columns.sectionPressed.disconnect()
        columns.sectionEntered.disconnect()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 10)
        rows.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def selected_block(self) -> tuple[list[int], list[int]]:
        """The places of the rows and of the columns that hold a selected cell."""
        rows: set[int] = set()
        columns: set[int] = set()
        for top, bottom, left, right in self.selected_ranges():
            rows.update(range(top, bottom + 1))
            columns.update(range(left, right + 1))
        return sorted(rows), sorted(columns)

    def selected_cells(self) -> list[tuple[int, int]]:
        return sorted(
            {
                (row, column)
                for top, bottom, left, right in self.selected_ranges()
                for row in range(top, bottom + 1)
                for column in range(left, right + 1)
            }
        )

    def selected_ranges(self) -> list[tuple[int, int, int, int]]:
        selection = self.selectionModel().selection()
        spans = (selection.at(place) for place in range(selection.count()))
        return [(span.top(), span.bottom(), span.left(), span.right()) for span in spans]

    def select_block(self, rows: Iterable[int], left: int = 0, right: int | None = None) -> None:
        last = self._model.columnCount() - 1
        right, selection = last if right is None else min(right, last), QItemSelection()
        for _, run in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
            places = [row for _, row in run]
            corners = self._model.index(places[0], left), self._model.index(places[-1], right)
            selection.select(*corners)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def move_cursor_to(self, index: QModelIndex) -> None:
        """Without changing the selection."""
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.NoUpdate)

    def fit_columns(self, places: Iterable[int], *, shrink: bool) -> None:
        metrics, order = self.fontMetrics(), self._model.order
        sample = {*order[:: len(order) // _ROWS_MEASURED + 1], *order[-1:]}
        if self.currentIndex().isValid():
            sample.add(order[self.currentIndex().row()])
        for place in places:
            field = self._model.fields[place]
            texts = [field.placeholder, *map(field.shown, sample)]
            width = max(map(metrics.horizontalAdvance, texts)) + _PADDING
            width += _BUTTON_WIDTH // 2 if self._has_button(place) else 0
            heading = max(map(metrics.horizontalAdvance, field.heading.split("\n")))
            width = max(min(width, _WIDEST), heading + _PADDING, _NARROWEST)
            self.setColumnWidth(place, width if shrink else max(width, self.columnWidth(place)))

    def open_picker(self) -> None:
        """The current cell's drop-down or list editor."""
        index = self.currentIndex()
        if not index.isValid() or not self._has_button(index.column()):
            return
        if self._model.fields[index.column()].column.kind is Kind.LIST:
            self.list_requested.emit()
            return
        self.edit(index)
        if isinstance(box := self.indexWidget(index), DropDown):
            box.showPopup()

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and self._action_for(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if action := self._action_for(event):
            action.trigger()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if index.isValid() and self._model.flags(index) & Qt.ItemFlag.ItemIsEditable:
                self.edit(index)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._press_button(event):
            super().mousePressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down and Tab goes across, without opening the next cell."""
        hints, moves = QAbstractItemDelegate.EndEditHint, QTableView.CursorAction
        move = {
            hints.SubmitModelCache: moves.MoveDown,
            hints.EditNextItem: moves.MoveNext,
            hints.EditPreviousItem: moves.MovePrevious,
        }.get(hint)
        super().closeEditor(editor, hints.NoHint)
        refused, self.entry_refused = self.entry_refused, False
        if move is not None and not refused:
            index = self.moveCursor(move, Qt.KeyboardModifier.NoModifier)
            flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.selectionModel().setCurrentIndex(index, flag)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._model.order:
                self._paint_marks(painter)
                self._paint_button(painter)
            else:
                painter.setPen(self.palette().placeholderText().color())
                area = self.viewport().rect()
                margin = max(16, (area.width() - 560) // 2)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(area.adjusted(margin, 0, -margin, 0), flags, self.hint)

    def _action_for(self, event: QKeyEvent) -> QAction | None:
        """Also for keys that the window's Edit menu sends straight to the focused widget."""
        if self.state() == QTableView.State.EditingState:
            return None
        modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        pressed = modifiers.value | event.key()
        for action in self.actions():
            if any(keys[0].toCombined() == pressed for keys in action.shortcuts()):  # type: ignore[index]
                return action
        return None

    def _has_button(self, place: int) -> bool:
        column = self._model.fields[place].column
        return has_drop_down(column) or (column.kind is Kind.LIST and not column.cosmetic)

    def _button_area(self) -> QRect:
        index = self.currentIndex()
        if not index.isValid() or not self._has_button(index.column()):
            return QRect()
        cell = self.visualRect(index)
        return cell.adjusted(cell.width() - _BUTTON_WIDTH, 2, -2, -2)

    def _press_button(self, event: QMouseEvent) -> bool:
        on_button = self._button_area().contains(event.position().toPoint())
        if on_button and event.button() == Qt.MouseButton.LeftButton:
            self.open_picker()
            return True
        return False

    def _paint_button(self, painter: QPainter) -> None:
        area = self._button_area()
        if area.isEmpty():
            return
        painter.setPen(self.palette().mid().color())
        painter.setBrush(self.palette().button())
        painter.drawRoundedRect(area, 3, 3)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.palette().buttonText())
        centre = area.center() + QPoint(1, 1)
        if self._model.fields[self.currentIndex().column()].column.kind is Kind.LIST:
            for step in (-4, 0, 4):
                painter.drawEllipse(centre + QPoint(step, 0), 1, 1)
        else:
            painter.drawPolygon([centre + QPoint(*to) for to in ((-4, -2), (4, -2), (0, 3))])

    def _paint_marks(self, painter: QPainter) -> None:
        if not self._model.findings:
            return
        last = self.rowAt(self.viewport().height())
        painter.setPen(Qt.PenStyle.NoPen)
        for row in range(max(self.rowAt(0), 0), len(self._model.order) if last < 0 else last + 1):
            for column in range(len(self._model.fields)):
                if findings := self._model.findings_at(row, column):
                    is_error = any(finding.severity == "error" for finding in findings)
                    colour = QColor(colours.ERROR if is_error else colours.WARNING)
                    cell = self.visualRect(self._model.index(row, column))
                    corner = cell.topLeft()
                    painter.setBrush(colour)
                    ends = corner + QPoint(_MARK_SIZE, 0), corner + QPoint(0, _MARK_SIZE)
                    painter.drawPolygon([corner, *ends])
                    colour.setAlpha(60 if is_error else 30)
                    painter.fillRect(cell, colour)
