"""The report that compares scenarios with the first of them."""

import math
from collections.abc import Sequence
from dataclasses import replace

from railmodal._analysis.causes import bottlenecks, why_none
from railmodal._analysis.comparison import (
    TOO_SMALL_NOTE,
    Run,
    Sweep,
    comparison_findings,
    demand_shifts,
    find_sweeps,
    most_different,
    share_sentence,
    shifts,
    side_by_side,
    sweep_table,
    track_shifts,
)
from railmodal._analysis.figures import ResultTable
from railmodal._analysis.tables import BOTTLENECKS_NOTE

from ..widgets.results.comparison_charts import share_bars, sweep_chart
from ..widgets.results.difference_map import DifferenceMap
from .composer import KeyFigure
from .content import Content, on_paper
from .table import Heading, PrintedTable

_COLUMNS_A_TABLE = 5
_MOST_BARS_ON_PAGE_ONE = 12
_KEY_FIGURES = ("share_t", "rail_t", "co2_saved_t", "trains")


class ComparisonContent(Content):
    def subject(self) -> str:
        if len(self.runs) == 2:
            return self.tr("“{0}” against “{1}”").format(self.runs[1].name, self.first.name)
        return self.tr("{0} scenarios against “{1}”").format(len(self.runs) - 1, self.first.name)

    def summary(self) -> None:
        self.warn_of_unfinished_runs()
        leader = most_different(self.runs)
        self.sum_up_changes(self.first, leader)
        if 2 < len(self.runs) <= _MOST_BARS_ON_PAGE_ONE:
            self.page.subheading(self.tr("Rail share of tonnes"))
            self.page.picture(on_paper(share_bars(self.runs)), 24 + 19 * len(self.runs))
        else:
            self._key_figures(leader)
        self.findings(comparison_findings(self.runs))
        self.page.subheading(self._map_title(leader))
        self.map(DifferenceMap(self.first, leader), 180, may_grow_by=470)

    def shares(self) -> None:
        self.page.heading(self.tr("Side by side"))
        self._indicators()
        swept = set()
        for sweep in self._sweeps():
            if chart := sweep_chart(self.project, sweep):
                self.chart(chart)
                self.table(sweep_table(self.project, sweep), title="")
                swept.update(sweep.variant_ids)
        leader = most_different(self.runs)
        for scenario_id, run in self.runs_by_id.items():
            if run is leader or not (run is self.first or scenario_id in swept):
                self._shifts(run, with_map=run is not leader)

    def carriers(self) -> None:
        self.page.heading(self.tr("Carriers"))
        names = {c.id: r.analysis.names.carrier(c.id) for r in self.runs for c in r.result.carriers}
        currency = self.first.result.scenario.settings.currency
        for title, figure in (
            (self.tr("Tonnes a year"), "tonnes"),
            (self.tr("Revenue less costs, {0} a year").format(currency), "margin"),
        ):
            found = [{c.id: getattr(c, figure) for c in run.analysis.carriers} for run in self.runs]
            rows = [
                (name, [self.numbers.plain(own[key]) if key in own else "–" for own in found])
                for key, name in names.items()
            ]
            self.page.subheading(title)
            self._across(self.tr("Carrier"), rows)
        self.page.note(
            self.tr(
                "Where carriers' offers are equally good, their split rests on a tie and "
                "can differ between runs for no real reason."
            )
        )

    def bottlenecks(self) -> None:
        self.page.heading(self.tr("Bottlenecks"))
        rows = []
        for run in self.runs:
            found = [(b.title, b.change, b.worth) for b in bottlenecks(run.analysis)[:2]]
            found = found or [(why_none(run.analysis), "", "")]
            rows += [("" if n else run.name, *cells) for n, cells in enumerate(found)]
        titles = (self.tr("Scenario"), self.tr("Limit"), self.tr("Change"), self.tr("Worth"))
        self.page.table(PrintedTable(list(map(Heading, titles)), rows))
        self.page.note(f"{self.tr('The first two of each scenario.')} {BOTTLENECKS_NOTE}")

    def operations(self) -> None:
        self.page.heading(self.tr("Changes on each track"))
        for run in self.runs[1:]:
            self._all_shifts(run, track_shifts(self.first, run))

    def flows(self) -> None:
        self.page.heading(self.tr("Changes in each flow"))
        for run in self.runs[1:]:
            self._all_shifts(run, demand_shifts(self.first, run))

    def accuracy(self) -> None:
        self.page.heading(self.tr("Accuracy"))
        self.page.paragraph(
            self.tr(
                "Each run ends with a plan and a proof of how far it can be from the best "
                "possible. That gap leaves every figure a margin. A difference that is smaller "
                "than the two runs' margins together is marked as too small to trust."
            ),
            introduces=True,
        )
        self.run_table()

    def _indicators(self) -> None:
        found = side_by_side(self.runs).items()
        if len(self.runs) == 2:
            names = [run.name for run in self.runs]
            titles = (*names, self.tr("Change"), self.tr("Margin of error"))
            columns = [Heading(self.tr("Indicator")), *(Heading(title, True) for title in titles)]
            rows = [(label, a.value, b.value, b.change, b.margin) for label, (a, b) in found]
            self.page.table(PrintedTable(columns, rows, like_columns=True))
            scope = self.tr("The margin covers the calculation only, not errors in the inputs.")
            self.page.note(f"{scope} {TOO_SMALL_NOTE}")
            return
        cells = [(label, [f"{e.value}\n{e.change}".strip() for e in row]) for label, row in found]
        self._across(self.tr("Indicator"), cells)
        against = self.tr("Under each figure stands its change against “{0}”.")
        self.page.note(f"{against.format(self.first.name)} {TOO_SMALL_NOTE}")

    def _key_figures(self, run: Run) -> None:
        rows = side_by_side([self.first, run], _KEY_FIGURES)
        detail = self.tr("{0} from {1}")
        if len(self.runs) > 2:
            self.page.subheading(self.tr("The largest difference: “{0}”").format(run.name))
        self.page.key_figures(
            [
                KeyFigure(after.value, label, detail.format(after.change, before.value))
                for label, (before, after) in rows.items()
            ]
        )
        if any(after.difference and after.difference.too_small for _, after in rows.values()):
            self.page.note(TOO_SMALL_NOTE)

    def _map_title(self, run: Run) -> str:
        return self.tr("Where “{0}” differs from “{1}”").format(run.name, self.first.name)

    def _shifts(self, run: Run, *, with_map: bool) -> None:
        self.page.subheading(self._map_title(run))
        self.page.paragraph(share_sentence(self.first, run), introduces=True)
        if all(shift.too_small for shift in shifts(self.first.demand, run.demand).values()):
            self.page.paragraph(self.tr("No flow shifts by more than its margin of error."))
        else:
            self.table(demand_shifts(self.first, run), title="", most=6)
        picture = DifferenceMap(self.first, run)
        if with_map and picture.shows_a_clear_change:
            self.page.keep_with_next()
            self.map(picture, 260, may_grow_by=160)

    def _all_shifts(self, run: Run, table: ResultTable) -> None:
        self.page.subheading(run.name)
        self.table(replace(table, note=f"{table.note} {TOO_SMALL_NOTE}"), title="")
        if not table.rows:
            self.page.paragraph(self.tr("No change."))

    def _across(self, title: str, rows: Sequence[tuple[str, list[str]]]) -> None:
        """A column for each run, in as many tables as it takes; each starts with the reference."""
        others = len(self.runs) - 1
        size = math.ceil(others / math.ceil(others / (_COLUMNS_A_TABLE - 1)))
        for start in range(1, len(self.runs), size):
            places = [0, *range(start, min(start + size, len(self.runs)))]
            columns = [Heading(title), *(Heading(self.runs[n].name, True) for n in places)]
            cells = [(label, *(own[n] for n in places)) for label, own in rows]
            cells = [row for row in cells if set(row[1:]) != {"–"}]
            self.page.table(PrintedTable(columns, cells, like_columns=True))

    def _sweeps(self) -> list[Sweep]:
        """As far as the report's scenarios make them up."""
        chosen = tuple(v for v in self.project.variants if v.id in self.runs_by_id)
        return find_sweeps(replace(self.project, variants=chosen))
