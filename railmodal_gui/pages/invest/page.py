"""Is it worth building, and what should we build?"""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from ...workspace import Page, Workspace
from .appraisal_tab import AppraisalTab
from .measures_tab import MeasuresTab
from .package_tab import PackageTab
from .range_tab import RangeTab
from .target_tab import TargetTab
from .years_tab import YearsTab


class InvestPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.years, self.measures = YearsTab(workspace), MeasuresTab(workspace)
        self.appraisal, self.package = AppraisalTab(workspace), PackageTab(workspace)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.years, self.tr("Years"))
        self.tabs.addTab(self.measures, self.tr("Measures"))
        self.tabs.addTab(self.appraisal, self.tr("Appraisal"))
        self.tabs.addTab(self.package, self.tr("Best package"))
        self.target, self.likely = TargetTab(workspace), RangeTab(workspace)
        self.tabs.addTab(self.target, self.tr("Reach a target"))
        self.tabs.addTab(self.likely, self.tr("Likely range"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 8, 16, 10)
        layout.addWidget(self.tabs)

        self.document.opened.connect(self._turn_to_start)
        self._turn_to_start()

    def show_variant(self, variant_id: str) -> None:
        self.appraisal.choose(variant_id)
        self.tabs.setCurrentWidget(self.appraisal)

    def _turn_to_start(self) -> None:
        measures = sum(bool(variant.investment) for variant in self.document.project.variants)
        self.tabs.setCurrentWidget(self.package if measures > 1 else self.measures)
