"""Imports one table from any sheet, with a preview that follows every choice."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from railmodal import InputError, Scenario
from railmodal._files import Sheet, read_sheets
from railmodal._files.importing import (
    ImportPlan,
    Recipe,
    guess_recipe,
    guess_sheet,
    guess_table,
    other_headers,
    plan_import,
    source_block,
)

from ...background import Background
from ...formatting import number, plain_label
from .preview import Preview
from .questions import DecimalQuestion
from .recipe_form import RecipeForm
from .source_bar import SourceBar
from .views import choose, reason

_Role = QDialogButtonBox.ButtonRole


class TableDialog(QDialog):
    imported = Signal(str, object, str)
    """The table, the scenario afterwards, and a summary. A workbook may give several."""

    def __init__(
        self,
        parent: QWidget | None,
        path: Path,
        sheets: Sequence[Sheet],
        scenario: Scenario,
        table: str | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Import a table from {}").format(path.name))
        self._path, self._sheets, self._scenario, self._table = path, sheets, scenario, table
        self._planning: Background[tuple[int, Recipe, ImportPlan | InputError]]
        self._planning, self._request = Background(self, self._planned), 0
        self.plan: ImportPlan | None = None
        self.bar, self.preview, self.question = SourceBar(sheets), Preview(), DecimalQuestion()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self.summary = plain_label(wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton(self.tr("Import"), _Role.AcceptRole)
        self.next_button = self.buttons.addButton(
            self.tr("Import, then &next sheet"), _Role.ApplyRole
        )
        self.next_button.setAutoDefault(False)
        self.next_button.setVisible(len(sheets) > 1)
        self.import_button.setDefault(True)
        self._arrange()
        self.bar.sheet.setCurrentIndex(guess_sheet(sheets, table))
        self._connect()
        self._take_sheet()

    def done(self, result: int) -> None:
        self._planning.cancel()
        super().done(result)

    def _arrange(self) -> None:
        middle = QHBoxLayout()
        middle.addWidget(self._scroll, 4)
        middle.addWidget(self.preview, 5)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(self.bar)
        layout.addWidget(self.question)
        layout.addLayout(middle, 1)
        layout.addWidget(self.summary)
        layout.addWidget(self.buttons)
        self.resize(1140, 640)

    def _connect(self) -> None:
        self.bar.sheet.currentIndexChanged.connect(self._take_sheet)
        self.bar.code_page.currentIndexChanged.connect(self._read_again)
        self.bar.table.currentIndexChanged.connect(self._take_table)
        self.bar.layout_changed.connect(self._take_layout)
        self.bar.mode.currentIndexChanged.connect(self._plan)
        self.question.answered.connect(self._plan)
        self.buttons.rejected.connect(self.reject)
        self.buttons.accepted.connect(self._import_and_close)
        self.next_button.clicked.connect(self._import_and_go_on)

    @property
    def _sheet(self) -> Sheet:
        return self._sheets[self.bar.sheet.currentIndex()]

    def _read_again(self) -> None:
        try:
            self._sheets = read_sheets(self._path, self.bar.code_page.currentData())
        except InputError as error:
            self._refuse(error)
        else:
            self.preview.file.show_sheet(self._sheet)
            self._take_layout()

    def _take_sheet(self) -> None:
        self.preview.file.show_sheet(self._sheet)
        self.question.forget()
        self._start(self._table or guess_table(self._sheet, self._scenario))

    def _take_table(self) -> None:
        self._start(self.bar.table.currentData())

    def _start(self, table: str) -> None:
        guess = guess_recipe(self._sheet, self._scenario, table)
        self._show_form(guess)
        choose(self.bar.mode, guess.mode)

    def _take_layout(self) -> None:
        table, row = self.bar.table.currentData(), self.bar.header_row.value() - 1
        matrix = self.bar.matrix.isChecked()
        self._show_form(guess_recipe(self._sheet, self._scenario, table, row, matrix))

    def _show_form(self, guess: Recipe) -> None:
        self.bar.show_recipe(self._sheet, guess)
        self._block = source_block(self._sheet, guess.table, guess.header_row, guess.matrix)
        self._block.findings += self._sheet.notes
        self.form = RecipeForm(self._scenario, guess, self._block)
        self.form.changed.connect(self._plan)
        self._scroll.setWidget(self.form)
        self._plan()

    def _plan(self) -> None:
        self._await_plan()
        request, block, scenario = self._request, self._block, self._scenario
        try:
            mode = self.bar.mode.currentData()
            recipe = replace(self.form.recipe(), mode=mode, decimal=self.question.mark)
        except InputError as error:
            self._refuse(error)
            return

        def job() -> tuple[int, Recipe, ImportPlan | InputError]:
            try:
                return request, recipe, plan_import(block, recipe, scenario)
            except InputError as error:
                return request, recipe, error

        self._planning.submit(job)

    def _await_plan(self) -> None:
        """Nothing can be imported until the preview shows the latest choices."""
        self._request += 1
        self.plan = None
        self.import_button.setEnabled(False)
        self.next_button.setEnabled(False)

    def _planned(self, job: "Future[tuple[int, Recipe, ImportPlan | InputError]]") -> None:
        request, recipe, outcome = job.result()
        if request != self._request:
            return
        if isinstance(outcome, InputError):
            self._refuse(outcome)
            return
        self.plan = outcome
        self.preview.show_plan(outcome, recipe)
        self.question.ask(outcome.ambiguous)
        left_out = () if recipe.keep_other_columns else other_headers(self._block.headers, recipe)
        self.summary.setText(self.preview.summary(outcome, recipe.table, left_out))
        partly = self.tr("Import without the {} rejected").format(number(outcome.rejected))
        self.import_button.setText(partly if outcome.rejected else self.tr("Import"))
        for button in (self.import_button, self.next_button):
            button.setEnabled(bool(outcome.shown) and not outcome.ambiguous)
        if outcome.rejected and not outcome.shown:
            self.preview.setCurrentWidget(self.preview.rejected)

    def _refuse(self, error: InputError) -> None:
        self._await_plan()
        self.preview.show_no_plan()
        self.summary.setText(reason(error.findings[0]))

    def _import(self) -> None:
        if self.plan:
            table, self._scenario = self.bar.table.currentData(), self.plan.scenario
            summary = self.preview.summary(self.plan, table, ())
            self.imported.emit(table, self._scenario, summary)

    def _import_and_close(self) -> None:
        self._import()
        self.accept()

    def _import_and_go_on(self) -> None:
        self._import()
        self._table = None
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText(self.tr("Close"))
        self.bar.sheet.setCurrentIndex((self.bar.sheet.currentIndex() + 1) % len(self._sheets))
