"""One line of a form: the input that fits a column, with its unit."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QLocale, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QLineEdit,
    QSizePolicy,
    QToolButton,
    QWidget,
)
from shiboken6 import isValid

from railmodal import Scenario
from railmodal._editing import column_values, label_of
from railmodal._scenario import Column, Default, Kind, Record, default_held

from ...formatting import plain_label, tooltip
from ...theme import with_role
from .fields import blank_meaning, default_text, typed_text, unit_of
from .inputs import DropDown, has_drop_down
from .list_dialog import pick_list

_AS_MANY_AS_NEEDED = QLocale.FloatingPointPrecisionOption.FloatingPointShortest
_LONG_TEXT = 20


class FormField(QWidget):
    entered = Signal(object, str)
    """The column, and the text that was entered."""

    def __init__(self, table: str, column: Column, unit_width: int = 0) -> None:
        super().__init__()
        self._table, self.column = table, column
        self.default: Default | None = None
        """The default that it holds, if it holds one."""
        self._scenario, self._shown, self._grouped = Scenario(), "", ""
        self._records: Sequence[Record] = ()
        self._unit = with_role(plain_label(), "muted")
        self._unit.setMinimumWidth(unit_width)
        self.input: QCheckBox | DropDown | QLineEdit = self._make_input()
        self.input.setAccessibleName(column.label)
        self.input.setToolTip(tooltip(column.help))
        self.setFocusProxy(self.input)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.input, 0, 0)
        if column.kind is Kind.LIST:
            button = QToolButton()
            button.setText("…")
            button.setAccessibleName(self.tr("Choose from a list"))
            button.setToolTip(button.accessibleName())
            button.clicked.connect(self._pick_list)
            grid.addWidget(button, 0, 1)
        elif column.unit or (unit_width and column.kind is Kind.NUMBER):
            grid.addWidget(self._unit, 0, 1)

    def show_values(self, scenario: Scenario, records: Sequence[Record]) -> None:
        column, self._scenario, self._records = self.column, scenario, records
        values = set(column_values(records, column))
        mixed, value = len(values) > 1, next(iter(values), None)
        self._unit.setText(unit_of(scenario, column))
        if isinstance(self.input, QCheckBox):
            self.input.setChecked(bool(value))
            self.input.setTristate(mixed)
            if mixed:
                self.input.setCheckState(Qt.CheckState.PartiallyChecked)
            return
        self._shown = "" if mixed else label_of(scenario, column, typed_text(column, value))
        self._grouped = self._shown
        if isinstance(value, float) and not mixed and abs(value) >= 1000 and not column.whole:
            self._grouped = QLocale().toString(value, "f", _AS_MANY_AS_NEEDED)
        whole_text = self._shown if len(self._shown) > _LONG_TEXT else ""
        self.default = None if mixed else default_held(self._table, column.name, records[0])
        source = default_text(self.default) if self.default else ""
        self.input.setToolTip(tooltip(f"{whole_text}\n{column.help}\n{source}".strip()))
        font = QFont()
        font.setItalic(self.default is not None)
        self.input.setFont(font)
        if isinstance(self.input, DropDown):
            self.input.offer(scenario, column)
            self.input.show_text(self._shown)
        self._line.setPlaceholderText(self.tr("mixed") if mixed else blank_meaning(column))
        self._restore()

    def commit(self) -> None:
        """Hands on what was typed and not yet entered."""
        # A window that is being destroyed takes the focus away too.
        if not isinstance(self.input, QCheckBox) and isValid(self._line) and self._is_typing():
            text = self._line.text()
            self._restore()
            self.entered.emit(self.column, text)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and isValid(self._line) and self._grouped != self._shown:
            # Thousands separators only at rest: 5,000 with a digit deleted would read as 5.
            if not self._is_typing():
                self._line.setText(self._shown if event.gotFocus() else self._grouped)
            return False
        if not isinstance(event, QKeyEvent):
            return False
        typing = self._is_typing()
        if typing and event.key() == Qt.Key.Key_Escape and event.type() == QEvent.Type.KeyPress:
            self._restore()
            return True
        # With nothing being typed, Undo and Redo belong to the project.
        history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
        overriding = event.type() == QEvent.Type.ShortcutOverride
        return overriding and not typing and any(map(event.matches, history))

    def _make_input(self) -> QCheckBox | DropDown | QLineEdit:
        if self.column.kind is Kind.FLAG:
            check = QCheckBox()
            check.clicked.connect(self._toggle)
            return check
        made = DropDown() if has_drop_down(self.column) else QLineEdit(maxLength=2**24)
        if isinstance(made, DropDown):
            made.activated.connect(self.commit)
        self._line = made.line if isinstance(made, DropDown) else made
        self._line.editingFinished.connect(self.commit)
        made.installEventFilter(self)
        made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        made.setMinimumWidth(56)
        return made

    def _is_typing(self) -> bool:
        """Typing over mixed values and deleting it again is how they are all made blank."""
        return self._line.isModified() or self._line.text() not in (self._shown, self._grouped)

    def _restore(self) -> None:
        self._line.setText(self._shown if self.input.hasFocus() else self._grouped)
        self._line.setCursorPosition(0)

    def _toggle(self, checked: bool) -> None:
        self.entered.emit(self.column, typed_text(self.column, checked))

    def _pick_list(self) -> None:
        self.commit()
        values = pick_list(self, self._scenario, self._records[0], self.column)
        if values is not None:
            self.entered.emit(self.column, typed_text(self.column, values))
