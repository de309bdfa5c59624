"""Which sets to value next."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations

from .measures import Catalogue, members

Score = Callable[[Sequence[int]], list[float]]

_MOST_STEPS = 12


def first_sets(catalogue: Catalogue, budget: float) -> Iterator[int]:
    """Each measure alone, and each in full company, which shows those that only help together."""
    usable = [
        index
        for index, closure in enumerate(catalogue.closure)
        if catalogue.is_possible(closure) and catalogue.cost(closure) <= budget
    ]
    yield from (catalogue.closure[index] for index in usable)
    waiting = usable
    while waiting:
        full = 0
        for index in (*waiting, *usable):
            if catalogue.is_possible(larger := full | catalogue.closure[index]):
                full = larger
        yield full
        yield from (catalogue.dropping(full, index) for index in waiting if full >> index & 1)
        waiting = [index for index in waiting if not full >> index & 1]


def climb(catalogue: Catalogue, start: int, budget: float, score: Score) -> dict[int, float]:
    """The sets within the budget that are met on the way uphill, with their scores."""
    cost = cache(catalogue.cost)
    met: dict[int, float] = {}
    here = start
    for _ in range(_MOST_STEPS):
        near = _neighbours(catalogue, here, budget, score, cost)
        fresh = [s for s in near if s not in met and catalogue.is_possible(s)]
        met.update(zip(fresh, score(fresh), strict=True))
        if (best := max(met, key=met.__getitem__)) == here:
            break
        here = best
    return met


def _neighbours(
    catalogue: Catalogue, here: int, budget: float, score: Score, cost: Callable[[int], float]
) -> set[int]:
    """One more, two more, one less and one swapped. What gives least for its cost makes room."""
    inside = members(here)
    less = [catalogue.dropping(here, index) for index in inside]
    *without, whole = score([*less, here])
    yields = {
        index: (whole - value) / max(cost(here) - cost(smaller), 1.0)
        for index, smaller, value in zip(inside, less, without, strict=True)
    }
    dependants = {index: here & ~smaller for index, smaller in zip(inside, less, strict=True)}
    weakest_first = sorted(inside, key=yields.__getitem__)

    def fitted(chosen: int) -> int:
        for index in weakest_first:
            if cost(chosen) <= budget:
                break
            chosen &= ~dependants[index]
        return chosen if cost(chosen) <= budget else 0

    more = [catalogue.adding(here, i) for i in range(len(catalogue)) if not here >> i & 1]
    pairs = (one | other for one, other in combinations(more, 2))
    swaps = (larger & ~gone for larger in more for gone in dependants.values())
    return {0, *map(fitted, (here, *less, *more, *pairs, *swaps))}
