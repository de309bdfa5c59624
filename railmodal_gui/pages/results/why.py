"""Why this share? A demand row's wish, what it gets, and the cause of the difference."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QSizePolicy, QVBoxLayout, QWidget

from railmodal._analysis.causes import Explainer, Explanation
from railmodal._analysis.figures import Analysis, ResultTable
from railmodal._analysis.tables import why_table
from railmodal._scenario import searchable

from ...widgets.cards import card_in
from ...widgets.charts.view import ChartView
from ...widgets.results.charts import demand_chart
from ...widgets.results.table_view import ResultTableView
from ...widgets.tables.scrolling import scrolling
from .panels import Panel, paragraph
from .reading import Reading

_HELD_BACK_COLUMN = 5


class WhyPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self._analysis: Analysis | None = None
        self._explanations: list[Explanation] = []
        self._table = ResultTable("", "", (), ())
        self._searched: list[str] = []
        self._listed: list[int] = []
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setPlaceholderText(self.tr("Find a place, product or cause"))
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.textChanged.connect(self._list)
        self.view = ResultTableView()
        self.view.row_chosen.connect(self._explain)
        self.title, self.text = paragraph("heading"), paragraph()
        left, right = QVBoxLayout(), QWidget()
        left.addWidget(self.search)
        left.addWidget(self.view, 1)
        right.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        card = card_in(right)
        card.addWidget(self.title)
        self.chart = ChartView()
        self.chart.setFixedHeight(7 * self.fontMetrics().height() + 10)
        card.addWidget(scrolling(self.text), 1)
        card.addWidget(self.chart)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        layout.addLayout(left, 13)
        layout.addWidget(right, 6)

    def preparations(self) -> list[Callable[[Analysis], object]]:
        return [partial(Analysis.shared, build=_listing)]

    def show_reading(self, reading: Reading) -> None:
        analysis = reading.analysis
        first, self.chart.footnote = self._analysis is None, reading.source
        self._analysis, self._explanations = analysis, analysis.shared(Explainer).all
        self._table, self._searched = analysis.shared(_listing)
        self._list()
        if first:
            self.view.sortByColumn(_HELD_BACK_COLUMN, Qt.SortOrder.DescendingOrder)
            self.view.selectRow(0)

    def _list(self) -> None:
        words, rows = searchable(self.search.text()).split(), self._table.rows
        self._listed = [i for i, text in enumerate(self._searched) if all(w in text for w in words)]
        total = None if words else self._table.total
        self.view.set_table(replace(self._table, rows=[rows[i] for i in self._listed], total=total))
        self.view.selectRow(0)
        self._explain(self.view.current_row())

    def _explain(self, row: int) -> None:
        self.chart.hide()
        if self._analysis is None or row < 0:
            self.title.setText(self.tr("Why this share?"))
            self.text.setText(self.tr("Choose a demand row to see what holds it back."))
            return
        index = self._listed[row]
        why = self._explanations[index]
        self.title.setText(self._analysis.names.market(self._analysis.scenario.demand[index]))
        self.chart.set_chart(demand_chart(self._analysis, index))
        self.chart.setVisible(max(why.wanted_t, why.rail_t) >= 1)
        self.text.setText("\n\n".join(why.paragraphs))


def _listing(analysis: Analysis) -> tuple[ResultTable, list[str]]:
    """The table, and for each row the text in which a search looks."""
    table, plain = why_table(analysis, in_full=False), cache(searchable)
    texts = [
        " ".join(plain(str(text)) for text in (*row[:3], row[-1], *(c.label for c in why.causes)))
        for row, why in zip(table.rows, analysis.shared(Explainer).all, strict=True)
    ]
    return table, texts
