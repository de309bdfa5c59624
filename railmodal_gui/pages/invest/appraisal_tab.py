"""What one measure is worth."""

from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton

from railmodal._appraisal import appraisal_verdict, has_break_even, known_appraisal, work_out
from railmodal._investment import Appraisal
from railmodal._project import BASE, scenario_names

from ...dialogs.measures.actions import cost_variant, new_measure
from ...dialogs.measures.terms import ask_terms, lacks_terms
from ...dialogs.report.actions import open_report
from ...dialogs.variants.fields import narrow_combo, offer_scenarios
from ...formatting import plain_label
from ...widgets.results.locale import locale_numbers
from ...widgets.results.money_charts import benefits_chart, gains_chart
from ...workspace import Page, Workspace
from .parts import Stage, export_appraisal, reveal_in_base, tab_layout
from .verdict_view import VerdictView
from .worker import Worker


class AppraisalTab(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._chosen = ""
        self.shown: Appraisal | None = None
        self.worker: Worker[Appraisal] = Worker(self, self._take, self._fail)
        self.measure, label = narrow_combo(34), plain_label(self.tr("&Measure"))
        label.setBuddy(self.measure)
        self.cost_button = QPushButton(self.tr("Cost…"))
        self.terms_button = QPushButton(self.tr("Assumptions…"))
        self.export_button = QPushButton(self.tr("Export to Excel…"))
        self.report_button = QPushButton(self.tr("Report…"))
        self.view = VerdictView()
        self.stage = Stage(self.view)
        right = [self.terms_button, self.export_button, self.report_button]
        tab_layout(self, [label, self.measure, self.cost_button], [*right]).addWidget(self.stage, 1)

        self.measure.activated.connect(lambda: self.choose(self.measure.currentData()))
        self.cost_button.clicked.connect(lambda: cost_variant(self, workspace, self._chosen))
        self.terms_button.clicked.connect(
            lambda: reveal_in_base(workspace, "settings", "discount_rate")
        )
        self.export_button.clicked.connect(self._export)
        self.report_button.clicked.connect(
            lambda: open_report(self, workspace, [BASE, self._chosen])
        )
        self.document.project_changed.connect(self.invalidate)

    def choose(self, variant_id: str) -> None:
        self._chosen = variant_id
        self.invalidate()

    def refresh(self) -> None:
        project = self.document.project
        names = scenario_names(project)
        del names[BASE]
        if self._chosen not in names:
            costed = (variant.id for variant in project.variants if variant.investment)
            wishes = (self.document.current_id, *costed, *names)
            self._chosen = next((wish for wish in wishes if wish in names), "")
        offer_scenarios(self.measure, names, self._chosen)
        self.cost_button.setEnabled(bool(names))
        self.worker.drop()
        self._show(None)
        if not names:
            text = self.tr("Give a change a cost, and see whether it is worth building.")
            self.stage.say(text, self.tr("New measure…"), lambda: new_measure(self, self.workspace))
        elif lacks_terms(project.base):
            text = self.tr(
                "An appraisal needs a base year, and a price for every product's shippers."
            )
            self.stage.say(text, self.tr("Fill them in…"), lambda: ask_terms(self, self.document))
        elif known := known_appraisal(project, self._chosen):
            self._take(known)
        else:
            self.stage.wait(self.tr("Solving the base and the measure, year by year…"))
            self.worker.start(partial(work_out, project, self._chosen, break_even=False))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self.worker.busy and not event.spontaneous():
            self.worker.drop()
            self.invalidate()

    def _take(self, appraisal: Appraisal) -> None:
        self._show(appraisal)
        if not has_break_even(appraisal):
            more = self.tr("Looking for the demand at which it breaks even…")
            self.view.details.setText(f"{self.view.details.text()}\n\n{more}")
            self.worker.start(partial(work_out, self.document.project, self._chosen))

    def _fail(self, text: str) -> None:
        self._show(None)
        self.stage.say(text)

    def _show(self, appraisal: Appraisal | None) -> None:
        self.shown = appraisal
        self.export_button.setEnabled(appraisal is not None)
        self.report_button.setEnabled(appraisal is not None)
        if appraisal:
            verdict = appraisal_verdict(appraisal, self.document.project.base, locale_numbers())
            self.view.show_verdict(
                verdict,
                {
                    self.tr("Who gains"): gains_chart(appraisal),
                    self.tr("Benefit by year"): benefits_chart(appraisal),
                    self.tr("Yearly table"): verdict.tables["years"],
                    self.tr("Assumptions"): verdict.tables["assumptions"],
                },
            )
            self.stage.show_content()

    def _export(self) -> None:
        if self.shown:
            verdict = appraisal_verdict(self.shown, self.document.project.base, locale_numbers())
            export_appraisal(self, self.workspace, self.shown, verdict, self.measure.currentText())
