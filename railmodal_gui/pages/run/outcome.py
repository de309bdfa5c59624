"""The first look at a result: tonnes by carrier and by demand row."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QScrollArea, QTabWidget

from railmodal import Result
from railmodal._analysis.figures import Analysis
from railmodal._analysis.tables import result_table

from ...widgets.charts.view import ChartView
from ...widgets.results.charts import carrier_chart
from ...widgets.results.locale import locale_numbers
from ...widgets.results.table_view import ResultTableView


class Outcome(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.carriers = ChartView()
        scrolled = QScrollArea(widgetResizable=True)
        scrolled.setFrameShape(QScrollArea.Shape.NoFrame)
        scrolled.setBackgroundRole(QPalette.ColorRole.Base)
        scrolled.setWidget(self.carriers)
        self.carriers.setAutoFillBackground(False)
        self.demand = ResultTableView()
        self.addTab(scrolled, self.tr("Rail tonnes a year by carrier"))
        self.addTab(self.demand, self.tr("By demand row"))
        self._analysis: Analysis | None = None
        self.currentChanged.connect(self._fill_tab)

    def show_result(self, result: Result) -> None:
        if self._analysis is None or self._analysis.result is not result:
            self._analysis = Analysis(result, locale_numbers())
            self._fill_tab()

    def _fill_tab(self) -> None:
        if self._analysis is None:
            return
        if self.currentWidget() is self.demand:
            self.demand.set_table(result_table(self._analysis, "demand"))
        elif self._analysis.result.rail_t > 0:
            chart = carrier_chart(self._analysis)
            self.carriers.set_chart(chart)
            lines = 1.1 * len(chart.categories) + 2
            self.carriers.setMinimumHeight(round(lines * self.fontMetrics().height()))
        else:
            text = self.tr("Nothing goes by rail. The Results page says why.")
            self.carriers.set_chart(None, text)
            self.carriers.setMinimumHeight(0)
