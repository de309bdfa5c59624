"""The plan, gathered by line, by train service and by track."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..._result import Result
from ..._scenario import LineFacts, RouteFacts

LegKey = tuple[str, str]
"""A line's id, and the node where that direction starts."""

TRACE = 1e-6
"""Less than this of a train or wagon in a preview is the solver's rounding, and counts as none."""


class Counts(dict[str, float]):
    """Trains or wagons by type: whole in a plan, and fractions in a preview."""

    def __missing__(self, key: str) -> float:
        return 0

    def total(self) -> float:
        return sum(self.values())


@dataclass
class LegTraffic:
    """A year's traffic on a line in one direction."""

    facts: LineFacts
    start: str
    tonnes: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By product."""
    trains: Counts = field(default_factory=Counts)
    """By locomotive."""
    loaded: Counts = field(default_factory=Counts)
    empty: Counts = field(default_factory=Counts)
    """Both by wagon type."""
    spare_length_m: float = 0.0
    spare_weight_t: float = 0.0
    """What its trains could still take."""


@dataclass(frozen=True)
class Service:
    """Trains that keep their locomotive from the yard that forms them to the one that ends them."""

    carrier: str
    locomotive: str
    formed_at: str
    broken_up_at: str
    per_year: float


@dataclass
class TrackTraffic:
    """A year's traffic in both directions together."""

    tonnes: float = 0.0
    trains: float = 0.0


def leg_traffic(
    result: Result, lines: Mapping[str, LineFacts], flows: Iterable[tuple[RouteFacts, float]]
) -> dict[LegKey, LegTraffic]:
    """Both directions of every line, used or not."""
    scenario = result.scenario
    legs = {
        (line_id, start): LegTraffic(facts, start)
        for line_id, facts in lines.items()
        for start in (facts.line.nodes[0], facts.line.nodes[-1])
    }
    for route, tonnes in flows:
        for key in route.legs:
            legs[key].tonnes[route.route.product] += tonnes
    for train in result.trains:
        leg, locomotive = legs[train.line, train.start], scenario.by_id("locomotives")
        leg.trains[train.locomotive] += train.count
        leg.spare_length_m += train.count * leg.facts.max_train_length_m
        leg.spare_weight_t += train.count * leg.facts.haul_t(locomotive[train.locomotive])
    loads = {(load.wagon, load.product): load.load_t for load in scenario.loads}
    for wagons in result.wagons:
        leg, wagon = legs[wagons.line, wagons.start], scenario.by_id("wagons")[wagons.wagon]
        (leg.empty if wagons.product is None else leg.loaded)[wagon.id] += wagons.count
        load_t = 0.0 if wagons.product is None else loads[wagon.id, wagons.product]
        leg.spare_length_m -= wagons.count * wagon.length_m
        leg.spare_weight_t -= wagons.count * (wagon.tare_t + load_t)
    return legs


def train_services(result: Result, lines: Mapping[str, LineFacts]) -> list[Service]:
    """θ of (13): the trains that leave a yard for another, less those that only pass through."""
    formed: dict[tuple[str, str, str, str], float] = defaultdict(int)
    for train in result.trains:
        facts = lines[train.line]
        carrier, end = facts.line.carrier, facts.other_end(train.start)
        formed[carrier, train.locomotive, train.start, train.bound_for] += train.count
        if end != train.bound_for:
            formed[carrier, train.locomotive, end, train.bound_for] -= train.count
    services = (Service(*key, count) for key, count in formed.items() if count > TRACE)
    return sorted(services, key=lambda service: -service.per_year)


def track_traffic(
    legs: Iterable[LegTraffic], carrier: str | None = None, product: str | None = None
) -> dict[str, TrackTraffic]:
    """Products share trains, so one product counts a line's trains by its share of the tonnes."""
    by_line: dict[str, list[LegTraffic]] = defaultdict(list)
    for leg in legs:
        if carrier in (None, leg.facts.line.carrier):
            by_line[leg.facts.line.id].append(leg)
    found: dict[str, TrackTraffic] = defaultdict(TrackTraffic)
    for both in by_line.values():
        tonnes = sum(sum(leg.tonnes.values()) for leg in both)
        trains = float(sum(leg.trains.total() for leg in both))
        if product is not None:
            part = sum(leg.tonnes.get(product, 0.0) for leg in both)
            tonnes, trains = part, trains * part / tonnes if part else 0.0
        for track in both[0].facts.tracks if tonnes or trains else ():
            found[track.id].tonnes += tonnes
            found[track.id].trains += trains
    return dict(found)
