"""The Results page."""

from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QDateTime, QLocale, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from railmodal import Result
from railmodal._analysis.causes import caveats
from railmodal._analysis.figures import Analysis, accuracy
from railmodal._project import BASE
from railmodal._scenario.plausibility import doubts_about
from railmodal._wording import Numbers

from ...background import Background
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.results.locale import locale_numbers
from ...widgets.start_run import start_run
from ...workspace import Page, Workspace
from .actions import export_actions
from .cards import HeadlineCards
from .panels import paragraph
from .presentation import Presentation
from .range_card import RangeCard
from .reading import Reading
from .tabs import ResultTabs
from .what_if.answers import Start, ready_to_show
from .what_if.session import WhatIf


class ResultsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.reading: Reading | None = None
        self._result: Result | None = None
        self._kept: Analysis | None = None
        """Of ``_result``, once a thread has made it ready."""
        self._analysing: Background[Analysis] = Background(self, self._take_analysis)
        self.document.opened.connect(self._forget_project)
        self.what_if = WhatIf(workspace, self)
        self.source = with_role(plain_label(), "muted")
        self.cards = HeadlineCards()
        self.likely = RangeCard(workspace)
        self.cards.end_with(self.likely)
        self.tabs = ResultTabs(workspace, self.what_if)
        self.empty_title = with_role(plain_label(), "title")
        self.empty_text = with_role(plain_label(), "muted")
        self.run_button = with_role(QPushButton(self.tr("Run")), "primary")
        self.run_again_button = QPushButton(self.tr("Run again"))
        self.problems_button = QPushButton(self.tr("Show problems"))
        self.present_button = QPushButton(self.tr("Present"))
        self.export_button = QPushButton(self.tr("Export") + "  ")
        self.report_button = with_role(QPushButton(self.tr("Report…")), "primary")
        self.banner, self.banner_text = with_role(QFrame(), "banner"), paragraph()
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty_page())
        self._stack.addWidget(self._result_page())
        self.run_button.clicked.connect(self._run)
        self.run_again_button.clicked.connect(self._run)
        self.problems_button.clicked.connect(workspace.problems_requested)
        self.present_button.clicked.connect(self._present)
        self.report_button.clicked.connect(self._report)
        self.what_if.changed.connect(self._show)
        self.document.result_changed.connect(self.invalidate)
        workspace.runner.busy_changed.connect(self.invalidate)
        workspace.closing.connect(self._analysing.cancel)

    def refresh(self) -> None:
        result, busy = self.document.result, self.workspace.runner.busy
        for button in (self.run_button, self.run_again_button):
            button.setEnabled(not busy)
        if result is None or self._result is None or not _same(self._result, result):
            self._result, self._kept, self.reading = result, None, None
            if result:
                self._analysing.submit(partial(_analysed, result, locale_numbers()))
        self.what_if.start_from(self._start())
        if result is None:
            self._say_what_to_do(busy)
        self._show()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():  # The range may be wanted anew, or come from the Invest page.
            self.likely.pause()
            self.invalidate()

    def _start(self) -> Start | None:
        document = self.document
        if document.result is None or document.result_is_out_of_date:
            return None
        base, _ = self.workspace.previews.sides(document.project, BASE, document.current_id)
        return Start(document.scenario_name, document.scenario, base if document.variant else None)

    def _take_analysis(self, job: "Future[Analysis]") -> None:
        if job.result().result is self._result:
            self._kept = job.result()
            self._show()

    def _show(self) -> None:
        kept, what_if = self._kept, self.what_if
        # Another scenario's figures stay for the moment that this one's take, but greyed.
        for part in (self.cards, self.tabs):
            part.setEnabled(kept is not None)
        if kept is None:
            self.likely.pause()
            if self._result is None or not self._stack.currentIndex():
                self._say_what_to_do(self.workspace.runner.busy)
            return
        answer, analysis = what_if.answer, kept
        name = brief = self.document.scenario_name
        if answer and answer.question:
            analysis = what_if.plan or answer.after
            brief = self.tr("{0}, what if").format(name)
            name = f"{brief}: {answer.question.name}"
        state = self._state(analysis, is_kept=analysis is kept)
        source = " · ".join(filter(None, [name, state]))
        self.source.setText(" · ".join(filter(None, [brief, state, self._activity()])))
        for button in (self.export_button, self.report_button):
            button.setEnabled(not what_if.question)
            button.setToolTip(
                self.tr("Keep or reset the what-if first") if what_if.question else ""
            )
        if (reading := Reading(analysis, source, kept, answer)) != self.reading:
            self.reading = reading
            self._warn(kept)
            self.cards.show_reading(reading)
            self.tabs.show_reading(reading)
        if self.isVisible():
            self.likely.follow(None if what_if.question else kept)
        self._stack.setCurrentIndex(1)

    def _activity(self) -> str:
        if self.what_if.behind:
            return self.tr("working it out…")
        return self.tr("checking with whole trains…") if self.what_if.checking else ""

    def _forget_project(self) -> None:
        self._result = self._kept = self.reading = None
        self.tabs.setCurrentIndex(0)

    def _empty_page(self) -> QWidget:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setSpacing(12)
        layout.addStretch(2)
        for widget in (self.empty_title, self.empty_text, self.run_button):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
        return page

    def _result_page(self) -> QWidget:
        self.export_button.setMenu(menu := QMenu(self.export_button))
        menu.addActions(export_actions(self, self.workspace))
        self.source.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        top = QHBoxLayout()
        top.addWidget(with_role(plain_label(self.tr("Results")), "title"))
        top.addSpacing(6)
        top.addWidget(self.source, 1)
        for button in (self.present_button, self.export_button, self.report_button):
            top.addWidget(button)
        strip = QHBoxLayout(self.banner)
        strip.setContentsMargins(10, 4, 4, 4)
        self.banner_text.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        strip.addWidget(self.banner_text, 1)
        strip.addWidget(self.problems_button)
        strip.addWidget(self.run_again_button)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(16, 8, 16, 10)
        layout.addLayout(top)
        layout.addWidget(self.banner)
        layout.addWidget(self.cards)
        layout.addWidget(self.tabs, 1)
        return page

    def _say_what_to_do(self, busy: bool) -> None:
        has_demand, coming = bool(self.document.scenario.demand), self._result is not None
        text = self.tr("Run this scenario to see how much goes by rail, and what holds it back.")
        if busy:
            text = self.tr("A run is under way. Follow it on the Run page.")
        elif not has_demand:
            text = self.tr("Enter the network and the demand, and then run.")
        self.empty_title.setText("" if coming else self.tr("No result yet"))
        self.empty_text.setText(self.tr("Reading the result…") if coming else text)
        # The keyboard waits here, and moves on to the result's page with the result.
        self.empty_text.setFocusPolicy(
            Qt.FocusPolicy.TabFocus if coming else Qt.FocusPolicy.NoFocus
        )
        self.run_button.setVisible(has_demand and not coming)
        self._stack.setCurrentIndex(0)

    def _state(self, analysis: Analysis, *, is_kept: bool) -> str:
        result, parts = analysis.result, []
        finished = QDateTime.fromString(result.finished_at, Qt.DateFormat.ISODate).toLocalTime()
        if not is_kept:
            parts.append(
                self.tr("unrounded preview") if result.unrounded else self.tr("checked plan")
            )
        elif finished.isValid():
            when = QLocale().toString(finished, QLocale.FormatType.ShortFormat)
            parts.append(self.tr("solved {0}").format(when))
        if result.scenario.settings.is_illustrative:
            parts.append(self.tr("illustrative data"))
        if self.document.result_is_out_of_date:
            parts.append(self.tr("out of date"))
        return " · ".join(parts)

    def _warn(self, analysis: Analysis) -> None:
        stale, warnings = self.document.result_is_out_of_date, list(analysis.result.notices)
        if analysis.is_unfinished:
            warnings.insert(0, accuracy(analysis))
        if stale:
            changed = self.tr("Out of date: the scenario has changed since this result was found.")
            warnings.insert(0, changed)
        doubts = analysis.shared(caveats)
        warnings += doubts[:1]
        if doubts[1:]:
            warnings[-1] += " " + self.tr("(and {0} more)").format(len(doubts) - 1)
        self.problems_button.setVisible(bool(doubts_about(analysis.result.scenario)))
        self.banner_text.setText("\n".join(warnings))
        self.banner.setVisible(bool(warnings))
        self.run_again_button.setVisible(stale)

    def _present(self) -> None:
        Presentation(self, self.workspace, self.reading).start()

    def _run(self) -> None:
        start_run(self, self.workspace)

    def _report(self) -> None:
        from ...dialogs.report.actions import open_report

        open_report(self, self.workspace)


def _analysed(result: Result, numbers: Numbers) -> Analysis:
    analysis = Analysis(result, numbers)
    analysis.shared(caveats)
    return ready_to_show(analysis)


def _same(one: Result, other: Result) -> bool:
    """A project hands out copies of a result, which share its plan."""
    return one.demand is other.demand and one.scenario is other.scenario
