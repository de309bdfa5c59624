"""The Services tab: whether trains follow the network, and the routes that this gives."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from railmodal import InputError
from railmodal._scenario import searchable
from railmodal._services import pinned

from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.automatic_services import switch_to_automatic
from ...widgets.map.pane import MapPane, side_by_side
from ...widgets.progress import Cancelled, in_background
from ...widgets.results.table_view import ResultTableView
from ...widgets.tables.live import LiveWidget
from ...workspace import Workspace
from .offers import Offers, lay_out
from .styles import chosen_style, lines_named, nodes_of, route_style, yards_passed

_MOST_ROWS_UNASKED = 1000
"""With more demand than this, routes are laid out only on request."""


class ServicesTab(LiveWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._offers: Offers | None = None
        self._shown: list[int] = []
        self.automatic = QRadioButton(self.tr("&Automatic: trains follow the network"))
        self.listed = QRadioButton(self.tr("&Listed: only those on the Lines and Routes tabs"))
        self.note = with_role(plain_label(wrap=True), "muted")
        self.show_button = with_role(QPushButton(self.tr("Show the routes")), "primary")
        self.pin_button = QPushButton(self.tr("Pin as listed"))
        self.pin_button.setToolTip(
            self.tr("Copy these to the base's Lines and Routes tabs, and run no others")
        )
        self.filter_box = QLineEdit(placeholderText=self.tr("Filter"), clearButtonEnabled=True)
        self.filter_box.setAccessibleName(self.tr("Filter the routes"))
        self.filter_box.setMaximumWidth(220)
        self.view = ResultTableView()
        self.view.setAccessibleName(self.tr("Routes on offer"))
        self.map = MapPane()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._lay_out()
        self.automatic.clicked.connect(lambda: switch_to_automatic(self.document))
        self.listed.clicked.connect(self._switch_to_listed)
        for signal in (self.show_button.clicked, self._soon.timeout):
            signal.connect(self._work_out)
        self.pin_button.clicked.connect(self._pin)
        self.filter_box.textChanged.connect(self._list)
        self.view.row_chosen.connect(self._show_route)
        self.document.result_changed.connect(self.invalidate)
        self.document.opened.connect(self.map.view.fit)

    def refresh(self) -> None:
        scenario, offers = self.document.scenario, self._offers
        automatic = scenario.settings.services == "automatic"
        (self.automatic if automatic else self.listed).setChecked(True)
        result = self.document.project.result(self.document.current_id)
        if offers and (offers.scenario is not scenario or bool(offers.result) != bool(result)):
            self._offers = None
        self._list()
        if self._offers is None and 0 < len(scenario.demand) <= _MOST_ROWS_UNASKED:
            self._soon.start()

    def _lay_out(self) -> None:
        choice, tools, left = QHBoxLayout(), QHBoxLayout(), QWidget()
        choice.addWidget(self.automatic)
        choice.addSpacing(16)
        choice.addWidget(self.listed, 1)
        tools.addWidget(self.note, 1)
        for widget in (self.show_button, self.pin_button, self.filter_box):
            tools.addWidget(widget)
        listing = QVBoxLayout(left)
        listing.setContentsMargins(0, 0, 0, 0)
        listing.addLayout(tools)
        listing.addWidget(self.view, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.addLayout(choice)
        column.addWidget(side_by_side(left, self.map, 320), 1)

    def _work_out(self) -> None:
        if not self.isVisible():
            self.invalidate()
            return
        scenario = self.document.scenario
        result = self.document.project.result(self.document.current_id)
        label = self.tr("Laying out the routes…")
        try:
            offers = in_background(
                self, label, lambda job: lay_out(scenario, result, job.should_stop)
            )
        except Cancelled:
            return
        except InputError:
            self.note.setText(self.tr("Mend the errors in the list of problems (F8) first."))
            return
        if scenario is self.document.scenario:
            self._offers = offers
            self._list()

    def _list(self) -> None:
        offers, scenario = self._offers, self.document.scenario
        automatic = scenario.settings.services == "automatic"
        self.show_button.setVisible(offers is None and bool(scenario.demand))
        self.pin_button.setVisible(bool(offers and offers.rows) and automatic)
        self.pin_button.setEnabled(self.document.variant is None)
        self.filter_box.setVisible(offers is not None)
        self.note.setText(self._note())
        words = searchable(self.filter_box.text()).split()
        texts = enumerate(offers.search_texts if offers else ())
        self._shown = [place for place, text in texts if all(word in text for word in words)]
        self.view.set_table(
            (offers or Offers(scenario, scenario, None, [], [], [])).table(self._shown)
        )
        self._show_route(-1)

    def _note(self) -> str:
        offers = self._offers
        if not self.document.scenario.demand:
            return self.tr("Routes appear here once there is a network and demand.")
        if offers is None:
            return self.tr("A run needs nothing from you here.")
        if not offers.rows:
            return self.tr("No flow has a route. The list of problems (F8) may say why.")
        text = self.tr("Routes: {}. Prices and times are from door to door.")
        if offers.result is None and offers.scenario.settings.services == "automatic":
            text += " " + self.tr("A run adds ways round full tracks.")
        return text.format(number(len(offers.rows)))

    def _show_route(self, place: int) -> None:
        offers, scenario = self._offers, self.document.scenario
        if offers is None or not 0 <= place < len(self._shown):
            self.map.view.set_map(scenario, replace(chosen_style(scenario, ()), junctions=False))
            self.map.hint.setText(self.tr("Select a route to see it on the map.") if offers else "")
            return
        facts = offers.routes[self._shown[place]]
        lines = lines_named(offers.served, facts.route.lines)
        ends = [("zones", (end,)) for end in (facts.route.origin, facts.route.destination)]
        self.map.view.set_map(scenario, route_style(offers.served, facts))
        self.map.view.show_items([*nodes_of(lines), *ends])
        self.map.hint.setText(yards_passed(offers.served, facts))

    def _switch_to_listed(self) -> None:
        base = self.document.project.base.with_settings(services="listed")
        self.document.edit_project(self.tr("Switch to listed services"), base=base)
        self.invalidate()

    def _pin(self) -> None:
        if offers := self._offers:
            self.document.edit(self.tr("Pin as listed"), pinned(offers.scenario, offers.served))
            self.workspace.status_message.emit(
                self.tr("Pinned. These lines and routes no longer follow the network.")
            )
