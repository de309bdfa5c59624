"""Imports the tables of a whole workbook or folder, after showing what would be lost or assumed."""

from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railmodal import Finding, InputError, Scenario
from railmodal._files import SETTINGS, TABLE_NAMES, ScenarioReading, read_scenario, table_label
from railmodal._files.importing import (
    Consequences,
    rejected_tonnes,
    row_count,
    usual_tables,
    with_tables,
)

from ...background import Background
from ...focus import finish_typing
from ...formatting import number, plain_label, quantity
from ...widgets import messages
from ...widgets.progress import Cancelled, in_background
from .opening import reading as reading_label
from .questions import DecimalQuestion, UnitQuestions
from .summary import problem_count
from .views import FindingsGrid, code_page_box

BY_HAND = 2
"""The dialog's result when the planner would rather map one table."""
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_Role = QDialogButtonBox.ButtonRole


class WholeDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, path: Path, reading: ScenarioReading, present: Scenario
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Import the tables of {}").format(path.name))
        self._path, self._reading, self._present = path, reading, present
        self.question, self.units = DecimalQuestion(), UnitQuestions(as_typed=False)
        self.summary, self._consequences = plain_label(wrap=True), Consequences(present)
        self._checking: Background[list[Finding]] = Background(self, self._checked)
        self.problems = FindingsGrid(self.tr("New problems"))
        self.code_page = code_page_box(self.tr("Encoding"), reading.guessed_code_page)
        self.tables = QTreeWidget()
        self.tables.setRootIsDecorated(False)
        self.tables.setAccessibleName(self.tr("Tables to import"))
        self.tables.setHeaderLabels(
            [self.tr("Table"), self.tr("Rows now"), self.tr("From the file")]
        )
        self.faults, self.notes = (
            FindingsGrid(self.tr("Rejected")),
            FindingsGrid(self.tr("Notes")),
        )
        self._tabs = QTabWidget()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton(self.tr("Import"), _Role.AcceptRole)
        self.import_button.setDefault(True)
        by_hand = buttons.addButton(self.tr("&Map, append or update one table…"), _Role.ResetRole)
        by_hand.setAutoDefault(False)
        by_hand.clicked.connect(lambda: self.done(BY_HAND))
        buttons.accepted.connect(finish_typing)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._arrange(buttons)
        self._show_reading()
        self.tables.setFocus()
        self.tables.itemChanged.connect(self._summarise)
        self.question.answered.connect(self._read_again)
        self.units.answered.connect(self._read_again)
        self.code_page.currentIndexChanged.connect(self._read_again)

    def done(self, result: int) -> None:
        self._checking.cancel()
        super().done(result)

    def scenario(self) -> Scenario:
        return with_tables(self._present, self._reading.without_rejected_rows(), self.chosen())

    def chosen(self) -> list[str]:
        items = {name: self.tables.topLevelItem(place) for place, name in enumerate(TABLE_NAMES)}
        return [name for name, i in items.items() if i and i.checkState(0) == Qt.CheckState.Checked]

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        header = self.tables.header()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column in (1, 2):
            self.tables.headerItem().setTextAlignment(column, _RIGHT)
        for grid in (self.faults, self.notes, self.problems):
            self._tabs.addTab(grid, grid.accessibleName())
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(self.question)
        layout.addWidget(self.units)
        if self._reading.guessed_code_page:
            form = QFormLayout()
            form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
            form.addRow(self.tr("&Encoding (check the spelling under Notes)"), self.code_page)
            layout.addLayout(form)
        middle = QHBoxLayout()
        middle.addWidget(self.tables, 1)
        middle.addWidget(self._tabs, 2)
        layout.addLayout(middle, 1)
        layout.addWidget(self.summary)
        layout.addWidget(buttons)
        self.resize(1080, 560)

    def _read_again(self) -> None:
        page = self.code_page.currentData() if self._reading.guessed_code_page else None
        path, mark, answers = self._path, self.question.mark, self.units.answers
        try:
            self._reading = in_background(
                self,
                reading_label(path),
                lambda _: read_scenario(path, mark, page, guessed=True, answers=answers),
            )
        except Cancelled:
            self.reject()
        except InputError as error:
            text = self.tr("{} can no longer be read.").format(self._path.name)
            messages.show_findings(self, self.windowTitle(), text, error.findings)
        else:
            self._show_reading()

    def _show_reading(self) -> None:
        reading = self._reading
        taken, usual = reading.without_rejected_rows(), usual_tables(reading)
        self.tables.clear()
        for table in TABLE_NAMES:
            now = number(row_count(self._present, table))
            item = QTreeWidgetItem([table_label(table), now, self._offer(table, taken)])
            item.setCheckState(
                0, Qt.CheckState.Checked if table in usual else Qt.CheckState.Unchecked
            )
            item.setDisabled(table in reading.broken_tables)
            for column in (1, 2):
                item.setTextAlignment(column, _RIGHT)
            item.setSizeHint(1, QSize(0, self.fontMetrics().height() + 9))
            self.tables.addTopLevelItem(item)
        notes = [finding for finding in reading.reading_findings if finding.severity == "warning"]
        for place, (grid, findings) in enumerate(
            ((self.faults, reading.faults), (self.notes, notes))
        ):
            grid.show_findings(findings, with_table=True)
            self._tabs.setTabText(place, f"{grid.accessibleName()} ({number(len(findings))})")
        self._tabs.setCurrentIndex(0 if reading.faults else 1)
        self.units.ask(reading.needs)
        self.question.ask(reading.ambiguous)
        self._summarise()

    def _offer(self, table: str, taken: Scenario) -> str:
        if table in self._reading.broken_tables:
            return self.tr("unreadable")
        return (
            number(row_count(taken, table)) if table in self._reading.tables else self.tr("absent")
        )

    def _summarise(self) -> None:
        chosen, broken = self.chosen(), self._reading.broken_tables
        rejected = len({(f.table, f.row) for f in self._reading.faults if f.table in chosen})
        sentences = []
        if any(row_count(self._present, table) for table in chosen if table != SETTINGS):
            sentences.append(
                self.tr("Each ticked table replaces the present one. Undo restores it.")
            )
        if rejected:
            sentences.append(
                self.tr("Rejected rows that are left out: {}.").format(number(rejected))
            )
        if "demand" in chosen and (tonnes := rejected_tonnes(self._reading)):
            sentences.append(self.tr("They hold {}.").format(quantity(tonnes, "t")))
        if broken:
            names = ", ".join(table_label(table) for table in TABLE_NAMES if table in broken)
            sentences.append(self.tr("Tables that cannot be read as they are: {}.").format(names))
        self._said = " ".join(sentences) or self.tr("Every row can be read.")
        self.summary.setText(self._said)
        found, present, consequences = self._reading, self._present, self._consequences
        self._checking.submit(
            lambda: consequences.of(with_tables(present, found.without_rejected_rows(), chosen))
        )
        partly = bool(rejected or broken)
        self.import_button.setText(self.tr("Import the rest") if partly else self.tr("Import"))
        unsettled = self._reading.ambiguous or self.units.is_open
        self.import_button.setEnabled(bool(chosen) and not unsettled)

    def _checked(self, job: "Future[list[Finding]]") -> None:
        problems = job.result()
        self.problems.show_findings(problems, with_table=True)
        self._tabs.setTabText(2, f"{self.problems.accessibleName()} ({number(len(problems))})")
        self.summary.setText(f"{self._said} {problem_count(problems)}")
        if not self._reading.reading_findings:
            self._tabs.setCurrentWidget(self.problems)
