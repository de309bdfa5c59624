"""What it would take to carry more on a route: an estimate that leaves the plan as it is."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from ..._scenario import LineFacts, Locomotive, RouteFacts, Wagon
from ..figures import Analysis, LegTraffic, Service, yard_cost


@dataclass(frozen=True)
class Trip:
    """The further traffic on a line in one direction."""

    leg: LegTraffic
    locomotive: Locomotive
    trains: float
    wagon: Wagon
    wagons: float
    """Beyond the empties that run there already."""
    trainload_t: float


@dataclass(frozen=True)
class Addition:
    route: RouteFacts
    tonnes: float
    out: list[Trip]
    back: list[Trip]
    """The wagons return empty the way that they came."""

    def services(self) -> Iterator[Service]:
        """A further train runs on for as long as it is needed and keeps its locomotive."""
        for trips in (self.out, self.back):
            for locomotive, group in groupby(trips, lambda t: t.locomotive.id if t.trains else ""):
                run = list(group)
                if locomotive:
                    ends = run[0].leg.start, run[-1].leg.facts.other_end(run[-1].leg.start)
                    trains = max(trip.trains for trip in run)
                    yield Service(self.route.route.carrier, locomotive, *ends, trains)


class Additions:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._scenario = scenario = analysis.scenario
        self._fleet = {(entry.carrier, entry.vehicle): entry for entry in scenario.fleet}
        self._loads = {(load.wagon, load.product): load.load_t for load in scenario.loads}
        self._locomotives: dict[str, list[Locomotive]] = {}
        self._wagons: dict[tuple[str, str], list[Wagon]] = {}
        self.wagon_years: dict[tuple[str, str], float] = defaultdict(float)
        """The plan's running hours ÷ effective hours, by carrier and wagon type."""
        for leg in analysis.legs.values():
            for wagon, count in (*leg.loaded.items(), *leg.empty.items()):
                self.wagon_years[leg.facts.line.carrier, wagon] += count * self.years(leg.facts)

    def years(self, line: LineFacts) -> float:
        """The share of a vehicle's year that one trip takes."""
        return line.hours / self._scenario.settings.effective_hours

    def locomotives(self, line: LineFacts) -> list[Locomotive]:
        if (key := line.line.id) not in self._locomotives:
            types = self._scenario.locomotives
            owned = (k for k in types if (line.line.carrier, k.id) in self._fleet)
            self._locomotives[key] = list(filter(line.fits, owned))
        return self._locomotives[key]

    def wagons(self, line: LineFacts, product: str) -> list[Wagon]:
        if (key := (line.line.id, product)) not in self._wagons:
            owned = (v for v in self._scenario.wagons if (line.line.carrier, v.id) in self._fleet)
            self._wagons[key] = [
                v for v in owned if line.fits(v) and (v.id, product) in self._loads
            ]
        return self._wagons[key]

    def of(self, route: RouteFacts, tonnes: float) -> Addition:
        """For a route that has a fitting wagon and locomotive on each of its lines."""
        out: list[Trip] = []
        back: list[Trip] = []
        for line_id, start in route.legs:
            leg = self._analysis.legs[line_id, start]
            locomotive = self._locomotive(leg.facts, out[-1].locomotive if out else None)
            pairs = (
                self._trips(leg, locomotive, wagon, tonnes, route.route.product)
                for wagon in self.wagons(leg.facts, route.route.product)
            )
            there, home = min(pairs, key=lambda p: (p[0].trains + p[1].trains, p[0].wagons))
            out.append(there)
            back.insert(0, home)
        return Addition(route, tonnes, out, back)

    def cost(self, addition: Addition) -> float:
        """With the mark-up."""
        scenario, carrier = self._scenario, addition.route.route.carrier
        trips = [*addition.out, *addition.back]
        cost = sum(trip.trains * trip.leg.facts.train_cost(trip.locomotive) for trip in trips)
        cost += sum(s.per_year * yard_cost(scenario, s) for s in addition.services())
        for wagon, years in self.wagon_years_of(addition).items():
            now = self.wagon_years[carrier, wagon]
            further = self._whole(now + years) - self._whole(now)
            cost += further * self._fleet[carrier, wagon].cost_per_year
        return cost * (1 + scenario.settings.cost_markup)

    def wagon_years_of(self, addition: Addition) -> dict[str, float]:
        years: dict[str, float] = defaultdict(float)
        for trip in (*addition.out, *addition.back):
            years[trip.wagon.id] += trip.wagons * self.years(trip.leg.facts)
        return years

    def _locomotive(self, line: LineFacts, arriving: Locomotive | None) -> Locomotive:
        fitting = self.locomotives(line)
        if arriving is not None and arriving in fitting:
            return arriving
        return min(fitting, key=lambda k: line.train_cost(k) / line.haul_t(k))

    def _trips(
        self, leg: LegTraffic, locomotive: Locomotive, wagon: Wagon, tonnes: float, product: str
    ) -> tuple[Trip, Trip]:
        facts, load_t = leg.facts, self._loads[wagon.id, product]
        longest, haul_t = facts.max_train_length_m, facts.haul_t(locomotive)
        loaded = self._whole(tonnes / load_t)
        further = max(0, loaded - leg.empty[wagon.id])
        trainload_t = load_t * min(longest / wagon.length_m, haul_t / (wagon.tare_t + load_t))

        def trip(on: LegTraffic, goods_t: float) -> Trip:
            by_length = (further * wagon.length_m - on.spare_length_m) / longest
            by_weight = (further * wagon.tare_t + goods_t - on.spare_weight_t) / haul_t
            trains = self._whole(max(by_length, by_weight, 0))
            return Trip(on, locomotive, trains, wagon, further, trainload_t)

        reverse = self._analysis.legs[facts.line.id, facts.other_end(leg.start)]
        return trip(leg, loaded * load_t), trip(reverse, 0.0)

    def _whole(self, count: float) -> float:
        """Rounded up, unless the plan itself is not."""
        return count if self._analysis.result.unrounded else math.ceil(count - 1e-7)
