"""Rail tonnes by flow, product, track and terminal, and how they shift between two answers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from ..._scenario import Key
from ..figures import Analysis

_Key = TypeVar("_Key")
LEAST_SHIFT_T = 0.5
_PRECISION = 1e-7
"""What a preview leaves open of a figure, as a share of it."""


@dataclass(frozen=True)
class Difference:
    before: float
    after: float

    @property
    def change(self) -> float:
        same = math.isclose(self.before, self.after, rel_tol=_PRECISION, abs_tol=1e-9)
        return 0.0 if same else self.after - self.before


def by_flow(analysis: Analysis) -> dict[Key, float]:
    return {(s.origin, s.destination, s.product): s.rail_t for s in analysis.result.demand}


def wanted_by_flow(analysis: Analysis) -> dict[Key, float]:
    """What shippers would send with no limits."""
    rows = ((choice.demand, choice.unconstrained_rail_t) for choice in analysis.choices)
    return {(row.origin, row.destination, row.product): wanted for row, wanted in rows}


def by_product(analysis: Analysis) -> dict[str, float]:
    return {product: sum(own.values()) for product, own in analysis.carried.items()}


def by_track(analysis: Analysis) -> dict[str, float]:
    return {track: traffic.tonnes for track, traffic in analysis.traffic().items()}


def by_terminal(analysis: Analysis) -> dict[str, float]:
    return {terminal: traffic.tonnes for terminal, traffic in analysis.terminals.items()}


def differences(
    before: Analysis, after: Analysis, tonnes_of: Callable[[Analysis], Mapping[_Key, float]]
) -> dict[_Key, Difference]:
    """What one of them lacks counts as 0 there."""
    old, new = before.shared(tonnes_of), after.shared(tonnes_of)
    return {key: Difference(old.get(key, 0.0), new.get(key, 0.0)) for key in {**old, **new}}


def shifts(
    before: Analysis, after: Analysis, tonnes_of: Callable[[Analysis], Mapping[_Key, float]]
) -> dict[_Key, Difference]:
    """Those of half a tonne or more, the largest first."""
    found = differences(before, after, tonnes_of).items()
    moved = [item for item in found if abs(item[1].change) >= LEAST_SHIFT_T]
    return dict(sorted(moved, key=lambda item: -abs(item[1].change)))
