"""Every setting, in groups."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QStackedWidget,
    QWidget,
)

from railmodal._scenario import Settings, columns_of

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card
from ...widgets.tables.editor import TableEditor
from ...widgets.tables.form import SettingsForm
from ...widgets.tables.live import LiveWidget
from ...widgets.tables.scrolling import scrolling
from ...workspace import Workspace

_SERVICES = ("services", "max_detour", "slots", "limits")
_CARRIERS = ("profitability", "cost_markup", "idle_share", "effective_hours")
_ROAD = ("road_per_t", "road_per_tkm", "road_speed_kmh", "road_detour")
_ACCESS = ("access_per_t", "access_per_tkm", "access_terminals", "access_max_km")
_POLICY = ("road_charge_per_tkm", "carbon_price", "rail_subsidy_per_tkm")
_EMISSIONS = ("road_co2_kg_per_tkm", "rail_co2_kg_per_tkm")
_YEARS = ("year", "appraisal_years", "discount_rate")
_SOCIETY = ("road_external_per_tkm", "rail_external_per_tkm", "carbon_value")


class SettingsTab(LiveWidget):
    def __init__(self, workspace: Workspace, elsewhere: Collection[str]) -> None:
        super().__init__(workspace)
        topics = self._topics(elsewhere)
        self.forms: list[SettingsForm] = []
        self.topics, self._pages = QListWidget(), QStackedWidget()
        self.topics.setAccessibleName(self.tr("Kind of setting"))
        self.topics.setSpacing(4)
        for title, groups in topics.items():
            self.topics.addItem(title)
            self._pages.addWidget(self._cards(groups))
        hint = self.tr(
            "The carbon value is the same in every year.\n"
            "Press Add to give a path by year in its place."
        )
        self.carbon_values = TableEditor(workspace, "carbon_values", hint=hint)
        self.topics.addItem(self.tr("Carbon value by year"))
        self._pages.addWidget(self.carbon_values)
        self.topics.setFixedWidth(self.topics.sizeHintForColumn(0) + 36)
        self.topics.currentRowChanged.connect(self._pages.setCurrentIndex)
        self.topics.setCurrentRow(0)
        self._unknown = plain_label(wrap=True)
        self.remove_button = QPushButton(self.tr("Remove them"))
        self.remove_button.clicked.connect(self._remove_unknown)
        self._warning = with_role(QFrame(), "banner")
        warning = QHBoxLayout(self._warning)
        warning.addWidget(self._unknown, 1)
        warning.addWidget(self.remove_button)

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 10, 0, 0)
        grid.setSpacing(12)
        grid.addWidget(self.topics, 0, 0)
        grid.addWidget(self._pages, 0, 1)
        grid.addWidget(self._warning, 1, 0, 1, 2)

    def input(self, key: str) -> QWidget:
        """For a key that is not a setting, the button that removes it."""
        inputs = (form.input(key) for form in self.forms if key in form.fields)
        return next(inputs, self.remove_button)

    def reveal(self, key: str) -> None:
        self.turn_to(self.input(key))
        self.input(key).setFocus()

    def turn_to(self, part: QWidget) -> None:
        for place in range(self._pages.count()):
            if (page := self._pages.widget(place)) and page.isAncestorOf(part):
                self.topics.setCurrentRow(place)

    def _topics(self, elsewhere: Collection[str]) -> dict[str, dict[str, Sequence[str]]]:
        topics: dict[str, dict[str, Sequence[str]]] = {
            self.tr("Railway"): {
                self.tr("Services and capacity"): _SERVICES,
                self.tr("Carriers"): _CARRIERS,
            },
            self.tr("Lorries"): {
                self.tr("All the way by road"): _ROAD,
                self.tr("To and from terminals"): _ACCESS,
            },
            self.tr("Policy and emissions"): {
                self.tr("Policy"): _POLICY,
                self.tr("Emissions"): _EMISSIONS,
            },
            self.tr("Appraisal"): {self.tr("Years"): _YEARS, self.tr("Costs to society"): _SOCIETY},
        }
        grouped = {key for groups in topics.values() for keys in groups.values() for key in keys}
        rest = [c.name for c in columns_of(Settings) if c.name not in {*grouped, *elsewhere}]
        return {self.tr("General"): {self.tr("Scenario"): rest}, **topics}

    def _cards(self, groups: dict[str, Sequence[str]]) -> QWidget:
        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(12)
        for place, (heading, keys) in enumerate(groups.items()):
            self.forms.append(SettingsForm(self.workspace, keys))
            grid.addWidget(card(self.forms[-1], heading=heading), 0, place)
        for place in range(2):
            grid.setColumnStretch(place, 1)
        grid.setRowStretch(1, 1)
        return scrolling(content)

    def refresh(self) -> None:
        unknown = self.document.scenario.settings.extra
        listed = "; ".join(f"{key} = {value}" for key, value in unknown.items())
        self._unknown.setText(
            self.tr("These are not settings, and have no effect: {}").format(listed)
        )
        self._warning.setVisible(bool(unknown))

    def _remove_unknown(self) -> None:
        scenario = self.document.scenario
        edited = replace(scenario, settings=replace(scenario.settings, extra={}))
        self.document.edit(self.tr("Remove unknown settings"), edited)
