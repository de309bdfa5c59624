"""A run in the terminal: its progress on standard error, and Ctrl+C to keep the best plan."""

import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._result import Options, Progress, Result
from .._scenario import Scenario
from .._solve import solve

_SECONDS_BETWEEN_LINES = 2.0


def solve_in_terminal(scenario: Scenario, options: Options) -> Result:
    display = StatusLine()

    def show(progress: Progress) -> None:
        display.show(
            progress.seconds,
            f"gap {progress.gap:7.2%}  rail {progress.rail_t:,.0f} t  "
            f"best {progress.upper:,.0f}  bound {progress.lower:,.0f}  {progress.activity}",
        )

    try:
        with stop_on_signal() as should_stop:
            return solve(scenario, options, show, should_stop)
    finally:
        display.clear()


class StatusLine:
    """One line that is rewritten on a terminal; in a log, a new line now and then."""

    def __init__(self) -> None:
        self._live = sys.stderr is not None and sys.stderr.isatty()
        self._next_line = 0.0
        self._width = 0

    def show(self, seconds: float, text: str) -> None:
        line = f"{seconds:5.1f} s  {text}"
        if self._live:
            line = line[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(line)
        elif seconds >= self._next_line:
            print(line, file=sys.stderr, flush=True)
            self._next_line = seconds + _SECONDS_BETWEEN_LINES

    def clear(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def stop_on_signal() -> Iterator[Callable[[], bool]]:
    """The first Ctrl+C or request to terminate stops the run in order; a second one aborts."""
    stop = threading.Event()

    def on_signal(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    in_main = threading.current_thread() is threading.main_thread()
    kinds = (signal.SIGINT, signal.SIGTERM) if in_main else ()
    before = {kind: signal.signal(kind, on_signal) for kind in kinds}
    try:
        yield stop.is_set
    finally:
        for kind, handler in before.items():
            signal.signal(kind, handler)
