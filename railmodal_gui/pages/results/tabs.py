"""The tabs of the Results page. Each is built and filled only when it is looked at."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from railmodal._analysis.figures import Analysis
from railmodal._result import Relief

from ...background import Background
from ...widgets.results import charts
from ...workspace import Workspace
from .bottlenecks import BottlenecksPanel
from .overview import Overview
from .panels import ChartPanel, Panel, Split, TablePanel
from .reading import Reading
from .what_if.capacity import items_of, relief_moves
from .what_if.session import WhatIf
from .why import WhyPanel


class ResultTabs(QTabWidget):
    def __init__(self, workspace: Workspace, what_if: WhatIf) -> None:
        super().__init__()
        self._workspace, self._what_if = workspace, what_if
        self._reading: Reading | None = None
        self._panels: dict[int, Panel] = {}
        self._shown: dict[int, Reading] = {}
        self._preparing: Background[tuple[int, Reading]] = Background(self, self._prepared)
        self.overview = Overview(workspace, what_if)
        tabs: dict[str, Callable[[], Panel]] = {
            self.tr("Overview"): lambda: self.overview,
            self.tr("Shares"): self._shares,
            self.tr("Why this share?"): WhyPanel,
            self.tr("Bottlenecks"): self._bottlenecks,
            self.tr("Terminals"): self._terminals,
            self.tr("Carriers"): self._carriers,
            self.tr("Trains and wagons"): self._trains,
            self.tr("Use of capacity"): self._capacity,
            self.tr("Model checks"): self._checks,
        }
        self._builders = list(tabs.values())
        self._holders = [QVBoxLayout() for _ in tabs]
        for name, layout in zip(tabs, self._holders, strict=True):
            holder = QWidget()
            holder.setLayout(layout)
            layout.setContentsMargins(0, 8, 0, 0)
            self.addTab(holder, name)
        self._panel(0)
        self.currentChanged.connect(self._fill)
        workspace.closing.connect(self._preparing.cancel)

    @property
    def is_filled(self) -> bool:
        return self._reading is not None and self._shown.get(self.currentIndex()) is self._reading

    def show_reading(self, reading: Reading) -> None:
        self._reading = reading
        self._fill()

    def _panel(self, place: int) -> Panel:
        if place not in self._panels:
            self._panels[place] = self._builders[place]()
            self._holders[place].addWidget(self._panels[place])
        return self._panels[place]

    def _fill(self) -> None:
        place, reading = self.currentIndex(), self._reading
        if reading is None or self.is_filled:
            return
        panel = self._panel(place)
        if calls := panel.preparations():
            panel.setEnabled(False)  # Greyed, so that old figures are not read as new ones.
            self._preparing.submit(partial(_prepare, calls, place, reading))
        else:
            self._show(place, reading)

    def _prepared(self, job: "Future[tuple[int, Reading]]") -> None:
        place, reading = job.result()
        if reading is self._reading:
            self._show(place, reading)

    def _show(self, place: int, reading: Reading) -> None:
        self._shown[place] = reading
        self._panels[place].setEnabled(True)
        self._panels[place].show_reading(reading)

    def _try(self, relief: Relief) -> None:
        if self._reading:
            self._workspace.document.select(items_of(relief.limits))
            self._what_if.move(relief_moves(self._reading.kept, relief))
            self.setCurrentIndex(0)

    def _bottlenecks(self) -> Panel:
        panel = BottlenecksPanel(self._workspace)
        panel.tried.connect(self._try)
        return panel

    def _terminals(self) -> Panel:
        return TablePanel({"terminals": self.tr("Tonnes"), "catchments": self.tr("Catchments")})

    def _trains(self) -> Panel:
        return TablePanel({"services": self.tr("Trains"), "lines": self.tr("Wagons by line")})

    def _shares(self) -> Panel:
        tables = {
            "products": self.tr("By product"),
            "product_carriers": self.tr("By product and carrier"),
            "demand": self.tr("By demand row"),
            "pairs": self.tr("Between places"),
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
        below = Split((ChartPanel(charts.cost_chart), 3), (ChartPanel(charts.carrier_chart), 2))
        return Split((TablePanel(tables), 5), (below, 4), stacked=True)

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
        fits = Split(
            (ChartPanel(charts.observed_chart, observed, unobserved), 1),
            (ChartPanel(charts.disutility_chart, disutility), 1),
        )
        table = TablePanel({"elasticities": self.tr("Elasticities")})
        return Split((table, 4), (fits, 5), stacked=True)


def _prepare(
    calls: list[Callable[[Analysis], object]], place: int, reading: Reading
) -> tuple[int, Reading]:
    for call in calls:
        call(reading.analysis)
    return place, reading
