"""Between which nodes a carrier may run lines."""

from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import NamedTuple

from .._scenario import Carrier, Scenario, all_line_facts
from .network import Network, Way, is_shut
from .scarcity import has_no_slots, is_closed

# The search grows with the cube of the stops. Beyond this, it skips terminals with no goods.
_MOST_STOPS = 400


class ListedLine(NamedTuple):
    id: str
    slots_of: str
    """Its own id, unless it shares another's slots."""
    nodes: Way
    layover_h: float
    km: float
    hours: float
    fees: float
    length_m: float
    weight_t: float
    gauges: frozenset[str]
    """None if one of its tracks is closed, so that only its other ways are left."""


@dataclass(frozen=True)
class Reach:
    stops: tuple[str, ...]
    """Where its lines may end: first those between which it may open lines."""
    open_stops: int
    listed: tuple[ListedLine, ...]
    layover_h: float
    """Of a line that it opens: that of its typical listed line, so that neither is favoured."""

    @cached_property
    def place(self) -> dict[str, int]:
        return {stop: place for place, stop in enumerate(self.stops)}


def reach_of(scenario: Scenario, network: Network, carrier: Carrier) -> Reach:
    own = [f for f in all_line_facts(scenario).values() if f.line.carrier == carrier.id]
    listed = tuple(
        ListedLine(
            *(f.line.id, f.line.slots_of or f.line.id, tuple(f.line.nodes), f.line.layover_h),
            *(f.km, f.hours, f.fees, f.max_train_length_m, f.max_train_weight_t),
            gauges=frozenset() if is_closed(scenario, f) else f.gauges,
        )
        for f in own
        if not has_no_slots(scenario, f)
    )
    may_open = scenario.settings.slots == "free" or not own
    opened = _open_stops(scenario, network, carrier) if may_open else []
    ends = (end for line in listed for end in (line.nodes[0], line.nodes[-1]))
    layover_h = median(f.line.layover_h for f in own) if own else 0.0
    return Reach(tuple(dict.fromkeys([*opened, *ends])), len(opened), listed, layover_h)


def _open_stops(scenario: Scenario, network: Network, carrier: Carrier) -> list[str]:
    named = set(carrier.terminals)
    served = [n for n in scenario.nodes if n.kind != "junction" and (n.id in named or not named)]
    if len(served) > _MOST_STOPS:
        reached = {leg.terminal for leg in scenario.access}
        reached.update(end for row in scenario.demand for end in (row.origin, row.destination))
        served = [node for node in served if node.kind == "yard" or node.id in reached]
    nodes = scenario.by_id("nodes")
    stops = dict.fromkeys([*(node.id for node in served), *network.breaks])
    return [stop for stop in stops if not is_shut(scenario, nodes[stop].capacity)]
