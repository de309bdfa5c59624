"""The report of one scenario."""

from railmodal._analysis.causes import key_findings
from railmodal._analysis.figures import Analysis, ResultTable, headline
from railmodal._analysis.tables import held_back_table, result_table
from railmodal._project import BASE

from ..widgets.results import charts
from ..widgets.results.change_marks import with_changes_marked
from ..widgets.results.flow_map import FlowMap
from .blocks import KeyFigure
from .content import Content, Writer, tr
from .range_content import range_of_tonnes

_KEY_FIGURES = ("share_t", "share_tkm", "co2", "trains")
_MOST_CARRIERS_CHARTED = 20


class ScenarioContent(Content):
    @property
    def plan(self) -> Analysis:
        return self.plans[self.study.lead_id]

    def subject(self) -> str:
        if self.study.lead_id == BASE:
            return tr("Base scenario")
        return tr("Scenario “{0}”").format(self.name)

    def question(self) -> str:
        return tr("How much of the freight goes by rail, on whose lines, and what holds it back?")

    def answer(self, page: Writer) -> None:
        first, *others = key_findings(self.plan)
        page.say("answer", first)
        page.body(range_of_tonnes(self.study))
        figures = (figure for figure in headline(self.plan) if figure.key in _KEY_FIGURES)
        page.key_figures([KeyFigure(f.text, f.label, f.detail) for f in figures])
        page.bullets(others)

    def map(self, page: Writer) -> None:
        picture, base = FlowMap(self.plan), self.study.project.base
        picture.style = with_changes_marked(picture.style, base, self.plan.result.scenario)
        page.map(tr("Goods by rail"), picture)

    def shares(self, page: Writer) -> None:
        page.heading(tr("Rail and road"))
        if self.plan.result.rail_t:
            page.chart(charts.share_chart(self.plan))
        else:
            page.body(tr("Nothing goes by rail in this plan."))
        page.table(self._table("products"))

    def terminals(self, page: Writer) -> None:
        if self.plan.terminals:
            page.heading(tr("Zones and terminals"))
            self.list_terminals(page, self.plan, tr("The busiest terminals"))
            title = tr("Where most goes by road")
            page.table(self._table("pairs"), title=title, most=8)

    def carriers(self, page: Writer) -> None:
        page.heading(tr("Carriers"))
        page.table(self._table("carriers"), title="", without=["Share of rail", "Of revenue"])
        if self.plan.indicators.trains and len(self.plan.carriers) <= _MOST_CARRIERS_CHARTED:
            page.chart(charts.cost_chart(self.plan))

    def bottlenecks(self, page: Writer) -> None:
        page.heading(tr("Bottlenecks"))
        self.list_bottlenecks(page, self.plan, "", 10)
        page.table(self._table("next_limits"))
        note = tr(
            "“No limits” is what shippers would send by rail if nothing limited it. (+1) stands "
            "for one more cause, and “tie” for routes that are equally good."
        )
        title = tr("The flows that are held back most")
        page.table(held_back_table(self.plan), title=title, most=8, note=note)

    def operations(self, page: Writer) -> None:
        page.heading(tr("Trains, tracks and yards"))
        if not self.plan.indicators.trains:
            page.body(tr("No train runs."))
            return
        for key in ("services", "fleet", "tracks", "yards"):
            page.table(self._table(key), without=["Track"])

    def flows(self, page: Writer) -> None:
        page.heading(tr("Every flow"))
        page.table(self._table("demand"), title="")

    def _table(self, key: str) -> ResultTable:
        return result_table(self.plan, key)
