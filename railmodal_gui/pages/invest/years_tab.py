"""The chosen scenario through the years."""

from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from railmodal import Scenario
from railmodal._appraisal import Outlook, filling_table, outlook_of
from railmodal._project import changes_of
from railmodal._scenario import InYear

from ...dialogs.measures.actions import measure_for_limits
from ...dialogs.measures.fields import whole_box
from ...dialogs.measures.terms import ask_terms
from ...dialogs.variants.commands import add_variant
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card
from ...widgets.charts.view import ChartView
from ...widgets.results.money_charts import filling_chart, tonnes_chart
from ...widgets.results.table_view import ResultTableView
from ...widgets.start_run import start_run
from ...workspace import Page, Workspace
from .parts import Notice, Stage, reveal_in_base, tab_layout
from .worker import Worker

_YEARS_AHEAD = 15
_MOST_LIMITS = 8


class YearsTab(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._asked: Scenario | None = None
        self.outlook: Outlook | None = None
        self.worker: Worker[Outlook] = Worker(self, self._show, self._fail)
        self.year, label = whole_box(1900, 2200, 1900), plain_label(self.tr("&Year"))
        label.setBuddy(self.year)
        self.show_button = QPushButton(self.tr("&Run this year"))
        self.show_button.setToolTip(self.tr("Add a variant with that year's demand, and run it"))
        self.growth_button = QPushButton(self.tr("&Growth…"))
        self.measure_button = with_role(QPushButton(self.tr("&Make it a measure…")), "primary")
        self.measure_button.setToolTip(self.tr("Select several rows to raise them together"))
        self.filling, self.tonnes, self.table = ChartView(), ChartView(), ResultTableView()
        content = QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(card(self.filling, heading=self.tr("When each bottleneck fills")), 0, 0)
        grid.addWidget(card(self.tonnes, heading=self.tr("Tonnes by rail")), 0, 1)
        grid.addWidget(self.table, 1, 0, 1, 2)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 5)
        grid.setRowStretch(1, 3)
        self.notice, self.stage = Notice(), Stage(content)
        left = [label, self.year, self.show_button, self.growth_button]
        layout = tab_layout(self, [*left], [self.measure_button])
        layout.addWidget(self.notice)
        layout.addWidget(self.stage, 1)

        self.show_button.clicked.connect(self._run_year)
        self.growth_button.clicked.connect(lambda: reveal_in_base(workspace, "growth"))
        self.measure_button.clicked.connect(self._make_measure)
        self.table.activated.connect(self._make_measure)
        self.document.scenario_changed.connect(self.invalidate)

    def refresh(self) -> None:
        scenario, base = self.document.scenario, self.document.project.base
        first = int(base.settings.year or 0)
        self.show_button.setEnabled(bool(first and base.growth))
        if first:
            unset = self.year.value() < first
            self.year.setMinimum(first)
            self.year.setValue(first + _YEARS_AHEAD if unset else self.year.value())
        level = self.tr("This scenario has no growth, so every year is the same.")
        self.notice.say(level if first and not scenario.growth else "")
        if scenario is self._asked and (self.outlook or self.worker.busy):
            return
        self._asked, self.outlook = scenario, None
        self.measure_button.setEnabled(False)
        self.worker.drop()
        if scenario.settings.year is None:
            text = self.tr("Say which year the demand is for, to see the years after it.")
            self.stage.say(
                text, self.tr("Set the base year…"), lambda: ask_terms(self, self.document)
            )
        else:
            self.stage.wait(
                self.tr("Solving “{0}” year by year…").format(self.document.scenario_name)
            )
            self.worker.start(partial(outlook_of, scenario))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.worker.busy and not event.spontaneous():
            self.worker.drop()
            self.invalidate()

    def _show(self, outlook: Outlook) -> None:
        self.outlook = outlook
        self.table.set_table(filling_table(outlook))
        self.tonnes.set_chart(tonnes_chart(outlook))
        empty = self.tr("No limit comes near to filling in these years.")
        self.filling.set_chart(filling_chart(outlook), empty)
        self.measure_button.setEnabled(bool(outlook.fillings))
        if outlook.fillings:
            self.table.choose_row(0)
        self.stage.show_content()

    def _fail(self, text: str) -> None:
        self.stage.say(text)

    def _make_measure(self) -> None:
        if self.outlook and self.outlook.fillings:
            rows = self.table.chosen_rows()[:_MOST_LIMITS] or [0]
            limits = [self.outlook.fillings[row].limit for row in rows]
            if variant_id := measure_for_limits(self, self.workspace, limits):
                self.workspace.appraisal_requested.emit(variant_id)

    def _run_year(self) -> None:
        document, year = self.document, self.year.value()
        own = changes_of(document.project, document.current_id)
        changes = (*(change for change in own if not isinstance(change, InYear)), InYear(year))
        if known := next((v for v in document.project.variants if v.changes == changes), None):
            document.choose_scenario(known.id)
        else:
            start = document.scenario_name.rpartition(" in ")[0] if len(changes) == len(own) else ""
            name = self.tr("{0} in {1}").format(start or document.scenario_name, year)
            add_variant(self.workspace, name, changes)
        start_run(self, self.workspace)
