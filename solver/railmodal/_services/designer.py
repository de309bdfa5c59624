"""From the planner's scenario to the one that the model solves, and back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from .._choice import keep_choices
from .._result import LimitPrice, Result, Services
from .._scenario import Memo, Route, Scenario, has_tariff, with_services, worked_out

if TYPE_CHECKING:
    from .layout import Layout

MOST_ROUNDS = 12

_UNSETTLED = (
    "The search for ways round the full limits ended early. The accuracy holds only for the "
    "services found, and rail's tonnes may be understated."
)
_MORE_TIME = " Run again with a longer time limit."
_SERVED = Memo[Scenario](12)
_UNPRICED = Memo[tuple[Route, ...]](2)
_LIMITS = (("tracks", "capacity"), ("nodes", "capacity"), ("nodes", "throughput_t"))


class Designer:
    """For a valid scenario. It raises ``Stopped`` once ``should_stop`` is true, and adds nothing.

    ``served`` lists every line and route, the planner's own first, and has no blank to work out.
    """

    def __init__(
        self,
        scenario: Scenario,
        should_stop: Callable[[], bool] | None = None,
        like: Result | None = None,
    ) -> None:
        """``like`` is a result with other figures on the same network. Its services are kept, at
        this scenario's prices, unless something has been opened or closed.
        """
        self._scenario, self.served = scenario, worked_out(scenario)
        self._layout: Layout | None = None
        self._found = Services()
        self._objective: float | None = None
        self._before = self.served, self._found
        if scenario.settings.services == "listed":
            return
        if like and _may_keep_services(scenario, like.scenario):
            found = like.found
            routes = _UNPRICED.get((found,), (), lambda: _unpriced(found.routes))
            self._found = replace(found, routes=routes)
            self.served = with_services(scenario, found.lines, routes)
        else:
            self._layout = _first_layout(self.served, should_stop)
            self._found = Services(settled=not self._layout.can_carry)
            self._serve(self._layout)

    @property
    def automatic(self) -> bool:
        return self._layout is not None

    def improve(
        self,
        prices: Iterable[LimitPrice],
        rail_t: Sequence[float],
        objective: float,
        *,
        go_on: bool = True,
    ) -> bool:
        """One round: given the relaxation of ``served``, whether new ways were added to it.

        ``rail_t`` is by demand row. Lines and routes are only ever added, at the tables' ends.
        Without ``go_on`` it only notes what the last round gained.
        """
        if self._layout is None:
            return False
        # A round counts once its gain is known, so a run that is cut short reports a true one.
        if self._objective is not None:
            gain = max(0.0, self._objective - objective)
            self._found = replace(self._found, rounds=self._found.rounds + 1, last_gain=gain)
        self._objective = objective
        if not go_on or self._found.rounds == MOST_ROUNDS:
            return False
        if not self._layout.improve(prices, rail_t):
            self._found = replace(self._found, settled=True)
            return False
        self._before = self.served, self._found
        self._serve(self._layout)
        return True

    def take_back(self) -> None:
        """Ends the rounds without the last one's ways, for which there was no time."""
        self.served, self._found = self._before

    def finish(self, result: Result) -> Result:
        """A result of ``served``, as a result of the planner's scenario."""
        if self._scenario.settings.services == "listed":
            return replace(result, scenario=self._scenario)
        _SERVED.get((self._scenario, self._found), (), lambda: self.served)
        if self.automatic and result.rail_t and not self._found.settled:
            advice = "" if self._found.rounds == MOST_ROUNDS else _MORE_TIME
            result = replace(result, notices=(*result.notices, _UNSETTLED + advice))
        return replace(result, scenario=self._scenario, found=self._found)

    def _serve(self, layout: "Layout") -> None:
        lines, routes = tuple(layout.catalogue.lines.values()), tuple(layout.catalogue.routes)
        self._found = replace(self._found, lines=lines, routes=routes)
        self.served = with_services(self._scenario, lines, routes)
        keep_choices(self.served, layout.choices)


def _may_keep_services(scenario: Scenario, other: Scenario) -> bool:
    def shut(own: Scenario) -> list[tuple[str, bool]]:
        cells = ((row.id, getattr(row, name)) for table, name in _LIMITS for row in own.rows(table))
        return [(name, size is not None and size < 1) for name, size in cells]

    automatic = other.settings.services == "automatic"
    return automatic and all(map(has_tariff, scenario.carriers)) and shut(scenario) == shut(other)


def _unpriced(routes: tuple[Route, ...]) -> tuple[Route, ...]:
    return tuple(replace(route, price=None) for route in routes)


def _first_layout(scenario: Scenario, should_stop: Callable[[], bool] | None) -> "Layout":
    from .layout import Layout  # It needs NumPy and SciPy.

    return Layout(scenario, should_stop)


def served_by(result: Result) -> Scenario:
    """The scenario whose lines and routes the result's plan runs on."""
    scenario, found = result.scenario, result.found
    if scenario.settings.services == "listed":
        return worked_out(scenario)
    return _SERVED.get(
        (scenario, found), (), lambda: with_services(scenario, found.lines, found.routes)
    )
