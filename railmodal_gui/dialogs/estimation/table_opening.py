"""Asks for a table of choices and reads it."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal import InputError
from railmodal._analysis.estimation import AmbiguousTable, ChoiceTable, read_choice_table
from railmodal._files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES

from ...widgets import messages


def open_choice_table(parent: QWidget) -> ChoiceTable | None:
    """None if the planner cancels or the file is refused."""
    title = QCoreApplication.translate("estimation", "Import a table of choices")
    patterns = " ".join(f"*{suffix}" for suffix in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES))
    filters = QCoreApplication.translate("estimation", "Tables ({})").format(patterns)
    path = messages.open_file(parent, title, filters)
    try:
        return _read(parent, title, path) if path else None
    except InputError as error:
        text = QCoreApplication.translate("estimation", "The table cannot be used.")
        messages.show_findings(parent, title, text, error.findings)
        return None


def _read(parent: QWidget, title: str, path: Path) -> ChoiceTable | None:
    try:
        return read_choice_table(path)
    except AmbiguousTable as doubt:
        question = QCoreApplication.translate(
            "estimation", "The table has numbers such as {}. Which is its decimal mark?"
        )
        answers = [
            QCoreApplication.translate("estimation", "Point"),
            QCoreApplication.translate("estimation", "Comma"),
        ]
        answer = messages.ask(parent, title, question.format(doubt.example), answers)
        return None if answer is None else read_choice_table(path, "," if answer else ".")
