"""The bottlenecks, each with a button that tries it out on the map."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from railmodal._analysis.causes import (
    Bottleneck,
    bottlenecks,
    why_none,
)
from railmodal._analysis.figures import Analysis, ResultTable
from railmodal._analysis.tables import BOTTLENECKS_NOTE, next_limits_table
from railmodal._wording import capital

from ...formatting import number, percent, plain_label
from ...theme import with_role
from ...widgets.tables.scrolling import scrolling
from ...workspace import Workspace
from .costing import costing_button
from .panels import Panel, paragraph
from .reading import Reading

_AT_A_TIME = 20


class BottlenecksPanel(Panel):
    tried = Signal(object)
    """A ``Relief``."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.found: list[Bottleneck] = []
        self.buttons: list[QPushButton] = []
        self.note = paragraph("muted")
        self._area = scrolling(QWidget())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.note)
        layout.addWidget(self._area, 1)

    def preparations(self) -> list[Callable[[Analysis], object]]:
        return [partial(Analysis.shared, build=bottlenecks)]

    def show_reading(self, reading: Reading) -> None:
        analysis = reading.analysis
        self.found, self.buttons = analysis.shared(bottlenecks), []
        note = f"{why_none(analysis)} {self.tr('“Why this share?” explains each demand row.')}"
        if any(found.estimated for found in self.found):
            note = BOTTLENECKS_NOTE
        elif self.found:
            note = self.tr("There are no estimates here. Try each to see what it is worth.")
        self.note.setText(note)
        holder = QWidget()
        self._cards = QVBoxLayout(holder)
        self._cards.setContentsMargins(0, 0, 4, 0)
        self._more = QPushButton(self.tr("Show more"))
        self._more.clicked.connect(self._add_cards)
        self._cards.addWidget(self._more)
        if (following := next_limits_table(analysis)).rows:
            self._cards.addSpacing(8)
            self._cards.addWidget(_next_limits(following))
        self._cards.addStretch()
        self._area.takeWidget().deleteLater()  # Its button may be the one that led here.
        self._area.setWidget(holder)
        self._add_cards()

    def _add_cards(self) -> None:
        for found in self.found[len(self.buttons) :][:_AT_A_TIME]:
            self._cards.insertWidget(len(self.buttons), self._card(found))
        self._more.setVisible(len(self.buttons) < len(self.found))

    def _card(self, found: Bottleneck) -> QFrame:
        button = QPushButton(self.tr("Try on the map"))
        button.setAccessibleDescription(found.title)
        button.clicked.connect(lambda: self.tried.emit(found.relief))
        if self._workspace.document.result_is_out_of_date:
            button.setEnabled(False)
            button.setToolTip(self.tr("Run the scenario again first"))
        self.buttons.append(button)
        card = with_role(QFrame(), "card")
        grid = QGridLayout(card)
        grid.setContentsMargins(12, 7, 12, 7)
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(1)
        rank = with_role(plain_label(number(len(self.buttons))), "heading")
        rank.setMinimumWidth(self.fontMetrics().horizontalAdvance("000"))
        grid.addWidget(rank, 0, 0)
        grid.addWidget(paragraph("heading", found.title), 0, 1)
        grid.addWidget(paragraph("muted", f"{capital(found.use)}."), 1, 1)
        worth = self.tr("Estimate: {0}").format(found.worth[:1].lower() + found.worth[1:])
        worth = worth if found.estimated else found.worth
        grid.addWidget(paragraph("", worth), 0, 2)
        grid.addWidget(paragraph("muted", f"{found.change}."), 1, 2)
        grid.addWidget(button, 0, 3, 2, 1)
        costing = costing_button(self._workspace, lambda: found.relief.limits)
        costing.setEnabled(found.relief.limits[0].kind != "profit")
        grid.addWidget(costing, 0, 4, 2, 1)
        grid.setColumnStretch(1, 1)
        grid.setColumnStretch(2, 1)
        return card


def _next_limits(table: ResultTable) -> QFrame:
    card = with_role(QFrame(), "card")
    grid = QGridLayout(card)
    grid.setContentsMargins(12, 8, 12, 10)
    grid.setHorizontalSpacing(16)
    grid.setVerticalSpacing(4)
    grid.addWidget(paragraph("heading", table.title), 0, 0, 1, 4)
    grid.addWidget(paragraph("muted", table.note), 1, 0, 1, 4)
    for row, (name, use, used) in enumerate(table.rows, start=2):
        share = float(used or 0)
        bar = QProgressBar(textVisible=False, value=round(100 * share))
        bar.setFixedHeight(6)
        bar.setAccessibleName(str(name))
        grid.addWidget(paragraph("", str(name)), row, 0)
        grid.addWidget(paragraph("muted", str(use)), row, 1)
        grid.addWidget(bar, row, 2)
        grid.addWidget(plain_label(percent(share, 0)), row, 3, Qt.AlignmentFlag.AlignRight)
    for column, stretch in enumerate((7, 4, 3)):
        grid.setColumnStretch(column, stretch)
    return card
