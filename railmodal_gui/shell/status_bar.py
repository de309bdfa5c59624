"""Passing messages, and a run's progress while another page is in view."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QStatusBar

from ..formatting import percent, plain_label
from ..pages.run.wording import accuracy_text
from ..workspace import Workspace

_MESSAGE_MS = 10_000


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._runner = workspace, workspace.runner
        self.setSizeGripEnabled(False)
        self.progress_text = plain_label()
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._busy.setFixedSize(90, 6)
        for widget in (self.progress_text, self._busy):
            self.addPermanentWidget(widget)
        self.setContentsMargins(6, 0, 12, 0)
        workspace.status_message.connect(self._say)
        workspace.document.opened.connect(self.clearMessage)
        self._runner.busy_changed.connect(self._follow_run)
        self._runner.started.connect(self._follow_run)
        self._runner.progressed.connect(self._follow_run)
        self._runner.solved.connect(self._announce_result)
        self._runner.kept_earlier.connect(self._announce_kept)
        self._follow_run()

    def _say(self, text: str) -> None:
        self.showMessage(text, _MESSAGE_MS)

    def _follow_run(self) -> None:
        runner = self._runner
        self._busy.setVisible(runner.busy)
        self.progress_text.setVisible(runner.busy)
        if not runner.busy:
            return
        name = self.fontMetrics().elidedText(runner.label, Qt.TextElideMode.ElideRight, 260)
        parts = [self.tr("Running {}").format(name)]
        if runner.history:
            parts.append(accuracy_text(runner.history[-1].gap))
        if runner.waiting:
            parts.append(self.tr("{} more waiting").format(runner.waiting))
        self.progress_text.setText(" · ".join(parts))

    def _announce_kept(self) -> None:
        text = self.tr("{}: the run ended early, so the earlier, more accurate result stays.")
        self._say(text.format(self._runner.label))

    def _announce_result(self, scenario_id: str) -> None:
        result = self._workspace.document.project.results[scenario_id]
        text = self.tr("{}: {} by rail, {}.")
        self._say(
            text.format(self._runner.label, percent(result.rail_share), accuracy_text(result.gap))
        )
