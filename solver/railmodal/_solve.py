"""The entry to the solver. NumPy, SciPy and the engines load on the first call."""

import math
from collections.abc import Callable
from contextlib import suppress

from ._result import Options, Progress, Result, Stopped
from ._scenario import Finding, InputError, Scenario, errors_in
from ._services import Designer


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
    A run that is stopped or out of time returns its best plan. ``start`` is the result of a
    similar scenario, such as a variant's base, to start from.

    Raises ``InputError`` for a scenario with errors, and ``SolverError`` if the solver fails.
    """
    options = options or Options()
    if errors := [*_option_errors(options), *errors_in(scenario)]:
        raise InputError(errors)

    from ._algorithm import run

    designer = Designer(scenario)
    if scenario.settings.services == "automatic":
        with suppress(Stopped):
            _relax_until_settled(designer, should_stop)
    return designer.finish(run(designer.served, options, on_progress, should_stop, start))


def preview(scenario: Scenario) -> Result:
    """The answer with divisible wagons and trains, run at least cost; ``unrounded`` marks it.

    Raises ``InputError`` for a scenario with errors, and ``SolverError`` if the solver fails.
    """
    return Previewer()(scenario)


class Previewer:
    """Previews for one thread, each starting from the last."""

    def __call__(self, scenario: Scenario, should_stop: Callable[[], bool] | None = None) -> Result:
        """Raises ``Stopped`` once ``should_stop`` is true."""
        if errors := errors_in(scenario):
            raise InputError(errors)
        designer = Designer(scenario, should_stop)
        return designer.finish(_relax_until_settled(designer, should_stop))


def _relax_until_settled(designer: Designer, should_stop: Callable[[], bool] | None) -> Result:
    from ._algorithm import divisible_result

    while not (should_stop and should_stop()):
        relaxed = divisible_result(designer.served)
        rail_t = [row.rail_t for row in relaxed.demand]
        if not designer.improve(relaxed.prices, rail_t, relaxed.objective):
            return relaxed
    raise Stopped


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
