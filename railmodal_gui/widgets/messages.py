"""Messages, questions and file dialogs. All text is shown as it is, never as HTML."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMessageBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from railmodal import Finding
from railmodal._files import WriteError, write_error
from railmodal._scenario import few_alike

from ..formatting import plain_label

_FOLDER_KEY = "dialogs/folder"


def show_message(parent: QWidget | None, title: str, text: str) -> None:
    _run(message_box(parent, QMessageBox.Icon.Information, title, text))


def show_error(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, title, text)
    box.setDetailedText(details)
    _run(box)


def show_write_error(parent: QWidget | None, path: Path, error: OSError) -> None:
    """Say why a file could not be written, and what to do."""
    text = str(error if isinstance(error, WriteError) else write_error(path, error))
    show_error(parent, QCoreApplication.translate("dialogs", "Not saved"), text)


def show_findings(
    parent: QWidget | None, title: str, text: str, findings: Sequence[Finding]
) -> None:
    """Every finding, in a list that scrolls and can be copied."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    listing = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
    listing.setPlainText("\n\n".join(describe_finding(finding) for finding in few_alike(findings)))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
    buttons.accepted.connect(dialog.accept)
    layout = QVBoxLayout(dialog)
    layout.setSpacing(12)
    for widget in (plain_label(text, wrap=True), listing, buttons):
        layout.addWidget(widget)
    buttons.setFocus()
    dialog.resize(640, min(480, 170 + 60 * len(findings)))
    _run(dialog)


def describe_finding(finding: Finding) -> str:
    return str(finding).removeprefix("error: ")


def confirm(parent: QWidget | None, title: str, text: str, accept: str) -> bool:
    """``accept`` names the action, such as "Delete"; the other button is Cancel."""
    return ask(parent, title, text, [accept]) == 0


def ask(parent: QWidget | None, title: str, text: str, answers: Sequence[str]) -> int | None:
    """The place of the chosen answer, or None for Cancel. The first is the default."""
    box = message_box(parent, QMessageBox.Icon.Question, title, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    _run(box)
    return next((i for i, button in enumerate(buttons) if button is box.clickedButton()), None)


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str
) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def open_file(parent: QWidget | None, title: str, filters: str) -> Path | None:
    """``filters`` as Qt has them: ``"Workbooks (*.xlsx);;All files (*)"``."""
    chosen = _choose(_file_dialog(parent, title, filters, QFileDialog.FileMode.ExistingFile))
    return chosen[0] if chosen else None


def open_files(parent: QWidget | None, title: str, filters: str) -> list[Path]:
    return _choose(_file_dialog(parent, title, filters, QFileDialog.FileMode.ExistingFiles))


def choose_folder(parent: QWidget | None, title: str) -> Path | None:
    chosen = _choose(_file_dialog(parent, title, "", QFileDialog.FileMode.Directory))
    return chosen[0] if chosen else None


def save_file(parent: QWidget | None, title: str, filters: str, name: str) -> Path | None:
    """A name typed with no suffix gets the chosen filter's. Replacing a file is confirmed."""
    dialog = _file_dialog(parent, title, filters, QFileDialog.FileMode.AnyFile)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_suffixes(chosen)[0]))
    dialog.setDefaultSuffix(_suffixes(filters)[0])
    dialog.selectFile(file_name(name))
    chosen = _choose(dialog)
    if not chosen:
        return None
    path, suffix = chosen[0], dialog.defaultSuffix()
    if not suffix or path.suffix[1:].lower() in _suffixes(filters):
        return path
    # Qt takes the end of "Plan 2.5" for a suffix.
    path = path.with_name(f"{path.name}.{suffix}")
    question = QCoreApplication.translate("dialogs", "{} already exists. Replace it?")
    replace = QCoreApplication.translate("dialogs", "Replace")
    if path.exists() and not confirm(parent, title, question.format(path.name), replace):
        return None
    return path


def file_name(name: str) -> str:
    """Without the characters that some system forbids in a file's name."""
    return "".join("-" if c in '<>:"/\\|?*' or c < " " else c for c in name).strip(" .")


def remember_folder(folder: Path) -> None:
    QSettings().setValue(_FOLDER_KEY, str(folder))


def _suffixes(filters: str) -> list[str]:
    patterns = filters.replace(")", " ").replace("(", " ").split()
    return [pattern[2:].lower() for pattern in patterns if pattern.startswith("*.")] or [""]


def _file_dialog(
    parent: QWidget | None, title: str, filters: str, mode: QFileDialog.FileMode
) -> QFileDialog:
    folder = str(QSettings().value(_FOLDER_KEY, ""))
    if not folder or not Path(folder).is_dir():
        folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, title, folder, filters)
    dialog.setFileMode(mode)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly, mode == QFileDialog.FileMode.Directory)
    return dialog


def _choose(dialog: QFileDialog) -> list[Path]:
    chosen = [Path(name) for name in dialog.selectedFiles()] if _run(dialog) else []
    if chosen:
        remember_folder(chosen[0].parent)
    return chosen


def _run(dialog: QDialog) -> int:
    answer = dialog.exec()
    dialog.deleteLater()
    return answer
