"""The main window: it lays out the bars and pages, and passes requests between them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QGridLayout, QMainWindow, QSplitter, QWidget

from railmodal import Project
from railmodal._scenario import new_scenario

from ..focus import enter, finish_typing
from ..icons import application_icon
from ..widgets import messages
from ..workspace import Page, Workspace
from .actions import Actions
from .menus import Menus
from .pages import START, PageStack, page_holding
from .problems import ProblemList
from .project_files import ProjectFiles
from .side_bar import SideBar
from .start_page import StartPage
from .status_bar import StatusBar
from .tool_bar import ToolBar
from .variant_bar import VariantBar

_GEOMETRY_KEY = "window/geometry"
_FIRST_SIZE = QSize(1366, 768)
_RETRY_MS = 250
_MOST_LINES, _LONGEST_LINE = 5, 400
_GIS_SUFFIXES = (".geojson", ".json", ".shp", ".gpkg", ".zip")


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self)
        workspace.document.open(Project(new_scenario()))
        self.files = ProjectFiles(self, workspace)
        self.commands = Actions(self, workspace, self.files)
        self.side_bar = SideBar()
        self.tool_bar = ToolBar(workspace, self.commands)
        self.variant_bar = VariantBar(workspace)
        self.pages = PageStack(workspace)
        self.problems = ProblemList(workspace)
        pages = list(self.side_bar.page_actions.values())
        self.menus = Menus(self, workspace, self.files, self.commands, pages)
        self._failures: list[str] = []
        self._lay_out()
        self._connect()
        self.pages.add(START, StartPage(workspace, self.files))
        self.show_page(START).setFocus()
        self.setWindowIcon(application_icon())
        self.setAcceptDrops(True)
        self._show_title()
        self._restore_geometry()

    def open_path(self, path: str | Path) -> bool:
        """Open a project, a workbook or a folder of tables; say why if it cannot be."""
        return self.files.open(Path(path))

    def open_later(self, path: str) -> None:
        """Once the window shows and no dialog is at work on the open project."""
        if QApplication.activeModalWidget():
            QTimer.singleShot(_RETRY_MS, self, partial(self.open_later, path))
        else:
            QTimer.singleShot(0, self, partial(self.open_path, path))

    def show_page(self, name: str) -> Page:
        finish_typing()
        try:
            return self.pages.turn_to(name)
        finally:
            self.side_bar.mark(self.pages.current_name)

    def close_project(self) -> None:
        if self.files.new():
            self.show_page(START)

    def toggle_problems(self) -> None:
        self.show_problems(self.problems.isHidden())

    def show_problems(self, shown: bool = True) -> None:
        self.problems.setVisible(shown)
        self.commands.problems.setChecked(shown)
        self.tool_bar.problem_count.setChecked(shown)
        if shown:
            self.problems.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            event.ignore()
            return
        self.workspace.shut_down()
        self.files.recovery.drop()
        QSettings().setValue(_GEOMETRY_KEY, self.saveGeometry())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_paths(event):
            # A copy, or the file manager might take the drop for a move and delete the file.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_paths(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # Later, or the file manager would hang for as long as a question is open.
            QTimer.singleShot(0, self, partial(self._open_dropped, paths))

    def _lay_out(self) -> None:
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.pages)
        splitter.addWidget(self.problems)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([480, 140])
        self.problems.hide()
        centre = QWidget()
        grid = QGridLayout(centre)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.side_bar, 0, 0, 3, 1)
        grid.addWidget(self.tool_bar, 0, 1)
        grid.addWidget(self.variant_bar, 1, 1)
        grid.addWidget(splitter, 2, 1)
        grid.setRowStretch(2, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(StatusBar(self.workspace))
        self.setMinimumSize(800, 480)

    def _connect(self) -> None:
        workspace, document = self.workspace, self.workspace.document
        self.commands.close.triggered.connect(self.close_project)
        self.commands.problems.triggered.connect(self.toggle_problems)
        self.side_bar.chosen.connect(self._enter_page)
        self.problems.close_requested.connect(self.toggle_problems)
        workspace.page_requested.connect(self.show_page)
        workspace.appraisal_requested.connect(self._show_appraisal)
        workspace.drawing_requested.connect(self._start_drawing)
        workspace.problems_requested.connect(self.show_problems)
        workspace.runner.failed.connect(self._note_failure)
        workspace.runner.busy_changed.connect(
            self._report_failures, Qt.ConnectionType.QueuedConnection
        )
        document.reveal_requested.connect(self._reveal)
        document.project_changed.connect(self._show_title)
        document.modified_changed.connect(self._show_title)
        self.files.opened.connect(self._show_opened)

    def _restore_geometry(self) -> None:
        stored = QSettings().value(_GEOMETRY_KEY)
        if isinstance(stored, QByteArray) and self.restoreGeometry(stored):
            return
        room = self.screen().availableSize()
        self.resize(_FIRST_SIZE.boundedTo(room))
        if room.width() <= _FIRST_SIZE.width() and QApplication.platformName() != "offscreen":
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_title(self) -> None:
        document = self.workspace.document
        name = self.files.name.replace("[*]", "[*][*]")
        blank = document.path is None and document.project == Project(new_scenario())
        self.setWindowTitle("RailModal[*]" if blank else f"{name}[*] – RailModal")
        self.setWindowFilePath(str(document.path or ""))
        self.setWindowModified(document.modified)

    def _show_opened(self) -> None:
        document = self.workspace.document
        solved = document.result is not None and not document.result_is_out_of_date
        self.show_page("results" if solved else "network")
        if self.files.recovery.left_behind():  # a double click on a file skips the start page
            text = self.tr("Unsaved work from an earlier time can be recovered on the start page.")
            self.workspace.status_message.emit(text)

    def _enter_page(self, name: str) -> None:
        enter(self.show_page(name))

    def _show_appraisal(self, variant_id: str) -> None:
        self.show_page("invest").show_variant(variant_id)

    def _start_drawing(self, tool: str) -> None:
        self.show_page("network").take_tool(tool)

    def _reveal(self, table: str, index: int, column: str) -> None:
        if name := page_holding(table):
            self.show_page(name).reveal(table, index, column)

    def _open_dropped(self, paths: list[Path]) -> None:
        if layers := [path for path in paths if path.suffix.lower() in _GIS_SUFFIXES]:
            from ..dialogs.gis.actions import import_gis

            import_gis(self, self.workspace, layers)
        elif paths[0].suffix.lower() == ".csv" and len(paths) == 1:
            from ..dialogs.importing.actions import import_tables

            import_tables(self, self.workspace, paths[0])
        else:
            self.open_path(paths[0].parent if paths[0].suffix.lower() == ".csv" else paths[0])

    def _note_failure(self, label: str, message: str) -> None:
        self._failures.append(f"{label}: {message}")

    def _report_failures(self) -> None:
        """Once the queue is empty, so that nine failed runs are one message."""
        if self._failures and not self.workspace.runner.busy:
            lines, self._failures = "\n".join(self._failures).splitlines(), []
            text = self.tr("The following could not be run. No data or result has been lost.")
            brief = "\n".join(line[:_LONGEST_LINE] for line in lines[:_MOST_LINES])
            details = "" if brief.splitlines() == lines else "\n".join(lines)
            messages.show_error(self, self.tr("Run failed"), f"{text}\n\n{brief}", details)


def _dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
