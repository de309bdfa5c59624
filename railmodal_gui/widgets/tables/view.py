"""The grid, with a spreadsheet's keys and selection."""

from collections.abc import Iterable
from itertools import groupby

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from railmodal._scenario import Kind

from .delegate import CellDelegate
from .inputs import DropDown, has_drop_down
from .model import TableModel
from .overlays import paint_button, paint_findings, paint_hint

_BUTTON_WIDTH, _ROOM_TO_TYPE = 20, 120
_NARROWEST, _WIDEST, _PADDING, _ROWS_MEASURED = 56, 240, 20, 60
_WIDEST_REFERENCE = 180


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
        self._button_down = False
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
        metrics, order, header = self.fontMetrics(), self._model.order, self.horizontalHeader()
        sample = {*order[:: len(order) // _ROWS_MEASURED + 1], *order[-1:]}
        if self.currentIndex().isValid():
            sample.add(order[self.currentIndex().row()])
        for place in places:
            field = self._model.fields[place]
            texts = [field.placeholder, *map(field.shown, sample)]
            width = max(map(metrics.horizontalAdvance, texts)) + _PADDING
            width += _BUTTON_WIDTH // 2 if self._has_button(place) else 0
            heading = max(map(metrics.horizontalAdvance, field.heading.split("\n")))
            if place == header.sortIndicatorSection():
                heading += _BUTTON_WIDTH // 2
            widest = _WIDEST_REFERENCE if field.column.refers_to else _WIDEST
            width = max(min(width, widest), heading + _PADDING, _NARROWEST)
            if not field.is_numeric and not any(texts):
                width = max(width, _ROOM_TO_TYPE)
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
        on_button = self._button_area().contains(event.position().toPoint())
        self._button_down = on_button and event.button() == Qt.MouseButton.LeftButton
        if not self._button_down:
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._button_down:
            self._button_down = False
            self.open_picker()
        else:
            super().mouseReleaseEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab leaves the table at its ends, where Qt would go round for ever."""
        index, model = self.currentIndex(), self._model
        end = (model.rowCount() - 1, model.columnCount() - 1) if forwards else (0, 0)
        self.setTabKeyNavigation(bool(model.order) and (index.row(), index.column()) != end)
        moved = super().focusNextPrevChild(forwards)
        self.setTabKeyNavigation(True)
        return moved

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
                paint_findings(painter, self, self._model)
                if not (area := self._button_area()).isEmpty():
                    kind = self._model.fields[self.currentIndex().column()].column.kind
                    paint_button(painter, self.palette(), area, dots=kind is Kind.LIST)
            else:
                paint_hint(painter, self.palette(), self.viewport().rect(), self.hint)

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
