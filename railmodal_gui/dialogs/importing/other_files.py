"""The further tables that an import draws on: a key, a look-up table, road links."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSignalBlocker, Signal
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QPushButton, QWidget

from railmodal import InputError
from railmodal._files import Sheet
from railmodal._files.importing import Filter, Frame, OtherTable, Recipe, key_of, other_frame

from ...widgets import messages
from ...widgets.progress import Cancelled
from .opening import choose_table_file, filled_sheets
from .views import choice_box, choose, offer, typing_box


class OtherFiles:
    def __init__(self, path: Path, sheets: Sequence[Sheet]) -> None:
        self._path = path
        self.sheets = {("", sheet.name): sheet for sheet in sheets}

    def open(self, parent: QWidget, path: Path) -> tuple[str, str]:
        """The key of its first sheet. Raises ``InputError`` or ``Cancelled``."""
        name, sheets = "" if path == self._path else path.name, filled_sheets(parent, path)
        self.sheets = self.sheets | {(name, sheet.name): sheet for sheet in sheets}
        return name, sheets[0].name

    def likeliest(self, own: str, *wanted: Collection[str]) -> OtherTable | None:
        """The other sheet that holds the most keys of each of these kinds."""

        def fit(key: tuple[str, str]) -> int:
            held = {key_of(cell) for row in self.sheets[key].rows[:1000] for cell in row[:50]}
            return min(len(held.intersection(keys)) for keys in wanted)

        best = max((key for key in self.sheets if key != ("", own)), key=fit, default=None)
        return OtherTable(*best) if best else None

    def find(self, parent: QWidget, recipe: Recipe) -> None:
        """Those of a remembered recipe. The plan says which are missing."""
        for table in recipe.other_tables:
            if table.file and (table.file, table.sheet) not in self.sheets:
                with suppress(InputError, Cancelled):
                    self.open(parent, self._path.parent / Path(table.file).name)


class TablePicker(QWidget):
    changed = Signal()

    def __init__(self, files: OtherFiles, own: str, start: OtherTable | None) -> None:
        """``own`` is the sheet that is being imported."""
        super().__init__()
        self._files, self._own = files, ("", own)
        self.frame: Frame | None = None
        self.sheet = choice_box(self.tr("Other table"))
        self.sheet.setMinimumContentsLength(24)
        self.open_button = QPushButton(self.tr("Another &file…"), autoDefault=False)
        self.column, self.value = choice_box(self.tr("Rows to use")), typing_box(self.tr("Value"))
        self.rows = QHBoxLayout()
        for widget in (self.column, self.value):
            self.rows.addWidget(widget, 1)
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(self.sheet, 1)
        line.addWidget(self.open_button)
        keys = list(files.sheets)
        following = keys[keys.index(self._own) + 1 :][:1]
        self._offer((start.file, start.sheet) if start else next(iter(following), None))
        self.sheet.currentIndexChanged.connect(self._read)
        self.column.currentIndexChanged.connect(self._offer_values)
        self.open_button.clicked.connect(self._open)
        if start and start.only:
            choose(self.column, start.only.header)
            self.value.setEditText(start.only.value)

    def add_to(self, form: QFormLayout, label: str) -> None:
        form.addRow(label, self)
        form.addRow(self.tr("Rows to use"), self.rows)

    def table(self) -> OtherTable:
        header = self.column.currentData()
        only = Filter(header, "is", self.value.currentText()) if header else None
        file, sheet = self._keys[self.sheet.currentIndex()]
        return OtherTable(file, sheet, only)

    def _offer(self, chosen: tuple[str, str] | None) -> None:
        self._keys = [key for key in self._files.sheets if key != self._own]
        with QSignalBlocker(self.sheet):
            self.sheet.clear()
            self.sheet.addItems([" · ".join(filter(None, dict.fromkeys(k))) for k in self._keys])
            self.sheet.setCurrentIndex(self._keys.index(chosen) if chosen in self._keys else 0)
        self._read()

    def _read(self) -> None:
        self.frame = None
        try:
            if self._keys:
                table = OtherTable(*self._keys[self.sheet.currentIndex()])
                self.frame = other_frame(table, self._files.sheets)
        except InputError as error:
            _refuse(self, error)
        headers = self.frame.headers if self.frame else []
        where = [(self.tr("Where {} is").format(header), header) for header in headers]
        offer(self.column, [(self.tr("All"), ""), *where])
        self._offer_values()
        self.changed.emit()

    def _offer_values(self) -> None:
        header = self.column.currentData()
        self.value.clear()
        self.value.addItems(self.frame.distinct(header) if self.frame and header else [])
        self.value.setEnabled(bool(header))

    def _open(self) -> None:
        try:
            if path := choose_table_file(self):
                self._offer(self._files.open(self, path))
        except Cancelled:
            pass
        except InputError as error:
            _refuse(self, error)


def _refuse(parent: QWidget, error: InputError) -> None:
    title = QCoreApplication.translate("importing", "Not opened")
    text = QCoreApplication.translate("importing", "That table cannot be used.")
    messages.show_findings(parent, title, text, error.findings)
