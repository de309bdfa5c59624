"""The Run page: what to ask for, and the run as it goes. Its answer is on the Results page."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout

from railmodal import Result
from railmodal._result import Bounds

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card
from ...widgets.start_run import start_run
from ...widgets.tables.banner import Banner
from ...widgets.tables.form import SettingsForm
from ...workspace import Page, Workspace
from .bounds_plot import BoundsPlot
from .figures import Figures
from .options_form import OptionsForm
from .wording import accuracy_text

_REDRAW_MS = 200


class RunPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._runner = workspace.runner
        self.settings = SettingsForm(workspace, ("robustness_rail", "robustness_road", "slots"))
        self.options = OptionsForm(self.document)
        self.title = with_role(plain_label(wrap=True), "title")
        self.activity = with_role(plain_label(wrap=True), "muted")
        self.notices = Banner()
        self._said: list[str] = []
        self.figures, self.plot = Figures(), BoundsPlot()
        self.run_button = QPushButton(self.tr("Run"))
        self.stop_button = QPushButton(self.tr("Stop and keep the best plan"))
        self.results_button = with_role(QPushButton(self.tr("See the results")), "primary")
        self._lay_out()

        self.run_button.clicked.connect(self._run)
        self.stop_button.clicked.connect(self._runner.stop)
        self.results_button.clicked.connect(self._go_to_results)
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self.invalidate)
        self._runner.progressed.connect(self._redraw_soon)
        self._runner.started.connect(self._redraw_soon)
        self._runner.busy_changed.connect(self._follow_busy)
        self._runner.solved.connect(self._land_on_answer)
        self.document.result_changed.connect(self._follow_result)
        self.document.options_changed.connect(self.invalidate)

    def refresh(self) -> None:
        busy, result = self._runner.busy, self.document.result
        current = result is not None and not self.document.result_is_out_of_date
        self.run_button.setVisible(not busy)
        self.run_button.setText(self.tr("Run again") if result else self.tr("Run"))
        with_role(self.run_button, "" if current else "primary")
        self.stop_button.setVisible(busy)
        self.results_button.setVisible(current and not busy)
        if busy:
            self._show_progress()
        elif result:
            self._show_result(result)
        elif not self.document.scenario.demand:
            self.title.setText(self.tr("Nothing to run yet"))
            self.activity.setText(self.tr("First enter a network, its carriers and the demand."))
            self._show_nothing()
        else:
            self.title.setText(self.tr("Ready to run"))
            self.activity.setText(
                self.tr("Choose the settings on the left and press Run (F5). Stop at any time.")
            )
            self._show_nothing()

    def _lay_out(self) -> None:
        settings = card(
            with_role(plain_label(self.tr("Assumptions")), "heading"),
            self.settings,
            with_role(plain_label(self.tr("When to stop")), "heading"),
            self.options,
            stretch=True,
        )
        settings.setFixedWidth(max(290, 40 * self.fontMetrics().averageCharWidth()))
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(self.title)
        words.addWidget(self.activity)
        head = QHBoxLayout()
        head.addLayout(words, 1)
        for button in (self.run_button, self.stop_button, self.results_button):
            button.setAutoDefault(True)  # so that Enter presses it
            head.addWidget(button, 0, Qt.AlignmentFlag.AlignVCenter)
        watch = QVBoxLayout()
        watch.setSpacing(10)
        watch.addLayout(head)
        watch.addWidget(self.notices)
        watch.addWidget(self.figures)
        watch.addWidget(card(self.plot), 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.setSpacing(16)
        layout.addWidget(settings)
        layout.addLayout(watch, 1)

    def _show_progress(self) -> None:
        runner = self._runner
        self.title.setText(self.tr("Running {}").format(runner.label))
        task = runner.task
        if not (task and runner.history):
            self.activity.setText(self.tr("Preparing the model"))
            self._show_nothing()
            return
        now = runner.history[-1]
        self.activity.setText(self.tr("Stopping") if runner.stopping else now.activity)
        share = now.rail_t / task.total_t if task.total_t else None
        self.figures.show_figures(now.rail_t, share, now.gap, now.seconds)
        self.plot.show_history(runner.history, now.all_road, task.gap or self.document.options.gap)
        stalled = self.tr(
            "Nothing has improved for a long time, so waiting may not pay. "
            "Stop keeps the best plan so far."
        )
        self._notify([*now.notices, stalled] if now.stalled else list(now.notices))

    def _show_result(self, result: Result) -> None:
        endings = {
            "optimal": self.tr("Finished"),
            "time_limit": self.tr("The time limit was reached"),
            "stopped": self.tr("Stopped"),
        }
        self.title.setText(endings[result.status])
        if result.gap < 1:
            text = self.tr("The plan is {}.").format(accuracy_text(result.gap))
        else:
            text = self.tr("No plan with rail had been found yet.")
        if result.status != "optimal":
            text += " " + self.tr("A longer run may change the figures.")
        self.activity.setText(text)
        self.figures.show_figures(result.rail_t, result.rail_share, result.gap, result.seconds)
        last = Bounds(result.seconds, result.objective, result.lower_bound)
        self.plot.show_history([*result.history, last], result.all_road, result.options.gap)
        changed = self.tr("Out of date: the scenario has changed since this run. Run it again.")
        self._notify([changed] * self.document.result_is_out_of_date + list(result.notices))

    def _show_nothing(self) -> None:
        self.figures.clear()
        self.plot.show_history([], 0.0, self.document.options.gap)
        self._notify([])

    def _notify(self, notices: list[str]) -> None:
        if notices != self._said:  # or one that was dismissed would come straight back
            self._said = notices
            self.notices.say(notices)

    def _follow_busy(self, busy: bool) -> None:
        """The keyboard goes from Stop to the results, never into a field that it would edit."""
        leads = self.isVisible() and (busy or self.stop_button.hasFocus())
        self.invalidate()
        if leads:
            buttons = (self.stop_button, self.results_button, self.run_button)
            next(button for button in buttons if button.isVisible()).setFocus()

    def _land_on_answer(self, scenario_id: str) -> None:
        """Only for one who is watching, and only if there is an answer to the present scenario."""
        result = self.document.project.result(scenario_id)
        watched = self.isVisible() and scenario_id == self.document.current_id
        if watched and result and result.gap < 1 and not self._runner.waiting:
            self._go_to_results()

    def _follow_result(self) -> None:
        if not self._runner.busy:
            self.invalidate()

    def _redraw_soon(self) -> None:
        if not self._redraw.isActive():
            self._redraw.start()

    def _run(self) -> None:
        start_run(self, self.workspace)

    def _go_to_results(self) -> None:
        self.workspace.page_requested.emit("results")
