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
from railmodal._project import scenario_names

from ...formatting import plain_label, tooltip
from ...report.options import PAPERS, SECTIONS, USUAL_SECTIONS, ReportOptions
from ...theme import with_role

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
        reference = scenario_ids[:1] if len(scenario_ids) > 1 else ()
        for scenario_id in dict.fromkeys([*reference, *names]):
            item = QListWidgetItem(names[scenario_id], self.scenarios)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 8))
            item.setData(_ID, scenario_id)
            item.setToolTip(tooltip(names[scenario_id]))
            ticked = scenario_id in scenario_ids
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
            if scenario_id == lead:
                self.scenarios.setCurrentItem(item)
        titles = (
            self.tr("Appraisal"),
            self.tr("Rail and road"),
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
        hint = self.tr("Ticked scenarios are compared with the first. The selected one leads.")
        layout.addWidget(with_role(plain_label(hint, wrap=True), "muted"))
        layout.addWidget(self.scenarios, 1)
        layout.addWidget(with_role(plain_label(self.tr("After page one")), "heading"))
        for box in self.sections.values():
            layout.addWidget(box)
            box.toggled.connect(self._change)
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(self.tr("P&aper"), self.paper)
        layout.addSpacing(6)
        layout.addLayout(form)
        self.scenarios.itemChanged.connect(self._change)
        self.scenarios.currentRowChanged.connect(self._change)
        self.paper.currentIndexChanged.connect(self._change)

    @property
    def scenario_ids(self) -> list[str]:
        items = map(self.scenarios.item, range(self.scenarios.count()))
        return [item.data(_ID) for item in items if item.checkState() == Qt.CheckState.Checked]

    @property
    def options(self) -> ReportOptions:
        sections = frozenset(key for key, box in self.sections.items() if box.isChecked())
        selected = self.scenarios.currentItem()
        lead = selected.data(_ID) if selected else ""
        return ReportOptions(paper=self.paper.currentText(), sections=sections, lead=lead)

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
