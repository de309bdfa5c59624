"""The report that compares scenarios with the first of them, led by one."""

from collections.abc import Callable

from railmodal._analysis.comparison import (
    Pair,
    Run,
    carrier_shifts,
    flow_shifts,
    folded_sweeps,
    product_shifts,
    side_by_side,
    stretch_shifts,
    sweep_table,
    terminal_shifts,
    track_shifts,
    whole_trains_note,
)
from railmodal._analysis.figures import ResultTable

from ..widgets.results.comparison_charts import change_chart, shift_chart, sweep_chart
from ..widgets.results.difference_map import DifferenceMap
from ..widgets.results.worth import worth
from .blocks import Column, KeyFigure, Table
from .content import Content, Writer, tr
from .options import PACKAGE
from .range_content import range_of_tonnes
from .study import Study

_MOST_CARRIERS_ACROSS = 6
_MOST_BARS = 20


class ComparisonContent(Content):
    def __init__(self, study: Study) -> None:
        super().__init__(study)
        assert study.comparison
        self.comparison = study.comparison
        self.reference, self.lead = self.comparison.reference, self.comparison.runs[study.lead_id]
        entries = self.comparison.entries(also=self.lead)
        others = (entry for entry in entries if isinstance(entry, Run) and entry is not self.lead)
        self.runs = [self.lead, *others]
        """Those with a row of their own."""

    def subject(self) -> str:
        more = len(self.comparison.entries(also=self.lead)) - 1
        text = tr("“{0}” against “{1}”")
        if more:
            text = tr("“{0}” and {2} against “{1}”")
        return text.format(self.name, self.reference.name, self.numbers.count(more, "alternative"))

    def question(self) -> str:
        if self.lead.id == PACKAGE:
            return tr("Which measures are most worth building within the budget?")
        text = tr("What does “{0}” do to freight by rail, compared with “{1}”?")
        return text.format(self.name, self.reference.name)

    def answer(self, page: Writer) -> None:
        answer = self.lead.pair.answer
        page.say("answer", answer.headline)
        page.body(" ".join([*answer.reasons, range_of_tonnes(self.study)]))
        page.caution(whole_trains_note(self.reference, self.lead))
        page.key_figures(self._key_figures())
        if not self.study.recommends:
            money = worth(self.lead.pair.before, self.lead.analysis, or_why_not=False)
            page.bullets([*answer.details[:1], money])
        page.bullets([self._among_the_others()])

    def map(self, page: Writer) -> None:
        title = tr("What is changed, and where rail gains and loses")
        page.map(title, DifferenceMap(self.reference, self.lead))

    def shares(self, page: Writer) -> None:
        page.heading(tr("“{0}” in detail").format(self.name))
        titles = (self.reference.name, self.name, tr("Change"))
        columns = [Column(tr("Indicator")), *(Column(title, True) for title in titles)]
        found = side_by_side([self.reference, self.lead]).items()
        rows = [(label, old.value, new.value, new.change) for label, (old, new) in found]
        page.blocks.append(Table(columns, rows, like_columns=True))
        pair = self.lead.pair
        self._chart_and_table(page, product_shifts(pair), tr("Change in rail tonnes by product"))
        page.table(flow_shifts(pair), title=tr("The flows that shift most"), most=10)
        page.table(stretch_shifts(pair, 8), title=tr("The stretches that change most"))
        if len(self.comparison.others) > 1:
            self._side_by_side(page)

    def carriers(self, page: Writer) -> None:
        page.heading(tr("Carriers"))
        text = tr("“Before” is “{0}”, and “after” is “{1}”.").format(self.reference.name, self.name)
        page.say("lead_in", text)
        table = carrier_shifts(self.lead.pair)
        self._chart_and_table(page, table, tr("Change in rail tonnes by carrier"))
        changes = [{r[0]: r[3] for r in carrier_shifts(run.pair).rows} for run in self.runs]
        carriers = list(dict.fromkeys(str(name) for own in changes for name in own))
        if len(self.runs) > 1 and 1 < len(carriers) <= _MOST_CARRIERS_ACROSS:
            text_of = table.columns[3].text
            rows = [
                (run.name, *(text_of(own.get(name), self.numbers) for name in carriers))
                for run, own in zip(self.runs, changes, strict=True)
            ]
            page.subheading(tr("Change in rail tonnes a year, in every scenario"))
            page.words([tr("Scenario"), *carriers], rows, range(1, len(carriers) + 1))

    def terminals(self, page: Writer) -> None:
        if self.lead.analysis.terminals or self.reference.analysis.terminals:
            page.heading(tr("Zones and terminals"))
            title = tr("The terminals that change most")
            page.table(terminal_shifts(self.lead.pair), title=title, most=8)
            title = tr("The busiest terminals in “{0}”").format(self.name)
            self.list_terminals(page, self.lead.analysis, title)

    def bottlenecks(self, page: Writer) -> None:
        page.heading(tr("Bottlenecks") if self.plans else "")
        for key, plan in self.plans.items():
            title = tr("In “{0}”").format(self.study.name(key))
            self.list_bottlenecks(page, plan, title, 4)

    def operations(self, page: Writer) -> None:
        page.heading(tr("Changes on each track"))
        self._all_shifts(page, track_shifts)

    def flows(self, page: Writer) -> None:
        page.heading(tr("Changes in each flow"))
        self._all_shifts(page, flow_shifts)

    def _key_figures(self) -> list[KeyFigure]:
        pair, numbers = self.lead.pair, self.numbers
        ((label, (old, new)),) = side_by_side([self.reference, self.lead], ["share_t"]).items()
        figures = [KeyFigure(new.value, label, tr("{0} from {1}").format(new.change, old.value))]
        for key, label, unit in (
            ("rail_t", tr("By rail"), "t"),
            ("co2_t", tr("CO₂, road and rail"), "t"),
            ("train_km", tr("Train-km"), ""),
        ):
            if found := pair.difference(key):
                change = numbers.rough(abs(found.change), unit).strip()
                sign = "" if not round(found.change) else "+" if found.change > 0 else "−"
                detail = tr("a year, from {0}").format(numbers.rough(found.before, unit).strip())
                figures.append(KeyFigure(sign + change, label, detail))
        return figures

    def _among_the_others(self) -> str:
        if len(self.runs) < 2:
            return ""
        best = max(self.runs, key=lambda run: run.change_t)
        if best.change_t < 0.5:
            return tr("None of the {0} scenarios brings rail more tonnes.").format(len(self.runs))
        text = tr("Of the {0} scenarios, “{1}” brings rail the most: {2} a year.")
        return text.format(len(self.runs), best.name, self.numbers.rough(best.change_t, "t"))

    def _side_by_side(self, page: Writer) -> None:
        page.heading(tr("The scenarios side by side"))
        page.chart(change_chart(self.comparison, self.lead))
        runs = [self.reference, *self.runs]
        found = side_by_side(runs, ("share_t", "rail_t", "co2_t", "trains"))
        rows = [
            (
                run.name,
                *(f"{own[place].value}\n{own[place].change}".strip() for own in found.values()),
            )
            for place, run in enumerate(runs)
        ]
        page.words([tr("Scenario"), *found], rows, range(1, len(found) + 1))
        page.note(tr("Under each figure stands its change against “{0}”.").format(runs[0].name))
        remarks = [
            (run.name, text)
            for run in self.runs[1:]
            if (
                text := " ".join(
                    [*run.pair.answer.reasons, whole_trains_note(runs[0], run)]
                ).strip()
            )
        ]
        if remarks:
            page.subheading(tr("What limits their effect"))
            page.words([tr("Scenario"), tr("Remark")], remarks)
        for sweep in folded_sweeps(self.comparison.sweeps):
            if chart := sweep_chart(self.comparison, sweep):
                page.chart(chart, 220)
                page.table(sweep_table(self.comparison, sweep), title="")

    def _chart_and_table(self, page: Writer, table: ResultTable, title: str) -> None:
        chart = shift_chart(title, table, self.numbers)
        if 1 < len(table.rows) <= _MOST_BARS and not chart.empty:
            page.chart(chart)
            page.table(table, title="")
        else:
            page.table(table, title=title)

    def _all_shifts(self, page: Writer, table_of: Callable[[Pair], ResultTable]) -> None:
        for run in self.runs:
            table = table_of(run.pair)
            page.subheading(run.name)
            page.table(table, title="")
            page.body("" if table.rows else tr("No change."))
