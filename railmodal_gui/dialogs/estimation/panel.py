"""The tab of the Choice model page that fits coefficients to observations."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from railmodal import InputError, Scenario
from railmodal._analysis.estimation import (
    ChoiceTable,
    Fit,
    Observations,
    Term,
    adopt,
    estimate,
    matching_attributes,
    observed_demand,
    plain_terms,
    terms_on_offer,
    with_attributes,
)
from railmodal._wording import capital

from ...formatting import number, plain_label, tooltip
from ...theme import with_role
from ...widgets.progress import Cancelled, in_background
from ...workspace import Page, Workspace
from .attribute_dialog import AttributeDialog
from .calibration_dialog import offer_calibration
from .fit_view import FitView
from .table_opening import open_choice_table
from .term_picker import TermPicker


class EstimationPanel(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.fit: Fit | None = None
        self._table: ChoiceTable | None = None
        self._observations: Observations | None = None
        self._offer: tuple[list[Term], list[Term]] | None = None

        self.source = QComboBox()
        self.source.addItem(self.tr("Observed tonnes in the demand table"))
        self.source.setAccessibleName(self.tr("Observations"))
        self.import_button = QPushButton(self.tr("Import a table of choices…"))
        self.summary = with_role(plain_label(wrap=True), "muted")
        self.picker = TermPicker()
        self.view = FitView()
        self.message = with_role(plain_label(wrap=True), "muted")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self.state = with_role(plain_label(wrap=True), "muted")
        self.adopt_button = with_role(QPushButton(self.tr("Adopt the estimates")), "primary")
        self.calibrate_button = QPushButton(self.tr("Calibrate…"))
        self.calibrate_button.setToolTip(
            tooltip(self.tr("Make the base scenario match each flow's observed rail tonnes."))
        )
        self._lay_out()

        self.source.currentIndexChanged.connect(self.invalidate)
        self.import_button.clicked.connect(self._import_table)
        self.picker.changed.connect(self._estimate)
        self.adopt_button.clicked.connect(self._adopt)
        self.calibrate_button.clicked.connect(lambda: offer_calibration(self, self.workspace))
        self.document.scenario_changed.connect(self.invalidate)
        self.document.opened.connect(self._forget_table)

    def _lay_out(self) -> None:
        side = QWidget()
        side.setFixedWidth(max(270, self.source.sizeHint().width()))
        choices = QVBoxLayout(side)
        choices.setContentsMargins(0, 0, 0, 0)
        choices.addWidget(with_role(plain_label(self.tr("Observations")), "heading"))
        for widget in (self.source, self.import_button, self.summary):
            choices.addWidget(widget)
        choices.addWidget(with_role(plain_label(self.tr("What to estimate")), "heading"))
        choices.addWidget(self.picker, 1)
        self.message.setContentsMargins(120, 0, 120, 0)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.view)
        actions = QHBoxLayout()
        actions.addWidget(self.state, 1)
        actions.addWidget(self.adopt_button)
        actions.addWidget(self.calibrate_button)
        outcome = QVBoxLayout()
        outcome.addWidget(self._stack, 1)
        outcome.addLayout(actions)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 10, 0, 0)
        layout.addWidget(side)
        layout.addSpacing(8)
        layout.addLayout(outcome, 1)

    @property
    def _chosen_table(self) -> ChoiceTable | None:
        return self._table if self.source.currentIndex() == 1 else None

    def refresh(self) -> None:
        scenario, table = self.document.scenario, self._chosen_table
        try:
            seen = table.observations if table else self._observe(scenario)
        except Cancelled:
            self._observations = None
            self._estimate()
            return
        self._observations = seen
        offer = terms_on_offer(scenario, seen.products, table.terms if table else None)
        # An edit elsewhere must not undo the planner's ticks.
        if offer != self._offer:
            same_ticks = self._offer is not None and self._offer[1] == offer[1]
            self.picker.offer(offer[0], self.picker.ticked() if same_ticks else offer[1])
            self._offer = offer
        text = self.tr("Choices used: {}.") if seen.are_choices else self.tr("Rows used: {}.")
        self.summary.setText(" ".join([text.format(number(len(seen.rail))), *seen.notes]))
        base = self.document.project.base
        self.calibrate_button.setEnabled(any(r.observed_rail_t is not None for r in base.demand))
        self._estimate()

    def _observe(self, scenario: Scenario) -> Observations:
        label = self.tr("Finding each flow's rail routes…")
        return in_background(self, label, lambda job: observed_demand(scenario))

    def _estimate(self) -> None:
        self.fit = None
        if self._observations is None or not len(self._observations.rail):
            self.message.setText(
                self.tr(
                    "There is nothing to estimate from yet.\n\nOn the Demand page, fill the column "
                    "Observed by rail for flows that have a rail route. Or import a table with "
                    "the columns rail and road (1 or 0 for a choice, or tonnes) and pairs such as "
                    "rail_price and road_price."
                )
            )
        else:
            try:
                self.fit = estimate(self._observations, self.picker.ticked())
                self.view.show_fit(self.fit, self.document.scenario)
            except InputError as error:
                finding = error.findings[0]
                self.message.setText(f"{capital(finding.cause)}.\n{finding.remedy}")
        self._stack.setCurrentWidget(self.view if self.fit else self.message)
        self._show_state()

    def _show_state(self) -> None:
        scenario = self.document.scenario
        in_use = self.fit is not None and (
            adopt(scenario, self.fit).coefficients == scenario.coefficients
        )
        self.adopt_button.setEnabled(self.fit is not None and not in_use)
        if in_use:
            self.state.setText(self.tr("The scenario uses these estimates."))
        elif self.fit and any(row.rail_pivot for row in scenario.demand):
            self.state.setText(
                self.tr("The scenario is calibrated. Adopting clears that: calibrate again after.")
            )
        elif self.fit:
            self.state.setText(
                self.tr("Adopting replaces the coefficients table. Undo brings it back.")
            )
        else:
            self.state.clear()

    def _adopt(self) -> None:
        fit = self._in_scenario_terms(self.fit) if self.fit else None
        if fit:
            label = self.tr("Adopt the estimates")
            self.document.edit(label, adopt(self.document.scenario, fit))
            self.workspace.status_message.emit(
                self.tr("The estimates are now the coefficients' values and deviations.")
            )

    def _in_scenario_terms(self, fit: Fit) -> Fit | None:
        if not self._chosen_table:
            return fit
        matches = matching_attributes(self.document.scenario, fit)
        attributes = {name: term for name, term in matches.items() if term}
        if len(attributes) < len(matches):
            dialog = AttributeDialog(self, matches, plain_terms(self.document.scenario))
            accepted = dialog.exec()
            dialog.deleteLater()
            if not accepted:
                return None
            attributes = dialog.attributes()
        return with_attributes(fit, attributes)

    def _import_table(self) -> None:
        if table := open_choice_table(self):
            self._forget_table()
            self._table = table
            self.source.addItem(table.name)
            self.source.setCurrentIndex(1)

    def _forget_table(self) -> None:
        self._table = self._offer = None
        self.source.removeItem(1)
