"""The time since a run began, and the signal for all its threads to give up."""

import threading
import time


class Interrupted(Exception):
    """The run was stopped or is out of time."""


class Clock:
    def __init__(self, time_limit: float) -> None:
        self._began = time.monotonic()
        self._time_limit = time_limit
        self._stopped = threading.Event()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return self._time_limit - self.seconds

    @property
    def stopped(self) -> bool:
        return self._stopped.is_set()

    @property
    def over(self) -> bool:
        return self.stopped or self.remaining <= 0

    def stop(self) -> None:
        self._stopped.set()

    def check(self) -> None:
        if self.over:
            raise Interrupted
