"""The time since a run began, and the signal for its threads to give up."""

import time
from collections.abc import Callable


class Interrupted(Exception):
    """The run was stopped or is out of time."""


class Clock:
    def __init__(
        self,
        time_limit: float,
        within: "Clock | None" = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        """A clock ``within`` another counts from the same start, and stops when that one does."""
        self._began: float = within._began if within else time.monotonic()
        self._time_limit = time_limit
        self._within = within
        self._stopped, self._should_stop = False, should_stop

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return self._time_limit - self.seconds

    @property
    def stopped(self) -> bool:
        if self._should_stop and self._should_stop():
            return True
        return self._stopped or (self._within is not None and self._within.stopped)

    @property
    def over(self) -> bool:
        return self.stopped or self.remaining <= 0

    def branch(self, share: float = 1.0) -> "Clock":
        """For a job that may take this share of the time limit."""
        return Clock(share * self._time_limit, self)

    def lift(self) -> None:
        """Give a branch all the time of the clock that it came from."""
        self._time_limit = self._within._time_limit if self._within else self._time_limit

    def stop(self) -> None:
        self._stopped = True

    def check(self) -> None:
        if self.over:
            raise Interrupted
