"""The tabs of the Results page. Each is built and filled only when it is looked at."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from railmodal._analysis.figures import Analysis

from ...widgets.results import charts
from ...workspace import Workspace
from .bottlenecks import BottlenecksPanel
from .overview import FindingsPanel, MapPanel
from .panels import ChartPanel, Panel, Split, TablePanel
from .why import WhyPanel


class ResultTabs(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._shown: tuple[Analysis, str] | None = None
        self._panels: dict[str, Panel] = {}
        self._up_to_date: set[str] = set()
        self._tabs: dict[str, tuple[str, Callable[[], Panel]]] = {
            "map": (self.tr("Overview"), self._overview),
            "shares": (self.tr("Shares"), self._shares),
            "why": (self.tr("Why this share?"), WhyPanel),
            "bottlenecks": (self.tr("Bottlenecks"), lambda: BottlenecksPanel(workspace)),
            "carriers": (self.tr("Carriers"), self._carriers),
            "trains": (self.tr("Trains"), lambda: TablePanel({"services": ""})),
            "wagons": (self.tr("Wagons"), lambda: TablePanel({"lines": ""})),
            "capacity": (self.tr("Use of capacity"), self._capacity),
            "checks": (self.tr("Model checks"), self._checks),
        }
        self._holders = {key: QVBoxLayout() for key in self._tabs}
        for key, (name, _) in self._tabs.items():
            holder = QWidget()
            holder.setLayout(self._holders[key])
            self._holders[key].setContentsMargins(0, 8, 0, 0)
            self.addTab(holder, name)
        self.currentChanged.connect(self._fill)

    def show_result(self, analysis: Analysis, source: str) -> None:
        self._shown, self._up_to_date = (analysis, source), set()
        self._fill()

    def show_tab(self, key: str) -> Panel:
        self.setCurrentIndex(list(self._tabs).index(key))
        return self._panel(key)

    def _panel(self, key: str) -> Panel:
        if key not in self._panels:
            self._panels[key] = self._tabs[key][1]()
            self._holders[key].addWidget(self._panels[key])
        return self._panels[key]

    def _fill(self) -> None:
        key = list(self._tabs)[self.currentIndex()]
        if self._shown and key not in self._up_to_date:
            self._up_to_date.add(key)
            self._panel(key).show_result(*self._shown)

    def _overview(self) -> Panel:
        beside = Split((FindingsPanel(), 4), (ChartPanel(charts.carrier_chart), 3), stacked=True)
        return Split((MapPanel(), 5), (beside, 3))

    def _shares(self) -> Panel:
        tables = {
            "products": self.tr("By product"),
            "product_carriers": self.tr("By product and carrier"),
            "demand": self.tr("By demand row"),
            "routes": self.tr("By route"),
            "summary": self.tr("Totals"),
        }
        return Split((TablePanel(tables), 5), (ChartPanel(charts.share_chart), 3))

    def _carriers(self) -> Panel:
        tables = {
            "carriers": self.tr("Accounts"),
            "costs": self.tr("Costs by kind"),
            "fleet": self.tr("Fleets"),
        }
        return Split((TablePanel(tables), 5), (ChartPanel(charts.cost_chart), 4), stacked=True)

    def _capacity(self) -> Panel:
        return TablePanel(
            {"tracks": self.tr("Tracks"), "yards": self.tr("Yards"), "slots": self.tr("Slots")}
        )

    def _checks(self) -> Panel:
        disutility = self.tr(
            "On the diagonal, a demand row gets what its shippers choose. Above it, limits make "
            "rail worse than it is stated to be. Rows with no rail traffic have no point."
        )
        observed = self.tr("The nearer the diagonal, the better the model repeats what was seen.")
        unobserved = self.tr(
            "To set modelled against observed shares, fill in “Observed by rail” on the Demand "
            "page and run again."
        )
        return Split(
            (ChartPanel(charts.disutility_chart, disutility), 1),
            (ChartPanel(charts.observed_chart, observed, unobserved), 1),
        )
