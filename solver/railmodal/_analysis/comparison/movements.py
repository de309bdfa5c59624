"""Rail tonnes by flow, product, track and terminal, and how they shift between two answers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ..._scenario import Key
from ..figures import Analysis

_Key = TypeVar("_Key")
LEAST_SHIFT_T = 0.5
# What a preview leaves open, as a share of the figure. It is least in a sum over all flows.
_PRECISION, _PRECISION_OF_A_PART, _PRECISION_OF_A_FLOW = 2e-5, 5e-4, 5e-3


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
    """What shippers would send with no limits, which is exact."""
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
    """Those of half a tonne or more that are beyond the previews' precision, the largest first."""
    of_flows = tonnes_of is by_flow
    precision = _PRECISION_OF_A_FLOW if of_flows else _PRECISION_OF_A_PART
    wishes: Mapping[Any, Difference] = (
        differences(before, after, wanted_by_flow) if of_flows else {}
    )

    def is_real(key: _Key, shift: Difference) -> bool:
        wished = key in wishes and wishes[key].change * shift.change > 0
        return abs(shift.change) >= max(LEAST_SHIFT_T, 0 if wished else precision * shift.before)

    moved = [item for item in differences(before, after, tonnes_of).items() if is_real(*item)]
    return dict(sorted(moved, key=lambda item: -abs(item[1].change)))
