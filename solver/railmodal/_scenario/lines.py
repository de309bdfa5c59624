"""What a line takes from the tracks that it runs over."""

import math
from dataclasses import dataclass
from itertools import pairwise

from .memo import Memo
from .rows import Line, Locomotive, Track, Wagon
from .scenario import Scenario


@dataclass(frozen=True)
class LineFacts:
    line: Line
    tracks: tuple[Track, ...]
    km: float
    hours: float
    """With the layover."""
    max_train_length_m: float
    max_train_weight_t: float
    """Infinite where no track limits it."""
    fees: float
    """Per train."""
    gauges: frozenset[str]
    """Those that all its tracks have."""

    def fits(self, vehicle: Wagon | Locomotive) -> bool:
        return not self.gauges.isdisjoint(vehicle.gauges)

    def haul_t(self, locomotive: Locomotive) -> float:
        return min(locomotive.max_haul_t, self.max_train_weight_t)

    def train_cost(self, locomotive: Locomotive) -> float:
        """Before the mark-up."""
        return self.km * locomotive.cost_per_km + self.fees

    def other_end(self, start: str) -> str:
        nodes = self.line.nodes
        return nodes[-1] if start == nodes[0] else nodes[0]

    def steps(self, start: str) -> list[tuple[Track, str]]:
        """Each track with the node where a train from ``start`` enters it."""
        nodes = self.line.nodes
        if start == nodes[0]:
            return list(zip(self.tracks, nodes, strict=False))
        return list(zip(reversed(self.tracks), reversed(nodes), strict=False))


def line_facts(scenario: Scenario, line: Line) -> LineFacts | None:
    """None where the line's nodes are not joined by usable tracks."""
    found = [scenario.track_between(*ends) for ends in pairwise(line.nodes)]
    tracks = tuple(track for track in found if track and track.speed_kmh > 0)
    if not tracks or len(tracks) < len(found):
        return None
    return LineFacts(
        line=line,
        tracks=tracks,
        km=sum(track.length_km for track in tracks),
        hours=sum(track.length_km / track.speed_kmh for track in tracks) + line.layover_h,
        max_train_length_m=min(track.max_train_length_m for track in tracks),
        max_train_weight_t=min(track.max_train_weight_t or math.inf for track in tracks),
        fees=sum(track.fee_per_km * track.length_km + track.fee_per_train for track in tracks),
        gauges=frozenset(tracks[0].gauges).intersection(*(track.gauges for track in tracks)),
    )


_LINE_FACTS = Memo[dict[str, LineFacts]](8)


def all_line_facts(scenario: Scenario) -> dict[str, LineFacts]:
    """By id; a broken line is left out."""
    return _LINE_FACTS.get(
        (scenario.lines, scenario.tracks),
        (),
        lambda: {line.id: f for line in scenario.lines if (f := line_facts(scenario, line))},
    )
