"""A run's four figures, live or final."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from ...formatting import percent, plain_label, quantity
from ...theme import with_role
from ...widgets.results.locale import locale_numbers
from .wording import duration_text


class Figures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(10)
        self.share = self._card(self.tr("Rail share of tonnes"), 3)
        self.tonnes = self._card(self.tr("By rail, a year"), 4)
        self.accuracy = self._card(self.tr("Accuracy"), 4)
        self.time = self._card(self.tr("Time"), 3)

    def clear(self) -> None:
        for label in (self.share, self.tonnes, self.accuracy, self.time):
            label.setText("–")

    def show_figures(self, rail_t: float, share: float | None, gap: float, seconds: float) -> None:
        self.share.setText(percent(share) if share is not None and gap < 1 else "–")
        self.tonnes.setText(quantity(rail_t, "t") if gap < 1 else "–")
        if 0 < gap < 1:
            self.accuracy.setText(self.tr("within {}").format(locale_numbers().gap(gap)))
        else:
            self.accuracy.setText(self.tr("Exact") if gap == 0 else "–")
        self.time.setText(duration_text(seconds))

    def _card(self, caption: str, width: int) -> QLabel:
        figure = with_role(plain_label(), "figure")
        card = with_role(QFrame(), "card")
        layout = QVBoxLayout(card)
        layout.setContentsMargins(12, 8, 12, 8)
        layout.setSpacing(0)
        layout.addWidget(with_role(plain_label(caption), "muted"))
        layout.addWidget(figure)
        card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)  # no jitter
        card.setMinimumWidth(7 * width * self.fontMetrics().averageCharWidth())
        self._row.addWidget(card, width)
        return figure
