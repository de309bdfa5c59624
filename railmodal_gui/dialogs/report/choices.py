"""The report dialog's side: which scenarios, which sections, what paper."""

from collections.abc import Sequence

from PySide6.QtCore import QLocale, QSettings, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from railmodal import Project
from railmodal._project import current_package, scenario_names

from ...formatting import plain_label, tooltip
from ...report.options import PACKAGE, PAPERS, SECTIONS, USUAL_SECTIONS, ReportOptions
from ...theme import with_role
from ..variants.fields import narrow_combo, offer_scenarios

_ID = Qt.ItemDataRole.UserRole
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class ReportChoices(QWidget):
    """The paper and the sections are remembered."""

    changed = Signal()

    def __init__(self, project: Project, scenario_ids: Sequence[str], lead: str) -> None:
        super().__init__()
        self.scenarios = QListWidget()
        self.scenarios.setAccessibleName(self.tr("Scenarios"))
        self.scenarios.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.scenarios.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        names = scenario_names(project)
        if (package := current_package(project)) and package.names:
            names[PACKAGE] = self.tr("Best package")
        scenario_ids = [key for key in scenario_ids if key in names]
        reference = scenario_ids[:1] if len(scenario_ids) > 1 else ()
        for scenario_id in dict.fromkeys([*reference, *names]):
            item = QListWidgetItem(names[scenario_id], self.scenarios)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 8))
            item.setData(_ID, scenario_id)
            item.setToolTip(tooltip(names[scenario_id]))
            ticked = scenario_id in scenario_ids
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._names, self._wanted_lead = names, lead
        self.lead = narrow_combo(12)
        self._offer_leads()
        titles = (
            self.tr("Rail and road"),
            self.tr("Appraisal"),
            self.tr("Zones and terminals"),
            self.tr("Carriers"),
            self.tr("Bottlenecks"),
            self.tr("Assumptions"),
            self.tr("Method and accuracy"),
            self.tr("Trains and tracks in detail"),
            self.tr("Every flow"),
        )
        self.sections = {key: QCheckBox(title) for key, title in zip(SECTIONS, titles, strict=True)}
        self.paper = QComboBox()
        self.paper.addItems(PAPERS)
        self._recall()

        layout = QVBoxLayout(self)
        layout.setSpacing(3)
        hint = self.tr("Tick several to compare them with the first.")
        layout.addWidget(with_role(plain_label(hint, wrap=True), "muted"))
        layout.addWidget(self.scenarios, 1)
        layout.addWidget(with_role(plain_label(self.tr("After page one")), "heading"))
        for box in self.sections.values():
            layout.addWidget(box)
            box.toggled.connect(self._change)
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(self.tr("&Lead with"), self.lead)
        form.addRow(self.tr("P&aper"), self.paper)
        layout.addSpacing(6)
        layout.addLayout(form)
        self.scenarios.itemChanged.connect(self._offer_leads)
        self.scenarios.itemChanged.connect(self._change)
        self.lead.activated.connect(self._choose_lead)
        self.paper.currentIndexChanged.connect(self._change)

    @property
    def scenario_ids(self) -> list[str]:
        items = map(self.scenarios.item, range(self.scenarios.count()))
        return [item.data(_ID) for item in items if item.checkState() == Qt.CheckState.Checked]

    @property
    def options(self) -> ReportOptions:
        sections = frozenset(key for key, box in self.sections.items() if box.isChecked())
        lead = self.lead.currentData() or ""
        return ReportOptions(paper=self.paper.currentText(), sections=sections, lead=lead)

    def _offer_leads(self) -> None:
        others = {key: self._names[key] for key in self.scenario_ids[1:]}
        leads = {"": self.tr("The largest change"), **others} if len(others) > 1 else others
        offer_scenarios(self.lead, leads, self._wanted_lead)
        self.lead.setEnabled(len(others) > 1)

    def _choose_lead(self) -> None:
        self._wanted_lead = self.lead.currentData()
        self._change()

    def _recall(self) -> None:
        settings = QSettings()
        usual_paper = "Letter" if QLocale().territory() in _LETTER_COUNTRIES else "A4"
        self.paper.setCurrentText(str(settings.value("report/paper", usual_paper)))
        usually_left_out = " ".join(set(SECTIONS) - USUAL_SECTIONS)
        left_out = str(settings.value("report/left_out", usually_left_out)).split()
        for key, box in self.sections.items():
            box.setChecked(key not in left_out)

    def _change(self) -> None:
        settings, options = QSettings(), self.options
        settings.setValue("report/paper", options.paper)
        settings.setValue("report/left_out", " ".join(sorted(set(SECTIONS) - options.sections)))
        self.changed.emit()
