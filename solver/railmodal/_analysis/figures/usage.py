"""What the plan uses of each track, line, yard, terminal and fleet, against its limit."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..._result import Limit, Result
from ..._scenario import Line
from ..._services import served_by
from ..._wording import Numbers
from .terminals import TerminalTraffic
from .traffic import LegTraffic, Service

_UNROUNDED_STEP = 1e-4
"""The share of a limit within which a preview has filled it."""
_THROUGHPUT_STEP = 1e-3
"""The same for a terminal's tonnes in a plan, where whole wagons leave a little over."""


@dataclass
class LimitUse:
    limit: Limit
    size: float | None
    """As entered; None for no limit."""
    applies: bool
    """False where the settings switch it off."""
    sides: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By the node where a direction starts, by ``formed`` and ``broken_up``, or under ``""``."""
    step: float = 1.0
    """The least by which its use can grow."""

    @property
    def used(self) -> float:
        """On its busier side."""
        return max(self.sides.values(), default=0.0)

    @property
    def share(self) -> float | None:
        return self.used / self.size if self.size else None

    @property
    def full(self) -> bool:
        return self.spare() < self.step - 1e-9

    @property
    def closed(self) -> bool:
        return self.full and not self.used

    def amount(self, count: float, numbers: Numbers) -> str:
        """With this limit's unit."""
        kind, plural = self.limit.kind, "" if count == 1 else "s"
        count = round(count) if count >= 100 else count
        if kind == "throughput":
            return f"{numbers.quantity(count, 't')} a year"
        if kind in ("wagons", "locomotives"):
            return f"{numbers.short(count)} {kind[:-1]}{plural}"
        period = "a year" if kind == "yard" else "a year per direction"
        return f"{numbers.short(count)} train{plural} {period}"

    def spare(self, side: str | None = None) -> float:
        if self.size is None or not self.applies:
            return math.inf
        return self.size - (self.used if side is None else self.sides.get(side, 0.0))

    def text(self, numbers: Numbers) -> str:
        used = round(self.used) if self.used >= 100 else self.used
        return f"{numbers.short(used)} of {self.amount(self.size or 0, numbers)}"


def slots_limit(line: Line) -> Limit:
    """All the ways of a listed line share its slots."""
    return Limit("slots", line.slots_of or line.id)


def limit_uses(
    result: Result,
    legs: Iterable[LegTraffic],
    services: Iterable[Service],
    terminals: Mapping[str, TerminalTraffic],
) -> dict[Limit, LimitUse]:
    """Every track, line, node and fleet row. Locomotives count as hours ÷ effective hours."""
    settings, uses = result.scenario.settings, _unused(result)
    tracks = {limit.id: use.sides for limit, use in uses.items() if limit.kind == "track"}
    for leg in legs:
        line, trains = leg.facts.line, leg.trains.total()
        uses[slots_limit(line)].sides[leg.start] += trains
        for track, entered_at in leg.facts.steps(leg.start) if trains else ():
            tracks[track.id][entered_at] += trains
        for locomotive, count in leg.trains.items() if trains else ():
            use = uses[Limit("locomotives", locomotive, line.carrier)]
            trip = leg.facts.hours / settings.effective_hours
            use.step = min(use.step, 2 * trip) if use.used else 2 * trip
            use.sides[""] += count * trip
    for service in services:
        uses[Limit("yard", service.formed_at)].sides["formed"] += service.per_year
        uses[Limit("yard", service.broken_up_at)].sides["broken_up"] += service.per_year
    for fleet in result.fleet:
        uses[Limit("wagons", fleet.wagon, fleet.carrier)].sides[""] += fleet.count
    for terminal, own in terminals.items():
        uses[Limit("throughput", terminal)].sides[""] = own.tonnes
    priced = {price.limit for price in result.prices}
    for use in uses.values() if result.unrounded else ():
        # A limit of 10.5 trains binds at 10, even where trains may be split.
        use.step = 1.0 if use.limit in priced else _UNROUNDED_STEP * (use.size or 1)
    return uses


def _unused(result: Result) -> dict[Limit, LimitUse]:
    scenario, on = served_by(result), result.scenario.settings.limits
    fixed = on and scenario.settings.slots == "fixed"
    uses = [LimitUse(Limit("track", track.id), track.capacity, on) for track in scenario.tracks]
    lines = (line for line in scenario.lines if not line.slots_of)
    uses += [LimitUse(Limit("slots", line.id), line.slots, fixed) for line in lines]
    yards = (node for node in scenario.nodes if node.kind != "junction")
    uses += [LimitUse(Limit("yard", node.id), node.capacity, on) for node in yards]
    for node in (node for node in scenario.nodes if node.kind == "terminal"):
        step = max(0.5, _THROUGHPUT_STEP * (node.throughput_t or 0))
        uses.append(LimitUse(Limit("throughput", node.id), node.throughput_t, on, step=step))
    for entry in scenario.fleet:
        if entry.vehicle in scenario.by_id("wagons"):
            uses.append(
                LimitUse(Limit("wagons", entry.vehicle, entry.carrier), entry.available, on)
            )
        if entry.vehicle in scenario.by_id("locomotives"):
            limit = Limit("locomotives", entry.vehicle, entry.carrier)
            # A part of a locomotive's year is of use, unlike a part of a wagon.
            uses.append(LimitUse(limit, entry.available, on, step=1e-6))
    return {use.limit: use for use in uses}
