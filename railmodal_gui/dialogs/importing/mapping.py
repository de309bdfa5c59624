"""Where each column of the table comes from."""

from collections.abc import Sequence
from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from railmodal import Finding, InputError, Scenario
from railmodal._files import CellError, format_number, parse_cell, table_columns
from railmodal._files.importing import (
    Constant,
    FromColumn,
    MadeUpId,
    PerRoadKm,
    Recipe,
    Source,
    StraightLine,
    can_add,
    is_distance,
    usual_detour,
)
from railmodal._scenario import Column, Kind

from ...formatting import plain_label, tooltip
from ...widgets.numbers import decimal_mark
from .views import choice_box, choose, heading, typing_box

_NONE, _CONSTANT, _STRAIGHT, _PER_KM, _MADE_UP = "none", "constant", "straight", "per km", "made up"
_COLUMN = "column:"
_FACTOR = Column(Kind.NUMBER, "Factor", "", required=True)


class MappingPanel(QWidget):
    changed = Signal()

    def __init__(self, scenario: Scenario, recipe: Recipe, headers: Sequence[str]) -> None:
        super().__init__()
        self.rows: dict[str, SourceRow] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        for place, column in enumerate(table_columns(recipe.table)):
            row = self.rows[column.name] = SourceRow(scenario, recipe, column, headers)
            row.changed.connect(self.changed)
            label = plain_label(heading(scenario, column) + " *" * column.required)
            label.setToolTip(tooltip(column.help))
            grid.addWidget(label, place, 0)
            grid.addWidget(row, place, 1)

    def sources(self) -> dict[str, Source]:
        """Raises ``InputError`` for a factor that is no number."""
        return {name: source for name, row in self.rows.items() if (source := row.source())}

    def adding(self) -> frozenset[str]:
        return frozenset(name for name, row in self.rows.items() if row.add_new.isChecked())


class SourceRow(QWidget):
    changed = Signal()

    def __init__(
        self, scenario: Scenario, recipe: Recipe, column: Column, headers: Sequence[str]
    ) -> None:
        super().__init__()
        self._column, self._table = column, recipe.table
        self.choice = choice_box(column.label)
        self._offer(headers)
        self.constant = typing_box(self.tr("Value of {}").format(column.label))
        known = [name for table in column.refers_to for name in scenario.by_id(table)]
        self.constant.addItems([*column.choices, *known[:200]])
        self.constant.setFixedWidth(112)
        self._times, self.factor = plain_label("×"), QLineEdit("1")
        self.factor.setAccessibleName(self.tr("Factor for {}").format(column.label))
        self.factor.setToolTip(
            self.tr("A unit's factor (1000 for kilotonnes), a detour, or a price per tonne-km.")
        )
        self.factor.setFixedWidth(64)
        self.add_new = QCheckBox(self.tr("Add new"))
        self.add_new.setToolTip(
            self.tr(
                "Ids that are not yet in {} are added there. Otherwise their rows are rejected."
            ).format(", ".join(column.refers_to))
        )
        self.add_new.setChecked(column.name in recipe.adding)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.choice, 1)
        for widget in (self.constant, self._times, self.factor, self.add_new):
            layout.addWidget(widget)
        self._show(recipe.sources.get(column.name))
        self.choice.currentIndexChanged.connect(self._choose)
        for signal in (
            self.constant.editTextChanged,
            self.factor.textChanged,
            self.add_new.toggled,
        ):
            signal.connect(self.changed)

    def source(self) -> Source | None:
        kind: str = self.choice.currentData()
        if kind.startswith(_COLUMN):
            return FromColumn(kind.removeprefix(_COLUMN), self._factor())
        if kind == _STRAIGHT:
            return StraightLine(self._factor())
        if kind == _PER_KM:
            return PerRoadKm(self._factor())
        if kind == _CONSTANT:
            return Constant(self.constant.currentText())
        return MadeUpId() if kind == _MADE_UP else None

    def _offer(self, headers: Sequence[str]) -> None:
        self.choice.addItem(self.tr("(not in this file)"), _NONE)
        self.choice.addItem(self.tr("Always:"), _CONSTANT)
        if is_distance(self._table, self._column):
            self.choice.addItem(self.tr("Straight line on the map"), _STRAIGHT)
        if self._column.name == "road_price":
            self.choice.addItem(self.tr("Road distance"), _PER_KM)
        if self._column.name == "id":
            self.choice.addItem(self.tr("Make up ids"), _MADE_UP)
        self.choice.insertSeparator(self.choice.count())
        for header in headers:
            self.choice.addItem(header, _COLUMN + header)

    def _show(self, source: Source | None) -> None:
        match source:
            case FromColumn(header, factor):
                choose(self.choice, _COLUMN + header)
                self._set_factor(factor)
            case StraightLine(factor):
                choose(self.choice, _STRAIGHT)
                self._set_factor(factor)
            case Constant(text):
                choose(self.choice, _CONSTANT)
                self.constant.setEditText(text)
            case MadeUpId():
                choose(self.choice, _MADE_UP)
        self._show_details()

    def _choose(self) -> None:
        usual = {_STRAIGHT: usual_detour(self._table), _PER_KM: None}
        self._set_factor(usual.get(self.choice.currentData(), 1))
        self._show_details()
        self.changed.emit()

    def _show_details(self) -> None:
        kind: str = self.choice.currentData()
        scaled = self._column.kind is Kind.NUMBER and kind not in (_NONE, _CONSTANT)
        self.constant.setVisible(kind == _CONSTANT)
        self._times.setVisible(scaled)
        self.factor.setVisible(scaled)
        self.add_new.setVisible(can_add(self._column) and kind != _NONE)

    def _set_factor(self, factor: float | None) -> None:
        self.factor.setText("" if factor is None else format_number(factor, decimal_mark()))

    def _factor(self) -> float:
        try:
            return cast(float, parse_cell(_FACTOR, self.factor.text(), decimal_mark()))
        except CellError as error:
            cause = self.tr("the factor for {}: {}").format(self._column.label, error.cause)
            raise InputError([Finding(cause=cause, remedy=error.remedy)]) from None
