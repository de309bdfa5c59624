"""What each terminal loads and unloads, and for which zones."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..._scenario import RouteFacts


@dataclass
class TerminalTraffic:
    """Tonnes a year."""

    loaded_t: float = 0.0
    unloaded_t: float = 0.0
    catchment: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """What lorries bring and take away, by zone."""

    @property
    def tonnes(self) -> float:
        return self.loaded_t + self.unloaded_t


def terminal_traffic(flows: Iterable[tuple[RouteFacts, float]]) -> dict[str, TerminalTraffic]:
    """Those that have any, the busiest first."""
    found: dict[str, TerminalTraffic] = defaultdict(TerminalTraffic)
    for facts, tonnes in flows:
        first, last = facts.start, facts.end
        found[first].loaded_t += tonnes
        found[last].unloaded_t += tonnes
        for terminal, place in ((first, facts.route.origin), (last, facts.route.destination)):
            if place != terminal:
                found[terminal].catchment[place] += tonnes
    return dict(sorted(found.items(), key=lambda item: -item[1].tonnes))
