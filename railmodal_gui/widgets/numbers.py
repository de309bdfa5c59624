"""Number boxes that read as the tables do: 2,5 and 2.5 are the same in every locale."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QCoreApplication, QLocale, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QValidator
from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QWidget

from railmodal._files import AmbiguousNumber, CellError, Mark, parse_number, typed_mark

from ..formatting import number
from . import messages

_Box = QDoubleSpinBox if TYPE_CHECKING else object
_LEAVING = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)


def decimal_mark() -> Mark:
    return "," if QLocale().decimalPoint() == "," else "."


def reading_of(value: float) -> str:
    """One reading of an ambiguous number, in a way that is not ambiguous itself."""
    if abs(value) >= 1000:
        return QCoreApplication.translate("numbers", "Thousands: {}").format(f"{value:.0f}")
    return QCoreApplication.translate("numbers", "Decimals: about {}").format(number(value, 1))


def ask_mark(parent: QWidget | None, doubt: AmbiguousNumber) -> Mark | None:
    """None if the planner cancels."""
    title = QCoreApplication.translate("numbers", "Which number is meant?")
    text = QCoreApplication.translate("numbers", "“{}” can be read in two ways.")
    answers = [reading_of(doubt.with_point), reading_of(doubt.with_comma)]
    answer = messages.ask(parent, title, text.format(doubt.text), answers)
    return None if answer is None else "," if answer else "."


class _Reading(_Box):  # type: ignore[misc, valid-type]
    """Qt's own boxes drop the keys that they dislike, which makes 25 of 2,5."""

    _asking = False
    _before: Any = None
    """The value when typing began."""

    def validate(self, text: str, position: int) -> object:
        try:
            self._read(text)
        except CellError:
            return QValidator.State.Intermediate, text, position
        return QValidator.State.Acceptable, text, position

    def fixup(self, text: str) -> str:
        return text

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._before is None:
            self._before = self.value()
        # Enter must not close a dialog on a number that was not taken.
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or self._settle():
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if not self._asking:
            if self.isVisible() and event.reason() not in _LEAVING:
                self._settle()
            super().focusOutEvent(event)

    def _settle(self) -> bool:
        """Asks about a doubtful number, and says why a wrong one is not taken."""
        text, before, self._before, self._asking = self.text(), self._before, None, True
        try:
            try:
                self._read(text)
                return True
            except AmbiguousNumber as doubt:
                if mark := ask_mark(self, doubt):
                    self.setValue(self._read(text, mark))
                    return True
        except CellError as error:
            if self._digits(text):
                title = QCoreApplication.translate("numbers", "Not entered")
                messages.show_error(self, title, str(error))
        finally:
            self._asking = False
        self.setValue(self.value() if before is None else before)
        self.selectAll()
        return False

    def _digits(self, text: str) -> str:
        return text.removeprefix(self.prefix()).strip().removesuffix(self.suffix().strip()).strip()

    def _read(self, text: str, mark: Mark | None = None) -> Any:
        digits, unit = self._digits(text), self.suffix().strip()
        if text and text == self.specialValueText():
            return self.minimum()
        if digits == self.textFromValue(self.value()):
            return self.value()
        whole = isinstance(self.value(), int) or not self.decimals()
        # With fewer than three decimals, 6.000 is more likely thousands than a fraction.
        large = whole or (self.decimals() < 3 and self.maximum() > 1000)
        value = parse_number(digits, mark or typed_mark(digits, decimal_mark(), large=large), unit)
        if not self.minimum() <= value <= self.maximum() or (whole and not value.is_integer()):
            cause = QCoreApplication.translate("numbers", "“{}” does not fit here").format(digits)
            remedy = (
                QCoreApplication.translate("numbers", "Enter a whole number from {} to {}.")
                if whole
                else QCoreApplication.translate("numbers", "Enter a number from {} to {}.")
            )
            limits = map(self.textFromValue, (self.minimum(), self.maximum()))
            raise CellError(cause, remedy.format(*limits))
        return type(self.value())(value)

    def valueFromText(self, text: str) -> Any:
        try:
            return self._read(text)
        except CellError:
            return self.value()


class NumberBox(_Reading, QDoubleSpinBox):  # type: ignore[misc]
    """In place of QDoubleSpinBox."""


class WholeBox(_Reading, QSpinBox):  # type: ignore[misc]
    """In place of QSpinBox."""
