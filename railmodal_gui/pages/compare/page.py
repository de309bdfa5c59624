"""The Compare page: scenarios on the left, their results side by side on the right."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from railmodal._analysis.comparison import Run
from railmodal._project import BASE, scenario_names
from railmodal._wording import listed

from ...dialogs.report.actions import open_report
from ...dialogs.variants.fields import narrow_combo, offer_scenarios
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.results.locale import locale_numbers
from ...workspace import Page, Workspace
from .export import export_comparison
from .scenario_panel import ScenarioPanel
from .tabs import IndicatorsTab, MapTab, ShiftsTab, SweepTab


class ComparePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._runs: dict[str, Run] = {}
        self._reference_id = BASE
        self._just_opened = True
        self.panel = ScenarioPanel(workspace)
        self.indicators, self.map, self.shifts = IndicatorsTab(), MapTab(), ShiftsTab()
        self.sweep = SweepTab()
        self._views = {
            self.tr("Indicators"): self.indicators,
            self.tr("Difference map"): self.map,
            self.tr("Largest shifts"): self.shifts,
            self.tr("Sweep"): self.sweep,
        }
        self.tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        for title, view in self._views.items():
            self.tabs.addTab(title)
            self._stack.addWidget(view)
        self.hint = with_role(plain_label(wrap=True), "muted")
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(90)
        self._stack.addWidget(self.hint)
        self.reference = narrow_combo(14)
        self.warning = plain_label(wrap=True)
        self.banner = with_role(QFrame(), "banner")
        QHBoxLayout(self.banner).addWidget(self.warning)
        self.report_button = QPushButton(self.tr("Report…"))
        self.export_button = QPushButton(self.tr("Export"))
        self._lay_out()

        menu = QMenu(self)
        menu.addAction(self.tr("Tables to Excel…"), self._export)
        self._save_map = menu.addAction(self.tr("Difference map…"), self.map.save_picture)
        self.export_button.setMenu(menu)
        self.report_button.clicked.connect(self._report)
        self.reference.activated.connect(self._choose_reference)
        self.tabs.currentChanged.connect(self._show_view)
        self.panel.scenarios.ticks_changed.connect(self.invalidate)
        self.document.project_changed.connect(self.invalidate)
        self.document.scenario_changed.connect(self.invalidate)
        workspace.runner.started.connect(self.invalidate)
        workspace.runner.busy_changed.connect(self.invalidate)
        self.document.opened.connect(self._forget)

    def refresh(self) -> None:
        project = self.document.project
        names = scenario_names(project)
        self.panel.scenarios.refresh()
        if self._reference_id not in names:
            self._reference_id = BASE
        offer_scenarios(self.reference, names, self._reference_id)
        wanted = dict.fromkeys([self._reference_id, *self.panel.scenarios.ticked])
        self._runs = {key: run for key in wanted if (run := self._run(key, names[key]))}
        stale = [f"“{names[k]}”" for k in wanted if k in project.results and k not in self._runs]
        text = self.tr("Left out because changed since the last run: {0}. Run all to catch up.")
        self.warning.setText(text.format(listed(stale)))
        self.banner.setVisible(bool(stale))
        comparable = self._reference_id in self._runs and len(self._runs) > 1
        self.report_button.setEnabled(comparable)
        self.export_button.setEnabled(comparable)
        if self.sweep.show_project(project) and not self._just_opened:
            self.tabs.setCurrentIndex(list(self._views.values()).index(self.sweep))
        self._just_opened = False
        self._show_view()

    def _lay_out(self) -> None:
        label = plain_label(self.tr("&Against"))
        label.setBuddy(self.reference)
        head = QHBoxLayout()
        head.addWidget(self.tabs)
        head.addStretch()
        for widget in (label, self.reference, self.export_button, self.report_button):
            head.addWidget(widget)
        right = QWidget()
        column = QVBoxLayout(right)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        head.setSpacing(6)
        column.addLayout(head)
        column.addWidget(self.banner)
        column.addWidget(self._stack, 1)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=16)
        splitter.addWidget(self.panel)
        splitter.addWidget(right)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([330, 820])
        layout = QHBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.addWidget(splitter)

    def _run(self, scenario_id: str, name: str) -> Run | None:
        result, known = self.document.project.result(scenario_id), self._runs.get(scenario_id)
        if known and known.name == name and known.result == result:
            return known
        return Run(name, result, locale_numbers()) if result else None

    def _show_view(self) -> None:
        view = list(self._views.values())[self.tabs.currentIndex()]
        hint = "" if view is self.sweep else self._what_is_missing()
        self.hint.setText(hint)
        self._stack.setCurrentWidget(self.hint if hint else view)
        self._save_map.setEnabled(view is self.map and not hint)
        if hint:
            return
        runs = list(self._runs.values())
        if isinstance(view, IndicatorsTab):
            view.view.show_runs(runs)
        elif isinstance(view, MapTab | ShiftsTab):
            chosen_id, chosen = self.document.current_id, None
            if chosen_id != self._reference_id:
                chosen = self._run(chosen_id, self.document.scenario_name)
            view.show_pair(runs[0], chosen or runs[-1])

    def _what_is_missing(self) -> str:
        if not self.document.project.variants:
            return self.tr(
                "Ask what would happen if a track closed, trains grew longer or road prices "
                "rose.\n\nChoose New to make a variant of the base, then run it to see both "
                "side by side."
            )
        if self._reference_id not in self._runs or len(self._runs) < 2:
            if self.panel.scenarios.ticked in ([], [self._reference_id]):
                return self.tr("Tick the scenarios to compare in the list on the left.")
            if self.workspace.runner.busy:
                text = self.tr("Solving “{0}”. The comparison appears as the runs finish.")
                return text.format(self.workspace.runner.label)
            return self.tr(
                "A comparison needs up-to-date results for “{0}” and one more scenario.\n\n"
                "Run all solves those that lack one."
            ).format(self.reference.currentText())
        return ""

    def _choose_reference(self) -> None:
        self._reference_id = self.reference.currentData()
        self.refresh()

    def _forget(self) -> None:
        self._reference_id, self._just_opened = BASE, True
        self.tabs.setCurrentIndex(0)

    def _report(self) -> None:
        open_report(self, self.workspace, list(self._runs))

    def _export(self) -> None:
        export_comparison(self, self.workspace, list(self._runs.values()))
