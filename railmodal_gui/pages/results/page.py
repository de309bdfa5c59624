"""The Results page."""

from PySide6.QtCore import QDateTime, QLocale, Qt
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
from railmodal._analysis.figures import Analysis, accuracy

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.results.locale import locale_numbers
from ...widgets.start_run import start_run
from ...workspace import Page, Workspace
from .actions import export_actions
from .cards import HeadlineCards
from .panels import paragraph
from .tabs import ResultTabs


class ResultsPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.analysis: Analysis | None = None
        self.source = with_role(plain_label(), "muted")
        self.cards = HeadlineCards()
        self.tabs = ResultTabs(workspace)
        self.empty_text = with_role(plain_label(), "muted")
        self.run_button = with_role(QPushButton(self.tr("Run")), "primary")
        self.run_again_button = QPushButton(self.tr("Run again"))
        self.report_button = with_role(QPushButton(self.tr("Report…")), "primary")
        self.banner, self.banner_text = with_role(QFrame(), "banner"), paragraph()
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty_page())
        self._stack.addWidget(self._result_page())
        self.run_button.clicked.connect(self._run)
        self.run_again_button.clicked.connect(self._run)
        self.report_button.clicked.connect(self._report)
        self.document.opened.connect(self._return_to_overview)
        self.document.result_changed.connect(self.invalidate)
        workspace.runner.busy_changed.connect(self.invalidate)

    def refresh(self) -> None:
        result, busy = self.document.result, self.workspace.runner.busy
        self._stack.setCurrentIndex(result is not None)
        for button in (self.run_button, self.run_again_button):
            button.setEnabled(not busy)
        if result is None:
            self.analysis = None
            self._say_what_to_do(busy)
            return
        source = self._source(result)
        if self.analysis and _same(self.analysis.result, result) and source == self.source.text():
            return
        self.analysis = Analysis(result, locale_numbers())
        self.source.setText(source)
        self._warn(self.analysis)
        self.cards.show_result(self.analysis, source)
        self.tabs.show_result(self.analysis, source)

    def _return_to_overview(self) -> None:
        self.tabs.setCurrentIndex(0)

    def _empty_page(self) -> QWidget:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setSpacing(12)
        layout.addStretch(2)
        title = with_role(plain_label(self.tr("No result yet")), "title")
        for widget in (title, self.empty_text, self.run_button):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
        return page

    def _result_page(self) -> QWidget:
        export = QPushButton(self.tr("Export") + "  ")
        export.setMenu(menu := QMenu(export))
        menu.addActions(export_actions(self, self.workspace))
        self.source.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        top = QHBoxLayout()
        top.addWidget(with_role(plain_label(self.tr("Results")), "title"))
        top.addSpacing(6)
        top.addWidget(self.source, 1)
        top.addWidget(export)
        top.addWidget(self.report_button)
        strip = QHBoxLayout(self.banner)
        strip.setContentsMargins(10, 4, 4, 4)
        self.banner_text.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        strip.addWidget(self.banner_text, 1)
        strip.addWidget(self.run_again_button)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.addLayout(top)
        layout.addWidget(self.banner)
        layout.addWidget(self.cards)
        layout.addWidget(self.tabs, 1)
        return page

    def _say_what_to_do(self, busy: bool) -> None:
        has_demand = bool(self.document.scenario.demand)
        text = self.tr("Run this scenario to see how much goes by rail, and what holds it back.")
        if busy:
            text = self.tr("A run is under way. Follow it on the Run page.")
        elif not has_demand:
            text = self.tr("Enter the network, the carriers and the demand, and then run.")
        self.empty_text.setText(text)
        self.run_button.setVisible(has_demand)

    def _source(self, result: Result) -> str:
        parts = [self.document.scenario_name]
        finished = QDateTime.fromString(result.finished_at, Qt.DateFormat.ISODate).toLocalTime()
        if finished.isValid():
            when = QLocale().toString(finished, QLocale.FormatType.ShortFormat)
            parts.append(self.tr("solved {0}").format(when))
        if result.scenario.settings.is_illustrative:
            parts.append(self.tr("illustrative data"))
        if self.document.result_is_out_of_date:
            parts.append(self.tr("out of date"))
        return " · ".join(parts)

    def _warn(self, analysis: Analysis) -> None:
        result, stale = analysis.result, self.document.result_is_out_of_date
        warnings = list(result.notices)
        if result.status != "optimal" and result.gap > 0:
            warnings.insert(0, accuracy(analysis))
        if stale:
            changed = self.tr("Out of date: the scenario has changed since this result was found.")
            warnings.insert(0, changed)
        self.banner_text.setText("\n".join(warnings))
        self.banner.setVisible(bool(warnings))
        self.run_again_button.setVisible(stale)

    def _run(self) -> None:
        start_run(self, self.workspace)

    def _report(self) -> None:
        from ...dialogs.report.actions import open_report

        open_report(self, self.workspace)


def _same(one: Result, other: Result) -> bool:
    """A project hands out copies of a result, which share its plan."""
    return one.demand is other.demand and one.scenario is other.scenario
