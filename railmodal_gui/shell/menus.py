"""The menu bar."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from ..dialogs.variants.actions import scenario_actions
from ..focus import finish_typing, press
from ..formatting import menu_text
from ..workspace import Workspace
from .actions import Actions, Keys
from .appearance import appearance, choose_appearance
from .examples import examples
from .project_files import ProjectFiles
from .recent import recent_paths


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        files: ProjectFiles,
        actions: Actions,
        pages: list[QAction],
    ) -> None:
        super().__init__(window)
        self._window, self._actions = window, actions
        self._workspace, self._files = workspace, files
        bar = window.menuBar()
        self.recent = QMenu(self.tr("Open &recent"), window)
        self.recent.aboutToShow.connect(self._list_recent)
        self.export = QMenu(self.tr("&Export"), window)
        self.export.aboutToShow.connect(self._list_exports)
        # macOS greys out an empty menu, so neither starts empty.
        self._list_recent()
        self.export.addActions([actions.export_tables, actions.export_template])
        self._has_result_exports = False

        self._fill_file(bar.addMenu(self.tr("&File")))
        self._fill_edit(bar.addMenu(self.tr("&Edit")))
        self._fill_view(bar.addMenu(self.tr("&View")), pages)
        scenario = bar.addMenu(self.tr("&Scenario"))
        # macOS's menu bar does not take the focus, so nothing else would end the typing.
        scenario.aboutToShow.connect(finish_typing)
        _fill(scenario, [actions.run, actions.stop], scenario_actions(window, workspace))
        _fill(bar.addMenu(self.tr("&Help")), [actions.manual], [actions.log, actions.about])

    def _fill_file(self, menu: QMenu) -> None:
        actions = self._actions
        offered = QMenu(self.tr("Open e&xample"), menu)
        for example in examples():
            text = self.tr("{} (illustrative)").format(example.title)
            offered.addAction(text, partial(self._files.open_example, example))
        _fill(
            menu,
            [actions.new, actions.open, actions.open_folder],
            [self.recent.menuAction(), offered.menuAction()],
            [actions.save, actions.save_as],
            [actions.import_tables, actions.import_gis, self.export.menuAction(), actions.report],
            [actions.close, actions.quit],
        )

    def _fill_edit(self, menu: QMenu) -> None:
        _fill(menu, [self._actions.undo, self._actions.redo], [])
        for text, keys in (
            (self.tr("Cu&t"), Keys.Cut),
            (self.tr("&Copy"), Keys.Copy),
            (self.tr("&Paste"), Keys.Paste),
            (self.tr("&Delete"), Keys.Delete),
            (self.tr("Select &all"), Keys.SelectAll),
        ):
            action = menu.addAction(text, partial(press, QKeySequence(keys)))
            # The menu only shows the keys: they go straight to the widget that has the keyboard.
            action.setShortcut(keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)

    def _fill_view(self, menu: QMenu, pages: list[QAction]) -> None:
        looks = QMenu(self.tr("&Appearance"), menu)
        group = QActionGroup(looks)
        for name, text in (
            ("system", self.tr("As the &system")),
            ("light", self.tr("&Light")),
            ("dark", self.tr("&Dark")),
        ):
            action = group.addAction(looks.addAction(text, partial(choose_appearance, name)))
            action.setCheckable(True)
            action.setChecked(name == appearance())
        _fill(
            menu,
            pages,
            [self._actions.problems],
            [looks.menuAction(), self._actions.full_screen],
        )

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_paths():
            self.recent.addAction(menu_text(str(path)), partial(self._files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction(self.tr("None yet")).setEnabled(False)

    def _list_exports(self) -> None:
        if not self._has_result_exports:
            from ..pages.results.actions import export_actions

            self._has_result_exports = True
            _fill(self.export, [], export_actions(self._window, self._workspace))


def _fill(menu: QMenu, *groups: list[QAction]) -> None:
    for place, group in enumerate(groups):
        if place:
            menu.addSeparator()
        menu.addActions(group)
