"""The report that compares scenarios with the first of them."""

import math
from collections.abc import Sequence
from dataclasses import replace

from railmodal._analysis import comparison_tables as tables
from railmodal._analysis.comparison import Run
from railmodal._analysis.comparison_findings import (
    comparison_findings,
    most_different,
    share_sentence,
)
from railmodal._analysis.result_tables import result_table
from railmodal._analysis.sweep import Sweep, find_sweeps
from railmodal._analysis.table import ResultTable

from ..compare.charts import share_bars, sweep_chart
from ..compare.difference_map import DifferenceMap
from .composer import KeyFigure
from .content import Content, on_paper
from .table import Heading, PrintedTable
from .text import FINDING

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
        if 2 < len(self.runs) <= _MOST_BARS_ON_PAGE_ONE:
            self.page.pictures(44 + 18 * len(self.runs), on_paper(share_bars(self.runs)))
        else:
            self._key_figures(leader)
        self.page.subheading(self._map_title(leader))
        picture = on_paper(DifferenceMap(self.first, leader))
        self.page.pictures(180, picture, may_grow_by=420)
        self.page.subheading(self.tr("Main findings"))
        for finding in comparison_findings(self.runs):
            self.page.bullet(finding, FINDING)

    def shares(self) -> None:
        self.page.heading(self.tr("Side by side"))
        rows = [
            (label, [f"{entry.value}\n{entry.change}".strip() for entry in entries])
            for label, entries in tables.side_by_side(self.runs).items()
        ]
        self._across(self.tr("Indicator"), rows)
        against = self.tr("Under each figure stands its change against “{0}”.")
        self.page.note(f"{against.format(self.first.name)} {tables.TOO_SMALL_NOTE}")
        swept = set()
        for sweep in self._sweeps():
            if chart := sweep_chart(self.project, sweep):
                self.chart(chart)
                self.table(tables.sweep_table(self.project, sweep), title="")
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
        note = ""
        for run in self.runs:
            table = result_table(run.analysis, "bottlenecks")
            self.page.subheading(run.name)
            self.table(replace(table, rows=table.rows[:3], note=""), title="")
            if table.rows:
                note = table.note
            else:
                self.page.paragraph(self.tr("No limit holds rail back."))
        self.page.note(f"{self.tr('At most three for each scenario.')} {note}")

    def operations(self) -> None:
        self.page.heading(self.tr("Changes on each track"))
        for run in self.runs[1:]:
            self._all_shifts(run, tables.track_shifts(self.first, run))

    def flows(self) -> None:
        self.page.heading(self.tr("Changes in each flow"))
        for run in self.runs[1:]:
            self._all_shifts(run, tables.demand_shifts(self.first, run))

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

    def _key_figures(self, run: Run) -> None:
        rows = tables.side_by_side([self.first, run], _KEY_FIGURES)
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
            self.page.note(tables.TOO_SMALL_NOTE)

    def _map_title(self, run: Run) -> str:
        return self.tr("Where “{0}” differs from “{1}”").format(run.name, self.first.name)

    def _shifts(self, run: Run, *, with_map: bool) -> None:
        self.page.subheading(self._map_title(run))
        flows = tables.demand_shifts(self.first, run)
        self.page.paragraph(share_sentence(self.first, run), introduces=bool(flows.rows))
        self.table(replace(flows, rows=flows.rows[:6]), title="")
        if len(flows.rows) > 6:
            self.page.note(self.tr("The six largest shifts of {0}.").format(len(flows.rows)))
        picture = DifferenceMap(self.first, run)
        if with_map and picture.shows_a_clear_change:
            self.page.pictures(290, on_paper(picture), may_grow_by=120)

    def _all_shifts(self, run: Run, table: ResultTable) -> None:
        self.page.subheading(run.name)
        self.table(replace(table, note=tables.TOO_SMALL_NOTE), title="")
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
            self.page.table(PrintedTable(columns, cells))

    def _sweeps(self) -> list[Sweep]:
        """As far as the report's scenarios make them up."""
        chosen = tuple(v for v in self.project.variants if v.id in self.runs_by_id)
        return find_sweeps(replace(self.project, variants=chosen))
