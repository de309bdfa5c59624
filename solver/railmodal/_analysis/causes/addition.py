"""What it would take to carry more on a route: an estimate that leaves the plan as it is."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

from ..._scenario import LineFacts, Locomotive, RouteFacts, Wagon
from ..figures import Analysis, LegKey, LegTraffic, Service, yard_cost


class Trip(NamedTuple):
    """The further traffic on a line in one direction."""

    leg: LegTraffic
    locomotive: Locomotive
    trains: float
    wagon: Wagon
    wagons: float
    """Beyond the empties that run there already."""
    trainload_t: float


@dataclass
class Addition:
    route: RouteFacts
    tonnes: float
    out: list[Trip]
    back: list[Trip]
    """The wagons return empty the way that they came."""

    @property
    def trips(self) -> list[Trip]:
        return self.out + self.back

    @cached_property
    def services(self) -> list[Service]:
        """A further train runs on for as long as it is needed and keeps its locomotive."""
        found = []
        for trips in (self.out, self.back):
            for locomotive, group in groupby(trips, lambda t: t.locomotive.id if t.trains else ""):
                run = list(group)
                if locomotive:
                    ends = run[0].leg.start, run[-1].leg.facts.other_end(run[-1].leg.start)
                    trains = max(trip.trains for trip in run)
                    found.append(Service(self.route.route.carrier, locomotive, *ends, trains))
        return found

    @cached_property
    def running_hours(self) -> dict[str, float]:
        """Of the further wagons, by type."""
        hours: dict[str, float] = defaultdict(float)
        for trip in self.trips:
            hours[trip.wagon.id] += trip.wagons * trip.leg.facts.hours
        return hours


class _Consist(NamedTuple):
    """A wagon type behind a locomotive, for one product on one leg."""

    leg: LegTraffic
    reverse: LegTraffic
    locomotive: Locomotive
    wagon: Wagon
    load_t: float
    haul_t: float
    trainload_t: float


class Additions:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._scenario = scenario = analysis.scenario
        self._fleet = {(entry.carrier, entry.vehicle): entry for entry in scenario.fleet}
        self._loads = {(load.wagon, load.product): load.load_t for load in scenario.loads}
        self._consists, self._unrounded = cache(self._consists_on), analysis.result.unrounded
        self.effective_hours = scenario.settings.effective_hours
        self.wagon_years: dict[tuple[str, str], float] = defaultdict(float)
        """The plan's running hours ÷ effective hours, by carrier and wagon type."""
        for leg in analysis.legs.values():
            for wagon, count in (*leg.loaded.items(), *leg.empty.items()):
                self.wagon_years[leg.facts.line.carrier, wagon] += count * self.years(leg.facts)

    def years(self, line: LineFacts) -> float:
        """The share of a vehicle's year that one trip takes."""
        return line.hours / self.effective_hours

    def locomotives(self, line: LineFacts) -> list[Locomotive]:
        owned = (k for k in self._scenario.locomotives if (line.line.carrier, k.id) in self._fleet)
        return list(filter(line.fits, owned))

    def wagons(self, line: LineFacts, product: str) -> list[Wagon]:
        owned = (v for v in self._scenario.wagons if (line.line.carrier, v.id) in self._fleet)
        return [v for v in owned if line.fits(v) and (v.id, product) in self._loads]

    def of(self, route: RouteFacts, tonnes: float) -> Addition:
        """For a route that has a fitting wagon and locomotive on each of its lines."""
        out: list[Trip] = []
        back: list[Trip] = []
        for key in route.legs:
            consists = self._consists(
                key, out[-1].locomotive.id if out else "", route.route.product
            )
            pairs = [self._trips(consist, tonnes) for consist in consists]
            there, home = min(pairs, key=_fewest_trains) if pairs[1:] else pairs[0]
            out.append(there)
            back.insert(0, home)
        return Addition(route, tonnes, out, back)

    def cost(self, addition: Addition) -> float:
        """With the mark-up."""
        scenario, carrier = self._scenario, addition.route.route.carrier
        trips = addition.trips
        cost = sum(trip.trains * trip.leg.facts.train_cost(trip.locomotive) for trip in trips)
        cost += sum(s.per_year * yard_cost(scenario, s) for s in addition.services)
        for wagon, hours in addition.running_hours.items():
            now, years = self.wagon_years[carrier, wagon], hours / self.effective_hours
            further = self._whole(now + years) - self._whole(now)
            cost += further * self._fleet[carrier, wagon].cost_per_year
        return cost * (1 + scenario.settings.cost_markup)

    def _consists_on(self, key: LegKey, arriving: str, product: str) -> list[_Consist]:
        """The locomotive that arrives stays on if it fits."""
        leg = self._analysis.legs[key]
        line, fitting = leg.facts, self.locomotives(leg.facts)
        reverse = self._analysis.legs[line.line.id, line.other_end(leg.start)]
        locomotive = min(
            fitting, key=lambda k: (k.id != arriving, line.train_cost(k) / line.haul_t(k))
        )
        haul_t, found = line.haul_t(locomotive), []
        for wagon in self.wagons(line, product):
            load_t = self._loads[wagon.id, product]
            wagons = min(line.max_train_length_m / wagon.length_m, haul_t / (wagon.tare_t + load_t))
            found.append(_Consist(leg, reverse, locomotive, wagon, load_t, haul_t, wagons * load_t))
        return found

    def _trips(self, consist: _Consist, tonnes: float) -> tuple[Trip, Trip]:
        leg, reverse, locomotive, wagon, load_t, haul_t, trainload_t = consist
        loaded, longest = self._whole(tonnes / load_t), leg.facts.max_train_length_m
        further = max(0, loaded - leg.empty[wagon.id])
        length_m, tare_t = further * wagon.length_m, further * wagon.tare_t
        there = max(
            (length_m - leg.spare_length_m) / longest,
            (tare_t + loaded * load_t - leg.spare_weight_t) / haul_t,
            0,
        )
        home = max(
            (length_m - reverse.spare_length_m) / longest,
            (tare_t - reverse.spare_weight_t) / haul_t,
            0,
        )
        return (
            Trip(leg, locomotive, self._whole(there), wagon, further, trainload_t),
            Trip(reverse, locomotive, self._whole(home), wagon, further, trainload_t),
        )

    def _whole(self, count: float) -> float:
        """Rounded up, unless the plan itself is not."""
        return count if self._unrounded else math.ceil(count - 1e-7)


def _fewest_trains(pair: tuple[Trip, Trip]) -> tuple[float, float]:
    return pair[0].trains + pair[1].trains, pair[0].wagons
