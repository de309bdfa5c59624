"""One result's numbers, each worked out once for the window, the workbook and the report."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from ..._choice import Choice, choices
from ..._result import Limit, Result
from ..._scenario import LineFacts, RouteFacts, Scenario, all_line_facts
from ..._services import served_by
from ..._wording import Numbers
from .carriers import CarrierFigures, carrier_figures
from .indicators import Indicators, indicators
from .terminals import TerminalTraffic, terminal_traffic
from .traffic import (
    LegKey,
    LegTraffic,
    Service,
    TrackTraffic,
    leg_traffic,
    track_traffic,
    train_services,
)
from .usage import LimitUse, limit_uses
from .whereabouts import PlacedNames

_Part = TypeVar("_Part")
_ROUGH_GAP = 0.05


class Analysis:
    """Reads the scenario that was solved, whatever has been edited since.

    Make variants from ``result.scenario``, which is the planner's input.
    """

    def __init__(self, result: Result, numbers: Numbers | None = None) -> None:
        self.result = result
        self.numbers = numbers or Numbers()
        self._shared: dict[object, Any] = {}

    def shared(self, build: Callable[["Analysis"], _Part]) -> _Part:
        """``build(self)``, worked out once for all who ask."""
        if build not in self._shared:
            self._shared[build] = build(self)
        part: _Part = self._shared[build]
        return part

    @property
    def is_unfinished(self) -> bool:
        """The run was stopped or ran out of time, short of the best possible plan."""
        return self.result.status in ("time_limit", "stopped") and self.result.gap > 0

    @property
    def is_rough(self) -> bool:
        """The run ended so early that what the plan lacks says little about the scenario."""
        return self.is_unfinished and self.result.gap > _ROUGH_GAP

    @property
    def found_no_plan(self) -> bool:
        """The run ended where it starts, with everything by road."""
        return self.is_rough and not self.result.trains

    @cached_property
    def scenario(self) -> Scenario:
        """With every line and route listed, and every blank worked out."""
        return served_by(self.result)

    @cached_property
    def names(self) -> PlacedNames:
        return PlacedNames(self.scenario)

    def route_name(self, facts: RouteFacts) -> str:
        """An automatic route's id tells a planner nothing, so it goes by its terminals."""
        if facts.route.id in self.result.scenario.by_id("routes"):
            return facts.route.id
        return f"{self.names.node(facts.start)} – {self.names.node(facts.end)}"

    @cached_property
    def choices(self) -> list[Choice]:
        return choices(self.scenario)

    @cached_property
    def lines(self) -> dict[str, LineFacts]:
        return all_line_facts(self.scenario)

    @cached_property
    def routes(self) -> dict[str, RouteFacts]:
        """Those that serve a demand row."""
        return {o.facts.route.id: o.facts for choice in self.choices for o in choice.offers}

    @cached_property
    def route_tonnes(self) -> dict[str, float]:
        return {flow.id: flow.tonnes for flow in self.result.routes}

    @cached_property
    def flows(self) -> list[tuple[RouteFacts, float]]:
        """The routes that carry goods, with their tonnes."""
        routes = self.routes
        return [(routes[flow.id], flow.tonnes) for flow in self.result.routes if flow.tonnes > 0]

    @cached_property
    def terminals(self) -> dict[str, TerminalTraffic]:
        return terminal_traffic(self.flows)

    @cached_property
    def pairs(self) -> dict[tuple[str, str], tuple[float, float]]:
        """Tonnes by road and by rail between two places, both ways; the most by road first."""
        found: dict[tuple[str, str], tuple[float, float]] = defaultdict(lambda: (0.0, 0.0))
        for split in self.result.demand:
            ends = min(split.origin, split.destination), max(split.origin, split.destination)
            found[ends] = found[ends][0] + split.road_t, found[ends][1] + split.rail_t
        return dict(sorted(found.items(), key=lambda item: -item[1][0]))

    @cached_property
    def legs(self) -> dict[LegKey, LegTraffic]:
        return leg_traffic(self.result, self.lines, self.flows)

    @cached_property
    def services(self) -> list[Service]:
        return train_services(self.result, self.lines)

    @cached_property
    def carriers(self) -> list[CarrierFigures]:
        return carrier_figures(self.result, self.flows, self.legs.values(), self.services)

    @cached_property
    def indicators(self) -> Indicators:
        return indicators(self.result, self.carriers, self.choices, self.route_tonnes)

    @cached_property
    def uses(self) -> dict[Limit, LimitUse]:
        return limit_uses(self.result, self.legs.values(), self.services, self.terminals)

    @cached_property
    def full(self) -> list[LimitUse]:
        """Those with no room left, closed ones too."""
        return [use for use in self.uses.values() if use.full]

    @cached_property
    def utilisation(self) -> dict[str, float]:
        """By track, in its busier direction; only for open tracks that have a capacity."""
        tracks = (use for use in self.uses.values() if use.limit.kind == "track")
        return {use.limit.id: use.share for use in tracks if use.share is not None}

    @cached_property
    def product_tonnes(self) -> dict[str, float]:
        """By rail and road together, for the products that have demand."""
        tonnes = dict.fromkeys((product.id for product in self.scenario.products), 0.0)
        for row in self.scenario.demand:
            tonnes[row.product] += row.tonnes
        return {product: total for product, total in tonnes.items() if total}

    @cached_property
    def carried(self) -> dict[str, dict[str, float]]:
        """Tonnes by product, then by carrier."""
        carriers = [carrier.id for carrier in self.scenario.carriers]
        found = {product: dict.fromkeys(carriers, 0.0) for product in self.product_tonnes}
        for facts, tonnes in self.flows:
            found[facts.route.product][facts.route.carrier] += tonnes
        return found

    def traffic(
        self, carrier: str | None = None, product: str | None = None
    ) -> dict[str, TrackTraffic]:
        if carrier is None and product is None:
            return self._all_traffic
        return track_traffic(self.legs.values(), carrier, product)

    @cached_property
    def _all_traffic(self) -> dict[str, TrackTraffic]:
        return track_traffic(self.legs.values())
