"""The first look at a result: tonnes by carrier and by demand row."""

from PySide6.QtWidgets import QTabWidget

from railmodal import Result
from railmodal._analysis.analysis import Analysis
from railmodal._analysis.result_tables import result_table

from ..charts.axes import Axis
from ..charts.bars import BarSeries, StackedBars
from ..charts.view import ChartView
from ..colours import ROAD, carrier_colour
from ..results.locale import locale_numbers
from ..results.table_view import ResultTableView

_MOST_BARS = 6


class Outcome(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.carriers = ChartView()
        self.carriers.setMinimumHeight(120)
        self.demand = ResultTableView()
        self.addTab(self.carriers, self.tr("Rail tonnes by carrier"))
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
            self.carriers.set_chart(self._carrier_chart(self._analysis))
        else:
            text = self.tr("Nothing goes by rail. The Results page says why.")
            self.carriers.set_chart(None, text)

    def _carrier_chart(self, analysis: Analysis) -> StackedBars:
        ranked = sorted(analysis.carriers, key=lambda carrier: -carrier.tonnes)
        named = ranked if len(ranked) <= _MOST_BARS else ranked[: _MOST_BARS - 1]
        bars = [
            (analysis.names.carrier(one.id), carrier_colour(analysis.scenario, one.id), one.tonnes)
            for one in named
        ]
        if others := ranked[len(named) :]:
            tonnes = sum(carrier.tonnes for carrier in others)
            bars.append((self.tr("{} others").format(len(others)), ROAD.darker(130), tonnes))
        return StackedBars(
            self.tabText(0),
            [name for name, _, _ in bars],
            [
                BarSeries("", colour, [tonnes * (row == place) for row in range(len(bars))])
                for place, (_, colour, tonnes) in enumerate(bars)
            ],
            Axis(self.tr("t a year")),
            [analysis.numbers.quantity(tonnes, "t") for _, _, tonnes in bars],
        )
