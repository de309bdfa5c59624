"""Asks for a table of choices and reads it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal import InputError
from railmodal._analysis.estimation import (
    AmbiguousTable,
    ChoiceTable,
    choices_in,
    sheets_of_choices,
    states_other_units,
)
from railmodal._files import Mark

from ...widgets import messages
from ...widgets.numbers import ask_mark
from ...widgets.progress import Cancelled, in_background
from ..importing.opening import choose_table_file, filled_sheets, reading


def open_choice_table(parent: QWidget) -> ChoiceTable | None:
    """None if the planner cancels or the file is refused."""
    path = choose_table_file(parent, _title())
    try:
        return _open(parent, path) if path else None
    except Cancelled:
        return None
    except InputError as error:
        _refuse(parent, error)
        return None


def _open(parent: QWidget, path: Path) -> ChoiceTable | None:
    sheets = filled_sheets(parent, path)
    ours = sheets_of_choices(sheets)
    if len(ours) == 1 and not states_other_units(ours[0][0].headers(ours[0][1])):
        return _read(parent, path, partial(choices_in, path.name, *ours[0], None))
    from .column_dialog import ColumnDialog

    dialog = ColumnDialog(parent, path.name, sheets)
    try:
        while dialog.exec():
            read = partial(choices_in, path.name, dialog.sheet, dialog.header_row, dialog.columns())
            try:
                return _read(parent, path, read)
            except InputError as error:
                _refuse(parent, error)
    finally:
        dialog.deleteLater()
    return None


def _read(
    parent: QWidget, path: Path, read: Callable[[Mark | None], ChoiceTable]
) -> ChoiceTable | None:
    try:
        return in_background(parent, reading(path), lambda _: read(None))
    except AmbiguousTable as error:
        mark = ask_mark(parent, error.doubt)
        return in_background(parent, reading(path), lambda _: read(mark)) if mark else None


def _refuse(parent: QWidget, error: InputError) -> None:
    text = QCoreApplication.translate("estimation", "The table cannot be used.")
    messages.show_findings(parent, _title(), text, error.findings)


def _title() -> str:
    return QCoreApplication.translate("estimation", "Import a table of choices")
