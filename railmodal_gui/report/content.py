"""The means of writing a report, and what that of one scenario and a comparison have in common."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from PySide6.QtCore import QCoreApplication, QDate, QLocale

from railmodal._analysis.causes import why_none
from railmodal._analysis.comparison import doubts_in_short
from railmodal._analysis.figures import Analysis, Cell, Heading, ResultTable
from railmodal._analysis.tables import bottlenecks_table, result_table
from railmodal._project import BASE, changes_of
from railmodal._scenario import Description, describe
from railmodal._wording import Numbers

from ..widgets.charts.ink import Chart
from ..widgets.results.place_maps import CatchmentMap
from .blocks import Block, Column, KeyFigure, KeyFigures, Paragraph, Picture, Role, Table
from .options import PACKAGE
from .study import Study

_TEXT_LINE = 14.5
_TALLEST_CHART = 640.0
_CHANGES_ON_PAGE_ONE = 3
_MOST_UNITS = 7
"""A wider table has no room to repeat one unit over every column."""


def tr(text: str) -> str:
    return QCoreApplication.translate("Report", text)


def date_text(day: date) -> str:
    """The month is named in the report's language, whatever the locale of its numbers."""
    return QLocale(tr("en_GB")).toString(QDate(day.year, day.month, day.day), "d MMMM yyyy")


def described_changes(study: Study, scenario_id: str) -> list[Description]:
    return describe(study.project.base, changes_of(study.project, scenario_id), study.numbers.plain)


def blank_columns(table: ResultTable) -> list[str]:
    return [c.title for n, c in enumerate(table.columns) if not any(row[n] for row in table.rows)]


class Writer:
    """Collects blocks. Blank text and tables with no rows add nothing."""

    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers
        self.blocks: list[Block] = []

    def say(self, role: Role, text: str) -> None:
        if text:
            self.blocks.append(Paragraph(role, text))

    def heading(self, text: str) -> None:
        self.say("heading", text)

    def subheading(self, text: str) -> None:
        self.say("subheading", text)

    def body(self, text: str) -> None:
        self.say("body", text)

    def note(self, text: str) -> None:
        self.say("note", text)

    def caution(self, text: str) -> None:
        self.say("caution", text)

    def bullets(self, sentences: Iterable[str]) -> None:
        for sentence in sentences:
            self.say("bullet", sentence)

    def key_figures(self, figures: Sequence[KeyFigure]) -> None:
        self.blocks.append(KeyFigures(figures))

    def chart(self, chart: Chart, height: float = 250) -> None:
        lines = getattr(chart, "height_in_lines", None)
        self.subheading(chart.title)
        self.blocks.append(
            Picture(chart, min(_TALLEST_CHART, lines * _TEXT_LINE) if lines else height)
        )

    def map(self, title: str, chart: Chart, least: float = 230, most: float = 650) -> None:
        self.subheading(title)
        self.blocks.append(Picture(chart, least, may_grow_by=most - least))

    def words(
        self, titles: Sequence[str], rows: Sequence[Sequence[str]], numeric: Collection[int] = ()
    ) -> None:
        """A table of text. ``numeric`` holds the places of the columns to set flush right."""
        if rows:
            columns = [Column(title, place in numeric) for place, title in enumerate(titles)]
            self.blocks.append(Table(columns, rows))

    def table(
        self,
        table: ResultTable,
        *,
        title: str | None = None,
        most: int | None = None,
        note: str | None = None,
        without: Collection[str] = (),
    ) -> None:
        """Its first rows. ``without`` holds the titles of columns to leave out."""
        if not table.rows:
            return
        kept = [
            (n, column) for n, column in enumerate(table.columns) if column.title not in without
        ]
        rows = [*table.rows[:most], table.total or [None] * len(table.columns)]
        *cells, total = [[self._cell(column, row[n]) for n, column in kept] for row in rows]
        title, units = (
            table.title if title is None else title,
            {c.unit for _, c in kept if c.is_number},
        )
        common = units.pop() if title and len(units) == 1 and len(kept) > _MOST_UNITS else ""
        columns = [
            Column(f"{c.title}\n{'' if common else c.unit}".strip(), c.is_number) for _, c in kept
        ]
        if table.total and len(cells) < len(table.rows):
            total[0] = tr("{0} of all {1}").format(total[0], self.numbers.plain(len(table.rows)))
        self.subheading(f"{title}, {common}" if common else title)
        self.blocks.append(Table(columns, cells, total if table.total and table.rows[1:] else ()))
        note = table.note if note is None else note
        if len(cells) < len(table.rows):
            cut = tr("The first {0} of {1} rows.")
            note = f"{cut.format(len(cells), self.numbers.plain(len(table.rows)))} {note}".strip()
        for paragraph in note.splitlines():
            self.note(paragraph)

    def _cell(self, column: Heading, cell: Cell) -> str:
        text = column.text(cell, self.numbers)
        return text if isinstance(cell, str) else text.replace("-", "−")


