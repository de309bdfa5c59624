"""What the report of one scenario and that of a comparison have in common."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime

from PySide6.QtCore import QCoreApplication, QDate, QLocale

from railmodal import Project, Result
from railmodal._analysis.comparison import Run, gap_text
from railmodal._analysis.figures import ResultTable
from railmodal._project import BASE, changes_of
from railmodal._scenario import Description, Settings, columns_of, describe, shortest, value_text

from ..widgets.charts.ink import PRINT_INK, Chart
from .composer import Composer
from .pagination import Paint
from .table import Heading, PrintedTable
from .text import FINDING

_TEXT_LINE = 14.5
_TALLEST_CHART = 640.0
_CHANGES_ON_PAGE_ONE = 3


def date_text(day: date) -> str:
    """The month is named in the report's language, whatever the locale of its numbers."""
    language = QLocale(QCoreApplication.translate("Report", "en_GB"))
    return language.toString(QDate(day.year, day.month, day.day), "d MMMM yyyy")


def on_paper(chart: Chart) -> Paint:
    return lambda painter, area: chart.paint(painter, area, PRINT_INK)


class Content:
    """A subclass has a method for page one, ``summary``, and one for each section."""

    def __init__(self, page: Composer, project: Project, runs: Mapping[str, Run]) -> None:
        self.page, self.project, self.runs_by_id = page, project, runs
        self.runs = list(runs.values())
        self.first = self.runs[0]
        self.numbers = self.first.analysis.numbers

    @staticmethod
    def tr(text: str) -> str:
        return QCoreApplication.translate("Report", text)

    def chart(self, chart: Chart, height: float = 250) -> None:
        lines = getattr(chart, "height_in_lines", None)
        self.page.subheading(chart.title)
        height = min(_TALLEST_CHART, lines * _TEXT_LINE) if lines else height
        self.page.picture(on_paper(chart), height)

    def map(self, chart: Chart, height: float, may_grow_by: float) -> None:
        self.page.picture(on_paper(chart), height, may_grow_by=may_grow_by, framed=True)

    def findings(self, sentences: Iterable[str]) -> None:
        self.page.subheading(self.tr("Main findings"))
        for sentence in sentences:
            self.page.bullet(sentence, FINDING)

    def table(
        self,
        table: ResultTable,
        *,
        title: str | None = None,
        most: int | None = None,
    ) -> None:
        """Its first rows, and nothing at all if it has none."""
        if not table.rows:
            return
        kept = list(enumerate(table.columns))
        rows = [*table.rows[:most], table.total or [None] * len(table.columns)]
        *cells, total = [[column.text(row[n], self.numbers) for n, column in kept] for row in rows]
        columns = [Heading(f"{c.title}\n{c.unit}".strip(), c.is_number) for _, c in kept]
        if title != "":
            self.page.subheading(title or table.title)
        self.page.table(PrintedTable(columns, cells, total if table.total else ()))
        note = table.note
        if len(cells) < len(table.rows):
            cut = self.tr("The first {0} of {1} rows; the Excel export has all.")
            note = f"{cut.format(len(cells), self.numbers.plain(len(table.rows)))} {note}"
        for paragraph in note.splitlines():
            self.page.note(paragraph)

    def assumptions(self) -> None:
        self.page.heading(self.tr("Assumptions"))
        self.page.paragraph(
            self.tr(
                "Shippers choose between road and the rail routes on offer by a logit model. "
                "Unless a setting below switches these limits off, rail carries what they choose "
                "only as far as tracks, yards, slots and fleets allow, and as far as each carrier "
                "covers its costs. All figures are for one year. "
                "The model is that of Rosell, Codina and Montero (European Journal of "
                "Operational Research, 2022, doi:10.1016/j.ejor.2022.03.008)."
            )
        )
        self._changes()
        self._inputs()

    def run_table(self) -> None:
        endings = {
            "optimal": self.tr("Accuracy reached"),
            "time_limit": self.tr("Time limit"),
            "stopped": self.tr("Stopped"),
        }
        columns = [
            Heading(self.tr("Scenario")),
            *(Heading(t, True) for t in (self.tr("Gap"), self.tr("Asked for"), self.tr("Time"))),
            *map(Heading, (self.tr("Ended by"), self.tr("Run on"), self.tr("Version"))),
        ]
        rows = [
            (
                run.name,
                gap_text(run),
                f"{shortest(100 * run.result.options.gap, self.numbers.plain)}%",
                self.numbers.quantity(run.result.seconds, "s", 1),
                endings[run.result.status],
                _finished_on(run.result),
                run.result.version,
            )
            for run in self.runs
        ]
        self.page.table(PrintedTable(columns, rows))
        self.page.note(
            self.tr(
                "The gap is the share of rail's possible gain for shippers that a plan may still "
                "miss. It covers the calculation only, not errors in the inputs."
            )
        )

        for notice in dict.fromkeys(n for run in self.runs for n in run.result.notices):
            self.page.bullet(notice)

    def warn_of_unfinished_runs(self) -> None:
        unfinished = [run for run in self.runs if run.result.status != "optimal"]
        if unfinished:
            worst = max(unfinished, key=lambda run: run.result.gap)
            text = self.tr(
                "Provisional: the run of “{0}” ended with a gap of {1}, short of the accuracy "
                "asked for. A longer run may change the figures."
            )
            if worst.analysis.found_no_plan:
                text = self.tr(
                    "No answer yet: the run of “{0}” ended before it found a plan that uses "
                    "rail. A longer run may find one."
                )
            self.page.caution(text.format(worst.name, gap_text(worst)))

    def sum_up_changes(self, *runs: Run) -> None:
        """So that page one says what the variants that it speaks of are."""
        for scenario_id, run in self.runs_by_id.items():
            if run not in runs:
                continue
            changes = [d.text for d in self._described(scenario_id) if not d.void_because]
            if changes[_CHANGES_ON_PAGE_ONE:]:
                more = self.tr("And {0} more").format(len(changes) - _CHANGES_ON_PAGE_ONE)
                changes[_CHANGES_ON_PAGE_ONE:] = [more]
            if changes:
                text = self.tr("Changed from the base: {1}.")
                if len(self.runs_by_id.keys() - {BASE}) > 1:
                    text = self.tr("Changed from the base in “{0}”: {1}.")
                self.page.lead(text.format(run.name, ". ".join(changes)))

    def _described(self, scenario_id: str) -> list[Description]:
        changes = changes_of(self.project, scenario_id)
        return describe(self.project.base, changes, self.numbers.plain)

    def _changes(self) -> None:
        rows = []
        for scenario_id, run in self.runs_by_id.items():
            if scenario_id != BASE:
                lines = list(map(str, self._described(scenario_id))) or [self.tr("None")]
                rows += [("" if n else run.name, line) for n, line in enumerate(lines)]
        if rows:
            self.page.subheading(self.tr("Changes from the base"))
            columns = [Heading(self.tr("Scenario")), Heading(self.tr("Change"))]
            self.page.table(PrintedTable(columns, rows))

    def _inputs(self) -> None:
        scenario, plain = self.first.result.scenario, self.numbers.plain
        self.page.subheading(self.tr("Inputs of “{0}”").format(self.first.name))
        size = self.tr(
            "Nodes: {0}. Tracks: {1} ({2}). Carriers: {3}. Lines: {4}. Routes: {5}. "
            "Demand rows: {6} ({7} a year)."
        )
        tables = (scenario.carriers, scenario.lines, scenario.routes, scenario.demand)
        self.page.paragraph(
            size.format(
                plain(len(scenario.nodes)),
                plain(len(scenario.tracks)),
                self.numbers.quantity(sum(track.length_km for track in scenario.tracks), "km"),
                *(plain(len(rows)) for rows in tables),
                self.numbers.quantity(self.first.analysis.indicators.total_t, "t"),
            ),
            introduces=True,
        )
        settings = [
            (c.label, value_text(scenario, c, scenario.settings.cell(c.name), plain), c.help)
            for c in columns_of(Settings)
            if not c.cosmetic
        ]
        titles = (self.tr("Setting"), self.tr("Value"), self.tr("Note"))
        self.page.table(PrintedTable(list(map(Heading, titles)), settings))
        self._coefficients()

    def _coefficients(self) -> None:
        scenario, names = self.first.result.scenario, self.first.analysis.names
        if not scenario.coefficients:
            return
        titles = (
            self.tr("Coefficient"),
            self.tr("Mode"),
            self.tr("Attribute"),
            self.tr("Products"),
        )
        columns = [*map(Heading, titles), Heading(self.tr("Value"), True)]
        rows = [
            (
                *(c.name, c.mode, c.attribute),
                ", ".join(map(names.product, c.products)) or self.tr("all"),
                shortest(float(f"{c.value:.5g}"), self.numbers.plain),
                f"±{shortest(float(f'{c.deviation:.5g}'), self.numbers.plain)}"
                if c.uncertain
                else "",
            )
            for c in scenario.coefficients
        ]
        self.page.subheading(self.tr("How shippers choose"))
        self.page.table(PrintedTable([*columns, Heading(self.tr("Uncertain by"), True)], rows))
        self.page.note(self.tr("A value above 0 puts shippers off that mode."))


def _finished_on(result: Result) -> str:
    try:
        return date_text(datetime.fromisoformat(result.finished_at))
    except ValueError:
        return ""
