"""Opening and saving. Whatever fails, the open project and the file on disk stay as they were."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from railmodal import InputError, Project
from railmodal._files import SUFFIX, existing_project, project_bytes, read_project, write_bytes
from railmodal._scenario import new_scenario

from ..focus import finish_typing
from ..waiting import waiting
from ..widgets import messages
from ..widgets.progress import Cancelled, Job, in_background
from ..workspace import Workspace
from . import recent
from .examples import Example
from .recovery import Origin, Recovery, RecoveryCopy


class ProjectFiles(QObject):
    """Each action returns whether it was carried out."""

    opened = Signal()
    lists_changed = Signal()
    """The recent files or the copies left behind have changed."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document = window, workspace, workspace.document
        self.recovery = Recovery(workspace)

    @property
    def name(self) -> str:
        if path := self._document.path:
            return path.stem
        named = self._document.project.base.settings.name or self.recovery.origin.name
        return named or self.tr("Untitled")

    def new(self) -> bool:
        if not self.may_close():
            return False
        self._take(Project(new_scenario()), Origin())
        return True

    def choose_file(self) -> bool:
        filters = self.tr(
            "Projects and workbooks (*.railmodal *.xlsx *.xlsm *.xls *.ods);;All files (*)"
        )
        path = messages.open_file(self._window, self.tr("Open a project or workbook"), filters)
        return path is not None and self.open(path)

    def choose_folder(self) -> bool:
        path = messages.choose_folder(self._window, self.tr("Open a folder of tables"))
        return path is not None and self.open(path)

    def open_example(self, example: Example) -> bool:
        return self._open(example.folder, example.title)

    def open(self, path: Path) -> bool:
        path = path.absolute()
        if copies := [c for c in self.recovery.left_behind() if c.origin.path == str(path)]:
            text = self.tr("RailModal ended while {} had unsaved changes. Recover them?")
            answers = [self.tr("Recover"), self.tr("Open as last saved")]
            answer = messages.ask(self._window, self.tr("Recover"), text.format(path.name), answers)
            if answer != 1:
                return answer == 0 and self.recover(copies[0])
        opened = self._open(path, path.stem)
        if opened:
            self._remember(path)
        elif not path.exists():
            recent.forget(path)
            self.lists_changed.emit()
        return opened

    def recover(self, copy: RecoveryCopy) -> bool:
        project = self._load(copy.file) if self.may_close() else None
        if project is None:
            return False
        adopted = self.recovery.adopt(copy)
        if adopted:
            self._take(project, copy.origin, modified=True)
        else:
            text = self.tr("Another RailModal window has already recovered this work.")
            messages.show_message(self._window, self.tr("Recover"), text)
        self.lists_changed.emit()
        return adopted

    def discard(self, copy: RecoveryCopy) -> None:
        text = self.tr("Discard this unsaved work for good?")
        if messages.confirm(self._window, self.tr("Discard"), text, self.tr("Discard")):
            self.recovery.discard(copy)
            self.lists_changed.emit()

    def save(self) -> bool:
        finish_typing()
        path = self._document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in ("", self.recovery.origin.stamp):
            text = self.tr("{} has been changed by someone else since it was opened here.")
            answers = [self.tr("Save as…"), self.tr("Replace")]
            answer = messages.ask(self._window, self.tr("Save"), text.format(path.name), answers)
            if answer != 1:
                return answer == 0 and self.save_as()
        return self._write(path, overwrite=True)

    def save_as(self) -> bool:
        finish_typing()
        filters = self.tr("RailModal projects (*.railmodal)")
        path = messages.save_file(self._window, self.tr("Save as"), filters, self.name + SUFFIX)
        return path is not None and self._write(path)

    def may_close(self) -> bool:
        """Whether the open project is saved, or may be given up."""
        finish_typing()
        if not self._document.modified:
            return True
        text = self.tr("Save the changes to {}?").format(self.name)
        box = messages.message_box(self._window, QMessageBox.Icon.Question, "RailModal", text)
        button = QMessageBox.StandardButton
        box.setStandardButtons(button.Save | button.Discard | button.Cancel)
        box.setDefaultButton(button.Save)
        answer = box.exec()
        box.deleteLater()
        return self.save() if answer == button.Save else answer == button.Discard

    def _open(self, path: Path, name: str) -> bool:
        # Asked first, because the answer may be to save this very file.
        if not self.may_close():
            return False
        if path.suffix.lower() == SUFFIX and not path.is_dir():
            origin, project = Origin(name, str(path), _stamp(path)), self._load(path)
        else:
            from ..dialogs.importing.actions import open_tables

            origin, project = Origin(name), open_tables(self._window, path)
        if project is not None:
            self._take(project, origin)
        return project is not None

    def _load(self, path: Path) -> Project | None:
        title = self.tr("Not opened")
        text = self.tr("{} could not be opened. Nothing has been changed.").format(path.name)
        try:
            label = self.tr("Opening {}…").format(path.name)
            return in_background(self._window, label, lambda job: read_project(path, job.report))
        except Cancelled:
            pass
        except InputError as error:
            messages.show_findings(self._window, title, text, error.findings)
        except OSError as error:
            messages.show_error(self._window, title, f"{text}\n\n{error.strerror or error}")
        return None

    def _take(self, project: Project, origin: Origin, *, modified: bool = False) -> None:
        self.recovery.origin = origin
        with waiting():
            path = Path(origin.path) if origin.path else None
            self._document.open(project, path, modified=modified)
            self.opened.emit()

    def _write(self, path: Path, *, overwrite: bool = False) -> bool:
        project = self._document.project

        def write(job: Job) -> None:
            if not overwrite:
                existing_project(path)
            content = project_bytes(project, path.name, job.report)
            job.commit()
            write_bytes(path, content)

        try:
            in_background(self._window, self.tr("Saving {}…").format(path.name), write)
        except Cancelled:
            return False
        except InputError as error:
            text = self.tr("{} could not be written.").format(path)
            messages.show_findings(self._window, self.tr("Not saved"), text, error.findings)
            return False
        except OSError as error:
            messages.show_write_error(self._window, path, error)
            return False
        self.recovery.origin = Origin(path.stem, str(path), _stamp(path))
        self._document.mark_saved(path, project)
        self._remember(path)
        self._workspace.status_message.emit(self.tr("Saved {}").format(path))
        return True

    def _remember(self, path: Path) -> None:
        recent.remember(path)
        messages.remember_folder(path.parent)
        self.lists_changed.emit()


def _stamp(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns} {status.st_size}"
