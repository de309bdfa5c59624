"""The likely range among the headline figures, worked out in a thread."""

import threading
from concurrent.futures import Future
from functools import partial

from railmodal import InputError, SolverError
from railmodal._analysis.figures import Analysis, Figure
from railmodal._result import Stopped
from railmodal._uncertainty import (
    LikelyRange,
    Question,
    kept_range,
    likely_range,
    question_about,
    range_method,
    range_sentences,
    share_figure,
)

from ...background import Background, give_way
from ...formatting import tooltip
from ...workspace import Workspace
from .cards import Card

_MOST_ROWS = 20_000
"""Beyond this even a rough range takes minutes, and waits to be asked for."""


class RangeCard(Card):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        self._plan: Analysis | None = None
        self._asked: Question | None = None
        self._stop = threading.Event()
        self._background: Background[LikelyRange] = Background(self, self._take)
        workspace.closing.connect(self._end)

    @property
    def busy(self) -> bool:
        return self._asked is not None

    def follow(self, plan: Analysis | None) -> None:
        """``plan`` is the chosen scenario's result; None while a what-if has the processor."""
        self._plan, document = plan, self._document
        question = question_about(document.project, document.current_id)
        if plan is None:
            self._say("–", self.tr("keep the what-if first"))
        elif document.result_is_out_of_date or plan.found_no_plan:
            self._say("–", self.tr("run again first"))
        elif found := kept_range(question):
            self._show(found, plan)
        elif len(question.base.demand) > _MOST_ROWS:
            self._say("–", self.tr("ask on the Invest page"))
        elif question != self._asked:
            self._say("…", self.tr("working it out"))
            self._asked, stop = question, threading.Event()
            self._stop = stop
            self._background.submit(lambda: likely_range(question, None, partial(_stops, stop)))

    def pause(self) -> None:
        self._stop.set()
        self._asked = None

    def _end(self) -> None:
        self.pause()
        self._background.cancel()

    def _take(self, job: "Future[LikelyRange]") -> None:
        try:
            found = job.result()
        except Stopped:
            return
        except (InputError, SolverError) as error:
            self._say("–", self.tr("could not be worked out"), str(error))
            return
        if self._plan and found.question == self._asked:
            self._show(found, self._plan)

    def _show(self, found: LikelyRange, plan: Analysis) -> None:
        self.pause()
        numbers = plan.numbers
        self.show_figure(share_figure(found, numbers, plan.result.rail_share), "")
        words = [*range_sentences(found, numbers), range_method(found, numbers)]
        self.setToolTip(tooltip(" ".join(words)))

    def _say(self, text: str, detail: str, why: str = "") -> None:
        self.pause()
        self.show_figure(Figure("range", self.tr("Likely range"), None, "", 0, text, detail), "")
        self.setToolTip(tooltip(why))


def _stops(stop: threading.Event) -> bool:
    """Tabs and findings come first."""
    if not stop.is_set():
        give_way()
    return stop.is_set()
