"""The headline figures."""

from collections.abc import Collection

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from railmodal._analysis.figures import Figure, headline

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card_in
from .panels import Panel
from .reading import Reading
from .what_if.answers import Answer


class Card(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.figure, self.change, self.detail = (
            with_role(plain_label(), role) for role in ("muted", "figure", "moved", "muted")
        )
        layout, middle = card_in(self), QHBoxLayout()
        layout.setSpacing(0)
        layout.setContentsMargins(12, 6, 4, 6)
        middle.setSpacing(8)
        middle.addWidget(self.figure)
        middle.addWidget(self.change, 1)
        layout.addWidget(self.label)
        layout.addLayout(middle)
        layout.addWidget(self.detail)
        for label in (self.label, self.figure, self.change, self.detail):
            label.setMinimumWidth(1)
        # Its width must not follow its text, or the cards would shake as a slider moves.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(106)

    def show_figure(self, figure: Figure, change: str) -> None:
        self.label.setText(figure.label)
        self.figure.setText(figure.text)
        self.change.setText(change)
        self.detail.setText(figure.detail)
        self.setAccessibleName(f"{figure.label}: {figure.text} {change}, {figure.detail}")


class HeadlineCards(Panel):
    def __init__(self, keys: Collection[str] | None = None) -> None:
        """``keys`` picks some of the figures."""
        super().__init__()
        self._keys = keys
        self.cards: dict[str, Card] = {}
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(8)

    def end_with(self, card: Card) -> None:
        self._layout.addWidget(card, 1)

    def show_reading(self, reading: Reading) -> None:
        changes = self._changes(reading.answer) if reading.answer else {}
        for figure in reading.analysis.shared(headline):
            if self._keys and figure.key not in self._keys:
                continue
            if figure.key not in self.cards:
                self.cards[figure.key] = Card()
                self._layout.insertWidget(len(self.cards) - 1, self.cards[figure.key], 1)
            self.cards[figure.key].show_figure(figure, changes.get(figure.key, ""))

    def _changes(self, answer: Answer) -> dict[str, str]:
        changes, numbers = {}, answer.after.numbers
        before = {figure.key: figure.value for figure in answer.before.shared(headline)}
        for figure in answer.after.shared(headline):
            old, is_share = before.get(figure.key), figure.unit == "%"
            if old is not None and figure.value is not None:
                change = round((figure.value - old) * (100 if is_share else 1), figure.decimals)
                text = f"{'+' if change > 0 else '−'}{numbers.plain(abs(change), figure.decimals)}"
                text = self.tr("{0} pts").format(text) if is_share else text
                changes[figure.key] = text if change else ""
        return changes
