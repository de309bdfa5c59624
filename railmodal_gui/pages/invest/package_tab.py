"""The best measures for a budget."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton

from railmodal import best_package
from railmodal._analysis.figures import ResultTable
from railmodal._appraisal import changes_together, package_verdict
from railmodal._investment import Package, PackageProgress
from railmodal._project import BASE, current_package
from railmodal._wording import listed

from ...dialogs.measures.actions import new_measure
from ...dialogs.measures.fields import MoneyBox
from ...dialogs.measures.terms import ask_terms, lacks_terms
from ...dialogs.report.actions import open_report
from ...dialogs.variants.commands import add_variant, run_and_compare
from ...focus import finish_typing
from ...formatting import number, plain_label
from ...report.options import PACKAGE
from ...runner import Task
from ...theme import with_role
from ...widgets.charts.ink import Chart
from ...widgets.results.locale import locale_numbers
from ...widgets.results.money_charts import budget_chart, gains_chart
from ...workspace import Page, Workspace
from .parts import Notice, Stage, export_appraisal, tab_layout
from .verdict_view import VerdictView

_POLL_MS = 100


class PackageTab(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._task: Task | None = None
        self._progress: PackageProgress | None = None
        self._proposed = False
        self.budget, label = MoneyBox(), plain_label(self.tr("&Budget"))
        label.setBuddy(self.budget)
        self.budget.setSingleStep(10)
        self.budget.setMaximumWidth(190)
        self.find_button = with_role(QPushButton(self.tr("Find the best &package")), "primary")
        self.stop_button, self.prove_button = QPushButton(self.tr("Stop")), QPushButton()
        self.compare_button = QPushButton(self.tr("Compare with the base"))
        self.compare_button.setToolTip(self.tr("Add the package as a variant, and run it"))
        self.export_button = QPushButton(self.tr("Export to Excel…"))
        self.report_button = QPushButton(self.tr("Report…"))
        self.notice, self.view = Notice(), VerdictView()
        self.stage = Stage(self.view)
        layout = tab_layout(
            self,
            [label, self.budget, self.find_button, self.stop_button, self.prove_button],
            [self.compare_button, self.export_button, self.report_button],
        )
        layout.addWidget(self.notice)
        layout.addWidget(self.stage, 1)
        self._poll = QTimer(self, interval=_POLL_MS)

        self._poll.timeout.connect(self._show_progress)
        self.find_button.clicked.connect(lambda: self._find(prove=False))
        self.prove_button.clicked.connect(lambda: self._find(prove=True))
        if line := self.budget.lineEdit():
            line.returnPressed.connect(self.find_button.click)
        self.stop_button.clicked.connect(workspace.runner.stop)
        self.compare_button.clicked.connect(self._compare)
        self.export_button.clicked.connect(self._export)
        self.report_button.clicked.connect(lambda: open_report(self, workspace, [BASE, PACKAGE]))
        self.document.project_changed.connect(self.invalidate)
        self.document.opened.connect(self._forget)
        workspace.runner.busy_changed.connect(self.invalidate)
        workspace.runner.started.connect(self.invalidate)

    @property
    def searching(self) -> bool:
        return self._task is not None and self.workspace.runner.task is self._task

    def refresh(self) -> None:
        project, searching = self.document.project, self.searching
        costs = [variant.investment.cost for variant in project.variants if variant.investment]
        package, current = project.package, current_package(project)
        self.budget.set_currency(project.base.settings.currency)
        if costs and not self._proposed:
            self._proposed = True
            self.budget.set_amount(package.budget if package else float(f"{sum(costs) / 3:.1g}"))
        self.find_button.setEnabled(bool(costs) and not self.workspace.runner.busy)
        self.stop_button.setVisible(searching)
        self._offer_proof(None if self.workspace.runner.busy else current)
        for button in (self.compare_button, self.export_button):
            button.setEnabled(bool(current and current.names) and not searching)
        self.report_button.setEnabled(current is not None and not searching)
        stale = self.tr("Out of date: the base or a measure has changed since. Find it again.")
        self.notice.say(stale if package and costs and not current and not searching else "")
        if searching:
            self._poll.start()
            self._show_progress()
        elif not costs:
            text = self.tr("A package is chosen from measures: variants that have a cost.")
            self.stage.say(text, self.tr("New measure…"), lambda: new_measure(self, self.workspace))
        elif package is None:
            text = self.tr(
                "Enter a budget to see which measures to build. There are {0}, which together cost "
                "{1}. They are tried in company, since they help and hinder each other."
            )
            total = locale_numbers().rough(sum(costs), project.base.settings.currency)
            self.stage.say(text.format(number(len(costs)), total))
        else:
            self._show(package)

    def _offer_proof(self, package: Package | None) -> None:
        seconds = package.seconds_to_prove if package else None
        self.prove_button.setVisible(seconds is not None)
        minutes = max(1, round((seconds or 0) / 60))
        self.prove_button.setText(self.tr("Prove it (up to {0} min)").format(number(minutes)))

    def _show(self, package: Package) -> None:
        base = package.basis.base if package.basis else self.document.project.base
        verdict = package_verdict(package, base, locale_numbers())
        parts: dict[str, Chart | ResultTable] = {
            self.tr("Measures"): verdict.tables["measures"],
            self.tr("Runners-up"): verdict.tables["runners_up"],
            self.tr("By budget"): budget_chart(package),
        }
        if package.appraisal:
            parts[self.tr("Who gains")] = gains_chart(package.appraisal)
            parts[self.tr("Yearly table")] = verdict.tables["years"]
            parts[self.tr("Assumptions")] = verdict.tables["assumptions"]
        self.view.show_verdict(verdict, parts)
        self.stage.show_content()

    def _find(self, *, prove: bool) -> None:
        finish_typing()
        document = self.document
        if lacks_terms(document.project.base) and not ask_terms(self, document):
            return
        if prove and document.project.package:
            self.budget.set_amount(document.project.package.budget)
        project, budget, self._progress = document.project, self.budget.amount, None

        def note(progress: PackageProgress) -> None:
            self._progress = progress

        def work(_: object, should_stop: Callable[[], bool]) -> Package:
            return best_package(project, budget, note, should_stop, prove=prove)

        self._task = Task(self.tr("Best package"), work, self._store)
        self.workspace.runner.submit(self._task)

    def _store(self, package: object) -> None:
        assert isinstance(package, Package)
        earlier, self._task = current_package(self.document.project), None
        same = earlier and earlier.budget == package.budget and earlier.basis == package.basis
        if earlier and same and package.stopped and earlier.npv >= package.npv - 1:
            self.workspace.status_message.emit(self.tr("Stopped. The earlier package is kept."))
        else:
            self.document.store_package(package)

    def _show_progress(self) -> None:
        progress = self._progress
        if not self.searching:
            self._poll.stop()
        elif progress is None:
            self.stage.wait(self.tr("Checking the measures…"))
        else:
            best, currency = progress.best, self.document.project.base.settings.currency
            found = self.tr("Best so far: {0}, worth {1}.").format(
                listed(best.names, 8), locale_numbers().rough(best.npv, currency)
            )
            lines = [f"{progress.activity}… {number(progress.seconds)} s"]
            lines.append(found if best.names else self.tr("Nothing pays so far."))
            tried, sets = number(progress.tried), progress.sets
            count = self.tr("{0} of {1}").format(tried, number(sets)) if sets else tried
            lines.append(self.tr("Sets tried: {0}. Stop keeps the best.").format(count))
            share = progress.tried / sets if sets and progress.tried < sets else None
            self.stage.wait("\n\n".join(lines), share)

    def _compare(self) -> None:
        project = self.document.project
        if package := current_package(project):
            changes = changes_together(project, package.names)
            if known := next((v for v in project.variants if v.changes == changes), None):
                self.document.choose_scenario(known.id)
            else:
                budget = locale_numbers().rough(package.budget, package.currency)
                add_variant(self.workspace, self.tr("Package for {0}").format(budget), changes)
            run_and_compare(self, self.workspace)

    def _export(self) -> None:
        project = self.document.project
        if (package := current_package(project)) and package.appraisal:
            verdict = package_verdict(package, project.base, locale_numbers())
            name = self.tr("Best package")
            export_appraisal(self, self.workspace, package.appraisal, verdict, name)

    def _forget(self) -> None:
        self._task, self._proposed = None, False
