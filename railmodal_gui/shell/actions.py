"""Everything that the menus and the tool bar can do. Other parts are imported on first use."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from ..focus import finish_typing
from ..formatting import menu_text, tooltip
from ..icons import icon
from ..widgets.start_run import start_run
from ..workspace import Workspace
from . import help
from .project_files import ProjectFiles

Keys = QKeySequence.StandardKey


class Actions(QObject):
    """The window connects ``close`` and ``problems``, which are about its own parts."""

    def __init__(self, window: QWidget, workspace: Workspace, files: ProjectFiles) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        make, tr = self._make, self.tr

        self.new = make(tr("&New project"), files.new, Keys.New, picture="new")
        self.open = make(tr("&Open…"), files.choose_file, Keys.Open, picture="open")
        self.open_folder = make(tr("Open &folder of tables…"), files.choose_folder)
        self.save = make(tr("&Save"), files.save, Keys.Save, picture="save")
        self.save_as = make(tr("Save &as…"), files.save_as, Keys.SaveAs, "Ctrl+Shift+S")
        self.import_tables = make(tr("&Import tables…"), self._import_tables)
        self.import_gis = make(tr("Import a &GIS network…"), self._import_gis)
        self.export_tables = make(tr("&Tables of this scenario…"), self._export_tables)
        self.export_template = make(tr("&Empty workbook to fill in…"), self._export_template)
        self.report = make(tr("Report and &print…"), self._report, Keys.Print, picture="report")
        self.report.setIconText(tr("Report"))
        self.close = make(tr("&Close project"), None, "Ctrl+W")
        self.quit = make(tr("&Quit"), window.close, Keys.Quit, "Ctrl+Q")
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)

        self.undo = make(tr("&Undo"), self._undo, Keys.Undo, picture="undo")
        self.redo = make(tr("&Redo"), self._redo, Keys.Redo, "Ctrl+Y", picture="redo")
        self.problems = make(tr("&Problems"), None, "F8")
        self.problems.setCheckable(True)
        self.full_screen = make(tr("&Full screen"), self._full_screen, Keys.FullScreen, "F11")

        self.run = make(tr("&Run"), self._run, "F5", "Ctrl+R", picture="play")
        self.stop = make(tr("&Stop"), self._stop, "Shift+F5", "Ctrl+.", picture="stop")

        self.manual = make(tr("&Manual"), self._manual, "F1", picture="manual")
        self.log = make(tr("Show the &log"), lambda: help.reveal_log(window))
        self.about = make(tr("&About RailModal"), lambda: help.show_about(window))
        self.about.setMenuRole(QAction.MenuRole.AboutRole)

        self._workspace.document.history_changed.connect(self._follow_history)
        self._workspace.runner.busy_changed.connect(self._follow_runner)
        self._follow_history()
        self._follow_runner(False)

    def _make(
        self, text: str, do: Callable[[], object] | None, *keys: Keys | str, picture: str = ""
    ) -> QAction:
        action = QAction(text, self)
        action.setMenuRole(QAction.MenuRole.NoRole)
        # Undo thus takes back a half-typed entry, not the step before it and the entry with it.
        action.triggered.connect(finish_typing)
        if do:
            action.triggered.connect(lambda: do())
        sequences = [
            sequence
            for key in keys
            for sequence in (
                [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
            )
        ]
        # A sequence given twice would be ambiguous, and do nothing.
        action.setShortcuts(list({each.toString(): each for each in sequences}.values()))
        if picture:
            action.setIcon(icon(picture))
            shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.toolTip()} ({shown})")
        return action

    def _follow_history(self) -> None:
        history = self._workspace.document.undo_stack
        for action, verb, possible, step in (
            (self.undo, self.tr("&Undo"), history.canUndo(), history.undoText()),
            (self.redo, self.tr("&Redo"), history.canRedo(), history.redoText()),
        ):
            action.setEnabled(possible)
            action.setText(f"{verb}: {menu_text(step)}" if step else verb)
            action.setToolTip(tooltip(verb.replace("&", "") + (step and f": {step}")))

    def _follow_runner(self, busy: bool) -> None:
        self.run.setEnabled(not busy)
        self.stop.setEnabled(busy)

    def _undo(self) -> None:
        history = self._workspace.document.undo_stack
        if history.canUndo():
            self._step(history.undo, self.tr("Undone: {}").format(history.undoText()))

    def _redo(self) -> None:
        history = self._workspace.document.undo_stack
        if history.canRedo():
            self._step(history.redo, self.tr("Redone: {}").format(history.redoText()))

    def _step(self, step: Callable[[], None], message: str) -> None:
        """Says what it was, since it may lie on another page or in another scenario."""
        document = self._workspace.document
        before = document.current_id
        step()
        if document.current_id != before:
            message = self.tr("{}. Now showing {}.").format(message, document.scenario_name)
        self._workspace.status_message.emit(message)

    def _run(self) -> None:
        start_run(self._window, self._workspace)

    def _stop(self) -> None:
        self._workspace.runner.stop()

    def _full_screen(self) -> None:
        state = self._window.windowState()
        self._window.setWindowState(state ^ Qt.WindowState.WindowFullScreen)

    def _import_tables(self) -> None:
        from ..dialogs.importing.actions import import_tables

        import_tables(self._window, self._workspace)

    def _import_gis(self) -> None:
        from ..dialogs.gis.actions import import_gis

        import_gis(self._window, self._workspace)

    def _export_tables(self) -> None:
        from ..dialogs.importing.actions import export_tables

        export_tables(self._window, self._workspace)

    def _export_template(self) -> None:
        from ..dialogs.importing.actions import export_template

        export_template(self._window)

    def _report(self) -> None:
        from ..dialogs.report.actions import open_report

        open_report(self._window, self._workspace)

    def _manual(self) -> None:
        help.show_manual_page(self._window, "index")
