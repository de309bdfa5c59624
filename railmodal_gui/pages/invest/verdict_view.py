"""An answer in money: a sentence, five figures, the reasons, and charts and tables."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from railmodal._analysis.figures import ResultTable
from railmodal._appraisal import Verdict

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card
from ...widgets.charts.ink import Chart
from ...widgets.charts.view import ChartView
from ...widgets.results.table_view import ResultTableView
from ...widgets.tables.scrolling import scrolling

_FIGURES = 5
_WORDY = ("assumptions", "runners_up")


class VerdictView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline = with_role(plain_label(wrap=True), "heading")
        self.details, self.notes = (
            plain_label(wrap=True),
            with_role(plain_label(wrap=True), "muted"),
        )
        for label in (self.headline, self.details, self.notes):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.figures = [
            [with_role(plain_label(), role) for role in ("muted", "figure", "muted")]
            for _ in range(_FIGURES)
        ]
        self._cards = QWidget()
        row = QHBoxLayout(self._cards)
        row.setContentsMargins(0, 0, 0, 0)
        for labels in self.figures:
            frame = card(*labels)
            frame.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            if inside := frame.layout():
                inside.setSpacing(0)
                inside.setContentsMargins(12, 5, 4, 5)
            row.addWidget(frame, 1)
        self.tabs = QTabWidget()
        self.parts: dict[str, QWidget] = {}
        words = QWidget()
        column = QVBoxLayout(words)
        column.setContentsMargins(0, 4, 8, 0)
        column.addWidget(self.details)
        column.addWidget(self.notes)
        column.addStretch()
        below = QHBoxLayout()
        below.addWidget(scrolling(words), 1)
        below.addWidget(self.tabs, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.headline)
        layout.addWidget(self._cards)
        layout.addLayout(below, 1)

    def show_verdict(self, verdict: Verdict, parts: Mapping[str, Chart | ResultTable]) -> None:
        """``parts`` is by the title of its tab."""
        self.headline.setText(verdict.headline)
        self.details.setText("\n\n".join(verdict.details))
        self.notes.setText("\n".join(f"\n{note}" for note in verdict.notes))
        self._cards.setVisible(bool(verdict.figures))
        for place, labels in enumerate(self.figures):
            if frame := labels[0].parentWidget():
                frame.setVisible(place < len(verdict.figures))
        for labels, figure in zip(self.figures, verdict.figures, strict=False):
            for label, text in zip(labels, (figure.label, figure.text, figure.detail), strict=True):
                label.setText(text)
        for title, part in parts.items():
            if title not in self.parts:
                self.parts[title] = TablePane() if isinstance(part, ResultTable) else ChartView()
                self.tabs.addTab(self.parts[title], title)
            view = self.parts[title]
            if isinstance(view, TablePane) and isinstance(part, ResultTable):
                view.show_table(part)
            elif isinstance(view, ChartView) and not isinstance(part, ResultTable):
                view.set_chart(part)
        for title, view in self.parts.items():
            self.tabs.setTabVisible(self.tabs.indexOf(view), title in parts)


class TablePane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view, self.note = ResultTableView(), with_role(plain_label(wrap=True), "muted")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.note)

    def show_table(self, table: ResultTable) -> None:
        self.view.set_table(table)
        self.note.setText(table.note)
        self.note.setVisible(bool(table.note))
        if table.key in _WORDY:
            self.view.setWordWrap(True)
            self.view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
