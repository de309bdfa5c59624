"""Every setting, in groups."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QPushButton, QWidget

from railmodal._scenario import Settings, columns_of

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card, fill
from ...widgets.tables.form import SettingsForm
from ...widgets.tables.live import LiveWidget
from ...widgets.tables.scrolling import scrolling
from ...workspace import Workspace

_RAILWAY = ("slots", "limits", "profitability", "cost_markup", "idle_share", "effective_hours")
_SHIPPERS = ("shipment_t", "road_speed_kmh", "road_co2_kg_per_tkm", "rail_co2_kg_per_tkm")


class SettingsTab(LiveWidget):
    def __init__(self, workspace: Workspace, elsewhere: Collection[str]) -> None:
        super().__init__(workspace)
        grouped = {*_RAILWAY, *_SHIPPERS, *elsewhere}
        general = [column.name for column in columns_of(Settings) if column.name not in grouped]
        groups = {
            self.tr("Scenario"): general,
            self.tr("Capacity and carriers"): _RAILWAY,
            self.tr("Shipments and emissions"): _SHIPPERS,
        }
        self.forms = [SettingsForm(workspace, keys) for keys in groups.values()]
        self._unknown = plain_label(wrap=True)
        self.remove_button = QPushButton(self.tr("Remove them"))
        self.remove_button.clicked.connect(self._remove_unknown)
        self._warning = with_role(QFrame(), "banner")
        warning = QHBoxLayout(self._warning)
        warning.addWidget(self._unknown, 1)
        warning.addWidget(self.remove_button)

        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 10, 0, 0)
        grid.setSpacing(12)
        for place, (heading, form) in enumerate(zip(groups, self.forms, strict=True)):
            grid.addWidget(card(form, heading=heading), 0, place)
            grid.setColumnStretch(place, 1)
        grid.addWidget(self._warning, 1, 0, 1, len(groups))
        grid.setRowStretch(2, 1)
        self._area = scrolling(content)
        fill(self, self._area)

    def input(self, key: str) -> QWidget:
        """For a key that is not a setting, the button that removes it."""
        inputs = (form.input(key) for form in self.forms if key in form.fields)
        return next(inputs, self.remove_button)

    def reveal(self, key: str) -> None:
        self.input(key).setFocus()
        self._area.ensureWidgetVisible(self.input(key))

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
