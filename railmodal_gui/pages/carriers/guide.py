"""Says what a scenario still lacks before anything can go by rail, and offers the next step."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from railmodal._scenario.proposals import Need, still_missing, with_starter_stock

from ...formatting import plain_label
from ...theme import with_role
from ...workspace import Workspace

_PAGES = {Need.TRACKS: "network", Need.DEMAND: "demand", Need.COEFFICIENTS: "choice"}
_TABLES = {
    Need.CARRIER: "carriers",
    Need.TARIFF: "carriers",
    Need.WAGONS: "wagons",
    Need.LOADS: "loads",
    Need.LOCOMOTIVES: "locomotives",
    Need.FLEET: "fleet",
}


class Guide(QFrame):
    table_requested = Signal(str)
    lines_requested = Signal()
    routes_requested = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        with_role(self, "banner")
        self._workspace = workspace
        self._missing: list[Need] = []
        self.label = plain_label(wrap=True)
        self.next_button = with_role(QPushButton(), "primary")
        self.own_button = QPushButton(self.tr("Enter my own"))
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 5, 6, 5)
        row.addWidget(self.label, 1)
        row.addWidget(self.own_button)
        row.addWidget(self.next_button)
        self.next_button.clicked.connect(self._take_next_step)
        self.own_button.clicked.connect(lambda: self.table_requested.emit(_TABLES[self._next]))

    def refresh(self) -> None:
        self._missing = still_missing(self._workspace.document.scenario)
        self.setVisible(bool(self._missing))
        if self._missing:
            names = self._names()
            text = self.tr("Still missing for a run: {}.")
            self.label.setText(text.format(", ".join(names[need] for need in self._missing)))
            self.next_button.setText(self._step_text())
            self.own_button.setVisible(self._next in _TABLES)

    @property
    def _next(self) -> Need:
        return self._missing[0]

    def _names(self) -> dict[Need, str]:
        return {
            Need.TRACKS: self.tr("tracks"),
            Need.DEMAND: self.tr("demand"),
            Need.CARRIER: self.tr("a carrier"),
            Need.TARIFF: self.tr("a tariff or route prices for each carrier"),
            Need.WAGONS: self.tr("a wagon type"),
            Need.LOADS: self.tr("wagon loads"),
            Need.LOCOMOTIVES: self.tr("a locomotive type"),
            Need.FLEET: self.tr("a fleet of wagons and locomotives for each carrier"),
            Need.LINES: self.tr("lines"),
            Need.ROUTES: self.tr("routes"),
            Need.COEFFICIENTS: self.tr("the shippers' choice model"),
        }

    def _step_text(self) -> str:
        return {
            Need.TRACKS: self.tr("Go to Network"),
            Need.DEMAND: self.tr("Go to Demand"),
            Need.LINES: self.tr("Propose lines…"),
            Need.ROUTES: self.tr("Propose routes…"),
            Need.COEFFICIENTS: self.tr("Go to Choice model"),
        }.get(self._next, self.tr("Fill in illustrative values"))

    def _take_next_step(self) -> None:
        if self._next in _PAGES:
            self._workspace.page_requested.emit(_PAGES[self._next])
        elif self._next is Need.LINES:
            self.lines_requested.emit()
        elif self._next is Need.ROUTES:
            self.routes_requested.emit()
        else:
            self._add_starter_stock()

    def _add_starter_stock(self) -> None:
        document, table = self._workspace.document, _TABLES[self._next]
        filled = with_starter_stock(document.scenario)
        if filled is document.scenario:
            message = self.tr("Loads need products: add them on the Demand page.")
        else:
            message = self.tr("These values are invented: replace them with your own when you can.")
        document.edit(self.tr("Fill in illustrative values"), filled)
        self.table_requested.emit(table)
        self._workspace.status_message.emit(message)
