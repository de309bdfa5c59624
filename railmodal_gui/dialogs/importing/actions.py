"""Opening, importing and exporting tables, as the menus offer them."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

import railmodal
from railmodal import InputError, Project, Scenario
from railmodal._files import (
    GUIDE_SHEET,
    TEXT_SUFFIXES,
    WORKBOOK_SUFFIXES,
    NoTables,
    read_scenario,
    read_sheets,
    refusal,
    table_label,
    table_named,
    tables_in,
)

from ...waiting import waiting
from ...widgets import messages
from ...widgets.progress import Cancelled, Job, in_background
from ...workspace import Workspace

_WHOLE_FOLDER = 3
"""The table dialog's result when the planner wants the file's neighbours too."""

Apply = Callable[[str, Scenario, str], object]
"""Takes the undo step's label, the scenario afterwards, and a summary."""


def tr(text: str) -> str:
    return QCoreApplication.translate("importing", text)


def open_tables(parent: QWidget | None, path: Path) -> Project | None:
    """A clean workbook or folder opens at once. None if cancelled or unreadable."""
    states: list[Scenario] = []
    _Import(parent, Scenario(), lambda _, after, __: states.append(after)).start(path, ask=False)
    return Project(states[-1]) if states else None


def import_tables(
    parent: QWidget, workspace: Workspace, path: Path | None = None, table: str | None = None
) -> None:
    """Into the chosen scenario, as one undo step. ``table`` asks for that table alone."""

    def apply(label: str, after: Scenario, summary: str) -> None:
        workspace.document.edit(label, after)
        workspace.status_message.emit(summary)

    path = path or _choose_file(parent)
    if path:
        _Import(parent, workspace.document.scenario, apply, table).start(path, ask=True)


def export_tables(parent: QWidget, workspace: Workspace) -> None:
    document, title = workspace.document, tr("Export tables")
    text = tr("Export the tables of “{}”. Variants and results stay in the project file.")
    answers = [tr("Excel workbook…"), tr("Folder of CSV files…")]
    answer = messages.ask(parent, title, text.format(document.scenario_name), answers)
    name = document.scenario.settings.name or tr("Scenario")
    name = f"{name} - {document.variant.name}" if document.variant else name
    if answer is not None:
        path = _choose_folder(parent, title) if answer else _choose_workbook(parent, title, name)
        if path and _write(parent, document.scenario, path):
            workspace.status_message.emit(tr("Exported to {}").format(path))


def export_template(parent: QWidget) -> None:
    if path := _choose_workbook(parent, tr("Empty workbook to fill in"), tr("RailModal template")):
        _write(parent, Scenario(), path)


class _Import:
    """Leads from a path to the right dialog, and from one dialog to the other."""

    def __init__(
        self, parent: QWidget | None, present: Scenario, apply: Apply, table: str | None = None
    ) -> None:
        self._parent, self._present, self._apply, self._table = parent, present, apply, table

    def start(self, path: Path, *, ask: bool) -> None:
        try:
            self._one(path) if self._table else self._whole(path, ask)
        except Cancelled:
            pass
        except InputError as error:
            text = tr("{} could not be read. Nothing has been changed.").format(path.name)
            messages.show_findings(self._parent, tr("Not opened"), text, error.findings)

    def _whole(self, path: Path, ask: bool) -> None:
        try:
            reading = in_background(self._parent, _reading(path), lambda _: read_scenario(path))
        except NoTables:
            if path.is_dir() and not tables_in(path, named=False):
                raise
            reading = None
        label, summary = tr("Import {}").format(path.name), tr("Imported {}").format(path.name)
        if reading is None or (ask and len(reading.tables) == 1 and path.is_file()):
            self._one(path)
        elif not ask and not reading.reading_findings:
            self._apply(label, reading.scenario, summary)
        else:
            from .whole_dialog import BY_HAND, WholeDialog

            dialog = WholeDialog(self._parent, path, reading, self._present)
            result = dialog.exec()
            if result == QDialog.DialogCode.Accepted:
                self._apply(label, dialog.scenario(), summary)
            dialog.deleteLater()
            if result == BY_HAND:
                self._one(path)

    def _one(self, path: Path) -> None:
        from .table_dialog import TableDialog

        if path.is_dir():
            messages.remember_folder(path)
        file = _choose_file(self._parent) if path.is_dir() else path
        if file is None:
            return
        found = in_background(self._parent, _reading(file), lambda _: list(read_sheets(file)))
        with waiting():
            sheets = [s for s in found if s.rows and s.name != GUIDE_SHEET]
            if not sheets:
                raise refusal(file.name, "the file is empty", "Export it again, or choose another.")
            dialog = TableDialog(self._parent, file, sheets, self._present, self._table)
        dialog.imported.connect(self._imported)
        if sheets[0].separator and table_named(file.name) and len(tables_in(file.parent)) > 1:
            role = QDialogButtonBox.ButtonRole.ResetRole
            button = dialog.buttons.addButton(tr("Import the &whole folder…"), role)
            button.setAutoDefault(False)
            button.clicked.connect(lambda: dialog.done(_WHOLE_FOLDER))
        result = dialog.exec()
        dialog.deleteLater()
        if result == _WHOLE_FOLDER:
            self._whole(file.parent, ask=True)

    def _imported(self, table: str, after: Scenario, summary: str) -> None:
        self._apply(tr("Import {}").format(table_label(table).lower()), after, summary)


def _reading(path: Path) -> str:
    return tr("Reading {}…").format(path.name)


def _choose_file(parent: QWidget | None) -> Path | None:
    patterns = " ".join(f"*{suffix}" for suffix in (*WORKBOOK_SUFFIXES, *TEXT_SUFFIXES))
    filters = tr("Workbooks and CSV files ({});;All files (*)").format(patterns)
    return messages.open_file(parent, tr("Import tables"), filters)


def _choose_workbook(parent: QWidget, title: str, name: str) -> Path | None:
    return messages.save_file(parent, title, tr("Excel workbooks (*.xlsx)"), f"{name}.xlsx")


def _choose_folder(parent: QWidget, title: str) -> Path | None:
    folder = messages.choose_folder(parent, title)
    if folder and tables_in(folder):
        question = tr("{} already holds tables. Replace them?").format(folder.name)
        return folder if messages.confirm(parent, title, question, tr("Replace")) else None
    return folder


def _write(parent: QWidget, scenario: Scenario, path: Path) -> bool:
    def write(job: Job) -> None:
        job.commit()
        railmodal.save(Project(scenario), path)

    try:
        in_background(parent, tr("Writing {}…").format(path.name), write)
    except Cancelled:
        pass
    except InputError as error:
        text = tr("{} could not be written.").format(path.name)
        messages.show_findings(parent, tr("Not saved"), text, error.findings)
    except OSError as error:
        messages.show_write_error(parent, path, error)
    else:
        return True
    return False
