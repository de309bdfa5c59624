"""Through trains, as chains of hauls. There are too many to list, so those that pay are sought.

Each leg must end strictly nearer to the train's last yard than it starts. Otherwise a train could
circle for ever without being formed, and escape yard capacity and cost.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress, pairwise

import numpy as np
from scipy.sparse.csgraph import floyd_warshall

from .network import Network
from .program import Floats, Indexes, Mask

Chain = tuple[int, ...]
"""Two hauls or more, in the order of travel."""

# Two distances this close are a tie, so rounding in a sum never lets a train run in a loop.
_SAME_KM = 1e-7
_VAST = 4000
"""Choices of haul and last yard. Beyond this, the search for the very cheapest trains is long."""


@dataclass(frozen=True)
class _Reach:
    """The hauls of one carrier's locomotive type, in the order of the yards that they leave."""

    hauls: Indexes
    start: Indexes
    end: Indexes
    nearer: Mask
    """By haul and yard: whether a train on it may be bound for that yard."""
    vast: bool


def chains_of(network: Network) -> "Chains":
    """The same object for networks with the same hauls, so that previews work things out once."""
    legs = network.haul_leg
    kinds = (
        network.owner[legs],
        network.haul_locomotive,
        legs,
        network.start[legs],
        network.end[legs],
    )
    return _chains_of(np.array(kinds, dtype=np.intp).tobytes(), network.km[legs].tobytes())


@lru_cache(maxsize=16)
def _chains_of(hauls: bytes, km: bytes) -> "Chains":
    return Chains(np.frombuffer(hauls, np.intp).reshape(5, -1), np.frombuffer(km))


class Chains:
    def __init__(self, hauls: Indexes, km: Floats) -> None:
        """All by haul."""
        self._owner, self._locomotive, self._leg, self._start, self._end = hauls
        self._km = km
        self._along: tuple[bytes, list[Chain]] = b"", []

    def paying(
        self, toll: Floats, saving: Floats, at_least: float, *, vast_too: bool = True
    ) -> list[Chain]:
        """The best chain that begins with each haul, if it saves more than its tolls.

        Both are by haul; the saving is for running through the yard at its end.
        """
        return [
            chain
            for reach in (self._reaches if saving.max() > at_least else ())
            if saving[reach.hauls].max() > at_least and toll[reach.hauls].min() < np.inf
            if vast_too or not reach.vast
            for chain in _paying(reach, toll[reach.hauls], saving[reach.hauls], at_least)
        ]

    @cached_property
    def on_vast_network(self) -> Mask:
        """By haul."""
        vast = np.zeros(len(self._leg), dtype=bool)
        for reach in self._reaches:
            vast[reach.hauls] = reach.vast
        return vast

    def along(self, legs: Indexes, starts: Indexes) -> list[Chain]:
        """Those that follow a stretch of one of these paths, either way."""
        key, found = self._along
        if key != (asked := legs.tobytes() + starts.tobytes()):
            steps = legs.tolist()
            found = self._following(tuple(steps[a:b]) for a, b in pairwise(starts.tolist()))
            self._along = asked, found
        return found

    def _following(self, paths: Iterable[tuple[int, ...]]) -> list[Chain]:
        stretches = dict.fromkeys(path for path in paths if len(path) > 1)
        waiting = list(stretches)
        while waiting:
            path = waiting.pop()
            for other in (path[1:], path[:-1], tuple(leg ^ 1 for leg in reversed(path))):
                if len(other) > 1 and other not in stretches:
                    stretches[other] = None
                    waiting.append(other)
        haul_of = np.full((self._locomotive.max() + 1, self._leg.max() + 1), -1)
        haul_of[self._locomotive, self._leg] = np.arange(len(self._leg))
        chains = (tuple([by[leg] for leg in path]) for by in haul_of.tolist() for path in stretches)
        return self.allowed(chain for chain in chains if -1 not in chain)

    def every(self, most: int) -> list[Chain] | None:
        """None if there are more than ``most``."""
        found: list[Chain] = []
        for reach in self._reaches:
            for chain in _all_chains(reach):
                found.append(chain)
                if len(found) > most:
                    return None
        return found

    def pairs(self, first: Mask, second: Mask) -> list[Chain]:
        """Every chain of two hauls, one from each of these."""
        found: list[Chain] = []
        for reach in self._reaches:
            ins, outs = np.flatnonzero(first[reach.hauls]), np.flatnonzero(second[reach.hauls])
            meet = reach.end[ins, None] == reach.start[outs]
            one, other = np.nonzero(meet & reach.nearer[np.ix_(ins, reach.end[outs])])
            hauls = reach.hauls[ins[one]].tolist(), reach.hauls[outs[other]].tolist()
            found += zip(*hauls, strict=True)
        return found

    def allowed(self, chains: Iterable[Chain]) -> list[Chain]:
        if not (chains := list(chains)):
            return []
        hauls, starts = flattened(chains)
        last = np.repeat(hauls[starts[1:] - 1], np.diff(starts))
        advances = np.zeros(len(hauls), dtype=bool)
        place = np.zeros(len(self._leg), dtype=np.intp)
        for reach in self._reaches:
            place[:] = -1
            place[reach.hauls] = np.arange(len(reach.hauls))
            own = np.flatnonzero(place[last] >= 0)
            advances[own] = reach.nearer[place[hauls[own]], reach.end[place[last[own]]]]
        return list(compress(chains, np.logical_and.reduceat(advances, starts[:-1]).tolist()))

    @cached_property
    def _reaches(self) -> list[_Reach]:
        reaches, groups = [], self._owner * (self._locomotive.max(initial=0) + 1) + self._locomotive
        for group in np.unique(groups):
            hauls = np.flatnonzero(groups == group)
            hauls = hauls[np.argsort(self._start[hauls], kind="stable")]
            yards, start = np.unique(self._start[hauls], return_inverse=True)
            end = np.searchsorted(yards, self._end[hauls])
            direct = np.full((len(yards), len(yards)), np.inf)
            np.minimum.at(direct, (start, end), self._km[hauls])
            km = floyd_warshall(direct)
            nearer = km[end] < km[start] - _SAME_KM
            nearer[np.arange(len(hauls)), end] = True
            reaches.append(_Reach(hauls, start, end, nearer, bool(nearer.sum() > _VAST)))
        return reaches


