"""What would it take?"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton

from railmodal._analysis.figures import ResultTable
from railmodal._appraisal import Verdict
from railmodal._project import changes_of
from railmodal._scenario import SetSetting
from railmodal._targets import (
    GOALS,
    Attempt,
    Outcome,
    Target,
    lever_name,
    reach,
    setting_text,
    target_verdict,
)
from railmodal._wording import capital

from ... import colours
from ...dialogs.variants.commands import add_variant
from ...formatting import menu_text, plain_label
from ...theme import with_role
from ...widgets.charts.axes import Axis
from ...widgets.charts.ink import Chart
from ...widgets.charts.lines import Lines, LineSeries
from ...widgets.numbers import NumberBox
from ...widgets.results.locale import locale_numbers
from ...workspace import Page, Workspace
from .parts import Stage, tab_layout
from .verdict_view import VerdictView
from .worker import Worker
from .year_box import YearBox


class TargetTab(Page):
    _advanced = Signal(object, object)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.shown: Outcome | None = None
        self.worker: Worker[None] = Worker(self, lambda _: self._show_buttons(), self._fail)
        self.goal = QComboBox()
        self.goal.setAccessibleName(self.tr("Target"))
        for kind, name in GOALS.items():
            self.goal.addItem(name, kind)
        self.value = NumberBox(decimals=1, minimum=0.1, maximum=99.9, value=30, suffix=" %")
        label = plain_label(self.tr("&of"))
        label.setBuddy(self.value)
        self.year = YearBox()
        self.find_button = with_role(QPushButton(self.tr("Find what it takes")), "primary")
        self.stop_button = QPushButton(self.tr("Stop"))
        self.keep_button = QPushButton(self.tr("Keep as a variant") + "  ")
        self.keep_menu = QMenu(self.keep_button)
        self.keep_button.setMenu(self.keep_menu)
        self.view = VerdictView()
        self.stage = Stage(self.view)
        left = [self.goal, label, self.value, self.year, self.find_button, self.stop_button]
        tab_layout(self, left, [self.keep_button]).addWidget(self.stage, 1)

        self.find_button.clicked.connect(self._find)
        self.value.lineEdit().returnPressed.connect(self._find)
        self.stop_button.clicked.connect(self._stop)
        self._advanced.connect(self._take)
        self.document.scenario_changed.connect(self.worker.drop)
        self.document.scenario_changed.connect(self.invalidate)
        self._scenario = self.document.scenario

    def refresh(self) -> None:
        self.year.offer(self.document.project.base)
        if self.shown is None or self._scenario is not self.document.scenario:
            text = self.tr(
                "Set a target for “{0}”, and see the road charge, carbon price or rail subsidy "
                "that meets it, or what stands in the way."
            )
            self._fail(text.format(self.document.scenario_name))
        self._show_buttons()

    def _find(self) -> None:
        self.value.interpretText()
        target = Target(self.goal.currentData(), round(self.value.value() / 100, 6))
        scenario = self._scenario = self.document.scenario
        year, numbers, advance = self.year.chosen, locale_numbers(), self._advanced.emit

        def work(should_stop: Callable[[], bool]) -> None:
            for outcome in reach(scenario, target, year, should_stop, numbers):
                advance(should_stop, (outcome, target_verdict(outcome)))

        self.shown = None
        self.worker.start(work)
        self.stage.wait(self.tr("Trying a road charge…"))
        self._show_buttons()

    def _take(self, is_dropped: Callable[[], bool], found: tuple[Outcome, Verdict]) -> None:
        if is_dropped():
            return
        (outcome, verdict), self.shown = found, found[0]
        parts: dict[str, Chart | ResultTable] = {}
        if verdict.tables["levers"].rows:
            parts[self.tr("Who pays")] = verdict.tables["levers"]
        charts = (self._chart(outcome, attempt) for attempt in outcome.attempts)
        self.view.show_verdict(verdict, parts | {chart.title: chart for chart in charts})
        self.view.tabs.setVisible(bool(outcome.attempts))
        self.stage.show_content()
        self.keep_menu.clear()
        for attempt in (attempt for attempt in outcome.attempts if attempt.met):
            name = capital(setting_text(attempt))
            self.keep_menu.addAction(menu_text(name), partial(self._keep, name, attempt))
        self._show_buttons()

    def _chart(self, outcome: Outcome, attempt: Attempt) -> Lines:
        name, unit = lever_name(attempt.lever, self._scenario.settings.currency)
        ends = attempt.curve[0][0], attempt.curve[-1][0]
        aim = [(amount, outcome.target.value) for amount in ends]
        series = [
            LineSeries(self.tr("Target"), colours.WARNING, aim, markers=False),
            LineSeries(self.tr("Reached"), colours.RAIL, attempt.curve),
        ]
        goal = Axis(GOALS[outcome.target.kind], percent=True)
        return Lines(name, series, Axis(f"{name} ({unit})"), goal)

    def _keep(self, name: str, attempt: Attempt) -> None:
        document = self.document
        name = f"{document.scenario_name}, {name.lower()}" if document.variant else name
        changes = changes_of(document.project, document.current_id)
        change = SetSetting(attempt.lever, attempt.amount)
        add_variant(self.workspace, name, (*changes, change), choose=False)
        self.workspace.status_message.emit(self.tr("Added the variant “{0}”.").format(name))

    def _stop(self) -> None:
        self.worker.drop()
        if self.shown is None:
            self._fail(self.tr("Stopped."))
        self._show_buttons()

    def _fail(self, text: str) -> None:
        self.worker.drop()
        self.shown = None
        self.stage.say(text)
        self._show_buttons()

    def _show_buttons(self) -> None:
        self.stop_button.setVisible(self.worker.busy)
        self.keep_button.setEnabled(bool(self.shown and any(a.met for a in self.shown.attempts)))
