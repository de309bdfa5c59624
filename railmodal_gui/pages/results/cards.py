"""The headline figures."""

from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from railmodal._analysis.figures import Analysis, Figure, accuracy, headline

from ...formatting import plain_label, tooltip
from ...theme import with_role
from ...widgets.cards import card_in
from .panels import Panel


class Card(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.figure, self.detail = (
            with_role(plain_label(), role) for role in ("muted", "figure", "muted")
        )
        layout = card_in(self)
        layout.setSpacing(0)
        layout.setContentsMargins(12, 6, 4, 6)
        for label in (self.label, self.figure, self.detail):
            label.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            label.setMinimumWidth(90)
            layout.addWidget(label)

    def text_width(self) -> int:
        return max(label.sizeHint().width() for label in (self.label, self.figure, self.detail))

    def show_figure(self, figure: Figure) -> None:
        self.label.setText(figure.label)
        self.figure.setText(figure.text)
        self.detail.setText(figure.detail)
        self.setAccessibleName(f"{figure.label}: {figure.text}, {figure.detail}")


class HeadlineCards(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.cards: dict[str, Card] = {}
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(8)

    def show_result(self, analysis: Analysis, source: str) -> None:
        for figure in headline(analysis):
            if figure.key not in self.cards:
                self.cards[figure.key] = Card()
                self._layout.addWidget(self.cards[figure.key])
            card = self.cards[figure.key]
            card.show_figure(figure)
            self._layout.setStretchFactor(card, card.text_width())
        self.cards["accuracy"].setToolTip(tooltip(accuracy(analysis)))
