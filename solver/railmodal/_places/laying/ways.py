"""Chooses the railways that join some terminals well, and no more than that."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from .ground import Ground, Kind, Points

_WORTH_A_NEW_WAY = 1.15
"""A pair gets a way of its own if that over the chosen railways is this much longer."""
_AND_KM = 10
_SHARED = 0.85
"""What a chosen km counts for, so that a way keeps to it rather than run alongside."""


class Ways:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self.chosen = ground.kinds == Kind.EXISTING
        # A way avoids what the data does not vouch for, unless that saves much.
        is_assumed = np.isin(ground.kinds, (Kind.GAP, Kind.LINK))
        self._costs = np.where(is_assumed, 1.5 * ground.km + 2, ground.km)

    def join(self, sources: Sequence[int], others: Sequence[int]) -> None:
        """Each source with each other source and each of the others, the nearest pairs first."""
        targets = np.array([*sources, *others])
        least = np.array([self._from(source, self._costs)[0][targets] for source in sources])
        so_far = np.full_like(least, np.inf)
        pairs = np.argwhere(np.triu(np.isfinite(least), 1))
        for one, other in pairs[np.argsort(least[tuple(pairs.T)], kind="stable")].tolist():
            enough = _WORTH_A_NEW_WAY * least[one, other] + _AND_KM
            if so_far[one, other] > enough:
                costs = np.where(self.chosen, self._costs, np.inf)
                so_far[one] = self._from(sources[one], costs)[0][targets]
            if so_far[one, other] > enough:
                self._add_way(sources[one], targets[other], least[one, other] + 1)

    def km_between(self, sources: Sequence[int], targets: Sequence[int]) -> Points:
        km = np.where(self.chosen, self._ground.km, np.inf)
        return np.array([self._from(source, km)[0][targets] for source in sources])

    def chains(self, stops: Collection[int]) -> Iterator[list[int]]:
        """The vertices of the new steps, cut at these stops and wherever ways part."""
        neighbours = defaultdict(list)
        for one, other in self._ground.ends[self.chosen & (self._ground.kinds != Kind.EXISTING)]:
            neighbours[int(one)].append(int(other))
            neighbours[int(other)].append(int(one))
        cuts = {v for v, others in neighbours.items() if len(others) != 2 or v in stops}
        walked = set()
        for start in sorted(cuts):
            for following in neighbours[start]:
                if (start, following) not in walked:
                    chain = [start, following]
                    while chain[-1] not in cuts:
                        chain.append(sum(neighbours[chain[-1]]) - chain[-2])
                    walked.add((chain[-1], chain[-2]))
                    yield chain

    def _add_way(self, source: int, target: int, limit: float) -> None:
        _, before = self._from(source, self._costs * np.where(self.chosen, _SHARED, 1), limit)
        way = [target]
        while way[-1] != source:
            way.append(int(before[way[-1]]))
        self.chosen[self._ground.steps_along(way)] = True

    def _from(self, source: int, costs: Points, limit: float = np.inf) -> tuple[Points, Points]:
        size, usable = len(self._ground.places), np.isfinite(costs)
        graph = csr_array((costs[usable], tuple(self._ground.ends[usable].T)), shape=(size, size))
        found: tuple[Points, Points] = dijkstra(
            graph, directed=False, indices=source, return_predecessors=True, limit=limit
        )
        return found
