"""The capacity limits: slots, tracks, yards and fleets."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from .._result import Limit
from .program import ProgramBuilder
from .variables import CarrierVariables

_Use = tuple[Limit, str, float | None, int, float]
"""A limit, its side and its size, and a column with what each unit takes of it."""


@dataclass(frozen=True)
class LimitRow:
    limit: Limit
    side: str
    row: int
    size: float
    """As the planner entered it."""
    row_units: float
    """What one unit of the limit adds to the row's bound."""


def add_limits(builder: ProgramBuilder, carriers: list[CarrierVariables]) -> list[LimitRow]:
    uses: dict[tuple[Limit, str, float], list[tuple[int, float]]] = defaultdict(list)
    for own in carriers:
        for family in (_slots, _tracks, _yards, _wagons, _locomotives):
            for limit, side, size, column, amount in family(own):
                if size is not None:
                    uses[limit, side, size].append((column, amount))
    rows = []
    for (limit, side, size), terms in uses.items():
        in_hours = limit.kind == "locomotives"
        units = carriers[0].scenario.settings.effective_hours if in_hours else 1.0
        # Scaling a count can leave it a hair below the whole number meant.
        row = builder.row(terms, upper=size * units if in_hours else math.floor(size + 1e-9))
        rows.append(LimitRow(limit, side, row, size, units))
    return rows


def _slots(own: CarrierVariables) -> Iterator[_Use]:
    """(10) Σ_k m_ρ^k ≤ N_ρ, unless slots are free."""
    if own.scenario.settings.slots == "fixed":
        for leg, column in own.trains.items():
            line = leg.facts.line
            yield Limit("slots", line.id), leg.start, line.slots, column, 1.0


def _tracks(own: CarrierVariables) -> Iterator[_Use]:
    """(11) all carriers' trains over a track, in one direction, ≤ N_a."""
    for leg, column in own.trains.items():
        for track, entered_at in leg.facts.steps(leg.start):
            yield Limit("track", track.id), entered_at, track.capacity, column, 1.0


def _yards(own: CarrierVariables) -> Iterator[_Use]:
    """(14) all carriers' trains formed at a yard ≤ Ñ_i, and so are those broken up there."""
    nodes = own.scenario.by_id("nodes")
    for (_, yard, _), terms in own.formations().items():
        for column, sign in terms:
            yield Limit("yard", yard), "formed", nodes[yard].capacity, column, sign
    for (leg, _), columns in own.bound_for.items():
        yield Limit("yard", leg.end), "broken_up", nodes[leg.end].capacity, columns[leg.end], 1.0


def _wagons(own: CarrierVariables) -> Iterator[_Use]:
    """(15) λ^v ≤ L^v."""
    for wagon, column in own.fleet.items():
        available = own.operator.fleet[wagon].available
        yield Limit("wagons", wagon, own.operator.id), "", available, column, 1.0


def _locomotives(own: CarrierVariables) -> Iterator[_Use]:
    """(16) Σ_ρ t_ρ m_ρ^k ≤ T̄ L̂^k."""
    for (leg, locomotive), column in own.hauls.items():
        limit = Limit("locomotives", locomotive, own.operator.id)
        yield limit, "", own.operator.fleet[locomotive].available, column, leg.facts.hours
