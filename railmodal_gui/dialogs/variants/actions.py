"""The Scenario menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from railmodal._analysis.comparison import paper_grid
from railmodal._project import BASE, scenario_names

from ...workspace import Workspace
from .commands import add_series, delete_variants, duplicate_scenario, run_unsolved
from .new_dialog import new_variant
from .recipes import Recipes
from .rename_dialog import RenameDialog
from .sweep_dialog import SweepDialog


def scenario_actions(parent: QWidget, workspace: Workspace) -> list[QAction]:
    own = ScenarioActions(parent, workspace)
    return [
        *(own.new, own.ready_made, own.duplicate, own.rename, own.delete, own.list_changes),
        own.separator(),
        *(own.run_all, own.sweep, own.paper_grid),
    ]


class ScenarioActions(QObject):
    """They act on the chosen scenario, and enable themselves."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._widget, self._workspace, self._document = parent, workspace, workspace.document
        self.new = self._action(self.tr("&New variant…"), partial(self._create, "blank"))
        menu = QMenu(self.tr("Ready-&made variant"), parent)
        for key, recipe in list(Recipes(self).by_key().items())[1:]:
            menu.addAction(self._action(f"{recipe.title}…", partial(self._create, key)))
        self.ready_made = menu.menuAction()
        self.duplicate = self._action(self.tr("&Duplicate"), self._duplicate)
        self.rename = self._action(self.tr("&Rename…"), self._rename)
        self.delete = self._action(self.tr("De&lete"), self._delete)
        self.list_changes = self._action(self.tr("Show &changes"), self._show_compare_page)
        self.run_all = self._action(self.tr("Run &all"), self._run_all)
        self.run_all.setStatusTip(self.tr("Run every scenario that has no up-to-date result"))
        self.sweep = self._action(self.tr("&Sweep a parameter…"), self._sweep)
        self.paper_grid = self._action(self.tr("Competition by robustness &grid"), self._grid)
        self.paper_grid.setStatusTip(
            self.tr("Run fixed slots, free slots and monopoly, each at robustness 0, 1 and 4")
        )
        self._document.project_changed.connect(self._enable)
        self._document.scenario_changed.connect(self._enable)
        workspace.runner.busy_changed.connect(self._enable)
        self._enable()

    def separator(self) -> QAction:
        action = QAction(self)
        action.setSeparator(True)
        return action

    def _action(self, text: str, act: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(lambda: act())
        return action

    def _enable(self) -> None:
        for action in (self.rename, self.delete, self.list_changes):
            action.setEnabled(self._document.variant is not None)
        can_run = bool(self._document.project.base.demand) and not self._workspace.runner.busy
        for action in (self.run_all, self.sweep, self.paper_grid):
            action.setEnabled(can_run)

    def _create(self, recipe_key: str) -> None:
        new_variant(self._widget, self._workspace, recipe_key)

    def _duplicate(self) -> None:
        duplicate_scenario(self._workspace, self._document.current_id)

    def _rename(self) -> None:
        _ask(RenameDialog(self._widget, self._workspace, self._document.current_id))

    def _delete(self) -> None:
        delete_variants(self._workspace, {self._document.current_id})

    def _show_compare_page(self) -> None:
        self._workspace.page_requested.emit("compare")

    def _run_all(self) -> None:
        run_unsolved(self._workspace, scenario_names(self._document.project))
        self._show_compare_page()

    def _sweep(self) -> None:
        _ask(SweepDialog(self._widget, self._workspace))

    def _grid(self) -> None:
        label = self.tr("Add competition by robustness grid")
        grid = add_series(self._workspace, label, paper_grid(self._document.project.base))
        run_unsolved(self._workspace, [BASE, *grid])


def _ask(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()
