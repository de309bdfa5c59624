"""The dialog of a measure: what it builds, what it costs, and when."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from railmodal import Investment, Project
from railmodal._appraisal import (
    Measure,
    comparison_faults,
    cost_items,
    measures_of,
    overlaps,
    proposed_cost,
)
from railmodal._project import Variant, unique_name
from railmodal._scenario import apply_changes, describe
from railmodal._wording import capital, three_figures

from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.cards import card
from ...widgets.results.locale import locale_numbers
from ..variants.fields import narrow_combo
from .fields import MoneyBox, TickList, whole_box
from .works import Works

_MOST_LINES = 5
_YEARS_TO_BUILD = 3


class MeasureDialog(QDialog):
    def __init__(
        self, parent: QWidget, project: Project, kinds: Mapping[str, Works], old: Variant | None
    ) -> None:
        """``kinds`` is by title; ``old`` is the variant to be costed, if it exists already."""
        super().__init__(parent)
        self.setWindowTitle(self.tr("Cost of a measure") if old else self.tr("New measure"))
        self._project, self._old, self._proposed = project, old, 0.0
        self._others = measures_of(project, (v for v in project.variants if v is not old))
        self._others = [measure for measure in self._others if measure.variant.investment]
        self.kind, self._forms = narrow_combo(), QStackedWidget()
        self.kind.setAccessibleName(self.tr("Kind of measure"))
        self.kind.setVisible(len(kinds) > 1)
        for title, works in kinds.items():
            self.kind.addItem(title)
            self._forms.addWidget(works)
            works.changed.connect(self._update)
        self.summary = with_role(plain_label(wrap=True), "muted")
        self.caution = with_role(plain_label(wrap=True), "badge")
        self.proposal = with_role(plain_label(wrap=True), "muted")
        self.use_proposal = QPushButton(self.tr("Use the p&roposal"), autoDefault=False)
        given = old.investment if old else None
        self._make_fields(given)
        self._following = given is None
        """The cost follows the proposal until the planner enters another."""
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        self._lay_out()

        self.kind.currentIndexChanged.connect(self._forms.setCurrentIndex)
        self.kind.currentIndexChanged.connect(self._update)
        self.cost.valueChanged.connect(self._follow_cost)
        self.use_proposal.clicked.connect(self._take_proposal)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._update()

    @property
    def works(self) -> Works:
        works = self._forms.currentWidget()
        assert isinstance(works, Works)
        return works

    def variant(self) -> Variant:
        investment = Investment(
            self.cost.amount,
            self.upkeep.amount,
            self.opens.value(),
            self.life.value(),
            self.needs.ticked,
            tuple(key for key in self.excludes.ticked if key not in self.needs.ticked),
        )
        name = unique_name(self.name.text().strip() or self.works.name(), self._taken())
        old = self._old or Variant(name=name)
        return replace(old, name=name, changes=self.works.changes(), investment=investment)

    def _taken(self) -> list[str]:
        return [name for name in self._project.names if not self._old or name != self._old.name]

    def _make_fields(self, given: Investment | None) -> None:
        settings = self._project.base.settings
        self.base_year = first = int(settings.year or date.today().year)
        last = first + int(settings.appraisal_years) - 1
        start = given or Investment(opens=first + _YEARS_TO_BUILD)
        self.name = QLineEdit(self._old.name if self._old else "")
        self.cost = MoneyBox(settings.currency)
        self.upkeep = MoneyBox(settings.currency, self.tr(" a year"))
        self.cost.set_amount(max(0.0, start.cost))
        self.upkeep.set_amount(max(0.0, start.upkeep))
        self._usual_upkeep = self.upkeep.amount if given is None else None
        self.opens = whole_box(first, last, int(start.opens or first + 1))
        self.life = whole_box(1, 500, int(start.life), self.tr("years"))
        names = {measure.variant.id: measure.name for measure in self._others}
        self.needs = TickList(self.tr("Needs"), names, start.needs)
        self.excludes = TickList(self.tr("Excludes"), names, start.excludes)

    def _lay_out(self) -> None:
        fields = QWidget()
        form = QFormLayout(fields)
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(self.tr("&Name"), self.name)
        form.addRow(self.tr("&Cost"), self.cost)
        form.addRow(self.proposal)
        form.addRow("", self.use_proposal)
        form.addRow(self.tr("&Upkeep"), self.upkeep)
        form.addRow(self.tr("O&pens in"), self.opens)
        form.addRow(self.tr("L&ife"), self.life)
        what = card(self.kind, self._forms, self.summary, heading=self.tr("What"), stretch=True)
        cards = QHBoxLayout()
        cards.addWidget(what, 1)
        cards.addWidget(card(fields, heading=self.tr("Investment"), stretch=True), 1)
        links = QWidget()
        grid = QGridLayout(links)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(plain_label(self.tr("It can be built only together with")), 0, 0)
        grid.addWidget(plain_label(self.tr("It cannot be built together with")), 0, 1)
        grid.addWidget(self.needs, 1, 0)
        grid.addWidget(self.excludes, 1, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(cards)
        layout.addWidget(links, 1)
        layout.addWidget(self.caution)
        layout.addWidget(self.buttons)
        links.setVisible(bool(self._others))
        self.resize(820, 540 if self._others else 400)

    def _update(self) -> None:
        base, works, numbers = self._project.base, self.works, locale_numbers()
        changes = works.changes()
        built = apply_changes(base, changes)
        lines = [str(line) for line in describe(base, changes, number)]
        if len(lines) > _MOST_LINES:
            more = self.tr("and {0} more").format(len(lines) - _MOST_LINES + 1)
            lines[_MOST_LINES - 1 :] = [more]
        self.summary.setText("\n".join(lines) or works.lack())
        name = unique_name(works.name(), self._taken())
        self.name.setPlaceholderText(name)
        items = cost_items(base, built, self._project.unit_costs, numbers)
        self._proposed = proposed_cost(items)
        proposal = self.tr("Proposed from the unit costs: {0}, for {1}.").format(
            numbers.rough(self._proposed, base.settings.currency), "; ".join(i.what for i in items)
        )
        self.proposal.setText(proposal if items else self.tr("No unit cost covers this change."))
        if self._following:
            self._take_proposal()
        self.use_proposal.setEnabled(self.cost.amount != self._proposed)
        faults = list(comparison_faults(base, built, self.tr("it")))
        new = Measure(Variant(name=name), base, built)
        shared = [str(found) for other in self._others for found in overlaps([new, other])]
        cautions = [f"{capital(fault.cause)}. {fault.remedy}" for fault in faults] + shared[:2]
        self.caution.setText("\n".join(cautions))
        self.caution.setVisible(bool(cautions))
        self.ok.setEnabled(bool(changes or self._old) and not faults)

    def _take_proposal(self) -> None:
        self.cost.set_amount(self._proposed)
        self._follow_cost()

    def _follow_cost(self) -> None:
        self._following = self.cost.amount == self._proposed
        self.use_proposal.setEnabled(not self._following)
        if self.upkeep.amount == self._usual_upkeep:
            self._usual_upkeep = three_figures(self.cost.amount * self._project.unit_costs.upkeep)
            self.upkeep.set_amount(self._usual_upkeep)
