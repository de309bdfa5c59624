"""The map, with the levers on one side and the answer in words on the other."""

from concurrent.futures import Future
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from railmodal._analysis.causes import key_findings
from railmodal._analysis.comparison import Run, whole_trains_note
from railmodal._analysis.figures import Analysis, accuracy
from railmodal._project import BASE

from ...background import Background
from ...document import Item
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.cards import card_in
from ...widgets.results.item_figures import users_of
from ...widgets.tables.scrolling import scrolling
from ...workspace import Workspace
from .inspector import Inspector, UsersPanel
from .map_panel import MapPanel
from .panels import Panel, paragraph
from .reading import Reading
from .what_if.answers import Answer
from .what_if.session import WhatIf
from .what_if.sliders import LeverPanel


class Overview(Panel):
    """It needs no preparing, so that it follows a slider without a further wait."""

    def __init__(self, workspace: Workspace, what_if: WhatIf) -> None:
        super().__init__()
        self._document = workspace.document
        self._reading: Reading | None = None
        self._inspected: tuple[Analysis, list[Item]] | None = None
        self.levers, self.map = LeverPanel(what_if), MapPanel(self._document)
        self.words, self.users = WordsPanel(workspace, what_if), UsersPanel()
        self.inspector = Inspector(workspace, what_if)
        self.inspector.dismissed.connect(partial(self._document.select, ()))
        self.inspector.users_button.toggled.connect(self._show)
        self._document.selection_changed.connect(self._show)
        beside = QWidget(minimumWidth=280)
        column = QVBoxLayout(beside)
        column.setContentsMargins(0, 0, 0, 0)
        for part, share in ((self.words, 1), (self.users, 1), (self.inspector, 0)):
            column.addWidget(part, share)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        splitter.addWidget(self.map)
        splitter.addWidget(beside)
        splitter.setSizes([6400, 3600])
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(8)
        layout.addWidget(self.levers)
        layout.addWidget(splitter, 1)

    def show_reading(self, reading: Reading) -> None:
        self._reading = reading
        self.words.show_reading(reading)
        self._show()

    def _show(self) -> None:
        if (reading := self._reading) is None:
            return
        scenario = reading.kept.result.scenario
        items = sorted(
            (table, key)
            for table, key in self._document.selection
            if table in ("tracks", "nodes", "zones") and key[0] in scenario.by_id(table)
        )
        if not items and self.inspector.users_button.isChecked():
            self.inspector.users_button.setChecked(False)  # which comes back here
            return
        users = (
            users_of(reading.analysis, items) if self.inspector.users_button.isChecked() else None
        )
        if items and self._inspected != (reading.kept, items):
            self._inspected = reading.kept, items
            self.inspector.choose(*self._inspected)
        if items:
            self.inspector.show_figures(reading.analysis, items)
        if users:
            self.users.show_users(users)
        self.inspector.setVisible(bool(items))
        self.users.setVisible(users is not None)
        self.words.setVisible(users is None)
        self.map.view.set_selection(items)
        self.map.show_reading(reading, users)


class WordsPanel(QWidget):
    """The answer to a what-if or of a variant, and else the findings, which may take a moment."""

    def __init__(self, workspace: Workspace, what_if: WhatIf) -> None:
        super().__init__()
        self._what_if, self._document = what_if, workspace.document
        self._reading: Reading | None = None
        self._findings: tuple[Analysis | None, list[str]] = (None, [])
        self._finding: Background[tuple[Analysis, list[str]]] = Background(self, self._found)
        self.title = with_role(plain_label(wrap=True), "muted")
        self.headline, self.text = paragraph("heading"), paragraph()
        holder = QWidget()
        column = QVBoxLayout(holder)
        column.setContentsMargins(0, 0, 0, 0)
        for label in (self.title, self.headline, self.text):
            label.setMinimumWidth(1)
            column.addWidget(label)
        column.addStretch()
        card_in(self).addWidget(scrolling(holder))
        workspace.closing.connect(self._finding.cancel)
        what_if.changed.connect(self._write)

    def show_reading(self, reading: Reading) -> None:
        self._reading, kept = reading, reading.kept
        if self._findings[0] is not kept:
            self._findings = kept, []
            self._finding.submit(lambda: (kept, [*key_findings(kept), accuracy(kept)]))
        self._write()

    def _found(self, job: "Future[tuple[Analysis, list[str]]]") -> None:
        if job.result()[0] is self._findings[0]:
            self._findings = job.result()
            self._write()

    def _write(self) -> None:
        if self._reading is None:
            return
        what_if, answer = self._what_if, self._reading.answer
        title, headline, sentences = "", self.tr("Findings"), self._findings[1]
        if what_if.question and what_if.failure:
            headline, sentences = self.tr("No answer"), [what_if.failure]
        elif answer and answer.question:
            headline, sentences = answer.headline, [*self._whole_trains(answer), *answer.sentences]
            title = self._against(answer)
        elif what_if.question:
            headline, sentences = self.tr("Working it out…"), []
        elif answer and what_if.start:
            title = self.tr("{0}, against the base").format(what_if.start.name)
            headline, sentences = (
                answer.headline,
                [*self._whole_trains(answer), *answer.sentences, *sentences],
            )
        self.title.setText(title)
        self.title.setVisible(bool(title))
        self.headline.setText(headline)
        self.text.setText("\n\n".join(sentences))

    def _whole_trains(self, answer: Answer) -> list[str]:
        """Where the checked plans of both are at hand, and tell another story than the previews."""
        project, plan = self._document.project, self._what_if.plan
        plans = [*map(project.result, (BASE, self._document.current_id)), plan and plan.result]
        old, new = (
            next((one for one in plans if one and one.scenario is side.result.scenario), None)
            for side in (answer.before, answer.after)
        )
        note = whole_trains_note(*(Run("", "", answer.pair, own) for own in (old, new)))
        return [note] if note else []

    def _against(self, answer: Answer) -> str:
        question, start = answer.question, self._what_if.start
        name = start.name if start else ""
        if question.measures and question.demand:
            text = self.tr("{0}, against {1} at that demand")
        else:
            text = self.tr("{0}, against {1}")
        return text.format(question.name, name)
