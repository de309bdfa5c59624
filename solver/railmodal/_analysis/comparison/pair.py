"""Two runs side by side: each figure with the margin that its run's gap leaves."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from ..._result import Result
from ..._scenario import TABLES, Demand, Key, RouteFacts
from ..._wording import Numbers
from ..figures import Analysis, Heading, share_of
from .margins import margin, margin_of_total, margins_of_tonnes

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class Estimate:
    value: float
    margin: float = 0.0


@dataclass(frozen=True)
class Difference:
    before: Estimate
    after: Estimate

    @property
    def change(self) -> float:
        same = math.isclose(self.before.value, self.after.value, rel_tol=1e-9, abs_tol=1e-9)
        return 0.0 if same else self.after.value - self.before.value

    @property
    def margin(self) -> float:
        return self.before.margin + self.after.margin

    @property
    def too_small(self) -> bool:
        """Whether the two runs' gaps alone could account for it."""
        return 0 < abs(self.change) <= self.margin


class Run:
    """A scenario's up-to-date result, under the scenario's name."""

    def __init__(self, name: str, result: Result, numbers: Numbers | None = None) -> None:
        self.name, self.result = name, result
        self.analysis = Analysis(result, numbers)

    @cached_property
    def indicators(self) -> dict[str, tuple[Heading, Estimate | None]]:
        return _indicators(self.analysis)

    @property
    def share(self) -> Estimate:
        return self.indicators["share_t"][1] or Estimate(0.0)

    @cached_property
    def demand(self) -> dict[Key, Estimate]:
        """Tonnes by rail, as are the two below."""
        rows = zip(self.result.scenario.demand, self.result.demand, strict=True)
        return {
            TABLES["demand"].key(row): Estimate(split.rail_t, margin(self.result, {index: 1.0}))
            for index, (row, split) in enumerate(rows)
        }

    @cached_property
    def products(self) -> dict[str, Estimate]:
        return self._tonnes(lambda facts: [facts.route.product])

    @cached_property
    def tracks(self) -> dict[str, Estimate]:
        lines = self.analysis.lines
        return self._tonnes(lambda f: [t.id for line, _ in f.legs for t in lines[line].tracks])

    def _tonnes(self, counted_in: Callable[[RouteFacts], list[str]]) -> dict[str, Estimate]:
        margins = margins_of_tonnes(self.analysis, counted_in)
        tonnes = dict.fromkeys(margins, 0.0)
        for route_id, facts in self.analysis.routes.items():
            if carried := self.analysis.route_tonnes[route_id]:
                for group in counted_in(facts):
                    tonnes[group] += carried
        return {group: Estimate(tonnes[group], margins[group]) for group in margins}


def indicator_difference(reference: Run, run: Run, key: str) -> Difference | None:
    (first, before), (second, after) = reference.indicators[key], run.indicators[key]
    return Difference(before, after) if before and after and first.unit == second.unit else None


def shifts(
    before: Mapping[_Key, Estimate], after: Mapping[_Key, Estimate]
) -> dict[_Key, Difference]:
    """Those of half a tonne or more, the largest first. What one run lacks counts as 0 there."""
    none = Estimate(0.0)
    found = {
        key: Difference(before.get(key, none), after.get(key, none)) for key in {**before, **after}
    }
    ranked = sorted(found.items(), key=lambda item: -abs(item[1].change))
    return {key: difference for key, difference in ranked if abs(difference.change) >= 0.5}


def _indicators(analysis: Analysis) -> dict[str, tuple[Heading, Estimate | None]]:
    totals, settings = analysis.indicators, analysis.scenario.settings

    def within(per_tonne: Callable[[Demand, RouteFacts], float]) -> float:
        return margin_of_total(analysis, per_tonne)

    def share(
        rail: float, road: float | None, rates: Callable[[Demand, RouteFacts], tuple[float, float]]
    ) -> Estimate | None:
        """``rates``: what a tonne counts for by rail, and by road."""
        if road is None or not rail + road:
            return None
        value = rail / (rail + road)

        def slope(row: Demand, facts: RouteFacts) -> float:
            by_rail, by_road = rates(row, facts)
            return (1 - value) * by_rail + value * by_road

        return Estimate(value, within(slope) / (rail + road))

    def co2_saved(row: Demand, facts: RouteFacts) -> float:
        by_road = (row.road_km or 0.0) * settings.road_co2_kg_per_tkm
        return (by_road - facts.km * settings.rail_co2_kg_per_tkm) / 1000

    tonnes = Estimate(totals.rail_t, within(lambda *_: 1.0))
    tonne_km = Estimate(totals.rail_tkm, within(lambda _, facts: facts.km))
    revenue = Estimate(totals.rail_spending, within(lambda _, facts: facts.price))

    def in_step_with(traffic: Estimate, value: float) -> Estimate:
        """The objective does not price trains, so they take the traffic's relative margin."""
        return Estimate(value, value * (share_of(traffic.margin, traffic.value) or 0.0))

    money = f"{settings.currency}/year"
    return {
        "share_t": (
            Heading("Rail share of tonnes", "%", 2),
            share(totals.rail_t, totals.road_t, lambda *_: (1.0, 1.0)),
        ),
        "share_tkm": (
            Heading("Rail share of tonne-km", "%", 2),
            share(
                totals.rail_tkm, totals.road_tkm, lambda row, facts: (facts.km, row.road_km or 0.0)
            ),
        ),
        "share_spending": (
            Heading("Rail share of spending", "%", 2),
            share(totals.rail_spending, totals.road_spending, lambda r, f: (f.price, r.road_price)),
        ),
        "rail_t": (Heading("By rail", "t/year", 0), tonnes),
        "road_t": (Heading("By road", "t/year", 0), Estimate(totals.road_t, tonnes.margin)),
        "co2_saved_t": (
            Heading("CO₂ saved by rail", "t/year", 0),
            Estimate(totals.co2_saved_t, within(co2_saved)),
        ),
        "trains": (Heading("Trains a year", "", 0), in_step_with(tonnes, totals.trains)),
        "train_km": (Heading("Train-km a year", "", 0), in_step_with(tonne_km, totals.train_km)),
        "revenue": (Heading("Carriers' revenue", money, 0), revenue),
        "cost": (
            Heading("Carriers' costs", money, 0),
            in_step_with(tonne_km, sum(carrier.cost for carrier in analysis.carriers)),
        ),
    }
