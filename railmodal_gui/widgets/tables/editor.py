"""One table of the chosen scenario, with its tools."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from railmodal._scenario import TABLES, Key, count_of

from ...formatting import number, plain_label, tooltip
from ...theme import with_role
from ...workspace import Workspace
from .actions import TableActions
from .banner import Banner
from .fields import Derived, default_text
from .live import LiveWidget
from .model import TableModel
from .position import Position
from .view import TableView

_ROWS_LOOKED_AT = 30


class TableEditor(LiveWidget):
    """Its methods name rows by their index in the scenario's table, however they are sorted."""

    def __init__(
        self,
        workspace: Workspace,
        table: str,
        derived: Sequence[Derived] = (),
        hidden: Collection[str] = (),
        hint: str = "",
    ) -> None:
        super().__init__(workspace)
        self.table = table
        self.model = TableModel(table, derived, hidden)
        self.view = TableView(self.model)
        self.view.setAccessibleName(TABLES[table].label)
        self.banner = Banner()
        self.commands = TableActions(workspace, self.model, self.view, self.banner)
        self.filter_box = QLineEdit(placeholderText=self.tr("Filter"), clearButtonEnabled=True)
        self.filter_box.setAccessibleName(self.tr("Filter the rows"))
        self.add_button = self._button(self.commands.add, self.tr("Add"))
        self.duplicate_button = self._button(self.commands.duplicate, self.tr("Duplicate"))
        self.delete_button = self._button(self.commands.delete, self.tr("Delete"))
        self._last_tool: QWidget = self.delete_button
        self._count = with_role(plain_label(), "muted")
        self.source = with_role(plain_label(wrap=True), "muted")
        self._hint = hint or self.tr(
            "No {} yet.\nPress Add, or copy rows in a spreadsheet and paste them here."
        ).format(count_of(table, 0).removeprefix("0 "))
        self._arranged_for: str | None = None
        self._following = False
        self._lay_out()

        self.filter_box.textChanged.connect(self._filter)
        self.view.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.view.selectionModel().selectionChanged.connect(self._share_selection)
        self.view.selectionModel().currentChanged.connect(self._show_source)
        for widget in (self.view, self.view.horizontalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._show_cell_menu)
        self.view.horizontalHeader().customContextMenuRequested.connect(self._show_header_menu)
        self.commands.about_to_act.connect(self.catch_up)
        self.commands.acted.connect(self.catch_up)
        self.commands.find_requested.connect(self._go_to_filter)
        self.banner.appeared.connect(self._keep_cursor_in_sight)
        self.banner.appeared.connect(workspace.status_message)
        self.document.opened.connect(self._forget_arrangement)
        self.document.selection_changed.connect(self._follow_selection)
        self.document.findings_changed.connect(self._mark_findings)

    def add_tool(self, widget: QWidget) -> None:
        self._tools.insertWidget(self._tools.indexOf(self._count) - 1, widget)
        # Otherwise Tab would reach it only after every cell of the table.
        QWidget.setTabOrder(self._last_tool, widget)
        self._last_tool = widget

    def shown_rows(self) -> list[int]:
        self.catch_up()
        return list(self.model.order)

    def selected_rows(self) -> list[int]:
        self.catch_up()
        return [self.model.order[place] for place in self.view.selected_block()[0]]

    def cell(self, index: int, column: str) -> QModelIndex:
        place = self.shown_rows().index(index)
        return self.model.index(place, self.model.column_place(column))

    def reveal(self, index: int, column: str = "") -> None:
        if index >= 0 and index not in self.shown_rows():
            self.filter_box.clear()
        if index in self.shown_rows():
            cell = self.cell(index, column)
            self.view.move_cursor_to(cell)
            self.view.select_block([cell.row()], cell.column(), cell.column())
            self.view.scrollTo(cell, TableView.ScrollHint.PositionAtCenter)
            # Sideways no further than needed, so that the row's id stays in view.
            self.view.horizontalScrollBar().setValue(0)
            self.view.scrollTo(cell)
        self.view.setFocus()

    def refresh(self) -> None:
        another = self._arranged_for != self.document.current_id
        afresh = self._arranged_for is None or not self.model.order
        self._arranged_for = self.document.current_id
        keys_before, columns_before = self._selected_keys(), self.model.columnCount()
        self._show(arrange=another)
        if afresh or columns_before != self.model.columnCount():
            self.view.fit_columns(range(self.model.columnCount()), shrink=True)
        else:
            self.view.fit_columns(self.view.selected_block()[1], shrink=False)
        # Undoing a rename leaves the row selected here, under the key that it has again.
        renamed = keys_before - self._selected_keys()
        if not another and renamed & self._shared_keys() and self._selected_keys():
            self._share_selection()
        self._follow_selection()
        self._mark_findings()

    def _lay_out(self) -> None:
        self.filter_box.setMaximumWidth(220)
        self._tools = QHBoxLayout()
        for button in (self.add_button, self.duplicate_button, self.delete_button):
            self._tools.addWidget(button)
        self._tools.addStretch(1)
        self._tools.addWidget(self._count)
        self._tools.addWidget(self.filter_box, 2)
        layout = self._layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(self._tools)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.source)
        layout.addWidget(self.banner)

    def _button(self, action: QAction, text: str) -> QPushButton:
        button = QPushButton(text)
        keys = action.shortcut()
        button.setToolTip(
            tooltip(f"{action.text()} ({keys.toString(keys.SequenceFormat.NativeText)})")
        )
        button.clicked.connect(action.trigger)
        action.enabledChanged.connect(button.setEnabled)
        return button

    def _show(self, *, arrange: bool) -> None:
        """Keeps the selection, the current cell and the scroll position."""
        position = Position.of(self.view, self.model)
        self._following = True
        moved = self.model.show(self.document.scenario, arrange=arrange)
        if moved is not None:
            position.restore(self.view, self.model, moved)
        self._following = False
        self._describe()

    def _describe(self) -> None:
        shown, total = len(self.model.order), len(self.model.scenario.rows(self.table))
        if shown < total:
            self._count.setText(self.tr("{} of {} rows").format(number(shown), number(total)))
        else:
            counted = self.tr("1 row") if total == 1 else self.tr("{} rows").format(number(total))
            self._count.setText(counted if total else "")
        self.view.hint = self.tr("No row matches the filter.") if total else self._hint
        self.view.viewport().update()
        self.commands.update_enabled()
        self._show_source()

    def _show_source(self) -> None:
        model, at = self.model, self.view.currentIndex()
        first = model.order[:_ROWS_LOOKED_AT]
        default = model.fields[at.column()].default(model.order[at.row()]) if at.isValid() else None
        hint = self.tr("Figures in italics are defaults. Select one to read its source and range.")
        self.source.setText(default_text(default) if default else hint)
        self.source.setVisible(
            bool(default) or any(f.default(i) for f in model.fields for i in first)
        )

    def _forget_arrangement(self) -> None:
        self._arranged_for = None
        self.banner.say([])
        self.filter_box.clear()
        self.view.horizontalScrollBar().setValue(0)
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _keep_cursor_in_sight(self) -> None:
        self._layout.activate()
        self.view.scrollTo(self.view.currentIndex())

    def _go_to_filter(self) -> None:
        self.filter_box.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _filter(self, text: str) -> None:
        self.model.filter_text = text
        self._show(arrange=True)

    def _sort(self, place: int, order: Qt.SortOrder) -> None:
        self.model.sorting = None
        if 0 <= place < len(self.model.fields):
            label = self.model.fields[place].column.label
            self.model.sorting = label, order == Qt.SortOrder.DescendingOrder
            self.view.fit_columns([place], shrink=False)
        self._show(arrange=True)
        self.view.scrollToTop()

    def _selected_keys(self) -> set[Key]:
        rows, key = self.model.scenario.rows(self.table), TABLES[self.table].key
        return {key(rows[self.model.order[place]]) for place in self.view.selected_block()[0]}

    def _shared_keys(self) -> set[Key]:
        return {key for table, key in self.document.selection if table == self.table}

    def _share_selection(self) -> None:
        self.commands.update_enabled()
        if not self._following:
            self.document.select((self.table, key) for key in self._selected_keys())

    def _follow_selection(self) -> None:
        if not self.isVisible():
            self.invalidate()
        if self.model.scenario is not self.document.scenario:
            return
        wanted, rows = self._shared_keys(), self.model.scenario.rows(self.table)
        key, order = TABLES[self.table].key, self.model.order
        if wanted == self._selected_keys():
            return
        places = [place for place, index in enumerate(order) if key(rows[index]) in wanted]
        self._following = True
        self.view.select_block(places)
        if places and self.view.currentIndex().row() not in places:
            first = self.model.index(places[0], max(self.view.currentIndex().column(), 0))
            self.view.move_cursor_to(first)
            self.view.scrollTo(first)
        self._following = False

    def _mark_findings(self) -> None:
        self.model.mark(self.document.known_findings)
        self.view.viewport().update()

    def _show_cell_menu(self, at: QPoint) -> None:
        self.commands.menu(self.view.currentIndex().column()).popup(
            self.view.viewport().mapToGlobal(at)
        )

    def _show_header_menu(self, at: QPoint) -> None:
        header = self.view.horizontalHeader()
        self.commands.menu(header.logicalIndexAt(at)).popup(header.mapToGlobal(at))
