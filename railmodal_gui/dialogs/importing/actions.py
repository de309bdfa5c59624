"""Opening, importing and exporting tables, as the menus offer them."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

import railmodal
from railmodal import InputError, Project, Scenario
from railmodal._files import (
    NoTables,
    ScenarioReading,
    read_scenario,
    table_named,
    tables_in,
    variants_beside,
)
from railmodal._scenario import new_scenario

from ...waiting import waiting
from ...widgets import messages
from ...widgets.progress import Cancelled, Job, in_background
from ...workspace import Workspace
from .opening import choose_table_file, filled_sheets, reading, tr
from .target import Target

_WHOLE_FOLDER = 3
"""The table dialog's result when the planner wants the file's neighbours too."""


def open_tables(parent: QWidget | None, path: Path) -> Project | None:
    """A clean workbook or folder opens at once. None if cancelled or unreadable."""
    target = Target(None)
    _Import(parent, target).start(path, ask=False)
    return target.project


def import_tables(
    parent: QWidget, workspace: Workspace, path: Path | None = None, table: str | None = None
) -> None:
    """Into the chosen scenario, as one undo step. ``table`` asks for that table alone."""
    if path := path or choose_table_file(parent):
        _Import(parent, Target(workspace), table).start(path, ask=True)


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

    def __init__(self, parent: QWidget | None, target: Target, table: str | None = None) -> None:
        self._parent, self._target, self._table = parent, target, table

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
            found = in_background(self._parent, reading(path), lambda _: read_scenario(path))
        except NoTables:
            if path.is_dir() and not tables_in(path, named=False):
                raise
            found = None
        label, summary = tr("Import {}").format(path.name), tr("Imported {}").format(path.name)
        if found is None or (path.is_file() and _wants_mapping(found, ask)):
            self._one(path)
        elif not ask and not found.reading_findings:
            self._target.project = Project(found.scenario, variants_beside(path))
        else:
            from .whole_dialog import BY_HAND, WholeDialog

            dialog = WholeDialog(self._parent, path, found, self._target.scenario)
            result = dialog.exec()
            if result == QDialog.DialogCode.Accepted:
                self._target.take(self._parent, label, dialog.scenario(), summary)
            dialog.deleteLater()
            if result == BY_HAND:
                self._one(path)

    def _one(self, path: Path) -> None:
        if path.is_dir():
            messages.remember_folder(path)
        file = choose_table_file(self._parent) if path.is_dir() else path
        if file is None:
            return
        sheets = filled_sheets(self._parent, file)
        self._target.start = new_scenario()  # Someone else's table is no whole study.
        with waiting():
            from .table_dialog import TableDialog

            dialog = TableDialog(self._parent, file, sheets, self._target, self._table)
        if sheets[0].separator and table_named(file.name) and len(tables_in(file.parent)) > 1:
            role = QDialogButtonBox.ButtonRole.ResetRole
            button = dialog.buttons.addButton(tr("Import the &whole folder…"), role)
            button.setAutoDefault(False)
            button.clicked.connect(lambda: dialog.done(_WHOLE_FOLDER))
        result = dialog.exec()
        dialog.deleteLater()
        if result == _WHOLE_FOLDER:
            self._whole(file.parent, ask=True)


def _wants_mapping(found: ScenarioReading, ask: bool) -> bool:
    """A lone table, or a workbook whose sheets merely happen to have our names."""
    foreign = all(table.missing for table in found.tables.values())
    return not found.sources.unreadable and (foreign or (ask and len(found.tables) == 1))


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
