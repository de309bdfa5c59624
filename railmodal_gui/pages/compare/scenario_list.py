"""Every scenario with the state of its plan, and a tick for those to compare."""

from collections.abc import Collection

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from railmodal import Scenario
from railmodal._analysis.comparison import Sweep, find_sweeps, folded_sweeps
from railmodal._project import scenario_names

from ...colours import WARNING
from ...formatting import percent, tooltip
from ...icons import icon
from ...widgets.results.locale import locale_numbers
from ...workspace import Workspace


class ScenarioList(QTreeWidget):
    """Its current row is the document's chosen scenario. A sweep is one row that unfolds."""

    sweep_chosen = Signal(object)
    """Its ``Parameter``."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._runner = workspace.document, workspace.runner
        self._failures: dict[str, tuple[Scenario, str]] = {}
        """By id: the scenario as it was when its run failed, and why."""
        self._items: dict[str, QTreeWidgetItem] = {}
        self._sweeps: dict[Sweep, QTreeWidgetItem] = {}
        self._built_from: object = None
        self._chosen = ""
        self.setAccessibleName(self.tr("Scenarios"))
        self.setHeaderLabels([self.tr("Compare"), self.tr("Last run")])
        self.headerItem().setToolTip(1, self.tr("The rail share of its plan with whole trains"))
        self.setIndentation(14)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.itemChanged.connect(self._tick)
        self.currentItemChanged.connect(self._choose)
        self._runner.failed.connect(self._note_failure)

    @property
    def selected(self) -> set[str]:
        return {key for item in self.selectedItems() for key in self._ids_of(item)}

    def refresh(self) -> None:
        project = self._document.project
        names, sweeps = scenario_names(project), folded_sweeps(find_sweeps(project))
        with QSignalBlocker(self):
            if (list(names), sweeps) != self._built_from:
                self._build(names, sweeps)
            for scenario_id, name in names.items():
                self._fill(self._items[scenario_id], scenario_id, name)
            for sweep, item in self._sweeps.items():
                name = self.tr("Sweep: {0}").format(sweep.parameter.label(project.base))
                self._label(item, name, self.tr("{0} values").format(len(sweep.variant_ids)))
            if self._chosen != self._document.current_id:
                self._chosen = self._document.current_id
                if (item := self._items[self._chosen]) is not self.currentItem():
                    self.setCurrentItem(item)

    def _build(self, names: Collection[str], sweeps: list[Sweep]) -> None:
        self.clear()
        self._items, self._sweeps, self._chosen = {}, {}, ""
        self._built_from = (list(names), sweeps)
        self.setRootIsDecorated(bool(sweeps))
        sweep_of = {key: sweep for sweep in sweeps for key in sweep.variant_ids}
        for key in names:
            if (sweep := sweep_of.get(key)) and sweep not in self._sweeps:
                self._sweeps[sweep] = QTreeWidgetItem(self)
            self._items[key] = QTreeWidgetItem(self._sweeps[sweep] if sweep else self)

    def _ids_of(self, item: QTreeWidgetItem) -> list[str]:
        return [key for key, own in self._items.items() if own is item or own.parent() is item]

    def _fill(self, item: QTreeWidgetItem, scenario_id: str, name: str) -> None:
        project = self._document.project
        result = project.result(scenario_id)
        out_of_date = result is None and scenario_id in project.results
        state = self.tr("Out of date") if out_of_date else self.tr("Not run")
        doubt = self.tr("Changed since its last run") if out_of_date else ""
        failed, why = self._failures.get(scenario_id, (None, ""))
        if self._runner.busy and self._runner.label == name:
            state, doubt = self.tr("Running…"), ""
        elif result is None and failed and failed is project.scenario(scenario_id):
            state, doubt = self.tr("Run failed"), why
        if result and result.status != "optimal":
            doubt = self.tr("Unfinished run: only within {0} of the best possible")
            doubt = doubt.format(locale_numbers().gap(result.gap))
        self._label(item, name, percent(result.rail_share, 2) if result else state, doubt)

    def _label(self, item: QTreeWidgetItem, name: str, state: str, doubt: str = "") -> None:
        ticks = {key not in self._document.project.unticked for key in self._ids_of(item)}
        tick = Qt.CheckState.Checked if True in ticks else Qt.CheckState.Unchecked
        item.setCheckState(0, Qt.CheckState.PartiallyChecked if len(ticks) > 1 else tick)
        item.setText(0, name)
        item.setToolTip(0, tooltip(name))
        item.setText(1, state)
        item.setIcon(1, icon("warning", WARNING) if doubt else QIcon())
        item.setToolTip(1, tooltip(doubt))
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        size = self.fontMetrics().size(0, f"  {state}  ")
        size.setHeight(size.height() + 4)
        size.setWidth(size.width() + (24 if doubt else 0))
        item.setSizeHint(1, size)

    def _note_failure(self, name: str, why: str) -> None:
        project = self._document.project
        for scenario_id, own_name in scenario_names(project).items():
            if own_name == name:
                self._failures[scenario_id] = project.scenario(scenario_id), why

    def _tick(self, item: QTreeWidgetItem) -> None:
        """A tick in one of several selected rows applies to all of them."""
        project = self._document.project
        changed = self.selected if item.isSelected() else set(self._ids_of(item))
        ticked = item.checkState(0) == Qt.CheckState.Checked
        unticked = set(project.unticked) - changed if ticked else {*project.unticked, *changed}
        kept = tuple(key for key in scenario_names(project) if key in unticked)
        self._document.edit_project(self.tr("Tick scenarios"), unticked=kept)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        for sweep in (sweep for sweep, own in self._sweeps.items() if own is item):
            self.sweep_chosen.emit(sweep.parameter)
        for key in [key for key, own in self._items.items() if own is item]:
            self._document.choose_scenario(key)
