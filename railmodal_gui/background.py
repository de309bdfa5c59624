"""Short jobs that must not hold up typing, such as checking a scenario or autosaving."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer

_Value = TypeVar("_Value")
_POLL_MS = 4
_LONGEST_COURTESY_S = 0.3
_awaited: set[int] = set()
"""The threads at work on a job that has not given way."""
_ended = threading.Condition()


class Background(Generic[_Value]):
    """Runs one job at a time in a thread; of the jobs that wait, only the latest is kept.

    Jobs touch no Qt object. ``done`` gets the finished job on the window's thread.
    """

    def __init__(self, owner: QObject, done: Callable[["Future[_Value]"], object]) -> None:
        self._done = done
        self._next: Callable[[], _Value] | None = None
        self._running: tuple[threading.Thread, Future[_Value]] | None = None
        self._poll = QTimer(owner, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)

    def submit(self, job: Callable[[], _Value]) -> None:
        self._next = job
        self._start_next()

    def cancel(self) -> None:
        """Wait for the running job, and forget it and the next."""
        self._poll.stop()
        if self._running:
            self._running[0].join()
        self._running = self._next = None

    def _start_next(self) -> None:
        if self._next and not self._running:
            future: Future[_Value] = Future()
            thread = threading.Thread(target=_work, args=(self._next, future))
            self._running, self._next = (thread, future), None
            thread.start()
            self._poll.start()

    def _collect(self) -> None:
        if self._running and not self._running[0].is_alive():
            future, self._running = self._running[1], None
            self._poll.stop()
            self._start_next()
            self._done(future)


def _work(job: Callable[[], _Value], future: "Future[_Value]") -> None:
    _awaited.add(threading.get_ident())
    try:
        future.set_result(job())
    except Exception as error:
        future.set_exception(error)
    finally:
        with _ended:
            _awaited.discard(threading.get_ident())
            _ended.notify_all()


def give_way() -> None:
    """A long job that no one waits for calls this often, as Python runs one thread at a time.

    The pause is short, since another job may need a lock that this one holds.
    """
    with _ended:
        _awaited.discard(threading.get_ident())
        _ended.wait_for(lambda: not _awaited, _LONGEST_COURTESY_S)
