"""The capacity limits: slots, tracks, yards, fleets and terminals."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .._result import Limit, LimitKind
from .program import Floats, Indexes, RowBuilder, keys_of
from .variables import Variables

_Name = tuple[LimitKind, str, str, str, float]
"""A limit's kind, id, carrier, side and size."""
_Use = tuple[list[_Name], Indexes, Indexes, Floats | float]
"""Some limits, and terms: a place among them, a column, and what each unit of it takes."""


class LimitRow(NamedTuple):
    row: int
    kind: LimitKind
    id: str
    carrier: str = ""
    side: str = ""
    size: float = 0.0
    """As the planner entered it."""
    row_units: float = 1.0
    """What one unit of the limit adds to the row's bound."""

    @property
    def limit(self) -> Limit:
        return Limit(self.kind, self.id, self.carrier)


def add_limits(rows: RowBuilder, own: Variables) -> list[LimitRow]:
    limits: list[LimitRow] = []
    year = own.model.scenario.settings.effective_hours
    for family in (_slots, _tracks, _yards, _wagons, _locomotives, _throughput):
        for names, places, columns, amounts in family(own):
            units = year if family is _locomotives else 1.0
            sizes = np.array([name[4] for name in names], dtype=float)
            # Scaling a count can leave it a hair below the whole number meant.
            most = (
                sizes * units if family in (_locomotives, _throughput) else np.floor(sizes + 1e-9)
            )
            added = rows.add(keys_of(name[:4] for name in names), upper=most)
            rows.enter(np.append(added, -1)[places], columns, amounts)
            limits += [
                LimitRow(row, *name, units) for row, name in zip(added.tolist(), names, strict=True)
            ]
    return limits


def _slots(own: Variables) -> Iterator[_Use]:
    """(10) Σ_k m_ρ^k ≤ N_ρ, over all the ways of a line, unless slots are free."""
    network, scenario = own.model.network, own.model.scenario
    if scenario.settings.slots == "fixed":
        lines = scenario.by_id("lines")
        names, places = _numbered(
            _name("slots", line.id, line.slots, side=leg.start)
            for leg in network.legs
            for line in [lines.get(leg.facts.line.slots_of, leg.facts.line)]
        )
        yield names, places[network.haul_leg], own.hauls, 1.0


def _tracks(own: Variables) -> Iterator[_Use]:
    """(11) all carriers' trains over a track, in one direction, ≤ N_a."""
    network = own.model.network
    tracks = own.model.scenario.tracks
    ways, way_of = np.unique(network.passage_way, return_inverse=True)
    names, places = _numbered(
        _name("track", track.id, track.capacity, side=track.end if way % 2 else track.start)
        for way in ways.tolist()
        for track in [tracks[way // 2]]
    )
    yield names, places[way_of], own.hauls[network.passage_haul], 1.0


def _yards(own: Variables) -> Iterator[_Use]:
    """(14) all carriers' trains formed at a yard ≤ Ñ_i, and so are those broken up there."""
    network, nodes = own.model.network, own.model.scenario.by_id("nodes")
    for side, yards in (("formed", network.start), ("broken_up", network.end)):
        names, places = _numbered(
            _name("yard", yard, nodes[yard].capacity, side=side) for yard in network.yards
        )
        yield names, places[yards[network.haul_leg]], own.hauls, 1.0


def _wagons(own: Variables) -> Iterator[_Use]:
    """(15) λ^v ≤ L^v."""
    names, places = _fleets(own, "wagons", own.fleet_owner, own.fleet_wagon)
    yield names, places, own.fleet, 1.0


def _locomotives(own: Variables) -> Iterator[_Use]:
    """(16) Σ_ρ t_ρ m_ρ^k ≤ T̄ L̂^k."""
    network = own.model.network
    owners = network.owner[network.haul_leg]
    names, places = _fleets(own, "locomotives", owners, network.haul_locomotive)
    yield names, places, own.hauls, network.hours[network.haul_leg]


def _throughput(own: Variables) -> Iterator[_Use]:
    """The tonnes loaded and unloaded at a terminal ≤ its throughput."""
    model, network, nodes = own.model, own.model.network, own.model.scenario.by_id("nodes")
    names, places = _numbered(
        _name("throughput", yard, nodes[yard].throughput_t) for yard in network.yards
    )
    boards = network.start[model.step_leg[model.first_step[:-1]]]
    leaves = network.end[model.step_leg[model.first_step[1:] - 1]]
    yield names, places[np.append(boards, leaves)], np.tile(own.tonnes, 2), 1.0


def _fleets(
    own: Variables, kind: LimitKind, owners: Indexes, vehicles: Indexes
) -> tuple[list[_Name], Indexes]:
    scenario, fleet = own.model.scenario, own.model.network.fleet
    types = scenario.rows(kind)
    pairs, pair_of = np.unique(owners * len(types) + vehicles, return_inverse=True)
    names, places = _numbered(
        _name(kind, vehicle, fleet[carrier, vehicle].available, carrier=carrier)
        for pair in pairs.tolist()
        for carrier, vehicle in [
            (scenario.carriers[pair // len(types)].id, types[pair % len(types)].id)
        ]
    )
    return names, places[pair_of]


def _name(
    kind: LimitKind, name: str, size: float | None, *, carrier: str = "", side: str = ""
) -> _Name | None:
    return None if size is None or size == math.inf else (kind, name, carrier, side, size)


def _numbered(names: Iterable[_Name | None]) -> tuple[list[_Name], Indexes]:
    """The different limits, and each one's place among them; −1 for no limit."""
    found: dict[_Name, int] = {}
    places = [-1 if name is None else found.setdefault(name, len(found)) for name in names]
    return list(found), np.array(places, dtype=np.intp)
