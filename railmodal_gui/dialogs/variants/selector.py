"""The tool bar's list of scenarios."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from railmodal._project import scenario_names

from ...formatting import tooltip
from ...workspace import Workspace


class ScenarioSelector(QComboBox):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        self._shown: dict[str, str] = {}
        self.setAccessibleName(self.tr("Scenario"))
        self.setToolTip(self.tr("The scenario that every page shows and that Run solves"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(16)
        self.setMaxVisibleItems(20)
        self.view().setMinimumWidth(44 * self.fontMetrics().averageCharWidth())
        self.activated.connect(self._choose)
        self._document.project_changed.connect(self._refresh)
        self._document.scenario_changed.connect(self._refresh)
        self._refresh()

    def _choose(self, index: int) -> None:
        self._document.choose_scenario(self.itemData(index))

    def _refresh(self) -> None:
        names = scenario_names(self._document.project)
        if list(names.items()) != list(self._shown.items()):
            self._shown = names
            self.clear()
            for index, (scenario_id, name) in enumerate(names.items()):
                self.addItem(name, scenario_id)
                self.setItemData(index, tooltip(name), Qt.ItemDataRole.ToolTipRole)
        self.setCurrentIndex(self.findData(self._document.current_id))
