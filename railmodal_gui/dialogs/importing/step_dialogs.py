"""One small dialog for each step that needs more than a click."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from railmodal import Scenario
from railmodal._files import table_columns
from railmodal._files.importing import (
    SIGNS,
    Compute,
    Frame,
    MapValues,
    Recipe,
    Split,
    SplitPosition,
    Stack,
)

from ...formatting import plain_label
from ...theme import with_role
from .other_files import OtherFiles
from .views import choice_box, choose, typing_box

_MOST_VALUES = 1000


@dataclass(frozen=True)
class Context:
    frame: Frame
    """As the step gets it."""
    recipe: Recipe
    scenario: Scenario
    files: OtherFiles
    sheet: str


class StepDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, context: Context, start: Any) -> None:
        """``start`` is the step that is edited, or None."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._context, self._frame = context, context.frame
        self._form = QFormLayout(self)
        buttons = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(buttons.Ok | buttons.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._build(start)
        self._form.addRow(self.buttons)
        self.setMinimumWidth(560)

    def step(self) -> Any:
        raise NotImplementedError

    def _build(self, start: Any) -> None:
        raise NotImplementedError

    def _explain(self, text: str) -> None:
        self._form.addRow(with_role(plain_label(text, wrap=True), "muted"))

    def _column(self, label: str, chosen: str, headers: Sequence[str] | None = None) -> QComboBox:
        box = choice_box(label, named(self._frame.headers if headers is None else headers))
        choose(box, chosen)
        self._form.addRow(label, box)
        return box


class SplitDialog(StepDialog):
    def _build(self, start: Split | None) -> None:
        self._explain(self.tr("Makes a column of each part, as of 25 and 21 in 25-21."))
        self.column = self._column(self.tr("Column"), start.header if start else "")
        self.separator = typing_box(self.tr("Split at"))
        self._space = self.tr("space")
        self.separator.addItems(["-", ",", ";", "/", "_", ">", self._space])
        self.separator.setEditText((start.separator.strip() or self._space) if start else "-")
        self._form.addRow(self.tr("Split at"), self.separator)

    def step(self) -> Split:
        text = self.separator.currentText()
        return Split(self.column.currentData(), " " if text == self._space else text)


class PositionDialog(StepDialog):
    def _build(self, start: SplitPosition | None) -> None:
        self._explain(self.tr("For cells such as 50.25, 10.5 or 50°15′N 10°30′E."))
        self.column = self._column(self.tr("Column"), start.header if start else "")
        orders = [(self.tr("Latitude, or north"), True), (self.tr("Longitude, or east"), False)]
        self.order = choice_box(self.tr("First comes"), orders)
        choose(self.order, start is None or start.latitude_first)
        self._form.addRow(self.tr("First comes"), self.order)

    def step(self) -> SplitPosition:
        return SplitPosition(self.column.currentData(), self.order.currentData())


class ValuesDialog(StepDialog):
    def _build(self, start: MapValues | None) -> None:
        self._explain(self.tr("Type what each value stands for. A blank leaves it as it is."))
        recipe, self._start = self._context.recipe, start
        likely = recipe.header_of("kind") or recipe.header_of("product")
        self.column = self._column(self.tr("Column"), start.header if start else likely)
        self.values = QTableWidget(0, 2)
        self.values.setAccessibleName(self.tr("Values"))
        self.values.setHorizontalHeaderLabels([self.tr("In the file"), self.tr("Becomes")])
        self.values.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.values.verticalHeader().hide()
        self._allowed = with_role(plain_label(wrap=True), "muted")
        self._form.addRow(self.values)
        self._form.addRow(self._allowed)
        self.column.currentIndexChanged.connect(self._list_values)
        self._list_values()

    def step(self) -> MapValues:
        self.values.setCurrentCell(-1, -1)  # Ends the typing.
        typed = (self.values.item(row, 1) for row in range(len(self._texts)))
        pairs = zip(
            self._texts, (item.text().strip() if item else "" for item in typed), strict=True
        )
        return MapValues(self.column.currentData(), {old: new for old, new in pairs if new})

    def _list_values(self) -> None:
        header, recipe = self.column.currentData(), self._context.recipe
        given = self._start.values if self._start and self._start.header == header else {}
        self._texts = list(dict.fromkeys([*self._frame.distinct(header, _MOST_VALUES), *given]))
        self.values.setRowCount(len(self._texts))
        for row, text in enumerate(self._texts):
            old = QTableWidgetItem(text or self.tr("(blank)"))
            old.setFlags(Qt.ItemFlag.NoItemFlags)
            old.setForeground(self.palette().text())
            self.values.setItem(row, 0, old)
            self.values.setItem(row, 1, QTableWidgetItem(given.get(text, "")))
        fed = (c for c in table_columns(recipe.table) if recipe.header_of(c.name) == header)
        choices = ", ".join(choice for column in fed for choice in column.choices)
        self._allowed.setText(choices and self.tr("The column takes: {}.").format(choices))


class ComputeDialog(StepDialog):
    def _build(self, start: Compute | None) -> None:
        self._explain(
            self.tr("Such as rail tonnes ÷ rail share. On the right, a number may be typed.")
        )
        headers = self._frame.headers
        self.left = choice_box(self.tr("Left"), named(headers))
        self.operation = choice_box(self.tr("Operation"), [(s, name) for name, s in SIGNS.items()])
        self.operation.setMinimumContentsLength(2)
        self.right = typing_box(self.tr("Right"))
        self.right.addItems(headers)
        start = start or Compute(self._context.recipe.header_of("tonnes"), "/", headers[-1])
        choose(self.left, start.left)
        choose(self.operation, start.operation)
        self.right.setEditText(start.right)
        line = QHBoxLayout()
        for widget, stretch in ((self.left, 1), (self.operation, 0), (self.right, 1)):
            line.addWidget(widget, stretch)
        self._form.addRow(line)

    def step(self) -> Compute:
        return Compute(
            self.left.currentData(), self.operation.currentData(), self.right.currentText()
        )


class StackDialog(StepDialog):
    def _build(self, start: Stack | None) -> None:
        self._explain(self.tr("Tick the columns that become rows, such as one for each product."))
        self.columns = QListWidget()
        self.columns.setAccessibleName(self.tr("Columns"))
        for header in self._frame.headers:
            ticked = start is not None and header in start.headers
            state = Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
            QListWidgetItem(header, self.columns).setCheckState(state)
        self._form.addRow(self.columns)

    def step(self) -> Stack:
        items = map(self.columns.item, range(self.columns.count()))
        return Stack(tuple(i.text() for i in items if i.checkState() == Qt.CheckState.Checked))


def ask_step(
    kind: type[StepDialog], parent: QWidget, title: str, context: Context, start: Any
) -> Any:
    """None if the planner cancels."""
    dialog = kind(parent, title, context, start)
    step = dialog.step() if dialog.exec() else None
    dialog.deleteLater()
    return step


def named(headers: Sequence[str]) -> list[tuple[str, object]]:
    return [(header, header) for header in headers]
