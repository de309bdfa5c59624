"""One demand row's subproblem (E.4): the best tonnes per route for the wagons provided."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from ..._choice import logistic
from ..._model import Floats


@dataclass(frozen=True)
class Market:
    tonnes: float
    columns: list[int]
    """Those of the routes that have room on every leg."""
    rooms: dict[frozenset[int], float]
    """The most tonnes that each set of routes, by place in ``columns``, can carry together."""

    def best_flows(self, handicaps: list[float]) -> list[float]:
        """Minimise Σ handicap × flow + entropy(Σ flow)."""
        if not self._nested:
            return [float(flow) for flow in self._best_on_frontier(np.array(handicaps))]
        flows, left, by_rail = [0.0] * len(handicaps), dict(self.rooms), 0.0
        # The sort is stable, so a tie goes to the route that stands first.
        for route in sorted(range(len(handicaps)), key=handicaps.__getitem__):
            wanted = self.tonnes * logistic(-handicaps[route]) - by_rail
            if wanted <= 0:
                break
            shared = [routes for routes in left if route in routes]
            flows[route] = max(0.0, min(wanted, *(left[routes] for routes in shared)))
            by_rail += flows[route]
            for routes in shared:
                left[routes] -= flows[route]
        return flows

    @cached_property
    def _nested(self) -> bool:
        """Filling by rising disutility is exact unless two sets of routes partly overlap."""
        return all(a <= b or b <= a or a.isdisjoint(b) for a, b in combinations(self.rooms, 2))

    def _best_on_frontier(self, handicaps: Floats) -> Floats:
        """The least disutility for each total is a convex polyline; narrow down to one piece."""
        low, high = np.zeros(len(handicaps)), self._vertex(handicaps - 40)
        while (span := high.sum() - low.sum()) > 1e-9:
            slope = float(handicaps @ (high - low) / span)
            middle = self._vertex(handicaps - slope)
            wanted = self.tonnes * logistic(-slope)
            # With steep handicaps, rounding can make an end of the piece look like a new corner.
            between = low.sum() < middle.sum() < high.sum()
            if not between or (handicaps - slope) @ (low - middle) <= 1e-9 * max(1.0, span):
                return low + min(1.0, max(0.0, float((wanted - low.sum()) / span))) * (high - low)
            low, high = (middle, high) if middle.sum() < wanted else (low, middle)
        return low

    def _vertex(self, costs: Floats) -> Floats:
        from scipy.optimize import linprog  # slow to load, and seldom needed

        uses = [[route in routes for route in range(len(costs))] for routes in self.rooms]
        found = linprog(costs, np.array(uses, dtype=float), list(self.rooms.values()))
        return np.array(found.x, dtype=np.float64).clip(0.0)
