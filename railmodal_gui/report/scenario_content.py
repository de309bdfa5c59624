"""The report of one scenario."""

from railmodal._analysis.findings import key_findings
from railmodal._analysis.headline import accuracy, headline
from railmodal._analysis.result_tables import result_table
from railmodal._analysis.table import ResultTable
from railmodal._project import BASE

from ..results import charts
from ..results.flow_map import FlowMap
from .composer import KeyFigure
from .content import Content, on_paper
from .text import FINDING


class ScenarioContent(Content):
    def subject(self) -> str:
        if BASE in self.runs_by_id:
            return self.tr("Base scenario")
        return self.tr("Scenario “{0}”").format(self.first.name)

    def summary(self) -> None:
        analysis = self.first.analysis
        self.warn_of_unfinished_runs()
        figures = [KeyFigure(f.text, f.label, f.detail) for f in headline(analysis)]
        self.page.key_figures(figures[:3])
        self.page.key_figures(figures[3:])
        self.page.pictures(200, on_paper(FlowMap(analysis)), may_grow_by=400)
        self.page.subheading(self.tr("Main findings"))
        for finding in key_findings(analysis):
            self.page.bullet(finding, FINDING)

    def shares(self) -> None:
        self.page.heading(self.tr("Rail and road"))
        self.chart(charts.share_chart(self.first.analysis))
        self.table(self._table("products"))

    def carriers(self) -> None:
        analysis = self.first.analysis
        self.page.heading(self.tr("Carriers"))
        self.table(self._table("carriers"), title="")
        if analysis.indicators.trains:
            self.chart(charts.cost_chart(analysis))

    def bottlenecks(self) -> None:
        self.page.heading(self.tr("Bottlenecks"))
        table = self._table("bottlenecks")
        if not table.rows:
            self.page.paragraph(self.tr("No limit holds rail back."))
        self.table(table, title="", most=10, without={"Estimated extra rail"})

    def operations(self) -> None:
        self.page.heading(self.tr("Trains, tracks and yards"))
        if not self.first.analysis.indicators.trains:
            self.page.paragraph(self.tr("No train runs."))
            return
        for key in ("services", "fleet", "tracks", "yards"):
            self.table(self._table(key))

    def flows(self) -> None:
        self.page.heading(self.tr("Every flow"))
        self.table(self._table("demand"), title="")

    def accuracy(self) -> None:
        analysis = self.first.analysis
        self.page.heading(self.tr("Accuracy"))
        self.page.paragraph(accuracy(analysis), introduces=True)
        self.run_table()
        if len(analysis.result.history) > 1:
            self.chart(charts.convergence_chart(analysis), 170)
        if observed := charts.observed_chart(analysis):
            self.chart(observed, 280)

    def _table(self, key: str) -> ResultTable:
        return result_table(self.first.analysis, key)
