"""What can be done in a table. Each action is one undo step."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMenu

from railmodal._editing import (
    ATTRIBUTE_TABLES,
    Refusal,
    block_text,
    coefficients_using,
    header_fault,
    plan_paste,
    read_block,
    read_cells,
)
from railmodal._files import Mark
from railmodal._scenario import (
    Cell,
    add_column,
    count_of,
    duplicate_rows,
    remove_column,
)

from ...formatting import menu_text
from ...workspace import Workspace
from .. import messages
from ..numbers import ask_mark, decimal_mark
from . import commands
from .banner import Banner
from .deleting import confirm_and_delete_rows
from .list_dialog import pick_list
from .model import TableModel
from .view import TableView

_Standard = QKeySequence.StandardKey


class TableActions(QObject):
    find_requested = Signal()
    about_to_act = Signal()
    acted = Signal()
    """The document was edited; the model must show it before this signal returns."""

    def __init__(
        self, workspace: Workspace, model: TableModel, view: TableView, banner: Banner
    ) -> None:
        super().__init__(view)
        self._workspace, self._document = workspace, workspace.document
        self._model, self._view, self._banner, self._table = model, view, banner, model.table
        self.add = self._action(self.tr("Add a row"), self._add, "Ins", "Ctrl++")
        self.duplicate = self._action(self.tr("Duplicate rows"), self._duplicate, "Ctrl+D")
        self.delete = self._action(self.tr("Delete rows"), self._delete, "Ctrl+-")
        self.cut = self._action(self.tr("Cut"), self._cut, _Standard.Cut)
        self.copy = self._action(self.tr("Copy"), self._copy, _Standard.Copy)
        self.copy_with_headers = self._action(
            self.tr("Copy with headers"), self._copy_with_headers, "Ctrl+Shift+C"
        )
        self.paste = self._action(self.tr("Paste"), self._paste, _Standard.Paste)
        self.clear = self._action(self.tr("Clear cells"), self._clear, "Del", "Backspace")
        self._action(self.tr("Choose from a list"), view.open_picker, "Alt+Down", "F4")
        self._action(self.tr("Filter"), lambda: self.find_requested.emit(), _Standard.Find)
        self.add_column = self._action(self.tr("Add a column…"), self._add_column)
        model.entered.connect(self._enter)
        view.list_requested.connect(self._edit_list)

    def update_enabled(self) -> None:
        selected = bool(self._view.selected_ranges())
        for action in (self.duplicate, self.delete, self.cut, self.copy, self.clear):
            action.setEnabled(selected)

    def menu(self, place: int) -> QMenu:
        """For the column at this place."""
        menu = QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([self.cut, self.copy, self.copy_with_headers, self.paste, self.clear])
        menu.addSeparator()
        menu.addActions([self.add, self.duplicate, self.delete])
        menu.addSeparator()
        menu.addAction(self.add_column)
        column = self._model.fields[place].column if place >= 0 else None
        if column and column.name and not column.attribute:
            text = menu_text(self.tr("Remove the column '{}'").format(column.name))
            menu.addAction(text).triggered.connect(partial(self._remove_column, column.name))
        return menu

    def _action(self, text: str, run: Callable[[], None], *keys: str | _Standard) -> QAction:
        action = QAction(text, self)
        bound = (
            QKeySequence.keyBindings(k) if isinstance(k, _Standard) else [QKeySequence(k)]
            for k in keys
        )
        action.setShortcuts([sequence for sequences in bound for sequence in sequences])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(self.about_to_act)
        action.triggered.connect(self._banner.hide)
        action.triggered.connect(run)
        self._view.addAction(action)
        return action

    def _selected_rows(self) -> list[int]:
        return [self._model.order[place] for place in self._view.selected_block()[0]]

    def _add(self) -> None:
        commands.add_blank_row(self._document, self._table)
        self._go_to_new_rows(1)

    def _duplicate(self) -> None:
        rows = self._selected_rows()
        edited = duplicate_rows(self._document.scenario, self._table, rows, self._taken_ids())
        self._document.edit(
            self.tr("Duplicate {}").format(count_of(self._table, len(rows))), edited
        )
        self._go_to_new_rows(len(rows))

    def _taken_ids(self) -> set[str]:
        return commands.ids_of_variants(self._document, self._table)

    def _go_to_new_rows(self, how_many: int) -> None:
        self.acted.emit()
        places = range(len(self._model.order))[-how_many:]
        first = self._model.index(places[0], 0)
        self._view.move_cursor_to(first)
        self._view.select_block(places)
        self._view.scrollTo(first)
        self._view.setFocus()

    def _delete(self) -> None:
        confirm_and_delete_rows(self._view, self._workspace, {self._table: self._selected_rows()})
        self._view.setFocus()

    def _clear(self) -> None:
        """Of rows that are selected whole, nothing would be left, so they are deleted."""
        rows, cells = self._view.selected_block()[0], self._view.selected_cells()
        if len(cells) == len(rows) * self._model.columnCount():
            self._delete()
        else:
            self._fill(cells, "", self.tr("Clear cells"))

    def _cut(self) -> None:
        self._copy()
        self._clear()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(block_text(self._texts(*self._view.selected_block())))

    def _copy_with_headers(self) -> None:
        """With no more than a cell selected, the whole table."""
        rows, columns = self._view.selected_block()
        if len(rows) * len(columns) <= 1:
            rows, columns = [*range(self._model.rowCount())], [*range(self._model.columnCount())]
        declared = (self._model.fields[place].column for place in columns)
        headers = [column.name or column.label for column in declared]
        QGuiApplication.clipboard().setText(block_text([headers, *self._texts(rows, columns)]))

    def _texts(self, rows: Iterable[int], columns: Sequence[int]) -> list[list[str]]:
        fields = [self._model.fields[place] for place in columns]
        return [[field.typed(self._model.order[row]) for field in fields] for row in rows]

    def _paste(self) -> None:
        model, block = self._model, read_block(QGuiApplication.clipboard().text())
        if not block:
            self._banner.say([self.tr("There is nothing to paste: copy some cells first.")])
            return
        rows, columns = self._view.selected_block()
        if rows and len(block) == len(block[0]) == 1:
            whole_row = len(rows) == 1 and len(columns) == model.columnCount()
            current = self._view.currentIndex()
            at_cursor = [(rows[0], max(current.column(), 0))]
            self._fill(
                at_cursor if whole_row else self._view.selected_cells(),
                block[0][0],
                self.tr("Paste"),
            )
            return
        plan = partial(
            plan_paste,
            model.scenario,
            self._table,
            block,
            rows=model.order[rows[0] :] if rows else [],
            columns=[field.column for field in model.fields],
            left=columns[0] if columns else 0,
            selected_rows=len(rows) if rows and rows[-1] - rows[0] < len(rows) else 0,
        )
        paste = plan(decimal=decimal_mark())
        if paste.doubt:
            if not (mark := ask_mark(self._view, paste.doubt)):
                return
            paste = plan(decimal=mark, sure=True)
        refusals = commands.set_cells(
            self._document,
            self._table,
            paste.cells,
            self.tr("Paste"),
            new_rows=paste.new_rows,
            new_columns=paste.new_columns,
        )
        self._report([*paste.refusals, *refusals], paste.notes)
        self._select_pasted(paste.cells)
        summary = self.tr("Pasted into {}, {} of them new.")
        touched = count_of(self._table, len({index for index, _, _ in paste.cells}))
        self._workspace.status_message.emit(summary.format(touched, paste.new_rows))

    def _select_pasted(self, cells: Sequence[Cell]) -> None:
        indexes = {index for index, _, _ in cells}
        columns = [self._model.column_place(name) for name in {name for _, name, _ in cells}]
        if places := [place for place, index in enumerate(self._model.order) if index in indexes]:
            self._view.move_cursor_to(self._model.index(places[0], min(columns)))
            self._view.select_block(places, min(columns), max(columns))
            self._view.fit_columns(columns, shrink=False)

    def _enter(self, row: int, column: int, text: str) -> None:
        self._view.entry_refused = not self._fill([(row, column)], text)

    def _fill(
        self,
        places: Sequence[tuple[int, int]],
        text: str,
        label: str = "",
        mark: Mark | None = None,
    ) -> bool:
        """Whether every cell took it. A doubt about typing is left to the open editor."""
        model = self._model
        fields = ((model.order[row], model.fields[column]) for row, column in places)
        entries = [(index, field.column, text) for index, field in fields if not field.derived]
        # A number that the table shows itself, such as 12.345 km, is in no doubt.
        shown = any(model.fields[c].typed(model.order[r]) == text for r, c in places[:1])
        cells, refusals = read_cells(
            model.scenario, entries, mark or decimal_mark(), sure=shown or bool(mark)
        )
        if label and refusals and refusals[0].doubt:
            mark = ask_mark(self._view, refusals[0].doubt)
            return bool(mark) and self._fill(places, text, label, mark)
        refusals += commands.set_cells(self._document, self._table, cells, label)
        self._report(refusals)
        return not refusals

    def _report(self, refusals: Iterable[Refusal], notes: Iterable[str] = ()) -> None:
        self.acted.emit()
        message = self.tr("Not entered in row {}, {}: {}. {}")
        said = (
            message.format(refusal.index + 1, refusal.label, refusal.cause, refusal.remedy)
            for refusal in sorted(refusals, key=lambda refusal: refusal.index)
        )
        self._banner.say([*notes, *said])

    def _edit_list(self) -> None:
        model, current = self._model, self._view.currentIndex()
        index, column = model.order[current.row()], model.fields[current.column()].column
        row = model.scenario.rows(self._table)[index]
        if (values := pick_list(self._view, model.scenario, row, column)) is not None:
            cell = (index, column.name, values or column.default or ())
            self._report(commands.set_cells(self._document, self._table, [cell]))

    def _add_column(self) -> None:
        question = self.tr("The name of the new column:")
        if self._table in ATTRIBUTE_TABLES:
            question = self.tr("The name of the new column, which a coefficient can use:")
        header, accepted = QInputDialog.getText(self._view, self.tr("Add a column"), question)
        if not accepted:
            return
        scenario, header = self._document.scenario, header.strip()
        if fault := header_fault(scenario, self._table, header):
            self._banner.say([self.tr("No column was added: {}. {}").format(*fault)])
            return
        label = self.tr("Add column {}").format(header)
        self._document.edit(label, add_column(scenario, self._table, header))
        self.acted.emit()
        row = max(self._view.currentIndex().row(), 0)
        self._view.setCurrentIndex(self._model.index(row, self._model.column_place(header)))

    def _remove_column(self, header: str) -> None:
        scenario = self._document.scenario
        users = coefficients_using(scenario, self._table, header)
        question = self.tr("These coefficients use the column '{}' and will lack it: {}.")
        title = self.tr("Remove the column")
        if not users or messages.confirm(
            self._view, title, question.format(header, "; ".join(users)), title
        ):
            label = self.tr("Remove column {}").format(header)
            self._document.edit(label, remove_column(scenario, self._table, header))
