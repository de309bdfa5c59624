"""Read-only grids for the import dialogs: a sheet, the rows to come, and the findings."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
)
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableView, QToolButton

from railmodal import Finding, Scenario
from railmodal._editing import label_of
from railmodal._files import CODE_PAGES, SETTINGS, Sheet, cell_text, column_letter, table_columns
from railmodal._scenario import Column, Kind

from ...formatting import number, tooltip
from ...icons import icon
from ...widgets.completion import search_as_typed
from ...widgets.tables.fields import typed_text, unit_of

if TYPE_CHECKING:  # They would load pandas for whoever wants only a drop-down.
    from railmodal._files.importing import Frame, ImportPlan

Index = QModelIndex | QPersistentModelIndex
_WIDEST_COLUMN = 220
_Role = Qt.ItemDataRole


class _Model(QAbstractTableModel):
    _headers: Sequence[str] = ()
    _labels: Sequence[object] = ()

    def fill(
        self,
        headers: Sequence[str],
        row_labels: Sequence[object],
        text: Callable[[int, int], str],
        numeric: Collection[int],
    ) -> None:
        self.beginResetModel()
        self._headers, self._labels, self._text, self._numeric = headers, row_labels, text, numeric
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self._labels)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self._headers)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = self._text(index.row(), index.column())[:1000]
            return text if role == _Role.DisplayRole else tooltip(text)
        if role == _Role.TextAlignmentRole and index.column() in self._numeric:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def headerData(self, section: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        names = self._headers if side == Qt.Orientation.Horizontal else self._labels
        return str(names[section]) if role == _Role.DisplayRole and section < len(names) else None


class Grid(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self._model = _Model(self)
        self.setModel(self._model)

    def clear(self) -> None:
        self._show([], [], lambda row, column: "")

    def show_sheet(self, sheet: Sheet) -> None:
        def text(row: int, column: int) -> str:
            return cell_text(sheet.rows[row][column]) if column < len(sheet.rows[row]) else ""

        letters = [column_letter(index) for index in range(max(map(len, sheet.rows), default=0))]
        self._show(letters, range(1, len(sheet.rows) + 1), text)

    def show_frame(self, frame: "Frame") -> None:
        cells = frame.data.to_numpy()
        self._show(frame.headers, frame.data.index, lambda row, at: cell_text(cells[row, at]))

    def show_plan(self, plan: "ImportPlan", table: str, mapped: Collection[str]) -> None:
        """The columns that the import fills; the others only hold their defaults."""
        extras = plan.scenario.extra_columns.get(table, ())
        columns = [
            *(c for c in table_columns(table) if c.name in mapped or c.required),
            *(Column(Kind.TEXT, name, "", name=name) for name in extras if table != SETTINGS),
        ]

        def text(row: int, at: int) -> str:
            value = plan.shown[row][1].cell(columns[at].name)
            if isinstance(value, str):
                return label_of(plan.scenario, columns[at], value)
            if isinstance(value, float) and abs(value) >= 10_000:
                return number(value)
            digits = 8 if columns[at].unit == "°" else 6
            rounded = float(f"{value:.{digits}g}") if isinstance(value, float) else value
            return typed_text(columns[at], rounded)

        self._show(
            [heading(plan.scenario, column).replace(" (", "\n(") for column in columns],
            [row for row, _ in plan.shown],
            text,
            {at for at, column in enumerate(columns) if column.kind is Kind.NUMBER},
        )

    def _show(
        self,
        headers: Sequence[str],
        row_labels: Sequence[object],
        text: Callable[[int, int], str],
        numeric: Collection[int] = (),
    ) -> None:
        self._model.fill(headers, row_labels, text, numeric)
        for column in range(min(len(headers), 40)):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 8, _WIDEST_COLUMN))


class FindingsGrid(Grid):
    """Tall enough for a cause and its remedy; a tooltip has whatever is cut off."""

    def show_findings(self, findings: Sequence[Finding], *, with_table: bool) -> None:
        headers = [self.tr("Table"), self.tr("Row"), self.tr("Column"), self.tr("Reason")]
        first = 0 if with_table else 1

        def text(row: int, column: int) -> str:
            found = findings[row]
            return (found.table, str(found.row or ""), found.column, reason(found))[first + column]

        self.setWordWrap(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().lineSpacing() + 8)
        self._show(headers[first:], range(len(findings)), text, {1 - first})
        self.horizontalHeader().setSectionResizeMode(3 - first, QHeaderView.ResizeMode.Stretch)


def reason(finding: Finding) -> str:
    """Without the command line's options: the dialog has its own controls for them."""
    remedy = re.sub(r" \(--[^)]*\)", "", finding.remedy)
    return f"{finding.cause[:1].upper()}{finding.cause[1:]}. {remedy}"


def heading(scenario: Scenario, column: Column) -> str:
    unit = unit_of(scenario, column)
    return f"{column.label} ({unit})" if unit else column.label


class _ChoiceBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling down the form must not change a mapping on the way."""
        event.ignore()


def choice_box(name: str, choices: Sequence[tuple[str, object]] = ()) -> QComboBox:
    """It keeps its width however long the user's headers are."""
    box = _ChoiceBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(max((min(len(text), 22) for text, _ in choices), default=8))
    box.setMaxVisibleItems(20)
    for text, data in choices:
        box.addItem(text, data)
    return box


def typing_box(name: str) -> QComboBox:
    """Offers values, but never completes what is typed: 20 must not turn into 2018."""
    box = choice_box(name)
    search_as_typed(box)
    return box


def choose(box: QComboBox, data: object) -> None:
    box.setCurrentIndex(max(box.findData(data), 0))


def offer(box: QComboBox, choices: Sequence[tuple[str, object]], chosen: object = None) -> None:
    with QSignalBlocker(box):
        box.clear()
        for text, data in choices:
            box.addItem(text, data)
        choose(box, chosen)


def remove_button(name: str) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon("close"))
    button.setAccessibleName(name)
    button.setToolTip(name)
    return button


def code_page_box(name: str, current: str | None) -> QComboBox:
    box = choice_box(name, [(label, page) for page, label in CODE_PAGES.items()])
    choose(box, current)
    return box
