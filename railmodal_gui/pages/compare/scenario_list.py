"""Every scenario with the state of its result, and a tick for those to compare."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from railmodal import Scenario
from railmodal._project import scenario_names

from ...colours import WARNING
from ...formatting import percent, tooltip
from ...icons import icon
from ...widgets.results.locale import locale_numbers
from ...workspace import Workspace

_ID = Qt.ItemDataRole.UserRole


class ScenarioList(QTreeWidget):
    """Its current row is the document's chosen scenario."""

    ticks_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._runner = workspace.document, workspace.runner
        self._failures: dict[str, tuple[Scenario, str]] = {}
        """By id: the scenario as it was when its run failed, and why."""
        self._unticked: set[str] = set()
        self.setAccessibleName(self.tr("Scenarios"))
        self.setHeaderLabels([self.tr("Compare"), self.tr("Rail share")])
        self.setRootIsDecorated(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.itemChanged.connect(self._tick)
        self.currentItemChanged.connect(self._choose)
        self._document.opened.connect(self._unticked.clear)
        self._runner.failed.connect(self._note_failure)

    @property
    def ticked(self) -> list[str]:
        return [key for key in scenario_names(self._document.project) if key not in self._unticked]

    @property
    def selected(self) -> set[str]:
        return {item.data(0, _ID) for item in self.selectedItems()}

    def item_of(self, scenario_id: str) -> QTreeWidgetItem:
        return next(item for item in self._items() if item.data(0, _ID) == scenario_id)

    def refresh(self) -> None:
        names = scenario_names(self._document.project)
        with QSignalBlocker(self):
            if [item.data(0, _ID) for item in self._items()] != list(names):
                self.clear()
                for scenario_id in names:
                    QTreeWidgetItem(self).setData(0, _ID, scenario_id)
            for item, (scenario_id, name) in zip(self._items(), names.items(), strict=True):
                self._fill(item, scenario_id, name)
            if (chosen := self.item_of(self._document.current_id)) is not self.currentItem():
                self.setCurrentItem(chosen)

    def _items(self) -> list[QTreeWidgetItem]:
        return [item for n in range(self.topLevelItemCount()) if (item := self.topLevelItem(n))]

    def _fill(self, item: QTreeWidgetItem, scenario_id: str, name: str) -> None:
        project = self._document.project
        result = project.result(scenario_id)
        out_of_date = result is None and scenario_id in project.results
        state = self.tr("Out of date") if out_of_date else self.tr("Not run")
        doubt = self.tr("Changed since its last run") if out_of_date else ""
        failed, why = self._failures.get(scenario_id, (None, ""))
        if self._runner.busy and self._runner.label == name:
            state, doubt = self.tr("Running…"), ""
        elif result is None and failed is project.scenario(scenario_id):
            state, doubt = self.tr("Run failed"), why
        ticked = scenario_id not in self._unticked
        item.setText(0, name)
        item.setToolTip(0, tooltip(name))
        item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        item.setText(1, percent(result.rail_share, 2) if result else state)
        if result and result.status != "optimal":
            doubt = self.tr("Unfinished run: only within {0} of the best possible")
            doubt = doubt.format(locale_numbers().gap(result.gap))
        item.setIcon(1, icon("warning", WARNING) if doubt else QIcon())
        item.setToolTip(1, tooltip(doubt))
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        size = self.fontMetrics().size(0, f"  {item.text(1)}  ")
        size.setHeight(size.height() + 8)
        size.setWidth(size.width() + (24 if doubt else 0))
        item.setSizeHint(1, size)

    def _note_failure(self, name: str, why: str) -> None:
        project = self._document.project
        for scenario_id, own_name in scenario_names(project).items():
            if own_name == name:
                self._failures[scenario_id] = project.scenario(scenario_id), why

    def _tick(self, item: QTreeWidgetItem) -> None:
        """A tick in one of several selected rows applies to all of them."""
        scenario_ids = self.selected if item.isSelected() else {item.data(0, _ID)}
        if item.checkState(0) == Qt.CheckState.Checked:
            self._unticked -= scenario_ids
        else:
            self._unticked |= scenario_ids
        self.ticks_changed.emit()

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._document.choose_scenario(item.data(0, _ID))
