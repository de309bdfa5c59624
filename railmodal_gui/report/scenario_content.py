"""The report of one scenario."""

from dataclasses import replace

from railmodal._analysis.causes import key_findings, why_none
from railmodal._analysis.figures import ResultTable, accuracy, headline
from railmodal._analysis.tables import bottlenecks_table, held_back_table, result_table
from railmodal._project import BASE

from ..widgets.results import charts
from ..widgets.results.flow_map import FlowMap
from .composer import KeyFigure
from .content import Content


class ScenarioContent(Content):
    def subject(self) -> str:
        if BASE in self.runs_by_id:
            return self.tr("Base scenario")
        return self.tr("Scenario “{0}”").format(self.first.name)

    def summary(self) -> None:
        analysis = self.first.analysis
        self.warn_of_unfinished_runs()
        self.sum_up_changes(self.first)
        figures = [KeyFigure(f.text, f.label, f.detail) for f in headline(analysis)]
        self.page.key_figures(figures[:3])
        self.page.key_figures(figures[3:])
        self.findings(key_findings(analysis))
        self.page.subheading(self.tr("Goods by rail"))
        self.map(FlowMap(analysis), 200, may_grow_by=450)

    def shares(self) -> None:
        self.page.heading(self.tr("Rail and road"))
        if self.first.result.rail_t:
            self.chart(charts.share_chart(self.first.analysis))
        else:
            self.page.paragraph(self.tr("Nothing goes by rail in this plan."))
        self.table(self._table("products"))

    def carriers(self) -> None:
        analysis = self.first.analysis
        self.page.heading(self.tr("Carriers"))
        self.table(self._table("carriers"), title="")
        if analysis.indicators.trains:
            self.chart(charts.cost_chart(analysis))

    def bottlenecks(self) -> None:
        self.page.heading(self.tr("Bottlenecks"))
        analysis = self.first.analysis
        table = bottlenecks_table(analysis, in_full=False)
        if not table.rows:
            self.page.paragraph(why_none(analysis))
        self.table(table, title="", most=10)
        self.table(self._table("next_limits"))
        note = self.tr(
            "“No limits” is what shippers would send by rail if nothing limited it. (+1) stands "
            "for one more cause, and “tie” for routes that are equally good."
        )
        why = replace(held_back_table(analysis), note=note)
        self.table(why, title=self.tr("The flows that are held back most"), most=8)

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
        self.page.note(self._bounds())
        if len(analysis.result.history) > 1:
            self.chart(charts.convergence_chart(analysis), 170)
        if observed := charts.observed_chart(analysis):
            self.chart(observed, 280)

    def _bounds(self) -> str:
        result = self.first.result
        text = self.tr("Objective {0}; proven lower bound {1}; with everything by road {2}.")
        values = (result.objective, result.lower_bound, result.all_road)
        return text.format(*map(self.numbers.plain, values))

    def _table(self, key: str) -> ResultTable:
        return result_table(self.first.analysis, key)
