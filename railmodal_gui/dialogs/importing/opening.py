"""Asks for a file of tables, and reads its sheets."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._files import GUIDE_SHEET, TABLE_SUFFIXES, Sheet, read_sheets, refusal

from ...widgets import messages
from ...widgets.progress import in_background


def tr(text: str) -> str:
    return QCoreApplication.translate("importing", text)


def choose_table_file(parent: QWidget | None, title: str = "") -> Path | None:
    patterns = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES)
    filters = tr("Workbooks and tables ({});;All files (*)").format(patterns)
    return messages.open_file(parent, title or tr("Import tables"), filters)


def filled_sheets(
    parent: QWidget | None, path: Path, code_page: str | None = None, separator: str | None = None
) -> list[Sheet]:
    """Raises ``InputError`` or ``Cancelled``."""
    found = in_background(parent, reading(path), lambda _: read_sheets(path, code_page, separator))
    if sheets := [sheet for sheet in found if sheet.rows and sheet.name != GUIDE_SHEET]:
        return sheets
    raise refusal(path.name, "the file is empty", "Export it again, or choose another.")


def reading(path: Path) -> str:
    return tr("Reading {}…").format(path.name)
