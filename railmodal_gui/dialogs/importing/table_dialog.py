"""Imports one table from any sheet, with a preview that follows every choice."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from railmodal import Finding, InputError
from railmodal._files import Sheet, table_label
from railmodal._files.importing import (
    Consequences,
    Frame,
    ImportPlan,
    Recalled,
    Recipe,
    Step,
    UnknownSystem,
    answered,
    following_step,
    guess_recipe,
    guess_sheet,
    guess_table,
    plan_import,
    prepare,
    recall,
    remembered,
    remembered_separator,
)
from railmodal._wording import listed

from ...background import Background
from ...formatting import plain_label
from ...widgets.progress import Cancelled, in_background
from .opening import filled_sheets
from .other_files import OtherFiles
from .preview import Preview
from .questions import ButtonQuestion, DecimalQuestion, ShapeQuestion, SystemQuestion, UnitQuestions
from .recipe_form import RecipeForm
from .source_bar import SourceBar
from .step_dialogs import Context, ask_step
from .step_list import DIALOGS, titles
from .summary import import_label, summary
from .target import Target
from .views import choose, reason

_Role = QDialogButtonBox.ButtonRole
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class _Outcome:
    request: int
    plan: ImportPlan | InputError
    problems: Sequence[Finding] = ()


class TableDialog(QDialog):
    def __init__(
        self,
        parent: QWidget | None,
        path: Path,
        sheets: Sequence[Sheet],
        target: Target,
        table: str | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Import a table from {}").format(path.name))
        self._path, self._sheets, self._target, self._table = path, sheets, target, table
        self._files, self._consequences = OtherFiles(path, sheets), Consequences(target.scenario)
        self._planning: Background[_Outcome] = Background(self, self._planned)
        self._request, self._recipe = 0, Recipe(table=table or "nodes")
        self._frame, self._fault = Frame.empty(), list[Finding]()
        self.plan: ImportPlan | None = None
        self.bar, self.preview = SourceBar(sheets), Preview()
        self.recalled, self.shape = ButtonQuestion(), ShapeQuestion()
        self.question, self.units, self.system = (
            DecimalQuestion(),
            UnitQuestions(as_typed=True),
            SystemQuestion(),
        )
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
        known = (n for n, s in enumerate(sheets) if recall(target.imports, path.name, s, table))
        first = next(known, None)
        self.bar.sheet.setCurrentIndex(
            guess_sheet(sheets, table, target.scenario) if first is None else first
        )
        self._connect()
        self._take_sheet()
        if sheets[0].separator:
            choose(self.bar.separator, remembered_separator(target.imports, path.name, sheets[0]))

    def done(self, result: int) -> None:
        self._planning.cancel()
        super().done(result)

    def _arrange(self) -> None:
        middle = QHBoxLayout()
        middle.addWidget(self._scroll, 5)
        middle.addWidget(self.preview, 6)
        layout = QVBoxLayout(self)
        layout.setSpacing(8)
        for widget in (self.bar, self.recalled, self.shape, self.question, self.units, self.system):
            layout.addWidget(widget)
        layout.addLayout(middle, 1)
        layout.addWidget(self.summary)
        layout.addWidget(self.buttons)
        self.resize(1240, 660)

    def _connect(self) -> None:
        self.bar.sheet.currentIndexChanged.connect(self._take_sheet)
        self.bar.reading_changed.connect(self._read_again)
        self.bar.table.currentIndexChanged.connect(self._start_afresh)
        self.bar.layout_changed.connect(self._take_layout)
        self.bar.mode.currentIndexChanged.connect(self._plan)
        self.recalled.answered.connect(self._start_afresh)
        self.shape.answered.connect(self._take_shape)
        self.question.answered.connect(lambda: self._show(self._current()))
        self.units.answered.connect(self._plan)
        self.system.answered.connect(self._plan)
        self.buttons.rejected.connect(self.reject)
        self.buttons.accepted.connect(self._import_and_close)
        self.next_button.clicked.connect(self._import_and_go_on)

    @property
    def _sheet(self) -> Sheet:
        return self._sheets[self.bar.sheet.currentIndex()]

    def _read_again(self) -> None:
        try:
            self._sheets = filled_sheets(self, self._path, *self.bar.reading())
        except InputError as error:
            self._refuse(error)
        except Cancelled:
            self._await_plan()
        else:
            self._take_sheet()

    def _take_sheet(self) -> None:
        self.preview.file.show_sheet(self._sheet)
        if found := recall(self._target.imports, self._path.name, self._sheet, self._table):
            self._files.find(self, found.recipe)
            self._start(found.recipe)
            self._say_recalled(found)
        else:
            self._guess(self._table or guess_table(self._sheet, self._target.scenario))

    def _start_afresh(self) -> None:
        self._guess(self.bar.table.currentData())

    def _take_layout(self) -> None:
        row, matrix = self.bar.header_row.value() - 1, self.bar.matrix.isChecked()
        self._guess(self.bar.table.currentData(), row, matrix)

    def _guess(self, table: str, row: int | None = None, matrix: bool | None = None) -> None:
        sheet, scenario = self._sheet, self._target.scenario
        guess = self._work(lambda: guess_recipe(sheet, scenario, table, row, matrix))
        # What kept it from guessing shows again when the sheet is prepared.
        self._start(
            guess
            or Recipe(
                table=table, header_row=row or 0, matrix=bool(matrix or self.bar.matrix.isChecked())
            )
        )

    def _start(self, recipe: Recipe) -> None:
        self.recalled.hide()
        self.question.answer, self.units.answers = recipe.decimal or "", dict(recipe.answers)
        self.system.start(recipe.system)
        self._show(recipe)

    def _show(self, recipe: Recipe, new: Step | None = None) -> None:
        """Reshapes the sheet, and builds the form for the columns that this gives."""
        before, frame = self._frame.headers, self._prepared(recipe)
        self._frame = frame or self._frame
        if frame and new:
            recipe = following_step(recipe, new, [h for h in frame.headers if h not in before])
        self._recipe = recipe
        self.bar.show_recipe(self._sheet, recipe)
        self.preview.reshaped.show_frame(self._frame)
        self.form = RecipeForm(self._context(self._frame, recipe))
        self.form.changed.connect(self._plan)
        self.form.add_step.step_wanted.connect(self._add_step)
        self.form.steps.edit_wanted.connect(self._edit_step)
        self.form.steps.removal_wanted.connect(self._remove_step)
        # The old form's button may be what is running this.
        if old := self._scroll.takeWidget():
            old.hide()
            old.setParent(self)
            old.deleteLater()
        self._scroll.setWidget(self.form)
        self.shape.ask(recipe.questions)
        self._plan()

    def _context(self, frame: Frame, recipe: Recipe) -> Context:
        return Context(frame, recipe, self._target.scenario, self._files, self._sheet.name)

    def _prepared(self, recipe: Recipe) -> Frame | None:
        sheet, scenario, others = self._sheet, self._target.scenario, self._files.sheets
        return self._work(lambda: prepare(sheet, recipe, scenario, others))

    def _work(self, job: Callable[[], _Value]) -> _Value | None:
        """None, with the reason in ``_fault``, if it fails."""
        self._fault = []
        try:
            return in_background(self, self.tr("Reshaping…"), lambda _: job())
        except InputError as error:
            self._fault = list(error.findings)
        except Cancelled:
            self._fault = [Finding(cause=self.tr("reshaping was cancelled"), remedy="")]
        return None

    def _current(self) -> Recipe:
        recipe = replace(
            self._recipe,
            mode=self.bar.mode.currentData(),
            decimal=self.question.mark,
            answers=self.units.answers,
            system=self.system.system,
        )
        with suppress(InputError):
            return self.form.filled_in(recipe)
        return recipe

    def _add_step(self, wanted: Step | type) -> None:
        recipe, step = self._current(), wanted
        if isinstance(wanted, type):
            context = self._context(self._frame, recipe)
            step = ask_step(DIALOGS[wanted], self, titles()[wanted], context, None)
        if step and not isinstance(step, type):
            self._show(recipe.with_steps(*recipe.steps, step), step)

    def _edit_step(self, place: int) -> None:
        recipe = self._current()
        earlier, old, later = recipe.steps[:place], recipe.steps[place], recipe.steps[place + 1 :]
        fault, frame = self._fault, self._prepared(replace(recipe, steps=earlier))
        self._fault = fault
        context = self._context(frame or self._frame, recipe)
        if step := ask_step(DIALOGS[type(old)], self, titles()[type(old)], context, old):
            self._show(recipe.with_steps(*earlier, step, *later), step)

    def _remove_step(self, place: int) -> None:
        recipe = self._current()
        self._show(recipe.with_steps(*recipe.steps[:place], *recipe.steps[place + 1 :]))

    def _take_shape(self) -> None:
        self._show(answered(self._current(), self._recipe.questions[0], self.shape.answer))

    def _say_recalled(self, found: Recalled) -> None:
        text = self.tr("The choices are those with which {} was imported.").format(
            found.stored.file
        )
        if found.new_headers:
            text += " " + self.tr("New in this file: {}.").format(listed(found.new_headers))
        self.recalled.put(text, {"afresh": self.tr("Start afresh")})

    def _plan(self) -> None:
        self._await_plan()
        try:
            if self._fault:
                raise InputError(self._fault)
            recipe = self.form.filled_in(self._current())
        except InputError as error:
            self._refuse(error)
            return
        request, frame, scenario = self._request, self._frame, self._target.scenario
        others, consequences = self._files.sheets, self._consequences

        def job() -> _Outcome:
            try:
                plan = plan_import(frame, recipe, scenario, others)
            except InputError as error:
                return _Outcome(request, error)
            return _Outcome(request, plan, consequences.of(plan.scenario))

        self._planning.submit(job)

    def _await_plan(self) -> None:
        """Nothing can be imported until the preview shows the latest choices."""
        self._request += 1
        self.plan = None
        self.import_button.setEnabled(False)
        self.next_button.setEnabled(False)

    def _planned(self, job: "Future[_Outcome]") -> None:
        outcome, recipe = job.result(), self._current()
        if outcome.request != self._request:
            return
        if isinstance(plan := outcome.plan, InputError):
            self._refuse(plan)
            return
        self.plan = plan
        self.preview.show_plan(plan, recipe, outcome.problems)
        self.form.mapping.show_factors(plan.factors)
        self.question.ask(plan.ambiguous)
        self.units.ask(plan.needs)
        unused = () if recipe.keep_other_columns else plan.unused_headers
        self.summary.setText(summary(plan, recipe.table, outcome.problems, unused))
        self.import_button.setText(import_label(plan))
        unsettled = plan.ambiguous or recipe.questions or self.units.is_open
        if unsettled:
            self.summary.setText(self.tr("Answer the question above first."))
        for button in (self.import_button, self.next_button):
            button.setEnabled(bool(plan.shown) and not unsettled)

    def _refuse(self, error: InputError) -> None:
        self._await_plan()
        self.preview.show_no_plan()
        self.summary.setText(reason(error.findings[0]))
        if isinstance(error, UnknownSystem):
            self.system.show()

    def _import(self) -> None:
        if self.plan:
            recipe, target = self._current(), self._target
            label = self.tr("Import {}").format(table_label(recipe.table).lower())
            imports = remembered(target.imports, self._path.name, self._sheet, recipe)
            target.take(self, label, self.plan.scenario, summary(self.plan, recipe.table), imports)
            self._consequences = Consequences(target.scenario)

    def _import_and_close(self) -> None:
        self._import()
        self.accept()

    def _import_and_go_on(self) -> None:
        self._import()
        self._table = None
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setText(self.tr("Close"))
        self.bar.sheet.setCurrentIndex((self.bar.sheet.currentIndex() + 1) % len(self._sheets))
