"""What only the planner can settle about a file."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from railmodal._files import AmbiguousNumber, Mark

from ...formatting import number, plain_label
from ...theme import with_role


class DecimalQuestion(QFrame):
    """Stays after it is answered, so that the answer can be changed."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "banner")
        self.mark: Mark | None = None
        self._question = plain_label(wrap=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 10, 6)
        layout.addWidget(self._question, 1)
        self.buttons: dict[Mark, QPushButton] = {".": QPushButton(), ",": QPushButton()}
        for mark, button in self.buttons.items():
            button.setCheckable(True)
            button.setAutoDefault(False)
            button.clicked.connect(lambda _=False, mark=mark: self._answer(mark))
            layout.addWidget(button)
        self.hide()

    def ask(self, doubt: AmbiguousNumber | None) -> None:
        self.setVisible(bool(doubt or self.mark))
        if doubt is None:
            return
        question = self.tr("The file has “{}”, and nothing shows its decimal mark. What is meant?")
        self._question.setText(question.format(doubt.text))
        self.buttons["."].setText(self._say(doubt.with_point))
        self.buttons[","].setText(self._say(doubt.with_comma))

    def forget(self) -> None:
        self._press(None)
        self.hide()

    def _say(self, value: float) -> str:
        """In a way that is not ambiguous itself."""
        if abs(value) >= 1000:
            return self.tr("Thousands: {}").format(f"{value:.0f}")
        return self.tr("Decimals: about {}").format(number(value, 1))

    def _answer(self, mark: Mark) -> None:
        self._press(mark)
        self.answered.emit()

    def _press(self, mark: Mark | None) -> None:
        self.mark = mark
        for own, button in self.buttons.items():
            button.setChecked(own == mark)