def flattened(chains: Sequence[Chain]) -> tuple[Indexes, Indexes]:
    """All their hauls, and where each chain starts, with one more at the end."""
    hauls = np.fromiter((haul for chain in chains for haul in chain), np.intp)
    return hauls, np.cumsum([0, *map(len, chains)])


def _paying(reach: _Reach, toll: Floats, saving: Floats, at_least: float) -> Iterator[Chain]:
    """Bellman's recursion, for all last yards at once."""
    places, yards = np.arange(len(toll)), reach.nearer.shape[1]
    first = np.searchsorted(reach.start, np.arange(yards + 1))
    barred = np.where(reach.nearer, toll[:, None], np.inf)
    best = np.full((yards, yards), np.inf)
    while True:
        onward = best[reach.end] - saving[:, None]
        onward[places, reach.end] = 0
        cost = barred + onward
        if np.array_equal(best, better := np.minimum.reduceat(cost, first[:-1])):
            break
        best = better
    through = cost.copy()
    through[places, reach.end] = np.inf
    last_yard = through.argmin(axis=1)
    chosen = np.flatnonzero(through[places, last_yard] < -at_least)
    if not len(chosen):
        return
    leaves_by = np.array(
        [first[yard] + cost[first[yard] : first[yard + 1]].argmin(axis=0) for yard in range(yards)]
    )
    end, hauls = reach.end.tolist(), reach.hauls.tolist()
    for place, last in zip(chosen.tolist(), last_yard[chosen].tolist(), strict=True):
        chain = [place]
        while end[chain[-1]] != last:
            chain.append(leaves_by[end[chain[-1]], last])
        yield tuple(hauls[step] for step in chain)


def _all_chains(reach: _Reach) -> Iterator[Chain]:
    start, end, hauls = reach.start.tolist(), reach.end.tolist(), reach.hauls.tolist()
    arriving: dict[int, list[int]] = {}
    for place, yard in enumerate(end):
        arriving.setdefault(yard, []).append(place)
    for last, finals in arriving.items():
        nearer = reach.nearer[:, last].tolist()
        open_ends: list[tuple[int, Chain]] = [(start[p], (hauls[p],)) for p in finals]
        while open_ends:
            yard, chain = open_ends.pop()
            for place in arriving[yard]:
                if nearer[place]:
                    open_ends.append((start[place], (hauls[place], *chain)))
                    yield open_ends[-1][1]
