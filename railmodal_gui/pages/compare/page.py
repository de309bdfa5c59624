"""The Compare page: scenarios on the left, their answers side by side on the right."""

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

from railmodal import InputError
from railmodal._analysis.comparison import Comparison, Parameter, Run
from railmodal._project import BASE, scenario_names
from railmodal._wording import listed

from ...dialogs.report.actions import open_report
from ...dialogs.variants.fields import narrow_combo, offer_scenarios
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.automatic_services import switch_to_automatic
from ...workspace import Page, Workspace
from .export import export_comparison
from .scenario_panel import ScenarioPanel
from .tabs import AnswerTab, IndicatorsTab, MapTab, ShiftsTab, SweepTab, Tab
from .working_out import WorkingOut


class ComparePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.comparison = Comparison(self.document.project, [BASE], workspace.previews)
        self._lead: Run | None = None
        self._known_variants: set[str] | None = None
        self.working_out = WorkingOut(self, workspace)
        self.panel = ScenarioPanel(workspace)
        self.answer, self.indicators = AnswerTab(), IndicatorsTab()
        self.map, self.shifts, self.sweep = MapTab(), ShiftsTab(), SweepTab()
        self._views: dict[str, Tab] = {
            self.tr("Answer"): self.answer,
            self.tr("Indicators"): self.indicators,
            self.tr("Map"): self.map,
            self.tr("Shifts"): self.shifts,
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
        self.answer.follow_button.clicked.connect(lambda: switch_to_automatic(self.document))
        self.reference.activated.connect(self._choose_reference)
        self.tabs.currentChanged.connect(self._show_view)
        self.panel.scenarios.sweep_chosen.connect(self._turn_to_sweep)
        self.working_out.advanced.connect(self.invalidate)
        self.document.project_changed.connect(self.invalidate)
        self.document.scenario_changed.connect(self.invalidate)
        workspace.runner.started.connect(self.invalidate)
        workspace.runner.busy_changed.connect(self.invalidate)
        self.document.opened.connect(self._forget)

    def refresh(self) -> None:
        project, previews = self.document.project, self.workspace.previews
        names, chosen = scenario_names(project), self.document.current_id
        reference = project.reference if project.reference in names else BASE
        self.panel.scenarios.refresh()
        offer_scenarios(self.reference, names, reference)
        ticked = [key for key in names if key not in project.unticked]
        self.comparison = comparison = Comparison(project, [reference, *ticked], previews)
        own = Comparison(project, [reference, chosen], previews)
        waiting = [*own.waiting, *comparison.waiting] if project.variants else []
        self.working_out.ask_for([previews.sides(project, reference, key) for key in waiting])
        if not waiting:
            previews.keep_only(project)
        if reference not in comparison.runs:  # A presentation works out its variants alone.
            self._lead = None
        elif chosen != reference and chosen not in own.failures:
            self._lead = comparison.runs.get(chosen) or own.runs.get(chosen)
        else:
            self._lead = comparison.lead() if comparison.others else None
        self._warn()
        complete = bool(comparison.others) and not comparison.waiting
        self.report_button.setEnabled(complete)
        self.export_button.setEnabled(complete)
        self._turn_to_new_sweep()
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

    def _warn(self) -> None:
        comparison, names, parts = self.comparison, scenario_names(self.document.project), []
        if comparison.failures:
            failed = listed(f"“{names[key]}”" for key in comparison.failures)
            parts.append(self.tr("Left out: {0}. {1}").format(failed, self._first_failure()))
        if comparison.waiting:
            parts.append(self.tr("Still to be worked out: {0}.").format(len(comparison.waiting)))
        self.warning.setText(" ".join(parts))
        self.banner.setVisible(bool(parts) and self._lead is not None)

    def _first_failure(self) -> str:
        failure = next(iter(self.comparison.failures.values()))
        if isinstance(failure, InputError):
            return self.tr("There are errors, such as: {0}.").format(failure.findings[0].cause)
        return str(failure)

    def _turn_to_new_sweep(self) -> None:
        """One that has just gained several variants at once."""
        known, variants = self._known_variants, self.document.project.variants
        self._known_variants = {variant.id for variant in variants}
        for sweep in self.comparison.sweeps if known is not None else ():
            if len(set(sweep.variant_ids).difference(known or ())) > 1:
                self._turn_to_sweep(sweep.parameter)

    def _turn_to_sweep(self, parameter: Parameter) -> None:
        self.sweep.parameter = parameter
        self.tabs.setCurrentIndex(list(self._views.values()).index(self.sweep))
        self._show_view()

    def _show_view(self) -> None:
        view = list(self._views.values())[self.tabs.currentIndex()]
        self.hint.setText("" if self._lead else self._what_is_missing())
        self._stack.setCurrentWidget(view if self._lead else self.hint)
        self._save_map.setEnabled(view is self.map and self._lead is not None)
        if self._lead:
            view.show_comparison(self.comparison, self._lead)

    def _what_is_missing(self) -> str:
        if not self.document.project.variants:
            return self.tr(
                "Ask what would happen if a track closed, trains grew longer or road prices "
                "rose.\n\nChoose New to make a variant of the base, and see both side by side."
            )
        if self.working_out.busy:
            return self.tr("Working out the comparison…")
        if self.comparison.failures:
            name = scenario_names(self.document.project)[next(iter(self.comparison.failures))]
            text = self.tr("“{0}” cannot be worked out. {1}\n\nChoose it to see its problems.")
            return text.format(name, self._first_failure())
        return self.tr("Tick the scenarios to compare in the list on the left.")

    def _choose_reference(self) -> None:
        label = self.tr("Compare against another scenario")
        self.document.edit_project(label, reference=self.reference.currentData())

    def _forget(self) -> None:
        self._known_variants, self._lead = None, None
        self.tabs.setCurrentIndex(0)

    def _report(self) -> None:
        comparison = self.comparison
        open_report(self, self.workspace, [key for key in comparison.ids if key in comparison.runs])

    def _export(self) -> None:
        export_comparison(self, self.workspace, self.comparison)
