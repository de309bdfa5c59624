"""Checks a plan against (1a) and (5)–(20), from the tables alone.

It imports nothing from the formulation, not even the lengths of lines, so that a fault there
cannot vouch for itself.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..._result import CarrierAccount, Plan, TrainFlow
from ..._scenario import Scenario

Sums = dict[Any, float]


@dataclass(frozen=True)
class Violation:
    constraint: str
    """Its number in the paper, or its name."""
    where: object


def _exceeds(used: float, allowed: float | None) -> bool:
    return allowed is not None and not used <= allowed + 1e-6 + 1e-9 * abs(allowed)


class _Run:
    """A line in one direction."""

    def __init__(self, scenario: Scenario, line: Any, nodes: tuple[str, ...]) -> None:
        self.line, self.end, self.arcs = line, nodes[-1], list(pairwise(nodes))
        self.tracks: list[Any] = [scenario.track_between(*arc) for arc in self.arcs]
        self.km = sum(track.length_km for track in self.tracks)
        self.hours = line.layover_h + sum(t.length_km / t.speed_kmh for t in self.tracks)
        self.fees = sum(t.fee_per_train + t.fee_per_km * t.length_km for t in self.tracks)
        self.length_m = min(track.max_train_length_m for track in self.tracks)
        self.weight_t = min(track.max_train_weight_t or math.inf for track in self.tracks)
        self.gauges = set.intersection(*(set(track.gauges) for track in self.tracks))


class PlanChecker:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self._settings = scenario, scenario.settings
        self._runs = {
            (line.id, nodes[0]): _Run(scenario, line, nodes)
            for line in scenario.lines
            for nodes in (line.nodes, line.nodes[::-1])
        }
        self._leaving: dict[tuple[str, str], list[_Run]] = defaultdict(list)
        for (_, start), run in self._runs.items():
            self._leaving[run.line.carrier, start].append(run)
        self._fleet = {(entry.carrier, entry.vehicle): entry for entry in scenario.fleet}
        self._loads = {(load.wagon, load.product): load.load_t for load in scenario.loads}
        self._demand = {(d.origin, d.destination, d.product): d.tonnes for d in scenario.demand}
        self._distances: dict[tuple[str, str, str], Sums] = {}

    def violations(self, plan: Plan, pause: Callable[[], object] = lambda: None) -> list[Violation]:
        """``pause`` is called between the families of constraints, and may raise to give up."""
        if found := list(self._domains(plan)):
            return found
        families = self._goods, self._terminals, self._wagons, self._trains, self._yards
        for family in (*families, self._profit):
            pause()
            found += family(plan)
        return found

    def accounts(self, plan: Plan) -> tuple[CarrierAccount, ...]:
        scenario = self.scenario
        revenue: Sums = defaultdict(float)
        cost: Sums = defaultdict(float)
        for route, tonnes in self._flows(plan):
            carrier = scenario.by_id("carriers")[route.carrier]
            if (price := route.price) is None:
                km = sum(self._runs[key].km for key in self._travelled(route))
                price = carrier.tariff_per_t + carrier.tariff_per_tkm * km
            revenue[carrier.id] += tonnes * price
        for train in plan.trains:
            run = self._runs[train.line, train.start]
            per_km = scenario.by_id("locomotives")[train.locomotive].cost_per_km
            cost[run.line.carrier] += train.count * (run.km * per_km + run.fees)
        special = {(row.carrier, row.locomotive, row.yard): row for row in scenario.yard_costs}
        nodes = scenario.by_id("nodes")
        for (carrier_id, locomotive, first, last), count in self._formed(plan).items():
            formation = special.get((carrier_id, locomotive, first), nodes[first]).formation_cost
            breakup = special.get((carrier_id, locomotive, last), nodes[last]).breakup_cost
            cost[carrier_id] += count * (formation + breakup)
        for use in plan.fleet:
            cost[use.carrier] += use.count * self._fleet[use.carrier, use.wagon].cost_per_year
        markup = 1 + self._settings.cost_markup
        return tuple(
            CarrierAccount(c.id, revenue[c.id], markup * cost[c.id]) for c in scenario.carriers
        )

    def _domains(self, plan: Plan) -> Iterator[Violation]:
        """(19), (20), and vehicles only where they are owned and fit."""
        yield from (Violation("19", flow) for flow in plan.routes if not flow.tonnes >= 0)
        counted: list[Any] = [*plan.wagons, *plan.trains, *plan.fleet]
        for item in counted:
            if item.count < 0 or item.count != int(item.count):
                yield Violation("20", item)
        for line, start, wagon in {(flow.line, flow.start, flow.wagon) for flow in plan.wagons}:
            run = self._runs.get((line, start))
            if not (run and self._may_run(run, "wagons", wagon)):
                yield Violation("6", (line, start, wagon))
        for wagon, product in {(flow.wagon, flow.product) for flow in plan.wagons}:
            if product is not None and (wagon, product) not in self._loads:
                yield Violation("6", (wagon, product))
        yield from (Violation("12", train) for train in plan.trains if not self._advances(train))
        yield from (
            Violation("15", u) for u in plan.fleet if (u.carrier, u.wagon) not in self._fleet
        )

    def _goods(self, plan: Plan) -> Iterator[Violation]:
        by_rail: Sums = defaultdict(float)
        carried: Sums = defaultdict(float)
        room: Sums = defaultdict(float)
        for route, tonnes in self._flows(plan):
            trip = route.origin, route.destination, route.product
            by_rail[trip] += tonnes
            for key in self._travelled(route):
                carried[(*key, *trip)] += tonnes
        for w in plan.wagons:
            if w.product is not None:
                load = self._loads[w.wagon, w.product]
                room[w.line, w.start, w.origin, w.destination, w.product] += w.count * load
        yield from (
            Violation("1a", k) for k, t in by_rail.items() if _exceeds(t, self._demand.get(k, 0))
        )
        yield from (Violation("5", key) for key, t in carried.items() if _exceeds(t, room[key]))

    def _terminals(self, plan: Plan) -> Iterator[Violation]:
        nodes = self.scenario.by_id("nodes")
        if any(node.throughput_t is not None for node in self.scenario.nodes):
            handled: Sums = defaultdict(float)
            for route, tonnes in self._flows(plan):
                legs = list(self._travelled(route))
                handled[legs[0][1]] += tonnes
                handled[self._runs[legs[-1]].end] += tonnes
            for terminal, tonnes in handled.items():
                if self._over_limit(tonnes, nodes[terminal].throughput_t):
                    yield Violation("throughput", terminal)

    def _wagons(self, plan: Plan) -> Iterator[Violation]:
        balance: Sums = defaultdict(float)
        hours: Sums = defaultdict(float)
        for flow in plan.wagons:
            run = self._runs[flow.line, flow.start]
            balance[run.line.carrier, flow.wagon, flow.start] -= flow.count
            balance[run.line.carrier, flow.wagon, run.end] += flow.count
            hours[run.line.carrier, flow.wagon] += flow.count * run.hours
        yield from (Violation("7", key) for key, left in balance.items() if left)
        owned = {(use.carrier, use.wagon): use.count for use in plan.fleet}
        for key in {**hours, **owned}:
            too_few = _exceeds(hours[key], owned.get(key, 0) * self._settings.effective_hours)
            if too_few or self._over_limit(owned.get(key, 0), self._fleet[key].available):
                yield Violation("15", key)

    def _trains(self, plan: Plan) -> Iterator[Violation]:
        scenario = self.scenario
        trains, slots, haul, length, weight, passing, hours = (
            defaultdict[Any, float](float) for _ in range(7)
        )
        for train in plan.trains:
            run = self._runs[key := (train.line, train.start)]
            pull = scenario.by_id("locomotives")[train.locomotive].max_haul_t
            trains[key] += train.count
            slots[run.line.slots_of or train.line, train.start] += train.count
            haul[key] += train.count * min(pull, run.weight_t)
            hours[run.line.carrier, train.locomotive] += train.count * run.hours
            for arc, track in zip(run.arcs, run.tracks, strict=True):
                passing[arc, track.capacity] += train.count
        for flow in plan.wagons:
            wagon = scenario.by_id("wagons")[flow.wagon]
            load = 0 if flow.product is None else self._loads[flow.wagon, flow.product]
            length[flow.line, flow.start] += flow.count * wagon.length_m
            weight[flow.line, flow.start] += flow.count * (wagon.tare_t + load)
        for key, run in self._runs.items():
            if _exceeds(length[key], trains[key] * run.length_m):
                yield Violation("8", key)
            if _exceeds(weight[key], haul[key]):
                yield Violation("9", key)
        for key, used in slots.items() if self._settings.slots == "fixed" else ():
            if self._over_limit(used, scenario.by_id("lines")[key[0]].slots):
                yield Violation("10", key)
        yield from (
            Violation("11", arc) for (arc, most), n in passing.items() if self._over_limit(n, most)
        )
        year = self._settings.effective_hours
        for key, used in hours.items():
            if self._over_limit(used / year, self._fleet[key].available):
                yield Violation("16", key)

    def _yards(self, plan: Plan) -> Iterator[Violation]:
        handled: Sums = defaultdict(float)
        for key, count in self._formed(plan).items():
            if count < 0:
                yield Violation("13", key)
            handled[key[2], "formed"] += count
            handled[key[3], "broken up"] += count
        nodes = self.scenario.by_id("nodes")
        yield from (
            Violation("14", k)
            for k, n in handled.items()
            if self._over_limit(n, nodes[k[0]].capacity)
        )

    def _profit(self, plan: Plan) -> Iterator[Violation]:
        if not self._settings.profitability:
            return
        losing = {
            account.id for account in self.accounts(plan) if _exceeds(account.cost, account.revenue)
        }
        carried: Sums = defaultdict(float)
        for route, tonnes in self._flows(plan):
            if route.carrier in losing:
                carried[route.carrier, (route.origin, route.destination, route.product)] += tonnes
        share = self._settings.idle_share
        for (carrier, trip), tonnes in carried.items():
            if _exceeds(tonnes, share * self._demand.get(trip, 0)):
                yield Violation("18" if share else "17", carrier)

    def _flows(self, plan: Plan) -> Iterator[tuple[Any, float]]:
        routes = self.scenario.by_id("routes")
        return ((routes[flow.id], flow.tonnes) for flow in plan.routes if flow.tonnes)

    def _travelled(self, route: Any) -> Iterator[tuple[str, str]]:
        here = route.start or route.origin
        for line in route.lines:
            yield line, here
            here = self._runs[line, here].end

    def _formed(self, plan: Plan) -> Sums:
        """θ by carrier, locomotive, first yard and last yard."""
        formed: Sums = defaultdict(float)
        for train in plan.trains:
            run = self._runs[train.line, train.start]
            formed[run.line.carrier, train.locomotive, train.start, train.bound_for] += train.count
            if run.end != train.bound_for:
                formed[run.line.carrier, train.locomotive, run.end, train.bound_for] -= train.count
        return formed

    def _over_limit(self, used: float, limit: float | None) -> bool:
        return self._settings.limits and _exceeds(used, limit)

    def _may_run(self, run: _Run, table: str, vehicle_id: str) -> bool:
        vehicle = self.scenario.by_id(table).get(vehicle_id)
        owned = (run.line.carrier, vehicle_id) in self._fleet
        return bool(vehicle and owned and run.gauges.intersection(vehicle.gauges))

    def _advances(self, train: TrainFlow) -> bool:
        run = self._runs.get((train.line, train.start))
        if not run or not self._may_run(run, "locomotives", train.locomotive):
            return False
        key = run.line.carrier, train.locomotive, train.bound_for
        if key not in self._distances:
            self._distances[key] = self._km_to(*key)
        km = self._distances[key]
        return km.get(run.end, math.inf) < km.get(train.start, math.inf)

    def _km_to(self, carrier: str, locomotive: str, yard: str) -> Sums:
        km: Sums = {}
        frontier = [(0.0, yard)]
        while frontier:
            distance, here = heapq.heappop(frontier)
            if here not in km:
                km[here] = distance
                for run in self._leaving[carrier, here]:
                    if self._may_run(run, "locomotives", locomotive):
                        heapq.heappush(frontier, (distance + run.km, run.end))
        return km