class Content:
    """A subclass writes page one's question, answer and map, and the sections of results."""

    def __init__(self, study: Study) -> None:
        self.study, self.name, self.numbers = study, study.name(study.lead_id), study.numbers
        self.plans = {key: study.plans[key] for key in study.principals if key in study.plans}

    def warn(self, page: Writer) -> None:
        page.caution(doubts_in_short(self.study.doubts, 2))
        unfinished = [key for key, plan in self.plans.items() if plan.is_unfinished]
        if unfinished:
            worst = max(unfinished, key=lambda key: self.study.plans[key].result.gap)
            plan = self.study.plans[worst]
            text = tr(
                "Provisional: the run of “{0}” ended with a gap of {1}, short of the accuracy "
                "asked for. A longer run may change the figures of its plan."
            )
            if plan.found_no_plan:
                text = tr(
                    "Provisional: the run of “{0}” ended before it found a plan that uses rail."
                )
            page.caution(text.format(self.study.name(worst), self.numbers.gap(plan.result.gap)))
        text = tr(
            "Provisional: in “{0}” the search for ways round the full limits ended early, "
            "so rail's tonnes may be understated."
        )
        for key, plan in self.plans.items():
            automatic = plan.result.scenario.settings.services == "automatic"
            if automatic and plan.result.rail_t and not plan.result.found.settled:
                page.caution(text.format(self.study.name(key)))
                break

    def sum_up_changes(self, page: Writer) -> None:
        """So that page one says what the variants that it speaks of are."""
        variants = [key for key in self.study.principals if key not in (BASE, PACKAGE)]
        for key in variants:
            changes = [d.text for d in described_changes(self.study, key) if not d.void_because]
            if changes[_CHANGES_ON_PAGE_ONE + 1 :]:
                more = tr("And {0} more").format(len(changes) - _CHANGES_ON_PAGE_ONE)
                changes[_CHANGES_ON_PAGE_ONE:] = [more]
            text = tr("Changed from the base in “{0}”: {1}.")
            if len(variants) == 1:
                text = tr("Changed from the base: {1}.")
            page.body(text.format(self.study.name(key), ". ".join(changes)) if changes else "")

    def list_terminals(self, page: Writer, analysis: Analysis, title: str) -> None:
        table = result_table(analysis, "terminals")
        page.table(table, title=title, most=12, without=blank_columns(table))
        if any(terminal.catchment for terminal in analysis.terminals.values()):
            picture = CatchmentMap(analysis)
            page.map(
                picture.title, picture, least=330 if len(analysis.terminals) < 20 else 520, most=600
            )

    def list_bottlenecks(self, page: Writer, plan: Analysis, title: str, most: int) -> None:
        table = bottlenecks_table(plan, in_full=False)
        if not table.rows:
            page.subheading(title)
            page.body(why_none(plan))
        note = tr(
            "Each estimate holds for its own change alone, with divisible wagons and trains, "
            "so they do not add up."
        )
        page.table(table, title=title, most=most, note=note if table.note else "")
