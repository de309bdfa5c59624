"""Tracks for the terminals and yards that have none, with what is doubtful about them."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ..._files.gis import Joiner, Step, fresh_ids, join_terminals, nodes_on_no_track
from ..._scenario import (
    FROM_RAILWAYS,
    SOURCE_COLUMN,
    Node,
    Scenario,
    Track,
    coordinates,
    great_circle_km,
)
from ..._wording import Numbers, listed
from .ground import FARTHEST_M, IN_TOWN_M, Ground
from .tracks import TrackMaker
from .ways import Ways

MOST_PLACES = 200
_MOST_NEIGHBOURS = 12
_SUSPICIOUS = 1.6
_AND_KM = 30
_MOST_DETOURS_NAMED = 3


@dataclass(frozen=True)
class TrackProposal:
    scenario: Scenario
    tracks: Sequence[Track] = ()
    """The new ones."""
    steps: Sequence[Step] = ()
    doubts: Sequence[str] = ()
    """What the planner should check."""
    assumptions: Sequence[str] = ()
    patched: Collection[str] = ()
    """The ids of the tracks of which a part is not in the data."""
    cut_off: Collection[str] = ()
    """The ids of the nodes that have no way to most of the others."""


def propose_tracks(
    scenario: Scenario, gauge: str = "", taken: Collection[str] = (), numbers: Numbers | None = None
) -> TrackProposal:
    """With no ``gauge``, each country gets its usual one. ``taken`` are further ids to avoid."""
    numbers = numbers or Numbers()
    new = nodes_on_no_track(scenario)
    if len(new) > MOST_PLACES:
        doubt = f"Tracks are proposed for up to {MOST_PLACES} places. Import a GIS network instead."
        return TrackProposal(scenario, doubts=[doubt])
    # An imported network is the planner's own: a town on it needs no more.
    is_own = any(FROM_RAILWAYS not in t.extra.get(SOURCE_COLUMN, "") for t in scenario.tracks)
    scenario, steps = join_terminals(scenario, [node.id for node in new], taken, IN_TOWN_M)
    loose = nodes_on_no_track(scenario)
    seated = [_name(node) for node in new if node not in loose]
    said = [f"Put on the tracks that pass by: {listed(seated, 8)}."] if seated else []
    if not (sources := loose if is_own else new):
        return TrackProposal(scenario, steps=steps, assumptions=said)

    ids = fresh_ids(scenario, taken)
    joiner = Joiner(scenario, ids)
    ground = Ground(scenario, joiner, loose)
    others = _neighbours(scenario, ground, sources)
    ways, vertices = Ways(ground), [ground.vertex_of[node.id] for node in (*sources, *others)]
    ways.join(vertices[: len(sources)], vertices[len(sources) :])
    maker = TrackMaker(scenario, ground, joiner, ids, gauge)
    maker.lay(list(ways.chains({*ground.vertex_of.values(), *ground.track_at})))
    after, later = joiner.finish(maker.nodes, maker.tracks)

    km = ways.km_between(vertices[: len(sources)], vertices).tolist()
    nodes, main = [*sources, *others], max((list(map(math.isfinite, row)) for row in km), key=sum)
    doubts = [
        *_missing_ways(ground, nodes, main, numbers),
        *_detours(nodes, km, numbers),
        *_gaps(maker, numbers),
    ]
    said += _assumptions(maker, numbers)
    cut_off = [node.id for node, reached in zip(nodes, main, strict=True) if not reached]
    steps += later
    return TrackProposal(after, maker.tracks, steps, doubts, said, maker.patched, cut_off)


def _neighbours(scenario: Scenario, ground: Ground, sources: Sequence[Node]) -> list[Node]:
    """The terminals of the present network that lie nearest, or failing them its nearest node."""
    new = {node.id for node in sources}
    on_tracks = [n for n in scenario.nodes if n.id in ground.vertex_of and n.id not in new]
    terminals = [node for node in on_tracks if node.kind == "terminal"]
    candidates, most = (terminals, _MOST_NEIGHBOURS) if terminals else (on_tracks, 1)
    nearest = (sorted(candidates, key=lambda n: _straight(n, source))[:most] for source in sources)
    return list({node.id: node for nodes in nearest for node in nodes}.values())


def _missing_ways(
    ground: Ground, nodes: Sequence[Node], main: list[bool], numbers: Numbers
) -> Iterator[str]:
    off = {_name(n): ground.off_railway_m[n.id] for n in nodes if n.id in ground.off_railway_m}
    spurs = [f"{name} ({_km(m / 1000, numbers)})" for name, m in off.items() if m <= FARTHEST_M]
    apart = [_name(node) for node, reached in zip(nodes, main, strict=True) if not reached]
    if far := [name for name, metres in off.items() if metres > FARTHEST_M]:
        yield (
            f"No way: the data has no railway within {_km(FARTHEST_M / 1000, numbers)} of "
            f"{listed(far, 8)}. Draw a track if there is one, or make it a zone."
        )
    if apart := [name for name in apart if name not in far]:
        rest = [_name(node) for node, reached in zip(nodes, main, strict=True) if reached]
        yield (
            f"No way: no railway in the data joins {listed(apart, 8)} to {listed(rest)}. "
            "Draw a track for the line or ferry that it lacks."
        )
    if spurs:
        yield (
            f"The data's nearest railway passes outside {listed(spurs, 8)}. "
            "A straight track to it is assumed: check that there is one."
        )


def _detours(nodes: Sequence[Node], km: list[list[float]], numbers: Numbers) -> Iterator[str]:
    detours = sorted(
        (-way / max(straight, 1), way, straight, _name(nodes[one]), _name(nodes[other]))
        for one, row in enumerate(km)
        for other, way in enumerate(row)
        if one < other and math.isfinite(way)
        if way > _SUSPICIOUS * (straight := _straight(nodes[one], nodes[other])) + _AND_KM
    )
    for _, way, straight, start, end in detours[:_MOST_DETOURS_NAMED]:
        yield (
            f"Detour: {start} to {end} is {_km(way, numbers)} by rail and "
            f"{_km(straight, numbers)} in a straight line. Unless sea or mountains explain it, "
            "the data lacks a line: draw it."
        )
    if more := detours[_MOST_DETOURS_NAMED:]:
        yield f"Further detours: {listed(f'{start} to {end}' for *_, start, end in more)}."


def _gaps(maker: TrackMaker, numbers: Numbers) -> Iterator[str]:
    if maker.gaps:
        towns = dict.fromkeys(town.name for town, _ in sorted(maker.gaps, key=lambda gap: -gap[1]))
        total = _km(max(sum(km for _, km in maker.gaps), 1), numbers)
        yield (
            f"The data breaks off near {listed(towns, 6)}. Straight track is assumed there, "
            f"{total} in all: check that trains run through."
        )


def _assumptions(maker: TrackMaker, numbers: Numbers) -> Iterator[str]:
    if not maker.tracks:
        return
    km: Counter[str] = Counter()
    for track in maker.tracks:
        km[" and ".join(track.gauges)] += round(track.length_km)
    gauges = listed(f"{gauge} ({_km(length, numbers)})" for gauge, length in km.most_common())
    yield f"The data has no gauge. {'Chosen' if maker.gauge else 'Assumed by country'}: {gauges}."
    if maker.breaks:
        yield f"Goods change trains in a yard at {listed(node.id for node in maker.breaks)}."
    track = maker.tracks[0]
    limit = "no capacity limit"
    if track.capacity is not None:
        limit = f"{numbers.plain(track.capacity)} trains a year"
    yield (
        f"Each track gets {numbers.quantity(track.speed_kmh, 'km/h')}, trains of "
        f"{numbers.quantity(track.max_train_length_m, 'm')} and {limit}. High-speed lines are not "
        "marked in the data, so a way may use one that is closed to freight."
    )


def _straight(one: Node, other: Node) -> float:
    start, end = coordinates(one), coordinates(other)
    return great_circle_km(start, end) if start and end else math.inf


def _name(node: Node) -> str:
    return node.name or node.id


def _km(km: float, numbers: Numbers) -> str:
    return numbers.quantity(km, "km")
