"""Where each column of the table comes from."""

from collections.abc import Mapping
from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHBoxLayout, QLineEdit, QToolButton, QWidget

from railmodal import Finding, InputError
from railmodal._files import CellError, format_number, parse_cell, table_columns, typed_mark
from railmodal._files.importing import (
    AlongRoads,
    Constant,
    FromColumn,
    MadeUpId,
    OnTheMap,
    PerRoadKm,
    Source,
    added_to,
    can_add,
)
from railmodal._scenario import DETOUR, Column, Kind

from ...formatting import plain_label, tooltip
from ...widgets.numbers import decimal_mark
from .step_dialogs import Context, ask_step
from .table_step_dialogs import RoadsDialog
from .views import choice_box, choose, heading, typing_box

_NONE, _CONSTANT, _MAP, _ROADS = "none", "constant", "map", "roads"
_PER_KM, _MADE_UP, _COLUMN = "per km", "made up", "column:"
_FACTOR = Column(Kind.NUMBER, "Factor", "", required=True)


class MappingPanel(QWidget):
    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.rows: dict[str, SourceRow] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        for place, column in enumerate(table_columns(context.recipe.table)):
            row = self.rows[column.name] = SourceRow(context, column)
            row.changed.connect(self.changed)
            label = plain_label(heading(context.scenario, column) + " *" * column.required)
            label.setToolTip(tooltip(column.help))
            grid.addWidget(label, place, 0)
            grid.addWidget(row, place, 1)

    def sources(self) -> dict[str, Source]:
        """Raises ``InputError`` for a factor that is no number."""
        return {name: source for name, row in self.rows.items() if (source := row.source())}

    def adding(self) -> tuple[str, ...]:
        return tuple(name for name, row in self.rows.items() if row.add_new.isChecked())

    def show_factors(self, factors: Mapping[str, float]) -> None:
        """Those that the file's units give, which hold until another is typed."""
        for name, row in self.rows.items():
            factor = float(f"{factors[name]:.7g}") if name in factors else None
            text = self.tr("by row") if factor is None else format_number(factor, decimal_mark())
            row.factor.setPlaceholderText(text if row.is_from_column else "")


class SourceRow(QWidget):
    changed = Signal()

    def __init__(self, context: Context, column: Column) -> None:
        super().__init__()
        self._column, self._context, scenario = column, context, context.scenario
        self._roads: AlongRoads | None = None
        self._shown_factor = ""
        self.choice = choice_box(column.label)
        self._offer()
        self.constant = typing_box(self.tr("Value of {}").format(column.label))
        known = [name for table in column.refers_to for name in scenario.by_id(table)]
        self.constant.addItems([*column.choices, *known[:200]])
        self.constant.setFixedWidth(112)
        self._times, self.factor = plain_label("×"), QLineEdit()
        self.factor.setAccessibleName(self.tr("Factor for {}").format(column.label))
        self.factor.setToolTip(
            self.tr("A unit's factor (1000 for kilotonnes), a detour, or a price per tonne-km.")
        )
        self.factor.setFixedWidth(84)
        self.roads_button = QToolButton()
        self.roads_button.setText(self.tr("Choose…"))
        self.add_new = QCheckBox(self.tr("Add new"))
        if can_add(column):
            text = self.tr("Unknown ids are added to the {}. Otherwise their rows are rejected.")
            self.add_new.setToolTip(text.format(added_to(scenario, column)))
        self.add_new.setChecked(column.name in context.recipe.adding)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.choice, 1)
        for widget in (self.constant, self._times, self.factor, self.roads_button, self.add_new):
            layout.addWidget(widget)
        self._show(context.recipe.sources.get(column.name))
        self.choice.currentIndexChanged.connect(self._choose)
        self.roads_button.clicked.connect(self._choose_roads)
        for signal in (
            self.constant.editTextChanged,
            self.factor.textChanged,
            self.add_new.toggled,
        ):
            signal.connect(self.changed)

    @property
    def is_from_column(self) -> bool:
        return bool(self.choice.currentData().startswith(_COLUMN))

    def source(self) -> Source | None:
        kind: str = self.choice.currentData()
        if self.is_from_column:
            typed = self.factor.text().strip()
            return FromColumn(kind.removeprefix(_COLUMN), self._factor() if typed else None)
        if kind == _MAP:
            return OnTheMap(self._factor())
        if kind == _PER_KM:
            return PerRoadKm(self._factor())
        if kind == _CONSTANT:
            return Constant(self.constant.currentText())
        return MadeUpId() if kind == _MADE_UP else self._roads if kind == _ROADS else None

    def _offer(self) -> None:
        self.choice.addItem(self.tr("(not in this file)"), _NONE)
        self.choice.addItem(self.tr("Always:"), _CONSTANT)
        own = {
            "id": (self.tr("Make up ids"), _MADE_UP),
            "length_km": (self.tr("Measure on the map"), _MAP),
            "road_km": (self.tr("Along road links"), _ROADS),
            "road_price": (self.tr("Road distance"), _PER_KM),
        }
        if self._column.name in own:
            self.choice.addItem(*own[self._column.name])
        self.choice.insertSeparator(self.choice.count())
        for header in self._context.frame.headers:
            self.choice.addItem(header, _COLUMN + header)

    def _show(self, source: Source | None) -> None:
        match source:
            case FromColumn(header, factor):
                choose(self.choice, _COLUMN + header)
                self._set_factor(factor)
            case OnTheMap(factor) | PerRoadKm(factor):
                choose(self.choice, _MAP if isinstance(source, OnTheMap) else _PER_KM)
                self._set_factor(factor)
            case Constant(text):
                choose(self.choice, _CONSTANT)
                self.constant.setEditText(text)
            case AlongRoads():
                self._roads = source
                choose(self.choice, _ROADS)
            case MadeUpId():
                choose(self.choice, _MADE_UP)
        self._show_details()

    def _choose(self) -> None:
        self._set_factor(DETOUR if self.choice.currentData() == _MAP else None)
        self._show_details()
        if self.choice.currentData() == _ROADS:
            self._choose_roads()
        self.changed.emit()

    def _choose_roads(self) -> None:
        title = self.tr("Road distances from road links")
        self._roads = ask_step(RoadsDialog, self, title, self._context, self._roads) or self._roads
        if self._roads is None:
            choose(self.choice, _NONE)
        self.changed.emit()

    def _show_details(self) -> None:
        kind: str = self.choice.currentData()
        scaled = self._column.kind is Kind.NUMBER and kind not in (_NONE, _CONSTANT, _ROADS)
        self.constant.setVisible(kind == _CONSTANT)
        self._times.setVisible(scaled)
        self.factor.setVisible(scaled)
        self.roads_button.setVisible(kind == _ROADS)
        self.add_new.setVisible(can_add(self._column) and kind != _NONE)

    def _set_factor(self, factor: float | None) -> None:
        self._shown_factor = "" if factor is None else format_number(factor, decimal_mark())
        self.factor.setText(self._shown_factor)

    def _factor(self) -> float:
        text, usual = self.factor.text(), decimal_mark()
        mark = (
            usual
            if text == self._shown_factor
            else typed_mark(text, usual, large=usual not in text)
        )
        try:
            return cast(float, parse_cell(_FACTOR, text, mark))
        except CellError as error:
            cause = self.tr("the factor for {}: {}").format(self._column.label, error.cause)
            raise InputError([Finding(cause=cause, remedy=error.remedy)]) from None
