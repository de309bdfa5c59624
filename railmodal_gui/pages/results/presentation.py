"""For the projector: one scenario at a time, full screen and in large type."""

import threading
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from railmodal import Result
from railmodal._analysis.causes import caveats, key_findings
from railmodal._analysis.comparison import Pair, Previews
from railmodal._analysis.figures import Analysis
from railmodal._project import BASE, scenario_names
from railmodal._wording import Numbers

from ...background import Background
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.charts.view import ChartView
from ...widgets.results.flow_map import FlowMap
from ...widgets.results.locale import locale_numbers
from ...widgets.results.what_if_map import WhatIfMap
from ...widgets.tables.scrolling import scrolling
from ...workspace import Workspace
from .cards import HeadlineCards
from .panels import paragraph
from .reading import Reading
from .what_if.answers import Answer, Start, ready_to_show
from .what_if.question import Question

_LINES_A_SCREEN = 42
_SIZES = {"heading": 1.3, "title": 1.9, "figure": 2.0}
_SHOWN_FIGURES = ("share_t", "share_tkm", "co2", "trains")
_STEPS: dict[int, int] = {
    **dict.fromkeys((Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_PageDown, Qt.Key.Key_Space), 1),
    **dict.fromkeys((Qt.Key.Key_Left, Qt.Key.Key_Up, Qt.Key.Key_PageUp), -1),
}


@dataclass
class _Slide:
    title: str
    start: Start | None = None
    result: Result | None = None
    reading: Reading | None = None
    sentences: tuple[str, ...] = ()


class Presentation(QWidget):
    """A scenario with no result is previewed. A what-if that is not kept comes last."""

    def __init__(self, parent: QWidget, workspace: Workspace, shown: Reading | None) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        document, project = workspace.document, workspace.document.project
        names = scenario_names(project)
        self._slides = []
        for key, name in names.items():
            base, scenario = workspace.previews.sides(project, BASE, key)
            start = Start(name, scenario, None if key == BASE else base)
            self._slides.append(_Slide(name, start, project.result(key)))
        self._place = list(names).index(document.current_id)
        if shown and shown.answer and shown.answer.question:
            title = self.tr("What if: {0}").format(shown.answer.question.name)
            words = (*shown.kept.shared(caveats)[:1], *shown.answer.sentences)
            self._slides.append(_Slide(title, reading=shown, sentences=words))
            self._place = len(self._slides) - 1
        self._previews, self._closed = workspace.previews, threading.Event()
        self._preparing: Background[None] = Background(self, self._prepared)
        self.title = with_role(plain_label(wrap=True), "title")
        self.footer = with_role(plain_label(), "muted")
        self.cards, self.map = HeadlineCards(_SHOWN_FIGURES), ChartView()
        self.headline, self.text = paragraph("heading"), paragraph()
        self._lay_out()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setWindowTitle(self.tr("Presentation"))
        workspace.closing.connect(self._shut_down)

    def start(self) -> None:
        self._show()
        self.setGeometry(self.screen().geometry())
        self.showFullScreen()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        elif step := _STEPS.get(event.key()):
            self._place = min(max(self._place + step, 0), len(self._slides) - 1)
            self._show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        line = min(self.height(), self.width() * 9 / 16) / _LINES_A_SCREEN
        rules = [f"QWidget {{ font-size: {round(line)}px; }}"]
        for role, size in _SIZES.items():
            rules.append(f'QLabel[role="{role}"] {{ font-size: {round(size * line)}px; }}')
        self.setStyleSheet("\n".join(rules))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._closed.set()
        self._preparing.cancel()

    def _shut_down(self) -> None:
        self.close()

    def _lay_out(self) -> None:
        words = QWidget()
        column = QVBoxLayout(words)
        for label in (self.headline, self.text):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
            column.addWidget(label)
        column.addStretch()
        self.map.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        middle, layout = QHBoxLayout(), QVBoxLayout(self)
        middle.addWidget(self.map, 5)
        middle.addWidget(scrolling(words), 3)
        layout.setContentsMargins(24, 14, 24, 10)
        layout.addWidget(self.title)
        layout.addWidget(self.cards)
        layout.addLayout(middle, 1)
        layout.addWidget(self.footer)
        self.title.setMinimumWidth(1)
        self.footer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def _show(self) -> None:
        slide = self._slides[self._place]
        reading, answer = slide.reading, slide.reading and slide.reading.answer
        self.title.setText(slide.title)
        self.footer.setText(self._footer(reading))
        self.cards.setVisible(reading is not None)
        self.headline.setText(answer.headline if answer else "")
        self.headline.setVisible(bool(answer))
        self.text.setText("\n\n".join(slide.sentences))
        if reading:
            self.cards.show_reading(reading)
            changes = answer and WhatIfMap(answer.before, answer.after)
            self.map.set_chart(changes or FlowMap(reading.analysis, labelled=True))
        elif slide.sentences:
            self.map.set_chart(None, self.tr("No answer"))
        else:
            self.map.set_chart(None, self.tr("Working it out…"))
            prepare = partial(_prepare, slide, self._previews, locale_numbers(), self._closed)
            self._preparing.submit(prepare)

    def _footer(self, reading: Reading | None) -> str:
        parts = [self.tr("{0} of {1}").format(self._place + 1, len(self._slides))]
        if reading and reading.analysis.result.unrounded:
            parts.append(self.tr("unrounded preview"))
        if reading and reading.analysis.scenario.settings.is_illustrative:
            parts.append(self.tr("illustrative data"))
        return " · ".join([*parts, self.tr("← and → step through the scenarios; Esc leaves")])

    def _prepared(self, job: "Future[None]") -> None:
        job.result()
        self._show()


def _prepare(slide: _Slide, previews: Previews, numbers: Numbers, closed: threading.Event) -> None:
    if (start := slide.start) is None or slide.reading:
        return
    answer, analysis = None, slide.result and Analysis(slide.result, numbers)
    if start.base or not analysis:
        pair = previews.work_out(
            start.base or start.scenario, start.scenario, numbers, closed.is_set
        )
        if not isinstance(pair, Pair):
            slide.sentences = (str(pair),)
            return
        answer, analysis = Answer(Question(), pair) if start.base else None, analysis or pair.after
    words = answer.sentences if answer else key_findings(analysis)
    slide.sentences = (*analysis.shared(caveats)[:1], *words)
    slide.reading = Reading(ready_to_show(analysis), slide.title, analysis, answer)
