"""The entry to the solver. NumPy, SciPy and the engines load on the first call."""

import math
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from ._result import Options, Progress, Result
from ._scenario import Finding, InputError, Scenario, errors_in

if TYPE_CHECKING:
    from ._algorithm import Previews

_threads = threading.local()


def solve(
    scenario: Scenario,
    options: Options | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    *,
    start: Result | None = None,
) -> Result:
    """Find the modal split and the rail plan behind it, with a proven bound.

    ``on_progress`` and ``should_stop`` are called on the calling thread, several times a second.
    A run that is stopped or out of time returns its best plan. ``start`` is accepted for programs
    that pass it; a run is as quick without one, and its answer does not depend on it.

    Raises ``InputError`` for a scenario with errors, and ``SolverError`` if the solver fails.
    """
    options = options or Options()
    if errors := [*_option_errors(options), *errors_in(scenario)]:
        raise InputError(errors)

    from ._algorithm import run

    return run(scenario, options, on_progress, should_stop)


def preview(scenario: Scenario) -> Result:
    """The answer with divisible wagons and trains, run at least cost; ``unrounded`` marks it.

    It starts from the last preview on this thread, so a similar scenario is answered quickly.

    Raises ``InputError`` for a scenario with errors, and ``SolverError`` if the solver fails.
    """
    if not hasattr(_threads, "previewer"):
        _threads.previewer = Previewer()
    found: Result = _threads.previewer(scenario)
    return found


class Previewer:
    """Previews for one thread, each starting from the last."""

    def __init__(self) -> None:
        self._previews: Previews | None = None

    def __call__(
        self,
        scenario: Scenario,
        should_stop: Callable[[], bool] | None = None,
        *,
        like: Result | None = None,
    ) -> Result:
        """Raises ``Stopped`` once ``should_stop`` is true.

        ``like`` is a preview with other figures on the same network. With it the answer is only a
        sketch: several times quicker, on the same services, and not exact.
        """
        if errors := errors_in(scenario):
            raise InputError(errors)
        if self._previews is None:
            from ._algorithm import Previews

            self._previews = Previews()
        return self._previews.of(scenario, should_stop, like)


def _option_errors(options: Options) -> list[Finding]:
    checks = (
        (0 <= options.gap < 1, "gap", "Give a share from 0 to below 1, such as 0.002 for 0.2%."),
        (0 < options.time_limit <= math.inf, "time_limit", "Give seconds, above 0."),
        (options.engine in ("cbc", "highs"), "engine", "Choose cbc or highs."),
        (options.method in ("fast", "published"), "method", "Choose fast or published."),
    )
    return [
        Finding(
            cause=f"the {name.replace('_', ' ')} cannot be {getattr(options, name)}", remedy=fix
        )
        for fine, name, fix in checks
        if not fine
    ]
