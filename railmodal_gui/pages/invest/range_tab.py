"""How sure are we?"""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QPushButton, QWidget

from railmodal._appraisal import work_out
from railmodal._investment import Doubts
from railmodal._project import BASE, current_package, scenario_names
from railmodal._uncertainty import (
    Effort,
    LikelyRange,
    likely_range,
    question_about,
    range_verdict,
    tornadoes,
)

from ...dialogs.variants.fields import narrow_combo, offer_scenarios
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.numbers import NumberBox
from ...widgets.results.locale import locale_numbers
from ...widgets.results.range_charts import tornado_chart
from ...workspace import Page, Workspace
from .parts import Stage, reveal_in_base, tab_layout
from .verdict_view import VerdictView
from .worker import Worker
from .year_box import YearBox

_PACKAGE = "best package"


class RangeTab(Page):
    _progressed = Signal(float)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._chosen = ""
        self.shown: LikelyRange | None = None
        self.worker: Worker[LikelyRange] = Worker(self, self._take, self._fail)
        self.subject, label = narrow_combo(34), plain_label(self.tr("&Of"))
        label.setBuddy(self.subject)
        self.year = YearBox()
        self.doubts_button = QPushButton(self.tr("Growth and costs…"))
        self.coefficients_button = QPushButton(self.tr("Deviations…"))
        self.full_button = QPushButton(self.tr("Solve every draw"))
        self.stop_button = QPushButton(self.tr("Stop"))
        self.view = VerdictView()
        self.stage = Stage(self.view)
        right = [self.coefficients_button, self.doubts_button, self.full_button, self.stop_button]
        tab_layout(self, [label, self.subject, self.year], [*right]).addWidget(self.stage, 1)

        self.subject.activated.connect(lambda: self.choose(self.subject.currentData()))
        self.year.activated.connect(self.invalidate)
        self.doubts_button.clicked.connect(self._ask_doubts)
        self.coefficients_button.clicked.connect(
            lambda: reveal_in_base(workspace, "coefficients", "deviation")
        )
        self.full_button.clicked.connect(lambda: self._start("full"))
        self.stop_button.clicked.connect(self._stop)
        self._progressed.connect(self._show_progress)
        self.document.project_changed.connect(self.invalidate)

    def choose(self, subject: str) -> None:
        self._chosen = subject
        self.invalidate()

    def refresh(self) -> None:
        project = self.document.project
        names, package = scenario_names(project), current_package(project)
        if package and package.appraisal:
            names = {_PACKAGE: self.tr("The best package")} | names
        if self._chosen not in names:
            self._chosen = _PACKAGE if _PACKAGE in names else self.document.current_id
        offer_scenarios(self.subject, names, self._chosen)
        self.year.offer(project.base)
        self.shown = None
        if project.base.demand:
            self._start("usual")
        else:
            self.worker.drop()
            self._fail(self.tr("Enter the network and the demand first."))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.worker.busy and not event.spontaneous():
            self.worker.drop()
            self.invalidate()

    def _start(self, effort: Effort) -> None:
        project, chosen, year = self.document.project, self._chosen, self.year.chosen
        package, report = current_package(project), self._progressed.emit
        costed = any(v.id == chosen and v.investment for v in project.variants)

        def work(should_stop: Callable[[], bool]) -> LikelyRange:
            if package and chosen == _PACKAGE:
                question = question_about(project, BASE, package.appraisal, year)
            else:
                worth = work_out(project, chosen, should_stop, break_even=False) if costed else None
                question = question_about(project, chosen, worth, year)
            return likely_range(question, effort, should_stop, report)

        self.worker.start(work)
        self._show_progress(0)
        self._show_buttons()

    def _show_progress(self, share: float) -> None:
        if self.worker.busy:
            self.stage.wait(self.tr("Solving the draws…"), share or None)

    def _stop(self) -> None:
        self.worker.drop()
        if self.shown:
            self._take(self.shown)
        else:
            self.stage.say(self.tr("Stopped."), self.tr("Start again"), self.invalidate)
            self._show_buttons()

    def _take(self, found: LikelyRange) -> None:
        self.shown = found
        charts = {one.title: tornado_chart(one) for one in tornadoes(found)}
        self.view.show_verdict(range_verdict(found, locale_numbers()), charts)
        self.view.tabs.setVisible(bool(charts))
        if charts:
            self.view.tabs.setCurrentWidget(self.view.parts[next(iter(charts))])
        self.stage.show_content()
        self._show_buttons()

    def _fail(self, text: str) -> None:
        self.shown = None
        self.stage.say(text)
        self._show_buttons()

    def _show_buttons(self) -> None:
        found, busy = self.shown, self.worker.busy
        self.stop_button.setVisible(busy)
        self.full_button.setVisible(not busy)
        self.full_button.setEnabled(bool(found and found.effort != "full" and tornadoes(found)))

    def _ask_doubts(self) -> None:
        dialog = DoubtsDialog(self, self.document.project.doubts)
        if dialog.exec():
            self.document.edit_project(self.tr("Change the doubts"), doubts=dialog.doubts())
        dialog.deleteLater()


class DoubtsDialog(QDialog):
    def __init__(self, parent: QWidget, doubts: Doubts) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("How far may growth and costs be off?"))
        form = QFormLayout(self)
        self.boxes: dict[str, NumberBox] = {}
        for name, label, unit, most in (
            ("growth", self.tr("&Growth, either way"), self.tr("% a year"), 10),
            ("cost_under", self.tr("Costs &under the estimate, at most"), "%", 100),
            ("cost_over", self.tr("Costs &over the estimate, at most"), "%", 1000),
        ):
            self.boxes[name] = box = NumberBox(decimals=1, maximum=most, suffix=f" {unit}")
            box.setValue(100 * getattr(doubts, name))
            form.addRow(label, box)
        note = self.tr("The figures that a project starts with are illustrative.")
        form.addRow(with_role(plain_label(note), "muted"))
        kinds = QDialogButtonBox.StandardButton
        form.addRow(buttons := QDialogButtonBox(kinds.Ok | kinds.Cancel))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def doubts(self) -> Doubts:
        return Doubts(**{name: round(box.value() / 100, 6) for name, box in self.boxes.items()})
