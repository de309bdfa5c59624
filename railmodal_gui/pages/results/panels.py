"""The pieces that the tabs of the Results page are made of."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QLabel,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from railmodal._analysis.figures import Analysis
from railmodal._analysis.tables import result_table

from ...formatting import plain_label
from ...icons import icon
from ...theme import with_role
from ...widgets.cards import card_in
from ...widgets.charts.bars import StackedBars
from ...widgets.charts.scatter import Scatter
from ...widgets.charts.view import ChartView
from ...widgets.results.table_view import ResultTableView
from ...widgets.tables.scrolling import scrolling
from .reading import Reading

_MOST_NOTE_LINES = 4


class Panel(QWidget):
    """A part of the page that shows one result."""

    def preparations(self) -> list[Callable[[Analysis], object]]:
        """Calls that fill the analysis's caches in a thread, so that showing it is quick."""
        return []

    def show_reading(self, reading: Reading) -> None:
        raise NotImplementedError


class Split(Panel):
    """Panels side by side or one above the other, each with its share of the room."""

    def __init__(self, *shares: tuple[Panel, int], stacked: bool = False) -> None:
        super().__init__()
        self.panels = [panel for panel, _ in shares]
        splitter = QSplitter(Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal)
        splitter.setChildrenCollapsible(False)
        splitter.setHandleWidth(10)
        for panel in self.panels:
            panel.setMinimumSize(240, 110)
            splitter.addWidget(panel)
        splitter.setSizes([1000 * share for _, share in shares])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter)

    def preparations(self) -> list[Callable[[Analysis], object]]:
        return [call for panel in self.panels for call in panel.preparations()]

    def show_reading(self, reading: Reading) -> None:
        for panel in self.panels:
            panel.show_reading(reading)


class TablePanel(Panel):
    """One of a few result tables, by their keys and the names of their buttons."""

    def __init__(self, tables: Mapping[str, str]) -> None:
        super().__init__()
        self._keys = list(tables)
        self._analysis: Analysis | None = None
        self.view = ResultTableView()
        self.note = paragraph("muted")
        self.buttons = QButtonGroup(self)
        self.buttons.idClicked.connect(self._fill)
        layout, bar = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        for place, name in enumerate(tables.values()):
            button = QToolButton(self)
            button.setText(name)
            button.setCheckable(True)
            button.setChecked(place == 0)
            button.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            self.buttons.addButton(button, place)
            bar.addWidget(button)
            button.setVisible(len(tables) > 1)
        bar.addStretch()
        if len(tables) > 1:
            layout.addLayout(bar)
        layout.addWidget(self.view, 1)
        self._note_area = scrolling(self.note)
        layout.addWidget(self._note_area)

    def preparations(self) -> list[Callable[[Analysis], object]]:
        return [partial(result_table, key=key) for key in self._keys]

    def show_reading(self, reading: Reading) -> None:
        self._analysis = reading.analysis
        self._fill()

    def _fill(self) -> None:
        if self._analysis:
            table = result_table(self._analysis, self._keys[self.buttons.checkedId()])
            self.view.set_table(table)
            empty = "" if table.rows else self.tr("This plan has nothing to list here.")
            self.note.setText(empty or table.note)
            self._note_area.setVisible(bool(self.note.text()))
            self._fit_note()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_note()

    def _fit_note(self) -> None:
        most = _MOST_NOTE_LINES * self.fontMetrics().lineSpacing()
        self._note_area.setFixedHeight(
            max(0, min(most, self.note.heightForWidth(self.width()))) + 2
        )


class ChartPanel(Panel):
    def __init__(
        self,
        build: Callable[[Analysis], StackedBars | Scatter | None],
        reading: str = "",
        empty_text: str = "",
    ) -> None:
        super().__init__()
        self._build = build
        self._empty_text = empty_text or self.tr("Nothing goes by rail in this plan.")
        self.view = ChartView()
        self._title = with_role(plain_label(wrap=True), "heading")
        self._reading = paragraph("muted", reading)
        self._save = QToolButton()
        self.view.save_action.setIcon(icon("save"))
        self.view.save_action.setIconVisibleInMenu(False)
        self._save.setDefaultAction(self.view.save_action)
        card, top = card_in(self), QHBoxLayout()
        top.addWidget(self._title, 1)
        top.addWidget(self._save)
        card.addLayout(top)
        card.addWidget(scrolling(self.view), 1)
        card.addWidget(self._reading)

    def preparations(self) -> list[Callable[[Analysis], object]]:
        return [partial(Analysis.shared, build=self._build)]

    def show_reading(self, reading: Reading) -> None:
        chart = reading.analysis.shared(self._build)
        self._title.setText(chart.title if chart else "")
        chart = None if chart is None or chart.empty else chart
        self._reading.setVisible(bool(chart and self._reading.text()))
        self._save.setVisible(chart is not None)
        self.view.footnote = reading.source
        self.view.set_chart(chart, self._empty_text)
        lines = 0.7 * chart.height_in_lines if isinstance(chart, StackedBars) else 7
        self.view.setMinimumHeight(round(lines * self.fontMetrics().height()))


def paragraph(role: str = "", text: str = "") -> QLabel:
    """Wrapped plain text that can be selected and copied."""
    label = with_role(plain_label(text, wrap=True), role)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    label.setMinimumWidth(1)  # Or one long name would push every line out of sight.
    label.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
    return label
