"""The lightest chains of a carrier's lines that keep to the longest detour."""

from .._scenario import LineFacts
from .menu import Menu
from .operator import Operator
from .scarcity import Scarcity
from .search import Layer, Search

# Where the lightest chain is too long, km weigh more: by these multiples of its mean weight per km.
# Each step is a search of its own, so a large network takes fewer.
_FINE, _COARSE = (0.0, 0.06, 0.12, 0.25, 0.5, 1.0, 3.0, 1e4), (0.0, 0.3, 3.0, 1e4)
_FINE_UP_TO_STOPS = 30


class _FromMenu:
    def __init__(
        self, operator: Operator, menu: Menu, layers: tuple[Layer, ...], scarcity: Scarcity
    ) -> None:
        self._operator, self._menu = operator, menu
        self._all, lightest = menu.weigh(layers, scarcity)
        self.weights: list[list[float]] = lightest.tolist()

    def between(self, start: int, end: int) -> tuple[list[LineFacts], bool]:
        first, last = self._menu.spans[start, end]
        chain = self._menu.chains[first + int(self._all[first:last].argmin())]
        return self._operator.lines([self._menu.hops[number] for number in chain]), True


class _Searched:
    def __init__(self, operator: Operator, layers: tuple[Layer, ...], scarcity: Scarcity) -> None:
        self._operator, self._layers = operator, layers
        self._scarcity = scarcity if scarcity.any else None
        self._shortest = operator.shortest(tuple(sorted({layer.gauge for layer in layers})))
        self._steps = _FINE if len(operator.reach.stops) <= _FINE_UP_TO_STOPS else _COARSE
        self._searches = [operator.search(layers, self._scarcity)]
        self.weights = self._searches[0].weights

    def between(self, start: int, end: int) -> tuple[list[LineFacts], bool]:
        operator, shortest = self._operator, self._shortest
        most, place = operator.scenario.settings.max_detour + 1e-9, operator.reach.place
        for level in range(len(self._steps)):
            hops = self._search(level).chain(start, end)
            if sum([hop.km for hop in hops]) <= most * shortest.weights[start][end] and all(
                hop.as_listed
                or hop.km <= most * shortest.line_weights[place[hop.nodes[0]], place[hop.nodes[-1]]]
                for hop in hops
            ):
                return operator.lines(hops), not level
        return [], False

    def _search(self, level: int) -> Search:
        if level == len(self._searches):
            per_km = self._searches[0].mean_weight / self._shortest.mean_weight
            more = self._steps[level] * per_km
            layers = tuple(x._replace(per_km=max(0.0, x.per_km) + more) for x in self._layers)
            self._searches.append(self._operator.search(layers, self._scarcity))
        return self._searches[level]


Chains = _FromMenu | _Searched
"""``weights`` has the least that a chain between two stops can weigh. Where that is finite,
``between`` gives the lines of the lightest that is allowed, if any, and whether it has that weight.
"""


def chains_of(
    operator: Operator, layers: tuple[Layer, ...], gauges: set[str], scarcity: Scarcity
) -> Chains:
    """``gauges`` are those of the shortest open way, by which detours are measured."""
    menu = operator.menu(tuple(sorted(gauges)))
    return (
        _FromMenu(operator, menu, layers, scarcity)
        if menu
        else _Searched(operator, layers, scarcity)
    )
