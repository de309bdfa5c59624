"""What a run is asked for, what it reports on the way, and what it returns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from ._scenario import Line, Route, Scenario, worked_out

Status = Literal["optimal", "time_limit", "stopped", "preview"]
LimitKind = Literal["track", "slots", "yard", "wagons", "locomotives", "profit", "throughput"]


class SolverError(RuntimeError):
    """The solver failed on a valid scenario."""


class Stopped(Exception):
    """A preview was told to stop before it had an answer."""


@dataclass(frozen=True, kw_only=True)
class Options:
    gap: float = 0.002
    """Stop when at most this share of rail's possible gain is unproven."""
    time_limit: float = 60.0
    """Seconds."""
    engine: Literal["cbc", "highs"] = "cbc"
    method: Literal["fast", "published"] = "fast"


def gap_between(upper: float, lower: float, all_road: float) -> float:
    """The share of rail's possible gain over all-road that is still unproven."""
    rounding = 1e-9 + 1e-12 * max(abs(upper), abs(lower), abs(all_road))
    return 0.0 if upper - lower <= rounding else (upper - lower) / (all_road - lower)


@dataclass(frozen=True, kw_only=True)
class Progress:
    seconds: float
    upper: float
    """The objective of the best checked plan so far."""
    lower: float
    """No plan has an objective below this."""
    all_road: float
    rail_t: float
    """The tonnes by rail in the best plan so far."""
    activity: str
    """What the solver is doing, in a planner's words."""
    stalled: bool = False
    """Neither bound has improved for long, so waiting may not pay."""
    notices: tuple[str, ...] = ()

    @property
    def gap(self) -> float:
        return gap_between(self.upper, self.lower, self.all_road)


@dataclass(frozen=True)
class Bounds:
    seconds: float
    upper: float
    lower: float


@dataclass(frozen=True)
class DemandSplit:
    origin: str
    destination: str
    product: str
    rail_t: float
    road_t: float


@dataclass(frozen=True)
class RouteFlow:
    id: str
    tonnes: float


@dataclass(frozen=True)
class WagonFlow:
    """Wagons a year on a line, leaving ``start``. Empties have no origin or product."""

    line: str
    start: str
    wagon: str
    origin: str | None
    destination: str | None
    product: str | None
    count: int | float
    """A fraction only in a preview."""


@dataclass(frozen=True)
class TrainFlow:
    """Trains a year on a line, leaving ``start``, that are broken up at ``bound_for``."""

    line: str
    start: str
    locomotive: str
    bound_for: str
    count: int | float


@dataclass(frozen=True)
class FleetUse:
    carrier: str
    wagon: str
    count: int | float


@dataclass(frozen=True)
class CarrierAccount:
    id: str
    revenue: float
    cost: float
    """With the mark-up."""


@dataclass(frozen=True)
class Limit:
    kind: LimitKind
    id: str
    """The track, line, node or vehicle; for ``profit``, the carrier."""
    carrier: str = ""
    """For ``wagons`` and ``locomotives``."""


@dataclass(frozen=True)
class LimitPrice:
    """The fall in the objective per unit more of a limit, if wagons and trains could be split."""

    limit: Limit
    side: str
    """The node where that direction starts; for a yard, ``formed`` or ``broken_up``; else blank."""
    price: float


@dataclass(frozen=True)
class Relief:
    """The estimated effect of raising a limit, or several that only help together."""

    limits: tuple[Limit, ...]
    raised_to: tuple[float, ...]
    gain: float
    """The fall in the objective."""
    extra_rail_t: float


@dataclass(frozen=True)
class Services:
    lines: tuple[Line, ...] = ()
    routes: tuple[Route, ...] = ()
    rounds: int = 0
    """Of ways round full limits, after each flow's best route."""
    last_gain: float = 0.0
    """The fall in the relaxation's objective that the last round brought."""
    settled: bool = False
    """No further way would pay, as far as the prices of the limits show."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    routes: tuple[RouteFlow, ...]
    """One for each row of the routes table, in its order, and then for each automatic route."""
    wagons: tuple[WagonFlow, ...]
    trains: tuple[TrainFlow, ...]
    fleet: tuple[FleetUse, ...]


@dataclass(frozen=True, kw_only=True)
class Result(Plan):
    """A checked plan, the proof of how good it is, and the scenario that it answers."""

    scenario: Scenario = field(repr=False)
    options: Options
    status: Status
    objective: float
    lower_bound: float
    all_road: float
    seconds: float
    history: tuple[Bounds, ...]
    demand: tuple[DemandSplit, ...]
    """One for each row of the demand table, in its order."""
    carriers: tuple[CarrierAccount, ...]
    prices: tuple[LimitPrice, ...] = ()
    """The limits with a price above 0."""
    reliefs: tuple[Relief, ...] = ()
    """The most valuable first."""
    notices: tuple[str, ...] = ()
    finished_at: str = ""
    """ISO 8601, with the time zone."""
    version: str = ""
    """Of RailModal."""
    found: Services = field(default=Services(), repr=False)
    """What automatic services added to the listed ones. The gap is proven for these alone."""

    @cached_property
    def services(self) -> Services:
        """Every line and route, listed ones first. Each route has its price and its start."""
        listed = worked_out(self.scenario)
        routes = (r if r.start else replace(r, start=r.origin) for r in listed.routes)
        found = self.found
        return replace(found, lines=(*listed.lines, *found.lines), routes=(*routes, *found.routes))

    @property
    def unrounded(self) -> bool:
        """A preview: its wagons and trains are divisible, so it is no plan that could be run."""
        return self.status == "preview"

    @property
    def gap(self) -> float:
        return gap_between(self.objective, self.lower_bound, self.all_road)

    @property
    def relative_error(self) -> float | None:
        """The paper's measure, (upper − lower) ÷ |lower|; None where that divides by 0."""
        if self.gap == 0:
            return 0.0
        spread = self.objective - self.lower_bound
        return spread / abs(self.lower_bound) if self.lower_bound else None

    @property
    def rail_t(self) -> float:
        return sum(row.rail_t for row in self.demand)

    @property
    def rail_share(self) -> float:
        total = sum(row.rail_t + row.road_t for row in self.demand)
        return self.rail_t / total if total else 0.0
