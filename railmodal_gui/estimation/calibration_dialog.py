"""Runs a calibration of the base scenario, and shows the shares before and after."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from railmodal import Progress
from railmodal._analysis.calibration.markets import observed_markets
from railmodal._analysis.calibration.runs import MOST_RUNS, Calibration, calibrate
from railmodal._analysis.table import Heading, ResultTable, Row
from railmodal._analysis.wording import listed
from railmodal._project import BASE

from ..formatting import percent, plain_label
from ..results.table_view import ResultTableView
from ..run.runner import Task
from ..tables.banner import Banner
from ..theme import with_role
from ..workspace import Workspace


class _Relay(QObject):
    """Carries each run's outcome from the worker to the window's thread."""

    ran = Signal(object)


class CalibrationDialog(QDialog):
    """It is modal, so the scenario cannot change while it is calibrated."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Calibrate the constants"))
        self._workspace = workspace
        self._base = workspace.document.project.base
        self._running = self._closing = self._applied = False
        self.calibration: Calibration | None = None

        explanation = self.tr(
            "Shifts each product's constant until the base scenario, with its limits, sends the "
            "observed share by rail. Nothing else changes. It takes several runs, at most {}."
        )
        self.table = ResultTableView()
        self.banner = Banner()
        self.status = plain_label(wrap=True)
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False, visible=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.start_button = buttons.addButton(self.tr("Calibrate"), role)
        self.stop_button = buttons.addButton(self.tr("Stop"), role)
        self.keep_button = buttons.addButton(self.tr("Use the closest run"), role)
        self.start_button.setDefault(True)
        layout = QVBoxLayout(self)
        layout.addWidget(with_role(plain_label(explanation.format(MOST_RUNS), wrap=True), "muted"))
        layout.addWidget(self.table, 1)
        for widget in (self.banner, self.status, self.progress, buttons):
            layout.addWidget(widget)
        self.resize(860, 580)

        buttons.rejected.connect(self.reject)
        self.start_button.clicked.connect(self._start)
        self.stop_button.clicked.connect(workspace.runner.stop)
        self.keep_button.clicked.connect(self._apply)
        workspace.runner.progressed.connect(self._show_progress)
        workspace.runner.busy_changed.connect(self._follow_runner)
        self._show_observed()
        self._follow_runner(workspace.runner.busy)

    def reject(self) -> None:
        if self._running:
            self._closing = True
            self._workspace.runner.stop()
        else:
            super().reject()

    def _start(self) -> None:
        document, base = self._workspace.document, self._base
        options, known = document.options, document.project.result(BASE)
        relay = _Relay(self._workspace)
        relay.ran.connect(self._show)
        self.destroyed.connect(relay.deleteLater)

        def work(report: Callable[[Progress], object], should_stop: Callable[[], bool]) -> object:
            return calibrate(base, options, report, should_stop, known=known, on_run=relay.ran.emit)

        self._running = True
        self.banner.hide()
        self.status.setText(self.tr("Starting…"))
        self._workspace.runner.submit(Task(self.tr("Calibration"), work, self._finish))

    def _finish(self, outcome: object) -> None:
        self._running = False
        if isinstance(outcome, Calibration):
            self._show(outcome)
            self.banner.say(self._shortfalls(outcome))
        if isinstance(outcome, Calibration) and not (outcome.stopped or self._closing):
            self._apply()
        else:
            self.status.setText(self.tr("Stopped. The scenario has not changed."))

    def _apply(self) -> None:
        if not (outcome := self.calibration):
            return
        document = self._workspace.document
        document.edit_project(self.tr("Calibrate the constants"), base=outcome.result.scenario)
        document.store_result(BASE, outcome.result)
        self._applied = True
        if document.project.base == self._base:
            text = self.tr("No constant was shifted. The rail share is {1}; {2} is observed.")
        else:
            text = self.tr(
                "The base scenario now has the new constants, and its result. The rail share went "
                "from {0} to {1}; {2} is observed. Runs: {3}."
            )
        self.status.setText(text.format(*map(percent, self._overall(outcome)), outcome.runs))
        self._follow_runner(False)

    def _follow_runner(self, busy: bool) -> None:
        if self._running and not busy:  # It failed, and the window has said why.
            self._running = False
            self.status.setText(self.tr("The calibration failed. The scenario has not changed."))
        elif not self._running and self.start_button.isEnabled() == busy and not self.calibration:
            self.status.setText(self.tr("Another run must finish first.") if busy else "")
        self.start_button.setEnabled(not busy)
        self.start_button.setVisible(not (self._running or self._applied))
        self.stop_button.setVisible(self._running)
        self.progress.setVisible(self._running)
        self.keep_button.setVisible(bool(self.calibration) and not (self._running or self._applied))
        if self._closing and not busy:
            self.reject()

    def _show_progress(self, progress: Progress) -> None:
        if self._running:
            self.status.setText(progress.activity)

    def _show_observed(self) -> None:
        self._set_rows(
            [
                (self._name(market.product), market.total, market.observed, None, None, None, "")
                for market in observed_markets(self._base)
            ]
        )

    def _show(self, outcome: Calibration) -> None:
        self.calibration = outcome
        verdicts = {
            "matched": self.tr("matched"),
            "limits": self.tr("held back by limits"),
            "no_route": self.tr("routes are missing"),
            "unsettled": self.tr("not yet") if self._running else self.tr("not matched"),
        }
        rows: list[Row] = [
            (
                self._name(p.product),
                p.tonnes,
                p.observed,
                p.before,
                p.after,
                p.shift,
                verdicts[p.verdict],
            )
            for p in outcome.products
        ]
        before, after, observed = self._overall(outcome)
        tonnes = sum(product.tonnes for product in outcome.products)
        self._set_rows(rows, (self.tr("All products"), tonnes, observed, before, after, None, ""))

    def _set_rows(self, rows: list[Row], total: Row | None = None) -> None:
        shares = (self.tr("Observed"), self.tr("Before"), self.tr("After"))
        columns = [
            Heading(self.tr("Product")),
            Heading(self.tr("Rail and road"), self.tr("t/year"), 0),
            *(Heading(title, "%", 1) for title in shares),
            Heading(self.tr("Shift of constant"), decimals=3),
            Heading(self.tr("Outcome")),
        ]
        title = self.tr("Rail share by product")
        self.table.set_table(ResultTable("calibration", title, columns, rows, total))

    def _shortfalls(self, outcome: Calibration) -> list[str]:
        texts = {
            "limits": self.tr(
                "{}: no constant reaches the observed share, because capacity, fleets or the need "
                "to break even hold it back. See the bottlenecks on the Results page."
            ),
            "no_route": self.tr(
                "{}: more is observed by rail than the flows with a rail route amount to. "
                "Add the missing routes on the Carriers page."
            ),
            "unsettled": self.tr(
                "{}: the runs did not settle on the observed share. Calibrate again, "
                "with a finer accuracy on the Run page."
            ),
        }
        return [
            text.format(listed(names))
            for verdict, text in texts.items()
            if (names := [self._name(p.product) for p in outcome.products if p.verdict == verdict])
            and not (outcome.stopped and verdict == "unsettled")
        ]

    def _name(self, product: str) -> str:
        return self._base.display_name("products", product)

    @staticmethod
    def _overall(outcome: Calibration) -> tuple[float, float, float]:
        return (
            outcome.overall(lambda product: product.before),
            outcome.overall(lambda product: product.after),
            outcome.overall(lambda product: product.observed),
        )
