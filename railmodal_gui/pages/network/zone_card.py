"""The lorry legs of the selected zone."""

from PySide6.QtWidgets import QPushButton

from ...formatting import plain_label
from ...widgets.cards import card, fill
from ...widgets.map.descriptions import legs_text
from ...widgets.map.scene import ids_among
from ...widgets.tables.live import LiveWidget
from ...workspace import Workspace
from .commands import NetworkCommands


class ZoneCard(LiveWidget):
    def __init__(self, workspace: Workspace, commands: NetworkCommands) -> None:
        super().__init__(workspace)
        self._zone = ""
        self.legs = plain_label(wrap=True)
        self.list_button = QPushButton(self.tr("List them, to edit each"))
        self.automatic_button = QPushButton(self.tr("Use the nearest terminals"))
        self._card = card(self.legs, self.list_button, self.automatic_button)
        fill(self, self._card)
        self.list_button.clicked.connect(lambda: commands.list_legs([self._zone]))
        self.automatic_button.clicked.connect(lambda: commands.delete_legs(self._listed()))
        self.document.selection_changed.connect(self.invalidate)

    def refresh(self) -> None:
        scenario = self.document.scenario
        zones = (
            ids_among(self.document.selection, "zones", "access") & scenario.by_id("zones").keys()
        )
        self._zone = zones.pop() if len(zones) == 1 else ""
        self._card.setVisible(bool(self._zone))
        if self._zone:
            self.legs.setText(legs_text(scenario, self._zone))
            self.automatic_button.setVisible(bool(self._listed()))
            self.list_button.setVisible(not self._listed() and "\n" in self.legs.text())

    def _listed(self) -> list[tuple[str, ...]]:
        return [(r.zone, r.terminal) for r in self.document.scenario.access if r.zone == self._zone]
